//! The design as an instrument: its noise, levels, balance and stability, and its bench card.

use serde::Serialize;

use super::Place;
use crate::analysis::{self, NoiseColumn};
use crate::problem::LimitKind;
use crate::receiver::NoiseSource;
use crate::report::json::degrees;
use crate::run::Outcome;

/// Of the nominal design, whether or not a limit bounds them. One that the scenario has no data for is `None`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Figures {
    pub spin_rejection_db: Option<f64>,
    pub offset_v: Option<f64>,
    pub recovery_s: Option<f64>,
    pub follower_offset_v: Option<f64>,
    pub loop_gain: Option<f64>,
    pub damping: Option<f64>,
    /// The field solver's C_p0, even where a measured one is used.
    pub computed_capacitance_f: f64,
    /// The field solver's h, even where a measured one is used.
    pub computed_effective_height_m: f64,
    pub snr_db: Option<f64>,
    pub headroom_db: Option<f64>,
    pub cmrr_db: Option<f64>,
    /// See [`Outcome::alias_rejection_db`].
    pub alias_rejection_db: Option<f64>,
    /// The least and the greatest |h| over the flight.
    pub effective_height_range_m: Option<[f64; 2]>,
    /// See [`Outcome::unloaded_db`].
    pub unloaded_db: f64,
}

impl Outcome {
    /// The nominal design's figures besides its scores.
    pub fn figures(&self) -> Figures {
        Figures {
            spin_rejection_db: self.figure(LimitKind::SpinRejection),
            offset_v: self.figure(LimitKind::Offset),
            recovery_s: self.figure(LimitKind::Recovery),
            follower_offset_v: self.follower_offset(),
            loop_gain: self.figure(LimitKind::LoopGain),
            damping: self.damping(),
            computed_capacitance_f: self.computed.capacitance,
            computed_effective_height_m: self.computed.effective_height,
            snr_db: self.figure(LimitKind::Snr),
            headroom_db: self.figure(LimitKind::Headroom),
            cmrr_db: self.figure(LimitKind::Cmrr),
            alias_rejection_db: self.alias_rejection_db(),
            effective_height_range_m: self.heights.map(|heights| heights.ends),
            unloaded_db: self.unloaded_db(),
        }
    }
}

/// The noise of the nominal design, referred to the field.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Noise {
    /// The total at `worst_at`.
    pub v_per_m_per_rthz: f64,
    pub worst_at: Place,
    /// The loudest first.
    pub sources: Vec<SourceNoise>,
    /// From one edge of the band to the other.
    pub spectrum: Vec<NoiseRange>,
    pub least_snr_at: Option<Place>,
}

/// What one source adds to the noise.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SourceNoise {
    pub name: String,
    /// Where the total is highest.
    pub v_per_m_per_rthz: f64,
    /// Its part of the spectrum's high curve, at each of that curve's frequencies.
    pub spectrum_v_per_m_per_rthz: Vec<f64>,
}

/// The least and the most noise at one frequency, over the flight and the cases.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NoiseRange {
    pub frequency_hz: f64,
    pub low_v_per_m_per_rthz: f64,
    pub high_v_per_m_per_rthz: f64,
}

impl Noise {
    pub(super) fn of(outcome: &Outcome) -> Option<Self> {
        let (noise, spectrum) = (outcome.noise.as_ref()?, outcome.noise_spectrum());
        let source = |&(source, at_worst): &(NoiseSource, f64)| SourceNoise {
            name: source.name(),
            v_per_m_per_rthz: at_worst,
            spectrum_v_per_m_per_rthz: spectrum.iter().map(|column| column.of(source)).collect(),
        };
        let range = |column: &NoiseColumn| NoiseRange {
            frequency_hz: column.frequency,
            low_v_per_m_per_rthz: column.range[0],
            high_v_per_m_per_rthz: column.range[1],
        };
        Some(Self {
            v_per_m_per_rthz: noise.worst.value,
            worst_at: Place::of(&outcome.mesh, &noise.worst),
            sources: noise.sources.iter().map(source).collect(),
            spectrum: spectrum.iter().map(range).collect(),
            least_snr_at: noise.snr.map(|least| Place::of(&outcome.mesh, &least)),
        })
    }
}

/// The voltages at one place that can clip.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Levels {
    pub name: &'static str,
    pub noise_rms_v: Option<f64>,
    pub offset_v: f64,
    pub spin_v: f64,
    pub strongest_v: f64,
    pub peak_v: f64,
    pub clipping_v: Option<f64>,
    pub headroom_db: Option<f64>,
}

impl Levels {
    pub(super) fn all(outcome: &Outcome) -> Vec<Self> {
        let of = |levels: &analysis::Levels| Self {
            name: levels.output.name(),
            noise_rms_v: outcome.noise_level(levels),
            offset_v: levels.offset,
            spin_v: levels.spin,
            strongest_v: levels.strongest,
            peak_v: levels.peak(),
            clipping_v: levels.clipping,
            headroom_db: levels.headroom(),
        };
        outcome.levels.iter().map(of).collect()
    }
}

/// The common-mode rejection of a pair.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Balance {
    pub worst_at: Place,
    /// What makes the arms differ there.
    pub values: Vec<Imbalance>,
    pub curve: Vec<Rejection>,
}

/// One difference between the arms, and its share of the whole.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Imbalance {
    pub name: String,
    pub share: f64,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Rejection {
    pub frequency_hz: f64,
    pub cmrr_db: f64,
}

impl Balance {
    pub(super) fn of(outcome: &Outcome) -> Option<Self> {
        let analysis::Balance { worst, shares, curve } = outcome.balance.as_ref()?;
        Some(Self {
            worst_at: Place::of(&outcome.mesh, worst),
            values: shares
                .iter()
                .map(|&(cause, share)| Imbalance { name: cause.label(), share })
                .collect(),
            curve: curve
                .iter()
                .map(|&[frequency_hz, cmrr_db]| Rejection { frequency_hz, cmrr_db })
                .collect(),
        })
    }
}

/// Of an input that oscillates with the plasma.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Oscillation {
    /// Where it is strongest.
    pub frequency_hz: f64,
    pub span_hz: [f64; 2],
    pub damping_resistor_ohm: Option<f64>,
}

impl Oscillation {
    pub(super) fn of(outcome: &Outcome) -> Option<Self> {
        outcome.oscillation.as_ref().map(|found| Self {
            frequency_hz: found.strongest.frequency,
            span_hz: found.span,
            damping_resistor_ohm: found.damper,
        })
    }
}

/// A dummy antenna of the bench card, and what a build must show behind it.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Dummy {
    pub name: &'static str,
    pub r_ohm: Option<f64>,
    pub c_f: Option<f64>,
    pub readings: Vec<ExpectedReading>,
}

/// The nominal gain and phase, and their ranges within the tolerances.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ExpectedReading {
    pub frequency_hz: f64,
    pub gain_db: f64,
    pub gain_range_db: [f64; 2],
    pub phase_deg: f64,
    pub phase_range_deg: [f64; 2],
}

impl Dummy {
    pub(super) fn all(outcome: &Outcome) -> Vec<Self> {
        let reading = |reading: &analysis::BenchReading| ExpectedReading {
            frequency_hz: reading.frequency,
            gain_db: reading.gain.nominal,
            gain_range_db: reading.gain.range,
            phase_deg: degrees(reading.phase.nominal),
            phase_range_deg: reading.phase.range.map(degrees),
        };
        let of = |dummy: &analysis::Dummy| {
            let [r_ohm, c_f] = dummy.parts.parts();
            Self {
                name: dummy.name,
                r_ohm,
                c_f,
                readings: dummy.readings.iter().map(reading).collect(),
            }
        };
        outcome.bench_card().iter().map(of).collect()
    }
}
