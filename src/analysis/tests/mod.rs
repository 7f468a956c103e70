//! What each goal says that it ignores, against what moves it.

mod op_amps;
mod signs;

use super::{Effort, Goal, ToleranceBox};
use crate::problem::{Design, LimitKind};
use crate::run::Scenario;

/// Each `~` gives the value before it a tolerance.
const ELECTRONICS: &str = "
ionosphere: esrange/jan-night-solarmin
altitude: [80 km, 110 km]
receiver:
  - shunt: {c: 6 pF~, guard: 80 %~}
  - series: {r: 33 kΩ~}
  - shunt: {r: 1 GΩ~}
  - follower: {gain: 0.99~, bandwidth: 2 MHz~, phase_margin: 60 deg~, differential_capacitance: 3 pF~,
               guard: 50 %~, max_input: 3 V~, INPUT}
  - series: {r: 1 MΩ~, c: 22 nF~}
  - shunt: {r: 18 kΩ~}
amplifier: {gain: 10~, bandwidth: 1 MHz~, INPUT}
adc: {full_scale: 2 V, bits: 12, rate: 200 kHz}
signal: {weakest: 1 µV/m/rtHz, strongest: 10 mV/m}
spin: 2 Hz~
limits:
  min_spin_rejection: 20 dB
  max_offset: 5 mV
  max_recovery: 1 s
  max_noise: 1 µV/m/rtHz
  max_phase_error: 20 deg
  max_mass: 1 kg
  max_deviation: 1 dB
  min_snr: 1 dB
  min_headroom: 1 dB
  min_bending_frequency: 1 Hz
  min_effective_height: 0.1 m
";
const INPUT: &str = "capacitance: 2 pF~, bias_current: 1 pA~, voltage_noise: 5 nV/rtHz~, \
    noise_corner: 1 kHz~, current_noise: 1 fA/rtHz~, max_output: 4 V~";
const ANTENNAS: [&str; 5] = [
    "elements: 4, length: 1 m~, radius: 2 mm~, cant: 80 deg~, position: 0.3 m~, gap: 10 mm~, \
     wall: 0.5 mm~, tip_mass: 5 g~",
    "kind: dipole, length: 1 m~, radius: 2 mm~, capacitance: 12 pF~, effective_height: 1.2 m~",
    "kind: dipole, length: 1 m~, radius: 2 mm~, gap: 20 mm~, boom: {length: 1 m~, radius: 6 mm~, wall: 1 mm~}",
    "kind: spheres, length: 1 m~, radius: 30 mm~, gap: 20 mm~, boom: {radius: 6 mm~, wall: 1 mm~, grounded: true}",
    "kind: spheres, length: 1 m~, radius: 30 mm~, boom_radius: 6 mm~, boom_wall: 0.5 mm~",
];

fn toleranced(model: &str, antenna: &str) -> Scenario {
    let text =
        format!("model: {model}\nantenna: {{{antenna}}}{ELECTRONICS}").replace("INPUT", INPUT);
    let text = text + if antenna.contains("kind") { "  min_cmrr: 1 dB" } else { "" };
    // The follower sets the headroom under one model, and the ADC under the other.
    let text =
        if model == "kamada" { text.replace("full_scale: 2 V", "full_scale: 20 mV") } else { text };
    let with_tolerance =
        |part: &str| match part.strip_suffix('~').and_then(|at| at.rsplit_once(": ")) {
            Some((before, value)) => format!("{before}: {{value: {value}, tolerance: 5 %}}"),
            None => part.to_owned(),
        };
    let text: String = text.split_inclusive('~').map(with_tolerance).collect();
    Scenario::parse(&text, "test.yaml").unwrap()
}

#[test]
fn no_goal_moves_with_a_value_that_it_ignores() {
    let mut tried = Vec::new();
    for (model, antenna) in ["debye", "kamada"].into_iter().flat_map(|m| ANTENNAS.map(|a| (m, a))) {
        let scenario = toleranced(model, antenna);
        let (problem, mesh) = (&scenario.problem, scenario.mesh().unwrap());
        let geometry = &problem.template.antenna.geometry;
        let field = crate::antenna::FieldMap::new(geometry, geometry, &[]);
        let nominal = ToleranceBox { mesh: &mesh, field: &field, tolerances: &[] };
        for goal in Goal::all(problem.objective, &problem.limits) {
            let level =
                |design: &Design| nominal.worst(&goal, design, Effort::Quick).unwrap().level;
            let before = level(&problem.template);
            for (slot, _) in problem.tolerances.iter().filter(|(slot, _)| !goal.depends_on(*slot)) {
                let mut moved = problem.template.clone();
                moved.set(*slot, 1.05 * moved.get(*slot));
                assert!((level(&moved) - before).abs() < 1e-9, "{slot:?} moves {goal:?}");
            }
        }
        tried.extend(problem.limits.iter().map(|limit| limit.kind));
    }
    assert!(LimitKind::ALL.iter().all(|kind| tried.contains(kind)), "a limit is not tried here");
}
