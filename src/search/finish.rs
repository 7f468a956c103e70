//! From the search's answer to the one that is reported: the exact field, short numbers and every corner.

use std::ops::Range;
use std::sync::Arc;

use super::Search;
use super::engine::{Candidate, Engine};
use super::space::Relaxation;
use super::working_set::{BREACH, Rating};
use crate::analysis::{Audit, Goal, UNBUILDABLE};
use crate::antenna::FieldMap;
use crate::problem::{Design, Limit, Slot};
use crate::units;

/// The field is fitted closely within this share of each value, and is solved afresh beyond it.
const NEARBY: f64 = 0.005;
/// An optimum was false if, on the exact field, the geometry slides this share of a range and loses this many dB.
const FAR_SLIDE: f64 = 0.05;
const SLIDE_LOSS: f64 = 0.02;
/// How much more than the search expected the audit may find that a design costs: in dB if it meets its
/// limits, and otherwise in units of [`BREACH`] times the excess.
const EXPECTED_WITHIN: f64 = 1e-3;
const EXPECTED_WITHIN_IF_BROKEN: f64 = 1.0;
/// A coordinate this near a bound moves onto it, if that costs no more than this many dB.
const NEAR_BOUND: f64 = 1e-3;
const BOUND_COST: f64 = 1e-7;
/// A value is cut to the fewest of these significant digits that cost next to nothing: in all, this many dB.
const DIGITS: Range<usize> = 5..10;
const ROUNDING_COST: f64 = 5e-5;
/// The digits of a value that survive its logarithm.
const EXACT_DIGITS: usize = 13;

/// A design with the worst place of each goal.
pub(super) struct Audited {
    pub design: Design,
    pub audit: Audit,
    pub field: Arc<FieldMap>,
    pub rating: Rating,
}

/// What the audit made of the search's answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Check {
    Confirmed,
    /// It is worse than the search had found. The working set now has the places that were overlooked.
    Overlooked,
    /// It was an optimum of the interpolated field alone.
    FalseOptimum,
}

impl Search<'_> {
    /// `None` if some level of the design is not a number.
    pub(super) fn audited(&self, design: Design, limits: &[Limit]) -> Option<Audited> {
        let field = if self.space.varies_shape() {
            Arc::new(self.problem.field_around(&design))
        } else {
            self.field.clone()
        };
        let audit = self.builds(&field).audit(self.problem.objective, limits, &design)?;
        let corners = limits.iter().zip(&audit.limits);
        let excesses = corners.map(|(limit, corner)| Goal::Limit(*limit).snap_phase(corner.level));
        let rating = Rating::new(audit.objective.level, excesses);
        Some(Audited { rating, design, audit, field })
    }

    fn is_false_optimum(&self, found: &Candidate, audited: &Audited) -> bool {
        let moves = found.x.iter().zip(self.space.coordinates(&audited.design));
        let has_slid = self.space.axes.iter().zip(moves).any(|(axis, (from, to))| {
            axis.variable.slot.is_shape()
                && (to - from).abs() > FAR_SLIDE * (axis.bounds[1] - axis.bounds[0])
        });
        has_slid && audited.rating.cost() > found.rating.cost() + SLIDE_LOSS
    }

    /// The design at `x`, with `change` applied to each value that has a range.
    fn with_ranges(&self, x: &[f64], change: impl Fn(Slot, f64) -> f64) -> Design {
        let mut design = self.space.design(x);
        for axis in self.space.axes.iter().filter(|axis| axis.is_range()) {
            let slot = axis.variable.slot;
            design.set(slot, change(slot, design.get(slot)));
        }
        design
    }

    /// Refines the design that was `found` on a close fit of the field, shortens its numbers and audits it.
    /// `None` if it cannot be built somewhere within its tolerances.
    pub(super) fn finish(
        &self,
        engine: &mut Engine,
        limits: &[Limit],
        found: &Candidate,
    ) -> Option<(Audited, Check)> {
        let nearby;
        let (mut close, mut x) = (engine.clone(), found.x.clone());
        if self.space.varies_shape() {
            let ends = [-NEARBY, NEARBY]
                .map(|share| self.with_ranges(&x, |_, value| value * (1.0 + share)));
            nearby = self.problem.field_between(ends.each_ref());
            close.working_set.builds.field = &nearby;
            let mut settled = close.settle(&x, &close.cell_at(&x, Relaxation::Standard), &mut None);
            // A value that was held on a limit may have to give way to the error of the first fit.
            if settled.cost >= BREACH && !close.held.is_empty() {
                settled =
                    close.settle(&x, &self.space.cell_at(&x, Relaxation::Standard), &mut None);
            }
            x = settled.x;
        }
        close.working_set.calibrate(&self.space.design(&x));
        let x = shortened(&close, x);
        let expected = close.cost(&x, f64::INFINITY);
        engine.working_set.set_probes(close.working_set.into_probes());
        (engine.evaluations, engine.history) = (close.evaluations, close.history);

        let design = self
            .with_ranges(&x, |slot, value| units::rounded(value, slot.dimension(), EXACT_DIGITS));
        let audited = self.audited(design, limits)?;
        let slack =
            if audited.rating.is_feasible() { EXPECTED_WITHIN } else { EXPECTED_WITHIN_IF_BROKEN };
        let mut check = Check::Confirmed;
        // A probe that came after the answer was chosen raises what is expected of it, but not what was found.
        let field_error = if self.space.varies_shape() { SLIDE_LOSS } else { 0.0 };
        let is_worse_than_found = found.rating.is_feasible()
            && audited.rating.cost() > found.rating.cost() + field_error + EXPECTED_WITHIN;
        if audited.rating.cost() > expected + slack || is_worse_than_found {
            check = Check::Overlooked;
            let goals = Goal::all(self.problem.objective, limits);
            for (goal, corner) in goals.zip(audited.audit.corners()) {
                engine.working_set.add(&goal, &corner.offsets, corner.probe.clone());
            }
        }
        if self.is_false_optimum(found, &audited) {
            check = Check::FalseOptimum;
        }
        (audited.rating.score < UNBUILDABLE).then_some((audited, check))
    }
}

/// `x` with each ranged value on a bound that is no worse, or else at the fewest digits that cost
/// next to nothing.
fn shortened(engine: &Engine, mut x: Vec<f64>) -> Vec<f64> {
    let cost = |x: &[f64]| engine.cost(x, f64::INFINITY);
    let ranged = || engine.space.axes.iter().enumerate().filter(|(_, axis)| axis.is_range());
    let with = |x: &[f64], i: usize, to: f64| [&x[..i], &[to], &x[i + 1..]].concat();
    for (i, axis) in ranged() {
        for bound in axis.bounds {
            if (bound - x[i]).abs() < NEAR_BOUND
                && cost(&with(&x, i, bound)) <= cost(&x) + BOUND_COST
            {
                x[i] = bound;
            }
        }
    }
    let allowed = cost(&x) + ROUNDING_COST / x.len() as f64;
    // When a limit is already broken, the summed excess can hide a small breach of a second one, so count them.
    let broken = |x: &[f64]| {
        let seen = engine.working_set.score_and_breaches(&engine.space.design(x));
        seen.map(|(_, broken)| broken.len())
    };
    let already = (allowed >= BREACH).then(|| broken(&x));
    for (i, axis) in ranged() {
        let (value, dimension, [low, high]) =
            (axis.value(x[i]), axis.variable.slot.dimension(), axis.bounds);
        let rounded = |digits| {
            with(&x, i, axis.coordinate(units::rounded(value, dimension, digits)).clamp(low, high))
        };
        let is_as_good = |moved: &Vec<f64>| {
            engine.cost(moved, allowed) <= allowed
                && already.is_none_or(|count| broken(moved) <= count)
        };
        if !axis.bounds.contains(&x[i])
            && let Some(moved) = DIGITS.map(rounded).find(is_as_good)
        {
            x = moved;
        }
    }
    x
}
