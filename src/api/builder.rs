//! A scenario built in code. It states the same keys as a file, and so passes the same checks and
//! has a report that can be reproduced.

use std::path::Path;

use serde_yaml::{Mapping, Value};

use super::spec::{AmplifierSpec, AntennaSpec, Spec, StageSpec, quantity};
use crate::error::Result;
use crate::impedance::Setting;
use crate::input::scenario::Arrays;
use crate::problem::{LimitKind, Objective, Slot};
use crate::run::Scenario;
use crate::units::Dimension;

/// An ionosphere from arrays. It is checked, and what it lacks is filled, as for a file.
#[derive(Debug, Clone)]
pub struct IonosphereTable(pub(crate) Arrays);

impl IonosphereTable {
    /// The electron density (m⁻³) at each `altitude` (m).
    pub fn new(name: &str, altitude: &[f64], electron_density: &[f64]) -> Self {
        let kilometres: Vec<f64> = altitude.iter().map(|altitude| altitude / 1e3).collect();
        Self(Arrays { name: name.to_owned(), ..Arrays::default() })
            .with_column("altitude_km", &kilometres)
            .with_column("ne_m3", electron_density)
    }

    /// Adds another column of `whipz profile`, whose name states its unit: `te_k`, say.
    #[must_use]
    pub fn with_column(mut self, name: &str, values: &[f64]) -> Self {
        self.0.columns.push((name.to_owned(), values.to_vec()));
        self
    }

    /// Fills what it lacks from this built-in ionosphere.
    #[must_use]
    pub fn with_fill(mut self, name: &str) -> Self {
        self.0.fill = Some(name.to_owned());
        self
    }

    /// Whether to continue its electron density down to the lowest altitude, in the shape of its fill's.
    #[must_use]
    pub fn with_extend_down(mut self, extend_down: bool) -> Self {
        self.0.extend_down = extend_down;
        self
    }
}

/// Collects a [`Scenario`]. `docs/scenario.md` gives the meaning and the default of each part.
#[derive(Debug, Clone)]
#[must_use]
pub struct ScenarioBuilder {
    name: String,
    keys: Mapping,
    tables: Vec<Arrays>,
}

impl Scenario {
    /// Starts a scenario in code. It needs an ionosphere, a model, an antenna and a stage.
    pub fn builder(name: &str) -> ScenarioBuilder {
        ScenarioBuilder { name: name.to_owned(), keys: Mapping::new(), tables: Vec::new() }
            .set("name", name)
    }
}

impl ScenarioBuilder {
    fn set(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.keys.insert(key.into(), value.into());
        self
    }

    fn push(mut self, key: &str, value: impl Into<Value>) -> Self {
        let list = self.keys.entry(key.into()).or_insert(Value::Sequence(Vec::new()));
        list.as_sequence_mut().expect("only lists are pushed to").push(value.into());
        self
    }

    fn set_in(mut self, block: &str, key: &str, value: Value) -> Self {
        self.keys.entry(block.into()).or_insert(Mapping::new().into())[key] = value;
        self
    }

    fn interval(self, key: &str, ends: [f64; 2], dimension: Dimension) -> Self {
        self.set(key, ends.map(|end| quantity(end, dimension)).to_vec())
    }

    /// Adds a built-in ionosphere, a pattern such as `esrange/*`, or a file.
    pub fn ionosphere(self, name: impl AsRef<Path>) -> Self {
        self.push("ionosphere", &*name.as_ref().to_string_lossy())
    }

    /// Adds an ionosphere from arrays.
    pub fn ionosphere_table(mut self, table: IonosphereTable) -> Self {
        let reference = Arrays::reference(self.tables.len());
        self.tables.push(table.0);
        self.push("ionosphere", reference)
    }

    /// Adds an impedance model, by its name in `docs/model.md`.
    pub fn model(self, name: &str) -> Self {
        self.push("model", name)
    }

    /// Adds a given source: Z_a = `r`‖`c`, in Ω and F, at every altitude. An infinite `r` or a `c` of 0
    /// leaves that part out. With no other model, the scenario needs no ionosphere.
    pub fn given_source(self, r: f64, c: f64) -> Self {
        let parts = [(Slot::Resistor(0), r, f64::INFINITY), (Slot::Capacitor(0), c, 0.0)];
        let keys = parts.into_iter().filter(|(_, value, absent)| value != absent);
        let keys =
            keys.map(|(slot, value, _)| (slot.key().into(), quantity(value, slot.dimension())));
        self.push("model", keys.collect::<Mapping>())
    }

    /// The values of one plasma setting. Each makes cases of its own.
    pub fn plasma(self, setting: Setting, values: &[f64]) -> Self {
        let dimension = setting.believable().dimension;
        let values = values.iter().map(|value| quantity(*value, dimension)).collect();
        self.set_in("plasma", setting.key(), values)
    }

    /// Hz.
    pub fn band(self, low: f64, high: f64) -> Self {
        self.interval("band", [low, high], Dimension::Frequency)
    }

    /// m.
    pub fn altitude(self, low: f64, high: f64) -> Self {
        self.interval("altitude", [low, high], Dimension::Length)
    }

    /// The antenna.
    pub fn antenna(self, antenna: AntennaSpec) -> Self {
        self.set("antenna", antenna.keys)
    }

    /// Adds the receiver's next stage, from the antenna towards the amplifier.
    pub fn stage(self, stage: StageSpec) -> Self {
        self.push("receiver", stage.into_entry())
    }

    /// The amplifier.
    pub fn amplifier(self, amplifier: AmplifierSpec) -> Self {
        self.set("amplifier", amplifier.keys)
    }

    /// Butterworth filters of this `order` after the amplifier, with their corners in Hz.
    pub fn filter(self, highpass: Option<f64>, lowpass: Option<f64>, order: u32) -> Self {
        let corners = [("highpass", highpass), ("lowpass", lowpass)].into_iter();
        let corners =
            corners.filter_map(|(key, at)| Some((key.into(), quantity(at?, Dimension::Frequency))));
        self.set("filter", corners.chain([("order".into(), order.into())]).collect::<Mapping>())
    }

    /// An ADC that spans ±`full_scale` volts in this many effective `bits`, and samples at `rate` Hz.
    pub fn adc(self, full_scale: f64, bits: f64, rate: f64) -> Self {
        self.set_in("adc", "full_scale", quantity(full_scale, Dimension::Voltage))
            .set_in("adc", "bits", quantity(bits, Dimension::Number))
            .set_in("adc", "rate", quantity(rate, Dimension::Frequency))
    }

    /// The weakest signal to be seen, as pairs of Hz and V/m/√Hz. A single pair gives its level to all frequencies.
    pub fn weakest_signal(self, points: &[(f64, f64)]) -> Self {
        let level = |level: f64| quantity(level, Dimension::FieldNoise);
        let pairs =
            points.iter().map(|(at, own)| (quantity(*at, Dimension::Frequency), level(*own)));
        let value =
            if let [(_, only)] = points { level(*only) } else { pairs.collect::<Mapping>().into() };
        self.set_in("signal", "weakest", value)
    }

    /// The peak of the strongest field in the band, V/m.
    pub fn strongest_signal(self, field: f64) -> Self {
        self.set_in("signal", "strongest", quantity(field, Dimension::Field))
    }

    /// The ionosphere's steady field, V/m, which the spin turns into a signal.
    pub fn steady_field(self, field: f64) -> Self {
        self.set_in("signal", "steady", quantity(field, Dimension::Field))
    }

    /// How far a probe floats from the body, V.
    pub fn probe_potential(self, potential: f64) -> Self {
        self.set_in("signal", "probe_potential", quantity(potential, Dimension::Voltage))
    }

    /// One entry of the report's title block: `project`, `author`, `revision` or `date`.
    pub fn document(self, key: &str, text: &str) -> Self {
        self.set_in("document", key, text.into())
    }

    /// Of the resistors, K.
    pub fn temperature(self, temperature: f64) -> Self {
        self.set("temperature", quantity(temperature, Dimension::Temperature))
    }

    /// The rocket's spin rate, Hz.
    pub fn spin(mut self, rate: impl Into<Spec>) -> Self {
        rate.into().enter(Slot::Spin, &mut self.keys);
        self
    }

    /// The score to minimise.
    pub fn objective(self, objective: Objective) -> Self {
        self.set("objective", objective.name())
    }

    /// Adds a limit, in the unit that its kind states.
    pub fn limit(self, kind: LimitKind, bound: f64) -> Self {
        self.set_in("limits", kind.key(), quantity(bound, kind.dimension()))
    }

    /// The number of builds in the Monte Carlo, and the score in dB against which its yield is counted.
    pub fn monte_carlo(self, samples: usize, target_db: f64) -> Self {
        self.set("samples", samples).set("target", quantity(target_db, Dimension::Level))
    }

    /// Checks it, and reads any files that it names.
    pub fn build(self) -> Result<Scenario> {
        Scenario::from_keys(self.keys, &self.name, self.tables)
    }
}
