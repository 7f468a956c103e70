//! How far a score can be trusted: its error budget, or the same score under the best model.

use super::{check_of, decibels};
use crate::analysis::ErrorBudget;
use crate::problem::{LimitKind, Objective};
use crate::run::Outcome;

/// Stands beside every error budget.
pub(crate) const UNCOVERED: &str = "The budget moves one input at a time, and omits the wake, v×B along the antenna and the model's own error.";

/// `2.18 to 3.90 dB`.
pub(crate) fn range(budget: &ErrorBudget) -> String {
    let [low, high] = budget.range().map(decibels);
    format!("{} to {high}", low.trim_end_matches(" dB"))
}

/// Follows the objective in a verdict.
pub(super) fn aside(outcome: &Outcome) -> String {
    let Some(budget) = outcome.error_budget() else { return String::new() };
    match outcome.scenario.problem.flight.models.len() {
        1 => format!(" (error budget: {})", range(budget)),
        _ => format!(" (error budget under `{}`: {})", budget.model.name(), range(budget)),
    }
}

/// What the error budget does not cover, and the model's own error, if there is a budget.
pub(crate) fn uncovered(outcome: &Outcome) -> Option<String> {
    outcome.error_budget()?;
    Some(format!("{UNCOVERED} {}", outcome.scenario.problem.model_error()?))
}

/// Says so, if the error budget passes a `max_deviation` that the design meets.
pub(crate) fn overrun(outcome: &Outcome) -> Option<String> {
    let (budget, check) = (outcome.error_budget()?, check_of(outcome, LimitKind::Deviation)?);
    let is_comparable = outcome.scenario.problem.objective == Objective::Worst;
    (is_comparable && check.met && budget.range()[1] > check.limit.bound).then(|| {
        format!(
            "The error budget reaches {}, which is over the limit of {}. It hangs most on the {}.",
            decibels(budget.range()[1]),
            check.limit.kind.show(check.limit.bound),
            budget.ranked()[0].assumption.name(),
        )
    })
}

/// The score of a design for an older model, under the one to design with.
pub(crate) fn second_opinion(outcome: &Outcome) -> Option<String> {
    let (model, score) = outcome.second_opinion()?;
    let (model, objective) = (model.name(), outcome.scenario.problem.objective.label());
    Some(format!(
        "Under `{model}`, the model to design with, its {objective} is {}.",
        decibels(score)
    ))
}
