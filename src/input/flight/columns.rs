//! The altitude, frequency and voltage in a row of flight data.

use crate::Result;
use crate::input::impedance::FREQUENCY;
use crate::input::ionosphere::ALTITUDE;
use crate::input::table::{Cell, Columns, Found, Picker, Quantity, Row, Wanted, is_nines, units};

/// In V.
const VOLTAGE: Quantity = Quantity::new(
    "voltage",
    "voltage",
    "voltage volt volts vin vrx receivervoltage inputvoltage rxvoltage voltagerms rmsvoltage",
    units::VOLTS,
)
.weak("v u amplitude level signal vrms mv uv dbv dbmv dbuv")
.beside("rms");

/// More than any receiver's input can have, V.
const HIGHEST_VOLTAGE: f64 = 999.0;

pub(super) const FLIGHT: Wanted = Wanted {
    known: &[&ALTITUDE, &FREQUENCY, &VOLTAGE],
    needs: &[&ALTITUDE, &FREQUENCY, &VOLTAGE],
    one_of: &[&[]],
    description: "columns of altitude, frequency and voltage, such as \
                  `altitude_km,frequency_hz,voltage_v`",
    advice: |_| None,
};

/// Why a row has no field.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Flag {
    AltitudeOutside,
    FrequencyOutside,
    MissingValue,
    NotANumber,
    ShortRow,
}

impl Flag {
    pub const ALL: [Self; 5] = [
        Self::AltitudeOutside,
        Self::FrequencyOutside,
        Self::MissingValue,
        Self::NotANumber,
        Self::ShortRow,
    ];

    /// What the `flag` column holds, and what that means.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::AltitudeOutside => ("altitude_outside", "the altitude is outside the profile"),
            Self::FrequencyOutside => ("frequency_outside", "the frequency is outside the band"),
            Self::MissingValue => {
                ("missing_value", "the altitude, frequency or voltage is missing")
            }
            Self::NotANumber => {
                ("not_a_number", "the altitude, frequency or voltage is not a number")
            }
            Self::ShortRow => ("short_row", "there are fewer cells than columns"),
        }
    }
}

/// One row in m, Hz and V.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sample {
    pub altitude: f64,
    pub frequency: f64,
    pub voltage: f64,
}

/// Where the altitude, the frequency and the voltage stand, and their units.
pub(super) struct Layout([Found; 3]);

impl Layout {
    /// Units are never assumed here: any size of voltage is credible.
    pub fn of(picker: &mut Picker) -> Result<Self> {
        let mut locate = |quantity: &Quantity| {
            let found = picker.require(quantity)?;
            if found.unit.is_none() {
                let (heading, advice) =
                    (picker.heading(found.column), picker.unit_advice(quantity));
                return Err(picker.refusal(format!("the column {heading} has no unit; {advice}")));
            }
            picker.take(quantity, found);
            Ok(found)
        };
        let found = [locate(&ALTITUDE)?, locate(&FREQUENCY)?, locate(&VOLTAGE)?];
        picker.warn_of_same_unit(&VOLTAGE, found[2].column);
        Ok(Self(found))
    }

    pub fn uses(&self, column: usize) -> bool {
        self.0.iter().any(|found| found.column == column)
    }

    /// A row's sample, or its flag. What casts doubt on the whole file is an error.
    pub fn read(&self, columns: &Columns, row: &Row) -> Result<std::result::Result<Sample, Flag>> {
        if row.filled_width() > columns.headings.len() {
            return Err(columns.wrong_width(row));
        }
        if columns.is_short(row) {
            return Ok(Err(Flag::ShortRow));
        }
        let mut values = [0.0; 3];
        for (value, Found { column, .. }) in values.iter_mut().zip(self.0) {
            *value = match columns.read(row, column) {
                Cell::Number(number) if !is_marker(number) => number,
                Cell::Number(_) | Cell::Missing => return Ok(Err(Flag::MissingValue)),
                Cell::Text => {
                    return columns.refuse_second_header(row).map(|()| Err(Flag::NotANumber));
                }
                Cell::Ambiguous => return Err(columns.ambiguous(row, column)),
            };
        }
        let [km, frequency, voltage] = [0, 1, 2].map(|at| self.0[at].convert(values[at]));
        if voltage.abs() >= HIGHEST_VOLTAGE || is_nines(values[2], 9999.0) {
            return Ok(Err(Flag::MissingValue));
        }
        Ok(Ok(Sample { altitude: km * 1e3, frequency, voltage }))
    }
}

/// Whether a number is one of those that loggers write for "no value".
fn is_marker(value: f64) -> bool {
    const MARKERS: [f64; 8] =
        [-999.0, -999.9, -999.99, -9999.0, -9999.9, -9999.99, -99999.0, -999999.0];
    value.abs() >= 1e30 || MARKERS.contains(&value)
}
