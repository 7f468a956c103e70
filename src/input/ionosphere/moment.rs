//! The date and the time of day, from the columns that are named for them.

use chrono::{Datelike, NaiveDate};

use crate::input::clock::{Stamp, Zone, part_columns};
use crate::input::table::{Heading, Whole, has};

/// First words of the columns that tell the time.
const NAMES: &str = "year yr month mon day doy hour hr minute min sec second time date datetime \
                     timestamp epoch ut ut1 ut2 utc lt slt iyd recno";
/// Words that may follow them. Any other, as in `date_calibrated`, may make it another event's time.
const QUALIFIERS: &str = "of launch flight start stamp local solar gps unix iso";

/// A column of times that starts earlier (s), with no date and no zone, may count from the launch.
const EARLIEST_CLOCK: f64 = 3.0 * 3600.0;

pub(super) fn is_named_by(heading: &Heading) -> bool {
    heading.words.first().is_some_and(|word| has(NAMES, word))
}

/// The time of a table's first row. With a date and no zone, it is in UTC.
pub(super) fn of(table: &Whole) -> Stamp {
    let zone = Zone::in_notes(&table.preamble);
    let columns = (0..table.columns.headings.len()).filter_map(|at| in_column(table, at));
    let stamped = match columns.fold(Stamp::default(), Stamp::or) {
        dated @ Stamp { dates: [Some(_), ..], .. } => dated.or_in(zone.or(Zone::UTC)),
        Stamp { zone: Zone::Unstated, minute: Some(..EARLIEST_CLOCK), .. } => Stamp::default(),
        undated => undated,
    };
    in_parts(table).or_in(zone.or(Zone::UTC)).or(stamped).or_in(zone)
}

/// From columns such as `year`, `month` and `hour`.
fn in_parts(table: &Whole) -> Stamp {
    let headings = &table.columns.headings;
    let columns @ [.., hours, _, _, _] = part_columns(headings);
    let cell = |column: Option<usize>| table.first_number(column?);
    let [year, month, day, ordinal, hour, minute, second, _] = columns.map(cell);
    // NRLMSIS gives the date as yyddd, and the time in seconds.
    let packed = cell(headings.iter().position(|heading| heading.words == ["iyd"]));
    let ordinal = ordinal.or(packed.map(|date| date % 1000.0));
    let hour = hour.or(packed.and(second).map(|seconds| seconds / 3600.0));
    let zone = hours.map_or(Zone::Unstated, |at| Zone::of_heading(&headings[at].text));
    Stamp::of_parts(&[year, month, day, ordinal, hour, minute]).or_in(zone)
}

/// What the first cell of a column says, if it is a column of times.
fn in_column(table: &Whole, column: usize) -> Option<Stamp> {
    /// 1 January 1970 in a spreadsheet's count of days.
    const SHEET_EPOCH: f64 = 25_569.0;
    let heading = Some(&table.columns.headings[column]).filter(|heading| is_named_by(heading))?;
    let is_known = |word: &String| {
        has(NAMES, word) || has(QUALIFIERS, word) || Zone::of_heading(word) != Zone::Unstated
    };
    if !heading.stem().iter().all(is_known) {
        return None;
    }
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
        _ => {
            let stamp = Stamp::parse(table.rows.first()?.cell(column))?;
            in_order_of(heading, stamp).or_in(Zone::of_heading(&heading.text))
        }
    })
}

/// Settles whether `01/02/2026` starts with the day, if the heading has a hint such as `dd/mm/yyyy`.
fn in_order_of(heading: &Heading, stamp: Stamp) -> Stamp {
    let text = heading.text.to_lowercase();
    match (stamp.dates, text.find("dd"), text.find("mm")) {
        ([Some(day_first), Some(month_first), None], Some(day), Some(month))
            if day_first.year() == month_first.year() =>
        {
            let date = if day < month { day_first } else { month_first };
            Stamp { dates: [Some(date), None, None], ..stamp }
        }
        _ => stamp,
    }
}
