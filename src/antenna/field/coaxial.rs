//! Antennas that are surfaces of revolution: a whip on the nose, and a dipole with no body.

use nalgebra::{DMatrix, DVector};

use super::kernel::Kernel;
use super::mesh::{Cylinder, Focus, Grading, Ring, smooth_min};
use super::solution::Solution;
use crate::antenna::{Body, Geometry};

/// One whip ahead of the nose. `None` if the rings are too coarse to give a positive energy.
pub(super) fn nose_whip(geometry: &Geometry, body: Body, resolution: f64) -> Option<Solution> {
    let mut rings = rod(geometry, geometry.gap, resolution);
    let on_rod = rings.len();
    rings.extend(body_behind(geometry, body, resolution));

    let factor = elastance(&rings).cholesky()?;
    let mut charges = factor.solve(&DVector::from_fn(rings.len(), |i, _| f64::from(i < on_rod)));
    // The rocket floats: raise the potential of both until their charges cancel.
    let common = factor.solve(&DVector::repeat(rings.len(), 1.0));
    charges -= &common * (charges.sum() / common.sum());
    let charge = charges.rows(0, on_rod).sum();
    Some(Solution::from_gaussian(charge, -moment(&rings, &charges) / charge, 0.0))
}

/// Two rods end to end, as one rod and its image in the plane z = 0.
pub(super) fn bare_dipole(geometry: &Geometry, resolution: f64) -> Option<Solution> {
    let rings = rod(geometry, geometry.sensor().start, resolution);
    let kernel = Kernel::lowest();
    let image = lower_triangle(rings.len(), |i, j| {
        kernel.mutual(&rings[i], rings[j].radius, -rings[j].z)[0]
    });
    let charges = (elastance(&rings) - image).cholesky()?.solve(&DVector::repeat(rings.len(), 1.0));
    let charge = charges.sum();
    Some(Solution::from_gaussian(charge, 0.0, -2.0 * moment(&rings, &charges) / charge))
}

/// The potential on each ring of a unit charge on each, as a lower triangle.
pub(super) fn elastance(rings: &[Ring]) -> DMatrix<f64> {
    let kernel = Kernel::lowest();
    lower_triangle(rings.len(), |i, j| kernel.between(rings, i, j)[0])
}

fn lower_triangle(size: usize, entry: impl Fn(usize, usize) -> f64) -> DMatrix<f64> {
    DMatrix::from_fn(size, size, |i, j| if j <= i { entry(i, j) } else { 0.0 })
}

fn moment(rings: &[Ring], charges: &DVector<f64>) -> f64 {
    rings.iter().zip(charges).map(|(ring, charge)| ring.z * charge).sum()
}

/// A rod that points forward from z = −`gap`.
fn rod(geometry: &Geometry, gap: f64, resolution: f64) -> Vec<Ring> {
    let Geometry { length, radius, .. } = *geometry;
    let edge = |at, scale, weight| Focus::Edge { at, scale, weight };
    let root = smooth_min(gap, radius + 0.01 * length);
    let side = [edge(0.0, root, 1.0), edge(length, radius + 0.01 * length, 0.6)];
    let outline = Cylinder {
        radius,
        length,
        front: Grading::from_rim(10.0, resolution, radius),
        side: Grading::new(32.0, resolution, &side),
        back: Grading::from_rim(4.0, resolution, radius),
    };
    outline.rings().into_iter().map(|ring| Ring { z: -gap - ring.z, ..ring }).collect()
}

/// The body, with its nose's rings crowded beneath the rod.
fn body_behind(geometry: &Geometry, body: Body, resolution: f64) -> Vec<Ring> {
    let Body { radius, length } = body;
    let edge = |at, scale, weight| Focus::Edge { at, scale, weight };
    let nose = [
        edge(0.0, radius, 1.0),
        Focus::Foot { at: radius, scale: geometry.gap.hypot(geometry.radius), weight: 1.0 },
        // Thin rings at the very middle, where a ring is least like the band that it stands for.
        edge(radius, geometry.gap, 0.5),
    ];
    let front = smooth_min(radius, geometry.gap + geometry.length);
    Cylinder {
        radius,
        length,
        front: Grading::new(28.0, resolution, &nose),
        side: Grading::new(24.0, resolution, &[edge(0.0, front, 1.0), edge(length, radius, 0.7)]),
        back: Grading::from_rim(5.0, resolution, radius),
    }
    .rings()
}
