//! The gain as a user gives it: one figure, or a table against frequency.

use std::io::Read;

use super::names::{GAIN, GAINS};
use crate::conversion::Gain;
use crate::input::impedance::{FREQUENCY, is_touchstone};
use crate::input::table::{
    self, Account, Choices, Found, Picker, Values, Whole, complex, ungrouped,
};
use crate::input::{caps, text};
use crate::wording::quoted;
use crate::{Error, Result};

/// The gain that `text` states: `40 dB`, `100x` or `100 V/V`. `None` if it is no figure at all.
pub(crate) fn gain(text: &str) -> Option<Result<Gain>> {
    let plain = text.to_lowercase().replace(' ', "").replace('−', "-").replace('×', "x");
    let ratio = ["x", "v/v"].iter().find_map(|unit| plain.strip_suffix(unit));
    // `1,000x` could be 1 or 1000.
    let ratio = ratio.or(plain.strip_prefix('x')).and_then(|ratio| ratio.parse::<f64>().ok());
    let gain = match (plain.strip_suffix("db").and_then(ungrouped), ratio) {
        (Some(decibels), _) => Gain::flat(decibels),
        (_, Some(ratio)) => Gain::flat(20.0 * ratio.abs().log10()),
        _ if ungrouped(&plain).is_none() => return None,
        _ => Err(format!(
            "the gain {} could be in decibels or a ratio; write {plain}dB or {plain}x",
            quoted(text)
        )),
    };
    Some(gain.map_err(Error::input))
}

/// The gains in a table.
pub(crate) fn gains(source: impl Read, choices: &Choices) -> Result<(Gain, Account)> {
    let bytes = text::read_all(source, caps::TABLE_BYTES)?;
    if is_touchstone(&bytes).unwrap_or(false) {
        return Err(Error::input(
            "this is a Touchstone file, whose S21 is the gain only between matched loads; save the \
             voltage gain as a table such as `frequency_hz,gain_db`",
        ));
    }
    let table = table::open_one(&bytes[..], &GAINS, choices)?.whole()?;
    let mut picker = table.picker(choices);
    let (ratios, is_complex) = ratios(&table, &mut picker)?;
    let frequencies = match picker.require(&FREQUENCY)? {
        // Circuit simulators state no unit, and mean hertz.
        found if is_complex && found.unit.is_none() => {
            let found = picker.assume(found, &FREQUENCY.units[0]);
            picker.take(&FREQUENCY, found);
            table.numbers(found.column, &mut picker.warnings)?
        }
        _ => table.take(&mut picker, &FREQUENCY)?,
    };
    let rows = frequencies.into_iter().zip(ratios);
    let rows = rows.filter_map(|(at, ratio)| Some([at?, 20.0 * ratio?.abs().log10()]));
    Ok((Gain::table(rows.collect()).map_err(Error::input)?, picker.finish()))
}

/// The gain of each row as a ratio of amplitudes, and whether the table gives it as a complex one.
fn ratios(table: &Whole, picker: &mut Picker) -> Result<(Values, bool)> {
    complex::hide_imaginary_parts(table, picker);
    // A complex column needs no unit, whatever the brackets of `V(out)` hold.
    let chosen = picker.choices.column(&GAIN, &table.columns.headings).map(Found::bare);
    let found = picker.require(&GAIN).or_else(|refusal| chosen.ok_or(refusal))?;
    let (heading, name) = (&table.columns.headings[found.column], picker.heading(found.column));
    if let Some(values) = complex::column(table, found.column, &mut picker.warnings)? {
        picker.take(&GAIN, found);
        let ratios = values.into_iter().map(|gain| Some(found.factor * gain?.norm()));
        return Ok((ratios.collect(), true));
    }
    if heading.says("re real im imag imaginary") {
        return Err(picker
            .refusal(format!("{name} is only one part of a complex gain; give its magnitude")));
    }
    if heading.says("attenuation atten att loss il dämpfung") && !found.is_given() {
        let [turned, plain] = ["-dB", "dB"].map(|unit| picker.choices.unit_line(&GAIN, unit));
        return Err(picker.refusal(format!(
            "the column {name} is named like a loss; if 6 there is a gain of −6 dB, write {turned}, \
             and if it is +6 dB, write {plain}"
        )));
    }
    Ok((table.take(picker, &GAIN)?, false))
}
