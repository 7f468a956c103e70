//! Rods or spheres spaced evenly around the body.
//!
//! The body is a surface of revolution, so each harmonic cos mφ of its charge answers to the same
//! harmonic of the elements' potential and to no other. Eliminating them leaves a small system
//! for the charge on one element.

use multiversion::multiversion;
use nalgebra::{DMatrix, DVector};

use super::Solution;
use super::element::Element;
use super::harmonics::Drive;
use super::kernel::Kernel;
use super::lanes::{Factor, LANES, Lanes, dot, product};
use super::mesh::{Cylinder, Focus, Grading, Ring, smaller};
use crate::antenna::{Body, Geometry, Kind};

/// C_p0 and h. `None` if the rings are too coarse to give a positive energy.
///
/// What it calls is inlined, so that it too gets the wider vectors. They change no bit of the result.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn solve(geometry: &Geometry, resolution: f64) -> Option<Solution> {
    let skin = geometry.body.map_or(0.0, |body| body.radius);
    let (element, drive) = match geometry.kind {
        Kind::Whip => (Element::rod(geometry, skin, resolution), Drive::Common(geometry.elements)),
        Kind::Dipole => (Element::rod(geometry, skin, resolution), Drive::Differential),
        Kind::Spheres => (Element::sphere(geometry, skin, resolution), Drive::Differential),
    };
    let mut system = System {
        elastance: element.elastance(drive),
        charge: element.moment(|_| 1.0),
        axial: element.moment(|at| at.z),
        radial: element.moment(|at| at.x),
    };
    if let Some(body) = geometry.body {
        let rings = body_outline(geometry, body, resolution).rings();
        for kernel in Kernel::for_drive(drive, resolution.ceil() as usize).iter() {
            system.add_body(&element, drive, &rings, kernel)?;
        }
    }

    let unknowns = system.elastance.cholesky()?.solve(&system.charge);
    let charge = system.charge.dot(&unknowns);
    let [axial, radial] = [system.axial, system.radial].map(|m| m.dot(&unknowns) / charge);
    Some(match drive {
        Drive::Common(1) => Solution::from_gaussian(charge, -axial, radial),
        Drive::Common(ribs) => Solution::from_gaussian(f64::from(ribs) * charge, -axial, 0.0),
        Drive::Differential => Solution::from_gaussian(charge, 0.0, 2.0 * radial),
    })
}

/// The equations for one element's unknowns.
struct System {
    /// The potential above the body's that each meets from each. Only the lower triangle is kept.
    elastance: DMatrix<f64>,
    /// The net charge of each.
    charge: DVector<f64>,
    /// The dipole moments of each, with the charge that it draws on the body.
    axial: DVector<f64>,
    radial: DVector<f64>,
}

impl System {
    /// Adds the body's reaction in the harmonics of `kernel`.
    #[inline(always)]
    fn add_body(
        &mut self,
        element: &Element,
        drive: Drive,
        rings: &[Ring],
        kernel: &Kernel,
    ) -> Option<()> {
        let factor = Factor::new(kernel.triangle(rings))?;
        let mut potentials = potentials_on(rings, element, kernel);
        for potential in &mut potentials {
            factor.forward(potential);
        }

        let elements = f64::from(drive.elements());
        let weights = kernel.harmonics.map(|harmonic| elements * harmonic.weight);
        // Kept whole until their row is done, the products are taken on full vectors.
        let mut row = Vec::with_capacity(potentials.len());
        for (i, a) in potentials.iter().enumerate() {
            for b in &potentials[..=i] {
                row.push(dot(a, b));
            }
            for (j, lanes) in row.drain(..).enumerate() {
                self.elastance[(i, j)] -= product(&lanes, &weights).iter().sum::<f64>();
            }
        }

        let profile = |value: fn(&Ring) -> f64| {
            let mut profile: Vec<Lanes> = rings.iter().map(|ring| [value(ring); LANES]).collect();
            factor.forward(&mut profile);
            profile
        };
        // For each unknown, a moment of the charge that it draws on an earthed body.
        let drawn = |profile: &[Lanes], lane: usize| {
            DVector::from_fn(potentials.len(), |i, _| -dot(&potentials[i], profile)[lane])
        };
        let lane_of = |order: f64| kernel.harmonics.iter().position(|h| h.order == order);
        if let Some(lane) = lane_of(1.0) {
            self.radial += drawn(&profile(|ring| ring.radius), lane);
        }
        if let Some(lane) = lane_of(0.0) {
            // The rocket floats: whatever charge earthing would add is taken off the body again,
            // spread as on an isolated body.
            let (level, along) = (profile(|_| 1.0), profile(|ring| ring.z));
            let capacitance = dot(&level, &level)[lane];
            let centre = dot(&level, &along)[lane] / capacitance;
            let excess = &self.charge + drawn(&level, lane);
            self.elastance.syger(elements / capacitance, &excess, &excess, 1.0);
            self.axial += drawn(&along, lane) - excess * centre;
        }
        Some(())
    }
}

/// For each unknown, the harmonics of its potential on each of the body's rings.
#[inline(always)]
fn potentials_on(rings: &[Ring], element: &Element, kernel: &Kernel) -> Vec<Vec<Lanes>> {
    let mut potentials = vec![vec![[0.0; LANES]; rings.len()]; element.own.nrows()];
    let mut of_site = Vec::with_capacity(rings.len());
    for site in &element.sites {
        let (radius, azimuth) = (site.at.xy().norm(), site.at.y.atan2(site.at.x));
        let phases = kernel.harmonics.map(|harmonic| (harmonic.order * azimuth).cos());
        of_site.clear();
        kernel.mutuals(rings, radius, site.at.z, &mut of_site);
        for &(unknown, share) in &site.shares {
            let shares = phases.map(|phase| share * phase);
            for (sum, potential) in potentials[unknown].iter_mut().zip(&of_site) {
                for lane in 0..LANES {
                    sum[lane] += shares[lane] * potential[lane];
                }
            }
        }
    }
    potentials
}

/// The body's rings, crowded at its rims and beneath both ends of the elements.
pub(super) fn body_outline(geometry: &Geometry, body: Body, resolution: f64) -> Cylinder {
    let Geometry { length, radius, position, gap, .. } = *geometry;
    let (sin, cos) = geometry.cant.sin_cos();
    let (near, far, height) = match geometry.kind {
        // A sphere's charge is drawn to the point that is its own image's image in the skin.
        Kind::Spheres => (length, length, (length * length - radius * radius).sqrt()),
        _ => (gap, gap + length, (gap * sin.hypot(0.1)).hypot(0.3 * radius)),
    };
    let (root, tip) = (position - near * cos, position - far * cos);
    let side = [
        Focus::Edge { at: 0.0, scale: 2.0 * body.radius, weight: 0.5 },
        Focus::Edge { at: body.length, scale: 2.0 * body.radius, weight: 0.5 },
        Focus::Foot { at: root, scale: height, weight: 1.0 },
        Focus::Foot { at: tip, scale: far * sin.hypot(0.1), weight: 0.6 },
    ];
    let cap = |from_root: f64| {
        let scale = smaller(body.radius, 3.0 * from_root.hypot(near));
        Grading::new(4.0, resolution, &[Focus::Edge { at: 0.0, scale, weight: 1.0 }])
    };
    Cylinder {
        radius: body.radius,
        length: body.length,
        front: cap(position),
        side: Grading::new(32.0, resolution, &side),
        back: cap(body.length - position),
    }
}
