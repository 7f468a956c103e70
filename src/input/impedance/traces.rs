//! An analyser's file with one block for each trace, as the 4294A saves it, to an ordinary table.
//!
//! Both blocks are headed `Real` and `Imag`, whatever they hold. Only a line above them, `MEASURE
//! PARAMETER`, says what that is.

use crate::input::table::{ungrouped, words};
use crate::input::text::Lines;
use crate::wording::quoted;
use crate::{Error, Result};

/// One row of a trace.
struct TraceRow {
    line: usize,
    frequency: f64,
    real: f64,
    imaginary: f64,
}

/// The table, with each row on the line of its first trace; `None` for a file of another kind.
pub(super) fn to_table(bytes: &[u8]) -> Result<Option<String>> {
    let (mut lines, mut line) = (Lines::of_table(bytes)?, String::new());
    let (mut parameter, mut traces) = (None, Vec::<(String, Vec<TraceRow>)>::new());
    while lines.read(&mut line)? {
        let line = line.replace('\u{a0}', " ");
        let text = line.trim_matches(['"', ' ', '\t', ',', ';']);
        match text.split_once(':').map(|(key, value)| (key.to_lowercase(), value.trim())) {
            Some((key, value)) if key == "measure parameter" => parameter = Some(value.to_owned()),
            Some((key, name)) if key == "trace" && parameter.is_some() => {
                traces.push((name.to_uppercase(), Vec::new()));
            }
            _ => {
                let Some((_, rows)) = traces.last_mut() else { continue };
                if let Some([frequency, real, imaginary]) = numbers(text) {
                    rows.push(TraceRow { line: lines.number, frequency, real, imaginary });
                }
            }
        }
    }
    traces.retain(|(_, rows)| !rows.is_empty());
    let (Some(parameter), Some((name, first))) = (parameter, traces.first()) else {
        return Ok(None);
    };
    let is_complex = words(&parameter).iter().any(|word| word == "complex");
    let [a, b] = headings(&parameter);
    let second: Vec<f64> = match &traces[..] {
        _ if is_complex && name == "A" => first.iter().map(|row| row.imaginary).collect(),
        [_, (other, second)] if [name, other] == ["A", "B"] => {
            if !first.iter().map(|row| row.frequency).eq(second.iter().map(|row| row.frequency)) {
                let message = "traces A and B have different frequencies; save the sweep again";
                return Err(Error::input(message).at_line(second[0].line));
            }
            second.iter().map(|row| row.real).collect()
        }
        [_] => {
            let lacking = quoted(if name == "A" { &b } else { &a });
            return Err(Error::input(format!(
                "the file holds only trace {name} of {}, and so has no {lacking}; save both traces \
                 in one file",
                quoted(&parameter)
            )));
        }
        _ => return Err(Error::input("the file should hold trace A and then trace B, once each")),
    };
    let (mut table, mut written) = (format!("Frequency (Hz)\t{a}\t{b}"), 1);
    for (TraceRow { line, frequency, real: a, .. }, b) in first.iter().zip(second) {
        table += &format!("{}{frequency:e}\t{a:e}\t{b:e}", "\n".repeat(line - written));
        written = *line;
    }
    Ok(Some(table))
}

fn numbers(row: &str) -> Option<[f64; 3]> {
    let spaced = row.contains([' ', '\t', ';']);
    let cells =
        row.split([' ', '\t', ';', if spaced { ' ' } else { ',' }]).filter(|c| !c.is_empty());
    let mut numbers = cells.map(|cell| ungrouped(cell.trim_end_matches(',')));
    Some([numbers.next()??, numbers.next()??, numbers.next().flatten().unwrap_or(0.0)])
}

/// What the two traces hold under a parameter such as `IMPEDANCE MAG PHASE (DEG)` or `Cp-D`.
fn headings(parameter: &str) -> [String; 2] {
    let lower = parameter.to_lowercase();
    let says = |word: &str| lower.contains(word);
    let is_admittance = says("admittance") && !says("impedance");
    let (of, unit) = if is_admittance { ("admittance", "S") } else { ("impedance", "ohm") };
    let name = parameter.split('(').next().unwrap_or_default();
    if says("complex") || says("real") && says("imag") {
        ["real", "imaginary"].map(|part| format!("{of} {part} ({unit})"))
    } else if says("phase") {
        let angle = ["deg", "rad"].into_iter().find(|unit| says(unit));
        let angle = angle.map_or(String::new(), |unit| format!(" ({unit})"));
        [format!("{of} magnitude ({unit})"), format!("{of} phase{angle}")]
    } else {
        let (a, b) = name.split_once('-').unwrap_or(("first trace", "second trace"));
        [a, b].map(|name| name.trim().to_owned())
    }
}
