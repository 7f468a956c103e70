//! Results, as Python holds them.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::columns::{Columns, Table};
use super::input::Scenario;
use super::worker::{options, run};
use crate::Complex64;

/// A grid is filled in pieces of about this many values, between which it can be stopped.
const PIECE: usize = 1 << 22;

/// An entry of the parts list: reference, value, unit, series and quantity.
type Part = (String, f64, &'static str, Option<String>, u32);

/// What a grid may hold. Each has a closure of its own, so that its loop computes that quantity alone.
type Fill = fn(&crate::Outcome, usize, &[f64], &[f64], &mut [Complex64]) -> crate::Result<()>;
const FILLS: [(&str, Fill); 4] = [
    ("kc", |outcome, case, z, f, grid| outcome.fill_grid(case, z, f, |point| point.k_c, grid)),
    ("zp", |outcome, case, z, f, grid| outcome.fill_grid(case, z, f, |point| point.z_p, grid)),
    ("zs", |outcome, case, z, f, grid| outcome.fill_grid(case, z, f, |point| point.z_s, grid)),
    ("zin", |outcome, case, z, f, grid| outcome.fill_grid(case, z, f, |point| point.z_in, grid)),
];

enum Holder {
    Alone(Box<crate::Outcome>),
    /// With the index of its rank.
    Ranked(Arc<crate::Comparison>, usize),
    /// Its readings are explained.
    Built(Arc<crate::Fit>),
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
            Holder::Built(fit) => fit.as_built().expect("only an explained fit is held"),
        }
    }

    fn get<T: Send>(&self, py: Python<'_>, get: fn(&crate::Outcome) -> T) -> PyResult<T> {
        run(py, |_| Ok(get(self.inner())))
    }

    /// Itself, once it has its error budget. Ctrl-C can stop that here, but not where it is first read.
    fn whole(&self, py: Python<'_>) -> PyResult<&Self> {
        run(py, |stop| self.inner().find_budget(&options(stop))).map(|()| self)
    }
}

#[pymethods]
impl Outcome {
    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        self.whole(py)?.get(py, crate::Outcome::to_json)
    }

    fn field_to_json(&self, py: Python<'_>, name: &str) -> PyResult<String> {
        if name == "budget" {
            self.whole(py)?;
        }
        run(py, |_| self.inner().field_to_json(name))
    }

    fn summary(&self, py: Python<'_>) -> PyResult<String> {
        self.whole(py)?.get(py, crate::Outcome::checked_summary)
    }

    fn verbose_summary(&self, py: Python<'_>) -> PyResult<String> {
        self.whole(py)?.get(py, crate::Outcome::verbose_summary)
    }

    fn write_report(&self, py: Python<'_>, folder: PathBuf, command: &str) -> PyResult<()> {
        self.whole(py)?;
        run(py, |_| self.inner().write_report(folder, command))
    }

    fn to_html(&self, py: Python<'_>) -> PyResult<String> {
        self.whole(py)?;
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
        let files = self.get(py, crate::Outcome::attachments)?.into_iter();
        Ok(files.map(|(name, table)| (name, Table::from(table).into_python(py))).collect())
    }

    fn fixed(&self, py: Python<'_>) -> PyResult<Scenario> {
        self.get(py, crate::Outcome::fixed_scenario).map(Scenario)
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
        let (row, fill) = (frequencies.len(), FILLS.iter().find(|(name, _)| *name == quantity));
        let Some((_, fill)) = fill.filter(|_| row > 0 && !altitudes.is_empty()) else {
            return Err(PyValueError::new_err("the quantity is unknown, or an axis is empty"));
        };
        let rows = PIECE.div_ceil(row);
        run(py, |stop| {
            for (case, grid) in grid.chunks_mut(altitudes.len() * row).enumerate() {
                for (heights, piece) in altitudes.chunks(rows).zip(grid.chunks_mut(rows * row)) {
                    // The signal's exception takes the place of the result.
                    if !stop.load(Ordering::Relaxed) {
                        fill(outcome, case, heights, &frequencies, piece)?;
                    }
                }
            }
            Ok(())
        })
    }
}

#[pyclass(frozen, module = "whipz._engine")]
pub(super) struct Comparison(pub Arc<crate::Comparison>);

impl Comparison {
    /// As [`Outcome::whole`], for each design.
    fn find_budgets(&self, py: Python<'_>) -> PyResult<()> {
        run(py, |stop| {
            self.0.outcomes().iter().try_for_each(|each| each.find_budget(&options(stop)))
        })
    }
}

#[pymethods]
impl Comparison {
    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        self.find_budgets(py)?;
        run(py, |_| Ok(self.0.to_json()))
    }

    fn summary(&self, py: Python<'_>) -> PyResult<String> {
        self.find_budgets(py)?;
        run(py, |_| Ok(self.0.checked_summary()))
    }

    fn write_report(&self, py: Python<'_>, folder: PathBuf, command: &str) -> PyResult<()> {
        self.find_budgets(py)?;
        run(py, |_| self.0.write_report(folder, command))
    }

    fn table(&self, py: Python<'_>) -> PyResult<Columns> {
        Ok(run(py, |_| Ok(Table::from(self.0.table())))?.into_python(py))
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
        Ok(run(py, |_| Ok(Table::from(self.0.table())))?.into_python(py))
    }

    fn write_report(&self, py: Python<'_>, folder: PathBuf, command: &str) -> PyResult<()> {
        run(py, |_| self.0.write_report(folder, command))
    }
}

#[pyclass(frozen, module = "whipz._engine")]
pub(super) struct Fit(pub Arc<crate::Fit>);

#[pymethods]
impl Fit {
    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        run(py, |_| Ok(self.0.to_json()))
    }

    fn summary(&self, py: Python<'_>) -> PyResult<String> {
        run(py, |_| Ok(self.0.summary()))
    }

    fn write_report(&self, py: Python<'_>, folder: PathBuf, command: &str) -> PyResult<()> {
        run(py, |_| self.0.write_report(folder, command))
    }

    fn as_built(&self) -> Option<Outcome> {
        self.0.as_built().map(|_| Outcome(Holder::Built(self.0.clone())))
    }
}
