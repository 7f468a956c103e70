//! Finds a table's header among the titles, comments and legends at the top of a file.
//!
//! It is a line that has the wanted names and fits the rows below it, or a numbered legend, or else the text
//! above the rows that has as many cells as they do. Where there is none, the columns have only their numbers.

use super::body::{Body, heads_frame, is_row};
use super::heading::{Heading, StatedUnit};
use super::legend;
use super::number::is_number;
use super::row::{Row, Separator, comment, is_content, is_decoration, uncommented};
use super::units::is_unit;
use super::wanted::Sought;
use super::words::{has, spelling};
use crate::input::caps;
use crate::wording::quoted;
use crate::{Error, Result};

/// Lines held from the top of a file, to find its header and to sample its rows.
pub(super) const HELD_LINES: usize = caps::HEADER_LINES + 4000;
/// The most lines that a header with line breaks in its cells runs to.
const HEADER_HEIGHT: usize = 16;
/// The lines above the rows that may be their header, or a part of it.
const NEAR_LINES: usize = 5;
/// The rows against which a possible header is tried.
const FITTED_ROWS: usize = 100;
/// Words that introduce a list of headings, as in `Columns: alt, ne`.
const LABELS: &str = "columns cols fields variables format header data definition";

/// A header, and how the rows below it are written.
#[derive(Clone)]
pub(super) struct Header {
    /// Its index among the lines.
    pub at: usize,
    /// The index of the first line after it and its units.
    pub body: usize,
    pub headings: Vec<Heading>,
    pub separator: Separator,
}

/// The header among the first lines of a file.
pub(super) fn find(lines: &[String], sought: Sought) -> Result<Header> {
    let top = &lines[..lines.len().min(caps::HEADER_LINES)];
    let rows = Body::find(lines);
    let written = written(lines, sought, rows)?;
    if let Some((header, true)) = written {
        return Ok(header);
    }
    let in_legend = legend::numbered(top).and_then(|(headings, [at, after])| {
        let numbering = |line: &str| {
            uncommented(line).split_whitespace().zip(1..).all(|(word, at)| word.parse() == Ok(at))
        };
        let body = (after..lines.len()).find(|&at| is_row(&lines[at]) && !numbering(&lines[at]))?;
        fitted(Header { at, body, headings, separator: Separator::Spaces }, lines)
    });
    let in_legend = match in_legend {
        Some(header) if sought.accepts(&header.headings) => return Ok(header),
        other => other,
    };
    let mut above = rows.map_or(Vec::new(), |rows| above_rows(lines, rows, sought));
    above.extend(rows.map(unheaded));
    if let Some(index) = above.iter().position(|header| sought.accepts(&header.headings)) {
        return Ok(above.swap_remove(index));
    }
    // A header that has the names is kept though the rows do not fit it, so that they are refused one by one.
    // The words of a delimited one can pass for headings between spaces, and do not count.
    let is_delimited = rows.is_some_and(|rows| !rows.separator.is_spaced());
    match (written.filter(|(header, _)| !(header.separator.is_spaced() && is_delimited)), in_legend)
    {
        (Some((header, _)), _) => Ok(header),
        (None, Some(header)) => Err(sought.mismatch(&header.headings, header.at + 1)),
        (None, None) => Err(not_found(lines, sought, rows)),
    }
}

/// The header of `rows` that have none.
fn unheaded(Body { at, separator, width }: Body) -> Header {
    let headings = (1..=width).map(|at| Heading::meaning(&format!("column {at}"), "")).collect();
    Header { at, body: at, headings, separator }
}

/// The line of headings that is sought, and whether the rows fit it.
fn written(lines: &[String], sought: Sought, rows: Option<Body>) -> Result<Option<(Header, bool)>> {
    let mut best: Option<(Header, bool)> = None;
    let mut bytes = 0;
    for (at, line) in lines.iter().enumerate().take(caps::HEADER_LINES) {
        bytes += line.len();
        let commented = comment(line).is_some();
        let settled = best.as_ref().is_some_and(|(_, fits)| *fits);
        if bytes > caps::HEADER_BYTES || settled && !commented {
            break;
        }
        let candidates = readings(lines, at).filter(|header| sought.accepts(&header.headings));
        // Columns chosen by number would make a header of any row.
        let may_head = !is_row(line) || sought.choices.columns.is_empty() || heads_frame(lines, at);
        for mut header in candidates.filter(|_| may_head) {
            match take_units(&mut header, lines, sought) {
                Err(refusal) if !sought.choices.has_numbered_column() => return Err(refusal),
                Err(_) => continue,
                Ok(()) => {}
            }
            pass_count(&mut header, lines);
            // Columns chosen by number are found in any title, so only its place shows that it is the header.
            let fits = fit_to_rows(&mut header, lines)
                && (is_named(&header, sought)
                    || rows.is_none_or(|rows| heads(&header, lines, rows)));
            if fits && !commented {
                return Ok(Some((header, true)));
            }
            // Of several comments, the one nearest to the rows is the header.
            if fits || !settled && best.as_ref().is_none_or(|(other, _)| other.at < at) {
                best = Some((header, fits));
            }
            if fits {
                break;
            }
        }
    }
    Ok(best.filter(|(header, fits)| *fits || is_named(header, sought)))
}

/// Whether a header has what is sought without the columns that are chosen by number.
fn is_named(header: &Header, sought: Sought) -> bool {
    sought.is_header(&Row::from_cells(0, header.headings.iter().map(|heading| &*heading.text)))
}

/// Whether a header has a heading for each column of `rows`, and no other numbers stand between the two.
fn heads(header: &Header, lines: &[String], rows: Body) -> bool {
    let width = header
        .headings
        .iter()
        .rposition(|heading| !heading.text.is_empty())
        .map_or(0, |last| last + 1);
    let is_delimited = !header.separator.is_spaced() && header.separator == rows.separator;
    // Between separators, a row may leave its last cells empty.
    let is_as_wide = width == rows.width || is_delimited && header.headings.len() >= rows.width;
    let is_other = |line: &String| match Row::split(0, line, rows.separator) {
        Some(row) if is_content(line) => {
            row.cells().any(is_number) && !(is_delimited && is_row(line))
        }
        _ => false,
    };
    let is_above =
        lines.get(header.body..rows.at).is_some_and(|between| !between.iter().any(is_other));
    let is_split_alike = header.separator.is_spaced() == rows.separator.is_spaced();
    (is_as_wide || header.separator == Separator::Stamped) && is_split_alike && is_above
}

/// Every header in the text just above `rows`, the likeliest first. One may run over several lines, as a name
/// above a frequency above a unit.
fn above_rows(lines: &[String], rows: Body, sought: Sought) -> Vec<Header> {
    let near = (0..rows.at).rev().filter(|&at| !is_decoration(&lines[at])).take(NEAR_LINES);
    let mut headers = Vec::new();
    for first_line in near.flat_map(|at| readings(lines, at)) {
        let places = centres(
            uncommented(&lines[first_line.at]),
            first_line.headings.iter().map(|it| &*it.text),
        );
        let taller = |header: &Header| {
            (header.body < rows.at).then(|| with_next_line(header, lines, places.as_deref()))?
        };
        let heights: Vec<Header> = std::iter::successors(Some(first_line), taller).collect();
        for mut header in heights.into_iter().rev() {
            if take_units(&mut header, lines, sought).is_err() {
                continue;
            }
            // A date and its time may share one heading.
            let stamped = Row::split(0, &lines[rows.at], Separator::Stamped).unwrap_or_default();
            let is_stamped = rows.separator.is_spaced() && stamped.width() == header.headings.len();
            let rows = if is_stamped && stamped.width() < rows.width {
                Body { separator: Separator::Stamped, width: stamped.width(), ..rows }
            } else {
                rows
            };
            let is_split_otherwise = header.separator.is_spaced() != rows.separator.is_spaced();
            header.separator = rows.separator;
            if heads(&header, lines, rows) {
                headers.push((is_split_otherwise, header));
                break;
            }
        }
    }
    headers
        .sort_by_key(|(is_split_otherwise, header)| (*is_split_otherwise, is_mostly_units(header)));
    headers.into_iter().map(|(_, header)| header).collect()
}

fn is_mostly_units(header: &Header) -> bool {
    let units = header.headings.iter().filter(|heading| StatedUnit::parse(&heading.text).is_some());
    2 * units.count() > header.headings.len()
}

/// `header` with each heading continued by the cell below it, if the next line has such cells. `places` are the
/// centres of the headings in its first line.
fn with_next_line(header: &Header, lines: &[String], places: Option<&[usize]>) -> Option<Header> {
    let (mut header, below) = (header.clone(), uncommented(&lines[header.body]));
    let cells = Row::split(0, below, header.separator).filter(|cells| cells.filled_width() > 1)?;
    let mut columns: Vec<usize> = (0..header.headings.len()).collect();
    if cells.width() != columns.len() {
        // Between spaces, an empty cell shows only by where the others stand.
        let above = places?;
        let nearest = |at: &usize| (0..above.len()).min_by_key(|i| above[*i].abs_diff(*at));
        columns = centres(below, cells.cells())?.iter().filter_map(nearest).collect();
        (header.separator.is_spaced() && columns.is_sorted_by(|a, b| a < b)).then_some(())?;
    }
    for (column, cell) in columns.into_iter().zip(cells.cells()) {
        let above = &header.headings[column].text;
        let text = match StatedUnit::parse(cell) {
            Some(unit) if !unit.bracketed => format!("{above} ({cell})"),
            // `CH1` above `500 Hz` must not become one number.
            _ if cell.starts_with(char::is_numeric) && !above.is_empty() => {
                format!("{above}: {cell}")
            }
            _ => format!("{above} {}", cell.trim_matches('-')),
        };
        header.headings[column] = Heading::new(text.trim());
    }
    header.body += 1;
    Some(header)
}

/// Where the middle of each of its `cells` stands in a line.
fn centres<'a>(line: &str, cells: impl Iterator<Item = &'a str>) -> Option<Vec<usize>> {
    let mut end = 0;
    let centre = |cell: &str| {
        end += line[end..].find(cell)? + cell.len();
        Some(end - cell.len() / 2)
    };
    cells.map(centre).collect()
}

/// A line without the comment mark or the label before its headings.
fn unlabelled(line: &str) -> &str {
    let text = uncommented(line);
    let marked = text.strip_prefix("* ").or(text.strip_prefix(';').filter(|t| !t.contains(';')));
    let text = marked.unwrap_or(text);
    let is_label = |(label, rest): &(&str, &str)| {
        has(LABELS, &label.trim().to_lowercase()) && !rest.starts_with([',', ';', '\t'])
    };
    text.split_once([':', '=']).filter(is_label).map_or(text, |(_, rest)| rest)
}

/// Every way to read the line at `at` as two or more headings.
fn readings(lines: &[String], at: usize) -> impl Iterator<Item = Header> {
    let text = unlabelled(&lines[at]);
    // Bars also stand in `|Z|`, so they separate only if the rows have them too.
    let below = lines[at + 1..].iter().take(HEADER_HEIGHT).find(|line| !is_decoration(line));
    let bar = below.filter(|line| line.contains('|') && !line.contains([',', ';'])).map(|_| '|');
    let marked = ['\t', ';', ','].into_iter().chain(bar).filter_map(move |mark| {
        let mut text = text.to_owned();
        for body in at + 1..at + HEADER_HEIGHT {
            if let Some(row) = Row::split(0, &text, Separator::Mark(mark)) {
                return Some((row, Separator::Mark(mark), body));
            }
            text = format!("{text} {}", lines.get(body).filter(|_| text.len() < caps::LINE_BYTES)?);
        }
        None
    });
    // Some programs quote the whole line.
    let bare = text.trim().strip_prefix('"').and_then(|text| text.strip_suffix('"'));
    let text = bare.filter(|bare| !bare.contains('"')).unwrap_or(text);
    let wide = || text.split("  ").map(str::trim).filter(|cell| !cell.is_empty());
    let after_units = wide().flat_map(|cells| cells.split_inclusive([')', ']'])).map(str::trim);
    let [wide, after_units] = [Row::from_cells(0, wide()), Row::from_cells(0, after_units)];
    let spaced = [Some(wide), spaced_headings(text), Some(after_units)];
    marked
        .chain(spaced.into_iter().flatten().map(move |row| (row, Separator::Spaces, at + 1)))
        .filter(move |(row, ..)| {
            let has_name = || !row.cells().filter(|cell| !cell.is_empty()).all(is_number);
            row.width() > 1 && (has_name() || row.cell(0).is_empty() && heads_frame(lines, at))
        })
        .map(move |(row, separator, body)| {
            let headings = row.cells().take(caps::COLUMNS + 1).map(Heading::new).collect();
            Header { at, body, headings, separator }
        })
}

/// Headings between single spaces: `Alt (km)` is one, and `He(cm-3)Ar(cm-3)` is two.
fn spaced_headings(text: &str) -> Option<Row> {
    if text.trim_start().starts_with('"') {
        return Row::split(0, text, Separator::Spaces);
    }
    let mut cells: Vec<String> = Vec::new();
    let (mut depth, mut ended) = (0_usize, true);
    for c in text.chars() {
        if depth == 0 && c.is_whitespace() {
            ended = true;
            continue;
        }
        let opens = matches!(c, '(' | '[');
        let closed = cells.last().is_none_or(|cell| cell.ends_with([')', ']']));
        let starts = if opens { ended && closed } else { ended || closed && c.is_alphabetic() };
        match cells.last_mut() {
            Some(cell) if depth > 0 || !starts => cell.push(c),
            _ => cells.push(c.to_string()),
        }
        depth = (depth + usize::from(opens)).saturating_sub(usize::from(matches!(c, ')' | ']')));
        ended = false;
    }
    Some(Row::from_cells(0, cells.iter().map(String::as_str)))
}

/// The indices of the lines below a header that are no decoration.
fn below<'a>(header: &Header, lines: &'a [String]) -> impl Iterator<Item = usize> + use<'a> {
    (header.body..lines.len()).filter(|&at| !is_decoration(&lines[at]))
}

/// Moves the units of a row below the header into the headings.
fn take_units(header: &mut Header, lines: &[String], sought: Sought) -> Result<()> {
    let Some(at) = below(header, lines).next() else { return Ok(()) };
    let text = uncommented(&lines[at]);
    let split = |separator| Row::split(0, text, separator);
    let stamped = split(Separator::Stamped)
        .filter(|row| header.separator.is_spaced() && row.width() == header.headings.len());
    let Some(row) = stamped.or_else(|| split(header.separator)) else { return Ok(()) };
    let filled = row.cells().filter(|cell| !cell.is_empty());
    let (units, others): (Vec<&str>, Vec<&str>) =
        filled.partition(|cell| StatedUnit::parse(cell).is_some());
    let prose = comment(&lines[at]).is_some() && row.width() != header.headings.len();
    let has_values = others.iter().any(|cell| is_number(cell) && *cell != "1");
    if units.is_empty() || prose || has_values || !others.is_empty() && sought.is_header(&row) {
        return Ok(());
    }
    if header.separator.is_spaced() && row.width() != header.headings.len() {
        if others.len() > units.len() {
            return Ok(());
        }
        let message = "these units cannot be matched to the columns; give one for each column, \
                       with `-` for none";
        return Err(Error::input(message).at_line(at + 1));
    }
    for (heading, unit) in header.headings.iter_mut().zip(row.cells()) {
        let (spelt, unit) = (spelling(unit), unit.trim_matches(['(', ')', '[', ']']));
        let own = heading.unit.as_ref().map(|own| own.spelling.as_str());
        if spelt.is_empty() || spelt == "1" || own == Some(&spelt) {
            continue;
        }
        let both = Heading::new(&format!("{} ({unit})", heading.text));
        let differs = |(own, new): &(&StatedUnit, &StatedUnit)| {
            own.bracketed && is_unit(&spelt) && own.spelling != new.spelling
        };
        let Some((own, new)) = heading.unit.as_ref().zip(both.unit.as_ref()).filter(differs) else {
            *heading = both;
            continue;
        };
        if sought.wanted.known.iter().any(|quantity| quantity.unit(own) != quantity.unit(new)) {
            let (heading, unit) = (quoted(&heading.text), quoted(unit));
            let message = format!("{unit} contradicts the heading {heading}; correct one of them");
            return Err(Error::input(message).at_line(at + 1));
        }
    }
    header.body = at + 1;
    Ok(())
}

/// Passes over a line below the header that gives the number of rows.
fn pass_count(header: &mut Header, lines: &[String]) {
    let mut below = below(header, lines);
    let Some(at) = below.next() else { return };
    if let Ok(count) = lines[at].trim_matches([' ', '\t', ',', ';']).parse::<usize>() {
        let rows = below.filter(|&at| is_row(&lines[at])).count();
        if rows == count || rows < count && lines.len() >= HELD_LINES {
            header.body = at + 1;
        }
    }
}

fn fitted(mut header: Header, lines: &[String]) -> Option<Header> {
    fit_to_rows(&mut header, lines).then_some(header)
}

/// Whether rows of the header's width follow it. Rows that are set apart in another way than the
/// headings change its separator.
fn fit_to_rows(header: &mut Header, lines: &[String]) -> bool {
    let rows = || lines[header.body..].iter().filter(|line| is_content(line)).take(FITTED_ROWS);
    let split = |line: &str, separator| Row::split(0, line, separator).unwrap_or_default();
    let Some(first) = rows().next() else { return false };
    let width = header.headings.len();
    let named = header.headings.iter().filter(|heading| !heading.text.is_empty()).count();
    let fits = |separator: Separator| {
        let Some(row) = Row::split(0, first, separator) else { return true };
        let as_wide = match separator {
            Separator::Mark(_) => row.width() > 1 && row.filled_width() <= width,
            _ => row.width() == width,
        };
        as_wide && row.cells().any(is_number)
    };
    let runs_of_tabs = header.separator == Separator::Mark('\t')
        && rows().any(|line| split(line, header.separator).width() != width)
        && rows().all(|line| split(line, Separator::Spaces).width() == named);
    // R numbers the rows in quotes, and gives those numbers no heading.
    let is_numbered = |(line, number): (&String, usize)| {
        line.starts_with(&format!("\"{number}\""))
            && !line.contains("\",\"")
            && split(line, header.separator).filled_width() == width + 1
    };
    if rows().zip(1..).all(is_numbered) {
        header.headings.insert(0, Heading::default());
        return true;
    }
    // In `80, 5e8` the spaces do not separate.
    let padded =
        header.separator.is_spaced() && [", ", "; "].iter().any(|mark| first.contains(mark));
    if fits(header.separator) && !runs_of_tabs && !padded {
        return true;
    }
    // A comma between spaced numbers is a decimal one.
    let is_own = |separator: &Separator| match (header.separator, separator) {
        (Separator::Mark(mark), _) if !runs_of_tabs && first.contains(mark) => false,
        (_, Separator::Mark(_)) if runs_of_tabs => false,
        _ => {
            let row = split(first, *separator);
            let is_whole = |cell: &str| is_number(cell) || !is_row(cell);
            let is_complex = *separator == Separator::Stamped && first.contains(",\t");
            row.filled_width() == named
                && row.cells().any(is_number)
                && (is_complex || row.cells().all(is_whole))
        }
    };
    let Some(separator) = Separator::ALL.into_iter().find(is_own) else {
        return fits(header.separator);
    };
    header.separator = separator;
    header.headings.retain(|heading| !heading.text.is_empty());
    true
}

/// Why no line is the wanted header, told from the lines above the first rows of numbers.
fn not_found(lines: &[String], sought: Sought, rows: Option<Body>) -> Error {
    let wanted = sought.wanted;
    if lines.iter().all(|line| is_decoration(line)) {
        return Error::input(format!("the file is empty; expected {}", wanted.description));
    }
    let first_row = rows.map(|rows| rows.at);
    let above = (0..first_row.unwrap_or(0)).rev().filter(|&at| !is_decoration(&lines[at]));
    let mut headers: Vec<Header> = above.take(2).flat_map(|at| readings(lines, at)).collect();
    // Of a header and its row of units, the header is the one to quote.
    headers.sort_by_key(is_mostly_units);
    // The words of a delimited header are no headings to give advice on.
    let is_delimited = |header: &Header| !header.separator.is_spaced();
    let advised = headers.iter().position(|header| {
        let is_whole = headers.iter().all(|other| other.at != header.at || !is_delimited(other));
        (is_whole || is_delimited(header)) && (wanted.advice)(&header.headings).is_some()
    });
    let mut fits = |header: &mut Header| {
        take_units(header, lines, sought).is_ok() && fit_to_rows(header, lines)
    };
    let found = advised
        .or_else(|| headers.iter_mut().position(&mut fits))
        .or_else(|| headers.iter().position(is_delimited));
    if let Some(index) = found {
        return sought.mismatch(&headers[index].headings, headers[index].at + 1);
    }
    let needed = wanted.needs.iter().chain(wanted.one_of[0]);
    let line = sought.choices.column_line(&needed.map(|q| (*q, None)).collect::<Vec<_>>(), &[]);
    let by_number = first_row.map_or(String::new(), |_| {
        format!(". For a table without one, write {line}, with each column's number for HEADING")
    });
    Error::input(format!(
        "no header was found in the first {} lines; expected {}{by_number}",
        caps::HEADER_LINES,
        wanted.description
    ))
}
