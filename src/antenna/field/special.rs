//! The special functions behind the potential of a ring.

use std::f64::consts::{FRAC_PI_2, PI};

const EULER_GAMMA: f64 = 0.577_215_664_901_532_9;
/// No harmonic is taken as smaller. Products of smaller ones are subnormal, on which processors are slow.
const NEGLIGIBLE: f64 = 1e-60;

/// For each of the `orders` m, the mean of cos(mφ)/√(t² + sin²(φ/2)) around a circle, times √(1 + t²).
///
/// This is the toroidal function Q of degree m − ½ at cosh η = 1 + 2t², times (2/π)√(1 + t²).
/// Orders 0 and 1 are exact. Any order from 2 up uses the uniform asymptotic form
/// √(η/sinh η) K₀(νη), which is within 0.001 of it.
pub(super) fn ring_harmonics<const N: usize>(orders: [f64; N], t: f64) -> [f64; N] {
    let (far, eta) = (t.hypot(1.0), 2.0 * t.asinh());
    let (zeroth, first) = elliptic_harmonics(t / far, far.powi(-2));
    let scale = far / FRAC_PI_2 * (eta / (2.0 * t * far)).sqrt();
    orders.map(|order| match order {
        0.0 => zeroth,
        ..2.0 => first,
        _ => (scale * bessel_k0((order * order + 1.0 / 12.0).sqrt() * eta)).max(NEGLIGIBLE),
    })
}

/// (2/π)K and (2/π)[(2 − k²)K − 2E]/k² by the arithmetic-geometric mean, given k′ and k².
fn elliptic_harmonics(complement: f64, modulus_squared: f64) -> (f64, f64) {
    let (mut a, mut b, mut c_squared) = (1.0, complement, modulus_squared);
    let (mut sum, mut power) = (0.0, 1.0);
    loop {
        (a, b) = ((a + b) / 2.0, (a * b).sqrt());
        c_squared = (c_squared / (4.0 * a)).powi(2);
        power *= 2.0;
        sum += power * c_squared;
        if c_squared < 1e-20 * a * a {
            return (1.0 / a, sum / (modulus_squared * a));
        }
    }
}

/// The modified Bessel function K₀, to an absolute 1e-9.
fn bessel_k0(x: f64) -> f64 {
    if x > 12.0 {
        return (PI / (2.0 * x)).sqrt() * (-x).exp() * (1.0 - (1.0 - 0.5625 / x) / (8.0 * x));
    }
    let mut factor = -(x / 2.0).ln() - EULER_GAMMA;
    let (mut sum, mut term, mut k) = (factor, 1.0, 0.0);
    while term > 1e-14 {
        k += 1.0;
        term *= (x / (2.0 * k)).powi(2);
        factor += 1.0 / k;
        sum += term * factor;
    }
    sum
}
