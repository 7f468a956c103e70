//! Results that hold several designs.

use serde::Serialize;

use super::{Design, DesignResult, FORMAT, Filled, Input, LimitResult, VERSION};
use crate::report::json::{in_result_unit, result_unit};
use crate::run::{Comparison, TradePoint, Tradeoff};

/// The `result.json` of `compare`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ComparisonResult {
    pub format: u32,
    /// The nominal score that ranks the designs, after whether their limits are met.
    pub ranked_by: &'static str,
    /// The best first.
    pub ranking: Vec<RankedResult>,
    /// Why the ranking may be unfair.
    pub warnings: Vec<String>,
}

/// One design of a comparison.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RankedResult {
    #[serde(flatten)]
    pub result: DesignResult,
    /// From 1.
    pub rank: usize,
    pub limits_met: bool,
}

impl Comparison {
    /// All of `result.json` as data.
    pub fn result(&self) -> ComparisonResult {
        let ranking = self.outcomes.iter().zip(1..).map(|(outcome, rank)| RankedResult {
            result: outcome.result(),
            rank,
            limits_met: outcome.limits_met(),
        });
        ComparisonResult {
            format: FORMAT,
            ranked_by: self.ranked_by.name(),
            ranking: ranking.collect(),
            warnings: self.warnings.clone(),
        }
    }
}

/// The `result.json` of `tradeoff`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TradeoffResult {
    pub format: u32,
    pub name: String,
    pub objective: &'static str,
    /// The key of the limit, or the name of the value, that is varied.
    pub limit: String,
    /// Of each point's `limit`.
    pub unit: &'static str,
    /// From the tightest limit to the loosest, or from the least value to the greatest.
    pub points: Vec<TradeoffPoint>,
    pub warnings: Vec<String>,
    pub assumptions: Vec<String>,
    pub filled: Vec<Filled>,
    pub version: &'static str,
    pub seed: u64,
    pub inputs: Vec<Input>,
}

/// The best design at one point of a trade-off; the nearest, if none meets the limits.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TradeoffPoint {
    /// The size of what is varied.
    pub limit: f64,
    pub met: bool,
    /// The objective, at the worst corner if there are tolerances. `None` unless the limits are met.
    pub score_db: Option<f64>,
    pub noise_v_per_m_per_rthz: Option<f64>,
    pub design: Design,
    pub limits: Vec<LimitResult>,
}

impl Tradeoff {
    /// All of `result.json` as data.
    pub fn result(&self) -> TradeoffResult {
        let (scenario, dimension) = (&self.scenario, self.kind.dimension());
        let point = |point: &TradePoint| TradeoffPoint {
            limit: in_result_unit(point.bound, dimension),
            met: point.score.is_some(),
            score_db: point.score,
            noise_v_per_m_per_rthz: point.noise,
            design: Design::of(&point.design, point.free_space),
            limits: point.limits.iter().map(LimitResult::of).collect(),
        };
        TradeoffResult {
            format: FORMAT,
            name: scenario.name.clone(),
            objective: scenario.problem.objective.name(),
            limit: self.kind.key().to_owned(),
            unit: result_unit(dimension),
            points: self.points.iter().map(point).collect(),
            warnings: self.warnings.clone(),
            assumptions: scenario.assumptions.clone(),
            filled: Filled::all(scenario),
            version: VERSION,
            seed: self.seed,
            inputs: scenario.sources.iter().map(Input::of).collect(),
        }
    }
}
