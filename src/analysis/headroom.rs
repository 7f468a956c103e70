//! The peak voltage at each output that can clip.
//!
//! A peak is the offset, plus the spin signal, plus the strongest signal. Each is taken where it is greatest, though
//! they need not be so at one altitude.

use super::notch::{self, Along};
use super::plane::{Extreme, Measure, Mesh};
use super::terminals::Terminal;
use crate::impedance::Medium;
use crate::problem::{Antennas, Circuit, View};
use crate::receiver::Receiver;

/// A place in the signal's path that can clip.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Output {
    Follower,
    Amplifier,
    /// The ADC's input, after the filter.
    Adc,
}

impl Output {
    /// The name in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Follower => "follower",
            Self::Amplifier => "amplifier",
            Self::Adc => "ADC",
        }
    }

    fn view(self) -> View {
        match self {
            Self::Follower => View::FollowerOutput,
            Self::Amplifier => View::AmplifierInput,
            Self::Adc => View::AfterFilter,
        }
    }

    /// `None` if `receiver` has no such output, and else the voltage at which it clips, if that is known.
    fn clipping(self, receiver: &Receiver) -> Option<Option<f64>> {
        let volts = match self {
            Self::Follower => receiver.follower()?.1.input.max_output,
            Self::Amplifier => receiver.amplifier.max_output,
            Self::Adc => receiver.back_end.adc?.full_scale,
        };
        Some((volts > 0.0).then_some(volts))
    }
}

/// The voltages at one output.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Levels {
    pub output: Output,
    /// Of the bias currents, and of the probe's potential.
    pub offset: f64,
    /// The peaks of the spin signal and of the strongest signal.
    pub spin: f64,
    pub strongest: f64,
    /// What a field in the band gives where it comes through best, V for each V/m.
    pub volts_per_field: f64,
    pub clipping: Option<f64>,
}

impl Levels {
    pub fn peak(&self) -> f64 {
        self.offset + self.spin + self.strongest
    }

    /// dB; `None` if it is not known to clip.
    pub fn headroom(&self) -> Option<f64> {
        self.clipping.map(|clipping| 20.0 * (clipping / self.peak()).log10())
    }
}

/// The point at which |k_c| is least in one view, so that a field comes through best.
#[derive(Debug, Clone, Copy)]
struct Dip {
    view: View,
    at: Extreme,
    medium: Medium,
}

impl Dip {
    fn new(mesh: &Mesh, circuit: &Circuit, view: View) -> Self {
        let at = mesh.extreme(&circuit.viewed(view), Measure::Low);
        Self { view, at, medium: mesh.medium(at.case, at.altitude) }
    }

    /// 1/|k_c| there. A dip that an inductive antenna makes is followed as the design moves it.
    fn gain(&self, mesh: &Mesh, circuit: &Circuit) -> f64 {
        let (Self { view, at, medium }, frequency) = (self, self.at.frequency);
        let circuit = &circuit.viewed(*view);
        let source = medium.source(&circuit.electrode, frequency);
        let here = source.coefficient(&circuit.chain(frequency)).norm().recip();
        if source.impedance().im <= 0.0 {
            return here;
        }
        let along = if mesh.band.contains(&frequency) { Along::Altitude } else { Along::Frequency };
        here.max(10f64.powf(notch::followed(mesh, circuit, (at, medium), along).value / 20.0))
    }
}

/// The places that set the peak at one output.
#[derive(Debug, Clone)]
pub(crate) struct Peak {
    output: Output,
    /// Of the greatest offset.
    terminal: Terminal,
    /// Of the greatest h; `None` under the models that hold it fixed.
    height: Option<Dip>,
    strongest: Dip,
}

impl Peak {
    /// One for each output that the receiver has, or if `only_clipping` for each whose clipping level is known.
    pub fn all(mesh: &Mesh, circuit: &Circuit, only_clipping: bool) -> Vec<Self> {
        let receiver = &circuit.design.receiver;
        let moves_height =
            mesh.cases.iter().any(|case| case.model.description().has_height_and_noise);
        let height = moves_height.then(|| Dip::new(mesh, circuit, View::Antenna));
        let peak = |output: Output| {
            output.clipping(receiver).filter(|clipping| clipping.is_some() || !only_clipping)?;
            let offset = if output == Output::Follower {
                Receiver::follower_offset
            } else {
                Receiver::offset
            };
            let terminal = if receiver.has_bias() {
                mesh.worst_terminal(circuit, Antennas::Settling, offset).1
            } else {
                Terminal::FreeSpace
            };
            Some(Self {
                output,
                terminal,
                height,
                strongest: Dip::new(mesh, circuit, output.view()),
            })
        };
        [Output::Follower, Output::Amplifier, Output::Adc].into_iter().filter_map(peak).collect()
    }

    pub fn levels(&self, mesh: &Mesh, circuit: &Circuit) -> Levels {
        let (output, design) = (self.output, circuit.design);
        let (receiver, signal, antenna) =
            (&design.receiver, &design.context.signal, self.terminal.lumped(mesh, circuit));
        let back_end = &receiver.back_end;
        // What multiplies a field's voltage besides 1/k_c: a follower has only its own arm's share.
        let (gain, offset) = match (output, receiver.follower()) {
            (Output::Follower, Some((index, follower))) => (
                f64::from(design.antenna.geometry.kind.arms()).recip(),
                follower.gain * receiver.follower_offset(antenna)
                    + signal.probe_potential * receiver.dc_gain(Some(index)),
            ),
            (Output::Adc, _) if back_end.filter.highpass.is_some() => (back_end.gain, 0.0),
            _ => (back_end.gain, back_end.gain * receiver.offset(antenna)),
        };
        let at_spin = design
            .spin
            .map_or(0.0, |spin| circuit.viewed(output.view()).chain(spin).a.norm().recip());
        let greatest_height =
            circuit.free_height() * self.height.map_or(1.0, |dip| dip.gain(mesh, circuit));
        let volts_per_field = gain * circuit.free_height() * self.strongest.gain(mesh, circuit);
        Levels {
            output,
            offset,
            spin: gain * at_spin * greatest_height * (signal.steady + signal.motional),
            strongest: volts_per_field * signal.strongest.unwrap_or(0.0),
            volts_per_field,
            clipping: output.clipping(receiver).flatten(),
        }
    }
}
