//! A `network`: the search for a ladder's arrangement, and what it says of the others.

use serde_json::Value;
use whipz::{AntennaSpec, ErrorKind, LimitKind, Options, Outcome, Scenario, Spec, StageSpec};

use crate::support::{Folder, number, unwrapped};

const NETWORK: &str = "network: {parts: 4, r: {min: 1 kΩ, max: 1 GΩ}, c: {min: 1 pF, max: 10 nF}}";

/// A passive dipole with these `stages` behind its mount.
fn passive(stages: &str) -> String {
    format!(
        "ionosphere: [esrange/jan-night-solarmin, esrange/jul-day-solarmax]
plasma: {{speed: 1 km/s}}
antenna: {{kind: dipole, length: 1.5 m, radius: 6 mm}}
receiver: [shunt: {{c: 3 pF, stray: true}}, {stages}]
amplifier: {{capacitance: 2 pF, voltage_noise: 5 nV/rtHz, bias_current: 10 pA}}
spin: 2 Hz
limits: {{min_spin_rejection: 70 dB, max_recovery: 20 ms, max_offset: 5 mV}}"
    )
}

/// A quick scenario with these `stages`.
fn small(stages: &str) -> String {
    format!(
        "ionosphere: esrange/jan-night-solarmin
model: magnetized
antenna: {{elements: 4, length: 1 m, radius: 2 mm}}
receiver: [{stages}]
amplifier: {{capacitance: 2 pF, voltage_noise: 5 nV/rtHz}}
spin: 2 Hz
samples: 5
limits: {{min_spin_rejection: 40 dB}}"
    )
}

fn optimized(text: &str) -> Outcome {
    whipz::optimize(&Scenario::parse(text, "s.yaml").unwrap(), &Options::default()).unwrap()
}

fn json(outcome: &Outcome, field: &str) -> Value {
    serde_json::from_str(&outcome.field_to_json(field).unwrap()).unwrap()
}

/// `series C, shunt R`.
fn drawn(sections: &[Value]) -> String {
    let each = sections.iter().map(|section| {
        let letter = |key: &str, letter| if section[key].is_null() { "" } else { letter };
        let kind = section["kind"].as_str().unwrap();
        format!("{kind} {}{}", letter("r_ohm", "R"), letter("c_f", "C"))
    });
    each.collect::<Vec<_>>().join(", ")
}

/// The expected figures are the best of all 96 arrangements, each written out and searched by itself in whipz 0.1.0.
#[test]
fn the_best_of_all_arrangements_is_found_with_what_fewer_parts_give() {
    for (rejection, two_parts, best, arrangement) in [
        ("70 dB", 10.695, 3.257, "series C, shunt R, series C, shunt R"),
        ("45 dB", 2.967, 2.818, "shunt R, series C, shunt R"),
    ] {
        let outcome = optimized(&passive(NETWORK).replace("70 dB", rejection));
        let design = json(&outcome, "design");
        assert_eq!(drawn(&design["receiver"].as_array().unwrap()[1..]), arrangement);
        assert!(
            outcome.limits_met() && (outcome.worst_db() - best).abs() < 0.03,
            "{}",
            outcome.summary()
        );
        let networks = json(&outcome, "networks");
        assert_eq!(drawn(networks[2]["sections"].as_array().unwrap()), "series C, shunt R");
        assert!((number(&networks, "/2/score_db") - two_parts).abs() < 0.01, "{networks}");
        let met: Vec<bool> = outcome.networks().iter().map(|each| each.limits_met).collect();
        assert_eq!(met, [false, false, true, true, true]);
        let two = format!(
            "The best network scores {:.2} dB with 2 parts",
            number(&networks, "/2/score_db")
        );
        assert!(unwrapped(&outcome.summary()).contains(&two), "{}", outcome.summary());
    }
}

#[test]
fn each_size_is_the_best_of_its_ladders_written_out_behind_a_follower() {
    let r = "r: {min: 1 kΩ, max: 100 kΩ, series: E6, tolerance: 1 %}";
    let c = "c: {min: 1 nF, max: 22 nF, series: E6, tolerance: 5 %}";
    let behind =
        |stages: &str| small(&format!("shunt: {{r: 100 MΩ, c: 5 pF}}, follower: {{}}, {stages}"));
    let mut ladders = vec![format!("series: {{{r}, {c}}}"), format!("shunt: {{{r}, {c}}}")];
    for (first, second) in [(r, r), (r, c), (c, r), (c, c)] {
        ladders.push(format!("series: {{{first}}}, shunt: {{{second}}}"));
        ladders.push(format!("shunt: {{{first}}}, series: {{{second}}}"));
    }
    let corner = |outcome: &Outcome| number(&json(outcome, "tolerance"), "/worst_corner_db");
    let alone = ladders.iter().map(|ladder| optimized(&behind(ladder))).filter(Outcome::limits_met);
    let least = alone.map(|outcome| corner(&outcome)).fold(f64::INFINITY, f64::min);
    let outcome = optimized(&behind(&format!("network: {{parts: 2, {r}, {c}}}")));
    assert!(outcome.limits_met() && (corner(&outcome) - least).abs() < 1e-3, "{least}");
    assert_eq!(outcome.networks()[2].score_db, corner(&outcome));
}

#[test]
fn the_design_holds_ordinary_sections_and_is_the_same_on_any_number_of_threads() {
    let folder = Folder::with(&[("a.yaml", &passive(&NETWORK.replace('4', "3")))]);
    let found = folder.run(&["optimize", "a.yaml", "--json", "--out", "out"]).expect(0).json();
    let again = folder.result(&["evaluate", "out/design.yaml"]);
    assert_eq!((&again["design"], &again["score"]), (&found["design"], &found["score"]));
    assert!(again["networks"].as_array().unwrap().is_empty());
    assert!(folder.read("out/report.html").contains("The best network of each size"));
    let mut alone = folder.command(&["optimize", "a.yaml", "--json", "--no-report"]);
    let alone = alone.env("RAYON_NUM_THREADS", "1").output().unwrap().stdout;
    assert_eq!(serde_json::from_slice::<Value>(&alone).unwrap(), found);
    assert!(folder.run(&["evaluate", "a.yaml"]).expect(2).stderr.contains("free: the `network`;"));
}

#[test]
fn a_part_that_buys_too_little_is_left_out() {
    let unlimited = |stages: &str| small(stages).replace("min_spin_rejection: 40 dB", "");
    let outcome = optimized(&unlimited(
        "shunt: {r: 1 GΩ}, follower: {}, network: {parts: 2, r: {min: 1k, max: 1M}}",
    ));
    assert_eq!(json(&outcome, "design")["receiver"].as_array().unwrap().len(), 2);
    assert!(
        unwrapped(&outcome.summary()).contains("with 0 parts; more buy nothing"),
        "{}",
        outcome.summary()
    );
}

#[test]
fn every_suggested_setting_works_as_printed_and_buys_what_it_says() {
    let ahead = "network: {parts: 2, c: {min: 10 pF, max: 20 pF}, r: {min: 1 MΩ, max: 10 MΩ}}";
    let mut names = Vec::new();
    for load in ["shunt: {c: 1 pF}", "shunt: {c: 100 pF}"] {
        let folder = Folder::with(&[("a.yaml", &small(&format!("{ahead}, {load}")))]);
        let before = number(&folder.result(&["optimize", "a.yaml"]), "/score/worst_db");
        let summary = folder.run(&["optimize", "a.yaml", "--no-report"]).expect(0).stdout;
        for line in summary.lines().filter(|line| line.contains("`--set")) {
            let setting = line.split('"').nth(1).unwrap();
            let gain: f64 = line.split_whitespace().nth_back(1).unwrap().parse().unwrap();
            let after = folder.result(&["optimize", "a.yaml", "--set", setting]);
            assert!(before - number(&after, "/score/worst_db") > gain - 0.01, "{line}");
            names.push(setting.split('=').next().unwrap().to_owned());
        }
        // The number of a section behind the network depends on the arrangement, so it names nothing.
        folder.run(&["optimize", "a.yaml", "--set", "C2=5 pF"]).expect(2);
    }
    assert!(
        ["network.c.max", "receiver.2.c"].iter().all(|name| names.contains(&name.to_string())),
        "{names:?}"
    );
}

#[test]
fn a_built_network_is_that_of_the_file() {
    let built = Scenario::builder("s")
        .ionosphere("esrange/jan-night-solarmin")
        .model("magnetized")
        .antenna(AntennaSpec::whip(1.0, 2e-3).elements(4.0))
        .stage(StageSpec::network(2).r(Spec::range(1e3, 1e9)).c(Spec::range(1e-12, 1e-8)))
        .amplifier(whipz::AmplifierSpec::default().capacitance(2e-12).voltage_noise(5e-9))
        .spin(2.0)
        .limit(LimitKind::SpinRejection, 40.0);
    let built = whipz::optimize(&built.build().unwrap(), &Options::default()).unwrap();
    let set =
        Scenario::parse(&small(NETWORK), "s.yaml").unwrap().with_values(&[("network.parts", "2")]);
    assert_eq!(
        built.networks(),
        whipz::optimize(&set.unwrap(), &Options::default()).unwrap().networks()
    );
    assert_eq!(built.networks().len(), 3);
}

#[test]
fn a_faulty_network_is_refused_and_not_skipped() {
    for (stages, cause) in [
        ("network: {parts: 7, r: 1 MΩ}", "network.parts"),
        ("network: {parts: 2}", "add `r`, `c` or both"),
        ("network: {r: 1 MΩ, c: 5 kΩ}", "network.c"),
        ("network: {r: 0, c: 5 pF}", "network.r"),
        ("network: {r: 1 MΩ}, network: {c: 1 pF}", "a second network"),
        ("network: {r: 1 MΩ}, shunt: {r: 1 pF}", "receiver[2].shunt.r"),
    ] {
        let error = Scenario::parse(&small(stages), "s.yaml").unwrap_err();
        assert!(error.line() == Some(4) && error.to_string().contains(cause), "{error}");
    }
    let followers = "follower: {choices: [{}, {}, {}, {}, {}]}";
    let error =
        Scenario::parse(&small(&format!("{followers}, {}", NETWORK.replace('4', "6"))), "s.yaml");
    let error = error.unwrap_err();
    assert!(
        error.kind() == ErrorKind::TooLarge && error.to_string().contains("2875 candidates"),
        "{error}"
    );
}

#[test]
fn the_antennas_own_share_is_what_an_ideal_follower_leaves() {
    let loaded =
        optimized(&passive("series: {c: 20 pF}, shunt: {r: 1 MΩ}").replace("70 dB", "10 dB"));
    let ideal = passive("follower: {}").replace("shunt: {c: 3 pF, stray: true}, ", "");
    let ideal = optimized(ideal.split("limits").next().unwrap());
    assert!(ideal.worst_db() > 0.1 && (loaded.unloaded_db() - ideal.worst_db()).abs() < 1e-3);
    assert_eq!(number(&json(&loaded, "figures"), "/unloaded_db"), loaded.unloaded_db());
    assert!(unwrapped(&loaded.summary()).contains("A guarded follower is the usual remedy"));
    assert!(ideal.summary().contains("improve the antenna first"));
}

#[test]
fn a_bare_number_that_is_plainly_in_si_may_stand_beside_a_unit() {
    let with = |range: &str| Scenario::parse(&small(&format!("shunt: {{{range}}}")), "s.yaml");
    for range in
        ["c: {min: 11 nF, max: 1.0e-07}", "r: {min: 10 kΩ, max: 2e6}", "r: {min: 100, max: 470 Ω}"]
    {
        with(range).expect(range);
    }
    for range in ["r: {min: 1 kΩ, max: 1000}", "c: {choices: [1.0e-12, 22, 47 pF]}"] {
        assert!(with(range).unwrap_err().to_string().contains("has no unit"), "{range}");
    }
}
