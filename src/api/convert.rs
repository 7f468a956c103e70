//! Flight data from receiver voltage to field strength.

use std::io::Write;
use std::path::Path;

use super::Written;
use crate::antenna::Reception;
use crate::error::{Error, Result};
use crate::input::flight::{self, Gain, Outside};
use crate::run::{Fixed, Scenario};
use crate::units::{Dimension, show};

/// Writes the rows of the table at `data` to `out` as CSV, each with E = |k_c|·V/h (Eq. 3).
///
/// The low and the high field are those of the scenario's extreme cases, and the field itself is
/// their geometric mean, which is never more than half their range in dB from either.
pub fn convert(
    scenario: &Scenario,
    data: impl AsRef<Path>,
    mut out: impl Write,
) -> Result<Written> {
    let Fixed { circuit, mesh, mut warnings } = Fixed::new(scenario)?;
    let height = circuit.free_space.effective_height;
    if circuit.design.antenna.reception(circuit.free_space) == Reception::Blind {
        let message = format!(
            "the effective height is {}, so no field follows from a voltage; give the real `position` and `body`, or a measured `effective_height`",
            show(height, Dimension::Length),
        );
        return Err(Error::input(message).in_file(&scenario.path));
    }
    let gain = |altitude: f64, frequency: f64| {
        if !(mesh.band[0] * (1.0 - 1e-12)..=mesh.band[1] * (1.0 + 1e-12)).contains(&frequency) {
            return Err(Outside::Frequency);
        }
        let chain = circuit.design.receiver.chain(frequency);
        let (mut low, mut high) = (f64::INFINITY, 0.0_f64);
        for case in &mesh.cases {
            let medium = case.medium(mesh.kind, altitude).ok_or(Outside::Altitude)?;
            let source =
                medium.load(&circuit.electrode).source(&medium.respond(frequency).0, frequency);
            let gain = source.coefficient(&chain).norm_sqr().sqrt() / height;
            (low, high) = (low.min(gain), high.max(gain));
        }
        Ok(Gain { nominal: if low == high { low } else { (low * high).sqrt() }, low, high })
    };
    let converted = flight::convert(data.as_ref(), &mut out, &gain)?;
    warnings.extend(scenario.assumptions.iter().cloned());
    warnings.extend(converted.warnings);
    Ok(Written { rows: converted.rows, read: vec![converted.read], warnings })
}
