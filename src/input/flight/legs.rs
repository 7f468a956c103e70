//! The apogee of flight data that have their own altitudes.

use super::Data;
use crate::Result;
use crate::ionosphere::Leg;

/// How far a tracked altitude may step back by noise or rounding, m.
const JITTER: f64 = 500.0;
/// An altitude above this (m) is a marker or a glitch, and no apogee.
const HIGHEST: f64 = 3e6;

/// The last of the rows that climb.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Turn {
    /// s.
    AtTime(f64),
    AtLine(usize),
}

impl Turn {
    /// Reads all of `data`. Times show the turn in any order of the rows; without them, the rows must
    /// climb and then fall. `between` is called after each batch.
    pub fn of(mut data: Data, mut between: impl FnMut() -> Result<()>) -> Result<Option<Self>> {
        let (mut top, mut top_time, mut top_line) = (f64::MIN, None, 0);
        let (mut bottom, mut start, mut end) = (f64::MAX, f64::MAX, f64::MIN);
        let (mut first, mut trough, mut climbs_again) = (None, f64::MAX, false);
        while let Some(batch) = data.next_batch()? {
            for entry in &batch {
                let altitude = entry.position.map(|position| position.altitude);
                let Some(altitude) = altitude.ok().filter(|at| *at < HIGHEST) else { continue };
                first.get_or_insert(altitude);
                climbs_again |= altitude > trough + JITTER;
                if altitude > top {
                    (top, top_time, top_line) = (altitude, entry.time, entry.line());
                } else if altitude < top - JITTER {
                    trough = trough.min(altitude);
                }
                bottom = bottom.min(altitude);
                if let Some(time) = entry.time {
                    (start, end) = (start.min(time), end.max(time));
                }
            }
            between()?;
        }
        if let Some(time) = top_time.filter(|_| start < end && bottom < top) {
            return Ok(Some(Self::AtTime(if time == start { f64::NEG_INFINITY } else { time })));
        }
        let turns = first.is_some_and(|first| first < top - JITTER) && trough < top;
        Ok((turns && !climbs_again).then_some(Self::AtLine(top_line)))
    }

    pub(super) fn leg(self, time: Option<f64>, line: usize) -> Option<Leg> {
        let climbs = match self {
            Self::AtTime(turn) => time? <= turn,
            Self::AtLine(turn) => line <= turn,
        };
        Some(if climbs { Leg::Up } else { Leg::Down })
    }
}
