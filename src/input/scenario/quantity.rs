//! The quantities of a scenario that are not design values, limits or plasma settings.

use super::place::Place;
use crate::error::Result;
use crate::run::keys::{Interval, Text};
use crate::units::vocabulary::Amplitude;
use crate::units::{self, Believable, Dimension, between};
use crate::wording::{quoted, suggestion};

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
pub(super) const CORNER: Believable = between(Dimension::Frequency, 1e-3, 1e9, "kHz");
pub(super) const FULL_SCALE: Believable =
    between(Dimension::Voltage, 1e-3, 500.0, "V").of_wave(Amplitude::Peak);
pub(super) const BITS: Believable = between(Dimension::Number, 1.0, 32.0, "");
pub(super) const SAMPLE_RATE: Believable = between(Dimension::Frequency, 1.0, 1e10, "kHz");
pub(super) const WEAKEST: Believable =
    between(Dimension::FieldNoise, 1e-15, 1.0, "µV/m/rtHz").bare(1e-15, 0.01);
pub(super) const FIELD: Believable =
    between(Dimension::Field, 1e-9, 1e3, "mV/m").bare(1e-9, 1.0).or_zero();
pub(super) const TONE: Believable =
    between(Dimension::Field, 1e-15, 10.0, "µV/m").bare(1e-15, 0.01).of_wave(Amplitude::Rms);
pub(super) const RESOLUTION: Believable = between(Dimension::Frequency, 1e-3, 1e7, "Hz");
pub(super) const PROBE_POTENTIAL: Believable = between(Dimension::Voltage, -500.0, 500.0, "V");

impl Place<'_> {
    /// The quantity that stands here as `text`.
    pub fn quantity(&self, text: &str, believable: Believable) -> Result<f64> {
        believable.parse(text).map_err(|message| self.fault(message))
    }

    /// The quantity of `key`, if it is given.
    pub fn optional(
        &self,
        key: &str,
        text: &Option<Text>,
        believable: Believable,
    ) -> Result<Option<f64>> {
        self.read(key, text, |place, text| place.quantity(text, believable))
    }

    /// The quantity of `key`. `example` is a value that shows what belongs there.
    pub fn required(
        &self,
        key: &str,
        text: &Option<Text>,
        believable: Believable,
        example: &str,
    ) -> Result<f64> {
        self.optional(key, text, believable)?.ok_or_else(|| self.missing(key, example))
    }

    /// The one of `options` whose name `text` is, in any letter case.
    pub fn one_of<T: Copy>(&self, text: &str, options: &[(&str, T)]) -> Result<T> {
        let text = text.trim();
        let found = options.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        found.map(|(_, option)| *option).ok_or_else(|| {
            let fix = suggestion(text, options.iter().map(|(name, _)| *name));
            self.fault(format!("{} is not known; {fix}", quoted(text)))
        })
    }

    /// The truth value of `key`, if it is given.
    pub fn yes_or_no(&self, key: &str, text: &Option<Text>) -> Result<Option<bool>> {
        let answers = [("true", true), ("false", false), ("yes", true), ("no", false)];
        self.read(key, text, |place, text| place.one_of(text, &answers))
    }

    /// `[low, high]`, with `low` under `high`.
    pub fn interval(
        &self,
        ends: &Interval,
        believable: Believable,
        example: &str,
    ) -> Result<[f64; 2]> {
        let ends = match ends {
            Interval::List(ends) if ends.len() == 2 => [
                Some(self.item(0).quantity(&ends[0], believable)?),
                Some(self.item(1).quantity(&ends[1], believable)?),
            ],
            Interval::List(ends) => {
                let span = ends.first().filter(|_| ends.len() == 1);
                match span.and_then(|span| units::split_span(span, believable.dimension)) {
                    Some([low, high]) => [
                        Some(self.quantity(&low, believable)?),
                        Some(self.quantity(&high, believable)?),
                    ],
                    None => [None; 2],
                }
            }
            Interval::Keys(ends) => [
                self.optional("min", &ends.min, believable)?,
                self.optional("max", &ends.max, believable)?,
            ],
        };
        let [Some(low), Some(high)] = ends else {
            return Err(self.fault(format!("two values belong here, like `{example}`")));
        };
        if high < low * (1.0 + 1e-9) {
            let fault = format!("the first value must be under the second, like `{example}`");
            return Err(self.fault(fault));
        }
        Ok([low, high])
    }

    /// A whole number from `low` to `high`.
    pub fn count(&self, text: &str, low: usize, high: usize) -> Result<usize> {
        let number = units::parse(text, Dimension::Number)
            .ok()
            .filter(|n| n.fract() == 0.0 && (low as f64..=high as f64).contains(n));
        number.map(|n| n as usize).ok_or_else(|| {
            self.fault(format!("{} is not a whole number from {low} to {high}", quoted(text)))
        })
    }
}
