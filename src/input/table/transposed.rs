//! A table that has a row for each quantity, turned to have a column for each.

use super::number::{Cell, Marks, is_number, parse};
use super::row::{Row, Separator, is_content};
use crate::input::caps;

/// The table with its rows as columns, if its last lines are each a name and as many numbers.
pub(super) fn turn(lines: &[String]) -> Option<Vec<String>> {
    let lines = lines.iter().filter(|line| is_content(line));
    Separator::ALL.into_iter().find_map(|separator| {
        let rows = lines.clone().rev().map_while(|line| Row::split(0, line, separator));
        let mut rows: Vec<Row> = rows.take(caps::COLUMNS).collect();
        let is_name = |cell: &str| parse(cell, Marks::POINT) == Cell::Text;
        let name_at = |row: &Row| (0..row.width()).rfind(|&at| is_name(row.cell(at)));
        let (name, width) = (name_at(rows.first()?)?, rows[0].filled_width());
        let alike = |row: &&Row| name_at(row) == Some(name) && row.cells().any(is_number);
        rows.truncate(rows.iter().take_while(alike).count());
        let as_wide = rows.iter().all(|row| row.filled_width() == width);
        let line =
            |at: usize| rows.iter().rev().map(|row| row.cell(at)).collect::<Vec<_>>().join("\t");
        (rows.len() > 1 && as_wide && width > name + 2).then(|| (name..width).map(line).collect())
    })
}
