//! `debye` against the values in `tests/data/debye/`, and against what must hold everywhere.

mod outside;
mod properties;
mod references;

use std::collections::HashMap;

use super::*;

use crate::antenna::field::FreeSpace;
use crate::antenna::{Boom, Kind, field};
use crate::constants::{AMU, BOLTZMANN, CHARGE};

/// The antenna at `frequency` (Hz), and its potential above the plasma.
fn source(
    geometry: &Geometry,
    free_space: FreeSpace,
    plasma: &Plasma,
    conditions: &Conditions,
    frequency: f64,
) -> (Source, f64) {
    let omega = std::f64::consts::TAU * frequency;
    let (sheath, medium) = Debye::NOMINAL.medium(plasma, geometry.kind.shape(), conditions);
    let loading = Debye::load(&medium, &Electrode::new(geometry, free_space), Bias::NONE);
    (Debye::source(&loading, &Debye::respond(&medium, omega).0, omega), -sheath.potential)
}

struct Row(HashMap<String, String>);

impl Row {
    fn get(&self, column: &str) -> f64 {
        self.0[column].parse().unwrap()
    }

    fn complex(&self, stem: &str) -> Complex64 {
        Complex64::new(self.get(&format!("{stem}_re")), self.get(&format!("{stem}_im")))
    }

    fn geometry(&self) -> Geometry {
        let kind = Kind::ALL.into_iter().find(|kind| kind.name() == self.0["kind"]).unwrap();
        Geometry::new(kind, self.get("elements") as u32, self.get("length_m"), self.get("radius_m"))
    }

    fn plasma(&self) -> Plasma {
        Plasma {
            ne: self.get("ne_m3"),
            ni: self.get("ne_m3"),
            te: self.get("te_k"),
            ti: self.get("ti_k"),
            ion_mass: self.get("ion_mass_amu") * AMU,
            nu_e: self.get("nu_e_hz"),
            nu_i: self.get("nu_i_hz"),
            b: self.get("b_nt") * 1e-9,
        }
    }

    fn conditions(&self) -> Conditions {
        Conditions {
            field_angle: self.get("field_angle_deg").to_radians(),
            photoemission: self.get("photoemission_a_m2"),
            ..Conditions::default()
        }
    }

    /// The row's own C_p0 and h_0, as if measured.
    fn free_space(&self, geometry: &Geometry) -> FreeSpace {
        FreeSpace {
            capacitance: self.get("capacitance_f"),
            effective_height: self.get("free_height_m"),
            ..field::solve(geometry).unwrap()
        }
    }
}

fn rows(name: &str, count: usize) -> Vec<Row> {
    let path = format!("{}/tests/data/debye/{name}.csv", env!("CARGO_MANIFEST_DIR"));
    let mut reader = csv::ReaderBuilder::new().comment(Some(b'#')).from_path(path).unwrap();
    let rows: Vec<Row> = reader.deserialize().map(|row| Row(row.unwrap())).collect();
    assert_eq!(rows.len(), count);
    rows
}

#[track_caller]
fn assert_largest(what: &str, errors: &[f64], most: f64) {
    let largest = errors.iter().fold(0.0, |largest, error| error.abs().max(largest));
    println!("{what}: {largest:.2e} at most");
    assert!(errors.iter().all(|error| error.abs() <= most), "{what}: {largest}");
}

#[track_caller]
fn assert_rms(what: &str, errors: &[f64], most: f64) {
    let rms = (errors.iter().map(|error| error * error).sum::<f64>() / errors.len() as f64).sqrt();
    println!("{what}: {rms:.2e} rms");
    assert!(rms <= most, "{what}: {rms}");
}
