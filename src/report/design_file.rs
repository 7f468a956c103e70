//! A scenario with every free value fixed, as text that reads back to the same design.

use crate::problem::Design;
use crate::run::keys::{DesignValue, Keys, Text, ValueKeys};
use crate::run::{FORMAT, Scenario};

impl Scenario {
    /// This scenario with the values of `design`, as the text of `design.yaml`. It works from any folder.
    pub(crate) fn text_with(&self, design: &Design) -> String {
        let mut keys = Keys::clone(&self.keys);
        keys.format = Some(FORMAT.to_string().into());
        keys.name.get_or_insert_with(|| self.name.as_str().into());
        keys.change_values(design, |slot, stated| {
            if let DesignValue::Keys(free) = stated {
                let value = Some(Text::quantity(design.get(slot), slot.dimension()));
                *stated = ValueKeys { value, min: None, max: None, choices: None, ..*free.clone() }
                    .into();
            }
        });
        format!("# Written by whipz: the scenario with every free value fixed.\n{}", keys.to_yaml())
    }

    /// The same as a scenario. No file is read again.
    pub(crate) fn fixed_at(&self, design: &Design) -> Self {
        let mut scenario = Self { text: self.text_with(design), reread: None, ..self.clone() };
        scenario.problem.template = design.clone();
        scenario.problem.variables.clear();
        scenario
    }
}
