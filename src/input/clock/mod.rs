//! Dates and times, for profiles, flight data and trajectories alike.

mod parts;
mod text;
mod zone;

use chrono::{Datelike, NaiveDate, TimeDelta};

pub(super) use parts::{PARTS, is_seconds, part_columns};
pub(super) use zone::Zone;

const DAY: f64 = 86_400.0;

/// What is known of a moment.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Stamp {
    /// Each day that it could be, as for `01/02/2026`; or the first and the last, if only the month is known.
    pub(super) dates: [Option<NaiveDate>; 3],
    /// The start of its minute, in seconds after midnight.
    pub(super) minute: Option<f64>,
    /// The seconds into that minute. A leap second is the 60th.
    pub(super) second: Option<f64>,
    pub(super) zone: Zone,
}

impl Stamp {
    /// A count of seconds from a midnight that is not named.
    pub(super) fn of_day(seconds: f64) -> Self {
        Self { minute: Some(seconds), second: Some(0.0), ..Self::default() }
    }

    /// Unix time, in s.
    pub fn of_unix(seconds: f64) -> Self {
        let date = later(NaiveDate::default(), seconds.div_euclid(DAY));
        let time = Self::of_day(seconds.rem_euclid(DAY));
        Self { dates: [Some(date), None, None], zone: Zone::UTC, ..time }
    }

    /// Unix time in s, ms, µs or ns, whichever puts it between 1979 and the year 5000.
    pub(super) fn of_count(count: f64) -> Option<Self> {
        let mut sizes = [1.0, 1e3, 1e6, 1e9].into_iter().map(|parts| count / parts);
        sizes.find(|seconds| (3e8..1e11).contains(seconds)).map(Self::of_unix)
    }

    /// The same, in `zone` if it names none.
    pub(super) fn or_in(self, zone: Zone) -> Self {
        Self { zone: self.zone.or(zone), ..self }
    }

    /// The same, with the date or the time of `other` where it has none.
    pub(super) fn or(self, other: Self) -> Self {
        let precision =
            |stamp: Self| (stamp.sure(NaiveDate::month).is_some(), stamp.dates[0].is_some());
        let dates = if precision(other) > precision(self) { other.dates } else { self.dates };
        Self { dates, ..if self.minute.is_some() { self } else { other } }
    }

    /// A part of the date, such as the month, if all its readings agree on it.
    pub(super) fn sure<T: PartialEq>(&self, part: impl Fn(&NaiveDate) -> T) -> Option<T> {
        let mut parts = self.dates.iter().flatten().map(part);
        parts.next().filter(|first| parts.all(|other| other == *first))
    }

    /// Seconds after midnight, less the zone's offset.
    pub(super) fn seconds(&self) -> Option<f64> {
        Some(self.minute? + self.second.unwrap_or(0.0) - self.zone.ahead())
    }

    /// Seconds after `origin`, leap seconds included, by the readings of the dates that lie nearest.
    /// Without both dates, the two lie within 12 hours. `None` if only one zone's offset is known.
    pub(super) fn since(&self, origin: &Self) -> Option<f64> {
        let apart = self.seconds()? - origin.seconds()?;
        let between = |own: NaiveDate, other: NaiveDate| {
            let lag = self.behind_tai(own) - origin.behind_tai(other);
            apart + DAY * (own - other).num_days() as f64 + lag
        };
        let against = |own| origin.dates.iter().flatten().map(move |other| between(own, *other));
        let readings = self.dates.into_iter().flatten().flat_map(against);
        let undated = || {
            let days = (apart / DAY).round();
            let own = self.dates[0].or(origin.dates[0].map(|other| later(other, -days)));
            let own = own.unwrap_or(zone::PRESENT);
            between(own, later(own, days))
        };
        let nearest = readings.min_by(|a, b| a.abs().total_cmp(&b.abs()));
        self.zone.compares_with(origin.zone).then(|| nearest.unwrap_or_else(undated))
    }

    fn behind_tai(&self, date: NaiveDate) -> f64 {
        let minute = self.minute.unwrap_or(0.0) - self.zone.ahead();
        self.zone.behind_tai(later(date, minute.div_euclid(DAY)))
    }

    /// The time of day, `seconds` later.
    pub(super) fn show(&self, seconds: f64) -> String {
        let millis =
            (1e3 * (self.seconds().unwrap_or(0.0) + seconds).rem_euclid(DAY)).round() as u32;
        let (hour, minute) = (millis / 3_600_000, millis / 60_000 % 60);
        let second = f64::from(millis % 60_000) / 1e3;
        format!("{hour:02}:{minute:02}:{}{second}", if second < 10.0 { "0" } else { "" })
    }
}

/// The date that many `days` later, or the same if the calendar ends first.
pub(super) fn later(date: NaiveDate, days: f64) -> NaiveDate {
    TimeDelta::try_days(days as i64).and_then(|days| date.checked_add_signed(days)).unwrap_or(date)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn since(text: &str, origin: &Stamp) -> Option<f64> {
        Stamp::parse(text)?.since(origin)
    }

    #[test]
    fn the_spellings_of_one_moment_agree_with_unix_time() {
        // `date -u -d 2026-02-01T13:04:00 +%s`
        let origin = Stamp::of_unix(1_769_951_040.0);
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
            assert_eq!(since(text, &origin), Some(5.5), "{text}");
        }
        assert_eq!(since("2026-02-02 13:04:00", &origin), Some(DAY));
        assert_eq!(origin.show(5.5), "13:04:05.5");
    }

    #[test]
    fn a_flight_may_cross_midnight() {
        for [before, after] in [
            ["23:59:50", "00:00:10"],
            ["11:59:50 PM", "12:00:10 AM"],
            ["01/02/2026 23:59:50", "02/02/2026 00:00:10"],
            ["01/02/2026 23:59:50", "01/03/2026 00:00:10"],
            ["2016-12-31 23:59:51", "00:00:10"],
        ] {
            assert_eq!(since(after, &Stamp::parse(before).unwrap()), Some(20.0), "{after}");
        }
    }
}
