//! The score that a search minimises.

use super::Role;
use crate::enumeration::enumeration;

enumeration! {
    /// The score that a search minimises. Each is in dB, and the worst over the cases.
    #[non_exhaustive]
    pub enum Objective {
        /// The largest deviation at any altitude and frequency.
        Worst,
        /// The root mean square deviation, uniform in altitude and in log frequency.
        Rms,
        /// The error that is left after the best fixed calibration curve.
        Spread,
    }
}

impl Objective {
    /// Tolerances of these roles cannot move k_c.
    pub(crate) const IGNORES: &[Role] =
        &[Role::Structure, Role::Noise, Role::Spin, Role::Gain, Role::Swing];

    /// The name in scenarios and results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Worst => "worst",
            Self::Rms => "rms",
            Self::Spread => "spread",
        }
    }

    /// The name in a sentence.
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Worst => "worst deviation",
            Self::Rms => "RMS deviation",
            Self::Spread => "spread",
        }
    }
}
