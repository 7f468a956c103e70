//! The noise that sampling folds into the band.

use serde_json::Value;

use super::optimized;
use crate::support::{Folder, number};

/// Every |f + k·rate| up to 10 MHz, but f itself.
fn images(frequency: f64, rate: f64) -> impl Iterator<Item = f64> {
    let both = move |k: u32| [-1.0, 1.0].map(|side| f64::from(k) * rate + side * frequency);
    (1..).flat_map(both).take_while(|image| *image <= 1e7)
}

/// |H|² of a Butterworth low-pass.
fn low_pass(frequency: f64, corner: f64, order: i32) -> f64 {
    (1.0 + (frequency / corner).powi(2 * order)).recip()
}

fn result(text: &str) -> Value {
    serde_json::from_str(&optimized(text).to_json()).unwrap()
}

fn source(result: &Value, name: &str) -> f64 {
    let sources = result["noise"]["sources"].as_array().unwrap();
    number(sources.iter().find(|own| own["name"] == name).unwrap(), "/v_per_m_per_rthz")
}

#[test]
fn behind_a_given_source_it_is_the_closed_form() {
    for (rate, corner, order, product) in
        [(250e3, 80e3, 4, 1e11), (130e3, 1e9, 1, 1e11), (125e3, 2e5, 1, 2e7), (1e6, 3e5, 2, 3e6)]
    {
        let result = result(&format!(
            "model: {{c: 10 pF}}\nantenna: {{length: 1 m, radius: 2 mm, effective_height: 1 m}}\n\
             receiver: [series: {{r: 20 kΩ}}, shunt: {{c: 10 pF}}]\nfilter: {{lowpass: {corner} Hz, order: {order}}}\n\
             amplifier: {{gain: 10, bandwidth: {product} Hz, voltage_noise: 4 nV/rtHz}}\n\
             adc: {{full_scale: 1 V, bits: 16, rate: {rate} Hz}}"
        ));
        // The two capacitors are in series with the resistor, and halve the signal.
        let passed = |at: f64| 0.25 * low_pass(at, 1.0 / (std::f64::consts::TAU * 20e3 * 5e-12), 1);
        let gain = |at: f64| low_pass(at, corner, order) * low_pass(at, product / 10.0, 1);
        let power = |at: f64| gain(at) * (16e-18 + 4.0 * 1.380_649e-23 * 300.0 * 20e3 * passed(at));
        let frequency = number(&result, "/noise/worst_at/frequency_hz");
        let expected =
            images(frequency, rate).map(power).sum::<f64>() / (gain(frequency) * passed(frequency));
        let error = 10.0 * (source(&result, "aliased noise").powi(2) / expected).log10();
        println!("{error:.4} dB off the closed form");
        assert!(error.abs() < 0.05, "{error} dB at a rate of {rate}");
        let rejection = 10.0 * (gain(60e3) / gain(rate - 60e3)).log10();
        assert!((number(&result, "/figures/alias_rejection_db") - rejection).abs() < 1e-9);
    }
}

#[test]
fn in_the_plasma_it_is_the_sum_of_the_table_at_the_images() {
    let designs = [
        (
            "ionosphere: esrange/jan-night-solarmin\nantenna: {kind: dipole, length: 1.8 m, radius: 10 mm}\n\
             receiver: [series: {r: 47 kΩ}, shunt: {r: 1 GΩ}, follower: {bandwidth: 10 MHz, capacitance: 2 pF, voltage_noise: 5 nV/rtHz}]",
            (250e3, 1e9, 1),
        ),
        (
            "ionosphere: wallops/jul-night-solarmax\nantenna: {elements: 4, length: 1 m, radius: 2 mm}\n\
             receiver: [series: {c: 1 nF}, shunt: {r: 100 MΩ, c: 20 pF}]\namplifier: {voltage_noise: 8 nV/rtHz}",
            (130e3, 100e3, 1),
        ),
        (
            "ionosphere: kwajalein/jan-night-solarmax\nantenna: {kind: spheres, length: 1.5 m, radius: 40 mm}\n\
             receiver: [shunt: {r: 10 GΩ}, follower: {capacitance: 3 pF, voltage_noise: 15 nV/rtHz}]",
            (150e3, 70e3, 2),
        ),
    ];
    for (design, (rate, corner, order)) in designs {
        let analogue = format!("{design}\nplasma: {{field_angle: 90 deg, photoemission: 0}}\n");
        let result = result(&format!(
            "{analogue}filter: {{lowpass: {corner} Hz, order: {order}}}\nadc: {{full_scale: 1 V, bits: 24, rate: {rate} Hz}}\n\
             signal: {{weakest: {{3 kHz: 10 µV/m/rtHz, 60 kHz: 100 nV/m/rtHz}}}}"
        ));
        let place = &result["noise"]["least_snr_at"];
        let (altitude, frequency) =
            (format!("{} km", place["altitude_km"]), number(place, "/frequency_hz"));
        let all: Vec<String> = [frequency]
            .into_iter()
            .chain(images(frequency, rate))
            .map(|at| format!("{at} Hz"))
            .collect();
        let mut arguments = vec!["table", "a.yaml", "--altitude", &altitude];
        arguments.extend(all.iter().flat_map(|at| ["--frequency", at]));
        let table = Folder::with(&[("a.yaml", &analogue)]).run(&arguments).expect(0);
        let [at, noise, level] =
            ["frequency_hz", "noise_v_per_m_rthz", "kc_db"].map(|name| table.column(name));
        // The table refers the noise to the field, so 1/|k_c| takes it back to the amplifier's input.
        let passed = |row: usize| low_pass(at[row], corner, order) / 10f64.powf(level[row] / 10.0);
        let own = at.iter().position(|at| (at / frequency - 1.0).abs() < 1e-9).unwrap();
        let total =
            (0..at.len()).map(|row| noise[row].powi(2) * passed(row)).sum::<f64>() / passed(own);
        let weakest = 1e-5 * (frequency / 3e3).powf(-(100f64.ln()) / 20f64.ln());
        let error = number(&result, "/figures/snr_db") - 10.0 * (weakest * weakest / total).log10();
        let cost = 10.0 * (total / noise[own].powi(2)).log10();
        println!("{error:.3} dB off the table, where aliasing costs {cost:.1} dB");
        assert!(error.abs() < 0.5 && cost > 0.3, "{error} dB off, where aliasing costs {cost} dB");
    }
}
