//! A scenario with every free value fixed, as text that reads back to the same design.

use serde_yaml::{Mapping, Value};

use crate::problem::{Design, Limit};
use crate::run::{FORMAT, Outline, Scenario};
use crate::units;

/// A whole number is written without quotes.
fn scalar(text: &str) -> Value {
    text.parse::<u32>()
        .ok()
        .filter(|number| number.to_string() == text)
        .map_or_else(|| text.into(), Value::from)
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
            [("value".into(), value)]
                .into_iter()
                .chain(entries(kept, design))
                .collect::<Mapping>()
                .into()
        }
    }
}

/// `scenario` with the values of `design`, and with paths that work from any folder. `changed` takes
/// the place of its own limit of that kind.
pub(super) fn text(scenario: &Scenario, design: &Design, changed: Option<Limit>) -> String {
    let mut top = Mapping::from_iter([
        ("format".into(), FORMAT.into()),
        ("name".into(), scenario.name.as_str().into()),
    ]);
    if let Value::Mapping(rest) = written(&scenario.outline, design) {
        top.extend(rest);
    }
    let mut top = Value::from(top);
    if let Some(Limit { kind, bound }) = changed {
        top["limits"][kind.key()] = units::exact(bound, kind.dimension()).into();
    }
    serde_yaml::to_string(&top).expect("a tree of text, lists and mappings is YAML")
}
