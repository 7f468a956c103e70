//! Values that take the place of a scenario's own, as `--set` gives them.
//!
//! They change the tree of keys before it is read, so they pass every check that a file does.

use serde::Serialize;
use serde_yaml::{Mapping, Value};

use super::document::{self, child};
use crate::error::{Error, Result};
use crate::input::caps;
use crate::problem::Slot;
use crate::run::Override;
use crate::run::keys::{Amplifier, Antenna, Block, Boom, Follower, Keys, Network, Section, Stage};
use crate::wording::{listed, quoted, suggestion};

/// The keys of a design value that a plain value leaves in place.
const KEPT: [&str; 2] = ["tolerance", "mismatch"];

/// The names of the keys of `T`.
fn keys_of<T: Default + Serialize>() -> Vec<String> {
    let Ok(Value::Mapping(fields)) = serde_yaml::to_value(T::default()) else { return Vec::new() };
    fields.keys().filter_map(Value::as_str).map(str::to_owned).collect()
}

fn at<'a>(tree: &'a Value, path: &str) -> Option<&'a Value> {
    path.split('.').try_fold(tree, child)
}

/// `series`, `shunt`, `follower` or `network`: the one key of the stage with that number.
fn kind_of_stage<'a>(tree: &'a Value, number: &str) -> Option<&'a str> {
    child(tree.get("receiver")?, number)?.as_mapping()?.keys().next()?.as_str()
}

/// The name and the path of each design value that a block at `path` may have.
fn values_of<B: Block + Default>(path: &str, context: B::Context) -> Vec<(String, String)> {
    let named = |(slot, key, _): (Slot, &str, _)| (slot.label(), format!("{path}.{key}"));
    B::default().values(context).into_iter().map(named).collect()
}

/// The name and the path of each design value. A part that a section lacks has none, so that a slip
/// of its number adds no part. Nor has a section behind a network, whose number depends on the arrangement.
fn design_values(tree: &Value) -> Vec<(String, String)> {
    let is_given = |(_, path): &(String, String)| at(tree, path).is_some();
    let mut values = values_of::<Antenna>("antenna", Slot::BoomRadius);
    // A boom's size goes into the `boom` block, unless the scenario gives it beside the block.
    values.retain(|value| !value.1.starts_with("antenna.boom_") || is_given(value));
    values.extend(values_of::<Boom>("antenna.boom", Slot::BoomRadius));
    let mut is_numbered = true;
    for (index, number) in (1..).map(|number: usize| number.to_string()).enumerate() {
        let Some(kind) = kind_of_stage(tree, &number) else { break };
        let path = format!("receiver.{number}.{kind}");
        if kind == "follower" {
            values.extend(values_of::<Follower>(&path, index));
        } else if kind == "network" {
            is_numbered = false;
            values.extend(
                keys_of::<Network>()
                    .iter()
                    .map(|key| (format!("network.{key}"), format!("{path}.{key}"))),
            );
        } else if is_numbered {
            values.extend(values_of::<Section>(&path, index).into_iter().filter(is_given));
        }
    }
    values.extend(values_of::<Amplifier>("amplifier", ()));
    values
}

/// The keys that lead to what `name` stands for.
fn path_of(name: &str, tree: &Value) -> Result<Vec<String>> {
    let top = keys_of::<Keys>();
    let top: Vec<&str> = top.iter().map(String::as_str).collect();
    // Messages write a place as `receiver[3].shunt.r`.
    let dotted = name.trim().replace('[', ".").replace(']', "");
    let plain = |name: &str| name.to_lowercase().replace([' ', '_', '.'], "");
    let values = design_values(tree);
    // A design value's name may be followed by a key of its own, and may hold a point for its space.
    let mut splits = [(&dotted[..], "")].into_iter().chain(dotted.rsplit_once('.'));
    let named = splits.find_map(|(name, key)| {
        // The follower's values also go by their keys, as in `follower.differential_capacitance`.
        let by_key =
            |path: &str| path.find("follower").is_some_and(|at| plain(&path[at..]) == plain(name));
        let (_, path) =
            values.iter().find(|(label, path)| plain(label) == plain(name) || by_key(path))?;
        Some(format!("{path}.{key}"))
    });
    let first = dotted.split('.').next().unwrap_or_default();
    let in_block = first.split_once([' ', '_']).is_some_and(|(block, _)| top.contains(&block));
    let whole = match named {
        Some(path) => path,
        None if top.contains(&first) => dotted.clone(),
        None if in_block => dotted.replacen([' ', '_'], ".", 1),
        None => {
            let given = values.iter().filter(|(_, path)| at(tree, path).is_some());
            let names: Vec<String> = given.map(|(label, _)| quoted(label)).collect();
            let likely = suggestion(first, values.iter().map(|it| it.0.as_str()).chain(top));
            return Err(Error::input(format!(
                "there is no value {}; {}this scenario has {}. Name anything else by its keys, like \
                 `limits.max_mass` or `receiver.1.c`",
                quoted(name),
                if likely.ends_with('?') { likely + " Otherwise, " } else { String::new() },
                names.join(", "),
            )));
        }
    };
    let mut path: Vec<String> =
        whole.split('.').filter(|step| !step.is_empty()).map(str::to_owned).collect();
    if path.len() > caps::YAML_DEPTH {
        let limit = caps::YAML_DEPTH;
        return Err(Error::too_large(format!("the name has more than the limit of {limit} keys")));
    }
    // The stage's kind may be left out.
    if let [block, number, key, ..] = &path[..]
        && block == "receiver"
        && !keys_of::<Stage>().contains(key)
        && let Some(kind) = kind_of_stage(tree, number)
    {
        path.insert(2, kind.to_owned());
    }
    Ok(path)
}

/// Puts `new` at the end of `path`, or with `None` takes away what is there. Keys are added as needed.
fn put(parent: &mut Value, path: &[String], new: Option<Value>) -> std::result::Result<(), String> {
    let Some((step, rest)) = path.split_first() else {
        *parent = new.unwrap_or_default();
        return Ok(());
    };
    let is_removal = new.is_none() && rest.is_empty();
    match parent {
        Value::Sequence(items) => {
            let number = step.parse::<usize>().ok().filter(|at| (1..=items.len()).contains(at));
            let count = items.len();
            let index =
                number.ok_or(format!("{} is not a number from 1 to {count}", quoted(step)))? - 1;
            if is_removal { drop(items.remove(index)) } else { put(&mut items[index], rest, new)? }
        }
        Value::Mapping(entries) if new.is_none() && !entries.contains_key(step) => {
            return Err(format!("there is no {} to remove", quoted(step)));
        }
        Value::Mapping(entries) if is_removal => drop(entries.shift_remove(step)),
        Value::Mapping(entries) => {
            put(entries.entry(step.as_str().into()).or_insert(Value::Null), rest, new)?;
        }
        _ => {
            // A plain value that is given a tolerance, a mismatch or a series stays, as its `value`.
            let mut entries = Mapping::new();
            if parent.is_string() && ["tolerance", "mismatch", "series"].contains(&step.as_str()) {
                entries.insert("value".into(), parent.clone());
            }
            *parent = entries.into();
            put(parent, path, new)?;
        }
    }
    Ok(())
}

/// A change that has been made.
pub(super) struct Change {
    pub words: String,
    /// To the part of the tree that no longer follows the file's lines.
    pub path: Vec<String>,
}

fn apply_one(tree: &mut Value, change: &Override) -> Result<Change> {
    let Override { name, value: text } = change;
    if text.trim().is_empty() {
        return Err(Error::input("there is no value; give one, or `null` to remove the key"));
    }
    let mut path = path_of(name, tree)?;
    let mut new =
        document::parse(&document::with_plain_spaces(text)).map_err(Error::without_own_line)?;
    let old = path.iter().try_fold(&*tree, |parent, step| child(parent, step));
    let mut words = format!("{} = {}", name.trim(), text.trim());
    let is_plain = new.is_string();
    for key in KEPT {
        let Some(kept) = old.and_then(|old| old.get(key)) else { continue };
        if is_plain {
            put(&mut new, &[key.to_owned()], Some(kept.clone())).map_err(Error::input)?;
        } else if !new.is_null() && new.get(key).is_none() {
            words += &format!(" (its {key} is gone)");
        }
    }
    let is_removal = new.is_null();
    put(tree, &path, (!is_removal).then_some(new)).map_err(Error::input)?;
    // The items behind one that is removed change their numbers.
    if is_removal && path.last().is_some_and(|step| step.parse::<usize>().is_ok()) {
        path.pop();
    }
    Ok(Change { words, path })
}

/// Makes the `changes` to `tree`, in turn.
pub(super) fn apply(tree: &mut Value, changes: &[Override]) -> Result<Vec<Change>> {
    let each = |change| {
        apply_one(tree, change).map_err(|error| blamed(error, std::slice::from_ref(change)))
    };
    changes.iter().map(each).collect()
}

/// `error` with a word on the `changes`, which may have caused it though the file does not show them.
pub(super) fn blamed(error: Error, changes: &[Override]) -> Error {
    let each = changes.iter().map(|it| quoted(&format!("{}={}", it.name, it.value)));
    if changes.is_empty() { error } else { error.adding(&format!("with {}", listed(each))) }
}
