//! From the search's answer to the one that is reported: exact field, short numbers, every corner.

use std::sync::Arc;

use super::Search;
use super::active_set::{BREACH, Rating, UNBUILDABLE};
use super::engine::{Candidate, Engine};
use super::space::Relaxation;
use crate::analysis::{Audit, Goal, ToleranceBox};
use crate::antenna::FieldMap;
use crate::problem::{Design, Limit};
use crate::units;

/// How far the geometry may move while it is refined on the exact field, as a share of each value.
const NEARBY: f64 = 0.005;
/// A slide that shows the interpolated field to be wrong: as a share of a range, and its cost in dB.
const FAR: f64 = 0.05;
const WORSE: f64 = 0.02;
/// What shortening the numbers may cost, dB.
const ROUNDING: f64 = 5e-5;

/// A design with the worst place of each goal.
pub(super) struct Finished {
    pub design: Design,
    pub audit: Audit,
    pub field: Arc<FieldMap>,
    pub rating: Rating,
    /// The audit found it worse than the search had, and the active set now knows why.
    pub is_surprise: bool,
}

impl Search<'_> {
    /// `None` if the design cannot be built somewhere within its tolerances.
    pub(super) fn audited(&self, design: Design, limits: &[Limit]) -> Option<Finished> {
        let field = if self.space.varies_shape() {
            Arc::new(self.problem.field_around(&design))
        } else {
            self.field.clone()
        };
        let audit =
            ToleranceBox { mesh: self.mesh, field: &field, tolerances: &self.problem.tolerances }
                .audit(self.problem.objective, limits, &design)?;
        let excesses = limits
            .iter()
            .zip(&audit.limits)
            .map(|(limit, corner)| Goal::Limit(*limit).steadied(corner.level));
        let rating = Rating::new(audit.objective.level, excesses);
        Some(Finished { rating, design, audit, field, is_surprise: false })
    }

    /// Whether the optimum that was `found` lay in the interpolated field alone: on the exact one, its
    /// geometry slid far away to a worse design.
    pub(super) fn is_mirage(&self, found: &Candidate, finished: &Finished) -> bool {
        let moves = found.x.iter().zip(self.space.coordinates(&finished.design));
        let has_slid = self.space.axes.iter().zip(moves).any(|(axis, (from, to))| {
            axis.variable.slot.is_shape()
                && (to - from).abs() > FAR * (axis.bounds[1] - axis.bounds[0])
        });
        has_slid && finished.rating.cost() > found.rating.cost() + WORSE
    }

    pub(super) fn finish(
        &self,
        engine: &mut Engine,
        limits: &[Limit],
        x: &[f64],
    ) -> Option<Finished> {
        let [low, high] = [-NEARBY, NEARBY].map(|change| {
            let mut design = self.space.design(x);
            for axis in self.space.axes.iter().filter(|axis| axis.relaxation.is_none()) {
                design.set(axis.variable.slot, design.get(axis.variable.slot) * (1.0 + change));
            }
            design
        });
        let nearby;
        let mut close = engine.clone();
        let mut x = x.to_vec();
        if self.space.varies_shape() {
            nearby = self.problem.field_between([&low, &high]);
            close.tolerance_box.field = &nearby;
            x = close.settle(&x, &self.space.cell_at(&x, Relaxation::Standard), &mut None).x;
        }
        close.active_set.calibrate(&close.tolerance_box, &self.space.design(&x));
        let x = shortened(&close, x);
        let expected = close.cost(&x, f64::INFINITY);
        (engine.active_set, engine.evaluations, engine.history) =
            (close.active_set, close.evaluations, close.history);

        let mut finished = self.audited(tidied(self, self.space.design(&x)), limits)?;
        if finished.rating.cost()
            > expected + if finished.rating.violation > 0.0 { 1.0 } else { 1e-3 }
        {
            finished.is_surprise = true;
            for (goal, corner) in
                Goal::all(self.problem.objective, limits).zip(finished.audit.corners())
            {
                engine.active_set.add(&goal, &corner.offsets, corner.probe.clone());
            }
        }
        (finished.rating.score < UNBUILDABLE).then_some(finished)
    }
}

/// Takes the last bits of a logarithm's rounding off each ranged value.
fn tidied(search: &Search, mut design: Design) -> Design {
    for slot in search
        .space
        .axes
        .iter()
        .filter(|axis| axis.relaxation.is_none())
        .map(|axis| axis.variable.slot)
    {
        design.set(slot, units::rounded(design.get(slot), slot.dimension(), 13));
    }
    design
}

/// `x` with each ranged value on a bound that is no worse, or else at the fewest digits that cost
/// next to nothing.
fn shortened(engine: &Engine, mut x: Vec<f64>) -> Vec<f64> {
    let ranged =
        || engine.space.axes.iter().enumerate().filter(|(_, axis)| axis.relaxation.is_none());
    for (i, axis) in ranged() {
        for bound in axis.bounds {
            let mut moved = x.clone();
            moved[i] = bound;
            if (bound - x[i]).abs() < 1e-3
                && engine.cost(&moved, f64::INFINITY) <= engine.cost(&x, f64::INFINITY) + 1e-7
            {
                x = moved;
            }
        }
    }
    let cost = engine.cost(&x, f64::INFINITY);
    let allowed = cost + ROUNDING / x.len() as f64;
    // Past one limit, a gain on it could pay for breaking another by a hair.
    let broken = |x: &[f64]| {
        let faults = engine.active_set.faults(&engine.tolerance_box, &engine.space.design(x));
        faults.map(|(_, broken)| broken.len())
    };
    let already = (cost >= BREACH).then(|| broken(&x));
    for (i, axis) in ranged() {
        let (value, dimension) = (axis.value(x[i]), axis.variable.slot.dimension());
        if !axis.bounds.contains(&x[i]) {
            let mut moved = x.clone();
            let found = (5..10).any(|digits| {
                moved[i] = axis
                    .coordinate(units::rounded(value, dimension, digits))
                    .clamp(axis.bounds[0], axis.bounds[1]);
                engine.cost(&moved, allowed) <= allowed
                    && already.is_none_or(|count| broken(&moved) <= count)
            });
            if found {
                x = moved;
            }
        }
    }
    x
}
