//! The altitude and the leg at a time.

use super::{Flag, Flagged, Position};
use crate::ionosphere::Leg;
use crate::units::{kilometres, metres};
use crate::wording::{brief, counted};

/// Across a longer step (s), a straight line misses a falling body by more than 120 m.
const LONG_STEP: f64 = 10.0;
/// A long step is a gap if it is also more than this many times the usual one.
const GAP_STEPS: f64 = 3.0;
/// m/s².
const GRAVITY: f64 = 9.8;
/// No rocket is faster (m/s), and no fix is further off (m).
const FASTEST: f64 = 12e3;
const SCATTER: f64 = 1e3;
/// Two fixes at one time are one fix if they lie this close (m), as when a time is rounded.
const SAME_FIX: f64 = 100.0;
/// Above this altitude (m) nothing floats or hangs from a parachute.
const FREE_FALL: f64 = 60e3;

/// Altitude against time.
#[derive(Debug, Clone)]
pub(crate) struct Trajectory {
    /// s and m: at least two, in strictly rising time.
    fixes: Vec<[f64; 2]>,
    /// The longest step that is interpolated, s.
    longest_step: f64,
    /// The time from which the rocket falls, s.
    apogee: f64,
    /// The fixes that were left out as [`held`], and the altitude of the first, m.
    held: Option<(usize, f64)>,
}

/// Why fixes are no trajectory.
#[derive(Debug)]
pub(crate) struct Fault {
    /// The index of the fix at fault, if one is.
    pub fix: Option<usize>,
    pub message: String,
}

impl Trajectory {
    /// From times (s) and altitudes (m) in any order. A fix that lacks either is left out.
    pub fn new(fixes: impl IntoIterator<Item = [f64; 2]>) -> Result<Self, Fault> {
        let is_whole = |(_, fix): &(usize, [f64; 2])| fix.iter().all(|value| value.is_finite());
        let mut fixes: Vec<_> = fixes.into_iter().enumerate().filter(is_whole).collect();
        fixes.sort_by(|(_, a), (_, b)| a[0].total_cmp(&b[0]));
        fixes.dedup_by(|(_, b), (_, a)| a[0] == b[0] && (a[1] - b[1]).abs() <= SAME_FIX);
        let mut stale = held(&fixes.iter().map(|(_, fix)| *fix).collect::<Vec<_>>()).into_iter();
        let stale: Vec<_> = fixes.extract_if(.., |_| stale.next() == Some(true)).collect();
        let held = stale.first().map(|(_, [_, altitude])| (stale.len(), *altitude));
        for (&(_, [before, from]), &(index, [after, to])) in fixes.iter().zip(fixes.iter().skip(1))
        {
            let message = if before == after {
                let [from, to] = [from, to].map(kilometres);
                format!(
                    "the trajectory is at {from} and at {to} at one time; keep one, or give the \
                     times with all their digits"
                )
            } else if (to - from).abs() > SCATTER + FASTEST * (after - before) {
                let [from, to] = [from, to].map(kilometres);
                format!(
                    "the trajectory jumps from {from} to {to} in {} s; check its units, and remove \
                     any bad fix",
                    brief(after - before)
                )
            } else {
                continue;
            };
            return Err(Fault { fix: Some(index), message });
        }
        let fixes: Vec<[f64; 2]> = fixes.into_iter().map(|(_, fix)| fix).collect();
        let mut steps: Vec<f64> = fixes.windows(2).map(|pair| pair[1][0] - pair[0][0]).collect();
        if steps.is_empty() {
            let message = "a trajectory needs at least two times with an altitude".to_owned();
            return Err(Fault { fix: None, message });
        }
        steps.sort_by(f64::total_cmp);
        let longest_step = LONG_STEP.max(GAP_STEPS * steps[(steps.len() - 1) / 2]);
        let highest = (0..fixes.len()).max_by(|a, b| fixes[*a][1].total_cmp(&fixes[*b][1]));
        let apogee = highest.filter(|at| *at > 0).map_or(f64::NEG_INFINITY, |at| fixes[at][0]);
        Ok(Self { fixes, longest_step, apogee, held })
    }

    /// The first time and the last, s.
    pub fn span(&self) -> [f64; 2] {
        [self.fixes[0][0], self.fixes[self.fixes.len() - 1][0]]
    }

    /// Linear between two fixes, and never extrapolated.
    pub fn at(&self, time: f64) -> Flagged<Position> {
        // As an `f64`, Unix time is no finer than this, s.
        const SAME: f64 = 1e-6;
        if !time.is_finite() {
            return Err(Flag::MissingValue);
        }
        let later = self.fixes.partition_point(|fix| fix[0] <= time + SAME);
        let [before, from] = self.fixes[later.checked_sub(1).ok_or(Flag::TimeOutside)?];
        let altitude = match self.fixes.get(later) {
            _ if time <= before + SAME => from,
            None => return Err(Flag::TimeOutside),
            Some([after, _]) if after - before > self.longest_step + SAME => {
                return Err(Flag::TrajectoryGap);
            }
            Some([after, to]) => from + (to - from) * (time - before) / (after - before),
        };
        let leg = if time <= self.apogee + SAME { Leg::Up } else { Leg::Down };
        Ok(Position { altitude, leg: Some(leg) })
    }

    /// What to warn of: fixes that were left out, and long steps that are interpolated.
    pub fn warnings(&self) -> Vec<String> {
        let held = self.held.map(|(count, altitude)| {
            format!(
                "left out {} in which the altitude repeats, first at {}: nothing stays at one height \
                 there, but a GPS receiver that has lost lock repeats its last fix",
                counted(count, "row"),
                kilometres(altitude)
            )
        });
        let steps = self.fixes.windows(2).map(|pair| pair[1][0] - pair[0][0]);
        let step = steps.filter(|step| *step <= self.longest_step).fold(0.0, f64::max);
        let coarse = (step > 1.001 * LONG_STEP).then(|| {
            format!(
                "the trajectory has steps of {} s, across which a straight line misses a coasting \
                 rocket by up to {}; give a finer one",
                brief(step),
                metres(GRAVITY * step * step / 8.0)
            )
        });
        held.into_iter().chain(coarse).collect()
    }
}

/// Which of `fixes`, in rising time, only repeat the altitude of an earlier one.
///
/// Rounded altitudes also repeat, near the apogee. So a run of equal ones counts as held only if a
/// body that coasted on from the fixes before it, z = v·t − g·t²/2, would have left it.
fn held(fixes: &[[f64; 2]]) -> Vec<bool> {
    let is_in_kilometres = fixes.iter().all(|fix| fix[1] % 1e3 == 0.0);
    let tolerance = 2.0 * if is_in_kilometres { SCATTER } else { SAME_FIX };
    let top = fixes.iter().map(|fix| fix[1]).fold(0.0, f64::max);
    let (mut held, mut earlier) = (Vec::new(), None::<[f64; 2]>);
    for run in fixes.chunk_by(|a, b| a[1] == b[1]) {
        let [start, altitude] = run[0];
        let straddles_apogee = run.len() == 2 && altitude == top;
        let is_held = earlier.replace(run[0]).is_some_and(|[before, from]| {
            let speed = (altitude - from) / (start - before) - GRAVITY * (start - before) / 2.0;
            let leaves = |t: f64| (speed * t - GRAVITY * t * t / 2.0).abs() > tolerance;
            altitude > FREE_FALL
                && !straddles_apogee
                && run.iter().any(|fix| leaves(fix[0] - start))
        });
        held.extend((0..run.len()).map(|at| at > 0 && is_held));
    }
    held
}

#[cfg(test)]
mod tests {
    use super::*;

    fn place(trajectory: &Trajectory, time: f64) -> Result<(f64, Leg), Flag> {
        trajectory.at(time).map(|at| (at.altitude, at.leg.unwrap()))
    }

    #[test]
    fn it_is_interpolated_between_fixes_but_not_beyond_them_or_across_a_gap() {
        let fixes = [[4.0, 9e3], [0.0, 1e3], [2.0, 5e3], [3.0, f64::NAN], [15.0, 8e3], [17.0, 7e3]];
        let trajectory = Trajectory::new(fixes).unwrap();
        for (time, expected) in [
            (-0.1, Err(Flag::TimeOutside)),
            (0.0, Ok((1e3, Leg::Up))),
            (3.5, Ok((8e3, Leg::Up))),
            (4.0, Ok((9e3, Leg::Up))),
            (4.1, Err(Flag::TrajectoryGap)),
            (15.0, Ok((8e3, Leg::Down))),
            (16.0, Ok((7.5e3, Leg::Down))),
            (17.0, Ok((7e3, Leg::Down))),
            (17.1, Err(Flag::TimeOutside)),
        ] {
            assert_eq!(place(&trajectory, time), expected, "{time}");
        }
        assert_eq!(trajectory.warnings(), [""; 0]);
    }

    #[test]
    fn evenly_long_steps_are_no_gaps_but_are_told() {
        let trajectory = Trajectory::new([[0.0, 2e5], [40.0, 1.9e5], [80.0, 1.7e5]]).unwrap();
        assert_eq!(place(&trajectory, 0.0), Ok((2e5, Leg::Down)));
        assert_eq!(place(&trajectory, 60.0), Ok((1.8e5, Leg::Down)));
        assert!(trajectory.warnings()[0].contains("1.96 km"));
    }

    #[test]
    fn a_lost_fix_and_a_time_with_two_altitudes_are_refused() {
        for (last, cause) in [([2.0, 0.0], "jumps from 101 km to 0 km"), ([1.0, 102e3], "one time")]
        {
            let fault = Trajectory::new([[0.0, 100e3], [1.0, 101e3], last]).unwrap_err();
            assert!(fault.fix == Some(2) && fault.message.contains(cause), "{fault:?}");
        }
    }
}
