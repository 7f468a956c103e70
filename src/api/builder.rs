//! A scenario built in code. It states the same keys as a file, and so passes the same checks and
//! has a report that can be reproduced.

use std::path::Path;

use super::spec::{AmplifierSpec, AntennaSpec, Spec, StageSpec, quantity};
use crate::error::{Error, Result};
use crate::impedance::Setting;
use crate::input::scenario::Arrays;
use crate::problem::{LimitKind, Objective, Slot};
use crate::run::Scenario;
use crate::run::keys::{
    Adc, Entries, Filter, GivenSource, Interval, Keys, OneOrMore, Signal, Spectrum, Text, TextOr,
};
use crate::units::Dimension;
use crate::wording::quoted;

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
    keys: Keys,
    tables: Vec<Arrays>,
    /// The first fault that the keys cannot hold, for [`Self::build`] to return.
    fault: Option<Error>,
}

impl Scenario {
    /// Starts a scenario in code. It needs an ionosphere, an antenna and a stage.
    pub fn builder(name: &str) -> ScenarioBuilder {
        let keys = Keys { name: Some(name.into()), ..Keys::default() };
        ScenarioBuilder { name: name.to_owned(), keys, tables: Vec::new(), fault: None }
    }
}

fn interval(ends: [f64; 2], dimension: Dimension) -> Option<Interval> {
    Some(Interval::List(ends.map(|end| Text::quantity(end, dimension)).to_vec()))
}

impl ScenarioBuilder {
    fn signal(&mut self) -> &mut Signal {
        self.keys.signal.get_or_insert_default()
    }

    /// Adds a built-in ionosphere, a pattern such as `esrange/*`, or a file.
    pub fn ionosphere(mut self, name: impl AsRef<Path>) -> Self {
        let name = name.as_ref().to_string_lossy().into_owned();
        OneOrMore::push(&mut self.keys.ionosphere, TextOr::Text(name.into()));
        self
    }

    /// Adds an ionosphere from arrays.
    pub fn ionosphere_table(mut self, table: IonosphereTable) -> Self {
        let reference = Arrays::reference(self.tables.len());
        self.tables.push(table.0);
        self.ionosphere(reference)
    }

    /// Adds an impedance model, by its name in `docs/model.md`. With none, the model is `debye`.
    pub fn model(mut self, name: &str) -> Self {
        OneOrMore::push(&mut self.keys.model, TextOr::Text(name.into()));
        self
    }

    /// Adds a given source: Z_a = `r`‖`c`, in Ω and F, at every altitude. An infinite `r` or a `c` of 0
    /// leaves that part out. With no other model, the scenario needs no ionosphere.
    pub fn given_source(mut self, r: f64, c: f64) -> Self {
        let source = GivenSource {
            r: quantity(r, Dimension::Resistance).filter(|_| r != f64::INFINITY),
            c: quantity(c, Dimension::Capacitance).filter(|_| c != 0.0),
        };
        OneOrMore::push(&mut self.keys.model, TextOr::Keys(source));
        self
    }

    /// The values of one plasma setting. Each makes cases of its own.
    pub fn plasma(mut self, setting: Setting, values: &[f64]) -> Self {
        let dimension = setting.believable().dimension;
        let values = values.iter().map(|value| Text::quantity(*value, dimension)).collect();
        *self.keys.plasma.get_or_insert_default().values_mut(setting) =
            Some(OneOrMore::List(values));
        self
    }

    /// Hz.
    pub fn band(mut self, low: f64, high: f64) -> Self {
        self.keys.band = interval([low, high], Dimension::Frequency);
        self
    }

    /// m.
    pub fn altitude(mut self, low: f64, high: f64) -> Self {
        self.keys.altitude = interval([low, high], Dimension::Length);
        self
    }

    /// The antenna.
    pub fn antenna(mut self, antenna: AntennaSpec) -> Self {
        self.keys.antenna = Some(antenna.keys);
        self
    }

    /// Adds the receiver's next stage, from the antenna towards the amplifier.
    pub fn stage(mut self, stage: StageSpec) -> Self {
        self.keys.receiver.get_or_insert_default().push(stage.keys);
        self
    }

    /// The amplifier.
    pub fn amplifier(mut self, amplifier: AmplifierSpec) -> Self {
        self.keys.amplifier = Some(amplifier.keys);
        self
    }

    /// Butterworth filters of this `order` after the amplifier, with their corners in Hz.
    pub fn filter(mut self, highpass: Option<f64>, lowpass: Option<f64>, order: u32) -> Self {
        let [highpass, lowpass] =
            [highpass, lowpass].map(|corner| quantity(corner?, Dimension::Frequency));
        self.keys.filter =
            Some(Filter { highpass, lowpass, order: Some(order.to_string().into()) });
        self
    }

    /// An ADC that spans ±`full_scale` volts in this many effective `bits`, and samples at `rate` Hz.
    pub fn adc(mut self, full_scale: f64, bits: f64, rate: f64) -> Self {
        self.keys.adc = Some(Adc {
            full_scale: quantity(full_scale, Dimension::Voltage),
            bits: quantity(bits, Dimension::Number),
            rate: quantity(rate, Dimension::Frequency),
        });
        self
    }

    /// The weakest signal to be seen, as pairs of Hz and V/m/√Hz. A single pair gives its level to all frequencies.
    pub fn weakest_signal(mut self, points: &[(f64, f64)]) -> Self {
        let level = |level: f64| Text::quantity(level, Dimension::FieldNoise);
        let mut levels = Entries::default();
        for (frequency, own) in points {
            levels.insert(&Text::quantity(*frequency, Dimension::Frequency), level(*own));
        }
        self.signal().bandwidth = None;
        self.signal().weakest = Some(match points {
            [(_, only)] => TextOr::Text(level(*only)),
            _ => TextOr::Keys(Spectrum { levels, ..Spectrum::default() }),
        });
        self
    }

    /// The weakest signal as a tone of this rms `field` (V/m), which must be seen in this `bandwidth` (Hz).
    pub fn weakest_tone(mut self, field: f64, bandwidth: f64) -> Self {
        self.signal().weakest = Some(TextOr::Text(Text::quantity(field, Dimension::Field)));
        self.signal().bandwidth = quantity(bandwidth, Dimension::Frequency);
        self
    }

    /// The peak of the strongest field in the band, V/m.
    pub fn strongest_signal(mut self, field: f64) -> Self {
        self.signal().strongest = quantity(field, Dimension::Field);
        self
    }

    /// The ionosphere's steady field, V/m, which the spin turns into a signal.
    pub fn steady_field(mut self, field: f64) -> Self {
        self.signal().steady = quantity(field, Dimension::Field);
        self
    }

    /// How far a probe floats from the body, V.
    pub fn probe_potential(mut self, potential: f64) -> Self {
        self.signal().probe_potential = quantity(potential, Dimension::Voltage);
        self
    }

    /// One entry of the report's title block: `project`, `author`, `revision` or `date`.
    pub fn document(mut self, key: &str, text: &str) -> Self {
        let (document, text) = (self.keys.document.get_or_insert_default(), Some(text.to_owned()));
        match key {
            "project" => document.project = text,
            "author" => document.author = text,
            "revision" => document.revision = text,
            "date" => document.date = text,
            _ => {
                let fix = "use one of `project`, `author`, `revision` and `date`";
                self.fault.get_or_insert(Error::input(format!(
                    "document: unknown key {}; {fix}",
                    quoted(key)
                )));
            }
        }
        self
    }

    /// Of the resistors, K.
    pub fn temperature(mut self, temperature: f64) -> Self {
        self.keys.temperature = quantity(temperature, Dimension::Temperature);
        self
    }

    /// The rocket's spin rate, Hz.
    pub fn spin(mut self, rate: impl Into<Spec>) -> Self {
        self.keys.spin = rate.into().stated(Slot::Spin);
        self
    }

    /// The score to minimise.
    pub fn objective(mut self, objective: Objective) -> Self {
        self.keys.objective = Some(objective.name().into());
        self
    }

    /// Adds a limit, in the unit that its kind states.
    pub fn limit(mut self, kind: LimitKind, bound: f64) -> Self {
        let bound = Text::quantity(bound, kind.dimension());
        self.keys.limits.get_or_insert_default().insert(kind.key(), bound);
        self
    }

    /// The number of builds in the Monte Carlo, and the score in dB against which its yield is counted.
    pub fn monte_carlo(mut self, samples: usize, target_db: f64) -> Self {
        self.keys.samples = Some(samples.to_string().into());
        self.keys.target = quantity(target_db, Dimension::Level);
        self
    }

    /// Checks it, and reads any files that it names.
    pub fn build(self) -> Result<Scenario> {
        match self.fault {
            Some(fault) => Err(fault),
            None => Scenario::from_program(self.keys.to_yaml(), &self.name, self.tables),
        }
    }
}
