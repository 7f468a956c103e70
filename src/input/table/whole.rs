//! A table read to its end.

use super::body::is_row;
use super::heading::StatedUnit;
use super::row::{Row, Separator, comment};
use super::{Cell, Choices, Columns, Heading, Picker, REMARKS, Table};
use super::{columns, has, is_marker, number, too_many_rows};
use crate::input::caps;
use crate::input::encoding::Decoding;
use crate::wording::counted;
use crate::{Error, Result};

/// What a spreadsheet's user calls a row of results below the table.
const SUMMARIES: &str = "mean average avg median total sum min minimum max maximum std stdev count";

/// A column from top to bottom, with `None` where a value is missing.
pub(crate) type Values<T = f64> = Vec<Option<T>>;

/// Every row of a table.
pub(crate) struct Whole {
    pub preamble: Vec<String>,
    pub line: usize,
    pub sheet: Option<String>,
    pub columns: Columns,
    pub rows: Vec<Row>,
    pub warnings: Vec<String>,
    remarks: Vec<(usize, String)>,
    /// The columns that a program handed over as numbers. Its rows have no cells.
    arrays: Option<Vec<Values>>,
}

impl Table<'_> {
    /// Reads every row that holds a number. Notes between and below them are passed over, and so
    /// is a table of something else that follows.
    pub fn whole(mut self) -> Result<Whole> {
        let (mut rows, mut notes, mut cells) = (Vec::new(), Vec::new(), 0);
        // The lines of text since the last row. The next row shows whether they head a new table.
        let (mut text, mut other_table) = (Vec::<Row>::new(), None);
        let mut own_remarks = REMARKS;
        self.rows.lines.most = caps::TABLE_LINES;
        while let Some(row) = self.rows.next_row()? {
            if rows.len() + notes.len() + text.len() == caps::TABLE_ROWS {
                return Err(too_many_rows());
            }
            cells += row.width();
            if cells > caps::CELLS {
                return Err(Error::too_large(format!(
                    "the file has more than the limit of {} cells; remove the columns that are not \
                     needed",
                    caps::CELLS
                )));
            }
            if self.is_text(&row, rows.first()) {
                if self.is_second_header(&row) {
                    return Err(columns::second_header(row.line));
                }
                if other_table.is_none() {
                    text.push(row);
                }
            } else if other_table.is_some() {
                continue;
            } else if !rows.is_empty() && text.last().is_some_and(|last| self.heads(last, &row)) {
                other_table = text.drain(..).next().map(|first| first.line);
                own_remarks = self.rows.remarks.len();
            } else {
                for note in text.drain(..) {
                    self.columns.refuse_second_header(&note)?;
                    let fault = "is not a number; remove this row";
                    match (has_number(&note), self.fits(&note)) {
                        (true, true) => return Err(self.columns.refusal(&note, 0, fault)),
                        (true, false) => return Err(self.columns.wrong_width(&note)),
                        (false, _) => notes.push(note),
                    }
                }
                if !self.fits(&row) {
                    return Err(self.columns.wrong_width(&row));
                }
                rows.push(row);
            }
        }
        if rows.is_empty() {
            return Err(Error::input("no rows of numbers follow this header").at_line(self.line));
        }
        notes.extend(text);
        let passed_over = notes.first().map(|first| {
            let lines = counted(notes.len(), "line");
            format!("passed over {lines} of text, starting at line {}", first.line)
        });
        let other_table = other_table.map(|line| {
            format!("passed over everything from line {line}, where another table starts")
        });
        let like_comment = rows.iter().find(|row| comment(row.cell(0)).is_some()).map(|row| {
            format!(
                "line {} starts like a comment, but was read as a row, as the first column holds \
                 text; delete any rows that are not wanted",
                row.line
            )
        });
        // Without a header, nothing else shows that a row which lacks a cell has been left above the table.
        let is_unheaded = self.line == rows[0].line;
        let above = self.preamble.last().filter(|line| is_unheaded && is_row(line)).map(|_| {
            format!(
                "passed over line {}, whose numbers do not fit the rows below it",
                self.line - 1
            )
        });
        let warnings =
            [above, passed_over, other_table, like_comment].into_iter().flatten().collect();
        let Self { preamble, line, sheet, columns, rows: source } = self;
        let notes =
            notes.iter().map(|note| (note.line, note.cells().collect::<Vec<_>>().join(" ")));
        let remarks =
            source.remarks.into_iter().take(own_remarks).chain(notes.take(REMARKS)).collect();
        Ok(Whole { preamble, line, sheet, columns, rows, warnings, remarks, arrays: None })
    }

    fn fits(&self, row: &Row) -> bool {
        !self.columns.is_short(row) && row.filled_width() <= self.columns.headings.len()
    }

    /// Whether a row is a note or a header. Either may hold numbers, as `Z 4278 5577` does.
    fn is_text(&self, row: &Row, first: Option<&Row>) -> bool {
        let starts_with_word = self.columns.holds_numbers(0)
            && row.cell(0).starts_with(char::is_alphabetic)
            && self.columns.read(row, 0) == Cell::Text;
        // Among labels, `Max` may be one more.
        let is_labelled = first.is_none_or(|first| first.cell(0).starts_with(char::is_alphabetic));
        let is_summary = || has(SUMMARIES, row.cell(0).to_lowercase().trim_end_matches([':', '.']));
        let is_count = || row.width() == 1 && row.cell(0).to_lowercase().contains(" rows");
        !has_number(row)
            || is_count()
            || !is_labelled && is_summary()
            || starts_with_word
                && (!self.fits(row) || self.repeats_first_heading(row) || is_summary())
    }

    fn repeats_first_heading(&self, row: &Row) -> bool {
        self.columns.headings.first().is_some_and(|first| first.text == row.cell(0))
    }

    /// Whether a line of text names what is sought, and is no remark about it.
    fn is_second_header(&self, row: &Row) -> bool {
        let is_laid_out = !self.rows.separator.is_spaced() || self.columns.is_like_header(row);
        is_laid_out && row.width() > 1 && !has_number(row) && self.rows.sought.is_header(row)
    }

    /// Whether `text` is the header of another table, whose first row is `row`.
    fn heads(&self, text: &Row, row: &Row) -> bool {
        let gives_units =
            text.cells().all(|cell| cell.is_empty() || StatedUnit::parse(cell).is_some());
        let is_header = self.repeats_first_heading(text)
            || !self.rows.separator.is_spaced() && self.columns.is_like_header(text);
        let other_width = row.width() > 1 && !self.fits(row);
        text.filled_width() == row.filled_width() && (other_width || is_header && !gives_units)
    }
}

fn has_number(row: &Row) -> bool {
    row.cells().any(|cell| number::is_number(cell) || cell.starts_with(char::is_numeric))
}

impl Whole {
    /// A table whose cells have been cut from a listing, and have decimal points.
    pub fn from_rows(
        preamble: Vec<String>,
        line: usize,
        headings: Vec<Heading>,
        rows: Vec<Row>,
    ) -> Self {
        let columns = Columns::new(headings, Separator::Spaces, &[], Decoding::default());
        let (warnings, remarks) = Default::default();
        Self { preamble, line, sheet: None, columns, rows, warnings, remarks, arrays: None }
    }

    /// A table of `arrays` of one length. Its header is line 0, and their first values are line 1.
    pub fn from_arrays(headings: Vec<Heading>, arrays: Vec<Values>) -> Self {
        let rows = (1..=arrays[0].len()).map(|line| Row::from_cells(line, [])).collect();
        Self { arrays: Some(arrays), ..Self::from_rows(Vec::new(), 0, headings, rows) }
    }

    pub fn picker<'a>(&'a self, choices: &'a Choices) -> Picker<'a> {
        let headings = &self.columns.headings;
        let mut picker = Picker::new(
            headings.clone(),
            &self.preamble,
            self.line,
            choices,
            self.columns.decoding,
        );
        (picker.remarks, picker.warnings) = (&self.remarks, self.warnings.clone());
        // Some programs repeat the frequency or the altitude before each trace.
        for at in 2..headings.len() {
            let repeats = |first: usize| {
                headings[first].text == headings[at].text
                    && self.rows.iter().all(|row| row.cell(first) == row.cell(at))
            };
            if (0..at - 1).any(repeats) && !choices.chosen(headings).contains(&at) {
                picker.hide(at);
            }
        }
        picker
    }

    /// The number at the top of a column.
    pub fn first_number(&self, column: usize) -> Option<f64> {
        match (&self.arrays, self.columns.read(self.rows.first()?, column)) {
            (Some(arrays), _) => arrays[column][0],
            (None, Cell::Number(value)) => Some(value),
            _ => None,
        }
    }

    /// A column as it is written, without its markers and its [bad cells](Self::mostly_sound).
    pub fn numbers(&self, column: usize, warnings: &mut Vec<String>) -> Result<Values> {
        self.numbers_or(column, |_| None, warnings)
    }

    /// The same, where `other` reads what is no plain number.
    pub fn numbers_or(
        &self,
        column: usize,
        other: impl Fn(&str) -> Option<f64>,
        warnings: &mut Vec<String>,
    ) -> Result<Values> {
        if let Some(arrays) = &self.arrays {
            return Ok(arrays[column].clone());
        }
        let read = |row: &Row| {
            let cause = || format!("{} is not a number", self.columns.cell_named(row, column));
            Ok(match self.columns.read_surely(row, column)? {
                Cell::Number(value) => Ok(Some(value).filter(|value| !is_marker(*value))),
                Cell::Text => other(row.cell(column)).map(Some).ok_or_else(cause),
                Cell::Missing | Cell::Ambiguous => Ok(None),
            })
        };
        let cells = self.rows.iter().map(read).collect::<Result<Vec<_>>>()?;
        let fix = "correct it or leave it empty, and keep units in the header";
        self.mostly_sound(cells, fix, warnings)
    }

    /// A column whose `cells` are each a value or what is wrong with it. A bad cell is missing, with
    /// a warning, while most are sound. Otherwise the column is refused, with `fix` as the advice.
    pub fn mostly_sound<T>(
        &self,
        cells: Vec<std::result::Result<Option<T>, String>>,
        fix: &str,
        warnings: &mut Vec<String>,
    ) -> Result<Values<T>> {
        let mut bad = (0..).zip(&cells).filter_map(|(row, cell)| Some((row, cell.as_ref().err()?)));
        if let Some((row, cause)) = bad.next() {
            let count = 1 + bad.count();
            if count >= cells.iter().flatten().flatten().count() {
                return Err(Error::input(format!("{cause}; {fix}")).at_line(self.rows[row].line));
            }
            let (cells, place) = (counted(count, "cell"), self.place(row));
            warnings.push(format!("took {cells} as missing, starting at {place}, where {cause}"));
        }
        Ok(cells.into_iter().map(|cell| cell.ok().flatten()).collect())
    }

    /// The warning that the rows whose indices pass `test` were left out. `which` describes them.
    pub fn left_out(&self, which: &str, test: impl Fn(usize) -> bool) -> Option<String> {
        let mut rows = (0..self.rows.len()).filter(|row| test(*row));
        let (place, rows) = (self.place(rows.next()?), counted(1 + rows.count(), "row"));
        Some(format!("left out {rows} {which}, starting at {place}"))
    }

    fn place(&self, row: usize) -> String {
        match self.arrays {
            Some(_) => format!("index {row}"),
            None => format!("line {}", self.rows[row].line),
        }
    }
}
