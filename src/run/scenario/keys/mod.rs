//! A scenario as its user states it. A file, a Python dict, `--set` and the builder all become a
//! [`Keys`], and `design.yaml` is one written out. Nothing here is checked; `input/scenario/` does that.
//!
//! The doc comment of a field is what an editor shows for that key, through the JSON Schema.

mod antenna;
mod flight;
mod forms;
mod receiver;
mod value;
mod written;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};

pub(crate) use antenna::{Antenna, Body, Boom, Material, boom_radius_slot};
pub(crate) use flight::{GivenSource, IonosphereFile, Plasma, Signal, Spectrum};
pub(crate) use forms::{Entries, Interval, OneOrMore, Text, TextOr};
pub(crate) use receiver::{ActivePart, Adc, Amplifier, Filter, Follower, Network, Section, Stage};
pub(crate) use value::{Block, DesignValue, ValueKeys};

use crate::problem::{Design, LimitKind, Slot};

/// A whipz scenario: the flight, the antenna, the receiver and the limits.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "whipz scenario")]
pub(crate) struct Keys {
    /// The version of this format. The default is 1.
    pub format: Option<Text>,
    /// For the summary and the report. The default is the file's stem.
    pub name: Option<Text>,
    /// The report's title block.
    pub document: Option<Document>,
    /// The signal's frequencies. The default is `[3 kHz, 60 kHz]`.
    pub band: Option<Interval>,
    /// The altitudes at which the instrument must work. The default is `[80 km, 300 km]`.
    pub altitude: Option<Interval>,
    /// One or a list of built-in names, patterns such as `esrange/*`, and files.
    pub ionosphere: Option<OneOrMore<TextOr<IonosphereFile>>>,
    /// The built-in ionosphere that fills what the files lack. By default each file's place and time choose it.
    pub fill: Option<Text>,
    /// The antenna's impedance in the plasma: a model's name, a given source, or a list of them. The default
    /// is `debye`.
    #[schemars(extend("examples" = ["debye", "magnetized", "kamada"]))]
    pub model: Option<OneOrMore<TextOr<GivenSource>>>,
    /// The conditions of the flight. Each value of a list makes cases of its own.
    pub plasma: Option<Plasma>,
    /// The antenna and the body that carries it.
    #[schemars(required)]
    pub antenna: Option<Antenna>,
    /// The stages of one arm, from the antenna to the amplifier.
    #[schemars(required)]
    pub receiver: Option<Vec<Stage>>,
    /// The amplifier behind the last stage. The default is an ideal one, with a gain of 1.
    pub amplifier: Option<Amplifier>,
    /// Butterworth filters behind the amplifier.
    pub filter: Option<Filter>,
    /// The converter that records the signal.
    pub adc: Option<Adc>,
    /// Of the resistors. The default is 300 K.
    pub temperature: Option<Text>,
    /// The rocket's spin rate, such as `2 Hz`. It may have a tolerance, but cannot be free.
    pub spin: Option<DesignValue>,
    /// The fields to be recorded.
    pub signal: Option<Signal>,
    /// The score to minimise. The default is `worst`.
    #[schemars(extend("examples" = ["worst", "rms", "spread"]))]
    pub objective: Option<Text>,
    /// What the design must meet, at the worst corner of its tolerances.
    #[serde(default)]
    #[schemars(schema_with = "limits_schema")]
    pub limits: Option<Entries>,
    /// A score in dB, against which the Monte Carlo's yield is counted.
    pub target: Option<Text>,
    /// The number of builds in the Monte Carlo. The default is 1000.
    pub samples: Option<Text>,
    /// A scenario file to show as "before". It is optimised if it has free values.
    pub baseline: Option<Text>,
    /// Sentences of your own, for the report.
    pub assumptions: Option<OneOrMore<Text>>,
}

/// A report's title block.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Document {
    /// The project's name.
    #[schemars(with = "Option<Text>")]
    pub project: Option<String>,
    /// Who made the design.
    #[schemars(with = "Option<Text>")]
    pub author: Option<String>,
    /// The design's revision, such as `A` or `1.10`.
    #[schemars(with = "Option<Text>")]
    pub revision: Option<String>,
    /// The date, which is shown as it is written.
    #[schemars(with = "Option<Text>")]
    pub date: Option<String>,
}

/// The keys of `limits` are those of [`LimitKind`]. They are no struct, because results list them in the
/// order in which they stand.
fn limits_schema(generator: &mut SchemaGenerator) -> Schema {
    let mut properties = serde_json::Map::new();
    for kind in LimitKind::ALL {
        let end = if kind.key().starts_with("min_") { "least" } else { "greatest" };
        let mut schema = generator.subschema_for::<Text>();
        schema.insert("description".into(), format!("The {end} {} allowed.", kind.label()).into());
        properties.insert(kind.key().into(), schema.into());
    }
    json_schema!({"type": ["object", "null"], "properties": properties, "additionalProperties": false})
}

impl Keys {
    /// Calls `change` on every design value that is given. They are the keys of a `design`.
    pub fn change_values(
        &mut self,
        design: &Design,
        mut change: impl FnMut(Slot, &mut DesignValue),
    ) {
        let mut change_all = |values: Vec<(Slot, &mut Option<DesignValue>)>| {
            for (slot, value) in values {
                if let Some(value) = value {
                    change(slot, value);
                }
            }
        };
        if let Some(antenna) = &mut self.antenna {
            let boom_radius = boom_radius_slot(&design.antenna.geometry);
            change_all(antenna.values_mut(boom_radius));
            if let Some(boom) = &mut antenna.boom {
                change_all(boom.values_mut(boom_radius));
            }
        }
        for (index, stage) in self.receiver.iter_mut().flatten().enumerate() {
            for section in [&mut stage.series, &mut stage.shunt].into_iter().flatten() {
                change_all(section.values_mut(index));
            }
            if let Some(follower) = &mut stage.follower {
                change_all(follower.values_mut(index));
            }
        }
        if let Some(amplifier) = &mut self.amplifier {
            change_all(amplifier.values_mut(()));
        }
        change_all(vec![(Slot::Spin, &mut self.spin)]);
    }
}
