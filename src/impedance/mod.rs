//! The antenna in the plasma: its impedance Z_a = Z_p + Z_s, its effective height and its noise.
//!
//! The time factor is exp(+jωt), so a passive medium has Im ε ≤ 0 and Re Z ≥ 0. Each model is an
//! [`ImpedanceModel`], and nothing outside this folder knows which there are.

mod artefacts;
mod assumption;
mod bias;
#[cfg(test)]
mod coated;
mod cold;
mod debye;
mod given;
mod interface;
pub mod kamada;
mod magnetized;
mod orbit;
mod paper;
mod registry;
mod settings;
#[cfg(test)]
mod tests;
mod thin_sheath;

use std::f64::consts::TAU;

pub(crate) use assumption::{Assumption, Move};
pub(crate) use bias::{Bias, OperatingPoint, Signs};
use interface::ImpedanceModel;
pub(crate) use interface::{
    DcPath, Description, Electrode, Exposure, MeasuredError, Resonators, Response, Responses,
    Sampled, Sheath, Source, Sources, WorstPoint,
};
pub use settings::Setting;
pub(crate) use settings::{Conditions, Settings};

use crate::antenna::{Geometry, Kind};
use crate::ionosphere::{Plasma, Profile};
use crate::lanes::{Lanes, Phasor, Simd};

/// The greatest χ = −eφ/kT_e for which a sheath is known.
pub(crate) const MOST_CHI: f64 = debye::MOST_CHI;

registry::models! {
    Kamada(paper::Kamada),
    Magnetized(magnetized::Magnetized),
    Debye(debye::Debye),
    Given(given::Given),
    #[cfg(test)] Coated(coated::Coated),
}

impl Model {
    /// The name in scenarios and results.
    pub fn name(self) -> &'static str {
        self.description().name
    }

    /// The one to design with.
    pub fn preferred() -> Self {
        Self::Debye(debye::Debye::NOMINAL)
    }

    /// Whether it needs no ionosphere.
    pub fn is_given(self) -> bool {
        self.own_profile().is_some()
    }

    /// Its name, with the values of a given source.
    pub fn label(self) -> String {
        let own = self.own_profile().map(|profile| format!(" {}", profile.name));
        format!("{}{}", self.name(), own.unwrap_or_default())
    }
}

/// The plasma and the sheath at one altitude, for an electrode of any size.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Medium {
    pub model: Model,
    pub plasma: Plasma,
    /// Of a floating conductor.
    pub sheath: Sheath,
    /// Of any electrode's bias.
    signs: Signs,
    own: OwnMedium,
}

impl Medium {
    /// The same, where an electrode's bias has these `signs`.
    pub fn signed(&self, signs: Signs) -> Self {
        Self { signs, ..*self }
    }

    /// Whether it gives two electrodes the same loading.
    #[inline]
    pub fn loads_alike(&self, a: &Electrode, b: &Electrode) -> bool {
        a.free_space == b.free_space
            && a.geometry == b.geometry
            && (a.bias == b.bias || !self.feels_bias())
    }

    /// Of the sensor of `electrode` above the plasma, V.
    pub fn potential(&self, electrode: &Electrode) -> f64 {
        self.operating_point(electrode).map_or(-self.sheath.potential, |point| point.sensor)
    }

    /// The antenna of `electrode` at one `frequency` (Hz).
    pub fn source(&self, electrode: &Electrode, frequency: f64) -> Source {
        self.load(electrode).source(&self.respond(frequency).0, frequency)
    }
}

/// One electrode in one medium, at any frequency.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Loading(OwnLoading);
