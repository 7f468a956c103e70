//! The state of a search, and its local step: a design is refined on the working set until the whole mesh agrees.

use rand_xoshiro::Xoshiro256PlusPlus;

use super::record::{Step, StepKind};
use super::refinement::refine;
use super::space::{Cell, Relaxation, Space};
use super::working_set::{BREACH, Manner, Rating, WorkingSet};
use crate::analysis::UNBUILDABLE;

/// The first penalty of a descent, in dB for each neper past a limit. It is far more than a limit usually buys,
/// yet mild enough to let the design slide along one.
const MILD_PENALTY: f64 = 100.0;
/// A design that the mild penalty leaves this far past its limits, in nepers, will not meet them nearby.
const HOPELESS: f64 = 0.02;
/// Once so many judgements of one design have found new places on the mesh, the next are made in full, so that it has
/// a rating. From the second number on, its worst places are taken to move with it, and their probes are widened.
const LAZY_MISSES: usize = 6;
const WIDEN_AFTER: usize = 9;
const MOST_JUDGEMENTS: usize = 40;
/// To replace the best design, another must cost less by this, dB: a few times what a judgement may overlook.
const LEAST_GAIN: f64 = 3e-5;
/// The same where the best breaks a limit, and its cost is mostly [`BREACH`] times the excess.
const LEAST_GAIN_IF_BROKEN: f64 = 5e-3;

/// A design that has been judged on the whole mesh.
#[derive(Debug, Clone)]
pub(super) struct Candidate {
    pub x: Vec<f64>,
    pub rating: Rating,
}

/// A local minimum on the working set.
#[derive(Debug, Clone)]
pub(super) struct Descent {
    pub x: Vec<f64>,
    /// A lower bound of the cost at `x`.
    pub cost: f64,
    pub evaluations: u64,
}

/// One search's working state.
#[derive(Debug, Clone)]
pub(super) struct Engine<'a> {
    pub space: &'a Space,
    pub working_set: WorkingSet<'a>,
    pub rng: Xoshiro256PlusPlus,
    /// The local minima with every list relaxed, from which the lists are searched.
    pub basins: Vec<Descent>,
    /// Coordinates that [`Self::cell_at`] fixes, whatever the relaxation.
    pub held: Vec<usize>,
    /// A design that costs this much is of no use, even if there is no better one.
    pub bar: f64,
    pub evaluations: u64,
    pub history: Vec<Step>,
}

impl Engine<'_> {
    /// The cost that a design must be under to replace `best`.
    pub fn to_beat(&self, best: &Option<Candidate>) -> f64 {
        let Some(Candidate { rating, .. }) = best else { return self.bar };
        let gain = if rating.is_feasible() { LEAST_GAIN } else { LEAST_GAIN_IF_BROKEN };
        self.bar.min(rating.cost() - gain)
    }

    /// A lower bound of the cost at `x`. It may stop at any value over `cutoff`.
    pub fn cost(&self, x: &[f64], cutoff: f64) -> f64 {
        self.working_set.cost(&self.space.design(x), cutoff)
    }

    /// [`Space::cell_at`], with the coordinates that are `held` as they are in `x` too.
    pub fn cell_at(&self, x: &[f64], relaxation: Relaxation) -> Cell {
        let mut cell = self.space.cell_at(x, relaxation);
        self.held.iter().for_each(|i| cell[*i] = [x[*i]; 2]);
        cell
    }

    /// Whether only the limits count, and `best` meets them.
    pub fn is_satisfied(&self, best: &Option<Candidate>) -> bool {
        self.working_set.ignores_score()
            && best.as_ref().is_some_and(|best| best.rating.is_feasible())
    }

    /// Refines `x` on the working set. `cutoff` is the cost that it has to beat to be of use.
    pub fn descend(&self, x: &[f64], cell: &Cell, cutoff: f64) -> Descent {
        let clamped = x.iter().zip(cell).map(|(x, [low, high])| x.clamp(*low, *high));
        let mut descent = Descent { x: clamped.collect(), cost: f64::INFINITY, evaluations: 0 };
        let clearances = self.space.varies_shape();
        let rows = |x: &[f64], moved: Option<usize>| {
            let moved = moved.map(|axis| self.space.axes[axis].variable.slot);
            self.working_set.rows(&self.space.design(x), clearances, moved)
        };
        for penalty in [MILD_PENALTY, BREACH] {
            let (x, evaluations) = refine(&rows, descent.x, cell, penalty);
            let cost = self.cost(&x, f64::INFINITY);
            descent = Descent { x, cost, evaluations: descent.evaluations + evaluations + 1 };
            let is_hopeless = cutoff < BREACH && descent.cost > (1.0 + HOPELESS) * BREACH;
            if descent.cost < BREACH || is_hopeless {
                break;
            }
        }
        descent
    }

    /// Judges `x`, and keeps it in `best` if it is better. Returns whether the working set grew.
    pub fn judge(&mut self, x: &[f64], manner: Manner, best: &mut Option<Candidate>) -> bool {
        let (rating, has_grown) = self.working_set.judge(&self.space.design(x), manner);
        self.evaluations += 1;
        // A judgement can overlook a corner of the tolerances, which a later probe then shows.
        if has_grown && let Some(best) = best {
            best.rating = self.working_set.at_least(&self.space.design(&best.x), best.rating);
        }
        if let Some(rating) = rating.filter(|rating| rating.score < UNBUILDABLE) {
            let is_listed = self.space.axes.iter().zip(x).all(|(axis, x)| axis.nearest(*x) == *x);
            let kind = match (rating.is_feasible(), is_listed) {
                (false, _) => StepKind::BreaksLimit,
                (true, false) => StepKind::Relaxed,
                (true, true) => StepKind::Judged,
            };
            self.history.push(Step { evaluations: self.evaluations, score: rating.score, kind });
            if best.as_ref().is_none_or(|best| rating.cost() < best.rating.cost()) {
                *best = Some(Candidate { x: x.to_vec(), rating });
            }
        }
        has_grown
    }

    /// Refines and judges in turn, until the working set holds the worst places of the result or
    /// shows that it cannot beat `best`.
    pub fn settle(&mut self, x: &[f64], cell: &Cell, best: &mut Option<Candidate>) -> Descent {
        let mut descent = self.descend(x, cell, self.to_beat(best));
        let mut misses = 0;
        for judgement in 0..MOST_JUDGEMENTS {
            self.evaluations += descent.evaluations;
            let manner = match misses.max(judgement / 3) {
                WIDEN_AFTER.. => Manner::Widening,
                LAZY_MISSES.. => Manner::Full,
                _ => Manner::Lazy,
            };
            // A design that surely breaks a limit is not worth the costly wide probes.
            let is_lost = descent.cost >= self.to_beat(best)
                || (manner == Manner::Widening && descent.cost >= BREACH);
            let known = self.working_set.found.count();
            if is_lost || !self.judge(&descent.x, manner, best) {
                break;
            }
            misses += usize::from(
                self.working_set.found.count() > known || self.working_set.pool.is_none(),
            );
            descent = self.descend(&descent.x, cell, self.to_beat(best));
        }
        self.working_set.narrow();
        descent
    }
}
