//! Exact and published values.

use std::f64::consts::PI;

use nalgebra::DVector;

use super::super::harmonics::Drive;
use super::super::special::ring_harmonics;
use super::super::{coaxial, side};
use super::*;
use crate::constants::EPSILON_0;

/// Kelvin's images of a sphere at `distance` from the symmetry plane. Their charges add up to
/// 4πε0 a sinh α Σ 1/sinh nα, with cosh α = distance/a.
fn two_spheres(radius: f64, distance: f64) -> FreeSpace {
    let (mut image, mut place) = (radius, distance);
    let (mut charge, mut moment) = (0.0, 0.0);
    for _ in 0..500 {
        charge += image;
        moment += image * place;
        image *= radius / (distance + place);
        place = distance - radius * radius / (distance + place);
    }
    reference(4.0 * PI * EPSILON_0 * charge, 2.0 * moment / charge)
}

#[test]
fn two_spheres_match_the_image_series() {
    for ratio in [1.051, 1.2, 2.0, 5.0, 100.0] {
        let geometry = Geometry { length: 0.05 * ratio, ..bare(spheres()) };
        let label = format!("spheres on booms of {ratio} radii");
        assert_close(&label, solved(&geometry), two_spheres(0.05, geometry.length), 2e-4);
    }
}

/// The published fit C = [8 + 4.1 (l/a)^0.76] ε0 a for a solid cylinder of length l and radius a:
/// <https://www.easycalculation.com/physics/electromagnetism/capacitance-of-circular-solid-cylinder-based-on-radius.php>
fn published_cylinder(radius: f64, length: f64) -> f64 {
    (8.0 + 4.1 * (length / radius).powf(0.76)) * EPSILON_0 * radius
}

#[test]
fn the_body_alone_matches_the_published_cylinder() {
    for ratio in [0.5, 1.0, 2.0, 4.0, 8.0, 16.0] {
        let body = Body { radius: 0.15, length: 0.15 * ratio };
        let geometry = Geometry { position: 0.1 * body.length, ..umbrella() };
        let rings = side::body_outline(&geometry, body, 1.0).rings();
        let factor = coaxial::elastance(&rings).cholesky().unwrap();
        let charge = factor.solve(&DVector::repeat(rings.len(), 1.0)).sum();
        let error = 4.0 * PI * EPSILON_0 * charge / published_cylinder(0.15, body.length) - 1.0;
        println!("body of {ratio} radii: {:+.3} %", 100.0 * error);
        assert!(error.abs() < 0.005, "{ratio}: {error}");
    }
}

#[test]
fn a_rod_far_from_all_else_matches_the_published_cylinder() {
    for (ratio, body) in [(5.0, None), (16.0, None), (5.0, dipole().body), (16.0, dipole().body)] {
        let length = 0.01 * ratio;
        let geometry = Geometry { length, radius: 0.01, gap: 99.0 * length, body, ..dipole() };
        let error = solved(&geometry).capacitance / published_cylinder(0.01, length) - 1.0;
        println!("rod of {ratio} radii: {:+.3} %", 100.0 * error);
        assert!(error.abs() < 0.01, "{ratio}: {error}");
    }
}

#[test]
fn a_sphere_beside_a_vast_body_sees_a_plane() {
    let small = Geometry { length: 0.02, radius: 0.01, position: 1.25, ..spheres() };
    let found = solved(&on_body(small, 0.59, 2.5)).capacitance;
    assert!((found / two_spheres(0.01, 0.02).capacitance - 1.0).abs() < 0.005);
}

#[test]
fn ring_harmonics_match_quadrature() {
    for (order, tolerance) in [(0.0, 1e-10), (1.0, 1e-10), (2.0, 1e-3), (5.0, 1e-4), (40.0, 1e-5)] {
        for t in [0.003, 0.05, 0.4, 3.0f64] {
            let angles = (0..5000).map(|k| PI * (f64::from(k) + 0.5) / 5000.0);
            let sum: f64 = angles.map(|a| (order * a).cos() / t.hypot((a / 2.0).sin())).sum();
            let error = ring_harmonics([order], t)[0] - t.hypot(1.0) * sum / 5000.0;
            assert!(error.abs() < tolerance, "order {order} at {t}: {error}");
        }
    }
}

#[test]
fn sampled_harmonics_stand_for_the_whole_sum() {
    for (drive, first, step) in
        (1..=24).map(|ribs| (Drive::Common(ribs), ribs, ribs)).chain([(Drive::Differential, 1, 2)])
    {
        for (count, decay) in [(8, 0.01), (8, 0.1), (8, 1.0), (16, 0.003), (16, 0.1)] {
            let term = |order: f64| (-order * decay).exp() / order;
            let whole: f64 = (0..5000).map(|k| 2.0 * term(f64::from(first + step * k))).sum();
            let rule = drive.harmonics(count);
            let terms = rule.iter().filter(|h| h.order > 0.0).map(|h| h.weight * term(h.order));
            let error = (terms.sum::<f64>() - whole) * f64::from(step);
            assert!(error.abs() < 0.02, "{drive:?}, {count} terms at {decay}: {error}");
            // Weights that cancel each other would magnify any departure from that law.
            assert!(rule.iter().all(|h| h.weight * f64::from(step) >= -h.order), "{rule:?}");
        }
    }
}
