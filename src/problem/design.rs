//! One design: an antenna and its front end, with every value fixed.

use std::sync::Arc;

use super::{Signal, Slot, Tolerance};
use crate::antenna::Antenna;
use crate::receiver::Receiver;

/// An antenna and its front end, with every value fixed.
#[derive(Debug, Clone)]
pub(crate) struct Design {
    pub antenna: Antenna,
    pub receiver: Receiver,
    /// The rocket's spin rate, Hz.
    pub spin: Option<f64>,
    pub context: Arc<Context>,
}

/// What a scenario says of a design besides its values. Every design of one search shares it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Context {
    pub signal: Signal,
    /// How far each arm of a pair may lie from the pair's mean; none for one arm.
    pub mismatch: Vec<(Slot, Tolerance)>,
    /// The name of each part that has one, after the index of its stage: `None` for the amplifier.
    pub part_names: Vec<(Option<usize>, String)>,
}

impl Design {
    pub fn new(antenna: Antenna, receiver: Receiver) -> Self {
        Self { antenna, receiver, spin: None, context: Arc::default() }
    }

    /// The `part` of the stage at this index, or with `None` of the amplifier.
    pub fn part_name(&self, stage: Option<usize>) -> Option<&str> {
        let mut names = self.context.part_names.iter();
        names.find(|(own, _)| *own == stage).map(|(_, name)| name.as_str())
    }
}
