//! How the search ended, and what it did not choose.

use serde::Serialize;

use super::{NamedValue, Section, Stage, StageValues};
use crate::problem::Variable;
use crate::receiver;
use crate::report::json::in_result_unit;
use crate::report::notes;
use crate::run::{BestNetwork, Outcome, Rival};
use crate::search::{self, Hold};

#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Search {
    /// Why it stopped, as a name that a program can test.
    pub stop: &'static str,
    /// The same in words.
    pub reason: String,
    pub evaluations: u64,
    pub free: Vec<FreeValue>,
    /// What standard values cost.
    pub rounding_cost_db: Option<f64>,
    /// The keys of the limits that cannot be met together.
    pub conflict: Vec<&'static str>,
    pub loosening: Vec<Loosening>,
}

/// A value that the search chose.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FreeValue {
    #[serde(flatten)]
    pub chosen: NamedValue,
    /// `min` or `max`, if it lies at that end of its range.
    pub on_bound: Option<&'static str>,
    pub held_by: Option<HeldBy>,
}

/// What keeps a value from being smaller, and from being larger: `bound`, `score`, `geometry` or the keys of limits.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct HeldBy {
    pub below: Vec<&'static str>,
    pub above: Vec<&'static str>,
}

/// A looser value for one limit, and what it would gain.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Loosening {
    pub name: &'static str,
    /// In the unit that this limit has in `result.json`.
    pub limit: f64,
    pub gain_db: f64,
}

fn names(hold: &Hold) -> Vec<&'static str> {
    match hold {
        Hold::Bound => vec!["bound"],
        Hold::Limits(kinds) => kinds.iter().map(|kind| kind.key()).collect(),
        Hold::Score => vec!["score"],
        Hold::Clash => vec!["geometry"],
        Hold::Nothing => Vec::new(),
    }
}

impl Search {
    pub(super) fn of(outcome: &Outcome) -> Option<Self> {
        let record = outcome.search.as_ref()?;
        let free = |Variable { slot, domain }: &Variable| {
            let chosen = outcome.design.get(*slot);
            let holds = record.holds.iter().find(|(held, _)| held == slot);
            FreeValue {
                chosen: NamedValue::of(*slot, chosen),
                on_bound: notes::bound_reached(domain, chosen).map(|end| ["min", "max"][end]),
                held_by: holds
                    .map(|(_, [less, more])| HeldBy { below: names(less), above: names(more) }),
            }
        };
        let loosening = |each: &search::Loosening| Loosening {
            name: each.kind.key(),
            limit: in_result_unit(each.bound, each.kind.dimension()),
            gain_db: each.gain,
        };
        Some(Self {
            stop: record.stop.name(),
            reason: record.stop.reason(),
            evaluations: record.evaluations,
            free: outcome.scenario.problem.variables.iter().map(free).collect(),
            rounding_cost_db: record.rounding_cost,
            conflict: record.conflicts.iter().flatten().map(|kind| kind.key()).collect(),
            loosening: record
                .loosenings
                .iter()
                .chain(&record.alternatives)
                .map(loosening)
                .collect(),
        })
    }
}

/// The best design with a follower and an amplifier that were not chosen.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct OtherChoice {
    pub name: String,
    /// The objective, at the worst corner if there are tolerances.
    pub score_db: f64,
    pub noise_v_per_m_per_rthz: Option<f64>,
    /// The keys of the limits that it breaks.
    pub broken: Vec<&'static str>,
}

impl OtherChoice {
    pub(super) fn all(outcome: &Outcome) -> Vec<Self> {
        let of = |rival: &Rival| Self {
            name: rival.name.clone(),
            score_db: rival.score,
            noise_v_per_m_per_rthz: rival.noise,
            broken: rival.broken.iter().map(|(limit, _)| limit.kind.key()).collect(),
        };
        outcome.rivals.iter().map(of).collect()
    }
}

/// The best design whose `network` has exactly so many parts.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Network {
    pub parts: usize,
    /// From the antenna's end.
    pub sections: Vec<Stage>,
    pub limits_met: bool,
    /// The objective, at the worst corner if there are tolerances.
    pub score_db: f64,
}

impl Outcome {
    /// The best network of each number of parts, the fewest first; empty if the scenario has no `network`. A number
    /// is left out if every arrangement of it would be refused.
    pub fn networks(&self) -> Vec<Network> {
        let stage = |section: &receiver::Section| Stage {
            kind: section.placement.name(),
            values: StageValues::Section(Section::of(section)),
            part: None,
        };
        let of = |BestNetwork { parts, sections, score, broken }: &BestNetwork| Network {
            parts: *parts,
            sections: sections.iter().map(stage).collect(),
            limits_met: broken.is_empty(),
            score_db: *score,
        };
        self.networks.iter().map(of).collect()
    }
}
