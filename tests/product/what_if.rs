//! Values that are set from the command line, and a trade-off against a value.

use serde_json::Value;
use whipz::{Options, Scenario};

use crate::support::{FIXED, FREE, Folder, in_repository, number, numbers};

const FOLLOWER: &str = "\
name: s
ionosphere: wallops/jul-day-solarmax
model: magnetized
antenna: {kind: dipole, length: 1.5 m, radius: 5 mm}
receiver:
  - shunt: {r: 1 GΩ}
  - follower: {gain: 0.99, capacitance: 4 pF}
  - series: {c: {value: 10 nF, tolerance: 5 %}}
  - shunt: {r: {min: 1 kΩ, max: 100 kΩ}}
spin: 2 Hz
samples: 5
limits: {min_spin_rejection: 45 dB}
";

/// A result without its inputs, whose hashes differ.
fn result(folder: &Folder, arguments: &[&str]) -> Value {
    let mut result = folder.result(arguments);
    result["inputs"].take();
    result
}

#[test]
fn a_value_that_is_set_gives_the_result_of_the_edited_file() {
    let folder = Folder::with(&[("s.yaml", FOLLOWER)]);
    let unchanged = result(&folder, &["optimize", "s.yaml"]);
    for (set, from, to) in [
        ("length=2 m", "1.5 m", "2 m"),
        ("gap=20 mm", "5 mm", "5 mm, gap: 20 mm"),
        ("R4=22 kΩ", "{min: 1 kΩ, max: 100 kΩ}", "22 kΩ"),
        ("r4.max=20 kΩ", "100 kΩ", "20 kΩ"),
        ("C3={min: 1 nF, max: 5 nF}", "{value: 10 nF, tolerance: 5 %}", "{min: 1 nF, max: 5 nF}"),
        ("R1.tolerance=50 %", "1 GΩ", "{value: 1 GΩ, tolerance: 50 %}"),
        ("limits.min_spin_rejection=50 dB", "45 dB", "50 dB"),
        ("limits.max_mass=1 kg", "45 dB", "45 dB, max_mass: 1 kg"),
        ("limits=null", "limits:", "#"),
        ("plasma.sheath_scale=[1, 2]", "spin:", "plasma: {sheath_scale: [1, 2]}\nspin:"),
        ("receiver.2.capacitance=7 pF", "4 pF", "7 pF"),
        ("receiver[1].shunt.c=3 pF", "1 GΩ", "1 GΩ, c: 3 pF"),
        ("follower gain=0.9", "0.99", "0.9"),
        ("follower guard=50 %", "4 pF", "4 pF, guard: 50 %"),
        ("follower.differential_capacitance=8 pF", "4 pF", "4 pF, differential_capacitance: 8 pF"),
        ("amplifier bandwidth=50 kHz", "spin:", "amplifier: {bandwidth: 50 kHz}\nspin:"),
        ("R1.mismatch=20 %", "1 GΩ", "{value: 1 GΩ, mismatch: 20 %}"),
        ("amplifier_gain=10", "spin:", "amplifier: {gain: 10}\nspin:"),
        ("boom length=1 m", "5 mm", "5 mm, boom: {length: 1 m}"),
        ("amplifier_C=1 nF", "spin:", "amplifier: {capacitance: 1 nF}\nspin:"),
    ] {
        folder.write("edited.yaml", FOLLOWER.replacen(from, to, 1));
        let edited = result(&folder, &["optimize", "edited.yaml"]);
        assert_ne!(edited, unchanged, "{set}");
        assert_eq!(result(&folder, &["optimize", "s.yaml", "--set", set]), edited, "{set}");
    }
}

#[test]
fn the_report_lists_what_was_set_and_its_design_holds_it() {
    let folder = Folder::with(&[("s.yaml", &FOLLOWER.replace("model: magnetized\n", ""))]);
    let set = ["--set", "C3=22 nF", "--set", "model=magnetized"];
    let run = folder.run(&[&["optimize", "s.yaml", "--out", "out"], &set[..]].concat()).expect(0);
    let listed = "set: C3 = 22 nF, model = magnetized";
    let page = folder.read("out/report.html");
    assert!(run.stdout.contains(listed) && page.contains(listed), "{}", run.stdout);
    assert!(page.contains("whipz optimize s.yaml --set 'C3=22 nF' --set 'model=magnetized'"));
    let again = folder.result(&["evaluate", "out/design.yaml"]);
    assert_eq!(number(&again, "/design/receiver/2/c_f"), 22e-9);
}

#[test]
fn every_command_that_takes_a_scenario_takes_values() {
    let data = "altitude_km,frequency_hz,voltage_v\n120,5000,1e-3\n";
    let edited = FIXED.replace("10 pF", "47 pF");
    let folder = Folder::with(&[("s.yaml", FIXED), ("t/s.yaml", &edited), ("data.csv", data)]);
    for (job, rest) in [("table", "--quiet"), ("convert", "data.csv"), ("compare", "--no-report")] {
        let set = folder.run(&[job, "s.yaml", rest, "--set", "C1=47 pF"]).expect(0);
        assert_eq!(set.stdout, folder.run(&[job, "t/s.yaml", rest]).stdout, "{job}");
    }
    assert!(folder.run(&["init", "--set", "C1=47 pF"]).expect(2).stderr.contains("no `--set`"));
}

#[test]
fn a_value_that_is_set_is_checked_as_a_file_is() {
    let folder = Folder::with(&[("s.yaml", FOLLOWER)]);
    for (set, cause) in [
        ("R3=1 MΩ", "`length`, `radius`, `R1`, `follower gain`, `follower C`, `C3`, `R4`"),
        ("lenght=1 m", "did you mean `length`?"),
        ("limits.max_mas=1 kg", "did you mean `max_mass`?"),
        ("R1=10 pF", "s.yaml: receiver[1].shunt.r: `10 pF` is a capacitance"),
        ("R1=1,000 MΩ", "`1000 MΩ` for thousands"),
        ("R1=.nan", "not a resistance"),
        ("R1=", "there is no value"),
        ("R1={min: 1M", "not valid YAML"),
        ("receiver.5.r=1 MΩ", "`5` is not a number from 1 to 4"),
        ("limits.max_mass=null", "no `max_mass` to remove"),
    ] {
        let message = folder.run(&["optimize", "s.yaml", "--set", set]).expect(2).stderr;
        assert!(message.contains(cause) && message.contains(set), "{set}: {message}");
    }
    assert!(!folder.path("reports").exists());
}

#[test]
fn each_point_of_a_value_is_the_best_design_with_that_value_and_its_tolerance() {
    let text = FREE
        .replace("{min: 10 pF, max: 10 nF}", "{min: 10 pF, max: 1 nF, series: E6, tolerance: 5 %}");
    let folder = Folder::with(&[("s.yaml", &format!("{text}samples: 5"))]);
    folder.run(&["tradeoff", "s.yaml", "--value", "C2", "--points", "3", "--out", "out"]).expect(0);
    let column = |heading: &str| numbers(&folder.read("out/tradeoff.csv"), heading);
    assert_eq!(column("c2_f"), [10e-12, 100e-12, 1e-9]);
    let fixed = "{value: 100 pF, tolerance: 5 %}";
    folder.write("t.yaml", FREE.replace("{min: 10 pF, max: 10 nF}", fixed));
    for arguments in [["optimize", "t.yaml"], ["evaluate", "out/design-2.yaml"]] {
        let alone = folder.result(&arguments);
        for (heading, expected) in [
            ("score_db", number(&alone, "/tolerance/worst_corner_db")),
            ("noise_v_per_m_per_rthz", number(&alone, "/noise/v_per_m_per_rthz")),
            ("r3_ohm", number(&alone, "/design/receiver/2/r_ohm")),
            ("min_spin_rejection_margin_db", number(&alone, "/limits/0/value") - 45.0),
            ("max_mass_margin_db", 20.0 * (0.2 / number(&alone, "/limits/1/value")).log10()),
        ] {
            let found = column(heading)[1];
            assert!(
                (found - expected).abs() <= 1e-6 * expected.abs() + 1e-13,
                "{heading}: {found}"
            );
        }
    }
}

#[test]
fn any_value_may_move_and_one_that_cannot_be_is_refused() {
    let folder = Folder::with(&[("s.yaml", &FIXED.replace(", capacitance: 135 pF", ""))]);
    let run = |name: &str, from: &str, to: &str| {
        let span = ["--value", name, "--from", from, "--to", to, "--points", "3"];
        folder.run(&[&["tradeoff", "s.yaml", "--json", "--no-report"], &span[..]].concat())
    };
    for (name, from, to, expected) in [
        ("elements", "2", "3", &[2.0, 3.0][..]),
        ("amplifier.capacitance", "10 pF", "0", &[0.0, 5e-12, 10e-12]),
        ("antenna.body.length", "x", "2 m", &[]),
        ("length", "1 m", "2 pF", &[]),
    ] {
        let run = run(name, from, to).expect(if expected.is_empty() { 2 } else { 0 });
        for (index, value) in expected.iter().enumerate() {
            assert_eq!(number(&run.json(), &format!("/points/{index}/limit")), *value, "{name}");
        }
    }
}

#[test]
fn a_choice_of_parts_is_fixed_in_its_result_and_keeps_what_was_set() {
    for choices in
        ["{capacitance: 2 pF}, {capacitance: 9 pF}", "{capacitance: 9 pF}, {capacitance: 2 pF}"]
    {
        let text = FOLLOWER.replace("capacitance: 4 pF", &format!("choices: [{choices}]"));
        let scenario =
            Scenario::parse(&text, "s.yaml").unwrap().with_values(&[("R4", "22 kΩ")]).unwrap();
        let fixed = whipz::optimize(&scenario, &Options::default()).unwrap().fixed_scenario();
        assert_eq!(fixed.files_read(), ["s.yaml: set R4 = 22 kΩ"]);
        let again = whipz::evaluate(&fixed, &Options::default()).unwrap();
        assert_eq!(again.value("follower C"), Some(2e-12));
    }
}

#[test]
fn a_plain_value_keeps_the_tolerance_and_the_mismatch_and_keys_replace_them() {
    let text = std::fs::read_to_string(in_repository("tests/data/scenarios/base.yaml")).unwrap();
    let stated = "{value: 1 pF, tolerance: 0.1 pF}";
    let text = text.replace(stated, "{value: 1 pF, tolerance: 0.1 pF, mismatch: 0.3 pF}");
    let fixed = [
        ("model", "{c: 20 pF}"),
        ("ionosphere", "null"),
        ("limits", "null"),
        ("C6", "10 nF"),
        ("R7", "10 kΩ"),
        ("amplifier gain", "10"),
        ("samples", "1"),
    ];
    let design = |text: &str, set: &[(&str, &str)]| {
        let scenario = Scenario::parse(text, "s.yaml").unwrap();
        let scenario = scenario.with_values(&[&fixed[..], set].concat()).unwrap();
        let outcome = whipz::evaluate(&scenario, &Options::default()).unwrap();
        (outcome.to_scenario(), scenario.files_read().concat())
    };
    let edited = design(&text.replace("{value: 1 pF,", "{value: 900 fF,"), &[]).0;
    assert!(
        edited.contains("value: 900 fF\n      tolerance: 0.1 pF\n      mismatch: 0.3 pF"),
        "{edited}"
    );
    assert_eq!(design(&text, &[("C1", "900 fF")]).0, edited);
    let (replaced, said) = design(&text, &[("C1", "{value: 900 fF}")]);
    assert!(
        !replaced.contains("mismatch")
            && said.contains("(its tolerance is gone) (its mismatch is gone)"),
        "{said}"
    );
}
