//! Tables with a column for each channel, whose heading holds its frequency: `10 kHz (µV)`.

use super::label::{Label, could_be_channel};
use super::names::VOLTAGE;
use super::voltage::Recorded;
use crate::Result;
use crate::input::impedance::FREQUENCY;
use crate::input::table::{Found, Heading, Picker};
use crate::units::hertz;
use crate::wording::{listed, quoted};

/// One column of values at one frequency.
#[derive(Debug, Clone, Copy)]
pub(super) struct Channel {
    /// Hz; NaN if a column gives each row its own.
    pub frequency: f64,
    pub recorded: Recorded,
}

/// Takes the column of frequencies and that of voltages, if there are both, or else every channel.
pub(super) fn take(picker: &mut Picker) -> Result<(Option<Found>, Vec<Channel>)> {
    let has_own = |quantity| {
        let mut others = picker.headings.iter().filter(|heading| !could_be_channel(heading));
        picker.is_chosen(quantity) || others.any(|heading| quantity.is_named_by(heading))
    };
    if has_own(&FREQUENCY) && has_own(&VOLTAGE) || !picker.headings.iter().any(could_be_channel) {
        let (frequency, recorded) = (picker.take_with_unit(&FREQUENCY)?, Recorded::find(picker)?);
        picker.take(&VOLTAGE, recorded.found);
        return Ok((Some(frequency), vec![Channel { frequency: f64::NAN, recorded }]));
    }
    let given = picker.choices.size_of_unit(&FREQUENCY)?;
    let mut units = picker.choices.clone();
    units.columns.clear();
    let (mut channels, mut passed_over) = (Vec::<Channel>::new(), Vec::new());
    let mut read = String::new();
    let decimal = picker.headings.iter().find_map(|at| Label::of(&at.text)?.decimal_mark());
    for (column, Heading { text, .. }) in picker.headings.iter().enumerate() {
        let Some(label) = Label::of(text) else { continue };
        let mut alone = Picker::new(
            vec![label.as_voltage(text)],
            picker.preamble,
            picker.line,
            &units,
            picker.decoding,
        );
        let mut recorded = match Recorded::find(&alone) {
            Ok(recorded) => recorded,
            Err(refusal) if picker.decoding.may_have_garbled(text) => return Err(refusal),
            Err(refusal) => {
                passed_over.push((text, refusal));
                continue;
            }
        };
        let frequency = label.frequency(text, given, decimal).map_err(|fault| {
            let line = picker.choices.unit_line(&FREQUENCY, "Hz");
            let fix =
                label.unit.or(given).map_or(format!("; write {line} or kHz"), |_| String::new());
            picker.refusal(format!("the heading {} {fault}{fix}", quoted(text)))
        })?;
        for other in &channels {
            let fault = if other.frequency == frequency {
                format!("are both at {}", hertz(frequency))
            } else if other.recorded.level.is_density() != recorded.level.is_density() {
                "are not both spectral densities".to_owned()
            } else {
                continue;
            };
            let (other, own) = (picker.heading(other.recorded.found.column), quoted(text));
            return Err(picker.refusal(format!(
                "the columns {other} and {own} {fault}; convert each set of channels as a file of \
                 its own"
            )));
        }
        if channels.is_empty() {
            alone.take(&VOLTAGE, recorded.found);
            picker.warnings.append(&mut alone.warnings);
            read = alone.read();
        }
        recorded.found.column = column;
        channels.push(Channel { frequency, recorded });
    }
    if let Some((_, refusal)) = passed_over.first() {
        if channels.is_empty() {
            return Err(refusal.clone());
        }
        let names = listed(passed_over.iter().map(|(text, _)| quoted(text)));
        picker.warnings.push(format!("did not convert {names}, as no unit of a voltage is stated"));
    }
    let frequencies = || channels.iter().map(|channel| channel.frequency);
    let [low, high] = [frequencies().fold(f64::MAX, f64::min), frequencies().fold(0.0, f64::max)];
    let (span, first) = match channels.len() {
        1 => (format!("one channel at {}", hertz(low)), ""),
        count => (format!("{count} channels from {} to {}", hertz(low), hertz(high)), "the first "),
    };
    picker.record(&FREQUENCY, span);
    picker.record(&VOLTAGE, format!("{first}with its {read}"));
    channels.iter().for_each(|channel| picker.hide(channel.recorded.found.column));
    Ok((None, channels))
}
