//! Free-space capacitance and effective height from the geometry, by the method of moments.
//!
//! Rods and the body are rows of charged rings, and the rings' potentials fix their charges. The
//! number of rings never changes and they move smoothly, so the results are smooth in the geometry.
//!
//! - A wire is 22 rings of charge and the body is 40, caps included, crowded at edges and beneath the elements. Each
//!   ring's own potential is corrected so that the row of rings acts as a continuous surface.
//! - The body's charge is a sum of harmonics cos mφ, which do not couple. Symmetry leaves only m = 0, N, 2N… for N
//!   ribs, and odd m for two arms. The lowest two are solved as they are, and six more, reaching m = 400 or above,
//!   stand for the rest.
//! - A wire's charge may also lean around its own axis, in two harmonics. A sphere has eight unknowns, each the Kelvin
//!   image of a point within it.
//! - A grounded boom is 28 more rings, held at the body's potential. Its sphere has three more unknowns, near the
//!   boom's tip.
//! - A nose whip, and a dipole with no body, are symmetric about one axis and use rings alone.
//! - h is the dipole moment of all the charge, the body's included, over the charge on one terminal.

mod bundle;
mod coaxial;
mod element;
mod harmonics;
mod kernel;
mod limits;
mod mesh;
mod side;
mod solution;
mod special;
#[cfg(test)]
mod tests;

pub(crate) use harmonics::MOST_RIBS;
pub(crate) use limits::{Clash, check, clearances};
pub(crate) use solution::FreeSpace;
pub(super) use solution::Solution;

use super::geometry::{Geometry, Kind, Mount};

/// [`estimated_error`] solves again at this resolution.
const FINER: f64 = 1.5;
/// A smaller relative error goes unmentioned.
const TOLERATED_ERROR: f64 = 0.01;

/// C_p0 and h of a geometry that passes [`check`].
pub(crate) fn solve(geometry: &Geometry) -> Result<FreeSpace, Clash> {
    solve_at(geometry, 1.0)
}

/// Whether the standard mesh is known to suffice, so that [`estimated_error`] need not be asked. It does for
/// a few thin, nearly radial rods that stand clear of a rocket of usual size, away from where h is zero.
pub(crate) fn is_easy(geometry: &Geometry) -> bool {
    let Geometry { elements, length, radius, cant, position, gap, boom, .. } = *geometry;
    let Some(body) = geometry.body.filter(|_| boom.is_none()) else { return false };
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
pub(crate) fn estimated_error(geometry: &Geometry) -> Option<f64> {
    let standard = solve(geometry).ok()?;
    let Ok(fine) = solve_at(geometry, FINER) else { return Some(1.0) };
    // The floor keeps the rounding noise of a symmetric layout, where h is zero, from counting.
    let height = fine.effective_height.max(1e-6 * geometry.length);
    let change = (standard.capacitance / fine.capacitance - 1.0)
        .abs()
        .max((standard.effective_height - fine.effective_height).abs() / height);
    // Errors fall as the square of the resolution, so the change shows about half of this one.
    Some(2.0 * change).filter(|&error| error > TOLERATED_ERROR)
}

fn solve_at(geometry: &Geometry, resolution: f64) -> Result<FreeSpace, Clash> {
    Ok(solution(geometry, resolution)?.free_space(geometry))
}

/// `resolution`, from 1 to 2, multiplies the numbers of rings, harmonics and points around a rod.
pub(super) fn solution(geometry: &Geometry, resolution: f64) -> Result<Solution, Clash> {
    check(geometry)?;
    let solved = match (geometry.kind, geometry.mount, geometry.body) {
        (Kind::Whip, Mount::Nose, Some(body)) => coaxial::nose_whip(geometry, body, resolution),
        (Kind::Dipole, _, None) if geometry.grounded_boom().is_none() => {
            coaxial::bare_dipole(geometry, resolution)
        }
        _ => side::solve(geometry, resolution),
    };
    let is_sound = |Solution { capacitance, effective_height, .. }: &Solution| {
        capacitance.is_normal() && *capacitance > 0.0 && effective_height.is_finite()
    };
    solved.filter(is_sound).ok_or(Clash(*geometry))
}
