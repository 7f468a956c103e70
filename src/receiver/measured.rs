//! An input impedance known from a frequency sweep, and the R‖C that comes closest to it.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::simplify::{Simplified, simplify};

/// The R‖C closest to a measurement.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Fit {
    /// Ω; `None` when the measurement shows no loss.
    pub r: Option<f64>,
    /// F; `None` when the measurement is not capacitive.
    pub c: Option<f64>,
    /// The rms of |Y_fit − Y|/|Y| over the band, uniform in log frequency.
    pub residual: f64,
}

/// A frequency in Hz, and the admittance there in S.
pub(crate) type SweepPoint = (f64, Complex64);

/// A passive one-port, as measured.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct MeasuredImpedance {
    readings: Vec<SweepPoint>,
    fit: Fit,
}

impl Fit {
    fn admittance(&self, frequency_hz: f64) -> Complex64 {
        Complex64::new(self.r.map_or(0.0, f64::recip), TAU * frequency_hz * self.c.unwrap_or(0.0))
    }

    /// Least squares in the relative error, over samples that each carry their weight.
    fn to(samples: &[(SweepPoint, f64)]) -> Self {
        let sum = |term: &dyn Fn(f64, Complex64) -> f64| -> f64 {
            let weighted =
                |&((f, y), weight): &(SweepPoint, f64)| weight * term(f, y) / y.norm_sqr();
            samples.iter().map(weighted).filter(|term| term.is_finite()).sum()
        };
        let g = sum(&|_, y| y.re) / sum(&|_, _| 1.0);
        let c = sum(&|f, y| TAU * f * y.im) / sum(&|f, _| (TAU * f).powi(2));
        let total = sum(&|_, y| y.norm_sqr());
        // A part that carries a billionth of the current is the rounding of the file's digits.
        let matters = |share: f64| share > 1e-18 * total;
        let mut fit = Self {
            r: (g > 0.0 && matters(sum(&|_, _| g * g))).then(|| 1.0 / g),
            c: (c > 0.0 && matters(sum(&|f, _| (TAU * f * c).powi(2)))).then_some(c),
            residual: 0.0,
        };
        fit.residual = (sum(&|f, y| (fit.admittance(f) - y).norm_sqr()) / total).sqrt();
        fit
    }
}

impl MeasuredImpedance {
    /// `readings` are at least two, passive and not zero, rise strictly in frequency and cover
    /// `band` (Hz), over which the fit is made.
    pub fn new(readings: Vec<SweepPoint>, band: [f64; 2]) -> Self {
        let mut measured = Self { readings, fit: Fit { r: None, c: None, residual: 0.0 } };
        let inside = measured.within(band);
        let weighted = inside.iter().enumerate().map(|(at, reading)| {
            let (below, above) =
                (inside[at.saturating_sub(1)], inside[(at + 1).min(inside.len() - 1)]);
            (*reading, if band[0] < band[1] { (above.0 / below.0).ln() } else { 1.0 })
        });
        measured.fit = Fit::to(&weighted.collect::<Vec<_>>());
        measured
    }

    /// The admittance in S: as measured within [`Self::span`], and the fit's outside it.
    ///
    /// It is linear in frequency between readings, which is exact for an R‖C and stays passive.
    pub fn admittance(&self, frequency_hz: f64) -> Complex64 {
        let [lowest, highest] = self.span();
        if !(lowest..=highest).contains(&frequency_hz) {
            return self.fit.admittance(frequency_hz);
        }
        let above = self.readings.partition_point(|(f, _)| *f < frequency_hz).max(1);
        chord(self.readings[above - 1], self.readings[above], frequency_hz)
    }

    /// The lowest and the highest measured frequency, Hz.
    pub fn span(&self) -> [f64; 2] {
        [self.readings[0].0, self.readings[self.readings.len() - 1].0]
    }

    /// The closest R‖C over the band.
    pub fn fit(&self) -> Fit {
        self.fit
    }

    /// The measured frequencies inside `band` at which the admittance bends by more than
    /// `tolerance` relative, in rising order, and the largest relative bend left out.
    ///
    /// The largest bends are taken first, up to `most` of them.
    pub fn knots(&self, band: [f64; 2], tolerance: f64, most: usize) -> (Vec<f64>, f64) {
        let points = self.within(band);
        let bend = |at: usize, [from, to]: [usize; 2]| {
            let (frequency, admittance) = points[at];
            (chord(points[from], points[to], frequency) - admittance).norm() / admittance.norm()
        };
        let Simplified { kept, error } = simplify(points.len(), tolerance.max(0.0), most, bend);
        (kept.into_iter().map(|at| points[at].0).collect(), error)
    }

    /// The band's edges, and the readings between them.
    fn within(&self, [low, high]: [f64; 2]) -> Vec<SweepPoint> {
        let mut points = vec![(low, self.admittance(low))];
        points.extend(self.readings.iter().filter(|(f, _)| low < *f && *f < high));
        points.push((high, self.admittance(high)));
        points
    }
}

/// The admittance at a frequency, on the straight line through two points.
fn chord((f0, y0): SweepPoint, (f1, y1): SweepPoint, frequency_hz: f64) -> Complex64 {
    let share = (frequency_hz - f0) / (f1 - f0);
    y0 * (1.0 - share) + y1 * share
}

#[cfg(test)]
mod tests {
    use super::*;

    const BAND: [f64; 2] = [3e3, 60e3];

    fn sweep(admittance: impl Fn(f64) -> Complex64) -> MeasuredImpedance {
        let frequencies = [1e3, 2e3, 5e3, 1e4, 2e4, 5e4, 1e5];
        MeasuredImpedance::new(frequencies.map(|f| (f, admittance(f))).to_vec(), BAND)
    }

    #[test]
    fn an_exact_rc_is_reproduced_between_and_beyond_its_readings() {
        let exact = |f: f64| Complex64::new(1e-7, TAU * f * 2e-11);
        let measured = sweep(exact);
        for f in [0.0, 2.0, 1e3, 3333.0, 59e3, 1e5, 1e6] {
            assert!((measured.admittance(f) / exact(f) - 1.0).norm() < 1e-12, "{f}");
        }
        let Fit { r, c, residual } = measured.fit();
        assert!((r.unwrap() / 1e7 - 1.0).abs() < 1e-12 && (c.unwrap() / 2e-11 - 1.0).abs() < 1e-12);
        assert!(residual < 1e-12);
        assert!(measured.knots(BAND, 1e-9, 10).0.is_empty());
    }

    #[test]
    fn a_part_that_is_not_there_is_not_fitted() {
        assert_eq!(sweep(|f| Complex64::new(1e-24, f * 1e-10)).fit().r, None);
        let coil = sweep(|f| Complex64::new(0.0, -1.0 / f)).fit();
        assert_eq!((coil.r, coil.c, coil.residual), (None, None, 1.0));
    }

    #[test]
    fn the_largest_bend_is_the_first_knot() {
        let measured = sweep(|f| Complex64::from(if f == 1e4 { 2e-6 } else { 1e-6 }));
        assert_eq!(measured.knots(BAND, 1e-3, 0), (vec![], 0.5));
        assert_eq!(measured.knots(BAND, 1e-3, 1).0, [1e4]);
        let (knots, left) = measured.knots(BAND, 1e-3, 10);
        assert_eq!(knots, [5e3, 1e4, 2e4]);
        assert!(left < 1e-12);
    }
}
