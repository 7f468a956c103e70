//! What loosening each limit would buy.

use rayon::prelude::*;

use super::engine::{Candidate, Engine};
use super::holds::UNMOVED;
use super::record::Loosening;
use super::space::{Axis, Relaxation};
use super::{BINDING, Search};
use crate::analysis::Audit;
use crate::problem::Limit;

/// A limit with more margin than this, in nepers, seldom rules out a better design.
const AMPLE: f64 = 0.15;

impl Search<'_> {
    /// Searches on from the known basins with the limits at these `indices` loosened. Returns the gain, dB.
    fn gain(&self, engine: &Engine, best: &Candidate, indices: &[usize]) -> f64 {
        let mut limits = self.problem.limits.clone();
        indices.iter().for_each(|index| limits[*index] = limits[*index].loosened());
        let (mut engine, mut better) = (engine.clone(), Some(best.clone()));
        engine.working_set.set_limits(&limits);
        engine.working_set.prune(&self.space.design(&best.x));
        engine.settle(&best.x, &self.space.cell_at(&best.x, Relaxation::Standard), &mut better);
        engine.bar = better.as_ref().map_or(engine.bar, |better| better.rating.cost() - UNMOVED);
        engine.branch_and_bound(Relaxation::Standard, &mut better);
        better.map_or(0.0, |better| best.rating.score - better.rating.score)
    }

    /// Each limit that the design of this `audit` rests on, or whose loosening gains something, after whether it is
    /// the former.
    pub(super) fn loosenings(
        &self,
        engine: &Engine,
        best: &Candidate,
        audit: &Audit,
    ) -> Vec<(bool, Loosening)> {
        let is_tight = |index: usize| audit.limits[index].level > -BINDING;
        let has_lists = !self.space.axes.iter().all(Axis::is_range);
        let open = (0..audit.limits.len()).filter(|index| has_lists || is_tight(*index));
        let (ample, mut tried): (Vec<usize>, Vec<usize>) =
            open.partition(|index| audit.limits[*index].level < -AMPLE);
        // If loosening all the ample ones together gains nothing, then none of them does alone.
        if ample.len() == 1 || (!ample.is_empty() && self.gain(engine, best, &ample) > UNMOVED) {
            tried.extend(ample);
            tried.sort_unstable();
        }
        let loosening = |&index: &usize| {
            let (Limit { kind, bound }, gain) =
                (self.problem.limits[index].loosened(), self.gain(engine, best, &[index]));
            (is_tight(index) || gain > UNMOVED)
                .then_some((is_tight(index), Loosening { kind, bound, gain }))
        };
        tried.par_iter().filter_map(loosening).collect()
    }
}
