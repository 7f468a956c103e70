//! A built front end's values, from its gain and phase behind dummy antennas. See `docs/bench.md`.

mod causes;
mod model;
mod solver;

use nalgebra::DMatrix;

pub(crate) use causes::Cause;
pub(crate) use model::{Accuracy, Quantity, Reading, Setup};

use crate::error::{Error, Result};
use crate::interrupt::Interrupt;
use crate::problem::{Slot, Tolerance};
use crate::units::Dimension;
use model::{Model, Prior};
use solver::Solution;

/// The capacitance that a dummy's leads and fixture may add or hide, F.
pub(crate) const FIXTURE: f64 = 0.5e-12;
/// An uncertainty is so many standard deviations, which hold 95 % of a normal distribution.
const COVERAGE: f64 = 1.96;
/// Readings that scatter by more than so many of the meter's errors are not explained.
const MOST_SCATTER: f64 = 2.5;
/// The readings determine a value if they cut its standard deviation to this share of its prior's.
const DETERMINED: f64 = 0.5;
/// Two values act alike if the cosine between their effects on the readings is above this.
const ALIKE: f64 = 0.99;

/// One toleranced value, as it was built. Numbers are SI.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Estimate {
    pub quantity: Quantity,
    pub nominal: f64,
    pub tolerance: f64,
    pub value: f64,
    /// Either way, at 95 %.
    pub uncertainty: f64,
    /// Whether the readings say much more of it than its tolerance did.
    pub is_determined: bool,
}

impl Estimate {
    pub fn is_outside(&self) -> bool {
        (self.value - self.nominal).abs() > self.tolerance
    }
}

/// Values that the readings cannot tell apart.
#[derive(Debug, Clone)]
pub(crate) struct Inseparable {
    pub quantities: Vec<Quantity>,
    /// Of capacitors in parallel: their sum and its uncertainty, F.
    pub sum: Option<[f64; 2]>,
}

/// What the readings say of a build.
#[derive(Debug, Clone)]
pub(crate) enum Finding {
    Explained {
        estimates: Vec<Estimate>,
        inseparable: Vec<Inseparable>,
        /// By how much the uncertainties were widened, if the readings scatter more than they should.
        widening: Option<f64>,
    },
    /// No values near the tolerances give them. Any one of these slips would.
    Unexplained(Vec<Cause>),
}

impl Finding {
    /// There are none unless the readings are explained.
    pub fn estimates(&self) -> &[Estimate] {
        match self {
            Self::Explained { estimates, .. } => estimates,
            Self::Unexplained(_) => &[],
        }
    }
}

/// The indices of unknowns in groups, each of which the readings see but cannot tell apart.
fn inseparable(information: &DMatrix<f64>) -> Vec<Vec<usize>> {
    // One can stand in for the other, to within the meter's error, over the range of the weaker.
    let are_alike = |a: usize, b: usize| {
        let [first, second] = [information[(a, a)], information[(b, b)]];
        let (overlap, weaker) = (information[(a, b)].powi(2) / (first * second), first.min(second));
        weaker > DETERMINED.powi(2) && overlap > ALIKE * ALIKE && (1.0 - overlap) * weaker < 1.0
    };
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for index in 0..information.nrows() {
        match groups.iter_mut().find(|group| group.iter().any(|other| are_alike(*other, index))) {
            Some(group) => group.push(index),
            None => groups.push(vec![index]),
        }
    }
    groups.retain(|group| group.len() > 1);
    groups
}

fn explained(model: &Model, solution: &Solution, widening: Option<f64>) -> Option<Finding> {
    let (setup, covariance) = (model.setup(&solution.unknowns), solution.covariance()?);
    // Each prior's standard deviation, in SI.
    let scale = |index: usize| model.unknowns[index].1.value(0.0, 1.0);
    let estimate = |(index, &(quantity, prior)): (usize, &(Quantity, Prior))| {
        let (Prior::Within(tolerance), share) = (prior, covariance[(index, index)].sqrt()) else {
            return None;
        };
        Some(Estimate {
            quantity,
            nominal: model.nominal.get(quantity),
            tolerance,
            value: setup.get(quantity),
            uncertainty: COVERAGE * share * scale(index),
            is_determined: share <= DETERMINED,
        })
    };
    let describe = |group: Vec<usize>| {
        let quantities: Vec<Quantity> = group.iter().map(|at| model.unknowns[*at].0).collect();
        // Capacitors are in parallel if a farad of each has the effect of a farad of the first.
        let effect = |at: usize| solution.information[(at, group[0])] / scale(at);
        let is_parallel = |at: &usize| {
            model.unknowns[*at].0.dimension() == Dimension::Capacitance
                && (effect(*at) / effect(group[0]) - 1.0).abs() < 1.0 - ALIKE
        };
        let pairs = group.iter().flat_map(|a| group.iter().map(move |b| (*a, *b)));
        let variance: f64 = pairs.map(|(a, b)| covariance[(a, b)] * scale(a) * scale(b)).sum();
        let sum = [quantities.iter().map(|it| setup.get(*it)).sum(), COVERAGE * variance.sqrt()];
        Inseparable { quantities, sum: group.iter().all(is_parallel).then_some(sum) }
    };
    Some(Finding::Explained {
        estimates: model.unknowns.iter().enumerate().filter_map(estimate).collect(),
        inseparable: inseparable(&solution.information).into_iter().map(describe).collect(),
        widening,
    })
}

/// Fits to `readings` each dummy's parts, and every value of the `nominal` front end that has one of
/// the `tolerances` and moves them. Returns the setup that fits best, and what follows from it.
///
/// `file_starts` holds the index of the first reading of each file.
pub(crate) fn fit(
    nominal: &Setup,
    tolerances: &[(Slot, Tolerance)],
    readings: &[Reading],
    file_starts: &[usize],
    accuracy: Accuracy,
    interrupt: &Interrupt,
) -> Result<(Setup, Finding)> {
    let is_seen = |slot: &Slot| {
        let (mut halved, value) = (nominal.clone(), nominal.design.get(*slot));
        let absent =
            || tolerances.iter().find(|it| it.0 == *slot).map_or(0.0, |it| it.1.apply(0.0, 1.0));
        halved.design.set(*slot, if value == 0.0 { absent() } else { value / 2.0 });
        readings.iter().any(|reading| halved.excess(reading) != nominal.excess(reading))
    };
    let mut unknowns = Vec::new();
    for &(slot, tolerance) in tolerances.iter().filter(|(slot, _)| is_seen(slot)) {
        let value = nominal.design.get(slot);
        unknowns.push((Quantity::Design(slot), Prior::Within(tolerance.apply(value, 1.0) - value)));
    }
    if unknowns.is_empty() {
        return Err(Error::input(
            "no value of the receiver has a tolerance, so there is nothing to fit; give one to each \
             part and stray capacitance that may differ, like `c: {value: 10 pF, tolerance: 1 pF}`",
        ));
    }
    let mut suspects: Vec<Quantity> =
        nominal.design.slots().into_iter().filter(is_seen).map(Quantity::Design).collect();
    suspects.push(Quantity::Meter);
    for (index, dummy) in nominal.dummies.iter().enumerate() {
        let [resistance, capacitance] =
            [Quantity::DummyResistance(index), Quantity::DummyCapacitance(index)];
        let [r, c] = dummy.parts();
        unknowns.extend(r.map(|r| (resistance, Prior::Within(accuracy.dummy * r))));
        unknowns.push((capacitance, Prior::Within(accuracy.dummy * dummy.capacitance + FIXTURE)));
        suspects.extend(r.and(Some(resistance)).into_iter().chain(c.and(Some(capacitance))));
    }

    let mut model =
        Model { nominal: nominal.clone(), readings: readings.to_vec(), accuracy, unknowns };
    let mut solution = Solution::of(&model);
    let (mut causes, mut widening) = (Vec::new(), None);
    if !solution.as_ref().is_some_and(|found| found.is_good(&model)) {
        causes = causes::find(&model, solution.as_ref(), suspects, file_starts, interrupt);
        // With no slip to blame, a little more scatter is taken as the meter's own.
        let near = solution.as_ref().filter(|found| found.is_near(&model) && causes.is_empty());
        let scatter = near.map(|found| (found.chi_squared() / found.misfits.len() as f64).sqrt());
        widening = scatter.filter(|scatter| *scatter <= MOST_SCATTER);
        let Some(factor) = widening else {
            let best = solution.map_or(nominal.clone(), |found| model.setup(&found.unknowns));
            return Ok((best, Finding::Unexplained(causes)));
        };
        model.accuracy =
            Accuracy { gain: factor * accuracy.gain, phase: factor * accuracy.phase, ..accuracy };
        solution = Solution::of(&model);
    }
    let found = solution
        .and_then(|it| Some((model.setup(&it.unknowns), explained(&model, &it, widening)?)));
    Ok(found.unwrap_or((nominal.clone(), Finding::Unexplained(causes))))
}
