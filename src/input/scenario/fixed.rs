//! A scenario with every free value fixed, as text that reads back to the same design.

use serde_yaml::{Mapping, Value};

use super::{FORMAT, Scenario};
use crate::input::yaml::{self, Node};
use crate::problem::{Design, Limit, Slot};
use crate::units;

/// A scenario's tree, and the nodes that change when it is written again.
#[derive(Debug, Clone)]
pub(super) struct Outline {
    pub tree: Node,
    /// Values that were given as a range or a list.
    pub values: Vec<(Slot, usize)>,
    /// Paths, made absolute.
    pub portable: Vec<(usize, Value)>,
}

/// A whole number is written without quotes.
fn scalar(text: &str) -> Value {
    text.parse::<u32>()
        .ok()
        .filter(|number| number.to_string() == text)
        .map_or_else(|| text.into(), Value::from)
}

impl Outline {
    fn write(&self, node: &Node, design: &Design) -> Value {
        if let Some((_, value)) = self.portable.iter().find(|(id, _)| *id == node.id) {
            return value.clone();
        }
        match &node.value {
            yaml::Value::Empty => Value::Null,
            yaml::Value::Text(text) => scalar(text),
            yaml::Value::List(items) => items.iter().map(|item| self.write(item, design)).collect(),
            yaml::Value::Map(pairs) => {
                let mut entries: Mapping = pairs
                    .iter()
                    .map(|(key, value)| (self.write(key, design), self.write(value, design)))
                    .collect();
                let Some((slot, _)) = self.values.iter().find(|(_, id)| *id == node.id) else {
                    return entries.into();
                };
                let value = scalar(&units::exact(design.get(*slot), slot.dimension()));
                entries.retain(|key, _| key == "series" || key == "tolerance");
                if entries.is_empty() {
                    value
                } else {
                    Mapping::from_iter([("value".into(), value)].into_iter().chain(entries)).into()
                }
            }
        }
    }
}

impl Scenario {
    /// The scenario with the values of `design`, and with paths that work from any folder. `changed`
    /// takes the place of its own limit of that kind.
    pub(crate) fn fixed_at(&self, design: &Design, changed: Option<Limit>) -> String {
        let mut top = Mapping::from_iter([
            ("format".into(), FORMAT.into()),
            ("name".into(), self.name.as_str().into()),
        ]);
        if let Value::Mapping(rest) = self.outline.write(&self.outline.tree, design) {
            top.extend(rest);
        }
        let mut top = Value::from(top);
        if let Some(Limit { kind, bound }) = changed {
            top["limits"][kind.key()] = units::exact(bound, kind.dimension()).into();
        }
        serde_yaml::to_string(&top).expect("a tree of text, lists and mappings is YAML")
    }
}
