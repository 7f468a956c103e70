//! The field behind one recorded value, over the cases of a design.

use super::{Flag, Flagged, Flags, Gain};
use crate::analysis::{self, Measure, Mesh};
use crate::impedance::{Loading, Medium, Sampled, Signs};
use crate::ionosphere::Leg;
use crate::problem::{Case, Circuit};

/// 3 dB, as a ratio of amplitudes.
const NOISE_MARGIN: f64 = 1.412_537_544_622_754;

/// Where the rocket is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Position {
    /// m.
    pub altitude: f64,
    /// `None` if nothing shows it.
    pub leg: Option<Leg>,
}

/// One recorded value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Measurement {
    pub position: Position,
    /// Hz.
    pub frequency: f64,
    /// V or V/√Hz, with the gain still in it.
    pub amplitude: f64,
}

/// V/m or V/m/√Hz.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Field {
    /// The geometric mean of the next two, which is never more than half their range in dB from either.
    pub nominal: f64,
    /// The least and the greatest over the cases.
    pub low: f64,
    pub high: f64,
    /// How the model has been left, if it has in any case.
    pub breach: Option<&'static str>,
    /// Whether a density is less than 3 dB above the design's own noise in any case.
    pub is_near_noise: bool,
    pub is_outside_design: bool,
}

impl Flags {
    /// Those of a field, or of the lack of one.
    pub(crate) fn of(field: &Flagged<Field>) -> Self {
        match field {
            Ok(field) => Self::default()
                .with(Flag::OutsideModel, field.breach.is_some())
                .with(Flag::NearNoise, field.is_near_noise)
                .with(Flag::OutsideDesign, field.is_outside_design),
            Err(flag) => Self::default().with(*flag, true),
        }
    }
}

/// Whether the ionosphere was measured on both legs of a flight. One leg alone serves for both.
pub(crate) fn has_legs(cases: &[Case]) -> bool {
    [Leg::Up, Leg::Down].iter().all(|leg| cases.iter().any(|case| case.profile.leg == Some(*leg)))
}

/// Whether `value` lies in a range, but for the rounding of a change of unit.
pub(super) fn is_within([low, high]: [f64; 2], value: f64) -> bool {
    (low * (1.0 - 1e-12)..=high * (1.0 + 1e-12)).contains(&value)
}

/// Converts one value after another. Each thread takes a copy.
#[derive(Clone)]
pub(crate) struct Converter<'a> {
    circuit: &'a Circuit<'a>,
    /// For its cases, its band, and the altitudes at which the design was judged.
    mesh: &'a Mesh,
    gain: &'a Gain,
    is_density: bool,
    has_legs: bool,
    /// Of the antenna's bias. The low and high fields span them.
    signs: Vec<Signs>,
    /// The latest position, which all the channels of one time share, and its cases.
    position: Option<Position>,
    media: Vec<(Medium, Loading)>,
}

impl<'a> Converter<'a> {
    pub fn new(circuit: &'a Circuit<'a>, mesh: &'a Mesh, gain: &'a Gain, is_density: bool) -> Self {
        let has_legs = has_legs(&mesh.cases);
        Self {
            circuit,
            mesh,
            gain,
            is_density,
            has_legs,
            signs: mesh.signs(circuit),
            position: None,
            media: Vec::new(),
        }
    }

    /// Takes the cases that are not of the other leg, or none if one of them ends short of `position`.
    fn move_to(&mut self, position: Position) {
        self.position = Some(position);
        self.media.clear();
        let kind = self.circuit.design.antenna.geometry.kind;
        let leg = position.leg.filter(|_| self.has_legs);
        let applies = |case: &&Case| case.profile.leg.zip(leg).is_none_or(|(a, b)| a == b);
        for case in self.mesh.cases.iter().filter(applies) {
            let Some(medium) = case.medium(kind, position.altitude) else {
                return self.media.clear();
            };
            for medium in self.signs.iter().map(|signs| medium.signed(*signs)) {
                self.media.push((medium, medium.load(&self.circuit.electrode)));
            }
        }
    }

    pub fn field(&mut self, measurement: Measurement) -> Flagged<Field> {
        let Measurement { position, frequency, amplitude } = measurement;
        if !is_within(self.mesh.band, frequency) {
            return Err(Flag::FrequencyOutside);
        }
        if self.position != Some(position) {
            self.move_to(position);
        }
        if self.media.is_empty() {
            return Err(Flag::AltitudeOutside);
        }
        let input = amplitude / self.gain.at(frequency).ok_or(Flag::GainOutside)?;

        let (circuit, electrode) = (self.circuit, &self.circuit.electrode);
        let chain = circuit.design.receiver.chain(frequency);
        let noise = self.is_density.then(|| Measure::Noise.transfer(circuit, frequency));
        let (mut low, mut high, mut breach, mut is_near_noise) = (f64::INFINITY, 0.0, None, false);
        for (medium, loading) in &self.media {
            let source = loading.source(&medium.respond(frequency).0, frequency);
            let factor =
                source.coefficient(&chain).norm_sqr().sqrt() / circuit.free_space.effective_height;
            (low, high) = (factor.min(low), factor.max(high));
            let point = Sampled { medium, electrode, frequency, source: &source };
            breach = breach.or_else(|| analysis::breach(circuit, &point));
            is_near_noise = is_near_noise
                || noise.as_ref().is_some_and(|noise| {
                    let own = Measure::Noise.value(circuit, Measure::Noise.signal(noise, &source));
                    factor * input.abs() < NOISE_MARGIN * own
                });
        }
        let nominal = input * if low == high { low } else { (low * high).sqrt() };
        let (a, b) = (low * input, high * input);
        let (low, high) = (a.min(b), a.max(b));
        let is_outside_design = !is_within(self.mesh.altitude, position.altitude);
        Ok(Field { nominal, low, high, breach, is_near_noise, is_outside_design })
    }
}
