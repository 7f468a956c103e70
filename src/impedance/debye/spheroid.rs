//! The permittivity that a wire with its sheath sees, as a spheroid in the magnetised plasma.
//!
//! With semi-axes a, a, c and κ = c²/a², 1/ε = j·√x₁√x₂√x₃·R_F(x₁, x₂, x₃) / (√κ·R_F(1, 1, κ)), where
//!
//! ```text
//! x₁ = u      x₂·x₃ = κ·u·v      x₂ + x₃ = u·(κ sin²θ + cos²θ) + v·(κ cos²θ + sin²θ)
//! ```
//!
//! for u = 1/(jS) and v = 1/(jP). In a passive plasma all of these lie in the right half-plane, so
//! principal roots never meet a branch cut.

use multiversion::multiversion;
use num_complex::{Complex, Complex64};
use simba::simd::AutoSimd;

use super::carlson::{Real, either_root, integral, root};

/// √u and √v, from Stix's S and P.
pub fn roots(stix: [Complex64; 2]) -> [Complex64; 2] {
    stix.map(|part| root(Complex64::new(-part.im, -part.re) * (1.0 / part.norm_sqr())))
}

/// A prolate spheroid at an angle to the field.
#[derive(Debug, Clone, Copy)]
pub struct Spheroid {
    /// c/a.
    elongation: f64,
    /// Of u and of v in x₂ + x₃.
    weights: [f64; 2],
    /// 1/R_F(1, 1, κ).
    scale: f64,
}

impl Spheroid {
    pub const SPHERE: Self = Self { elongation: 1.0, weights: [1.0; 2], scale: 1.0 };

    /// `excess` is c/a − 1, and `across` is sin²θ.
    pub fn new(excess: f64, across: f64) -> Self {
        if excess <= 0.0 {
            return Self::SPHERE;
        }
        let stretch = excess * (excess + 2.0);
        let focus = stretch.sqrt();
        Self {
            elongation: 1.0 + excess,
            weights: [1.0 + stretch * across, 1.0 + stretch * (1.0 - across)],
            scale: focus / (excess + focus).ln_1p(),
        }
    }

    /// 1/ε, with Im ≥ 0, given the plasma's [`roots`].
    #[inline(always)]
    pub fn inverse_permittivity<T: Real>(&self, &[root_u, root_v]: &[Complex<T>; 2]) -> Complex<T> {
        let (u, v) = (root_u * root_u, root_v * root_v);
        let sum = u * T::splat(self.weights[0]) + v * T::splat(self.weights[1]);
        // (√x₂ ± √x₃)² = x₂ + x₃ ± 2√x₂√x₃, which spares solving for the x themselves.
        let (cross, half) = (root_u * root_v * T::splat(2.0 * self.elongation), T::splat(0.5));
        let (middle, half_gap) = (root(sum + cross) * half, either_root(sum - cross) * half);
        let turned = integral([root_u, middle + half_gap, middle - half_gap])
            * (u * root_v * T::splat(self.scale));
        // In a plasma without loss, the series' last digits could leave the half-plane.
        Complex::new(-turned.im, turned.re.simd_max(T::zero()))
    }
}

/// How many points [`inverse_permittivities`] takes at once.
pub const LANES: usize = 4;

/// [`Spheroid::inverse_permittivity`] at several points, to the last bit.
#[multiversion(targets("x86_64+avx2"))]
pub fn inverse_permittivities(
    spheroid: &Spheroid,
    roots: [&[Complex64; 2]; LANES],
) -> [Complex64; LANES] {
    let gathered = |part: usize| {
        Complex::new(AutoSimd(roots.map(|at| at[part].re)), AutoSimd(roots.map(|at| at[part].im)))
    };
    let Complex { re, im } = spheroid.inverse_permittivity(&[gathered(0), gathered(1)]);
    std::array::from_fn(|lane| Complex64::new(re.0[lane], im.0[lane]))
}
