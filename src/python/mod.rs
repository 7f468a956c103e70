//! `whipz._engine`, the compiled half of the Python package.
//!
//! It passes text, numbers and flat arrays. The objects that users see are in `python/whipz`, and
//! `_engine.pyi` there declares what is here.

mod columns;
mod convert;
mod input;
mod results;
mod worker;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;

use crate::{Bench, Error, Ionosphere, Span};
use columns::{Columns, Delivered, GivenTable, Table, copied, file_contents};
use input::Scenario;
use results::{Comparison, Fit, Outcome, Tradeoff};
use worker::{options, run};

/// Names, each with what is given for it.
type Pairs = Vec<(String, String)>;

#[pyfunction]
fn load_with_values(py: Python<'_>, path: PathBuf, values: Pairs) -> PyResult<Scenario> {
    run(py, |_| crate::Scenario::load_with_values(path, &values)).map(Scenario)
}

#[pyfunction]
fn with_values(py: Python<'_>, scenario: &Scenario, values: Pairs) -> PyResult<Scenario> {
    run(py, |_| scenario.0.with_values(&values)).map(Scenario)
}

#[pyfunction]
fn optimize(py: Python<'_>, scenario: &Scenario, seed: u64) -> PyResult<Outcome> {
    run(py, |stop| crate::optimize(&scenario.0, &options(stop).with_seed(seed))).map(Outcome::from)
}

#[pyfunction]
fn evaluate(py: Python<'_>, scenario: &Scenario, seed: u64) -> PyResult<Outcome> {
    run(py, |stop| crate::evaluate(&scenario.0, &options(stop).with_seed(seed))).map(Outcome::from)
}

#[pyfunction]
fn compare(py: Python<'_>, scenarios: Vec<Py<Scenario>>, seed: u64) -> PyResult<Comparison> {
    let scenarios: Vec<_> = scenarios.iter().map(|scenario| scenario.get().0.clone()).collect();
    run(py, |stop| crate::compare(&scenarios, &options(stop).with_seed(seed)))
        .map(Arc::new)
        .map(Comparison)
}

#[pyfunction]
fn tradeoff(
    py: Python<'_>,
    scenario: &Scenario,
    name: &str,
    is_value: bool,
    ends: Option<(String, String)>,
    points: usize,
    seed: u64,
) -> PyResult<Tradeoff> {
    let span = if is_value { Span::of_value(name) } else { Span::new(name) };
    let span = ends.iter().fold(span, |span, (from, to)| span.between(from, to));
    let span = span.with_points(points);
    run(py, |stop| crate::tradeoff(&scenario.0, &span, &options(stop).with_seed(seed)))
        .map(Tradeoff)
}

/// Each of the `readings` is a path, or a name and the table that stands for it.
/// `accuracy` holds the gain's error, the phase's and the dummies' tolerance.
#[pyfunction]
fn fit(
    py: Python<'_>,
    scenario: &Scenario,
    readings: Vec<(PathBuf, Option<GivenTable<'_>>)>,
    dummies: Vec<String>,
    accuracy: [Option<String>; 3],
    choices: [Pairs; 2],
    seed: u64,
) -> PyResult<Fit> {
    let readings: Vec<_> =
        readings.into_iter().map(|(path, table)| (path, table.map(copied))).collect();
    run(py, |stop| {
        let ([gain, phase, dummy], [columns, units]) = (accuracy, choices);
        let mut bench = None::<Bench>;
        for (path, table) in readings {
            let it = bench.map_or_else(|| Bench::new(&path), |it| it.with_file(&path));
            bench = Some(table.iter().map(file_contents).fold(it, Bench::with_contents));
        }
        let mut it =
            bench.ok_or_else(|| Error::input("`readings` is empty; give at least one table"))?;
        it = dummies.iter().try_fold(it, |it, dummy| it.with_dummy(dummy))?;
        it = gain.as_deref().into_iter().try_fold(it, Bench::with_gain_error)?;
        it = phase.as_deref().into_iter().try_fold(it, Bench::with_phase_error)?;
        it = dummy.as_deref().into_iter().try_fold(it, Bench::with_dummy_tolerance)?;
        it = columns.iter().fold(it, |it, (key, heading)| it.with_column(key, heading));
        it = units.iter().fold(it, |it, (key, unit)| it.with_unit(key, unit));
        crate::fit(&scenario.0, &it, &options(stop).with_seed(seed))
    })
    .map(|fit| Fit(Arc::new(fit)))
}

#[pyfunction]
fn table(
    py: Python<'_>,
    scenario: &Scenario,
    altitudes: Vec<String>,
    frequencies: Vec<String>,
) -> PyResult<Columns> {
    let table = run(py, |stop| {
        let grid = crate::Grid::default();
        let grid = altitudes.iter().try_fold(grid, |grid, at| grid.with_altitude(at))?;
        let grid = frequencies.iter().try_fold(grid, |grid, at| grid.with_frequency(at))?;
        crate::tabulate(&scenario.0, &grid, &options(stop)).map(Table::from)
    })?;
    Ok(table.into_python(py))
}

#[pyfunction]
fn profile(
    py: Python<'_>,
    name: PathBuf,
    neutrals: Option<PathBuf>,
    fill: Option<&str>,
    part: Option<usize>,
    choices: [Pairs; 2],
    extend_down: bool,
) -> PyResult<Delivered> {
    let (mut it, [columns, units]) = (Ionosphere::new(name).with_extend_down(extend_down), choices);
    it = neutrals.iter().fold(it, Ionosphere::with_neutrals);
    it = fill.into_iter().fold(it, Ionosphere::with_fill);
    it = part.into_iter().fold(it, Ionosphere::with_part);
    it = columns.iter().fold(it, |it, (key, heading)| it.with_column(key, heading));
    it = units.iter().fold(it, |it, (key, unit)| it.with_unit(key, unit));
    let (table, written) = run(py, |_| crate::tabulate_profile(&it))?;
    Ok((Table::from(table).into_python(py), written.read, written.warnings))
}

#[pyfunction]
fn ionospheres() -> Vec<&'static str> {
    crate::ionospheres().collect()
}

#[pyfunction]
fn schema() -> String {
    crate::Scenario::schema()
}

/// The `whipz` command. Returns its exit status.
#[pyfunction]
fn command(py: Python<'_>, words: Vec<OsString>) -> u8 {
    py.detach(|| crate::cli::main(words))
}

#[pymodule]
mod _engine {
    #[pymodule_export]
    use super::convert::{convert, convert_arrays};
    #[pymodule_export]
    use super::input::{Arrays, Scenario};
    #[pymodule_export]
    use super::results::{Comparison, Fit, Outcome, Tradeoff};
    #[pymodule_export]
    use super::{
        command, compare, evaluate, fit, ionospheres, load_with_values, optimize, profile, schema,
        table, tradeoff, with_values,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
