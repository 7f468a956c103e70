//! Finds a table's header among the titles, comments and legends at the top of a file.

use super::heading::{Heading, Stated, has, spelling};
use super::legend;
use super::number::{is_number, is_sheet_error};
use super::row::{Row, Separator, is_padding};
use super::units::is_unit;
use super::wanted::Sought;
use crate::input::caps;
use crate::wording::quoted;
use crate::{Error, Result};

/// The most lines that a header with line breaks in its cells runs to.
const HEADER_HEIGHT: usize = 16;
/// The rows against which a possible header is tried.
const FITTED_ROWS: usize = 100;
/// Words that introduce a list of headings, as in `Columns: alt, ne`.
const LABELS: &str = "columns cols fields variables format header data definition";

/// A header, and how the rows below it are written.
pub(super) struct Header {
    /// Its index among the lines.
    pub at: usize,
    /// The index of the first line after it and its units.
    pub body: usize,
    pub headings: Vec<Heading>,
    pub separator: Separator,
}

/// The text of a comment line, or `None` for any other.
pub(super) fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(' ');
    let text = line.strip_prefix("//").or_else(|| line.strip_prefix(['#', '%', '!']))?;
    (!is_sheet_error(line)).then(|| text.trim_start_matches(['#', '%', '!']))
}

/// Whether a line holds only separators, a rule, a code fence or the edge of an analyser's block.
pub(super) fn is_decoration(line: &str) -> bool {
    let line = line.trim_matches(|c| is_padding(c) || matches!(c, ',' | ';' | '"'));
    line.chars().all(|c| is_padding(c) || matches!(c, '-' | '=' | '_' | '+' | '|'))
        || line.starts_with("```")
        || line == "END"
        || line.starts_with("BEGIN ") && !line.contains([',', ';', '\t'])
}

/// The header among the first lines of a file.
pub(super) fn find(lines: &[String], sought: Sought) -> Result<Header> {
    let top = &lines[..lines.len().min(caps::HEADER_LINES)];
    let written = written(lines, sought)?;
    if let Some((header, true)) = written {
        return Ok(header);
    }
    let in_legend = legend::numbered(top).and_then(|(headings, [at, after])| {
        let numbering = |line: &str| {
            let line = comment(line).unwrap_or(line);
            line.split_whitespace().zip(1..).all(|(word, number)| word.parse() == Ok(number))
        };
        let body = (after..lines.len()).find(|&at| is_row(&lines[at]) && !numbering(&lines[at]))?;
        fitted(Header { at, body, headings, separator: Separator::Spaces }, lines)
    });
    let by_number = || {
        let body = top.iter().position(|line| is_row(line))?;
        Separator::ALL.into_iter().find_map(|separator| {
            let width = Row::split(0, &lines[body], separator)?.filled_width();
            let headings =
                (1..=width).map(|at| Heading::meaning(&format!("column {at}"), "")).collect();
            (width > 1).then_some(Header { at: body, body, headings, separator })
        })
    };
    match (in_legend, written) {
        (Some(header), _) if sought.accepts(&header.headings) => Ok(header),
        (_, Some((header, _))) => Ok(header),
        (Some(header), None) => Err(sought.mismatch(&header.headings, header.at + 1)),
        (None, None) => by_number()
            .filter(|header| sought.accepts(&header.headings))
            .or_else(|| in_two_rows(lines, sought))
            .ok_or_else(|| not_found(lines, sought)),
    }
}

/// The line of headings that is sought, and whether the rows fit it.
fn written(lines: &[String], sought: Sought) -> Result<Option<(Header, bool)>> {
    let mut best: Option<(Header, bool)> = None;
    let mut bytes = 0;
    for (at, line) in lines.iter().enumerate().take(caps::HEADER_LINES) {
        bytes += line.len();
        let commented = comment(line).is_some();
        let settled = best.as_ref().is_some_and(|(_, fits)| *fits);
        if bytes > caps::HEADER_BYTES || settled && !commented {
            break;
        }
        // Columns chosen by number would make a header of any row.
        let candidates = readings(lines, at).filter(|header| sought.accepts(&header.headings));
        for mut header in candidates.filter(|_| !is_row(line) || sought.choices.columns.is_empty())
        {
            take_units(&mut header, lines, sought)?;
            pass_count(&mut header, lines);
            let fits = fit_to_rows(&mut header, lines);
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
    // Words of a delimited header can pass for headings, but its rows then stay in one piece.
    let by_chance = |header: &Header| {
        let mut rows = lines[header.body..].iter().filter(|line| !is_decoration(line));
        header.separator.is_spaced()
            && rows.next().is_some_and(|row| !row.trim().contains(char::is_whitespace))
    };
    let by_name = |header: &Header| {
        sought.is_header(&Row::from_cells(0, header.headings.iter().map(|h| h.text.as_str())))
    };
    Ok(best.filter(|(header, fits)| *fits || !by_chance(header) && by_name(header)))
}

/// A header whose names run on in the cells below them, as in `Electron` over `density`.
fn in_two_rows(lines: &[String], sought: Sought) -> Option<Header> {
    let body = lines.iter().take(caps::HEADER_LINES).position(|line| is_row(line))?;
    let mut headers =
        (body.saturating_sub(3)..body.saturating_sub(1)).flat_map(|at| readings(lines, at));
    headers.find_map(|mut header| {
        let below = Row::split(0, lines.get(header.body)?, header.separator)?;
        if below.width() != header.headings.len() {
            return None;
        }
        for (heading, rest) in header.headings.iter_mut().zip(below.cells()) {
            *heading = Heading::new(format!("{} {rest}", heading.text).trim());
        }
        header.body += 1;
        take_units(&mut header, lines, sought).ok()?;
        fitted(header, lines).filter(|header| sought.accepts(&header.headings))
    })
}

/// A line without the comment mark or the label before its headings.
fn unlabelled(line: &str) -> &str {
    let text = comment(line).unwrap_or(line);
    let marked = text.strip_prefix("* ").or(text.strip_prefix(';').filter(|t| !t.contains(';')));
    let text = marked.unwrap_or(text);
    let is_label = |(label, rest): &(&str, &str)| {
        has(LABELS, &label.trim().to_lowercase()) && !rest.starts_with([',', ';', '\t'])
    };
    text.split_once([':', '=']).filter(is_label).map_or(text, |(_, rest)| rest)
}

/// Whether a line is mostly numbers.
fn is_row(line: &str) -> bool {
    let cells = || line.split([' ', '\t', ',', ';']).filter(|cell| !cell.is_empty());
    let numbers = cells().filter(|cell| is_number(cell.trim_matches('"'))).count();
    comment(line).is_none() && numbers > 1 && 2 * numbers > cells().count()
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
    let spaced = [
        Some(Row::from_cells(0, wide())),
        spaced_headings(text),
        Some(Row::from_cells(0, after_units)),
    ];
    marked
        .chain(spaced.into_iter().flatten().map(move |row| (row, Separator::Spaces, at + 1)))
        .filter(|(row, ..)| {
            row.width() > 1 && !row.cells().filter(|c| !c.is_empty()).all(is_number)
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

/// Moves the units of a row below the header into the headings.
fn take_units(header: &mut Header, lines: &[String], sought: Sought) -> Result<()> {
    let Some(at) = (header.body..lines.len()).find(|&at| !is_decoration(&lines[at])) else {
        return Ok(());
    };
    let text = comment(&lines[at]).unwrap_or(&lines[at]);
    let split = |separator| Row::split(0, text, separator);
    let stamped = split(Separator::Stamped)
        .filter(|row| header.separator.is_spaced() && row.width() == header.headings.len());
    let Some(row) = stamped.or_else(|| split(header.separator)) else { return Ok(()) };
    let filled = row.cells().filter(|cell| !cell.is_empty());
    let (units, others): (Vec<&str>, Vec<&str>) =
        filled.partition(|cell| Stated::parse(cell).is_some());
    let prose = comment(&lines[at]).is_some() && row.width() != header.headings.len();
    if units.is_empty() || prose || others.iter().any(|cell| is_number(cell) && *cell != "1") {
        return Ok(());
    }
    if sought.is_header(&row) && !others.is_empty() {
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
        match (&heading.unit, &both.unit) {
            (Some(own), Some(new))
                if own.bracketed && is_unit(&spelt) && own.spelling != new.spelling =>
            {
                let size = |stated: &Stated| {
                    sought
                        .wanted
                        .known
                        .iter()
                        .map(|quantity| quantity.unit(stated))
                        .collect::<Vec<_>>()
                };
                if size(own) != size(new) {
                    let (heading, unit) = (quoted(&heading.text), quoted(unit));
                    let message =
                        format!("{unit} contradicts the heading {heading}; correct one of them");
                    return Err(Error::input(message).at_line(at + 1));
                }
            }
            _ => *heading = both,
        }
    }
    header.body = at + 1;
    Ok(())
}

/// Passes over a line below the header that gives the number of rows.
fn pass_count(header: &mut Header, lines: &[String]) {
    let mut below = (header.body..lines.len()).filter(|&at| !is_decoration(&lines[at]));
    let Some(at) = below.next() else { return };
    if let Ok(count) = lines[at].trim_matches([' ', '\t', ',', ';']).parse::<usize>() {
        let rows = below.filter(|&at| is_row(&lines[at])).count();
        if rows == count || rows < count && lines.len() >= super::HELD_LINES {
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
    let rows = || {
        let is_row = |line: &&String| comment(line).is_none() && !is_decoration(line);
        lines[header.body..].iter().filter(is_row).take(FITTED_ROWS)
    };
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
fn not_found(lines: &[String], sought: Sought) -> Error {
    let wanted = sought.wanted;
    if lines.iter().all(|line| is_decoration(line)) {
        return Error::input(format!("the file is empty; expected {}", wanted.description));
    }
    // Complex values and dates are no plain numbers.
    let is_clock = |cell: &str| {
        cell.trim_start_matches(['"', 'T', '+', '-']).starts_with(|c: char| c.is_ascii_digit())
            && cell.contains(':')
    };
    let starts_with_number = |line: &String| {
        line.trim_start()
            .split_once(['\t', ',', ';'])
            .is_some_and(|(a, _)| is_number(a) || is_clock(a))
    };
    let first_row = lines.iter().position(|line| is_row(line));
    let first_row = first_row.or_else(|| lines.iter().position(starts_with_number));
    let above = (0..first_row.unwrap_or(0)).rev().filter(|&at| !is_decoration(&lines[at]));
    let mut headers: Vec<Header> = above.take(2).flat_map(|at| readings(lines, at)).collect();
    // Of a header and its row of units, the header is the one to quote.
    headers.sort_by_key(|header| {
        let units = header.headings.iter().filter(|h| Stated::parse(&h.text).is_some()).count();
        2 * units > header.headings.len()
    });
    let advised = headers.iter().position(|header| (wanted.advice)(&header.headings).is_some());
    let mut fits = |header: &mut Header| {
        take_units(header, lines, sought).is_ok() && fit_to_rows(header, lines)
    };
    let found = advised
        .or_else(|| headers.iter_mut().position(&mut fits))
        .or_else(|| headers.iter().position(|header| !header.separator.is_spaced()));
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
