//! The `limits` block.

use super::field::Field;
use crate::error::Result;
use crate::impedance::Model;
use crate::problem::{Design, Limit, LimitKind};

/// The limits, in the order in which they stand.
pub(super) fn read(field: &Field, design: &Design, models: &[Model]) -> Result<Vec<Limit>> {
    let limit = |(key, field): &(&str, Field)| {
        let kind = LimitKind::named(key)
            .and_then(|kind| kind.check_applies(design, models).map(|()| kind))
            .map_err(|why| field.fault(why))?;
        Ok(Limit { kind, bound: field.quantity(kind.believable())? })
    };
    field.keys(&LimitKind::ALL.map(LimitKind::key))?.iter().map(limit).collect()
}
