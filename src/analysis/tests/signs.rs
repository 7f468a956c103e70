//! The reported figures, against every combination of the signs of the antenna's bias on a dense grid.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::impedance::Signs;
use crate::problem::LimitKind;
use crate::receiver::Lumped;
use crate::run::{Options, Outcome, Scenario, evaluate};

const ANTENNAS: [&str; 3] = [
    "kind: spheres, length: 1.5 m, radius: 40 mm",
    "kind: dipole, length: 1.2 m, radius: 3 mm",
    "elements: 4, length: 1 m, radius: 2 mm",
];
const ALL_SIGNS: [Signs; 4] = [
    Signs { emf: -1, current: -1 },
    Signs { emf: -1, current: 1 },
    Signs { emf: 1, current: -1 },
    Signs { emf: 1, current: 1 },
];

/// The highest deviation, noise, recovery and offset on a dense grid.
fn densely(outcome: &Outcome) -> [f64; 4] {
    let (mesh, circuit, receiver) = (&outcome.mesh, outcome.circuit(), &outcome.design.receiver);
    let ([bottom, top], [low, high]) = (mesh.altitude, mesh.band);
    let mut highest = [0.0_f64; 4];
    for (case, step) in
        (0..mesh.cases.len()).flat_map(|case| (0..=150).map(move |step| (case, step)))
    {
        let medium = mesh.medium(case, bottom + (top - bottom) * (f64::from(step) / 150.0).powi(2));
        for medium in ALL_SIGNS.map(|signs| medium.signed(signs)) {
            let loading = medium.load(&circuit.electrode);
            let sheath = Lumped {
                resistance: loading.sheath_resistance(),
                capacitance: loading.sheath_capacitance(),
            };
            for frequency in (0..=8).map(|step| low * (high / low).powf(f64::from(step) / 8.0)) {
                highest[0] = highest[0].max(circuit.sample(&medium, frequency).deviation().abs());
                highest[1] = highest[1].max(circuit.noise(&medium, frequency));
            }
            highest[2] = highest[2].max(receiver.recovery(sheath));
            highest[3] = highest[3].max(receiver.offset(sheath));
        }
    }
    highest
}

#[test]
fn no_combination_of_signs_beats_the_reported_figures() {
    let (mut rng, mut with_twins) = (Xoshiro256PlusPlus::seed_from_u64(32), 0);
    let count = 18;
    for index in 0..count {
        let mut between = |low: f64, high: f64| rng.random_range(low.ln()..high.ln()).exp();
        let path = 1e6 * 1e4_f64.powf(index as f64 / (count - 1) as f64);
        let [shunt, bias, steady, low] =
            [(1e-12, 2e-11), (1e-13, 1e-9), (0.01, 0.3), (100.0, 5e3)].map(|(a, b)| between(a, b));
        let follower = if index % 2 == 0 {
            format!(", follower: {{bias_current: {bias:e}}}")
        } else {
            String::new()
        };
        let text = format!(
            "ionosphere: [esrange/jan-night-solarmin, {}]\nband: [{low} Hz, 60 kHz]\nantenna: {{{}}}\n\
             receiver: [shunt: {{r: {path} Ω, c: {shunt:e}}}{follower}]\nsignal: {{steady: {steady} V/m}}\n\
             amplifier: {{bias_current: {bias:e}, voltage_noise: 5 nV/rtHz}}",
            ["wallops/jul-day-solarmax", "kwajalein/jan-night-solarmax"][index / 3 % 2],
            ANTENNAS[index % 3],
        );
        let outcome =
            evaluate(&Scenario::parse(&text, "a.yaml").unwrap(), &Options::default()).unwrap();
        with_twins += usize::from(!outcome.mesh.twins().is_empty());
        let [deviation, noise, recovery, offset] = densely(&outcome);
        let reported = |kind| outcome.figure(kind).unwrap();
        let excesses = [
            (deviation - outcome.worst_db()) / 0.02,
            20.0 * (noise / reported(LimitKind::Noise)).log10() / 0.2,
            (recovery / reported(LimitKind::Recovery) - 1.0) / 0.05,
            (offset / reported(LimitKind::Offset) - 1.0) / 0.05,
        ];
        println!("{excesses:.2?} of what is allowed");
        assert!(
            excesses.iter().all(|excess| *excess < 1.0),
            "{excesses:?} of what is allowed in\n{text}"
        );
    }
    assert!((3..count).contains(&with_twins), "{with_twins} designs needed twins");
}
