//! A table of a field's noise density against frequency.

use std::path::Path;

use super::impedance::FREQUENCY;
use super::table::{self, Account, Choices, Quantity, Wanted, units};
use super::{caps, text};
use crate::error::{Error, Result};
use crate::units::hertz;

const UNNAMED_FIELD: Quantity =
    Quantity::new("field", "field's noise density", units::FIELD_DENSITY);
const FIELD: Quantity = UNNAMED_FIELD
    .named("field weakest signal efield electricfield spectraldensity asd psd")
    .weak("e level amplitude density spectrum power")
    .known_by(|heading| UNNAMED_FIELD.has_unit_of(heading));

const SPECTRUM: Wanted = Wanted::all_of(
    &[&FREQUENCY, &FIELD],
    "columns of frequency and field, such as `frequency_hz,field (µV/m/rtHz)`",
);

/// Hz and V/m/√Hz, in the order of the file. Rows at 0 Hz, or that lack either, are left out.
pub(crate) fn load(path: &Path, choices: &Choices) -> Result<(Vec<[f64; 2]>, Account)> {
    let read = || {
        let bytes = text::read_bytes(path, caps::TABLE_BYTES)?;
        let table = table::open_one(&bytes[..], &SPECTRUM, choices)?.whole()?;
        let mut picker = table.picker(choices);
        let is_power = picker.require(&FIELD)?.unit.is_some_and(|unit| unit.symbol.contains('²'));
        let (levels, frequencies) =
            (table.take(&mut picker, &FIELD)?, table.take(&mut picker, &FREQUENCY)?);
        let rows = frequencies.into_iter().zip(levels).filter_map(|(at, level)| at.zip(level));
        let point = |(at, level): (f64, f64)| match level {
            ..=0.0 => Err(Error::input(format!(
                "the field at {} is not above zero; if it is in dB, state that unit",
                hertz(at)
            ))),
            _ => Ok([at, if is_power { level.sqrt() } else { level }]),
        };
        Ok((rows.filter(|(at, _)| *at > 0.0).map(point).collect::<Result<_>>()?, picker.finish()))
    };
    read().map_err(|error: Error| error.in_file(path))
}
