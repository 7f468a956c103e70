//! A gain and its phase against frequency, as analysers, oscilloscopes and simulators save them.
//!
//! The gain is in dB or a ratio, in complex or polar cells, or the quotient of two voltages.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::impedance::FREQUENCY;
use super::table::units::{self, amplitude_of};
use super::table::{
    Found, Heading, Picker, Quantity, Values, Whole, complex, has, is_about_another,
};
use crate::units::vocabulary::Amplitude;
use crate::{Error, Result};

/// Words for a gain. Beside its unit, any label may go with them, as in `CH2 Amplitude (dB)`.
const GAIN_WORDS: &str = "gain magnitude mag amplitude ampl amp response transfer ratio";
const PHASE_WORDS: &str = "phase ph phi theta angle arg vp";

const UNNAMED_GAIN: Quantity = Quantity::new("gain", "gain", units::GAIN);

/// A ratio of amplitudes.
pub(super) const GAIN: Quantity = UNNAMED_GAIN
    .named("gain voltagegain voutovervin")
    .weak("g av response magnitude mag amplification transfer s21 real re attenuation att loss il vinovervout")
    .beside("receiver total insertion")
    .known_by_unit()
    .known_by(|heading| {
        let is_labelled = !label(heading).is_empty() || !heading.has_word("gain");
        is_labelled
            && heading.has_word(GAIN_WORDS)
            && UNNAMED_GAIN.has_unit_of(heading)
            && !is_about_another(heading)
    });

pub(super) const PHASE: Quantity = Quantity::new("phase", "phase", units::ANGLE)
    .named("phase phaseshift phasedifference angle phi theta vpout")
    .known_by(|heading| {
        heading.has_word("phase")
            && heading.words.len() > 1
            && !heading.has_word("margin noise")
            && !is_about_another(heading)
    });

/// `in` is no word of a heading, so `V(in)` is known by its letters.
pub(super) const INPUT: Quantity = Quantity::new("input", "input voltage", units::VOLTS)
    .named("vin uin input inputvoltage")
    .known_by(|heading| heading.words.len() == 1 && letters(heading).starts_with("vin"));

pub(super) const OUTPUT: Quantity =
    Quantity::new("output", "output voltage", units::VOLTS).named("vout uout output outputvoltage");

/// The columns of which a table must have one set. An output alone is refused later, with advice.
pub(super) const GAIN_COLUMNS: &[&[&Quantity]] = &[&[&GAIN], &[&OUTPUT]];

/// The gain and the phase of each row.
pub(super) struct Response {
    /// Hz.
    pub frequencies: Values,
    /// Ratios of amplitudes.
    pub gains: Values,
    /// In radians, if the gain's cells are complex.
    phases: Option<Values>,
    /// The column of the gain, or of the output.
    column: usize,
}

/// The letters and slashes of a heading, in lower case.
fn letters(heading: &Heading) -> String {
    heading.text.to_lowercase().chars().filter(|c| c.is_alphabetic() || *c == '/').collect()
}

/// What tells one trace's heading from another's: `channel 2` of `Channel 2 Phase (deg)`.
fn label(heading: &Heading) -> Vec<&String> {
    heading.words.iter().filter(|word| !has(GAIN_WORDS, word) && !has(PHASE_WORDS, word)).collect()
}

/// The column of `quantity`. Of several, it is the only one that has the label of one of the `partners`.
fn find_beside(picker: &Picker, quantity: &Quantity, partners: &[&Heading]) -> Result<Found> {
    picker.require(quantity).or_else(|refusal| {
        let mut narrowed = picker.clone();
        for (column, heading) in picker.free() {
            if partners.iter().all(|partner| label(partner) != label(heading)) {
                narrowed.hide(column);
            }
        }
        narrowed.require(quantity).map_err(|_| refusal)
    })
}

/// The gains of a column, and their phases if it is a complex one.
type Gains = (Values, Option<Values>);

fn polar(values: impl Iterator<Item = Option<Complex64>>) -> Gains {
    let (gains, phases) = values.map(|value| value.map(Complex64::to_polar).unzip()).unzip();
    (gains, Some(phases))
}

fn gain_column(table: &Whole, picker: &mut Picker) -> Result<(usize, Gains)> {
    let is_part = |heading: &Heading| heading.says("re real im imag imaginary");
    // An analyser may save the real part as well as the magnitude.
    let mut without_parts = picker.clone();
    picker
        .free()
        .filter(|(_, heading)| is_part(heading))
        .for_each(|(at, _)| without_parts.hide(at));
    let phases: Vec<&Heading> =
        table.columns.headings.iter().filter(|it| PHASE.is_named_by(it)).collect();
    let found =
        find_beside(if without_parts.has(&GAIN) { &without_parts } else { picker }, &GAIN, &phases);
    let column = found.as_ref().map(|found| found.column).ok();
    // A complex column needs no unit, whatever the brackets of `V(out)` hold.
    if let Some(column) = column.or(picker.choices.column(&GAIN, &table.columns.headings)) {
        refuse_reciprocal(table, picker, column, found.as_ref().is_ok_and(Found::is_given))?;
        if let Some(values) = complex::column(table, column, &mut picker.warnings)? {
            let found = found.unwrap_or(Found::bare(column));
            picker.take(&GAIN, found);
            // A unit of `-dB` turns a loss into a gain.
            let is_turned = found.factor < 0.0 && found.unit.is_some_and(|unit| unit.is_level());
            let gain =
                |value: Complex64| if is_turned { value.inv() } else { found.factor * value };
            return Ok((column, polar(values.into_iter().map(|value| value.map(gain)))));
        }
    }
    let found = found?;
    if is_part(&table.columns.headings[found.column]) {
        let name = picker.heading(found.column);
        return Err(picker
            .refusal(format!("{name} is only one part of a complex gain; give its magnitude")));
    }
    Ok((found.column, (table.take(picker, &GAIN, found)?, None)))
}

/// Refuses a column that is named like the input over the output, until the user has stated its unit.
fn refuse_reciprocal(table: &Whole, picker: &Picker, column: usize, is_given: bool) -> Result<()> {
    let heading = &table.columns.headings[column];
    let is_inverse =
        ["in/vout", "in/out", "input/output"].iter().any(|it| letters(heading).contains(it));
    if is_given || !is_inverse && !heading.says("attenuation atten att loss il dämpfung") {
        return Ok(());
    }
    let [turned, plain] = ["-dB", "dB"].map(|unit| picker.choices.unit_line(&GAIN, unit));
    Err(picker.refusal(format!(
        "the column {} is named like a loss; if 6 there is a gain of −6 dB, write {turned}, and if it is \
         +6 dB, write {plain}",
        picker.heading(column)
    )))
}

fn two_voltages(table: &Whole, picker: &mut Picker) -> Result<(usize, Gains)> {
    let output = picker.require(&OUTPUT)?;
    if !picker.has(&INPUT) {
        let [as_gain, input] =
            [(&GAIN, Some(output.column)), (&INPUT, None)].map(|it| picker.column_line(&[it]));
        return Err(picker.refusal(format!(
            "the column {} is a voltage, and none is known as the input's; if it is the gain, as from a source of \
             1 V, write {as_gain}, and if not, write {input}, with a column's heading or number for HEADING",
            picker.heading(output.column)
        )));
    }
    let input = picker.require(&INPUT)?;
    let [out, of] =
        [output, input].map(|found| complex::column(table, found.column, &mut picker.warnings));
    if let (Some(outputs), Some(inputs)) = (out?, of?) {
        picker.take(&OUTPUT, output);
        picker.take(&INPUT, input);
        let scale = output.convert(1.0) / input.convert(1.0);
        let gains = outputs.into_iter().zip(inputs).map(|(out, of)| Some(scale * out? / of?));
        return Ok((output.column, polar(gains)));
    }
    let amplitude =
        |found: Found| amplitude_of(&table.columns.headings[found.column].unit_spelling());
    for (stated, quantity, open) in [(output, &INPUT, input), (input, &OUTPUT, output)] {
        let is_peak = amplitude(stated).is_some_and(|it| it != Amplitude::Rms);
        if is_peak && amplitude(open).is_none() && !open.is_given() {
            let [stated, open] = [stated, open].map(|found| picker.heading(found.column));
            let line = picker.choices.unit_line(quantity, "UNIT");
            return Err(picker.refusal(format!(
                "{stated} is no rms value, and {open} does not say what it is; write {line}, with a unit such as \
                 Vpp, Vpk or Vrms for UNIT"
            )));
        }
    }
    let (outputs, inputs) =
        (table.take(picker, &OUTPUT, output)?, table.take(picker, &INPUT, input)?);
    let gains = outputs.into_iter().zip(inputs).map(|(out, of)| Some(out? / of?));
    Ok((output.column, (gains.collect(), None)))
}

impl Response {
    /// Takes the frequency and the gain from the columns of `picker`.
    pub fn take(table: &Whole, picker: &mut Picker) -> Result<Self> {
        complex::hide_imaginary_parts(table, picker);
        let is_quotient =
            picker.is_chosen(&OUTPUT) && !picker.is_chosen(&GAIN) || !picker.has(&GAIN);
        let (column, (gains, phases)) =
            if is_quotient { two_voltages(table, picker)? } else { gain_column(table, picker)? };
        let mut found = picker.require(&FREQUENCY)?;
        // Circuit simulators state no unit, and mean hertz.
        let is_simulated = phases.is_some() || table.columns.headings[column].is_spice_level();
        if is_simulated && found.unit.is_none() {
            found = picker.assume(found, &FREQUENCY.units[0]);
        }
        Ok(Self { frequencies: table.take(picker, &FREQUENCY, found)?, gains, phases, column })
    }

    /// The phase of each row in radians, from the complex gains or from a column of `picker`, if it has one.
    pub fn take_phases(&self, table: &Whole, picker: &mut Picker) -> Result<Option<Values>> {
        if self.phases.is_some() && !picker.is_chosen(&PHASE) {
            return Ok(self.phases.clone().filter(|_| !picker.choices.drops(&PHASE)));
        }
        if !picker.has(&PHASE) {
            return Ok(None);
        }
        // Of the phases of two voltages, neither is that of their quotient.
        let gain = Some(&table.columns.headings[self.column]).filter(|it| !OUTPUT.is_named_by(it));
        let mut found = find_beside(picker, &PHASE, gain.as_slice())?;
        if table.columns.headings[found.column].says("lag delay") && !found.is_given() {
            let [turned, plain] =
                ["-deg", "deg"].map(|unit| picker.choices.unit_line(&PHASE, unit));
            return Err(picker.refusal(format!(
                "the column {} is named like a lag; if it is positive where the output lags, write {turned}, \
                 and if not, write {plain}",
                picker.heading(found.column)
            )));
        }
        // No phase in radians passes a whole turn.
        let numbers =
            || table.numbers(found.column, &mut Vec::new()).into_iter().flatten().flatten();
        if found.unit.is_none() && numbers().any(|number| number.abs() > TAU) {
            found = picker.assume(found, &PHASE.units[0]);
        }
        table.take(picker, &PHASE, found).map(Some)
    }
}

/// Refuses a file whose sweep starts again, as that of a simulator's `.step` does.
pub(super) fn refuse_several_runs(table: &Whole, picker: &Picker) -> Result<()> {
    let column = picker.require(&FREQUENCY)?.column;
    let mut rows: Vec<(usize, &str)> =
        table.rows.iter().map(|row| (row.line, row.cell(column))).collect();
    rows.dedup_by_key(|(_, frequency)| *frequency);
    let starts = rows.windows(2).filter(|pair| [pair[0].1, pair[1].1] == [rows[0].1, rows[1].1]);
    let lines: Vec<usize> = starts.map(|pair| pair[0].0).collect();
    let [_, second, ..] = lines[..] else { return Ok(()) };
    let count = lines.len();
    let message = format!(
        "the file holds {count} runs, and the second starts here; save each as a file of its own"
    );
    Err(Error::input(message).at_line(second))
}
