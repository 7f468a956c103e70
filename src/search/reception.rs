//! Keeps a search from an antenna that hardly receives. k_c does not count lost signal, so the score
//! alone would often choose one.

use super::engine::{Candidate, Engine};
use super::record::LowHeight;
use super::working_set::Rating;
use super::{Observer, Search, Solution};
use crate::antenna::Reception;
use crate::error::Result;
use crate::problem::{Design, Limit, LimitKind};

/// The ranges hold a much better antenna if its h is this many times the answer's.
const MUCH_HIGHER: f64 = 2.0;
/// Broken limits may be broken by this much more, in nepers, and count as no worse.
const NO_WORSE: f64 = 1e-3;

/// An answer, as audited and as its engine rates it, with that engine.
pub(super) type Solved<'a> = (Solution, Candidate, Engine<'a>);

fn violation(solution: &Solution) -> f64 {
    Rating::new(0.0, solution.audit.limits.iter().map(|corner| corner.level)).violation
}

/// Whether one of `limits` says how much signal is enough.
fn bounds_signal(limits: &[Limit]) -> bool {
    limits.iter().any(|limit| {
        matches!(limit.kind, LimitKind::Noise | LimitKind::Snr | LimitKind::EffectiveHeight)
    })
}

impl Search<'_> {
    fn height(&self, design: &Design) -> Option<f64> {
        Some(design.circuit(&self.field).ok()?.free_space.effective_height)
    }

    fn reception(&self, Solution { design, field, .. }: &Solution) -> Reception {
        match design.circuit(field) {
            Ok(circuit) if !self.builds(field).is_blind(design) => {
                design.antenna.reception(circuit.free_space)
            }
            _ => Reception::Blind,
        }
    }

    /// The best design under `limits`. If its antenna is blind, or is weak and no limit says how much signal is
    /// enough, the search is made again with a floor under h. The new design replaces a weak one only if it breaks
    /// the limits no further, but always replaces a blind one.
    pub(super) fn solve_receiving(
        &self,
        limits: &[Limit],
        known: Option<&Design>,
        observer: Observer,
    ) -> Result<Solved<'_>> {
        let solve = |least_height: f64| -> Result<Solved> {
            let mut engine = self.engine(limits, least_height);
            let (solution, best) = self.solve(&mut engine, limits, known, observer)?;
            Ok((solution, best, engine))
        };
        let mut solved = solve(0.0)?;
        let (first, allowed) = (self.reception(&solved.0), violation(&solved.0) + NO_WORSE);
        let shares: &[f64] = match first {
            _ if !self.space.varies_shape() => &[],
            Reception::Blind => &Reception::SAFE_SHARES,
            Reception::Weak if !bounds_signal(limits) => &Reception::SAFE_SHARES[..1],
            _ => &[],
        };
        let length = solved.0.design.antenna.geometry.length;
        for floor in shares.iter().map(|share| share * length) {
            let mut kept = solve(floor)?;
            let is_no_worse = violation(&kept.0) <= allowed;
            if self.reception(&kept.0) > first && (is_no_worse || first == Reception::Blind) {
                let is_held = self.height(&kept.0.design).is_some_and(|h| h < MUCH_HIGHER * floor);
                kept.0.record.height_floor = is_held.then_some(floor);
                kept.0.record.least_height = floor;
                solved = kept;
                if is_no_worse {
                    break;
                }
            }
        }
        Ok(solved)
    }

    /// The value of the geometry that alone would give a much higher h, if there is one and no limit asks for signal.
    pub(super) fn low_height(&self, design: &Design) -> Option<LowHeight> {
        if bounds_signal(&self.problem.limits) {
            return None;
        }
        let shapes = self.space.axes.iter().filter(|axis| axis.variable.slot.is_shape());
        let at_ends = shapes.flat_map(|axis| {
            axis.variable.domain.range().map(|end| {
                let mut moved = design.clone();
                moved.set(axis.variable.slot, end);
                Some(LowHeight { slot: axis.variable.slot, height: self.height(&moved)? })
            })
        });
        let (own, highest) =
            (self.height(design)?, at_ends.flatten().max_by(|a, b| a.height.total_cmp(&b.height))?);
        (highest.height > MUCH_HIGHER * own).then_some(highest)
    }
}
