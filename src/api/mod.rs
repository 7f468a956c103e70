//! The typed library: a scenario built in code, and results as data. Numbers are SI, and levels dB.

mod builder;
mod results;
mod spec;

pub use builder::{IonosphereTable, ScenarioBuilder};
pub use results::{CaseResult, DesignValue, LimitResult, Part, Place, PointResult};
pub use spec::{AmplifierSpec, AntennaSpec, Spec, StageSpec};
