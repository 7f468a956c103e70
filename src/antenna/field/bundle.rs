//! Arithmetic on several harmonics at once.
//!
//! The harmonics of the body's charge obey separate equations of one size. Stored side by side,
//! they are all factored in one pass that the compiler turns into vector instructions.

use std::ops::Index;

/// How many harmonics are carried together.
pub(super) const BUNDLED: usize = 8;

/// One value for each of [`BUNDLED`] harmonics, on one line of the cache.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Bundle(pub [f64; BUNDLED]);

impl Bundle {
    pub const ZERO: Self = Self([0.0; BUNDLED]);

    /// `value` of each lane's index.
    #[inline(always)]
    pub fn of(value: impl Fn(usize) -> f64) -> Self {
        let mut bundle = Self::ZERO;
        for lane in 0..BUNDLED {
            bundle.0[lane] = value(lane);
        }
        bundle
    }
}

impl Index<usize> for Bundle {
    type Output = f64;

    #[inline(always)]
    fn index(&self, lane: usize) -> &f64 {
        &self.0[lane]
    }
}

/// How many vectors are worked on together. Their sums do not wait on each other, and share the loads.
pub(super) const BLOCK: usize = 4;

/// For each of `N` vectors, which lie side by side in `b`: Σ aᵢ bᵢ in each lane, over the shorter of the two.
#[inline(always)]
pub(super) fn dots<'a, const N: usize>(
    a: impl IntoIterator<Item = &'a Bundle>,
    b: &[[Bundle; N]],
) -> [Bundle; N] {
    let mut sums = [Bundle::ZERO; N];
    for (a, b) in a.into_iter().zip(b) {
        for vector in 0..N {
            for lane in 0..BUNDLED {
                sums[vector].0[lane] += a[lane] * b[vector][lane];
            }
        }
    }
    sums
}

/// The Cholesky factor L of a symmetric matrix A = L Lᵀ in each lane, with its diagonal inverted. Both are lower
/// triangles, `packed` by rows. `None` unless A is positive definite in every lane.
#[inline(always)]
pub(super) fn cholesky(mut packed: Vec<Bundle>) -> Option<Vec<Bundle>> {
    let (mut start, mut i) = (0, 0);
    while start < packed.len() {
        let (done, rest) = packed.split_at_mut(start);
        let (row, rest) = rest.split_at_mut(i);
        forward::<1>(done, row.as_chunks_mut().0);
        let (diagonal, [taken]) = (&mut rest[0], dots(&*row, row.as_chunks().0));
        *diagonal = Bundle::of(|lane| (diagonal[lane] - taken[lane]).sqrt().recip());
        if !diagonal.0.iter().all(|x| x.is_finite()) {
            return None;
        }
        (start, i) = (start + i + 1, i + 1);
    }
    Some(packed)
}

/// Replaces each b of `vectors` with L⁻¹b, for the [`cholesky`] `factor` L. Then aᵀA⁻¹b is one of the [`dots`]
/// of two such vectors.
#[inline(always)]
pub(super) fn forward<const N: usize>(factor: &[Bundle], vectors: &mut [[Bundle; N]]) {
    for i in 0..vectors.len() {
        let row = &factor[i * (i + 1) / 2..][..=i];
        let known = dots(&row[..i], &vectors[..i]);
        for (entry, known) in vectors[i].iter_mut().zip(&known) {
            *entry = Bundle::of(|lane| (entry[lane] - known[lane]) * row[i][lane]);
        }
    }
}
