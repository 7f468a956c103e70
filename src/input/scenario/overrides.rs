//! Values that take the place of a scenario's own, as `--set` gives them.
//!
//! They change the tree of keys before it is read, so they pass every check that a file does.

use super::keys::{SIZES, STAGE, TOP};
use crate::error::{Error, Result};
use crate::input::caps;
use crate::input::yaml::{self, Node, Value};
use crate::problem::{InputValue, Slot};
use crate::run::Override;
use crate::wording::{listed, quoted, suggestion};

fn pair(key: &str, value: Node) -> (Node, Node) {
    (Node::new(Value::Text(key.to_owned())), value)
}

fn at<'a>(tree: &'a Node, path: &str) -> Option<&'a Node> {
    path.split('.').try_fold(tree, Node::get)
}

/// `series`, `shunt` or `follower`: the one key of the stage with that number.
fn kind_of_stage<'a>(tree: &'a Node, number: &str) -> Option<&'a str> {
    let Value::Map(pairs) = &tree.get("receiver")?.get(number)?.value else { return None };
    pairs.first()?.0.text()
}

/// The name and the path of each design value. A part that a section lacks has none, so that a slip
/// of its number adds no part.
fn design_values(tree: &Node) -> Vec<(String, String)> {
    let named = |block: &str, slot: Slot| (slot.label(), format!("{block}.{}", slot.key()));
    let mut values = vec![named("antenna", Slot::Elements)];
    values.extend(SIZES.map(|slot| named("antenna", slot)));
    for key in ["length", "radius", "wall"] {
        // Spheres may give their booms' sizes without the block.
        let flat = Some(format!("antenna.boom_{key}")).filter(|path| at(tree, path).is_some());
        values.push((format!("boom {key}"), flat.unwrap_or(format!("antenna.boom.{key}"))));
    }
    for (index, number) in (1..).map(|number: usize| number.to_string()).enumerate() {
        let Some(kind) = kind_of_stage(tree, &number) else { break };
        let named = |slot: Slot| named(&format!("receiver.{number}.{kind}"), slot);
        if kind == "follower" {
            values.extend([Slot::Gain(index), Slot::Bandwidth(index)].map(named));
            values.extend(InputValue::ALL.map(|value| named(Slot::Input(Some(index), value))));
        } else {
            let parts = Slot::of_section(index).map(named);
            values.extend(parts.into_iter().filter(|(_, path)| at(tree, path).is_some()));
        }
    }
    values.extend(InputValue::ALL.map(|value| named("amplifier", Slot::Input(None, value))));
    values.push(named("amplifier", Slot::AmplifierGain));
    values
}

/// The keys that lead to what `name` stands for.
fn path_of(name: &str, tree: &Node) -> Result<Vec<String>> {
    // Messages write a place as `receiver[3].shunt.r`.
    let dotted = name.trim().replace('[', ".").replace(']', "");
    let plain = |name: &str| name.to_lowercase().replace([' ', '_', '.'], "");
    let values = design_values(tree);
    // A design value's name may be followed by a key of its own, and may hold a point for its space.
    let mut splits = [(&dotted[..], "")].into_iter().chain(dotted.rsplit_once('.'));
    let named = splits.find_map(|(name, key)| {
        let (_, path) = values.iter().find(|(label, _)| plain(label) == plain(name))?;
        Some(format!("{path}.{key}"))
    });
    let first = dotted.split('.').next().unwrap_or_default();
    let in_block = first.split_once([' ', '_']).is_some_and(|(block, _)| TOP.contains(&block));
    let whole = match named {
        Some(path) => path,
        None if TOP.contains(&first) => dotted.clone(),
        None if in_block => dotted.replacen([' ', '_'], ".", 1),
        None => {
            let given = values.iter().filter(|(_, path)| at(tree, path).is_some());
            let names: Vec<String> = given.map(|(label, _)| quoted(label)).collect();
            let likely = suggestion(first, values.iter().map(|it| it.0.as_str()).chain(TOP));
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
        && !STAGE.contains(&key.as_str())
        && let Some(kind) = kind_of_stage(tree, number)
    {
        path.insert(2, kind.to_owned());
    }
    Ok(path)
}

/// Puts `new` at the end of `path`, or with `None` takes away what is there. Keys are added as needed.
fn put(parent: &mut Node, path: &[String], new: Option<Node>) -> std::result::Result<(), String> {
    let Some((step, rest)) = path.split_first() else {
        *parent = new.unwrap_or(Node::new(Value::Empty));
        return Ok(());
    };
    let is_removal = new.is_none() && rest.is_empty();
    match &mut parent.value {
        Value::List(items) => {
            let number = step.parse::<usize>().ok().filter(|at| (1..=items.len()).contains(at));
            let count = items.len();
            let index =
                number.ok_or(format!("{} is not a number from 1 to {count}", quoted(step)))? - 1;
            if is_removal { drop(items.remove(index)) } else { put(&mut items[index], rest, new)? }
        }
        Value::Map(pairs) => match pairs.iter().position(|(key, _)| key.text() == Some(step)) {
            Some(index) if is_removal => drop(pairs.remove(index)),
            Some(index) => put(&mut pairs[index].1, rest, new)?,
            None if new.is_none() => return Err(format!("there is no {} to remove", quoted(step))),
            None => {
                pairs.push(pair(step, Node::new(Value::Empty)));
                put(parent, path, new)?;
            }
        },
        Value::Empty | Value::Text(_) => {
            // A plain value that is given a tolerance or a series stays, as its `value`.
            let stays = parent.text().is_some() && ["tolerance", "series"].contains(&step.as_str());
            parent.value =
                Value::Map(stays.then(|| pair("value", parent.clone())).into_iter().collect());
            put(parent, path, new)?;
        }
    }
    Ok(())
}

/// Makes one change to `tree`, and says what it was.
fn apply_one(tree: &mut Node, change: &Override) -> Result<String> {
    let Override { name, value: text, keeps_tolerance } = change;
    if text.trim().is_empty() {
        return Err(Error::input("there is no value; give one, or `null` to remove the key"));
    }
    let path = path_of(name, tree)?;
    let mut new = yaml::parse(&yaml::with_plain_spaces(text)).map_err(Error::without_own_line)?;
    new.visit(&mut |node| node.line = 0);
    let old = path.iter().try_fold(&*tree, |parent, step| parent.get(step));
    let tolerance = old.and_then(|old| old.get("tolerance")).cloned();
    let mut remark = "";
    let is_removal = matches!(new.value, Value::Empty);
    match tolerance.filter(|_| !is_removal && new.get("tolerance").is_none()) {
        Some(kept) if *keeps_tolerance => {
            new = Node::new(Value::Map(vec![pair("value", new), pair("tolerance", kept)]));
        }
        Some(_) => remark = " (its tolerance is gone)",
        None => {}
    }
    put(tree, &path, (!is_removal).then_some(new)).map_err(Error::input)?;
    Ok(format!("{} = {}{remark}", name.trim(), text.trim()))
}

/// `tree` with the `changes` made in turn and its nodes numbered, and each of them in words.
pub(super) fn apply(tree: &Node, changes: &[Override]) -> Result<(Node, Vec<String>)> {
    let mut tree = tree.clone();
    let each = |change| {
        apply_one(&mut tree, change).map_err(|error| blamed(error, std::slice::from_ref(change)))
    };
    let made = changes.iter().map(each).collect::<Result<_>>()?;
    let mut count = 0;
    tree.visit(&mut |node| (node.id, count) = (count, count + 1));
    Ok((tree, made))
}

/// `error` with a word on the `changes`, which may have caused it though the file does not show them.
pub(super) fn blamed(error: Error, changes: &[Override]) -> Error {
    let each = changes.iter().map(|it| quoted(&format!("{}={}", it.name, it.value)));
    if changes.is_empty() { error } else { error.adding(&format!("with {}", listed(each))) }
}
