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

pub(crate) use choice::{BestNetwork, Rival};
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
use solve::{Known, solve, survey};

/// Searches every free value of `scenario`; with none, it is [`evaluate`].
///
/// Limits that cannot be met are no error: the result is then the nearest design, and
/// [`Outcome::limits_met`] is false.
pub fn optimize(scenario: &Scenario, options: &Options) -> Result<Outcome> {
    optimize_from(scenario, None, options)
}

/// The same, with an answer that is no worse than a `known` design of a scenario that has only one variant.
fn optimize_from(
    scenario: &Scenario,
    known: Option<&Design>,
    options: &Options,
) -> Result<Outcome> {
    // On a thread of the pool, the job's many short parallel steps need not each wake one and wait for it.
    options.interrupt.guard(|| rayon::scope(|_| find(scenario, known, options)))
}

fn find(scenario: &Scenario, known: Option<&Design>, options: &Options) -> Result<Outcome> {
    let mut outcome = if scenario.variants.is_empty() {
        solve(scenario, survey(scenario, options)?, Known { start: None, rival: known }, options)?
    } else {
        choice::best_variant(scenario, options)?
    };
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

/// Scores a design that has no free values.
pub fn evaluate(scenario: &Scenario, options: &Options) -> Result<Outcome> {
    scenario.fixed_design()?;
    optimize(scenario, options)
}
