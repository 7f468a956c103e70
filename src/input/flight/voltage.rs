//! The unit of a recorded value, which is never guessed.

use super::label::already_a_field;
use super::names::VOLTAGE;
use crate::conversion::{Flag, Flagged, Level};
use crate::input::table::units::level_of;
use crate::input::table::{Found, Heading, Picker};
use crate::wording::quoted;
use crate::{Error, Result};

/// More than any receiver records, V.
const HIGHEST: f64 = 999.0;

/// A column of recorded values.
#[derive(Debug, Clone, Copy)]
pub(super) struct Recorded {
    pub found: Found,
    pub level: Level,
}

impl Recorded {
    /// The voltage among the columns of `picker`.
    pub fn find(picker: &Picker) -> Result<Self> {
        let found = picker.require(&VOLTAGE).map_err(|refusal| {
            let chosen = picker.choices.column(&VOLTAGE, &picker.headings);
            let mut named = (0..).zip(&picker.headings).filter(|(column, heading)| {
                chosen.map_or_else(|| VOLTAGE.is_named_by(heading), |chosen| chosen == *column)
            });
            let cause = named.find_map(|(_, heading)| incomplete(picker, heading));
            cause.filter(|_| named.next().is_none()).unwrap_or(refusal)
        })?;
        let (heading, name) = (&picker.headings[found.column], picker.heading(found.column));
        let notes = picker.preamble.iter().filter(|note| {
            heading.unit.is_none() && !found.is_given() && note.to_lowercase().contains("unit")
        });
        if let Some(message) = notes.chain([&heading.text]).find_map(|text| already_a_field(text)) {
            return Err(picker.refusal(message));
        }
        let refusal = |fault: String| {
            picker.refusal(format!("the column {name} {fault}; {}", advice(picker)))
        };
        let unit = found.unit.ok_or_else(|| refusal("has no unit".into()))?;
        let level = level_of(unit);
        // Words of a name that does not suit the unit, and what they suggest.
        let clashes = [
            ("db log log10", !unit.is_level(), "a logarithm"),
            ("psd asd lsd density rthz", !level.is_density(), "a density"),
            ("power squared", level == Level::Voltage && !unit.is_level(), "a power"),
        ];
        for (words, is_unsuited, kind) in clashes {
            if is_unsuited && !found.is_given() && heading.says(words) {
                let symbol = unit.symbol;
                return Err(refusal(format!("is named like {kind}, but its unit is {symbol}")));
            }
        }
        Ok(Self { found, level })
    }

    /// A number of the column, in V or V/√Hz.
    pub fn amplitude(&self, number: f64) -> Flagged<f64> {
        let amplitude = self.level.amplitude(self.found.convert(number))?;
        if amplitude.abs() < HIGHEST { Ok(amplitude) } else { Err(Flag::MissingValue) }
    }
}

fn advice(picker: &Picker) -> String {
    let line = picker.choices.unit_line(&VOLTAGE, "UNIT");
    format!("write {line}, with a unit such as mV, dBµV, uV/rtHz or V^2/Hz for UNIT")
}

/// The refusal of a unit that leaves the voltage open.
fn incomplete(picker: &Picker, heading: &Heading) -> Option<Error> {
    if let Some(message) = already_a_field(&heading.text) {
        return Some(picker.refusal(message));
    }
    let spelling = heading.unit_spelling();
    let line = |unit: &str| picker.choices.unit_line(&VOLTAGE, unit);
    let cause = match spelling.as_str() {
        _ if heading.text.contains('?') => {
            format!(
                "has `?` where its code page lost a character, such as ², √ or µ; {}",
                advice(picker)
            )
        }
        "db" => format!("is in dB with no reference; state it, like {} or dBµV", line("dBV")),
        "dbhz" | "dbrthz" => {
            format!("is in dB with no reference; state it, like {}", line("dBV/rtHz"))
        }
        "dbm" | "dbmhz" | "dbmrthz" => format!(
            "is in dBm, which is a power, and gives no impedance; state 50, 75 or 600 Ω, like {}",
            line(if spelling == "dbm" { "dBm 50 ohm" } else { "dBm/Hz 50 ohm" })
        ),
        load if load.starts_with("dbm") && load.ends_with("ohm") => format!(
            "is in dBm into a load R other than 50, 75 or 600 Ω; write {}, and add \
             10 log10(50 Ω/R) dB to `--gain`",
            line(if load.contains("hz") { "dBm/Hz 50 ohm" } else { "dBm 50 ohm" })
        ),
        "dbfs" | "dbfshz" => format!(
            "is in the recorder's own scale; write {}, and count that scale in `--gain`",
            line(if spelling == "dbfs" { "dBV" } else { "dBV/rtHz" })
        ),
        counts if counts.starts_with("count") => format!(
            "is in the recorder's own counts; write {}, with what one of these is worth for N",
            line(match counts {
                _ if counts.contains('2') => "N V^2/Hz",
                _ if counts.contains("hz") => "N V/rtHz",
                _ => "N V",
            })
        ),
        "vhz" | "mvhz" | "uvhz" | "nvhz" => {
            let volts = spelling.trim_end_matches("hz").replace('v', "V");
            let [root, square] = ["/rtHz", "^2/Hz"].map(|per| line(&format!("{volts}{per}")));
            format!("could be an amplitude density or a power density; write {root} or {square}")
        }
        _ => return None,
    };
    Some(picker.refusal(format!("the column {} {cause}", quoted(&heading.text))))
}
