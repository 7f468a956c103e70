//! Other programs' results: nec2c's, and those of a brute-force panel method.

use std::f64::consts::PI;

use super::*;

fn read(path: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/data/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// What nec2c found for an antenna driven by 1 V at 1 MHz.
struct Nec {
    antenna: FreeSpace,
    /// The broadside gain over a short dipole's 1.5. It is 1 where nec2c conserves power.
    gain: f64,
}

/// `arms` is 2 where the source lies across both arms of a dipole.
fn nec(name: &str, gap_mm: f64, arms: u32) -> Nec {
    let output = read(&format!("nec/{name}-{gap_mm}.out"));
    let column = |heading: &str, index: usize| -> Vec<f64> {
        let rows = output.lines().skip_while(|line| !line.contains(heading)).skip(1);
        let cell = |line: &str| line.split_whitespace().nth(index)?.parse().ok();
        rows.map_while(cell).collect()
    };
    let omega = 2.0 * PI * 1e6;
    let current: f64 = column("(WATTS)", 5).iter().sum();
    // Broadside, r E = (μ0/4π) ω I h.
    let effective_height = column("VOLTS/M", 8)[0] / (1e-7 * omega * current);
    Nec {
        antenna: reference(f64::from(arms) * current / omega, effective_height),
        gain: 10f64.powf(column("VOLTS/M", 4)[0] / 10.0) / 1.5,
    }
}

/// The decks' wires are 1 mm in radius, and the feed segment is the gap.
fn as_in_deck(geometry: Geometry, gap_mm: f64) -> Geometry {
    Geometry { radius: 0.001, gap: gap_mm / 1e3, ..geometry }
}

/// At the end of a body that is barely thicker than the wires.
fn on_wire_body(geometry: Geometry) -> Geometry {
    Geometry { position: 0.0, ..on_body(geometry, 0.001_001, 2.5) }
}

/// The errors at gaps of 100, 50 and 25 mm, each of which must be under 5 %.
fn against_nec(name: &str, geometry: Geometry) -> [[f64; 2]; 3] {
    [100.0, 50.0, 25.0].map(|gap| {
        let found = solved(&as_in_deck(geometry, gap));
        let expected = nec(name, gap, geometry.kind.arms()).antenna;
        assert_close(&format!("{name}, gap {gap} mm"), found, expected, 0.05);
        errors(found, expected).map(f64::abs)
    })
}

#[test]
fn a_dipole_and_a_monopole_approach_nec2c_as_the_gap_closes() {
    for (name, geometry) in [("dipole", bare(dipole())), ("monopole", on_wire_body(nose_whip()))] {
        let [wide, middle, narrow] = against_nec(name, geometry);
        for k in 0..2 {
            assert!(wide[k] > middle[k] && middle[k] > narrow[k] && narrow[k] < 0.01, "{name}");
        }
    }
}

#[test]
fn an_umbrella_agrees_with_nec2c() {
    let [wide, middle, narrow] = against_nec("umbrella", on_wire_body(umbrella()));
    assert!(wide[1] > middle[1] && middle[1] > narrow[1]);
    for (name, cant) in [("umbrella-aft", 120.0), ("umbrella-forward", 60.0)] {
        let found = solved(&as_in_deck(on_wire_body(canted(cant)), 50.0));
        assert_close(name, found, nec(name, 50.0, 1).antenna, 0.05);
    }
}

#[test]
fn the_default_body_agrees_with_a_wire_grid_in_nec2c() {
    for (name, geometry) in [("grid-monopole", nose_whip()), ("grid-umbrella", umbrella())] {
        let found = solved(&as_in_deck(geometry, 125.0));
        assert_close(name, found, nec(name, 125.0, 1).antenna, 0.05);
    }
}

/// With short segments at a junction of five wires, nec2c's source delivers a voltage other than
/// the stated one. Its gain shows by how much.
#[test]
fn where_nec2c_departs_it_fails_its_own_power_balance() {
    let found = solved(&as_in_deck(on_wire_body(canted(60.0)), 12.5));
    let Nec { antenna, gain } = nec("umbrella-forward", 12.5, 1);
    assert!(gain < 0.95);
    assert_close("umbrella-forward, gap 12.5 mm", found, antenna, 0.08);
    let balanced = FreeSpace { capacitance: antenna.capacitance / gain, ..antenna };
    assert_close(&format!("the same over its gain of {gain:.3}"), found, balanced, 0.02);
}

#[test]
fn fat_bodies_and_grounded_booms_agree_with_flat_panels() {
    let table = read("panels/reference.csv");
    assert_eq!(table.lines().count(), 22);
    for row in table.lines().skip(1) {
        let cells: Vec<_> = row.split(',').collect();
        let number = |column: usize| cells[column].parse::<f64>().unwrap();
        let kind = Kind::ALL.into_iter().find(|kind| kind.name() == cells[0]).unwrap();
        let geometry = Geometry {
            cant: number(4).to_radians(),
            position: number(5),
            gap: number(6),
            mount: if cells[7] == "nose" { Mount::Nose } else { Mount::Side },
            body: Some(Body { radius: number(8), length: number(9) }),
            ..Geometry::new(kind, cells[1].parse().unwrap(), number(2), number(3))
        };
        let has_boom = number(11) > 0.0;
        let geometry = if has_boom { grounded(geometry, number(10), number(11)) } else { geometry };
        let expected = reference(number(12) * 1e-12, number(13));
        let roots_crowded = geometry.kind != Kind::Spheres && geometry.gap < geometry.radius;
        let tolerance = if roots_crowded && !has_boom { 0.01 } else { 0.002 };
        assert_close(row, solved(&geometry), expected, tolerance);
    }
}
