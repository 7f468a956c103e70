//! The few kinds of component that every stage is drawn and simulated with.

use super::measured::MeasuredImpedance;
use super::{Follower, Placement};

/// What a component is. The netlist and the schematic each know how to show every one.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Device<'a> {
    /// Ω.
    Resistor(f64),
    /// F.
    Capacitor(f64),
    Measured(&'a MeasuredImpedance),
    /// Its gain, bandwidth and noise. It drives the guards.
    Buffer(&'a Follower),
}

/// One component of a stage. Those of one stage that lie in series are in parallel with each other.
#[derive(Debug, Clone)]
pub(crate) struct Component<'a> {
    /// `R3` is the resistor of the third stage.
    pub name: String,
    pub device: Device<'a>,
    pub placement: Placement,
    /// Its far end is at this share of the buffer's output, and not at ground.
    pub guard: Option<f64>,
    pub is_stray: bool,
}

impl<'a> Component<'a> {
    pub(super) fn new(name: String, device: Device<'a>, placement: Placement) -> Self {
        Self { name, device, placement, guard: None, is_stray: false }
    }
}
