//! What keeps each free value where it is.

use rayon::prelude::*;

use super::Search;
use super::engine::Engine;
use super::record::Hold;
use super::space::{Axis, ON_LEVEL};
use super::working_set::{Manner, Trust};
use crate::problem::{Design, Limit, Slot};

/// A range is tried this far either way: in its logarithm, or as a share of its width.
const STEP: f64 = 0.05;
/// A score that moves by less has not moved, dB.
pub(super) const UNMOVED: f64 = 5e-4;

/// The next place under `x` and the next over it, where there is one.
fn neighbours(axis: &Axis, x: f64) -> [Option<f64>; 2] {
    if !axis.is_range() {
        return [axis.neighbours(x - ON_LEVEL)[0], axis.neighbours(x + ON_LEVEL)[1]];
    }
    let [low, high] = axis.bounds;
    let step = if axis.logarithmic { STEP } else { STEP * (high - low) };
    [
        (x > low + ON_LEVEL).then(|| (x - step).max(low)),
        (x < high - ON_LEVEL).then(|| (x + step).min(high)),
    ]
}

impl Search<'_> {
    /// For each free value of a `design` that meets its limits: what stops it, alone, from going lower
    /// and from going higher.
    pub(super) fn holds(
        &self,
        engine: &Engine,
        design: &Design,
        score: f64,
        keeps_signal: bool,
    ) -> Vec<(Slot, [Hold; 2])> {
        let x = self.space.coordinates(design);
        let hold = |index: usize, to: f64| {
            let mut moved = design.clone();
            let axis = &self.space.axes[index];
            moved.set(axis.variable.slot, axis.value(to));
            let verdict = |(level, broken): (f64, Vec<(Limit, f64)>)| match broken.is_empty() {
                false => Hold::Limits(broken.iter().map(|(limit, _)| limit.kind).collect()),
                true if level > score + UNMOVED => Hold::Score,
                true if keeps_signal && level < score - UNMOVED => Hold::Limits(Vec::new()),
                true => Hold::Nothing,
            };
            match engine.working_set.score_and_breaches(&moved).map(verdict) {
                // The probes give only a lower bound, so this needs the whole mesh.
                Some(Hold::Nothing) => {
                    let mut working_set = engine.working_set.clone();
                    working_set.trust = Trust::SlackLimits;
                    working_set.judge(&moved, Manner::Full);
                    working_set.score_and_breaches(&moved).map_or(Hold::Clash, verdict)
                }
                seen => seen.unwrap_or(Hold::Clash),
            }
        };
        let both = |(index, axis): (usize, &Axis)| {
            let held = |to: Option<f64>| to.map_or(Hold::Bound, |to| hold(index, to));
            (axis.variable.slot, neighbours(axis, x[index]).map(held))
        };
        self.space.axes.par_iter().enumerate().map(both).collect::<Vec<_>>()
    }
}
