//! The sheaths of the whole craft, and how they share its free-space elastance S_0 with the plasma.
//! An elastance is 1/C, in 1/F. `docs/debye.md` gives the equations, under "The sheaths".

use std::f64::consts::TAU;

use super::sheath::Screening;
use super::spheroid::Spheroid;
use crate::antenna::{Conductor, Shape};
use crate::constants::EPSILON_0;
use crate::impedance::Electrode;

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
    /// The sensor's, and the body's. The second is empty unless the current returns through the body.
    pub surfaces: [Surface; 2],
    /// What the plasma sees of an element and its sheath.
    pub spheroid: Spheroid,
}

/// What shapes a craft's sheaths, apart from the craft.
#[derive(Debug, Clone, Copy)]
pub(super) struct Surroundings {
    /// At the sensor's potential.
    pub screening: Screening,
    pub body_screening: Screening,
    /// sin²θ, for the angle θ between a wire and the geomagnetic field.
    pub across: f64,
    /// Multiplies the capacitance that a sheath adds.
    pub capacitance_scale: f64,
}

impl Surroundings {
    pub fn craft(&self, electrode: &Electrode) -> Craft {
        match electrode.sensor.shape {
            Shape::Wire => self.wires(electrode),
            Shape::Sphere => self.sphere(electrode),
        }
    }

    /// A sheath of thickness t adds 4πε0·a²/t to C_p0, which is β = 1/[1 + S_loc·(C_p0 − 4πε0·a)].
    fn sphere(&self, &Electrode { sensor, elastance: free, .. }: &Electrode) -> Craft {
        let (area, thickness) = (sensor.area(), self.screening.thickness(sensor.radius));
        let added = self.capacitance_scale * EPSILON_0 * area / thickness;
        let sphere = Surface { area, elastance: free / (1.0 + free * added) };
        Craft { surfaces: [sphere, Surface::default()], spheroid: Spheroid::SPHERE }
    }

    /// A wire of length ℓ has S_k = ln(1 + t/R)/(2πε0·ℓ). The blend β = [1 + (S_loc/S_0)⁴]^(−1/4) keeps a
    /// thick sheath's elastance below that of free space.
    fn wires(
        &self,
        &Electrode { geometry, sensor, body, elastance: free, .. }: &Electrode,
    ) -> Craft {
        // ln(a/R), for a sheath that reaches to a.
        let depth = |screening: &Screening, Conductor { radius, .. }| {
            (1.0 + screening.thickness(radius) / radius).ln() / self.capacitance_scale
        };
        let local = |wire: Conductor, depth: f64| Surface {
            area: wire.area(),
            elastance: depth / (TAU * EPSILON_0 * wire.extent),
        };
        let own = depth(&self.screening, sensor);
        let mut surfaces = [
            local(sensor, own),
            body.map(|body| local(body, depth(&self.body_screening, body))).unwrap_or_default(),
        ];
        let ratio = (surfaces[0].elastance + surfaces[1].elastance) / free;
        let blend = 1.0 / (1.0 + ratio.powi(4)).sqrt().sqrt();
        surfaces.iter_mut().for_each(|surface| surface.elastance *= blend);
        // c − a = L/2 − R.
        let excess = (0.5 * geometry.length - sensor.radius) / sensor.radius * (-own).exp();
        Craft { surfaces, spheroid: Spheroid::new(excess, self.across) }
    }
}
