//! A built front end from its bench readings.

use std::path::Path;

use super::spec::parsed;
use crate::error::Result;
use crate::fit::Accuracy;
use crate::input::bench::{self, BenchFile, dummy};
use crate::input::table::Choices;
use crate::receiver::Lumped;
use crate::report::result::FittedValue;
use crate::run::{Fit, Options, Scenario};
use crate::units::{Believable, Dimension, between};

const GAIN_ERROR: Believable = between(Dimension::Level, 1e-4, 1.0, "dB");
/// A bare number would be radians, which nobody means.
const PHASE_ERROR: Believable = between(Dimension::Angle, 1e-5, 0.2, "deg").bare(0.0, 0.0);
const DUMMY_TOLERANCE: Believable = between(Dimension::Number, 1e-5, 0.25, "%");

/// Tables of bench readings, such as a report's `bench.csv` or an analyser's sweeps, and how far they can be trusted.
#[derive(Debug, Clone)]
#[must_use]
pub struct Bench {
    files: Vec<BenchFile>,
    dummies: Vec<Lumped>,
    accuracy: Accuracy,
    choices: Choices,
}

impl Bench {
    /// The readings in the file at `path`.
    pub fn new(path: impl AsRef<Path>) -> Self {
        let accuracy = Accuracy { gain: 0.02, phase: 0.2_f64.to_radians(), dummy: 0.02 };
        Self { files: Vec::new(), dummies: Vec::new(), accuracy, choices: Choices::default() }
            .with_file(path)
    }

    /// Adds the readings in another file.
    pub fn with_file(mut self, path: impl AsRef<Path>) -> Self {
        self.files.push(BenchFile { path: path.as_ref().to_owned(), contents: None });
        self
    }

    /// Takes the table that was added last from these bytes. Its path then only names it.
    pub fn with_contents(mut self, bytes: Vec<u8>) -> Self {
        if let Some(file) = self.files.last_mut() {
            file.contents = Some(bytes);
        }
        self
    }

    /// The dummy of the next file that has no columns for one: `22 pF`, `1 MΩ`, or `1 MΩ, 120 pF`.
    pub fn with_dummy(mut self, parts: &str) -> Result<Self> {
        self.dummies.push(dummy::parse(parts)?);
        Ok(self)
    }

    /// The standard deviation of a gain that is read; `0.02 dB` by default.
    pub fn with_gain_error(mut self, quantity: &str) -> Result<Self> {
        self.accuracy.gain = parsed(GAIN_ERROR, "the gain's error", quantity)?;
        Ok(self)
    }

    /// The standard deviation of a phase that is read; `0.2 deg` by default.
    pub fn with_phase_error(mut self, quantity: &str) -> Result<Self> {
        self.accuracy.phase = parsed(PHASE_ERROR, "the phase's error", quantity)?;
        Ok(self)
    }

    /// The tolerance of each dummy's parts; `2 %` by default. Its fixture counts for 0.5 pF besides.
    pub fn with_dummy_tolerance(mut self, share: &str) -> Result<Self> {
        self.accuracy.dummy = parsed(DUMMY_TOLERANCE, "the dummies' tolerance", share)?;
        Ok(self)
    }

    /// Takes a quantity, such as `gain`, from the column with this heading or number.
    pub fn with_column(mut self, quantity: &str, heading: &str) -> Self {
        self.choices.columns.push((quantity.to_owned(), heading.to_owned()));
        self
    }

    /// Reads a quantity in this unit, such as `pF`, whatever the file says.
    pub fn with_unit(mut self, quantity: &str, unit: &str) -> Self {
        self.choices.units.push((quantity.to_owned(), unit.to_owned()));
        self
    }
}

impl Fit {
    /// Each value that was fitted; none if the readings are not explained.
    pub fn values(&self) -> Vec<FittedValue> {
        self.finding.estimates().iter().map(FittedValue::of).collect()
    }
}

/// Fits the toleranced values of a fixed design's receiver to the readings of one that was built.
///
/// Readings that no values near the tolerances explain are no error: [`Fit::as_built`] is then `None`.
pub fn fit(scenario: &Scenario, readings: &Bench, options: &Options) -> Result<Fit> {
    scenario.fixed_design()?;
    let Bench { files, dummies, accuracy, choices } = readings;
    Fit::new(scenario, bench::load(files, dummies, choices)?, *accuracy, options)
}
