//! One-port Touchstone files, versions 1 and 2.

use num_complex::Complex64;

use super::{Sweep, SweepPoint};
use crate::input::caps;
use crate::input::table::units::{FREQUENCY, Unit};
use crate::input::table::{self, Account, ungrouped};
use crate::input::text::Lines;
use crate::units::{self, Dimension::Resistance, from_db};
use crate::wording::{brief, counted, quoted};
use crate::{Error, Result};

/// What the standard takes for a reference that is not stated, Ω.
const DEFAULT_REFERENCE: f64 = 50.0;

const NOT_ONE_PORT: &str =
    "these are data of more than one port; export the input alone, as a one-port (.s1p)";
const NO_OPTIONS: &str =
    "no option line says what these numbers are; add one like `# Hz S RI R 50`";
const CUT_SHORT: &str = "this row is cut short; each has a frequency and two numbers";

#[derive(Debug, Clone, Copy, PartialEq)]
enum Parameter {
    S,
    Y,
    Z,
    /// G or H, which only a two-port has.
    Hybrid,
}

/// How two numbers give a complex one: its word in the option line, its name, and the value.
type Format = (&'static str, &'static str, fn(f64, f64) -> Complex64);

/// The first format is the default.
static FORMATS: [Format; 3] = [
    ("ma", "magnitude and angle", |size, deg| Complex64::from_polar(size, deg.to_radians())),
    ("db", "decibels and angle", |db, deg| FORMATS[0].2(from_db(db), deg)),
    ("ri", "real and imaginary part", Complex64::new),
];

/// The option line: `# kHz Z MA R 50`.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Options {
    hertz: &'static Unit,
    parameter: Parameter,
    /// One of [`FORMATS`].
    format: usize,
    /// `None` leaves it at 50 Ω, or to a comment after each row.
    reference: Option<Complex64>,
}

/// A row as it is written.
struct DataRow {
    line: usize,
    numbers: [f64; 3],
    /// The reference impedance that a field solver gives in a comment after it.
    port: Option<Complex64>,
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
    /// The numbers of a row that goes on in the next line, and the line on which it starts.
    unfinished: Option<(Vec<f64>, usize)>,
    readings: Vec<DataRow>,
    /// Whether a comment says that each row has its own reference.
    not_renormalised: bool,
    /// Whether a comment says that S is of power waves, or of travelling waves.
    power_waves: Option<bool>,
    /// The reference that a comment gives the whole file.
    remarked: Option<Complex64>,
    /// An impedance that a comment mentions, perhaps as the reference.
    mentioned: Option<Complex64>,
}

impl Options {
    fn parse(line: &str) -> Option<Self> {
        let (hertz, parameter) = (&FREQUENCY[3], Parameter::S);
        let mut options = Self { hertz, parameter, format: 0, reference: None };
        let mut words = line.strip_prefix('#')?.split_whitespace();
        while let Some(word) = words.next() {
            let hertz = FREQUENCY.iter().find(|unit| unit.symbol.eq_ignore_ascii_case(word));
            let format = FORMATS.iter().position(|format| format.0 == word);
            (options.hertz, options.format) =
                (hertz.unwrap_or(options.hertz), format.unwrap_or(options.format));
            match word {
                _ if hertz.is_some() || format.is_some() => {}
                "s" => options.parameter = Parameter::S,
                "y" => options.parameter = Parameter::Y,
                "z" => options.parameter = Parameter::Z,
                "g" | "h" => options.parameter = Parameter::Hybrid,
                "ohm" | "ohms" => {}
                _ => {
                    let ohms = word.strip_prefix('r')?;
                    let ohms = if ohms.is_empty() { words.next()? } else { ohms };
                    let complex = || ohms.trim_matches(['(', ')']).parse::<Complex64>().ok();
                    let ohms = ungrouped(ohms).map(Complex64::from).or_else(complex);
                    options.reference =
                        Some(ohms.filter(|ohms| ohms.is_finite() && ohms.re > 0.0)?);
                }
            }
        }
        Some(options)
    }
}

/// A line in lower case, without its comment.
fn content(line: &str) -> String {
    let text = line.split('!').next().unwrap_or("");
    text.trim_matches(|c: char| c.is_whitespace() || c.is_control()).to_lowercase()
}

/// Whether the first line that is no comment is one that only Touchstone has.
pub(in crate::input) fn recognises(bytes: &[u8]) -> Result<bool> {
    let (mut lines, mut line) = (Lines::of_table(bytes)?, String::new());
    while lines.read(&mut line)? {
        let text = content(&line);
        if !text.is_empty() {
            // A bare `#` is a valid option line, but more often starts the comments of a CSV file.
            let is_option_line = text.len() > 1 && Options::parse(&text).is_some();
            return Ok(is_option_line || text.starts_with("[version]"));
        }
    }
    Ok(false)
}

pub(super) fn read(bytes: &[u8]) -> Result<Sweep> {
    let (mut lines, mut line) = (Lines::of_table(bytes)?, String::new());
    let mut parser = Parser::default();
    while !parser.ended && lines.read(&mut line)? {
        if !line.is_empty() {
            let comment = line.split_once('!').map_or("", |(_, rest)| rest);
            let read = parser.line(&content(&line), lines.number);
            read.and_then(|()| parser.comment(comment))
                .map_err(|error| error.at_line(lines.number))?;
        }
    }
    if let Some((_, line)) = parser.unfinished {
        return Err(Error::input(CUT_SHORT).at_line(line));
    }
    let rows = parser.readings.len();
    if let Some(promised) = parser.promised.filter(|count| *count != rows as f64) {
        return Err(Error::input(format!(
            "[Number of Frequencies] is {promised}, but the file has {}; export it again",
            counted(rows, "row")
        )));
    }
    parser.finish()
}

fn renormalise(cause: &str) -> Error {
    Error::input(format!("{cause}; export S again, renormalised to one resistance"))
}

/// The ohms in `Reference impedance: 1 MOhm`, `Z0 = 600` or `Port Impedance 1e6 0`, and whether
/// they are surely the reference: in `cable Z0 = 75` they are not.
fn remarked_reference(comment: &str) -> Option<(Complex64, bool)> {
    const LABELS: &str = "reference impedance, reference resistance, port impedance, \
                          system impedance, normalized to, normalised to, zref, z0, zo";
    let lower = comment.to_ascii_lowercase();
    LABELS.split(", ").find_map(|label| {
        let at = lower.find(label).filter(|at| !lower[..*at].ends_with(char::is_alphanumeric))?;
        let value = comment[at + label.len()..].trim_start_matches([' ', '\t', ':', '=']);
        let words: Vec<&str> = value.split_whitespace().take(2).collect();
        let ohms = |text: &str| units::parse(text.trim_end_matches([',', ';']), Resistance).ok();
        let reactance = words.get(1).and_then(|word| ungrouped(word));
        let with_unit = || ohms(&words.join(" ")).filter(|_| reactance.is_none());
        let resistance = with_unit().or_else(|| ohms(words.first()?)).filter(|ohms| *ohms > 0.0)?;
        let is_sure =
            label.len() > 2 || lower.trim_start().starts_with(label) && !lower.contains("cable");
        Some((Complex64::new(resistance, reactance.unwrap_or(0.0)), is_sure))
    })
}

impl Parser {
    fn options(&self) -> Result<Options> {
        self.options.ok_or_else(|| Error::input(NO_OPTIONS))
    }

    fn line(&mut self, text: &str, number: usize) -> Result<()> {
        if let Some((keyword, value)) = text.strip_prefix('[').and_then(|text| text.split_once(']'))
        {
            self.keyword(keyword.trim(), value.trim())
        } else if text.is_empty() || self.in_information {
            Ok(())
        } else if text.starts_with('#') {
            let message = "this option line is not understood; it should be like `# Hz S RI R 50`";
            let options = Options::parse(text).ok_or_else(|| Error::input(message))?;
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
            let message = format!("[{keyword}] needs one number above zero, not {}", quoted(value));
            ungrouped(value).filter(|number| *number > 0.0).ok_or(Error::input(message))
        };
        match keyword {
            "end information" => self.in_information = false,
            _ if self.in_information => {}
            "begin information" => self.in_information = true,
            "version" => self.version_2 = positive()? >= 2.0,
            "number of ports" if positive()? != 1.0 => return Err(Error::input(NOT_ONE_PORT)),
            "number of frequencies" => self.promised = Some(positive()?),
            "reference" => {
                self.awaits_reference = value.is_empty();
                self.reference = if value.is_empty() { None } else { Some(positive()?) };
            }
            "end" => self.ended = true,
            // Without its version, a file's Z could be in ohms or in multiples of the reference.
            "network data" if !self.version_2 => {
                let message = "this keyword needs `[Version] 2.0` at the top of the file";
                return Err(Error::input(message));
            }
            _ => {}
        }
        Ok(())
    }

    fn data(&mut self, text: &str, line: usize) -> Result<()> {
        self.options()?;
        let (mut numbers, start) = self.unfinished.take().unwrap_or((Vec::new(), line));
        let earlier = numbers.len();
        // A single comma inside a word is a decimal one.
        let separates = text.contains(", ") || text.contains('.') || !text.contains([' ', '\t']);
        let text = if separates { text.replace(',', " ") } else { text.to_owned() };
        for word in text.split_whitespace() {
            let not_a_number = || Error::input(format!("{} is not a number", quoted(word)));
            numbers.push(ungrouped(word).ok_or_else(not_a_number)?);
        }
        match numbers[..] {
            [_] | [_, _] => self.unfinished = Some((numbers, start)),
            [_, _, _] if self.readings.len() == caps::TABLE_ROWS => {
                return Err(table::too_many_rows());
            }
            [f, a, b] => {
                self.readings.push(DataRow { line: start, numbers: [f, a, b], port: None })
            }
            _ if numbers.len() - earlier > 3 => return Err(Error::input(NOT_ONE_PORT)),
            _ => return Err(Error::input(CUT_SHORT).at_line(start)),
        }
        Ok(())
    }

    /// What field solvers and scikit-rf say in comments.
    fn comment(&mut self, written: &str) -> Result<()> {
        let text = written.to_ascii_lowercase();
        if text.contains("not renormali") {
            self.not_renormalised = true;
        } else if text.contains("uses the") && text.contains("definition") {
            self.power_waves = Some(text.contains("power"));
        } else if let Some(rest) = text.trim_start().strip_prefix("port impedance")
            && let Some(reading) = self.readings.last_mut()
        {
            let parts = rest.trim_start_matches([':', '=', ' ']).split_whitespace().map(ungrouped);
            reading.port = Some(match parts.collect::<Vec<_>>()[..] {
                [Some(re)] if re > 0.0 => re.into(),
                [Some(re), Some(im)] if re > 0.0 => Complex64::new(re, im),
                _ => {
                    return Err(renormalise("this port impedance is not that of one passive port"));
                }
            });
        } else if let Some((ohms, is_sure)) = remarked_reference(written) {
            self.mentioned.get_or_insert(ohms);
            self.remarked = self.remarked.or(is_sure.then_some(ohms));
        }
        Ok(())
    }

    fn finish(self) -> Result<Sweep> {
        let options = self.options()?;
        let stated = self.reference.map(Complex64::from).or(options.reference);
        let common = stated.or(self.remarked).unwrap_or(DEFAULT_REFERENCE.into());
        let is_reflection = options.parameter == Parameter::S;
        // Version 1 gives Y and Z relative to the reference; version 2 in siemens and ohms.
        let is_relative = is_reflection || !self.version_2;
        let has_ports = self.readings.iter().any(|reading| reading.port.is_some());
        let needs_ports = is_relative
            && (has_ports || self.not_renormalised && stated.or(self.remarked).is_none());
        if needs_ports && let Some(bare) = self.readings.iter().find(|row| row.port.is_none()) {
            let cause = "the data are not renormalised, and this row has no `! Port Impedance`";
            return Err(renormalise(cause).at_line(bare.line));
        }
        let differs =
            is_relative && self.readings.iter().any(|r| r.port.is_some_and(|port| port != common));
        if differs && !is_reflection {
            let cause = "these values could be relative to the option line or to the port";
            return Err(renormalise(cause));
        }
        let references = || self.readings.iter().map(|reading| reading.port.unwrap_or(common));
        // A solver's own port impedance belongs to travelling waves.
        let power_waves = self.power_waves.unwrap_or(!has_ports);
        let (_, format, value) = FORMATS[options.format];
        let point = |(reading, reference): (&DataRow, Complex64)| {
            let DataRow { line, numbers: [frequency, a, b], .. } = *reading;
            let value = value(a, b);
            let unit = if is_relative { reference } else { 1.0.into() };
            let matched = if power_waves { reference.conj() } else { reference };
            let admittance = match options.parameter {
                Parameter::S => (1.0 - value) / (matched + value * reference),
                Parameter::Y => value / unit,
                Parameter::Z => (value * unit).inv(),
                Parameter::Hybrid => return Err(Error::input(NOT_ONE_PORT).at_line(line)),
            };
            Ok(SweepPoint { line, frequency: frequency * options.hertz.size, admittance })
        };
        let points = self.readings.iter().zip(references()).map(point).collect::<Result<_>>()?;

        let ohms = brief(common.norm());
        let overruled = (differs && stated.is_some()).then(|| {
            format!("used the port impedance after each row, and not the option line's {ohms} Ω")
        });
        let doubt = match (stated, self.remarked.or(self.mentioned)) {
            _ if has_ports || !is_relative => None,
            (_, Some(other)) if other != common => Some(format!(
                "used a reference of {ohms} Ω, but a comment says {} Ω; if that is \
                 right, put it after `R` in the option line",
                brief(other.norm())
            )),
            (None, Some(_)) => {
                Some(format!("the option line has no reference; took {ohms} Ω from a comment"))
            }
            (None, None) if !is_reflection => Some(format!(
                "the option line has no reference, so the values are relative to {ohms} Ω; if they \
                 are in ohms or siemens, add `R 1`"
            )),
            _ => None,
        };
        let is_complex = references().any(|reference| reference.im.abs() > 1e-3 * reference.re);
        let waves = (is_reflection && is_complex && self.power_waves.is_none()).then(|| {
            let kind = if power_waves { "power" } else { "travelling" };
            format!("the reference is complex; assumed that S is defined by {kind} waves")
        });
        let against = match () {
            () if differs => " against the port impedance after each row".to_owned(),
            () if is_relative => format!(" against {ohms} Ω"),
            () => String::new(),
        };
        let (hertz, parameter) = (options.hertz.symbol, options.parameter);
        let read = format!("frequency in {hertz}, Touchstone {parameter:?} as {format}{against}");
        let warnings = overruled.into_iter().chain(doubt).chain(waves).collect();
        let reference = references().next().filter(|_| is_reflection).map(Complex64::norm);
        Ok(Sweep { points, reference, account: Account { read, warnings } })
    }
}
