//! Flight data, their trajectory and their gain. `docs/convert.md` is the reference.

mod channels;
mod clock;
mod data;
mod gain;
mod layout;
mod legs;
mod meter;
mod names;
#[cfg(test)]
mod tests;
mod time;
mod trajectory;
mod voltage;

pub(crate) use data::{Data, Entry, Format, Value};
pub(crate) use gain::{gain, gains};
pub(crate) use legs::Turn;
pub(crate) use meter::Meter;
pub(crate) use time::Timeline;
pub(crate) use trajectory::Track;

use super::table::{Cell, Columns, Found, Picker, Quantity, Row};
use crate::Result;
use crate::conversion::{Flag, Flagged};

/// What reading a file has to tell.
#[derive(Debug, Clone, Default)]
pub(crate) struct Account {
    /// The column and the unit that were taken for each quantity.
    pub read: String,
    pub warnings: Vec<String>,
}

/// Takes the column of a quantity whose unit must be stated.
fn take_with_unit(picker: &mut Picker, quantity: &Quantity) -> Result<Found> {
    let found = picker.require(quantity)?;
    if found.unit.is_none() {
        let (heading, advice) = (picker.heading(found.column), picker.unit_advice(quantity));
        return Err(picker.refusal(format!("the column {heading} has no unit; {advice}")));
    }
    picker.take(quantity, found);
    Ok(found)
}

/// The number in a cell, or its flag. What casts doubt on the whole file is an error.
fn number(columns: &Columns, row: &Row, column: usize) -> Result<Flagged<f64>> {
    match columns.read(row, column) {
        Cell::Number(number) if !is_marker(number) => Ok(Ok(number)),
        Cell::Number(_) | Cell::Missing => Ok(Err(Flag::MissingValue)),
        Cell::Text => Ok(Err(Flag::NotANumber)),
        Cell::Ambiguous => Err(columns.ambiguous(row, column)),
    }
}

/// A number in a column of altitudes. One in metres stays as it is, to the last bit.
fn metres(altitude: Found, number: f64) -> f64 {
    number * (1e3 * altitude.convert(1.0))
}

/// Whether a number is one of those that loggers write for "no value".
fn is_marker(value: f64) -> bool {
    const MARKERS: [f64; 8] =
        [-999.0, -999.9, -999.99, -9999.0, -9999.9, -9999.99, -99999.0, -999999.0];
    value.abs() >= 1e30 || MARKERS.contains(&value)
}
