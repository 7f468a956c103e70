//! k_c over the altitude × frequency rectangle: the adaptive mesh, and extremes and means on it.

mod averages;
mod band;
mod bounds;
mod coarse;
mod evaluator;
mod extremes;
mod measure;
mod mesh;
mod nodes;
mod piece;
mod piece_scores;
mod quadrature;
mod refiner;
mod signals;
mod spread;
mod sweep;
#[cfg(test)]
mod tests;
mod trace;
mod window;

pub(super) use coarse::CoarseGrid;
pub(super) use evaluator::Evaluator;
pub(super) use measure::UNBOUNDED;
pub(crate) use measure::{Extreme, Measure};
pub(crate) use mesh::Mesh;
pub(super) use piece_scores::PieceScores;
pub(super) use quadrature::Quadrature;
pub(super) use spread::half_range;
pub(super) use sweep::Sweep;
pub(crate) use trace::{Reading, Tracer};
pub(super) use window::Window;
