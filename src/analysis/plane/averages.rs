//! Means over the rectangle of one case, uniform in altitude and in log frequency.

use num_complex::Complex64;

use super::evaluator::Evaluator;
use super::mesh::Sweep;
use crate::analysis::maximiser::{Trial, panels};

/// How often a panel is halved to follow a notch, and to follow the 1 dB contour in altitude.
const NOTCH_DEPTH: u32 = 24;
const CONTOUR_DEPTH: u32 = 5;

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

fn mean_square(d: [f64; 3]) -> f64 {
    simpson(d.map(|d| d * d))
}

/// The means of d² and of |d| ≤ 1 dB over a panel, halved wherever k_c nears the origin.
fn panel_means(points: [(Trial, f64); 3], depth: u32, at: &impl Fn(f64) -> Complex64) -> [f64; 2] {
    let [a, m, b] = points;
    let near =
        |p: Trial, q: Trial| (p.w - q.w).norm_sqr() <= 0.1 * p.w.norm_sqr().min(q.w.norm_sqr());
    if depth == 0 || (near(a.0, m.0) && near(m.0, b.0)) {
        let d = points.map(|(_, d)| d);
        return [mean_square(d), share_within(d)];
    }
    let [low, high] = [[a, m], [m, b]].map(|[p, q]| {
        let frequency = (p.0.at * q.0.at).sqrt();
        panel_means([p, with_deviation(frequency, at(frequency)), q], depth - 1, at)
    });
    [(low[0] + high[0]) / 2.0, (low[1] + high[1]) / 2.0]
}

fn with_deviation(at: f64, w: Complex64) -> (Trial, f64) {
    (Trial { at, w }, 10.0 / std::f64::consts::LN_10 * w.norm_sqr().ln())
}

impl Evaluator<'_> {
    /// The means of d² and of |d| ≤ 1 dB across the band.
    fn sweep_means(&self, sweep: &Sweep) -> [f64; 2] {
        let loading = sweep.medium.load(&self.circuit.electrode);
        let points: Vec<_> = sweep
            .nodes()
            .iter()
            .map(|node| with_deviation(node.frequency, self.at_node(&loading, node)))
            .collect();
        let mut sums = [0.0; 2];
        for panel in panels(points.len(), |i| points[i]) {
            let width = (panel[2].0.at / panel[0].0.at).ln();
            let means = panel_means(panel, NOTCH_DEPTH, &|frequency| {
                self.at(&sweep.medium, &loading, frequency)
            });
            sums = [sums[0] + width * means[0], sums[1] + width * means[1]];
        }
        let [low, high] = self.mesh.band;
        sums.map(|sum| sum / (high / low).ln())
    }

    /// Every sweep's altitude and means.
    fn profile(&self, case: usize) -> Vec<(f64, [f64; 2])> {
        self.mesh.sweeps[case]
            .iter()
            .map(|sweep| (sweep.altitude, self.sweep_means(sweep)))
            .collect()
    }

    fn height(&self) -> f64 {
        self.mesh.altitude[1] - self.mesh.altitude[0]
    }

    fn rms_of(&self, profile: &[(f64, [f64; 2])]) -> f64 {
        let panel =
            |p: [(f64, [f64; 2]); 3]| (p[2].0 - p[0].0) * simpson(p.map(|(_, means)| means[0]));
        (panels(profile.len(), |i| profile[i]).map(panel).sum::<f64>() / self.height()).sqrt()
    }

    /// The root mean square of the deviation, dB.
    pub fn rms(&self, case: usize) -> f64 {
        self.rms_of(&self.profile(case))
    }

    /// [`Self::rms`], and the share of the rectangle within 1 dB.
    pub fn rms_and_share(&self, case: usize) -> (f64, f64) {
        let profile = self.profile(case);
        let area: f64 = panels(profile.len(), |i| (profile[i].0, profile[i].1[1]))
            .map(|panel| self.contour_area(case, panel, CONTOUR_DEPTH))
            .sum();
        (self.rms_of(&profile), (area / self.height()).clamp(0.0, 1.0))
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
                [p, (altitude, self.sweep_means(&self.mesh.sweep(case, altitude))[1]), q],
                depth - 1,
            )
        };
        half(a, m) + half(m, b)
    }
}
