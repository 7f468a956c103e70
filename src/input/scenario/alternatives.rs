//! `choices` of whole followers or amplifiers. Each combination is a scenario of its own.

use super::field::Field;
use crate::error::{Error, Result};
use crate::input::yaml::{Node, Value};

/// Each one is searched in full.
const MOST_COMBINATIONS: usize = 64;

/// A scenario's tree with one follower and one amplifier, and the names of those that were chosen.
pub(super) struct Alternative {
    pub names: Vec<String>,
    pub tree: Node,
}

/// What the `block` of this `kind` is with each of its choices, after the choice's name. The keys beside
/// `choices` hold for all.
fn options(kind: &str, block: &Node) -> Result<Vec<(String, Node)>> {
    let (Some(list), Value::Map(beside)) = (block.get("choices"), &block.value) else {
        return Ok(Vec::new());
    };
    let shared = || beside.iter().filter(|(key, _)| key.text() != Some("choices")).cloned();
    let option = |(choice, number): (&Field, usize)| {
        let Value::Map(own) = &choice.node.value else {
            return Err(choice.fault(format!(
                "each of `choices` is a whole {kind}, like `{{part: JFET, capacitance: 7 pF}}`"
            )));
        };
        let name = choice.node.get("part").and_then(Node::text);
        let value = Value::Map(own.iter().cloned().chain(shared()).collect());
        let name = name.map_or_else(|| format!("{kind} {number}"), str::to_owned);
        Ok((name, Node { id: block.id, line: choice.node.line, value }))
    };
    Field::root(list).one_or_more()?.iter().zip(1..).map(option).collect()
}

/// Every combination, or `tree` alone if it has no such choices.
pub(super) fn of(tree: &Node) -> Result<Vec<Alternative>> {
    let stages = tree.get("receiver").and_then(|list| Field::root(list).items());
    let follower = stages.iter().flatten().find_map(|stage| stage.node.get("follower"));
    let mut all = vec![Alternative { names: Vec::new(), tree: tree.clone() }];
    for (kind, block) in [("follower", follower), ("amplifier", tree.get("amplifier"))] {
        let Some(block) = block else { continue };
        let options = options(kind, block)?;
        if all.len() * options.len() > MOST_COMBINATIONS {
            return Err(Error::too_large(format!(
                "the choices of follower and amplifier make over {MOST_COMBINATIONS} combinations; list fewer"
            ))
            .at_line(block.line));
        }
        if options.is_empty() {
            continue;
        }
        for so_far in std::mem::take(&mut all) {
            for (name, option) in &options {
                let mut tree = so_far.tree.clone();
                tree.visit(&mut |node| {
                    if node.id == option.id {
                        node.clone_from(option);
                    }
                });
                let names = so_far.names.iter().chain([name]).cloned().collect();
                all.push(Alternative { names, tree });
            }
        }
    }
    Ok(all)
}
