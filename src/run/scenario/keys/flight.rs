//! The keys of `ionosphere`, `model`, `plasma` and `signal`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Entries, OneOrMore, Text, TextOr};
use crate::impedance::Setting;

/// A file of profiles, and how it is to be read.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct IonosphereFile {
    /// A path or a pattern, relative to the scenario.
    #[schemars(required)]
    pub file: Option<Text>,
    /// A file of the neutral atmosphere, from which the collision rates follow.
    pub neutrals: Option<TextOr<DataFile>>,
    /// The built-in ionosphere that fills what this file lacks.
    pub fill: Option<Text>,
    /// `true` continues a density that starts too high, in the shape of its fill's.
    pub extend_down: Option<Text>,
    /// Where the profile holds, such as `69.6 deg`.
    pub latitude: Option<Text>,
    /// Where the profile holds, such as `19.2 deg` or `75.5° W`.
    pub longitude: Option<Text>,
    /// When the profile holds, in UTC.
    pub time: Option<Text>,
    /// The file's column for each quantity, such as `{ne: ELEC_dens}`.
    pub columns: Option<Entries>,
    /// The file's unit for each quantity, such as `{ne: cm-3}`.
    pub units: Option<Entries>,
}

/// A table, and how it is to be read.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct DataFile {
    /// A path, relative to the scenario.
    #[schemars(required)]
    pub file: Option<Text>,
    /// The file's column for each quantity.
    pub columns: Option<Entries>,
    /// The file's unit for each quantity.
    pub units: Option<Entries>,
}

/// An antenna whose impedance is R‖C at every altitude.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct GivenSource {
    /// Such as `5 MΩ`.
    pub r: Option<Text>,
    /// Such as `10 pF`.
    pub c: Option<Text>,
}

/// The conditions of the flight. Each takes one value or a list, and the model has its defaults.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Plasma {
    /// The rocket's speed through the plasma, such as `1 km/s`.
    pub speed: Option<OneOrMore<Text>>,
    /// Between a wire and the geomagnetic field, such as `90 deg`.
    pub field_angle: Option<OneOrMore<Text>>,
    /// Multiplies the sheath's thickness.
    pub sheath_scale: Option<OneOrMore<Text>>,
    /// Multiplies the densities of electrons and ions.
    pub density_scale: Option<OneOrMore<Text>>,
    /// From a surface that faces the Sun, such as `30 µA/m2`.
    pub photoemission: Option<OneOrMore<Text>>,
}

impl Plasma {
    pub fn values_mut(&mut self, setting: Setting) -> &mut Option<OneOrMore<Text>> {
        match setting {
            Setting::Speed => &mut self.speed,
            Setting::FieldAngle => &mut self.field_angle,
            Setting::SheathScale => &mut self.sheath_scale,
            Setting::DensityScale => &mut self.density_scale,
            Setting::Photoemission => &mut self.photoemission,
        }
    }
}

/// The fields to be recorded.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Signal {
    /// What must be seen: one level such as `1 µV/m/rtHz`, a level for each frequency, or a `file` of them.
    pub weakest: Option<TextOr<Spectrum>>,
    /// The bandwidth in which a tone must be seen. With it, `weakest` is that tone's rms field, such as `10 µV/m`.
    pub bandwidth: Option<Text>,
    /// The peak of the strongest field in the band, which must not clip.
    pub strongest: Option<Text>,
    /// The ionosphere's steady field, which the spin turns into a signal.
    pub steady: Option<Text>,
    /// How far a probe floats from the body. `debye` computes it, and the other models take 1 V.
    pub probe_potential: Option<Text>,
}

/// Levels against frequency, such as `{3 kHz: 2 µV/m/rtHz, 60 kHz: 300 nV/m/rtHz}`, or a file of them.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[schemars(extend("propertyNames" = {"pattern": "^(file|columns|units|[0-9.+].*)$"}))]
pub(crate) struct Spectrum {
    /// A table of frequencies and levels.
    pub file: Option<Text>,
    /// The file's column for each quantity.
    pub columns: Option<Entries>,
    /// The file's unit for each quantity.
    pub units: Option<Entries>,
    #[serde(flatten)]
    pub levels: Entries,
}
