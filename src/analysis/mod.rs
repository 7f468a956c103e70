//! One design: its scores, its limits and its tolerances.

mod balance;
mod budget;
mod electronics;
mod figures;
mod focus;
mod goal;
mod headroom;
mod height;
mod maximiser;
mod memo;
mod noise;
mod noise_peaks;
mod notch;
mod plane;
mod probe;
mod scores;
mod stability;
mod terminals;
#[cfg(test)]
mod tests;
mod tolerance;
mod validity;
mod warning;

pub(crate) use balance::{Balance, Difference};
pub(crate) use budget::{ErrorBudget, Rescorer};
pub(crate) use electronics::overdriven;
pub(crate) use figures::Figures;
pub(crate) use goal::Goal;
pub(crate) use headroom::{Levels, Peak};
pub(crate) use height::HeightRange;
pub(crate) use memo::cached;
pub(crate) use noise::{NoiseBudget, NoiseColumn};
pub(crate) use plane::{Extreme, Measure, Mesh, Reading, Tracer, Twin};
pub(crate) use probe::{ChainCache, Probe};
pub(crate) use scores::{CaseScores, Scores};
pub(crate) use stability::Oscillation;
pub(crate) use terminals::Terminal;
pub(crate) use tolerance::{
    Audit, Band, BenchReading, Dummy, Effort, MonteCarlo, Sensitivity, ToleranceBox, UNBUILDABLE,
    WorstCorner, bench_card, prepare_sensitivities, scores_and_sensitivities,
};
pub(crate) use validity::{breach, warnings};
pub(crate) use warning::Warning;
pub(crate) use warning::WarningKind;
