//! The antenna's DC operating point under `debye`. The expected values are those of `tests/data/debye/debye.py`.

use super::faults::{limit, scenario, solved};
use crate::support::{number, warning_kinds};

#[test]
fn a_dc_path_of_megohms_raises_the_noise() {
    let result = solved("loaded", &[]);
    // It peaks at 81.5 km, between two rows of the profile.
    let noise = number(&result, "/noise/v_per_m_per_rthz");
    assert!((noise / 343e-9 - 1.0).abs() < 0.01, "{noise}");
    assert!(!warning_kinds(&result).contains(&"outside_theory"));
}

#[test]
fn a_bias_current_moves_the_sheath_either_way_and_past_its_fit_fails_the_design() {
    let result = solved(
        "bias-current",
        &[("altitude", "[139.99 km, 140.01 km]"), ("band", "[1 Hz, 1 kHz]")],
    );
    let dummies = result["bench"].as_array().unwrap();
    let most = dummies.iter().filter_map(|dummy| dummy["r_ohm"].as_f64()).fold(0.0, f64::max);
    let least = dummies.iter().filter_map(|dummy| dummy["r_ohm"].as_f64()).fold(most, f64::min);
    assert!(
        (least / 8.5e6 - 1.0).abs() < 0.1 && (most / 700e6 - 1.0).abs() < 0.1,
        "{least} to {most}"
    );
    let (chi, is_met) = limit(&result, "max_sheath_potential");
    assert!(chi > 40.0 && !is_met && warning_kinds(&result).contains(&"overdriven"));
    let slight = solved("bias-current", &[("receiver.1.bias_current", "5 pA")]);
    assert!(slight["limits"].as_array().unwrap().is_empty());
}

#[test]
fn unmatched_arms_and_the_bodys_shadow_spoil_the_common_mode_rejection() {
    let fixed = [("C6", "22 nF"), ("R7", "100 kΩ"), ("amplifier.gain", "6")];
    let cmrr = |more: &[(&str, &str)]| {
        let result = solved("base", &[&fixed, more].concat());
        (number(&result, "/figures/cmrr_db"), result["balance"]["values"][0]["name"].clone())
    };
    let (sunlit, cause) = cmrr(&[]);
    assert!(sunlit < 28.0 && cause == "the body's shadow", "{sunlit} dB, from {cause}");
    // In the dark, 0.25 pF of mismatch in the mount, the guarded cable and the follower stands against 26 pF.
    let (dark, _) = cmrr(&[("plasma.photoemission", "0")]);
    assert!((dark + 20.0 * (2.0 * 0.25 / 26.0_f64).log10()).abs() < 1.5, "{dark}");
}

#[test]
fn the_computed_potential_takes_the_place_of_the_assumed_volt() {
    let offset = |values: &[(&str, &str)]| number(&solved("dc-whip", values), "/levels/0/offset_v");
    let unstated = ("signal.probe_potential", "null");
    // In the dark and in dense plasma the whip and the body float alike, which leaves the contact potential.
    let dark = offset(&[unstated, ("plasma.photoemission", "0"), ("altitude", "[200 km, 300 km]")]);
    assert!((dark - 0.3).abs() < 1e-3, "{dark}");
    assert!(offset(&[unstated]) > dark + 0.1);
    assert_eq!(offset(&[unstated, ("model", "magnetized")]), 1.0);
    assert_eq!(offset(&[("signal.probe_potential", "2 V")]), 2.0);
}

#[test]
fn a_free_bias_resistor_ends_where_a_dense_scan_does() {
    let values = [
        ("band", "[300 Hz, 30 kHz]"),
        ("altitude", "[80 km, 140 km]"),
        ("limits", "{max_recovery: 2 ms, max_noise: 1300 nV/m/rtHz}"),
    ];
    let solve = |resistor: &str, seed: u64| {
        let own = scenario("loaded", &[&values[..], &[("R1", resistor)]].concat());
        whipz::optimize(&own, &whipz::Options::default().with_seed(seed)).unwrap()
    };
    let scan =
        (0..=80).map(|step| solve(&format!("{} Ω", 1e6 * 10f64.powf(f64::from(step) / 20.0)), 1));
    let (best, place) = scan
        .filter(whipz::Outcome::limits_met)
        .map(|outcome| (outcome.worst_db(), outcome.value("R1").unwrap()))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap();
    assert!((2e6..5e9).contains(&place), "the limits must hold it inside its range: {place}");
    for seed in 1..=3 {
        let found = solve("{min: 1 MΩ, max: 10 GΩ}", seed);
        let steps = 20.0 * (found.value("R1").unwrap() / place).log10();
        assert!(
            found.limits_met() && found.worst_db() < best + 1e-3 && steps.abs() <= 1.0,
            "{steps} steps away"
        );
    }
}
