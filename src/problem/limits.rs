//! The limits that keep a design buildable.

use std::f64::consts::{LN_10, PI};

use super::Role::*;
use super::{Circuit, Design, Objective, Role, least_conductive};
use crate::enumeration::enumeration;
use crate::impedance::{MOST_CHI, Model};
use crate::receiver::{Lumped, Receiver};
use crate::units::{self, ANGLE, Believable, Dimension, between};
use crate::wording::{quoted, suggestion};

/// A limit that is passed by no more than this share is met: the excess is rounding.
pub(crate) const MET_WITHIN: f64 = 1e-9;
/// Stands for a figure of 0, which has no logarithm.
const LEAST: f64 = 1e-100;
/// Stands for a figure that has no bound, so that the search can still compute with it.
const MOST: f64 = 1e100;

enumeration! {
    /// What can be limited. `docs/model.md` and `docs/receiver.md` define each.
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
        /// The most gain around the follower's loop, at any frequency. Above 1 the input oscillates, so every
        /// receiver with a guard or a follower's bandwidth has this limit: 1, unless a lower one is set.
        LoopGain,
        /// The most that the worst deviation may be, whatever the objective, dB.
        Deviation,
        /// The least ratio of the weakest signal to the noise, dB.
        Snr,
        /// The least ratio of a clipping level to the peak voltage there, dB.
        Headroom,
        /// The least common-mode rejection of a pair whose arms differ by their mismatch, dB.
        Cmrr,
        /// How far below the plasma a bias current drives the antenna, as χ = −eφ/kT_e. The sheath is known only up
        /// to 40, so every receiver whose bias current reaches the antenna has this limit. Results leave it out
        /// while it is met, unless a lower one is set.
        SheathPotential,
    }
}

/// Where the limited figure comes from.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Figure {
    /// It needs no ionosphere. `None` where the design has no such figure.
    Formula(fn(&Circuit) -> Option<f64>),
    /// Of the receiver behind an R‖C: the highest among these antennas.
    Behind(Antennas, fn(&Receiver, Lumped) -> f64),
    /// The worst point of every case.
    WorstNoise,
    WorstPhase,
    WorstDeviation,
    LeastSnr,
    /// From the greatest offset, height and gain, each at its own point.
    LeastHeadroom,
    LeastCmrr,
    /// The greatest χ under the bias current alone.
    SheathPotential,
}

/// Which R‖C the antenna is taken as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Antennas {
    /// The sheath under the models that count its DC path, and C_p0 under the others.
    Settling,
    /// C_p0, and the sheath under every model. They are for the loop gain, in which the resonances of Z_a
    /// count too.
    All,
}

/// Everything that is known of one kind of limit.
struct Description {
    /// It starts with `min_` or `max_`, which says whether larger values are the good ones.
    key: &'static str,
    label: &'static str,
    believable: Believable,
    figure: Figure,
    /// Tolerances of these roles cannot move it. Leaving one out only costs time, and a test
    /// catches one too many.
    ignores: &'static [Role],
    /// Why a design would meet it, behind that antenna, only because something is left out.
    lacks: fn(&Design, Lumped) -> Option<String>,
}

fn lacks_dc_path(design: &Design, antenna: Lumped) -> Option<String> {
    let [fault, remedy] = design.receiver.floating(antenna).next()?.words();
    Some(format!("{fault}, so charge on it never leaves; {remedy}"))
}

fn lacks_noise(design: &Design, _: Lumped) -> Option<String> {
    design.receiver.is_silent().then_some(
        "nothing in this receiver makes noise; add it, like `amplifier: {voltage_noise: 5 nV/rtHz}`".into(),
    )
}

fn lacks_levels(design: &Design, _: Lumped) -> Option<String> {
    let receiver = &design.receiver;
    let clips = receiver.inputs().any(|(_, input)| input.max_output > 0.0)
        || receiver.follower().is_some_and(|(_, follower)| follower.max_input.is_some());
    let missing = if !clips && receiver.back_end.adc.is_none() {
        "a level at which something clips; add `max_output` to the follower or the amplifier, or an `adc` with its `full_scale`"
    } else if design.context.signal.strongest.is_none() {
        "`signal.strongest`; add it, like `signal: {strongest: 20 mV/m}`"
    } else if design.spin.is_none() {
        "the spin rate, since the spin signal is often the largest; add it at the top level, like `spin: 2 Hz`"
    } else {
        return None;
    };
    Some(format!("the headroom needs {missing}"))
}

fn lacks_second_arm(design: &Design, _: Lumped) -> Option<String> {
    (design.antenna.geometry.kind.arms() == 1).then_some(
        "only a pair of arms rejects a common mode; remove this limit, or use `kind: dipole` or `spheres`".into(),
    )
}

const NOT_MECHANICAL: &[Role] =
    &[Placement, MeasuredCapacitance, MeasuredHeight, Network, Bias, Noise, Spin, Gain, Swing];
const NOT_IN_SPIN_REJECTION: &[Role] =
    &[Size, Placement, Structure, MeasuredCapacitance, MeasuredHeight, Bias, Noise, Gain, Swing];
const NOT_IN_OFFSET: &[Role] =
    &[Structure, MeasuredCapacitance, MeasuredHeight, Noise, Spin, Gain, Swing];

impl LimitKind {
    fn description(self) -> &'static Description {
        match self {
            Self::SpinRejection => &Description {
                key: "min_spin_rejection",
                label: "spin rejection",
                believable: const { between(Dimension::Level, 1e-6, 1000.0, "dB").or_zero() },
                figure: Figure::Formula(|Circuit { design, .. }| {
                    design.spin.map(|spin| design.receiver.spin_rejection(spin))
                }),
                ignores: NOT_IN_SPIN_REJECTION,
                lacks: |design, _| {
                    design.spin.is_none().then_some(
                        "spin rejection needs the spin rate; add it at the top level, like `spin: 2 Hz`".into(),
                    )
                },
            },
            Self::Offset => &Description {
                key: "max_offset",
                label: "offset",
                believable: const { between(Dimension::Voltage, 1e-15, 1e3, "mV").bare(1e-15, 1.0) },
                figure: Figure::Behind(Antennas::Settling, Receiver::offset),
                ignores: NOT_IN_OFFSET,
                lacks: |design, antenna| {
                    lacks_dc_path(design, antenna).or((!design.receiver.has_bias()).then_some(
                        "the offset needs a bias current; add it, like `amplifier: {bias_current: 10 pA}`".into(),
                    ))
                },
            },
            Self::Recovery => &Description {
                key: "max_recovery",
                label: "recovery",
                believable: const { between(Dimension::Time, 1e-12, 1e6, "ms").bare(1e-12, 1.0) },
                figure: Figure::Behind(Antennas::Settling, Receiver::recovery),
                ignores: &[Structure, MeasuredHeight, Noise, Spin, Gain, Swing],
                lacks: lacks_dc_path,
            },
            Self::Noise => &Description {
                key: "max_noise",
                label: "noise",
                believable: const { between(Dimension::FieldNoise, 1e-15, 0.1, "nV/m/rtHz") },
                figure: Figure::WorstNoise,
                ignores: &[Structure, Spin, Swing],
                lacks: lacks_noise,
            },
            Self::PhaseError => &Description {
                key: "max_phase_error",
                label: "phase error",
                believable: ANGLE,
                figure: Figure::WorstPhase,
                ignores: &[Structure, Noise, Spin, Gain, Swing],
                lacks: |_, _| None,
            },
            Self::Mass => &Description {
                key: "max_mass",
                label: "mass",
                believable: const { between(Dimension::Mass, 1e-7, 1e4, "g").bare(1e-7, 20.0) },
                figure: Figure::Formula(|Circuit { design, .. }| {
                    Some(design.antenna.structure.mass(&design.antenna.geometry))
                }),
                ignores: NOT_MECHANICAL,
                lacks: |_, _| None,
            },
            Self::BendingFrequency => &Description {
                key: "min_bending_frequency",
                label: "bending frequency",
                believable: const { between(Dimension::Frequency, 1e-4, 1e6, "Hz") },
                figure: Figure::Formula(|Circuit { design, .. }| {
                    Some(design.antenna.structure.bending_frequency(&design.antenna.geometry))
                }),
                ignores: NOT_MECHANICAL,
                lacks: |_, _| None,
            },
            Self::EffectiveHeight => &Description {
                key: "min_effective_height",
                label: "effective height",
                believable: const { between(Dimension::Length, 1e-4, 1e3, "m") },
                figure: Figure::Formula(|circuit| Some(circuit.free_space.effective_height)),
                ignores: &[Structure, MeasuredCapacitance, Network, Bias, Noise, Spin, Gain, Swing],
                lacks: |_, _| None,
            },
            Self::LoopGain => &Description {
                key: "max_loop_gain",
                label: "loop gain (stability)",
                believable: const { between(Dimension::Number, 1e-3, 1.0, "") },
                figure: Figure::Behind(Antennas::All, Receiver::loop_gain),
                ignores: &[Structure, MeasuredHeight, Noise, Spin, Gain, Swing],
                lacks: |design, _| {
                    (!design.receiver.has_loop()).then_some(
                        "the receiver has no `guard` and no follower with a `bandwidth`, and so no loop; remove this limit".into(),
                    )
                },
            },
            Self::Deviation => &Description {
                key: "max_deviation",
                label: "worst deviation",
                believable: const { between(Dimension::Level, 1e-6, 300.0, "dB") },
                figure: Figure::WorstDeviation,
                ignores: Objective::IGNORES,
                lacks: |_, _| None,
            },
            Self::Snr => &Description {
                key: "min_snr",
                label: "signal-to-noise ratio",
                believable: const { between(Dimension::Level, -100.0, 300.0, "dB") },
                figure: Figure::LeastSnr,
                ignores: &[Structure, Spin, Swing],
                lacks: |design, antenna| {
                    let missing = "the signal-to-noise ratio needs `signal.weakest`; add it, like `signal: {weakest: 1 µV/m/rtHz}`";
                    let is_missing = design.context.signal.weakest.is_none();
                    is_missing.then(|| missing.to_owned()).or(lacks_noise(design, antenna))
                },
            },
            Self::Headroom => &Description {
                key: "min_headroom",
                label: "headroom",
                believable: const { between(Dimension::Level, -100.0, 300.0, "dB") },
                figure: Figure::LeastHeadroom,
                ignores: &[Structure, Noise],
                lacks: lacks_levels,
            },
            Self::Cmrr => &Description {
                key: "min_cmrr",
                label: "common-mode rejection",
                believable: const { between(Dimension::Level, -100.0, 300.0, "dB") },
                figure: Figure::LeastCmrr,
                ignores: Objective::IGNORES,
                lacks: lacks_second_arm,
            },
            Self::SheathPotential => &Description {
                key: "max_sheath_potential",
                label: "sheath potential (in kT/e)",
                believable: const { between(Dimension::Number, 1.0, MOST_CHI, "") },
                figure: Figure::SheathPotential,
                ignores: &[
                    Structure,
                    MeasuredCapacitance,
                    MeasuredHeight,
                    Noise,
                    Spin,
                    Gain,
                    Swing,
                ],
                lacks: |design, _| {
                    (design.receiver.dc_load().current == 0.0)
                        .then_some("no bias current reaches the antenna; remove this limit".into())
                },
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
            let fix = suggestion(key, Self::ALL.map(Self::key));
            format!("there is no limit {}; {fix}", quoted(key))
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
        self.key().starts_with("min_")
    }

    pub(crate) fn figure(self) -> Figure {
        self.description().figure
    }

    /// The loosest bound that means anything, for a maximum that has one.
    pub(crate) fn ceiling(self) -> f64 {
        match self {
            Self::PhaseError => PI,
            Self::LoopGain => 1.0,
            Self::SheathPotential => MOST_CHI,
            Self::SpinRejection | Self::Offset | Self::Recovery | Self::Noise => f64::INFINITY,
            Self::Mass | Self::BendingFrequency | Self::EffectiveHeight => f64::INFINITY,
            Self::Deviation | Self::Snr | Self::Headroom | Self::Cmrr => f64::INFINITY,
        }
    }

    pub(crate) fn ignores(self) -> &'static [Role] {
        self.description().ignores
    }

    /// Refuses a limit that `design` would meet under `models` only because something is left out.
    pub(crate) fn check_applies(self, design: &Design, models: &[Model]) -> Result<(), String> {
        (self.description().lacks)(design, least_conductive(models)).map_or(Ok(()), Err)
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
    /// Adds to a scenario's `limits` those that `design` must meet whether or not they are stated.
    pub fn add_implied(limits: &mut Vec<Self>, design: &Design) {
        let implied = [
            (LimitKind::LoopGain, design.receiver.has_loop()),
            (LimitKind::SheathPotential, design.receiver.dc_load().current > 0.0),
        ];
        for (kind, applies) in implied {
            if applies && limits.iter().all(|limit| limit.kind != kind) {
                limits.push(Self { kind, bound: kind.ceiling() });
            }
        }
    }

    /// 1 for a maximum, and −1 for a minimum.
    fn sign(&self) -> f64 {
        if self.kind.is_minimum() { -1.0 } else { 1.0 }
    }

    /// How far `value` passes the limit, in nepers; negative inside it. Inside the limit on a plain
    /// number, which may well be 0, it is a share of that limit.
    pub fn excess(&self, value: f64) -> f64 {
        // A figure that could not be computed breaks any limit.
        let value = if value.is_nan() { self.sign() * f64::INFINITY } else { value };
        match self.kind.dimension() {
            Dimension::Level => {
                (self.sign() * (value - self.bound) * LN_10 / 20.0).clamp(LEAST.ln(), MOST.ln())
            }
            Dimension::Number if value < self.bound => value / self.bound - 1.0,
            _ if self.kind.is_minimum() => (self.bound / value.clamp(LEAST, MOST)).ln(),
            _ => (value.clamp(LEAST, MOST) / self.bound).ln(),
        }
    }

    /// The value that has this `excess`.
    pub fn value_at(&self, excess: f64) -> f64 {
        let value = match self.kind.dimension() {
            Dimension::Level => {
                let excess = if excess.abs() < MOST.ln() { excess } else { excess * f64::INFINITY };
                return self.bound + self.sign() * excess * 20.0 / LN_10;
            }
            Dimension::Number if excess < 0.0 => return self.bound * (1.0 + excess),
            _ if self.kind.is_minimum() => self.bound / excess.exp(),
            _ => self.bound * excess.exp(),
        };
        if value > 0.1 * MOST {
            f64::INFINITY
        } else if value > 10.0 * LEAST {
            value
        } else {
            0.0
        }
    }

    /// The limit with its figure moved 10 % the easy way, or as far as it can go.
    pub fn loosened(&self) -> Self {
        let bound = self.bound * if self.sign() * self.bound < 0.0 { 0.9 } else { 1.1 };
        Self { bound: bound.min(self.kind.ceiling()), ..*self }
    }
}

#[cfg(test)]
mod tests {
    use super::{Limit, LimitKind, MET_WITHIN};

    #[test]
    fn a_figure_that_is_no_number_breaks_every_limit() {
        for (kind, value) in
            LimitKind::ALL.into_iter().flat_map(|k| [(k, f64::NAN), (k, -f64::NAN)])
        {
            let excess = Limit { kind, bound: 1.0 }.excess(value);
            assert!(excess > MET_WITHIN && excess.is_finite(), "{kind:?}: {excess}");
        }
    }
}
