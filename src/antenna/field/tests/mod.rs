//! The solver against exact results, other programs and itself.

mod behaviour;
mod convergence;
mod exact;
mod fixtures;
mod refusals;

use super::{FreeSpace, solve};
use crate::antenna::{Body, Boom, Geometry, Kind, Mount};

/// Four ribs of 1 m and 2 mm radius on the default body.
fn umbrella() -> Geometry {
    Geometry::new(Kind::Whip, 4, 1.0, 0.002)
}

fn canted(degrees: f64) -> Geometry {
    Geometry { cant: degrees.to_radians(), ..umbrella() }
}

fn nose_whip() -> Geometry {
    Geometry { elements: 1, mount: Mount::Nose, ..umbrella() }
}

fn dipole() -> Geometry {
    Geometry::new(Kind::Dipole, 1, 1.0, 0.002)
}

fn spheres() -> Geometry {
    Geometry::new(Kind::Spheres, 1, 1.0, 0.05)
}

/// `geometry` on a grounded boom. A sphere's has a `length` of 0.
fn grounded(geometry: Geometry, length: f64, radius: f64) -> Geometry {
    Geometry { boom: Some(Boom { length, radius, is_grounded: true }), ..geometry }
}

fn insulated(geometry: Geometry, length: f64) -> Geometry {
    Geometry { boom: Some(Boom { length, ..Boom::default() }), ..geometry }
}

fn bare(geometry: Geometry) -> Geometry {
    Geometry { body: None, ..geometry }
}

fn on_body(geometry: Geometry, radius: f64, length: f64) -> Geometry {
    Geometry { body: Some(Body { radius, length }), ..geometry }
}

#[track_caller]
fn solved(geometry: &Geometry) -> FreeSpace {
    solve(geometry).unwrap_or_else(|clash| panic!("{clash}: {geometry:?}"))
}

/// A C_p0 and an h to compare with.
fn reference(capacitance: f64, effective_height: f64) -> FreeSpace {
    FreeSpace { capacitance, effective_height, dense_height: f64::NAN }
}

/// The relative errors in C_p0 and h.
fn errors(found: FreeSpace, expected: FreeSpace) -> [f64; 2] {
    [found.capacitance / expected.capacitance, found.effective_height / expected.effective_height]
        .map(|ratio| ratio - 1.0)
}

/// Prints the errors too, for `--nocapture`.
#[track_caller]
fn assert_close(label: &str, found: FreeSpace, expected: FreeSpace, tolerance: f64) {
    let [capacitance, height] = errors(found, expected);
    println!("{label}: C {:+.3} %, h {:+.3} %", 100.0 * capacitance, 100.0 * height);
    let is_close = capacitance.abs() < tolerance && height.abs() < tolerance;
    assert!(is_close, "{label}: {found:?} against {expected:?}");
}
