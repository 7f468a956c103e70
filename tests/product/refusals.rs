//! Bad scenarios get the file, the place and the fix.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use whipz::{ErrorKind, Options, Scenario};

use crate::support::{FIXED, FREE, Folder, in_repository};

#[test]
fn each_fault_names_its_line_and_its_fix() {
    for (from, to, line, message) in [
        ("model: magnetized", "model: magnetised", 2, "did you mean `magnetized`?"),
        ("model: magnetized", "model:", 2, "a given source needs"),
        ("spin: 2 Hz", "spin: 2 Hz\naltitude: [80, 300]", 12, "did you mean `80 km`?"),
        ("spin: 2 Hz", "spin: 2 Hz\nband: [3, 60 kHz]", 12, "did you mean `3 kHz`?"),
        ("spin: 2 Hz", "spin: 2 Hz\nband: [60 kHz, 3 kHz]", 12, "must be under the second"),
        ("spin: 2 Hz", "spin: 2 Hz\nplasma: {field_angle: 90}", 12, "did you mean `90 deg`?"),
        ("spin: 2 Hz", "spin: 2 Hz\nspin: 3 Hz", 12, "given twice"),
        ("spin: 2 Hz", "spin: 2 Hz\nformat: 2\nnew_key: 1", 12, "upgrade whipz"),
        ("spin: 2 Hz\n", "", 12, "needs the spin rate"),
        ("wallops/jul-day-solarmax", "wallops", 1, "`wallops/*`"),
        ("wallops/jul-day-solarmax", "*/*", 1, "in quotes"),
        ("  radius", "\tradius", 6, "spaces, not tabs"),
        ("radius", "raduis", 6, "did you mean `radius`?"),
        ("radius: 2 mm", "radius: 2", 6, "did you mean `2 mm`?"),
        ("radius: 2 mm", "radius: .nan", 6, "not a length"),
        ("radius: 2 mm", "radius: -2 mm", 6, "check its sign"),
        ("radius: 2 mm", "radius:", 6, "there is no value"),
        ("radius: 2 mm", "radius: [1 mm, 2 mm]", 6, "range or choices"),
        ("radius: 2 mm", "radius: {value: 2 mm, tolerance: 0.01}", 6, "a share or an amount"),
        ("radius: 2 mm", "radius: 2 mm\n  capacitance: 135 pF", 7, "`length` is free"),
        ("radius: 2 mm", "radius: 2 mm\n  material: unobtainium", 7, "not a known material"),
        ("radius: 2 mm", "radius: 2 mm\n  boom_wall: 1 mm", 7, "only spheres have booms"),
        ("elements: 4", "elements: 2.5", 4, "whole number"),
        ("elements: 4", "elements: 4\n  kind: dipole", 4, "two arms"),
        ("c: 6 pF", "c: 6 kΩ", 8, "receiver[1].shunt.c: `6 kΩ` is a resistance"),
        ("c: 6 pF", "c: 6,8 pF", 8, "decimals with a point"),
        ("c: 6 pF", "c:6pF", 8, "a space after the colon"),
        ("c: 6 pF", "c: {value: 6 pF, tolerance: 120 %}", 8, "above zero"),
        ("c: 6 pF", "c: {value: 6 pF, tolerance: 0.5}", 8, "a share or an amount"),
        ("c: 6 pF", "c: {min: 0 pF, max: 6 pF}", 8, "must be above zero"),
        ("spin: 2 Hz", "spin: 2 Hz\ntemperature: 25", 12, "did you mean `25 °C`?"),
        ("c: 6 pF", "r: 10 mΩ", 8, "did you mean `10 MΩ`?"),
        ("c: 6 pF", "r: 0", 8, "shorts the signal to ground"),
        ("{c: 6 pF}", "{}", 8, "open circuit"),
        ("{min: 10 pF, max: 10 nF}", "0 pF", 9, "leaves the ladder open"),
        ("min: 10 pF, max: 10 nF", "min: 10 nF, max: 10 pF", 9, "swap them"),
        (
            "min: 100 kΩ, max: 1 GΩ",
            "min: 4.8 MΩ, max: 6 MΩ, series: E6",
            10,
            "no standard E6 value lies from 4.8 MΩ to 6 MΩ; the nearest are 4.7 MΩ and 6.8 MΩ",
        ),
        (
            "{r: {min: 100 kΩ, max: 1 GΩ}}",
            "{c: 5 pF}\namplifier: {bias_current: 1 pA}",
            7,
            "no DC path to ground",
        ),
        ("shunt", "series", 7, "the ladder is open"),
        ("max_mass: 200 g", "max_mass: 200", 14, "did you mean `200 g`?"),
        ("max_mass: 200 g", "max_mass:", 14, "limits.max_mass: there is no value"),
        ("max_mass: 200 g", "max_mass: [1 g]", 14, "a single value belongs here, not a list"),
        ("spin: 2 Hz", "spin:", 11, "spin: there is no value"),
        ("spin: 2 Hz", "spin: 2 Hz\nplasma: {speed: []}", 12, "the list is empty"),
        ("spin: 2 Hz", "spin: 2 Hz\nadc: 14", 12, "adc: keys belong here"),
        ("spin: 2 Hz", "spin: 2 Hz\nadc: [2 V, 14, 1 MHz]", 12, "adc: keys belong here"),
        ("max: 2 m", "maxx: 2 m", 5, "antenna.length: unknown key `maxx`; did you mean `max`?"),
        ("spin:", "  - follower: {phase_margin: 60 deg}\nspin:", 11, "the follower's `bandwidth`"),
        (
            "spin:",
            "  - follower:\n      choices:\n        - {gain: 1}\n        - {gain: 1 pF}\nspin:",
            14,
            "receiver[4].follower.choices[2].gain: `1 pF` is a capacitance",
        ),
        ("spin:", "  - follower: {gain: 1, choices: [{gain: 0.9}]}\nspin:", 11, "given twice"),
        (
            "spin:",
            "  - follower:\n      choices:\n        - {gain: 0.9}\n        -\nspin:",
            14,
            "there is no value",
        ),
        ("max: 1 GΩ", "max: 470", 10, "did you mean `470 kΩ`?"),
        ("max_mass", "mass", 14, "did you mean `max_mass`?"),
        ("max_mass: 200 g", "max_offset: 5 mV", 14, "needs a bias current"),
    ] {
        let error = Scenario::parse(&FREE.replace(from, to), "s.yaml").unwrap_err().to_string();
        assert!(
            error.starts_with(&format!("s.yaml:{line}: ")) && error.contains(message),
            "{to}: {error}"
        );
    }
}

#[test]
fn bad_input_ends_with_status_2_and_writes_nothing() {
    let touching = FIXED.replace("elements: 4", "elements: 24").replace("2 mm", "30 mm");
    let high = format!("{FIXED}altitude: [80 km, 900 km]");
    let folder = Folder::with(&[
        ("free.yaml", FREE),
        ("fixed.yaml", FIXED),
        ("touching.yaml", &touching),
        ("high.yaml", &high),
        ("empty.yaml", ""),
    ]);
    for (arguments, message) in [
        (["evaluate", "free.yaml"].as_slice(), "these values are free: length, C2 and R3"),
        (&["evaluate", "missing.yaml"], "missing.yaml"),
        (&["evaluate", "empty.yaml"], "not a scenario"),
        (&["evaluate", "touching.yaml"], "touch"),
        (&["evaluate", "high.yaml"], "`altitude: [80 km, 500 km]` would work"),
        (&["table", "fixed.yaml", "--altitude", "600 km"], "outside the ionosphere"),
        (&["tradeoff", "free.yaml", "--limit", "max_weight"], "no limit `max_weight`"),
        (&["profile", "esrange/jan-day-solarmx"], "did you mean `esrange/jan-day-solarmax`?"),
        (&["optimize"], "name the scenario"),
    ] {
        let run = folder.run(arguments).expect(2);
        assert!(run.stdout.is_empty() && run.stderr.contains(message), "{run:?}");
    }
    assert!(!folder.path("reports").exists());
}

#[test]
fn a_number_with_no_unit_beside_one_that_has_a_unit_is_refused_with_the_likely_spelling() {
    for (name, line, spelling) in [
        ("once", 4, "did you mean `10 kΩ`?"),
        ("comma", 4, "`4.7 kΩ` with a decimal point"),
        ("length", 2, "`1.5 m` with a decimal point"),
        ("gain", 8, "did you mean `20 dB`"),
    ] {
        let path = in_repository(&format!("tests/data/scenarios/bare-number/{name}.yaml"));
        let error = Scenario::load(path).unwrap_err();
        assert!(error.line() == Some(line) && error.to_string().contains(spelling), "{error}");
    }
    for (from, to) in [
        ("min: 100 kΩ, max: 1 GΩ", "min: 1e5, max: 1e9"),
        ("min: 100 kΩ, max: 1 GΩ", "choices: [470k, 4M7, 1 GΩ]"),
        ("spin:", "amplifier: {capacitance: {min: 0, max: 5 pF}}\nspin:"),
    ] {
        Scenario::parse(&FREE.replace(from, to), "s.yaml").expect(to);
    }
}

#[test]
fn too_many_sections_or_cases_are_refused() {
    let sections = format!("{FIXED}{}", "  - shunt: {c: 1 pF}\n".repeat(32));
    let scales: Vec<String> = (1..=13).map(|scale| scale.to_string()).collect();
    let cases = format!(
        "{}plasma: {{sheath_scale: [{}]}}",
        FIXED.replace("k9m19-iri", "'*/*'"),
        scales.join(", ")
    );
    for text in [sections, cases, "#".repeat(300_000)] {
        assert_eq!(Scenario::parse(&text, "s.yaml").unwrap_err().kind(), ErrorKind::TooLarge);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1966), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_scenario_is_refused_or_gives_finite_scores(
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..4_usize, "[-0-9.e:,&*{}\\[\\] \n\tkMGmpµ'\"#!]{0,3}"), 1..3),
    ) {
        let mut text: Vec<char> = FIXED.chars().collect();
        for (at, removed, added) in edits {
            let at = at.index(text.len());
            text.splice(at..(at + removed).min(text.len()), added.chars());
        }
        match Scenario::parse(&String::from_iter(text), "s.yaml").and_then(|scenario| whipz::evaluate(&scenario, &Options::default())) {
            Ok(outcome) => prop_assert!(outcome.worst_db().is_finite() && outcome.rms_db() <= outcome.worst_db()),
            Err(error) => prop_assert!(error.to_string().starts_with("s.yaml")),
        }
    }
}
