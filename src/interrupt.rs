//! Stopping a job from outside.
//!
//! The work unwinds from wherever it is to the job's entry, so that no loop needs an exit for it.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Error, Result};

/// Set by whoever wants the job to stop.
#[derive(Debug, Clone, Default)]
pub(crate) struct Interrupt(pub Option<Arc<AtomicBool>>);

struct Interrupted;

impl Interrupt {
    /// Does not return if the flag is set.
    pub fn check(&self) {
        if self.0.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            resume_unwind(Box::new(Interrupted));
        }
    }

    /// Runs `job`, and turns an interruption into an error.
    pub fn guard<T>(&self, job: impl FnOnce() -> Result<T>) -> Result<T> {
        match catch_unwind(AssertUnwindSafe(job)) {
            Ok(result) => result,
            Err(payload) if payload.is::<Interrupted>() => Err(Error::interrupted()),
            Err(payload) => resume_unwind(payload),
        }
    }
}
