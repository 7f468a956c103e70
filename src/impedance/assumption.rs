//! What the error budget moves, and how far.

use crate::enumeration::enumeration;
use crate::units::{Dimension, show};

enumeration! {
    /// Something that a model takes as known, and that is not.
    pub(crate) enum Assumption {
        Density,
        Temperatures,
        CollisionRates,
        Speed,
        SheathCapacitance,
        IonCurrent,
        Photoemission,
    }
}

/// One assumption at one end of its range.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Move {
    pub assumption: Assumption,
    /// The speed in m/s, and a factor on any other.
    pub value: f64,
}

impl Assumption {
    /// Its name, and the values that it is moved to.
    fn description(self) -> (&'static str, &'static [f64]) {
        match self {
            Self::Density => ("electron density", &[0.1, 10.0]),
            Self::Temperatures => ("temperatures", &[1.0 / 1.5, 1.5]),
            Self::CollisionRates => ("collision rates", &[0.5, 2.0]),
            Self::Speed => ("speed", &[300.0, 3000.0]),
            Self::SheathCapacitance => ("sheath capacitance", &[0.75, 1.25]),
            Self::IonCurrent => ("ion current", &[0.5]),
            Self::Photoemission => ("photoemission", &[2.0]),
        }
    }

    /// In results and in sentences.
    pub fn name(self) -> &'static str {
        self.description().0
    }

    /// Its moves, the lower first.
    pub fn moves(self) -> impl Iterator<Item = Move> {
        self.description().1.iter().map(move |&value| Move { assumption: self, value })
    }
}

impl Move {
    /// `÷ 10`, or `2 km/s`.
    pub fn show(self) -> String {
        match self.assumption {
            Assumption::Speed => show(self.value, Dimension::Speed),
            Assumption::SheathCapacitance => format!("× {}", self.value),
            _ if self.value < 1.0 => format!("÷ {}", show(self.value.recip(), Dimension::Number)),
            _ => format!("× {}", self.value),
        }
    }
}
