//! What a review shows beyond a design's own scores: its warnings by rank, the changes that are open to it, and the
//! same design under the other models.
//!
//! Each model needs a mesh of its own, so those are computed only for those who ask.

use super::Outcome;
use crate::analysis::{Mesh, Rescorer, Scores, Sensitivity};
use crate::impedance::Model;
use crate::interrupt::Interrupt;
use crate::problem::{Circuit, Figure, MET_WITHIN, Slot};
use crate::search::Hold;
use crate::sorting::SortByNumber;

/// A smaller change in a score is shown as zero, dB.
const NEGLIGIBLE: f64 = 5e-4;

/// One design, with all that its report shows.
pub(crate) struct Review<'a> {
    pub outcome: &'a Outcome,
    /// The design under each model that its scenario does not use.
    pub other_models: Vec<(Mesh, Scores)>,
}

impl Outcome {
    pub(crate) fn review(&self) -> Review<'_> {
        let (problem, flight) = (&self.scenario.problem, &self.scenario.problem.flight);
        let scored = |model| {
            let mesh = Mesh::of(problem, &flight.under(model)).ok()?;
            let scores = Scores::of(&mesh, &self.circuit());
            Some((mesh, scores))
        };
        let others = Model::named()
            .filter(|model| !flight.models.contains(model) && !flight.ionospheres.is_empty());
        self.seek_second_opinion();
        Review { outcome: self, other_models: others.filter_map(scored).collect() }
    }

    /// The warnings, the worst first: an oscillation, faults of the electronics, where the design leaves its theory,
    /// the model's artefacts, and what was assumed in reading the input.
    pub(crate) fn ranked_warnings(&self) -> Vec<String> {
        let receiver = &self.design.receiver;
        let oscillation =
            self.oscillation.as_ref().map(|found| found.warning(&self.mesh, receiver));
        // They were gathered along the signal's path, from the antenna to the electronics.
        let mut warnings: Vec<String> = self.warnings.iter().rev().cloned().collect();
        warnings.sort_by_key(|warning| {
            let is_of_input = self.scenario.warnings.contains(warning);
            (
                is_of_input,
                self.scores.artefacts.contains(warning),
                oscillation.as_ref() != Some(warning),
            )
        });
        warnings
    }

    /// The sensitivities that can be acted on, the strongest first. A guard cannot pass the whole, and a follower
    /// cannot be made to amplify.
    pub(crate) fn open_sensitivities(&self) -> Vec<Sensitivity> {
        let open = |each: &Sensitivity| {
            let value = self.design.get(each.slot);
            let is_share =
                (each.slot.is_guard() || matches!(each.slot, Slot::Gain(_))) && value <= 1.0;
            Sensitivity {
                up: each.up.filter(|_| !is_share || value * Sensitivity::STEPS[1] <= 1.0),
                ..*each
            }
        };
        let mut all: Vec<Sensitivity> = self.sensitivities.iter().map(open).collect();
        all.retain(|each| each.size() >= NEGLIGIBLE);
        all.sort_by_number(|each| -each.size());
        all
    }

    /// Each step of one value that lowers the objective, with the new value and the gain in dB. A step is left out
    /// if the search found it to break a limit, or if it breaks one that needs no search over the flight.
    pub(crate) fn improvements(&self) -> Vec<(Slot, f64, f64)> {
        let step = |slot: Slot, side: usize, change: Option<f64>| {
            let gain = -change.filter(|change| *change <= -NEGLIGIBLE)?;
            let mut design = self.design.clone();
            design.set(slot, self.design.get(slot) * Sensitivity::STEPS[side]);
            let circuit = Circuit::new(&design, self.free_space);
            let breaks = self.scenario.problem.limits.iter().any(|limit| {
                let excess = |circuit: &Circuit| {
                    let value = match limit.kind.figure() {
                        Figure::Formula(formula) => formula(circuit)?,
                        Figure::Behind(antennas, figure) => {
                            self.mesh.worst_terminal(circuit, antennas, figure).0
                        }
                        _ => return None,
                    };
                    Some(limit.excess(value))
                };
                let (old, new) = (excess(&self.circuit()), excess(&circuit));
                new > old && new > Some(MET_WITHIN)
            });
            let mut holds = self.search.iter().flat_map(|record| &record.holds);
            let is_held =
                holds.any(|(own, holds)| *own == slot && matches!(holds[side], Hold::Limits(_)));
            (!breaks && !is_held).then(|| (slot, design.get(slot), gain))
        };
        let both = |each: Sensitivity| [step(each.slot, 0, each.down), step(each.slot, 1, each.up)];
        self.open_sensitivities().into_iter().flat_map(both).flatten().collect()
    }

    /// Scores the design under the model to design with, if its scenario has only older ones.
    pub(crate) fn seek_second_opinion(&self) {
        let (problem, model) = (&self.scenario.problem, Model::preferred());
        let models = &problem.flight.models;
        let is_older = Model::named().any(|named| models.contains(&named));
        // Parallel work inside `get_or_init` could wait on itself.
        if is_older && !models.contains(&model) && self.preferred_score.get().is_none() {
            let (circuit, worst) = (self.circuit(), self.scores.worst);
            let rescorer = Rescorer { problem, circuit, worst, interrupt: Interrupt::default() };
            _ = self.preferred_score.set(rescorer.under(model).ok());
        }
    }

    /// What [`Self::seek_second_opinion`] found: that model, and the objective under it in dB.
    pub(crate) fn second_opinion(&self) -> Option<(Model, f64)> {
        Some((Model::preferred(), (*self.preferred_score.get()?)?))
    }
}
