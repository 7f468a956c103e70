//! How far a score can be trusted: its error budget, or the same score under the best model.

use super::{check_of, decibels};
use crate::analysis::ErrorBudget;
use crate::impedance::MeasuredError;
use crate::problem::{LimitKind, Objective};
use crate::run::Outcome;

/// Stands beside an error budget in a report.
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

/// How far off the model can be for this antenna, if that has been measured.
fn model_error(outcome: &Outcome) -> Option<MeasuredError> {
    let mut models = outcome.scenario.problem.flight.models.iter();
    models.find_map(|model| model.measured_error(&outcome.design.antenna.geometry))
}

/// Follows a verdict, if the design meets its `max_deviation` by less than the model can be off.
pub(super) fn thin_margin(outcome: &Outcome) -> Option<String> {
    let check = check_of(outcome, LimitKind::Deviation).filter(|check| check.met)?;
    let (margin, error) = (check.margin_db().max(0.0), model_error(outcome)?.largest);
    (margin < error).then(|| {
        format!(
            " Its margin on the deviation, {margin:.2} dB, is less than the model's own error of up to {error:.1} dB."
        )
    })
}

/// What the error budget does not cover, in one line. It gives the model's own error unless the verdict has.
pub(crate) fn uncovered(outcome: &Outcome) -> Option<String> {
    outcome.error_budget()?;
    let MeasuredError { antenna, largest, .. } = model_error(outcome)?;
    Some(match thin_margin(outcome) {
        Some(_) => "The error budget moves one input at a time, and omits the wake.".to_owned(),
        None => format!(
            "The error budget omits the wake and the model's own error, up to {largest:.1} dB for {antenna}."
        ),
    })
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
