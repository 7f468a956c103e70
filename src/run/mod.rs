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
use solve::{Known, Survey, solve};

/// Searches every free value of `scenario`; with none, it is [`evaluate`].
///
/// Limits that cannot be met are no error: the result is then the nearest design, and
/// [`Outcome::limits_met`] is false.
pub fn optimize(scenario: &Scenario, options: &Options) -> Result<Outcome> {
    in_pool(options, || find(scenario, Survey::of(scenario, options)?, Known::Nothing, options))
}

/// Runs a `job` that `options` may interrupt. On a thread of the pool, its many short parallel steps need not each
/// wake one and wait for it.
fn in_pool<T: Send>(options: &Options, job: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    options.interrupt.guard(|| rayon::scope(|_| job()))
}

/// The best design. What is `known` counts only if the scenario has no variants.
fn find(scenario: &Scenario, survey: Survey, known: Known, options: &Options) -> Result<Outcome> {
    let mut outcome = if scenario.variants.is_empty() {
        solve(scenario, survey, known, options)?
    } else {
        choice::best_variant(scenario, survey, options)?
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
