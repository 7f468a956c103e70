//! The figures that the last amplifier and a follower both have.

use crate::constants::CHARGE;

/// An amplifier's input, and the swing of its output. All zeros is an ideal one.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Amplifier {
    /// F, to ground.
    pub capacitance: f64,
    /// A.
    pub bias_current: f64,
    /// V/√Hz, well above the corner.
    pub voltage_noise: f64,
    /// Hz; below it the voltage noise's power rises as 1/f.
    pub noise_corner: f64,
    /// A/√Hz; 0 if it is not given.
    pub current_noise: f64,
    /// Its output clips at this many volts either way; 0 if it never does.
    pub max_output: f64,
}

impl Amplifier {
    /// Whether it adds no noise.
    pub fn is_silent(&self) -> bool {
        self.voltage_noise == 0.0 && self.current_noise == 0.0
    }

    /// V/√Hz, at `frequency` in Hz.
    pub fn voltage_noise_at(&self, frequency: f64) -> f64 {
        self.voltage_noise * (1.0 + self.noise_corner / frequency).sqrt()
    }

    /// √(2e·I) of its bias current, A/√Hz: the least current noise that it can have.
    pub fn shot_noise(&self) -> f64 {
        (2.0 * CHARGE * self.bias_current).sqrt()
    }

    /// The current noise that is counted, A/√Hz: that which is given, or else the shot noise.
    pub fn counted_current_noise(&self) -> f64 {
        if self.current_noise > 0.0 { self.current_noise } else { self.shot_noise() }
    }

    /// What its bias current leaves across `resistance` (Ω), V.
    pub(super) fn offset(&self, resistance: f64) -> f64 {
        if self.bias_current == 0.0 { 0.0 } else { self.bias_current * resistance.abs() }
    }
}
