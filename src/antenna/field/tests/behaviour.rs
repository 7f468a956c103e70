//! Trends, symmetries and smoothness.

use super::*;

#[test]
fn capacitance_rises_with_more_ribs_but_falls_per_rib() {
    for cant in [45.0, 90.0, 150.0] {
        let total = |elements| solved(&Geometry { elements, ..canted(cant) }).capacitance;
        let totals: Vec<f64> = (1..=24).map(total).collect();
        for (fewer, pair) in (1..).map(f64::from).zip(totals.windows(2)) {
            assert!(pair[1] > pair[0], "{fewer} ribs at {cant} deg");
            assert!(pair[1] / (fewer + 1.0) < pair[0] / fewer, "{fewer} ribs at {cant} deg");
        }
    }
}

/// The manual quotes these.
#[test]
fn the_papers_antenna_has_a_quarter_of_its_measured_capacitance() {
    let expected = reference(34.5e-12, 0.612);
    assert_close("the paper's antenna", solved(&umbrella()), expected, 0.002);
}

#[test]
fn radial_ribs_amidships_have_no_height_unless_there_is_one() {
    let amidships = Geometry { position: 1.25, ..umbrella() };
    assert!(solved(&amidships).effective_height < 1e-5);
    assert!(solved(&Geometry { elements: 1, ..amidships }).effective_height > 0.5);
}

#[test]
fn turning_the_rocket_end_for_end_changes_nothing() {
    let turned = Geometry { position: 2.25, ..canted(50.0) };
    assert_close("turned", solved(&turned), solved(&canted(130.0)), 1e-4);
}

#[test]
fn the_dense_height_is_the_distance_between_the_centroids() {
    let arm = 0.66_f64;
    for (geometry, expected) in [
        (umbrella(), 1.0),
        (canted(60.0), 1.255),
        (Geometry { position: 2.25, ..umbrella() }, 1.0),
        (nose_whip(), 1.76),
        (dipole(), 2.0 * arm),
        (bare(dipole()), 1.01),
        (spheres(), 2.0 * 1.15),
        (bare(spheres()), 2.0),
        (insulated(dipole(), 2.0), 2.0 * (2.0 + arm)),
        (grounded(dipole(), 2.0, 0.01), 2.0 * (2.0 + arm)),
        (grounded(spheres(), 0.0, 0.01), 2.0 * 1.15),
        // Amidships, one rib senses only the field across the axis, as a dipole's arm does.
        (Geometry { elements: 1, position: 1.25, ..umbrella() }, arm),
    ] {
        let found = solved(&geometry).dense_height;
        assert!((found - expected).abs() < 1e-4, "{found} m for {geometry:?}");
    }
    // Near the nose it lies between the larger of its two parts and their vector sum.
    let one = solved(&Geometry { elements: 1, ..umbrella() }).dense_height;
    assert!(1.0 < one && one < arm.hypot(1.0), "{one} m");
}

/// The ribs' centroid passes the body's centre at a position of 0.995 m, and their charge does so elsewhere.
#[test]
fn the_two_heights_differ_in_sign_between_their_zeros() {
    let at = |step: u32| solved(&Geometry { position: 0.02 * f64::from(step), ..canted(120.0) });
    let blind = (35..60).min_by(|a, b| at(*a).effective_height.total_cmp(&at(*b).effective_height));
    let blind = blind.unwrap();
    assert!(blind < 48, "{blind}");
    assert!(at(blind - 1).dense_height > 0.0 && at(51).dense_height > 0.0);
    assert!((blind + 1..50).all(|step| at(step).dense_height < 0.0));
}

#[test]
fn an_insulating_boom_is_a_gap_as_long() {
    let behind = |gap| Geometry { gap, ..dipole() };
    assert_close("boom", solved(&insulated(dipole(), 2.3)), solved(&behind(2.31)), 1e-9);
    let alone = bare(insulated(dipole(), 2.3));
    assert_close("no body", solved(&alone), solved(&bare(behind(4.62))), 1e-9);
}

#[test]
fn grounded_booms_with_no_body_are_those_on_a_very_small_one() {
    for geometry in [grounded(dipole(), 1.0, 0.002), grounded(spheres(), 0.0, 0.002)] {
        let small = Geometry { position: 0.005, ..on_body(geometry, 0.003, 0.01) };
        assert_close("no body", solved(&bare(geometry)), solved(&small), 0.005);
    }
}

#[test]
fn results_scale_with_size() {
    for geometry in [canted(130.0), nose_whip(), dipole(), spheres()] {
        let scaled = Geometry {
            length: 7.0 * geometry.length,
            radius: 7.0 * geometry.radius,
            position: 7.0 * geometry.position,
            gap: 7.0 * geometry.gap,
            ..on_body(geometry, 7.0 * 0.15, 7.0 * 2.5)
        };
        let FreeSpace { capacitance, effective_height, .. } = solved(&geometry);
        let expected = reference(7.0 * capacitance, 7.0 * effective_height);
        assert_close("scaled", solved(&scaled), expected, 1e-8);
    }
}

/// The furthest that ln C or ln h lies from the polynomial through its neighbours, at 49 points
/// along a path from 0 to 1. A jump between two of the points shows as half its size.
fn roughness(path: impl Fn(f64) -> Geometry) -> f64 {
    const SIXTH_DIFFERENCE: [f64; 7] = [1.0, -6.0, 15.0, -20.0, 15.0, -6.0, 1.0];
    let results: Vec<_> = (0..=48).map(|k| solved(&path(f64::from(k) / 48.0))).collect();
    let of = |value: fn(&FreeSpace) -> f64| {
        let difference = |near: &[FreeSpace]| -> f64 {
            near.iter().zip(SIXTH_DIFFERENCE).map(|(result, w)| w * value(result).ln()).sum()
        };
        results.windows(7).map(|near| difference(near).abs() / 20.0).fold(0.0, f64::max)
    };
    of(|result| result.capacitance).max(of(|result| result.effective_height))
}

#[test]
fn results_have_no_jumps() {
    let longer = |geometry| move |t| Geometry { length: 1.0 + t, ..geometry };
    let wider = |geometry| move |t| Geometry { gap: 0.01 + 0.02 * t, ..geometry };
    let spheres_on = |radius| grounded(spheres(), 0.0, radius);
    let paths = [
        ("rib length", roughness(longer(umbrella()))),
        ("nose whip length", roughness(longer(nose_whip()))),
        ("dipole length", roughness(longer(dipole()))),
        ("bare dipole length", roughness(longer(bare(dipole())))),
        ("boom length", roughness(longer(spheres()))),
        ("insulating boom's length", roughness(|t| insulated(dipole(), 1.0 + t))),
        ("grounded boom's length", roughness(|t| grounded(dipole(), 1.0 + t, 0.006))),
        ("grounded boom's radius", roughness(|t| grounded(dipole(), 1.0, 0.006 + 0.01 * t))),
        ("wire's gap", roughness(wider(grounded(dipole(), 1.0, 0.006)))),
        ("sphere's grounded boom's length", roughness(longer(spheres_on(0.006)))),
        ("sphere's grounded boom's radius", roughness(|t| spheres_on(0.006 + 0.01 * t))),
        ("sphere's gap", roughness(wider(spheres_on(0.006)))),
        ("sphere radius", roughness(|t| Geometry { radius: 0.05 + 0.1 * t, ..spheres() })),
        ("rib radius", roughness(|t| Geometry { radius: 0.002 + 0.004 * t, ..umbrella() })),
        ("gap", roughness(wider(umbrella()))),
        ("cant", roughness(|t| canted(60.0 + 60.0 * t))),
        ("position", roughness(|t| Geometry { position: 0.2 + 0.5 * t, ..umbrella() })),
        ("position at the rim", roughness(|t| Geometry { position: 0.01 * t, ..umbrella() })),
        ("shallow cant", roughness(|t| canted(160.0 + 5.0 * t))),
    ];
    for (name, roughness) in paths {
        println!("{name}: {roughness:.1e}");
        assert!(roughness < 5e-8, "{name}: {roughness:e}");
    }
}
