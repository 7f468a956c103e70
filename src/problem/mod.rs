//! A design, its values, its limits and its cases, as checked types.

mod circuit;
mod design;
mod flight;
mod freedom;
mod limits;
mod mismatch;
mod objective;
mod signal;
mod values;

pub(crate) use circuit::{Circuit, Sample, View};
pub(crate) use design::{Context, Design};
pub(crate) use flight::{Case, Flight, least_conductive};
pub(crate) use freedom::{Domain, Tolerance, Variable};
pub use limits::LimitKind;
pub(crate) use limits::{Antennas, Figure, Limit, MET_WITHIN};
pub use objective::Objective;
pub(crate) use signal::{Signal, Spectrum};
pub(crate) use values::{InputValue, Role, Searched, Slot};

use crate::antenna::{Antenna, FieldMap, Kind};
use crate::error::{Error, Result};
use crate::impedance::MeasuredError;
use crate::receiver::Series;
use crate::units::{Dimension, show};

/// What is to be found.
#[derive(Debug, Clone)]
pub(crate) struct Problem {
    pub flight: Flight,
    /// Holds the fixed values, and the least of each free one.
    pub template: Design,
    pub variables: Vec<Variable>,
    pub tolerances: Vec<(Slot, Tolerance)>,
    /// The standard values that each part keeps to.
    pub series: Vec<(Slot, Series)>,
    /// Frequencies at which a measured section's response, or the weakest signal, has a corner.
    pub knots: Vec<f64>,
    pub objective: Objective,
    pub limits: Vec<Limit>,
    /// The score, dB, against which the Monte Carlo's yield is counted.
    pub target: Option<f64>,
    /// Builds in the Monte Carlo.
    pub samples: usize,
}

fn of_slot<T: Copy>(list: &[(Slot, T)], slot: Slot) -> Option<T> {
    list.iter().find(|(own, _)| *own == slot).map(|(_, item)| *item)
}

impl Problem {
    pub fn kind(&self) -> Kind {
        self.template.antenna.geometry.kind
    }

    pub fn cases(&self) -> impl Iterator<Item = Case> {
        self.flight.cases(self.kind())
    }

    /// A sentence that gives the model's own error for this kind of antenna, if one of the models has a measured one.
    pub fn model_error(&self) -> Option<String> {
        self.flight.models.iter().find_map(|model| {
            let MeasuredError { antenna, rms, largest } =
                model.measured_error(&self.template.antenna.geometry)?;
            Some(format!(
                "For {antenna}, `{}` is {rms:.2} dB rms and up to {largest:.1} dB off a direct field solution.",
                model.name()
            ))
        })
    }

    /// `None` for a fixed value.
    pub fn domain(&self, slot: Slot) -> Option<&Domain> {
        Some(&self.variables.iter().find(|variable| variable.slot == slot)?.domain)
    }

    pub fn tolerance(&self, slot: Slot) -> Option<Tolerance> {
        of_slot(&self.tolerances, slot)
    }

    pub fn series(&self, slot: Slot) -> Option<Series> {
        of_slot(&self.series, slot)
    }

    /// Every size and part of `design`, and whatever else is free or has a tolerance.
    pub fn stated(&self, design: &Design) -> Vec<Slot> {
        let mut slots = design.slots();
        slots.extend(self.variables.iter().map(|variable| variable.slot));
        slots.extend(self.tolerances.iter().map(|(slot, _)| *slot));
        let Antenna { geometry, structure, .. } = &design.antenna;
        let others = [
            (Slot::Elements, geometry.kind.has_ribs()),
            (Slot::Wall, structure.wall.is_some()),
            (Slot::TipMass, structure.tip_mass > 0.0),
            (Slot::BoomRadius, geometry.boom.is_some_and(|boom| !boom.is_grounded)),
            (Slot::BoomWall, geometry.boom.is_some()),
            (Slot::AmplifierGain, design.receiver.back_end.gain != 1.0),
            (Slot::AmplifierBandwidth, design.receiver.back_end.bandwidth.is_some()),
        ];
        slots.extend(others.into_iter().filter_map(|(slot, applies)| applies.then_some(slot)));
        slots.sort_by_key(|slot| slot.order());
        slots.dedup();
        slots
    }

    /// Refuses a frequency (Hz) that is none, or at which a measured section would be extrapolated.
    pub fn check_frequencies(&self, frequencies: &[f64]) -> Result<()> {
        if let Some(bad) = frequencies.iter().find(|at| !(at.is_finite() && **at > 0.0)) {
            return Err(Error::input(format!(
                "a frequency must be a number above zero, not {bad}"
            )));
        }
        let (sections, band) = (self.template.receiver.sections(), self.flight.band);
        for measured in sections.filter_map(|(_, section)| section.measured.as_ref()) {
            let [low, high] = measured.span();
            let known = low.min(band[0])..=high.max(band[1]);
            if let Some(outside) = frequencies.iter().find(|frequency| !known.contains(frequency)) {
                let [outside, low, high] =
                    [*outside, low, high].map(|at| show(at, Dimension::Frequency));
                return Err(Error::input(format!(
                    "{outside} is outside the measured impedance, which runs from {low} to {high}"
                )));
            }
        }
        Ok(())
    }

    /// The field solver's answers for every design of the problem, and its tolerances.
    pub fn field(&self) -> FieldMap {
        let [low, high] = [0, 1].map(|end| {
            let mut design = self.template.clone();
            for Variable { slot, domain } in &self.variables {
                design.set(*slot, domain.range()[end]);
            }
            design
        });
        let elements = match self.domain(Slot::Elements) {
            Some(domain) => domain.values().iter().map(|count| *count as u32).collect(),
            None => vec![self.template.antenna.geometry.elements],
        };
        self.field_of([&low, &high], &elements)
    }

    /// The same for the designs between two `ends` that have one number of elements.
    pub fn field_between(&self, ends: [&Design; 2]) -> FieldMap {
        self.field_of(ends, &[ends[0].antenna.geometry.elements])
    }

    /// The same for one design.
    pub fn field_around(&self, design: &Design) -> FieldMap {
        self.field_between([design; 2])
    }

    fn field_of(&self, [low, high]: [&Design; 2], elements: &[u32]) -> FieldMap {
        let [low, high] = [(low, -1.0), (high, 1.0)].map(|(design, side)| {
            design.shifted(&self.tolerances, &vec![side; self.tolerances.len()]).antenna.geometry
        });
        FieldMap::new(&low, &high, elements)
    }
}
