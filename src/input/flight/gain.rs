//! The gain as a user gives it: one figure, or a table against frequency.

use std::io::Read;

use super::names::{GAIN, GAINS};
use super::{Account, is_marker, take_with_unit};
use crate::conversion::Gain;
use crate::input::impedance::FREQUENCY;
use crate::input::table::{self, Choices, ungrouped};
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
        _ => ungrouped(&plain).map(|_| {
            Err(format!(
                "the gain {} could be in decibels or a ratio; write {plain}dB or {plain}x",
                quoted(text)
            ))
        })?,
    };
    Some(gain.map_err(Error::input))
}

/// The gains in a table.
pub(crate) fn gains(source: impl Read, choices: &Choices) -> Result<(Gain, Account)> {
    let table = table::open_one(source, &GAINS, choices)?.whole()?;
    let mut picker = table.picker(choices);
    let frequency = take_with_unit(&mut picker, &FREQUENCY)?;
    let gain = take_with_unit(&mut picker, &GAIN)?;
    let cells = table.numbers(frequency.column)?.into_iter().zip(table.numbers(gain.column)?);
    let rows = cells.filter_map(|(at, value)| {
        let ratio = gain.convert(value.filter(|value| !is_marker(*value))?);
        Some([frequency.convert(at?), 20.0 * ratio.abs().log10()])
    });
    let gain = Gain::table(rows.collect()).map_err(Error::input)?;
    let mut warnings = table.warnings.clone();
    Ok((gain, Account { read: picker.finish(&mut warnings), warnings }))
}
