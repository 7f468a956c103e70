//! The search among choices and standard values, by Dakin's branch and bound: a value that the relaxed optimum
//! leaves between two levels is held under the lower in one branch, and over the upper in the other.

use std::collections::HashSet;

use super::engine::{Candidate, Descent, Engine};
use super::record::Stop;
use super::space::{Axis, Cell, ON_LEVEL, Relaxation};
use super::working_set::Manner;

/// Branch and bound gives up after this many cells.
const MOST_CELLS: usize = 4000;
/// If it does give up, this many of the best cells that are left are rounded to their nearest levels.
const LAST_TRIED: usize = 20;
/// A cell's cost counts as this much lower for each split, dB. Among equals, the deepest is nearest to an answer.
const DEPTH_BONUS: f64 = 1e-5;

/// The most combinations that are all tried. Each takes a descent if some values have ranges.
fn most_enumerated(has_ranges: bool, has_cheap_probes: bool) -> usize {
    match (has_ranges, has_cheap_probes) {
        (false, true) => 100_000,
        (false, false) => 5000,
        (true, true) => 300,
        (true, false) => 12,
    }
}

/// A part of the space that may still hold a better design.
struct Open {
    cell: Cell,
    descent: Descent,
    depth: u32,
}

impl Engine<'_> {
    /// Of the listed values that `x` leaves between two levels, the one whose rounding costs most. A value that
    /// hardly matters is thus split last, when few cells are left to double.
    fn branching_axis(&self, x: &[f64], relaxation: Relaxation) -> Option<usize> {
        let between = self.space.axes.iter().enumerate().filter(|(i, axis)| {
            axis.is_discrete(relaxation) && (axis.nearest(x[*i]) - x[*i]).abs() > ON_LEVEL
        });
        let impact = |(i, axis): (usize, &Axis)| {
            let mut rounded = x.to_vec();
            let costs = axis.neighbours(x[i]).into_iter().flatten().map(|level| {
                rounded[i] = level;
                self.cost(&rounded, f64::INFINITY)
            });
            (costs.fold(0.0, f64::max), i)
        };
        between.map(impact).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, i)| i)
    }

    fn open(&mut self, x: &[f64], cell: Cell, depth: u32, cutoff: f64) -> Open {
        let descent = self.descend(x, &cell, cutoff);
        self.evaluations += descent.evaluations;
        Open { cell, descent, depth }
    }

    /// Settles the ranges with the lists held at the levels nearest to `x`.
    fn settle_at(&mut self, x: &[f64], relaxation: Relaxation, best: &mut Option<Candidate>) {
        let x = self.space.snapped(x, relaxation);
        self.settle(&x, &self.cell_at(&x, relaxation), best);
    }

    /// Splits the basins between neighbouring levels, the most promising first, and drops each part
    /// whose relaxed optimum cannot beat `best`. Returns whether it finished.
    pub fn branch_and_bound(
        &mut self,
        relaxation: Relaxation,
        best: &mut Option<Candidate>,
    ) -> bool {
        let mut open: Vec<Open> = Vec::new();
        for Descent { x, .. } in self.basins.clone() {
            let cell = self.cell_at(&x, Relaxation::Elements);
            open.push(self.open(&x, cell, 0, self.to_beat(best)));
        }
        let mut settled = HashSet::new();
        for _ in 0..MOST_CELLS {
            open.retain(|part| part.descent.cost < self.to_beat(best));
            let priority = |part: &Open| part.descent.cost - DEPTH_BONUS * f64::from(part.depth);
            let order = |a: &usize, b: &usize| priority(&open[*a]).total_cmp(&priority(&open[*b]));
            let Some(next) = (0..open.len()).min_by(order) else { return true };
            let Open { cell, descent: Descent { x, .. }, depth } = open.swap_remove(next);
            let Some(index) = self.branching_axis(&x, relaxation) else {
                let fixed = self.space.cell_at(&self.space.snapped(&x, relaxation), relaxation);
                let key: Vec<u64> = fixed.iter().map(|[low, _]| low.to_bits()).collect();
                // Settling adds probes, which may move this part's optimum to other levels.
                if settled.insert(key) {
                    self.settle_at(&x, relaxation, best);
                    open.push(self.open(&x, cell, depth, self.to_beat(best)));
                }
                continue;
            };
            let [under, over] = self.space.axes[index].neighbours(x[index]);
            let [low, high] = cell[index];
            let branches = [under.map(|level| [low, level]), over.map(|level| [level, high])];
            for bounds in branches.into_iter().flatten().filter(|[low, high]| low <= high) {
                let mut part = cell.clone();
                part[index] = bounds;
                open.push(self.open(&x, part, depth + 1, self.to_beat(best)));
            }
        }
        open.sort_by(|a, b| a.descent.cost.total_cmp(&b.descent.cost));
        for part in open.iter().take(LAST_TRIED) {
            self.settle_at(&part.descent.x, relaxation, best);
        }
        false
    }

    /// Tries every combination, if there are few enough. Returns their number.
    fn enumerate(&mut self, relaxation: Relaxation, best: &mut Option<Candidate>) -> Option<usize> {
        let axes = &self.space.axes;
        let listed: Vec<usize> =
            (0..axes.len()).filter(|i| axes[*i].is_discrete(relaxation)).collect();
        let has_ranges = listed.len() < axes.len();
        let most = most_enumerated(has_ranges, self.working_set.is_cheap());
        let mut counts = listed.iter().map(|i| axes[*i].levels.len());
        let count = counts.try_fold(1, usize::checked_mul).filter(|count| *count <= most)?;
        let lowest = || axes.iter().map(|axis| axis.bounds[0]).collect();
        let mut x = best.as_ref().map_or_else(lowest, |best| best.x.clone());
        for mut number in 0..count {
            for &i in &listed {
                x[i] = axes[i].levels[number % axes[i].levels.len()];
                number /= axes[i].levels.len();
            }
            self.evaluations += 1;
            // On a plateau the probes see every twin of the best a hair too low, so a real gain is asked for.
            let cutoff = self.to_beat(best);
            if has_ranges {
                self.settle_at(&x, relaxation, best);
            } else if self.cost(&x, cutoff) < cutoff {
                self.judge(&x, Manner::Full, best);
            }
        }
        Some(count)
    }

    /// The best design that keeps to the lists of `relaxation`.
    pub fn choose(&mut self, relaxation: Relaxation, best: &mut Option<Candidate>) -> Stop {
        let is_finished = self.branch_and_bound(relaxation, best);
        if self.is_satisfied(best) {
            return Stop::Bounded { searches: 0 };
        }
        if let Some(combinations) = self.enumerate(relaxation, best) {
            return Stop::Enumerated { combinations };
        }
        match (is_finished, self.explore(relaxation, best)) {
            (false, _) => Stop::BranchLimit { parts: MOST_CELLS },
            (true, Stop::Confirmed { searches }) => Stop::Bounded { searches },
            (_, stop) => stop,
        }
    }
}
