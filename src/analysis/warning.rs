//! What a design's reader is warned of, by kind.

use std::fmt;

/// What a warning is about. They are in the order of what each could cost, the worst first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum WarningKind {
    /// The input is unstable, by itself or with the plasma.
    Oscillation,
    /// A DC level takes an amplifier out of its range.
    Saturation,
    /// A bias current takes the antenna past the range of its sheath's model.
    Overdriven,
    /// The antenna hardly sees the field.
    LowHeight,
    /// A comparison is between unlike flights.
    Unfair,
    /// The design lies where its model does not hold.
    OutsideTheory,
    /// A measured value is far from the computed one, or the computed one is rough.
    DoubtfulAntenna,
    Ringing,
    SearchStopped,
    /// A flaw of the model's own formulas sets the score.
    Artefact,
    /// A current noise is under the shot noise of its bias current.
    UnderstatedNoise,
    /// Something was assumed or passed over in reading the scenario.
    Input,
}

impl WarningKind {
    /// The name in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Oscillation => "oscillation",
            Self::Saturation => "saturation",
            Self::Overdriven => "overdriven",
            Self::LowHeight => "low_height",
            Self::Unfair => "unfair",
            Self::OutsideTheory => "outside_theory",
            Self::DoubtfulAntenna => "doubtful_antenna",
            Self::Ringing => "ringing",
            Self::SearchStopped => "search_stopped",
            Self::Artefact => "artefact",
            Self::UnderstatedNoise => "understated_noise",
            Self::Input => "input",
        }
    }

    /// A warning of this kind. `text` is a sentence or two, with the numbers and the remedy.
    pub fn saying(self, text: String) -> Warning {
        Warning { kind: self, text }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Warning {
    pub kind: WarningKind,
    pub text: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
