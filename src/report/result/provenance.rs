//! What a result was made from.

use serde::Serialize;

use crate::run::{self, Scenario, Source};

/// A file that was read.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Input {
    pub name: String,
    pub sha256: String,
    /// For a table, the column and the unit that were taken for each quantity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub read: Option<String>,
}

impl Input {
    pub(super) fn of(source: &Source) -> Self {
        Self {
            name: source.name.clone(),
            sha256: source.sha256.clone(),
            read: (!source.read.is_empty()).then(|| source.read.join("; ")),
        }
    }
}

/// Columns that an ionosphere lacked between two altitudes, and the `source` that they were taken from.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Filled {
    pub ionosphere: String,
    pub columns: Vec<String>,
    pub from_km: f64,
    pub to_km: f64,
    pub source: String,
}

impl Filled {
    pub(super) fn all(scenario: &Scenario) -> Vec<Self> {
        let of = |run::Filled { ionosphere, columns, from_km, to_km, source }| Self {
            ionosphere,
            columns,
            from_km,
            to_km,
            source,
        };
        scenario.filled.iter().cloned().map(of).collect()
    }
}

/// The report's title block.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Document {
    pub project: Option<String>,
    pub author: Option<String>,
    pub revision: Option<String>,
    pub date: Option<String>,
}

impl Document {
    pub(super) fn of(scenario: &Scenario) -> Self {
        let run::Document { project, author, revision, date } = scenario.document.clone();
        Self { project, author, revision, date }
    }
}
