//! The date and the time of day, from the lines above a table or from its columns.

use super::stamp::{LOCAL, clock, date, month_and_year, respelt, words};
use crate::input::table::{Cell, Heading, Whole, has, ungrouped};
use crate::ionosphere::sun;

/// Words of a line that dates the file, and not the ionosphere.
const CLERICAL: &str = "created creation generated saved exported modified updated downloaded \
                        printed processed retrieved written version run copyright";
/// Words of a time that is a span, and no time of day.
const SPANS: &str = "integration duration elapsed exposure interval step resolution";
/// First words of the columns that tell the time.
const NAMES: &str = "year yr month mon day doy hour hr minute min sec second time date datetime \
                     timestamp epoch ut utc lt slt iyd";

/// When a profile holds, as far as its file says.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Moment {
    pub year: Option<f64>,
    /// From 1.
    pub month: Option<f64>,
    /// Of the year, from 1.
    pub day: Option<f64>,
    pub clock: Option<Clock>,
}

/// A time of day, in hours.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Clock {
    Universal(f64),
    Local(f64),
}

pub(super) fn is_named_by(heading: &Heading) -> bool {
    heading.words.first().is_some_and(|word| has(NAMES, word))
}

impl Moment {
    /// From named numbers, or else from a time stamp. `text` is the preamble in lower case.
    pub fn of(table: &Whole, text: &str) -> Self {
        let columns = || table.columns.headings.iter().enumerate().filter(|(_, h)| is_named_by(h));
        let Some(row) = table.rows.first() else { return Self::default() };
        let in_column = |names: &str| {
            let (column, _) = columns().find(|(_, heading)| has(names, &heading.words[0]))?;
            match table.columns.read(row, column) {
                Cell::Number(value) => Some(value),
                _ => None,
            }
        };
        let get = |names: &str| keyed(text, names).or_else(|| in_column(names));
        let hours = |names: &str| get(names).filter(|hour| (0.0..=24.0).contains(hour));
        let is_local =
            text.lines().any(|line| line.contains("time_type") && line.contains("local"))
                || columns()
                    .any(|(_, h)| h.words[0] == "hour" && h.words.iter().any(|w| has(LOCAL, w)));
        let hour = hours("hour hr").map(|hour| hour + get("minute min").unwrap_or(0.0) / 60.0);
        // NRLMSIS gives the date as yyddd, and the time in seconds.
        let packed = get("iyd");
        let doy = get("doy").or(packed.map(|date| date % 1000.0));
        let month = get("month mon");
        let named = Self {
            year: get("year yr"),
            month: month.or(doy.map(month_of_day)),
            day: doy.or_else(|| Some(sun::day_of_year(month?, get("day")?))),
            clock: hour
                .map(if is_local { Clock::Local } else { Clock::Universal })
                .or_else(|| packed.and(get("sec")).map(|sec| Clock::Universal(sec / 3600.0))),
        };
        let zone = text.lines().find_map(|line| Some(line.split_once("zone")?.1));
        let zone = zone.unwrap_or_default().trim_start_matches([' ', ':', '=']);
        let stamped = |stamp: &str| Self::stamped(&format!("{} {zone}", respelt(stamp)));
        let in_cell = |(at, heading): (usize, &Heading)| match table.columns.read(row, at) {
            Cell::Number(count) if count > 2.5e4 && count.log10().floor() != 7.0 => {
                Self::counted(&heading.words[0], count).unwrap_or_default()
            }
            _ => stamped(&format!("{} {}", heading.text, row.cell(at)).to_lowercase()),
        };
        let cells = columns().map(in_cell).fold(Self::default(), Self::or);
        let lines = text.lines().filter(|line| !words(line).any(|word| has(CLERICAL, word)));
        let lines = lines.map(stamped).fold(Self::default(), Self::or);
        // A column of times without dates may count from the launch.
        let stamped =
            named.or(if cells.year.is_some() { cells.or(lines) } else { lines.or(cells) });
        let clock = hours("ut utc").map(Clock::Universal).or(hours("lt slt").map(Clock::Local));
        stamped.or(Self { clock, ..Self::default() })
    }

    fn or(self, other: Self) -> Self {
        let dated = if self.month.is_some() { self } else { other };
        Self { year: self.year.or(other.year), clock: self.clock.or(other.clock), ..dated }
    }

    /// Unix time, or a spreadsheet's count of days, in a column whose name starts so.
    fn counted(name: &str, count: f64) -> Option<Self> {
        let days = match count {
            5e8..4e9 => count / 86_400.0,
            // Later counts could be modified Julian dates.
            ..5.1e4 if name.starts_with("date") => count - 25_569.0,
            _ => return None,
        };
        let years = days / 365.2425;
        let day = (years.fract() * 365.2425).floor() + 1.0;
        Some(Self {
            year: Some(1970.0 + years.floor()),
            month: Some(month_of_day(day)),
            day: Some(day),
            clock: (days.fract() > 0.0).then(|| Clock::Universal(24.0 * days.fract())),
        })
    }

    /// `2021-01-12T17:00Z`, `12 Jan 2021, 12:00 LT` and the like.
    fn stamped(text: &str) -> Self {
        let date = date(text).or_else(|| month_and_year(text));
        let says = |list: &str| words(text).any(|word| has(list, word));
        let is_time = date.is_some() || says("time ut utc lt local launch") && !says(SPANS);
        Self { clock: clock(text).filter(|_| is_time), ..date.unwrap_or_default() }
    }
}

/// The month, from 1 and with a fraction.
pub(super) fn month_of_day(day_of_year: f64) -> f64 {
    1.0 + (day_of_year - 1.0) / 30.5
}

/// The number in the first `name = 12.5` or `name: 12.5` with one of the names.
fn keyed(text: &str, names: &str) -> Option<f64> {
    text.match_indices(['=', ':']).find_map(|(at, _)| {
        let key = text[..at].trim_end_matches(' ').rsplit(|c: char| !c.is_alphabetic()).next()?;
        let rest = text[at + 1..].trim_start_matches([' ', '\t']);
        let end =
            rest.find(|c: char| !c.is_ascii_digit() && !"+-.".contains(c)).unwrap_or(rest.len());
        let (number, after) = rest.split_at(end);
        let minutes = after.strip_prefix(':').and_then(|after| ungrouped(after.get(..2)?));
        Some(ungrouped(number).filter(|_| has(names, key))? + minutes.unwrap_or(0.0) / 60.0)
    })
}
