//! What the heading of a recorded value says, such as the frequency in `10 kHz (µV)`.

use std::ops::Range;

use crate::input::impedance::FREQUENCY;
use crate::input::table::{Heading, has, ungrouped, words};
use crate::wording::quoted;

/// What stands before the number of a channel or a probe, as in `ch2_5khz`.
const NUMBERED: &str = "ch chan channel bin band no adc vlf";

/// A frequency in a heading.
#[derive(Debug, PartialEq)]
pub(super) struct Label<'a> {
    digits: &'a str,
    /// Its unit in Hz, unless the heading is a bare number.
    pub unit: Option<f64>,
    /// Where it stands, with its unit.
    range: Range<usize>,
}

impl<'a> Label<'a> {
    pub fn of(text: &'a str) -> Option<Self> {
        let lower = text.to_ascii_lowercase();
        let with_unit = lower.match_indices("hz").find_map(|(at, _)| {
            let (before, unit) = match lower[..at].strip_suffix(['k', 'm']) {
                Some(before) => (before, if lower[..at].ends_with('k') { 1e3 } else { 1e6 }),
                None => (&lower[..at], 1.0),
            };
            let end = before.trim_end_matches([' ', '_', '\u{a0}', '\u{202f}']).len();
            let start = number_start(&lower[..end])?;
            // The 2 of `V^2 Hz^-1` is a power.
            let base = lower[..start].trim_end_matches(['^', '*']).trim_end_matches("rms");
            let is_power = &lower[start..end] == "2" && unit == 1.0 && base.ends_with('v');
            let label = Self { digits: &text[start..end], unit: Some(unit), range: start..at + 2 };
            (!is_power).then_some(label)
        });
        with_unit.or_else(|| {
            let digits = text.split(['(', '[']).next()?.trim_end();
            let label = Self { digits, unit: None, range: 0..digits.len() };
            (number_start(digits) == Some(0)).then_some(label)
        })
    }

    /// The mark in its number, if that can only be a decimal one.
    pub fn decimal_mark(&self) -> Option<char> {
        let (whole, fraction) = self.digits.split_once(['.', ','])?;
        let is_sure = fraction.len() != 3 || whole.len() > 3 || whole == "0";
        self.digits[whole.len()..].chars().next().filter(|_| is_sure)
    }

    /// The frequency in Hz, or what completes "the heading …". `given` is the user's unit, and
    /// `decimal` the mark that any heading shows to be a decimal one.
    pub fn frequency(
        &self,
        text: &str,
        given: Option<f64>,
        decimal: Option<char>,
    ) -> std::result::Result<f64, &'static str> {
        let unit = self.unit.or(given).ok_or("gives no unit for its frequency")?;
        let before = text[..self.range.start].to_ascii_lowercase();
        let digits = |text: &str| text.ends_with(|c: char| c.is_ascii_digit());
        // The letters before a first number: none in `3-5 kHz`, and `ch` in `ch3-5 kHz`.
        let before_number = |marks: &[char]| {
            let rest = before.trim_end_matches(' ').strip_suffix(marks)?.trim_end();
            rest[..number_start(rest)?].rsplit(|c: char| !c.is_alphabetic()).next()
        };
        let has_second = Label::of(&text[self.range.end..]).is_some_and(|next| next.unit.is_some());
        if has_second || before_number(&['-', '–', '~']) == Some("") {
            return Err("holds more than one frequency; give only the channel's centre");
        }
        // MATLAB writes `5.6kHz` as `x5_6kHz`, and engineers as `5k6Hz`.
        let is_whole = !self.digits.contains(['.', ',', 'p']);
        let is_split = |letters: &str| letters.is_empty() || is_whole && !has(NUMBERED, letters);
        if before_number(&['_']).is_some_and(is_split)
            || digits(before.trim_end_matches(['p', 'k']))
        {
            return Err("could hold a decimal fraction; write it like 3.5 kHz");
        }
        // `10 000 Hz` and `10,000 Hz` are thousands. In `3.125 kHz` the mark is a decimal one.
        let (whole, fraction) = self.digits.split_once(['.', ',']).unwrap_or((self.digits, ""));
        let is_grouped = whole.len() == 3 && before.strip_suffix(' ').is_some_and(digits);
        let is_decimal = decimal.is_some_and(|mark| self.digits.contains(mark));
        if unit == 1.0 && (fraction.len() == 3 && whole.len() < 3 && !is_decimal || is_grouped) {
            return Err("could have a thousands mark; write its frequency without one");
        }
        Ok(unit * ungrouped(&self.digits.replace('p', ".")).ok_or("holds no frequency")?)
    }

    /// The heading as that of a voltage, in whatever unit it states beside the frequency.
    pub fn as_voltage(&self, text: &str) -> Heading {
        let (before, after) = (&text[..self.range.start], &text[self.range.end..]);
        // In `V(10 kHz)`, V is the name and not the unit.
        let is_symbol = before.trim_matches([' ', '_', '(', '[', '@']).eq_ignore_ascii_case("v");
        let before = if is_symbol { &before[1..] } else { before };
        let mut heading = Heading::meaning(text, &format!("voltage {before} {after}"));
        heading.words.drain(1.min(heading.stem().len())..heading.stem().len());
        heading
    }
}

/// Where the number starts that ends `text`: `10`, `3.5`, `3p5` or `3.0e+03`.
fn number_start(text: &str) -> Option<usize> {
    let without_digits = |text: &'_ str| {
        Some(text.trim_end_matches(|c: char| c.is_ascii_digit()).len()).filter(|n| *n < text.len())
    };
    let mut start = without_digits(text)?;
    for marks in [&["e+", "e-", "e"][..], &[".", ",", "p"]] {
        let before = marks.iter().find_map(|mark| text[..start].strip_suffix(mark));
        start = before.and_then(without_digits).unwrap_or(start);
    }
    Some(start)
}

/// Whether a heading holds a frequency, or is a bare number.
pub(super) fn could_be_channel(heading: &Heading) -> bool {
    Label::of(&heading.text).is_some()
}

/// Whether a heading holds a frequency with its unit.
pub(super) fn is_channel(heading: &Heading) -> bool {
    Label::of(&heading.text).is_some_and(|label| label.unit.is_some())
}

/// How to head channels, for a table that has numbered columns and no column of frequencies.
pub(super) fn advice(headings: &[Heading]) -> Option<String> {
    let numbered = headings.iter().filter(|heading| heading.text.contains(char::is_numeric));
    let is_open = |heading: &Heading| !is_channel(heading) && !FREQUENCY.is_named_by(heading);
    (numbered.count() > 1 && headings.iter().all(is_open)).then(|| {
        "no column gives a frequency; head each channel like `10 kHz (µV)`, or add \
         `--unit frequency=Hz` if the headings are bare frequencies"
            .to_owned()
    })
}

/// Says so, if a heading or a note has volts per metre in any form.
pub(super) fn already_a_field(text: &str) -> Option<String> {
    let mut words = words(text);
    words.retain(|word| word != "over");
    let is_volts = |word: &str| word.trim_end_matches("rms").trim_end_matches('2').ends_with('v');
    words.windows(2).any(|pair| is_volts(&pair[0]) && has("m m1 m2 meter metre", &pair[1])).then(|| {
        format!(
            "{} is already a field, in volts per metre, and converting it would divide it by the \
             effective height again; give the voltage that the receiver recorded",
            quoted(text)
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> std::result::Result<(f64, Option<String>), &'static str> {
        let label = Label::of(text).ok_or("no channel")?;
        let unit = label.as_voltage(text).unit.map(|unit| unit.spelling);
        Ok((label.frequency(text, None, None)?, unit))
    }

    #[test]
    fn a_heading_splits_between_its_frequency_and_its_unit() {
        for (text, frequency, unit) in [
            ("3.125 kHz (V^2/Hz)", 3125.0, Some("v2hz")),
            ("3,5 kHz [µV/√Hz]", 3500.0, Some("uvrthz")),
            ("ch2_3p5khz_uv", 3500.0, Some("uv")),
            ("PSD (V²/Hz) at 3.0e+03 Hz", 3000.0, Some("v2hz")),
            ("CH1-5000HZ (DBV)", 5000.0, Some("dbv")),
            ("V(10 kHz)", 1e4, None),
            ("0.02MHz", 2e4, None),
        ] {
            assert_eq!(read(text), Ok((frequency, unit.map(str::to_owned))), "{text}");
        }
    }

    #[test]
    fn a_doubtful_frequency_is_refused() {
        for (text, cause) in [
            ("3-5 kHz", "more than one"),
            ("3 kHz to 5 kHz", "more than one"),
            ("v_3_5_khz", "fraction"),
            ("10,000 Hz", "thousands"),
            ("10 500 Hz", "thousands"),
            ("3000 (uV)", "no unit"),
            ("voltage (V^2/Hz)", "no channel"),
            ("psd_v2_hz", "no channel"),
            ("PSD (V^2 Hz^-1)", "no channel"),
        ] {
            assert!(read(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
