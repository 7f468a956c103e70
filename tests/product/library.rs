//! The typed library: scenarios built in code, and results as data.

use std::f64::consts::TAU;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use whipz::{
    AmplifierSpec, AntennaSpec, Complex64, ErrorKind, FollowerSpec, IonosphereTable, LimitKind,
    Objective, Options, Scenario, ScenarioBuilder, Setting, Spec, StageSpec,
};

fn whip(name: &str) -> ScenarioBuilder {
    Scenario::builder(name).model("magnetized").antenna(AntennaSpec::whip(1.0, 2e-3).elements(4.0))
}

#[test]
fn a_built_scenario_gives_what_its_file_gives() {
    let text = "name: a\nionosphere: [kamada-night, andoya/jan-day-solarmin]\nmodel: magnetized\n\
        plasma: {field_angle: [1 rad, 90 deg]}\nband: [50 Hz, 9 kHz]\naltitude: [90 km, 150 km]\n\
        antenna: {kind: dipole, length: {min: 1 m, max: 2 m}, radius: 3 mm, body: {radius: 0.2 m, length: 3 m}}\n\
        receiver: [series: {c: {min: 10 pF, max: 1 nF, series: E6, tolerance: 7 %}}, \
        shunt: {r: {choices: [10M, 1G]}, c: {value: 5 pF, tolerance: 1 pF}}]\n\
        amplifier: {voltage_noise: 5 nV/rtHz}\ntemperature: 77 K\nspin: 2 Hz\nobjective: spread\n\
        limits: {min_spin_rejection: 20 dB, max_mass: 0.25 kg}\nsamples: 5\ntarget: 3 dB";
    let built = Scenario::builder("a")
        .ionosphere("kamada-night")
        .ionosphere("andoya/jan-day-solarmin")
        .model("magnetized")
        .plasma(Setting::FieldAngle, &[1.0, TAU / 4.0])
        .band(50.0, 9e3)
        .altitude(90e3, 150e3)
        .antenna(AntennaSpec::dipole(Spec::range(1.0, 2.0), 3e-3).body(0.2, 3.0))
        .stage(StageSpec::series().c(Spec::range(10e-12, 1e-9).standard(6).with_tolerance(0.07)))
        .stage(
            StageSpec::shunt()
                .r(Spec::choices([1e7, 1e9]))
                .c(Spec::fixed(5e-12).with_absolute_tolerance(1e-12)),
        )
        .amplifier(AmplifierSpec::default().voltage_noise(5e-9))
        .temperature(77.0)
        .spin(2.0)
        .objective(Objective::Spread)
        .limit(LimitKind::SpinRejection, 20.0)
        .limit(LimitKind::Mass, 0.25)
        .monte_carlo(5, 3.0)
        .build();
    let [(outcome, result), (_, expected)] =
        [built, Scenario::parse(text, "a.yaml")].map(|scenario| {
            let outcome = whipz::optimize(&scenario.unwrap(), &Options::default()).unwrap();
            let mut result: serde_json::Value = serde_json::from_str(&outcome.to_json()).unwrap();
            result["inputs"].take();
            (outcome, result)
        });
    assert_eq!(result, expected);

    let parts = outcome.parts();
    let names: Vec<&str> = parts.iter().map(|part| part.reference.as_str()).collect();
    assert_eq!((names, parts[0].quantity), (vec!["C1", "R2", "C2"], 2));
    assert_eq!(parts[0].value, expected["design"]["receiver"][0]["c_f"]);
    assert_eq!(outcome.value("length"), expected["design"]["antenna"]["length_m"].as_f64());
    assert_eq!(outcome.limits()[1].value, expected["limits"][1]["value"]);
    assert_eq!(outcome.worst_corner_db(), expected["tolerance"]["worst_corner_db"].as_f64());
    assert_eq!(outcome.cases()[2].setting(Setting::FieldAngle), 1.0);
    let worst = outcome.worst_at();
    let k_c = outcome.at(worst.case, worst.altitude, worst.frequency).unwrap().k_c;
    assert!((20.0 * k_c.norm().log10().abs() - outcome.worst_db()).abs() < 1e-9);
}

#[test]
fn a_result_has_its_units_in_rust_and_in_json() {
    let text = "ionosphere: kamada-night\nmodel: magnetized\naltitude: [100 km, 110 km]\n\
        band: [3 kHz, 60 kHz]\nantenna: {length: 1 m, radius: 2 mm}\nreceiver: [shunt: {r: 10 MΩ}]\n\
        amplifier: {bias_current: 1 nA, current_noise: 1 fA/rtHz}\nlimits: {max_phase_error: 30 deg}\n\
        filter: {lowpass: 70 kHz, order: 2}\nadc: {full_scale: 2 V, bits: 16, rate: 200 kHz}";
    let scenario = Scenario::parse(text, "a.yaml").unwrap();
    let outcome = whipz::evaluate(&scenario, &Options::default()).unwrap();
    let result = outcome.result();
    let json: serde_json::Value = serde_json::from_str(&outcome.to_json()).unwrap();

    assert!((result.limits[0].bound - TAU / 12.0).abs() < 1e-12);
    assert_eq!(json["limits"][0]["limit"], 30.0);
    assert!((100e3..=110e3).contains(&result.score.worst_at.altitude));
    assert_eq!(json["score"]["worst_at"]["altitude_km"], result.score.worst_at.altitude / 1e3);
    // 1 nA has a shot noise of 18 fA/√Hz.
    assert!(result.warning_kinds.contains(&"understated_noise"), "{:?}", result.warnings);
    // A Butterworth filter, at the band's top and at its image of 140 kHz.
    let loss = |frequency: f64| 10.0 * (1.0 + (frequency / 70e3).powi(4)).log10();
    let rejection = result.figures.alias_rejection_db.unwrap();
    assert!((rejection - (loss(140e3) - loss(60e3))).abs() < 1e-9, "{rejection}");

    for (name, whole) in json.as_object().unwrap() {
        let alone = outcome.field_to_json(name).unwrap();
        assert_eq!(serde_json::from_str::<serde_json::Value>(&alone).unwrap(), *whole, "{name}");
    }
    assert_eq!(outcome.field_to_json("scores").unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn the_worst_point_names_a_case_whatever_the_sign_of_the_bias() {
    let text = "ionosphere: kamada-night\naltitude: [85 km, 95 km]\nplasma: {field_angle: 0 deg}\n\
        antenna: {kind: dipole, length: 1 m, radius: 3 mm}\n\
        receiver: [shunt: {r: 1 GΩ, c: 10 pF}]\namplifier: {bias_current: 5 nA}";
    let scenario = Scenario::parse(text, "a.yaml").unwrap();
    let outcome = whipz::evaluate(&scenario, &Options::default()).unwrap();
    assert_eq!((outcome.cases().len(), outcome.worst_at().case), (1, 0));
}

#[test]
fn points_follow_eq_3_and_are_never_extrapolated() {
    let scenario = whip("a").ionosphere("kamada-night").stage(StageSpec::shunt().r(1e7).c(1e-11));
    let outcome = whipz::evaluate(&scenario.build().unwrap(), &Options::default()).unwrap();
    let points = outcome.on_grid(0, &[100e3, 200e3], &[3e3, 1e5], |point| point).unwrap();
    for (point, frequency) in points.iter().zip([3e3, 1e5, 3e3, 1e5]) {
        let admittance = Complex64::new(1e-7, TAU * frequency * 1e-11);
        assert!((point.z_in * admittance - 1.0).norm() < 1e-12);
        assert!((point.k_c - 1.0 - (point.z_p + point.z_s) * admittance).norm() < 1e-12);
    }
    assert_eq!(points[2], outcome.at(0, 200e3, 3e3).unwrap());
    for (case, altitude, frequency, cause) in [
        (1, 100e3, 3e3, "no case 1"),
        (0, 100.0, 3e3, "outside the ionosphere"),
        (0, f64::NAN, 3e3, "outside the ionosphere"),
        (0, 100e3, 0.0, "above zero"),
        (0, 100e3, f64::NAN, "above zero"),
    ] {
        let message = outcome.at(case, altitude, frequency).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn arrays_are_an_ionosphere_that_the_report_keeps() {
    let table = IonosphereTable::new("mine", &[80e3, 150e3, 300e3], &[1e9, 1e11, 4e11])
        .with_column("te_k", &[200.0, 700.0, 1500.0])
        .with_fill("wallops/jul-day-solarmax");
    let builder = whip("a").stage(StageSpec::shunt().r(1e7).c(1e-11));
    let scenario = builder.clone().ionosphere_table(table).ionosphere("kamada-night").build();
    let outcome = whipz::evaluate(&scenario.unwrap(), &Options::default()).unwrap();
    assert_eq!(outcome.cases()[0].ionosphere, "mine");
    let folder = tempfile::tempdir().unwrap();
    outcome.write_report(&folder, "a program").unwrap();
    let stored = Scenario::load(folder.path().join("design.yaml")).unwrap();
    let again = whipz::evaluate(&stored, &Options::default()).unwrap();
    assert!((again.cases()[0].worst_db - outcome.cases()[0].worst_db).abs() < 1e-5);

    let short = IonosphereTable::new("short", &[80e3, 300e3], &[1e9]);
    let message = builder.ionosphere_table(short).build().unwrap_err().to_string();
    assert!(message.contains("short") && message.contains("ne_m3"), "{message}");
}

#[test]
fn a_fault_in_a_built_scenario_names_its_key_and_no_line() {
    for resistance in [f64::NAN, -1.0, 1e-3, f64::INFINITY] {
        let builder = whip("a").ionosphere("kamada-night").stage(StageSpec::shunt().r(resistance));
        let error = builder.build().unwrap_err();
        assert!(error.to_string().starts_with("receiver[1].shunt.r: "), "{error}");
        assert_eq!((error.kind(), error.line()), (ErrorKind::Input, None));
    }
}

#[test]
fn a_search_stops_when_it_is_told_to() {
    let scenario = whip("a").ionosphere("kamada-night");
    let scenario = scenario.stage(StageSpec::shunt().r(Spec::range(1e5, 1e9))).build().unwrap();
    let flag = Arc::new(AtomicBool::new(false));
    let options = Options::default().with_interrupt(flag.clone());
    assert!(whipz::optimize(&scenario, &options).is_ok());
    let options =
        options.with_progress(move |stage, _| flag.store(stage == "searching", Ordering::Relaxed));
    assert_eq!(whipz::optimize(&scenario, &options).unwrap_err().kind(), ErrorKind::Interrupted);
}

#[test]
fn the_builder_and_set_state_an_op_amp_and_a_mismatch_as_a_file_does() {
    let plain = "name: a\nmodel: [{c: 20 pF}]\nantenna: {kind: dipole, length: 1 m, radius: 2 mm}\n\
        receiver: [shunt: {r: 1 GΩ, c: 3 pF}, follower: {bandwidth: 11 MHz}]";
    let text = plain
        .replace("1 GΩ", "{value: 1 GΩ, mismatch: 2 %}")
        .replace("3 pF", "{value: 3 pF, mismatch: 1 pF}")
        .replace("11 MHz", "11 MHz, phase_margin: 45 deg, differential_capacitance: 8 pF, guard: 0.9, max_input: 1.5 V")
        + "\namplifier: {bandwidth: 10 MHz}";
    let follower = FollowerSpec::default()
        .bandwidth(11e6)
        .phase_margin(TAU / 8.0)
        .differential_capacitance(8e-12)
        .guard(0.9)
        .max_input(1.5);
    let shunt = StageSpec::shunt()
        .r(Spec::fixed(1e9).with_mismatch(0.02))
        .c(Spec::fixed(3e-12).with_absolute_mismatch(1e-12));
    let built = Scenario::builder("a")
        .given_source(f64::INFINITY, 20e-12)
        .antenna(AntennaSpec::dipole(1.0, 2e-3))
        .stage(shunt)
        .stage(StageSpec::follower(follower))
        .amplifier(AmplifierSpec::default().bandwidth(10e6))
        .build();
    let set = Scenario::parse(plain, "a.yaml").unwrap().with_values(&[
        ("R1.mismatch", "2 %"),
        ("C1.mismatch", "1 pF"),
        ("follower phase margin", "45 deg"),
        ("follower differential C", "8 pF"),
        ("follower guard", "0.9"),
        ("follower max input", "1.5 V"),
        ("amplifier bandwidth", "10 MHz"),
    ]);
    let keys = |text: &str| serde_yaml::from_str::<serde_yaml::Value>(text).unwrap();
    for scenario in [built, set] {
        let outcome = whipz::evaluate(&scenario.unwrap(), &Options::default()).unwrap();
        assert_eq!(keys(&outcome.to_scenario()), keys(&format!("format: 1\n{text}")));
    }
}

#[test]
fn a_mismatch_on_a_whip_is_said_to_have_no_effect() {
    for (antenna, warnings) in
        [(AntennaSpec::whip(1.0, 2e-3), 1), (AntennaSpec::dipole(1.0, 2e-3), 0)]
    {
        let shunt = StageSpec::shunt().r(Spec::fixed(1e7).with_mismatch(0.01));
        let builder = Scenario::builder("a").given_source(1e6, 1e-11).antenna(antenna).stage(shunt);
        let said = builder.build().unwrap().warnings().concat();
        assert_eq!(said.matches("`mismatch` of R1 has no effect").count(), warnings);
    }
}

#[test]
fn the_model_is_debye_unless_it_is_given() {
    let builder = Scenario::builder("a")
        .ionosphere("kamada-night")
        .altitude(100e3, 101e3)
        .antenna(AntennaSpec::dipole(1.0, 2e-3))
        .stage(StageSpec::shunt().r(1e7));
    let [default, stated] = [builder.clone(), builder.model("debye")]
        .map(|builder| whipz::evaluate(&builder.build().unwrap(), &Options::default()).unwrap());
    assert_eq!(default.worst_db(), stated.worst_db());
    assert!(default.to_scenario().contains("\nmodel: debye\n"));
}
