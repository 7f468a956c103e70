//! The `columns` and `units` keys beside a `file`.

use super::field::Fields;
use crate::error::Result;
use crate::input::table::{Choices, Syntax};
use crate::run::Outline;

/// What `keys` say of their file's columns.
pub(super) fn read(keys: &Fields) -> Result<Choices> {
    let mut choices = Choices::new(Syntax::Scenario);
    add(&mut choices, keys, "")?;
    Ok(choices)
}

/// Adds what `keys` say, with `prefix` before each quantity.
pub(super) fn add(choices: &mut Choices, keys: &Fields, prefix: &str) -> Result<()> {
    for (key, example, pairs) in [
        ("columns", "{ne: ELEC_dens}", &mut choices.columns),
        ("units", "{ne: cm-3}", &mut choices.units),
    ] {
        for (quantity, value) in keys.read(key, |field| field.entries(example))?.iter().flatten() {
            let quantity = quantity.strip_prefix(prefix).unwrap_or(quantity);
            pairs.push((format!("{prefix}{quantity}"), value.text()?.to_owned()));
        }
    }
    Ok(())
}

/// The keys that read back to `choices`.
pub(super) fn written(choices: &Choices) -> impl Iterator<Item = (Outline, Outline)> {
    let both = [("columns", &choices.columns), ("units", &choices.units)];
    both.into_iter().filter(|(_, pairs)| !pairs.is_empty()).map(|(key, pairs)| {
        let pair =
            |(quantity, text): &(String, String)| (quantity.as_str().into(), text.as_str().into());
        (key.into(), Outline::Map(pairs.iter().map(pair).collect()))
    })
}
