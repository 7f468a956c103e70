//! Scenarios and ionospheres, as Python hands them over.

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use super::columns::{Columns, Table};
use super::worker::run;
use crate::{Error, IonosphereTable};

/// An ionosphere as named columns.
#[pyclass(frozen, module = "whipz._engine")]
pub(super) struct Arrays(IonosphereTable);

#[pymethods]
impl Arrays {
    /// `occasion` holds the latitude and the longitude in degrees, the Unix time, and F10.7.
    #[new]
    fn new(
        name: String,
        occasion: [Option<f64>; 4],
        columns: Vec<(String, PyReadonlyArray1<'_, f64>)>,
        fill: Option<String>,
        extend_down: bool,
    ) -> Self {
        let [latitude, longitude, time, flux] = occasion;
        let mut table = IonosphereTable::named(name).with_extend_down(extend_down);
        for (name, values) in &columns {
            table = table.with_column(name, &values.as_array().to_vec());
        }
        if let Some(fill) = fill {
            table = table.with_fill(&fill);
        }
        if let Some((latitude, longitude)) = latitude.zip(longitude) {
            table = table.with_place(latitude, longitude);
        }
        if let Some(time) = time {
            table = table.with_time(time);
        }
        if let Some(flux) = flux {
            table = table.with_solar_flux(flux);
        }
        Self(table)
    }

    /// What stands for the arrays at this index in a scenario's `ionosphere`.
    #[staticmethod]
    fn reference(index: usize) -> String {
        IonosphereTable::reference(index)
    }

    /// Each profile that it holds, checked and filled, and the warnings.
    fn profiles(&self, py: Python<'_>) -> PyResult<(Vec<Columns>, Vec<String>)> {
        let (profiles, warnings) = run(py, |_| self.0.profiles())?;
        let table = |profile| Table::from(profile).into_python(py);
        Ok((profiles.into_iter().map(table).collect(), warnings))
    }
}

/// A scenario that has been read and checked.
#[pyclass(frozen, module = "whipz._engine")]
pub(super) struct Scenario(pub crate::Scenario);

#[pymethods]
impl Scenario {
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
            crate::Scenario::from_tables(keys, name, arrays)
        })
        .map(Self)
    }
}
