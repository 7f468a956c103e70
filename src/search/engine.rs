//! A search's state, and its local step: refined on the active set until the full score agrees.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::active_set::{ActiveSet, BREACH, Rating, UNBUILDABLE};
use super::record::{Step, StepKind};
use super::refinement::refine;
use super::space::{Cell, Space, clamped};
use crate::analysis::ToleranceBox;

/// dB for each neper past a limit: far more than any limit buys, and mild enough to move along one.
const MILD_PENALTY: f64 = 100.0;
/// Judgements of one refinement before its probes are widened, and in all.
const JUDGEMENTS: [usize; 2] = [8, 30];

/// A design that has been judged in full.
#[derive(Debug, Clone)]
pub(super) struct Candidate {
    pub x: Vec<f64>,
    pub rating: Rating,
}

/// A local minimum on the active set.
#[derive(Debug, Clone)]
pub(super) struct Descent {
    pub x: Vec<f64>,
    /// A lower bound of the cost at `x`.
    pub cost: f64,
    pub evaluations: u64,
}

/// The cost that a design must be under to replace `best`.
pub(super) fn to_beat(best: &Option<Candidate>) -> f64 {
    best.as_ref().map_or(UNBUILDABLE, |best| {
        best.rating.cost() - if best.rating.violation > 0.0 { 5e-3 } else { 3e-5 }
    })
}

/// One search's working state.
#[derive(Debug, Clone)]
pub(super) struct Engine<'a> {
    pub space: &'a Space,
    pub tolerance_box: ToleranceBox<'a>,
    pub active_set: ActiveSet,
    pub rng: Xoshiro256PlusPlus,
    /// The local minima with every list relaxed, from which the lists are searched.
    pub basins: Vec<Descent>,
    pub evaluations: u64,
    pub history: Vec<Step>,
}

impl<'a> Engine<'a> {
    pub fn new(
        space: &'a Space,
        tolerance_box: ToleranceBox<'a>,
        active_set: ActiveSet,
        seed: u64,
    ) -> Self {
        let rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        Self {
            space,
            tolerance_box,
            active_set,
            rng,
            basins: Vec::new(),
            evaluations: 0,
            history: Vec::new(),
        }
    }

    /// A lower bound of the cost at `x`. It may stop at any value over `cutoff`.
    pub fn cost(&self, x: &[f64], cutoff: f64) -> f64 {
        self.active_set.cost(&self.tolerance_box, &self.space.design(x), cutoff)
    }

    /// Whether only the limits count, and `best` meets them.
    pub fn is_satisfied(&self, best: &Option<Candidate>) -> bool {
        self.active_set.ignores_score()
            && best.as_ref().is_some_and(|best| best.rating.violation == 0.0)
    }

    /// Refines `x` on the active set. `cutoff` is the cost that it has to beat to be of use.
    pub fn descend(&self, x: &[f64], cell: &Cell, cutoff: f64) -> Descent {
        let mut descent = Descent { x: clamped(x, cell), cost: f64::INFINITY, evaluations: 0 };
        for penalty in [MILD_PENALTY, BREACH] {
            let (x, evaluations) = refine(
                |x| self.active_set.rows(&self.tolerance_box, self.space, x),
                descent.x,
                cell,
                penalty,
            );
            descent = Descent {
                cost: self.cost(&x, f64::INFINITY),
                x,
                evaluations: descent.evaluations + evaluations + 1,
            };
            let is_hopeless = cutoff < BREACH && descent.cost > 1.02 * BREACH;
            if descent.cost < BREACH || is_hopeless {
                break;
            }
        }
        descent
    }

    /// Judges `x` in full, and keeps it in `best` if it is better. Returns whether the active set grew.
    pub fn judge(&mut self, x: &[f64], widen: bool, best: &mut Option<Candidate>) -> bool {
        let (rating, learned) =
            self.active_set.judge(&self.tolerance_box, &self.space.design(x), widen);
        self.evaluations += 1;
        if rating.score < UNBUILDABLE {
            let is_listed = self.space.axes.iter().zip(x).all(|(axis, x)| axis.nearest(*x) == *x);
            let kind = match (rating.violation > 0.0, is_listed) {
                (true, _) => StepKind::BreaksLimit,
                (false, false) => StepKind::Relaxed,
                (false, true) => StepKind::Judged,
            };
            self.history.push(Step { evaluations: self.evaluations, score: rating.score, kind });
            if best.as_ref().is_none_or(|best| rating.cost() < best.rating.cost()) {
                *best = Some(Candidate { x: x.to_vec(), rating });
            }
        }
        learned
    }

    /// Refines and judges in turn, until the active set holds the worst places of the result or
    /// shows that it cannot beat `best`.
    pub fn settle(&mut self, x: &[f64], cell: &Cell, best: &mut Option<Candidate>) -> Descent {
        let mut descent = self.descend(x, cell, to_beat(best));
        for judgement in 0..JUDGEMENTS[1] {
            self.evaluations += descent.evaluations;
            // A design that surely breaks a limit is not worth the costly probes.
            let is_lost = judgement >= JUDGEMENTS[0] && descent.cost >= BREACH;
            if is_lost
                || descent.cost >= to_beat(best)
                || !self.judge(&descent.x, judgement >= JUDGEMENTS[0], best)
            {
                break;
            }
            descent = self.descend(&descent.x, cell, to_beat(best));
        }
        self.active_set.narrow();
        descent
    }
}
