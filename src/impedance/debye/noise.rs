//! The plasma's own noise.

use std::f64::consts::PI;

use crate::antenna::{Conductor, Shape};
use crate::constants::{BOLTZMANN, CHARGE, ELECTRON_MASS, EPSILON_0};
use crate::lanes::Real;

/// Schottky's shot noise 2eI, in A²/Hz, of a surface whose currents in both directions add up to `traffic` (A).
#[inline(always)]
pub(super) fn shot(traffic: f64) -> f64 {
    2.0 * CHARGE * traffic
}

/// Nyquist's noise 4kT_e·R, in V²/Hz, of the plasma's `resistance` R (Ω) at the electrons' temperature `te` (K).
#[inline(always)]
pub(super) fn thermal<T: Real>(te: f64, resistance: T) -> T {
    resistance * (4.0 * BOLTZMANN * te)
}

/// The thermal plateau, in V²/Hz: the noise of electrons that pass a `conductor` without being collected, far
/// below the plasma frequency. `te` is in K, and the `debye_length` λ in m.
///
/// (2^3.5/π^1.5) · √(m_e kT_e)/ε0 · I
///
/// I is a fit to the kinetic integral of an unmagnetised plasma, good to about 1 dB. For a wire of length ℓ and
/// radius R, 1/I = (16 + 32ℓ/(π²λ))·(1 + R²/λ²)^0.4. For a sphere, 1/I = 16·(1 + R²/λ²)^0.75.
pub(super) fn plateau(te: f64, debye_length: f64, conductor: Conductor) -> f64 {
    let girth = 1.0 + (conductor.radius / debye_length).powi(2);
    let inverse = match conductor.shape {
        Shape::Wire => {
            (16.0 + 32.0 * conductor.extent / (PI * PI * debye_length)) * girth.powf(0.4)
        }
        Shape::Sphere => 16.0 * (girth * girth.sqrt()).sqrt(),
    };
    (128.0 / PI.powi(3) * ELECTRON_MASS * BOLTZMANN * te).sqrt() / (EPSILON_0 * inverse)
}

/// The `plateau` at a frequency where (ω/ω_pe)² is `squared_ratio`. It falls as 1/√(1 + (ω/ω_pe)⁶).
#[inline(always)]
pub(super) fn rolled_off<T: Real>(plateau: f64, squared_ratio: T) -> T {
    squared_ratio.splat(plateau) / (squared_ratio * squared_ratio * squared_ratio + 1.0).sqrt()
}
