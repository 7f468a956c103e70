//! A table of the weakest field against frequency.

use std::path::Path;

use super::impedance::FREQUENCY;
use super::table::{self, Account, Amount, Choices, Quantity, Wanted, units};
use super::{caps, text};
use crate::error::{Error, Result};
use crate::units::vocabulary::Form;
use crate::units::{Dimension, hertz};

const UNNAMED_FIELD: Quantity = Quantity::new("field", "field", units::FIELD);
const FIELD: Quantity = UNNAMED_FIELD
    .named("field weakest signal efield electricfield spectraldensity asd psd")
    .weak("e level amplitude density spectrum power")
    .known_by(|heading| UNNAMED_FIELD.has_unit_of(heading));

/// The density of one `level`, or what completes "the field …".
fn density(level: Amount, bandwidth: Option<f64>) -> std::result::Result<f64, &'static str> {
    let value = level.value();
    match (level.unit.dimension == Some(Dimension::Field), bandwidth) {
        _ if value <= 0.0 => Err("is not above zero; if it is in dB, state that unit"),
        (true, Some(bandwidth)) => Ok(value / bandwidth.sqrt()),
        (true, None) => {
            Err("is a tone; add the `bandwidth` in which it must be seen beside `weakest`")
        }
        (false, Some(_)) => Err("is a density already; remove `signal.bandwidth`"),
        (false, None) => Ok(if level.unit.form == Form::Squared { value.sqrt() } else { value }),
    }
}

const SPECTRUM: Wanted = Wanted::all_of(
    &[&FREQUENCY, &FIELD],
    "columns of frequency and field, such as `frequency_hz,field (µV/m/rtHz)`",
);

/// Hz and V/m/√Hz, in the order of the file. Rows at 0 Hz, or that lack either, are left out.
///
/// With a `bandwidth` (Hz), the file holds the field of a tone.
pub(crate) fn load(
    path: &Path,
    choices: &Choices,
    bandwidth: Option<f64>,
) -> Result<(Vec<[f64; 2]>, Account)> {
    let read = || {
        let bytes = text::read_bytes(path, caps::TABLE_BYTES)?;
        let table = table::open_one(&bytes[..], &SPECTRUM, choices)?.whole()?;
        let mut picker = table.picker(choices);
        let found = picker.require(&FIELD)?;
        let levels = table.take_amounts(&mut picker, &FIELD, found)?;
        let found = picker.require(&FREQUENCY)?;
        let frequencies = table.take(&mut picker, &FREQUENCY, found)?;
        let is_missing = |row: usize| frequencies[row].is_none() || levels[row].is_none();
        picker.warnings.extend(table.left_out("with a missing value", is_missing));
        let rows = frequencies.into_iter().zip(levels).filter_map(|(at, level)| at.zip(level));
        let point = |(at, level): (f64, Amount)| match density(level, bandwidth) {
            Ok(density) => Ok([at, density]),
            Err(fault) => Err(Error::input(format!("the field at {} {fault}", hertz(at)))),
        };
        Ok((rows.filter(|(at, _)| *at > 0.0).map(point).collect::<Result<_>>()?, picker.finish()))
    };
    read().map_err(|error: Error| error.in_file(path))
}
