//! Finds the best front end for a dipole, and prints its parts and one k_c.
//!
//! Run it with `cargo run --release --example design`.

use whipz::{AntennaSpec, LimitKind, Options, Scenario, Spec, StageSpec};

fn main() -> whipz::Result<()> {
    let scenario = Scenario::builder("Dipole at Esrange")
        .ionosphere("esrange/jan-*")
        .model("debye")
        .antenna(AntennaSpec::dipole(Spec::range(1.0, 3.0), 6e-3).wall(0.5e-3))
        .stage(StageSpec::shunt().c(6e-12))
        .stage(StageSpec::series().c(Spec::range(10e-12, 10e-9).standard(12)))
        .stage(StageSpec::shunt().r(Spec::range(1e5, 1e9).standard(24)))
        .spin(2.0)
        .limit(LimitKind::SpinRejection, 40.0)
        .limit(LimitKind::Mass, 0.2)
        .build()?;
    let outcome = whipz::optimize(&scenario, &Options::default())?;

    println!("worst deviation {:.2} dB; limits met: {}", outcome.worst_db(), outcome.limits_met());
    println!("arms of {:.3} m", outcome.value("length").unwrap_or(f64::NAN));
    for part in outcome.parts() {
        println!("{} × {} = {:e} {}", part.quantity, part.reference, part.value, part.unit);
    }
    let k_c = outcome.at(0, 150e3, 10e3)?.k_c;
    println!("k_c at 150 km and 10 kHz in {}: {k_c:.3}", outcome.cases()[0].label);
    outcome.warnings().iter().for_each(|warning| println!("warning: {warning}"));
    Ok(())
}
