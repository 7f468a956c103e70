//! Mass and first bending mode.

use std::f64::consts::PI;

use nalgebra::DMatrix;

use super::geometry::{Geometry, Kind};
use super::parts::{Part, Purpose, Shape};

/// βL of a uniform cantilever's first mode: the first root of 1 + cos βL · cosh βL = 0.
const FIRST_MODE: f64 = 1.875;

/// What the elements are made of.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Material {
    pub name: &'static str,
    /// kg/m³.
    pub density: f64,
    /// Young's modulus, Pa.
    pub modulus: f64,
}

impl Material {
    /// The one known insulator: woven glass in epoxy (G-10), with its flexural modulus along the weave.
    pub const FIBREGLASS: Self = Self { name: "fibreglass", density: 1850.0, modulus: 18.6e9 };

    /// Nominal room-temperature values; the first is the default.
    pub const KNOWN: [Self; 8] = [
        Self { name: "aluminium", density: 2700.0, modulus: 69e9 },
        Self { name: "beryllium-copper", density: 8250.0, modulus: 131e9 },
        Self { name: "brass", density: 8500.0, modulus: 100e9 },
        Self { name: "carbon-fibre", density: 1600.0, modulus: 130e9 },
        Self::FIBREGLASS,
        Self { name: "stainless-steel", density: 8000.0, modulus: 193e9 },
        Self { name: "steel", density: 7850.0, modulus: 200e9 },
        Self { name: "titanium", density: 4430.0, modulus: 114e9 },
    ];

    /// Whether it is known to be a metal or carbon.
    pub fn is_conductor(self) -> bool {
        self != Self::FIBREGLASS && Self::KNOWN.contains(&self)
    }
}

/// How the elements are built. A wall as thick as the radius makes a solid.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Structure {
    pub material: Material,
    /// The wall of a wire or of a sphere, m; `None` is solid.
    pub wall: Option<f64>,
    pub boom_material: Material,
    /// m.
    pub boom_wall: f64,
    /// On the end of each element, besides any sphere, kg.
    pub tip_mass: f64,
}

impl Structure {
    /// Solid aluminium wires, or thin shells on thin-walled fibreglass booms.
    pub fn default_for(kind: Kind) -> Self {
        Self {
            material: Material::KNOWN[0],
            wall: (kind == Kind::Spheres).then_some(0.5e-3),
            boom_material: Material::FIBREGLASS,
            boom_wall: 0.5e-3,
            tip_mass: 0.0,
        }
    }

    /// One element: its tubes from the body outwards, and the mass on its tip, kg.
    fn cantilever(&self, geometry: &Geometry) -> (impl Iterator<Item = Beam>, f64) {
        let hollow = self.wall.map_or(0.0, |wall| (geometry.radius - wall).max(0.0));
        let beams = geometry.parts().filter_map(move |part| {
            let (material, inner) = match part.purpose {
                Purpose::Boom => (self.boom_material, (part.radius - self.boom_wall).max(0.0)),
                Purpose::Sensor(Shape::Wire) => (self.material, hollow),
                Purpose::Sensor(Shape::Sphere) => return None,
            };
            Some(Beam::tube(part, material, inner))
        });
        let shell = match geometry.kind.shape() {
            Shape::Wire => 0.0,
            Shape::Sphere => 4.0 / 3.0 * PI * (geometry.radius.powi(3) - hollow.powi(3)),
        };
        (beams, self.material.density * shell + self.tip_mass)
    }

    /// Of all elements together, kg.
    pub fn mass(&self, geometry: &Geometry) -> f64 {
        let (beams, tip) = self.cantilever(geometry);
        let one = beams.map(|beam| beam.mass).sum::<f64>() + tip;
        f64::from(geometry.elements * geometry.kind.arms()) * one
    }

    /// The first bending mode of an element that is clamped at its root, Hz.
    pub fn bending_frequency(&self, geometry: &Geometry) -> f64 {
        let (mut beams, tip) = self.cantilever(geometry);
        let inner = beams.next().expect("every element has a wire or a boom");
        let stepped = beams.next().map(|outer| inner.first_mode_carrying(outer, tip));
        stepped.unwrap_or_else(|| inner.first_mode(tip)) / (2.0 * PI)
    }
}

/// A uniform tube or rod.
#[derive(Debug, Clone, Copy)]
struct Beam {
    /// m.
    start: f64,
    length: f64,
    /// kg.
    mass: f64,
    /// EI, N·m².
    rigidity: f64,
}

impl Beam {
    /// With the radii R and r (m), its section has A = π(R² − r²) and I = π(R⁴ − r⁴)/4.
    fn tube(part: Part, material: Material, inner: f64) -> Self {
        let Part { start, length, radius: outer, .. } = part;
        Self {
            start,
            length,
            mass: material.density * PI * (outer * outer - inner * inner) * length,
            rigidity: material.modulus * (PI / 4.0 * (outer.powi(4) - inner.powi(4))),
        }
    }

    /// ω in rad/s, for its own mass m and a mass M (kg) on its `tip`, by Dunkerley's rule. That errs low, by under 1 %.
    ///
    /// 1/ω² = (m/1.875⁴ + M/3) · L³/EI
    fn first_mode(&self, tip: f64) -> f64 {
        let stiffness = self.rigidity / self.length.powi(3);
        (stiffness / (self.mass / FIRST_MODE.powi(4) + tip / 3.0)).sqrt()
    }

    /// The same with an `outer` beam beyond it, by the method of influence coefficients. The gap between the two
    /// weighs nothing, and bends as this one does.
    ///
    /// Each beam's mass is lumped at its three Gauss points. A unit force at y deflects the point x by
    /// δ = ∫(x − s)(y − s)/EI ds, from the root to the nearer of the two. Then 1/ω² is the largest eigenvalue of
    /// √m_i·δ_ij·√m_j.
    fn first_mode_carrying(self, outer: Self, tip: f64) -> f64 {
        let offset = 0.15_f64.sqrt();
        let gauss = [(0.5 - offset, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.5 + offset, 5.0 / 18.0)];
        let lumps = |beam: Self| {
            gauss.map(|(at, share)| (beam.start + at * beam.length, share * beam.mass))
        };
        let lumps =
            [&lumps(self)[..], &lumps(outer), &[(outer.start + outer.length, tip)]].concat();
        let matrix = DMatrix::from_fn(lumps.len(), lumps.len(), |i, j| {
            let ((x, first), (y, second)) = (lumps[i], lumps[j]);
            let integral = |s: f64| s * (x * y - s * ((x + y) / 2.0 - s / 3.0));
            let [within, whole] = [x.min(y).min(outer.start), x.min(y)].map(integral);
            (first * second).sqrt() * (within / self.rigidity + (whole - within) / outer.rigidity)
        });
        matrix.symmetric_eigenvalues().max().sqrt().recip()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::antenna::Boom;
    use crate::testing::assert_close;

    #[test]
    fn rods_and_tubes_follow_the_closed_forms() {
        let geometry = Geometry::new(Kind::Whip, 4, 1.0, 0.002);
        let rod = Structure::default_for(Kind::Whip);
        assert_close(rod.mass(&geometry), 0.135_717, 1e-5);
        // √(I/A) is R/2 for a rod, and √(R² + r²)/2 for a tube.
        let per_metre = 1.875 * 1.875 / (2.0 * PI) * (69e9_f64 / 2700.0).sqrt();
        assert_close(rod.bending_frequency(&geometry), per_metre * 0.001, 1e-12);
        let tube = Structure { wall: Some(0.5e-3), ..rod };
        assert_close(tube.mass(&geometry), 0.135_717 * 0.4375, 1e-5);
        assert_close(tube.bending_frequency(&geometry), per_metre * 0.00125, 1e-12);
    }

    #[test]
    fn a_tip_mass_lowers_the_mode_as_the_exact_beam_equation_does() {
        let geometry = Geometry::new(Kind::Dipole, 1, 1.0, 0.002);
        let bare = Structure::default_for(Kind::Dipole);
        // Roots λ of 1 + cos λ cosh λ + μλ(cos λ sinh λ − sin λ cosh λ) = 0; the mode goes as λ².
        for (ratio, root) in [(0.2, 1.616_400), (1.0, 1.247_917), (10.0, 0.735_782)] {
            let loaded = Structure { tip_mass: ratio * bare.mass(&geometry) / 2.0, ..bare };
            let exact = bare.bending_frequency(&geometry) * (root / 1.875_f64).powi(2);
            assert!((0.99..=1.0).contains(&(loaded.bending_frequency(&geometry) / exact)));
        }
    }

    #[test]
    fn a_wire_on_a_boom_bends_as_the_exact_stepped_beam_does() {
        // The lowest roots of the beam equation's transfer matrix, for an aluminium rod 30 mm beyond a fibreglass tube.
        for (length, radius, boom_length, boom_radius, tip_mass, exact) in [
            (0.5, 0.003, 2.3, 0.012, 0.0, 1.80083),
            (1.0, 0.001, 1.2, 0.004, 0.0, 1.06668),
            (1.5, 0.002, 0.3, 0.015, 0.01, 0.93365),
        ] {
            let boom = Some(Boom { length: boom_length, radius: boom_radius, is_grounded: false });
            let geometry =
                Geometry { boom, gap: 0.03, ..Geometry::new(Kind::Dipole, 1, length, radius) };
            let structure = Structure { tip_mass, ..Structure::default_for(Kind::Dipole) };
            assert_close(structure.bending_frequency(&geometry), exact, 2e-3);
        }
    }

    #[test]
    fn a_sphere_pair_weighs_two_shells_and_two_booms() {
        let geometry = Geometry::new(Kind::Spheres, 1, 1.0, 0.04);
        // A shell of 9.92794 cm³ and a boom of 18.06416 cm³.
        let expected = 2.0 * (2700.0 * 9.927_94e-6 + 1850.0 * 18.064_16e-6);
        assert_close(Structure::default_for(Kind::Spheres).mass(&geometry), expected, 1e-5);
    }
}
