//! Why readings do not fit. Each likely slip is undone in turn, and the fit is tried again.

use std::f64::consts::PI;
use std::fmt;

use rayon::prelude::*;

use super::model::{Model, Prior, Quantity, Reading};
use super::solver::Solution;
use crate::interrupt::Interrupt;

/// A value that is off by more than so many of its tolerances is not near them.
const FAR: f64 = 3.0;
/// A χ² this many of its standard deviations above its mean is no chance.
const SIGNIFICANT: f64 = 4.0;
/// A slip must lower χ² by this much, which chance does not: five standard deviations.
const CONVINCING: f64 = 25.0;
/// Slips whose χ² is within this of the best one's are as likely as it is.
const AS_LIKELY: f64 = 9.0;
/// Each slip is first tried on about this many of the readings.
const SCREENED_READINGS: usize = 60;
/// It is dropped if their χ² is this many times its mean. For a slip that fits all readings, that is over ten
/// standard deviations.
const HOPELESS: f64 = 3.0;

/// Where a reading stands.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Line {
    /// Its index among all readings.
    index: usize,
    /// In its file, from 1.
    number: usize,
    /// The number of its file from 1, if there are several.
    file: Option<usize>,
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.number)?;
        self.file.map_or(Ok(()), |file| write!(f, " of file {file}"))
    }
}

/// One slip that would account for the readings.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Cause {
    ReversedPhase,
    ReversedGain,
    /// The generator was read against the amplifier's input.
    Reciprocal,
    Inverted,
    /// The reading on this line is wrong.
    Outlier(Line),
    /// A part, a dummy or the meter's gain has this value, far from its own.
    Wrong(Quantity, f64),
}

impl Cause {
    /// `model` with the slip undone, or with the wrong value set free as the last unknown.
    fn undone(self, model: &Model) -> Model {
        let mut model = model.clone();
        let mut each = |signs: [f64; 2], turn: f64| {
            for Reading { gain, phase, .. } in &mut model.readings {
                *gain = gain.map(|gain| signs[0] * gain);
                *phase = phase.map(|phase| signs[1] * phase + turn);
            }
        };
        match self {
            Self::ReversedPhase => each([1.0, -1.0], 0.0),
            Self::ReversedGain => each([-1.0, 1.0], 0.0),
            Self::Reciprocal => each([-1.0, -1.0], 0.0),
            Self::Inverted => each([1.0, 1.0], PI),
            Self::Outlier(line) => _ = model.readings.remove(line.index),
            Self::Wrong(quantity, _) => {
                model.unknowns.retain(|(other, _)| *other != quantity);
                model.unknowns.push((quantity, Prior::Vague));
            }
        }
        model
    }
}

impl Solution {
    /// Whether it [`Self::is_near`], and the readings scatter about it by no more than the meter's errors.
    pub(super) fn is_good(&self, model: &Model) -> bool {
        let count = self.misfits.len() as f64;
        self.chi_squared() <= count + SIGNIFICANT * (2.0 * count).sqrt() && self.is_near(model)
    }

    /// Whether every toleranced value is near its tolerance, and none has changed its sign.
    pub(super) fn is_near(&self, model: &Model) -> bool {
        model.unknowns.iter().zip(&self.unknowns).all(|(&(quantity, prior), deviations)| {
            let Prior::Within(tolerance) = prior else { return true };
            let nominal = model.nominal.get(quantity);
            let value = prior.value(nominal, *deviations);
            (value - nominal).abs() <= FAR * tolerance && (value > 0.0 || nominal == 0.0)
        })
    }
}

/// Whether a few of the readings already show that nothing fits them all. Most slips end here, so the time that
/// they take does not grow with the readings.
fn is_hopeless(model: &Model) -> bool {
    model.readings.len() > 2 * SCREENED_READINGS
        && Solution::of(&model.thinned(SCREENED_READINGS))
            .is_some_and(|found| found.chi_squared() > HOPELESS * found.misfits.len() as f64)
}

/// The slips of which any one would make the readings fit, the likeliest first. `solution` is the fit
/// without any, and `suspects` are the values that may be wrong.
pub(super) fn find(
    model: &Model,
    solution: Option<&Solution>,
    suspects: Vec<Quantity>,
    file_starts: &[usize],
    interrupt: &Interrupt,
) -> Vec<Cause> {
    let mut slips =
        vec![Cause::ReversedPhase, Cause::ReversedGain, Cause::Reciprocal, Cause::Inverted];
    slips.extend(suspects.into_iter().map(|quantity| Cause::Wrong(quantity, f64::NAN)));
    let setup = solution.map_or(model.nominal.clone(), |found| model.setup(&found.unknowns));
    let misfit = |reading: &Reading| {
        let [gain, phase] = setup.excess(reading).map(Option::unwrap_or_default);
        (gain / model.accuracy.gain).hypot(phase / model.accuracy.phase)
    };
    let farthest =
        model.readings.iter().enumerate().max_by(|a, b| misfit(a.1).total_cmp(&misfit(b.1)));
    if let Some((index, reading)) = farthest.filter(|_| model.readings.len() > 1) {
        let file =
            (file_starts.len() > 1).then(|| file_starts.partition_point(|start| *start <= index));
        slips.push(Cause::Outlier(Line { index, number: reading.line, file }));
    }

    // A value that is far off is named even if it fits little better than under its own prior.
    let bar =
        solution.filter(|it| it.is_near(model)).map_or(f64::INFINITY, |it| it.cost() - CONVINCING);
    let tried = |slip: Cause| {
        interrupt.check();
        let model = slip.undone(model);
        if is_hopeless(&model) {
            return None;
        }
        let found = Solution::of(&model).filter(|it| it.is_good(&model))?;
        let slip = match slip {
            Cause::Wrong(quantity, _) => {
                Cause::Wrong(quantity, model.setup(&found.unknowns).get(quantity))
            }
            plain => plain,
        };
        (found.cost() < bar).then_some((slip, found.cost()))
    };
    let mut causes: Vec<(Cause, f64)> = slips.into_par_iter().filter_map(tried).collect();
    causes.sort_by(|a, b| a.1.total_cmp(&b.1));
    let likely = causes.iter().take_while(|(_, cost)| *cost <= causes[0].1 + AS_LIKELY);
    likely.map(|(cause, _)| *cause).collect()
}
