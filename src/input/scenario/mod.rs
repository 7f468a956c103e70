//! A scenario file to a checked problem. `docs/scenario.md` is its reference.

mod antenna;
mod arrays;
mod field;
mod files;
mod fixed;
mod ionospheres;
mod limits;
mod plasma;
mod quantity;
mod read;
mod receiver;
mod value;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use arrays::Arrays;
pub(crate) use files::Source;
pub(crate) use ionospheres::unknown_ionosphere;
pub(crate) use limits::limit_named;

use super::ionosphere::Filled;
use crate::analysis::Mesh;
use crate::error::{Error, Result};
use crate::problem::{Design, Problem};
use crate::wording::listed;

/// The newest format of a scenario; one that states none has format 1.
const FORMAT: u32 = 1;

/// An altitude as a user types it, in m, or a sentence with the cause and the fix.
pub(crate) fn altitude(text: &str) -> std::result::Result<f64, String> {
    quantity::ALTITUDE.parse(text)
}

/// A frequency as a user types it, in Hz, or a sentence with the cause and the fix.
pub(crate) fn frequency(text: &str) -> std::result::Result<f64, String> {
    quantity::FREQUENCY.parse(text)
}

/// A design problem: the flight, the antenna, the receiver and the limits, read and checked.
#[derive(Debug, Clone)]
pub struct Scenario {
    pub(crate) name: String,
    /// As the user gave it.
    pub(crate) path: PathBuf,
    pub(crate) text: String,
    pub(crate) problem: Problem,
    pub(crate) baseline: Option<Arc<Scenario>>,
    /// The scenario's own file first.
    pub(crate) sources: Vec<Source>,
    pub(crate) filled: Vec<Filled>,
    /// The user's own, and then sentences on the defaults that shape the result.
    pub(crate) assumptions: Vec<String>,
    pub(crate) warnings: Vec<String>,
    /// The ionospheres that came as arrays, which `design.yaml` needs beside it: file names and text.
    pub(crate) attachments: Vec<(String, String)>,
    outline: fixed::Outline,
}

impl Scenario {
    /// Reads the scenario at `path`, and the files that it names.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        read::load(path.as_ref(), false)
    }

    /// Reads `text` as if it stood at `path`, which names it in messages and anchors its relative paths.
    pub fn parse(text: &str, path: impl AsRef<Path>) -> Result<Self> {
        read::from_bytes(text.as_bytes(), path.as_ref(), false, Vec::new())
            .map_err(|error| error.in_file(path.as_ref()))
    }

    /// The scenario's `name`, or else its file's stem.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What was filled in, assumed or ignored in reading it.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The design, if no value of it is free.
    pub(crate) fn fixed_design(&self) -> Result<&Design> {
        if self.problem.variables.is_empty() {
            return Ok(&self.problem.template);
        }
        let free = listed(self.problem.variables.iter().map(|variable| variable.slot.label()));
        let message = format!(
            "this needs a fixed design, and these values are free: {free}; run `whipz optimize`, and use the design.yaml that it writes"
        );
        Err(Error::input(message).in_file(&self.path))
    }

    /// Its own files, and its baseline's.
    pub(crate) fn inputs(&self) -> impl Iterator<Item = &Source> {
        self.sources.iter().chain(self.baseline.iter().flat_map(|baseline| &baseline.sources))
    }

    pub(crate) fn mesh(&self) -> Result<Mesh> {
        Mesh::of(&self.problem, &self.problem.flight).map_err(|error| error.in_file(&self.path))
    }
}
