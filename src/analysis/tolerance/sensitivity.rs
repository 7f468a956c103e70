//! What each value does to the score.

use rayon::prelude::*;

use super::ToleranceBox;
use crate::analysis::focus::Focus;
use crate::analysis::goal::MOST_PEAKS;
use crate::analysis::{Extreme, Goal, Mesh, Probe, Scores};
use crate::antenna::{FieldMap, Geometry};
use crate::problem::{Circuit, Design, Objective, Slot};

/// Enough sweeps to make the RMS deviation of a built-in profile exact.
const RMS_SWEEPS: usize = 400;

/// The change in the nominal score when one value alone moves by 10 %, dB. `None` where the
/// antenna could then not be built.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sensitivity {
    pub slot: Slot,
    pub up: Option<f64>,
    pub down: Option<f64>,
}

impl Sensitivity {
    /// The factors by which a value is moved down and up.
    pub const STEPS: [f64; 2] = [0.9, 1.1];

    /// The larger of the two changes, in size.
    pub fn size(&self) -> f64 {
        self.up.iter().chain(&self.down).fold(0.0, |size, change| change.abs().max(size))
    }
}

/// The scores of `circuit`, and the sensitivity of its `objective` to every value that moves k_c, fixed ones
/// included, the strongest first.
pub(crate) fn scores_and_sensitivities(
    builds: &ToleranceBox,
    objective: Objective,
    circuit: &Circuit,
) -> (Scores, Vec<Sensitivity>) {
    let mesh = builds.mesh;
    let around = |known: &[Probe], deviations: &[[Extreme; 2]]| {
        let known = Vec::from_iter(known);
        let focus =
            Focus::new(Goal::Score(objective), mesh, circuit, &known, RMS_SWEEPS, Some(deviations));
        sensitivities(builds, circuit, &focus)
    };
    // A focus reads the spread only at the frequencies of the places that it is given. The worst point is given
    // only to save time: it rules out most panels.
    match objective {
        Objective::Worst => Scores::beside(mesh, circuit, |worst, deviations| {
            around(&[Probe::at(mesh, circuit, worst)], deviations)
        }),
        Objective::Rms => Scores::beside(mesh, circuit, |_, deviations| around(&[], deviations)),
        Objective::Spread => {
            let (scores, deviations) =
                Scores::beside(mesh, circuit, |_, deviations| deviations.to_vec());
            let ranges = scores.ranges.iter().take(MOST_PEAKS);
            let known: Vec<Probe> =
                ranges.map(|range| Probe::between(mesh, circuit, *range)).collect();
            (scores, around(&known, &deviations))
        }
    }
}

fn sensitivities(builds: &ToleranceBox, circuit: &Circuit, focus: &Focus) -> Vec<Sensitivity> {
    let (design, field) = (circuit.design, builds.field);
    let nominal = focus.level(circuit);
    let change = |slot: Slot, factor: f64| {
        Some(focus.level(&moved(design, slot, factor).circuit(field).ok()?) - nominal)
    };
    let mut found: Vec<Sensitivity> = slots(builds.mesh, design)
        .into_par_iter()
        .map(|slot| {
            let [less, more] = Sensitivity::STEPS;
            let (up, down) = rayon::join(|| change(slot, more), || change(slot, less));
            Sensitivity { slot, up, down }
        })
        .collect();
    found.sort_by(|a, b| b.size().total_cmp(&a.size()));
    found
}

/// The values of `design` that move k_c.
fn slots(mesh: &Mesh, design: &Design) -> Vec<Slot> {
    let mut slots = design.slots();
    // A tenth of an angle or of a position means little, unless someone has chosen that value.
    let Geometry { kind, elements, length, radius, .. } = design.antenna.geometry;
    let mut usual = design.clone();
    usual.antenna.geometry = Geometry::new(kind, elements, length, radius);
    slots.retain(|slot| {
        !matches!(slot, Slot::Cant | Slot::Position) || design.get(*slot) != usual.get(*slot)
    });
    // A measured value holds for one geometry only. A measured h counts only if the plasma moves h.
    let mut cases = mesh.cases.iter();
    let has_height = design.antenna.effective_height.is_some()
        && cases.any(|case| case.model.description().has_height_and_noise);
    let is_measured = has_height || design.antenna.capacitance.is_some();
    slots.retain(|slot| !(is_measured && slot.is_shape()));
    slots.extend(has_height.then_some(Slot::MeasuredHeight));
    slots
}

fn moved(design: &Design, slot: Slot, factor: f64) -> Design {
    let mut moved = design.clone();
    moved.set(slot, design.get(slot) * factor);
    moved
}

/// Has `field` solve, and remember, the antennas that the sensitivities of `design` will need.
pub(crate) fn prepare_sensitivities(mesh: &Mesh, field: &FieldMap, design: &Design) {
    let shapes = slots(mesh, design).into_par_iter().filter(|slot| slot.is_shape());
    let steps = shapes.flat_map(|slot| Sensitivity::STEPS.map(|step| (slot, step)));
    steps.for_each(|(slot, factor)| _ = moved(design, slot, factor).circuit(field));
}
