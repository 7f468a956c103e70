//! The effective height h_∞ in a plasma so dense that each conductor takes the mean of the
//! potential over its own surface.

use super::Solution;
use crate::antenna::{Geometry, Kind, Mount};

/// h_∞, m, along the direction in which the antenna senses in free space.
pub(super) fn height(geometry: &Geometry, free: &Solution) -> f64 {
    match (geometry.kind, geometry.mount) {
        (Kind::Dipole | Kind::Spheres, _) => 2.0 * outward(geometry),
        (Kind::Whip, Mount::Side) if geometry.elements == 1 => {
            let cosine = (free.forward / free.effective_height).clamp(-1.0, 1.0);
            cosine * forward(geometry) + (1.0 - cosine * cosine).sqrt() * outward(geometry)
        }
        (Kind::Whip, _) => free.forward.signum() * forward(geometry),
    }
}

/// From the body's centre to a rib's, towards the nose.
fn forward(geometry: &Geometry) -> f64 {
    let Geometry { length, cant, position, gap, mount, body, .. } = *geometry;
    let (nose, reach) = (body.map_or(0.0, |body| body.length / 2.0), gap + length / 2.0);
    match mount {
        Mount::Nose => nose + reach,
        Mount::Side => nose - position + reach * cant.cos(),
    }
}

/// The mean over one element of ρ + b²/ρ: the potential of a unit field across the axis, which has
/// to flow around a body of radius b.
fn outward(geometry: &Geometry) -> f64 {
    let Geometry { kind, length, cant, gap, body, .. } = *geometry;
    let skin = body.map_or(0.0, |body| body.radius);
    match (kind, body) {
        (Kind::Spheres, _) => skin + length + skin * skin / (skin + length),
        (_, None) => (gap + length) / 2.0,
        (_, Some(_)) => {
            // A rib along the axis has no span, and the mean of 1/ρ tends to that at its root.
            let (root, span) = (skin + gap * cant.sin(), (length * cant.sin()).max(1e-12 * skin));
            root + span / 2.0 + skin * skin * (span / root).ln_1p() / span
        }
    }
}
