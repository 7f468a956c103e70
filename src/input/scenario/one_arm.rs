//! An `as-built.yaml` of whipz 0.1.0. Its tolerances are what was left after measuring one arm of a pair, and
//! it states no `mismatch`, so they would give a common-mode rejection that is far too good.

use super::value::Draft;
use crate::run::keys::Keys;
use crate::wording::listed;

/// How the assumption starts by which such a file is known.
const MARK: &str = "The tolerances are those left after measuring one arm";

/// If `keys` are those of such a file, widens each narrowed tolerance to the default mismatch, and warns.
pub(super) fn widen_mismatches(keys: &Keys, draft: &mut Draft) {
    let mut assumptions = keys.assumptions.iter().flat_map(|list| list.items());
    if draft.unstated_mismatches.is_empty() || !assumptions.any(|text| text.starts_with(MARK)) {
        return;
    }
    for (slot, default) in draft.design.mismatch(&[], &draft.variables) {
        let value = draft.design.get(slot);
        for (_, narrowed) in draft.mismatches.iter_mut().filter(|(own, _)| *own == slot) {
            if draft.unstated_mismatches.contains(&slot)
                && narrowed.apply(value, 1.0) < default.apply(value, 1.0)
            {
                *narrowed = default;
            }
        }
    }
    draft.warnings.push(format!(
        "An earlier `whipz fit` narrowed these tolerances by measuring one arm, and kept no `mismatch`. At least \
         the default mismatch is taken, but the common-mode rejection may still be too good. Run `whipz fit` on \
         the design again, or give {} the design's tolerance as `mismatch`.",
        listed(draft.unstated_mismatches.iter().map(|slot| slot.label())),
    ));
}
