//! Times as loggers and spreadsheets write them.
//!
//! A flight lasts minutes, so the time of day places a row, and its date is only a check. Every
//! reading of a date such as `01/02/2026` is kept, and the one nearest to the flight counts.

use chrono::{Datelike, NaiveDate};

const DAY: f64 = 86_400.0;
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// What a cell says of the time.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Stamp {
    /// Seconds after launch.
    Elapsed(f64),
    Clock(Clock),
    /// Such as `12:30`, which is too coarse and could be minutes and seconds too.
    WithoutSeconds,
}

/// A time of day, and its date if it has one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Clock {
    /// After midnight, less the zone's offset.
    seconds: f64,
    /// Each day from 1 January 1970 that the date could be.
    days: [Option<i32>; 3],
}

impl Clock {
    /// Seconds after `origin`. Without both dates, it lies within 12 hours of it.
    pub fn since(&self, origin: &Self) -> f64 {
        let apart = self.seconds - origin.seconds;
        let readings = self.days.iter().flatten().flat_map(|own| {
            let others = origin.days.iter().flatten();
            others.map(move |other| apart + DAY * (f64::from(*own) - f64::from(*other)))
        });
        let nearest = readings.min_by(|a, b| a.abs().total_cmp(&b.abs()));
        nearest.unwrap_or(apart - DAY * (apart / DAY).round())
    }

    /// The time of day, `seconds` later.
    pub fn show(&self, seconds: f64) -> String {
        let millis = (1e3 * (self.seconds + seconds).rem_euclid(DAY)).round() as u32;
        let (hour, minute) = (millis / 3_600_000, millis / 60_000 % 60);
        let second = f64::from(millis % 60_000) / 1e3;
        format!("{hour:02}:{minute:02}:{}{second}", if second < 10.0 { "0" } else { "" })
    }
}

impl Stamp {
    /// A plain number. No flight lasts 1e9 s, so from there on it is Unix time: in s, ms, µs or ns,
    /// whichever puts it before the year 5000.
    pub fn of_seconds(seconds: f64, is_of_day: bool) -> Self {
        match seconds {
            ..1e9 if is_of_day => return Self::Clock(Clock { seconds, days: [None; 3] }),
            ..1e9 => return Self::Elapsed(seconds),
            _ => {}
        }
        let sizes = [1.0, 1e3, 1e6, 1e9].map(|parts| seconds / parts);
        let seconds = sizes.into_iter().find(|size| *size < 1e11).unwrap_or(seconds);
        let days = [Some(seconds.div_euclid(DAY) as i32), None, None];
        Self::Clock(Clock { seconds: seconds.rem_euclid(DAY), days })
    }

    /// Reads anything but a plain number. With `is_elapsed`, `00:01:30` is 90 s after launch.
    pub fn parse(text: &str, is_elapsed: bool) -> Option<Self> {
        let text = text.to_ascii_lowercase();
        let counted = text.strip_prefix(['t', 'l']).unwrap_or(&text).trim_start();
        if let Some(rest) = counted.strip_prefix(['+', '-', '−']) {
            let fields = fields(rest.trim_end_matches('s').trim())?;
            let sign = if counted.starts_with('+') { 1.0 } else { -1.0 };
            return (fields.len() <= 3).then(|| Self::Elapsed(sign * sexagesimal(&fields)));
        }
        let text = with_colons(&text).unwrap_or(text);
        let before = &text[..text.find(':')?];
        let (date, rest) = text.split_at(before.trim_end_matches(is_digit).len());
        let (time, suffix) =
            rest.split_at(rest.find(|c| !is_digit(c) && !":.,".contains(c)).unwrap_or(rest.len()));
        let is_bare = date.is_empty() && suffix.is_empty();
        let fields = fields(time)?;
        let [hour, minute, second] = match fields[..] {
            [_, _] | [_, _, _] if is_bare && is_elapsed => {
                return Some(Self::Elapsed(sexagesimal(&fields)));
            }
            [_, _] if is_bare && time.contains(['.', ',']) => {
                return Some(Self::Elapsed(sexagesimal(&fields)));
            }
            [_, _] => return Some(Self::WithoutSeconds),
            [hour, minute, second] => [hour, minute, second],
            // IRIG puts the day of the year first, and perhaps the year.
            [.., hour, minute, second] if time.find(':') >= Some(3) => [hour, minute, second],
            _ => return None,
        };
        let Suffix { afternoon, offset, year } = Suffix::parse(suffix)?;
        let last_hour = if afternoon.is_some() { 12.0 } else { 24.0 };
        let hour = Some(hour).filter(|hour| *hour <= last_hour)?;
        let hour = afternoon.map_or(hour, |is_after| hour % 12.0 + 12.0 * f64::from(is_after));
        let seconds = sexagesimal(&[hour, minute, second]) - offset;
        (minute < 60.0 && second < 61.0)
            .then(|| Self::Clock(Clock { seconds, days: days(date, year) }))
    }
}

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

/// The numbers between colons. Only the last may have a fraction.
fn fields(text: &str) -> Option<Vec<f64>> {
    let (whole, _) = text.rsplit_once(':').unwrap_or_default();
    if whole.contains(['.', ',']) || !text.chars().all(|c| is_digit(c) || ":.,".contains(c)) {
        return None;
    }
    let number = |field: &str| field.replace(',', ".").parse().ok().filter(|n: &f64| n.is_finite());
    text.split(':').map(number).collect()
}

fn sexagesimal(fields: &[f64]) -> f64 {
    fields.iter().fold(0.0, |sum, field| 60.0 * sum + field)
}

/// `20260115t120000z` as `20260115 12:00:00z`.
fn with_colons(text: &str) -> Option<String> {
    let (date, time) = text.split_once(['t', '_', ' '])?;
    let is_compact = date.len() >= 7 && time.get(..6)?.chars().all(is_digit);
    is_compact.then(|| format!("{date} {}:{}:{}", &time[..2], &time[2..4], &time[4..]))
}

/// What may follow a time of day.
#[derive(Default)]
struct Suffix {
    /// Whether it says PM or AM.
    afternoon: Option<bool>,
    /// Of its zone, s.
    offset: f64,
    year: Option<u32>,
}

impl Suffix {
    fn parse(text: &str) -> Option<Self> {
        let mut suffix = Self::default();
        let (words, zone) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
        for word in words.split_whitespace() {
            match word {
                "am" | "a.m." | "pm" | "p.m." => suffix.afternoon = Some(word.starts_with('p')),
                // A zone's name does not tell its offset: there are three ISTs.
                "z" | "utc" => {}
                _ if word.len() <= 4 && word.ends_with('t') => {}
                _ => suffix.year = Some(word.parse().ok().filter(|_| word.len() == 4)?),
            }
        }
        if let Some(offset) = zone.split_whitespace().next() {
            let digits = offset[1..].replace(':', "");
            let number = f64::from(digits.parse::<u16>().ok().filter(|_| digits.len() <= 4)?);
            let hhmm = if digits.len() <= 2 { 100.0 * number } else { number };
            let size = sexagesimal(&[(hhmm / 100.0).floor(), hhmm % 100.0, 0.0]);
            suffix.offset = if offset.starts_with('-') { -size } else { size };
        }
        Some(suffix)
    }
}

/// Each day that `date` could be.
fn days(date: &str, year: Option<u32>) -> [Option<i32>; 3] {
    let digits = date.split(|c| !is_digit(c)).filter(|part| !part.is_empty());
    let numbers: Vec<u32> = digits.filter_map(|part| part.parse().ok()).chain(year).collect();
    let month = (1..).zip(MONTHS).find(|(_, name)| date.contains(name)).map(|(month, _)| month);
    let day = |year: u32, month, day| {
        let century = [2000, 1900, 0][usize::from(year > 68) + usize::from(year > 99)];
        NaiveDate::from_ymd_opt(i32::try_from(year).ok()? + century, month, day)
    };
    let ordinal = |year: u32, day| NaiveDate::from_yo_opt(year as i32, day);
    let dates = match (month, &numbers[..]) {
        (Some(month), &[a, b]) => [day(a, month, b), day(b, month, a), None],
        (None, &[year @ 1000..=9999, month, date]) => [day(year, month, date), None, None],
        (None, &[a, b, c]) => [day(a, b, c), day(c, b, a), day(c, a, b)],
        (None, &[year @ 1000..=9999, date]) => [ordinal(year, date), None, None],
        (None, &[all @ 10_000_000..=99_999_999]) => {
            [day(all / 10_000, all / 100 % 100, all % 100), None, None]
        }
        _ => [None; 3],
    };
    /// 1 January 1970, counted from the start of the era.
    const EPOCH: i32 = 719_163;
    dates.map(|date| Some(date?.num_days_from_ce() - EPOCH))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn clock(text: &str) -> Clock {
        match Stamp::parse(text, false) {
            Some(Stamp::Clock(clock)) => clock,
            other => panic!("{text}: {other:?}"),
        }
    }

    #[test]
    fn the_spellings_of_one_moment_agree_with_unix_time() {
        // `date -u -d 2026-02-01T13:04:00 +%s`
        let Stamp::Clock(origin) = Stamp::of_seconds(1_769_951_040.0, false) else { panic!() };
        for text in [
            "2026-02-01T13:04:05.5Z",
            "2026-02-01 13:04:05,500",
            "2026-02-01T14:04:05.5+01:00",
            "2026-02-02 00:34:05.5 +1130",
            "2026-02-01 08:04:05.5 GMT-5",
            "2026/2/1 13:04:05.5 UTC",
            "01.02.2026 13:04:05,5",
            "2/1/2026 1:04:05.5 PM",
            "01/02/26 13:04:05.5",
            "1-Feb-2026 13:04:05.5",
            "February 1, 2026, 1:04:05.5 p.m.",
            "Sun Feb  1 13:04:05.5 2026",
            "2026年2月1日 13:04:05.5",
            "2026-032T13:04:05.5",
            "20260201T130405.5Z",
            "032:13:04:05.5",
            "13:04:05.5",
        ] {
            assert_eq!(clock(text).since(&origin), 5.5, "{text}");
        }
        assert_eq!(clock("2026-02-02 13:04:00").since(&origin), DAY);
        assert_eq!(origin.show(5.5), "13:04:05.5");
    }

    #[test]
    fn a_flight_may_cross_midnight() {
        for [before, after] in [
            ["23:59:50", "00:00:10"],
            ["11:59:50 PM", "12:00:10 AM"],
            ["01/02/2026 23:59:50", "02/02/2026 00:00:10"],
            ["01/02/2026 23:59:50", "01/03/2026 00:00:10"],
        ] {
            assert_eq!(clock(after).since(&clock(before)), 20.0, "{after}");
        }
    }

    #[test]
    fn a_count_from_launch_is_no_clock_time() {
        for (text, is_elapsed, seconds) in [
            ("T+61.5", false, 61.5),
            ("T-00:05", false, -5.0),
            ("+0:01:01.5", false, 61.5),
            ("01:01.5", false, 61.5),
            ("00:01:01", true, 61.0),
        ] {
            assert_eq!(Stamp::parse(text, is_elapsed), Some(Stamp::Elapsed(seconds)), "{text}");
        }
        assert_eq!(Stamp::parse("2/1/2026 13:04", false), Some(Stamp::WithoutSeconds));
        for text in ["apogee", "25:00:00", "12:61:00", "13:04:05:500", "13:04:05 PM", "T+", ":"] {
            assert_eq!(Stamp::parse(text, false), None, "{text}");
        }
    }
}
