//! The gain as a user gives it: one figure, or a table against frequency.

use std::io::Read;

use super::names::GAINS;
use crate::conversion::Gain;
use crate::input::impedance::is_touchstone;
use crate::input::response::{Response, refuse_several_runs};
use crate::input::table::{self, Account, Choices, ungrouped};
use crate::input::{caps, text};
use crate::units::to_db;
use crate::wording::quoted;
use crate::{Error, Result, units};

/// The gain that `text` states: `40 dB`, `100x` or `100 V/V`. `None` if it is no figure at all.
pub(crate) fn gain(text: &str) -> Option<Result<Gain>> {
    let plain = text.to_lowercase().replace(' ', "").replace('−', "-");
    // `1,000x` could be 1 or 1000.
    let ratio = units::ratio(&plain).and_then(|ratio| ratio.parse::<f64>().ok());
    let gain = match (plain.strip_suffix("db").and_then(ungrouped), ratio) {
        (Some(decibels), _) => Gain::flat(decibels),
        (_, Some(ratio)) => Gain::flat(to_db(ratio.abs())),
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
    refuse_several_runs(&table, &picker)?;
    let response = Response::take(&table, &mut picker)?;
    let is_missing =
        |row: usize| response.frequencies[row].is_none() || response.gains[row].is_none();
    picker.warnings.extend(table.left_out("with a missing value", is_missing));
    let rows = response.frequencies.into_iter().zip(response.gains);
    let rows = rows.filter_map(|(at, ratio)| Some([at?, to_db(ratio?.abs())]));
    Ok((Gain::table(rows.collect()).map_err(Error::input)?, picker.finish()))
}
