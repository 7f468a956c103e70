//! Each refusal, its message, and the margins that announce it.

use super::super::{check, clearances};
use super::*;

#[track_caller]
fn assert_refused(geometry: Geometry, phrases: &[&str]) {
    let clash = check(&geometry).expect_err("should be refused");
    assert_eq!(solve(&geometry).unwrap_err().to_string(), clash.to_string());
    assert!(clearances(&geometry).iter().any(|&margin| margin <= 0.0));
    for phrase in phrases {
        assert!(clash.to_string().contains(phrase), "no {phrase:?} in: {clash}");
    }
}

#[track_caller]
fn assert_accepted(geometry: Geometry) {
    solved(&geometry);
    assert!(clearances(&geometry).iter().all(|&margin| margin > 0.0));
}

#[test]
fn ribs_that_touch_each_other() {
    // 0.06 m × tan(7.5°) = 7.899 mm.
    let ribs = |radius| on_body(Geometry { elements: 24, radius, ..umbrella() }, 0.05, 2.5);
    assert_refused(ribs(0.008), &["24 ribs of radius 8 mm touch", "under 7.899 mm"]);
    assert_accepted(ribs(0.0078));
}

#[test]
fn rib_clearance_is_the_distance_between_surfaces() {
    // Parallel ribs at the corners of a square.
    let parallel = Geometry { position: 0.0, ..canted(0.0) };
    assert!((parallel.rib_clearance(0.7).unwrap() - (0.15 * 2f64.sqrt() - 0.004)).abs() < 1e-12);
    // The end faces of two opposite ribs.
    let opposite = Geometry { elements: 2, ..umbrella() };
    assert!((opposite.rib_clearance(0.0).unwrap() - 0.32).abs() < 1e-9);
    assert_eq!(dipole().rib_clearance(0.0), None);
}

#[test]
fn ribs_that_pass_through_the_body() {
    // The root's edge is 10 sin 30° − 10 cos 30° = −3.66 mm above the skin.
    for cant in [30.0, 150.0] {
        let fat = Geometry { radius: 0.01, ..canted(cant) };
        assert_refused(fat, &["passes 3.66 mm into it", "more than 22.32 mm"]);
        assert_accepted(Geometry { gap: 0.0224, ..fat });
    }
    assert_refused(canted(180.0), &["touches the body"]);
    assert_refused(canted(200.0), &["200.0 deg points into the body"]);
    assert_refused(canted(-10.0), &["-10.0 deg"]);
}

#[test]
fn roots_that_nearly_touch() {
    for geometry in [umbrella(), nose_whip(), dipole()] {
        assert_refused(Geometry { gap: 0.0004, ..geometry }, &["by 0.4 mm", "more than 0.5 mm"]);
        assert_accepted(Geometry { gap: 0.00051, ..geometry });
    }
    assert_refused(Geometry { gap: 0.0004, ..bare(dipole()) }, &["0.4 mm apart", "0.5 mm"]);
}

#[test]
fn ribs_that_graze_the_skin_unless_they_overhang_its_end() {
    assert_refused(Geometry { gap: 0.1, ..canted(175.0) }, &["175.0 deg", "more than 8 deg"]);
    assert_refused(Geometry { gap: 0.1, ..canted(5.0) }, &["5.0 deg"]);
    assert_accepted(Geometry { position: 0.0, ..canted(0.0) });
    assert_accepted(Geometry { position: 2.5, ..canted(180.0) });
}

#[test]
fn a_position_off_the_body() {
    for geometry in [umbrella(), dipole(), spheres()] {
        assert_refused(Geometry { position: 2.6, ..geometry }, &["2.6 m behind", "0 and 2.5 m"]);
        assert_refused(Geometry { position: -0.001, ..geometry }, &["-1 mm behind"]);
        assert_accepted(Geometry { position: 0.0, ..geometry });
        assert_accepted(Geometry { position: 2.5, ..geometry });
    }
    assert_accepted(Geometry { position: 2.6, ..nose_whip() });
}

#[test]
fn spheres_that_touch() {
    let short = |length| Geometry { length, ..spheres() };
    assert_refused(short(0.04), &["40 mm touch the body", "longer than 52.5 mm"]);
    assert_refused(bare(short(0.051)), &["all but touch each other"]);
    assert_accepted(short(0.053));
}

#[test]
fn grounded_booms_that_cannot_be_computed() {
    let on_boom = |radius| grounded(dipole(), 1.0, radius);
    assert_refused(on_boom(0.05), &["ends 10 mm from its sensor", "more than 12.5 mm"]);
    assert_accepted(Geometry { gap: 0.0126, ..on_boom(0.05) });
    let on_sphere = |gap| Geometry { gap, ..grounded(spheres(), 0.0, 0.004) };
    assert_refused(on_sphere(0.0019), &["more than 2 mm"]);
    assert_refused(on_sphere(0.96), &["the grounded boom, 0 mm long", "longer than 16 mm"]);
    assert_refused(on_body(on_boom(0.03), 0.02, 2.5), &["grounded boom's radius, 30 mm"]);
    assert_refused(insulated(umbrella(), 1.0), &["remove the boom"]);
}

#[test]
fn rods_that_are_not_wires() {
    let fat = Geometry { radius: 0.03, ..dipole() };
    assert_refused(Geometry { length: 0.1, ..fat }, &["too stubby", "longer than 0.12 m"]);
    assert_refused(on_body(fat, 0.02, 2.5), &["30 mm, is not less than the body's, 20 mm"]);
}

#[test]
fn sizes_out_of_proportion() {
    assert_refused(on_body(umbrella(), 150.0, 2500.0), &["body's radius, 150 m", "under 30"]);
    assert_refused(Geometry { gap: 200.0, ..dipole() }, &["gap, 200 m", "length, 1 m"]);
    assert_refused(Geometry { radius: 1e-8, ..dipole() }, &["radius, 1e-5 mm"]);
}

#[test]
fn impossible_layouts() {
    assert_refused(bare(umbrella()), &["give it one"]);
    assert_refused(Geometry { elements: 0, ..umbrella() }, &["0 ribs; use 1 to 24"]);
    assert_refused(Geometry { elements: 25, ..umbrella() }, &["25 ribs"]);
    assert_refused(Geometry { elements: 2, ..dipole() }, &["only a whip has several"]);
    assert_refused(Geometry { elements: 2, ..nose_whip() }, &["the nose takes one"]);
    assert_refused(Geometry { mount: Mount::Nose, ..spheres() }, &["only a whip fits"]);
    assert_refused(Geometry { cant: 1.0, ..dipole() }, &["can be canted"]);
}

#[test]
fn numbers_that_are_no_size() {
    for bad in [0.0, -1.0, 1e-300, 1e300, f64::INFINITY, f64::NAN] {
        assert_refused(Geometry { length: bad, ..umbrella() }, &["the length is"]);
        assert_refused(Geometry { radius: bad, ..spheres() }, &["the radius is"]);
        assert_refused(Geometry { gap: bad, ..bare(dipole()) }, &["the gap is"]);
        assert_refused(on_body(umbrella(), bad, 2.5), &["the body's radius is"]);
        assert_refused(on_body(umbrella(), 0.15, bad), &["the body's length is"]);
    }
    assert_refused(Geometry { position: f64::NAN, ..umbrella() }, &["off the body"]);
    assert_refused(canted(f64::NAN), &["cant"]);
}
