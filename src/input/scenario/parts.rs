//! A follower or an amplifier, and its `choices` of whole parts. Each combination is a variant of the scenario.

use super::place::Place;
use super::value::Draft;
use crate::error::{Error, Result};
use crate::run::keys::{ActivePart, Keys};
use crate::wording::listed;

/// The best design with each one is judged in full.
const MOST_COMBINATIONS: usize = 64;

/// One follower and one amplifier, by their indices among their `choices`.
pub(super) struct Choice {
    pub follower: usize,
    pub amplifier: usize,
    /// Those of the parts that were chosen; empty with no `choices`.
    pub names: String,
}

/// The name of each of a `block`'s choices, or one `None` if it has none.
fn names<P: ActivePart>(block: Option<&P>) -> Vec<Option<String>> {
    let Some(choices) = block.and_then(P::choices) else { return vec![None] };
    let name = |(choice, number): (&P, usize)| {
        Some(choice.part().map_or_else(|| format!("{} {number}", P::KIND), |name| name.to_string()))
    };
    choices.items().iter().zip(1..).map(name).collect()
}

/// Every combination. A scenario with no such choices has one.
pub(super) fn combinations(keys: &Keys, top: &Place) -> Result<Vec<Choice>> {
    let followers = names(keys.receiver.iter().flatten().find_map(|stage| stage.follower.as_ref()));
    let amplifiers = names(keys.amplifier.as_ref());
    if followers.len() * amplifiers.len() > MOST_COMBINATIONS {
        let place = top.key(if amplifiers.len() > 1 { "amplifier" } else { "receiver" });
        return Err(place.locate(Error::too_large(format!(
            "the choices of follower and amplifier make over {MOST_COMBINATIONS} combinations; list fewer"
        ))));
    }
    let mut all = Vec::new();
    for (follower, first) in followers.iter().enumerate() {
        for (amplifier, second) in amplifiers.iter().enumerate() {
            all.push(Choice { follower, amplifier, names: listed(first.iter().chain(second)) });
        }
    }
    Ok(all)
}

/// Reads the `block` at `place` into `draft`. If it has `choices`, it becomes the one at the index `choice`,
/// together with the keys that stand beside them.
pub(super) fn read<P: ActivePart>(
    block: &mut P,
    context: P::Context,
    choice: usize,
    place: &Place,
    draft: &mut Draft,
) -> Result<()> {
    let Some(choices) = block.choices() else {
        return draft.read_block(block.values(context), place);
    };
    let (own_place, own) = place.key("choices").each(choices).swap_remove(choice);
    let nested = "a choice cannot hold further `choices`; list them side by side";
    own_place.forbid("choices", &own.choices(), nested)?;
    let twice = |key| {
        own_place
            .key(key)
            .fault(format!("`{key}` is given twice, here and beside `choices`; keep one"))
    };
    let mut whole = own.clone();
    for ((slot, key, shared), (_, value)) in
        block.values(context).into_iter().zip(whole.values_mut(context))
    {
        match (shared, &*value) {
            (Some(_), Some(_)) => return Err(twice(key)),
            (Some(shared), None) => {
                draft.read(shared, slot, &place.key(key))?;
                *value = Some(shared.clone());
            }
            (None, Some(own)) => {
                draft.read(own, slot, &own_place.key(key))?;
                draft.of_choice.push(slot);
            }
            (None, None) => draft.of_choice.push(slot),
        }
    }
    if let Some(name) = block.part()
        && whole.part_mut().replace(name.clone()).is_some()
    {
        return Err(twice("part"));
    }
    *block = whole;
    Ok(())
}
