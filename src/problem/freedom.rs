//! How a value may differ from design to design, and from build to build.

use super::{Design, Slot};
use crate::units;

/// The values that a free value may take. Lists are in rising order.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Domain {
    Range([f64; 2]),
    Choices(Vec<f64>),
    /// A range, and the standard values in it.
    Standard([f64; 2], Vec<f64>),
}

impl Domain {
    /// The listed values; none for a range.
    pub fn values(&self) -> &[f64] {
        match self {
            Self::Range(_) => &[],
            Self::Choices(values) | Self::Standard(_, values) => values,
        }
    }

    /// The range, or the ends of a list of choices.
    pub fn range(&self) -> [f64; 2] {
        match self {
            Self::Range(range) | Self::Standard(range, _) => *range,
            Self::Choices(_) => self.ends(),
        }
    }

    /// The least and the greatest value that can be the answer.
    pub fn ends(&self) -> [f64; 2] {
        match self {
            Self::Range(range) => *range,
            Self::Choices(values) | Self::Standard(_, values) => {
                [values[0], values[values.len() - 1]]
            }
        }
    }
}

/// One free value.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Variable {
    pub slot: Slot,
    pub domain: Domain,
}

/// How far a value may be off, either way.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Tolerance {
    /// A share of the value.
    Relative(f64),
    /// In the value's own unit.
    Absolute(f64),
}

impl Tolerance {
    /// `value` at an `offset` between −1 and 1.
    pub fn apply(self, value: f64, offset: f64) -> f64 {
        match self {
            Self::Relative(share) => value * (1.0 + share * offset),
            Self::Absolute(amount) => value + amount * offset,
        }
    }

    pub fn is_zero(self) -> bool {
        matches!(self, Self::Relative(0.0) | Self::Absolute(0.0))
    }

    /// `5 %`, or `0.5 pF`.
    pub fn show(self, slot: Slot) -> String {
        match self {
            Self::Relative(share) => {
                format!("{} %", units::show(share * 100.0, units::Dimension::Number))
            }
            Self::Absolute(amount) => units::show_to(amount, slot.dimension(), 5),
        }
    }
}

impl Design {
    /// Puts into `copy` each of these values that has a tolerance, off by its offset.
    pub fn shift_into(&self, tolerances: &[(Slot, Tolerance)], offsets: &[f64], copy: &mut Self) {
        for (&(slot, tolerance), offset) in tolerances.iter().zip(offsets) {
            copy.set(slot, tolerance.apply(self.get(slot), *offset));
        }
    }

    /// The design with its values off by `offsets`, each from −1 to 1.
    pub fn shifted(&self, tolerances: &[(Slot, Tolerance)], offsets: &[f64]) -> Self {
        let mut copy = self.clone();
        self.shift_into(tolerances, offsets, &mut copy);
        copy
    }
}
