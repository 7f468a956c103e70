//! A table of time and altitude.

use std::io::Read;

use super::names::TRAJECTORY;
use super::time::{NO_TIME, TimeColumn, Timeline};
use super::{metres, take_altitude};
use crate::conversion::{Flag, Trajectory};
use crate::input::table::{self, Account, Choices, drop_nines};
use crate::{Error, Result};

/// An altitude of 999 or more nines is a marker, unless those beside it are within this factor.
const NINES: f64 = 999.0;
const NINES_STEP: f64 = 1.5;

/// A trajectory, and the moment from which its times count.
#[derive(Debug)]
pub(crate) struct Track {
    pub trajectory: Trajectory,
    pub timeline: Timeline,
}

impl Track {
    pub fn read(
        source: impl Read,
        choices: &Choices,
        launch: Option<Timeline>,
    ) -> Result<(Self, Account)> {
        let table = table::open_one(source, &TRAJECTORY, choices)?.whole()?;
        let (mut picker, columns) = (table.picker(choices), &table.columns);
        let time = TimeColumn::take(&mut picker, columns)?;
        let altitude = take_altitude(&mut picker, columns)?;
        let mut heights = table.numbers(altitude.column, &mut picker.warnings)?;
        drop_nines(&mut heights, NINES, NINES_STEP);
        let (what, fix) = NO_TIME.split_once("; ").unwrap_or_default();
        let read = |row| {
            Ok(match time.time(columns, row)? {
                Err(Flag::NotANumber) => {
                    Err(format!("{} {what}", columns.cell_named(row, time.found.column)))
                }
                time => Ok(time.ok()),
            })
        };
        let times = table.rows.iter().map(read).collect::<Result<_>>()?;
        let times = table.mostly_sound(times, fix, &mut picker.warnings)?;

        let first = times.iter().flatten().next().copied();
        time.warn_of_clock(&mut picker, columns, first);
        let timeline = launch.or(first.map(Timeline::starting_with));
        let timeline =
            timeline.map(|line| times.iter().flatten().fold(line, Timeline::heeding_leap));
        let mut fixes = Vec::new();
        for ((row, at), height) in table.rows.iter().zip(times).zip(heights) {
            let seconds = at.zip(timeline).map_or(Ok(f64::NAN), |(at, line)| line.seconds(at));
            fixes.push([
                seconds.map_err(|fault| columns.refusal(row, time.found.column, fault))?,
                height.map_or(f64::NAN, |height| metres(altitude, height)),
            ]);
        }
        let trajectory = Trajectory::new(fixes.iter().copied()).map_err(|fault| {
            Error::input(fault.message)
                .at_line(fault.fix.map_or(table.line, |at| table.rows[at].line))
        })?;
        let is_lacking = |row: usize| fixes[row].iter().any(|value| value.is_nan());
        picker.warnings.extend(table.left_out("with no time or no altitude", is_lacking));
        picker.warnings.extend(trajectory.warnings());
        let timeline = timeline.expect("a trajectory has a time");
        Ok((Self { trajectory, timeline }, picker.finish()))
    }
}
