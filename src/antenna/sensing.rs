//! Which component of the field an antenna senses, and how short a wave it can read.

use super::field;
use super::geometry::Geometry;

/// A conductor reads the mean of the potential over its length. A wave along a pair is then 1 dB low at a
/// wavelength of this many times √(h_∞² + L²), where L is one wire's length and is 0 for spheres.
const ONE_DB_LOW: f64 = 3.8;

/// The direction of the field that an antenna senses in free space. It is blind to any field at right angles to that.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    /// Along the rocket's axis.
    Axial,
    /// Across the axis, so that it turns with the rocket.
    Transverse,
    /// At this angle to the axis, between 0 and π/2 rad.
    Oblique(f64),
}

impl Geometry {
    /// The direction that it senses. An angle within half a degree of either end counts as that end.
    pub fn direction(&self) -> Direction {
        if !self.kind.has_ribs() {
            return Direction::Transverse;
        }
        // The outward parts of two or more ribs cancel, and a whip on the nose has none.
        let is_lopsided = self.has_side_ribs() && self.elements == 1;
        let Some(Ok(solved)) = is_lopsided.then(|| field::solution(self, 1.0)) else {
            return Direction::Axial;
        };
        let angle = (solved.forward.abs() / solved.effective_height).min(1.0).acos();
        match angle.to_degrees() {
            ..0.5 => Direction::Axial,
            89.5.. => Direction::Transverse,
            _ => Direction::Oblique(angle),
        }
    }

    /// The shortest wave along a pair that it reads within 1 dB, m. `dense_height` is its h_∞. `None` for a whip.
    pub fn shortest_wavelength(&self, dense_height: f64) -> Option<f64> {
        (self.kind.arms() == 2).then(|| ONE_DB_LOW * dense_height.hypot(self.sensor().length))
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::antenna::{Kind, Mount};

    fn whip(elements: u32, position: f64) -> Geometry {
        Geometry { position, ..Geometry::new(Kind::Whip, elements, 1.0, 0.002) }
    }

    #[test]
    fn symmetry_sets_the_direction() {
        // The default body is 2.5 m long.
        assert_eq!(whip(1, 1.25).direction(), Direction::Transverse);
        assert_eq!(whip(2, 0.25).direction(), Direction::Axial);
        assert_eq!(Geometry { mount: Mount::Nose, ..whip(1, 1.25) }.direction(), Direction::Axial);
        for kind in [Kind::Dipole, Kind::Spheres] {
            assert_eq!(Geometry::new(kind, 1, 1.0, 0.02).direction(), Direction::Transverse);
        }
        let [Direction::Oblique(fore), Direction::Oblique(aft), Direction::Oblique(inner)] =
            [0.25, 2.25, 0.75].map(|position| whip(1, position).direction())
        else {
            panic!("a whip that is off the middle senses both components");
        };
        assert!((fore - aft).abs() < 1e-3 && fore < inner, "{fore}, {aft}, {inner}");
    }

    #[test]
    fn the_shortest_wave_reads_one_decibel_low() {
        // Each sensor's two ends, from the axis: a 1.8 m wire behind a 10 mm gap, and a sphere's centre.
        for (kind, [root, tip]) in [(Kind::Dipole, [0.16, 1.96]), (Kind::Spheres, [1.95, 1.95])] {
            let geometry = Geometry::new(kind, 1, 1.8, 0.01);
            let k = TAU / geometry.shortest_wavelength(root + tip).unwrap();
            let places = (0..1000).map(|step| root + (tip - root) * (f64::from(step) + 0.5) / 1e3);
            let mean = places.map(|x| (k * x).sin() / k).sum::<f64>() / 1e3;
            let loss = -20.0 * (2.0 * mean / (root + tip)).log10();
            assert!((loss - 1.0).abs() < 0.02, "{kind:?}: {loss} dB");
        }
        assert_eq!(whip(4, 0.25).shortest_wavelength(1.0), None);
    }
}
