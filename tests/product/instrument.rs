//! The whole instrument: sensitivity, headroom and balance.

use std::f64::consts::TAU;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;
use whipz::{
    AmplifierSpec, AntennaSpec, Complex64, FollowerSpec, LimitKind, Options, Outcome, Scenario,
    StageSpec,
};

use crate::support::{Folder, number, unwrapped};

/// A pair of 10 pF sources with h = 2 m, each into 5 pF and a follower of gain 1, and then a 1 kHz high-pass.
const GIVEN: &str = "\
model: {c: 10 pF}
antenna: {kind: dipole, length: 1 m, radius: 2 mm, effective_height: 2 m}
receiver:
  - shunt: {c: {value: 5 pF, tolerance: 0.5 pF}, r: 1e13 Ω}
  - follower: {voltage_noise: 10 nV/rtHz, max_output: 4 V}
  - series: {c: {value: 15.915494 nF, mismatch: 0}}
  - shunt: {r: {value: 10 kΩ, mismatch: 0}}
amplifier: {gain: 20, max_output: 5 V}
filter: {highpass: 300 Hz, lowpass: 50 kHz, order: 3}
adc: {full_scale: 2 V, bits: 12, rate: 200 kHz}
signal: {weakest: {3 kHz: 2 µV/m/rtHz, 60 kHz: 200 nV/m/rtHz}, strongest: 20 mV/m, steady: 100 mV/m}
spin: 2 Hz
";

fn optimized(text: &str) -> Outcome {
    whipz::optimize(&Scenario::parse(text, "a.yaml").unwrap(), &Options::default()).unwrap()
}

fn json(outcome: &Outcome) -> Value {
    serde_json::from_str(&outcome.to_json()).unwrap()
}

fn decibels(ratio: f64) -> f64 {
    20.0 * ratio.log10()
}

#[track_caller]
fn assert_level(found: f64, expected: f64) {
    assert!((found - expected).abs() < 0.001, "{found} dB is not {expected} dB");
}

fn across_the_band(count: i32) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |step| (3e3 * 20f64.powf(f64::from(step) / f64::from(count))).min(60e3))
}

fn blocking(frequency: f64) -> f64 {
    Complex64::new(1.0, -1e3 / frequency).norm().recip()
}

fn filter(frequency: f64) -> f64 {
    ((1.0 + (frequency / 50e3).powi(6)) * (1.0 + (300.0 / frequency).powi(6))).sqrt().recip()
}

/// Of [`GIVEN`] with `shunt` farads at the follower, V/m/√Hz.
fn given_noise(frequency: f64, shunt: f64) -> f64 {
    let thermal = 4.0 * 1.380_649e-23 * 300.0;
    // Powers at the follower's input.
    let bias = thermal / 1e13 / (TAU * frequency * (10e-12 + shunt)).powi(2);
    let resistor = thermal * 10e3 * (1e3 / frequency).powi(2);
    let adc = (4.0
        / 4096.0
        / (6.0 * 200e3_f64).sqrt()
        / (20.0 * filter(frequency) * blocking(frequency)))
    .powi(2);
    // The filter passes only the first images, where the follower's noise is all that there is.
    let images = [200e3 - frequency, 200e3 + frequency, 400e3 - frequency, 400e3 + frequency];
    let aliased: f64 = images
        .iter()
        .map(|at| 1e-16 * (filter(*at) / (filter(frequency) * blocking(frequency))).powi(2))
        .sum();
    (2.0 * (1e-16 + bias + resistor + aliased) + adc).sqrt() * (1.0 + shunt / 10e-12) / 2.0
}

#[test]
fn the_three_figures_match_their_closed_forms() {
    let limits =
        "limits: {min_snr: 0 dB, min_headroom: 0 dB, min_cmrr: 10 dB, max_deviation: 5 dB}";
    let result = json(&optimized(&format!("{GIVEN}{limits}")));
    let snr = |shunt: f64| {
        let weakest = |f: f64| 2e-6 * (f / 3e3).powf(-(10f64.ln()) / 20f64.ln());
        across_the_band(2000)
            .map(|f| decibels(weakest(f) / given_noise(f, shunt)))
            .fold(f64::INFINITY, f64::min)
    };
    // The spin signal is 2 m times 150 mV/m. Only the follower sees the probe's 1 V, and one arm's half of a field.
    let headrooms = |shunt: f64| {
        let strongest = 2.0 * 0.02 / (1.0 + shunt / 10e-12);
        let after = |gain: &dyn Fn(f64) -> f64| {
            20.0 * (0.3 * gain(2.0)
                + strongest * across_the_band(2000).map(gain).fold(0.0, f64::max))
        };
        let at_adc = after(&|f| blocking(f) * filter(f));
        [4.0 / (1.0 + 0.15 + strongest / 2.0), 5.0 / after(&blocking), 2.0 / at_adc].map(decibels)
    };
    let cmrr = |shunt: f64| -decibels(2.0 * 0.5e-12 / (10e-12 + shunt));
    assert_level(number(&result, "/figures/snr_db"), snr(5e-12));
    assert_level(number(&result, "/figures/cmrr_db"), cmrr(5e-12));
    for (index, headroom) in headrooms(5e-12).into_iter().enumerate() {
        assert_level(number(&result, &format!("/levels/{index}/headroom_db")), headroom);
    }
    assert_level(number(&result, "/figures/headroom_db"), headrooms(5e-12)[0]);
    let deviation = decibels(1.55 / blocking(3e3));
    let at_corners = [snr(5.5e-12), headrooms(4.5e-12)[0], cmrr(4.5e-12), deviation];
    for (index, expected) in at_corners.into_iter().enumerate() {
        assert_level(number(&result, &format!("/limits/{index}/value")), expected);
    }
    assert_eq!(result["balance"]["values"][0]["name"], "C1");
    let spectrum = result["noise"]["spectrum"].as_array().unwrap();
    assert_eq!(
        [&spectrum[0], spectrum.last().unwrap()].map(|at| number(at, "/frequency_hz")),
        [3e3, 60e3]
    );
    for (column, key) in spectrum
        .iter()
        .flat_map(|at| ["/low_v_per_m_per_rthz", "/high_v_per_m_per_rthz"].map(|k| (at, k)))
    {
        assert_level(
            decibels(number(column, key) / given_noise(number(column, "/frequency_hz"), 5e-12)),
            0.0,
        );
    }
    let table = Folder::with(&[("a.yaml", GIVEN)])
        .run(&["table", "a.yaml", "--frequency", "10 kHz"])
        .expect(0);
    assert_level(decibels(table.column("noise_v_per_m_rthz")[0] / given_noise(1e4, 5e-12)), 0.0);
}

#[test]
fn nothing_is_matched_unless_the_scenario_says_so() {
    for (capacitor, input, mismatch) in [
        ("c: 5 pF", "", 0.25e-12),
        ("c: 5 pF, stray: true", "", 0.5e-12),
        ("c: {value: 3 pF, mismatch: 0}", "capacitance: 2 pF", 0.2e-12),
        ("c: {value: 5 pF, tolerance: 1 pF}", "", 1e-12),
        ("c: {value: 5 pF, tolerance: 1 pF, mismatch: 2 %}", "", 0.1e-12),
    ] {
        let outcome = optimized(&format!(
            "model: {{c: 10 pF}}\nantenna: {{kind: dipole, length: 1 m, radius: 2 mm}}\n\
             receiver: [shunt: {{{capacitor}}}]\namplifier: {{{input}}}"
        ));
        assert_level(outcome.figure(LimitKind::Cmrr).unwrap(), -decibels(2.0 * mismatch / 15e-12));
    }
    let sweep =
        [1e3, 1e4, 1e5].map(|at| format!("{at},0,{}\n", -1.0 / (TAU * at * 5e-12))).concat();
    let measured = Folder::with(&[
        ("input.csv", &format!("frequency_hz,re_ohm,im_ohm\n{sweep}")),
        (
            "a.yaml",
            "model: {c: 10 pF}\nantenna: {kind: dipole, length: 1 m, radius: 2 mm}\nreceiver: [shunt: {file: input.csv}]",
        ),
    ]);
    let found = number(&measured.result(&["evaluate", "a.yaml"]), "/figures/cmrr_db");
    assert_level(found, -decibels(2.0 * 0.5e-12 / 15e-12));
    // At a high-pass's corner, 1 % of its resistor and 5 % of its capacitor each count 1/√2 times.
    let high_pass = optimized(
        "model: {c: 1 µF}\nantenna: {kind: dipole, length: 1 m, radius: 2 mm}\nband: [1 kHz, 2 kHz]\n\
         receiver: [follower: {}, series: {c: 15.915494 nF}, shunt: {r: 10 kΩ}]",
    );
    assert_level(high_pass.figure(LimitKind::Cmrr).unwrap(), -decibels(2.0 * 0.06 / 2f64.sqrt()));
}

#[test]
fn a_mismatch_of_the_antenna_counts_in_the_rejection() {
    let scenario = |length: &str| {
        format!(
            "ionosphere: wallops/jul-day-solarmax\nmodel: magnetized\nreceiver: [shunt: {{c: {{value: 20 pF, mismatch: 0}}, r: {{value: 1 GΩ, mismatch: 0}}}}]\n\
             antenna: {{kind: dipole, length: {length}, radius: 2 mm}}"
        )
    };
    let result = json(&optimized(&scenario("{value: 1 m, tolerance: 2 mm}")));
    let place = [
        number(&result, "/balance/worst_at/altitude_km") * 1e3,
        number(&result, "/balance/worst_at/frequency_hz"),
    ];
    let [short, long] = ["0.998 m", "1.002 m"]
        .map(|length| optimized(&scenario(length)).at(0, place[0], place[1]).unwrap().k_c);
    assert_level(number(&result, "/figures/cmrr_db"), -decibels((long / short).ln().norm()));
}

#[test]
fn no_dense_sample_beats_the_reported_figures() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(24);
    for index in 0..18 {
        let mut between = |low: f64, high: f64| rng.random_range(low.ln()..high.ln()).exp();
        let [shunt, load, dip, depth, corner] =
            [(1e-12, 3e-11), (1e6, 1e9), (4e3, 50e3), (1e-8, 1e-6), (5e3, 1e5)]
                .map(|(a, b)| between(a, b));
        let text = |shunt: &str| {
            format!(
                "ionosphere: {}\nmodel: {}\nplasma: {{field_angle: 90 deg, photoemission: 0}}\n\
             antenna: {{kind: dipole, length: 1.5 m, radius: 4 mm}}\nreceiver: [shunt: {{c: {shunt}, r: {{value: {load}, mismatch: 0}}}}]\n\
             amplifier: {{gain: 10, voltage_noise: 5 nV/rtHz}}\nfilter: {{highpass: 1 kHz, lowpass: {corner}}}\n\
             adc: {{full_scale: 2 V, bits: 16, rate: 250 kHz}}\nspin: 0.001 Hz\n\
             signal: {{strongest: 10 mV/m, weakest: {{3 kHz: 1e-6, {dip}: {depth:e}, 60 kHz: 1e-6}}}}",
                ["k9m19-iri", "esrange/jan-night-solarmin"][index % 2],
                ["debye", "magnetized", "kamada"][index % 3],
            )
        };
        let outcome = optimized(&text(&format!("{{value: {shunt:e}, tolerance: 0.01 %}}")));
        let [low, high] =
            [0.9999, 1.0001].map(|factor| optimized(&text(&format!("{:e}", shunt * factor))));
        let height = number(&json(&outcome), "/design/antenna/effective_height_m");
        let weakest = |f: f64| {
            let edge = if f < dip { 3e3 } else { 60e3 };
            1e-6 * (depth / 1e-6).powf((f / edge).ln() / (dip / edge).ln())
        };
        let place = &json(&outcome)["noise"]["least_snr_at"];
        let [altitude, f] = [number(place, "/altitude_km") * 1e3, number(place, "/frequency_hz")];
        let there = decibels(weakest(f) / outcome.noise_at(0, altitude, f).unwrap());
        // A point has neither sign of the antenna's bias, and the figure has the worse.
        let snr = outcome.figure(LimitKind::Snr).unwrap();
        assert_level(snr, if index % 3 == 0 { there.min(snr) } else { there });
        let mut least = [f64::INFINITY; 3];
        for (altitude, f) in (0..=150).flat_map(|i| {
            across_the_band(60)
                .chain([dip])
                .map(move |f| (80e3 + 220e3 * (f64::from(i) / 150.0).powi(2), f))
        }) {
            let point = outcome.at(0, altitude, f).unwrap();
            let transfer = 10.0 / ((1.0 + (f / corner).powi(4)) * (1.0 + (1e3 / f).powi(4))).sqrt();
            let mismatch = (high.at(0, altitude, f).unwrap().k_c
                - low.at(0, altitude, f).unwrap().k_c)
                / point.k_c;
            let ratios = [
                weakest(f) / outcome.noise_at(0, altitude, f).unwrap(),
                2.0 / (transfer * height * 0.01 / point.k_c.norm()),
                mismatch.norm().recip(),
            ];
            least = [0, 1, 2].map(|i| least[i].min(decibels(ratios[i])));
        }
        for (kind, sampled) in
            [LimitKind::Snr, LimitKind::Headroom, LimitKind::Cmrr].into_iter().zip(least)
        {
            let found = outcome.figure(kind).unwrap();
            assert!(
                found <= sampled + 1e-3,
                "{kind:?} of design {index}: {found} dB, but a sample has {sampled}"
            );
        }
    }
}

#[test]
fn a_free_gain_takes_the_middle_of_the_room_that_the_limits_leave() {
    let text = |gain: &str| {
        format!(
            "{}limits: {{min_snr: -5 dB, min_headroom: 6 dB}}",
            GIVEN.replace("gain: 20", &format!("gain: {gain}"))
        )
    };
    let edge = |mut ends: [f64; 2]| {
        for _ in 0..16 {
            let middle = f64::sqrt(ends[0] * ends[1]);
            ends[usize::from(!optimized(&text(&middle.to_string())).limits_met())] = middle;
        }
        ends[0]
    };
    let [least, most] = [edge([20.0, 1.0]), edge([20.0, 1000.0])];
    let found = optimized(&text("{min: 1, max: 1000}"));
    assert!(found.limits_met() && most > 2.0 * least, "{least} to {most}");
    assert!(decibels(found.value("amplifier gain").unwrap() / (least * most).sqrt()).abs() < 0.1);
    let broken =
        optimized(&text("{min: 1, max: 1000}").replace("limits: {", "limits: {max_mass: 1 g, "));
    assert_eq!(broken.value("amplifier gain"), found.value("amplifier gain"));
    let listed = optimized(&text("{choices: [1, 5, 10, 20, 30, 1000]}"));
    assert_eq!(listed.value("amplifier gain"), Some(10.0), "{least} to {most}");
}

#[test]
fn a_choice_among_four_followers_is_the_best_of_four_runs() {
    let followers = [
        "{part: slow, bandwidth: 100 kHz, differential_capacitance: 0, capacitance: 2 pF, voltage_noise: 5 nV/rtHz}",
        "{part: noisy, capacitance: 1 pF, voltage_noise: 500 nV/rtHz}",
        "{part: sound, bandwidth: 5 MHz, differential_capacitance: 0, capacitance: 2 pF, voltage_noise: 9 nV/rtHz}",
        "{part: heavy, bandwidth: 9 MHz, differential_capacitance: 0, capacitance: 12 pF, voltage_noise: 2 nV/rtHz}",
    ];
    let text = |follower: &str| {
        format!(
            "ionosphere: wallops/jul-day-solarmax\nmodel: magnetized\nantenna: {{kind: dipole, length: 1 m, radius: 2 mm}}\n\
         receiver: [shunt: {{r: 1 GΩ}}, follower: {follower}, series: {{c: {{min: 1 nF, max: 1 µF}}}}, shunt: {{r: 10 kΩ}}]\n\
         spin: 2 Hz\nlimits: {{min_spin_rejection: 50 dB, max_noise: 100 nV/m/rtHz}}"
        )
    };
    let mut alone: Vec<Outcome> =
        followers.iter().map(|own| optimized(&text(own))).filter(Outcome::limits_met).collect();
    alone.sort_by(|a, b| a.worst_db().total_cmp(&b.worst_db()));
    let folder =
        Folder::with(&[("a.yaml", &text(&format!("{{choices: [{}]}}", followers.join(", "))))]);
    let summary = unwrapped(&folder.run(&["optimize", "a.yaml", "--out", "out"]).expect(0).stdout);
    let result = folder.result(&["evaluate", "out/design.yaml"]);
    assert_eq!(alone.len(), 3);
    assert_eq!(result["design"], json(&alone[0])["design"]);
    assert_eq!(result["design"]["receiver"][1]["part"], "sound");
    let cost = format!("{:.2}", alone[1].worst_db() - alone[0].worst_db());
    assert!(
        summary.contains("The best choice is sound. The runner-up, ")
            && summary.contains(&format!("would cost +{}", &cost[..3])),
        "{summary}"
    );
    assert!(folder.run(&["evaluate", "a.yaml"]).expect(2).stderr.contains("`choices` of parts"));
}

#[test]
fn limits_that_conflict_are_named_and_each_can_be_traded() {
    let free = GIVEN.replace("gain: 20", "gain: {min: 1, max: 1000}");
    let folder = Folder::with(&[(
        "a.yaml",
        &format!("{free}limits: {{min_snr: 14 dB, min_headroom: 10 dB, min_cmrr: 20 dB}}"),
    )]);
    let result = folder.run(&["optimize", "a.yaml", "--json", "--no-report"]).expect(1).json();
    assert_eq!(result["search"]["conflict"], serde_json::json!(["min_snr", "min_headroom"]));
    let curve = folder.result(&[
        "tradeoff", "a.yaml", "--limit", "min_snr", "--from", "-10 dB", "--to", "14 dB",
        "--points", "2",
    ]);
    assert_eq!([&curve["points"][0]["met"], &curve["points"][1]["met"]], [false, true]);
}

#[test]
fn a_key_that_is_missing_or_misplaced_is_named() {
    let without = |key: &str| {
        GIVEN
            .lines()
            .filter(|line| !line.starts_with(key))
            .map(|line| format!("{line}\n"))
            .collect::<String>()
    };
    let never_clips =
        without("adc").replace(", max_output: 4 V", "").replace(", max_output: 5 V", "");
    for (text, named) in [
        (without("signal") + "limits: {min_snr: 3 dB}", "`signal.weakest`"),
        (without("signal") + "limits: {min_headroom: 3 dB}", "`signal.strongest`"),
        (without("spin") + "limits: {min_headroom: 3 dB}", "`spin: 2 Hz`"),
        (never_clips + "limits: {min_headroom: 3 dB}", "`max_output`"),
        (GIVEN.replace("kind: dipole, ", "") + "limits: {min_cmrr: 3 dB}", "only a pair"),
        (GIVEN.replace("rate: 200 kHz", "rate: 100 kHz"), "sample at 120 kHz or more"),
        (GIVEN.replace("60 kHz: 200", "50 kHz: 200"), "never extrapolated"),
        (GIVEN.replace("300 Hz", "300 kHz"), "nothing passes"),
        (format!("{GIVEN}min_snr: 3 dB"), "unknown key"),
    ] {
        let error = Scenario::parse(&text, "a.yaml").unwrap_err().to_string();
        assert!(error.contains(named), "{error}");
    }
}

#[test]
fn the_builder_states_the_same_instrument() {
    let follower = |noise: f64| FollowerSpec::default().voltage_noise(noise);
    let scenario = Scenario::builder("built")
        .given_source(f64::INFINITY, 10e-12)
        .antenna(AntennaSpec::dipole(1.0, 2e-3).effective_height(2.0))
        .stage(
            StageSpec::shunt()
                .r(1e13)
                .c(whipz::Spec::fixed(5e-12).with_absolute_tolerance(0.5e-12))
                .part("mount"),
        )
        .stage(StageSpec::follower(
            FollowerSpec::choices([follower(20e-9), follower(10e-9).part("quiet")]).max_output(4.0),
        ))
        .stage(StageSpec::series().c(whipz::Spec::fixed(15.915494e-9).with_mismatch(0.0)))
        .stage(StageSpec::shunt().r(whipz::Spec::fixed(10e3).with_mismatch(0.0)))
        .amplifier(AmplifierSpec::default().gain(20.0).max_output(5.0))
        .filter(Some(300.0), Some(50e3), 3)
        .adc(2.0, 12.0, 200e3)
        .weakest_signal(&[(3e3, 2e-6), (60e3, 200e-9)])
        .strongest_signal(0.02)
        .steady_field(0.1)
        .probe_potential(1.0)
        .document("revision", "C")
        .spin(2.0);
    let built = json(&whipz::optimize(&scenario.build().unwrap(), &Options::default()).unwrap());
    assert_eq!(built["figures"], json(&optimized(GIVEN))["figures"]);
    assert_eq!(
        [&built["design"]["receiver"][1]["part"], &built["document"]["revision"]],
        ["quiet", "C"]
    );
}

#[test]
fn the_weakest_signal_may_come_from_a_file() {
    let from_file =
        GIVEN.replace("{3 kHz: 2 µV/m/rtHz, 60 kHz: 200 nV/m/rtHz}", "{file: hiss.csv}");
    let expected = optimized(GIVEN).figure(LimitKind::Snr).unwrap();
    for table in [
        "frequency_hz,field (µV/m/rtHz)\n3000,2\n60000,0.2\n",
        "frequency_hz,weakest_v_per_m_per_rthz\n3000,2e-6\n60000,2e-7\n",
        "f (kHz);hiss ((V/m)^2/Hz)\n60;4e-14\n3;4e-12\n",
        "Frequency [kHz],Level [dBuV/m/√Hz]\n3,6.0206\n60,-13.9794\n",
    ] {
        let result = Folder::with(&[("a.yaml", &from_file), ("hiss.csv", table)])
            .result(&["evaluate", "a.yaml"]);
        assert_level(number(&result, "/figures/snr_db"), expected);
    }
    let voltages = Folder::with(&[
        ("a.yaml", &from_file),
        ("hiss.csv", "frequency_hz,signal (V/rtHz)\n3000,2\n60000,1\n"),
    ]);
    assert!(voltages.run(&["evaluate", "a.yaml"]).expect(2).stderr.contains("hiss.csv"));
}

#[test]
fn convert_takes_the_scenarios_own_gain_unless_it_is_given_one() {
    let folder = Folder::with(&[
        ("a.yaml", GIVEN),
        ("v.csv", "altitude_km,frequency_hz,voltage_v\n100,40000,0.5\n"),
    ]);
    let [own, given] = [&[][..], &["--gain", "20dB"]]
        .map(|flags| folder.run(&[&["convert", "a.yaml", "v.csv"], flags].concat()).expect(0));
    let at_input = |gain: f64| 0.5 / gain * 1.5 / blocking(4e4) / 2.0;
    assert_level(decibels(own.column("field_v_per_m")[0] / at_input(20.0 * filter(4e4))), 0.0);
    assert_level(decibels(given.column("field_v_per_m")[0] / at_input(10.0)), 0.0);
    assert!(
        own.stderr.contains("the scenario's own")
            && given.stderr.contains("in place of the scenario's")
    );
}

#[test]
fn the_noise_spectrum_follows_the_papers_resonance_between_the_rows_of_a_profile() {
    let outcome = optimized(crate::support::FIXED);
    for column in json(&outcome)["noise"]["spectrum"].as_array().unwrap().iter().step_by(3) {
        let at = |step: i32| {
            outcome.noise_at(0, 80e3 + 25.0 * f64::from(step), number(column, "/frequency_hz"))
        };
        let sampled = (0..=8800).map(|step| at(step).unwrap()).fold(0.0, f64::max);
        assert!(
            decibels(sampled / number(column, "/high_v_per_m_per_rthz")) < 0.2,
            "{column}: {sampled}"
        );
    }
}
