//! A table read to its end.

use super::heading::{Stated, has};
use super::row::{Row, Separator};
use super::{
    Cell, Choices, Columns, Heading, Picker, REMARKS, Table, columns, header, number, too_many_rows,
};
use crate::input::caps;
use crate::wording::counted;
use crate::{Error, Result};

/// What a spreadsheet's user calls a row of results below the table.
const SUMMARIES: &str = "mean average avg median total sum min minimum max maximum std stdev count";

/// Every row of a table.
pub(crate) struct Whole {
    pub preamble: Vec<String>,
    pub line: usize,
    pub sheet: Option<String>,
    pub columns: Columns,
    pub rows: Vec<Row>,
    pub warnings: Vec<String>,
    remarks: Vec<(usize, String)>,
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
            if self.is_text(&row) {
                if self.rows.sought.is_header(&row)
                    && !has_number(&row)
                    && row.width() > 1
                    && self.heads_numbers(&row)
                {
                    return Err(columns::second_header(row.line));
                }
                text.extend(Some(row).filter(|_| other_table.is_none()));
            } else if other_table.is_some() {
                continue;
            } else if !rows.is_empty() && text.last().is_some_and(|last| self.heads(last, &row)) {
                other_table = text.drain(..).next().map(|first| first.line);
                own_remarks = self.rows.remarks.len();
            } else {
                for note in text.drain(..) {
                    self.columns.refuse_second_header(&note)?;
                    if has_number(&note) && self.fits(&note) {
                        self.columns.number(&note, 0)?;
                    }
                    if has_number(&note) {
                        return Err(self.columns.wrong_width(&note));
                    }
                    notes.push(note);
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
        let passed_over = notes.first().map(|first| first.line).map(|first| {
            format!(
                "passed over {} of text, starting at line {first}",
                counted(notes.len(), "line")
            )
        });
        let other_table = other_table.map(|line| {
            format!("passed over everything from line {line}, where another table starts")
        });
        let like_comment = rows.iter().find(|row| header::comment(row.cell(0)).is_some()).map(|row| {
            format!(
                "line {} starts like a comment, but was read as a row, as the first column holds \
                 text; delete any rows that are not wanted",
                row.line
            )
        });
        let warnings = [passed_over, other_table, like_comment].into_iter().flatten().collect();
        let Self { preamble, line, sheet, columns, rows: source } = self;
        let notes =
            notes.iter().map(|note| (note.line, note.cells().collect::<Vec<_>>().join(" ")));
        let remarks =
            source.remarks.into_iter().take(own_remarks).chain(notes.take(REMARKS)).collect();
        Ok(Whole { preamble, line, sheet, columns, rows, warnings, remarks })
    }

    fn fits(&self, row: &Row) -> bool {
        !self.columns.is_short(row) && row.filled_width() <= self.columns.headings.len()
    }

    /// Whether a row is a note or a header. Either may hold numbers, as `Z 4278 5577` does.
    fn is_text(&self, row: &Row) -> bool {
        let starts_with_word = self.columns.holds_numbers(0)
            && row.cell(0).starts_with(char::is_alphabetic)
            && self.columns.read(row, 0) == Cell::Text;
        let is_summary = || has(SUMMARIES, row.cell(0).to_lowercase().trim_end_matches([':', '.']));
        let is_count = || row.width() == 1 && row.cell(0).to_lowercase().contains(" rows");
        !has_number(row)
            || is_count()
            || starts_with_word
                && (!self.fits(row) || self.repeats_first_heading(row) || is_summary())
    }

    fn repeats_first_heading(&self, row: &Row) -> bool {
        self.columns.headings.first().is_some_and(|first| first.text == row.cell(0))
    }

    /// Whether a line that names what is sought is a header, and no remark about it.
    fn heads_numbers(&self, row: &Row) -> bool {
        !self.rows.separator.is_spaced() || self.columns.is_like_header(row)
    }

    /// Whether `text` is the header of another table, whose first row is `row`.
    fn heads(&self, text: &Row, row: &Row) -> bool {
        let gives_units = text.cells().all(|cell| cell.is_empty() || Stated::parse(cell).is_some());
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
        let columns = Columns::new(headings, Separator::Spaces, &[]);
        Self {
            preamble,
            line,
            sheet: None,
            columns,
            rows,
            warnings: Vec::new(),
            remarks: Vec::new(),
        }
    }

    pub fn picker<'a>(&'a self, choices: &'a Choices) -> Picker<'a> {
        let headings = &self.columns.headings;
        let mut picker = Picker::new(headings.clone(), &self.preamble, self.line, choices);
        picker.remarks = &self.remarks;
        // Some programs repeat the frequency or the altitude before each trace.
        for at in 2..headings.len() {
            let repeats = |first: usize| {
                headings[first].text == headings[at].text
                    && self.rows.iter().all(|row| row.cell(first) == row.cell(at))
            };
            if (0..at - 1).any(repeats) && !choices.chosen(headings).contains(&at) {
                picker.headings[at] = Heading::default();
            }
        }
        picker
    }

    /// A column from top to bottom, with `None` where a value is missing.
    pub fn numbers(&self, column: usize) -> Result<Vec<Option<f64>>> {
        self.rows.iter().map(|row| self.columns.number(row, column)).collect()
    }
}
