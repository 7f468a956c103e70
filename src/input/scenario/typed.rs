//! A scenario's tree to its [`Keys`], with serde's faults put into a user's words.

use serde_path_to_error::Segment;
use serde_yaml::{Mapping, Value};

use super::notation;
use super::place::Place;
use crate::error::{Error, Result};
use crate::run::FORMAT;
use crate::run::keys::Keys;

/// Refuses a file of a later format before its unknown keys can confuse the matter.
fn check_format(tree: &Value, top: &Place) -> Result<()> {
    if !tree.is_mapping() {
        return Err(top.fault("this is not a scenario, which holds keys such as `antenna:` and `receiver:`; `whipz init` writes one"));
    }
    match tree["format"].as_str().and_then(|text| text.parse::<u64>().ok()) {
        Some(format) if format > FORMAT.into() => Err(top.key("format").fault(format!(
            "this scenario has format {format}, and this whipz reads format {FORMAT}; upgrade whipz"
        ))),
        _ => Ok(()),
    }
}

/// Serde takes a key with no value for one that is not given, so `max_mass:` would drop a limit in silence.
/// As an empty mapping it is a block with no keys, and is refused where a value belongs.
/// An item of a list or a choice is never left empty on purpose, and would pass for an ideal part.
fn fill_empty_values(tree: &mut Value, place: &Place, may_be_empty: bool) -> Result<()> {
    match tree {
        Value::Null if may_be_empty => *tree = Mapping::new().into(),
        Value::Null => return Err(place.fault("there is no value; give one, or remove this entry")),
        Value::Sequence(items) => {
            for (index, item) in items.iter_mut().enumerate() {
                fill_empty_values(item, &place.item(index), false)?;
            }
        }
        Value::Mapping(entries) => {
            for (key, value) in entries {
                let key = key.as_str().unwrap_or_default();
                fill_empty_values(value, &place.key(key), key != "choices")?;
            }
        }
        _ => {}
    }
    Ok(())
}

/// Why the value that was `found` cannot stand where serde `expected` something else.
fn wrong_form(found: &Value, expected: &str) -> String {
    let found = match found {
        Value::Mapping(keys) if keys.is_empty() => {
            return "there is no value; give one, or remove the key".to_owned();
        }
        Value::Mapping(_) => "keys",
        Value::Sequence(_) => "a list",
        _ => "a single value",
    };
    match expected {
        "a sequence" => {
            "a list of sections belongs here, each like `- shunt: {r: 10 MΩ, c: 10 pF}`".to_owned()
        }
        "a string" => format!("a single value belongs here, not {found}"),
        "a single value or keys" => format!("a single value or keys belong here, not {found}"),
        _ => format!("keys belong here, each as `key: value`, not {found}"),
    }
}

fn fault(
    cause: &serde_path_to_error::Error<serde_yaml::Error>,
    tree: &Value,
    top: &Place,
) -> Error {
    let (mut parent, mut place, mut found, mut last_key) = (top.clone(), top.clone(), tree, "");
    for segment in cause.path() {
        parent = place.clone();
        match segment {
            Segment::Seq { index } => (place, found) = (parent.item(*index), &found[index]),
            Segment::Map { key } => (place, found, last_key) = (parent.key(key), &found[key], key),
            Segment::Enum { .. } | Segment::Unknown => {}
        }
    }
    let message = cause.inner().to_string();
    match message.rsplit_once(", expected ") {
        Some((_, known)) if message.starts_with("unknown field") => {
            let known: Vec<&str> = known.split('`').skip(1).step_by(2).collect();
            parent.unknown_key(last_key, &known)
        }
        Some((_, expected)) if message.starts_with("invalid type") => {
            place.fault(wrong_form(found, expected))
        }
        _ => place.fault(message),
    }
}

pub(super) fn keys(mut tree: Value, top: &Place) -> Result<Keys> {
    check_format(&tree, top)?;
    fill_empty_values(&mut tree, top, true)?;
    let keys =
        serde_path_to_error::deserialize(&tree).map_err(|cause| fault(&cause, &tree, top))?;
    notation::check_lists(&keys, top)?;
    Ok(keys)
}
