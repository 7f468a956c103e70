//! A built front end, as its bench readings show it.

use serde::Serialize;

use super::{DesignResult, FORMAT, Input, VERSION};
use crate::fit::{Estimate, Finding, Reading, Setup};
use crate::report::notes;
use crate::run::Fit;

/// The `result.json` of `fit`: that of the as-built design, with the fit's own fields beside its fields.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FitResult {
    #[serde(flatten)]
    pub as_built: AsBuilt,
    /// Whether values near the tolerances explain the readings.
    pub explained: bool,
    /// The rms by which the gains differ from the best fit.
    pub residual_db: Option<f64>,
    pub residual_deg: Option<f64>,
    pub values: Vec<FittedValue>,
    pub inseparable: Vec<Inseparable>,
    /// If the readings are not explained: the slips of which any one would account for them.
    pub causes: Vec<String>,
    /// The least and the greatest change of a converted field, with the as-built design in place of the design.
    pub field_shift_db: Option<[f64; 2]>,
    pub readings: Vec<FittedReading>,
}

/// Either way, `inputs` end in the readings, and `warnings` end in those about the readings. These have no
/// entry in `warning_kinds`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub enum AsBuilt {
    Explained(Box<DesignResult>),
    #[non_exhaustive]
    Unexplained {
        format: u32,
        name: String,
        /// JSON has `null` here, so that a script finds the field in every result.
        design: (),
        version: &'static str,
        warnings: Vec<String>,
        inputs: Vec<Input>,
    },
}

/// One value of a built front end, or of a dummy.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FittedValue {
    /// `R3`, or `dummy 2 C` for the capacitor of the second dummy in the readings.
    pub name: String,
    /// As it was built.
    pub value: f64,
    /// Either way, at 95 %.
    pub uncertainty: f64,
    pub nominal: f64,
    pub tolerance: f64,
    pub unit: &'static str,
    /// Whether the readings say much more of it than its tolerance did.
    #[serde(rename = "determined")]
    pub is_determined: bool,
    #[serde(rename = "outside_tolerance")]
    pub is_outside_tolerance: bool,
}

impl FittedValue {
    pub(crate) fn of(estimate: &Estimate) -> Self {
        Self {
            name: estimate.quantity.label(),
            value: estimate.value,
            uncertainty: estimate.uncertainty,
            nominal: estimate.nominal,
            tolerance: estimate.tolerance,
            unit: estimate.quantity.dimension().symbol(),
            is_determined: estimate.is_determined,
            is_outside_tolerance: estimate.is_outside(),
        }
    }
}

/// Values that the readings cannot tell apart, with their sum if they are capacitances.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Inseparable {
    pub names: Vec<String>,
    pub sum_f: Option<f64>,
    pub uncertainty_f: Option<f64>,
}

/// One bench reading, against the design and against the best fit.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FittedReading {
    /// From 1, in the order of the readings.
    pub dummy: usize,
    pub dummy_r_ohm: Option<f64>,
    pub dummy_c_f: Option<f64>,
    pub frequency_hz: f64,
    pub above_design: Excess,
    pub above_fit: Excess,
}

/// What was read, less what was expected. Whatever was not read is `None`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Excess {
    pub gain_db: Option<f64>,
    pub phase_deg: Option<f64>,
}

impl FittedReading {
    fn of(fit: &Fit, reading: &Reading) -> Self {
        let [dummy_r_ohm, dummy_c_f] = fit.nominal.dummies[reading.dummy].parts();
        let above = |setup: &Setup| {
            let [gain_db, phase] = setup.excess(reading);
            Excess { gain_db, phase_deg: phase.map(f64::to_degrees) }
        };
        Self {
            dummy: reading.dummy + 1,
            dummy_r_ohm,
            dummy_c_f,
            frequency_hz: reading.frequency,
            above_design: above(&fit.nominal),
            above_fit: above(&fit.fitted),
        }
    }
}

impl AsBuilt {
    fn of(fit: &Fit) -> Self {
        let sources = fit.scenario.sources.iter().chain([&fit.measurements.source]);
        let (warnings, inputs) = (fit.warnings.clone(), sources.map(Input::of).collect());
        match &fit.as_built {
            Some(built) => {
                Self::Explained(Box::new(DesignResult { warnings, inputs, ..built.result() }))
            }
            None => Self::Unexplained {
                format: FORMAT,
                name: fit.scenario.name.clone(),
                design: (),
                version: VERSION,
                warnings,
                inputs,
            },
        }
    }
}

impl Fit {
    /// All of `result.json` as data.
    pub fn result(&self) -> FitResult {
        let (groups, causes) = match &self.finding {
            Finding::Explained { inseparable, .. } => (&inseparable[..], &[][..]),
            Finding::Unexplained(causes) => (&[][..], &causes[..]),
        };
        let groups = groups.iter().map(|group| Inseparable {
            names: group.quantities.iter().map(|quantity| quantity.label()).collect(),
            sum_f: group.sum.map(|[sum, _]| sum),
            uncertainty_f: group.sum.map(|[_, uncertainty]| uncertainty),
        });
        let readings = self.measurements.readings.iter();
        let [gain, phase] = self.residuals(&self.fitted);
        FitResult {
            as_built: AsBuilt::of(self),
            explained: self.as_built.is_some(),
            residual_db: gain,
            residual_deg: phase.map(f64::to_degrees),
            values: self.finding.estimates().iter().map(FittedValue::of).collect(),
            inseparable: groups.collect(),
            causes: causes.iter().map(|cause| notes::fit::cause(*cause, &self.nominal)).collect(),
            field_shift_db: self.field_shift,
            readings: readings.map(|reading| FittedReading::of(self, reading)).collect(),
        }
    }
}
