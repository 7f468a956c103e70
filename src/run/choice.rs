//! Which of several followers or amplifiers is the best.

use crate::problem::{Limit, LimitKind};

/// Scores that are closer than this are a tie, which the lower noise wins, dB.
const TIE: f64 = 1e-3;
/// Above this loop gain one input is no worse than another: each oscillates, and needs a damping resistor.
const OSCILLATING: f64 = 2.0;

/// How the best design with one choice of follower and amplifier came out.
#[derive(Debug, Clone)]
pub(crate) struct Rival {
    /// The parts that were chosen.
    pub name: String,
    /// The objective in dB, at the worst corner if there are tolerances.
    pub score: f64,
    /// V/m/√Hz.
    pub noise: Option<f64>,
    /// Each limit that it breaks, with its value.
    pub broken: Vec<(Limit, f64)>,
}

impl Rival {
    /// Whether it is better than the `other`: by its limits, then by its score, then by its noise.
    pub(super) fn beats(&self, other: &Self) -> bool {
        let excess = |rival: &Self| {
            let of = |&(limit, value): &(Limit, f64)| match limit.kind {
                LimitKind::LoopGain => limit.excess(value.min(OSCILLATING)),
                _ => limit.excess(value),
            };
            rival.broken.iter().map(of).sum::<f64>()
        };
        if excess(self) != excess(other) {
            excess(self) < excess(other)
        } else if (self.score - other.score).abs() < TIE && self.noise != other.noise {
            self.noise < other.noise
        } else {
            self.score < other.score
        }
    }
}
