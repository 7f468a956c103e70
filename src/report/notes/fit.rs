//! What the bench readings say of a built front end.

use super::{Table, decibels, signed};
use crate::fit::{Accuracy, Cause, Estimate, FIXTURE, Finding, Inseparable, Quantity, Setup};
use crate::run::Fit;
use crate::units::{self, Dimension, show_to, to_db};
use crate::wording::{counted, listed};

/// `0.02 dB and 0.2 deg`, as far as each is known.
fn gain_and_phase([gain, phase]: [Option<f64>; 2]) -> String {
    let gain = gain.map(|gain| format!("{} dB", units::fixed(gain, 3)));
    let phase = phase.map(|phase| format!("{} deg", units::fixed(phase.to_degrees(), 2)));
    listed(gain.into_iter().chain(phase))
}

/// `6.91 pF ± 120 fF` reads badly, so the uncertainty takes the value's unit: `6.91 ± 0.12 pF`.
fn plus_or_minus(value: f64, uncertainty: f64, dimension: Dimension) -> String {
    // A value that is just under a prefix keeps it.
    let size = 1.5 * value.abs().max(uncertainty);
    let prefix = 1e3_f64.powf((size.log10() / 3.0).floor());
    let scale = if dimension == Dimension::Number { 1.0 } else { prefix };
    let decimals = (1.0 - (uncertainty / scale).log10().floor()).clamp(0.0, 8.0) as usize;
    let [value, uncertainty] = [value, uncertainty].map(|it| units::fixed(it / scale, decimals));
    let unit = units::si(scale, dimension.symbol(), 1);
    format!("{value} ± {uncertainty}{}", unit.trim_start_matches('1'))
}

/// The slip in words, with its remedy where that is not plain.
pub(crate) fn cause(cause: Cause, nominal: &Setup) -> String {
    match cause {
        Cause::ReversedPhase => {
            "the phases have the wrong sign: a phase is positive where the amplifier's input leads"
                .into()
        }
        Cause::ReversedGain => "the gains have the wrong sign: a loss is negative".into(),
        Cause::Reciprocal => {
            "the channels are swapped: read the amplifier's input against the generator".into()
        }
        Cause::Inverted => "the signal is inverted: every phase is off by 180 deg".into(),
        Cause::Outlier(line) => format!("the reading on line {line} is wrong"),
        Cause::Wrong(Quantity::Meter, ratio) => format!(
            "every gain is off by {}, as behind an amplifier or a probe: the card ends at the amplifier's input",
            signed(to_db(ratio))
        ),
        Cause::Wrong(quantity, value) => {
            let [is, meant] =
                [value, nominal.get(quantity)].map(|it| show_to(it, quantity.dimension(), 3));
            format!("{} is about {is}, not {meant}", quantity.label())
        }
    }
}

fn group(Inseparable { quantities, sum }: &Inseparable) -> String {
    let names = listed(quantities.iter().map(|quantity| quantity.label()));
    let sum = sum.map_or(String::new(), |[sum, uncertainty]| {
        format!("; their sum is {}", plus_or_minus(sum, uncertainty, Dimension::Capacitance))
    });
    format!("The readings cannot tell {names} apart{sum}.")
}

/// What was found, the main thing first.
pub(crate) fn verdict(fit: &Fit) -> Vec<String> {
    let readings = counted(fit.measurements.readings.len(), "reading");
    let [before, after] = [&fit.nominal, &fit.fitted].map(|it| gain_and_phase(fit.residuals(it)));
    match &fit.finding {
        Finding::Unexplained(causes) => {
            let causes: Vec<String> = causes.iter().map(|it| cause(*it, &fit.nominal)).collect();
            let advice = if causes.is_empty() {
                "No single slip accounts for them. Check the wiring and the dummies, give a tolerance to \
                 each value that may differ, and state the meter's errors with `--gain-error` and `--phase-error`."
                    .to_owned()
            } else {
                format!("The likely cause: {}.", causes.join("; or else "))
            };
            let finding = format!(
                "No values near the tolerances explain the {readings}, so there is no as-built design."
            );
            vec![finding, advice, format!("They differ from the design by {before} RMS.")]
        }
        Finding::Explained { estimates, inseparable, widening } => {
            let outside = estimates.iter().filter(|estimate| estimate.is_outside());
            let outside = listed(outside.map(|estimate| estimate.quantity.label()));
            let tolerances = if outside.is_empty() {
                "Every value is within its tolerance.".to_owned()
            } else {
                format!("Outside its tolerance: {outside}.")
            };
            let mut sentences = vec![format!(
                "The fit explains the {readings} to {after} RMS, where the design is off by {before}. {tolerances}"
            )];
            sentences.extend(widening.map(|factor| {
                format!("The readings scatter {factor:.1} times as much as the meter's errors allow, so those errors were widened to match.")
            }));
            sentences.extend(inseparable.iter().map(group));
            sentences
        }
    }
}

/// How the as-built design does in flight.
pub(crate) fn in_flight(fit: &Fit) -> Vec<String> {
    let Some((built, shift)) = fit.as_built.as_ref().zip(fit.field_shift) else {
        return Vec::new();
    };
    let designed = listed(built.baseline.iter().map(|designed| decibels(designed.worst_db())));
    let [low, high] = shift.map(signed);
    vec![
        format!("{} As designed, its worst deviation was {designed}.", super::verdict(built)),
        format!(
            "Converted with as-built.yaml in place of the design, a field changes by {low} to {high}."
        ),
    ]
}

/// Each value as it was built, beside its design.
pub(crate) fn values(fit: &Fit) -> Table {
    let row = |estimate: &Estimate| {
        let Estimate { quantity, nominal, tolerance, value, uncertainty, .. } = *estimate;
        let remark = match () {
            () if estimate.is_outside() => "OUTSIDE its tolerance",
            () if estimate.is_determined => "determined",
            () => "barely seen",
        };
        let [designed, built] = [(nominal, tolerance), (value, uncertainty)]
            .map(|(value, off)| plus_or_minus(value, off, quantity.dimension()));
        vec![quantity.label(), designed, built, remark.to_owned()]
    };
    let rows = fit.finding.estimates().iter().map(row);
    Table::new(&["", "as designed", "as built, at 95 %", ""], rows)
}

/// What the fit took the bench to be.
pub(crate) fn assumptions(fit: &Fit) -> String {
    let Accuracy { gain, phase, dummy } = fit.accuracy;
    format!(
        "Each reading is taken to have a standard deviation of {}, and each dummy to be within {} and {} pF.",
        gain_and_phase([Some(gain), Some(phase)]),
        units::percentage(dummy),
        FIXTURE * 1e12,
    )
}
