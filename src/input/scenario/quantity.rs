//! The quantities of a scenario that are not design values, limits or plasma settings.

use super::field::{Field, Fields};
use crate::error::Result;
use crate::units::{self, Believable, Dimension, between};
use crate::wording::quoted;

pub(crate) const ALTITUDE: Believable = between(Dimension::Length, 5e3, 1e8, "km").or_zero();
pub(crate) const FREQUENCY: Believable =
    between(Dimension::Frequency, 0.1, 1e8, "kHz").bare(100.0, 1e8);
pub(super) const BODY_RADIUS: Believable = between(Dimension::Length, 1e-4, 5.0, "mm");
pub(super) const BODY_LENGTH: Believable = between(Dimension::Length, 0.01, 120.0, "m");
pub(super) const DENSITY: Believable = between(Dimension::Density, 30.0, 25e3, "g/cm3");
pub(super) const MODULUS: Believable = between(Dimension::Modulus, 1e7, 2e12, "GPa");
pub(super) const TEMPERATURE: Believable =
    between(Dimension::Temperature, 1.0, 1000.0, "°C").bare(100.0, 1000.0);
pub(super) const SCORE: Believable = between(Dimension::Level, 1e-6, 300.0, "dB");
pub(super) const GAIN: Believable = between(Dimension::Level, -60.0, 120.0, "dB");
pub(super) const CORNER: Believable = between(Dimension::Frequency, 1e-3, 1e9, "kHz");
pub(super) const FULL_SCALE: Believable = between(Dimension::Voltage, 1e-3, 500.0, "V");
pub(super) const BITS: Believable = between(Dimension::Number, 1.0, 32.0, "");
pub(super) const SAMPLE_RATE: Believable = between(Dimension::Frequency, 1.0, 1e10, "kHz");
pub(super) const WEAKEST: Believable =
    between(Dimension::FieldNoise, 1e-15, 1.0, "µV/m/rtHz").bare(1e-15, 0.01);
pub(super) const FIELD: Believable =
    between(Dimension::Field, 1e-9, 1e3, "mV/m").bare(1e-9, 1.0).or_zero();
pub(super) const PROBE_POTENTIAL: Believable = between(Dimension::Voltage, -500.0, 500.0, "V");

impl Fields<'_> {
    /// The quantity at `key`, if there is one.
    pub fn quantity(&self, key: &str, believable: Believable) -> Result<Option<f64>> {
        self.read(key, |field| field.quantity(believable))
    }
}

impl Field<'_> {
    pub fn quantity(&self, believable: Believable) -> Result<f64> {
        believable.parse(self.text()?).map_err(|message| self.fault(message))
    }

    /// `[low, high]`, with `low` under `high`.
    pub fn interval(&self, believable: Believable, example: &str) -> Result<[f64; 2]> {
        let ends = match self.items() {
            Some(items) => items,
            None if self.is_mapping() => self.keys(&["min", "max"]).map(|ends| {
                ["min", "max"].iter().filter_map(|key| ends.get(key).cloned()).collect()
            })?,
            None => Vec::new(),
        };
        let [low, high] = ends.as_slice() else {
            return Err(self.fault(format!("two values belong here, like `{example}`")));
        };
        let [low, high] = [low.quantity(believable)?, high.quantity(believable)?];
        if high < low * (1.0 + 1e-9) {
            let fault = format!("the first value must be under the second, like `{example}`");
            return Err(self.fault(fault));
        }
        Ok([low, high])
    }

    /// A whole number from `low` to `high`.
    pub fn count(&self, low: usize, high: usize) -> Result<usize> {
        let text = self.text()?;
        let number = units::parse(text, Dimension::Number)
            .ok()
            .filter(|n| n.fract() == 0.0 && (low as f64..=high as f64).contains(n));
        number.map(|n| n as usize).ok_or_else(|| {
            self.fault(format!("{} is not a whole number from {low} to {high}", quoted(text)))
        })
    }
}
