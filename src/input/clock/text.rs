//! A text that holds a date, a time of day or both, and nothing else.

use chrono::format::{Parsed, StrftimeItems, parse_and_remainder};
use chrono::{Datelike, NaiveDate};

use super::parts::YEARS;
use super::{DAY, Stamp, Zone};

/// The formats of a date. The first row that fits is used, and each format in it gives one day
/// that the text could mean. Within a row, the day before the month comes first.
const DATES: &[&[&str]] = &[
    &["%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y年%m月%d日", "%Y-%B-%d", "%Y %B %d"],
    &["%d.%m.%Y", "%m.%d.%Y"],
    &["%d/%m/%Y", "%m/%d/%Y"],
    &["%d-%m-%Y", "%m-%d-%Y"],
    &["%d.%m.%y", "%m.%d.%y", "%y.%m.%d"],
    &["%d/%m/%y", "%m/%d/%y", "%y/%m/%d"],
    &["%d-%m-%y", "%m-%d-%y", "%y-%m-%d"],
    &["%d-%B-%Y", "%d/%B/%Y", "%d %B %Y", "%B %d, %Y", "%B %d %Y"],
    &["%B %dst, %Y", "%B %dnd, %Y", "%B %drd, %Y", "%B %dth, %Y"],
    &["%B %dst %Y", "%B %dnd %Y", "%B %drd %Y", "%B %dth %Y"],
    &["%dst %B %Y", "%dnd %B %Y", "%drd %B %Y", "%dth %B %Y"],
    &["%A, %d %B %Y", "%A, %B %d, %Y"],
    &["%d-%B-%y", "%y-%B-%d"],
];

/// More formats of a date, each with its length. chrono lets a number lack its leading zeros, and
/// would take `2026-02` for the second day of the year.
const FIXED_LENGTH_DATES: [(&str, usize); 5] =
    [("%Y%m%d", 8), ("%Y%j", 7), ("%Y-%j", 8), ("%Y/%j", 8), ("%Y:%j", 8)];

/// The formats of a time of day. The last is C's `ctime`, which has the date around the time.
const TIMES: [&str; 6] =
    ["%I:%M:%S%.f %p", "%H:%M:%S%.f", "%I:%M %p", "%H:%M", "%Hh%M", "%a %b %d %H:%M:%S%.f %Y"];

/// What starts with three digits is IRIG's time code, which puts the day of the year first.
const IRIG_TIMES: [&str; 4] =
    ["%j:%H:%M:%S%.f", "%j %H:%M:%S%.f", "%j/%H:%M:%S%.f", "%j-%H:%M:%S%.f"];

/// The formats of a time without colons, each with its number of digits. They need a date before them.
const PACKED_TIMES: [(&str, usize); 3] = [("%H%M%S%.f", 6), ("%H%M", 4), ("%H", 2)];

impl Stamp {
    /// Reads a date, a time of day with its zone, or the one and then the other.
    pub(in crate::input) fn parse(text: &str) -> Option<Self> {
        let text = text.trim_matches([' ', '[', ']', '\'']).replace(".m.", "m");
        let mut rows = DATES.iter().copied();
        let fixed_length = || {
            FIXED_LENGTH_DATES.into_iter().find_map(|(format, length)| {
                let (_, rest) = leading_date(&text, format)?;
                (text.len() - rest.len() == length).then(|| with_date(&text, &[format]))?
            })
        };
        rows.find_map(|formats| with_date(&text, formats))
            .or_else(fixed_length)
            .or_else(|| time_of_day(&text, false))
    }
}

/// The date that `text` starts with, and the text after it.
fn leading_date<'a>(text: &'a str, format: &str) -> Option<(NaiveDate, &'a str)> {
    let (date, rest) = NaiveDate::parse_and_remainder(text, format).ok()?;
    let ends_inside_number = rest.starts_with(char::is_numeric) && !format.ends_with('日');
    (YEARS.contains(&date.year()) && !ends_inside_number).then_some((date, rest))
}

/// A date in any of `formats`, and the time that may follow it.
fn with_date(text: &str, formats: &[&str]) -> Option<Stamp> {
    let mut readings = formats.iter().filter_map(|format| leading_date(text, format));
    let (first, rest) = readings.next()?;
    let mut other = || readings.next().map(|(date, _)| date);
    let dates = [Some(first), other(), other()];
    let rest = rest.trim_start_matches(['T', 't', ' ', ',', '_', ':']).trim_start_matches("at ");
    let time = match Zone::parse(rest) {
        Some(zone) if !rest.contains(char::is_numeric) => Stamp { zone, ..Stamp::default() },
        _ => time_of_day(rest, true)?,
    };
    Some(Stamp { dates, ..time })
}

/// A time of day, and the zone that may follow it.
fn time_of_day(text: &str, follows_date: bool) -> Option<Stamp> {
    // ISO 8601 has `24:00` for the end of a day, and chrono does not.
    if let Some(rest) = text.strip_prefix("24:00") {
        let midnight = time_of_day(&format!("00:00{rest}"), follows_date)?;
        let is_exact = midnight.second.is_none_or(|second| second == 0.0);
        return Some(Stamp { minute: Some(DAY), ..midnight }).filter(|_| is_exact && follows_date);
    }
    // A comma among the seconds is a decimal mark.
    let text = text.replace(',', ".");
    let read = |format: &str| {
        let mut parsed = Parsed::new();
        let rest = parse_and_remainder(&mut parsed, &text, StrftimeItems::new(format)).ok()?;
        let hour = 12 * parsed.hour_div_12()? + parsed.hour_mod_12()?;
        let fraction = f64::from(parsed.nanosecond().unwrap_or(0)) / 1e9;
        let second = parsed.second().map(|whole| f64::from(whole) + fraction);
        let time = Stamp::at(hour.into(), parsed.minute().unwrap_or(0).into(), second)?;
        let dates = [parsed.to_naive_date().ok(), None, None];
        Some(Stamp { dates, zone: Zone::parse(rest)?, ..time })
    };
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    if digits == 3 {
        return IRIG_TIMES.into_iter().find_map(read);
    }
    let packed = PACKED_TIMES.into_iter().filter(|(_, length)| follows_date && *length == digits);
    TIMES.into_iter().chain(packed.map(|(format, _)| format)).find_map(read)
}

impl std::str::FromStr for Stamp {
    type Err = &'static str;

    /// A date that a user states, with or without a time before or after it. It is in UTC unless it names a zone.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let time_first = |(at, _)| {
            let date = text[at..].trim().trim_start_matches("on ");
            Self::parse(&format!("{date} {}", text[..at].trim_end_matches(',')))
        };
        match Self::parse(text)
            .or_else(|| text.match_indices(' ').find_map(time_first))
            .filter(|stamp| stamp.sure(|date| *date).is_some())
        {
            None => Err("this is no sure date and time; write it like `2024-08-13T21:00Z`"),
            Some(stamp) if stamp.zone == Zone::Unknown => {
                Err("this zone is not known; write its offset, like `2024-08-13T14:00-07:00`")
            }
            Some(stamp) => Ok(stamp.or_in(Zone::UTC)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_with_more_or_less_than_a_date_and_a_time_is_not_read() {
        for text in [
            "Probe calibrated 2024-01-10 23:00 UT",
            "2024-01-10 23:00 to 2024-01-11 01:00",
            "09:00-10:00 UT",
            "2026-02",
            "2026-02-30 13:04",
            "2026-02-01 25:00",
            "2026-02-01 13:61",
            "2026-02-01 13:04 PM",
            "13:04:05:50",
            "130405",
            "",
        ] {
            assert_eq!(Stamp::parse(text), None, "{text}");
        }
    }

    #[test]
    fn a_stated_time_may_have_an_ordinal_come_first_or_end_its_day() {
        // `date -u -d 2024-08-13T21:00Z +%s`
        let origin = Stamp::of_unix(1_723_582_800.0);
        for (text, hours) in [
            ("August 13th, 2024 21:00", 0.0),
            ("13th August 2024, 21:00 UT", 0.0),
            ("Aug 3rd 2024 21:00", -240.0),
            ("21:00 2024-08-13", 0.0),
            ("23:00 CEST, 13 August 2024", 0.0),
            ("9:00 PM on August 13th, 2024", 0.0),
            ("2024-08-13T24:00Z", 3.0),
        ] {
            assert_eq!(
                text.parse::<Stamp>().unwrap().since(&origin),
                Some(3600.0 * hours),
                "{text}"
            );
        }
        assert!("August 13th, 2024".parse::<Stamp>().is_ok());
        assert!("2024-08-13 24:00:01".parse::<Stamp>().is_err());
    }

    #[test]
    fn a_date_keeps_every_day_that_it_could_mean() {
        let days = |text| {
            let dates = Stamp::parse(text).unwrap().dates.into_iter().flatten();
            dates.map(|date| date.to_string()).collect::<Vec<_>>()
        };
        assert_eq!(days("01/02/2026"), ["2026-02-01", "2026-01-02"]);
        assert_eq!(days("13/02/2026"), ["2026-02-13"]);
        assert_eq!(days("01/02/03"), ["2003-02-01", "2003-01-02", "2001-02-03"]);
        assert_eq!(days("2026032"), ["2026-02-01"]);
    }
}
