//! The currents to a conductor, per unit of area, and the potential at which they cancel.
//!
//! Here x = eφ/kT_e, where φ is the conductor's potential above the plasma's.

use std::f64::consts::{FRAC_1_PI, PI};

use crate::constants::{BOLTZMANN, CHARGE, ELECTRON_MASS};
use crate::ionosphere::Plasma;

/// The photoelectrons' temperature, V.
const PHOTOELECTRON_VOLTS: f64 = 1.5;

/// A conductor where its currents cancel.
#[derive(Debug, Clone, Copy)]
pub(super) struct Floating {
    /// φ, V.
    pub potential: f64,
    /// j_e, A/m².
    pub electron_current: f64,
    /// d(j_e − j_i − j_ph)/dφ, S/m².
    pub conductance: f64,
}

/// The orbit-limited currents to a wire or a sphere.
#[derive(Debug, Clone, Copy)]
pub(super) struct Currents {
    is_sphere: bool,
    /// kT_e/e.
    volts: f64,
    /// j_e, j_i and j_ph at the plasma's potential, A/m².
    electron: f64,
    pub ion: f64,
    photo: f64,
    /// kT_e over an ion's kinetic energy.
    gain: f64,
}

impl Currents {
    /// `speed` is in m/s, and `photoemission` in A/m² of a surface that faces the Sun.
    pub fn new(plasma: &Plasma, is_sphere: bool, speed: f64, photoemission: f64) -> Self {
        let thermal = BOLTZMANN * plasma.te;
        // The share of its area that a stream meets, and the thermal part of the ions' speed.
        let (share, spread) = if is_sphere { (0.25, 8.0 / PI) } else { (FRAC_1_PI, 2.0) };
        let squared_speed = speed * speed + spread * BOLTZMANN * plasma.ti / plasma.ion_mass;
        Self {
            is_sphere,
            volts: thermal / CHARGE,
            electron: plasma.ne * CHARGE * (thermal / (2.0 * PI * ELECTRON_MASS)).sqrt(),
            ion: share * plasma.ni * CHARGE * squared_speed.sqrt(),
            photo: share * photoemission,
            gain: 2.0 * thermal / (plasma.ion_mass * squared_speed),
        }
    }

    /// j_e at `x`, and its slope.
    pub fn electrons(&self, x: f64) -> [f64; 2] {
        let factors = if x <= 0.0 {
            [x.exp(); 2]
        } else if self.is_sphere {
            [1.0 + x, 1.0]
        } else {
            let tail = scaled_erfc_of_root(x);
            [2.0 * (x / PI).sqrt() + tail, tail]
        };
        factors.map(|factor| self.electron * factor)
    }

    /// j_i + j_ph at `x`, and how fast it falls.
    pub fn positive(&self, x: f64) -> [f64; 2] {
        let power = if self.is_sphere { 1.0 } else { 0.5 };
        if x <= 0.0 {
            let focusing = 1.0 - self.gain * x;
            let ion = self.ion * if self.is_sphere { focusing } else { focusing.sqrt() };
            return [ion + self.photo, ion * power * self.gain / focusing];
        }
        let ion = self.ion * (-power * self.gain * x).exp();
        let rate = self.volts / PHOTOELECTRON_VOLTS;
        let escaping = self.photo * (-rate * x).exp();
        [ion + escaping * (1.0 + rate * x), ion * power * self.gain + escaping * rate * rate * x]
    }

    /// Newton's method on ln(j_e/(j_i + j_ph)), which rises with x, kept within a bracket of its root.
    pub fn float(&self) -> Floating {
        let (mut x, mut low, mut high) = (0.0_f64, f64::NEG_INFINITY, f64::INFINITY);
        let mut state = (self.electrons(x), self.positive(x));
        for _ in 0..200 {
            let ([electron, rise], [positive, fall]) = state;
            let step = (positive / electron).ln() / (rise / electron + fall / positive);
            if step.abs() <= 1e-12 * (1.0 + x.abs()) {
                break;
            }
            *(if electron < positive { &mut low } else { &mut high }) = x;
            x = if low < x + step && x + step < high { x + step } else { (low + high) / 2.0 };
            state = (self.electrons(x), self.positive(x));
        }
        let ([electron_current, rise], [_, fall]) = state;
        let conductance = (rise + fall) / self.volts;
        Floating { potential: x * self.volts, electron_current, conductance }
    }
}

/// eˣ·erfc √x.
fn scaled_erfc_of_root(x: f64) -> f64 {
    if x < 600.0 {
        return x.exp() * libm::erfc(x.sqrt());
    }
    (1.0 - (0.5 - (0.75 - 1.875 / x) / x) / x) / (PI * x).sqrt()
}
