//! The Poisson-Boltzmann sheath, as the thickness t of the vacuum gap that has the same dQ/dφ.
//!
//! In Debye lengths, t depends only on the conductor's radius and on χ = −eφ/kT_e at its surface.
//! `data/sheath/generate.py` solves for it and fits a cubic B-spline, so it has two smooth derivatives.

use std::f64::consts::LN_10;
use std::sync::LazyLock;

use crate::antenna::Shape;
use crate::constants::{BOLTZMANN, CHARGE, EPSILON_0};
use crate::ionosphere::Plasma;

/// The spline's ranges, as in the generator. Outside them t keeps its last value, which it has all but reached
/// at either end of the radii.
const LOG_RADII: [f64; 2] = [-6.0 * LN_10, 4.0 * LN_10];
const RADIUS_SPANS: usize = 32;
pub(in crate::impedance) const MOST_CHI: f64 = 40.0;
const CHI_SPANS: usize = 12;

type Spline = Vec<[f64; CHI_SPANS + 3]>;

/// In the order of [`Shape`].
static SPLINES: LazyLock<[Spline; 2]> = LazyLock::new(|| {
    let row = |line: &str| {
        let mut cells = line.split(',').map(str::parse);
        std::array::from_fn(|_| cells.next().and_then(Result::ok).expect("a row of numbers"))
    };
    [include_str!("../../../data/sheath/wire.csv"), include_str!("../../../data/sheath/sphere.csv")]
        .map(|text| text.lines().filter(|line| !line.starts_with('#')).map(row).collect())
});

/// The four B-splines that are not zero a `share` of the way along an axis: the first one's index, and their values.
fn knots(share: f64, spans: usize) -> (usize, [f64; 4]) {
    let at = share.clamp(0.0, 1.0) * spans as f64;
    let first = (at as usize).min(spans - 1);
    let (t, s) = (at - first as f64, 1.0 - (at - first as f64));
    let inner = |t: f64| 2.0 / 3.0 - t * t * (1.0 - 0.5 * t);
    (first, [s * s * s / 6.0, inner(t), inner(s), t * t * t / 6.0])
}

/// The Debye length λ = √(ε0·kT_e/(n_e·e²)), m.
pub(super) fn debye_length(plasma: &Plasma) -> f64 {
    (EPSILON_0 * BOLTZMANN * plasma.te / (plasma.ne * CHARGE * CHARGE)).sqrt()
}

/// The sheath in one plasma and at one potential, around a conductor of any radius.
#[derive(Debug, Clone, Copy)]
pub(super) struct Screening {
    spline: &'static Spline,
    /// m.
    pub debye_length: f64,
    column: usize,
    weights: [f64; 4],
}

impl Screening {
    /// A positive conductor, with `chi` below 0, has the sheath of one at the plasma's potential.
    pub fn new(debye_length: f64, chi: f64, shape: Shape) -> Self {
        let share = (chi.max(0.0) / 2.0).ln_1p() / (MOST_CHI / 2.0).ln_1p();
        let (column, weights) = knots(share, CHI_SPANS);
        Self { spline: &SPLINES[shape as usize], debye_length, column, weights }
    }

    /// t at a flat wall, m.
    pub fn flat_thickness(&self) -> f64 {
        self.thickness(f64::INFINITY)
    }

    /// t, m. A metre of wire has the capacitance 2πε0/ln(1 + t/R), and a sphere 4πε0·a·(1 + a/t).
    pub fn thickness(&self, radius: f64) -> f64 {
        let [low, high] = LOG_RADII;
        let share = ((radius / self.debye_length).ln() - low) * (1.0 / (high - low));
        let (first, weights) = knots(share, RADIUS_SPANS);
        let dot =
            |a: &[f64], b: &[f64; 4]| (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3]);
        let along = |i: usize| dot(&self.spline[first + i][self.column..][..4], &self.weights);
        self.debye_length * dot(&[along(0), along(1), along(2), along(3)], &weights)
    }
}
