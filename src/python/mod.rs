//! `whipz._engine`, the compiled half of the Python package.
//!
//! It passes text, numbers and flat arrays. The objects that users see are in `python/whipz`, and
//! `_engine.pyi` there declares what is here.

mod columns;
mod input;
mod results;
mod worker;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use pyo3::prelude::*;

use crate::{Options, Span};
use columns::{Columns, Table};
use input::Scenario;
use results::{Comparison, Outcome, Tradeoff};
use worker::{Stop, run};

fn options(seed: u64, stop: &Stop) -> Options {
    Options::default().with_seed(seed).with_interrupt(stop.clone())
}

#[pyfunction]
fn optimize(py: Python<'_>, scenario: &Scenario, seed: u64) -> PyResult<Outcome> {
    run(py, |stop| crate::optimize(&scenario.0, &options(seed, stop))).map(Outcome::from)
}

#[pyfunction]
fn evaluate(py: Python<'_>, scenario: &Scenario, seed: u64) -> PyResult<Outcome> {
    run(py, |stop| crate::evaluate(&scenario.0, &options(seed, stop))).map(Outcome::from)
}

#[pyfunction]
fn compare(py: Python<'_>, scenarios: Vec<Py<Scenario>>, seed: u64) -> PyResult<Comparison> {
    let scenarios: Vec<_> = scenarios.iter().map(|scenario| scenario.get().0.clone()).collect();
    run(py, |stop| crate::compare(&scenarios, &options(seed, stop))).map(Arc::new).map(Comparison)
}

#[pyfunction]
fn tradeoff(
    py: Python<'_>,
    scenario: &Scenario,
    limit: &str,
    ends: Option<(String, String)>,
    points: usize,
    seed: u64,
) -> PyResult<Tradeoff> {
    let span = ends.iter().fold(Span::new(limit), |span, (from, to)| span.between(from, to));
    let span = span.with_points(points);
    run(py, |stop| crate::tradeoff(&scenario.0, &span, &options(seed, stop))).map(Tradeoff)
}

/// Keeps what a job writes, and fails once the job should stop.
struct Sink<'a> {
    text: Vec<u8>,
    stop: &'a AtomicBool,
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.stop.load(Ordering::Relaxed) {
            return Err(io::Error::other("the job was interrupted"));
        }
        self.text.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The columns and the warnings of a job that streams CSV.
fn streamed(
    py: Python<'_>,
    job: impl FnOnce(&mut Sink) -> crate::Result<crate::Written> + Send,
) -> PyResult<(Columns, Vec<String>)> {
    let (table, warnings) = run(py, |stop| {
        let mut sink = Sink { text: Vec::new(), stop };
        let written = job(&mut sink)?;
        Ok((Table::read(&sink.text)?, written.warnings))
    })?;
    Ok((table.into_python(py), warnings))
}

#[pyfunction]
fn table(
    py: Python<'_>,
    scenario: &Scenario,
    altitudes: Vec<String>,
    frequencies: Vec<String>,
) -> PyResult<(Columns, Vec<String>)> {
    streamed(py, |sink| {
        let grid = crate::Grid::default();
        let grid = altitudes.iter().try_fold(grid, |grid, at| grid.with_altitude(at))?;
        let grid = frequencies.iter().try_fold(grid, |grid, at| grid.with_frequency(at))?;
        crate::table(&scenario.0, &grid, sink)
    })
}

#[pyfunction]
fn convert(py: Python<'_>, scenario: &Scenario, data: PathBuf) -> PyResult<(Columns, Vec<String>)> {
    streamed(py, |sink| crate::convert(&scenario.0, data, sink))
}

#[pyfunction]
fn profile(
    py: Python<'_>,
    name: PathBuf,
    neutrals: Option<PathBuf>,
    fill: Option<&str>,
    part: Option<usize>,
) -> PyResult<(Columns, Vec<String>)> {
    use crate::Ionosphere;
    let ionosphere = neutrals.iter().fold(Ionosphere::new(name), Ionosphere::with_neutrals);
    let ionosphere = fill.into_iter().fold(ionosphere, Ionosphere::with_fill);
    let ionosphere = part.into_iter().fold(ionosphere, Ionosphere::with_part);
    streamed(py, |sink| crate::profile(&ionosphere, sink))
}

#[pyfunction]
fn ionospheres() -> Vec<&'static str> {
    crate::ionospheres().collect()
}

/// The `whipz` command. Returns its exit status.
#[pyfunction]
fn command(py: Python<'_>, words: Vec<OsString>) -> u8 {
    py.detach(|| crate::cli::main(words))
}

#[pymodule]
mod _engine {
    #[pymodule_export]
    use super::input::{Arrays, Scenario};
    #[pymodule_export]
    use super::results::{Comparison, Outcome, Tradeoff};
    #[pymodule_export]
    use super::{
        command, compare, convert, evaluate, ionospheres, optimize, profile, table, tradeoff,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
