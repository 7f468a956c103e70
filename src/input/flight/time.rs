//! A column of times, and the zero that flight data and their trajectory share.

use chrono::NaiveDate;

use super::names::TIME;
use super::number;
use crate::conversion::{Flag, Flagged};
use crate::input::clock::{PARTS, Stamp, Zone, later, part_columns};
use crate::input::table::{Columns, Found, Heading, Picker, Row, ungrouped, units};
use crate::wording::{brief, listed, quoted};
use crate::{Error, Result};

/// Words of a heading whose times count from launch.
const FROM_LAUNCH: &str = "met elapsed launch liftoff flight mission tof tplus t+ talo";
/// Words of a heading whose plain numbers count from midnight.
const FROM_MIDNIGHT: &str = "ut utc gmt sod day midnight";
/// No sounding rocket flies longer, s.
const LONGEST_FLIGHT: f64 = 7200.0;

/// What a cell says of the time.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Time {
    /// Seconds after launch.
    Elapsed(f64),
    Clock(Stamp),
}

impl Time {
    /// A plain number of seconds, which is Unix time if it is that large.
    fn of_number(seconds: f64, is_of_day: bool, zone: Zone) -> Self {
        let mut stamp = match Stamp::of_count(seconds) {
            Some(stamp) => stamp,
            None if is_of_day => return Self::Clock(Stamp::of_day(seconds).or_in(zone)),
            None => return Self::Elapsed(seconds),
        };
        // GPS time may also count from 6 January 1980, and TAI from 1958: so many days after 1970.
        stamp.dates[1] =
            stamp.dates[0].map(|day| later(day, if zone == Zone::Tai { -4383.0 } else { 3657.0 }));
        if matches!(zone, Zone::Gps | Zone::Tai) {
            stamp.zone = zone;
        }
        Self::Clock(stamp)
    }

    /// Reads anything but a plain number. With `is_elapsed`, `00:01:30` is 90 s after launch.
    fn parse(text: &str, is_elapsed: bool) -> Option<Self> {
        let counted = text.trim_start_matches(['T', 't', 'L', 'l', ' ']);
        let unsigned = counted.strip_prefix(['+', '-', '−']);
        let digits = unsigned.map_or(text, |rest| rest.trim_end_matches(['s', 'S']).trim());
        let fields: Option<Vec<f64>> = digits.split(':').map(ungrouped).collect();
        let is_count = |fields: &Vec<f64>| match fields.len() {
            1 => unsigned.is_some(),
            2 if digits.contains(['.', ',']) => true,
            count => count <= 3 && (is_elapsed || unsigned.is_some()),
        };
        let Some(fields) = fields.filter(is_count) else {
            let stamp = Stamp::parse(text)?;
            return stamp.minute.map(|_| Self::Clock(stamp));
        };
        let sign = if counted.starts_with(['-', '−']) { -1.0 } else { 1.0 };
        Some(Self::Elapsed(sign * fields.iter().fold(0.0, |sum, field| 60.0 * sum + field)))
    }
}

/// Where the times stand, and what their heading says of them.
#[derive(Debug, Clone, Copy)]
pub(super) struct TimeColumn {
    pub found: Found,
    /// The column of each of [`PARTS`], if `found` holds only the seconds of the minute.
    parts: Option<[Option<usize>; PARTS.len()]>,
    zone: Zone,
    is_elapsed: bool,
    is_of_day: bool,
}

impl TimeColumn {
    /// Finds the column and takes it. Plain numbers without a unit are seconds.
    pub fn take(picker: &mut Picker, columns: &Columns) -> Result<Self> {
        let mut parts = part_columns(&columns.headings);
        let [.., hour, minute, second, _] = parts;
        let mut found = find(picker, columns).or_else(|refusal| {
            second.filter(|_| hour.and(minute).is_some()).map(Found::bare).ok_or(refusal)
        })?;
        let (heading, name) = (&columns.headings[found.column], picker.heading(found.column));
        // A column of any name that follows the minutes holds their seconds.
        parts[6] = second.or(minute.map(|at| at + 1).filter(|_| !TIME.is_named_by(heading)));
        let parts = Some(parts).filter(|parts| minute.is_some() && parts[6] == Some(found.column));
        if let Some(parts) = parts {
            let used = || parts.into_iter().flatten();
            let names = listed(used().map(|at| picker.heading(at)));
            used().for_each(|at| picker.hide(at));
            picker.record(&TIME, format!("time from {names}"));
        } else if columns.holds_numbers(found.column) && found.unit == Some(&units::CLOCK) {
            let [seconds, packed] =
                ["s", "hhmmss"].map(|unit| picker.choices.unit_line(&TIME, unit));
            return Err(picker.refusal(format!(
                "the column {name} holds plain numbers and no clock times; if they count seconds, \
                 write {seconds}, and if 130405 is 13:04:05, write {packed}"
            )));
        } else {
            if columns.holds_numbers(found.column) && found.unit.is_none() {
                picker.warnings.push(format!(
                    "the column {name} has no unit; assumed s, or Unix time if it is that large"
                ));
                found = found.assuming(&units::SECOND);
            }
            picker.take(&TIME, found);
        }
        let unit = found.unit.map_or("", |unit| unit.symbol);
        let hours = &columns.headings[parts.and(hour).unwrap_or(found.column)];
        let has_weeks = columns.headings.iter().any(|other| other.says("week tow sow"));
        let is_of_week =
            has_weeks && heading.says("gps week tow sow") && columns.holds_numbers(found.column);
        let zones = [unit, &heading.text, &hours.text].map(Zone::of_heading);
        let zone = zones.into_iter().fold(Zone::Unstated, Zone::or);
        let zone = zone.or(if is_of_week { Zone::Gps } else { Zone::Unstated });
        let is_elapsed = heading.says(FROM_LAUNCH);
        let has_zone = zone != Zone::Unstated && !zone.has_unknown_offset();
        let is_of_day = !is_elapsed && (heading.says(FROM_MIDNIGHT) || has_zone);
        let zone = zone.or(Zone::in_notes(picker.preamble));
        Ok(Self { found, parts, zone, is_elapsed, is_of_day })
    }

    pub fn time(&self, columns: &Columns, row: &Row) -> Result<Flagged<Time>> {
        let in_zone = |time: Option<Time>| match time.ok_or(Flag::NotANumber)? {
            Time::Clock(stamp) => Ok(Time::Clock(stamp.or_in(self.zone))),
            elapsed => Ok(elapsed),
        };
        if let Some(parts) = self.parts {
            let mut values = [None; PARTS.len()];
            for (value, column) in values.iter_mut().zip(parts) {
                match column.map(|column| number(columns, row, column)).transpose()?.transpose() {
                    Ok(number) => *value = number,
                    Err(flag) => return Ok(Err(flag)),
                }
            }
            return Ok(in_zone(of_parts(values)));
        }
        let cell = row.cell(self.found.column);
        let number = if cell.contains(':') {
            Err(Flag::NotANumber)
        } else {
            number(columns, row, self.found.column)?
        };
        Ok(match number {
            Err(Flag::NotANumber) => in_zone(Time::parse(cell, self.is_elapsed)),
            Ok(packed) if self.found.unit == Some(&units::HHMMSS) => {
                let [hour, minute] = [packed / 1e4, packed / 100.0 % 100.0].map(f64::floor);
                in_zone(Stamp::at(hour, minute, Some(packed % 100.0)).map(Time::Clock))
            }
            number => number.map(|number| {
                Time::of_number(self.found.convert(number), self.is_of_day, self.zone)
            }),
        })
    }

    /// Warns of what is left open of the clock on which `first`, and the times after it, were read.
    pub fn warn_of_clock(&self, picker: &mut Picker, columns: &Columns, first: Option<Time>) {
        let Some(Time::Clock(first)) = first else { return };
        let name = picker.heading(self.found.column);
        let is_open = self.zone == Zone::Unstated
            && !self.found.is_given()
            && (first.zone == Zone::Unstated || columns.holds_numbers(self.found.column));
        if is_open && columns.headings[self.found.column].says("gps gnss gpstime") {
            let line = picker.choices.unit_line(&TIME, "GPST");
            picker.warnings.push(format!(
                "took {name} as UTC, which GPS receivers usually give; if it is true GPS time, which \
                 runs 18 s ahead of UTC, write {line}"
            ));
        } else if first.zone.has_unknown_offset() {
            picker.warnings.push(format!(
                "the time zone in {name} is not known, so the flight's other times are taken to be \
                 in it too"
            ));
        }
    }
}

/// The column of times. One of dates alone gives way to any other. Where the headings leave the
/// choice or the unit open, the only one that holds clock times serves, as those need no unit.
fn find(picker: &mut Picker, columns: &Columns) -> Result<Found> {
    let is_date = |heading: &Heading| heading.stem() == ["date"];
    if picker.headings.iter().any(|heading| !is_date(heading) && TIME.is_named_by(heading)) {
        let dates = picker.headings.iter_mut().filter(|heading| is_date(heading));
        dates.for_each(|heading| *heading = Heading::default());
    }
    picker.require(&TIME).or_else(|refusal| {
        let chosen = picker.choices.column(&TIME, &columns.headings);
        let named =
            picker.free().filter(|(_, heading)| chosen.is_none() && TIME.is_named_by(heading));
        let mut clocks =
            named.map(|(at, _)| at).chain(chosen).filter(|at| !columns.holds_numbers(*at));
        clocks.next().filter(|_| clocks.next().is_none()).map(Found::bare).ok_or(refusal)
    })
}

/// The time that these [`PARTS`] make. Minutes and seconds without an hour count from launch.
fn of_parts(parts: [Option<f64>; PARTS.len()]) -> Option<Time> {
    let [.., hour, minute, second, millis] = parts;
    if hour.is_none_or(|hour| hour.fract() != 0.0) {
        let whole = minute.filter(|minute| minute.fract() == 0.0 && second < Some(60.0));
        // Otherwise each column holds all of the time.
        let seconds = 60.0 * whole.unwrap_or(0.0) + second? + millis.unwrap_or(0.0) / 1e3;
        return Some(Time::Elapsed(seconds));
    }
    let stamp = Stamp::of_parts(&parts);
    let dates = [stamp.sure(|date| *date), None, None];
    stamp.minute.map(|_| Time::Clock(Stamp { dates, ..stamp }))
}

/// Completes the refusal of a cell of text.
pub(super) const NO_TIME: &str = "is no time; write seconds after launch, or a clock time such as \
                                  13:04:05.5 or 2026-02-01T13:04:05.5";

/// The moment from which times are counted.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Timeline {
    /// Its clock time, if that is known.
    zero: Option<Stamp>,
    /// Whether it is the launch.
    is_launch: bool,
}

impl Timeline {
    /// From the launch, at the clock time `text`.
    pub fn from_launch(text: &str) -> Result<Self> {
        let unix = ungrouped(text.trim()).map(|seconds| Time::of_number(seconds, false, Zone::UTC));
        match unix.or_else(|| Time::parse(text.trim(), false)) {
            Some(Time::Clock(zero)) if zero.second.is_some() => {
                Ok(Self { zero: Some(zero), is_launch: true })
            }
            _ => Err(Error::input(format!(
                "the launch time {} is no clock time with seconds, such as 13:04:00 or \
                 2026-02-01T13:04:00Z",
                quoted(text.trim())
            ))),
        }
    }

    /// The timeline of a file whose first time is `time`.
    pub(super) fn starting_with(time: Time) -> Self {
        match time {
            Time::Clock(zero) => Self { zero: Some(zero), is_launch: false },
            Time::Elapsed(_) => Self { zero: None, is_launch: true },
        }
    }

    /// The same, dated before the last leap second if `time` is one and nothing gives its date.
    pub(super) fn heeding_leap(self, time: &Time) -> Self {
        let Time::Clock(stamp) = time else { return self };
        let is_leap = stamp.minute == Some(86_340.0) && stamp.second >= Some(60.0);
        if !is_leap || stamp.dates[0].is_some() {
            return self;
        }
        let dates = [NaiveDate::from_ymd_opt(2016, 12, 31), None, None];
        Self { zero: self.zero.map(|zero| zero.or(Stamp { dates, ..Stamp::default() })), ..self }
    }

    /// Seconds from the zero, or what completes the refusal of the cell.
    pub(super) fn seconds(&self, time: Time) -> std::result::Result<f64, &'static str> {
        match (time, self.zero) {
            (Time::Elapsed(seconds), _) if self.is_launch => Ok(seconds),
            (Time::Clock(Stamp { second: None, .. }), _) => Err(
                "has no seconds, and a rocket climbs 100 km in a minute; save the times with their \
                 seconds, or write minutes and seconds after launch like T+01:30",
            ),
            (Time::Clock(stamp), Some(zero)) => stamp.since(&zero).ok_or(
                "cannot be set against the flight's other times, as the time zone of one is not \
                 known; write its offset in place of its name, like 13:04:05 -07:00",
            ),
            (Time::Elapsed(LONGEST_FLIGHT..), _) => {
                Err("is no clock time, and too late to count from launch; head seconds of the day \
                 `UT (s)`, and save a spreadsheet's dates and times like 2026-02-01 13:04:05")
            }
            (Time::Elapsed(_), _) => Err(
                "counts from launch, but the trajectory starts with a clock time; give the clock \
                 time of the launch, like `--launch 13:04:00`, or choose times of one kind with \
                 `--column`",
            ),
            (Time::Clock(_), None) => Err(
                "is a clock time, but the trajectory counts from launch; give the clock time of \
                 the launch, like `--launch 13:04:00` (00:00:00 if this counts from launch too), \
                 or choose times of one kind with `--column`",
            ),
        }
    }

    /// A time, as the files give it.
    pub fn show(&self, seconds: f64) -> String {
        match self.zero.filter(|_| !self.is_launch && seconds.abs() < 43_200.0) {
            Some(zero) => zero.show(seconds),
            None => format!("{} s after {}", brief(seconds), self.zero()),
        }
    }

    /// Completes "seconds after …".
    pub fn zero(&self) -> String {
        self.zero.filter(|_| !self.is_launch).map_or("launch".to_owned(), |zero| zero.show(0.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_count_from_launch_is_no_clock_time() {
        for (text, is_elapsed, seconds) in [
            ("T+61.5", false, 61.5),
            ("T-00:05", false, -5.0),
            ("+0:01:01.5", false, 61.5),
            ("01:01.5", false, 61.5),
            ("00:01:01", true, 61.0),
        ] {
            assert_eq!(Time::parse(text, is_elapsed), Some(Time::Elapsed(seconds)), "{text}");
        }
        for text in ["apogee", "25:00:00", "12:61:00", "13:04:05:500", "13:04:05 PM", "T+", ":"] {
            assert_eq!(Time::parse(text, false), None, "{text}");
        }
    }
}
