//! Scores and ties that were once wrong. Each is held against other runs that bound it.

mod aliasing;
mod faults;
mod monotony;
mod operating_point;

use serde_json::Value;
use whipz::{ErrorKind, Options, Outcome, Scenario};

use crate::support::{Folder, number, unwrapped};

const ATTENUATOR: &str = include_str!("../data/engine/spread-attenuator.yaml");

fn optimized(text: &str) -> Outcome {
    whipz::optimize(&Scenario::parse(text, "s.yaml").unwrap(), &Options::default()).unwrap()
}

fn result(text: &str) -> Value {
    Folder::with(&[("s.yaml", text)]).result(&["optimize", "s.yaml"])
}

#[test]
fn the_spread_over_a_band_is_no_less_than_over_a_part_of_it() {
    for (ionosphere, model, angle, bottom, length, load) in [
        ("andoya/jan-day-solarmin", "debye", 90, 200, 0.876, "r: 59.4 MΩ, c: 2.27 pF"),
        ("wallops/jan-night-solarmin", "magnetized", 45, 250, 0.9, "r: 5 MΩ, c: 0.9 pF"),
        ("andoya/jan-night-solarmin", "magnetized", 90, 250, 0.8, "r: 96 MΩ, c: 1.1 pF"),
    ] {
        let spread = |[low, high]: [u32; 2]| {
            let text = format!(
                "ionosphere: {ionosphere}\nmodel: {model}\nplasma: {{field_angle: {angle} deg}}\n\
                 altitude: [{bottom} km, 350 km]\nband: [{low} kHz, {high} kHz]\n\
                 antenna: {{kind: dipole, length: {length} m, radius: 4 mm}}\nreceiver: [{{shunt: {{{load}}}}}]"
            );
            optimized(&text).spread_db()
        };
        // The lower hybrid resonance lies in one of these parts.
        let (whole, part) =
            (spread([3, 60]), (3..9).map(|low| spread([low, low + 1])).fold(0.0, f64::max));
        assert!(whole > part - 5e-4, "{ionosphere}: {whole} against {part}");
    }
}

#[test]
fn no_corner_of_the_tolerances_has_a_wider_spread_than_the_worst() {
    let text = |[length, radius, c, r]: [String; 4]| {
        format!(
            "ionosphere: alcantara/jul-night-solarmin\nmodel: debye\nobjective: spread\nsamples: 20\n\
             plasma: {{field_angle: 45 deg, photoemission: 30 uA/m2}}\n\
             altitude: [150 km, 450 km]\nband: [339 Hz, 26.5 kHz]\n\
             antenna: {{kind: spheres, length: {length}, radius: {radius}}}\nreceiver:\n\
             - shunt: {{c: {c}, guard: 0.9}}\n- series: {{c: 100 pF, r: 47 kΩ}}\n- shunt: {{r: {r}}}\n\
             - follower: {{bandwidth: 200 kHz, capacitance: 2 pF, gain: 0.98}}"
        )
    };
    let values = [(1.4, "m", 10.0), (17.7, "mm", 20.0), (200.0, "pF", 40.0), (50.0, "MΩ", 40.0)];
    let toleranced = values
        .map(|(value, unit, percent)| format!("{{value: {value} {unit}, tolerance: {percent} %}}"));
    let outcome: Value = serde_json::from_str(&optimized(&text(toleranced)).to_json()).unwrap();
    let worst = number(&outcome, "/tolerance/worst_corner_db");
    for corner in 0..16 {
        let build = std::array::from_fn(|i| {
            let ((value, unit, percent), side) = (values[i], [-1.0, 1.0][corner >> i & 1]);
            format!("{} {unit}", value * (1.0 + side * percent / 100.0))
        });
        let spread = optimized(&text(build)).spread_db();
        assert!(spread < worst + 1e-3, "corner {corner}: {spread} against {worst}");
    }
}

#[test]
fn spread_keeps_the_signal_behind_a_follower() {
    let found = optimized(ATTENUATOR);
    // The largest coupling capacitor, with a load that just meets the spin rejection, loses next to nothing.
    let loud = ATTENUATOR
        .replace("min: 1 nF, max: 100 nF, series: E12", "value: 100 nF")
        .replace("min: 10 kΩ, max: 1 MΩ, series: E96", "value: 43.2 kΩ");
    let loud = optimized(&loud);
    assert!(found.limits_met() && loud.limits_met());
    assert!(
        found.worst_db() < loud.worst_db() + 3.0,
        "{} against {}",
        found.worst_db(),
        loud.worst_db()
    );
    assert!(found.spread_db() < loud.spread_db() + 0.05);
}

#[test]
fn spread_gives_up_signal_only_where_that_pays() {
    let text = |c: &str| {
        format!(
            "ionosphere: esrange/jan-night-solarmin\nmodel: magnetized\nobjective: spread\n\
             antenna: {{kind: whip, elements: 4, length: 1 m, radius: 2 mm}}\n\
             receiver: [{{series: {{c: {c}}}}}, {{shunt: {{r: 1 GΩ, c: 30 pF}}}}]"
        )
    };
    // A smaller series capacitor always lowers the spread, by ever less, and always loses signal.
    let found = optimized(&text("{min: 0.01 pF, max: 10 nF}"));
    let scan: Vec<Outcome> = (0..24)
        .map(|step| optimized(&text(&format!("{} pF", 0.01 * 1.5_f64.powi(step)))))
        .collect();
    for other in scan.iter().filter(|other| other.worst_db() < found.worst_db() - 3.0) {
        assert!(other.spread_db() > found.spread_db() + 0.05, "{} dB is lost", found.worst_db());
    }
    // Nor does it keep signal that is dear: here 3 dB more of it cost far more than 0.05 dB.
    assert!(found.spread_db() < 0.25, "{}", found.spread_db());
}

/// A high-pass behind a follower, whose corner is held by the spin rejection. Only R·C moves the score.
fn coupled(load: &str, c: &str, r: &str) -> String {
    format!(
        "ionosphere: esrange/jan-night-solarmin\nmodel: magnetized\nspin: 2 Hz\n\
         antenna: {{kind: dipole, length: 1 m, radius: 2 mm}}\n\
         receiver: [{{shunt: {{r: 1 GΩ, c: {load}}}}}, {{follower: {{gain: 1}}}}, {{series: {{c: {c}}}}}, {{shunt: {{r: {r}}}}}]\n\
         limits: {{min_spin_rejection: 38 dB}}"
    )
}

#[test]
fn a_tie_is_settled_for_the_least_noise_whatever_else_is_edited() {
    // At one corner frequency, the resistor's noise falls with the resistor. So the capacitor is the largest.
    for series in ["", ", series: E12"] {
        for load in ["5 pF", "5.01 pF", "5.3 pF"] {
            let (c, r) = (
                format!("{{min: 1 nF, max: 100 nF{series}}}"),
                format!("{{min: 1 kΩ, max: 1 MΩ{series}}}"),
            );
            let found = result(&coupled(load, &c, &r));
            assert_eq!(number(&found, "/design/receiver/2/c_f"), 100e-9, "{load}{series}");
            let other = result(&coupled(load, "10 nF", &r));
            assert!(number(&found, "/score/worst_db") < number(&other, "/score/worst_db") + 1e-3);
        }
    }
}

#[test]
fn a_limit_binds_only_if_it_holds_the_design() {
    let told = |recovery: &str| {
        let text = format!(
            "model: {{c: 30 pF}}\nantenna: {{kind: dipole, length: 1 m, radius: 2 mm}}\nreceiver:\n\
             - shunt: {{r: 10 MΩ}}\n- follower: {{gain: {{choices: [1, 10]}}}}\n- series: {{c: 10 nF}}\n\
             - series: {{r: {{choices: [1 Ω, 45 kΩ, 90 kΩ]}}}}\n- shunt: {{r: 10 kΩ}}\n\
             limits: {{max_recovery: {recovery}}}"
        );
        let run = Folder::with(&[("s.yaml", &text)])
            .run(&["optimize", "s.yaml", "--no-report"])
            .expect(0);
        let told = unwrapped(&run.stdout);
        (told.contains("binds"), told.contains("a different design would gain"))
    };
    // The best design divides by 10 and amplifies by 10, and recovers in 1 ms. Under 0.95 ms the answer does neither.
    // It then recovers in 0.3 ms, and its next resistor would take only 0.55 ms, so the limit does not hold it.
    assert_eq!(told("0.95 ms"), (false, true));
    assert_eq!(told("1.0005 ms"), (true, false));
}

#[test]
fn a_comparison_that_would_not_fit_in_memory_is_refused_at_once() {
    let speeds: Vec<String> = (500..510).map(|speed| format!("{speed} m/s")).collect();
    let text = format!(
        "ionosphere: '*/*'\nmodel: magnetized\nplasma: {{speed: [{}]}}\n\
         antenna: {{kind: dipole, length: 1 m, radius: 2 mm}}\nreceiver: [{{shunt: {{r: 1 GΩ}}}}]",
        speeds.join(", ")
    );
    let scenarios = vec![Scenario::parse(&text, "s.yaml").unwrap(); 100];
    let options = Options::default().with_progress(|stage, _| panic!("it got as far as {stage}"));
    let refusal = whipz::compare(&scenarios, &options).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::TooLarge);
    assert!(refusal.to_string().contains("compare fewer at a time"), "{refusal}");
}
