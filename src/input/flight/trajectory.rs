//! A table of time and altitude.

use std::io::Read;

use super::names::{ALTITUDE, TRAJECTORY};
use super::time::{NO_TIME, TimeColumn, Timeline};
use super::{Account, is_marker, metres, take_with_unit};
use crate::conversion::{Flag, Trajectory};
use crate::input::table::{self, Choices, drop_nines};
use crate::wording::counted;
use crate::{Error, Result};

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
        let altitude = take_with_unit(&mut picker, &ALTITUDE)?;
        let mut heights = table.numbers(altitude.column)?;
        drop_nines(&mut heights, 999.0, 1.5);

        let (mut timeline, mut fixes) = (launch, Vec::new());
        for (row, height) in table.rows.iter().zip(heights) {
            let seconds = match time.stamp(columns, row)? {
                Ok(stamp) => timeline.get_or_insert(Timeline::starting_with(stamp)).seconds(stamp),
                Err(Flag::NotANumber) => Err(NO_TIME),
                Err(_) => Ok(f64::NAN),
            };
            let height = height.filter(|height| !is_marker(*height));
            fixes.push([
                seconds.map_err(|fault| time.refusal(columns, row, fault))?,
                height.map_or(f64::NAN, |height| metres(altitude, height)),
            ]);
        }
        let trajectory = Trajectory::new(fixes.iter().copied()).map_err(|fault| {
            Error::input(fault.message)
                .at_line(fault.fix.map_or(table.line, |at| table.rows[at].line))
        })?;
        let timeline = timeline.expect("a trajectory has a time");

        let mut warnings = table.warnings.clone();
        let mut lacking =
            table.rows.iter().zip(&fixes).filter(|(_, fix)| (fix[0] + fix[1]).is_nan());
        if let Some((first, _)) = lacking.next() {
            let (rows, line) = (counted(1 + lacking.count(), "row"), first.line);
            warnings.push(format!(
                "left out {rows} with no time or no altitude, starting at line {line}"
            ));
        }
        warnings.extend(trajectory.doubt());
        Ok((
            Self { trajectory, timeline },
            Account { read: picker.finish(&mut warnings), warnings },
        ))
    }
}
