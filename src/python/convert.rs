//! Flight data, from files and from arrays.

use std::path::PathBuf;

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use super::Pairs;
use super::columns::{Column, Delivered, GivenTable, Table, copied, file_contents};
use super::input::Scenario;
use super::worker::{options, run};
use crate::{Conversion, Error, Fields, Level, Readings, Recording};

type Reals<'py> = PyReadonlyArray1<'py, f64>;

/// The flags of `whipz convert`, from a dict.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(super) struct Files<'py> {
    data: PathBuf,
    trajectory: Option<PathBuf>,
    gain: Option<PathBuf>,
    /// The columns of those three that are no files, by name.
    tables: Vec<(String, GivenTable<'py>)>,
    launch: Option<String>,
    columns: Pairs,
    units: Pairs,
}

/// The page in `folder` quotes `command`.
#[pyfunction]
pub(super) fn convert(
    py: Python<'_>,
    scenario: &Scenario,
    files: Files<'_>,
    folder: Option<PathBuf>,
    command: &str,
) -> PyResult<Delivered> {
    let Files { data, trajectory, gain, tables, launch, columns, units } = files;
    let mut it = trajectory.iter().fold(Recording::new(data), Recording::with_trajectory);
    it = gain.iter().fold(it, Recording::with_gain);
    it = launch.as_deref().into_iter().fold(it, Recording::with_launch);
    it = columns.iter().fold(it, |it, (key, heading)| it.with_column(key, heading));
    it = units.iter().fold(it, |it, (key, unit)| it.with_unit(key, unit));
    let tables: Vec<_> = tables.into_iter().map(|(name, given)| (name, copied(given))).collect();
    let (table, conversion) = run(py, |stop| {
        folder.iter().try_for_each(Conversion::check_folder)?;
        for (name, table) in tables {
            it = it.with_contents(name, file_contents(&table));
        }
        let (table, conversion) = it.tabulate(&scenario.0, &options(stop))?;
        folder.iter().try_for_each(|folder| conversion.write_report(folder, command))?;
        Ok((Table::from(table), conversion))
    })?;
    let read = [scenario.0.files_read(), conversion.files_read()].concat();
    Ok((table.into_python(py), read, conversion.warnings().to_vec()))
}

/// Flat arrays in SI, from a dict.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(super) struct Flat<'py> {
    /// Altitudes, or times if there is a trajectory.
    places: Reals<'py>,
    frequencies: Reals<'py>,
    values: Reals<'py>,
    /// The name of the argument that held the values.
    level: String,
    /// Times and altitudes.
    trajectory: Option<[Reals<'py>; 2]>,
    gain_db: Option<f64>,
    /// Frequencies and dB, in place of `gain_db`.
    gains: Option<[Reals<'py>; 2]>,
}

/// The columns `altitude`, `field`, `low`, `high` and `flag`.
#[pyfunction]
pub(super) fn convert_arrays(
    py: Python<'_>,
    scenario: &Scenario,
    arrays: Flat<'_>,
) -> PyResult<Delivered> {
    let Flat { places, frequencies, values, level, trajectory, gain_db, gains } = arrays;
    let copy = |array: Reals| array.as_array().to_vec();
    let [places, frequencies, values] = [places, frequencies, values].map(copy);
    let [trajectory, gains] = [trajectory, gains].map(|pair| pair.map(|pair| pair.map(copy)));
    let (table, warnings) = run(py, |stop| {
        let readings = match &trajectory {
            Some([times, heights]) => {
                Readings::at_times(&places, &frequencies, &values, [times, heights])
            }
            None => Readings::at_altitudes(&places, &frequencies, &values),
        };
        let readings = match &gains {
            Some([frequencies, decibels]) => readings.with_gain_table(frequencies, decibels),
            None => gain_db.into_iter().fold(readings, Readings::with_gain),
        };
        let readings = readings.with_level(match &level[..] {
            "voltage_v" => Level::Voltage,
            "voltage_v_rthz" => Level::AmplitudeDensity,
            "power_v2_per_hz" => Level::PowerDensity,
            _ => return Err(Error::input(format!("there is no level `{level}`"))),
        });
        let Fields { altitude, field, low, high, flags, warnings } =
            crate::convert_readings(&scenario.0, &readings, &options(stop))?;
        let numbers = [("altitude", altitude), ("field", field), ("low", low), ("high", high)];
        let mut columns = Vec::from(numbers.map(|(name, values)| Column::numbers(name, values)));
        columns.push(Column::text("flag", flags.iter().map(ToString::to_string)));
        Ok((Table(columns), warnings))
    })?;
    Ok((table.into_python(py), scenario.0.files_read(), warnings))
}
