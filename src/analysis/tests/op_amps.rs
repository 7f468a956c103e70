//! Real op-amps, against what their makers' macromodels do in ngspice.

use std::collections::HashMap;

use rayon::prelude::*;

use crate::analysis::Figures;
use crate::problem::LimitKind;
use crate::run::Scenario;

type Row = HashMap<String, String>;

fn rows(text: &str) -> Vec<Row> {
    let mut reader = csv::ReaderBuilder::new().comment(Some(b'#')).from_reader(text.as_bytes());
    reader.deserialize().map(Result::unwrap).collect()
}

/// The follower's keys for a `part`: all its figures, or only its bandwidth and its capacitance.
fn follower(part: &str, is_complete: bool) -> String {
    let parts = rows(include_str!("../../../tests/data/op-amps/op_amps.csv"));
    let own = parts.iter().find(|row| row["part"] == part).unwrap();
    let keys = [
        ("bandwidth", "bandwidth_hz", "Hz"),
        ("capacitance", "capacitance_f", "F"),
        ("differential_capacitance", "differential_capacitance_f", "F"),
        ("phase_margin", "phase_margin_deg", "deg"),
        ("voltage_noise", "voltage_noise_v_rthz", "V/rtHz"),
        ("noise_corner", "noise_corner_hz", "Hz"),
        ("current_noise", "current_noise_a_rthz", "A/rtHz"),
    ];
    let given = keys.iter().take(if is_complete { keys.len() } else { 2 });
    let pairs: Vec<String> =
        given.map(|(key, column, unit)| format!("{key}: {} {unit}", own[*column])).collect();
    format!("{{{}}}", pairs.join(", "))
}

/// `op-amp.yaml` at 1 km/s, with these `values` set.
fn scenario(values: &[(&str, String)]) -> Scenario {
    let text = include_str!("../../../tests/data/engine/op-amp.yaml");
    let scenario = Scenario::parse(&format!("{text}plasma: {{speed: 1 km/s}}"), "a.yaml").unwrap();
    scenario.with_values(values).unwrap()
}

/// For each design of the table: whether it oscillates with the macromodel, and whether it breaks the limit.
fn verdicts(is_complete: bool) -> Vec<[bool; 2]> {
    let first = scenario(&[]);
    let (mesh, field) = (first.mesh().unwrap(), first.problem.field());
    let judge = |row: &Row| {
        let guard = if row["guard"] == "0" { "null" } else { &row["guard"] };
        let damper = if row["r2_ohm"] == "0" { "1" } else { &row["r2_ohm"] };
        let own = scenario(&[
            ("R2", format!("{damper} Ω")),
            ("C3", row["c3_f"].clone()),
            ("receiver.3.guard", guard.to_owned()),
            ("receiver.5", format!("{{follower: {}}}", follower(&row["part"], is_complete))),
        ]);
        let circuit = own.problem.template.circuit(&field).unwrap();
        let gain = Figures::default().value(LimitKind::LoopGain, &mesh, &circuit).unwrap();
        [row["oscillates"] == "1", gain > 1.0]
    };
    let table = rows(include_str!("../../../tests/data/op-amps/op_amp_stability.csv"));
    assert_eq!(table.len(), 140);
    table.par_iter().map(judge).collect()
}

fn count(verdicts: &[[bool; 2]], verdict: [bool; 2]) -> usize {
    verdicts.iter().filter(|own| **own == verdict).count()
}

#[test]
fn with_all_its_figures_no_oscillating_design_passes_and_few_sound_ones_fail() {
    let verdicts = verdicts(true);
    let [missed, failed] = [[true, false], [false, true]].map(|it| count(&verdicts, it));
    println!(
        "of {} that oscillate, {missed} pass; {failed} sound ones fail",
        missed + count(&verdicts, [true; 2])
    );
    assert!(missed == 0 && failed <= 3, "{missed} pass, and {failed} fail");
}

#[test]
fn with_only_its_bandwidth_and_capacitance_none_passes_either() {
    let verdicts = verdicts(false);
    println!("{} sound ones fail", count(&verdicts, [false, true]));
    assert_eq!(count(&verdicts, [true, false]), 0);
    assert!(count(&verdicts, [false; 2]) > 70, "most sound designs must still pass");
}

#[test]
fn gain_phase_and_noise_follow_the_macromodels() {
    let (table, mut worst) =
        (rows(include_str!("../../../tests/data/op-amps/op_amp_gain.csv")), [0.0_f64; 3]);
    assert_eq!(table.len(), 20);
    for row in table {
        let number = |column: &str| row[column].parse::<f64>().ok();
        let stage = format!("{{follower: {}}}", follower(&row["part"], true));
        let own = scenario(&[("R2", "47 kΩ".to_owned()), ("receiver.5", stage)]);
        let (receiver, frequency) = (&own.problem.template.receiver, 60e3);
        let dummy = crate::receiver::Lumped {
            resistance: number("dummy_r_ohm").unwrap_or(f64::INFINITY),
            capacitance: number("dummy_c_f").unwrap(),
        };
        let impedance = dummy.impedance(std::f64::consts::TAU * frequency);
        let gain = receiver.chain(frequency).coefficient(impedance).inv();
        let sources = receiver.noise_by_source(frequency, impedance, 0.0);
        let noise = 1e9 * sources.iter().map(|(_, noise)| noise * noise).sum::<f64>().sqrt();
        let errors = [
            20.0 * gain.norm().log10() - number("gain_db").unwrap(),
            gain.arg().to_degrees() - number("phase_deg").unwrap(),
            number("noise_nv_rthz").map_or(0.0, |expected| noise / expected - 1.0),
        ];
        worst = [0, 1, 2].map(|i| worst[i].max(errors[i].abs()));
    }
    println!("gain (dB), phase (deg) and noise are off by at most {worst:?}");
    assert!(worst[0] < 0.01 && worst[1] < 0.2 && worst[2] < 0.02, "{worst:?}");
}
