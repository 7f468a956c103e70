//! A follower: its output is G(f) times its input, from zero ohms. That output also drives the guards ahead of it.
//!
//! G = gain·A/(1 + A), with the op-amp's open-loop gain A = bandwidth/(jf·(1 + jf/f₂)). The second pole
//! f₂ = bandwidth·sin²PM/cos PM gives it the phase margin PM.

use std::f64::consts::{FRAC_PI_3, TAU};

use num_complex::Complex64;

use super::chain::Signal;
use super::component::{Component, Device};
use super::dc::DcSource;
use super::noise::{Listener, Paths};
use super::poles::Admittance;
use super::stage::StageKind;
use super::{Amplifier, Chain, NoiseSource, Placement};
use crate::units::{Dimension, show_to};

/// The phase margin at which stability is judged if none is given: 60°.
const ASSUMED_MARGIN: f64 = FRAC_PI_3;
/// Likewise the differential capacitances, F. Either alone misses designs that oscillate with makers' macromodels.
const ASSUMED_DIFFERENTIAL: [f64; 2] = [0.0, 9e-12];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Follower {
    /// At DC.
    pub gain: f64,
    /// Hz.
    pub bandwidth: Option<f64>,
    /// rad. With none it has one pole.
    pub phase_margin: Option<f64>,
    /// From its input to its output, F.
    pub differential_capacitance: Option<f64>,
    /// The share of its input's capacitance that returns to its output, as with a bootstrapped supply.
    pub guard: Option<f64>,
    /// Its input's range either way, V.
    pub max_input: Option<f64>,
    pub input: Amplifier,
}

impl Default for Follower {
    /// An ideal one.
    fn default() -> Self {
        Self {
            gain: 1.0,
            bandwidth: None,
            phase_margin: None,
            differential_capacitance: None,
            guard: None,
            max_input: None,
            input: Amplifier::default(),
        }
    }
}

impl Follower {
    /// The time constants 1/(2π·bandwidth) and 1/(2π·f₂), s. Each is 0 if there is no such pole.
    pub fn lags(&self) -> [f64; 2] {
        let first = self.bandwidth.map_or(0.0, |bandwidth| (TAU * bandwidth).recip());
        let ratio = self.phase_margin.map_or(0.0, |margin| margin.cos() / margin.sin().powi(2));
        // A tolerance may take the margin past 90°, which is one pole.
        [first, if ratio > 1e-9 { first * ratio } else { 0.0 }]
    }

    /// 1/G at `frequency` in Hz.
    pub(super) fn attenuation(&self, frequency: f64) -> Complex64 {
        let [first, second] = self.lags().map(|lag| TAU * frequency * lag);
        Complex64::new(1.0 - first * second, first) / self.gain
    }

    /// The capacitance from its input to its output, F.
    pub fn guarded_capacitance(&self) -> f64 {
        self.guard.unwrap_or(0.0) * self.input.capacitance
            + self.differential_capacitance.unwrap_or(0.0)
    }

    /// Whether it has a bandwidth, and lacks a figure on which its stability depends.
    pub fn lacks_figures(&self) -> bool {
        self.bandwidth.is_some()
            && (self.phase_margin.is_none() || self.differential_capacitance.is_none())
    }

    /// The followers for which stability is judged: this one, with each assumed value of a figure that it lacks.
    pub fn completions(&self) -> Vec<Self> {
        if !self.lacks_figures() {
            return vec![*self];
        }
        let phase_margin = self.phase_margin.or(Some(ASSUMED_MARGIN));
        let with = |c: f64| Self { phase_margin, differential_capacitance: Some(c), ..*self };
        match self.differential_capacitance {
            Some(given) => vec![with(given)],
            None => ASSUMED_DIFFERENTIAL.map(with).to_vec(),
        }
    }

    /// `gain 0.999`, and its bandwidth if it has one.
    pub fn figures(&self) -> Vec<String> {
        let gain = format!("gain {}", show_to(self.gain, Dimension::Number, 5));
        let bandwidth = self.bandwidth.map(|hertz| show_to(hertz, Dimension::Frequency, 5));
        [gain].into_iter().chain(bandwidth).collect()
    }
}

impl StageKind for Follower {
    fn chain(&self, frequency: f64, signal: &mut Signal) {
        let (output, guarded) = (signal.voltage, self.guarded_capacitance());
        let voltage = output * self.attenuation(frequency);
        let whole = self.input.capacitance + self.differential_capacitance.unwrap_or(0.0);
        let current = (voltage * whole - output * guarded) * Complex64::new(0.0, TAU * frequency);
        *signal = Signal { voltage, current, guard: output };
    }

    /// Its voltage noise is on the guards too, so it sees their whole admittance, as the signal does not.
    fn noise(&self, _: usize, frequency: f64, paths: &mut Paths<impl Listener>) {
        let admittance = |capacitance: f64| Complex64::new(0.0, TAU * frequency * capacitance);
        let differential = admittance(self.differential_capacitance.unwrap_or(0.0));
        paths.voltage = paths.voltage.plus(differential, paths.current);
        paths.guard = paths.guard.plus(-admittance(self.guarded_capacitance()), paths.current);
        let names = [NoiseSource::FollowerVoltage, NoiseSource::FollowerCurrent];
        paths.add_input(&self.input, frequency, names);
        paths.voltage = paths.guard.plus(self.attenuation(frequency), paths.voltage);
        (paths.current, paths.guard) = (Chain::ZERO, Chain::ZERO);
    }

    fn dc(&self, source: &mut DcSource) {
        source.follow(self.gain, &self.input);
    }

    fn poles(&self, admittance: &mut Admittance) {
        admittance.add_shunt(0.0, self.input.capacitance, self.guard.unwrap_or(0.0));
        if let Some(differential) = self.differential_capacitance.filter(|c| *c > 0.0) {
            admittance.add_shunt(0.0, differential, 1.0);
        }
        admittance.follow(self.gain, self.lags());
    }

    fn components(&self, index: usize) -> Vec<Component<'_>> {
        let capacitors = [
            ("Cin", self.input.capacitance, self.guard),
            ("Cdiff", self.differential_capacitance.unwrap_or(0.0), Some(1.0)),
        ];
        let capacitor = |(name, capacitance, guard): (&str, f64, Option<f64>)| Component {
            guard,
            ..Component::new(name.into(), Device::Capacitor(capacitance), Placement::Shunt)
        };
        let own =
            Component::new(format!("U{}", index + 1), Device::Buffer(self), Placement::Series);
        capacitors.into_iter().filter(|(_, c, _)| *c > 0.0).map(capacitor).chain([own]).collect()
    }

    fn is_silent(&self) -> bool {
        self.input.is_silent()
    }
}
