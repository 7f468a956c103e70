//! What a job starts from: a checked problem, and where it came from.

pub(crate) mod keys;
mod variant;

use std::fmt;
use std::panic::RefUnwindSafe;
use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use keys::Document;
use keys::Keys;
pub(crate) use variant::{Selection, Variant};

use crate::analysis::Mesh;
use crate::error::{Error, Result};
use crate::problem::{Design, Problem};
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
    /// As they were stated, but with absolute paths one of any `choices` of parts, and any network written out.
    pub(crate) keys: Arc<Keys>,
    pub(crate) document: Document,
    pub(crate) selection: Selection,
    /// What its `choices` of parts and its network leave to choose from, with itself first; empty once that is chosen.
    pub(crate) variants: Arc<[Variant]>,
    /// Each value that was set in place of the file's, in words.
    pub(crate) overrides: Vec<String>,
    /// `None` once a design has taken the place of its free values.
    pub(crate) reread: Option<Reread>,
}

/// One value in place of a scenario's own.
#[derive(Debug, Clone)]
pub(crate) struct Override {
    /// That of a design value, or a path of keys.
    pub name: String,
    /// As YAML.
    pub value: String,
}

impl Override {
    pub fn all(values: &[(impl AsRef<str>, impl AsRef<str>)]) -> Vec<Self> {
        let pairs =
            values.iter().map(|(name, value)| (name.as_ref().into(), value.as_ref().into()));
        pairs.map(|(name, value)| Self { name, value }).collect()
    }
}

type Reader = dyn Fn(&[Override]) -> Result<Scenario> + Send + Sync + RefUnwindSafe;

/// Reads a scenario's keys again, with more overrides.
#[derive(Clone)]
pub(crate) struct Reread(pub Arc<Reader>);

impl fmt::Debug for Reread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Reread")
    }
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
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Filled {
    pub ionosphere: String,
    pub columns: Vec<String>,
    pub from_km: f64,
    pub to_km: f64,
    /// A built-in ionosphere's name, or the file and the formula.
    pub source: String,
}

impl Scenario {
    /// The same scenario with each of `values` in place of its own, read and checked again.
    ///
    /// A name is that of a design value (`length`, `R3`), or a path of keys with stages counted from 1
    /// (`limits.max_mass`, `receiver.4.capacitance`). A value is what the YAML would hold there, and
    /// `null` removes the key. A plain value keeps the entry's `tolerance` and `mismatch`.
    pub fn with_values(&self, values: &[(impl AsRef<str>, impl AsRef<str>)]) -> Result<Self> {
        let message = "this scenario was made from a result; set values on its design.yaml instead";
        self.reread.as_ref().ok_or_else(|| Error::input(message))?.0(&Override::all(values))
    }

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

    /// The same scenario as the one of its variants at this `index`.
    pub(super) fn with_variant(&self, index: usize) -> Self {
        let Variant { problem, keys, assumptions, warnings, selection } =
            self.variants[index].clone();
        let variants = Arc::new([]);
        Self { problem, keys, assumptions, warnings, selection, variants, ..self.clone() }
    }

    /// The design, if no value of it is free.
    pub(crate) fn fixed_design(&self) -> Result<&Design> {
        let Selection { network, names, .. } = &self.selection;
        let slots = self.problem.variables.iter().map(|variable| variable.slot);
        let mut free: Vec<String> = slots.filter_map(|slot| self.selection.name_of(slot)).collect();
        if !self.variants.is_empty() {
            let open = [
                (network.is_some(), "the `network`"),
                (!names.is_empty(), "the `choices` of parts"),
            ];
            free.extend(
                open.into_iter().filter(|(is_open, _)| *is_open).map(|(_, name)| name.to_owned()),
            );
        } else if free.is_empty() {
            free.extend(self.problem.variables.iter().map(|variable| variable.slot.label()));
        }
        let free = listed(free);
        if free.is_empty() {
            return Ok(&self.problem.template);
        }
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
