//! What each value does to the score.

use rayon::prelude::*;

use super::{Effort, ToleranceBox};
use crate::analysis::Goal;
use crate::antenna::{Geometry, Kind};
use crate::problem::{Design, Slot};

/// The change in the nominal score when one value alone moves by 10 %, dB. `None` where the
/// antenna could then not be built.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sensitivity {
    pub slot: Slot,
    pub up: Option<f64>,
    pub down: Option<f64>,
}

impl Sensitivity {
    /// The larger of the two changes, in size.
    pub fn size(&self) -> f64 {
        self.up.iter().chain(&self.down).fold(0.0, |size, change| change.abs().max(size))
    }
}

/// For every value that moves k_c, fixed ones included, the strongest first.
pub(crate) fn sensitivities(
    tolerance_box: &ToleranceBox,
    goal: &Goal,
    design: &Design,
) -> Vec<Sensitivity> {
    let tolerance_box = ToleranceBox { tolerances: &[], ..*tolerance_box };
    let Some(nominal) = tolerance_box.worst(goal, design, Effort::Quick) else { return Vec::new() };
    let change = |slot: Slot, factor: f64| {
        let mut moved = design.clone();
        moved.set(slot, design.get(slot) * factor);
        Some(
            goal.level_near(
                &nominal.probe,
                tolerance_box.mesh,
                &moved.circuit(tolerance_box.field).ok()?,
            ) - nominal.level,
        )
    };
    let mut slots = design.slots();
    // A tenth of an angle or of a place means little, unless it is one that has been chosen.
    let usual = Geometry::new(Kind::Whip, 1, 0.0, 0.0);
    slots.retain(|slot| {
        ![(Slot::Cant, usual.cant), (Slot::Position, usual.position)]
            .contains(&(*slot, design.get(*slot)))
    });
    // A measured value holds for one geometry only. A measured h counts only if the plasma moves h.
    let mut cases = tolerance_box.mesh.cases.iter();
    let has_height = design.antenna.effective_height.is_some()
        && cases.any(|case| case.model.description().has_height_and_noise);
    let is_measured = has_height || design.antenna.capacitance.is_some();
    slots.retain(|slot| !(is_measured && slot.is_shape()));
    slots.extend(has_height.then_some(Slot::MeasuredHeight));
    let mut found: Vec<Sensitivity> = slots
        .into_par_iter()
        .map(|slot| Sensitivity { slot, up: change(slot, 1.1), down: change(slot, 0.9) })
        .collect();
    found.sort_by(|a, b| b.size().total_cmp(&a.size()));
    found
}
