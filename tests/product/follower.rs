//! Followers, guards, stray parts and given sources.

use std::f64::consts::TAU;

use serde_json::Value;
use whipz::{
    AntennaSpec, Complex64, FollowerSpec, LimitKind, Options, Outcome, Scenario, Spec, StageSpec,
};

use crate::support::{Folder, cells, number, numbers, unwrapped};

const ANTENNA: &str =
    "antenna: {length: 1 m, radius: 2 mm, capacitance: 10 pF, effective_height: 0.5 m}";
const FLIGHT: &str = "ionosphere: wallops/jul-day-solarmax\nmodel: magnetized";

fn text(source: &str, receiver: &str, rest: &str) -> String {
    format!("{source}\n{ANTENNA}\nreceiver: [{receiver}]\n{rest}")
}

fn solved(text: &str) -> Outcome {
    whipz::optimize(&Scenario::parse(text, "a.yaml").unwrap(), &Options::default()).unwrap()
}

fn json(outcome: &Outcome) -> Value {
    serde_json::from_str(&outcome.to_json()).unwrap()
}

fn warns(outcome: &Outcome, words: &str) -> bool {
    outcome.warnings().iter().any(|warning| warning.contains(words))
}

#[track_caller]
fn assert_close(actual: f64, expected: f64) {
    assert!((actual / expected - 1.0).abs() < 1e-9, "{actual:e} is not {expected:e}");
}

#[test]
fn an_ideal_follower_with_a_whole_guard_does_not_load_the_antenna() {
    for shunt in ["c: 6 pF", "r: 1 GΩ, c: 6 pF"] {
        let scenario =
            text(FLIGHT, &format!("shunt: {{{shunt}, guard: 100 %}}, follower: {{}}"), "");
        let folder = Folder::with(&[("a.yaml", &scenario)]);
        let table = folder.run(&["table", "a.yaml"]).expect(0);
        assert!(table.column("kc_re").iter().all(|re| *re == 1.0) && !table.stdout.contains("NaN"));
        assert!(table.column("kc_im").iter().all(|im| *im == 0.0));
        let result = folder.run(&["evaluate", "a.yaml", "--json", "--out", "."]).expect(0).json();
        assert_eq!(number(&result, "/score/worst_db"), 0.0);
        assert!(!folder.read("report.html").contains("NaN"));
    }
}

#[test]
fn a_given_source_is_its_divider_alone_or_beside_a_model() {
    let receiver = "shunt: {r: 20 MΩ, c: 4 pF}";
    let rest = "amplifier: {bias_current: 1 nA}";
    let alone = text("model: {r: 5 MΩ, c: 10 pF}", receiver, rest);
    let listed = FLIGHT.replace("magnetized", "[{r: 5 MΩ, c: 10 pF}, magnetized, {c: 1 nF}]");
    let [alone, listed] = [alone, text(&listed, receiver, rest)].map(|text| solved(&text));
    for (outcome, case) in [(&alone, 0), (&listed, 1)] {
        for (altitude, frequency) in [(80e3, 3e3), (300e3, 41e3)] {
            let admittance = |r: f64, c: f64| Complex64::new(1.0 / r, TAU * frequency * c);
            let expected = 1.0 + admittance(20e6, 4e-12) / admittance(5e6, 10e-12);
            assert!(
                (outcome.at(case, altitude, frequency).unwrap().k_c / expected - 1.0).norm()
                    < 1e-12
            );
        }
        let folder = tempfile::tempdir().unwrap();
        outcome.write_report(&folder, "whipz evaluate").unwrap();
        assert_eq!(solved(&outcome.to_scenario()).worst_db(), outcome.worst_db());
    }
    assert_eq!((alone.cases().len(), listed.cases().len()), (1, 3));
    assert_close(alone.figure(LimitKind::Offset).unwrap(), 1e-9 * 4e6);
    assert_close(alone.figure(LimitKind::Recovery).unwrap(), 4e6 * 14e-12);
    // `magnetized` leaves the antenna open, and the 1 nF is the slowest.
    assert_close(listed.figure(LimitKind::Offset).unwrap(), 1e-9 * 20e6);
    assert_close(listed.figure(LimitKind::Recovery).unwrap(), 20e6 * 1004e-12);
}

#[test]
fn a_circuit_that_cannot_work_is_refused_with_its_cause() {
    for (receiver, rest, cause) in [
        (
            "shunt: {r: 1G, guard: 90 %}",
            "",
            "receiver[1].shunt.guard: a guard is driven by a follower",
        ),
        (
            "shunt: {r: 1G}, follower: {}, follower: {}",
            "",
            "receiver[3].follower: this is a second follower",
        ),
        ("shunt: {r: 1G}, follower: {}, shunt: {r: 1k, guard: 0.5}", "", "behind the follower"),
        ("series: {r: 1k, guard: 0.5}, follower: {}", "", "only a shunt can be guarded"),
        ("shunt: {r: 1G, guard: 90}, follower: {}", "", "did you mean `90 %`"),
        ("shunt: {guard: 0.5}, follower: {}", "", "a section with no parts"),
        (
            "shunt: {r: 1G}, series: {c: 1 nF}, follower: {bias_current: 1 pA}",
            "",
            "the follower's input has no DC path",
        ),
        (
            "shunt: {c: 1 pF}, follower: {}",
            "limits: {max_recovery: 1 s}",
            "the follower's input has no DC path",
        ),
        (
            "shunt: {r: 1G, guard: 100 %}, follower: {bias_current: 1 pA}",
            "",
            "the guard cancels the only DC path",
        ),
        (
            "shunt: {r: 1G}, follower: {}, series: {c: 1 nF}",
            "amplifier: {bias_current: 1 pA}",
            "the amplifier's input has no DC path",
        ),
        ("shunt: {r: 1G}, follower: {}", "limits: {max_loop_gain: 0.9}", "has no `guard`"),
        ("shunt: {r: 1G, guard: 0.5}, follower: {}", "limits: {max_loop_gain: 1.2}", "outside"),
    ] {
        let error =
            Scenario::parse(&text(FLIGHT, receiver, rest), "a.yaml").unwrap_err().to_string();
        assert!(error.contains(cause), "{receiver}: {error}");
    }
    assert!(warns(&solved(&text(FLIGHT, "follower: {}", "")), "follower's input has no DC path"));
    let empty = Scenario::parse(&text("model: {}", "follower: {}", ""), "a.yaml").unwrap_err();
    assert!(empty.to_string().contains("a given source needs"));
}

#[test]
fn under_debye_offset_and_recovery_count_the_sheath() {
    let under = |model: &str, receiver: &str, bias: &str| {
        solved(&text(
            &FLIGHT.replace("magnetized", model),
            receiver,
            &format!("amplifier: {{bias_current: {bias}}}\nlimits: {{max_offset: 5 mV}}"),
        ))
    };
    let open = under("magnetized", "shunt: {r: 1e12}", "10 pA");
    assert_close(open.figure(LimitKind::Offset).unwrap(), 10.0);
    assert!(unwrapped(&open.summary()).contains("10 V 2000 times the limit BROKEN"));

    // Far below the band Z_s is the sheath's resistance, which alone is a DC path. So small a current leaves it as it is.
    let coupled = under("debye", "shunt: {c: 1 uF}", "10 fA");
    let altitudes: Vec<f64> = (0..=440).map(|step| 80e3 + 500.0 * f64::from(step)).collect();
    let highest = (0..coupled.cases().len())
        .flat_map(|case| coupled.on_grid(case, &altitudes, &[1e-4], |point| point.z_s.re).unwrap())
        .fold(0.0, f64::max);
    assert!((coupled.limits()[0].value / (1e-14 * highest) - 1.0).abs() < 1e-3);
    assert!((coupled.figure(LimitKind::Recovery).unwrap() / (1e-6 * highest) - 1.0).abs() < 1e-3);
    assert!(!warns(&coupled, "no DC path"));

    let folder = Folder::with(&[]);
    for (outcome, drifts) in [(open, false), (coupled, true)] {
        outcome.write_report(folder.path("out"), "whipz evaluate").unwrap();
        assert_eq!(folder.read("out/report.html").contains("discharge it before"), drifts);
    }
}

/// Behind 1 MΩ this is a Sallen-Key filter, which oscillates from a gain of 1 + 2·C3/C1 = 1.02.
fn resonant(gain: &str, rest: &str) -> Outcome {
    let receiver = format!(
        "shunt: {{c: 100 pF, guard: 100 %}}, series: {{r: 1 MΩ}}, shunt: {{c: 1 pF}}, follower: {{gain: {gain}}}"
    );
    solved(&text("model: {r: 1 MΩ}", &receiver, rest))
}

#[test]
fn ringing_and_instability_are_reported() {
    let ringing = resonant("1", "");
    assert!(ringing.limits_met() && warns(&ringing, "it has a damping of 0.1 at 15.8 kHz"));
    assert_close(ringing.damping().unwrap(), 0.1);

    let unstable = resonant("1.03", "");
    assert!(!unstable.limits_met() && warns(&unstable, "The input is unstable"));
    assert_close(unstable.limits()[0].value, 1.03 / 1.02);
    assert_eq!(unstable.figure(LimitKind::Recovery), Some(f64::INFINITY));
    assert!(!resonant("1.02", "").limits_met());
    assert!(!resonant("{value: 1.01, tolerance: 2 %}", "").limits_met());
}

#[test]
fn the_source_that_rings_most_may_lie_between_the_extremes() {
    // ζ = (R1 + R2)·C2/(2·√(R1·R2·C1·C2)) is least at R1 = R2, and 0.505 a hundredfold to either side.
    let receiver =
        "shunt: {c: 100 pF, guard: 100 %}, series: {r: 1 MΩ}, shunt: {c: 1 pF}, follower: {}";
    let outcome = solved(&text("model: [{r: 10 kΩ}, {r: 1 MΩ}, {r: 100 MΩ}]", receiver, ""));
    assert_close(outcome.damping().unwrap(), 0.1);
    assert!(warns(&outcome, "with the antenna as the source 1 MΩ it has"));
}

#[test]
fn the_search_stops_where_the_input_would_oscillate() {
    // Below its resonance the filter's gain is the follower's, which must make up for the divider.
    let best = |limits: &str| {
        let receiver = "shunt: {c: 100 pF, guard: 100 %}, series: {r: 1 MΩ}, shunt: {c: 1 pF}, \
            follower: {gain: {min: 0.5, max: 3}}, series: {r: 1 kΩ}, shunt: {r: 1 kΩ}";
        solved(&text("model: {r: 1 MΩ}\nband: [100 Hz, 110 Hz]", receiver, limits))
    };
    for (limits, edge) in [("", 1.02), ("limits: {max_loop_gain: 0.9}", 0.918)] {
        let outcome = best(limits);
        let gain = outcome.value("follower gain").unwrap();
        assert!(outcome.limits_met() && gain <= edge && gain > edge - 2e-4, "{gain}");
        assert!(outcome.damping().unwrap() > 1e-6, "{gain}");
        assert_eq!(outcome.summary().contains("Loosening"), !limits.is_empty());
        assert_eq!(outcome.summary().contains("at the edge of stability"), limits.is_empty());
    }
}

#[test]
fn the_parts_list_has_the_follower_and_no_stray() {
    let built = Scenario::builder("a")
        .given_source(5e6, 10e-12)
        .antenna(AntennaSpec::whip(1.0, 2e-3).capacitance(10e-12).effective_height(0.5))
        .stage(
            StageSpec::shunt()
                .c(6e-12)
                .stray()
                .guard(Spec::range(0.0, 0.9).with_absolute_tolerance(0.02)),
        )
        .stage(StageSpec::shunt().r(1e9).guard(0.5))
        .stage(StageSpec::follower(
            FollowerSpec::default().gain(0.99).bandwidth(2e6).bias_current(1e-12),
        ));
    let outcome = whipz::optimize(&built.build().unwrap(), &Options::default()).unwrap();
    let receiver = "shunt: {c: 6 pF, stray: true, guard: {min: 0, max: 90 %, tolerance: 0.02}}, \
        shunt: {r: 1G, guard: 0.5}, follower: {gain: 0.99, bandwidth: 2 MHz, bias_current: -1 pA}";
    let written = solved(&text("model: {r: 5M, c: 10p}", receiver, ""));
    assert_eq!(json(&outcome)["design"], json(&written)["design"]);
    assert_eq!(solved(&outcome.to_scenario()).worst_corner_db(), written.worst_corner_db());
    assert_eq!(outcome.value("guard 1"), Some(0.9));
    assert_close(number(&json(&outcome), "/tolerance/worst_corner/0/value"), 0.88);
    assert_close(outcome.follower_offset().unwrap(), 1e-12 / (1.0 / 5e6 + 0.505e-9));

    assert!(outcome.parts().iter().map(|part| &part.reference).eq(["R2"]));
    let folder = Folder::with(&[]);
    outcome.write_report(folder.path("out"), "whipz optimize").unwrap();
    let parts = folder.read("out/parts.csv");
    assert_eq!(cells(&parts, "reference"), ["R2", "U3"]);
    assert_eq!(
        (cells(&parts, "guard")[0].as_str(), numbers(&parts, "value_si")),
        ("0.5", vec![1e9, 0.99])
    );
    let summary = outcome.verbose_summary();
    assert!(
        ["guard 1 ", "follower gain", "follower bandwidth"]
            .iter()
            .all(|name| summary.matches(name).count() > 1)
    );
}

#[test]
fn a_current_noise_under_the_shot_noise_is_pointed_out() {
    let with = |noise: &str| {
        let input = format!("{{bias_current: 10 pA, current_noise: {noise} fA/rtHz}}");
        solved(&text(
            "model: {r: 1M}",
            &format!("follower: {input}"),
            &format!("amplifier: {input}"),
        ))
    };
    let quiet = with("1");
    assert!(
        warns(&quiet, "follower's current noise, 1 fA/√Hz") && warns(&quiet, "amplifier's current")
    );
    assert!(warns(&quiet, "1.79 fA/√Hz") && !warns(&with("1.8"), "shot noise"));
}

#[test]
fn a_wider_range_is_advised_only_where_it_could_help() {
    let advice = |receiver: &str| {
        unwrapped(&solved(&text(FLIGHT, receiver, "limits: {max_mass: 1 kg}")).verbose_summary())
    };
    assert!(
        advice("shunt: {r: {min: 1M, max: 10M}}")
            .contains("bound: R1. A wider range may do better")
    );
    for receiver in [
        "shunt: {r: 1G}, follower: {}, shunt: {r: {choices: [1k, 2k]}}",
        "shunt: {r: 1G}, shunt: {c: 5 pF, guard: {min: 0, max: 100 %}}, follower: {gain: 0.99}",
    ] {
        assert!(!advice(receiver).contains("A wider range"), "{receiver}");
    }
}

#[test]
fn the_bench_card_is_the_divider_behind_each_dummy_at_the_ends_of_its_tolerances() {
    let receiver = "shunt: {r: {value: 10 MΩ, tolerance: 5 %}, c: {value: 5 pF, tolerance: 10 %}}";
    let sources = "model: [{r: 1.04 MΩ, c: 101 pF}, {r: 20 MΩ, c: 40 pF}, {r: 1e13, c: 21 pF}]";
    let card = json(&solved(&text(sources, receiver, "samples: 1")))["bench"].clone();
    let dummies = [(None, 10e-12), (None, 22e-12), (Some(1e6), 100e-12)];
    assert_eq!(card.as_array().unwrap().len(), 3);
    for (dummy, (r, c)) in card.as_array().unwrap().iter().zip(dummies) {
        assert_eq!((dummy["r_ohm"].as_f64(), number(dummy, "/c_f")), (r, c));
        for (index, frequency) in [3e3, 8e3, 20e3, 60e3].into_iter().enumerate() {
            let own = Complex64::new(r.map_or(0.0, f64::recip), TAU * frequency * c);
            let divider =
                |(r, c): (f64, f64)| own / (own + Complex64::new(1.0 / r, TAU * frequency * c));
            let corners =
                [(9.5e6, 4.5e-12), (9.5e6, 5.5e-12), (10.5e6, 4.5e-12), (10.5e6, 5.5e-12)];
            let reading = &dummy["readings"][index];
            let gain: fn(Complex64) -> f64 = |ratio| 20.0 * ratio.norm().log10();
            for (name, unit, of) in
                [("gain", "db", gain), ("phase", "deg", |ratio| ratio.arg().to_degrees())]
            {
                let ends = corners.map(divider).map(of);
                assert_close(
                    number(reading, &format!("/{name}_{unit}")),
                    of(divider((10e6, 5e-12))),
                );
                for (end, pick) in [f64::min, f64::max].into_iter().enumerate() {
                    let expected = ends.into_iter().reduce(pick).unwrap();
                    assert_close(number(reading, &format!("/{name}_range_{unit}/{end}")), expected);
                }
            }
        }
    }
}
