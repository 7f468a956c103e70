//! The `limits` block.

use super::field::{Field, suggestion};
use crate::error::Result;
use crate::problem::{Design, Limit, LimitKind};
use crate::wording::quoted;

/// The limit with this key, or a sentence with the likely fix.
pub(crate) fn limit_named(key: &str) -> std::result::Result<LimitKind, String> {
    let found = LimitKind::ALL.into_iter().find(|kind| kind.key() == key);
    found.ok_or_else(|| {
        format!(
            "there is no limit {}; {}",
            quoted(key),
            suggestion(key, LimitKind::ALL.map(LimitKind::key))
        )
    })
}

/// The limits, in the order in which they stand.
pub(super) fn read(field: &Field, design: &Design) -> Result<Vec<Limit>> {
    let limit = |(key, field): &(&str, Field)| {
        let kind = limit_named(key)
            .and_then(|kind| Ok(kind.check_applies(design).map(|()| kind)?))
            .map_err(|why| field.fault(why))?;
        Ok(Limit { kind, bound: field.quantity(kind.believable())? })
    };
    field.keys(&LimitKind::ALL.map(LimitKind::key))?.iter().map(limit).collect()
}
