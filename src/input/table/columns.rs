//! What is known of a table's columns: their headings, and how their numbers are written.

use super::heading::Heading;
use super::number::{self, Cell, Marks};
use super::row::{Row, Separator};
use super::words::spelling;
use crate::input::encoding::Decoding;
use crate::wording::{counted, quoted};
use crate::{Error, Result};

/// The columns of a table, as its header and first rows show them.
#[derive(Debug)]
pub(crate) struct Columns {
    pub headings: Vec<Heading>,
    pub decoding: Decoding,
    marks: Vec<Marks>,
    numeric: Vec<bool>,
    /// The fewest cells of a whole row: only remarks at its end may be left off.
    least_width: usize,
}

impl Columns {
    pub(super) fn new(
        mut headings: Vec<Heading>,
        separator: Separator,
        sample: &[Row],
        decoding: Decoding,
    ) -> Self {
        let cells = |column: usize| sample.iter().map(move |row| row.cell(column));
        while headings.last().is_some_and(|last| last.text.is_empty())
            && cells(headings.len() - 1).all(str::is_empty)
        {
            headings.pop();
        }
        let own: Vec<Marks> = (0..headings.len())
            .map(|column| cells(column).map(Marks::of).fold(Marks::default(), Marks::and))
            .collect();
        let overall = own.iter().copied().fold(Marks::default(), Marks::and);
        // Semicolons separate cells where the comma is the decimal mark.
        let customary = if separator == Separator::Mark(';') { Marks::COMMA } else { Marks::POINT };
        let unmarked = |column: usize| {
            // 368 above 5.219 is how thousands look, unless the mark could not be saved as one.
            let small = |cell: &str| (2..4).contains(&cell.len()) && cell.parse::<u16>().is_ok();
            let doubtful = separator != Separator::Mark(',')
                && cells(column).any(small)
                && cells(column).any(number::is_ambiguous);
            if doubtful { Marks::default() } else { customary }
        };
        let marks = (0..headings.len()).map(|at| own[at].or(overall).or(unmarked(at))).collect();
        let numeric: Vec<bool> =
            (0..headings.len()).map(|column| cells(column).any(number::is_number)).collect();
        let last_number = numeric.iter().rposition(|n| *n).map_or(0, |last| last + 1);
        let least_width = if separator.is_spaced() { headings.len() } else { last_number };
        Self { headings, decoding, marks, numeric, least_width }
    }

    /// What a cell holds. The heading's own unit may follow a number.
    pub fn read(&self, row: &Row, column: usize) -> Cell {
        let text = row.cell(column);
        match number::parse(text, self.marks[column]) {
            Cell::Text => {
                let bare = text.trim_end_matches(|c: char| c.is_alphabetic() || c == '%');
                let unit = self.headings[column].unit.as_ref().filter(|unit| unit.factor == 1.0);
                if bare.is_empty()
                    || unit.is_none_or(|unit| unit.spelling != spelling(&text[bare.len()..]))
                {
                    return Cell::Text;
                }
                number::parse(bare.trim_end(), self.marks[column])
            }
            cell => cell,
        }
    }

    /// What a cell holds. One that is ambiguous, or whose unit may be garbled, is refused.
    pub fn read_surely(&self, row: &Row, column: usize) -> Result<Cell> {
        let fault = match (self.read(row, column), row.cell(column)) {
            (Cell::Ambiguous, number::UNCALCULATED) => {
                "is a formula that was never calculated; open the workbook in a spreadsheet and \
                 save it again, or write values in place of the formulas"
            }
            (Cell::Ambiguous, _) => {
                "could have a decimal mark or a thousands mark; save the file with one kind of \
                 decimal mark and no thousands marks"
            }
            (Cell::Text, text) if self.has_garbled_unit(text) => {
                &format!("has a unit that may be garbled ({})", self.decoding.advice())
            }
            (cell, _) => return Ok(cell),
        };
        Err(self.refusal(row, column, fault))
    }

    /// Whether a cell is a number, and then something that decoding may have garbled.
    fn has_garbled_unit(&self, cell: &str) -> bool {
        let number = cell.trim_end_matches(|c: char| !c.is_ascii_digit());
        number::is_number(number) && self.decoding.may_have_garbled(&cell[number.len()..])
    }

    /// A cell and its column, ready for a message.
    pub fn cell_named(&self, row: &Row, column: usize) -> String {
        let (cell, heading) = (quoted(row.cell(column)), quoted(&self.headings[column].text));
        format!("{cell} in the column {heading}")
    }

    pub fn refusal(&self, row: &Row, column: usize, fault: &str) -> Error {
        Error::input(format!("{} {fault}", self.cell_named(row, column))).at_line(row.line)
    }

    pub fn holds_numbers(&self, column: usize) -> bool {
        self.numeric[column]
    }

    /// The decimal mark of a column, if its numbers or the others show one.
    pub(super) fn decimal_mark(&self, column: usize) -> Option<char> {
        self.marks[column].decimal()
    }

    /// Whether a column writes its numbers with decimal commas.
    pub fn has_decimal_commas(&self, column: usize) -> bool {
        self.numeric[column] && self.marks[column].decimal() == Some(',')
    }

    /// Whether cells are lacking, so that the others may stand in the wrong columns.
    pub fn is_short(&self, row: &Row) -> bool {
        row.width() < self.least_width
    }

    /// Whether a row has text over every column of numbers, as a second header has.
    pub fn is_like_header(&self, row: &Row) -> bool {
        let mut numeric = (0..self.headings.len()).filter(|&column| self.numeric[column]);
        let is_name = |column: usize| {
            self.read(row, column) == Cell::Text && !row.cell(column).starts_with(char::is_numeric)
        };
        numeric.clone().count() > 1
            && numeric.all(is_name)
            && row.filled_width() <= self.headings.len()
    }

    /// Refuses a second header: the rows below it may be in other units.
    pub fn refuse_second_header(&self, row: &Row) -> Result<()> {
        if self.is_like_header(row) { Err(second_header(row.line)) } else { Ok(()) }
    }

    /// The refusal of a row with too many or too few cells.
    pub fn wrong_width(&self, row: &Row) -> Error {
        let (width, fix) = if self.is_short(row) {
            (row.width(), "write NaN where a value is missing")
        } else {
            (row.filled_width(), "name every column, and quote any cell that holds the separator")
        };
        let (cells, columns) = (counted(width, "cell"), counted(self.headings.len(), "column"));
        Error::input(format!("this row has {cells}, but the header names {columns}; {fix}"))
            .at_line(row.line)
    }
}

pub(super) fn second_header(line: usize) -> Error {
    let message = "a second table with other headings starts here; save each table as a file of \
                   its own";
    Error::input(message).at_line(line)
}
