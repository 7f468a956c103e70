//! A design with its antenna's free-space values: ready to give k_c in any medium.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::design::Design;
use crate::antenna::FieldMap;
use crate::antenna::field::{Clash, FreeSpace};
use crate::impedance::{Bias, Electrode, Loading, Medium, Source};
use crate::receiver::{Chain, Lumped, NoiseSource};

/// Between the surfaces of the antenna and of the body, V. It is an assumption.
const CONTACT_POTENTIAL: f64 = 0.3;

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
    /// k_c as far as the follower's input.
    FollowerInput,
    /// k_c as far as the follower's output.
    FollowerOutput,
    /// k_c as far as the amplifier's output, over its gain at DC.
    AmplifierOutput,
    /// The same as far as the filter's output.
    FilterOutput,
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
    /// What the steady field and v×B give between one sensor and the body, V: the fields' share of the emf U.
    pub fn field_emf(&self, free_space: FreeSpace) -> f64 {
        let (signal, arms) = (&self.context.signal, self.antenna.geometry.kind.arms());
        (signal.steady + signal.motional) * free_space.dense_height.abs() / f64::from(arms)
    }

    /// Completes the design with its antenna's free-space values.
    pub fn circuit(&self, field: &FieldMap) -> Result<Circuit<'_>, Clash> {
        Ok(Circuit::new(self, self.antenna.overriding(field.at(&self.antenna.geometry)?)))
    }
}

impl<'a> Circuit<'a> {
    pub fn new(design: &'a Design, free_space: FreeSpace) -> Self {
        let effective_height = free_space.effective_height.max(design.antenna.least_height());
        let floored = FreeSpace { effective_height, ..free_space };
        let emf = CONTACT_POTENTIAL + design.field_emf(free_space);
        let bias = Bias { load: design.receiver.dc_load(), emf };
        let electrode = Electrode::new(&design.antenna.geometry, floored).with_bias(bias);
        Self { design, free_space, electrode, view: View::AmplifierInput }
    }

    pub fn viewed(&self, view: View) -> Self {
        Self { view, ..*self }
    }

    /// The receiver at `frequency` (Hz), in this circuit's view.
    #[inline]
    pub fn chain(&self, frequency: f64) -> Chain {
        let (receiver, back_end) = (&self.design.receiver, &self.design.receiver.back_end);
        match self.view {
            View::AmplifierInput | View::AgainstSignal => receiver.chain(frequency),
            View::Antenna => Chain::OPEN,
            View::FollowerInput => receiver.chain_to_follower_input(frequency),
            View::FollowerOutput => receiver.chain_to_follower(frequency),
            View::AmplifierOutput => {
                receiver.chain(frequency).scaled(back_end.gain / back_end.amplification(frequency))
            }
            View::FilterOutput => {
                receiver.chain(frequency).scaled(back_end.gain / back_end.transfer(frequency))
            }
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

    /// [`Receiver::noise_form`](crate::receiver::Receiver::noise_form), with the aliased noise as it would be in
    /// free space. That estimate holds at every altitude, and guides the search for the worst point.
    pub fn noise_form(&self, frequency: f64) -> (Chain, f64) {
        let receiver = &self.design.receiver;
        let antenna = Lumped::capacitor(self.free_space.capacitance);
        let aliased = receiver.aliased(frequency, |image| (antenna.impedance(TAU * image), 0.0));
        receiver.noise_form(frequency, aliased)
    }

    /// [`Receiver::aliased`](crate::receiver::Receiver::aliased) in a `medium`, which gives the antenna this `loading`.
    pub fn aliased(&self, medium: &Medium, loading: &Loading, frequency: f64) -> f64 {
        self.design.receiver.aliased(frequency, |image| {
            let source = loading.source(&medium.respond(image).0, image);
            (source.impedance(), source.noise())
        })
    }

    /// All the noise in `medium`, referred to the field, V/m/√Hz.
    pub fn noise(&self, medium: &Medium, frequency: f64) -> f64 {
        self.noise_by_source(medium, frequency)
            .iter()
            .map(|(_, noise)| noise * noise)
            .sum::<f64>()
            .sqrt()
    }

    /// Each source of noise in `medium`, referred to the field, V/m/√Hz. They add in squares.
    pub fn noise_by_source(&self, medium: &Medium, frequency: f64) -> Vec<(NoiseSource, f64)> {
        let loading = medium.load(&self.electrode);
        let source = loading.source(&medium.respond(frequency).0, frequency);
        let aliased = self.aliased(medium, &loading, frequency);
        let mut sources =
            self.design.receiver.noise_by_source(frequency, source.impedance(), aliased);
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
