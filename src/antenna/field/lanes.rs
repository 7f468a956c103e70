//! Arithmetic on several harmonics at once.
//!
//! The harmonics of the body's charge obey separate equations of one size. Stored side by side,
//! they are all factored in one pass that the compiler turns into vector instructions.

/// How many harmonics are carried together.
pub(super) const LANES: usize = 8;

/// One value for each of [`LANES`] harmonics.
pub(super) type Lanes = [f64; LANES];

/// How many vectors are worked on together. Their sums do not wait on each other, and share the loads.
pub(super) const BLOCK: usize = 4;

/// For each of `N` vectors, which lie side by side in `b`: Σ aᵢ bᵢ in each lane, over the shorter of the two.
#[inline(always)]
pub(super) fn dots<const N: usize>(a: &[Lanes], b: &[[Lanes; N]]) -> [Lanes; N] {
    let mut sums = [[0.0; LANES]; N];
    for (a, b) in a.iter().zip(b) {
        for vector in 0..N {
            for lane in 0..LANES {
                sums[vector][lane] += a[lane] * b[vector][lane];
            }
        }
    }
    sums
}

/// The lane-by-lane product.
#[inline(always)]
pub(super) fn product(a: &Lanes, b: &Lanes) -> Lanes {
    std::array::from_fn(|lane| a[lane] * b[lane])
}

/// The Cholesky factor L of a symmetric matrix A = L Lᵀ in each lane.
pub(super) struct Factor {
    /// The lower triangle by rows, with the diagonal inverted.
    packed: Vec<Lanes>,
}

impl Factor {
    /// Factors the matrix whose lower triangle is `packed` by rows. `None` unless it is positive
    /// definite in every lane.
    #[inline(always)]
    pub fn new(mut packed: Vec<Lanes>) -> Option<Self> {
        let (mut start, mut i) = (0, 0);
        while start < packed.len() {
            let (done, rest) = packed.split_at_mut(start);
            let (row, rest) = rest.split_at_mut(i);
            forward::<1>(done, row.as_chunks_mut().0);
            let (diagonal, [taken]) = (&mut rest[0], dots(row, row.as_chunks().0));
            for lane in 0..LANES {
                diagonal[lane] = (diagonal[lane] - taken[lane]).sqrt().recip();
            }
            if !diagonal.iter().all(|x| x.is_finite()) {
                return None;
            }
            (start, i) = (start + i + 1, i + 1);
        }
        Some(Self { packed })
    }

    /// Replaces each b of `vectors` with L⁻¹b, so that aᵀA⁻¹b is one of the [`dots`] of two such vectors.
    #[inline(always)]
    pub fn forward(&self, vectors: &mut [[Lanes; BLOCK]]) {
        forward(&self.packed, vectors);
    }
}

#[inline(always)]
fn forward<const N: usize>(packed: &[Lanes], vectors: &mut [[Lanes; N]]) {
    for i in 0..vectors.len() {
        let row = &packed[i * (i + 1) / 2..][..=i];
        let known = dots(&row[..i], &vectors[..i]);
        for (entry, known) in vectors[i].iter_mut().zip(&known) {
            *entry = std::array::from_fn(|lane| (entry[lane] - known[lane]) * row[i][lane]);
        }
    }
}
