//! Flies a fixed design through an ionosphere of your own, and prints k_c against altitude.
//!
//! Run it with `cargo run --release --example profile`.

use whipz::{AntennaSpec, IonosphereTable, Options, Scenario, StageSpec};

/// A made-up electron density in m⁻³: Chapman layers at 110 km and 300 km.
fn density(altitude: f64) -> f64 {
    let layer = |peak: f64, height: f64, scale: f64| {
        let z = (altitude - height) / scale;
        peak * (0.5 * (1.0 - z - (-z).exp())).exp()
    };
    layer(1e11, 110e3, 12e3) + layer(5e11, 300e3, 55e3)
}

fn main() -> whipz::Result<()> {
    let altitudes: Vec<f64> = (80..=300).step_by(5).map(|km| f64::from(km) * 1e3).collect();
    let densities: Vec<f64> = altitudes.iter().copied().map(density).collect();
    let ionosphere = IonosphereTable::new("two layers", &altitudes, &densities)
        .with_fill("wallops/jul-day-solarmax");
    let scenario = Scenario::builder("Whip in two layers")
        .ionosphere_table(ionosphere)
        .model("debye")
        .antenna(AntennaSpec::whip(1.0, 2e-3).elements(4.0))
        .stage(StageSpec::shunt().r(10e6).c(10e-12))
        .build()?;
    let outcome = whipz::evaluate(&scenario, &Options::default())?;

    let coefficients = outcome.on_grid(0, &altitudes, &[10e3], |point| point.k_c)?;
    for (altitude, k_c) in altitudes.iter().zip(coefficients).step_by(4) {
        println!("{:3.0} km  |k_c| = {:.3} at 10 kHz", altitude / 1e3, k_c.norm());
    }
    let worst = outcome.worst_at();
    println!(
        "worst: {:.2} dB at {:.0} m and {:.0} Hz",
        outcome.worst_db(),
        worst.altitude,
        worst.frequency
    );
    Ok(())
}
