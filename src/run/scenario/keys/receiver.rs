//! The keys of `receiver`, `amplifier`, `filter` and `adc`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::value::design_values;
use super::{Block, DesignValue, Entries, OneOrMore, Text};
use crate::problem::{InputValue, Slot};

/// One stage of the receiver. It has exactly one of these keys.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(extend("minProperties" = 1, "maxProperties" = 1))]
pub(crate) struct Stage {
    /// A section in the signal's path.
    pub series: Option<Section>,
    /// A section from the signal to ground.
    pub shunt: Option<Section>,
    /// The receiver's one follower. With no keys it is ideal.
    pub follower: Option<Follower>,
    /// Any ladder of resistors and capacitors, which the search arranges. A receiver has at most one.
    pub network: Option<Network>,
}

/// Any ladder of up to so many resistors and capacitors, or none.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Network {
    /// The most resistors and capacitors together, from 1 to 6. The default is 4.
    pub parts: Option<Text>,
    /// What each resistor may be. Without it the network has no resistors.
    pub r: Option<DesignValue>,
    /// What each capacitor may be. Without it the network has no capacitors.
    pub c: Option<DesignValue>,
}

/// A resistor, a capacitor, both in parallel, or a measured impedance.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Section {
    /// A resistance, such as `10 MΩ`.
    pub r: Option<DesignValue>,
    /// A capacitance, such as `22 pF`.
    pub c: Option<DesignValue>,
    /// The share of a shunt ahead of the follower that returns to the follower's output.
    pub guard: Option<DesignValue>,
    /// `true` for a section that nobody buys, which the parts list leaves out.
    pub stray: Option<Text>,
    /// Its name in the summary, the schematic and the parts list.
    pub part: Option<Text>,
    /// A measured impedance. It stands alone, in the last shunt.
    pub file: Option<Text>,
    /// The file's column for each quantity.
    pub columns: Option<Entries>,
    /// The file's unit for each quantity.
    pub units: Option<Entries>,
}

design_values!(Section, |index: usize| {
    r: Slot::Resistor(index),
    c: Slot::Capacitor(index),
    guard: Slot::Guard(index),
});

/// A buffer, whose output drives the guards.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Follower {
    /// Its name in the summary, the schematic and the parts list.
    pub part: Option<Text>,
    /// At DC. The default is 1.
    pub gain: Option<DesignValue>,
    /// The op-amp's gain-bandwidth product.
    pub bandwidth: Option<DesignValue>,
    /// The op-amp's phase margin, which sets its second pole. It needs `bandwidth`.
    pub phase_margin: Option<DesignValue>,
    /// From its input to ground.
    pub capacitance: Option<DesignValue>,
    /// From its input to its output.
    pub differential_capacitance: Option<DesignValue>,
    /// The share of its `capacitance` that returns to its output, as with a bootstrapped supply.
    pub guard: Option<DesignValue>,
    /// Into its input, such as `1 pA`.
    pub bias_current: Option<DesignValue>,
    /// Well above the corner, such as `5 nV/rtHz`.
    pub voltage_noise: Option<DesignValue>,
    /// Below this frequency the voltage noise's power rises as 1/f.
    pub noise_corner: Option<DesignValue>,
    /// Such as `1 fA/rtHz`.
    pub current_noise: Option<DesignValue>,
    /// Its input's range, either way.
    pub max_input: Option<DesignValue>,
    /// Its output clips at this voltage, either way.
    pub max_output: Option<DesignValue>,
    /// Whole followers, of which the search picks one. The keys beside this one hold for them all.
    pub choices: Option<Box<OneOrMore<Follower>>>,
}

design_values!(Follower, |index: usize| {
    gain: Slot::Gain(index),
    bandwidth: Slot::Bandwidth(index),
    phase_margin: Slot::PhaseMargin(index),
    differential_capacitance: Slot::DifferentialCapacitance(index),
    guard: Slot::FollowerGuard(index),
    max_input: Slot::MaxInput(index),
    capacitance: Slot::Input(Some(index), InputValue::Capacitance),
    bias_current: Slot::Input(Some(index), InputValue::BiasCurrent),
    voltage_noise: Slot::Input(Some(index), InputValue::VoltageNoise),
    noise_corner: Slot::Input(Some(index), InputValue::NoiseCorner),
    current_noise: Slot::Input(Some(index), InputValue::CurrentNoise),
    max_output: Slot::Input(Some(index), InputValue::MaxOutput),
});

/// The amplifier behind the receiver's last stage.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Amplifier {
    /// Its name in the summary, the schematic and the parts list.
    pub part: Option<Text>,
    /// As a ratio, or in dB. The default is 1.
    pub gain: Option<DesignValue>,
    /// Its gain-bandwidth product.
    pub bandwidth: Option<DesignValue>,
    /// From its input to ground.
    pub capacitance: Option<DesignValue>,
    /// Into its input, such as `10 pA`.
    pub bias_current: Option<DesignValue>,
    /// Well above the corner, such as `5 nV/rtHz`.
    pub voltage_noise: Option<DesignValue>,
    /// Below this frequency the voltage noise's power rises as 1/f.
    pub noise_corner: Option<DesignValue>,
    /// Such as `1 fA/rtHz`.
    pub current_noise: Option<DesignValue>,
    /// Its output clips at this voltage, either way.
    pub max_output: Option<DesignValue>,
    /// Whole amplifiers, of which the search picks one. The keys beside this one hold for them all.
    pub choices: Option<Box<OneOrMore<Amplifier>>>,
}

design_values!(Amplifier, |_: ()| {
    gain: Slot::AmplifierGain,
    bandwidth: Slot::AmplifierBandwidth,
    capacitance: Slot::Input(None, InputValue::Capacitance),
    bias_current: Slot::Input(None, InputValue::BiasCurrent),
    voltage_noise: Slot::Input(None, InputValue::VoltageNoise),
    noise_corner: Slot::Input(None, InputValue::NoiseCorner),
    current_noise: Slot::Input(None, InputValue::CurrentNoise),
    max_output: Slot::Input(None, InputValue::MaxOutput),
});

/// A follower or an amplifier: a block that has a name, and may list whole parts to choose from.
pub(crate) trait ActivePart: Block + Clone {
    /// Its key.
    const KIND: &str;

    fn part(&self) -> Option<&Text>;

    fn part_mut(&mut self) -> &mut Option<Text>;

    fn choices(&self) -> Option<&OneOrMore<Self>>;
}

macro_rules! active_part {
    ($block:ty, $kind:literal) => {
        impl ActivePart for $block {
            const KIND: &str = $kind;

            fn part(&self) -> Option<&Text> {
                self.part.as_ref()
            }

            fn part_mut(&mut self) -> &mut Option<Text> {
                &mut self.part
            }

            fn choices(&self) -> Option<&OneOrMore<Self>> {
                self.choices.as_deref()
            }
        }
    };
}

active_part!(Follower, "follower");
active_part!(Amplifier, "amplifier");

/// Butterworth filters behind the amplifier.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Filter {
    /// The corner of the high-pass filter.
    pub highpass: Option<Text>,
    /// The corner of the low-pass filter.
    pub lowpass: Option<Text>,
    /// Of each filter, from 1 to 16.
    pub order: Option<Text>,
}

/// The converter that records the signal.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Adc {
    /// It spans this voltage either way.
    #[schemars(required)]
    pub full_scale: Option<Text>,
    /// The effective number of bits.
    #[schemars(required)]
    pub bits: Option<Text>,
    /// The sampling rate: at least twice the top of the band.
    #[schemars(required)]
    pub rate: Option<Text>,
}
