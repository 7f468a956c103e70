//! The sheets of an .xlsx workbook as tab-separated text, one line for each row.

use std::fmt::Display;
use std::io::{self, Cursor, Read};
use std::panic::catch_unwind;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::number::{UNCALCULATED, is_ambiguous};
use crate::input::caps;
use crate::wording::exact;
use crate::{Error, Result};

/// The rows of a sheet in Excel.
const SHEET_ROWS: usize = 1 << 20;

pub(super) struct Sheet {
    pub name: String,
    pub text: String,
}

/// A cell that is not empty: its row and column from 0, and its text.
type FilledCell = (usize, usize, String);

/// What the workbook's remaining sheets may still take.
struct Budget {
    cells: usize,
    bytes: usize,
}

/// Whether a file starts as a zip archive does.
pub(crate) fn is_workbook(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04")
}

/// The visible sheets that are not empty.
pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>> {
    check_unpacked_size(bytes)?;
    // A damaged workbook can make calamine panic.
    catch_unwind(|| read(bytes)).unwrap_or_else(|_| Err(damaged("a cell is out of range")))
}

fn damaged(cause: impl Display) -> Error {
    Error::input(format!(
        "the file is not a readable .xlsx workbook ({cause}); save it again as .xlsx or CSV"
    ))
}

fn oversized(limit: String) -> Error {
    Error::too_large(format!("the workbook is past the limit of {limit}; save the table as CSV"))
}

fn too_many_bytes() -> Error {
    oversized(format!("{} unpacked", caps::size(caps::WORKBOOK_BYTES)))
}

fn too_many_cells() -> Error {
    oversized(format!("{} cells in {} columns", caps::CELLS, caps::COLUMNS))
}

/// Unpacks every part just to count its bytes, because the sizes that an archive declares can be wrong.
fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    const MOST_PARTS: usize = 10_000;
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.len() > MOST_PARTS {
        return Err(oversized(format!("{MOST_PARTS} parts")));
    }
    let mut left = caps::WORKBOOK_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(left + 1), &mut io::sink()).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(too_many_bytes)?;
    }
    Ok(())
}

fn read(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let visible = workbook.sheets_metadata().iter().filter(|s| s.visible == SheetVisible::Visible);
    let names: Vec<String> =
        visible.filter(|s| s.typ == SheetType::WorkSheet).map(|s| s.name.clone()).collect();
    if names.len() > caps::TABLES {
        return Err(oversized(format!("{} sheets", caps::TABLES)));
    }
    let mut budget = Budget { cells: caps::CELLS, bytes: caps::WORKBOOK_BYTES as usize };
    let mut sheets = Vec::new();
    for name in names {
        let mut reader = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        let mut cells: Vec<FilledCell> = Vec::new();
        // A library that writes a formula stores 0 as its value, or nothing.
        let (mut zeros, mut is_calculated) = (Vec::new(), false);
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            let ((row, column), mut text) = (cell.pos, cell_text(&cell.value));
            match (&cell.formula, &cell.value) {
                (None, _) => {}
                (_, DataRef::Empty) => text = UNCALCULATED.to_owned(),
                (_, DataRef::Int(0) | DataRef::Float(0.0)) => zeros.push(cells.len()),
                (_, DataRef::DateTime(time)) if time.as_f64() == 0.0 => zeros.push(cells.len()),
                _ => is_calculated = true,
            }
            budget.bytes = budget.bytes.checked_sub(text.len() + 1).ok_or_else(too_many_bytes)?;
            if cells.len() == budget.cells {
                return Err(too_many_cells());
            }
            if !text.is_empty() {
                cells.push((row as usize, column as usize, text));
            }
        }
        for at in zeros.into_iter().filter(|_| !is_calculated) {
            cells[at].2 = UNCALCULATED.to_owned();
        }
        if !cells.is_empty() {
            sheets.push(Sheet { name, text: laid_out(cells, &mut budget)? });
        }
    }
    Ok(sheets)
}

fn laid_out(mut cells: Vec<FilledCell>, budget: &mut Budget) -> Result<String> {
    cells.sort_by_key(|(row, column, _)| (*row, *column));
    cells.dedup_by_key(|(row, column, _)| (*row, *column));
    let columns = || cells.iter().map(|(_, column, _)| *column);
    let (left, right) = (columns().min().unwrap_or(0), columns().max().unwrap_or(0));
    if right - left >= caps::COLUMNS {
        return Err(too_many_cells());
    }
    let (mut text, mut line) = (String::new(), 0);
    for cells in cells.chunk_by(|a, b| a.0 == b.0) {
        let row = cells[0].0;
        if row >= SHEET_ROWS {
            return Err(damaged("a cell is out of range"));
        }
        budget.cells = budget.cells.checked_sub(right - left + 1).ok_or_else(too_many_cells)?;
        text.push_str(&"\n".repeat(row - line));
        line = row;
        let mut at = left;
        for (_, column, cell) in cells {
            text.push_str(&"\t".repeat(column - at));
            text.push_str(cell);
            at = *column;
        }
        text.push_str(&"\t".repeat(right - at));
    }
    Ok(text)
}

fn cell_text(value: &DataRef) -> String {
    let words = |text: &str| {
        let text = text.trim().replace(char::is_control, " ");
        if text.starts_with('"') { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
    };
    match value {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => {
            // A stored number has no thousands mark, so it must not look as if it had one.
            let is_moderate = (1e-4..1e15).contains(&number.abs());
            let text = if is_moderate { number.to_string() } else { exact(*number) };
            if is_ambiguous(&text) { text + "0" } else { text }
        }
        DataRef::SharedString(text) => words(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            words(text)
        }
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(time) if time.is_datetime() && (1.0..3e6).contains(&time.as_f64()) => {
            let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{milli:03}")
        }
        DataRef::DateTime(time) => {
            let sign = if time.as_f64() < 0.0 { "-" } else { "" };
            let milli = (time.as_f64().abs() * 86_400e3).round() as u64;
            let (hour, minute) = (milli / 3_600_000, milli / 60_000 % 60);
            format!("{sign}{hour:02}:{minute:02}:{:02}.{:03}", milli / 1000 % 60, milli % 1000)
        }
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}
