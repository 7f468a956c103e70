//! IRI's standard table, as its web form prints it and as its test program writes it to `fort.7`.
//!
//! The fields have fixed widths and no space is kept between them, so a full one (`1000`) or an
//! overflowed one (`****`) runs into its neighbour.

use super::names;
use crate::input::caps;
use crate::input::table::{self, Heading, Row, Whole, ungrouped};
use crate::input::text::Lines;
use crate::{Error, Result};

/// The widths of the fields after Ne/NmF2: three temperatures and seven ions.
const WIDTHS: [usize; 10] = [6, 6, 6, 4, 4, 4, 4, 4, 4, 4];
/// The width of Ne/NmF2, which has three decimals.
const RATIO_WIDTH: usize = 6;
/// Altitude, Ne and Ne/NmF2.
const LEADING: usize = 3;
/// Lines that a file may have beside its rows.
const OTHER_LINES: usize = 10_000;

/// Every standard table in a text. There are none in a file of another kind.
pub(super) fn tables(bytes: &[u8]) -> Result<Vec<Whole>> {
    let mut lines = Lines::of_table(bytes)?;
    let (mut tables, mut above) = (Vec::<Whole>::new(), Vec::<String>::new());
    let (mut line, mut inside, mut count, mut sweep) = (String::new(), false, 0, None);
    while lines.read(&mut line)? {
        let text = line.trim_start_matches(['%', '#']).trim_end();
        let words: Vec<&str> = text.split_whitespace().collect();
        let is_number = |word: &str| ungrouped(word).is_some();
        if words.is_empty() {
            continue;
        }
        count += 1;
        if is_header(&words) {
            inside = words[0].eq_ignore_ascii_case("km");
            let title = above.last().map_or("", String::as_str);
            if inside {
                let headings = headings(&words, title);
                tables.push(Whole::from_rows(above.split_off(0), lines.number, headings, vec![]));
            } else {
                sweep.get_or_insert(not_over_height(title).at_line(lines.number));
            }
        } else if let Some(table) = tables.last_mut().filter(|_| inside)
            && !line.starts_with(['%', '#'])
            && (words[0].starts_with(char::is_numeric)
                || words.iter().filter(|w| is_number(w)).count() > LEADING)
        {
            let width = table.columns.headings.len();
            let is_apart = words.len() == width && words.iter().all(|word| is_number(word));
            let cells = if is_apart { Some(words) } else { cut(text) };
            let message = "this row does not fit the columns of IRI's table; use the listing as \
                           IRI wrote it";
            let cells = cells.ok_or_else(|| Error::input(message).at_line(lines.number))?;
            table.rows.push(Row::from_cells(lines.number, cells));
        } else {
            // The next run's heading, or another kind of table, ends this one; a remark does not.
            inside &= !(text.contains("yyyy/mmdd") || words[0] == "-" || words[0] == "km");
            if above.len() < caps::HEADER_LINES && !is_number(words[0]) {
                above.push(text.to_owned());
            }
        }
        if count > caps::TABLE_ROWS + OTHER_LINES {
            return Err(table::too_many_rows());
        }
        if tables.len() > caps::TABLES {
            let message = format!("the file has more than the limit of {} runs", caps::TABLES);
            return Err(Error::too_large(message));
        }
    }
    match sweep {
        Some(refusal) if tables.is_empty() => Err(refusal),
        _ => Ok(tables),
    }
}

fn is_header(words: &[&str]) -> bool {
    matches!(words, [_, ne, ratio, ..]
        if ne.eq_ignore_ascii_case("Ne/cm-3") && ratio.eq_ignore_ascii_case("Ne/NmF2"))
}

/// The ions' unit stands in the title, one line above their names.
fn headings(words: &[&str], title: &str) -> Vec<Heading> {
    let units = [("*10", "‰"), ("]/100", "100 cm-3")];
    let unit = units.iter().find(|(mark, _)| title.contains(mark)).map_or("%", |(_, unit)| unit);
    let heading = |word: &&str| {
        let is_ion = word.ends_with('+') || word.eq_ignore_ascii_case("Clust");
        Heading::new(&if is_ion { format!("{word} ({unit})") } else { word.to_string() })
    };
    words.iter().take(caps::COLUMNS).map(heading).collect()
}

fn not_over_height(title: &str) -> Error {
    let variable: Vec<Heading> = title.split_whitespace().take(1).map(Heading::new).collect();
    let plain =
        "this IRI table does not run over altitude; run IRI again with height as the variable";
    Error::input(names::other_sweep(&variable).unwrap_or(plain.into()))
}

/// The fields of a row by their widths. The first two differ between versions, so the row is
/// measured from the decimal points of the altitude and of Ne/NmF2.
fn cut(row: &str) -> Option<Vec<&str>> {
    let mut points = row.match_indices('.').map(|(at, _)| at);
    let (altitude_end, ratio_end) = (points.next()? + 2, points.next()? + 4);
    let ratio_start = ratio_end.checked_sub(RATIO_WIDTH)?;
    let leading = [0..altitude_end, altitude_end..ratio_start, ratio_start..ratio_end];
    let leading = leading.into_iter().map(|field| row.get(field).map(str::trim));
    let mut cells: Vec<&str> = leading.collect::<Option<_>>()?;
    let mut at = ratio_end;
    for width in WIDTHS {
        let field = row.get(at..at + width)?.trim_start();
        let overflowed = field.len() == width && field.bytes().all(|byte| byte == b'*');
        if !overflowed && field.parse::<i32>().is_err() {
            return None;
        }
        cells.push(field);
        at += width;
    }
    Some(cells)
}
