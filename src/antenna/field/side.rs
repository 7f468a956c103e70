//! Rods or spheres spaced evenly around the body.
//!
//! The body is a surface of revolution, so each harmonic cos mφ of its charge answers to the same
//! harmonic of the elements' potential and to no other. Eliminating them (a Schur complement) leaves
//! a small system for the charge on one element.

use nalgebra::{DMatrix, DVector};

use super::bundle::{BLOCK, BUNDLED, Bundle, cholesky, dots, forward};
use super::element::Element;
use super::harmonics::Drive;
use super::kernel::{Kernel, Targets};
use super::mesh::{Cylinder, Focus, Grading, Ring, smooth_min};
use super::solution::Solution;
use crate::antenna::{Body, Geometry, Shape};
use crate::lanes::{Simd, widest};

/// C_p0 and h. `None` if the rings are too coarse to give a positive energy.
pub(super) fn solve(geometry: &Geometry, resolution: f64) -> Option<Solution> {
    let element = Element::new(geometry, resolution);
    let Geometry { kind, elements, .. } = *geometry;
    let drive = if kind.has_ribs() { Drive::Common(elements) } else { Drive::Differential };
    let mut system = System {
        elastance: widest!(_ => element.elastance(drive)),
        charge: element.sensor_charge(),
        axial: element.moment(|at| at.z),
        radial: element.moment(|at| at.x),
    };
    if let Some(body) = geometry.body {
        let rings = body_outline(geometry, body, resolution).rings();
        for kernel in Kernel::for_drive(drive, resolution.ceil() as usize).iter() {
            widest!(simd => system.add_body(simd, &element, drive, &rings, kernel))?;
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
    /// Entry (i, j) is the potential above the body's that unknown j makes at unknown i. Only the lower triangle is kept.
    elastance: DMatrix<f64>,
    /// The charge that each unknown puts on the sensor. A grounded boom stays at the body's potential.
    charge: DVector<f64>,
    /// The dipole moments of each unknown, with the charge that it draws on the body.
    axial: DVector<f64>,
    radial: DVector<f64>,
}

impl System {
    /// Adds the body's reaction in the harmonics of `kernel`.
    #[inline(always)]
    fn add_body(
        &mut self,
        simd: impl Simd,
        element: &Element,
        drive: Drive,
        rings: &[Ring],
        kernel: &Kernel,
    ) -> Option<()> {
        let mut targets = Targets::new(simd, rings);
        let factor = cholesky(kernel.triangle(&mut targets))?;
        let mut potentials = potentials_on(&mut targets, element, kernel);
        for block in potentials.chunks_mut(rings.len()) {
            forward(&factor, block);
        }

        let (elements, unknowns) = (f64::from(drive.elements()), self.charge.len());
        let weights = kernel.harmonics.map(|harmonic| elements * harmonic.weight);
        // One block meets every later unknown in turn, and so stays in the nearest cache.
        let mut products = Vec::with_capacity(unknowns);
        for (first, block) in (0..).step_by(BLOCK).zip(potentials.chunks(rings.len())) {
            // Summing over the harmonics only after the whole block lets these products use full vectors.
            products.clear();
            for i in first..unknowns {
                let own = &potentials[i / BLOCK * rings.len()..];
                products.push(dots(own.iter().map(|on_ring| &on_ring[i % BLOCK]), block));
            }
            for (i, row) in (first..).zip(&products) {
                for (j, product) in (first..=i).zip(row) {
                    self.elastance[(i, j)] -=
                        Bundle::of(|lane| product[lane] * weights[lane]).0.iter().sum::<f64>();
                }
            }
        }

        let mut profiles: Vec<[Bundle; BLOCK]> = rings
            .iter()
            .map(|ring| [ring.radius, 1.0, ring.z, 0.0].map(|x| Bundle([x; BUNDLED])))
            .collect();
        forward(&factor, &mut profiles);
        let profile = |which: usize, lane: usize| {
            DVector::from_iterator(rings.len(), profiles.iter().map(|at| at[which][lane]))
        };
        // For each unknown, a moment of the charge that it draws on an earthed body.
        let drawn = |profile: &DVector<f64>, lane: usize| {
            DVector::from_fn(unknowns, |i, _| {
                let own = potentials[i / BLOCK * rings.len()..].iter().zip(profile.as_slice());
                -own.map(|(on_ring, value)| on_ring[i % BLOCK][lane] * value).sum::<f64>()
            })
        };
        let lane_of = |order: f64| kernel.harmonics.iter().position(|h| h.order == order);
        if let Some(lane) = lane_of(1.0) {
            self.radial += drawn(&profile(0, lane), lane);
        }
        if let Some(lane) = lane_of(0.0) {
            // The rocket floats: whatever charge earthing would add is taken off the body again,
            // spread as on an isolated body.
            let (level, along) = (profile(1, lane), profile(2, lane));
            let capacitance = level.dot(&level);
            let centre = level.dot(&along) / capacitance;
            let excess = &self.charge + drawn(&level, lane);
            self.elastance.syger(elements / capacitance, &excess, &excess, 1.0);
            self.axial += drawn(&along, lane) - excess * centre;
        }
        Some(())
    }
}

/// The harmonics of each unknown's potential on the body: for one block of unknowns after another, on each ring.
#[inline(always)]
fn potentials_on(
    body: &mut Targets<impl Simd>,
    element: &Element,
    kernel: &Kernel,
) -> Vec<[Bundle; BLOCK]> {
    let (rings, blocks) = (body.rings.len(), element.own.nrows().div_ceil(BLOCK));
    let mut potentials = vec![[Bundle::ZERO; BLOCK]; blocks * rings];
    let mut of_site = vec![Bundle::ZERO; rings];
    for site in &element.sites {
        let (radius, azimuth) = (site.at.xy().norm(), site.at.y.atan2(site.at.x));
        let phases = kernel.harmonics.map(|harmonic| (harmonic.order * azimuth).cos());
        kernel.mutuals(body, radius, site.at.z, &mut of_site);
        for &(unknown, share) in &site.shares {
            let shares = phases.map(|phase| share * phase);
            for (sums, potential) in potentials[unknown / BLOCK * rings..].iter_mut().zip(&of_site)
            {
                let sum = &mut sums[unknown % BLOCK];
                *sum = Bundle::of(|lane| sum[lane] + shares[lane] * potential[lane]);
            }
        }
    }
    potentials
}

/// The body's rings, crowded at its rims and beneath both ends of the elements.
pub(super) fn body_outline(geometry: &Geometry, body: Body, resolution: f64) -> Cylinder {
    let (Geometry { length, radius, position, .. }, gap) = (*geometry, geometry.sensor().start);
    let (sin, cos) = geometry.cant.sin_cos();
    let (near, far, height) = match geometry.kind.shape() {
        // A sphere's charge is drawn to the point that is its own image's image in the skin.
        Shape::Sphere => (length, length, (length * length - radius * radius).sqrt()),
        Shape::Wire => (gap, gap + length, (gap * sin.hypot(0.1)).hypot(0.3 * radius)),
    };
    // The first ring of a grounded boom stands at about this height.
    let height =
        geometry.grounded_boom().map_or(height, |boom| 0.03 * boom.length + 0.3 * boom.radius);
    let (root, tip) = (position - near * cos, position - far * cos);
    let side = [
        Focus::Edge { at: 0.0, scale: 2.0 * body.radius, weight: 0.5 },
        Focus::Edge { at: body.length, scale: 2.0 * body.radius, weight: 0.5 },
        Focus::Foot { at: root, scale: height, weight: 1.0 },
        Focus::Foot { at: tip, scale: far * sin.hypot(0.1), weight: 0.6 },
    ];
    let cap = |from_root: f64| {
        Grading::from_rim(4.0, resolution, smooth_min(body.radius, 3.0 * from_root.hypot(near)))
    };
    Cylinder {
        radius: body.radius,
        length: body.length,
        front: cap(position),
        side: Grading::new(32.0, resolution, &side),
        back: cap(body.length - position),
    }
}
