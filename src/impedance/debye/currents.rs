//! The currents to a conductor, per unit of area, and the potential at which they cancel.
//!
//! Here x = eφ/kT_e, where φ is the conductor's potential above the plasma's. `docs/debye.md` gives
//! the laws, under "Currents".

use std::f64::consts::PI;

use crate::antenna::Shape;
use crate::constants::{BOLTZMANN, CHARGE};
use crate::impedance::orbit::OrbitLimited;
use crate::ionosphere::Plasma;

/// The photoelectrons' temperature, V.
const PHOTOELECTRON_VOLTS: f64 = 1.5;
/// The search for a potential stops at a step under this share of 1 + |x|, or after this many steps.
const CONVERGED: f64 = 1e-11;
const MOST_STEPS: usize = 200;
/// Its first step in x is at most this long, and that limit doubles with each.
const FIRST_STEP: f64 = 8.0;
/// Beyond this, eˣ nears the largest `f64`.
const LARGEST_EXPONENT: f64 = 600.0;

/// A conductor at one potential.
#[derive(Debug, Clone, Copy)]
pub(super) struct Collecting {
    /// φ, V.
    pub potential: f64,
    /// j = j_e − j_i − j_ph, A/m².
    pub current: f64,
    /// j_e + j_i + j_ph, A/m², which sets the shot noise.
    pub traffic: f64,
    /// dj/dφ, S/m².
    pub conductance: f64,
}

/// Where a rising function is zero, by Newton's method, kept within a bracket of that root. `newton_step` gives
/// the step from any x. Its last call is at the root.
fn find_root(mut x: f64, mut newton_step: impl FnMut(f64) -> f64) {
    let (mut low, mut high, mut longest) = (f64::NEG_INFINITY, f64::INFINITY, FIRST_STEP);
    for _ in 0..MOST_STEPS {
        let step = newton_step(x);
        if step.is_nan() || step.abs().min(high - low) <= CONVERGED * (1.0 + x.abs()) {
            break;
        }
        *(if step > 0.0 { &mut low } else { &mut high }) = x;
        let next = x + step.clamp(-longest, longest);
        x = if low < next && next < high { next } else { (low + high) / 2.0 };
        longest *= 2.0;
    }
}

/// The currents of electrons, ions and photoelectrons to a wire or a sphere.
#[derive(Debug, Clone, Copy)]
pub(super) struct Currents {
    pub orbit: OrbitLimited,
    /// kT_e/e, V.
    volts: f64,
    /// j_ph at the plasma's potential, A/m².
    photo: f64,
}

impl Currents {
    /// `speed` is in m/s, and `photoemission` in A/m² of a surface that faces the Sun.
    pub fn new(plasma: &Plasma, shape: Shape, speed: f64, photoemission: f64) -> Self {
        let orbit = OrbitLimited::new(plasma, shape, speed);
        Self { orbit, volts: BOLTZMANN * plasma.te / CHARGE, photo: orbit.exposed * photoemission }
    }

    /// j_e at `x` in A/m², and its slope in x. Repelled electrons fall as eˣ. Attracted ones grow as 1 + x to a
    /// sphere, and as 2√(x/π) + eˣ erfc √x to a wire.
    pub fn electrons(&self, x: f64) -> [f64; 2] {
        let factors = match self.orbit.shape {
            _ if x <= 0.0 => [x.exp(); 2],
            Shape::Sphere => [1.0 + x, 1.0],
            Shape::Wire => {
                let tail = scaled_erfc_of_root(x);
                [2.0 * (x / PI).sqrt() + tail, tail]
            }
        };
        factors.map(|factor| self.orbit.electron * factor)
    }

    /// j_i + j_ph at `x` in A/m², and how fast it falls with x. Above the plasma's potential, the ions fall as
    /// exp(−power·gain·x), and the photoelectrons as (1 + φ/V_ph)·exp(−φ/V_ph).
    pub fn positive(&self, x: f64) -> [f64; 2] {
        let OrbitLimited { ion, gain, power, .. } = self.orbit;
        if x <= 0.0 {
            let ion = self.orbit.attracted_ions(-x);
            return [ion + self.photo, ion * power * gain / (1.0 - gain * x)];
        }
        let ion = ion * (-power * gain * x).exp();
        let rate = self.volts / PHOTOELECTRON_VOLTS;
        let escaping = self.photo * (-rate * x).exp();
        [ion + escaping * (1.0 + rate * x), ion * power * gain + escaping * rate * rate * x]
    }

    fn state(&self, x: f64, [electron, rise]: [f64; 2], [positive, fall]: [f64; 2]) -> Collecting {
        Collecting {
            potential: x * self.volts,
            current: electron - positive,
            traffic: electron + positive,
            conductance: (rise + fall) / self.volts,
        }
    }

    /// Where its currents cancel. It is sought as the root of ln(j_e/(j_i + j_ph)), which is nearly straight.
    pub fn float(&self) -> Collecting {
        let mut last = (0.0, [0.0; 2], [0.0; 2]);
        find_root(0.0, |x| {
            let ([electron, rise], [positive, fall]) = (self.electrons(x), self.positive(x));
            last = (x, [electron, rise], [positive, fall]);
            (positive / electron).ln() / (rise / electron + fall / positive)
        });
        self.state(last.0, last.1, last.2)
    }

    /// Where a `balance` of currents is zero. That gives a current in A which rises with the potential, and its
    /// slope in S.
    pub fn balanced(
        &self,
        start: Collecting,
        mut balance: impl FnMut(&Collecting) -> [f64; 2],
    ) -> Collecting {
        let (first, mut state) = (start.potential / self.volts, start);
        find_root(first, |x| {
            if x != first {
                state = self.state(x, self.electrons(x), self.positive(x));
            }
            let [excess, slope] = balance(&state);
            -excess / (slope * self.volts)
        });
        state
    }

    /// χ = −eφ/kT_e of a conductor in that `state`.
    pub fn chi(&self, state: &Collecting) -> f64 {
        -state.potential / self.volts
    }

    /// The same conductor out of the sunlight; `None` if it is not in it.
    pub fn shaded(&self) -> Option<Self> {
        (self.photo > 0.0).then_some(Self { photo: 0.0, ..*self })
    }
}

/// eˣ·erfc √x, by its asymptotic series where x is large.
fn scaled_erfc_of_root(x: f64) -> f64 {
    if x < LARGEST_EXPONENT {
        return x.exp() * libm::erfc(x.sqrt());
    }
    (1.0 - (0.5 - (0.75 - 1.875 / x) / x) / x) / (PI * x).sqrt()
}
