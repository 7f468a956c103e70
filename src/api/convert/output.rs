//! Where the converted rows go: into a stream of CSV, or into columns in memory.

use std::fmt::Write as _;
use std::io::{self, Write};

use super::layout::Cell;
use crate::csv_text::{self, as_text};
use crate::table::{Cells, Table};

/// Some consecutive rows, which one thread gathers.
pub(super) trait Rows: Send {
    /// No rows yet, of a table with these `headings`.
    fn new(headings: &[String]) -> Self;
    fn push(&mut self, row: &[Cell]);
}

/// Takes the rows that the threads have gathered, in their order.
pub(super) trait Output {
    type Rows: Rows;
    fn append(&mut self, headings: &[String], rows: Self::Rows) -> io::Result<()>;
}

pub(super) struct CsvRows {
    writer: csv::Writer<Vec<u8>>,
    /// The row and the cell that are being written. They are kept, so that their memory is used again.
    record: csv::ByteRecord,
    text: String,
}

impl Rows for CsvRows {
    fn new(_: &[String]) -> Self {
        let writer = csv_text::writer(Vec::new());
        Self { writer, record: csv::ByteRecord::new(), text: String::new() }
    }

    fn push(&mut self, row: &[Cell]) {
        let Self { writer, record, text } = self;
        record.clear();
        for cell in row {
            text.clear();
            let written = match *cell {
                Cell::Copied(copied) => text.write_str(&as_text(copied)),
                Cell::Decimal(Some(number)) => write!(text, "{number}"),
                Cell::Scientific(Some(number)) => write!(text, "{number:e}"),
                Cell::Decimal(None) | Cell::Scientific(None) => Ok(()),
                Cell::Flags(flags) => write!(text, "{flags}"),
                Cell::Word(word) => text.write_str(word),
            };
            written.expect("a string takes any text");
            record.push_field(text.as_bytes());
        }
        writer.write_byte_record(record).expect("memory takes any row");
    }
}

/// A stream of CSV. Its header waits for the first rows, so a file that is refused writes nothing.
pub(super) struct CsvOutput<W> {
    out: W,
    has_header: bool,
}

impl<W> CsvOutput<W> {
    pub fn new(out: W) -> Self {
        Self { out, has_header: false }
    }
}

impl<W: Write> Output for CsvOutput<W> {
    type Rows = CsvRows;

    fn append(&mut self, headings: &[String], rows: CsvRows) -> io::Result<()> {
        if !self.has_header {
            self.has_header = true;
            let mut header = CsvRows::new(headings);
            header.push(&headings.iter().map(|name| Cell::Copied(name)).collect::<Vec<_>>());
            self.append(headings, header)?;
        }
        self.out.write_all(&rows.writer.into_inner().expect("memory takes any row"))?;
        self.out.flush()
    }
}

impl Rows for Table {
    fn new(headings: &[String]) -> Self {
        let column = |heading: &String| (heading.clone(), Cells::Numbers(Vec::new()));
        Self { columns: headings.iter().map(column).collect() }
    }

    fn push(&mut self, row: &[Cell]) {
        for ((_, column), cell) in self.columns.iter_mut().zip(row) {
            match *cell {
                Cell::Decimal(number) | Cell::Scientific(number) => push_number(column, number),
                Cell::Copied(text) | Cell::Word(text) => push_text(column, text.to_owned()),
                Cell::Flags(flags) => push_text(column, flags.to_string()),
            }
        }
    }
}

fn push_number(column: &mut Cells, number: Option<f64>) {
    let Cells::Numbers(numbers) = column else { unreachable!("a column has one kind of cell") };
    numbers.push(number.unwrap_or(f64::NAN));
}

fn push_text(column: &mut Cells, text: String) {
    match column {
        Cells::Text(cells) => cells.push(text),
        // A new column is an empty one of numbers, until its first cell shows otherwise.
        Cells::Numbers(_) => *column = Cells::Text(vec![text]),
    }
}

impl Output for Table {
    type Rows = Self;

    fn append(&mut self, _: &[String], rows: Self) -> io::Result<()> {
        Table::append(self, rows);
        Ok(())
    }
}

/// Turns each column of text that holds only numbers and empty cells into one of numbers.
pub(super) fn parse_numeric_columns(table: &mut Table) {
    /// These stay text even where they are empty, or hold a name that reads as a number.
    const TEXT: [&str; 5] = ["flag", "ionosphere", "leg", "model", "name"];
    let number = |text: &String| if text.is_empty() { Ok(f64::NAN) } else { text.parse() };
    for (heading, column) in &mut table.columns {
        if let Cells::Text(cells) = column
            && !TEXT.contains(&heading.as_str())
            && let Ok(numbers) = cells.iter().map(number).collect()
        {
            *column = Cells::Numbers(numbers);
        }
    }
}
