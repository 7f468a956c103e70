//! Guarded designs against the plasma.

use std::f64::consts::{PI, TAU};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use whipz::{Complex64, LimitKind, Options, Outcome, Scenario};

use crate::support::{Folder, number, unwrapped, warning_kinds};

const UNDAMPED: &str = "\
ionosphere: kwajalein/jan-night-solarmax
model: debye
antenna: {kind: dipole, length: 1.5 m, radius: 6 mm}
receiver:
  - shunt: {c: 30 pF, stray: true, guard: 99 %}
  - shunt: {r: 100 MΩ}
  - follower: {bandwidth: 2 MHz, capacitance: 2 pF, phase_margin: 90 deg, differential_capacitance: 0}
";

const DAMPED: &str = "\
ionosphere: esrange/*
model: debye
antenna: {kind: dipole, length: 1.8 m, radius: 10 mm, wall: 0.4 mm, gap: 0.1 m}
receiver:
  - shunt: {c: 1 pF, stray: true}
  - series: {r: 33 kΩ}
  - shunt: {c: 5 pF, stray: true, guard: 90 %}
  - shunt: {r: 1 GΩ}
  - follower: {gain: 0.999, bandwidth: 10 MHz, capacitance: 1 pF, phase_margin: 90 deg, differential_capacitance: 0}
";

fn evaluated(text: &str) -> Outcome {
    whipz::evaluate(&Scenario::parse(text, "a.yaml").unwrap(), &Options::default()).unwrap()
}

fn oscillates(outcome: &Outcome) -> bool {
    let result = serde_json::from_str(&outcome.to_json()).unwrap();
    assert_eq!(warning_kinds(&result).contains(&"oscillation"), !outcome.limits_met());
    !outcome.limits_met()
}

#[test]
fn an_oscillation_in_the_band_breaks_the_stability_limit() {
    let folder = Folder::with(&[("a.yaml", &format!("{UNDAMPED}band: [3 kHz, 1 MHz]"))]);
    let result = folder.run(&["evaluate", "a.yaml", "--json", "--no-report"]).expect(1).json();
    assert_eq!(result["limits"][0]["name"], "max_loop_gain");
    assert!(
        number(&result, "/limits/0/value") > 1.0 && number(&result, "/figures/loop_gain") > 1.0
    );
}

#[test]
fn a_search_guards_no_more_than_is_stable() {
    let free = UNDAMPED.replace("guard: 99 %", "guard: {min: 0, max: 99 %}");
    let scenario = Scenario::parse(&format!("{free}band: [3 kHz, 1 MHz]"), "a.yaml").unwrap();
    let outcome = whipz::optimize(&scenario, &Options::default()).unwrap();
    assert!(outcome.limits_met() && outcome.figure(LimitKind::LoopGain) <= Some(1.0 + 1e-6));
}

#[test]
fn one_outside_the_band_breaks_it_too_and_the_verdict_names_a_resistor_that_cures_it() {
    let folder = Folder::with(&[("a.yaml", UNDAMPED)]);
    let summary = unwrapped(&folder.run(&["evaluate", "a.yaml", "--no-report"]).expect(1).stdout);
    assert!(
        summary.contains("oscillates with the plasma at") && summary.contains("ahead of stage 1"),
        "{summary}"
    );
    let found = &folder.run(&["evaluate", "a.yaml", "--json", "--no-report"]).expect(1).json()["oscillation"];
    assert!((0.85e6..0.95e6).contains(&number(found, "/span_hz/0")), "{found}");
    let damper =
        format!("receiver:\n  - series: {{r: {}}}", number(found, "/damping_resistor_ohm"));
    assert!(!oscillates(&evaluated(&UNDAMPED.replace("receiver:", &damper))));
}

#[test]
fn enough_resistance_ahead_of_the_guard_damps_it_at_no_cost() {
    let [enough, too_little] = ["33 kΩ", "10 kΩ"].map(|r| evaluated(&DAMPED.replace("33 kΩ", r)));
    assert!(!oscillates(&enough) && oscillates(&too_little));
    assert!(too_little.summary().contains("Raising R2"));
    assert!((enough.worst_db() - too_little.worst_db()).abs() < 0.01);
    let loose = evaluated(&DAMPED.replace("33 kΩ", "{value: 33 kΩ, tolerance: 70 %}"));
    assert!(
        loose.warnings().iter().any(|warning| warning.contains("at a corner of its tolerances"))
    );
}

/// How far the phase of `value` turns from `low` to `high`, in steps small enough to follow it.
fn turn(value: &impl Fn(f64) -> Complex64, [low, high]: [(f64, Complex64); 2], depth: u32) -> f64 {
    let step = (high.1 / low.1).arg();
    if step.abs() < 0.2 || depth == 0 {
        return step;
    }
    let middle = (low.0 * high.0).sqrt();
    let middle = (middle, value(middle));
    turn(value, [low, middle], depth - 1) + turn(value, [middle, high], depth - 1)
}

/// The circuit is solved by hand here, and its unstable roots are counted by the argument principle: the determinant
/// with the follower, over that with its output grounded, turns back by π for each as the frequency rises.
#[test]
fn the_verdict_agrees_with_a_count_of_the_unstable_roots() {
    let (mut rng, mut verdicts) = (Xoshiro256PlusPlus::seed_from_u64(21), [0; 2]);
    for index in 0..40 {
        let mut between = |low: f64, high: f64| rng.random_range(low.ln()..high.ln()).exp();
        let [damper, guarded, share, bandwidth, input] =
            [(1e2, 1e5), (5e-12, 5e-11), (0.8, 1.0), (5e5, 2e7), (5e-13, 5e-12)]
                .map(|(a, b)| between(a, b));
        let (altitude, margin, differential) =
            (between(90e3, 290e3).round(), between(0.8, 1.5), between(1e-12, 9e-12));
        let outcome = evaluated(&format!(
            "ionosphere: {}\nmodel: {}\naltitude: [{altitude} m, {} m]\nplasma: {{field_angle: 90 deg, photoemission: 0}}\n\
             antenna: {{kind: {}}}\nreceiver: [shunt: {{c: 1 pF}}, series: {{r: {damper}}}, \
             shunt: {{c: {guarded:e}, guard: {share}}}, shunt: {{r: 1 GΩ}}, \
             follower: {{bandwidth: {bandwidth}, capacitance: {input:e}, phase_margin: {margin} rad, \
             differential_capacitance: {differential:e}}}]",
            [
                "kwajalein/jan-night-solarmax",
                "esrange/jul-day-solarmin",
                "andoya/jan-night-solarmin"
            ][index % 3],
            ["debye", "debye", "debye", "magnetized", "kamada"][index % 5],
            altitude + 10.0,
            ["dipole, length: 1.5 m, radius: 6 mm", "spheres, length: 1 m, radius: 40 mm"]
                [index / 20],
        ));
        let ratio = |frequency: f64| {
            let (s, point) =
                (Complex64::new(0.0, TAU * frequency), outcome.at(0, altitude, frequency).unwrap());
            let determinant = |closed: f64| {
                let second_pole = bandwidth * margin.sin().powi(2) / margin.cos();
                let open_loop = bandwidth
                    / (Complex64::I * frequency * Complex64::new(1.0, frequency / second_pole));
                let output = closed * open_loop / (1.0 + open_loop);
                let behind = 1e-9
                    + s * (input
                        + guarded * (1.0 - share * output)
                        + differential * (1.0 - output));
                let divider = 1.0 + damper * behind;
                divider + (point.z_p + point.z_s) * (behind + s * 1e-12 * divider)
            };
            determinant(1.0) / determinant(0.0)
        };
        let points: Vec<_> = (0..=3600)
            .map(|i| 10f64.powf(f64::from(i) / 300.0 - 1.0))
            .map(|f| (f, ratio(f)))
            .collect();
        let total: f64 = points.windows(2).map(|pair| turn(&ratio, [pair[0], pair[1]], 30)).sum();
        let unstable = (-total / PI).round();
        assert_eq!(
            oscillates(&outcome),
            unstable > 0.0,
            "design {index} has {unstable} unstable roots"
        );
        verdicts[usize::from(unstable > 0.0)] += 1;
    }
    println!("{verdicts:?} stable and unstable");
    assert!(verdicts.iter().all(|count| *count >= 8), "{verdicts:?}");
}
