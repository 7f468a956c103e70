//! Scenarios and ionospheres, as Python hands them over.

use std::path::PathBuf;

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use super::columns::{Columns, Table};
use super::worker::run;
use crate::error::Error;
use crate::input::{ionosphere, scenario};

/// An ionosphere as named columns.
#[pyclass(frozen, module = "whipz._engine")]
pub(super) struct Arrays(scenario::Arrays);

#[pymethods]
impl Arrays {
    #[new]
    fn new(
        name: String,
        preamble: Vec<String>,
        columns: Vec<(String, PyReadonlyArray1<'_, f64>)>,
        fill: Option<String>,
        extend_down: bool,
    ) -> Self {
        let columns =
            columns.into_iter().map(|(name, values)| (name, values.as_array().to_vec())).collect();
        Self(scenario::Arrays { name, preamble, columns, fill, extend_down })
    }

    /// What stands for the arrays at this index in a scenario's `ionosphere`.
    #[staticmethod]
    fn reference(index: usize) -> String {
        scenario::Arrays::reference(index)
    }

    /// Each profile that it holds, checked and filled, and the warnings.
    fn profiles(&self, py: Python<'_>) -> PyResult<(Vec<Columns>, Vec<String>)> {
        let (tables, warnings) = run(py, |_| {
            let loaded = self.0.load(None, None)?;
            let table = |profile| Table::read(ionosphere::to_csv(profile).as_bytes());
            let tables: crate::Result<Vec<Table>> = loaded.profiles.iter().map(table).collect();
            Ok((tables?, loaded.warnings))
        })?;
        Ok((tables.into_iter().map(|table| table.into_python(py)).collect(), warnings))
    }
}

/// A scenario that has been read and checked.
#[pyclass(frozen, module = "whipz._engine")]
pub(super) struct Scenario(pub crate::Scenario);

#[pymethods]
impl Scenario {
    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        run(py, |_| crate::Scenario::load(path)).map(Self)
    }

    /// `keys` is a JSON object, and `name` the default for its `name`.
    #[staticmethod]
    fn from_keys(
        py: Python<'_>,
        keys: &str,
        name: &str,
        arrays: Vec<Py<Arrays>>,
    ) -> PyResult<Self> {
        run(py, |_| {
            let keys = serde_json::from_str(keys)
                .map_err(|cause| Error::input(format!("the scenario cannot be read: {cause}")))?;
            let arrays = arrays.iter().map(|arrays| arrays.get().0.clone()).collect();
            crate::Scenario::from_keys(&keys, name, arrays)
        })
        .map(Self)
    }
}
