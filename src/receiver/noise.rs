//! The receiver's noise, referred to the source behind the antenna's impedance.

use num_complex::Complex64;

use super::{Amplifier, Chain, Receiver};
use crate::constants::BOLTZMANN;

/// Where a noise comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum NoiseSource {
    AmplifierVoltage,
    AmplifierCurrent,
    FollowerVoltage,
    FollowerCurrent,
    /// Of quantisation.
    Adc,
    /// What sampling folds onto a frequency from its images.
    Aliased,
    /// The thermal noise of the section at this index.
    Resistor(usize),
    /// Of the currents through the sheath.
    SheathShot,
    /// Of the plasma's resistance.
    PlasmaThermal,
    /// Of the electrons that pass the antenna.
    ThermalPlateau,
}

impl NoiseSource {
    /// The name in results.
    pub fn name(self) -> String {
        match self {
            Self::AmplifierVoltage => "amplifier voltage noise".to_owned(),
            Self::AmplifierCurrent => "amplifier current noise".to_owned(),
            Self::FollowerVoltage => "follower voltage noise".to_owned(),
            Self::FollowerCurrent => "follower current noise".to_owned(),
            Self::Adc => "ADC quantisation noise".to_owned(),
            Self::Aliased => "aliased noise".to_owned(),
            Self::Resistor(index) => format!("R{} thermal noise", index + 1),
            Self::SheathShot => "sheath shot noise".to_owned(),
            Self::PlasmaThermal => "plasma thermal noise".to_owned(),
            Self::ThermalPlateau => "electron thermal plateau".to_owned(),
        }
    }
}

/// Hears of each source of noise, with its power density and its path: it weighs as much as a source
/// of that power times |a + c·Z_a|² behind the antenna.
pub(super) trait Listener: FnMut(NoiseSource, f64, Chain) {}

impl<F: FnMut(NoiseSource, f64, Chain)> Listener for F {}

/// The columns of the chain matrix from the antenna to some point. They carry a voltage or a current
/// there back to the source.
pub(super) struct Paths<L> {
    pub voltage: Chain,
    pub current: Chain,
    /// Likewise a voltage on the guards.
    pub guard: Chain,
    /// 4kT, J.
    pub thermal: f64,
    pub listener: L,
}

impl<L: Listener> Paths<L> {
    /// Adds the capacitance of an `amplifier` at this point, and its voltage and current noise.
    #[inline(always)]
    pub fn add_input(&mut self, amplifier: &Amplifier, frequency: f64, names: [NoiseSource; 2]) {
        let input = Complex64::new(0.0, std::f64::consts::TAU * frequency * amplifier.capacitance);
        self.voltage = self.voltage.plus(input, self.current);
        (self.listener)(names[0], amplifier.voltage_noise_at(frequency).powi(2), self.voltage);
        (self.listener)(names[1], amplifier.counted_current_noise().powi(2), self.current);
    }
}

impl Receiver {
    /// Tells `listener` of each source ahead of the ADC, and returns the receiver's chain.
    pub(super) fn analogue_noise(&self, frequency: f64, listener: impl Listener) -> Chain {
        let mut paths = Paths {
            voltage: Chain::OPEN,
            current: Chain { a: Complex64::ZERO, c: Complex64::ONE },
            guard: Chain::ZERO,
            thermal: 4.0 * BOLTZMANN * self.temperature,
            listener,
        };
        for (index, stage) in self.stages.iter().enumerate() {
            stage.noise(index, frequency, &mut paths);
        }
        let names = [NoiseSource::AmplifierVoltage, NoiseSource::AmplifierCurrent];
        paths.add_input(&self.amplifier, frequency, names);
        paths.voltage
    }

    /// The same with the ADC's noise, and with the power `aliased` (V²/Hz) at the amplifier's input.
    fn noise_paths(&self, frequency: f64, aliased: f64, mut listener: impl Listener) {
        let chain = self.analogue_noise(frequency, &mut listener);
        if let Some(power) = self.back_end.noise_at_input(frequency) {
            listener(NoiseSource::Adc, power, chain);
            listener(NoiseSource::Aliased, aliased, chain);
        }
    }

    /// |k_c|·v_n of each source, V/√Hz, behind an `antenna` of that impedance. `aliased` is from [`Self::aliased`].
    pub fn noise_by_source(
        &self,
        frequency: f64,
        antenna: Complex64,
        aliased: f64,
    ) -> Vec<(NoiseSource, f64)> {
        let mut sources = Vec::new();
        self.noise_paths(frequency, aliased, |source, power, path| {
            if power > 0.0 {
                sources.push((source, power.sqrt() * path.coefficient(antenna).norm()));
            }
        });
        sources
    }

    /// All sources together, for any antenna: (|k_c|·v_n)² = |a + c·Z_a|² + the returned rest.
    pub fn noise_form(&self, frequency: f64, aliased: f64) -> (Chain, f64) {
        let (mut constant, mut linear, mut quadratic) = (0.0, Complex64::ZERO, 0.0);
        self.noise_paths(frequency, aliased, |_, power, path| {
            constant += power * path.a.norm_sqr();
            linear += power * path.a * path.c.conj();
            quadratic += power * path.c.norm_sqr();
        });
        let c = f64::sqrt(quadratic);
        let a = if c > 0.0 { linear / c } else { Complex64::ZERO };
        (Chain { a, c: c.into() }, (constant - a.norm_sqr()).max(0.0))
    }
}
