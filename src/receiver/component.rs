//! The few kinds of component that every stage is drawn and simulated with.

use super::Placement;
use super::measured::MeasuredImpedance;

/// What a component is. The netlist and the schematic each know how to show every one.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Device<'a> {
    /// Ω.
    Resistor(f64),
    /// F.
    Capacitor(f64),
    Measured(&'a MeasuredImpedance),
}

/// One component of a stage. Those of one stage that lie in series are in parallel with each other.
#[derive(Debug, Clone)]
pub(crate) struct Component<'a> {
    /// `R3` is the resistor of the third stage.
    pub name: String,
    pub device: Device<'a>,
    pub placement: Placement,
}
