//! A moment that is split into numbers: the year, the month and so on.

use std::ops::Range;

use chrono::NaiveDate;

use super::{Stamp, Zone};
use crate::input::table::{Heading, has, words};

/// A number outside these is no year.
pub(super) const YEARS: Range<i32> = 1900..2200;

/// The names of each part, in the order that [`Stamp::of_parts`] takes them.
pub(in crate::input) const PARTS: [&str; 8] = [
    "year yr yyyy",
    "month mon mo",
    "day dd",
    "doy ddd dayyear",
    "hour hr hours hrs hh",
    "minute min minutes mins mm mn",
    "second sec seconds secs ss",
    "millisecond milliseconds msec ms",
];

/// The words of a heading without its zone, run together.
fn name(heading: &Heading) -> String {
    let mut words = words(&heading.text);
    words.retain(|word| Zone::named(word).is_none() && word != "gps");
    // In `Hour (h)`, the rest is the unit.
    if heading.unit.as_ref().is_some_and(|unit| unit.bracketed) && words.len() > 1 {
        words.pop();
    }
    words.concat()
}

/// Whether a column is named as the seconds.
pub(in crate::input) fn is_seconds(heading: &Heading) -> bool {
    has(PARTS[6], &name(heading))
}

/// The column of each of [`PARTS`]. It is the last so named, as `MM` is the month before `DD`.
pub(in crate::input) fn part_columns(headings: &[Heading]) -> [Option<usize>; PARTS.len()] {
    let mut names: Vec<String> = headings.iter().map(name).collect();
    // Side by side, any short names will do: `h,m,s`, `UTH,UTM,UTS`, `time_hr,time_mn,time_sc`.
    let initial = |name: &String| {
        let name = name.trim_start_matches("time").trim_start_matches("ut");
        name.chars().next().filter(|_| name.len() <= 3 || PARTS.iter().any(|part| has(part, name)))
    };
    let is_clock = |three: &[String]| three.iter().map(initial).eq("hms".chars().map(Some));
    if let Some(at) = names.windows(3).position(is_clock) {
        names.splice(at..at + 3, ["hh", "mm", "ss"].map(String::from));
    }
    PARTS.map(|part| names.iter().rposition(|name| has(part, name)))
}

impl Stamp {
    /// From those of [`PARTS`] that are known; the list may stop early. The hour and the minute may
    /// have fractions.
    pub(in crate::input) fn of_parts(parts: &[Option<f64>]) -> Self {
        let [year, month, day, ordinal, hour, minute, second, millis] =
            std::array::from_fn(|at| *parts.get(at)?);
        // The date is read twice, with other stand-ins for the parts that are not known, so that
        // `Stamp::sure` finds the two readings agree only on what is known.
        let reading = |(any_year, any_month, any_day): (f64, f64, u32)| {
            let year = full_year(year.unwrap_or(any_year) as u32)?;
            let on = |day| NaiveDate::from_ymd_opt(year, month.unwrap_or(any_month) as u32, day);
            match (ordinal, day) {
                (Some(ordinal), _) => NaiveDate::from_yo_opt(year, ordinal as u32),
                (_, Some(day)) => on(day as u32),
                _ => (1..=any_day).rev().find_map(on),
            }
        };
        let is_dated = year.or(month).or(ordinal).is_some();
        let [first, last] =
            [(2001.0, 1.0, 1), (2002.0, 12.0, 31)].map(|any| reading(any).filter(|_| is_dated));
        let second = second.map(|second| second + millis.unwrap_or(0.0) / 1e3);
        let time = hour.and_then(|hour| Self::at(hour, minute.unwrap_or(0.0), second));
        Self { dates: [first, last, None], ..time.unwrap_or_default() }
    }

    /// That time of day, if there is such a one.
    pub(in crate::input) fn at(hour: f64, minute: f64, second: Option<f64>) -> Option<Self> {
        let is_real = (0.0..=24.0).contains(&hour)
            && (0.0..60.0).contains(&minute)
            && second.is_none_or(|second| (0.0..61.0).contains(&second));
        let minute = Some(3600.0 * hour + 60.0 * minute);
        is_real.then(|| Self { minute, second, ..Self::default() })
    }
}

/// A year of two digits is from 1969 to 2068, as in POSIX.
fn full_year(year: u32) -> Option<i32> {
    match year as i32 {
        year @ 0..=68 => Some(year + 2000),
        year @ 69..=99 => Some(year + 1900),
        year => YEARS.contains(&year).then_some(year),
    }
}
