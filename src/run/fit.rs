//! A built front end: its values from the bench, and how it will do in flight.

use std::sync::Arc;

use rayon::prelude::*;

use super::keys::{DesignValue, Keys, Text};
use super::{Options, Outcome, Scenario, Source, evaluate};
use crate::error::{Error, Result};
use crate::fit::{self, Accuracy, Estimate, Finding, Quantity, Reading, Setup};
use crate::problem::{Circuit, Design, Tolerance};
use crate::receiver::Lumped;
use crate::units;

/// The steps over the altitudes and over the band at which the change of k_c is read.
const STEPS: [u32; 2] = [60, 20];
/// bench.csv gives its gains to this, dB.
const CARD_ROUNDING: f64 = 1e-3;

/// What was read on the bench.
#[derive(Debug, Clone)]
pub(crate) struct Measurements {
    pub dummies: Vec<Lumped>,
    pub readings: Vec<Reading>,
    /// The index of the first reading of each file.
    pub file_starts: Vec<usize>,
    /// The files before the last, if there are several.
    pub earlier_sources: Vec<Source>,
    /// The last file.
    pub source: Source,
    pub warnings: Vec<String>,
}

/// A built front end, as its bench readings show it.
#[derive(Debug)]
pub struct Fit {
    pub(crate) scenario: Scenario,
    pub(crate) measurements: Measurements,
    pub(crate) accuracy: Accuracy,
    pub(crate) nominal: Setup,
    /// What fits the readings best, whether or not it explains them.
    pub(crate) fitted: Setup,
    pub(crate) finding: Finding,
    /// With the design as its baseline. `None` if the readings are not explained.
    pub(crate) as_built: Option<Outcome>,
    pub(crate) field_shift: Option<[f64; 2]>,
    pub(crate) warnings: Vec<String>,
}

impl Estimate {
    /// How far the value may still be off. One that is inside its tolerance is not taken out of it
    /// again, or a good build could fail at a corner that no part can reach.
    fn remaining_tolerance(&self) -> f64 {
        let room = self.tolerance - (self.value - self.nominal).abs();
        self.uncertainty.min(if self.is_outside() { self.value / 2.0 } else { room })
    }
}

/// `scenario` with its fitted values, each with the tolerance that is left to it. The mismatch of a pair stays as
/// designed, since only one arm was measured.
fn as_built(scenario: &Scenario, estimates: &[Estimate]) -> Scenario {
    let designed = Scenario { baseline: None, reread: None, ..scenario.clone() };
    let mut built = Scenario { name: format!("{}, as built", scenario.name), ..designed.clone() };
    let mut keys = Keys { name: Some(built.name.as_str().into()), ..Keys::clone(&scenario.keys) };
    for estimate in estimates {
        let Quantity::Design(slot) = estimate.quantity else { continue };
        let (problem, dimension) = (&mut built.problem, slot.dimension());
        let value = units::rounded(slot.believable().nearest(estimate.value), dimension, 6);
        // Rounding to two digits can add 5 %, which must not widen the tolerance.
        let left = units::rounded(0.95 * estimate.remaining_tolerance(), dimension, 2);
        problem.template.set(slot, value);
        problem.series.retain(|(other, _)| *other != slot);
        problem.tolerances.retain_mut(|(other, tolerance)| {
            *tolerance = if *other == slot { Tolerance::Absolute(left) } else { *tolerance };
            *other != slot || left > 0.0
        });
        let mismatch = problem.template.context.mismatch.iter().find(|(other, _)| *other == slot);
        keys.change_values(&problem.template, |own, stated| {
            if let DesignValue::Keys(stated) = stated
                && own == slot
            {
                stated.series = None;
                if let Some((_, designed)) = mismatch {
                    stated.mismatch = Some(Text::tolerance(*designed, dimension));
                }
                stated.tolerance = (left > 0.0).then(|| Text::quantity(left, dimension));
            }
        });
    }
    Scenario { baseline: Some(Arc::new(designed)), keys: Arc::new(keys), ..built }
}

/// The least and the greatest of 20·log10|k_c as built / k_c as `designed`| over the flight, dB.
fn field_shift(built: &Outcome, designed: &Design) -> [f64; 2] {
    let (mesh, circuits) =
        (&built.mesh, [built.circuit(), Circuit::new(designed, built.free_space)]);
    let ([bottom, top], [low, high]) = (mesh.altitude, mesh.band);
    let shares = |steps: u32| (0..=steps).map(move |step| f64::from(step) / f64::from(steps));
    let widen = |a: [f64; 2], b: [f64; 2]| [a[0].min(b[0]), a[1].max(b[1])];
    let empty = || [f64::INFINITY, f64::NEG_INFINITY];
    let of_case = |case: usize| {
        let mut range = empty();
        for share in shares(STEPS[0]) {
            let medium = mesh.medium(case, (bottom + (top - bottom) * share).min(top));
            for frequency in shares(STEPS[1]).map(|share| low * (high / low).powf(share)) {
                let [new, old] = circuits.map(|it| it.sample(&medium, frequency).deviation());
                range = widen(range, [new - old; 2]);
            }
        }
        range
    };
    (0..mesh.cases.len()).into_par_iter().map(of_case).reduce(empty, widen)
}

impl Fit {
    pub(crate) fn new(
        scenario: &Scenario,
        measurements: Measurements,
        accuracy: Accuracy,
        options: &Options,
    ) -> Result<Self> {
        let Measurements { dummies, readings, file_starts, source, .. } = &measurements;
        let (design, problem) = (scenario.fixed_design()?, &scenario.problem);
        let frequencies: Vec<f64> = readings.iter().map(|reading| reading.frequency).collect();
        let is_alone = measurements.earlier_sources.is_empty();
        let in_file = |error: Error| if is_alone { error.in_file(&source.path) } else { error };
        problem.check_frequencies(&frequencies).map_err(in_file)?;
        let nominal = Setup { design: design.clone(), dummies: dummies.clone(), meter: 1.0 };
        options.step("fitting the readings", 0.0)?;
        let job = || {
            fit::fit(
                &nominal,
                &problem.tolerances,
                readings,
                file_starts,
                accuracy,
                &options.interrupt,
            )
        };
        let (fitted, finding) =
            options.interrupt.guard(job).map_err(|error| error.in_file(&scenario.path))?;
        let as_built = match &finding {
            Finding::Explained { estimates, .. } => {
                Some(evaluate(&as_built(scenario, estimates), options)?)
            }
            Finding::Unexplained(_) => None,
        };
        let own = as_built.as_ref().map_or(&scenario.warnings, |built| &built.warnings);
        let mut warnings = [&own[..], &measurements.warnings].concat();
        let mut gains = readings.iter().map(|reading| nominal.excess(reading)[0]);
        if gains.all(|excess| excess.is_some_and(|excess| excess.abs() < CARD_ROUNDING)) {
            warnings.push(format!(
                "{} holds the design's own gains. Overwrite them with what the bench shows.",
                source.name
            ));
        }
        let field_shift = as_built.as_ref().map(|built| field_shift(built, design));
        // A report names its scenario's files as inputs and never writes over them, so the earlier files join those.
        let mut scenario = scenario.clone();
        scenario.sources.extend_from_slice(&measurements.earlier_sources);
        Ok(Self {
            scenario,
            measurements,
            accuracy,
            nominal,
            fitted,
            finding,
            as_built,
            field_shift,
            warnings,
        })
    }

    /// The root mean square by which the gains (dB) and the phases (rad) differ from those of `setup`.
    pub(crate) fn residuals(&self, setup: &Setup) -> [Option<f64>; 2] {
        [0, 1].map(|kind| {
            let readings = self.measurements.readings.iter();
            let squares: Vec<f64> =
                readings.filter_map(|it| Some(setup.excess(it)[kind]?.powi(2))).collect();
            (!squares.is_empty())
                .then(|| (squares.iter().sum::<f64>() / squares.len() as f64).sqrt())
        })
    }

    /// The design with its fitted values, scored over the flight. Its tolerances are what the readings
    /// leave open. `None` if no values near the tolerances explain the readings.
    pub fn as_built(&self) -> Option<&Outcome> {
        self.as_built.as_ref()
    }

    /// The least and the greatest change of a converted field over the flight and the band, dB, when
    /// the as-built design takes the place of the design.
    pub fn field_shift_db(&self) -> Option<[f64; 2]> {
        self.field_shift
    }

    /// The root mean square by which the gains differ from the best fit, dB; `None` if none was read.
    pub fn residual_db(&self) -> Option<f64> {
        self.residuals(&self.fitted)[0]
    }

    /// For each file of readings, the column and the unit that were taken for each quantity.
    pub fn files_read(&self) -> Vec<String> {
        let Measurements { earlier_sources, source, .. } = &self.measurements;
        let line = |Source { name, read, .. }: &Source| format!("{name}: {}", read.concat());
        earlier_sources.iter().chain([source]).map(line).collect()
    }

    /// [`Self::files_read`] as one text.
    pub fn file_read(&self) -> String {
        self.files_read().join(". ")
    }

    /// What was assumed or passed over, and where the as-built design leaves a theory.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
