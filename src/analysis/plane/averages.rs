//! Means over the rectangle of one case, uniform in altitude and in log frequency, by adaptive Simpson's rule.

use fearless_simd::prelude::*;
use num_complex::Complex64;

use super::evaluator::Evaluator;
use super::extremes::Scan;
use super::signals::Signals;
use super::sweep::Sweep;
use crate::analysis::maximiser::{Trial, panels};
use crate::impedance::Loading;
use crate::lanes::{LANES, Phasor, Real, gather, ln, widest};

/// How often a panel may be halved to follow a notch, and to follow the 1 dB contour in altitude.
const NOTCH_DEPTH: u32 = 24;
const CONTOUR_DEPTH: u32 = 5;
/// The contour is followed until a panel's curvature is worth less than this share of the rectangle.
const CONTOUR_ERROR: f64 = 5e-4;
/// A panel is clear of any notch if |k_c|² is this many times |Δk_c|² between its points.
const CLEAR: f64 = 10.0;
/// 10·log10(x) is this times ln x.
const DECIBELS: f64 = 10.0 / std::f64::consts::LN_10;

/// Means of the deviation d over a panel or the band.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Means {
    pub deviation: f64,
    pub square: f64,
    /// The share on which |d| ≤ 1 dB. It is left at 0 unless `WITHIN` is set.
    within: f64,
}

impl Means {
    fn plus(self, weight: f64, other: Self) -> Self {
        Self {
            deviation: self.deviation + weight * other.deviation,
            square: self.square + weight * other.square,
            within: self.within + weight * other.within,
        }
    }
}

/// One sweep's term in the means of its case.
#[derive(Debug, Clone, Copy)]
pub(super) struct Term {
    pub altitude: f64,
    /// Its share of the altitudes, by Simpson's rule.
    pub weight: f64,
    pub means: Means,
}

/// The terms of one case.
#[derive(Debug)]
pub(crate) struct Averages {
    pub(in crate::analysis) case: usize,
    pub(super) terms: Vec<Term>,
}

impl Averages {
    /// The root mean square of the deviation, dB, were every point `shift` dB higher.
    pub fn rms(&self, shift: f64) -> f64 {
        let term = |Term { weight, means, .. }: &Term| {
            weight * (means.square + shift * (2.0 * means.deviation + shift))
        };
        self.terms.iter().map(term).sum::<f64>().sqrt()
    }
}

#[inline(always)]
fn simpson<T: Real>([a, m, b]: [T; 3]) -> T {
    (a + m * 4.0 + b) * (1.0 / 6.0)
}

/// Whether the parabola through three deviations surely stays over 1 dB, under −1 dB, or between them.
#[inline(always)]
fn sides<T: Real>([a, m, b]: [T; 3]) -> [T::Mask; 3] {
    // A parabola strays from its chords by less than an eighth of its second difference.
    let slack = (a - m * 2.0 + b).abs() * 0.125;
    let (least, most) = (a.min(m).min(b) - slack, a.max(m).max(b) + slack);
    let one = a.splat(1.0);
    [least.is_at_least(one), (-most).is_at_least(one), one.is_at_least(most.max(-least))]
}

/// The share of a panel on which that parabola lies within ±1 dB.
fn share_within(d: [f64; 3]) -> f64 {
    const STEPS: u32 = 16;
    let [is_over, is_under, is_within] = sides(d);
    if is_over || is_under || is_within {
        return f64::from(is_within);
    }
    let bend = d[0] - 2.0 * d[1] + d[2];
    let at = |step: u32| {
        let t = 2.0 * f64::from(step) / f64::from(STEPS) - 1.0;
        d[1] + t * (d[2] - d[0]) / 2.0 + t * t * bend / 2.0
    };
    let chord = |a: f64, b: f64| {
        if a == b {
            f64::from(a.abs() <= 1.0)
        } else {
            (b.clamp(-1.0, 1.0) - a.clamp(-1.0, 1.0)) / (b - a)
        }
    };
    (0..STEPS).map(|step| chord(at(step), at(step + 1))).sum::<f64>() / f64::from(STEPS)
}

/// The means over a panel, halved wherever k_c nears the origin. Each point comes with its deviation.
fn panel_means<const WITHIN: bool>(
    points: [(Trial, f64); 3],
    depth: u32,
    at: &dyn Fn(f64) -> Complex64,
) -> Means {
    let [a, m, b] = points;
    let near = |p: Trial, q: Trial| Phasor::from(p.w).is_near(q.w.into(), CLEAR);
    if depth == 0 || (near(a.0, m.0) && near(m.0, b.0)) {
        let d = [a.1, m.1, b.1];
        let within = if WITHIN { share_within(d) } else { 0.0 };
        return Means { deviation: simpson(d), square: simpson(d.map(|d| d * d)), within };
    }
    [[a, m], [m, b]].into_iter().fold(Means::default(), |sum, [p, q]| {
        let frequency = (p.0.at * q.0.at).sqrt();
        let w = at(frequency);
        let middle = (Trial { at: frequency, w }, DECIBELS * ln(w.norm_sqr()));
        sum.plus(0.5, panel_means::<WITHIN>([p, middle, q], depth - 1, at))
    })
}

/// The means over the panels of `frequencies`, where k_c has these `signals` and is `at` between them. Panels
/// are taken side by side, and only those that need it go to [`panel_means`].
#[inline(always)]
fn band_means<const WITHIN: bool>(
    simd: impl Simd,
    frequencies: &[f64],
    signals: &Signals,
    at: &dyn Fn(f64) -> Complex64,
) -> Means {
    let (last, zero) = (frequencies.len() - 1, gather(simd, |_| 0.0));
    let (mut plain, mut others, mut band) = ([zero; 3], Means::default(), zero);
    for first in (0..last).step_by(2 * LANES) {
        // Past the last node, a panel has no width.
        let index = |lane: usize, point: usize| last.min(first + 2 * lane + point);
        let [a, m, b] = signals.panels_from(simd, first);
        let lows = gather(simd, |lane| frequencies[index(lane, 0)]);
        let width = ln(lows.slide::<1>(frequencies[index(LANES, 0)]) / lows);
        let d =
            [ln(a.norm_sqr()) * DECIBELS, ln(m.norm_sqr()) * DECIBELS, ln(b.norm_sqr()) * DECIBELS];

        let [is_over, is_under, is_within] = sides(d);
        let is_clear = a.is_near(m, CLEAR) & m.is_near(b, CLEAR);
        let is_plain = if WITHIN { is_clear & (is_over | is_under | is_within) } else { is_clear };
        let weight = is_plain.select(width, zero);
        plain[0] += weight * simpson(d);
        plain[1] += weight * simpson([d[0] * d[0], d[1] * d[1], d[2] * d[2]]);
        plain[2] += if WITHIN { is_within.select(weight, zero) } else { zero };
        band += width;
        let plain_lanes = is_plain.to_bitmask();
        for lane in (0..LANES).filter(|lane| plain_lanes >> lane & 1 == 0) {
            let trial = |node: usize| Trial { at: frequencies[node], w: signals.at(node) };
            let points = [0, 1, 2].map(|i| (trial(index(lane, i)), d[i][lane]));
            others = others.plus(width[lane], panel_means::<WITHIN>(points, NOTCH_DEPTH, at));
        }
    }
    let [deviation, square, within] = plain.map(|lanes| lanes.iter().sum());
    let sums = others.plus(1.0, Means { deviation, square, within });
    Means::default().plus(band.iter().sum::<f64>().recip(), sums)
}

impl Evaluator<'_> {
    /// The means across the band.
    pub(super) fn sweep_means<const WITHIN: bool>(&self, sweep: &Sweep) -> Means {
        let loading = sweep.load(&self.circuit.electrode);
        self.means_among::<WITHIN>(sweep, &loading, &self.signals(sweep, &loading))
    }

    /// The same, where its [`Self::signals`] are known.
    fn means_among<const WITHIN: bool>(
        &self,
        sweep: &Sweep,
        loading: &Loading,
        signals: &Signals,
    ) -> Means {
        let between = |frequency| self.at(&sweep.medium, loading, frequency);
        widest!(simd => band_means::<WITHIN>(simd, sweep.nodes().frequencies, signals, &between))
    }

    /// The terms of a piece's `sweeps`, given the `means` of each.
    fn terms(&self, sweeps: &[Sweep], means: impl Fn(usize) -> Means) -> Vec<Term> {
        let term = |i: usize| Term { altitude: sweeps[i].altitude, weight: 0.0, means: means(i) };
        let mut terms: Vec<Term> = (0..sweeps.len()).map(term).collect();
        for [a, m, b] in panels(terms.len(), |i| i) {
            let sixth = (terms[b].altitude - terms[a].altitude) / (6.0 * self.altitude_span());
            for (index, sixths) in [(a, 1.0), (m, 4.0), (b, 1.0)] {
                terms[index].weight += sixths * sixth;
            }
        }
        terms
    }

    fn altitude_span(&self) -> f64 {
        self.mesh.altitude[1] - self.mesh.altitude[0]
    }

    pub fn averages(&self, case: usize) -> Averages {
        let terms = self.mesh.map_pieces(self.mesh.pieces_of(case), |_, piece| {
            let sweeps = self.mesh.sweeps(piece);
            self.terms(&sweeps, |i| self.sweep_means::<false>(&sweeps[i]))
        });
        Averages { case, terms: terms.concat() }
    }

    /// The integral over a panel of (altitude, share within 1 dB). That share jumps from 0 to 1 where a deviation
    /// that is flat across the band crosses 1 dB, so such panels are halved.
    fn contour_area(&self, case: usize, [a, m, b]: [(f64, f64); 3], depth: u32) -> f64 {
        let width = b.0 - a.0;
        if depth == 0
            || width * (a.1 - 2.0 * m.1 + b.1).abs() < CONTOUR_ERROR * self.altitude_span()
        {
            return width * simpson([a.1, m.1, b.1]);
        }
        let half = |p: (f64, f64), q: (f64, f64)| {
            let altitude = (p.0 + q.0) / 2.0;
            let within = self.sweep_means::<true>(&self.mesh.sweep(case, altitude)).within;
            self.contour_area(case, [p, (altitude, within), q], depth - 1)
        };
        half(a, m) + half(m, b)
    }
}

impl Scan<'_> {
    /// Its terms in the mean square of the deviation (dB²), and in the share of the rectangle within 1 dB.
    pub(super) fn square_and_share(&self) -> (f64, f64) {
        let Self { evaluator, case, sweeps, loadings, .. } = self;
        let terms = evaluator.terms(sweeps, |i| {
            evaluator.means_among::<true>(&sweeps[i], &loadings[i], self.signals(i))
        });
        let area = panels(terms.len(), |i| (terms[i].altitude, terms[i].means.within))
            .map(|panel| evaluator.contour_area(*case, panel, CONTOUR_DEPTH));
        let square = terms.iter().map(|term| term.weight * term.means.square).sum();
        (square, area.sum::<f64>() / evaluator.altitude_span())
    }
}
