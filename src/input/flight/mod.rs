//! Flight data from receiver voltage to field strength, E = |k_c|·V/h (Eq. 3), as a stream.

mod columns;

use std::io::{Read, Write};
use std::path::Path;

use rayon::prelude::*;

use super::table::{self, Cell, Choices, Columns, Picker, Row, Rows, Table};
use super::text;
use crate::csv_text::as_text;
use crate::wording::{counted, exact, file_name};
use crate::{Error, Result};
use columns::{Flag, Layout, Sample};

const ADDED: [&str; 4] = ["field_v_per_m", "field_low_v_per_m", "field_high_v_per_m", "flag"];
/// A batch ends at this many rows or cells, or this many bytes, whichever comes first.
const BATCH_ROWS: usize = 8192;
const BATCH_CELLS: usize = 1 << 20;
const BATCH_BYTES: usize = 4 << 20;
/// Rows that one thread takes at a time.
const PIECE_ROWS: usize = 256;

/// |k_c|/h in 1/m, and its least and greatest value over the cases.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Gain {
    pub nominal: f64,
    pub low: f64,
    pub high: f64,
}

/// Why there is no gain at a point.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Outside {
    Altitude,
    Frequency,
}

/// The gain at an altitude in m and a frequency in Hz.
type GainAt<'a> = dyn Fn(f64, f64) -> std::result::Result<Gain, Outside> + Sync + 'a;

/// What a conversion did.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Converted {
    pub rows: u64,
    /// Rows written without a field.
    pub flagged: u64,
    pub read: String,
    pub warnings: Vec<String>,
}

/// How many rows were of some kind, and the line of the first.
#[derive(Debug, Clone, Copy, Default)]
struct Count {
    rows: usize,
    first_line: Option<usize>,
}

#[derive(Debug, Default)]
struct Tally {
    rows: u64,
    flags: [Count; Flag::ALL.len()],
    negative: Count,
}

struct Converter<'a> {
    columns: Columns,
    layout: Layout,
    gain: &'a GainAt<'a>,
}

/// Writes the rows of `data` to `out` as CSV, with the field strength added to each.
pub(crate) fn convert(data: &Path, out: &mut dyn Write, gain: &GainAt) -> Result<Converted> {
    let mut converted = stream(text::open(data)?, out, gain).map_err(|failure| match failure {
        Failure::Reading(error) => error.in_file(data),
        Failure::Writing(cause) => Error::io("write the converted data", &cause),
    })?;
    let name = file_name(data);
    converted.warnings.iter_mut().for_each(|warning| *warning = format!("{name}: {warning}"));
    converted.read = format!("{name}: {}", converted.read);
    Ok(converted)
}

/// A failure to write is not the data file's fault.
#[derive(Debug)]
enum Failure {
    Reading(Error),
    Writing(std::io::Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Reading(error)
    }
}

fn stream(
    source: impl Read,
    out: &mut dyn Write,
    gain: &GainAt,
) -> std::result::Result<Converted, Failure> {
    let choices = Choices::default();
    let Table { columns, mut rows, line, preamble, .. } =
        table::open_one(source, &columns::FLIGHT, &choices)?;
    let mut picker = Picker::new(columns.headings.clone(), &preamble, line, &choices);
    let (layout, mut warnings) = (Layout::of(&mut picker)?, Vec::new());
    let read = picker.finish(&mut warnings);
    let converter = Converter { columns, layout, gain };
    // Nothing is written until the first batch has been read without a fault.
    let mut header = Some(converter.header(&mut warnings));
    let mut tally = Tally::default();
    let mut batch = converter.next_batch(&mut rows)?;
    if batch.is_empty() {
        return Err(Error::input("no rows follow this header").at_line(line).into());
    }
    while !batch.is_empty() {
        let pieces: Vec<_> =
            batch.par_chunks(PIECE_ROWS).map(|rows| converter.piece(rows)).collect();
        for (csv, counted) in pieces.into_iter().collect::<Result<Vec<_>>>()? {
            for text in header.take().iter().chain([&csv]) {
                out.write_all(text.as_bytes()).map_err(Failure::Writing)?;
            }
            tally.add(&counted);
        }
        batch = converter.next_batch(&mut rows)?;
    }
    out.flush().map_err(Failure::Writing)?;

    warnings.extend(tally.warnings());
    if rows.comments > 0 {
        warnings
            .push(format!("left out {} below the header", counted(rows.comments, "comment line")));
    }
    warnings.extend(rows.legacy().filter(|last| last.line > line).map(|last| last.note()));
    let flagged = tally.flags.iter().map(|count| count.rows as u64).sum();
    Ok(Converted { rows: tally.rows, flagged, read, warnings })
}

impl Converter<'_> {
    fn header(&self, warnings: &mut Vec<String>) -> String {
        let mut csv = String::new();
        for heading in &self.columns.headings {
            let mut name = heading.text.clone();
            if ADDED.iter().any(|added| name.eq_ignore_ascii_case(added)) {
                name.insert_str(0, "input_");
                warnings.push(format!("its own column `{}` is written as `{name}`", heading.text));
            }
            push_text(&mut csv, &name);
            csv.push(',');
        }
        csv + &ADDED.join(",") + "\n"
    }

    fn next_batch(&self, rows: &mut Rows) -> Result<Vec<Row>> {
        let most = BATCH_ROWS.min(BATCH_CELLS / self.columns.headings.len());
        let (mut batch, mut bytes) = (Vec::with_capacity(most), 0);
        while batch.len() < most && bytes < BATCH_BYTES {
            let Some(row) = rows.next_row()? else { break };
            bytes += row.bytes();
            batch.push(row);
        }
        Ok(batch)
    }

    fn piece(&self, rows: &[Row]) -> Result<(String, Tally)> {
        let (mut csv, mut tally) = (String::with_capacity(128 * rows.len()), Tally::default());
        for row in rows {
            let fields =
                self.layout.read(&self.columns, row)?.and_then(|sample| self.fields(sample));
            self.push_cells(&mut csv, row);
            match fields {
                Ok(fields) => {
                    fields.into_iter().for_each(|field| push_field(&mut csv, field));
                    if fields[0] < 0.0 {
                        tally.negative.add(Count::of(row));
                    }
                }
                Err(flag) => {
                    csv.push_str(",,,");
                    csv.push_str(flag.words().0);
                    tally.flags[flag as usize].add(Count::of(row));
                }
            }
            csv.push('\n');
            tally.rows += 1;
        }
        Ok((csv, tally))
    }

    /// The nominal, low and high field, V/m.
    fn fields(
        &self,
        Sample { altitude, frequency, voltage }: Sample,
    ) -> std::result::Result<[f64; 3], Flag> {
        let gain = (self.gain)(altitude, frequency).map_err(|outside| match outside {
            Outside::Altitude => Flag::AltitudeOutside,
            Outside::Frequency => Flag::FrequencyOutside,
        })?;
        let (a, b) = (gain.low * voltage, gain.high * voltage);
        Ok([gain.nominal * voltage, a.min(b), a.max(b)])
    }

    /// The input's own cells, each followed by a comma. Numbers get a decimal point.
    fn push_cells(&self, csv: &mut String, row: &Row) {
        for column in 0..self.columns.headings.len() {
            let cell = row.cell(column);
            let unusual = if self.columns.has_decimal_commas(column) {
                cell.contains(['.', ','])
            } else {
                self.layout.uses(column)
                    && !cell.bytes().all(|byte| b"0123456789.eE+-".contains(&byte))
            };
            match unusual.then(|| self.columns.read(row, column)) {
                Some(Cell::Number(value)) => {
                    // Keep the digits as they were written, where that is enough.
                    let pointed = cell.replace(',', ".");
                    csv.push_str(&if pointed.parse() == Ok(value) {
                        pointed
                    } else {
                        exact(value)
                    });
                }
                _ => push_text(csv, cell),
            }
            csv.push(',');
        }
    }
}

fn push_field(csv: &mut String, field: f64) {
    use std::fmt::Write;
    // Writing to a String cannot fail.
    let _ = write!(csv, "{field:e},");
}

fn push_text(csv: &mut String, text: &str) {
    let text = as_text(text);
    // A spreadsheet set to split at semicolons or tabs would start a new cell at them.
    if text.contains([',', '"', '\n', ';', '\t']) {
        csv.push('"');
        csv.push_str(&text.replace('"', "\"\""));
        csv.push('"');
    } else {
        csv.push_str(&text);
    }
}

impl Count {
    fn of(row: &Row) -> Self {
        Self { rows: 1, first_line: Some(row.line) }
    }

    fn add(&mut self, later: Self) {
        self.rows += later.rows;
        self.first_line = self.first_line.or(later.first_line);
    }

    fn told(&self) -> Option<String> {
        Some(format!("{}, starting at line {}", counted(self.rows, "row"), self.first_line?))
    }
}

impl Tally {
    fn add(&mut self, later: &Self) {
        self.rows += later.rows;
        self.negative.add(later.negative);
        self.flags.iter_mut().zip(later.flags).for_each(|(count, later)| count.add(later));
    }

    fn warnings(&self) -> impl Iterator<Item = String> {
        let flags = Flag::ALL.into_iter().filter_map(|flag| {
            let (rows, (name, meaning)) = (self.flags[flag as usize].told()?, flag.words());
            Some(format!("flagged `{name}` and gave no field in {rows}: {meaning}"))
        });
        flags.chain(self.negative.told().map(|rows| {
            format!(
                "the voltage is negative in {rows}, and so is the field; if these are decibels, \
                 head the column `voltage_dbv` or `voltage_dbuv`"
            )
        }))
    }
}

#[cfg(test)]
mod tests;
