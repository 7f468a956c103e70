//! The `columns` and `units` keys beside a `file`.

use crate::input::table::{Choices, Syntax};
use crate::run::keys::Entries;

/// What `columns` and `units` say of their file.
pub(super) fn read(columns: &Option<Entries>, units: &Option<Entries>) -> Choices {
    let mut choices = Choices::new(Syntax::Scenario);
    add(&mut choices, columns, units, "");
    choices
}

/// Adds what `columns` and `units` say, with `prefix` before each quantity.
pub(super) fn add(
    choices: &mut Choices,
    columns: &Option<Entries>,
    units: &Option<Entries>,
    prefix: &str,
) {
    for (entries, pairs) in [(columns, &mut choices.columns), (units, &mut choices.units)] {
        for (quantity, text) in entries.iter().flat_map(|entries| &entries.0) {
            let quantity = quantity.strip_prefix(prefix).unwrap_or(quantity);
            pairs.push((format!("{prefix}{quantity}"), text.to_string()));
        }
    }
}
