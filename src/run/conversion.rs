//! What is left of a conversion once its rows have been written.

use super::{Scenario, Source};
use crate::conversion::{Spectrogram, Tally};

/// A finished conversion: its account, and the spectrogram for its report.
#[derive(Debug, Clone)]
pub struct Conversion {
    pub(crate) scenario: Scenario,
    /// The data, and then the trajectory and the gains.
    pub(crate) sources: Vec<Source>,
    pub(crate) is_density: bool,
    /// Completes "seconds after …". Without it, the spectrogram runs over altitude.
    pub(crate) time_zero: Option<String>,
    pub(crate) spectrogram: Spectrogram,
    pub(crate) tally: Tally,
    pub(crate) warnings: Vec<String>,
}

impl Conversion {
    /// The rows that were written below the header.
    pub fn rows(&self) -> u64 {
        self.tally.values as u64
    }

    /// A line for each file, with the column and the unit that were taken for each quantity.
    pub fn files_read(&self) -> Vec<String> {
        self.sources.iter().map(|file| format!("{}: {}", file.name, file.read.concat())).collect()
    }

    /// What was assumed, flagged or left out, and where the design leaves a theory.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
