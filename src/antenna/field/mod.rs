//! Free-space capacitance and effective height from the geometry, by the method of moments.
//!
//! Rods and the body are rows of charged rings, and the rings' potentials fix their charges. The
//! number of rings never changes and they move smoothly, so the results are smooth in the geometry.

mod bundle;
mod clash;
mod coaxial;
mod dense;
mod element;
mod harmonics;
mod kernel;
mod limits;
mod mesh;
mod side;
mod special;
#[cfg(test)]
mod tests;

use std::f64::consts::PI;

pub(crate) use clash::Clash;
pub(crate) use harmonics::MOST_RIBS;
pub(crate) use limits::{check, clearances};

use super::{Geometry, Kind, Mount};
use crate::constants::EPSILON_0;

/// What the circuit needs to know of an antenna in free space.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct FreeSpace {
    /// C_p0, F: of a whip against the body, or of one arm against the symmetry plane.
    pub capacitance: f64,
    /// h, m: open-circuit voltage per unit field along the antenna's best direction.
    pub effective_height: f64,
    /// h_∞, m: the same in dense plasma, along that same direction. It can be negative.
    pub dense_height: f64,
}

/// What the solver finds.
#[derive(Debug, Clone, Copy)]
pub(super) struct Solution {
    pub capacitance: f64,
    pub effective_height: f64,
    /// The part of h that points along the axis, towards the nose. The rest points outward.
    pub forward: f64,
}

impl Solution {
    /// From a capacitance in metres, the unit in which a sphere's is its radius, and h's two parts.
    fn from_gaussian(capacitance: f64, forward: f64, outward: f64) -> Self {
        let effective_height = forward.hypot(outward);
        Self { capacitance: 4.0 * PI * EPSILON_0 * capacitance, effective_height, forward }
    }

    pub fn free_space(&self, geometry: &Geometry) -> FreeSpace {
        let Self { capacitance, effective_height, .. } = *self;
        FreeSpace { capacitance, effective_height, dense_height: dense::height(geometry, self) }
    }
}

/// C_p0 and h of a geometry that passes [`check`].
pub(crate) fn solve(geometry: &Geometry) -> Result<FreeSpace, Clash> {
    solve_at(geometry, 1.0)
}

/// Whether the geometry is so far from straining the mesh that [`doubt`] need not be asked: a few thin,
/// nearly radial rods that stand clear of a rocket of usual size, away from where h is zero.
pub(crate) fn is_plain(geometry: &Geometry) -> bool {
    let Geometry { kind, elements, length, radius, cant, position, gap, .. } = *geometry;
    let Some(body) = geometry.body.filter(|_| kind != Kind::Spheres) else { return false };
    let bounded = [
        (length, 0.3, 5.0),
        (radius, 2e-4, gap.min(0.01)),
        (gap, 0.002, 0.05),
        (body.radius, 0.05, 0.5),
        (body.length, 1.0, 15.0),
        (cant.to_degrees(), 60.0, 90.001),
        (position / body.length, 0.0, 0.3),
    ];
    elements <= 8 && bounded.iter().all(|(value, low, high)| (low..=high).contains(&value))
}

/// The likely relative error of [`solve`] in C_p0 or in h, if it is above 1 %.
///
/// It solves again on a finer mesh, at the cost of about ten solves: ask it of a finished design.
pub(crate) fn doubt(geometry: &Geometry) -> Option<f64> {
    let standard = solve(geometry).ok()?;
    let Ok(fine) = solve_at(geometry, 1.5) else { return Some(1.0) };
    // The floor keeps the rounding noise of a symmetric layout, where h is zero, from counting.
    let height = fine.effective_height.max(1e-6 * geometry.length);
    let change = (standard.capacitance / fine.capacitance - 1.0)
        .abs()
        .max((standard.effective_height - fine.effective_height).abs() / height);
    // Errors fall as the square of the resolution, so the change shows about half of this one.
    Some(2.0 * change).filter(|&error| error > 0.01)
}

fn solve_at(geometry: &Geometry, resolution: f64) -> Result<FreeSpace, Clash> {
    Ok(solution(geometry, resolution)?.free_space(geometry))
}

/// `resolution`, from 1 to 2, multiplies the numbers of rings, harmonics and points around a rod.
pub(super) fn solution(geometry: &Geometry, resolution: f64) -> Result<Solution, Clash> {
    check(geometry)?;
    let solved = match (geometry.kind, geometry.mount, geometry.body) {
        (Kind::Whip, Mount::Nose, Some(body)) => coaxial::nose_whip(geometry, body, resolution),
        (Kind::Dipole, _, None) => coaxial::bare_dipole(geometry, resolution),
        _ => side::solve(geometry, resolution),
    };
    solved
        .filter(|s| s.capacitance.is_normal() && s.capacitance > 0.0)
        .filter(|s| s.effective_height.is_finite())
        .ok_or(Clash::Unresolved)
}
