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

/// Half of a panel, which one more point makes a panel of its own.
struct Half {
    bound: f64,
    ends: [Trial; 2],
}

impl Ord for Half {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound)
    }
}

impl PartialOrd for Half {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Half {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Half {}

/// The panels of `count` points that run end, middle, end, middle, …, end.
pub(super) fn panels<T>(
    count: usize,
    point: impl Fn(usize) -> T + Clone,
) -> impl Iterator<Item = [T; 3]> + Clone {
    (0..count / 2).map(move |panel| [point(2 * panel), point(2 * panel + 1), point(2 * panel + 2)])
}

impl Maximiser {
    pub fn along_frequency(sense: Sense) -> Self {
        Self { sense, geometric: true, kinked: false, tolerance: [1e-6, 1e-12] }
    }

    /// The sheath's elastance stops at the antenna's own, which puts a corner between two rows.
    pub fn along_altitude(sense: Sense) -> Self {
        Self { sense, geometric: false, kinked: true, tolerance: [1e-7, 1e-11] }
    }

    /// The most that the merit can reach on each half of a panel, at twice the curvature that its points show.
    #[inline]
    fn bounds(&self, points: &[Trial; 3]) -> [f64; 2] {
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
            let bound = merit + if self.kinked { gain.max(bend) } else { gain };
            if self.sense == Sense::SmallestModulus { bound.min(0.0) } else { bound }
        };
        [half(a), half(b)]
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
        let keep = |open: &mut BinaryHeap<Half>, points: [Trial; 3], best: f64| {
            for (side, bound) in self.bounds(&points).into_iter().enumerate() {
                if bound > bar(best) {
                    open.push(Half { bound, ends: [points[side], points[side + 1]] });
                }
            }
        };
        let mut open = BinaryHeap::new();
        panels.for_each(|points| keep(&mut open, points, best.0));
        // Rounding noise looks like curvature, so the halving needs an end.
        for _ in 0..400 + 40 * open.len() {
            let Some(Half { ends: [low, high], .. }) =
                open.pop().filter(|half| half.bound > bar(best.0))
            else {
                break;
            };
            let at =
                if self.geometric { (low.at * high.at).sqrt() } else { (low.at + high.at) / 2.0 };
            if low.at < at && at < high.at {
                let middle = Trial { at, w: function(at) };
                best = better(best, rated(middle));
                keep(&mut open, [low, middle, high], best.0);
            }
        }
        Some(best.1)
    }

    /// The extreme modulus of a smooth function that is known at `count` points, which form panels. A last
    /// step to the top of a parabola leaves about the square of the tolerance.
    pub fn search_smooth(
        &self,
        count: usize,
        point: impl Fn(usize) -> Trial + Clone,
        function: impl Fn(f64) -> Complex64,
    ) -> Trial {
        let mut tried = Vec::new();
        let recorded = |at: f64| {
            let w = function(at);
            tried.push(Trial { at, w });
            w
        };
        let Some(best) = self.search(panels(count, &point), f64::NEG_INFINITY, recorded) else {
            return point(0);
        };
        let mut around = [point(0), point(count - 1)];
        if around.iter().any(|end| end.at == best.at) {
            return best;
        }
        for other in (0..count).map(point).chain(tried) {
            if around[0].at < other.at && other.at < around[1].at && other.at != best.at {
                around[usize::from(other.at > best.at)] = other;
            }
        }
        let [(p, rise), (q, next)] =
            around.map(|other| (other.at - best.at, other.w.norm_sqr() - best.w.norm_sqr()));
        let step = (p * p * next - q * q * rise) / (2.0 * (p * next - q * rise));
        if !(p < step && step < q) {
            return best;
        }
        let top = Trial { at: best.at + step, w: function(best.at + step) };
        if self.sense.merit(top.w) > self.sense.merit(best.w) { top } else { best }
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
    fn a_smooth_top_is_found_far_closer_than_the_tolerance() {
        for top in [1.013, 1.37, 1.5001, 1.99] {
            let hill = |x: f64| Complex64::from_polar(3.0 - (x - top).exp() + (x - top), x);
            let point =
                |i: usize| Trial { at: 1.0 + i as f64 / 4.0, w: hill(1.0 + i as f64 / 4.0) };
            let found =
                Maximiser::along_frequency(Sense::LargestModulus).search_smooth(5, point, hill);
            assert!((found.w.norm() - 2.0).abs() < 1e-9, "{found:?}");
        }
    }

    #[test]
    fn finds_a_corner_beside_a_point() {
        let tent = |x: f64| Complex64::from(2.0 + x.min(0.99) - 0.5 * (x - 0.99).max(0.0));
        assert!(
            (search(Maximiser::along_altitude(Sense::LargestReal), tent).at - 0.99).abs() < 1e-5
        );
    }
}
