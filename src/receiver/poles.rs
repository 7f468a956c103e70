//! The receiver's poles behind an R‖C antenna: its recovery, its damping and its stability.
//!
//! A follower cuts the circuit in two, each with its own poles. Those of a passive part are real and
//! negative. Only the guards, which close a loop around the follower, can move them off that axis.

use num_complex::Complex64;

use super::polynomial::{nearest_negative_root, roots, value};
use super::{Floating, Receiver};

/// The antenna as R‖C.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Lumped {
    /// Ω; infinite if no current flows at DC.
    pub resistance: f64,
    /// F.
    pub capacitance: f64,
}

impl Lumped {
    pub fn capacitor(capacitance: f64) -> Self {
        Self { resistance: f64::INFINITY, capacitance }
    }

    /// Ω, at the angular frequency `omega`.
    pub fn impedance(&self, omega: f64) -> Complex64 {
        Complex64::new(self.resistance.recip(), omega * self.capacitance).inv()
    }

    /// R and C, where each is there at all.
    pub fn parts(&self) -> [Option<f64>; 2] {
        [self.resistance, self.capacitance].map(|value| value.is_normal().then_some(value))
    }
}

/// A polynomial in s, lowest power first.
type Polynomial = Vec<f64>;

/// The unit of s in those polynomials, 1/s. It keeps their coefficients inside `f64`'s range.
const RATE: f64 = 1e5;

/// A loop gain this near 1, at some frequency, is a steady oscillation. It counts as above 1, by more
/// than a limit forgives as rounding.
const OSCILLATES_WITHIN: f64 = 1e-8;

/// `sum` + (g + s·c)·`factor`.
fn add_product(sum: &mut Polynomial, g: f64, c: f64, factor: &[f64]) {
    sum.resize(sum.len().max(factor.len() + 1), 0.0);
    for (power, coefficient) in factor.iter().enumerate() {
        sum[power] += g * coefficient;
        sum[power + 1] += c * RATE * coefficient;
    }
}

/// (g + s·c)·`factor`.
fn product(g: f64, c: f64, factor: &[f64]) -> Polynomial {
    let mut product = Vec::new();
    if !factor.is_empty() {
        product.reserve(factor.len() + 3);
        add_product(&mut product, g, c, factor);
    }
    product
}

/// The admittance from some point towards the antenna: `grounded`/`below` to ground, and
/// `guarded`/`below` to the follower's output. The zeros of their sum are the modes.
#[derive(Debug)]
pub(super) struct Admittance {
    grounded: Polynomial,
    /// Empty until there is a guard.
    guarded: Polynomial,
    below: Polynomial,
    /// Once the follower is passed.
    ahead: Option<Loop>,
}

/// The circuit from the antenna to the follower's output.
#[derive(Debug)]
struct Loop {
    grounded: Polynomial,
    guarded: Polynomial,
    gain: f64,
    /// The follower's τ₁ and τ₂, s.
    lags: [f64; 2],
}

impl Admittance {
    /// Puts g + s·c in series.
    pub fn add_series(&mut self, g: f64, c: f64) {
        let (grounded, guarded) = (product(g, c, &self.grounded), product(g, c, &self.guarded));
        let mut below = std::mem::replace(&mut self.grounded, grounded);
        add_product(&mut below, g, c, &self.below);
        if !self.guarded.is_empty() {
            add_product(&mut below, 1.0, 0.0, &self.guarded);
        }
        (self.below, self.guarded) = (below, guarded);
        let scale = self.below.iter().sum::<f64>().recip();
        for polynomial in [&mut self.grounded, &mut self.guarded, &mut self.below] {
            polynomial.iter_mut().for_each(|coefficient| *coefficient *= scale);
        }
    }

    /// Puts g + s·c in parallel. The share `guard` of it returns to the follower's output.
    pub fn add_shunt(&mut self, g: f64, c: f64, guard: f64) {
        add_product(&mut self.grounded, (1.0 - guard) * g, (1.0 - guard) * c, &self.below);
        if guard > 0.0 {
            add_product(&mut self.guarded, guard * g, guard * c, &self.below);
        }
    }

    /// Passes a follower of G = `gain`/(1 + sτ₁·(1 + sτ₂)), whose output is a short.
    pub fn follow(&mut self, gain: f64, lags: [f64; 2]) {
        let grounded = std::mem::replace(&mut self.grounded, vec![1.0]);
        self.ahead =
            Some(Loop { grounded, guarded: std::mem::take(&mut self.guarded), gain, lags });
        self.below.clear();
    }
}

/// The slowest time constant of a passive circuit with these `modes`, s.
fn slowest(modes: &[f64]) -> f64 {
    nearest_negative_root(modes).map_or(0.0, |root| -1.0 / (root * RATE))
}

impl Loop {
    /// (grounded + guarded·(1 − G))·(1 + sτ₁·(1 + sτ₂)), if the follower had this `gain`. No terms cancel
    /// where it is at most 1.
    fn modes(&self, gain: f64) -> Polynomial {
        let [first, second] = self.lags;
        let mut modes = product(1.0, first, &self.grounded);
        add_product(&mut modes, 1.0 - gain, first, &self.guarded);
        if second > 0.0 {
            for admittance in [&self.grounded, &self.guarded] {
                add_product(&mut modes, 0.0, second, &product(0.0, first, admittance));
            }
        }
        modes
    }

    /// 1/s.
    fn poles(&self) -> impl Iterator<Item = Complex64> {
        roots(&self.modes(self.gain)).into_iter().map(|root| root * RATE)
    }

    /// The time constant of the slowest decay, s; infinite if a mode grows.
    fn recovery(&self) -> f64 {
        if self.guarded.is_empty() && self.lags[1] == 0.0 {
            return slowest(&self.grounded).max(self.lags[0]);
        }
        self.poles()
            .map(|pole| if pole.re < 0.0 { -1.0 / pole.re } else { f64::INFINITY })
            .fold(0.0, f64::max)
    }

    /// The largest L(jω) = G·guarded/(grounded + guarded) wherever that is real, from DC to infinity.
    /// A pole crosses into the right half-plane exactly where one of those passes 1.
    fn gain(&self) -> f64 {
        if self.guarded.is_empty() {
            return 0.0;
        }
        let (open, fed) = (self.modes(0.0), &self.guarded);
        // Im[fed(jω)·open(−jω)]/ω, in powers of ω².
        let mut phase = vec![0.0; (open.len() + fed.len()) / 2];
        for (i, above) in fed.iter().enumerate() {
            for (k, below) in open.iter().enumerate().filter(|(k, _)| (i + k) % 2 == 1) {
                phase[(i + k) / 2] += above * below * if (i + 3 * k) % 4 == 1 { 1.0 } else { -1.0 };
            }
        }
        let is_real = |root: &Complex64| root.im.abs() < 1e-6 * root.re;
        let crossings = roots(&phase).into_iter().filter(is_real).map(|square| {
            let s = Complex64::new(0.0, square.re.sqrt());
            let gain = self.gain * value(fed, s).fdiv(value(&open, s)).re;
            if gain > 1.0 - OSCILLATES_WITHIN { gain.max(1.0 + OSCILLATES_WITHIN) } else { gain }
        });
        let is_there = |coefficient: &f64| *coefficient != 0.0;
        let ends = [open.iter().position(is_there), open.iter().rposition(is_there)];
        let ends =
            ends.into_iter().flatten().filter_map(|power| Some(fed.get(power)? / open[power]));
        crossings.chain(ends.map(|end| self.gain * end)).fold(0.0, f64::max)
    }
}

impl Receiver {
    /// At the amplifier's input.
    fn admittance(&self, antenna: Lumped) -> Admittance {
        let mut admittance = Admittance {
            grounded: vec![antenna.resistance.recip(), antenna.capacitance * RATE],
            guarded: Vec::new(),
            below: vec![1.0],
            ahead: None,
        };
        self.stages.iter().for_each(|stage| stage.poles(&mut admittance));
        admittance.add_shunt(0.0, self.amplifier.capacitance, 0.0);
        admittance
    }

    /// The time constant of the slowest decay, s. It is infinite if a mode grows, or if the follower's
    /// input floats.
    ///
    /// Charge on any other node that has no DC path to ground never leaves. That mode is left out:
    /// behind a blocking capacitor it does not reach the amplifier.
    pub fn recovery(&self, antenna: Lumped) -> f64 {
        let Admittance { grounded, ahead, .. } = self.admittance(antenna);
        let Some(ahead) = ahead else { return slowest(&grounded) };
        if self.floating(antenna).any(|input| input != Floating::Amplifier) {
            return f64::INFINITY;
        }
        ahead.recovery().max(slowest(&grounded))
    }

    /// The gain around the guards' loop where its phase is zero, at its largest. Up to 1, the input is
    /// stable at the follower's gain and at every lower one. It is the highest among [`Self::completions`].
    pub fn loop_gain(&self, antenna: Lumped) -> f64 {
        let loops = self.completions().into_iter().filter_map(|it| it.admittance(antenna).ahead);
        loops.map(|ahead| ahead.gain()).fold(0.0, f64::max)
    }

    /// The pole of the guards' loop with the least damping, 1/s; `None` with no follower.
    pub fn least_damped(&self, antenna: Lumped) -> Option<Complex64> {
        let ahead = self.admittance(antenna).ahead?;
        ahead.poles().min_by(|a, b| damping(*a).total_cmp(&damping(*b)))
    }
}

/// ζ of a `pole`: 1 for a plain decay, 0 for a steady oscillation, and negative for growth.
pub(crate) fn damping(pole: Complex64) -> f64 {
    -pole.re / pole.norm()
}
