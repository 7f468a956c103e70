//! k_c over the altitude × frequency rectangle: the adaptive mesh, and extremes and means on it.

mod averages;
mod bounds;
mod coarse;
mod evaluator;
mod extremes;
mod measure;
mod mesh;
mod spread;
#[cfg(test)]
mod tests;
mod trace;

pub(super) use coarse::CoarseGrid;
pub(super) use evaluator::Evaluator;
pub(crate) use measure::{Extreme, Measure};
pub(crate) use mesh::Mesh;
pub(super) use mesh::Sweep;
pub(super) use spread::half_range;
pub(crate) use trace::{Reading, Tracer};
