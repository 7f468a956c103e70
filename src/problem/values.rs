//! The values of a design, described in one table.

use std::f64::consts::{FRAC_PI_2, PI};

use super::design::Design;
use crate::enumeration::enumeration;
use crate::receiver::{Follower, Receiver, Section, Stage};
use crate::units::{self, ANGLE, Believable, Dimension, between};

/// One value of a design.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Slot {
    Elements,
    Length,
    Radius,
    Cant,
    Position,
    Gap,
    Wall,
    BoomLength,
    /// Of an insulating boom, which leaves the field alone.
    BoomRadius,
    GroundedBoomRadius,
    BoomWall,
    TipMass,
    MeasuredCapacitance,
    MeasuredHeight,
    /// Of the section at this index.
    Resistor(usize),
    Capacitor(usize),
    Guard(usize),
    /// Of the follower, which is the stage at this index.
    Gain(usize),
    Bandwidth(usize),
    PhaseMargin(usize),
    DifferentialCapacitance(usize),
    /// Of the follower's own capacitance.
    FollowerGuard(usize),
    MaxInput(usize),
    /// Of the follower at this index, or with `None` of the amplifier.
    Input(Option<usize>, InputValue),
    AmplifierGain,
    AmplifierBandwidth,
    Spin,
}

enumeration! {
    /// A figure that both the follower and the amplifier have.
    #[derive(PartialOrd, Ord)]
    pub(crate) enum InputValue {
        Capacitance,
        BiasCurrent,
        VoltageNoise,
        NoiseCorner,
        CurrentNoise,
        MaxOutput,
    }
}

/// What a value is part of. A goal lists the roles that cannot move it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The number and size of the elements, with their gaps and booms.
    Size,
    /// Where they stand on the body.
    Placement,
    /// What only their mass and stiffness depend on.
    Structure,
    MeasuredCapacitance,
    MeasuredHeight,
    /// The circuit between the antenna and the amplifier.
    Network,
    Bias,
    Noise,
    Spin,
    /// The gain after the amplifier's input.
    Gain,
    /// The level at which an output clips.
    Swing,
}

/// How a search may move a value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Searched {
    /// It is a fact of the flight, or a measurement.
    Never,
    Linear,
    /// In its logarithm, unless its range starts at 0.
    Logarithmic,
    /// The same, and it may keep to standard values.
    Part,
}

/// What is known of one kind of value, whatever the design.
struct Description {
    /// A short name for people. `#` stands for the number of its stage.
    label: &'static str,
    /// In the scenario's block for it.
    key: &'static str,
    believable: Believable,
    role: Role,
    searched: Searched,
}

const LENGTH: Believable = between(Dimension::Length, 1e-3, 500.0, "m");
const RADIUS: Believable = between(Dimension::Length, 1e-6, 0.5, "mm");
const CANT: Believable = ANGLE.or_zero();
const POSITION: Believable = between(Dimension::Length, 1e-6, 120.0, "m").or_zero();
const GAP: Believable = between(Dimension::Length, 1e-6, 0.99, "mm");
const WALL: Believable = RADIUS.bare(1e-6, 0.04);
const ELEMENTS: Believable = between(Dimension::Number, 1.0, 1000.0, "");
const TIP_MASS: Believable = between(Dimension::Mass, 1e-7, 20.0, "g").bare(1e-7, 0.99).or_zero();
const ANTENNA_C: Believable = between(Dimension::Capacitance, 1e-14, 1e-7, "pF");
const RESISTOR: Believable = between(Dimension::Resistance, 1.0, 1e16, "MΩ");
const CAPACITOR: Believable = between(Dimension::Capacitance, 1e-17, 0.01, "pF");
const GUARD: Believable = between(Dimension::Number, 1e-6, 1.0, "%").or_zero();
const FOLLOWER_GAIN: Believable = between(Dimension::Number, 1e-3, 1e3, "");
const BANDWIDTH: Believable = between(Dimension::Frequency, 1.0, 1e11, "MHz").bare(1e3, 1e11);
const MARGIN: Believable = between(Dimension::Angle, PI / 180.0, FRAC_PI_2 * (1.0 + 1e-9), "deg");
const INPUT_C: Believable = between(Dimension::Capacitance, 1e-17, 1e-6, "pF").or_zero();
const BIAS: Believable = between(Dimension::Current, 1e-20, 1e-3, "pA").or_zero();
const V_NOISE: Believable = between(Dimension::VoltageNoise, 1e-14, 1e-3, "nV/rtHz").or_zero();
const CORNER: Believable = between(Dimension::Frequency, 1e-6, 1e9, "Hz").or_zero();
const I_NOISE: Believable = between(Dimension::CurrentNoise, 1e-20, 1e-6, "fA/rtHz").or_zero();
const OUTPUT: Believable = between(Dimension::Voltage, 1e-3, 500.0, "V");
const GAIN: Believable = between(Dimension::Number, 1e-3, 1e6, "");
const SPIN: Believable = between(Dimension::Frequency, 1e-4, 100.0, "rpm").bare(1e-4, 40.0);

const HAS_FOLLOWER: &str = "only a design with a follower has its values";

fn follower(receiver: &mut Receiver) -> &mut Follower {
    receiver.follower_mut().expect(HAS_FOLLOWER)
}

impl Slot {
    /// Those of the section at this `index`.
    pub fn of_section(index: usize) -> [Self; 3] {
        [Self::Resistor(index), Self::Capacitor(index), Self::Guard(index)]
    }

    /// Those that the follower at this `index` has, and the amplifier has not.
    pub fn of_follower(index: usize) -> [Self; 6] {
        use Slot::*;
        [Gain, Bandwidth, PhaseMargin, DifferentialCapacitance, FollowerGuard, MaxInput]
            .map(|slot| slot(index))
    }

    #[inline]
    fn description(self) -> Description {
        use InputValue::*;
        use Role::*;
        use Searched::{Linear, Logarithmic as Log, Never, Part};
        let (label, key, believable, role, searched) = match self {
            Self::Elements => ("elements", "elements", ELEMENTS, Size, Linear),
            Self::Length => ("length", "length", LENGTH, Size, Log),
            Self::Radius => ("radius", "radius", RADIUS, Size, Log),
            Self::Cant => ("cant", "cant", CANT, Placement, Linear),
            Self::Position => ("position", "position", POSITION, Placement, Linear),
            Self::Gap => ("gap", "gap", GAP, Size, Log),
            Self::Wall => ("wall", "wall", WALL, Structure, Log),
            Self::BoomLength => ("boom length", "boom_length", LENGTH, Size, Log),
            Self::BoomRadius => ("boom radius", "boom_radius", RADIUS, Structure, Log),
            Self::GroundedBoomRadius => ("boom radius", "boom_radius", RADIUS, Size, Log),
            Self::BoomWall => ("boom wall", "boom_wall", WALL, Structure, Log),
            Self::TipMass => ("tip mass", "tip_mass", TIP_MASS, Structure, Log),
            Self::MeasuredCapacitance => {
                ("measured C_p0", "capacitance", ANTENNA_C, MeasuredCapacitance, Never)
            }
            Self::MeasuredHeight => {
                ("measured h", "effective_height", LENGTH, MeasuredHeight, Never)
            }
            Self::Resistor(_) => ("R#", "r", RESISTOR, Network, Part),
            Self::Capacitor(_) => ("C#", "c", CAPACITOR, Network, Part),
            Self::Guard(_) => ("guard #", "guard", GUARD, Network, Linear),
            Self::Gain(_) => ("follower gain", "gain", FOLLOWER_GAIN, Network, Log),
            Self::Bandwidth(_) => ("follower bandwidth", "bandwidth", BANDWIDTH, Network, Log),
            Self::PhaseMargin(_) => {
                ("follower phase margin", "phase_margin", MARGIN, Network, Linear)
            }
            Self::DifferentialCapacitance(_) => {
                ("follower differential C", "differential_capacitance", INPUT_C, Network, Log)
            }
            Self::FollowerGuard(_) => ("follower guard", "guard", GUARD, Network, Linear),
            Self::MaxInput(_) => ("follower max input", "max_input", OUTPUT, Swing, Log),
            Self::Input(_, Capacitance) => ("amplifier C", "capacitance", INPUT_C, Network, Log),
            Self::Input(_, BiasCurrent) => ("bias current", "bias_current", BIAS, Bias, Log),
            Self::Input(_, VoltageNoise) => ("voltage noise", "voltage_noise", V_NOISE, Noise, Log),
            Self::Input(_, NoiseCorner) => ("noise corner", "noise_corner", CORNER, Noise, Log),
            Self::Input(_, CurrentNoise) => ("current noise", "current_noise", I_NOISE, Noise, Log),
            Self::Input(_, MaxOutput) => ("amplifier max output", "max_output", OUTPUT, Swing, Log),
            Self::AmplifierGain => ("amplifier gain", "gain", GAIN, Gain, Log),
            Self::AmplifierBandwidth => ("amplifier bandwidth", "bandwidth", BANDWIDTH, Gain, Log),
            Self::Spin => ("spin", "spin", SPIN, Spin, Never),
        };
        Description { label, key, believable, role, searched }
    }

    /// The index of the receiver's stage that the value belongs to.
    pub fn stage(self) -> Option<usize> {
        match self {
            Self::Resistor(index) | Self::Capacitor(index) | Self::Guard(index) => Some(index),
            Self::Gain(index) | Self::Bandwidth(index) | Self::Input(Some(index), _) => Some(index),
            Self::PhaseMargin(index) | Self::DifferentialCapacitance(index) => Some(index),
            Self::FollowerGuard(index) | Self::MaxInput(index) => Some(index),
            Self::AmplifierBandwidth => None,
            Self::Elements | Self::Length | Self::Radius | Self::Cant | Self::Position => None,
            Self::Gap | Self::Wall | Self::TipMass | Self::BoomLength | Self::BoomWall => None,
            Self::BoomRadius | Self::GroundedBoomRadius | Self::MeasuredCapacitance => None,
            Self::MeasuredHeight | Self::Input(None, _) | Self::AmplifierGain | Self::Spin => None,
        }
    }

    /// `length`, or `R3` for the resistor of the third stage.
    pub fn label(self) -> String {
        let label = self.description().label;
        if let Self::Input(Some(_), _) = self {
            return format!("follower {}", label.trim_start_matches("amplifier "));
        }
        self.stage().map_or(label.to_owned(), |index| label.replace('#', &(index + 1).to_string()))
    }

    /// Sorts values as a scenario lists them: the antenna, each stage, the amplifier.
    pub fn order(self) -> (usize, Self) {
        let outside = if self < Self::Resistor(0) { 0 } else { usize::MAX };
        (self.stage().map_or(outside, |index| index + 1), self)
    }

    /// The last part of the value's key in a scenario.
    pub fn key(self) -> &'static str {
        self.description().key
    }

    pub fn believable(self) -> Believable {
        self.description().believable
    }

    pub fn dimension(self) -> Dimension {
        self.believable().dimension
    }

    pub fn role(self) -> Role {
        self.description().role
    }

    pub fn searched(self) -> Searched {
        self.description().searched
    }

    /// `value` with its unit.
    pub fn show(self, value: f64) -> String {
        self.show_to(value, 5)
    }

    /// The same, to that many `digits`.
    pub fn show_to(self, value: f64, digits: usize) -> String {
        if self.is_guard() {
            return units::percentage(units::rounded(value, Dimension::Number, digits));
        }
        units::show_to(value, self.dimension(), digits)
    }

    /// Whether it is a share that returns to the follower's output.
    pub fn is_guard(self) -> bool {
        matches!(self, Self::Guard(_) | Self::FollowerGuard(_))
    }

    /// Whether the field solver's answer depends on it.
    pub fn is_shape(self) -> bool {
        matches!(self.role(), Role::Size | Role::Placement)
    }
}

impl Design {
    /// The sizes and parts that the design has, antenna first.
    pub fn slots(&self) -> Vec<Slot> {
        let geometry = &self.antenna.geometry;
        let mut slots = vec![Slot::Length, Slot::Radius, Slot::BoomLength];
        slots.extend([Slot::Cant, Slot::Position].iter().filter(|_| geometry.has_side_ribs()));
        if geometry.grounded_boom().is_some() {
            slots.extend([Slot::Gap, Slot::GroundedBoomRadius]);
        }
        slots.push(Slot::MeasuredCapacitance);
        for (index, stage) in self.receiver.stages.iter().enumerate() {
            match stage {
                Stage::Section(Section { measured: Some(_), .. }) => {}
                Stage::Section(_) => slots.extend(Slot::of_section(index)),
                Stage::Follower(_) => slots.extend([
                    Slot::Gain(index),
                    Slot::Bandwidth(index),
                    Slot::PhaseMargin(index),
                    Slot::DifferentialCapacitance(index),
                    Slot::FollowerGuard(index),
                    Slot::Input(Some(index), InputValue::Capacitance),
                ]),
            }
        }
        slots.push(Slot::Input(None, InputValue::Capacitance));
        slots.retain(|slot| self.get(*slot) > 0.0);
        slots
    }

    /// The resistors and capacitors that have to be bought.
    pub fn parts(&self) -> impl Iterator<Item = Slot> {
        self.slots().into_iter().filter(|slot| {
            slot.searched() == Searched::Part
                && slot.stage().is_some_and(|index| !self.receiver.section(index).is_stray)
        })
    }

    /// The value in `slot`, or 0 if the design has none there.
    pub fn get(&self, slot: Slot) -> f64 {
        use InputValue::*;
        let (Self { antenna, receiver, .. }, geometry) = (self, &self.antenna.geometry);
        let follower = || receiver.follower().expect(HAS_FOLLOWER).1;
        match slot {
            Slot::Elements => geometry.elements.into(),
            Slot::Length => geometry.length,
            Slot::Radius => geometry.radius,
            Slot::Cant => geometry.cant,
            Slot::Position => geometry.position,
            Slot::Gap => geometry.gap,
            Slot::Wall => antenna.structure.wall.unwrap_or(0.0),
            Slot::BoomLength => geometry.boom.map_or(0.0, |boom| boom.length),
            Slot::BoomRadius | Slot::GroundedBoomRadius => {
                geometry.boom.map_or(0.0, |boom| boom.radius)
            }
            Slot::BoomWall => antenna.structure.boom_wall,
            Slot::TipMass => antenna.structure.tip_mass,
            Slot::MeasuredCapacitance => antenna.capacitance.unwrap_or(0.0),
            Slot::MeasuredHeight => antenna.effective_height.unwrap_or(0.0),
            Slot::Resistor(index) => receiver.section(index).r.unwrap_or(0.0),
            Slot::Capacitor(index) => receiver.section(index).c.unwrap_or(0.0),
            Slot::Guard(index) => receiver.section(index).guard.unwrap_or(0.0),
            Slot::Gain(_) => follower().gain,
            Slot::Bandwidth(_) => follower().bandwidth.unwrap_or(0.0),
            Slot::PhaseMargin(_) => follower().phase_margin.unwrap_or(0.0),
            Slot::DifferentialCapacitance(_) => follower().differential_capacitance.unwrap_or(0.0),
            Slot::FollowerGuard(_) => follower().guard.unwrap_or(0.0),
            Slot::MaxInput(_) => follower().max_input.unwrap_or(0.0),
            Slot::Input(stage, Capacitance) => receiver.input(stage).capacitance,
            Slot::Input(stage, BiasCurrent) => receiver.input(stage).bias_current,
            Slot::Input(stage, VoltageNoise) => receiver.input(stage).voltage_noise,
            Slot::Input(stage, NoiseCorner) => receiver.input(stage).noise_corner,
            Slot::Input(stage, CurrentNoise) => receiver.input(stage).current_noise,
            Slot::Input(stage, MaxOutput) => receiver.input(stage).max_output,
            Slot::AmplifierGain => receiver.back_end.gain,
            Slot::AmplifierBandwidth => receiver.back_end.bandwidth.unwrap_or(0.0),
            Slot::Spin => self.spin.unwrap_or(0.0),
        }
    }

    pub fn set(&mut self, slot: Slot, value: f64) {
        use InputValue::*;
        let Self { antenna, receiver, spin, .. } = self;
        let geometry = &mut antenna.geometry;
        match slot {
            Slot::Elements => geometry.elements = value.round() as u32,
            Slot::Length => geometry.length = value,
            Slot::Radius => geometry.radius = value,
            Slot::Cant => geometry.cant = value,
            Slot::Position => geometry.position = value,
            Slot::Gap => geometry.gap = value,
            Slot::Wall => antenna.structure.wall = Some(value),
            Slot::BoomLength => geometry.boom.get_or_insert_default().length = value,
            Slot::BoomRadius | Slot::GroundedBoomRadius => {
                geometry.boom.get_or_insert_default().radius = value
            }
            Slot::BoomWall => antenna.structure.boom_wall = value,
            Slot::TipMass => antenna.structure.tip_mass = value,
            Slot::MeasuredCapacitance => antenna.capacitance = Some(value),
            Slot::MeasuredHeight => antenna.effective_height = Some(value),
            Slot::Resistor(index) => receiver.section_mut(index).r = Some(value),
            Slot::Capacitor(index) => receiver.section_mut(index).c = Some(value),
            // No tolerance guards less than none, or more than the whole.
            Slot::Guard(index) => receiver.section_mut(index).guard = Some(value.clamp(0.0, 1.0)),
            Slot::Gain(_) => follower(receiver).gain = value,
            Slot::Bandwidth(_) => follower(receiver).bandwidth = Some(value),
            Slot::PhaseMargin(_) => follower(receiver).phase_margin = Some(value),
            Slot::DifferentialCapacitance(_) => {
                follower(receiver).differential_capacitance = Some(value)
            }
            Slot::FollowerGuard(_) => follower(receiver).guard = Some(value.clamp(0.0, 1.0)),
            Slot::MaxInput(_) => follower(receiver).max_input = Some(value),
            Slot::Input(stage, Capacitance) => receiver.input_mut(stage).capacitance = value,
            Slot::Input(stage, BiasCurrent) => receiver.input_mut(stage).bias_current = value,
            Slot::Input(stage, VoltageNoise) => receiver.input_mut(stage).voltage_noise = value,
            Slot::Input(stage, NoiseCorner) => receiver.input_mut(stage).noise_corner = value,
            Slot::Input(stage, CurrentNoise) => receiver.input_mut(stage).current_noise = value,
            Slot::Input(stage, MaxOutput) => receiver.input_mut(stage).max_output = value,
            Slot::AmplifierGain => receiver.back_end.gain = value,
            Slot::AmplifierBandwidth => receiver.back_end.bandwidth = Some(value),
            Slot::Spin => *spin = Some(value),
        }
    }
}
