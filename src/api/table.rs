//! Impedances and k_c of a fixed design, on a grid that the user chooses.

use std::io::Write;

use super::spec::parsed;
use crate::error::{Error, Result};
use crate::input::scenario::{ALTITUDE, FREQUENCY};
use crate::report::Grid;
use crate::run::{Fixed, Options, Scenario};
use crate::table::{Table, write_csv};

/// What a job that streams CSV has to tell.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Written {
    /// Below the header.
    pub rows: u64,
    /// A line for each file that the job itself read, with the column and the unit that were taken
    /// for each quantity.
    pub read: Vec<String>,
    /// What was assumed, flagged or left out, and where the design leaves a theory.
    pub warnings: Vec<String>,
}

impl Grid {
    /// Adds an altitude, such as `120 km`.
    pub fn with_altitude(mut self, quantity: &str) -> Result<Self> {
        self.altitudes.push(parsed(ALTITUDE, "altitude", quantity)?);
        Ok(self)
    }

    /// Adds a frequency, such as `10 kHz`.
    pub fn with_frequency(mut self, quantity: &str) -> Result<Self> {
        self.frequencies.push(parsed(FREQUENCY, "frequency", quantity)?);
        Ok(self)
    }
}

/// The design, and a whole grid on which nothing is extrapolated.
fn prepared<'a>(scenario: &'a Scenario, grid: &Grid) -> Result<(Fixed<'a>, Grid)> {
    let fixed = Fixed::new(scenario)?;
    let grid = grid.completed(&fixed.mesh);
    fixed.mesh.cases.iter().try_for_each(|case| case.check_altitudes(&grid.altitudes))?;
    scenario.problem.check_frequencies(&grid.frequencies)?;
    Ok((fixed, grid))
}

/// Writes Z_p, Z_s, Z_in and k_c of a fixed design to `out` as CSV, for every case on `grid`.
pub fn table(scenario: &Scenario, grid: &Grid, out: impl Write) -> Result<Written> {
    let (Fixed { circuit, mesh, warnings }, grid) = prepared(scenario, grid)?;
    let rows = write_csv(grid.impedances(&mesh, &circuit), out)
        .map_err(|cause| Error::io("write the table", &cause))?;
    Ok(Written { rows, read: Vec::new(), warnings })
}

/// The columns that [`table`] writes, as data.
pub fn tabulate(scenario: &Scenario, grid: &Grid, options: &Options) -> Result<Table> {
    let (Fixed { circuit, mesh, .. }, grid) = prepared(scenario, grid)?;
    let (mut whole, parts) = (Table::default(), mesh.cases.len() * grid.altitudes.len());
    for (index, part) in grid.impedances(&mesh, &circuit).enumerate() {
        options.step("tabulating", index as f64 / parts as f64)?;
        whole.append(part);
    }
    Ok(whole)
}
