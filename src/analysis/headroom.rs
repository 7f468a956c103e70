//! The peak voltage at each output that can clip.
//!
//! A peak is the offset, plus the spin signal, plus the strongest signal. Each is taken where it is greatest, though
//! they need not be so at one altitude.

use super::cached;
use super::notch::{self, Along};
use super::plane::{Extreme, Measure, Mesh, Sweep, read_around_peaks};
use super::terminals::Terminal;
use crate::impedance::{DcPath, Medium};
use crate::problem::{Antennas, Circuit, View};
use crate::receiver::{Lumped, Receiver};
use crate::units::{from_db, to_db};

/// The plasma changes by at most this factor between the altitudes that are read first on an edge of the band.
const PLASMA_STEP: f64 = 2.0;

/// Where no model computes it, the probe floats about this far from the body, V.
const USUAL_POTENTIAL: f64 = 1.0;

/// A place in the signal's path that can clip.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Output {
    /// The follower's input, which has a range of its own.
    FollowerInput,
    Follower,
    Amplifier,
    /// The ADC's input, after the filter.
    Adc,
}

impl Output {
    /// The name in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::FollowerInput => "follower input",
            Self::Follower => "follower",
            Self::Amplifier => "amplifier",
            Self::Adc => "ADC",
        }
    }

    fn is_of_follower(self) -> bool {
        matches!(self, Self::FollowerInput | Self::Follower)
    }

    /// Whether the probe's potential can reach it. What two arms share cancels in their difference.
    fn sees_potential(self, circuit: &Circuit) -> bool {
        self.is_of_follower() || circuit.design.antenna.geometry.kind.arms() == 1
    }

    fn view(self) -> View {
        match self {
            Self::FollowerInput => View::FollowerInput,
            Self::Follower => View::FollowerOutput,
            Self::Amplifier => View::AmplifierOutput,
            Self::Adc => View::FilterOutput,
        }
    }

    /// `None` if `receiver` has no such output, and else the voltage at which it clips, if that is known.
    fn clipping(self, receiver: &Receiver) -> Option<Option<f64>> {
        let volts = match self {
            Self::FollowerInput => receiver.follower()?.1.max_input?,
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
        self.clipping.map(|clipping| to_db(clipping / self.peak()))
    }
}

/// A point at which |k_c| is low in one view, so that a field comes through well.
#[derive(Debug, Clone, Copy)]
struct Dip {
    view: View,
    at: Extreme,
    medium: Medium,
}

/// The greatest gain of any of `dips`; 1 if there are none.
fn greatest_gain(dips: &[Dip], mesh: &Mesh, circuit: &Circuit) -> f64 {
    dips.iter().map(|dip| dip.gain(mesh, circuit)).reduce(f64::max).unwrap_or(1.0)
}

/// The lowest |k_c| at one `frequency`, among the altitudes of the mesh.
fn lowest_at(mesh: &Mesh, circuit: &Circuit, frequency: f64) -> Option<Extreme> {
    let chain = circuit.chain(frequency);
    let of_each = mesh.map_pieces(&mesh.pieces, |_, piece| {
        let read = |sweep: &Sweep| {
            let source = sweep
                .load(&circuit.electrode)
                .source(&sweep.medium.respond(frequency).0, frequency);
            let (measure, altitude) = (Measure::Low, sweep.altitude);
            let value = measure.value(circuit, source.coefficient(&chain));
            Some(Extreme { measure, value, case: piece.case, altitude, frequency })
        };
        read_around_peaks(&mesh.bare_sweeps(piece), PLASMA_STEP, read, |at| at.value)
    });
    of_each.into_iter().flatten().reduce(Extreme::or_higher)
}

/// The lowest |k_c| in a `view`, and the lowest on each edge of the band. A tolerance may make any of them the lowest.
fn lowest_places(mesh: &Mesh, circuit: &Circuit, view: View) -> Vec<Extreme> {
    let circuit = &circuit.viewed(view);
    let lowest = mesh.extreme(circuit, Measure::Low);
    let edges = mesh.band.into_iter().filter(|edge| *edge != lowest.frequency);
    [lowest].into_iter().chain(edges.filter_map(|edge| lowest_at(mesh, circuit, edge))).collect()
}

impl Dip {
    fn new(mesh: &Mesh, view: View, at: Extreme) -> Self {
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
        here.max(from_db(notch::followed(mesh, circuit, (at, medium), along).value))
    }
}

/// Whether every model of `mesh` computes the potential at the receiver's input.
fn is_biased(mesh: &Mesh) -> bool {
    mesh.cases.iter().all(|case| case.model.dc_path() == DcPath::Biased)
}

/// The places that set the peak at one output.
#[derive(Debug, Clone)]
pub(crate) struct Peak {
    output: Output,
    /// Of the greatest offset; `None` if that does not depend on the antenna, or the input's potential holds it.
    terminal: Option<Terminal>,
    /// Of the greatest potential at the receiver's input; `None` if that is given, or not computed.
    input: Option<Terminal>,
    /// Of the greatest h; `None` under the models that hold it fixed.
    height: Option<Dip>,
    strongest: Vec<Dip>,
}

impl Peak {
    /// One for each output that the receiver has, or if `only_clipping` for each whose clipping level is known.
    pub fn all(mesh: &Mesh, circuit: &Circuit, only_clipping: bool) -> Vec<Self> {
        let receiver = &circuit.design.receiver;
        let moves_height =
            mesh.cases.iter().any(|case| case.model.description().has_height_and_noise);
        let memo = mesh.memos.of(circuit);
        let greatest_height = || mesh.extreme(&circuit.viewed(View::Antenna), Measure::Low);
        let height = moves_height
            .then(|| Dip::new(mesh, View::Antenna, *cached(&memo.height, greatest_height)));
        let is_given = circuit.design.context.signal.probe_potential.is_some();
        let input =
            if is_given { None } else { *cached(&memo.input, || mesh.farthest_input(circuit)) };
        let peak = |output: Output| {
            output.clipping(receiver).filter(|clipping| clipping.is_some() || !only_clipping)?;
            let find = || lowest_places(mesh, circuit, output.view());
            let places = match output {
                Output::FollowerInput => cached(&memo.follower_dips[0], find).clone(),
                Output::Follower => cached(&memo.follower_dips[1], find).clone(),
                Output::Amplifier | Output::Adc => find(),
            };
            let follower =
                receiver.follower().filter(|_| output.is_of_follower()).map(|(index, _)| index);
            let offset =
                if follower.is_some() { Receiver::follower_offset } else { Receiver::offset };
            let holds_offset = input.is_some() && output.sees_potential(circuit) && is_biased(mesh);
            let terminal =
                (receiver.has_bias() && receiver.dc_gain(follower) > 0.0 && !holds_offset)
                    .then(|| mesh.worst_terminal(circuit, Antennas::Settling, offset).1);
            let strongest =
                places.into_iter().map(|at| Dip::new(mesh, output.view(), at)).collect();
            Some(Self { output, terminal, input, height, strongest })
        };
        [Output::FollowerInput, Output::Follower, Output::Amplifier, Output::Adc]
            .into_iter()
            .filter_map(peak)
            .collect()
    }

    /// The antenna behind which the bias currents leave the most. If that was not sought, it is a short circuit,
    /// behind which any receiver's leave the least.
    fn antenna(&self, mesh: &Mesh, circuit: &Circuit) -> Lumped {
        let short = Lumped { resistance: 0.0, capacitance: 0.0 };
        self.terminal.map_or(short, |terminal| terminal.lumped(mesh, circuit))
    }

    /// The size of the steady potential at the receiver's input, V, and the antenna behind which the bias currents
    /// add to it.
    fn potential(&self, mesh: &Mesh, circuit: &Circuit) -> (f64, Lumped) {
        let (design, sheath) = (circuit.design, self.antenna(mesh, circuit));
        let assumed = design.context.signal.probe_potential.unwrap_or(USUAL_POTENTIAL);
        let Some(point) = self.input.and_then(|at| at.operating_point(mesh, circuit)) else {
            return (assumed, sheath);
        };
        // The fields' share is counted as the spin signal.
        let computed = (point.input.abs() - design.field_emf(circuit.free_space)).max(0.0);
        if is_biased(mesh) {
            // It holds what the bias current leaves across the sheath.
            (computed, Lumped { resistance: 0.0, ..sheath })
        } else {
            (computed.max(assumed), sheath)
        }
    }

    pub fn levels(&self, mesh: &Mesh, circuit: &Circuit) -> Levels {
        let (output, design) = (self.output, circuit.design);
        let (receiver, signal) = (&design.receiver, &design.context.signal);
        let (back_end, arms) = (&receiver.back_end, design.antenna.geometry.kind.arms());
        let (potential, antenna) = if output.sees_potential(circuit) {
            self.potential(mesh, circuit)
        } else {
            (0.0, self.antenna(mesh, circuit))
        };
        // What multiplies a field's voltage besides 1/k_c: a follower has only its own arm's share.
        let (gain, offset) = match (output, receiver.follower()) {
            (Output::FollowerInput | Output::Follower, Some((index, follower))) => {
                let at_input = receiver.follower_offset(antenna)
                    + potential * receiver.dc_gain(Some(index)) / follower.gain;
                let passed = if output == Output::Follower { follower.gain } else { 1.0 };
                (f64::from(arms).recip(), passed * at_input)
            }
            (Output::Adc, _) if back_end.filter.highpass.is_some() => (back_end.gain, 0.0),
            _ => {
                let at_input = receiver.offset(antenna) + potential * receiver.dc_gain(None);
                (back_end.gain, back_end.gain * at_input)
            }
        };
        let at_spin = design
            .spin
            .map_or(0.0, |spin| circuit.viewed(output.view()).chain(spin).a.norm().recip());
        let greatest_height =
            circuit.free_height() * self.height.map_or(1.0, |dip| dip.gain(mesh, circuit));
        let volts_per_field =
            gain * circuit.free_height() * greatest_gain(&self.strongest, mesh, circuit);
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
