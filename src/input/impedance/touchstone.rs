//! One-port Touchstone files, versions 1 and 2.

use num_complex::Complex64;

use super::{Measurement, Sweep};
use crate::input::caps;
use crate::input::table::{self, ungrouped};
use crate::input::text::Lines;
use crate::input::wording::{counted, quoted};
use crate::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq)]
enum Parameter {
    S,
    Y,
    Z,
    /// G or H, which only a two-port has.
    Hybrid,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Format {
    RealImaginary,
    MagnitudeAngle,
    DecibelAngle,
}

/// The option line: `# kHz Z MA R 50`.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Options {
    hertz: f64,
    parameter: Parameter,
    format: Format,
    reference: f64,
}

/// What the lines so far have said.
#[derive(Default)]
struct Parser {
    options: Option<Options>,
    version_2: bool,
    reference: Option<f64>,
    /// The value of `[Reference]` may stand on the next line.
    awaits_reference: bool,
    in_information: bool,
    ended: bool,
    promised: Option<f64>,
    /// A frequency whose pair of numbers is on the next line, and the line it stood on.
    lone_frequency: Option<(f64, usize)>,
    points: Vec<Measurement>,
}

impl Options {
    fn parse(line: &str) -> Option<Self> {
        let (parameter, format) = (Parameter::S, Format::MagnitudeAngle);
        let mut options = Self { hertz: 1e9, parameter, format, reference: 50.0 };
        let mut words = line.strip_prefix('#')?.split_whitespace();
        while let Some(word) = words.next() {
            match word {
                "hz" => options.hertz = 1.0,
                "khz" => options.hertz = 1e3,
                "mhz" => options.hertz = 1e6,
                "ghz" => options.hertz = 1e9,
                "s" => options.parameter = Parameter::S,
                "y" => options.parameter = Parameter::Y,
                "z" => options.parameter = Parameter::Z,
                "g" | "h" => options.parameter = Parameter::Hybrid,
                "ri" => options.format = Format::RealImaginary,
                "ma" => options.format = Format::MagnitudeAngle,
                "db" => options.format = Format::DecibelAngle,
                _ => {
                    let ohms = word.strip_prefix('r')?;
                    let ohms = if ohms.is_empty() { words.next()? } else { ohms };
                    options.reference = ungrouped(ohms).filter(|ohms| *ohms > 0.0)?;
                }
            }
        }
        Some(options)
    }
}

/// A line in lower case, without its comment.
fn content(line: &str) -> String {
    line.split('!')
        .next()
        .unwrap_or("")
        .trim_matches(|c: char| c.is_whitespace() || c.is_control())
        .to_lowercase()
}

/// Whether the first line that is no comment is one that only Touchstone has.
pub(super) fn recognises(bytes: &[u8]) -> Result<bool> {
    let (mut lines, mut line) = (Lines::of_table(bytes)?, String::new());
    while lines.read(&mut line)? {
        let text = content(&line);
        if !text.is_empty() {
            // A bare `#` is a valid option line, but more often starts the comments of a CSV file.
            return Ok(
                text.starts_with("[version]") || text.len() > 1 && Options::parse(&text).is_some()
            );
        }
    }
    Ok(false)
}

pub(super) fn read(bytes: &[u8]) -> Result<Sweep> {
    let (mut lines, mut line) = (Lines::of_table(bytes)?, String::new());
    let mut parser = Parser::default();
    while !parser.ended && lines.read(&mut line)? {
        if !line.is_empty() {
            parser
                .line(&content(&line), lines.number)
                .map_err(|error| error.at_line(lines.number))?;
        }
    }
    if let Some((_, line)) = parser.lone_frequency {
        return Err(cut_short().at_line(line));
    }
    if let Some(promised) = parser.promised.filter(|count| *count != parser.points.len() as f64) {
        return Err(Error::input(format!(
            "[Number of Frequencies] is {promised}, but the file has {}; export it again",
            counted(parser.points.len(), "row")
        )));
    }
    let reflection = parser.options.filter(|options| options.parameter == Parameter::S);
    let reference = reflection.map(|options| parser.reference.unwrap_or(options.reference));
    Ok(Sweep { points: parser.points, reference, warnings: Vec::new() })
}

fn not_one_port() -> Error {
    Error::input(
        "these are data of more than one port; export the input alone, as a one-port (.s1p)",
    )
}

fn cut_short() -> Error {
    Error::input("this row is cut short; each has a frequency and two numbers")
}

impl Parser {
    fn line(&mut self, text: &str, number: usize) -> Result<()> {
        if let Some((keyword, value)) = text.strip_prefix('[').and_then(|text| text.split_once(']'))
        {
            self.keyword(keyword.trim(), value.trim())
        } else if text.is_empty() || self.in_information {
            Ok(())
        } else if text.starts_with('#') {
            let options = Options::parse(text).ok_or_else(|| {
                Error::input(
                    "this option line is not understood; it should be like `# Hz S RI R 50`",
                )
            })?;
            // The standard ignores later option lines, which would misread two joined files.
            if *self.options.get_or_insert(options) != options {
                let message = "this option line differs from the first; keep one sweep in the file";
                return Err(Error::input(message));
            }
            Ok(())
        } else if self.awaits_reference {
            self.keyword("reference", text)
        } else {
            self.data(text, number)
        }
    }

    fn keyword(&mut self, keyword: &str, value: &str) -> Result<()> {
        let positive = || {
            ungrouped(value).filter(|number| *number > 0.0).ok_or_else(|| {
                Error::input(format!(
                    "[{keyword}] needs one number above zero, not {}",
                    quoted(value)
                ))
            })
        };
        match keyword {
            "end information" => self.in_information = false,
            _ if self.in_information => {}
            "begin information" => self.in_information = true,
            "version" => self.version_2 = positive()? >= 2.0,
            "number of ports" if positive()? != 1.0 => return Err(not_one_port()),
            "number of frequencies" => self.promised = Some(positive()?),
            "reference" => {
                self.awaits_reference = value.is_empty();
                self.reference = if value.is_empty() { None } else { Some(positive()?) };
            }
            "end" => self.ended = true,
            // Without its version, a file's Z could be in ohms or in multiples of the reference.
            "network data" if !self.version_2 => {
                return Err(Error::input(
                    "this keyword needs `[Version] 2.0` at the top of the file",
                ));
            }
            _ => {}
        }
        Ok(())
    }

    fn data(&mut self, text: &str, line: usize) -> Result<()> {
        let options = self.options.ok_or_else(|| {
            Error::input(
                "no option line says what these numbers are; add one like `# Hz S RI R 50`",
            )
        })?;
        let number = |word: &str| {
            ungrouped(word).ok_or_else(|| Error::input(format!("{} is not a number", quoted(word))))
        };
        let numbers = text.split_whitespace().map(number).collect::<Result<Vec<f64>>>()?;
        let (frequency, a, b) = match (self.lone_frequency.take(), &numbers[..]) {
            (None, &[frequency]) => {
                self.lone_frequency = Some((frequency, line));
                return Ok(());
            }
            (None, &[frequency, a, b]) | (Some((frequency, _)), &[a, b]) => (frequency, a, b),
            (_, [_, _, _, _, ..]) => return Err(not_one_port()),
            (lone, _) => return Err(cut_short().at_line(lone.map_or(line, |(_, line)| line))),
        };
        let value = match options.format {
            Format::RealImaginary => Complex64::new(a, b),
            Format::MagnitudeAngle => Complex64::from_polar(a, b.to_radians()),
            Format::DecibelAngle => Complex64::from_polar(10_f64.powf(a / 20.0), b.to_radians()),
        };
        let reference = self.reference.unwrap_or(options.reference);
        // Version 1 gives Y and Z relative to the reference; version 2 in siemens and ohms.
        let unit = if self.version_2 { 1.0 } else { reference };
        let admittance = match options.parameter {
            Parameter::S => (1.0 - value) / (1.0 + value) / reference,
            Parameter::Y => value / unit,
            Parameter::Z => (value * unit).inv(),
            Parameter::Hybrid => return Err(not_one_port()),
        };
        if self.points.len() == caps::TABLE_ROWS {
            return Err(table::too_many_rows());
        }
        self.points.push(Measurement { line, frequency: frequency * options.hertz, admittance });
        Ok(())
    }
}
