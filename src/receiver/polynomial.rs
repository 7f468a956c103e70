//! Roots of real polynomials, whose coefficients stand lowest power first.
//!
//! A receiver's poles may lie twelve decades apart. Eigenvalues of a companion matrix would lose the
//! small ones, which are the ones that matter, so these methods keep each root's relative accuracy.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

/// Without its roots at zero and at infinity.
fn trimmed(polynomial: &[f64]) -> &[f64] {
    let is_there = |coefficient: &f64| *coefficient != 0.0;
    let end = polynomial.iter().rposition(is_there).map_or(0, |last| last + 1);
    &polynomial[polynomial.iter().position(is_there).unwrap_or(0)..end]
}

pub(super) fn value(polynomial: &[f64], at: Complex64) -> Complex64 {
    polynomial.iter().rev().fold(Complex64::ZERO, |value, coefficient| value * at + coefficient)
}

/// The root nearest to zero, but for those at zero, where all roots are real and negative: Newton's
/// method from 0 meets it.
pub(super) fn nearest_negative_root(polynomial: &[f64]) -> Option<f64> {
    let polynomial = trimmed(polynomial);
    polynomial.get(1)?;
    let mut s = 0.0;
    for _ in 0..200 {
        let horner = |(value, slope): (f64, f64), c: &f64| (value * s + c, slope * s + value);
        let (value, slope) = polynomial.iter().rev().fold((0.0, 0.0), horner);
        let step = value / slope;
        if !step.is_finite() || step <= -s * 1e-14 {
            break;
        }
        s -= step;
    }
    Some(s)
}

/// One guess for each root. Each edge of the Newton polygon is a pair of terms that outweigh the rest
/// on some circle, and the roots of that pair alone are near the true ones.
fn guesses(polynomial: &[f64]) -> Vec<Complex64> {
    let logs: Vec<f64> = polynomial.iter().map(|coefficient| coefficient.abs().ln()).collect();
    let (mut roots, mut low) = (Vec::with_capacity(logs.len()), 0);
    while low + 1 < logs.len() {
        let slope = |high: usize| (logs[high] - logs[low]) / (high - low) as f64;
        let steepest = (low + 1..logs.len()).max_by(|a, b| slope(*a).total_cmp(&slope(*b)));
        let high = steepest.unwrap_or(low + 1);
        let phase = if (polynomial[low] > 0.0) == (polynomial[high] > 0.0) { PI } else { 0.0 };
        for turn in 0..high - low {
            // Off the real axis, which the iteration could not leave.
            let angle = (phase + TAU * turn as f64) / (high - low) as f64 + 0.1;
            roots.push(Complex64::from_polar((-slope(high)).exp(), angle));
        }
        low = high;
    }
    roots
}

/// p′/p at `z`, or `None` where p is zero within its rounding.
fn log_slope(polynomial: &[f64], z: Complex64) -> Option<Complex64> {
    // Outside the unit circle the reversed polynomial is read at 1/z, so that nothing overflows.
    let (is_far, degree) = (z.norm_sqr() > 1.0, polynomial.len() - 1);
    let at = if is_far { z.inv() } else { z };
    let size = at.norm_sqr().sqrt();
    let (mut value, mut slope, mut terms) = (Complex64::ZERO, Complex64::ZERO, 0.0);
    for step in 0..=degree {
        let coefficient = polynomial[if is_far { step } else { degree - step }];
        (value, slope) = (value * at + coefficient, slope * at + value);
        terms = terms * size + coefficient.abs();
    }
    let (value, slope) = (value / terms, slope / terms);
    (value.l1_norm() > 4.0 * f64::EPSILON * degree as f64)
        .then(|| if is_far { (degree as f64 - at * slope / value) * at } else { slope / value })
}

/// Every root but those at zero, by Aberth's method.
pub(super) fn roots(polynomial: &[f64]) -> Vec<Complex64> {
    let polynomial = trimmed(polynomial);
    let mut roots = guesses(polynomial);
    for _ in 0..200 {
        let mut is_settled = true;
        for index in 0..roots.len() {
            let z = roots[index];
            let Some(slope) = log_slope(polynomial, z) else { continue };
            let others = roots.iter().filter(|other| **other != z);
            let step = (slope - others.map(|other| (z - other).inv()).sum::<Complex64>()).inv();
            if step.is_finite() {
                roots[index] -= step;
                is_settled &= step.l1_norm() < 1e-8 * z.l1_norm();
            }
        }
        if is_settled {
            break;
        }
    }
    roots
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{log_uniform, seeded};

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn roots_that_lie_decades_apart_each_keep_their_accuracy(
            sizes in prop::collection::vec((log_uniform(1e-8, 1e6), 0.0..PI, any::<bool>()), 1..7),
        ) {
            let known: Vec<Complex64> = sizes.iter().flat_map(|&(size, angle, is_pair)| {
                let root = Complex64::from_polar(size, angle);
                if is_pair { vec![root, root.conj()] } else { vec![size.copysign(root.re).into()] }
            }).collect();
            let mut product = vec![Complex64::ZERO, Complex64::ONE];
            for root in &known {
                product.insert(0, Complex64::ZERO);
                for power in 0..product.len() - 1 {
                    product[power] = product[power] - root * product[power + 1];
                }
            }
            let found = roots(&product.iter().map(|each| each.re).chain([0.0]).collect::<Vec<_>>());
            prop_assert_eq!(found.len(), known.len());
            for root in known {
                prop_assert!(found.iter().any(|each| (each / root - 1.0).norm() < 1e-9), "{root}: {found:?}");
            }
        }
    }
}
