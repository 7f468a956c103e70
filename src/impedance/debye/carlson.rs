//! Carlson's elliptic integral R_F(x, y, z) = ½∫₀^∞ dt/√((t + x)(t + y)(t + z)), for complex arguments.
//!
//! It is the inner loop of every search, hence the roots without polar forms and the long series.
//! Its roots wait on each other, so it is written for several points side by side as well as for one.

use num_complex::Complex;
use simba::simd::{SimdBool, SimdRealField};

/// One number, or several that go through the same steps. Each comes out as it would alone.
pub trait Real: SimdRealField<Element = f64> + Copy {}

impl<T: SimdRealField<Element = f64> + Copy> Real for T {}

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

#[inline(always)]
fn choose<T: Real>(is_first: T::SimdBool, first: Complex<T>, second: Complex<T>) -> Complex<T> {
    Complex::new(first.re.select(is_first, second.re), first.im.select(is_first, second.im))
}

/// The principal square root of a `z` with Re z ≥ 0.
#[inline(always)]
pub(super) fn root<T: Real>(z: Complex<T>) -> Complex<T> {
    let twice = (T::splat(2.0) * (z.norm_sqr().simd_sqrt() + z.re)).simd_sqrt();
    Complex::new(T::splat(0.5) * twice, z.im / twice)
}

/// One of the two square roots of any `z`.
#[inline(always)]
pub(super) fn either_root<T: Real>(z: Complex<T>) -> Complex<T> {
    let folded = root(Complex::new(z.re.simd_abs().simd_max(T::splat(1e-100)), z.im));
    choose(z.re.simd_ge(T::zero()), folded, Complex::new(folded.im, folded.re))
}

/// R_F(x, y, z) = 2·R_F(x + λ, y + λ, z + λ). These are the new arguments from the roots of the old,
/// and their mean. Their differences stay, while the mean grows.
#[inline(always)]
fn duplicated<T: Real>([x, y, z]: [Complex<T>; 3]) -> ([Complex<T>; 3], Complex<T>) {
    let (xy, yz, zx) = (x + y, y + z, z + x);
    let [x, y, z] = [xy * zx, xy * yz, yz * zx];
    ([x, y, z], (x + y + z) * T::splat(1.0 / 3.0))
}

/// R_F of three arguments in the right half-plane, given their principal `roots`.
#[inline(always)]
pub(super) fn integral<T: Real>(roots: [Complex<T>; 3]) -> Complex<T> {
    let ((mut arguments, mut mean), mut scale) = (duplicated(roots), T::splat(2.0));
    let [x, y, z] = [mean - arguments[0], mean - arguments[1], mean - arguments[2]];
    let widest = x.norm_sqr().simd_max(y.norm_sqr()).simd_max(z.norm_sqr());
    let enough = widest * T::splat(1.0 / (NEAR * NEAR));
    for _ in 0..MOST_STEPS {
        let is_near = mean.norm_sqr().simd_ge(enough);
        if is_near.all() {
            break;
        }
        let next;
        (arguments, next) =
            duplicated([root(arguments[0]), root(arguments[1]), root(arguments[2])]);
        (mean, scale) = (choose(is_near, mean, next), scale.select(is_near, scale + scale));
    }
    let inverse = mean.conj() * (T::one() / mean.norm_sqr());
    let square = inverse * inverse;
    series((x * y - z * z) * square, x * y * z * inverse * square) * root(inverse) * scale
}

#[inline(always)]
fn series<T: Real>(e2: Complex<T>, e3: Complex<T>) -> Complex<T> {
    let mut powers = [e2; ORDER / 2 + 1];
    for m in 2..powers.len() {
        powers[m] = powers[m / 2] * powers[m - m / 2];
    }
    let square = e3 * e3;
    let high = row(2, &powers) + e3 * row(3, &powers) + square * row(4, &powers).re;
    row(0, &powers) + e3 * row(1, &powers) + square * high
}

/// The factor of E₃^n, from the `powers` of E₂.
#[inline(always)]
fn row<T: Real>(n: usize, powers: &[Complex<T>; ORDER / 2 + 1]) -> Complex<T> {
    let mut sum = Complex::from(T::splat(SERIES[n][0]));
    for m in 1..=(ORDER - 3 * n) / 2 {
        sum += powers[m] * T::splat(SERIES[n][m]);
    }
    sum
}
