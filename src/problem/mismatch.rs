//! How far the two arms of a pair may differ. Nothing is matched unless the scenario says so.

use super::{Design, InputValue, Objective, Slot, Tolerance, Variable};

/// The shares by which a value that has neither a `mismatch` nor a `tolerance` may lie from the pair's mean.
const RESISTOR: f64 = 0.01;
const CAPACITOR: f64 = 0.05;
/// Also for an input's capacitance, given or measured.
const STRAY: f64 = 0.1;

impl Design {
    /// Whether two arms that differ in `slot` have different k_c.
    pub fn is_mismatched(&self, slot: Slot) -> bool {
        self.antenna.geometry.kind.arms() == 2 && !Objective::IGNORES.contains(&slot.role())
    }

    pub fn default_mismatch(&self, slot: Slot) -> Option<Tolerance> {
        let share = match slot {
            Slot::Resistor(index) | Slot::Capacitor(index)
                if self.receiver.section(index).is_stray
                    || self.receiver.section(index).measured.is_some() =>
            {
                STRAY
            }
            Slot::Resistor(_) => RESISTOR,
            Slot::Capacitor(_) => CAPACITOR,
            Slot::Input(_, InputValue::Capacitance) | Slot::DifferentialCapacitance(_) => STRAY,
            _ => return None,
        };
        Some(Tolerance::Relative(share))
    }

    /// The mismatch of every value that moves an arm's k_c; none for one arm.
    ///
    /// `stated` holds each value's `mismatch`, or else its `tolerance`, even where that is zero. A value that is
    /// zero here counts if it is among the `variables`.
    pub fn mismatch(
        &self,
        stated: &[(Slot, Tolerance)],
        variables: &[Variable],
    ) -> Vec<(Slot, Tolerance)> {
        if self.antenna.geometry.kind.arms() == 1 {
            return Vec::new();
        }
        let mut all = stated.to_vec();
        let measured =
            self.receiver.sections().filter(|(_, own)| own.measured.is_some() && own.c.is_some());
        let measured = measured.map(|(index, _)| Slot::Capacitor(index));
        for slot in self
            .slots()
            .into_iter()
            .chain(measured)
            .chain(variables.iter().map(|variable| variable.slot))
        {
            if all.iter().all(|(known, _)| *known != slot) {
                all.extend(self.default_mismatch(slot).map(|mismatch| (slot, mismatch)));
            }
        }
        all.retain(|(slot, mismatch)| {
            !mismatch.is_zero() && !Objective::IGNORES.contains(&slot.role())
        });
        all.sort_by_key(|(slot, _)| slot.order());
        all
    }
}
