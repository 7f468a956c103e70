//! A scenario's tree as plain data, from which `design.yaml` is written.

use crate::input::yaml::{Node, Value};
use crate::problem::Slot;
use crate::run::Outline;

/// The outline of `node`. `free` holds the nodes of design values, and `portable` those of paths.
pub(super) fn of(node: &Node, free: &[(Slot, usize)], portable: &[(usize, Outline)]) -> Outline {
    if let Some((_, outline)) = portable.iter().find(|(id, _)| *id == node.id) {
        return outline.clone();
    }
    let inner = |node| of(node, free, portable);
    match &node.value {
        Value::Empty => Outline::Empty,
        Value::Text(text) => Outline::Text(text.clone()),
        Value::List(items) => Outline::List(items.iter().map(inner).collect()),
        Value::Map(pairs) => {
            let pairs = pairs.iter().map(|(key, value)| (inner(key), inner(value)));
            let lasts = |(key, _): &(Outline, Outline)| matches!(key, Outline::Text(key) if ["series", "tolerance", "mismatch"].contains(&key.as_str()));
            match free.iter().find(|(_, id)| *id == node.id) {
                Some((slot, _)) => Outline::Free(*slot, pairs.filter(lasts).collect()),
                None => Outline::Map(pairs.collect()),
            }
        }
    }
}
