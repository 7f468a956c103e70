//! Booms through the commands and the builder: their keys, their physics, the search and the tolerances.

use serde_json::Value;
use whipz::{AntennaSpec, Options, Outcome, Scenario, Spec, StageSpec};

use crate::support::{Folder, in_repository, number, unwrapped};

const FLIGHT: &str = "\
ionosphere: andoya/jan-night-solarmin
model: debye
altitude: [100 km, 300 km]
receiver: [shunt: {r: 10 GΩ, c: 3 pF}]
samples: 5
";
const WIRE: &str = "kind: dipole, length: 0.5 m, radius: 6 mm, gap: 30 mm";
const SPHERE: &str = "kind: spheres, length: 1.5 m, radius: 40 mm";

fn parsed(antenna: &str, more: &str) -> whipz::Result<Scenario> {
    Scenario::parse(&format!("{FLIGHT}antenna: {{{antenna}}}\n{more}"), "a.yaml")
}

fn outcome(antenna: &str, more: &str) -> Outcome {
    whipz::optimize(&parsed(antenna, more).unwrap(), &Options::default()).unwrap()
}

fn antenna_of(outcome: &Outcome) -> Value {
    serde_json::from_str::<Value>(&outcome.to_json()).unwrap()["design"]["antenna"].take()
}

#[track_caller]
fn assert_close(found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() <= share, "{found} is not {expected}");
}

#[test]
fn a_wire_on_an_insulating_boom_is_one_behind_a_gap_as_long_and_weighs_more() {
    let on_boom =
        outcome(&format!("{WIRE}, boom: {{length: 0.9 m, wall: 1 mm, material: fibreglass}}"), "");
    let behind_gap = outcome(&WIRE.replace("30 mm", "0.93 m"), "");
    assert_close(on_boom.capacitance(), behind_gap.capacitance(), 1e-9);
    assert_close(on_boom.effective_height(), behind_gap.effective_height(), 1e-9);
    assert_close(on_boom.worst_db(), behind_gap.worst_db(), 1e-6);
    // Two tubes of π(6² − 5²) mm² × 0.9 m at 1850 kg/m³, and two rods of π·6² mm² × 0.5 m at 2700.
    let antenna = antenna_of(&on_boom);
    assert_close(number(&antenna, "/mass_kg"), 0.115_076 + 0.305_363, 1e-5);
    assert_eq!(antenna["boom_material"]["name"], "fibreglass");
    assert_eq!(
        (&antenna["boom_length_m"], &antenna["boom_grounded"]),
        (&0.9.into(), &false.into())
    );
}

#[test]
fn a_grounded_boom_lowers_h_in_free_space_and_not_in_dense_plasma() {
    let antenna = format!("{SPHERE}, gap: 20 mm, boom: {{radius: 10 mm, grounded: true}}");
    let grounded = outcome(&antenna, "");
    // From tests/data/panels/reference.csv.
    assert_close(grounded.capacitance(), 5.1969e-12, 2e-3);
    assert_close(grounded.effective_height(), 2.2223, 2e-3);
    // The centres are 3.3 m apart, and h nears that in a dense plasma.
    let dense = outcome(&antenna, "plasma: {density_scale: 100}");
    let result: Value = serde_json::from_str(&dense.to_json()).unwrap();
    assert_close(number(&result, "/figures/effective_height_range_m/1"), 3.3, 0.01);
    assert!(!grounded.assumptions().concat().contains("insulators"));
}

#[test]
fn spheres_booms_are_insulators_under_either_spelling_and_the_notes_say_so() {
    let flat =
        outcome(&format!("{SPHERE}, material: titanium, boom_radius: 8 mm, boom_wall: 1 mm"), "");
    let block =
        outcome(&format!("{SPHERE}, material: titanium, boom: {{radius: 8 mm, wall: 1 mm}}"), "");
    assert_eq!(antenna_of(&flat), antenna_of(&block));
    assert!(flat.assumptions().concat().contains("taken as insulators"));
    assert_eq!(antenna_of(&flat)["boom_material"]["name"], "fibreglass");
    let stated = outcome(&format!("{SPHERE}, boom: {{material: fibreglass, grounded: false}}"), "");
    assert!(!stated.assumptions().concat().contains("insulators"));
}

#[test]
fn the_verdict_gives_the_models_error_for_this_kind_of_antenna() {
    for (antenna, kind, figures) in [
        ("length: 1 m, radius: 2 mm".to_owned(), "a whip", "2.0"),
        (WIRE.to_owned(), "a dipole", "0.4"),
        (SPHERE.to_owned(), "insulating booms", "0.4"),
        (format!("{WIRE}, boom: {{length: 2 m, grounded: true}}"), "grounded booms", "2.1"),
    ] {
        let summary = unwrapped(&outcome(&antenna, "").summary());
        assert!(
            summary.contains(&format!("own error, up to {figures} dB for {kind}")),
            "{summary}"
        );
    }
}

#[test]
fn the_search_moves_a_booms_sizes_and_writes_a_design_that_scores_the_same() {
    let limits =
        "limits: {min_effective_height: 2.5 m, min_bending_frequency: 3 Hz, max_mass: 500 g}";
    for grounded in [false, true] {
        let with = |length: &str, radius: &str| {
            format!(
                "{WIRE}, boom: {{length: {length}, radius: {radius}, material: aluminium, grounded: {grounded}}}"
            )
        };
        let free =
            parsed(&with("{min: 0.5 m, max: 3 m}", "{min: 3 mm, max: 20 mm}"), limits).unwrap();
        let [best, other] =
            [1, 2].map(|seed| whipz::optimize(&free, &Options::default().with_seed(seed)).unwrap());
        assert!(best.limits_met() && (best.worst_db() - other.worst_db()).abs() < 0.01);
        let again = Scenario::parse(&best.to_scenario(), "design.yaml").unwrap();
        let again = whipz::evaluate(&again, &Options::default()).unwrap();
        assert_eq!((antenna_of(&again), again.worst_db()), (antenna_of(&best), best.worst_db()));
        let grid = ["0.9 m", "1.1 m", "1.25 m"].into_iter().flat_map(|length| {
            ["7 mm", "9 mm", "11 mm"].map(|radius| outcome(&with(length, radius), limits))
        });
        let least = grid.filter(Outcome::limits_met).map(|fixed| fixed.worst_db()).reduce(f64::min);
        assert!(best.worst_db() <= least.unwrap() + 1e-3);
    }
}

#[test]
fn a_tolerance_on_a_grounded_booms_radius_reaches_the_worst_corner() {
    let with = |radius: &str| {
        outcome(&format!("{SPHERE}, boom: {{radius: {radius}, grounded: true}}"), "")
    };
    let toleranced = with("{value: 10 mm, tolerance: 2 mm}");
    let worse = with("8 mm").worst_db().max(with("12 mm").worst_db());
    assert!(worse > toleranced.worst_db() + 0.01);
    assert_close(toleranced.worst_corner_db().unwrap(), worse, 1e-3);
}

#[test]
fn the_builder_states_the_same_boom_as_the_file() {
    let antenna = AntennaSpec::dipole(0.5, 6e-3)
        .gap(0.03)
        .boom_length(Spec::fixed(2.3))
        .boom_radius(0.01)
        .boom_material(1600.0, 1e11)
        .grounded_boom();
    let built = Scenario::builder("built")
        .antenna(antenna)
        .ionosphere("andoya/jan-night-solarmin")
        .model("debye")
        .stage(StageSpec::shunt().r(1e10))
        .build()
        .unwrap();
    let boom = "length: 2.3 m, radius: 10 mm, material: {density: 1600 kg/m3, modulus: 100 GPa}, grounded: true";
    assert_eq!(
        antenna_of(&whipz::evaluate(&built, &Options::default()).unwrap()),
        antenna_of(&outcome(&format!("{WIRE}, boom: {{{boom}}}"), ""))
    );
}

#[test]
fn a_boom_that_makes_no_sense_is_refused_with_the_remedy() {
    for (antenna, more, words) in [
        ("length: 1 m, radius: 2 mm", "boom: {length: 1 m}", "use a dipole or spheres"),
        (WIRE, "boom: {radius: 6 mm}", "`length` is missing"),
        (SPHERE, "boom: {length: 1 m}", "sets the boom's"),
        (SPHERE, "boom: {radius: 5 mm}, boom_radius: 5 mm", "keep one"),
        (SPHERE, "boom: {radius: 3 mm, wall: 4 mm}", "thicker than the 3 mm boom radius"),
        (SPHERE, "boom: {grounded: driven}", "`driven` is not known"),
        (SPHERE, "gap: 1 mm, boom: {grounded: true}", "widen the gap to more than 1.6 mm"),
        (SPHERE, "gap: 1 mm, boom: {material: steel}", "unless it has `grounded: false`"),
        (WIRE, "capacitance: 8 pF, boom: {length: {min: 1 m, max: 2 m}}", "`boom length` is free"),
    ] {
        let message = parsed(&format!("{antenna}, {more}"), "").unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_drawing_tells_a_grounded_boom_from_an_insulating_one() {
    for (grounded, words) in
        [(true, "grounded (black), and end 30 mm"), (false, "insulators (orange)")]
    {
        let text =
            format!("{FLIGHT}antenna: {{{WIRE}, boom: {{length: 2.3 m, grounded: {grounded}}}}}");
        let folder = Folder::with(&[("a.yaml", &text)]);
        folder.run(&["evaluate", "a.yaml"]).expect(0);
        let drawing = folder.read("reports/a/antenna.svg");
        // 2 × (0.15 + 2.3 + 0.03 + 0.5) m.
        assert!(drawing.contains(words) && drawing.contains("overall: 5.96 m"), "{drawing}");
    }
}

#[test]
fn a_boom_of_metal_or_carbon_is_grounded_unless_it_is_said_not_to_be() {
    let path = in_repository("tests/data/scenarios/boom.yaml");
    // h in free space is 2.06 m on grounded booms, and nearly the 3.3 m between the centres on insulating ones.
    for (key, value, height, material) in [
        ("material", "aluminium", 2.06, "aluminium"),
        ("material", "CFRP", 2.06, "carbon-fibre"),
        ("grounded", "false", 3.29, "aluminium"),
        ("material", "null", 3.29, "fibreglass"),
    ] {
        let set = [(&*format!("antenna.boom.{key}"), value), ("model", "{c: 5 pF}")];
        let scenario = Scenario::load_with_values(&path, &set).unwrap();
        let outcome = whipz::evaluate(&scenario, &Options::default()).unwrap();
        assert_close(outcome.effective_height(), height, 5e-3);
        assert_eq!(antenna_of(&outcome)["boom_material"]["name"], material);
    }
    let unstated = parsed(&format!("{SPHERE}, boom: {{grounded: true}}"), "").unwrap();
    assert!(unstated.warnings().concat().contains("Give their `material`"));
}
