//! The local search: sequential quadratic programming (SQP) in a trust region, as an argmin solver.
//!
//! It minimises the highest row of the score, plus a penalty on each limit's highest row where that is positive.
//! Such a function has kinks at its optimum, where a simplex or a gradient method stalls. This is the Sℓ₁QP method,
//! with second-order corrections (Nocedal and Wright, *Numerical Optimization*, 2nd edition, chapter 18).

use std::collections::BTreeSet;

use argmin::core::{Error, Executor, IterState, KV, Problem, Solver, State, TerminationReason};
use nalgebra::{DMatrix, DVector};

use super::quadratic::Linearised;
use super::space::{Cell, free_axes};

/// The step of the finite differences. Coordinates are mostly logarithms, so it is a share of each value.
const DIFFERENCE_STEP: f64 = 2e-6;
/// It ends when a step promises less than this in dB, is shorter than this, or is the last of so many.
const LEAST_GAIN: f64 = 1e-8;
const SHORTEST_STEP: f64 = 1e-9;
const MOST_STEPS: u64 = 80;
/// A step that ends this near a bound has reached it, but for rounding.
const ON_BOUND: f64 = 1e-10;
/// The first radius of the trust region, and the first guess of the curvature: so low that the region sets the step.
const FIRST_RADIUS: f64 = 0.5;
const FIRST_CURVATURE: f64 = 1e-3;
/// Added to the curvature at each update, so that it never becomes singular.
const LEAST_CURVATURE: f64 = 1e-7;
/// A step is taken if it keeps this share of its promise, and the region grows if it keeps the second.
const ACCEPTABLE: f64 = 0.1;
const GOOD: f64 = 0.5;
/// After so many tries of one step, the region shrinks to this share of it.
const TRIES: usize = 3;
const SHRINK: f64 = 0.3;
/// An overlap weighs this many times a broken limit, since beyond it there is no design to evaluate.
const CLEARANCE_WEIGHT: f64 = 100.0;

/// What a row belongs to. Of the rows of one kind, only the highest counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum RowKind {
    Minimised,
    /// One of the limits, by any number that tells it from the others.
    Limit(usize),
    Clearance,
}

/// The level of one smooth function of the design. A limit is met where its rows are not positive.
pub(super) type Row = (RowKind, f64);

/// The rows at a point, or `None` where there is no design. If it is told the one coordinate that has moved, a row
/// that does not depend on that may be left as NaN.
type Rows<'a> = &'a dyn Fn(&[f64], Option<usize>) -> Option<Vec<Row>>;

type Current = IterState<Vec<f64>, (), (), (), (), f64>;
type Stepped = Result<(Current, Option<KV>), Error>;

/// The value of each of `count` rows. Those past the last of `rows` are 0.
fn padded(rows: &[Row], count: usize) -> DVector<f64> {
    DVector::from_fn(count, |row, _| rows.get(row).map_or(0.0, |(_, level)| *level))
}

struct Refinement<'a> {
    cell: &'a Cell,
    free: Vec<usize>,
    /// Of each kind of row that there is.
    weights: Vec<f64>,
    /// For each row, its index in `weights`. Every limit has one more row at the end, which is always 0, since
    /// nothing is gained by being far inside it.
    groups: Vec<usize>,
    x: Vec<f64>,
    values: DVector<f64>,
    gradients: DMatrix<f64>,
    hessian: DMatrix<f64>,
    radius: f64,
}

impl Refinement<'_> {
    /// The values at `x`, if there is a design. argmin counts the evaluation.
    fn evaluate(
        &self,
        problem: &mut Problem<Rows>,
        x: &[f64],
        moved: Option<usize>,
    ) -> Option<DVector<f64>> {
        let rows = problem.problem("rows_count", |rows| Ok(rows(x, moved))).ok()??;
        Some(padded(&rows, self.groups.len()))
    }

    fn linearised<'a>(&'a self, values: &'a DVector<f64>) -> Linearised<'a> {
        let Self { groups, weights, gradients, .. } = self;
        Linearised { groups, weights, values, gradients }
    }

    fn merit(&self, values: &DVector<f64>) -> f64 {
        self.linearised(values).merit(values)
    }

    /// `x` after `step`; exactly on a bound that it reaches.
    fn moved(&self, step: &DVector<f64>) -> Vec<f64> {
        let mut x = self.x.clone();
        for (&i, step) in self.free.iter().zip(step) {
            let to = x[i] + step;
            x[i] =
                self.cell[i].into_iter().find(|bound| (to - bound).abs() < ON_BOUND).unwrap_or(to);
        }
        x
    }

    fn differentiate(&self, problem: &mut Problem<Rows>) -> DMatrix<f64> {
        let mut gradients = DMatrix::zeros(self.free.len(), self.values.len());
        let mut x = self.x.clone();
        for (k, &i) in self.free.iter().enumerate() {
            let is_at_top = self.x[i] + DIFFERENCE_STEP > self.cell[i][1];
            let inward = if is_at_top { -DIFFERENCE_STEP } else { DIFFERENCE_STEP };
            for step in [inward, -inward] {
                x[i] = self.x[i] + step;
                if let Some(values) = self.evaluate(problem, &x, Some(i)) {
                    let changes = values.as_slice().iter().zip(self.values.as_slice());
                    let columns = gradients.as_mut_slice().chunks_mut(self.free.len());
                    for (column, (moved, here)) in columns.zip(changes) {
                        column[k] = if moved.is_nan() { 0.0 } else { (moved - here) / step };
                    }
                    break;
                }
            }
            x[i] = self.x[i];
        }
        gradients
    }

    /// Powell's damped BFGS update, which keeps the curvature positive (Nocedal and Wright, Procedure 18.2).
    /// A step as short as the finite differences shows only their rounding.
    fn learn_curvature(&mut self, step: &DVector<f64>, change: DVector<f64>) {
        let pushed = &self.hessian * step;
        let (expected, seen) = (step.dot(&pushed), step.dot(&change));
        if step.amax() > 10.0 * DIFFERENCE_STEP && expected > 0.0 {
            let share =
                if seen < 0.2 * expected { 0.8 * expected / (expected - seen) } else { 1.0 };
            let change = change * share + &pushed * (1.0 - share);
            self.hessian.ger(1.0 / step.dot(&change), &change, &change, 1.0);
            self.hessian.ger(-1.0 / expected, &pushed, &pushed, 1.0);
            self.hessian.set_diagonal(&self.hessian.diagonal().add_scalar(LEAST_CURVATURE));
        }
    }
}

impl Solver<Rows<'_>, Current> for Refinement<'_> {
    fn name(&self) -> &str {
        "Sequential quadratic programming"
    }

    fn init(&mut self, problem: &mut Problem<Rows>, state: Current) -> Stepped {
        self.gradients = self.differentiate(problem);
        Ok((state.cost(self.merit(&self.values)), None))
    }

    fn next_iter(&mut self, problem: &mut Problem<Rows>, state: Current) -> Stepped {
        let room = |&i: &usize| {
            let [low, high] = self.cell[i].map(|bound| bound - self.x[i]);
            [low.max(-self.radius), high.min(self.radius)]
        };
        let bounds: Vec<[f64; 2]> = self.free.iter().map(room).collect();
        let (mut step, multipliers) = self.linearised(&self.values).solve(&self.hessian, &bounds);
        let (merit, reach) = (self.merit(&self.values), step.amax());
        let promised = merit
            - self.merit(&(&self.values + self.linearised(&self.values).changes(&step)))
            - step.dot(&(&self.hessian * &step)) / 2.0;
        if promised.is_nan() || promised < LEAST_GAIN || reach < SHORTEST_STEP {
            return Ok((state.terminate_with(TerminationReason::SolverConverged), None));
        }
        // A good step along a curved limit leaves it a little (the Maratos effect). So a step that fails is
        // corrected for the curvature that it has just shown, and tried again.
        for _ in 0..TRIES {
            let x = self.moved(&step);
            let Some(values) = self.evaluate(problem, &x, None) else { break };
            let kept = (merit - self.merit(&values)) / promised;
            if kept > ACCEPTABLE {
                self.radius = if kept > GOOD { self.radius.max(2.0 * reach) } else { self.radius };
                (self.x, self.values) = (x, values);
                let gradients = self.differentiate(problem);
                self.learn_curvature(&step, (&gradients - &self.gradients) * multipliers);
                self.gradients = gradients;
                return Ok((state.cost(self.merit(&self.values)), None));
            }
            let corrected = values - self.linearised(&self.values).changes(&step);
            step = self.linearised(&corrected).solve(&self.hessian, &bounds).0;
        }
        self.radius = SHRINK * reach;
        Ok((state, None))
    }
}

/// The local minimum near `x` in `cell`, with a `penalty` in dB for each neper past a limit, and the
/// number of evaluations.
pub(super) fn refine(rows: Rows, x: Vec<f64>, cell: &Cell, penalty: f64) -> (Vec<f64>, u64) {
    let free = free_axes(cell);
    if free.is_empty() {
        return (x, 0);
    }
    let Some(first) = rows(&x, None) else { return (x, 1) };
    let kinds = Vec::from_iter(BTreeSet::from_iter(first.iter().map(|(kind, _)| *kind)));
    let weight = |kind: &RowKind| match kind {
        RowKind::Minimised => 1.0,
        RowKind::Limit(_) => penalty,
        RowKind::Clearance => CLEARANCE_WEIGHT * penalty,
    };
    let groups = first.iter().map(|(kind, _)| kinds.partition_point(|other| other < kind));
    let zeros = (0..kinds.len()).filter(|group| kinds[*group] != RowKind::Minimised);
    let groups: Vec<usize> = groups.chain(zeros).collect();
    let solver = Refinement {
        cell,
        weights: kinds.iter().map(weight).collect(),
        x,
        values: padded(&first, groups.len()),
        groups,
        gradients: DMatrix::zeros(0, 0),
        hessian: DMatrix::identity(free.len(), free.len()) * FIRST_CURVATURE,
        radius: FIRST_RADIUS,
        free,
    };
    let executor = Executor::new(rows, solver).configure(|state| state.max_iters(MOST_STEPS));
    let result = executor.timer(false).run().expect("no step returns an error");
    (result.solver.x, 1 + result.problem.counts.values().sum::<u64>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reaches_a_corner_on_a_curved_limit() {
        // The larger of −x and −y in the unit circle is least at x = y = 1/√2; z goes to its bound.
        let rows = |p: &[f64], _| {
            let circle = (RowKind::Limit(0), p[0] * p[0] + p[1] * p[1] - 1.0);
            Some(vec![(RowKind::Minimised, p[2] - p[0]), (RowKind::Minimised, p[2] - p[1]), circle])
        };
        let (x, _) =
            refine(&rows, vec![-2.0, 0.3, 0.9], &vec![[-3.0, 3.0], [-3.0, 3.0], [0.1, 1.0]], 100.0);
        assert!(x[..2].iter().all(|x| (x - 0.5_f64.sqrt()).abs() < 1e-6) && x[2] == 0.1, "{x:?}");
    }
}
