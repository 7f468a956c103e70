//! The front end: a chain of stages from the antenna to the amplifier.
//!
//! Each kind of stage has a file, and implements the trait in `stage.rs`. The chain matrix, the
//! noise, the DC paths and the poles each have a file too, which walks the stages and knows no kind.

mod chain;
mod component;
mod dc;
pub(crate) mod measured;
mod noise;
mod poles;
mod section;
mod stage;
mod standard;
#[cfg(test)]
mod tests;

pub(crate) use chain::Chain;
pub(crate) use component::{Component, Device};
pub(crate) use noise::NoiseSource;
pub(crate) use section::{Placement, Section, in_parallel};
pub(crate) use stage::Stage;
pub(crate) use standard::Series;

/// The amplifier's input. All zeros is an ideal one.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Amplifier {
    /// F; one more shunt, after the last section.
    pub capacitance: f64,
    /// A.
    pub bias_current: f64,
    /// V/√Hz, well above the corner.
    pub voltage_noise: f64,
    /// Hz; below it the voltage noise's power rises as 1/f.
    pub noise_corner: f64,
    /// A/√Hz.
    pub current_noise: f64,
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
}

/// One front end.
#[derive(Debug, Clone)]
pub(crate) struct Receiver {
    /// From the antenna to the amplifier. Parts are named by their stage: R1, C1, R2, ….
    pub stages: Vec<Stage>,
    pub amplifier: Amplifier,
    /// Of the resistors, K.
    pub temperature: f64,
}

impl Receiver {
    /// With an ideal amplifier, at 300 K.
    pub fn new(stages: Vec<Stage>) -> Self {
        Self { stages, amplifier: Amplifier::default(), temperature: 300.0 }
    }

    /// The passive sections, each with its index among the stages.
    pub fn sections(&self) -> impl Iterator<Item = (usize, &Section)> {
        self.stages.iter().enumerate().filter_map(|(index, stage)| Some((index, stage.section()?)))
    }

    /// The stage at `index`, which is a section.
    pub fn section(&self, index: usize) -> &Section {
        self.stages[index].section().expect("a section's value has a section's index")
    }

    pub fn section_mut(&mut self, index: usize) -> &mut Section {
        let Stage::Section(section) = &mut self.stages[index];
        section
    }

    /// The components of each stage in turn.
    pub fn components(&self) -> impl Iterator<Item = Vec<Component<'_>>> {
        self.stages.iter().enumerate().map(|(index, stage)| stage.components(index))
    }

    /// Whether nothing in it makes noise.
    pub fn is_silent(&self) -> bool {
        self.amplifier.is_silent() && self.stages.iter().all(Stage::is_silent)
    }
}
