//! The error budget: the objective of one design, as each of its model's assumptions moves alone.

use super::{Extreme, Goal, Mesh};
use crate::error::Result;
use crate::impedance::{Assumption, Model, Move};
use crate::interrupt::Interrupt;
use crate::problem::{Circuit, Objective, Problem};

/// What one assumption does to the objective.
#[derive(Debug, Clone)]
pub(crate) struct Influence {
    pub assumption: Assumption,
    /// The objective after each move, dB.
    pub trials: Vec<(Move, f64)>,
    /// The least and the greatest of those and the nominal one, dB.
    pub range: [f64; 2],
}

/// Of the nominal design, in the cases of one model.
#[derive(Debug, Clone)]
pub(crate) struct ErrorBudget {
    pub model: Model,
    /// With nothing moved, dB.
    pub nominal: f64,
    /// In the order of `Assumption::ALL`.
    pub influences: Vec<Influence>,
}

/// One design, to be scored under other models than its problem's.
pub(crate) struct Rescorer<'a> {
    pub problem: &'a Problem,
    pub circuit: Circuit<'a>,
    /// Its worst point under the problem's own, which is likely to be a bad one under any.
    pub worst: Extreme,
    /// Whether the signs of the antenna's bias may matter.
    pub has_twins: bool,
    pub interrupt: Interrupt,
}

impl Rescorer<'_> {
    /// The objective under `model` alone, dB.
    pub fn under(&self, model: Model) -> Result<f64> {
        let Self { problem, circuit, worst, .. } = self;
        // The weakest signal's corners would make the mesh finer, and do not move a score.
        let (mut plain, band) = (Problem::clone(problem), problem.flight.band);
        let weakest = circuit.design.context.signal.weakest.iter();
        let corners: Vec<f64> = weakest.flat_map(|weakest| weakest.corners(band)).collect();
        plain.knots.retain(|knot| !corners.contains(knot));
        let mut mesh = Mesh::of(&plain, &problem.flight.under(model))?;
        mesh.interrupt = self.interrupt.clone();
        if self.has_twins {
            mesh.set_twins(mesh.twins_for(circuit));
        }
        let there = |case| circuit.sample(&mesh.medium(case, worst.altitude), worst.frequency);
        let floor = match problem.objective {
            Objective::Worst => {
                (0..mesh.cases.len()).map(|case| there(case).deviation().abs()).fold(0.0, f64::max)
            }
            _ => 0.0,
        };
        let peaks = Goal::Score(problem.objective).peaks(&mesh, circuit, floor);
        Ok(peaks.first().map_or(floor, |(level, _)| *level))
    }
}

impl ErrorBudget {
    /// `None` if no model of the problem has one. `score` is the objective under them all.
    pub fn of(rescorer: &Rescorer, score: f64) -> Result<Option<Self>> {
        let models = &rescorer.problem.flight.models;
        let moves = || Assumption::ALL.into_iter().flat_map(Assumption::moves);
        let Some((model, moved)) = models.iter().find_map(|&model| {
            Some((model, moves().map(|each| model.moved(each)).collect::<Option<Vec<_>>>()?))
        }) else {
            return Ok(None);
        };
        let nominal = if models.len() == 1 { score } else { rescorer.under(model)? };
        let is_dark = rescorer.problem.cases().all(|case| case.conditions.photoemission == 0.0);
        let is_idle = |each: Move| is_dark && each.assumption == Assumption::Photoemission;
        // One mesh at a time bounds the memory; its cases run in parallel.
        let trials = moves()
            .zip(moved)
            .map(|(each, model)| {
                Ok((each, if is_idle(each) { nominal } else { rescorer.under(model)? }))
            })
            .collect::<Result<Vec<_>>>()?;
        let influence = |trials: &[(Move, f64)]| Influence {
            assumption: trials[0].0.assumption,
            trials: trials.to_vec(),
            range: around(nominal, trials.iter().map(|(_, score)| *score)),
        };
        let influences = trials.chunk_by(|a, b| a.0.assumption == b.0.assumption).map(influence);
        Ok(Some(Self { model, nominal, influences: influences.collect() }))
    }

    /// The least and the greatest objective of all, dB.
    pub fn range(&self) -> [f64; 2] {
        around(self.nominal, self.influences.iter().flat_map(|influence| influence.range))
    }

    /// The widest first.
    pub fn ranked(&self) -> Vec<&Influence> {
        let width = |influence: &Influence| influence.range[1] - influence.range[0];
        let mut ranked: Vec<&Influence> = self.influences.iter().collect();
        ranked.sort_by(|a, b| width(b).total_cmp(&width(a)));
        ranked
    }
}

fn around(nominal: f64, scores: impl Iterator<Item = f64>) -> [f64; 2] {
    scores.fold([nominal; 2], |[low, high], score| [low.min(score), high.max(score)])
}
