//! The extreme of a function along a line, by branch and bound.
//!
//! The line comes cut into panels of three points, fine enough that the function is near a parabola
//! on each. A panel's curvature bounds what can hide between its points, and panels are halved, the
//! most promising first, until none can beat the best point. The function is complex because a notch
//! of |k_c| can be far narrower than a panel while k_c itself passes the origin in a straight line.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use num_complex::Complex64;

/// A place on the line, and the function there.
#[derive(Debug, Clone, Copy)]
pub(super) struct Trial {
    pub at: f64,
    pub w: Complex64,
}

/// What is sought.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Sense {
    LargestModulus,
    SmallestModulus,
    LargestReal,
}

pub(super) fn modulus(w: Complex64) -> f64 {
    w.norm_sqr().sqrt()
}

impl Sense {
    /// The number to maximise.
    pub fn merit(self, w: Complex64) -> f64 {
        match self {
            Self::LargestModulus => modulus(w),
            Self::SmallestModulus => -modulus(w),
            Self::LargestReal => w.re,
        }
    }
}

/// How a line is searched.
#[derive(Debug, Clone, Copy)]
pub(super) struct Maximiser {
    pub sense: Sense,
    /// Panels are halved in the logarithm, as for frequency.
    pub geometric: bool,
    /// The function may have a corner, so a steady slope does not rule out a peak near an end.
    pub kinked: bool,
    /// The search ends within this of the extreme: relative, and absolute.
    pub tolerance: [f64; 2],
}

struct Panel {
    bound: f64,
    points: [Trial; 3],
}

impl Ord for Panel {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound)
    }
}

impl PartialOrd for Panel {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Panel {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Panel {}

/// The panels of `count` points that run end, middle, end, middle, …, end.
pub(super) fn panels<T>(
    count: usize,
    point: impl Fn(usize) -> T + Clone,
) -> impl Iterator<Item = [T; 3]> + Clone {
    (0..count / 2).map(move |panel| [point(2 * panel), point(2 * panel + 1), point(2 * panel + 2)])
}

impl Maximiser {
    pub fn along_frequency(sense: Sense) -> Self {
        Self { sense, geometric: true, kinked: false, tolerance: [1e-9, 1e-12] }
    }

    /// The sheath's elastance stops at the antenna's own, which puts a corner between two rows.
    pub fn along_altitude(sense: Sense) -> Self {
        Self { sense, geometric: false, kinked: true, tolerance: [1e-7, 1e-11] }
    }

    /// The most that the merit can reach on a panel, at twice the curvature that its points show.
    fn bound(&self, points: &[Trial; 3]) -> f64 {
        let [a, m, b] = points.map(|point| point.w);
        let bend = modulus(a - 2.0 * m + b);
        let middle = (m, self.sense.merit(m));
        let half = |end: Complex64| {
            let end = (end, self.sense.merit(end));
            let ((from, merit), (to, other)) =
                if end.1 >= middle.1 { (end, middle) } else { (middle, end) };
            let slope = match self.sense {
                Sense::SmallestModulus if merit < 0.0 => (from.conj() * (to - from)).re / merit,
                _ => other - merit,
            };
            // The top of slope·t + bend·t·(1 − t) for t from 0 to 1.
            let gain = if slope.abs() < bend {
                (slope + bend).powi(2) / (4.0 * bend)
            } else {
                slope.max(0.0)
            };
            merit + if self.kinked { gain.max(bend) } else { gain }
        };
        let bound = half(a).max(half(b));
        if self.sense == Sense::SmallestModulus { bound.min(0.0) } else { bound }
    }

    /// The best point of `panels`, or `None` if there are none. A merit that stays under `floor` is
    /// not refined.
    pub fn search(
        &self,
        panels: impl Iterator<Item = [Trial; 3]> + Clone,
        floor: f64,
        mut function: impl FnMut(f64) -> Complex64,
    ) -> Option<Trial> {
        let rated = |point: Trial| (self.sense.merit(point.w), point);
        let better =
            |best: (f64, Trial), other: (f64, Trial)| if other.0 > best.0 { other } else { best };
        let mut best = panels.clone().flatten().map(rated).reduce(better)?;
        let bar = |best: f64| {
            let level = best.max(floor);
            level + self.tolerance[0] * level.abs() + self.tolerance[1]
        };
        let promising = |points: [Trial; 3], best: f64| {
            let bound = self.bound(&points);
            (bound > bar(best)).then_some(Panel { bound, points })
        };
        let mut open: BinaryHeap<Panel> =
            panels.filter_map(|points| promising(points, best.0)).collect();
        // Rounding noise looks like curvature, so the halving needs an end.
        for _ in 0..200 + 20 * open.len() {
            let Some(Panel { points: [a, m, b], .. }) =
                open.pop().filter(|panel| panel.bound > bar(best.0))
            else {
                break;
            };
            for [low, high] in [[a, m], [m, b]] {
                let at = if self.geometric {
                    (low.at * high.at).sqrt()
                } else {
                    (low.at + high.at) / 2.0
                };
                if low.at < at && at < high.at {
                    let middle = Trial { at, w: function(at) };
                    best = better(best, rated(middle));
                    open.extend(promising([low, middle, high], best.0));
                }
            }
        }
        Some(best.1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn search(maximiser: Maximiser, function: impl Fn(f64) -> Complex64 + Copy) -> Trial {
        let point = move |i: usize| Trial { at: i as f64 / 4.0, w: function(i as f64 / 4.0) };
        maximiser.search(panels(5, point), f64::NEG_INFINITY, function).unwrap()
    }

    #[test]
    fn finds_a_notch_a_million_times_narrower_than_a_panel() {
        let found = search(Maximiser::along_altitude(Sense::SmallestModulus), |x| {
            Complex64::new(x - 0.3137, 1e-7)
        });
        assert!((found.w.norm() / 1e-7 - 1.0).abs() < 1e-3);
    }

    #[test]
    fn finds_a_corner_beside_a_point() {
        let tent = |x: f64| Complex64::from(2.0 + x.min(0.99) - 0.5 * (x - 0.99).max(0.0));
        assert!(
            (search(Maximiser::along_altitude(Sense::LargestReal), tent).at - 0.99).abs() < 1e-5
        );
    }
}
