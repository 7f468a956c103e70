//! A fixed design, ready to be sampled but not scored.

use super::Scenario;
use crate::analysis::{self, Mesh};
use crate::antenna::{Reception, field};
use crate::conversion::{Converter, Gain, has_legs};
use crate::error::{Error, Result};
use crate::problem::Circuit;
use crate::units::{Dimension, show};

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
        let own = analysis::warnings(&mesh, &circuit, computed).into_iter().map(|it| it.text);
        let warnings = scenario.warnings.iter().cloned().chain(own).collect();
        Ok(Self { circuit, mesh, warnings })
    }

    /// Refuses an antenna from whose voltage no field follows.
    pub fn receiving(scenario: &'a Scenario) -> Result<Self> {
        let mut fixed = Self::new(scenario)?;
        let Circuit { design, free_space, .. } = fixed.circuit;
        if design.antenna.reception(free_space) == Reception::Blind {
            let message = format!(
                "the effective height is {}, so no field follows from a voltage; give the real `position` and `body`, or a measured `effective_height`",
                show(free_space.effective_height, Dimension::Length),
            );
            return Err(Error::input(message).in_file(&scenario.path));
        }
        let left_out =
            "The low and high fields span the cases, and leave out the model's own error.";
        let error = scenario.problem.model_error();
        fixed.warnings.extend(error.map(|error| format!("{left_out} {error}")));
        Ok(fixed)
    }

    pub fn converter<'b>(&'b self, gain: &'b Gain, is_density: bool) -> Converter<'b> {
        Converter::new(&self.circuit, &self.mesh, gain, is_density)
    }

    /// Whether an ionosphere was measured on both legs of a flight.
    pub fn has_legs(&self) -> bool {
        has_legs(&self.mesh.cases)
    }
}
