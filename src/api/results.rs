//! What an outcome gives besides the parts of its result: single numbers, its values by name, and k_c at any point.

use num_complex::Complex64;
use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::input::ionosphere::to_csv;
use crate::problem::{Objective, Slot};
use crate::run::{Outcome, Scenario};
use crate::table::Table;

/// One value of a design.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct DesignValue {
    /// `length`, or `R3` for the resistor of the third section.
    pub name: String,
    /// SI.
    pub value: f64,
    /// The symbol of its SI unit.
    pub unit: &'static str,
    /// Whether the search chose it.
    pub is_free: bool,
}

/// A resistor or a capacitor to order.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Part {
    /// `R3` is the resistor of the third section.
    pub reference: String,
    /// Ω or F.
    pub value: f64,
    /// `Ω` or `F`.
    pub unit: &'static str,
    /// The standard values that it keeps to, such as `E24`.
    pub series: Option<String>,
    /// One for each front end.
    pub quantity: u32,
}

/// The nominal design at one altitude and frequency. The time factor is exp(+jωt).
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct PointResult {
    /// The plasma's impedance, Ω.
    pub z_p: Complex64,
    /// The sheath's impedance, Ω.
    pub z_s: Complex64,
    /// The receiver's input impedance, Ω.
    pub z_in: Complex64,
    /// The conversion coefficient: E = k_c·V_in/[`Outcome::effective_height`].
    pub k_c: Complex64,
}

impl Outcome {
    /// The score that the scenario minimises.
    pub fn objective(&self) -> Objective {
        self.scenario.problem.objective
    }

    /// The share of the rectangle that the nominal design keeps within 1 dB, in its worst case.
    pub fn within_1db(&self) -> f64 {
        self.scores.within_1db
    }

    /// The objective at the worst place within the tolerances, dB; `None` without tolerances.
    pub fn worst_corner_db(&self) -> Option<f64> {
        self.corner.as_ref().map(|corner| corner.score)
    }

    /// The objective of each build of the Monte Carlo in rising order, dB; none without tolerances.
    pub fn monte_carlo_db(&self) -> &[f64] {
        self.corner.as_ref().map_or(&[], |corner| &corner.monte_carlo.scores)
    }

    /// Each source's name and noise where their sum is highest, V/m/√Hz, the loudest first.
    pub fn noise_sources(&self) -> Vec<(String, f64)> {
        let sources = self.noise.iter().flat_map(|budget| &budget.sources);
        sources.map(|(source, noise)| (source.name(), *noise)).collect()
    }

    /// The user's own assumptions, and the defaults that shape the result.
    pub fn assumptions(&self) -> &[String] {
        &self.scenario.assumptions
    }

    /// C_p0 in free space, F: as measured, else as computed.
    pub fn capacitance(&self) -> f64 {
        self.free_space.capacitance
    }

    /// h in free space, m: as measured, else as computed.
    pub fn effective_height(&self) -> f64 {
        self.free_space.effective_height
    }

    /// The least and the greatest |h| over the flight, m; `None` under the models that hold h fixed.
    pub fn effective_height_range(&self) -> Option<[f64; 2]> {
        self.heights.map(|heights| heights.ends)
    }

    /// Every size and part, and whatever else is free or has a tolerance.
    pub fn values(&self) -> Vec<DesignValue> {
        let problem = &self.scenario.problem;
        let value = |slot: Slot| DesignValue {
            name: slot.label(),
            value: self.design.get(slot),
            unit: slot.dimension().symbol(),
            is_free: problem.domain(slot).is_some(),
        };
        problem.stated(&self.design).into_iter().map(value).collect()
    }

    /// The one of [`Self::values`] with this name.
    pub fn value(&self, name: &str) -> Option<f64> {
        self.values().into_iter().find(|value| value.name == name).map(|value| value.value)
    }

    /// The resistors and capacitors to order: all but the stray ones.
    pub fn parts(&self) -> Vec<Part> {
        let part = |slot: Slot| Part {
            reference: slot.label(),
            value: self.design.get(slot),
            unit: slot.dimension().symbol(),
            series: self.scenario.problem.series(slot).map(|series| series.name()),
            quantity: self.design.antenna.geometry.kind.arms(),
        };
        self.design.parts().map(part).collect()
    }

    /// The scenario with this design in place of its free values. No file is read again.
    pub fn fixed_scenario(&self) -> Scenario {
        self.scenario.fixed_at(&self.design)
    }

    /// The name and the columns of each file that [`Self::to_scenario`] needs beside it: one for each
    /// ionosphere that came as arrays.
    pub fn attachments(&self) -> Vec<(String, Table)> {
        let table = |(name, text): &(String, String)| {
            let mut profiles = self.scenario.problem.flight.ionospheres.iter();
            let profile = profiles.find(|profile| to_csv(profile) == *text)?;
            Some((name.clone(), super::profile::table_of(profile)))
        };
        self.scenario.attachments.iter().filter_map(table).collect()
    }

    /// Z_p, Z_s, Z_in and k_c in one of [`Self::cases`], at an `altitude` (m) and a `frequency` (Hz).
    ///
    /// The point may lie outside the scenario's rectangle, but nothing is extrapolated: one outside
    /// the ionosphere, or outside a measured impedance, is an error. The antenna's bias, whose sign is
    /// unknown, is taken as zero here, while the scores are the worst over both signs.
    pub fn at(&self, case: usize, altitude: f64, frequency: f64) -> Result<PointResult> {
        Ok(self.on_grid(case, &[altitude], &[frequency], |point| point)?[0])
    }

    /// The noise at the same kind of point as [`Self::at`], referred to the field, V/m/√Hz.
    pub fn noise_at(&self, case: usize, altitude: f64, frequency: f64) -> Result<f64> {
        self.at(case, altitude, frequency)?;
        let medium = self.mesh.cases[case].medium(self.mesh.kind, altitude);
        let (circuit, medium) = (self.circuit(), medium.expect("the altitude is checked"));
        Ok(circuit.noise(&medium, frequency))
    }

    /// What `keep` takes from [`Self::at`] for every pair of `altitudes` and `frequencies`, with the
    /// frequency running fastest. It is far quicker than asking point by point.
    pub fn on_grid<T: Clone + Default + Send>(
        &self,
        case: usize,
        altitudes: &[f64],
        frequencies: &[f64],
        keep: impl Fn(PointResult) -> T + Sync,
    ) -> Result<Vec<T>> {
        let mut grid = vec![T::default(); altitudes.len() * frequencies.len()];
        self.fill_grid(case, altitudes, frequencies, keep, &mut grid).map(|()| grid)
    }

    /// [`Self::on_grid`] into a `grid` that the caller holds, which must be of that size.
    pub fn fill_grid<T: Send>(
        &self,
        case: usize,
        altitudes: &[f64],
        frequencies: &[f64],
        keep: impl Fn(PointResult) -> T + Sync,
        grid: &mut [T],
    ) -> Result<()> {
        let (problem, circuit) = (&self.scenario.problem, self.circuit());
        let case = self.mesh.cases.get(case).ok_or_else(|| {
            let last = self.mesh.cases.len() - 1;
            Error::input(format!("there is no case {case}; they run from 0 to {last}"))
        })?;
        if grid.len() != altitudes.len() * frequencies.len() {
            return Err(Error::input("the grid does not have the size of its axes"));
        }
        case.check_altitudes(altitudes)?;
        problem.check_frequencies(frequencies)?;
        let receiver = &self.design.receiver;
        let chains: Vec<_> = frequencies.par_iter().map(|at| (*at, receiver.chain(*at))).collect();
        grid.par_chunks_mut(chains.len().max(1)).zip(altitudes).for_each(|(row, altitude)| {
            let medium = case.medium(problem.kind(), *altitude).expect("the altitudes are checked");
            let loading = medium.load(&circuit.electrode);
            for (cell, (frequency, chain)) in row.iter_mut().zip(&chains) {
                let source = loading.source(&medium.respond(*frequency).0, *frequency);
                *cell = keep(PointResult {
                    z_p: source.plasma,
                    z_s: source.sheath,
                    z_in: chain.input_impedance(),
                    k_c: source.coefficient(chain),
                });
            }
        });
        Ok(())
    }
}
