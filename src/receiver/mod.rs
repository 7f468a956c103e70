//! The front end: a chain of stages from the antenna to the amplifier.
//!
//! Each kind of stage has a file, and implements the trait in `stage.rs`. The chain matrix, the
//! noise, the DC paths and the poles each have a file too, which walks the stages and knows no kind.

mod aliasing;
mod amplifier;
mod back_end;
mod chain;
mod component;
mod dc;
mod follower;
pub(crate) mod measured;
mod noise;
mod poles;
mod polynomial;
mod section;
mod stage;
mod standard;
#[cfg(test)]
mod tests;

pub(crate) use amplifier::Amplifier;
pub(crate) use back_end::{Adc, BackEnd, Filter};
pub(crate) use chain::Chain;
pub(crate) use component::{Component, Device};
pub(crate) use dc::{DcLoad, Floating};
pub(crate) use follower::Follower;
pub(crate) use noise::NoiseSource;
pub(crate) use poles::{Lumped, damping};
pub(crate) use section::{Placement, Section, in_parallel};
pub(crate) use stage::Stage;
pub(crate) use standard::Series;

/// One front end.
#[derive(Debug, Clone)]
pub(crate) struct Receiver {
    /// From the antenna to the amplifier. Parts are named by their stage: R1, C1, R2, ….
    pub stages: Vec<Stage>,
    pub amplifier: Amplifier,
    pub back_end: BackEnd,
    /// Of the resistors, K.
    pub temperature: f64,
}

impl Receiver {
    /// With an ideal amplifier, at 300 K.
    pub fn new(stages: Vec<Stage>) -> Self {
        let amplifier = Amplifier::default();
        Self { stages, amplifier, back_end: BackEnd::NONE, temperature: 300.0 }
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
        match &mut self.stages[index] {
            Stage::Section(section) => section,
            Stage::Follower(_) => unreachable!("a section's value has a section's index"),
        }
    }

    /// The one follower that it may have, and its index among the stages.
    pub fn follower(&self) -> Option<(usize, &Follower)> {
        self.stages.iter().enumerate().find_map(|(index, stage)| match stage {
            Stage::Follower(follower) => Some((index, follower)),
            Stage::Section(_) => None,
        })
    }

    /// The follower and the stages ahead of it; none if there is no follower.
    pub fn up_to_follower(&self) -> &[Stage] {
        &self.stages[..self.follower().map_or(0, |(index, _)| index + 1)]
    }

    pub fn follower_mut(&mut self) -> Option<&mut Follower> {
        self.stages.iter_mut().find_map(|stage| match stage {
            Stage::Follower(follower) => Some(follower),
            Stage::Section(_) => None,
        })
    }

    /// The input of the follower at this `stage`, or with `None` that of the amplifier.
    pub fn input(&self, stage: Option<usize>) -> &Amplifier {
        match stage.map(|index| &self.stages[index]) {
            None => &self.amplifier,
            Some(Stage::Follower(follower)) => &follower.input,
            Some(Stage::Section(_)) => unreachable!("an input's value has the follower's index"),
        }
    }

    pub fn input_mut(&mut self, stage: Option<usize>) -> &mut Amplifier {
        match stage.map(|index| &mut self.stages[index]) {
            None => &mut self.amplifier,
            Some(Stage::Follower(follower)) => &mut follower.input,
            Some(Stage::Section(_)) => unreachable!("an input's value has the follower's index"),
        }
    }

    /// The inputs of the follower and of the amplifier, each with its name.
    pub fn inputs(&self) -> impl Iterator<Item = (&'static str, &Amplifier)> {
        let follower = self.follower().map(|(_, follower)| ("follower", &follower.input));
        follower.into_iter().chain([("amplifier", &self.amplifier)])
    }

    /// Whether anything ahead of the follower returns to its output.
    pub fn has_guard(&self) -> bool {
        self.sections().any(|(_, section)| section.guard.is_some())
            || self.follower().is_some_and(|(_, own)| {
                own.guard.is_some() || own.differential_capacitance.is_some()
            })
    }

    /// Whether its stability must be judged. A real op-amp's differential capacitance is a guard of its own.
    pub fn has_loop(&self) -> bool {
        self.has_guard() || self.follower().is_some_and(|(_, own)| own.bandwidth.is_some())
    }

    /// The receivers for which stability is judged: one for each of [`Follower::completions`].
    pub fn completions(&self) -> Vec<Self> {
        let Some((index, follower)) = self.follower() else { return Vec::new() };
        let with = |follower: Follower| {
            let mut receiver = self.clone();
            receiver.stages[index] = Stage::Follower(follower);
            receiver
        };
        follower.completions().into_iter().map(with).collect()
    }

    /// The components of each stage in turn.
    pub fn components(&self) -> impl Iterator<Item = Vec<Component<'_>>> {
        self.stages.iter().enumerate().map(|(index, stage)| stage.components(index))
    }

    /// Whether nothing in it makes noise.
    pub fn is_silent(&self) -> bool {
        self.amplifier.is_silent()
            && self.back_end.adc.is_none()
            && self.stages.iter().all(Stage::is_silent)
    }
}
