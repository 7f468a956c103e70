//! Whole instruments under every model: asking for more never scores better.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use whipz::{LimitKind, Options, Outcome, Scenario};

fn instrument(index: usize, rng: &mut impl RngExt) -> Scenario {
    let mut between = |low: f64, high: f64| rng.random_range(low.ln()..high.ln()).exp();
    let [stray, input, bandwidth, load, weakest, rate] =
        [(1e-12, 6e-12), (1e-12, 6e-12), (2e6, 3e7), (1e8, 5e9), (2e-6, 2e-5), (130e3, 500e3)]
            .map(|(a, b)| between(a, b));
    let text = format!(
        "ionosphere: {}\naltitude: [85 km, 250 km]\nmodel: {}\nantenna: {{{}}}\n\
         receiver:\n\
         - shunt: {{c: {{value: {stray:e}, tolerance: 20 %}}, stray: true}}\n\
         - series: {{r: {{min: 1 kΩ, max: 300 kΩ}}}}\n\
         - shunt: {{r: {load} Ω}}\n\
         - follower: {{bandwidth: {bandwidth} Hz, capacitance: {input:e}, voltage_noise: 6 nV/rtHz, max_output: 4.5 V}}\n\
         - series: {{c: {{min: 1 nF, max: 100 nF, tolerance: 10 %}}}}\n\
         - shunt: {{r: {{min: 1 kΩ, max: 100 kΩ}}}}\n\
         amplifier: {{gain: {{min: 1, max: 1000}}, max_output: 4.5 V, voltage_noise: 8 nV/rtHz}}\n\
         filter: {{highpass: 300 Hz, lowpass: 80 kHz, order: 4}}\nadc: {{full_scale: 2.5 V, bits: 14, rate: {rate} Hz}}\n\
         spin: 2 Hz\nsignal: {{weakest: {weakest:e}, strongest: 10 mV/m, steady: 50 mV/m}}\nsamples: 10\n\
         limits: {{min_snr: {} dB, min_headroom: 3 dB, min_spin_rejection: 45 dB, max_recovery: 10 s}}",
        ["esrange/jan-night-solarmax", "thumba/jul-night-solarmax"][index % 2],
        ["debye", "magnetized", "kamada"][index % 3],
        ["kind: dipole, length: 1.5 m, radius: 6 mm", "elements: 4, length: 1.2 m, radius: 4 mm"]
            [index / 3 % 2],
        // The paper's sheath has a pole, at which the noise is far above any signal.
        if index % 3 == 2 { -60 } else { 0 },
    );
    Scenario::parse(&text, "a.yaml").unwrap()
}

fn solved(scenario: &Scenario, values: &[(&str, String)]) -> Outcome {
    let outcome =
        whipz::optimize(&scenario.with_values(values).unwrap(), &Options::default()).unwrap();
    for limit in outcome.limits() {
        let is_finite = outcome.figure(limit.kind).is_some_and(f64::is_finite);
        assert!(!is_finite || limit.value.is_finite(), "{:?} is unbounded at a corner", limit.kind);
    }
    outcome
}

#[test]
fn no_tighter_limit_and_no_narrower_range_scores_better() {
    let (mut rng, mut compared) = (Xoshiro256PlusPlus::seed_from_u64(30), 0);
    for index in 0..9 {
        let scenario = instrument(index, &mut rng);
        let loose = solved(&scenario, &[]);
        let [damper, coupling] = ["R2", "C5"].map(|name| loose.value(name).unwrap());
        let snr = loose.figure(LimitKind::Snr).unwrap();
        let stricter = [
            vec![
                ("limits.min_spin_rejection", "47 dB".to_owned()),
                ("limits.min_headroom", "5 dB".to_owned()),
            ],
            vec![
                ("limits.min_snr", format!("{} dB", snr - 2.0)),
                ("limits.max_loop_gain", "0.95".to_owned()),
            ],
            vec![
                ("C5.min", format!("{} nF", (1.1e9 * coupling).min(90.0))),
                ("R2.max", format!("{} Ω", (1.5 * damper).min(3e5))),
            ],
        ];
        for values in stricter {
            let strict = solved(&scenario, &values);
            if strict.limits_met() {
                let [strict, loose_db] = [&strict, &loose].map(|it| it.worst_corner_db().unwrap());
                assert!(
                    loose.limits_met() && strict > loose_db - 0.01,
                    "{values:?} gives {strict} for {loose_db} in {index}"
                );
                compared += 1;
            }
        }
    }
    assert!(compared >= 24, "only {compared} met their limits");
}
