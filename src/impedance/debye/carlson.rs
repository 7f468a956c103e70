//! Carlson's elliptic integral R_F(x, y, z) = ½∫₀^∞ dt/√((t + x)(t + y)(t + z)), for complex arguments.
//!
//! It is the inner loop of every search, hence the roots without polar forms and the long series.

use num_complex::Complex64;

/// The series' order, and how near their mean the arguments must be for it to hold to 1e-10.
const ORDER: usize = 13;
const NEAR: f64 = 0.25;
/// Enough for arguments a hundred decades apart.
const MOST_STEPS: usize = 12;

/// The coefficient of E₂^m·E₃^n, at `[n][m]` (DLMF 19.19.7).
const SERIES: [[f64; ORDER / 2 + 1]; ORDER / 3 + 1] = {
    let mut series = [[0.0; ORDER / 2 + 1]; ORDER / 3 + 1];
    let (mut n, mut first) = (0, 1.0);
    while 3 * n <= ORDER {
        let (mut m, mut term) = (0, first);
        while 2 * m + 3 * n <= ORDER {
            series[n][m] = term / (4 * m + 6 * n + 1) as f64;
            term *= -((m + n) as f64 + 0.5) / (m + 1) as f64;
            m += 1;
        }
        first *= (n as f64 + 0.5) / (n + 1) as f64;
        n += 1;
    }
    series
};

/// The principal square root of a `z` with Re z ≥ 0.
#[inline(always)]
pub(super) fn root(z: Complex64) -> Complex64 {
    let twice = (2.0 * (z.norm_sqr().sqrt() + z.re)).sqrt();
    Complex64::new(0.5 * twice, z.im / twice)
}

/// One of the two square roots of any `z`.
#[inline(always)]
pub(super) fn either_root(z: Complex64) -> Complex64 {
    let folded = root(Complex64::new(z.re.abs().max(1e-100), z.im));
    if z.re >= 0.0 { folded } else { Complex64::new(folded.im, folded.re) }
}

/// R_F of three arguments in the right half-plane, given their principal `roots`.
#[inline(always)]
pub(super) fn integral(roots: [Complex64; 3]) -> Complex64 {
    // R_F(x, y, z) = 2·R_F(x + λ, y + λ, z + λ), so their differences stay while their mean grows.
    let duplicate = |[x, y, z]: [Complex64; 3]| {
        let (xy, yz, zx) = (x + y, y + z, z + x);
        [xy * zx, xy * yz, yz * zx]
    };
    let mean_of = |[x, y, z]: [Complex64; 3]| (x + y + z) * (1.0 / 3.0);

    let mut arguments = duplicate(roots);
    let (mut mean, mut scale) = (mean_of(arguments), 2.0);
    let [x, y, z] = [mean - arguments[0], mean - arguments[1], mean - arguments[2]];
    let enough = x.norm_sqr().max(y.norm_sqr()).max(z.norm_sqr()) / (NEAR * NEAR);
    for _ in 0..MOST_STEPS {
        if mean.norm_sqr() >= enough {
            break;
        }
        arguments = duplicate([root(arguments[0]), root(arguments[1]), root(arguments[2])]);
        (mean, scale) = (mean_of(arguments), 2.0 * scale);
    }
    let inverse = mean.conj() * (1.0 / mean.norm_sqr());
    let square = inverse * inverse;
    series((x * y - z * z) * square, x * y * z * inverse * square) * root(inverse) * scale
}

#[inline(always)]
fn series(e2: Complex64, e3: Complex64) -> Complex64 {
    let mut powers = [Complex64::ONE; ORDER / 2 + 1];
    powers[1] = e2;
    for m in 2..powers.len() {
        powers[m] = powers[m / 2] * powers[m - m / 2];
    }
    let row = |n: usize| {
        let mut sum = Complex64::new(SERIES[n][0], 0.0);
        for m in 1..=(ORDER - 3 * n) / 2 {
            sum += powers[m] * SERIES[n][m];
        }
        sum
    };
    let square = e3 * e3;
    row(0) + e3 * row(1) + square * (row(2) + e3 * row(3) + square * row(4).re)
}
