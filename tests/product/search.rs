//! Scenarios that are hard for the search, each with its right result.

use serde_json::Value;

use crate::support::{Folder, number, unwrapped};

fn optimized(text: &str, seed: &str) -> Value {
    Folder::with(&[("s.yaml", text)]).result(&["optimize", "s.yaml", "--seed", seed])
}

fn summary(text: &str, status: i32) -> String {
    let folder = Folder::with(&[("s.yaml", text)]);
    unwrapped(&folder.run(&["optimize", "s.yaml", "--no-report"]).expect(status).stdout)
}

#[test]
fn a_notch_that_moves_with_the_design_does_not_keep_the_search_going() {
    let text = |ionosphere: &str, c: &str| {
        format!(
            "ionosphere: {ionosphere}\nmodel: kamada\nobjective: spread\n\
             antenna: {{kind: whip, elements: 3, length: 1.1 m, radius: 4.2 mm}}\n\
             receiver: [{{series: {{c: {c}}}}}, {{shunt: {{r: 260 MΩ, c: 13 pF}}}}]"
        )
    };
    let night = "alcantara/jul-night-solarmin";
    let both = format!("[{night}, alcantara/jan-day-solarmin]");
    for ionosphere in [night, &both] {
        let result = optimized(&text(ionosphere, "{min: 10 pF, max: 7.6 nF}"), "1");
        let found = number(&result, "/score/spread_db");
        assert_eq!(result["search"]["stop"], "converged");
        for c in ["10 pF", "100 pF", "220 pF", "470 pF", "7.6 nF"] {
            let scanned = number(&optimized(&text(ionosphere, c), "1"), "/score/spread_db");
            assert!(found <= scanned + 1e-3, "{found} against {scanned} at {c}");
        }
    }
}

#[test]
fn a_narrow_basin_on_the_far_bound_is_found() {
    let text = "\
ionosphere: kamada-night
model: kamada
band: [20 kHz, 300 kHz]
antenna: {kind: spheres, length: {min: 0.38 m, max: 5 m}, radius: {min: 28 mm, max: 120 mm}, body: none, boom: {material: aluminium, grounded: false}}
receiver:
  - series: {c: {min: 23 pF, max: 720 pF}}
  - series: {c: 13 pF}
  - series: {r: {min: 6.4 kΩ, max: 300 kΩ}}
  - shunt: {c: 6 pF}
  - series: {r: {min: 7.4 kΩ, max: 910 kΩ}, c: {min: 4.3 pF, max: 230 pF}}
  - shunt: {r: {min: 110 kΩ, max: 380 MΩ}}
amplifier: {capacitance: 4.2 pF}
limits: {max_recovery: 1.6 ms, max_mass: 100 g}
";
    for seed in ["7", "11", "13"] {
        let found = number(&optimized(text, seed), "/score/worst_db");
        assert!((found - 14.071).abs() < 2e-3, "seed {seed}: {found}");
    }
}

fn whip(placement: &str) -> String {
    format!(
        "ionosphere: esrange/jan-night-solarmin\nmodel: magnetized\n\
         antenna: {{kind: whip, elements: 4, length: 1 m, radius: 2 mm, {placement}}}\n\
         receiver: [{{shunt: {{r: 100 MΩ, c: 10 pF}}}}]\n"
    )
}

#[test]
fn the_search_chooses_an_antenna_that_receives_and_says_what_the_score_wanted() {
    let text = whip("position: {min: 0.1 m, max: 2 m}");
    let result = optimized(&text, "1");
    assert!(number(&result, "/design/antenna/effective_height_m") >= 0.05);
    let told = summary(&text, 0);
    assert!(told.contains("`min_effective_height` or `max_noise`") && !told.contains("blind"));

    let limited = text + "limits: {min_effective_height: 0.4 m}";
    assert!(!summary(&limited, 0).contains("`max_noise`"));
}

#[test]
fn seeds_agree_where_the_range_of_a_position_holds_a_blind_spot() {
    let text = |position: &str| {
        format!(
            "ionosphere: thumba/jul-day-solarmin\nmodel: debye\nobjective: rms\naltitude: [100 km, 260 km]\n\
             antenna: {{elements: 2, length: 1.2 m, radius: 1.3 mm, position: {position}}}\n\
             receiver: [{{shunt: {{c: 6.8 pF, r: {{min: 280 kΩ, max: 510 MΩ}}}}}}]"
        )
    };
    let score = |position, seed| number(&optimized(&text(position), seed), "/score/rms_db");
    let at_an_end = score("0.1 m", "1").min(score("2 m", "1"));
    for seed in ["1", "2", "3"] {
        assert!(score("{min: 0.1 m, max: 2 m}", seed) < at_an_end + 1e-3, "seed {seed}");
    }
}

#[test]
fn a_search_among_blind_antennas_alone_fails() {
    let blind = whip("position: 1.25 m").replace("c: 10 pF", "c: {min: 5 pF, max: 10 pF}");
    assert!(summary(&blind, 1).contains("the antenna is blind"));
}

#[test]
fn an_attenuator_that_spread_chooses_is_called_so() {
    let text = |least: &str| {
        format!(
            "ionosphere: esrange/jan-night-solarmin\nmodel: magnetized\nobjective: spread\n\
             antenna: {{kind: whip, elements: 4, length: 1 m, radius: 2 mm}}\n\
             receiver: [{{series: {{c: {{min: {least}, max: 10 nF}}}}}}, \
             {{shunt: {{r: {{min: 100 MΩ, max: 1 GΩ}}, c: 30 pF}}}}]"
        )
    };
    // 2 pF into 30 pF is a divider of 16, or 24.1 dB. Each 3 dB of that buys more than 0.05 dB of spread.
    let told = summary(&text("2 pF"), 0);
    assert!(told.contains("an attenuator: it loses about 24 dB") && told.contains("`max_noise`"));
    assert!(!summary(&text("1 nF"), 0).contains("attenuator"));
}

#[test]
fn rounding_the_nearest_design_breaks_no_further_limit() {
    for grams in [250, 300] {
        let text = format!(
            "model: {{c: 30 pF}}\nantenna: {{kind: dipole, length: {{min: 0.1 m, max: 9 m}}, radius: 3 mm}}\n\
             receiver: [{{shunt: {{r: 1 MΩ}}}}]\nlimits: {{max_mass: {grams} g, min_effective_height: 20 m}}"
        );
        let folder = Folder::with(&[("s.yaml", &text)]);
        let result = folder.run(&["optimize", "s.yaml", "--json", "--no-report"]).expect(1).json();
        let limits = result["limits"].as_array().unwrap();
        assert_eq!(limits.iter().filter(|limit| limit["met"] == false).count(), 1, "{grams} g");
    }
}
