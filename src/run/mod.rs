//! The jobs: from scenarios to results.

mod compare;
mod conversion;
mod fixed;
mod outcome;
mod scenario;
#[cfg(test)]
mod tests;
mod tradeoff;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use compare::{Comparison, compare};
pub use conversion::Conversion;
pub(crate) use fixed::Fixed;
pub(crate) use outcome::LimitCheck;
pub use outcome::Outcome;
pub use scenario::Scenario;
pub(crate) use scenario::{FORMAT, Filled, Outline, Source};
pub(crate) use tradeoff::TradePoint;
pub use tradeoff::{Span, Tradeoff, tradeoff};

use crate::error::Result;
use crate::interrupt::Interrupt;
use crate::search::Search;
use outcome::Origin;

type Progress = dyn Fn(&str, f64) + Send + Sync;

/// How a job is run. The default is seed 1 and no progress reports.
#[derive(Clone)]
pub struct Options {
    seed: u64,
    progress: Arc<Progress>,
    interrupt: Interrupt,
}

impl Default for Options {
    fn default() -> Self {
        Self { seed: 1, progress: Arc::new(|_, _| ()), interrupt: Interrupt::default() }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options").field("seed", &self.seed).finish_non_exhaustive()
    }
}

impl Options {
    /// Seeds the search and the Monte Carlo. One seed gives one answer at any thread count.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Calls `progress` with the name of each stage as it starts, and the share of the job done.
    #[must_use]
    pub fn with_progress(self, progress: impl Fn(&str, f64) + Send + Sync + 'static) -> Self {
        Self { progress: Arc::new(progress), ..self }
    }

    /// Ends the job with [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted) soon after `flag` is
    /// set. It unwinds, so it is not for programs that are built with `panic = "abort"`.
    #[must_use]
    pub fn with_interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Interrupt(Some(flag)), ..self }
    }

    /// Reports the progress of a job that works in steps, or ends it if it was interrupted.
    pub(crate) fn step(&self, stage: &str, done: f64) -> Result<()> {
        (self.progress)(stage, done);
        self.interrupt.guard(|| {
            self.interrupt.check();
            Ok(())
        })
    }

    /// The options for one of `count` equal parts of a job.
    fn part(&self, index: usize, count: usize) -> Self {
        let whole = self.progress.clone();
        self.clone()
            .with_progress(move |stage, done| whole(stage, (index as f64 + done) / count as f64))
    }
}

/// Searches every free value of `scenario`; with none, it is [`evaluate`].
///
/// Limits that cannot be met are no error: the result is then the nearest design, and
/// [`Outcome::limits_met`] is false.
pub fn optimize(scenario: &Scenario, options: &Options) -> Result<Outcome> {
    // On a thread of the pool, the job's many short parallel steps need not each wake one and wait for it.
    options.interrupt.guard(|| rayon::scope(|_| find(scenario, options)))
}

fn find(scenario: &Scenario, options: &Options) -> Result<Outcome> {
    (options.progress)("mapping the plasma", 0.0);
    let (mesh, field) = rayon::join(|| scenario.mesh(), || scenario.problem.field());
    let mut mesh = mesh?;
    mesh.interrupt = options.interrupt.clone();
    let mesh = Arc::new(mesh);
    let assess = |origin: Origin| {
        (options.progress)("scoring the design", 0.9);
        Outcome::new(scenario, mesh.clone(), origin, options.seed)
    };
    let mut outcome = if scenario.problem.variables.is_empty() {
        assess(Origin::Given(field))?
    } else {
        let (outcome, record) = Search::new(&scenario.problem, &mesh, field, options.seed)
            .run(&*options.progress, |found| assess(Origin::Found(Box::new(found.clone()))))
            .map_err(|error| error.in_file(&scenario.path))?;
        let mut outcome = outcome?;
        outcome.search = Some(record);
        outcome
    };
    drop(mesh);
    Arc::get_mut(&mut outcome.mesh).expect("the search is over").interrupt = Interrupt::default();
    if let Some(baseline) = &scenario.baseline {
        let before = optimize(baseline, &options.clone().with_progress(|_, _| ()))?;
        outcome
            .warnings
            .extend(compare::unfairness(&[baseline, scenario], "the comparison with the baseline"));
        outcome.baseline = Some(Box::new(before));
    }
    Ok(outcome)
}

/// Scores a design that has no free values.
pub fn evaluate(scenario: &Scenario, options: &Options) -> Result<Outcome> {
    scenario.fixed_design()?;
    optimize(scenario, options)
}
