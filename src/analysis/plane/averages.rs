//! Means over the rectangle of one case, uniform in altitude and in log frequency.

use num_complex::Complex64;

use super::evaluator::Evaluator;
use super::piece::Piece;
use super::sweep::Sweep;
use crate::analysis::maximiser::{Trial, panels};

/// How often a panel is halved to follow a notch, and to follow the 1 dB contour in altitude.
const NOTCH_DEPTH: u32 = 24;
const CONTOUR_DEPTH: u32 = 5;

/// Means of the deviation d over a panel or the band.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Means {
    pub deviation: f64,
    pub square: f64,
    /// Of |d| ≤ 1 dB; 0 where it is not asked for.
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

fn simpson([a, m, b]: [f64; 3]) -> f64 {
    (a + 4.0 * m + b) / 6.0
}

/// The share of a panel on which the parabola through three deviations lies within ±1 dB.
fn share_within(d: [f64; 3]) -> f64 {
    const STEPS: u32 = 16;
    let (least, most) = (d[0].min(d[1]).min(d[2]), d[0].max(d[1]).max(d[2]));
    let bend = d[0] - 2.0 * d[1] + d[2];
    let slack = bend.abs() / 8.0;
    if least - slack > 1.0 || most + slack < -1.0 {
        return 0.0;
    }
    if least - slack >= -1.0 && most + slack <= 1.0 {
        return 1.0;
    }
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

/// The means over a panel, halved wherever k_c nears the origin.
fn panel_means<const WITHIN: bool>(
    points: [(Trial, f64); 3],
    depth: u32,
    at: &impl Fn(f64) -> Complex64,
) -> Means {
    let [a, m, b] = points;
    let near =
        |p: Trial, q: Trial| (p.w - q.w).norm_sqr() <= 0.1 * p.w.norm_sqr().min(q.w.norm_sqr());
    if depth == 0 || (near(a.0, m.0) && near(m.0, b.0)) {
        let d = points.map(|(_, d)| d);
        let within = if WITHIN { share_within(d) } else { 0.0 };
        return Means { deviation: simpson(d), square: simpson(d.map(|d| d * d)), within };
    }
    [[a, m], [m, b]].into_iter().fold(Means::default(), |sum, [p, q]| {
        let frequency = (p.0.at * q.0.at).sqrt();
        let half = [p, with_deviation(frequency, at(frequency)), q];
        sum.plus(0.5, panel_means::<WITHIN>(half, depth - 1, at))
    })
}

fn with_deviation(at: f64, w: Complex64) -> (Trial, f64) {
    (Trial { at, w }, 10.0 / std::f64::consts::LN_10 * w.norm_sqr().ln())
}

impl Evaluator<'_> {
    /// The means across the band.
    pub(super) fn sweep_means<const WITHIN: bool>(&self, sweep: &Sweep) -> Means {
        let loading = sweep.medium.load(&self.circuit.electrode);
        let (nodes, signals) = (sweep.nodes(), self.signals(sweep, &loading));
        let point = |i: usize| with_deviation(nodes[i].frequency, signals[i]);
        let between = |frequency| self.at(&sweep.medium, &loading, frequency);
        let (mut sums, mut start) = (Means::default(), point(0));
        for middle in (1..nodes.len()).step_by(2) {
            let panel = [start, point(middle), point(middle + 1)];
            let width = (panel[2].0.at / panel[0].0.at).ln();
            sums = sums.plus(width, panel_means::<WITHIN>(panel, NOTCH_DEPTH, &between));
            start = panel[2];
        }
        let [low, high] = self.mesh.band;
        Means::default().plus((high / low).ln().recip(), sums)
    }

    fn terms<const WITHIN: bool>(&self, piece: &Piece) -> Vec<Term> {
        let term = |sweep: &Sweep| Term {
            altitude: sweep.altitude,
            weight: 0.0,
            means: self.sweep_means::<WITHIN>(sweep),
        };
        let mut terms: Vec<Term> = self.mesh.sweeps(piece).iter().map(term).collect();
        for [a, m, b] in panels(terms.len(), |i| i) {
            let sixth = (terms[b].altitude - terms[a].altitude) / (6.0 * self.height());
            for (index, sixths) in [(a, 1.0), (m, 4.0), (b, 1.0)] {
                terms[index].weight += sixths * sixth;
            }
        }
        terms
    }

    fn height(&self) -> f64 {
        self.mesh.altitude[1] - self.mesh.altitude[0]
    }

    pub fn averages(&self, case: usize) -> Averages {
        let terms =
            self.mesh.visit(self.mesh.pieces_of(case), |_, piece| self.terms::<false>(piece));
        Averages { case, terms: terms.concat() }
    }

    /// The root mean square of the deviation (dB), and the share of the rectangle within 1 dB.
    pub fn rms_and_share(&self, case: usize) -> (f64, f64) {
        let sums = self.mesh.visit(self.mesh.pieces_of(case), |_, piece| {
            let terms = self.terms::<true>(piece);
            let area = panels(terms.len(), |i| (terms[i].altitude, terms[i].means.within))
                .map(|panel| self.contour_area(case, panel, CONTOUR_DEPTH));
            [terms.iter().map(|term| term.weight * term.means.square).sum::<f64>(), area.sum()]
        });
        let [square, area] = [0, 1].map(|part| sums.iter().map(|sum| sum[part]).sum::<f64>());
        (square.sqrt(), (area / self.height()).clamp(0.0, 1.0))
    }

    /// The share jumps from 0 to 1 where a flat deviation crosses 1 dB, so such panels are halved.
    fn contour_area(&self, case: usize, [a, m, b]: [(f64, f64); 3], depth: u32) -> f64 {
        let width = b.0 - a.0;
        if depth == 0 || width * (a.1 - 2.0 * m.1 + b.1).abs() < 5e-4 * self.height() {
            return width * simpson([a.1, m.1, b.1]);
        }
        let half = |p: (f64, f64), q: (f64, f64)| {
            let altitude = (p.0 + q.0) / 2.0;
            self.contour_area(
                case,
                [
                    p,
                    (altitude, self.sweep_means::<true>(&self.mesh.sweep(case, altitude)).within),
                    q,
                ],
                depth - 1,
            )
        };
        half(a, m) + half(m, b)
    }
}
