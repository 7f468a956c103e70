//! What a job starts from: a checked problem, and where it came from.

use std::path::PathBuf;
use std::sync::Arc;

use serde::Serialize;

use crate::analysis::Mesh;
use crate::error::{Error, Result};
use crate::problem::{Design, Problem, Slot};
use crate::wording::listed;

/// The newest format of a scenario; one that states none has format 1.
pub(crate) const FORMAT: u32 = 1;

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
    pub(crate) outline: Outline,
}

/// A file that a scenario was made from.
#[derive(Debug, Clone)]
pub(crate) struct Source {
    /// As the user wrote it.
    pub name: String,
    /// Absolute.
    pub path: PathBuf,
    /// In hexadecimal.
    pub sha256: String,
    /// The columns that were taken from it, for each way in which it was read.
    pub read: Vec<String>,
}

/// Columns that a file lacked over a range of altitudes, and where they were taken from.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct Filled {
    pub ionosphere: String,
    pub columns: Vec<String>,
    pub from_km: f64,
    pub to_km: f64,
    /// A built-in ionosphere's name, or the file and the formula.
    pub source: String,
}

/// A scenario's keys as the user gave them, with its paths made absolute and its free values marked.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Outline {
    Empty,
    Text(String),
    List(Vec<Outline>),
    Map(Vec<(Outline, Outline)>),
    /// A value given as a range or a list, and those of its keys that still hold once it is chosen.
    Free(Slot, Vec<(Outline, Outline)>),
}

impl From<&str> for Outline {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl Scenario {
    /// The scenario's `name`, or else its file's stem.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What was filled in, assumed or ignored in reading it.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// A line for each data file, with the column and the unit that were taken for each quantity.
    pub fn files_read(&self) -> Vec<String> {
        let read = self.sources.iter().filter(|source| !source.read.is_empty());
        read.map(|source| format!("{}: {}", source.name, source.read.join("; "))).collect()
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
