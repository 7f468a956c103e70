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

    /// A number that rises with the merit, and takes no root.
    fn rank(self, w: Complex64) -> f64 {
        match self {
            Self::LargestModulus => w.norm_sqr(),
            Self::SmallestModulus => -w.norm_sqr(),
            Self::LargestReal => w.re,
        }
    }
}

/// The corners that a function may have on one panel. With any, a steady slope does not rule out a peak near an end.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Corners {
    None,
    One,
    Many,
}

/// How a line is searched.
#[derive(Debug, Clone, Copy)]
pub(super) struct Maximiser {
    pub sense: Sense,
    /// Panels are halved in the logarithm, as for frequency.
    pub geometric: bool,
    pub corners: Corners,
    /// The search ends within this of the extreme: relative, and absolute.
    pub tolerance: [f64; 2],
}

/// Half of a panel, which one more point makes a panel of its own.
struct Half {
    bound: f64,
    /// The higher one first.
    ends: [Rated; 2],
    /// Of the merit at the higher end, along the chord.
    slope: f64,
    /// The panel's second difference, and how much of it the merit may feel.
    second: Complex64,
    bend: f64,
}

/// A point, after its merit.
type Rated = (f64, Trial);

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
#[inline(always)]
pub(super) fn panels<T>(
    count: usize,
    point: impl Fn(usize) -> T + Clone,
) -> impl Iterator<Item = [T; 3]> + Clone {
    (0..count / 2).map(
        #[inline(always)]
        move |panel| [point(2 * panel), point(2 * panel + 1), point(2 * panel + 2)],
    )
}

impl Maximiser {
    pub fn along_frequency(sense: Sense) -> Self {
        Self { sense, geometric: true, corners: Corners::None, tolerance: [1e-6, 1e-12] }
    }

    /// The sheath's elastance stops at the antenna's own, which puts a corner between two rows.
    pub fn along_altitude(sense: Sense) -> Self {
        Self { sense, geometric: false, corners: Corners::One, tolerance: [1e-7, 1e-11] }
    }

    /// The halves of a panel, each with the most that the merit can reach on it at twice the curvature that
    /// the points show. `parent` is the second difference of the panel that it is half of.
    #[inline(always)]
    fn halves(&self, [a, m, b]: [Rated; 3], parent: Option<Complex64>) -> [Half; 2] {
        let second = a.1.w - 2.0 * m.1.w + b.1.w;
        let mut bend = modulus(second);
        // A bend across the function's own direction hardly moves its modulus. That is trusted as far as
        // halving has left a quarter of the bend, as it does of a parabola's.
        if let Some(parent) = parent.filter(|_| self.sense == Sense::LargestModulus) {
            bend = bend.min((a.0 - 2.0 * m.0 + b.0).abs() + 2.0 * modulus(second - parent / 4.0));
        }
        [self.half(a, m, second, bend), self.half(b, m, second, bend)]
    }

    #[inline(always)]
    fn half(&self, end: Rated, middle: Rated, second: Complex64, bend: f64) -> Half {
        let ends @ [(merit, from), (other, to)] =
            if end.0 >= middle.0 { [end, middle] } else { [middle, end] };
        let slope = match self.sense {
            Sense::SmallestModulus if merit < 0.0 => (from.w.conj() * (to.w - from.w)).re / merit,
            _ => other - merit,
        };
        // The top of slope·t + bend·t·(1 − t) for t from 0 to 1.
        let gain =
            if slope.abs() < bend { (slope + bend).powi(2) / (4.0 * bend) } else { slope.max(0.0) };
        let bound = merit + if self.corners == Corners::None { gain } else { gain.max(bend) };
        let bound = if self.sense == Sense::SmallestModulus { bound.min(0.0) } else { bound };
        Half { bound, ends, slope, second, bend }
    }

    /// Whether one point shows that `half` stays under `bar`, where halving would take many.
    ///
    /// If the merit falls more steeply than it bends, only a corner near the higher end can hide a peak. Just
    /// beside that end, the merit would then stand above the chord: by more than the peak's height if the corner
    /// has been passed, and by its rise and the chord's fall if not.
    fn falls_at_once(
        &self,
        half: &Half,
        bar: f64,
        function: &mut impl FnMut(f64) -> Complex64,
    ) -> bool {
        let Half { ends: [(merit, from), (_, to)], slope, bend, .. } = *half;
        // So near the end, twice the curvature takes up a quarter of the room.
        let (room, share) = (bar - merit, (bar - merit) / (4.0 * bend));
        let at = from.at + (to.at - from.at) * share;
        let is_steep = self.corners == Corners::One && slope < -2.0 * bend && at != from.at;
        is_steep && self.sense.merit(function(at)) - (merit + slope * share) <= room / 2.0
    }

    /// Whether a panel's [`Self::halves`] are so far under `bar` that they need not be worked out.
    #[inline(always)]
    fn is_far_under(&self, [a, m, b]: &[Trial; 3], bar: f64) -> bool {
        let (bend, sizes) =
            (modulus(a.w - 2.0 * m.w + b.w), [a.w.norm_sqr(), m.w.norm_sqr(), b.w.norm_sqr()]);
        let room = bar - if self.corners == Corners::None { bend / 4.0 } else { bend };
        match self.sense {
            Sense::LargestModulus => room > 0.0 && sizes.iter().all(|size| *size < room * room),
            // A chord may pass nearer to the origin than its ends, so its slope counts too.
            Sense::SmallestModulus => {
                let least = if sizes[0] < sizes[2] { sizes[0] } else { sizes[2] };
                let least = if least < sizes[1] { least } else { sizes[1] }.sqrt();
                let steps = (a.w - m.w).norm_sqr() + (b.w - m.w).norm_sqr();
                -least + steps / (2.0 * least) < room
            }
            Sense::LargestReal => false,
        }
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
        let better = |best: Rated, other: Rated| if other.0 > best.0 { other } else { best };
        let mut top = panels.clone().next().map(|[first, ..]| (self.sense.rank(first.w), first))?;
        for points in panels.clone() {
            for point in points {
                top = better(top, (self.sense.rank(point.w), point));
            }
        }
        let mut best = rated(top.1);
        let bar = |best: f64| {
            let level = best.max(floor);
            level + self.tolerance[0] * level.abs() + self.tolerance[1]
        };
        let keep = |open: &mut BinaryHeap<Half>, points: [Rated; 3], parent, best: f64| {
            for half in self.halves(points, parent) {
                if half.bound > bar(best) {
                    open.push(half);
                }
            }
        };
        let (mut open, first_bar) = (BinaryHeap::new(), bar(best.0));
        for [a, m, b] in panels.filter(|points| !self.is_far_under(points, first_bar)) {
            keep(&mut open, [rated(a), rated(m), rated(b)], None, best.0);
        }
        // Rounding noise looks like curvature, so the halving needs an end.
        for _ in 0..400 + 40 * open.len() {
            let Some(half) = open.pop().filter(|half| half.bound > bar(best.0)) else { break };
            let [high, low] = half.ends;
            let (from, to) = (high.1.at, low.1.at);
            let at = if self.geometric { (from * to).sqrt() } else { (from + to) / 2.0 };
            if at != from && at != to && !self.falls_at_once(&half, bar(best.0), &mut function) {
                let middle = rated(Trial { at, w: function(at) });
                best = better(best, middle);
                keep(&mut open, [high, middle, low], Some(half.second), best.0);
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
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{log_uniform, seeded};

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
    fn a_peak_at_a_corner_is_found_however_near_an_end_it_lies() {
        let maximiser = Maximiser::along_altitude(Sense::LargestReal);
        for (corner, rise) in [0.2, 1e-2, 1e-4, 1e-6, 1e-8]
            .into_iter()
            .flat_map(|at| [(at, 1e-2), (at, 1.0), (at, 1e3)])
        {
            for curvature in [-0.05, 0.0, 0.05] {
                let tent = move |x: f64| {
                    let past = (x - corner).max(0.0);
                    Complex64::from(
                        1.0 + rise * (x - corner).min(0.0) - past + curvature * past * past,
                    )
                };
                let found = search(maximiser, tent).w.re;
                assert!(1.0 - found < 2e-7, "{found} for a rise of {rise} to {corner}");
            }
        }
    }

    #[test]
    fn a_steady_fall_from_an_end_takes_one_more_point() {
        let calls = std::cell::Cell::new(0);
        let fall = |x: f64| {
            calls.set(calls.get() + 1);
            Complex64::from((-x).exp())
        };
        let known: Vec<Trial> = [0.0, 0.25, 0.5].map(|at| Trial { at, w: fall(at) }).into();
        let maximiser = Maximiser::along_altitude(Sense::LargestReal);
        let found = maximiser.search(panels(3, |i| known[i]), f64::NEG_INFINITY, fall).unwrap();
        assert_eq!((found.at, calls.get()), (0.0, 4));
    }

    proptest! {
        #![proptest_config(seeded(5000))]

        #[test]
        fn a_panel_that_is_passed_over_has_no_half_above_the_bar(
            centre in [-1.0..1.0, -1.0..1.0], size in log_uniform(1e-3, 2.0), above in log_uniform(1e-4, 1.0),
            steps in prop::array::uniform3([-1.0..1.0, -1.0..1.0]),
        ) {
            let points = steps.map(|[re, im]| Complex64::new(centre[0] + size * re, centre[1] + size * im));
            let points = points.map(|w| Trial { at: 0.0, w });
            for sense in [Sense::LargestModulus, Sense::SmallestModulus] {
                for maximiser in [Maximiser::along_altitude(sense), Maximiser::along_frequency(sense)] {
                    let rated = points.map(|point| (sense.merit(point.w), point));
                    let bar = rated[0].0.max(rated[1].0).max(rated[2].0) + above;
                    let is_open = maximiser.halves(rated, None).iter().any(|half| half.bound > bar);
                    prop_assert!(!(is_open && maximiser.is_far_under(&points, bar)));
                }
            }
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
