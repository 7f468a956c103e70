//! The sheaths of the whole craft, and how they share its free-space elastance S_0 with the plasma.

use std::f64::consts::{PI, TAU};

use super::sheath::Screening;
use super::spheroid::Spheroid;
use crate::antenna::{Geometry, Kind};
use crate::constants::EPSILON_0;

/// One conductor's sheath.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Surface {
    /// m².
    pub area: f64,
    /// β·S_k, 1/F.
    pub elastance: f64,
}

/// What lies in series behind one front end.
#[derive(Debug, Clone, Copy)]
pub(super) struct Craft {
    /// The elements, and a whip's body. The other kinds leave the second empty.
    pub surfaces: [Surface; 2],
    /// What the plasma sees of an element and its sheath.
    pub spheroid: Spheroid,
}

/// What shapes a craft's sheaths, apart from the craft.
#[derive(Debug, Clone, Copy)]
pub(super) struct Surroundings {
    pub screening: Screening,
    /// sin²θ.
    pub across: f64,
    /// Multiplies the capacitance that a sheath adds.
    pub capacitance_scale: f64,
}

impl Surroundings {
    /// `free` is S_0 = 1/C_p0.
    pub fn craft(&self, geometry: &Geometry, free: f64) -> Craft {
        match geometry.kind {
            Kind::Spheres => self.sphere(geometry.radius, free),
            Kind::Whip | Kind::Dipole => self.wires(geometry, free),
        }
    }

    /// The sheath adds 4πε0·a²/t to C_p0, which is β = 1/[1 + S_loc·(C_p0 − 4πε0·a)].
    fn sphere(&self, radius: f64, free: f64) -> Craft {
        let area = 4.0 * PI * radius * radius;
        let added = self.capacitance_scale * EPSILON_0 * area / self.screening.thickness(radius);
        let sphere = Surface { area, elastance: free / (1.0 + free * added) };
        Craft { surfaces: [sphere, Surface::default()], spheroid: Spheroid::SPHERE }
    }

    /// β = [1 + (S_loc/S_0)⁴]^(−1/4) keeps a thick sheath's elastance below that of free space.
    fn wires(&self, geometry: &Geometry, free: f64) -> Craft {
        let Geometry { kind, elements, length, radius, body, .. } = *geometry;
        // ln(a/R), for a sheath that reaches to a.
        let depth = |radius: f64| {
            (1.0 + self.screening.thickness(radius) / radius).ln() / self.capacitance_scale
        };
        let local = |radius: f64, length: f64, depth: f64| Surface {
            area: TAU * radius * length,
            elastance: depth / (TAU * EPSILON_0 * length),
        };
        let own = depth(radius);
        let mut surfaces = [local(radius, f64::from(elements) * length, own), Surface::default()];
        if let Some(body) = body.filter(|_| kind == Kind::Whip) {
            // One more radius of length has the area of both caps.
            surfaces[1] = local(body.radius, body.length + body.radius, depth(body.radius));
        }
        let ratio = (surfaces[0].elastance + surfaces[1].elastance) / free;
        let blend = 1.0 / (1.0 + ratio.powi(4)).sqrt().sqrt();
        surfaces.iter_mut().for_each(|surface| surface.elastance *= blend);
        // c − a = L/2 − R.
        let excess = (0.5 * length - radius) / radius * (-own).exp();
        Craft { surfaces, spheroid: Spheroid::new(excess, self.across) }
    }
}
