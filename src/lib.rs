//! Designs the receiver input network and the antenna of a sounding-rocket VLF instrument.
//!
//! A [`Scenario`] comes from a file, from text or from [`Scenario::builder`]. It goes to [`optimize`],
//! [`evaluate`], [`compare`], [`tradeoff`] or [`fit`], whose results give their numbers as [data](result), a
//! summary, JSON and a report. [`table`], [`convert`] and [`profile`] stream CSV, and [`kamada`] holds
//! the paper's equations. Numbers are SI, and levels dB. Nothing here prints, and nothing is validated
//! against flight data.
//!
//! ```
//! use whipz::{AntennaSpec, LimitKind, Options, Scenario, Spec, StageSpec};
//!
//! let scenario = Scenario::builder("example")
//!     .ionosphere("wallops/jul-day-solarmax")
//!     .model("magnetized")
//!     .antenna(AntennaSpec::whip(1.0, 2e-3).elements(4.0))
//!     .stage(StageSpec::series().c(Spec::range(10e-12, 10e-9)))
//!     .stage(StageSpec::shunt().r(Spec::range(1e5, 1e9)).c(5e-12))
//!     .spin(2.0)
//!     .limit(LimitKind::SpinRejection, 40.0)
//!     .build()?;
//! let outcome = whipz::optimize(&scenario, &Options::default())?;
//! assert!(outcome.limits_met() && outcome.worst_db() < 3.0);
//!
//! let resistor = outcome.value("R2");
//! let k_c = outcome.at(0, 150e3, 10e3)?.k_c;
//! println!("R2 = {resistor:?} Ω, and k_c = {k_c} at 150 km and 10 kHz");
//! # Ok::<(), whipz::Error>(())
//! ```

#![warn(missing_docs)]
#![deny(unsafe_code)]

// The wheel carries the command, which names the library as the binary does.
#[cfg(feature = "python")]
extern crate self as whipz;

mod analysis;
mod antenna;
mod api;
#[cfg(feature = "python")]
mod cli;
mod constants;
mod conversion;
mod csv_text;
mod enumeration;
mod error;
mod fit;
mod impedance;
mod input;
mod interrupt;
mod ionosphere;
mod lanes;
mod problem;
#[cfg(feature = "python")]
mod python;
mod receiver;
mod report;
mod run;
mod search;
mod simplify;
mod table;
#[cfg(test)]
mod testing;
mod units;
mod wording;

pub use api::{
    AmplifierSpec, AntennaSpec, Bench, DesignValue, Fields, FollowerSpec, Ionosphere,
    IonosphereTable, Part, PointResult, Readings, Recording, ScenarioBuilder, Spec, StageSpec,
    Written, convert, convert_readings, convert_recording, fit, ionospheres, profile, table,
    tabulate, tabulate_profile,
};
pub use conversion::{Flag, Flags, Level};
pub use error::{Error, ErrorKind, Result};
pub use impedance::{Setting, kamada};
pub use num_complex::Complex64;
pub use problem::{LimitKind, Objective};
pub use report::result::{BudgetEntry, CaseResult, FittedValue, LimitResult, Place};
pub use report::{Grid, result};
pub use run::{
    Comparison, Conversion, Fit, Options, Outcome, Scenario, Span, Tradeoff, compare, evaluate,
    optimize, tradeoff,
};
pub use table::{Cells, Table};
