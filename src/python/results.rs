//! Results, as Python holds them.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::columns::{Columns, Table};
use super::input::Scenario;
use super::worker::run;
use crate::{Complex64, Error};

/// A grid is filled in pieces of about this many values, between which it can be stopped.
const PIECE: usize = 1 << 22;

/// An entry of the parts list: reference, value, unit, series and quantity.
type Part = (String, f64, &'static str, Option<String>, u32);

fn columns(py: Python<'_>, csv: impl FnOnce() -> String + Send) -> PyResult<Columns> {
    run(py, |_| Table::read(csv().as_bytes())).map(|table| table.into_python(py))
}

enum Holder {
    Alone(Box<crate::Outcome>),
    /// With the index of its rank.
    Ranked(Arc<crate::Comparison>, usize),
}

#[pyclass(frozen, module = "whipz._engine")]
pub(super) struct Outcome(Holder);

impl From<crate::Outcome> for Outcome {
    fn from(outcome: crate::Outcome) -> Self {
        Self(Holder::Alone(Box::new(outcome)))
    }
}

impl Outcome {
    fn inner(&self) -> &crate::Outcome {
        match &self.0 {
            Holder::Alone(outcome) => outcome,
            Holder::Ranked(comparison, index) => &comparison.outcomes()[*index],
        }
    }

    fn get<T: Send>(&self, py: Python<'_>, get: fn(&crate::Outcome) -> T) -> PyResult<T> {
        run(py, |_| Ok(get(self.inner())))
    }
}

#[pymethods]
impl Outcome {
    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        self.get(py, crate::Outcome::to_json)
    }

    fn summary(&self, py: Python<'_>) -> PyResult<String> {
        self.get(py, crate::Outcome::checked_summary)
    }

    fn write_report(&self, py: Python<'_>, folder: PathBuf, command: &str) -> PyResult<()> {
        run(py, |_| self.inner().write_report(folder, command))
    }

    fn to_html(&self, py: Python<'_>) -> PyResult<String> {
        run(py, |_| self.inner().to_html())
    }

    fn values(&self, py: Python<'_>) -> PyResult<Vec<(String, f64)>> {
        self.get(py, |outcome| {
            outcome.values().into_iter().map(|each| (each.name, each.value)).collect()
        })
    }

    fn parts(&self, py: Python<'_>) -> PyResult<Vec<Part>> {
        self.get(py, |outcome| {
            let parts = outcome.parts().into_iter();
            parts.map(|it| (it.reference, it.value, it.unit, it.series, it.quantity)).collect()
        })
    }

    fn case_labels(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.get(py, |outcome| outcome.cases().into_iter().map(|case| case.label).collect())
    }

    fn monte_carlo_db(&self) -> &[f64] {
        self.inner().monte_carlo_db()
    }

    /// The keys of `design.yaml` as JSON.
    fn design_keys(&self, py: Python<'_>) -> PyResult<String> {
        self.get(py, |outcome| {
            let keys = serde_yaml::from_str::<serde_json::Value>(&outcome.to_scenario());
            keys.expect("a design is a tree of text, lists and mappings").to_string()
        })
    }

    /// The files that `design.yaml` names in place of arrays, with their columns.
    fn attachments(&self, py: Python<'_>) -> PyResult<Vec<(String, Columns)>> {
        let files = self.inner().scenario.attachments.iter();
        files.map(|(name, text)| Ok((name.clone(), columns(py, || text.clone())?))).collect()
    }

    /// The scenario with the design in place of its free values. No file is read again.
    fn fixed(&self, py: Python<'_>) -> PyResult<Scenario> {
        self.get(py, |outcome| {
            let mut scenario = outcome.scenario.clone();
            scenario.text = outcome.to_scenario();
            scenario.problem.template = outcome.design.clone();
            scenario.problem.variables.clear();
            Scenario(scenario)
        })
    }

    /// Writes `quantity` into `grid`, for every case, altitude (m) and frequency (Hz), the last
    /// running fastest.
    fn fill(
        &self,
        py: Python<'_>,
        quantity: &str,
        altitudes: PyReadonlyArray1<'_, f64>,
        frequencies: PyReadonlyArray1<'_, f64>,
        mut grid: PyReadwriteArray1<'_, Complex64>,
    ) -> PyResult<()> {
        // Other threads may change the caller's arrays once the GIL is released.
        let [altitudes, frequencies] = [altitudes, frequencies].map(|at| at.as_array().to_vec());
        let (outcome, grid) = (self.inner(), grid.as_slice_mut()?);
        let (row, cases) = (frequencies.len(), outcome.scores.cases.len());
        if grid.is_empty() || grid.len() != cases * altitudes.len() * row {
            return Err(PyValueError::new_err("the grid does not have the size of its axes"));
        }
        let (rows, at) = (PIECE.div_ceil(row), &frequencies[..]);
        run(py, |stop| {
            for (case, grid) in grid.chunks_mut(altitudes.len() * row).enumerate() {
                for (heights, piece) in altitudes.chunks(rows).zip(grid.chunks_mut(rows * row)) {
                    // A closure for each, so that the loop computes that quantity alone.
                    match quantity {
                        _ if stop.load(Ordering::Relaxed) => Err(Error::interrupted()),
                        "kc" => outcome.fill_grid(case, heights, at, |point| point.k_c, piece),
                        "zp" => outcome.fill_grid(case, heights, at, |point| point.z_p, piece),
                        "zs" => outcome.fill_grid(case, heights, at, |point| point.z_s, piece),
                        "zin" => outcome.fill_grid(case, heights, at, |point| point.z_in, piece),
                        _ => Err(Error::input(format!("there is no quantity `{quantity}`"))),
                    }?;
                }
            }
            Ok(())
        })
    }
}

#[pyclass(frozen, module = "whipz._engine")]
pub(super) struct Comparison(pub Arc<crate::Comparison>);

#[pymethods]
impl Comparison {
    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        run(py, |_| Ok(self.0.to_json()))
    }

    fn summary(&self, py: Python<'_>) -> PyResult<String> {
        run(py, |_| Ok(self.0.checked_summary()))
    }

    fn write_report(&self, py: Python<'_>, folder: PathBuf, command: &str) -> PyResult<()> {
        run(py, |_| self.0.write_report(folder, command))
    }

    fn table(&self, py: Python<'_>) -> PyResult<Columns> {
        columns(py, || self.0.to_csv())
    }

    fn outcomes(&self) -> Vec<Outcome> {
        let ranked = |index| Outcome(Holder::Ranked(self.0.clone(), index));
        (0..self.0.outcomes().len()).map(ranked).collect()
    }
}

#[pyclass(frozen, module = "whipz._engine")]
pub(super) struct Tradeoff(pub crate::Tradeoff);

#[pymethods]
impl Tradeoff {
    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        run(py, |_| Ok(self.0.to_json()))
    }

    fn summary(&self, py: Python<'_>) -> PyResult<String> {
        run(py, |_| Ok(self.0.summary()))
    }

    fn table(&self, py: Python<'_>) -> PyResult<Columns> {
        columns(py, || self.0.to_csv())
    }

    fn write_report(&self, py: Python<'_>, folder: PathBuf, command: &str) -> PyResult<()> {
        run(py, |_| self.0.write_report(folder, command))
    }
}
