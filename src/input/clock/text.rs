//! A date and a time as people and programs write them, in a cell or anywhere in a line.

use std::ops::Range;

use chrono::{Month, NaiveDate, Weekday};

use super::parts::full_year;
use super::{Stamp, Zone};
use crate::input::table::has;

/// Letters that only join or end numbers, as in `12th`, `17h00` and `2026-02-01T13:04`.
const JOINTS: &str = "t h st nd rd th 年 月 日";
/// Words that may follow a time, and are no zone.
const CONNECTIVES: &str = "at on from to until and for";
/// Short words that end in T as zones do, and are none.
const ORDINARY: &str =
    "at dt lat alt hgt met flt set out sat oct sept test last next unit lift dat txt";
/// Words that name a zone beside the word `time`.
const REGIONS: &str = "daylight standard summer mountain pacific eastern central alaska";
/// Text past this many words is prose, and is not looked at.
const MOST_WORDS: usize = 100;

/// A run of digits or of letters, and what stands before it.
#[derive(Clone, Copy, Default)]
struct Word<'a> {
    gap: &'a str,
    text: &'a str,
}

impl Word<'_> {
    /// Its value, if it has so many digits.
    fn digits(&self, count: Range<usize>) -> Option<u32> {
        self.text.parse().ok().filter(|_| count.contains(&self.text.len()))
    }

    fn month(&self) -> Option<u32> {
        let name = if self.text == "sept" { "sep" } else { self.text };
        name.parse::<Month>().ok().map(|month| month.number_from_month())
    }
}

/// The words of a text in lower case that have not been read yet.
struct Words<'a>(Vec<Word<'a>>);

impl<'a> Words<'a> {
    fn of(mut text: &'a str) -> Self {
        let (mut words, mut from) = (Vec::<Word>::new(), 0);
        while let Some(start) = text[from..].find(char::is_alphanumeric).map(|at| from + at) {
            let is_number = text[start..].starts_with(char::is_numeric);
            let ends = |c: char| !c.is_alphanumeric() || c.is_numeric() != is_number;
            from = text[start..].find(ends).map_or(text.len(), |at| start + at);
            let is_joint = start == 0 && !words.is_empty() && has(JOINTS, &text[..from]);
            if !is_joint && words.len() < MOST_WORDS {
                words.push(Word { gap: &text[..start], text: &text[start..from] });
                (text, from) = (&text[from..], 0);
            }
        }
        Self(words)
    }

    /// The word at that index; an empty one before the first and after the last.
    fn get(&self, at: usize) -> Word<'a> {
        self.0.get(at).copied().unwrap_or_default()
    }

    /// `whole` with the decimals that the word `at` may be, and the index after them.
    fn with_fraction(&self, whole: u32, at: usize) -> (f64, usize) {
        let Word { gap, text } = self.get(at);
        let digits = text.parse::<u64>().ok().filter(|_| gap == "." || gap == ",");
        let fraction = digits.map_or(0.0, |digits| digits as f64 / 10_f64.powi(text.len() as i32));
        (f64::from(whole) + fraction, at + usize::from(digits.is_some()))
    }

    /// `13:04:05.5`, `13:04` or `13h04`, and the index after it.
    fn time_with_colons(&self, at: usize) -> Option<(Stamp, usize)> {
        let [before, hour, minute, second] =
            [at.wrapping_sub(1), at, at + 1, at + 2].map(|at| self.get(at));
        has(": h", minute.gap).then_some(())?;
        // IRIG puts the day of the year first. Any other number there makes this no hour.
        let is_inside = hour.gap == ":" && before.digits(1..3).is_some();
        let is_offset =
            hour.gap.ends_with('+') || hour.gap == "-" && Zone::named(before.text).is_some();
        (!is_inside && !is_offset).then_some(())?;
        let second = second.digits(1..3).filter(|_| second.gap == ":");
        let (second, end) = second.map(|whole| self.with_fraction(whole, at + 3)).unzip();
        let end = Some(end.unwrap_or(at + 2)).filter(|end| self.get(*end).gap != ":")?;
        Some((Stamp::at(hour.digits(1..3)?.into(), minute.digits(1..3)?.into(), second)?, end))
    }

    /// `130405.5` or `1304 UT` after a date, `17.5 UT`, `UT = 17` or `local noon`.
    fn time_without_colons(&self, at: usize, follows_date: bool) -> Option<(Stamp, usize)> {
        let [second_last, last, word] = [2, 1, 0].map(|back| self.get(at.wrapping_sub(back)));
        if [last.text, word.text] == ["local", "noon"] {
            return Some((Stamp::at(12.0, 0.0, None)?, at + 1));
        }
        let number = word.digits(1..7)?;
        let (value, end) = self.with_fraction(number, at + 1);
        let is_clock = |word: Word| has("ut utc gmt z lt slt", word.text);
        let is_labelled = (is_clock(last) || [second_last.text, last.text] == ["local", "time"])
            && (word.gap.contains([':', '=']) || end == self.0.len());
        let is_named = is_labelled || is_clock(self.get(end)) && last.month().is_none();
        let [high, middle, low] =
            [number / 10_000, number / 100 % 100, number % 100].map(f64::from);
        let time = match word.text.len() {
            6 if follows_date => Stamp::at(high, middle, Some(low + value.fract())),
            4 if is_named || follows_date && word.gap == "t" => Stamp::at(middle, low, None),
            1 | 2 if is_named && !word.gap.ends_with(['+', '-']) => Stamp::at(value, 0.0, None),
            _ => None,
        };
        Some((time?, end))
    }

    /// Removes the first time that `read` finds, with its AM or PM and its zone. Gives its index too.
    fn take_time(
        &mut self,
        read: impl Fn(&Self, usize) -> Option<(Stamp, usize)>,
    ) -> Option<(Stamp, usize)> {
        let (start, (mut time, mut end)) =
            (0..self.0.len()).find_map(|at| Some((at, read(self, at)?)))?;
        end += usize::from(has("h hrs hours", self.get(end).text));
        if let half @ ("am" | "pm") = self.get(end).text {
            const HALF_DAY: f64 = 43_200.0;
            let minute = time.minute.filter(|minute| *minute < HALF_DAY + 3600.0)?;
            time.minute = Some(minute % HALF_DAY + if half == "pm" { HALF_DAY } else { 0.0 });
            end += 1;
        }
        let next = self.get(end);
        let could_be_zone = next.text.starts_with(char::is_alphabetic)
            && next.gap.chars().all(|c| c.is_whitespace() || "([".contains(c))
            && !has(CONNECTIVES, next.text)
            && next.month().is_none()
            && next.text.parse::<Weekday>().is_err()
            && !self.get(end + 1).gap.contains(['=', ':']);
        let other = if next.text == "gps" { Zone::Gps } else { Zone::Unknown };
        let zone = self.zone_at(end).or(could_be_zone.then_some((other, end + 1)));
        (time.zone, end) = zone.unwrap_or((Zone::Unstated, end));
        self.0.drain(start..end);
        Some((time, start))
    }

    /// `CET`, `+01:00`, `-0500` or `UTC+1`, and the index after it.
    fn zone_at(&self, at: usize) -> Option<(Zone, usize)> {
        /// No zone is further from UTC, hours.
        const FURTHEST: u32 = 14;
        let named = Zone::named(self.get(at).text).map(|zone| (zone, at + 1));
        let at = at + usize::from(named.is_some());
        let (first, second) = (self.get(at), self.get(at + 1));
        let Some(number) = first.digits(1..5).filter(|_| has("+ - −", first.gap.trim_start()))
        else {
            return named;
        };
        let (hours, minutes, end) = match second.digits(2..3).filter(|_| second.gap == ":") {
            Some(minutes) => (number, minutes, at + 2),
            None if first.text.len() > 2 => (number / 100, number % 100, at + 1),
            None => (number, 0, at + 1),
        };
        let sign = if first.gap.ends_with('+') { 1.0 } else { -1.0 };
        let offset = Zone::Ahead(sign * f64::from(3600 * hours + 60 * minutes));
        // In `09:00-10:00 UT` the second time is no offset.
        let after = Zone::named(self.get(end).text).map(|zone| (zone, end + 1));
        after.or(Some((if hours <= FURTHEST { offset } else { Zone::Unknown }, end)))
    }

    /// The zone that any of the words names, or seems to.
    fn zone(&self) -> Zone {
        let is_named =
            |at: &usize| self.get(*at).text != "z" && Zone::named(self.get(*at).text).is_some();
        let seems_one = |at: usize| {
            let word = self.get(at).text;
            (2..=4).contains(&word.len()) && word.ends_with('t') && !has(ORDINARY, word)
                || has(REGIONS, word)
                    && [at + 1, at.wrapping_sub(1)].iter().any(|at| self.get(*at).text == "time")
        };
        match (0..self.0.len()).find(is_named).and_then(|at| self.zone_at(at)) {
            Some((zone, _)) => zone,
            None if (0..self.0.len()).any(seems_one) => Zone::Unknown,
            None => Zone::Unstated,
        }
    }

    /// Each day that the words from `at` could be, and the index after them. Only before the time at
    /// `time` may a year have two digits, or spaces stand between numbers.
    fn date_at(&self, at: usize, time: Option<usize>) -> Option<([Option<NaiveDate>; 3], usize)> {
        let [a, b, c] = [0, 1, 2].map(|ahead| self.get(at + ahead));
        let is_beside_time = |length: usize| time == Some(at + length);
        let year =
            |word: Word| full_year(word.digits(if is_beside_time(3) { 2..5 } else { 4..5 })?);
        let day = |y: Word, m: Word, d: Word| {
            NaiveDate::from_ymd_opt(year(y)?, m.month().or(m.digits(1..3))?, d.digits(1..3)?)
        };
        let has_month = a.month().or(b.month()).is_some();
        let is_joined = |word: Word| has("- / . : 年 月", word.gap);
        let mut days = [day(c, b, a), day(c, a, b), day(a, b, c)].into_iter().flatten();
        let days = [(); 3].map(|()| days.next());
        if days[0].is_some() && (has_month || is_joined(b) && is_joined(c) || is_beside_time(3)) {
            return Some((days, at + 3));
        }
        let part = |range: Range<usize>| a.text.get(range)?.parse::<f64>().ok();
        let (length, [year, month, day, ordinal]) = match (a.digits(4..9), a.text.len()) {
            (Some(_), 8) => (1, [part(0..4), part(4..6), part(6..8), None]),
            (Some(_), 7) => (1, [part(0..4), None, None, part(4..7)]),
            (Some(_), 4) if is_joined(b) && b.gap != "." || is_beside_time(2) => {
                (2, [part(0..4), None, None, Some(b.digits(3..4)?.into())])
            }
            _ => (2, [Some(b.digits(4..5)?.into()), Some(a.month()?.into()), None, None]),
        };
        let stamp = Stamp::of_parts(&[year, month, day, ordinal]);
        stamp.dates[0].map(|_| (stamp.dates, at + length))
    }
}

impl Stamp {
    /// The first date and the first time in a text. A hint such as `dd/mm` settles their order.
    pub(in crate::input) fn parse(text: &str) -> Self {
        let text = text.to_lowercase().replace(".m.", "m");
        let mut words = Words::of(&text);
        let timed = words.take_time(Words::time_with_colons);
        let date = |at| Some((at, words.date_at(at, timed.map(|(_, start)| start))?));
        let (start, (mut dates, end)) = (0..words.0.len()).find_map(date).unwrap_or_default();
        words.0.drain(start..end);
        let has_two_readings = dates[1].is_some() && dates[2].is_none() && end == start + 3;
        if has_two_readings && let Some((day, month)) = text.find("dd").zip(text.find("mm")) {
            dates = [dates[usize::from(month < day)], None, None];
        }
        let bare = |words: &Words, at| words.time_without_colons(at, at == start && end > 0);
        let (time, _) = timed.or_else(|| words.take_time(bare)).unwrap_or_default();
        Self { dates, ..time.or_in(words.zone()) }
    }
}

impl std::str::FromStr for Stamp {
    type Err = &'static str;

    /// A date that a user states, with or without a time. It is in UTC unless it names a zone.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let stamp = Self::parse(text).or_in(Zone::UTC);
        match stamp.sure(|date| *date) {
            None => Err("this is no sure date; write it like `2024-08-13T21:00Z`"),
            _ if stamp.minute.is_none() && text.contains(':') => Err("this is no time of day"),
            _ if stamp.zone == Zone::Unknown => {
                Err("this zone is not known; write its offset, like `2024-08-13T14:00-07:00`")
            }
            _ => Ok(stamp),
        }
    }
}

impl Zone {
    /// The zone that `text` names, where it follows a time.
    pub(in crate::input) fn after_time(text: &str) -> Self {
        Stamp::parse(&format!("0:00 {}", text.trim_start_matches([' ', ':', '=']))).zone
    }

    /// That of a line such as `Time zone: EST`, `Times are in GPST` or IRI's `Time_type = Local`.
    pub(in crate::input) fn in_notes(lines: &[String]) -> Self {
        const ZONE_KEYS: [&str; 4] = ["time zone", "time_zone", "timezone", "zone:"];
        const SCALE_KEYS: [&str; 4] = ["time_type", "time system", "time scale", "times are in"];
        let stated = lines.iter().map(|line| line.to_lowercase()).find_map(|line| {
            let mut keys = ZONE_KEYS.iter().chain(&SCALE_KEYS);
            keys.find_map(|key| Some(Self::after_time(line.split_once(key)?.1)))
        });
        stated.unwrap_or_default()
    }

    /// The zone that a heading names.
    pub(in crate::input) fn of_heading(text: &str) -> Self {
        Words::of(&text.to_lowercase()).zone()
    }
}
