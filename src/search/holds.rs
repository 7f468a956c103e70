//! What keeps each free value where it is.

use rayon::prelude::*;

use super::Search;
use super::engine::Engine;
use super::record::Hold;
use super::space::Axis;
use crate::problem::{Design, Slot};

/// A range is tried this far either way: in its logarithm, or as a share of its width.
const STEP: f64 = 0.05;
/// A score that moves by less has not moved, dB.
const UNMOVED: f64 = 5e-4;

/// The next place under `x` and the next over it, where there is one.
fn neighbours(axis: &Axis, x: f64) -> [Option<f64>; 2] {
    if axis.relaxation.is_some() {
        return [axis.neighbours(x - 1e-9)[0], axis.neighbours(x + 1e-9)[1]];
    }
    let [low, high] = axis.bounds;
    let step = if axis.logarithmic { STEP } else { STEP * (high - low) };
    [(x > low + 1e-9).then(|| (x - step).max(low)), (x < high - 1e-9).then(|| (x + step).min(high))]
}

impl Search<'_> {
    /// For each free value of a `design` that meets its limits: what stops it, alone, from going lower
    /// and from going higher.
    pub(super) fn holds(
        &self,
        engine: &Engine,
        design: &Design,
        score: f64,
    ) -> Vec<(Slot, [Hold; 2])> {
        let x = self.space.coordinates(design);
        let hold = |index: usize, to: f64| {
            let mut moved = design.clone();
            let axis = &self.space.axes[index];
            moved.set(axis.variable.slot, axis.value(to));
            let verdict = |(level, broken): (f64, Vec<_>)| match broken.is_empty() {
                false => Hold::Limits(broken),
                true if level > score + UNMOVED => Hold::Score,
                true => Hold::Nothing,
            };
            match engine.active_set.faults(&engine.tolerance_box, &moved).map(verdict) {
                Some(Hold::Nothing) => {
                    let mut active_set = engine.active_set.clone();
                    active_set.judge(&engine.tolerance_box, &moved, false);
                    active_set.faults(&engine.tolerance_box, &moved).map_or(Hold::Clash, verdict)
                }
                seen => seen.unwrap_or(Hold::Clash),
            }
        };
        let both = |(index, axis): (usize, &Axis)| {
            (
                axis.variable.slot,
                neighbours(axis, x[index]).map(|to| to.map_or(Hold::Bound, |to| hold(index, to))),
            )
        };
        self.space.axes.par_iter().enumerate().map(both).collect()
    }
}
