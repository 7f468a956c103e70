//! A design with its antenna's free-space values: ready to give k_c in any medium.

use num_complex::Complex64;

use super::design::Design;
use crate::antenna::FieldMap;
use crate::antenna::field::{Clash, FreeSpace};
use crate::impedance::{Electrode, Medium, Source};
use crate::receiver::{Chain, NoiseSource};

/// A design that is ready to be evaluated.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Circuit<'a> {
    pub design: &'a Design,
    pub free_space: FreeSpace,
    pub electrode: Electrode,
    pub view: View,
}

/// What stands for k_c and the noise when a circuit's extremes are sought, so that one search serves them all.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum View {
    /// k_c and the noise as they are.
    AmplifierInput,
    /// k_c with no receiver, which is h_0/h.
    Antenna,
    /// k_c as far as the follower's output.
    FollowerOutput,
    /// k_c over the filter's magnitude.
    AfterFilter,
    /// The noise, weighted by [`View::REFERENCE_SIGNAL`] over the weakest signal.
    AgainstSignal,
}

impl View {
    /// V/m/√Hz. It keeps the weighted noise of the size of a real one.
    pub const REFERENCE_SIGNAL: f64 = 1e-6;
}

/// The antenna, Z_in (Ω) and k_c at one altitude and frequency.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sample {
    pub source: Source,
    pub input: Complex64,
    pub coefficient: Complex64,
}

impl Sample {
    /// 20·log10|k_c|.
    pub fn deviation(&self) -> f64 {
        10.0 * self.coefficient.norm_sqr().log10()
    }
}

impl Design {
    /// Completes the design with its antenna's free-space values.
    pub fn circuit(&self, field: &FieldMap) -> Result<Circuit<'_>, Clash> {
        Ok(Circuit::new(self, self.antenna.overriding(field.at(&self.antenna.geometry)?)))
    }
}

impl<'a> Circuit<'a> {
    pub fn new(design: &'a Design, free_space: FreeSpace) -> Self {
        let effective_height = free_space.effective_height.max(design.antenna.least_height());
        let floored = FreeSpace { effective_height, ..free_space };
        let electrode = Electrode::new(&design.antenna.geometry, floored);
        Self { design, free_space, electrode, view: View::AmplifierInput }
    }

    pub fn viewed(&self, view: View) -> Self {
        Self { view, ..*self }
    }

    /// The receiver at `frequency` (Hz), in this circuit's view.
    #[inline]
    pub fn chain(&self, frequency: f64) -> Chain {
        let receiver = &self.design.receiver;
        match self.view {
            View::AmplifierInput | View::AgainstSignal => receiver.chain(frequency),
            View::Antenna => Chain::OPEN,
            View::FollowerOutput => receiver.chain_to_follower(frequency),
            View::AfterFilter => receiver
                .chain(frequency)
                .scaled(receiver.back_end.filter.magnitude(frequency).recip()),
        }
    }

    /// What this circuit's view multiplies the noise by at `frequency` (Hz).
    pub fn noise_weight(&self, frequency: f64) -> f64 {
        let weakest = self.design.context.signal.weakest.as_ref();
        let weakest = weakest.filter(|_| self.view == View::AgainstSignal);
        weakest.map_or(1.0, |weakest| View::REFERENCE_SIGNAL / weakest.at(frequency))
    }

    /// h_0, m, held above zero.
    pub fn free_height(&self) -> f64 {
        self.free_space.effective_height.max(self.design.antenna.least_height())
    }

    pub fn sample(&self, medium: &Medium, frequency: f64) -> Sample {
        let source = medium.source(&self.electrode, frequency);
        let chain = self.design.receiver.chain(frequency);
        Sample { source, input: chain.input_impedance(), coefficient: source.coefficient(&chain) }
    }

    /// h in the plasma behind `source`, m, along the direction of h_0.
    pub fn height(&self, source: &Source) -> f64 {
        self.free_height() / source.height_ratio
    }

    /// Turns one front end's |k_c|·v_n into V/m/√Hz: 1/h_0, and √2 for two arms.
    pub fn noise_to_field(&self) -> f64 {
        f64::from(self.design.antenna.geometry.kind.arms()).sqrt() / self.free_height()
    }

    /// All the noise behind `source`, referred to the field, V/m/√Hz.
    pub fn noise(&self, source: &Source, frequency: f64) -> f64 {
        self.noise_by_source(source, frequency).iter().fold(0.0, |sum, (_, noise)| noise.hypot(sum))
    }

    /// Each source of noise behind `source`, referred to the field, V/m/√Hz. They add in squares.
    pub fn noise_by_source(&self, source: &Source, frequency: f64) -> Vec<(NoiseSource, f64)> {
        let mut sources = self.design.receiver.noise_by_source(frequency, source.impedance());
        let own = [
            (NoiseSource::SheathShot, source.shot_noise),
            (NoiseSource::PlasmaThermal, source.thermal_noise),
            (NoiseSource::ThermalPlateau, source.plateau_noise),
        ];
        sources.extend(
            own.iter().filter(|(_, power)| *power > 0.0).map(|(name, power)| (*name, power.sqrt())),
        );
        let scale = self.noise_to_field() * source.height_ratio.abs();
        sources.iter_mut().for_each(|(_, noise)| *noise *= scale);
        sources
    }
}
