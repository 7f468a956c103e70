//! Which azimuthal harmonics of the body's charge are solved for, and what each stands for.

use nalgebra::{DMatrix, DVector};

/// The most ribs that a whip may have.
pub(crate) const MOST_RIBS: u32 = 24;

/// How the elements around the body are driven.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Drive {
    /// N equal charges, which excite the harmonics 0, N, 2N…
    Common(u32),
    /// Two opposite charges, which excite the odd harmonics.
    Differential,
}

/// One term of the sum over cos mφ.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Harmonic {
    /// m. It need not be whole where it samples the tail of the sum.
    pub order: f64,
    /// How many terms of the sum from −∞ to ∞ this one stands for.
    pub weight: f64,
}

/// The highest order that is sampled for one element. A charge at height d above a body of
/// radius R excites orders up to about R/d.
const HIGHEST_ORDER: f64 = 400.0;

impl Drive {
    /// How many elements there are around the body.
    pub fn elements(self) -> u32 {
        match self {
            Self::Common(elements) => elements,
            Self::Differential => 2,
        }
    }

    /// The charge on each element but the first, relative to the first's.
    pub fn neighbour_sign(self) -> f64 {
        if self == Self::Differential { -1.0 } else { 1.0 }
    }

    /// A rule of `count` terms for the infinite sum over the harmonics that this drive excites.
    ///
    /// The first quarter are the lowest harmonics themselves. The rest are spaced geometrically,
    /// and weighted so that the rule sums exp(−mx)/m for any x: the body's reaction to a charge
    /// falls with m as a mixture of such terms.
    pub fn harmonics(self, count: usize) -> Vec<Harmonic> {
        let step = f64::from(self.elements());
        let lowest = if self == Self::Differential { 1.0 } else { 0.0 };
        let exact = count / 4;
        let mut rule: Vec<_> = (0..exact)
            .map(|k| lowest + step * k as f64)
            .map(|order| Harmonic { order, weight: if order == 0.0 { 1.0 } else { 2.0 } })
            .collect();

        let next = lowest + step * exact as f64;
        let first = next + 0.1 * step;
        let last = HIGHEST_ORDER * step.sqrt() * (count as f64 / 8.0).powi(2);
        let orders = geometric(first, last.max(30.0 * first), count - exact);
        let decays = geometric(3.0 / orders[orders.len() - 1], 5.0 / first, 8 * count);
        let term = |order: f64, x: f64| (-order * x).exp() / order;
        let tail = |x: f64| {
            let whole = match self {
                Self::Common(_) => -(-(-step * x).exp_m1()).ln() / step,
                Self::Differential => (-x).exp().atanh(),
            };
            whole - rule.iter().filter(|h| h.order > 0.0).map(|h| term(h.order, x)).sum::<f64>()
        };
        let terms = DMatrix::from_fn(decays.len(), orders.len(), |i, j| term(orders[j], decays[i]));
        let tails = DVector::from_fn(decays.len(), |i, _| tail(decays[i]));
        let weights = terms
            .tr_mul(&terms)
            .cholesky()
            .expect("exponentials with distinct rates are independent")
            .solve(&terms.tr_mul(&tails));
        let sampled = orders.iter().zip(&weights);
        rule.extend(sampled.map(|(&order, weight)| Harmonic { order, weight: 2.0 * weight }));
        rule
    }
}

fn geometric(first: f64, last: f64, count: usize) -> Vec<f64> {
    (0..count).map(|i| first * (last / first).powf(i as f64 / (count - 1) as f64)).collect()
}
