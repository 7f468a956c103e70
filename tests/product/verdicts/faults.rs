//! Scenarios whose verdict was once wrong.

use serde_json::Value;
use whipz::{Options, Scenario, Span};

use crate::support::{Folder, in_repository, number, warning_kinds};

/// The speed at which the expected figures under `debye` were found.
const SLOW: (&str, &str) = ("plasma.speed", "1 km/s");
/// The limit that the default mismatch breaks in base.yaml.
const NO_CMRR: (&str, &str) = ("limits.min_cmrr", "null");

pub(super) fn scenario(name: &str, values: &[(&str, &str)]) -> Scenario {
    let path = in_repository(&format!("tests/data/engine/{name}.yaml"));
    Scenario::load(path).unwrap().with_values(values).unwrap()
}

pub(super) fn solved(name: &str, values: &[(&str, &str)]) -> Value {
    let outcome = whipz::optimize(&scenario(name, values), &Options::default()).unwrap();
    serde_json::from_str(&outcome.to_json()).unwrap()
}

/// The value that a limit bounds, and whether it is met.
#[track_caller]
pub(super) fn limit(result: &Value, name: &str) -> (f64, bool) {
    let own = result["limits"].as_array().unwrap().iter().find(|it| it["name"] == name).unwrap();
    (number(own, "/value"), own["met"] == true)
}

#[track_caller]
fn assert_near(found: f64, expected: f64, within: f64) {
    assert!((found - expected).abs() <= within, "{found} is not {expected}");
}

fn corner(result: &Value) -> f64 {
    number(result, "/tolerance/worst_corner_db")
}

#[test]
fn the_older_models_find_their_optimum_and_a_finite_noise() {
    let ranges = [("model", "magnetized"), ("C6.series", "null"), ("R7.series", "null"), NO_CMRR];
    let result = solved("base", &ranges);
    assert_near(corner(&result), 0.932, 5e-4);
    assert!(limit(&result, "max_deviation").1);
    assert_near(corner(&solved("stuck", &[])), 0.507, 5e-4);
    let (snr, is_met) = limit(&solved("snr-unbounded", &[]), "min_snr");
    assert_near(snr, 50.41, 0.01);
    assert!(is_met);
}

#[test]
fn a_corner_that_is_overlooked_at_first_does_not_win_the_search() {
    // With C6 at 11 nF it scores 2.735 dB.
    let found = corner(&solved("near-miss", &[SLOW]));
    assert!((2.73..2.735).contains(&found), "{found}");
}

#[test]
fn the_headroom_is_that_of_its_worst_corner() {
    assert_near(limit(&solved("headroom-corner", &[]), "min_headroom").0, 10.73, 0.005);
}

#[test]
fn the_search_damps_an_oscillation_above_the_band() {
    let result = solved("picks-oscillation", &[SLOW]);
    assert_near(number(&result, "/score/worst_db"), 4.72, 0.005);
    assert!(limit(&result, "max_loop_gain").1 && !warning_kinds(&result).contains(&"oscillation"));
    let undamped = solved("picks-oscillation", &[SLOW, ("R1", "1 kΩ")]);
    assert!(!limit(&undamped, "max_loop_gain").1);
    assert_eq!(warning_kinds(&undamped)[0], "oscillation");
}

#[test]
fn a_tradeoff_has_the_verdict_and_the_warnings_of_optimize() {
    let span = Span::new("max_loop_gain").between("0.5", "0.9").with_points(2);
    for (most, can_damp) in [("100 kΩ", true), ("1.5 kΩ", false)] {
        let values = [("R1.max", most)];
        let curve =
            whipz::tradeoff(&scenario("picks-oscillation", &values), &span, &Options::default())
                .unwrap();
        let alone =
            whipz::optimize(&scenario("picks-oscillation", &values), &Options::default()).unwrap();
        assert_eq!([curve.curve()[1].1.is_some(), alone.limits_met()], [can_damp; 2]);
        let warned: Vec<String> =
            alone.warnings().iter().map(|own| format!("At 0.5: {own}")).collect();
        assert_eq!((curve.warnings(), warned.is_empty()), (&warned[..], can_damp));
    }
}

#[test]
fn an_op_amp_oscillates_with_or_without_a_guard_until_the_named_resistor_damps_it() {
    let night = ("ionosphere", "esrange/jan-night-solarmax");
    for unguarded in [&[][..], &[("R2", "1 Ω"), ("receiver.3.guard", "null")]] {
        let result = solved("op-amp", unguarded);
        assert!(!limit(&result, "max_loop_gain").1);
        let cure = format!("{} Ω", number(&result, "/oscillation/damping_resistor_ohm"));
        let cured = solved("op-amp", &[unguarded, &[("R2", &cure), night]].concat());
        assert!(limit(&cured, "max_loop_gain").1, "{cure}");
    }
}

#[test]
fn a_dc_coupled_whips_amplifier_multiplies_the_probes_potential() {
    let (headroom, is_met) = limit(&solved("dc-whip", &[SLOW]), "min_headroom");
    assert_near(headroom, -7.9, 0.05);
    assert!(!is_met);
}

#[test]
fn removing_the_anti_alias_filter_costs_the_signal() {
    let (snr, is_met) = limit(&solved("base", &[("filter.lowpass", "null"), NO_CMRR]), "min_snr");
    assert_near(snr, 7.5, 0.1);
    assert!(!is_met);
}

#[test]
fn a_followers_input_range_and_the_amplifiers_bandwidth_count() {
    let values = [SLOW, ("receiver.2.max_input", "1.5 V"), ("amplifier.bandwidth", "30 kHz")];
    let [plain, limited] = [&values[..1], &values].map(|values| solved("dc-whip", values));
    assert_eq!(limited["levels"][0]["name"], "follower input");
    // The follower has a gain of 1 and no pole, so its input has the peak of its output.
    let peak = number(&plain, "/levels/0/peak_v");
    assert_near(number(&limited, "/levels/0/headroom_db"), 20.0 * (1.5 / peak).log10(), 1e-9);
    // At a gain of 10 the amplifier's corner is at 3 kHz, where the band starts.
    let kept = number(&limited, "/levels/2/strongest_v") / number(&plain, "/levels/1/strongest_v");
    assert!((0.6..=0.5_f64.sqrt()).contains(&kept), "{kept}");
}

#[test]
fn the_default_span_of_a_deviation_is_from_a_quarter_to_four_times() {
    let span = Span::new("max_deviation");
    let curve = whipz::tradeoff(&scenario("side-whip", &[]), &span, &Options::default()).unwrap();
    let bounds: Vec<f64> = curve.curve().iter().map(|point| point.0).collect();
    assert_eq!(bounds, [0.5, 0.707, 1.0, 1.41, 2.0, 2.83, 4.0, 5.66, 8.0]);
}

#[test]
fn the_subcircuits_second_pin_is_driven_by_a_source_to_ground_alone() {
    let folder = Folder::with(&[]);
    let outcome = whipz::optimize(&scenario("ladder", &[]), &Options::default()).unwrap();
    outcome.write_report(folder.path("out"), "whipz optimize").unwrap();
    let library = folder.read("out/front-end.lib");
    let is_on_pin =
        |line: &&str| !line.starts_with(['*', '.']) && line.split(' ').any(|it| it == "out");
    assert_eq!(library.lines().filter(is_on_pin).collect::<Vec<_>>(), ["Eout out 0 noisy_in 0 1"]);
}
