//! A fixed design, ready to be sampled but not scored.

use super::Scenario;
use crate::analysis::{self, Mesh};
use crate::antenna::field;
use crate::error::{Error, Result};
use crate::problem::Circuit;

/// The design of a scenario with no free values.
pub(crate) struct Fixed<'a> {
    pub circuit: Circuit<'a>,
    pub mesh: Mesh,
    pub warnings: Vec<String>,
}

impl<'a> Fixed<'a> {
    pub fn new(scenario: &'a Scenario) -> Result<Self> {
        let design = scenario.fixed_design()?;
        let computed = field::solve(&design.antenna.geometry)
            .map_err(|clash| Error::input(clash.to_string()).in_file(&scenario.path))?;
        let (circuit, mesh) =
            (Circuit::new(design, design.antenna.overriding(computed)), scenario.mesh()?);
        let warnings =
            [scenario.warnings.clone(), analysis::warnings(&mesh, &circuit, computed)].concat();
        Ok(Self { circuit, mesh, warnings })
    }
}
