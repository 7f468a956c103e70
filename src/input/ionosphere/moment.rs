//! The date and the time of day, from the lines above a table or from its columns.

use chrono::{Datelike, NaiveDate};

use crate::input::clock::{PARTS, Stamp, Zone, part_columns};
use crate::input::table::{Heading, Whole, has, ungrouped};

/// Words of a line that dates the file, and not the ionosphere.
const CLERICAL: &str = "created creation generated saved exported modified updated downloaded \
                        printed processed retrieved written version run copyright";
/// Words of a time that is a span, and no time of day.
const SPANS: &str = "integration duration elapsed exposure interval step resolution";
/// First words of the columns that tell the time.
const NAMES: &str = "year yr month mon day doy hour hr minute min sec second time date datetime \
                     timestamp epoch ut ut1 ut2 utc lt slt iyd recno";

/// A column of times that starts earlier (s), with no date and no zone, may count from the launch.
const EARLIEST_CLOCK: f64 = 3.0 * 3600.0;

pub(super) fn is_named_by(heading: &Heading) -> bool {
    heading.words.first().is_some_and(|word| has(NAMES, word))
}

/// From named numbers, or else from a time stamp. `text` is the preamble in lower case.
pub(super) fn of(table: &Whole, text: &str) -> Stamp {
    let says =
        |line: &str, list| line.split(|c: char| !c.is_alphabetic()).any(|word| has(list, word));
    let in_line = |line: &str| {
        let stamp = Stamp::parse(line);
        let is_time = says(line, "time ut utc lt local launch") && !says(line, SPANS);
        Some(stamp).filter(|stamp| (stamp.dates[0].is_some() || is_time) && !says(line, CLERICAL))
    };
    let zone = Zone::in_notes(&table.preamble);
    let lines = text.lines().filter_map(in_line).fold(Stamp::default(), Stamp::or);
    let columns = (0..table.columns.headings.len()).filter_map(|at| in_column(table, at));
    let cells = columns.fold(Stamp::default(), Stamp::or);
    let stamped = match cells {
        Stamp { dates: [Some(_), ..], .. } => cells.or_in(zone.or(Zone::UTC)).or(lines),
        Stamp { zone: Zone::Unstated, minute: Some(..EARLIEST_CLOCK), .. } => lines,
        _ => lines.or(cells),
    };
    named(table, text).or_in(zone.or(Zone::UTC)).or(stamped).or_in(zone)
}

/// From `year = 2021` and the like, or from columns so named.
fn named(table: &Whole, text: &str) -> Stamp {
    let headings = &table.columns.headings;
    let columns @ [.., hours, _, _, _] = part_columns(headings);
    let cell = |column: Option<usize>| table.first_number(column?);
    let [year, month, day, ordinal, hour, minute, second, _] = std::array::from_fn(|at| {
        PARTS[at].split(' ').take(2).find_map(|name| keyed(text, name)).or(cell(columns[at]))
    });
    // NRLMSIS gives the date as yyddd, and the time in seconds.
    let packed =
        keyed(text, "iyd").or(cell(headings.iter().position(|heading| heading.words == ["iyd"])));
    let ordinal = ordinal.or(packed.map(|date| date % 1000.0));
    let hour = hour.or(packed.and(second).map(|seconds| seconds / 3600.0));
    let zone = hours.map_or(Zone::Unstated, |at| Zone::of_heading(&headings[at].text));
    let after = text.split_once("hour").and_then(|(_, rest)| rest.split(['\n', ',', ';']).next());
    let after =
        after.map(|rest| Zone::after_time(rest.trim_start_matches(|c: char| !c.is_alphabetic())));
    let stamp = Stamp::of_parts(&[year, month, day, ordinal, hour, minute]);
    stamp.or_in(keyed(text, "hour").and(after).unwrap_or(zone))
}

/// What the first cell of a column says, if it is a column of times.
fn in_column(table: &Whole, column: usize) -> Option<Stamp> {
    /// 1 January 1970 in a spreadsheet's count of days.
    const SHEET_EPOCH: f64 = 25_569.0;
    let heading = Some(&table.columns.headings[column]).filter(|heading| is_named_by(heading))?;
    let (name, unit) = (heading.words[0].as_str(), heading.unit_spelling());
    Some(match table.first_number(column) {
        Some(unix @ 3e8..) => {
            Stamp::of_count(unix).filter(|stamp| stamp.sure(NaiveDate::year) < Some(2100))?
        }
        // Later counts could be modified Julian dates.
        Some(days @ 2.5e4..5.1e4) if name.starts_with("date") => {
            let stamp = Stamp::of_unix(86_400.0 * (days - SHEET_EPOCH));
            Stamp { minute: stamp.minute.filter(|_| days.fract() > 0.0), ..stamp }
        }
        Some(hours @ 0.0..=24.0) if has("ut utc lt slt", name) && !has("s sec min", &unit) => {
            Stamp::of_day(3600.0 * hours).or_in(Zone::of_heading(name))
        }
        _ => Stamp::parse(&format!("{} {}", heading.text, table.rows.first()?.cell(column))),
    })
}

/// The number in the first `name = 12.5` or `name: 12.5`.
fn keyed(text: &str, name: &str) -> Option<f64> {
    text.match_indices(['=', ':']).find_map(|(at, _)| {
        let key = text[..at].trim_end_matches(' ').rsplit(|c: char| !c.is_alphabetic()).next()?;
        let rest = text[at + 1..].trim_start_matches([' ', '\t']);
        let end =
            rest.find(|c: char| !c.is_ascii_digit() && !"+-.".contains(c)).unwrap_or(rest.len());
        let (number, after) = rest.split_at(end);
        let minutes = after.strip_prefix(':').and_then(|after| ungrouped(after.get(..2)?));
        Some(ungrouped(number).filter(|_| key == name)? + minutes.unwrap_or(0.0) / 60.0)
    })
}
