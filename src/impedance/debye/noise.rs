//! The plasma's own noise.

use crate::constants::{BOLTZMANN, CHARGE};
use crate::lanes::Real;

/// Of a floating surface that collects an `electron_current` (A), in A²/Hz. As much current flows the
/// other way, and each gives 2eI.
#[inline(always)]
pub(super) fn shot(electron_current: f64) -> f64 {
    4.0 * CHARGE * electron_current
}

/// Of the plasma's `resistance` (Ω) at the electrons' temperature `te` (K), in V²/Hz.
#[inline(always)]
pub(super) fn thermal<T: Real>(te: f64, resistance: T) -> T {
    resistance * (4.0 * BOLTZMANN * te)
}
