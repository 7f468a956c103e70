//! What a review shows beyond a design's own scores: the changes that are open to it, its error budget, and the
//! same design under the other models.
//!
//! Each model needs a mesh of its own, so those are computed only for those who ask.

use super::{Options, Outcome, in_pool};
use crate::analysis::{
    Effort, ErrorBudget, Goal, Mesh, Rescorer, Scores, Sensitivity, ToleranceBox, cached,
};
use crate::error::Result;
use crate::impedance::Model;
use crate::interrupt::Interrupt;
use crate::problem::{Circuit, Design, Domain, MET_WITHIN, Objective, Slot};
use crate::receiver::Receiver;
use crate::units;

/// A smaller change in a score is shown as zero, dB.
const NEGLIGIBLE: f64 = 5e-4;
/// The significant digits of a value that is suggested.
const STEP_DIGITS: usize = 3;

/// One design, with all that its report shows.
pub(crate) struct Review<'a> {
    pub outcome: &'a Outcome,
    /// The design under each model that its scenario does not use. It is empty if the scenario has only the
    /// model to design with, since the older ones then tell a reviewer nothing.
    pub other_models: Vec<(Mesh, Scores)>,
}

impl Outcome {
    pub(crate) fn review(&self) -> Review<'_> {
        let (problem, flight) = (&self.scenario.problem, &self.scenario.problem.flight);
        let scored = |model| {
            let mut mesh = Mesh::of(problem, &flight.under(model)).ok()?;
            mesh.set_twins(mesh.twins_for(&self.circuit()));
            let scores = Scores::of(&mesh, &self.circuit());
            Some((mesh, scores))
        };
        let shows_others = !flight.ionospheres.is_empty() && flight.models != [Model::preferred()];
        let others = Model::named().filter(|model| shows_others && !flight.models.contains(model));
        self.seek_second_opinion();
        self.error_budget();
        Review { outcome: self, other_models: others.filter_map(scored).collect() }
    }

    /// The sensitivities that can be acted on, the strongest first. A step up is left out where it would take a
    /// guard past 100 %, or a follower's gain past 1.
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
        all.sort_by(|a, b| b.size().total_cmp(&a.size()));
        all
    }

    /// Whether `design`, which is near this one, breaks a limit that this one meets, or breaks one by more.
    fn breaks_more(&self, design: &Design) -> bool {
        let builds = self.builds();
        let limits = || {
            self.scenario
                .problem
                .limits
                .iter()
                .map(|limit| Goal::Limit(*limit))
                .zip(&self.audit.limits)
        };
        // The places that are the worst for this design rule most steps out, at little cost.
        limits().any(|(goal, known)| {
            let level = |circuit: &Circuit| goal.probe(&known.probe, &self.mesh, circuit);
            builds.level_at(design, &known.offsets, level) > known.level.max(0.0) + MET_WITHIN
        }) || limits().any(|(goal, known)| {
            !builds
                .corners(&goal, design, known.level.max(0.0) + MET_WITHIN, Effort::Quick)
                .is_empty()
        })
    }

    /// Whether the designer can pick another value for `slot`. A stray, a measurement and a figure of a data sheet are
    /// facts, unless the scenario gives them a range. The search has already tried every one of a list of `choices`.
    fn can_change(&self, slot: Slot) -> bool {
        match (self.scenario.problem.domain(slot), slot) {
            (Some(Domain::Range(_) | Domain::Standard(..)), _) => true,
            (Some(Domain::Choices(_)), _) => false,
            (None, Slot::Resistor(index) | Slot::Capacitor(index) | Slot::Guard(index)) => {
                !self.design.receiver.section(index).is_stray
            }
            (None, _) => slot.is_shape(),
        }
    }

    /// The objective of `design` at its nominal values, dB.
    fn nominal_score(&self, objective: Objective, design: &Design) -> Option<f64> {
        let nominal = ToleranceBox { tolerances: &[], ..self.builds() };
        Some(nominal.worst(&Goal::Score(objective), design, Effort::Quick)?.level)
    }

    /// Each step of one value that can be made, lowers the objective and keeps to the limits, the best first: its
    /// `words`, and the gain in dB. A step that has no words is left out, and each other is judged when the iterator
    /// reaches it.
    pub(crate) fn improvements(
        &self,
        words: impl Fn(Slot, f64) -> Option<String>,
    ) -> impl Iterator<Item = (String, f64)> {
        let mut steps = Vec::new();
        for each in self.open_sensitivities().iter().filter(|each| self.can_change(each.slot)) {
            for (factor, change) in Sensitivity::STEPS.into_iter().zip([each.down, each.up]) {
                if let Some(change) = change.filter(|change| *change <= -NEGLIGIBLE) {
                    steps.push((each.slot, factor, -change));
                }
            }
        }
        steps.sort_by(|a, b| b.2.total_cmp(&a.2));
        steps.into_iter().filter_map(move |(slot, factor, mut gain)| {
            let (problem, own) = (&self.scenario.problem, self.design.get(slot));
            // A part that keeps to a series moves to its next standard value, and is scored there.
            let series = problem.series(slot);
            let value = match series {
                Some(series) if factor > 1.0 => *series.between(1.001 * own, 3.0 * own).first()?,
                Some(series) => *series.between(own / 3.0, own / 1.001).last()?,
                None => units::rounded(own * factor, slot.dimension(), STEP_DIGITS),
            };
            let (words, mut design) = (words(slot, value)?, self.design.clone());
            design.set(slot, value);
            if series.is_some() {
                let objective = problem.objective;
                gain = self.scores.get(objective) - self.nominal_score(objective, &design)?;
            }
            (gain >= NEGLIGIBLE && !self.breaks_more(&design)).then_some((words, gain))
        })
    }

    fn rescorer(&self, has_twins: bool, interrupt: Interrupt) -> Rescorer<'_> {
        let (problem, circuit, worst) = (&self.scenario.problem, self.circuit(), self.scores.worst);
        Rescorer { problem, circuit, worst, has_twins, interrupt }
    }

    fn budget_unless(&self, interrupt: Interrupt) -> Option<&ErrorBudget> {
        let find = || {
            let rescorer = self.rescorer(!self.mesh.twins().is_empty(), interrupt);
            let budget =
                ErrorBudget::of(&rescorer, self.scores.get(self.scenario.problem.objective));
            budget
                .expect("a moved model has the cases and the rows of its own, which were accepted")
        };
        cached(&self.budget, find).as_ref()
    }

    /// `None` under the models that have none.
    pub(crate) fn error_budget(&self) -> Option<&ErrorBudget> {
        self.budget_unless(Interrupt::default())
    }

    /// Finds the error budget now, with the progress reports and the interruption of `options`. Otherwise it is found
    /// when a summary, a report or [`Self::budget`] first needs it. It can take as long as the search.
    pub fn find_budget(&self, options: &Options) -> Result<()> {
        options.step("finding the error budget", 0.95)?;
        in_pool(options, || {
            self.budget_unless(options.interrupt.clone());
            Ok(())
        })
    }

    /// The worst deviation with no receiver at all, dB. It is the antenna's own share of [`Self::worst_db`], and is 0
    /// under the models that hold the effective height fixed.
    pub fn unloaded_db(&self) -> f64 {
        *cached(&self.unloaded, || {
            let bare = Design { receiver: Receiver::new(Vec::new()), ..self.design.clone() };
            self.nominal_score(Objective::Worst, &bare).map_or(0.0, f64::abs)
        })
    }

    /// Scores the design under the model to design with, if its scenario has only older ones.
    pub(crate) fn seek_second_opinion(&self) {
        let (problem, model) = (&self.scenario.problem, Model::preferred());
        let models = &problem.flight.models;
        let is_older = Model::named().any(|named| models.contains(&named));
        // Parallel work inside `get_or_init` could wait on itself.
        if is_older && !models.contains(&model) && self.preferred_score.get().is_none() {
            let rescorer = self.rescorer(true, Interrupt::default());
            _ = self.preferred_score.set(rescorer.under(model).ok());
        }
    }

    /// What [`Self::seek_second_opinion`] found: that model, and the objective under it in dB.
    pub(crate) fn second_opinion(&self) -> Option<(Model, f64)> {
        Some((Model::preferred(), (*self.preferred_score.get()?)?))
    }
}
