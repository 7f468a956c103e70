//! The bench card as a table to fill in, and a fit as JSON.

use serde_json::{Value, json};

use super::json::{FORMAT, inputs, text};
use super::notes;
use crate::fit::{Estimate, Finding, Reading, Setup};
use crate::run::{Fit, Outcome};
use crate::table::Table;
use crate::units;

/// `bench.csv`: the nominal gain and phase behind each dummy, to a finer step than any meter's.
pub(super) fn card(outcome: &Outcome) -> Table {
    let dummies = outcome.bench_card();
    let rows = || dummies.iter().flat_map(|it| it.readings.iter().map(|at| (it.parts.parts(), at)));
    let rounded = |value: f64| units::fixed(value, 4).parse::<f64>().ok();
    Table::default()
        .numbers("dummy_r_ohm", rows().map(|([r, _], _)| r))
        .numbers("dummy_c_f", rows().map(|([_, c], _)| c))
        .numbers("frequency_hz", rows().map(|(_, at)| at.frequency))
        .numbers("gain_db", rows().map(|(_, at)| rounded(at.gain.nominal)))
        .numbers("phase_deg", rows().map(|(_, at)| rounded(at.phase.nominal.to_degrees())))
}

fn estimate(estimate: &Estimate) -> Value {
    json!({
        "name": estimate.quantity.label(),
        "value": estimate.value,
        "uncertainty": estimate.uncertainty,
        "nominal": estimate.nominal,
        "tolerance": estimate.tolerance,
        "unit": estimate.quantity.dimension().symbol(),
        "determined": estimate.is_determined,
        "outside_tolerance": estimate.is_outside(),
    })
}

fn reading(fit: &Fit, reading: &Reading) -> Value {
    let [r, c] = fit.nominal.dummies[reading.dummy].parts();
    let excess = |setup: &Setup| {
        let [gain, phase] = setup.excess(reading);
        json!({"gain_db": gain, "phase_deg": phase.map(f64::to_degrees)})
    };
    json!({
        "dummy": reading.dummy + 1,
        "dummy_r_ohm": r,
        "dummy_c_f": c,
        "frequency_hz": reading.frequency,
        "above_design": excess(&fit.nominal),
        "above_fit": excess(&fit.fitted),
    })
}

impl Fit {
    /// The text of `result.json`: that of the as-built design, with the fit's own fields.
    pub fn to_json(&self) -> String {
        let (groups, causes) = match &self.finding {
            Finding::Explained { inseparable, .. } => (&inseparable[..], &[][..]),
            Finding::Unexplained(causes) => (&[][..], &causes[..]),
        };
        let groups = groups.iter().map(|group| {
            let names: Value = group.quantities.iter().map(|quantity| quantity.label()).collect();
            json!({"names": names, "sum_f": group.sum.map(|it| it[0]), "uncertainty_f": group.sum.map(|it| it[1])})
        });
        let sources = self.scenario.sources.iter().chain([&self.measurements.source]);
        let [gain, phase] = self.residuals(&self.fitted);
        let own = json!({
            "explained": self.as_built.is_some(),
            "residual_db": gain,
            "residual_deg": phase.map(f64::to_degrees),
            "values": self.finding.estimates().iter().map(estimate).collect::<Value>(),
            "inseparable": groups.collect::<Value>(),
            "causes": causes.iter().map(|it| notes::fit::cause(*it, &self.nominal)).collect::<Value>(),
            "field_shift_db": self.field_shift,
            "readings": self.measurements.readings.iter().map(|it| reading(self, it)).collect::<Value>(),
            "warnings": self.warnings,
            "inputs": inputs(sources),
        });
        let mut whole = match &self.as_built {
            Some(built) => super::json::outcome(built),
            None => {
                json!({"format": FORMAT, "name": self.scenario.name, "design": null, "version": env!("CARGO_PKG_VERSION")})
            }
        };
        for (key, value) in own.as_object().into_iter().flatten() {
            whole[key] = value.clone();
        }
        text(&whole)
    }
}
