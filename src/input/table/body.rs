//! Where a table's rows start, what separates their cells and how many there are, told from its numbers alone.

use super::number::is_number;
use super::row::{Row, Separator, comment, is_content};
use crate::input::caps;

/// The lines of numbers that are compared.
const SAMPLED_ROWS: usize = 200;

/// The rows of a table.
#[derive(Debug, Clone, Copy)]
pub(super) struct Body {
    /// The index of the first among the lines.
    pub at: usize,
    pub separator: Separator,
    /// The number of columns, without empty ones at the end.
    pub width: usize,
}

/// Whether a line is mostly numbers.
pub(super) fn is_row(line: &str) -> bool {
    let cells = || line.split([' ', '\t', ',', ';']).filter(|cell| !cell.is_empty());
    let numbers = cells().filter(|cell| is_number(cell.trim_matches('"'))).count();
    comment(line).is_none() && numbers > 1 && 2 * numbers > cells().count()
}

/// Whether a line's first cell is a number, a date or a time of day.
fn starts_with_value(line: &str) -> bool {
    let line = line.trim_start().trim_start_matches(['"', 'T', '+', '-']);
    let (first, _) = line.split_once(['\t', ',', ';']).or(line.split_once("  ")).unzip();
    line.starts_with(char::is_numeric) && first.is_some_and(|a| is_number(a) || a.contains(':'))
}

/// Whether a line heads a data frame that was saved with its index: `,5000,10000` over `70,9,8`.
pub(super) fn heads_frame(lines: &[String], at: usize) -> bool {
    let is_indented = |line: &String| line.trim_start_matches("\"\"").starts_with([',', ';', '\t']);
    is_indented(&lines[at])
        && lines.get(at + 1).is_some_and(|next| !is_indented(next))
        && !lines[..at].iter().any(|line| is_content(line))
}

/// The separator of a line of values, and its cells.
fn cells(line: &str) -> Option<(Separator, Row)> {
    let spaced = Row::split(0, line, Separator::Spaces)?;
    // In `80,5 200,3` the commas are decimal marks.
    let is_spaced =
        spaced.width() > 1 && spaced.cells().all(|cell| is_number(cell) && !cell.ends_with(','));
    let separators =
        Separator::ALL.into_iter().filter(|it| !is_spaced || *it != Separator::Mark(','));
    let mut readings = separators.filter_map(|it| Some((it, Row::split(0, line, it)?)));
    readings.find(|(_, row)| row.filled_width() > 1)
}

impl Body {
    /// The rows are the lines of values that have the commonest separator and count of cells.
    pub fn find(lines: &[String]) -> Option<Self> {
        let holds_values = |at: &usize| {
            (is_row(&lines[*at]) || starts_with_value(&lines[*at])) && !heads_frame(lines, *at)
        };
        let rows =
            (0..lines.len()).filter(holds_values).filter_map(|at| Some((at, cells(&lines[at])?)));
        let mut rows: Vec<(usize, (Separator, Row))> = rows.take(SAMPLED_ROWS).collect();
        let shape = |(_, (separator, row)): &(usize, (Separator, Row))| (*separator, row.width());
        let shapes: Vec<(Separator, usize)> = rows.iter().map(shape).collect();
        let commonest =
            *shapes.iter().max_by_key(|own| shapes.iter().filter(|it| it == own).count())?;
        rows.retain(|row| shape(row) == commonest);
        // One line of numbers with words below it belongs to the text above the table.
        let is_lone = |at: usize| {
            let next = (at + 1..lines.len()).find(|at| is_content(&lines[*at]));
            next.is_some_and(|next| {
                !holds_values(&next) && lines[next].trim_start().starts_with(char::is_alphabetic)
            })
        };
        let at = rows.iter().map(|(at, _)| *at).find(|at| !is_lone(*at)).unwrap_or(rows[0].0);
        let width = rows.iter().map(|(_, (_, row))| row.filled_width()).max()?;
        (at < caps::HEADER_LINES).then_some(Self { at, separator: commonest.0, width })
    }
}
