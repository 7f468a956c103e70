//! Columns of numbers or text under their headings: what a CSV file holds, as data.

use std::borrow::Borrow;
use std::io::{self, Write};

use crate::csv_text::{self, as_text};
use crate::wording::exact;

/// The values of one column.
#[derive(Debug, Clone, PartialEq)]
pub enum Cells {
    /// NaN is an empty cell.
    Numbers(Vec<f64>),
    /// Names and words.
    Text(Vec<String>),
}

/// Columns of equal length, each under its heading.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// From left to right.
    pub columns: Vec<(String, Cells)>,
}

impl Table {
    /// Adds a column in which `None` is an empty cell.
    pub(crate) fn numbers(
        mut self,
        heading: &str,
        values: impl IntoIterator<Item = impl Into<Option<f64>>>,
    ) -> Self {
        let values = values.into_iter().map(|value| value.into().unwrap_or(f64::NAN));
        self.columns.push((heading.to_owned(), Cells::Numbers(values.collect())));
        self
    }

    pub(crate) fn text(
        mut self,
        heading: &str,
        cells: impl IntoIterator<Item = impl ToString>,
    ) -> Self {
        let cells = cells.into_iter().map(|cell| cell.to_string());
        self.columns.push((heading.to_owned(), Cells::Text(cells.collect())));
        self
    }

    /// Adds the rows of a table with the same columns.
    pub(crate) fn append(&mut self, below: Self) {
        if self.columns.is_empty() {
            *self = below;
            return;
        }
        for ((_, cells), (_, more)) in self.columns.iter_mut().zip(below.columns) {
            match (cells, more) {
                (Cells::Numbers(cells), Cells::Numbers(more)) => cells.extend(more),
                (Cells::Text(cells), Cells::Text(more)) => cells.extend(more),
                _ => unreachable!("the tables have the same columns"),
            }
        }
    }

    pub(crate) fn rows(&self) -> usize {
        self.columns.first().map_or(0, |(_, cells)| match cells {
            Cells::Numbers(cells) => cells.len(),
            Cells::Text(cells) => cells.len(),
        })
    }

    /// The table as CSV, with every number at full precision.
    pub fn to_csv(&self) -> String {
        csv_of([self])
    }
}

/// Writes the `parts` of one table to `out` as CSV, and returns the count of rows.
pub(crate) fn write_csv(
    parts: impl IntoIterator<Item = impl Borrow<Table>>,
    out: impl Write,
) -> io::Result<u64> {
    // The crate's own conversion hides the kind of the error, by which a closed pipe is known.
    let cause = |error: csv::Error| match error.into_kind() {
        csv::ErrorKind::Io(cause) => cause,
        other => io::Error::other(format!("{other:?}")),
    };
    let (mut writer, mut rows) = (csv_text::writer(out), 0);
    for (index, part) in parts.into_iter().enumerate() {
        let part: &Table = part.borrow();
        if index == 0 {
            writer.write_record(part.columns.iter().map(|(heading, _)| heading)).map_err(cause)?;
        }
        for row in 0..part.rows() {
            let cells = part.columns.iter().map(|(_, cells)| match cells {
                Cells::Numbers(cells) if cells[row].is_nan() => String::new(),
                Cells::Numbers(cells) => exact(cells[row]),
                Cells::Text(cells) => as_text(&cells[row]).into_owned(),
            });
            writer.write_record(cells).map_err(cause)?;
            rows += 1;
        }
    }
    writer.flush().map(|()| rows)
}

/// The `parts` of one table as CSV.
pub(crate) fn csv_of(parts: impl IntoIterator<Item = impl Borrow<Table>>) -> String {
    let mut bytes = Vec::new();
    write_csv(parts, &mut bytes).expect("memory takes any row");
    String::from_utf8(bytes).expect("every cell is UTF-8")
}
