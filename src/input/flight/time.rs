//! A column of times, and the zero that flight data and their trajectory share.

use super::clock::{Clock, Stamp};
use super::names::TIME;
use super::number;
use crate::conversion::{Flag, Flagged};
use crate::input::table::{Columns, Found, Heading, Picker, Row, has, units, words};
use crate::wording::{brief, quoted};
use crate::{Error, Result};

/// Words of a heading whose times count from launch.
const FROM_LAUNCH: &str = "met elapsed launch liftoff flight mission tof tplus t+ talo";
/// And of one whose plain numbers count from midnight.
const FROM_MIDNIGHT: &str = "ut utc gmt sod day midnight";
/// No sounding rocket flies longer, s.
const LONGEST_FLIGHT: f64 = 7200.0;

/// Leaves a column of dates out of the choice, if another has the time.
fn pass_over_date(picker: &mut Picker) {
    let is_date = |heading: &Heading| heading.stem() == ["date"];
    if picker.headings.iter().any(|heading| !is_date(heading) && TIME.is_named_by(heading)) {
        let dates = picker.headings.iter_mut().filter(|heading| is_date(heading));
        dates.for_each(|heading| *heading = Heading::default());
    }
}

/// Where the times stand.
#[derive(Debug, Clone, Copy)]
pub(super) struct TimeColumn {
    pub found: Found,
    is_elapsed: bool,
    is_of_day: bool,
}

impl TimeColumn {
    /// Finds the column and takes it. Plain numbers without a unit are seconds.
    pub fn take(picker: &mut Picker, columns: &Columns) -> Result<Self> {
        pass_over_date(picker);
        let mut found = picker.require(&TIME)?;
        let words = words(&columns.headings[found.column].text);
        let says = |list| words.iter().any(|word| has(list, word));
        let (is_elapsed, is_of_day) =
            (says(FROM_LAUNCH), says(FROM_MIDNIGHT) && !says(FROM_LAUNCH));
        if columns.holds_numbers(found.column) {
            // Such numbers may be hours, or 130405 for 13:04:05.
            if found.unit == Some(&units::CLOCK) {
                return Err(picker.refusal(format!(
                    "the column {} holds plain numbers and no clock times; if they count seconds, \
                     write {}, and else write them like 13:04:05",
                    picker.heading(found.column),
                    picker.choices.unit_line(&TIME, "s"),
                )));
            }
            if found.unit.is_none() {
                let heading = picker.heading(found.column);
                picker.warnings.push(format!(
                    "the column {heading} has no unit; assumed s, or Unix time if it is that large"
                ));
                found = found.assuming(&units::SECOND);
            }
        }
        picker.take(&TIME, found);
        Ok(Self { found, is_elapsed, is_of_day })
    }

    pub fn stamp(&self, columns: &Columns, row: &Row) -> Result<Flagged<Stamp>> {
        let cell = row.cell(self.found.column);
        let written = || Stamp::parse(cell, self.is_elapsed).ok_or(Flag::NotANumber);
        if cell.contains(':') {
            return Ok(written());
        }
        Ok(match number(columns, row, self.found.column)? {
            Err(Flag::NotANumber) => written(),
            number => {
                number.map(|number| Stamp::of_seconds(self.found.convert(number), self.is_of_day))
            }
        })
    }

    /// The refusal of a row's time.
    pub fn refusal(&self, columns: &Columns, row: &Row, fault: &str) -> Error {
        let column = self.found.column;
        let (cell, heading) = (quoted(row.cell(column)), quoted(&columns.headings[column].text));
        Error::input(format!("{cell} in the column {heading} {fault}")).at_line(row.line)
    }
}

/// Completes a [`TimeColumn::refusal`] of text.
pub(super) const NO_TIME: &str = "is no time; write seconds after launch, or a clock time such as \
                                  13:04:05.5 or 2026-02-01T13:04:05.5";

/// The moment from which times are counted.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Timeline {
    /// Its clock time, if that is known.
    zero: Option<Clock>,
    /// Whether it is the launch.
    is_launch: bool,
}

impl Timeline {
    /// From the launch, at the clock time `text`.
    pub fn from_launch(text: &str) -> Result<Self> {
        let text = text.trim();
        let unix = text.parse().ok().filter(|seconds: &f64| seconds.is_finite());
        match unix
            .map(|seconds| Stamp::of_seconds(seconds, false))
            .or_else(|| Stamp::parse(text, false))
        {
            Some(Stamp::Clock(clock)) => Ok(Self { zero: Some(clock), is_launch: true }),
            _ => Err(Error::input(format!(
                "the launch time {} is no clock time with seconds, such as 13:04:00 or \
                 2026-02-01T13:04:00Z",
                quoted(text)
            ))),
        }
    }

    /// That of a file whose first time is `stamp`.
    pub(super) fn starting_with(stamp: Stamp) -> Self {
        match stamp {
            Stamp::Clock(clock) => Self { zero: Some(clock), is_launch: false },
            Stamp::Elapsed(_) | Stamp::WithoutSeconds => Self { zero: None, is_launch: true },
        }
    }

    /// Seconds from the zero, or what completes a [`TimeColumn::refusal`].
    pub(super) fn seconds(&self, stamp: Stamp) -> std::result::Result<f64, &'static str> {
        match (stamp, self.zero) {
            (Stamp::Elapsed(seconds), _) if self.is_launch => Ok(seconds),
            (Stamp::Clock(clock), Some(zero)) => Ok(clock.since(&zero)),
            (Stamp::Elapsed(LONGEST_FLIGHT..), _) => {
                Err("is no clock time, and too late to count from launch; head seconds of the day \
                 `UT (s)`, and save a spreadsheet's dates and times like 2026-02-01 13:04:05")
            }
            (Stamp::Elapsed(_), _) => Err(
                "counts from launch, but the trajectory starts with a clock time; give the clock \
                 time of the launch, like `--launch 13:04:00`, or choose times of one kind with \
                 `--column`",
            ),
            (Stamp::Clock(_), None) => Err(
                "is a clock time, but the trajectory counts from launch; give the clock time of \
                 the launch, like `--launch 13:04:00` (00:00:00 if this counts from launch too), \
                 or choose times of one kind with `--column`",
            ),
            (Stamp::WithoutSeconds, _) => Err(
                "has no seconds, and a rocket climbs 100 km in a minute; save the times with their \
                 seconds, or write minutes and seconds after launch like T+01:30",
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
