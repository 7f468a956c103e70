//! The results of the jobs as data. `result.json` is these structs written out, and Python reads that.
//!
//! Numbers are SI unless their name or their `unit` says dB, degrees or km, and shares run from 0 to 1.
//! A figure that has no bound is infinite here, and `null` in JSON. Later releases only add fields.

#![allow(missing_docs, reason = "most fields say their meaning and unit in their name")]

mod design;
mod fit;
mod instrument;
mod provenance;
mod scores;
mod search;
mod several;

use serde::Serialize;

use crate::run::Outcome;
pub use design::*;
pub use fit::*;
pub use instrument::*;
pub use provenance::*;
pub use scores::*;
pub use search::*;
pub use several::*;

const FORMAT: u32 = 1;
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Declares [`DesignResult`] from a list of its fields, each with the function that takes it from an outcome.
/// One field can then be computed without the others.
macro_rules! design_result {
    ($($(#[$doc:meta])* $name:ident: $type:ty = $of:expr,)+) => {
        /// All that is known of one design: the `result.json` of `optimize` and `evaluate`.
        #[derive(Debug, Clone, PartialEq, Serialize)]
        #[non_exhaustive]
        pub struct DesignResult {
            $($(#[$doc])* pub $name: $type,)+
        }

        impl DesignResult {
            fn of(outcome: &Outcome) -> Self {
                Self { $($name: ($of as fn(&Outcome) -> $type)(outcome),)+ }
            }

            /// The field with this `name` alone, if there is one.
            pub(super) fn field(outcome: &Outcome, name: &str) -> Option<serde_json::Value> {
                match name {
                    $(stringify!($name) => {
                        Some(serde_json::json!(($of as fn(&Outcome) -> $type)(outcome)))
                    })+
                    _ => None,
                }
            }
        }
    };
}

design_result! {
    format: u32 = |_| FORMAT,
    name: String = |outcome| outcome.name().to_owned(),
    /// The score that was minimised: `worst`, `rms` or `spread`.
    objective: &'static str = |outcome| outcome.scenario.problem.objective.name(),
    design: Design = |outcome| Design::of(&outcome.design, outcome.free_space),
    score: Score = Score::of,
    limits: Vec<LimitResult> = Outcome::limits,
    /// The worst first.
    warnings: Vec<String> = |outcome| outcome.warnings().to_vec(),
    /// The kind of each of `warnings`.
    warning_kinds: Vec<&'static str> = Outcome::warning_kinds,
    assumptions: Vec<String> = |outcome| outcome.scenario.assumptions.clone(),
    filled: Vec<Filled> = |outcome| Filled::all(&outcome.scenario),
    figures: Figures = Outcome::figures,
    /// `None` without a source of noise, or without an effective height.
    noise: Option<Noise> = Noise::of,
    /// Empty without a strongest signal and a spin rate.
    levels: Vec<Levels> = Levels::all,
    /// `None` but for a pair.
    balance: Option<Balance> = Balance::of,
    oscillation: Option<Oscillation> = Oscillation::of,
    /// The best first.
    other_choices: Vec<OtherChoice> = OtherChoice::all,
    /// The fewest parts first; empty without a `network`.
    networks: Vec<Network> = Outcome::networks,
    document: Document = |outcome| Document::of(&outcome.scenario),
    /// `None` without a `debye` case.
    budget: Option<Vec<BudgetEntry>> = BudgetEntry::all,
    bench: Vec<Dummy> = Dummy::all,
    tolerance: Option<Tolerance> = Tolerance::of,
    sensitivity: Vec<Sensitivity> = Sensitivity::all,
    /// `None` without free values.
    search: Option<Search> = Search::of,
    cases: Vec<CaseResult> = Outcome::cases,
    baseline: Option<Box<DesignResult>> =
        |outcome| Some(Box::new(outcome.baseline.as_ref()?.result())),
    band_hz: [f64; 2] = |outcome| outcome.scenario.problem.flight.band,
    altitude_km: [f64; 2] = |outcome| outcome.scenario.problem.flight.altitude.map(|m| m / 1e3),
    version: &'static str = |_| VERSION,
    seed: u64 = |outcome| outcome.seed,
    inputs: Vec<Input> = |outcome| outcome.scenario.sources.iter().map(Input::of).collect(),
}

impl Outcome {
    /// All of `result.json` as data. Its error budget, noise spectrum and bench card take time, so a loop
    /// should ask for the parts that it needs, such as [`Self::worst_db`], [`Self::limits`] or [`Self::figures`].
    pub fn result(&self) -> DesignResult {
        DesignResult::of(self)
    }

    /// The kind of each of [`Self::warnings`], such as `oscillation`. Test these, since the wording may change.
    pub fn warning_kinds(&self) -> Vec<&'static str> {
        self.warning_kinds.iter().map(|kind| kind.name()).collect()
    }
}
