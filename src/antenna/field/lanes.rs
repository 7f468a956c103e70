//! Arithmetic on several harmonics at once.
//!
//! The harmonics of the body's charge obey separate equations of one size. Stored side by side,
//! they are all factored in one pass that the compiler turns into vector instructions.

/// How many harmonics are carried together.
pub(super) const LANES: usize = 8;

/// One value for each of [`LANES`] harmonics.
pub(super) type Lanes = [f64; LANES];

/// Σ aᵢ bᵢ in each lane, over the shorter of the two.
#[inline(always)]
pub(super) fn dot(a: &[Lanes], b: &[Lanes]) -> Lanes {
    let mut sum = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..LANES {
            sum[lane] += a[lane] * b[lane];
        }
    }
    sum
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
            forward(done, row);
            let (diagonal, taken) = (&mut rest[0], dot(row, row));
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

    /// Replaces b with L⁻¹b, so that aᵀA⁻¹b is the [`dot`] of two such vectors.
    #[inline(always)]
    pub fn forward(&self, vector: &mut [Lanes]) {
        forward(&self.packed, vector);
    }
}

#[inline(always)]
fn forward(packed: &[Lanes], vector: &mut [Lanes]) {
    for i in 0..vector.len() {
        let row = &packed[i * (i + 1) / 2..][..=i];
        let known = dot(&row[..i], &vector[..i]);
        for lane in 0..LANES {
            vector[i][lane] = (vector[i][lane] - known[lane]) * row[i][lane];
        }
    }
}
