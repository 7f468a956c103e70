//! One of the receivers that a scenario's `choices` of parts and its `network` stand for.

use std::ops::Range;
use std::sync::Arc;

use super::keys::Keys;
use crate::problem::{Problem, Slot};

/// What differs between the receivers of one scenario. Each field is that of [`Scenario`](super::Scenario).
#[derive(Debug, Clone)]
pub(crate) struct Variant {
    pub problem: Problem,
    pub keys: Arc<Keys>,
    pub assumptions: Vec<String>,
    pub warnings: Vec<String>,
    pub selection: Selection,
}

/// Which of the `choices` of parts a receiver has, and where its network lies.
#[derive(Debug, Clone)]
pub(crate) struct Selection {
    /// The indices of the follower and of the amplifier among their `choices`.
    pub choice: (usize, usize),
    /// Those of the parts that were chosen; empty with no `choices`.
    pub names: String,
    /// The values that come with those parts.
    pub of_choice: Vec<Slot>,
    /// The indices of the stages that the network became; `None` if the scenario has no network.
    pub network: Option<Range<usize>>,
    /// The resistors and capacitors in those stages.
    pub parts: usize,
}

impl Selection {
    pub fn is_in_network(&self, slot: Slot) -> bool {
        self.network.as_ref().zip(slot.stage()).is_some_and(|(stages, own)| stages.contains(&own))
    }

    /// The name by which `--set` reaches `slot` in the scenario as it was written. A value of the network or of a
    /// chosen part has none.
    pub fn name_of(&self, slot: Slot) -> Option<String> {
        if self.is_in_network(slot) || self.of_choice.contains(&slot) {
            return None;
        }
        Some(match (&self.network, slot) {
            // As it was written, the network is one stage.
            (
                Some(network),
                Slot::Resistor(index) | Slot::Capacitor(index) | Slot::Guard(index),
            ) if index >= network.end => {
                format!("receiver.{}.{}", index - network.len() + 2, slot.key())
            }
            _ => slot.label(),
        })
    }
}
