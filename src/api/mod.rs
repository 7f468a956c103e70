//! The public calls that join input to a job or a report: a scenario built in code, results as data,
//! and the commands that stream CSV. Numbers are SI, and levels dB.

mod builder;
mod convert;
mod fit;
mod profile;
mod reports;
mod results;
mod spec;
mod table;

pub use builder::{IonosphereTable, ScenarioBuilder};
pub use convert::{Fields, Readings, Recording, convert, convert_readings, convert_recording};
pub use fit::{Bench, fit};
pub use profile::{Ionosphere, ionospheres, profile, tabulate_profile};
pub use results::{DesignValue, Part, PointResult};
pub use spec::{AmplifierSpec, AntennaSpec, FollowerSpec, Spec, StageSpec};
pub use table::{Written, table, tabulate};
