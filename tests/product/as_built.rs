//! Fitting a built front end to its bench readings. These come from the divider's closed form;
//! `.ci/check_fit.py` makes noisy ones with ngspice.

use std::f64::consts::TAU;

use serde_json::{Value, json};
use whipz::{Bench, Complex64, Options, Scenario};

use crate::support::{FIXED, Folder, cells, number, numbers, unwrapped};

/// 10 MΩ ‖ 7 pF, behind a flight's 4 pF.
const DESIGN: &str = "\
model: {c: 4 pF}
antenna: {length: 1 m, radius: 2 mm, capacitance: 27 pF}
receiver:
  - shunt: {r: {value: 10 MΩ, series: E24, tolerance: 1 %}, c: {value: 7 pF, tolerance: 1 pF}}
samples: 5
";

/// The amplifier's input over the generator, for a dummy of `dummy` pF into `r` Ω ‖ `c` pF.
fn divider(dummy: f64, r: f64, c: f64, frequency: f64) -> Complex64 {
    let own = Complex64::new(0.0, TAU * frequency * dummy * 1e-12);
    own / (own + Complex64::new(1.0 / r, TAU * frequency * c * 1e-12))
}

/// The readings that `transfer` gives for each dummy (pF) and frequency.
fn readings(transfer: impl Fn(f64, f64) -> Complex64) -> String {
    let mut text = "dummy_r_ohm,dummy_c_f,frequency_hz,gain_db,phase_deg\n".to_owned();
    for (dummy, frequency) in
        [27.0, 3.9].into_iter().flat_map(|c| [3e3, 8e3, 2e4, 6e4].map(|f| (c, f)))
    {
        let (size, phase) = transfer(dummy, frequency).to_polar();
        text +=
            &format!(",{dummy}e-12,{frequency},{},{}\n", 20.0 * size.log10(), phase.to_degrees());
    }
    text
}

fn fitted(design: &str, readings: &str, status: i32) -> (Folder, Value) {
    let folder = Folder::with(&[("s.yaml", design), ("bench.csv", readings)]);
    let result =
        folder.run(&["fit", "s.yaml", "bench.csv", "--json", "--out", "out"]).expect(status).json();
    (folder, result)
}

/// Asserts that the value called `name` is `expected` to within its uncertainty, and returns that.
#[track_caller]
fn assert_finds(result: &Value, name: &str, expected: f64) -> f64 {
    let mut values = result["values"].as_array().unwrap().iter();
    let value = values.find(|value| value["name"] == name).unwrap();
    assert!((number(value, "/value") - expected).abs() < number(value, "/uncertainty"), "{value}");
    number(value, "/uncertainty")
}

#[test]
fn a_stray_at_the_input_is_told_from_an_error_of_the_dummy() {
    // Behind the small dummy both read about 0.6 dB low, but only the first is there in flight.
    let (folder, stray) = fitted(DESIGN, &readings(|dummy, at| divider(dummy, 1e7, 7.9, at)), 0);
    let short = |dummy: f64| if dummy < 10.0 { dummy - 0.35 } else { dummy };
    let (_, dummy) = fitted(DESIGN, &readings(|dummy, at| divider(short(dummy), 1e7, 7.0, at)), 0);
    assert!(
        assert_finds(&stray, "C1", 7.9e-12) < 0.3e-12
            && assert_finds(&dummy, "C1", 7e-12) < 0.3e-12
    );
    assert!(assert_finds(&stray, "dummy 2 C", 3.9e-12) < 0.15e-12);
    assert!(assert_finds(&dummy, "dummy 2 C", 3.55e-12) < 0.15e-12);
    assert!(
        number(&dummy, "/field_shift_db/1").abs() < 0.05 && number(&stray, "/residual_db") < 0.01
    );
    let shift =
        |at| 20.0 * (divider(4.0, 1e7, 7.0, at) / divider(4.0, 1e7, 7.9, at)).norm().log10();
    for (end, frequency) in [3e3, 6e4].into_iter().enumerate() {
        assert!(
            (number(&stray, &format!("/field_shift_db/{end}")) - shift(frequency)).abs() < 0.05
        );
    }

    let again = folder.result(&["evaluate", "out/as-built.yaml"]);
    for field in ["name", "design", "score", "tolerance"] {
        assert_eq!(again[field], stray[field], "{field}");
    }
    folder.write("data.csv", "altitude_km,frequency_hz,voltage_v\n120,60000,1e-3\n");
    let [new, old] = ["out/as-built.yaml", "s.yaml"].map(|design| {
        folder.run(&["convert", design, "data.csv"]).expect(0).column("field_v_per_m")[0]
    });
    assert!((20.0 * (new / old).log10() - number(&stray, "/field_shift_db/1")).abs() < 1e-9);
}

#[test]
fn a_pair_keeps_its_designed_mismatch_so_the_fit_and_its_file_give_one_verdict() {
    // One arm's 7 pF may lie 5 pF from the mean, and the second was measured at less than that.
    for (tolerance, built) in [("1 pF", 7.2), ("5 pF", 3.0)] {
        let pair =
            DESIGN.replace("antenna: {", "antenna: {kind: dipole, ").replace("1 pF", tolerance)
                + "limits: {min_cmrr: 30 dB}";
        let (folder, fit) = fitted(&pair, &readings(|dummy, at| divider(dummy, 1e7, built, at)), 1);
        let file = folder.read("out/as-built.yaml");
        for line in ["mismatch: 1 %".to_owned(), format!("mismatch: {tolerance}")] {
            assert!(file.contains(&line) && !file.contains("one arm"), "{file}");
        }
        let again =
            folder.run(&["evaluate", "out/as-built.yaml", "--json", "--no-report"]).expect(1);
        assert_eq!(again.json()["limits"], fit["limits"]);
    }
}

#[test]
fn capacitors_in_parallel_are_inseparable_and_their_sum_is_known() {
    let design = format!("{DESIGN}amplifier: {{capacitance: {{value: 4 pF, tolerance: 1 pF}}}}");
    let (folder, result) = fitted(&design, &readings(|dummy, at| divider(dummy, 1e7, 11.8, at)), 0);
    let [group] = &result["inseparable"].as_array().unwrap()[..] else { panic!("{result}") };
    assert_eq!(group["names"], json!(["C1", "amplifier C"]));
    assert!((number(group, "/sum_f") - 11.8e-12).abs() < number(group, "/uncertainty_f"));
    assert!(number(group, "/uncertainty_f") < 0.5 * assert_finds(&result, "C1", 7.4e-12));
    assert!(
        unwrapped(&folder.read("out/report.html")).contains("cannot tell C1 and amplifier C apart")
    );
}

#[test]
fn a_value_outside_its_tolerance_is_flagged_and_the_build_is_held_to_the_limits() {
    let built = readings(|dummy, at| divider(dummy, 1e7, 8.8, at));
    // The recovery is R·(C + 4 pF): 121 µs at the design's worst corner, and 128 µs as built.
    let (folder, result) = fitted(&format!("{DESIGN}limits: {{max_recovery: 124 µs}}"), &built, 1);
    folder.result(&["evaluate", "s.yaml"]);
    assert_eq!((&result["explained"], &result["limits"][0]["met"]), (&json!(true), &json!(false)));
    let summary = unwrapped(&folder.run(&["fit", "s.yaml", "bench.csv", "--no-report"]).stdout);
    assert!(
        summary.contains("Outside its tolerance: C1.") && summary.contains("fails on recovery")
    );
}

#[test]
fn readings_that_no_values_near_the_tolerances_explain_are_not_fitted() {
    let good = |dummy, at| divider(dummy, 1e7, 7.0, at);
    for (text, cause) in [
        (readings(|dummy, at| divider(dummy, 1e6, 7.0, at)), "R1 is about 1 MΩ, not 10 MΩ"),
        (readings(|dummy, at| divider(dummy, 1e7, 70.0, at)), "C1 is about 70 pF, not 7 pF"),
        (readings(|dummy, at| good(dummy, at).conj()), "the phases have the wrong sign"),
        (readings(|dummy, at| good(dummy, at).inv()), "the channels are swapped"),
        (readings(|dummy, at| -good(dummy, at)), "inverted"),
        (readings(|dummy, at| 10.0 * good(dummy, at)), "every gain is off by +20.00 dB"),
        (
            readings(|dummy, at| good(dummy, at) * if at * dummy == 216e3 { 1.1 } else { 1.0 }),
            "line 3",
        ),
    ] {
        let (folder, result) = fitted(DESIGN, &text, 1);
        assert!(
            result["causes"][0].as_str().is_some_and(|first| first.contains(cause)),
            "{result}"
        );
        assert!(result["design"].is_null() && !folder.path("out/as-built.yaml").exists());
    }
}

#[test]
fn the_card_is_a_table_to_overwrite_and_a_new_report_spares_the_readings() {
    let folder = Folder::with(&[("s.yaml", DESIGN)]);
    folder.run(&["evaluate", "s.yaml", "--out", "out"]).expect(0);
    let card = folder.read("out/bench.csv");
    assert!(card.starts_with("dummy_r_ohm,dummy_c_f,frequency_hz,gain_db,phase_deg\n"));
    assert!(cells(&card, "dummy_r_ohm").iter().all(String::is_empty));
    let [dummies, frequencies, gains] =
        ["dummy_c_f", "frequency_hz", "gain_db"].map(|name| numbers(&card, name));
    for ((dummy, frequency), gain) in dummies.into_iter().zip(frequencies).zip(gains) {
        assert!(
            (20.0 * divider(dummy * 1e12, 1e7, 7.0, frequency).norm().log10() - gain).abs() < 1e-4
        );
    }
    let untouched =
        folder.run(&["fit", "out/design.yaml", "out/bench.csv", "--no-report"]).expect(0);
    assert!(untouched.stderr.contains("holds the design's own gains"));
    let own = readings(|dummy, at| divider(dummy, 1e7, 7.5, at));
    folder.write("out/bench.csv", &own);
    folder.run(&["evaluate", "s.yaml", "--out", "out"]).expect(2);
    folder.run(&["fit", "s.yaml", "out/bench.csv", "--out", "out/fit"]).expect(0);
    assert_eq!(folder.read("out/bench.csv"), own);
}

#[test]
fn dummies_that_are_much_alike_get_one_that_is_not() {
    for (source, extra) in [("22 pF", 1e-9), ("150 pF", 27e-12)] {
        let text = DESIGN.replace("4 pF", source).replace("27 pF", source);
        let result = Folder::with(&[("s.yaml", &text)]).result(&["evaluate", "s.yaml"]);
        assert_eq!(number(&result, "/bench/2/c_f"), extra);
    }
}

#[test]
fn readings_may_be_laid_out_as_any_table_and_may_lack_phases() {
    let mut text =
        "Bench, unit 2\n\nFrequency (kHz);Dummy C (pF);Gain (V/V);Phase (°)\n".to_owned();
    for (dummy, at) in [(27.0, 3.0), (27.0, 60.0), (3.9, 3.0), (3.9, 60.0)] {
        let gain = divider(dummy, 1e7, 7.6, at * 1e3).norm();
        text += &format!("{at};{dummy};{gain:.6};\n").replace('.', ",");
    }
    let folder = Folder::with(&[("bench.txt", &text)]);
    let (scenario, bench) =
        (Scenario::parse(DESIGN, "s.yaml").unwrap(), Bench::new(folder.path("bench.txt")));
    let fit = whipz::fit(&scenario, &bench, &Options::default()).unwrap();
    let found = fit.values().into_iter().find(|value| value.name == "C1").unwrap();
    assert!(found.is_determined && (found.value - 7.6e-12).abs() < 0.1e-12, "{found:?}");
}

#[test]
fn what_cannot_be_fitted_is_refused_with_its_remedy() {
    let good = readings(|dummy, at| divider(dummy, 1e7, 7.0, at));
    for (design, text, cause) in [
        (FIXED, good.clone(), "like `c: {value: 10 pF, tolerance: 1 pF}`"),
        (
            &DESIGN.replace("value: 7 pF", "min: 5 pF, max: 9 pF"),
            good.clone(),
            "needs a fixed design",
        ),
        (DESIGN, good.replace("e-12", ""), "bench.csv:2: 27 F is no dummy's part"),
        (DESIGN, good.replace("3.9e-12", ""), "bench.csv:6: this row has no dummy"),
        (DESIGN, good.replace("gain_db", "gain"), "`gain` has no unit"),
        (DESIGN, good.replace(",8000,", ",0,"), "bench.csv:3: this row needs a frequency"),
    ] {
        let folder = Folder::with(&[("s.yaml", design), ("bench.csv", &text)]);
        let message = folder.run(&["fit", "s.yaml", "bench.csv"]).expect(2).stderr;
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn one_slip_is_still_named_among_many_readings() {
    let mut text = "dummy_c_pf,frequency_hz,gain_db,phase_deg\n".to_owned();
    for dummy in [27.0, 3.9] {
        for frequency in (0..100).map(|step| 3e3 + 570.0 * f64::from(step)) {
            let (size, phase) = divider(dummy, 1e6, 7.0, frequency).to_polar();
            text +=
                &format!("{dummy},{frequency},{},{}\n", 20.0 * size.log10(), phase.to_degrees());
        }
    }
    assert_eq!(fitted(DESIGN, &text, 1).1["causes"], json!(["R1 is about 1 MΩ, not 10 MΩ"]));
}
