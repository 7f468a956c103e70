//! The one table reader: delimited text, listings and workbooks, as people save them.
//!
//! A reader says which quantities it wants (`wanted`). The top of the file shows where their `header`
//! is, what separates the cells of its `body` and how numbers are written; the rows are then read one at a time.
//! Each heading is split into a name and a unit (`heading`, `units`), and a `Picker` gives each
//! `Quantity` its column, heeding the user's `Choices`.

mod amounts;
mod body;
mod choices;
mod columns;
pub(crate) mod complex;
mod header;
mod heading;
mod legend;
mod markers;
mod number;
mod picker;
mod quantity;
mod row;
mod transposed;
pub(crate) mod units;
mod wanted;
mod whole;
mod words;
mod workbook;

use std::collections::VecDeque;
use std::io::{Cursor, Read};

pub(crate) use amounts::Amount;
pub(crate) use choices::{Choices, Syntax};
pub(crate) use columns::Columns;
pub(crate) use heading::{Heading, LEG_WORDS};
pub(crate) use markers::{drop_nines, is_marker, is_nines};
pub(crate) use number::{Cell, ungrouped};
pub(crate) use picker::{Account, Found, Picker};
pub(crate) use quantity::{Quantity, is_about_another};
pub(crate) use row::Row;
pub(crate) use wanted::Wanted;
pub(crate) use whole::{Values, Whole};
pub(crate) use words::{has, words};
pub(crate) use workbook::is_workbook;

use super::caps;
use super::encoding::Decoding;
use super::text::{self, Lines};
use crate::wording::{listed, quoted};
use crate::{Error, Result};
use header::{HELD_LINES, Header};
use row::Separator;
use wanted::Sought;

/// Bytes held from the top of a file, to find its header and to sample its rows.
const HELD_BYTES: usize = 2 * caps::HEADER_BYTES;
/// The comments and notes below a header that are searched for units.
const REMARKS: usize = 100;

/// A table whose header has been read.
pub(crate) struct Table<'a> {
    /// The lines above the header.
    pub preamble: Vec<String>,
    /// The line of the header, from 1.
    pub line: usize,
    /// The name of its sheet, in a workbook.
    pub sheet: Option<String>,
    pub columns: Columns,
    pub rows: Rows<'a>,
}

/// The rows below a header.
pub(crate) struct Rows<'a> {
    held: VecDeque<String>,
    lines: Lines<'a>,
    text: String,
    /// The number of the line last taken.
    line: usize,
    /// The lines of the header and its units.
    header: Vec<String>,
    /// Whether the header is a comment, as that of a second table would then be.
    commented: bool,
    sought: Sought<'a>,
    separator: Separator,
    width: usize,
    /// Whether the first column holds text, which may start as a comment does.
    starts_with_text: bool,
    /// The number of comment lines passed over.
    pub comments: usize,
    /// The first of them, each with its line.
    remarks: Vec<(usize, String)>,
}

/// The tables with the wanted header: the one of a text, or those on a workbook's sheets.
pub(crate) fn open<'a>(
    mut source: impl Read + 'a,
    wanted: &'a Wanted,
    choices: &'a Choices,
) -> Result<Vec<Table<'a>>> {
    choices.check(wanted.known)?;
    let sought = Sought { wanted, choices };
    let start = text::read_start(&mut source, 4)?;
    let zipped = is_workbook(&start);
    let source = Cursor::new(start).chain(source);
    if !zipped {
        return Ok(vec![Table::new(source, sought)?]);
    }
    let (mut tables, mut refusal) = (Vec::new(), None::<Error>);
    for sheet in workbook::sheets(&text::read_all(source, caps::TABLE_BYTES)?)? {
        match Table::new(Cursor::new(sheet.text), sought) {
            Ok(table) => tables.push(Table { sheet: Some(sheet.name), ..table }),
            // A refusal with a line comes from a sheet that has a table of some kind.
            Err(error) => refusal = refusal.filter(|first| first.line().is_some()).or(Some(error)),
        }
    }
    if tables.is_empty() {
        return Err(refusal.unwrap_or_else(|| Error::input("the workbook is empty")));
    }
    Ok(tables)
}

/// The only table with the wanted header.
pub(crate) fn open_one<'a>(
    source: impl Read + 'a,
    wanted: &'a Wanted,
    choices: &'a Choices,
) -> Result<Table<'a>> {
    let mut tables = open(source, wanted, choices)?;
    if tables.len() > 1 {
        let names = listed(tables.iter().filter_map(|table| table.sheet.as_deref()).map(quoted));
        return Err(Error::input(format!(
            "the sheets {names} all hold such a table; save the one to use as a file of its own"
        )));
    }
    Ok(tables.remove(0))
}

/// The refusal of a table with too many rows.
pub(crate) fn too_many_rows() -> Error {
    Error::too_large(format!(
        "the file has more than the limit of {} rows; average it or thin it out",
        caps::TABLE_ROWS
    ))
}

impl<'a> Table<'a> {
    fn new(source: impl Read + 'a, sought: Sought<'a>) -> Result<Self> {
        let mut lines = Lines::new(source, caps::LINE_BYTES)?;
        let (mut held, mut line, mut bytes) = (Vec::new(), String::new(), 0);
        while held.len() < HELD_LINES && bytes < HELD_BYTES && lines.read(&mut line)? {
            bytes += line.len();
            held.push(line.clone());
        }
        let complete = held.len() < HELD_LINES && bytes < HELD_BYTES;
        let found = header::find(&held, sought).or_else(|refusal| {
            let turned =
                transposed::turn(&held).filter(|_| complete).ok_or_else(|| refusal.clone())?;
            held = turned;
            header::find(&held, sought).map_err(|_| refusal)
        });
        let checked = found.and_then(|header| {
            sought.choices.check_columns(&header.headings, header.at + 1).map(|()| header)
        });
        let Header { at, body, headings, separator } =
            checked.map_err(|error| match lines.last_garbled {
                Some(_) => error.adding(&lines.decoding.advice()),
                None => error,
            })?;
        if headings.len() > caps::COLUMNS {
            let message = format!("the table has more than the limit of {} columns", caps::COLUMNS);
            return Err(Error::too_large(message).at_line(at + 1));
        }
        let below = held.split_off(body);
        if let Some(index) = garbled_units(&below, separator, lines.decoding) {
            let message = format!("this line may hold garbled units: {}", lines.decoding.advice());
            return Err(Error::input(message).at_line(body + index + 1));
        }
        let sample = below.iter().filter(|line| row::comment(line).is_none());
        let sample: Vec<Row> = sample.filter_map(|line| Row::split(0, line, separator)).collect();
        let columns = Columns::new(headings, separator, &sample, lines.decoding);
        let rows = Rows {
            held: below.into(),
            lines,
            text: line,
            line: body,
            commented: held.get(at).is_some_and(|line| row::comment(line).is_some()),
            sought,
            header: held.split_off(at),
            separator,
            width: columns.headings.len(),
            starts_with_text: !separator.is_spaced() && !columns.holds_numbers(0),
            comments: 0,
            remarks: Vec::new(),
        };
        Ok(Self { preamble: held, line: at + 1, sheet: None, columns, rows })
    }
}

/// The index of the first of the lines `below` a header, if it could be a row of units that
/// decoding has garbled. It would otherwise be passed over as a note.
fn garbled_units(below: &[String], separator: Separator, decoding: Decoding) -> Option<usize> {
    let index = below.iter().position(|line| !row::is_decoration(line))?;
    let row = Row::split(0, row::uncommented(&below[index]), separator)?;
    // A pure number may have `1` for its unit.
    let has_values = row.cells().any(|cell| number::is_number(cell) && cell != "1");
    (row.width() > 1 && !has_values && decoding.may_have_garbled(&below[index])).then_some(index)
}

impl Rows<'_> {
    /// The next row, past empty lines, comments and repeats of the header.
    pub fn next_row(&mut self) -> Result<Option<Row>> {
        while self.next_line()? {
            if row::is_decoration(&self.text) || self.header.contains(&self.text) {
                continue;
            }
            if let Some(comment) = row::comment(&self.text) {
                let is_header = |row: Row| row.width() == self.width && self.sought.is_header(&row);
                if self.commented && Row::split(0, comment, self.separator).is_some_and(is_header) {
                    return Err(columns::second_header(self.line));
                }
                let row = self.starts_with_text.then(|| Row::split(0, &self.text, self.separator));
                if row.flatten().is_none_or(|row| row.width() < self.width) {
                    self.comments += 1;
                    if self.remarks.len() < REMARKS {
                        self.remarks.push((self.line, self.text.clone()));
                    }
                    continue;
                }
            }
            return match Row::split(self.line, &self.text, self.separator) {
                Some(row) => Ok(Some(row)),
                None => self.continued_row().map(Some),
            };
        }
        Ok(None)
    }

    /// The number of the latest line so far that decoding may have garbled.
    pub fn last_garbled(&self) -> Option<usize> {
        self.lines.last_garbled
    }

    fn next_line(&mut self) -> Result<bool> {
        self.line += 1;
        match self.held.pop_front() {
            Some(line) => self.text = line,
            None => return self.lines.read(&mut self.text),
        }
        Ok(true)
    }

    /// A row with line breaks inside quotation marks.
    fn continued_row(&mut self) -> Result<Row> {
        const MOST_LINES: usize = 100;
        let (start, mut text) = (self.line, self.text.clone());
        while self.line - start < MOST_LINES
            && text.len() <= caps::LINE_BYTES
            && self.next_line()?
        {
            // A stray quote mark must not swallow the rows below it.
            let inside = &self.text[..row::closing_quote(&self.text).unwrap_or(self.text.len())];
            let swallowed = Row::split(0, inside, self.separator).unwrap_or_default();
            let numbers = swallowed.cells().filter(|cell| number::is_number(cell)).count();
            if swallowed.width() >= self.width && numbers > 1 {
                break;
            }
            text.push('\n');
            text.push_str(&self.text);
            if let Some(row) = Row::split(start, &text, self.separator) {
                return Ok(row);
            }
        }
        let message =
            "a quotation mark opens here and is not closed in this row; close or remove it";
        Err(Error::input(message).at_line(start))
    }
}

#[cfg(test)]
mod tests;
