//! The spread: the error that is left after the best fixed calibration curve.
//!
//! At each frequency that curve runs midway between the highest and the lowest deviation, so the spread is the
//! largest half range at any one frequency. Each frequency that is tried gives a lower bound. Any curve gives an
//! upper bound: the worst deviation from it, which is sought like any other worst point. The frequencies at
//! which the two bounds disagree are tried next, until there are none. A narrow resonance between the frequencies
//! that were tried first is therefore found as surely as the worst case is.

use num_complex::Complex64;

use super::calibration::Calibration;
use super::column::SIDES;
use super::evaluator::Evaluator;
use super::measure::{Extreme, UNBOUNDED};
use super::mesh::Mesh;
use crate::analysis::maximiser::{Maximiser, Sense, Trial, panels};
use crate::problem::Circuit;

/// How many of the highest peaks, and of the deepest notches, have their frequencies tried in one round.
const LEADS: usize = 4;
/// A peak of the half range is closed in on to within this, dB.
const PEAK_TOLERANCE: f64 = 1e-5;
/// The two bounds agree if they are this close, dB.
const AGREED: f64 = 5e-4;
/// Most designs need one round. Beside a zero of k_c the bounds may never agree, so the rounds need an end.
const MOST_ROUNDS: usize = 12;

/// Half the range of the deviation between two extremes at one frequency, dB.
pub(crate) fn half_range([high, low]: &[Extreme; 2]) -> f64 {
    (high.value + low.value) / 2.0
}

/// The highest few of each side of `extremes`.
fn leads_among(extremes: &[[Extreme; 2]]) -> impl Iterator<Item = Extreme> {
    (0..2).flat_map(move |side| {
        let mut ranked: Vec<Extreme> = extremes.iter().map(|pair| pair[side]).collect();
        ranked.sort_by(|a, b| b.value.total_cmp(&a.value));
        ranked.into_iter().take(LEADS)
    })
}

/// The range at each frequency that has been tried, in rising frequency.
struct Tried(Vec<[Extreme; 2]>);

impl Tried {
    fn get(&self, frequency: f64) -> Option<&[Extreme; 2]> {
        let index = self.0.binary_search_by(|[high, _]| high.frequency.total_cmp(&frequency));
        index.ok().map(|index| &self.0[index])
    }

    /// Adds the `ranges` at those of `frequencies` that are new, and returns the half range at each.
    fn add(
        &mut self,
        frequencies: &[f64],
        ranges: impl Fn(&[f64]) -> Vec<[Extreme; 2]>,
    ) -> Vec<Trial> {
        let mut new: Vec<f64> =
            frequencies.iter().copied().filter(|at| self.get(*at).is_none()).collect();
        new.dedup();
        self.0.extend(ranges(&new));
        self.0.sort_by(|a, b| a[0].frequency.total_cmp(&b[0].frequency));
        let trial =
            |at: &f64| Some(Trial { at: *at, w: Complex64::from(half_range(self.get(*at)?)) });
        frequencies.iter().filter_map(trial).collect()
    }

    /// Those whose neighbours are no wider, the widest first.
    fn peaks(&self) -> Vec<[Extreme; 2]> {
        let is_peak = |index: &usize| {
            let around = &self.0[index.saturating_sub(1)..self.0.len().min(index + 2)];
            !around.iter().any(|other| half_range(other) > half_range(&self.0[*index]))
        };
        let mut peaks: Vec<_> =
            (0..self.0.len()).filter(is_peak).map(|index| self.0[index]).collect();
        peaks.sort_by(|a, b| half_range(b).total_cmp(&half_range(a)));
        peaks
    }
}

impl Mesh {
    /// The two points, at one frequency, between which the deviation ranges widest; then the same at
    /// each lesser peak of the range. `extremes` are the mesh's [`Self::deviations`].
    pub(in crate::analysis) fn widest_ranges(
        &self,
        circuit: &Circuit,
        extremes: &[[Extreme; 2]],
    ) -> Vec<[Extreme; 2]> {
        let maximiser = Maximiser {
            absolute: PEAK_TOLERANCE,
            ..Maximiser::along_frequency(Sense::LargestReal)
        };
        let (mut leads, mut tried) = (Vec::from_iter(leads_among(extremes)), Tried(Vec::new()));
        for _ in 0..MOST_ROUNDS {
            let frequencies = self.frequency_points(leads.iter().map(|lead| lead.frequency));
            let grid =
                tried.add(&frequencies, |new| self.ranges_at(circuit, new, &leads, extremes));
            let widest = tried.peaks()[0];
            let near = [&leads[..], &widest].concat();
            maximiser.search(panels(grid.len(), |i| grid[i]), half_range(&widest), |frequency| {
                tried.add(&[frequency], |new| self.ranges_at(circuit, new, &near, extremes))[0].w
            });
            let overlooked = self.beyond_calibration(circuit, &tried);
            if overlooked.is_empty() {
                break;
            }
            leads.extend(overlooked);
        }
        tried.peaks()
    }

    /// The worst points at new frequencies that stray from the middle of the ranges that were `tried` by more than
    /// the widest half range. If there are none, that half range is the spread.
    fn beyond_calibration(&self, circuit: &Circuit, tried: &Tried) -> Vec<Extreme> {
        let widest = tried.peaks()[0];
        let floor = half_range(&widest) + AGREED;
        if !floor.is_finite() || widest[1].value == UNBOUNDED {
            return Vec::new();
        }
        let middles =
            tried.0.iter().map(|[high, low]| (high.frequency, (high.value - low.value) / 2.0));
        let calibration = Calibration::through(&circuit.design.receiver, middles);
        let evaluator = Evaluator::calibrated(self, circuit, &calibration);
        let worst = self.map_pieces(&self.pieces, |_, piece| {
            let scan = evaluator.scan(piece);
            SIDES.map(|side| scan.extreme(side, floor))
        });
        leads_among(&worst)
            .filter(|lead| lead.value > floor && tried.get(lead.frequency).is_none())
            .collect()
    }
}
