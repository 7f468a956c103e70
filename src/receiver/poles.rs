//! The receiver's poles, and the recovery that they give.

use super::Receiver;

/// A polynomial in s, lowest power first.
type Polynomial = Vec<f64>;

/// The unit of s in those polynomials, 1/s. It keeps their coefficients inside `f64`'s range.
const RATE: f64 = 1e5;

/// `sum` + (g + s·c)·`factor`.
fn add_product(sum: &mut Polynomial, g: f64, c: f64, factor: &[f64]) {
    sum.resize(sum.len().max(factor.len() + 1), 0.0);
    for (power, coefficient) in factor.iter().enumerate() {
        sum[power] += g * coefficient;
        sum[power + 1] += c * RATE * coefficient;
    }
}

/// The admittance from some point towards the antenna, `above`/`below`. Its zeros are the modes.
#[derive(Debug)]
pub(super) struct Admittance {
    above: Polynomial,
    below: Polynomial,
}

impl Admittance {
    /// Puts g + s·c in series.
    pub fn add_series(&mut self, g: f64, c: f64) {
        let Self { above, below } = self;
        let mut product = Vec::with_capacity(above.len() + 2);
        add_product(&mut product, g, c, above);
        add_product(above, g, c, below);
        *below = std::mem::replace(above, product);
        let scale = below.iter().sum::<f64>().recip();
        above.iter_mut().chain(below).for_each(|coefficient| *coefficient *= scale);
    }

    /// Puts g + s·c in parallel.
    pub fn add_shunt(&mut self, g: f64, c: f64) {
        add_product(&mut self.above, g, c, &self.below);
    }
}

impl Receiver {
    /// The slowest time constant, s, with the antenna as the capacitance `antenna` (F).
    ///
    /// Charge on a node that has no DC path to ground never leaves. That mode is left out: behind a
    /// blocking capacitor it does not reach the amplifier.
    pub fn recovery(&self, antenna: f64) -> f64 {
        let mut admittance = Admittance { above: vec![0.0, antenna * RATE], below: vec![1.0] };
        self.stages.iter().for_each(|stage| stage.poles(&mut admittance));
        admittance.add_shunt(0.0, self.amplifier.capacitance);
        let above = admittance.above;
        let modes = &above[above.iter().take_while(|coefficient| **coefficient == 0.0).count()..];
        if modes.get(1).is_none_or(|coefficient| *coefficient == 0.0) {
            return 0.0;
        }
        // An RC network's roots are real and negative, so Newton's method from 0 meets the slowest.
        let mut s = 0.0;
        for _ in 0..200 {
            let (value, slope) = modes
                .iter()
                .rev()
                .fold((0.0, 0.0), |(value, slope), c| (value * s + c, slope * s + value));
            let step = value / slope;
            if !step.is_finite() || step <= -s * 1e-14 {
                break;
            }
            s -= step;
        }
        -1.0 / (s * RATE)
    }
}
