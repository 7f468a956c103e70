//! What each command prints and writes.

mod folder;

use std::process::Stdio;

use crate::support::{FIXED, FREE, Folder, number, unwrapped};

#[test]
fn init_then_optimize_works_in_an_empty_folder() {
    let folder = Folder::with(&[]);
    folder.run(&["init"]).expect(0);
    let run = folder.run(&["optimize", "--json"]).expect(0);
    assert_eq!(run.stdout, folder.read("reports/scenario/result.json"));
    for name in ["design.yaml", "parts.csv", "calibration.csv", "front-end.cir", "front-end.lib"] {
        assert!(!folder.read(&format!("reports/scenario/{name}")).is_empty());
    }
    assert!(folder.run(&["init"]).expect(2).stderr.contains("never overwritten"));
    folder.run(&["init", "k9m19-optimised"]).expect(0);
    assert!(folder.path("k9m19-as-flown.yaml").exists(), "an example brings its baseline");
}

#[test]
fn the_resonance_is_found_and_explained() {
    let folder = Folder::with(&[("s.yaml", FIXED)]);
    assert!(
        (number(&folder.result(&["evaluate", "s.yaml"]), "/score/worst_db") - 96.4).abs() < 0.05
    );
    let run = folder.run(&["evaluate", "s.yaml", "--no-report"]).expect(0);
    for phrase in
        ["sheath resonance", "No receiver removes it", "objective: rms", "model: magnetized"]
    {
        assert!(unwrapped(&run.stdout).contains(phrase), "{phrase}");
    }
    assert!(run.stderr.contains("135 pF is used as given"));
    assert!(!folder.path("reports").exists());
}

#[test]
fn one_seed_gives_one_answer_at_any_thread_count() {
    let folder = Folder::with(&[(
        "s.yaml",
        &FREE.replace("max: 10 nF", "max: 10 nF, series: E12, tolerance: 5 %"),
    )]);
    let [one, five] = ["1", "5"].map(|threads| {
        let mut command =
            folder.command(&["optimize", "s.yaml", "--json", "--no-report", "--seed", "9"]);
        command.env("RAYON_NUM_THREADS", threads).output().unwrap().stdout
    });
    assert!(!one.is_empty() && one == five);
}

#[test]
fn limits_that_conflict_are_named_and_the_nearest_design_is_written() {
    // At the least length, 28 Hz needs a radius of 4.95 mm, and four such rods weigh 416 g.
    let text = FREE.replace("radius: 2 mm", "radius: {min: 1 mm, max: 6 mm}")
        + "  min_bending_frequency: 28 Hz\n";
    let folder = Folder::with(&[("s.yaml", &text)]);
    let result = folder.run(&["optimize", "s.yaml", "--json"]).expect(1).json();
    assert_eq!(
        result["search"]["conflict"],
        serde_json::json!(["max_mass", "min_bending_frequency"])
    );
    assert_eq!(result["limits"][0]["met"], true);
    assert_eq!(number(&result, "/design/antenna/length_m"), 0.5);
    folder.run(&["evaluate", "reports/s/design.yaml", "--no-report"]).expect(1);
}

#[test]
fn a_written_design_finds_its_files_from_any_folder() {
    let profile = Folder::with(&[]).run(&["profile", "thumba/jan-day-solarmin"]).expect(0).stdout;
    let text = FREE.replace("wallops/jul-day-solarmax", "air/*.csv");
    let (folder, elsewhere) =
        (Folder::with(&[("in/s.yaml", &text), ("in/air/a [1].csv", &profile)]), Folder::with(&[]));
    let found = folder.run(&["optimize", "in/s.yaml", "--json"]).expect(0).json();
    std::fs::copy(folder.path("reports/s/design.yaml"), elsewhere.path("design.yaml")).unwrap();
    let again = elsewhere.result(&["evaluate", "design.yaml"]);
    assert_eq!(
        (&again["score"], &again["design"], &again["name"]),
        (&found["score"], &found["design"], &found["name"])
    );
}

#[test]
fn a_design_holds_its_numbers_and_truth_values_without_quotes() {
    let stages = "10 pF, stray: true}\n  - follower: {gain: {choices: [0.9999]}}";
    let folder =
        Folder::with(&[("s.yaml", &format!("name: '1.10'\n{}", FIXED.replace("10 pF}", stages)))]);
    folder.run(&["evaluate", "s.yaml"]).expect(0);
    let design = folder.read("reports/s/design.yaml");
    for line in ["stray: true\n", "gain: 0.9999\n", "elements: 4\n", "name: \"1.10\"\n"] {
        assert!(design.contains(line), "{design}");
    }
}

#[test]
fn a_tradeoff_stays_within_what_a_limit_may_be() {
    // 12 dB below this limit is less than none.
    let folder = Folder::with(&[("s.yaml", &FREE.replace("45 dB", "10 dB"))]);
    let flags = ["--limit", "min_spin_rejection", "--points", "3", "--out", "out"];
    folder.run(&[&["tradeoff", "s.yaml"], &flags[..]].concat()).expect(0);
    assert_eq!(number(&folder.result(&["evaluate", "out/design-3.yaml"]), "/limits/0/limit"), 0.0);
}

#[test]
fn the_table_obeys_equation_3() {
    let run = Folder::with(&[("s.yaml", FIXED)])
        .run(&[
            "table",
            "s.yaml",
            "--altitude",
            "120 km",
            "--frequency",
            "3 kHz",
            "--frequency",
            "10k",
        ])
        .expect(0);
    assert!(run.stdout.starts_with("ionosphere,model,altitude_km,frequency_hz,zp_re,zp_im,zs_re,zs_im,zin_re,zin_im,kc_re,kc_im,kc_db,noise_v_per_m_rthz\n"));
    assert_eq!(run.column("frequency_hz"), [3e3, 1e4]);
    let complex = |name: &str| {
        whipz::Complex64::new(
            run.column(&format!("{name}_re"))[1],
            run.column(&format!("{name}_im"))[1],
        )
    };
    let input = 1.0 / whipz::Complex64::new(1e-7, std::f64::consts::TAU * 1e4 * 1e-11);
    assert!((complex("zin") / input - 1.0).norm() < 1e-14);
    assert!((complex("kc") - 1.0 - (complex("zp") + complex("zs")) / input).norm() < 1e-14);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::with(&[("s.yaml", &FIXED.replace("k9m19-iri", "esrange/*"))]);
    for arguments in [["table", "s.yaml", "--quiet"], ["evaluate", "s.yaml", "--no-report"]] {
        let mut child = folder
            .command(&arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        drop(child.stdout.take());
        assert_eq!(child.wait().unwrap().code(), Some(0));
    }
}

#[test]
fn compare_ranks_and_says_when_that_is_unfair() {
    let poor = format!(
        "name: \"=poor\\nname\"\n{}",
        FIXED.replace("kamada", "magnetized").replace("10 MΩ", "100 kΩ")
    );
    let good = FIXED.replace("kamada", "magnetized").replace("k9m19-iri", "kamada-night");
    let folder = Folder::with(&[("poor.yaml", &poor), ("good.yaml", &good)]);
    let result = folder.run(&["compare", "poor.yaml", "good.yaml", "--json"]).expect(0).json();
    assert_eq!(result["ranking"][0]["name"], "good");
    assert!(
        result["warnings"][0]
            .as_str()
            .unwrap()
            .contains("differ in ionosphere, so the ranking is unfair")
    );
    assert!(folder.read("reports/compare/comparison.csv").contains("\n2,\"'=poor\nname\",whip,"));
    folder.run(&["evaluate", "poor.yaml"]).expect(0);
    assert!(
        folder.read("reports/poor/front-end.cir").starts_with("* whipz front end: =poor name.\n")
    );
}

#[test]
fn scenarios_are_found_by_a_pattern_or_as_the_only_one_that_is_not_hidden() {
    let folder = Folder::with(&[("a[1].yaml", FIXED), (".settings.yaml", "of another tool")]);
    assert_eq!(folder.result(&["evaluate"])["name"], "a[1]");
    folder.write("a1.yaml", FIXED);
    assert_eq!(folder.result(&["compare", "a[1].yaml"])["ranking"][0]["name"], "a[1]");
    assert_eq!(folder.result(&["compare", "a*.yaml"])["ranking"].as_array().unwrap().len(), 2);
    assert!(folder.run(&["compare", "b*.yaml"]).expect(2).stderr.contains("b*.yaml"));
}

#[test]
fn a_tradeoff_never_gets_worse_as_its_limit_loosens() {
    let folder = Folder::with(&[("s.yaml", FREE)]);
    let result =
        folder.run(&["tradeoff", "s.yaml", "--limit", "max_mass", "--json"]).expect(0).json();
    let points = result["points"].as_array().unwrap();
    // Four rods of 0.5 m weigh 67.9 g.
    assert_eq!(
        (points.len(), number(&points[0], "/limit"), &points[0]["met"]),
        (9, 0.05, &false.into())
    );
    let scores: Vec<f64> = points[1..].iter().map(|point| number(point, "/score_db")).collect();
    assert!(scores.is_sorted_by(|a, b| a >= b) && scores[0] > scores[7] + 0.1, "{scores:?}");
    let last = folder.result(&["evaluate", "reports/s/tradeoff-max_mass/design-9.yaml"]);
    assert!((number(&last, "/score/worst_db") - scores[7]).abs() < 1e-6);
    assert_eq!(number(&last, "/limits/1/limit"), 0.8);
}

#[test]
fn a_design_that_leaves_a_theory_is_warned_of_with_numbers() {
    let base = FIXED.replace("kamada", "magnetized").replace(", capacitance: 135 pF", "");
    for (from, to, warning) in [
        ("length: 1 m", "length: 0.15 m", "comparable to the 0.15 m length"),
        ("elements: 4", "elements: 24", "neighbouring ribs merge"),
        ("radius: 2 mm", "radius: 25 mm", "its length is 40 radii"),
        ("length: 1 m", "length: 80 m", "80 m element is not short"),
        ("radius: 2 mm", "radius: 2 mm, position: 1.25 m", "nearly symmetric"),
        ("receiver:", "plasma: {field_angle: 10 deg}\nreceiver:", "10 deg from the field"),
        ("r: 10 MΩ, ", "", "no DC path to ground"),
    ] {
        let run = Folder::with(&[("s.yaml", &base.replace(from, to))])
            .run(&["evaluate", "s.yaml", "--no-report"])
            .expect(0);
        assert!(run.stderr.contains(warning), "{to}: {}", run.stderr);
    }
}

#[test]
fn a_limit_that_is_just_broken_shows_the_digits_that_break_it() {
    // The four rods weigh 135.717 g.
    let folder = Folder::with(&[("s.yaml", &format!("{FIXED}limits: {{max_mass: 135.7 g}}"))]);
    let summary = unwrapped(&folder.run(&["evaluate", "s.yaml", "--no-report"]).expect(1).stdout);
    assert!(summary.contains("≤ 135.7 g 135.72 g"), "{summary}");
}

#[test]
fn a_blind_antenna_is_called_so_and_meets_no_noise_limit() {
    // Radial ribs halfway along the 2.5 m body see no field.
    let at = |position: &str| {
        FIXED
            .replace("capacitance: 135 pF", &format!("position: {position}"))
            .replace("kamada", "magnetized")
            + "limits: {max_noise: 1 mV/m/rtHz}"
    };
    for (position, is_blind) in [
        ("1.25 m", true),
        ("{value: 1.2 m, tolerance: 0.1 m}", true),
        ("{value: 1 m, tolerance: 0.1 m}", false),
    ] {
        let folder = Folder::with(&[("s.yaml", &at(position))]);
        let summary =
            unwrapped(&folder.run(&["evaluate", "s.yaml"]).expect(is_blind.into()).stdout);
        assert_eq!(
            [summary.contains("the antenna is blind"), summary.contains("unbounded none BROKEN")],
            [is_blind; 2],
            "{summary}"
        );
    }
}

#[test]
fn every_limit_that_cannot_be_met_is_named() {
    let text =
        FREE.replace("200 g", "1 g") + "  max_recovery: 1 ns\n  min_bending_frequency: 1 kHz\n";
    let result = Folder::with(&[("s.yaml", &text)])
        .run(&["optimize", "s.yaml", "--json", "--no-report"])
        .expect(1)
        .json();
    assert_eq!(
        result["search"]["conflict"],
        serde_json::json!(["min_bending_frequency", "max_recovery", "max_mass"])
    );
}

#[test]
fn a_value_that_a_clearance_holds_is_said_to_be() {
    let text = FIXED
        .replace("2 mm, capacitance: 135 pF", "{min: 1 mm, max: 50 mm}")
        .replace("kamada", "magnetized");
    let run = Folder::with(&[("s.yaml", &text)])
        .run(&["optimize", "s.yaml", "--no-report", "--verbose"])
        .expect(0);
    assert!(
        unwrapped(&run.stdout).contains("held there by the antenna's clearances"),
        "{}",
        run.stdout
    );
}

#[test]
fn the_schema_names_the_keys_of_a_scenario() {
    let folder = Folder::with(&[]);
    let schema = folder.run(&["schema"]).expect(0).json();
    assert_eq!(schema["additionalProperties"], false);
    for key in ["antenna", "receiver", "signal"] {
        assert!(schema["properties"][key].is_object(), "{key}");
    }
    assert!(folder.run(&["schema", "--out", "x"]).expect(2).stderr.contains("`> FILE`"));
}
