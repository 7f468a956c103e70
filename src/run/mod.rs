//! The jobs: from scenarios to results.

mod choice;
mod compare;
mod conversion;
mod fairness;
mod fit;
mod fixed;
mod options;
mod outcome;
mod review;
mod scenario;
mod solve;
mod span;
#[cfg(test)]
mod tests;
mod tradeoff;

use std::sync::Arc;

pub(crate) use choice::Rival;
pub use compare::{Comparison, compare};
pub use conversion::Conversion;
pub use fit::Fit;
pub(crate) use fit::Measurements;
pub(crate) use fixed::Fixed;
pub use options::Options;
pub(crate) use outcome::LimitCheck;
pub use outcome::Outcome;
pub(crate) use review::Review;
pub use scenario::Scenario;
pub(crate) use scenario::*;
pub use span::Span;
pub(crate) use span::Varied;
pub(crate) use tradeoff::TradePoint;
pub use tradeoff::{Tradeoff, tradeoff};

use crate::analysis::WarningKind;
use crate::error::Result;
use crate::problem::Design;
use solve::solve;

/// Searches every free value of `scenario`; with none, it is [`evaluate`].
///
/// Limits that cannot be met are no error: the result is then the nearest design, and
/// [`Outcome::limits_met`] is false.
pub fn optimize(scenario: &Scenario, options: &Options) -> Result<Outcome> {
    optimize_from(scenario, None, options)
}

/// The same, with an answer that is no worse than a `known` design of a scenario that has no `choices` of parts.
fn optimize_from(
    scenario: &Scenario,
    known: Option<&Design>,
    options: &Options,
) -> Result<Outcome> {
    // On a thread of the pool, the job's many short parallel steps need not each wake one and wait for it.
    options.interrupt.guard(|| rayon::scope(|_| find(scenario, known, options)))
}

fn find(scenario: &Scenario, known: Option<&Design>, options: &Options) -> Result<Outcome> {
    let mut outcome =
        best_choice(scenario, known.filter(|_| scenario.alternatives.is_empty()), options)?;
    if let Some(baseline) = &scenario.baseline {
        let before = optimize(baseline, &options.clone().with_progress(|_, _| ()))?;
        for text in fairness::unfairness(&[baseline, scenario], "the comparison with the baseline")
        {
            outcome.warn(WarningKind::Unfair.saying(text));
        }
        outcome.baseline = Some(Box::new(before));
    }
    Ok(outcome)
}

/// Solves the scenario with each of its choices of follower and amplifier, and keeps the best.
fn best_choice(scenario: &Scenario, known: Option<&Design>, options: &Options) -> Result<Outcome> {
    let (mut best, mut ranking) = (None, Vec::<Rival>::new());
    for (index, choice) in scenario.choices().enumerate() {
        let outcome = solve(choice, known, &options.part(index, 1 + scenario.alternatives.len()))?;
        let broken = outcome.limits.iter().filter(|check| !check.met);
        let rival = Rival {
            name: choice.chosen.clone(),
            score: outcome.score(),
            noise: outcome.noise.as_ref().map(|budget| budget.worst.value),
            broken: broken.map(|check| (check.limit, check.value)).collect(),
        };
        let rank = ranking.iter().position(|known| rival.beats(known)).unwrap_or(index);
        ranking.insert(rank, rival);
        if rank == 0 {
            best = Some(outcome);
        }
    }
    let mut best = best.expect("a scenario is its own first choice");
    // The choice is made, and only the first of them was told what was set.
    best.scenario.alternatives = Arc::new([]);
    best.scenario.overrides = scenario.overrides.clone();
    best.scenario.sources[0] = scenario.sources[0].clone();
    best.rivals = ranking.split_off(1);
    Ok(best)
}

/// Scores a design that has no free values.
pub fn evaluate(scenario: &Scenario, options: &Options) -> Result<Outcome> {
    scenario.fixed_design()?;
    optimize(scenario, options)
}
