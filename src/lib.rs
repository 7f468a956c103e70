//! Designs the receiver input network and the antenna of a sounding-rocket VLF instrument.
//!
//! A [`Scenario`] goes to [`optimize`], [`evaluate`], [`compare`] or [`tradeoff`], whose results give
//! their scores, a summary, JSON and a report. [`table`], [`convert`] and [`profile`] stream CSV.
//! [`kamada`] holds the paper's equations. Nothing here prints, and nothing is validated against
//! flight data.
//!
//! ```
//! let text = "
//! ionosphere: wallops/jul-day-solarmax
//! model: magnetized
//! antenna: {kind: whip, elements: 4, length: 1 m, radius: 2 mm}
//! receiver:
//!   - series: {c: {min: 10 pF, max: 10 nF}}
//!   - shunt: {r: {min: 100 kΩ, max: 1 GΩ}, c: 5 pF}
//! spin: 2 Hz
//! limits: {min_spin_rejection: 40 dB}
//! ";
//! let scenario = whipz::Scenario::parse(text, "example.yaml")?;
//! let outcome = whipz::optimize(&scenario, &whipz::Options::default())?;
//! assert!(outcome.limits_met() && outcome.worst_db() < 3.0);
//! println!("{}", outcome.summary());
//! # Ok::<(), whipz::Error>(())
//! ```

#![warn(missing_docs)]

mod analysis;
mod antenna;
mod constants;
mod csv_text;
mod enumeration;
mod error;
mod impedance;
mod input;
mod ionosphere;
mod problem;
mod receiver;
mod report;
mod run;
mod search;
#[cfg(test)]
mod testing;
mod units;
mod wording;

pub use error::{Error, ErrorKind, Result};
pub use impedance::kamada;
pub use input::scenario::Scenario;
pub use num_complex::Complex64;
pub use problem::{LimitKind, Objective};
pub use report::{Grid, table};
pub use run::{
    Comparison, Ionosphere, Options, Outcome, Span, Tradeoff, Written, compare, convert, evaluate,
    ionospheres, optimize, profile, tradeoff,
};
