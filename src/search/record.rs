//! What a search tells of itself.

use crate::problem::{LimitKind, Slot};

/// Why a search stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    /// This many fresh starts found nothing better.
    Confirmed { searches: usize },
    /// Every combination of the listed values was tried.
    Enumerated { combinations: usize },
    /// Branch and bound found no better listed values, and nor did fresh starts. Its bounds are local
    /// minima, so this is no proof.
    Bounded { searches: usize },
    /// The rounds of fresh starts ran out while they still found better designs.
    RoundLimit { rounds: usize },
    /// Branch and bound gave up.
    BranchLimit { parts: usize },
}

impl Stop {
    /// The name in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Confirmed { .. } => "converged",
            Self::Enumerated { .. } => "enumerated",
            Self::Bounded { .. } => "bounded",
            Self::RoundLimit { .. } => "round_limit",
            Self::BranchLimit { .. } => "branch_limit",
        }
    }

    /// Whether it ended by its own test, and not at a limit on its work.
    pub fn is_complete(self) -> bool {
        !matches!(self, Self::RoundLimit { .. } | Self::BranchLimit { .. })
    }

    /// Completes "The search stopped because …".
    pub fn reason(self) -> String {
        match self {
            Self::Confirmed { searches } => format!("{searches} fresh starts found nothing better"),
            Self::Enumerated { combinations } => {
                format!("it had tried all {combinations} combinations of the listed values")
            }
            Self::Bounded { searches } => format!(
                "neither branch and bound nor {searches} fresh starts found better listed values"
            ),
            Self::RoundLimit { rounds } => {
                format!("it reached its limit of {rounds} rounds of global searches")
            }
            Self::BranchLimit { parts } => {
                format!("it reached its limit of {parts} branches among the listed values")
            }
        }
    }
}

/// What a step's score is the score of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum StepKind {
    /// The best of one generation of a global search, on the working set alone: a lower bound.
    Estimate,
    /// A design judged in full that breaks a limit.
    BreaksLimit,
    /// A design judged in full that meets the limits, with some value between its listed ones.
    Relaxed,
    /// A design judged in full that could be the answer.
    Judged,
}

/// One point of the convergence history.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Step {
    /// Designs tried so far.
    pub evaluations: u64,
    /// The objective, dB; at the worst corner if there are tolerances.
    pub score: f64,
    pub kind: StepKind,
}

/// What loosening one limit by 10 % would buy.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Loosening {
    pub kind: LimitKind,
    /// The loosened figure.
    pub bound: f64,
    /// dB.
    pub gain: f64,
}

/// What stops one free value from moving one way, with the others as they are.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Hold {
    /// It is at the end of its range or list.
    Bound,
    /// These limits would break. With none, the score would gain, but too little for the signal that it costs.
    Limits(Vec<LimitKind>),
    /// The score would get worse.
    Score,
    /// The antenna could not be built.
    Clash,
    /// The score would stay as it is.
    Nothing,
}

/// A much higher effective height than the answer's, which one value alone would give.
#[derive(Debug, Clone, Copy)]
pub(crate) struct LowHeight {
    pub slot: Slot,
    /// m.
    pub height: f64,
}

/// What the search kept from an attenuator that `spread` alone would have chosen.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SignalKept {
    /// At least this much more signal gets through, dB.
    pub signal: f64,
    /// The spread is higher by this, dB.
    pub cost: f64,
}

/// How an answer was found, and what holds it where it is.
#[derive(Debug, Clone)]
pub(crate) struct Record {
    pub stop: Stop,
    pub evaluations: u64,
    pub history: Vec<Step>,
    /// What keeping to standard values cost, dB.
    pub rounding_cost: Option<f64>,
    /// Sets of limits that no design meets together, though it can if any one of a set goes. The
    /// limits that are in none can be met.
    pub conflicts: Vec<Vec<LimitKind>>,
    /// For each limit that binds: the design rests on it, or the next step of some value would break it.
    pub loosenings: Vec<Loosening>,
    /// For each limit that does not bind, but rules out a better design elsewhere.
    pub alternatives: Vec<Loosening>,
    /// The values that hardly move the score, and were set for the least noise.
    pub ties: Vec<Slot>,
    pub signal_kept: Option<SignalKept>,
    /// For each free value, downwards and upwards; empty if the limits cannot be met.
    pub holds: Vec<(Slot, [Hold; 2])>,
    /// The least h, m, that the search kept to of its own accord; 0 if it needed none.
    pub least_height: f64,
    /// The same, if it holds the answer where it is.
    pub height_floor: Option<f64>,
    pub low_height: Option<LowHeight>,
}
