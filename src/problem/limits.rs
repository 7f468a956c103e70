//! The limits that keep a design buildable.

use std::f64::consts::LN_10;

use super::{Circuit, Design, Role};
use crate::enumeration::enumeration;
use crate::units::{self, ANGLE, Believable, Dimension, between};
use crate::wording::{quoted, suggestion};

/// A limit that is passed by no more than this share is met: the excess is rounding.
pub(crate) const MET_WITHIN: f64 = 1e-9;
/// Stands for a figure of 0, which has no logarithm.
const LEAST: f64 = 1e-100;

enumeration! {
    /// What can be limited. `docs/model.md` defines each.
    #[non_exhaustive]
    pub enum LimitKind {
        /// The least attenuation of the spin signal, dB.
        SpinRejection,
        /// The most DC offset at the amplifier, V.
        Offset,
        /// The longest time constant, s.
        Recovery,
        /// The most noise, referred to the field, V/m/√Hz.
        Noise,
        /// The largest |arg k_c|, rad.
        PhaseError,
        /// The antenna's greatest mass, kg.
        Mass,
        /// The lowest first bending mode, Hz.
        BendingFrequency,
        /// The least effective height in free space, m.
        EffectiveHeight,
    }
}

/// Where the limited figure comes from.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Figure {
    /// It needs no ionosphere. `None` where the design has no such figure.
    Formula(fn(&Circuit) -> Option<f64>),
    /// The worst point of every case.
    WorstNoise,
    WorstPhase,
}

/// Everything that is known of one kind of limit.
struct Description {
    key: &'static str,
    label: &'static str,
    believable: Believable,
    /// Larger values are the good ones.
    is_minimum: bool,
    figure: Figure,
    /// Tolerances of these roles cannot move it. Leaving one out only costs time.
    ignores: &'static [Role],
    /// Why a design would meet it only because something is left out.
    lacks: fn(&Design) -> Option<&'static str>,
}

fn lacks_dc_path(design: &Design) -> Option<&'static str> {
    design.receiver.dc_resistance().is_infinite().then_some(
        "the amplifier's input has no DC path to ground, so charge on it never leaves; \
         add a shunt resistor after the last series capacitor",
    )
}

const NOT_MECHANICAL: &[Role] = {
    use Role::*;
    &[Placement, MeasuredCapacitance, MeasuredHeight, Network, Bias, Noise, Spin]
};

impl LimitKind {
    fn description(self) -> &'static Description {
        use Role::*;
        match self {
            Self::SpinRejection => &Description {
                key: "min_spin_rejection",
                label: "spin rejection",
                believable: const { between(Dimension::Level, 1e-6, 1000.0, "dB").or_zero() },
                is_minimum: true,
                figure: Figure::Formula(|Circuit { design, .. }| {
                    design.spin.map(|spin| design.receiver.spin_rejection(spin))
                }),
                ignores: &[
                    Size,
                    Placement,
                    Structure,
                    MeasuredCapacitance,
                    MeasuredHeight,
                    Bias,
                    Noise,
                ],
                lacks: |design| {
                    design.spin.is_none().then_some(
                        "spin rejection needs the spin rate; add it at the top level, like `spin: 2 Hz`",
                    )
                },
            },
            Self::Offset => &Description {
                key: "max_offset",
                label: "offset",
                believable: const { between(Dimension::Voltage, 1e-15, 1e3, "mV").bare(1e-15, 1.0) },
                is_minimum: false,
                figure: Figure::Formula(|circuit| Some(circuit.design.receiver.offset())),
                ignores: &[
                    Size,
                    Placement,
                    Structure,
                    MeasuredCapacitance,
                    MeasuredHeight,
                    Noise,
                    Spin,
                ],
                lacks: |design| {
                    lacks_dc_path(design).or((design.receiver.amplifier.bias_current == 0.0).then_some(
                        "the offset needs a bias current; add it, like `amplifier: {bias_current: 10 pA}`",
                    ))
                },
            },
            Self::Recovery => &Description {
                key: "max_recovery",
                label: "recovery",
                believable: const { between(Dimension::Time, 1e-12, 1e6, "ms").bare(1e-12, 1.0) },
                is_minimum: false,
                figure: Figure::Formula(|circuit| {
                    Some(circuit.design.receiver.recovery(circuit.free_space.capacitance))
                }),
                ignores: &[Structure, MeasuredHeight, Bias, Noise, Spin],
                lacks: lacks_dc_path,
            },
            Self::Noise => &Description {
                key: "max_noise",
                label: "noise",
                believable: const { between(Dimension::FieldNoise, 1e-15, 0.1, "nV/m/rtHz") },
                is_minimum: false,
                figure: Figure::WorstNoise,
                ignores: &[Structure, Bias, Spin],
                lacks: |Design { receiver, .. }| {
                    receiver.is_silent().then_some(
                        "nothing in this receiver makes noise; add it, like `amplifier: {voltage_noise: 5 nV/rtHz}`",
                    )
                },
            },
            Self::PhaseError => &Description {
                key: "max_phase_error",
                label: "phase error",
                believable: ANGLE,
                is_minimum: false,
                figure: Figure::WorstPhase,
                ignores: &[Structure, Bias, Noise, Spin],
                lacks: |_| None,
            },
            Self::Mass => &Description {
                key: "max_mass",
                label: "mass",
                believable: const { between(Dimension::Mass, 1e-7, 1e4, "g").bare(1e-7, 20.0) },
                is_minimum: false,
                figure: Figure::Formula(|Circuit { design, .. }| {
                    Some(design.antenna.structure.mass(&design.antenna.geometry))
                }),
                ignores: NOT_MECHANICAL,
                lacks: |_| None,
            },
            Self::BendingFrequency => &Description {
                key: "min_bending_frequency",
                label: "bending frequency",
                believable: const { between(Dimension::Frequency, 1e-4, 1e6, "Hz") },
                is_minimum: true,
                figure: Figure::Formula(|Circuit { design, .. }| {
                    Some(design.antenna.structure.bending_frequency(&design.antenna.geometry))
                }),
                ignores: NOT_MECHANICAL,
                lacks: |_| None,
            },
            Self::EffectiveHeight => &Description {
                key: "min_effective_height",
                label: "effective height",
                believable: const { between(Dimension::Length, 1e-4, 1e3, "m") },
                is_minimum: true,
                figure: Figure::Formula(|circuit| Some(circuit.free_space.effective_height)),
                ignores: &[Structure, MeasuredCapacitance, Network, Bias, Noise, Spin],
                lacks: |_| None,
            },
        }
    }

    /// The name in scenarios and results, such as `max_mass`.
    pub fn key(self) -> &'static str {
        self.description().key
    }

    /// The limit with this key, or a sentence with the likely fix.
    pub(crate) fn named(key: &str) -> Result<Self, String> {
        Self::ALL.into_iter().find(|kind| kind.key() == key).ok_or_else(|| {
            format!(
                "there is no limit {}; {}",
                quoted(key),
                suggestion(key, Self::ALL.map(Self::key))
            )
        })
    }

    /// The name in a sentence.
    pub(crate) fn label(self) -> &'static str {
        self.description().label
    }

    pub(crate) fn believable(self) -> Believable {
        self.description().believable
    }

    pub(crate) fn dimension(self) -> Dimension {
        self.believable().dimension
    }

    /// `value` with its unit.
    pub(crate) fn show(self, value: f64) -> String {
        units::show(value, self.dimension())
    }

    /// Whether larger values are the good ones.
    pub fn is_minimum(self) -> bool {
        self.description().is_minimum
    }

    pub(crate) fn figure(self) -> Figure {
        self.description().figure
    }

    /// The value, for a limit that needs no ionosphere.
    pub(crate) fn formula(self, circuit: &Circuit) -> Option<f64> {
        let Figure::Formula(formula) = self.figure() else { return None };
        formula(circuit)
    }

    pub(crate) fn ignores(self) -> &'static [Role] {
        self.description().ignores
    }

    /// Refuses a limit that `design` would meet only because something is left out.
    pub(crate) fn check_applies(self, design: &Design) -> Result<(), &'static str> {
        (self.description().lacks)(design).map_or(Ok(()), Err)
    }
}

/// One limit of a scenario.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Limit {
    pub kind: LimitKind,
    /// SI, or dB.
    pub bound: f64,
}

impl Limit {
    /// 1 for a maximum, and −1 for a minimum.
    fn sign(&self) -> f64 {
        if self.kind.is_minimum() { -1.0 } else { 1.0 }
    }

    /// How far `value` passes the limit, in nepers; negative inside it.
    pub fn excess(&self, value: f64) -> f64 {
        if self.kind.dimension() == Dimension::Level {
            return self.sign() * (value - self.bound) * LN_10 / 20.0;
        }
        let value = value.max(LEAST);
        if self.kind.is_minimum() { (self.bound / value).ln() } else { (value / self.bound).ln() }
    }

    /// The value that has this `excess`.
    pub fn value_at(&self, excess: f64) -> f64 {
        if self.kind.dimension() == Dimension::Level {
            return self.bound + self.sign() * excess * 20.0 / LN_10;
        }
        let value = if self.kind.is_minimum() {
            self.bound / excess.exp()
        } else {
            self.bound * excess.exp()
        };
        if value > 10.0 * LEAST { value } else { 0.0 }
    }

    /// The limit with its figure moved 10 % the easy way.
    pub fn loosened(&self) -> Self {
        Self { bound: self.bound * if self.kind.is_minimum() { 0.9 } else { 1.1 }, ..*self }
    }
}
