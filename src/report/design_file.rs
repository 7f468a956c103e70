//! A scenario with every free value fixed, as text that reads back to the same design.

use serde_yaml::{Mapping, Value};

use crate::problem::Design;
use crate::run::{FORMAT, Outline, Scenario};
use crate::units;

/// A number or a truth value is written without quotes, if YAML then spells it as it was typed.
fn scalar(text: &str) -> Value {
    let number = text.parse::<serde_yaml::Number>().ok();
    let number = number.filter(|number| number.is_finite() && number.to_string() == text);
    number.map(Value::Number).or(text.parse().ok().map(Value::Bool)).unwrap_or_else(|| text.into())
}

fn entries(pairs: &[(Outline, Outline)], design: &Design) -> Mapping {
    pairs.iter().map(|(key, value)| (written(key, design), written(value, design))).collect()
}

fn written(outline: &Outline, design: &Design) -> Value {
    match outline {
        Outline::Empty => Value::Null,
        Outline::Text(text) => scalar(text),
        Outline::List(items) => items.iter().map(|item| written(item, design)).collect(),
        Outline::Map(pairs) => entries(pairs, design).into(),
        Outline::Free(slot, kept) => {
            let value = scalar(&units::exact(design.get(*slot), slot.dimension()));
            if kept.is_empty() {
                return value;
            }
            let first = [("value".into(), value)].into_iter();
            Mapping::from_iter(first.chain(entries(kept, design))).into()
        }
    }
}

impl Scenario {
    /// This scenario with the values of `design`, as the text of `design.yaml`. It works from any folder.
    pub(crate) fn text_with(&self, design: &Design) -> String {
        let mut top = Mapping::from_iter([
            ("format".into(), FORMAT.into()),
            ("name".into(), self.name.as_str().into()),
        ]);
        if let Value::Mapping(rest) = written(&self.outline, design) {
            top.extend(rest);
        }
        let keys = serde_yaml::to_string(&top).expect("a tree of text, lists and mappings is YAML");
        format!("# Written by whipz: the scenario with every free value fixed.\n{keys}")
    }

    /// The same as a scenario. No file is read again.
    pub(crate) fn fixed_at(&self, design: &Design) -> Self {
        let mut scenario = Self { text: self.text_with(design), reread: None, ..self.clone() };
        scenario.problem.template = design.clone();
        scenario.problem.variables.clear();
        scenario
    }
}
