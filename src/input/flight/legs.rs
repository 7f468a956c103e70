//! The apogee of flight data that have their own altitudes.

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

/// The altitudes of the rows so far.
#[derive(Default)]
pub(super) struct Climb {
    first: Option<f64>,
    /// The highest altitude, with its time and its line.
    top: (f64, Option<f64>, usize),
    /// The lowest altitude that lies clearly below an earlier one.
    trough: Option<f64>,
    climbs_again: bool,
    /// Whether the altitudes differ at all.
    varies: bool,
    /// The earliest time and the latest.
    span: Option<[f64; 2]>,
}

impl Climb {
    pub fn add(&mut self, altitude: f64, time: Option<f64>, line: usize) {
        if altitude >= HIGHEST {
            return;
        }
        self.varies |= *self.first.get_or_insert(altitude) != altitude;
        self.climbs_again |= self.trough.is_some_and(|trough| altitude > trough + JITTER);
        if altitude > self.top.0 {
            self.top = (altitude, time, line);
        } else if altitude < self.top.0 - JITTER {
            self.trough = Some(altitude.min(self.trough.unwrap_or(altitude)));
        }
        if let Some(time) = time {
            let [start, end] = self.span.unwrap_or([time; 2]);
            self.span = Some([start.min(time), end.max(time)]);
        }
    }

    /// Times show the turn in any order of the rows. Without them, the rows must climb and then fall.
    pub fn turn(self) -> Option<Turn> {
        match (self.top, self.span) {
            ((_, Some(time), _), Some([start, end])) if start < end && self.varies => {
                Some(Turn::AtTime(if time == start { f64::NEG_INFINITY } else { time }))
            }
            ((top, _, line), _) => {
                (self.first? < top - JITTER && self.trough.is_some() && !self.climbs_again)
                    .then_some(Turn::AtLine(line))
            }
        }
    }
}

impl Turn {
    pub(super) fn leg(self, time: Option<f64>, line: usize) -> Option<Leg> {
        let climbs = match self {
            Self::AtTime(turn) => time? <= turn,
            Self::AtLine(turn) => line <= turn,
        };
        Some(if climbs { Leg::Up } else { Leg::Down })
    }
}
