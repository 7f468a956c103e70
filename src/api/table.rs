//! Impedances and k_c of a fixed design, on a grid that the user chooses.

use std::io::Write;

use crate::error::{Error, Result};
use crate::input::scenario;
use crate::report::Grid;
use crate::run::{Fixed, Scenario};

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
        self.altitudes.push(
            scenario::altitude(quantity).map_err(|why| Error::input(format!("altitude: {why}")))?,
        );
        Ok(self)
    }

    /// Adds a frequency, such as `10 kHz`.
    pub fn with_frequency(mut self, quantity: &str) -> Result<Self> {
        self.frequencies.push(
            scenario::frequency(quantity)
                .map_err(|why| Error::input(format!("frequency: {why}")))?,
        );
        Ok(self)
    }
}

/// Writes Z_p, Z_s, Z_in and k_c of a fixed design to `out` as CSV, for every case on `grid`.
pub fn table(scenario: &Scenario, grid: &Grid, out: impl Write) -> Result<Written> {
    let Fixed { circuit, mesh, warnings } = Fixed::new(scenario)?;
    let grid = grid.completed(&mesh);
    mesh.cases.iter().try_for_each(|case| case.check_altitudes(&grid.altitudes))?;
    scenario.problem.check_frequencies(&grid.frequencies)?;
    let rows = grid
        .write_impedances(&mesh, &circuit, out)
        .map_err(|cause| Error::io("write the table", &cause))?;
    Ok(Written { rows, read: Vec::new(), warnings })
}
