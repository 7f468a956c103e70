//! How a job is run: its seed, its progress reports and its interruption.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::error::Result;
use crate::interrupt::Interrupt;

type Progress = dyn Fn(&str, f64) + Send + Sync;

/// How a job is run. The default is seed 1 and no progress reports.
#[derive(Clone)]
pub struct Options {
    pub(super) seed: u64,
    pub(super) progress: Arc<Progress>,
    pub(super) interrupt: Interrupt,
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
    pub(super) fn part(&self, index: usize, count: usize) -> Self {
        self.between(index as f64 / count as f64, (index + 1) as f64 / count as f64)
    }

    /// The options for the part of a job that takes it `from` one share of its work `to` another.
    pub(super) fn between(&self, from: f64, to: f64) -> Self {
        let whole = self.progress.clone();
        self.clone().with_progress(move |stage, done| whole(stage, from + done * (to - from)))
    }
}
