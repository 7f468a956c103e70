//! The figures against the sheath resonance, which a grid misses by tens of decibels.

use std::f64::consts::TAU;

use super::draw::{Axis, extent};
use super::map::cells;
use super::{Against, Envelope, Subject};
use crate::analysis::Tracer;
use crate::kamada;
use crate::run::{Options, Outcome, evaluate};
use crate::{Complex64, Scenario};

/// Its worst deviation, from `tests/data/reference/worst.csv`.
const WORST_DB: f64 = 96.38;

fn resonant() -> Outcome {
    let text = "
        ionosphere: k9m19-iri
        model: kamada
        antenna: {kind: whip, elements: 4, length: 1 m, radius: 2 mm, capacitance: 135 pF}
        receiver: [shunt: {r: 10 MΩ, c: 10 pF}]";
    evaluate(&Scenario::parse(text, "resonant.yaml").unwrap(), &Options::default()).unwrap()
}

/// The ion plasma frequency at an altitude, and the deviation there by the paper's equations.
fn pole(outcome: &Outcome, altitude: f64) -> (f64, f64) {
    let plasma = outcome.scenario.problem.flight.ionospheres[0].at(altitude).unwrap();
    let omega = plasma.omega_pi_squared().sqrt();
    let potential = kamada::surface_potential(plasma.te, plasma.ti, plasma.ion_mass);
    let thickness = kamada::sheath_thickness(potential, plasma.ni, plasma.ti);
    let capacitance = kamada::sheath_capacitance(4, 1.0, 0.002, thickness);
    let sheath = kamada::sheath_impedance(omega, capacitance, omega, plasma.nu_i);
    let load = Complex64::new(1e-7, omega * 10e-12);
    (omega / TAU, 20.0 * (1.0 + sheath * load).norm().log10())
}

#[test]
fn a_trace_reaches_the_top_of_the_pole_from_its_ends_alone() {
    let outcome = resonant();
    let (mesh, circuit) = (&outcome.mesh, outcome.circuit());
    let tracer = Tracer::new(mesh, &circuit, 0, &mesh.altitude, &mesh.band);
    for altitude in [187.3e3, 221.7e3, 284.1e3] {
        let (frequency, height) = pole(&outcome, altitude);
        for trace in [tracer.along_altitude(frequency), tracer.along_frequency(altitude)] {
            let [_, top] = extent(trace.iter().map(|reading| reading.deviation())).unwrap();
            assert!((top - height).abs() < 0.1, "{top} dB is not {height} dB");
        }
    }
}

#[test]
fn every_cell_on_the_resonance_shows_its_height() {
    let outcome = resonant();
    let (x, y) = (Axis::altitude([80e3, 300e3]), Axis::frequency([3e3, 60e3]));
    let cells = cells(&Subject::of(&outcome), [&x, &y]);
    for altitude in (0..12_000).map(|step| 180e3 + 10.0 * f64::from(step)) {
        let (frequency, height) = pole(&outcome, altitude);
        let row = &cells[(y.share(frequency) * cells.len() as f64) as usize];
        let shown = row[(x.share(altitude) * row.len() as f64) as usize];
        assert!((shown - height).abs() < 1.0, "{shown} dB for {height} dB at {altitude} m");
    }
    // The resonance is below the band up to about 178 km.
    let mut lowest_third = cells.iter().flat_map(|row| &row[..row.len() / 3]);
    assert!(lowest_third.all(|level| level.abs() < 3.0));
}

#[test]
fn both_envelopes_reach_the_reference_worst_case() {
    let outcome = resonant();
    for against in [Against::Frequency, Against::Altitude] {
        let curve = Envelope::new(&Subject::of(&outcome), against, &[]).largest();
        let [_, top] = extent(curve.into_iter().map(|point| point.1)).unwrap();
        assert!((top - WORST_DB).abs() < 0.01, "{top} dB against {}", against.name());
    }
}
