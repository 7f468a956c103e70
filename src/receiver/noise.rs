//! The receiver's noise, referred to the source behind the antenna's impedance.

use num_complex::Complex64;

use super::{Chain, Placement, Receiver};
use crate::constants::BOLTZMANN;

/// Where a noise comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum NoiseSource {
    AmplifierVoltage,
    AmplifierCurrent,
    /// The thermal noise of the section at this index.
    Resistor(usize),
    /// Of the currents through the sheath.
    SheathShot,
    /// Of the plasma's resistance.
    PlasmaThermal,
}

impl NoiseSource {
    /// The name in results.
    pub fn name(self) -> String {
        match self {
            Self::AmplifierVoltage => "amplifier voltage noise".to_owned(),
            Self::AmplifierCurrent => "amplifier current noise".to_owned(),
            Self::Resistor(index) => format!("R{} thermal noise", index + 1),
            Self::SheathShot => "sheath shot noise".to_owned(),
            Self::PlasmaThermal => "plasma thermal noise".to_owned(),
        }
    }
}

impl Receiver {
    /// Visits every noise source with its power density and its path: it weighs as much as a source
    /// of that power times |a + c·Z_a|² behind the antenna.
    fn noise_paths(&self, frequency: f64, mut visit: impl FnMut(NoiseSource, f64, Chain)) {
        let thermal = 4.0 * BOLTZMANN * self.temperature;
        // The two columns of the chain matrix so far carry a voltage and a current back.
        let mut voltage = Chain { a: Complex64::ONE, c: Complex64::ZERO };
        let mut current = Chain { a: Complex64::ZERO, c: Complex64::ONE };
        let plus = |x: Chain, k: Complex64, y: Chain| Chain { a: x.a + k * y.a, c: x.c + k * y.c };
        for (index, section) in self.sections.iter().enumerate() {
            let admittance = section.admittance(frequency);
            let (loss, path) = match section.placement {
                Placement::Series => {
                    let impedance = admittance.inv();
                    current = plus(current, impedance, voltage);
                    (impedance.re, voltage)
                }
                Placement::Shunt => {
                    voltage = plus(voltage, admittance, current);
                    (admittance.re, current)
                }
            };
            if section.r.is_some() || section.measured.is_some() {
                visit(NoiseSource::Resistor(index), thermal * loss.max(0.0), path);
            }
        }
        let amplifier = &self.amplifier;
        let input = Complex64::new(0.0, std::f64::consts::TAU * frequency * amplifier.capacitance);
        visit(
            NoiseSource::AmplifierVoltage,
            amplifier.voltage_noise_at(frequency).powi(2),
            plus(voltage, input, current),
        );
        visit(NoiseSource::AmplifierCurrent, amplifier.current_noise.powi(2), current);
    }

    /// |k_c|·v_n of each source, V/√Hz, behind an `antenna` of that impedance.
    pub fn noise_by_source(&self, frequency: f64, antenna: Complex64) -> Vec<(NoiseSource, f64)> {
        let mut sources = Vec::new();
        self.noise_paths(frequency, |source, power, path| {
            if power > 0.0 {
                sources.push((source, power.sqrt() * path.coefficient(antenna).norm()));
            }
        });
        sources
    }

    /// All sources together, for any antenna: (|k_c|·v_n)² = |a + c·Z_a|² + the returned rest.
    pub fn noise_form(&self, frequency: f64) -> (Chain, f64) {
        let (mut constant, mut linear, mut quadratic) = (0.0, Complex64::ZERO, 0.0);
        self.noise_paths(frequency, |_, power, path| {
            constant += power * path.a.norm_sqr();
            linear += power * path.a * path.c.conj();
            quadratic += power * path.c.norm_sqr();
        });
        let c = f64::sqrt(quadratic);
        let a = if c > 0.0 { linear / c } else { Complex64::ZERO };
        (Chain { a, c: c.into() }, (constant - a.norm_sqr()).max(0.0))
    }
}
