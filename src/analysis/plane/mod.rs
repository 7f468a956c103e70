//! k_c over the altitude × frequency rectangle of each case: an adaptive mesh, and the extremes and means on it.
//! `docs/architecture.md` explains mesh, piece, sweep, panel and probe.

mod along;
mod averages;
mod band;
mod calibration;
mod coarse;
mod column;
mod evaluator;
mod extremes;
mod measure;
mod mesh;
mod nodes;
mod piece_scores;
mod quadrature;
mod refiner;
mod resonance;
mod room;
mod sampler;
mod signals;
mod spread;
mod sweep;
#[cfg(test)]
mod tests;
mod trace;
mod twins;
mod window;

pub(super) use along::read_around_peaks;
pub(super) use coarse::CoarseGrid;
pub(super) use evaluator::Evaluator;
pub(super) use measure::UNBOUNDED;
pub(crate) use measure::{Extreme, Measure};
pub(crate) use mesh::Mesh;
pub(super) use mesh::Piece;
pub(super) use piece_scores::PieceScores;
pub(super) use quadrature::Quadrature;
pub(super) use refiner::Refiner;
pub(crate) use resonance::Resonance;
pub(super) use resonance::{least_resistance, strongest};
pub(super) use sampler::{compass_search, curve_frequencies, log_steps, sample};
pub(super) use spread::half_range;
pub(super) use sweep::Sweep;
pub(crate) use trace::{Reading, Tracer};
pub(crate) use twins::Twin;
pub(super) use window::Window;
