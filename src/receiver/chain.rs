//! The receiver's chain matrix, and k_c from it.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::{Receiver, Stage};

/// The signal between two stages, for 1 V on the amplifier.
#[derive(Debug, Clone, Copy)]
pub(super) struct Signal {
    pub voltage: Complex64,
    /// Towards the amplifier.
    pub current: Complex64,
    /// The output of the follower behind it, which drives the guards.
    pub guard: Complex64,
}

/// The first column of the receiver's chain matrix [A B; C D], at one frequency.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Chain {
    pub a: Complex64,
    pub c: Complex64,
}

impl Chain {
    pub(super) const ZERO: Self = Self { a: Complex64::ZERO, c: Complex64::ZERO };

    /// Of no receiver at all.
    pub const OPEN: Self = Self { a: Complex64::ONE, c: Complex64::ZERO };

    /// k_c = A + C·Z_a, which is Eq. 3 for a single shunt section.
    pub fn coefficient(&self, antenna: Complex64) -> Complex64 {
        self.a + self.c * antenna
    }

    /// Z_in = A/C, Ω; infinite if no current flows.
    pub fn input_impedance(&self) -> Complex64 {
        if self.c == Complex64::ZERO { f64::INFINITY.into() } else { self.a / self.c }
    }

    /// Both its parts times `factor`.
    pub fn scaled(self, factor: f64) -> Self {
        Self { a: self.a * factor, c: self.c * factor }
    }

    /// This column and `factor` times an `other`.
    #[inline(always)]
    pub(super) fn plus(self, factor: Complex64, other: Self) -> Self {
        Self { a: self.a + factor * other.a, c: self.c + factor * other.c }
    }
}

/// The chain of `stages` whose output has 1 V, and gives `current`.
#[inline(always)]
fn chain_of(stages: &[Stage], frequency: f64, current: Complex64) -> Chain {
    let mut signal = Signal { voltage: Complex64::ONE, current, guard: Complex64::ZERO };
    for stage in stages.iter().rev() {
        stage.chain(frequency, &mut signal);
    }
    Chain { a: signal.voltage, c: signal.current }
}

impl Receiver {
    /// The voltage A and the current C at the antenna's terminal that put 1 V on the amplifier.
    pub fn chain(&self, frequency: f64) -> Chain {
        let current = Complex64::new(0.0, 2.0 * PI * frequency * self.amplifier.capacitance);
        chain_of(&self.stages, frequency, current)
    }

    /// The same for 1 V on the follower's output, or on the antenna's terminal if there is no follower.
    pub fn chain_to_follower(&self, frequency: f64) -> Chain {
        chain_of(self.up_to_follower(), frequency, Complex64::ZERO)
    }

    /// The same for 1 V on the follower's input.
    pub fn chain_to_follower_input(&self, frequency: f64) -> Chain {
        let gain =
            self.follower().map_or(Complex64::ONE, |(_, own)| own.attenuation(frequency).inv());
        Chain::ZERO.plus(gain, self.chain_to_follower(frequency))
    }

    /// 20·log10|A| at the `spin` rate (Hz): how far the receiver alone attenuates the v×B signal.
    pub fn spin_rejection(&self, spin: f64) -> f64 {
        10.0 * self.chain(spin).a.norm_sqr().log10()
    }
}
