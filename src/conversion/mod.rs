//! Recorded values to field strength, E = |k_c|·V/h_0 (Eq. 3), one at a time.

mod converter;
mod flag;
mod gain;
mod spectrogram;
mod tally;
mod trajectory;

pub(crate) use converter::{Converter, Field, Measurement, Position, has_legs};
pub use flag::{Flag, Flags};
pub(crate) use gain::Gain;
pub(crate) use spectrogram::{Bin, Spectrogram};
pub(crate) use tally::Tally;
pub(crate) use trajectory::Trajectory;

/// A value, or why there is none.
pub(crate) type Flagged<T> = Result<T, Flag>;

/// What a receiver records.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// V, which gives a field in V/m.
    #[default]
    Voltage,
    /// V/√Hz, which gives a field in V/m/√Hz.
    AmplitudeDensity,
    /// V²/Hz, which also gives a field in V/m/√Hz.
    PowerDensity,
}

impl Level {
    pub(crate) fn is_density(self) -> bool {
        self != Self::Voltage
    }

    /// A `value` of this level in V or V/√Hz.
    pub(crate) fn amplitude(self, value: f64) -> Flagged<f64> {
        match self {
            _ if !value.is_finite() => Err(Flag::MissingValue),
            Self::PowerDensity if value < 0.0 => Err(Flag::NegativePower),
            Self::PowerDensity => Ok(value.sqrt()),
            Self::Voltage | Self::AmplitudeDensity => Ok(value),
        }
    }
}
