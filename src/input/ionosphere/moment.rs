//! The date and the time of day, from the lines above a table or from its columns.

use crate::input::table::{Cell, Heading, Whole, has, ungrouped};
use crate::ionosphere::sun;

const MONTHS: &str = "january february march april may june july august september october \
                      november december";
/// Hours ahead of UT. `CST` and `IST` each name several zones, and are left out.
const ZONES: [(&str, f64); 11] = [
    ("ut utc gmt z", 0.0),
    ("cet", 1.0),
    ("cest", 2.0),
    ("jst kst", 9.0),
    ("brt", -3.0),
    ("edt", -4.0),
    ("est", -5.0),
    ("mdt", -6.0),
    ("mst pdt", -7.0),
    ("pst akdt", -8.0),
    ("akst", -9.0),
];
const LOCAL: &str = "lt slt lst local";
/// Words of a line that dates the file, and not the ionosphere.
const CLERICAL: &str = "created creation generated saved exported modified updated downloaded \
                        printed processed retrieved written version run copyright";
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

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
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
        let cells = columns().map(|(at, heading)| format!("{} {}", heading.text, row.cell(at)));
        let lines = text.lines().filter(|line| !words(line).any(|word| has(CLERICAL, word)));
        let stamps = cells.map(|cell| cell.to_lowercase()).chain(lines.map(str::to_owned));
        let stamped = stamps.map(|stamp| Self::stamped(&stamp)).fold(named, Self::or);
        let clock = hours("ut utc").map(Clock::Universal).or(hours("lt slt").map(Clock::Local));
        stamped.or(Self { clock, ..Self::default() })
    }

    fn or(self, other: Self) -> Self {
        let dated = if self.month.is_some() { self } else { other };
        Self { year: self.year.or(other.year), clock: self.clock.or(other.clock), ..dated }
    }

    /// `2021-01-12T17:00Z`, `12 Jan 2021, 12:00 LT` and the like.
    fn stamped(text: &str) -> Self {
        let date = date(text);
        let is_time = date.is_some() || words(text).any(|word| has("time ut utc lt launch", word));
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

/// The first date. Day and month stay unknown where either could be the other.
fn date(text: &str) -> Option<Moment> {
    let month_number = |word: &str| {
        let is_month = |month: &str| word.len() > 2 && month.starts_with(word);
        MONTHS.split_whitespace().position(is_month).map(|at| at as f64 + 1.0)
    };
    let is_part = |c: char| c.is_alphanumeric() || c == ':';
    let parts: Vec<&str> = text.split(|c| !is_part(c)).filter(|part| !part.is_empty()).collect();
    parts.windows(3).find_map(|parts| {
        // The day runs into the time at ISO's `T`.
        let last = parts[2].split('t').next().filter(|day| !day.is_empty()).unwrap_or(parts[2]);
        let joined = ['-', '/', '.']
            .iter()
            .any(|m| text.contains(&format!("{}{m}{}{m}{last}", parts[0], parts[1])));
        let [a, b, c] =
            [parts[0], parts[1], last].map(|part| part.parse::<u16>().ok().map(f64::from));
        let (year, month_and_day) = match (a, b, c, month_number(parts[0]), month_number(parts[1]))
        {
            (Some(year @ 1900.0..), _, Some(day), _, Some(month)) => (year, Some((month, day))),
            (Some(day), _, Some(year), _, Some(month))
            | (_, Some(day), Some(year), Some(month), _) => (year, Some((month, day))),
            _ if !joined => return None,
            (Some(year @ 1900.0..), Some(month), Some(day), ..) => (year, Some((month, day))),
            (Some(a), Some(b), Some(year), ..) => {
                let order = text.find("dd").zip(text.find("mm")).map(|(day, month)| day < month);
                let day_first =
                    order.or((a > 12.0 || a == b).then_some(true)).or((b > 12.0).then_some(false));
                (year, day_first.map(|day_first| if day_first { (b, a) } else { (a, b) }))
            }
            _ => return None,
        };
        let is_valid = month_and_day.is_none_or(|(month, day)| {
            (1.0..=12.0).contains(&month) && (1.0..=31.0).contains(&day)
        });
        ((1900.0..2200.0).contains(&year) && is_valid).then(|| Moment {
            year: Some(year),
            month: month_and_day.map(|(month, _)| month),
            day: month_and_day.map(|(month, day)| sun::day_of_year(month, day)),
            clock: None,
        })
    })
}

/// The first `hh:mm`. It is UT unless a zone is named, and unknown in a zone that is.
fn clock(text: &str) -> Option<Clock> {
    let hours_at = |colon: usize| {
        let before = &text[..colon];
        let hour = &before[before.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
        let minute = text.get(colon + 1..colon + 3)?.parse::<u8>().ok().filter(|m| *m < 60)?;
        let hour = hour.parse::<u8>().ok().filter(|hour| *hour <= 24)?;
        Some((f64::from(hour) + f64::from(minute) / 60.0, colon + 3))
    };
    let (mut hour, end) = text.match_indices(':').find_map(|(colon, _)| hours_at(colon))?;
    let after = text[end..].trim_start_matches(|c: char| c.is_ascii_digit() || ":.".contains(c));
    let mut next = words(after).peekable();
    if let Some(half) = next.next_if(|word| has("am pm", word)) {
        hour = hour % 12.0 + if half == "pm" { 12.0 } else { 0.0 };
    }
    let offset = after.trim_start_matches([' ', '(']).trim_start_matches(['u', 't', 'c', 'g', 'm']);
    if let Some(digits) = offset.strip_prefix(['+', '-']) {
        let digits: String = digits
            .chars()
            .take_while(|c| c.is_ascii_digit() || *c == ':')
            .filter(|c| *c != ':')
            .collect();
        let ahead = f64::from(digits.parse::<u16>().ok()?);
        let ahead =
            if digits.len() > 2 { (ahead / 100.0).floor() + ahead % 100.0 / 60.0 } else { ahead };
        return (ahead <= 14.0).then(|| {
            Clock::Universal(hour - if offset.starts_with('-') { -ahead } else { ahead })
        });
    }
    let zone = |word: &str| match ZONES.iter().find(|(names, _)| has(names, word)) {
        Some((_, ahead)) => Some(Some(Clock::Universal(hour - ahead))),
        None if has(LOCAL, word) => Some(Some(Clock::Local(hour))),
        None => (word.len() < 5 && (word.ends_with("st") || word.ends_with("dt"))).then_some(None),
    };
    next.take(1).chain(words(&text[..end])).find_map(zone).unwrap_or(Some(Clock::Universal(hour)))
}
