//! The grid of `calibration.csv` in one case: fine enough to interpolate, and with the error that is left.
//!
//! The error of bilinear interpolation is at most that along one axis plus that along the other. So the
//! frequencies are refined first, and then the altitudes at those frequencies. Each step is checked at its middle and
//! at the points of the mesh inside it, which crowd towards every resonance of the plasma.

use std::f64::consts::LN_10;

use num_complex::Complex64;

use super::Grid;
use crate::analysis::Mesh;
use crate::impedance::{Loading, Medium};
use crate::problem::Circuit;
use crate::receiver::Chain;

/// The error that the grid is refined for, and the least that is stated, dB.
const ACCURACY: f64 = 0.1;
/// The error between the points that are checked may be this many times that at them.
const SAFETY: f64 = 1.3;
/// Each axis may have half of the error, dB.
const AXIS_TOLERANCE: f64 = ACCURACY / SAFETY / 2.0;
/// The most altitudes by which the frequencies are chosen in one round. The stated error is checked at all of them.
const MOST_SWEEPS: usize = 64;
const MOST_ROUNDS: usize = 4;
/// A step that is narrower than this share of its altitude or its frequency is not halved: k_c jumps there.
const NARROWEST: f64 = 1e-5;
/// Where k_c changes by more than this share of itself between two checked frequencies, their middle is checked too.
/// That finds a resonance of the antenna with the receiver, which the mesh does not know of.
const LARGEST_CHANGE: f64 = 0.3;

/// A grid, and how far interpolation on it can be trusted.
pub(super) struct RefinedGrid {
    pub grid: Grid,
    /// For each altitude, the largest error at any frequency between the altitudes on either side of it, dB.
    pub errors: Vec<f64>,
}

/// The stretch between two neighbouring points of an axis.
#[derive(Clone, Copy)]
struct Step {
    ends: [f64; 2],
    /// The largest of interpolating across it, dB.
    error: f64,
}

/// The antenna at one altitude.
struct Antenna {
    medium: Medium,
    loading: Loading,
}

impl Antenna {
    fn coefficient(&self, frequency: f64, chain: &Chain) -> Complex64 {
        self.loading.source(&self.medium.respond(frequency).0, frequency).coefficient(chain)
    }
}

fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

fn middle([low, high]: [f64; 2]) -> f64 {
    (low + high) / 2.0
}

fn can_be_halved([low, high]: [f64; 2]) -> bool {
    high - low > NARROWEST * high
}

/// The middle of a step and those of the rising `points` that lie inside it, in rising order.
fn checkpoints(points: &[f64], ends @ [low, high]: [f64; 2]) -> Vec<f64> {
    let above = &points[points.partition_point(|at| *at <= low)..];
    let mut inside = above[..above.partition_point(|at| *at < high)].to_vec();
    inside.insert(inside.partition_point(|at| *at < middle(ends)), middle(ends));
    inside.dedup();
    inside
}

/// How far `exact` is missed at a `share` of the way from `low` to `high`, dB. It is the worse of two ways to
/// interpolate: the level in dB, and the complex number. The second counts an error of the phase too.
fn miss([low, high]: [Complex64; 2], share: f64, exact: Complex64) -> f64 {
    let [to_low, to_high] =
        [low, high].map(|end| 10.0 * (end.norm_sqr() / exact.norm_sqr()).log10());
    let of_level = to_low + share * (to_high - to_low);
    let between = low + share * (high - low);
    let relative = ((between - exact).norm_sqr() / between.norm_sqr().min(exact.norm_sqr())).sqrt();
    of_level.abs().max(20.0 / LN_10 * relative.ln_1p())
}

/// The steps between `points`, with the worst halved until all are within the tolerance or there are `most` points.
fn halved(points: &[f64], most: usize, error_across: impl Fn([f64; 2]) -> f64) -> Vec<Step> {
    let step = |ends| Step { ends, error: error_across(ends) };
    let mut steps: Vec<Step> = points.windows(2).map(|pair| step([pair[0], pair[1]])).collect();
    while steps.len() + 1 < most {
        let too_wide = steps
            .iter()
            .enumerate()
            .filter(|(_, step)| step.error > AXIS_TOLERANCE && can_be_halved(step.ends));
        let Some((index, worst)) = too_wide.max_by(|(_, a), (_, b)| a.error.total_cmp(&b.error))
        else {
            break;
        };
        let ([low, high], middle) = (worst.ends, middle(worst.ends));
        steps.splice(index..=index, [step([low, middle]), step([middle, high])]);
    }
    steps
}

fn points_of(steps: &[Step]) -> Vec<f64> {
    [steps[0].ends[0]].into_iter().chain(steps.iter().map(|step| step.ends[1])).collect()
}

/// One design in one case of a mesh.
pub(super) struct Calibration<'a> {
    pub mesh: &'a Mesh,
    pub case: usize,
    pub circuit: &'a Circuit<'a>,
}

impl Calibration<'_> {
    fn antenna(&self, altitude: f64) -> Antenna {
        let medium = self.mesh.medium(self.case, altitude);
        Antenna { loading: medium.load(&self.circuit.electrode), medium }
    }

    /// The antenna at an altitude, and the mesh's frequencies there.
    fn sweep(&self, altitude: f64) -> (Antenna, Vec<f64>) {
        (self.antenna(altitude), self.mesh.sweep(self.case, altitude).nodes().frequencies.to_vec())
    }

    /// The error of interpolating between two frequencies at the altitude of one sweep, dB.
    fn frequency_error(
        &self,
        (antenna, nodes): &(Antenna, Vec<f64>),
        ends @ [low, high]: [f64; 2],
    ) -> f64 {
        let point =
            |at: f64| (at, antenna.coefficient(at, &self.circuit.design.receiver.chain(at)));
        let [first, last] = ends.map(point);
        // A stack, with the lowest frequency on top.
        let mut pending = vec![last];
        pending.extend(checkpoints(nodes, ends).into_iter().rev().map(point));
        let ((mut from, mut before), mut error) = (first, 0.0_f64);
        while let Some(&(to, exact)) = pending.last() {
            if (exact / before - 1.0).norm() > LARGEST_CHANGE && can_be_halved([from, to]) {
                pending.push(point(middle([from, to])));
            } else {
                let share = (to / low).ln() / (high / low).ln();
                error = error.max(miss([first.1, last.1], share, exact));
                (from, before) = (to, exact);
                pending.pop();
            }
        }
        error
    }

    /// The error of interpolating between two altitudes at each frequency of `chains`, dB. `levels` are the mesh's
    /// altitudes.
    fn altitude_error(
        &self,
        levels: &[f64],
        chains: &[(f64, Chain)],
        ends @ [low, high]: [f64; 2],
    ) -> f64 {
        let across_band = |altitude: f64| -> Vec<Complex64> {
            let antenna = self.antenna(altitude);
            chains.iter().map(|(at, chain)| antenna.coefficient(*at, chain)).collect()
        };
        let [below, above] = ends.map(across_band);
        largest(checkpoints(levels, ends).into_iter().map(|altitude| {
            let (share, exact) = ((altitude - low) / (high - low), across_band(altitude));
            largest((0..chains.len()).map(|at| miss([below[at], above[at]], share, exact[at])))
        }))
    }

    /// The `coarse` grid with the points added that the case needs, up to `most` in all.
    pub fn refine(&self, coarse: &Grid, most: usize) -> RefinedGrid {
        let levels: Vec<f64> = self.mesh.levels(self.case, |sweep| sweep.altitude).collect();
        let most_frequencies = most.isqrt().min(most / coarse.altitudes.len());
        let (mut frequencies, mut steps) = (coarse.frequencies.clone(), Vec::new());
        // A resonance moves with the altitude, so each round chooses frequencies where the last left an error.
        let mut unresolved = coarse.altitudes.clone();
        for _ in 0..MOST_ROUNDS {
            let swept = unresolved.iter().step_by(unresolved.len().div_ceil(MOST_SWEEPS));
            let sweeps: Vec<_> = swept.map(|altitude| self.sweep(*altitude)).collect();
            frequencies = points_of(&halved(&frequencies, most_frequencies, |ends| {
                largest(sweeps.iter().map(|sweep| self.frequency_error(sweep, ends)))
            }));

            let receiver = &self.circuit.design.receiver;
            let chains: Vec<_> = frequencies.iter().map(|&at| (at, receiver.chain(at))).collect();
            steps = halved(&coarse.altitudes, most / frequencies.len(), |ends| {
                self.altitude_error(&levels, &chains, ends)
            });

            unresolved.clear();
            for step in &mut steps {
                let along_band = checkpoints(&levels, step.ends).into_iter().map(|altitude| {
                    let (sweep, pairs) = (self.sweep(altitude), frequencies.windows(2));
                    (
                        altitude,
                        largest(pairs.map(|pair| self.frequency_error(&sweep, [pair[0], pair[1]]))),
                    )
                });
                let (altitude, error) =
                    along_band.max_by(|a, b| a.1.total_cmp(&b.1)).expect("a step has a middle");
                step.error = SAFETY * (step.error + error);
                if step.error > ACCURACY {
                    unresolved.push(altitude);
                }
            }
            if unresolved.is_empty() || frequencies.len() >= most_frequencies {
                break;
            }
        }

        let stated = |index: usize| {
            let beside = &steps[index.saturating_sub(1)..steps.len().min(index + 1)];
            let rounded_up = (10.0 * largest(beside.iter().map(|step| step.error))).ceil() / 10.0;
            rounded_up.max(ACCURACY)
        };
        RefinedGrid {
            errors: (0..=steps.len()).map(stated).collect(),
            grid: Grid { altitudes: points_of(&steps), frequencies },
        }
    }
}
