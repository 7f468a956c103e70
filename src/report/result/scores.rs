//! How far k_c is from 1, and what the limits, the tolerances and the model's assumptions make of that.

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use crate::analysis::{self, Extreme, Mesh};
use crate::impedance::{Conditions, Setting};
use crate::problem::{LimitKind, Slot};
use crate::report::json::{degrees, in_result_unit, result_unit, setting};
use crate::run::{LimitCheck, Outcome};

/// Of the nominal design, over all altitudes, frequencies and cases.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Score {
    pub worst_db: f64,
    pub rms_db: f64,
    pub spread_db: f64,
    pub within_1db: f64,
    pub worst_at: Place,
    pub worst_signed_db: f64,
    pub on_sheath_resonance: bool,
    pub phase_error_deg: f64,
    pub phase_error_at: Place,
}

impl Score {
    pub(super) fn of(Outcome { mesh, scores, .. }: &Outcome) -> Self {
        Self {
            worst_db: scores.worst.value,
            rms_db: scores.rms,
            spread_db: scores.spread,
            within_1db: scores.within_1db,
            worst_at: Place::of(mesh, &scores.worst),
            worst_signed_db: scores.worst.deviation(),
            on_sheath_resonance: scores.is_resonant,
            phase_error_deg: degrees(scores.phase.value),
            phase_error_at: Place::of(mesh, &scores.phase),
        }
    }
}

/// One point of one case.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Place {
    /// The index in [`Outcome::cases`].
    #[serde(skip)]
    pub case: usize,
    pub ionosphere: String,
    pub model: &'static str,
    /// m. JSON has it in km.
    #[serde(rename = "altitude_km", serialize_with = "as_kilometres")]
    pub altitude: f64,
    /// Hz.
    #[serde(rename = "frequency_hz")]
    pub frequency: f64,
    #[serde(flatten, serialize_with = "as_settings")]
    conditions: Conditions,
}

fn as_kilometres<S: Serializer>(metres: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64(metres / 1e3)
}

fn as_settings<S: Serializer>(conditions: &Conditions, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(Setting::ALL.map(|each| (each.column(), setting(conditions, each))))
}

impl Place {
    pub(super) fn of(mesh: &Mesh, extreme: &Extreme) -> Self {
        // An extreme may lie in a twin of its case, which has other signs of the antenna's bias.
        let (index, _) = mesh.twin(extreme.case);
        let case = &mesh.cases[index];
        Self {
            case: index,
            ionosphere: case.profile.name.clone(),
            model: case.model.name(),
            altitude: extreme.altitude,
            frequency: extreme.frequency,
            conditions: case.conditions,
        }
    }
}

/// One ionosphere under one model and one plasma setting, with the nominal design's scores in it.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CaseResult {
    /// The ionosphere, with whatever else tells the case from the others.
    #[serde(skip)]
    pub label: String,
    /// JSON has this and the model in `worst_at` alone.
    #[serde(skip)]
    pub ionosphere: String,
    #[serde(skip)]
    pub model: &'static str,
    pub worst_db: f64,
    pub rms_db: f64,
    /// The share of the rectangle within 1 dB.
    pub within_1db: f64,
    pub worst_at: Place,
}

impl CaseResult {
    /// One of its plasma settings, SI.
    pub fn setting(&self, setting: Setting) -> f64 {
        self.worst_at.conditions.get(setting)
    }
}

/// How a design stands against one limit.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct LimitResult {
    /// What is limited, and in which unit. A phase is in rad here, and in degrees in JSON.
    pub kind: LimitKind,
    /// The limit itself.
    pub bound: f64,
    /// The design's own figure, at the worst place within the tolerances. It may be infinite.
    pub value: f64,
    /// Whether the limit holds there.
    pub met: bool,
}

impl LimitResult {
    pub(super) fn of(&LimitCheck { limit, value, met }: &LimitCheck) -> Self {
        Self { kind: limit.kind, bound: limit.bound, value, met }
    }
}

impl Serialize for LimitResult {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let dimension = self.kind.dimension();
        let mut fields = serializer.serialize_struct("LimitResult", 5)?;
        fields.serialize_field("name", self.kind.key())?;
        fields.serialize_field("limit", &in_result_unit(self.bound, dimension))?;
        fields.serialize_field("value", &in_result_unit(self.value, dimension))?;
        fields.serialize_field("met", &self.met)?;
        fields.serialize_field("unit", result_unit(dimension))?;
        fields.end()
    }
}

/// What one assumption of the model does to the objective.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BudgetEntry {
    /// Such as `electron density`.
    pub name: &'static str,
    /// The least objective as it moves. The nominal one counts too.
    pub low_db: f64,
    pub high_db: f64,
    pub trials: Vec<Trial>,
}

/// The objective after one move of an assumption.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Trial {
    #[serde(rename = "move")]
    pub change: String,
    pub score_db: f64,
}

impl BudgetEntry {
    pub(super) fn all(outcome: &Outcome) -> Option<Vec<Self>> {
        let entries = outcome.error_budget()?.influences.iter().map(|influence| {
            let trials = influence.trials.iter();
            Self {
                name: influence.assumption.name(),
                low_db: influence.range[0],
                high_db: influence.range[1],
                trials: trials
                    .map(|&(moved, score_db)| Trial { change: moved.show(), score_db })
                    .collect(),
            }
        });
        Some(entries.collect())
    }
}

/// A design value by its name, such as `length` or `R3`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NamedValue {
    pub name: String,
    pub value: f64,
    pub unit: &'static str,
}

impl NamedValue {
    pub(super) fn of(slot: Slot, value: f64) -> Self {
        let dimension = slot.dimension();
        Self {
            name: slot.label(),
            value: in_result_unit(value, dimension),
            unit: result_unit(dimension),
        }
    }
}

/// What the tolerances do to the objective.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Tolerance {
    pub nominal_db: f64,
    pub worst_corner_db: f64,
    /// Each toleranced value at that corner.
    pub worst_corner: Vec<NamedValue>,
    pub monte_carlo: MonteCarlo,
}

/// Percentiles of the objective over random builds.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MonteCarlo {
    pub samples: usize,
    pub min_db: f64,
    pub p5_db: f64,
    pub p50_db: f64,
    pub p95_db: f64,
    pub p99_db: f64,
    pub max_db: f64,
    pub target_db: Option<f64>,
    /// The share of the builds that reach the target.
    #[serde(rename = "yield")]
    pub yield_at_target: Option<f64>,
}

impl Tolerance {
    pub(super) fn of(outcome: &Outcome) -> Option<Self> {
        let (corner, problem) = (outcome.corner.as_ref()?, &outcome.scenario.problem);
        let builds = &corner.monte_carlo;
        Some(Self {
            nominal_db: outcome.scores.get(problem.objective),
            worst_corner_db: corner.score,
            worst_corner: corner
                .values
                .iter()
                .map(|&(slot, at)| NamedValue::of(slot, at))
                .collect(),
            monte_carlo: MonteCarlo {
                samples: builds.scores.len(),
                min_db: builds.percentile(0),
                p5_db: builds.percentile(5),
                p50_db: builds.percentile(50),
                p95_db: builds.percentile(95),
                p99_db: builds.percentile(99),
                max_db: builds.percentile(100),
                target_db: problem.target,
                yield_at_target: problem.target.map(|target| builds.yield_at(target)),
            },
        })
    }
}

/// The change in the nominal objective as one value moves.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Sensitivity {
    pub name: String,
    pub up_10_percent_db: Option<f64>,
    pub down_10_percent_db: Option<f64>,
}

impl Sensitivity {
    pub(super) fn all(outcome: &Outcome) -> Vec<Self> {
        let of = |each: &analysis::Sensitivity| Self {
            name: each.slot.label(),
            up_10_percent_db: each.up,
            down_10_percent_db: each.down,
        };
        outcome.sensitivities.iter().map(of).collect()
    }
}

impl Outcome {
    /// Where the nominal design's deviation is largest.
    pub fn worst_at(&self) -> Place {
        Place::of(&self.mesh, &self.scores.worst)
    }

    /// Each limit, in the scenario's order.
    pub fn limits(&self) -> Vec<LimitResult> {
        self.limits.iter().map(LimitResult::of).collect()
    }

    /// The error budget of the nominal design in its `debye` cases; empty without any. Each assumption
    /// moves alone, so it does not cover several at once, nor what the model leaves out.
    pub fn budget(&self) -> Vec<BudgetEntry> {
        BudgetEntry::all(self).unwrap_or_default()
    }

    /// Every case, with its own scores.
    pub fn cases(&self) -> Vec<CaseResult> {
        let each = self.mesh.cases.iter().zip(&self.scores.cases);
        each.map(|(case, scores)| CaseResult {
            label: case.label_among(&self.mesh.cases),
            ionosphere: case.profile.name.clone(),
            model: case.model.name(),
            worst_db: scores.worst().value,
            rms_db: scores.rms,
            within_1db: scores.within_1db,
            worst_at: Place::of(&self.mesh, &scores.worst()),
        })
        .collect()
    }
}
