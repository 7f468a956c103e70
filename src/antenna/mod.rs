//! The antenna: its geometry, its capacitance and effective height, and its mechanics.

pub(crate) mod field;
mod geometry;
mod interpolant;
mod mechanics;
mod parts;
mod sensing;

pub(crate) use geometry::{Body, Boom, Geometry, Kind, Mount};
pub(crate) use interpolant::FieldMap;
pub(crate) use mechanics::{Material, Structure};
pub(crate) use parts::{Conductor, Part, Purpose, Shape};
pub(crate) use sensing::Direction;

use field::FreeSpace;

/// A computed height under this share of an element's length is zero, for all that the solver can tell.
pub(crate) const BLIND: f64 = 1e-3;
/// Under this share, a small change of the layout changes the height a lot.
const WEAK: f64 = 0.05;

/// How near zero an effective height is. This is the only rule for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reception {
    /// No field follows from a voltage.
    Blind,
    /// The numbers hold, with a warning.
    Weak,
    Normal,
}

impl Reception {
    /// The floors that a search puts under h, as shares of an element's length: clear of weak, and clear of blind.
    pub const SAFE_SHARES: [f64; 2] = [1.1 * WEAK, 3.0 * BLIND];
}

/// One antenna, complete.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Antenna {
    pub geometry: Geometry,
    pub structure: Structure,
    /// A measured C_p0, F, which overrides the computed one.
    pub capacitance: Option<f64>,
    /// A measured h, m, which overrides the computed one.
    pub effective_height: Option<f64>,
}

impl Antenna {
    /// Whether C_p0 or h comes from the field solver.
    pub fn is_computed(&self) -> bool {
        self.capacitance.is_none() || self.effective_height.is_none()
    }

    /// The least effective height that is not zero, m. A measured one always counts.
    pub fn least_height(&self) -> f64 {
        self.effective_height.unwrap_or(BLIND * self.geometry.length)
    }

    pub fn reception(&self, free_space: FreeSpace) -> Reception {
        match free_space.effective_height {
            height if height < self.least_height() => Reception::Blind,
            height if height < WEAK * self.geometry.length => Reception::Weak,
            _ => Reception::Normal,
        }
    }

    /// C_p0 and h: as measured, else as `computed`.
    pub fn overriding(&self, computed: FreeSpace) -> FreeSpace {
        FreeSpace {
            capacitance: self.capacitance.unwrap_or(computed.capacitance),
            effective_height: self.effective_height.unwrap_or(computed.effective_height),
            ..computed
        }
    }
}
