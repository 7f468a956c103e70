//! Time zones, and the time scales that have no leap seconds.

use chrono::{Datelike, NaiveDate};

use crate::input::table::has;

/// Hours ahead of UTC. `CST` and `IST` each name several zones, and are left out.
const ZONES: [(&str, f64); 11] = [
    ("ut utc gmt z zulu universal", 0.0),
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

/// Short words that end in T as zones do, and are none.
const NOT_ZONES: &str =
    "at dt lat alt hgt met flt set out sat oct sept test last next unit lift dat txt";
/// Words that name a zone beside the word `time`.
const REGIONS: &str = "daylight standard summer mountain pacific eastern central alaska";

/// The months, as yyyymm, that began after a leap second. From the IERS's `leap-seconds.list`.
const LEAP_SECONDS: [i32; 27] = [
    197207, 197301, 197401, 197501, 197601, 197701, 197801, 197901, 198001, 198107, 198207, 198307,
    198507, 198801, 199001, 199101, 199207, 199307, 199407, 199601, 199707, 199901, 200601, 200901,
    201207, 201507, 201701,
];
/// TAI − UTC before the first of them, and TAI − GPS time always, s.
const FIRST_LAG: f64 = 10.0;
const GPS_LAG: f64 = 19.0;
/// Any day after the last of them.
pub(super) const PRESENT: NaiveDate = NaiveDate::from_ymd_opt(2100, 1, 1).unwrap();

/// The clock on which a time was read.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(in crate::input) enum Zone {
    #[default]
    Unstated,
    /// Seconds ahead of UTC.
    Ahead(f64),
    Gps,
    Tai,
    /// Local time, which for a profile is solar time.
    Local,
    /// A zone whose offset is not known.
    Unknown,
}

impl Zone {
    pub const UTC: Self = Self::Ahead(0.0);

    /// The zone that a word in lower case is known to name.
    pub(super) fn named(word: &str) -> Option<Self> {
        let civil = ZONES.iter().find(|(names, _)| has(names, word));
        match word {
            "gpst" => Some(Self::Gps),
            "tai" => Some(Self::Tai),
            "lt" | "slt" | "lst" | "local" => Some(Self::Local),
            _ => civil.map(|(_, hours)| Self::Ahead(3600.0 * hours)),
        }
    }

    /// The zone in the text that follows a time: nothing, `CET`, `+01:00`, `-0500` or `UTC+1`.
    /// `None` if the text cannot be a zone.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let text = text.to_lowercase();
        let text = text.trim_start_matches([' ', '(', '[']).trim_end_matches([' ', ')', ']']);
        let after_name = text.trim_start_matches(char::is_alphabetic);
        let name = &text[..text.len() - after_name.len()];
        let named = if name == "gps" { Some(Self::Gps) } else { Self::named(name) };
        match (name, Self::offset(after_name)) {
            ("am" | "pm", _) => None,
            (_, Some((offset, ""))) if name.is_empty() || named.is_some() => Some(offset),
            _ if after_name.contains(char::is_numeric) => None,
            ("", _) => after_name.is_empty().then_some(Self::Unstated),
            _ => named.or(Some(Self::Unknown)),
        }
    }

    /// The `+1`, `+01:00` or `-0500` that a text starts with, and the text after it.
    fn offset(text: &str) -> Option<(Self, &str)> {
        /// No zone is further from UTC, hours.
        const FURTHEST: u32 = 14;
        let text = text.trim_start();
        let sign = if text.starts_with('+') { 1.0 } else { -1.0 };
        let unsigned = text.strip_prefix(['+', '-', '−'])?.trim_start();
        let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit() || c == ':');
        let digits = unsigned[..unsigned.len() - rest.len()].replace(':', "");
        let number: u32 = digits.parse().ok()?;
        let (hours, minutes) =
            if digits.len() > 2 { (number / 100, number % 100) } else { (number, 0) };
        if hours > FURTHEST {
            return Some((Self::Unknown, rest));
        }
        Some((Self::Ahead(sign * f64::from(3600 * hours + 60 * minutes)), rest))
    }

    /// The zone that a heading names, as `Time (CET)` does. One that only looks like a zone is unknown.
    pub fn of_heading(text: &str) -> Self {
        let text = text.to_lowercase();
        let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        let words: Vec<&str> = words.collect();
        let mut rest = text.as_str();
        for word in &words {
            rest = rest.split_once(word).map_or("", |(_, after)| after);
            if let Some(zone) = Self::named(word).filter(|_| *word != "z") {
                return Self::offset(rest).map_or(zone, |(offset, _)| offset);
            }
        }
        let is_abbreviation = |word: &&str| {
            (2..=4).contains(&word.len()) && word.ends_with('t') && !has(NOT_ZONES, word)
        };
        let is_region_time =
            |pair: &[&str]| pair.contains(&"time") && pair.iter().any(|word| has(REGIONS, word));
        if words.iter().any(is_abbreviation) || words.windows(2).any(is_region_time) {
            Self::Unknown
        } else {
            Self::Unstated
        }
    }

    /// The zone in a text that is meant to name one, such as the rest of a line after `Time zone:`.
    pub fn stated_as(text: &str) -> Self {
        let text = text.trim_matches([' ', '\t', ':', '=', ',', ';', '"']);
        Self::parse(text).unwrap_or_else(|| Self::of_heading(text).or(Self::Unknown))
    }

    /// The zone of a column of times, from a line such as `Time zone: EST` or `Times are in GPST`.
    pub fn in_notes(lines: &[String]) -> Self {
        const ZONE_KEYS: [&str; 4] = ["time zone", "time_zone", "timezone", "zone:"];
        const SCALE_KEYS: [&str; 4] = ["time_type", "time system", "time scale", "times are in"];
        let stated = lines.iter().map(|line| line.to_lowercase()).find_map(|line| {
            let mut keys = ZONE_KEYS.iter().chain(&SCALE_KEYS);
            keys.find_map(|key| Some(Self::stated_as(line.split_once(key)?.1)))
        });
        stated.unwrap_or_default()
    }

    pub fn or(self, other: Self) -> Self {
        if self == Self::Unstated { other } else { self }
    }

    pub fn has_unknown_offset(self) -> bool {
        matches!(self, Self::Local | Self::Unknown)
    }

    /// Whether times in the two can be subtracted. A time that names no zone is taken to be on UTC,
    /// or else in the other's zone if the offset of that is unknown.
    pub(super) fn compares_with(self, other: Self) -> bool {
        self.or(other).has_unknown_offset() == other.or(self).has_unknown_offset()
    }

    pub(super) fn ahead(self) -> f64 {
        if let Self::Ahead(seconds) = self { seconds } else { 0.0 }
    }

    /// By how many seconds its scale lags International Atomic Time on a day of UTC.
    pub(super) fn behind_tai(self, day: NaiveDate) -> f64 {
        let month = 100 * day.year() + day.month() as i32;
        match self {
            Self::Tai => 0.0,
            Self::Gps => GPS_LAG,
            _ => FIRST_LAG + LEAP_SECONDS.partition_point(|leap| *leap <= month) as f64,
        }
    }
}
