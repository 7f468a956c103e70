//! The local search: sequential quadratic programming in a trust region, as an argmin solver.
//!
//! It minimises the highest score row plus a penalty on each limit's highest row, if that is
//! positive. Such a function has corners at its optimum, where a simplex or a gradient stalls.

use argmin::core::{
    Error, Executor, IterState, KV, Operator, Problem, Solver, State, TerminationReason,
};
use nalgebra::{DMatrix, DVector};

use super::active_set::{GROUPS, SCORE};
use super::quadratic::Linearised;
use super::space::Cell;

const DIFFERENCE_STEP: f64 = 2e-6;
/// It ends when a step promises less than this, dB.
const SETTLED: f64 = 1e-8;
const MOST_STEPS: u64 = 80;

/// Each row's group and level at a point, or `None` where there is no design.
struct Rows<F>(F);

impl<F: Fn(&[f64]) -> Option<Vec<(usize, f64)>>> Operator for Rows<F> {
    type Param = Vec<f64>;
    type Output = Option<Vec<(usize, f64)>>;

    /// Adds a row of 0 to each limit, since there is no gain in being far inside it.
    fn apply(&self, x: &Vec<f64>) -> Result<Self::Output, Error> {
        Ok(self.0(x).map(|mut rows| {
            let mut is_used = [false; GROUPS];
            rows.iter().for_each(|(group, _)| is_used[*group] = true);
            let limits = (SCORE + 1..GROUPS).filter(|group| is_used[*group]);
            rows.extend(limits.map(|group| (group, 0.0)));
            rows
        }))
    }
}

type Current = IterState<Vec<f64>, (), (), (), (), f64>;
trait Source: Operator<Param = Vec<f64>, Output = Option<Vec<(usize, f64)>>> {}
impl<O: Operator<Param = Vec<f64>, Output = Option<Vec<(usize, f64)>>>> Source for O {}

struct Refinement<'a> {
    cell: &'a Cell,
    free: Vec<usize>,
    weights: [f64; GROUPS],
    groups: Vec<usize>,
    x: Vec<f64>,
    values: DVector<f64>,
    gradients: DMatrix<f64>,
    hessian: DMatrix<f64>,
    radius: f64,
}

fn levels(problem: &mut Problem<impl Source>, x: &Vec<f64>) -> Result<Option<DVector<f64>>, Error> {
    Ok(problem
        .apply(x)?
        .map(|rows| DVector::from_iterator(rows.len(), rows.iter().map(|(_, level)| *level))))
}

impl Refinement<'_> {
    fn linearised<'a>(&'a self, values: &'a DVector<f64>) -> Linearised<'a> {
        Linearised {
            groups: &self.groups,
            weights: &self.weights,
            values,
            gradients: &self.gradients,
        }
    }

    fn merit(&self, values: &DVector<f64>) -> f64 {
        self.linearised(values).merit(values)
    }

    /// `x` after `step`; exactly on a bound that it reaches.
    fn moved(&self, step: &DVector<f64>) -> Vec<f64> {
        let mut x = self.x.clone();
        for (&i, step) in self.free.iter().zip(step) {
            let to = x[i] + step;
            x[i] = self.cell[i].into_iter().find(|bound| (to - bound).abs() < 1e-10).unwrap_or(to);
        }
        x
    }

    fn differentiate(&self, problem: &mut Problem<impl Source>) -> Result<DMatrix<f64>, Error> {
        let mut gradients = DMatrix::zeros(self.free.len(), self.values.len());
        let mut x = self.x.clone();
        for (k, &i) in self.free.iter().enumerate() {
            let inward = if self.x[i] + DIFFERENCE_STEP > self.cell[i][1] {
                -DIFFERENCE_STEP
            } else {
                DIFFERENCE_STEP
            };
            for step in [inward, -inward] {
                x[i] = self.x[i] + step;
                if let Some(values) = levels(problem, &x)? {
                    let changes = values.as_slice().iter().zip(self.values.as_slice());
                    let columns = gradients.as_mut_slice().chunks_mut(self.free.len());
                    for (column, (moved, here)) in columns.zip(changes) {
                        column[k] = (moved - here) / step;
                    }
                    break;
                }
            }
            x[i] = self.x[i];
        }
        Ok(gradients)
    }

    /// Powell's damped BFGS update, which keeps the curvature positive.
    fn learn_curvature(&mut self, step: &DVector<f64>, change: DVector<f64>) {
        let pushed = &self.hessian * step;
        let (expected, seen) = (step.dot(&pushed), step.dot(&change));
        if step.amax() > 10.0 * DIFFERENCE_STEP && expected > 0.0 {
            let share =
                if seen < 0.2 * expected { 0.8 * expected / (expected - seen) } else { 1.0 };
            let change = change * share + &pushed * (1.0 - share);
            self.hessian.ger(1.0 / step.dot(&change), &change, &change, 1.0);
            self.hessian.ger(-1.0 / expected, &pushed, &pushed, 1.0);
            self.hessian.set_diagonal(&self.hessian.diagonal().add_scalar(1e-7));
        }
    }
}

impl<O: Source> Solver<O, Current> for Refinement<'_> {
    fn name(&self) -> &str {
        "Sequential quadratic programming"
    }

    fn init(
        &mut self,
        problem: &mut Problem<O>,
        state: Current,
    ) -> Result<(Current, Option<KV>), Error> {
        let Some(rows) = problem.apply(&self.x)? else {
            return Ok((
                state
                    .terminate_with(TerminationReason::SolverExit("no design at the start".into())),
                None,
            ));
        };
        self.groups = rows.iter().map(|(group, _)| *group).collect();
        self.values = DVector::from_iterator(rows.len(), rows.iter().map(|(_, level)| *level));
        self.gradients = self.differentiate(problem)?;
        Ok((state.cost(self.merit(&self.values)), None))
    }

    fn next_iter(
        &mut self,
        problem: &mut Problem<O>,
        state: Current,
    ) -> Result<(Current, Option<KV>), Error> {
        let room = |&i: &usize| {
            [
                (self.cell[i][0] - self.x[i]).max(-self.radius),
                (self.cell[i][1] - self.x[i]).min(self.radius),
            ]
        };
        let bounds: Vec<[f64; 2]> = self.free.iter().map(room).collect();
        let (mut step, multipliers) = self.linearised(&self.values).solve(&self.hessian, &bounds);
        let (merit, reach) = (self.merit(&self.values), step.amax());
        let promised = merit
            - self.merit(&(&self.values + self.linearised(&self.values).changes(&step)))
            - step.dot(&(&self.hessian * &step)) / 2.0;
        if promised.is_nan() || promised < SETTLED || reach < 1e-9 {
            return Ok((state.terminate_with(TerminationReason::SolverConverged), None));
        }
        // A good step along a curved limit leaves it a little, so a poor one is corrected for the
        // curvature that it has just shown, and tried again.
        for _ in 0..3 {
            let x = self.moved(&step);
            let Some(values) = levels(problem, &x)? else { break };
            let kept = (merit - self.merit(&values)) / promised;
            if kept > 0.1 {
                self.radius = if kept > 0.5 { self.radius.max(2.0 * reach) } else { self.radius };
                (self.x, self.values) = (x, values);
                let gradients = self.differentiate(problem)?;
                self.learn_curvature(&step, (&gradients - &self.gradients) * multipliers);
                self.gradients = gradients;
                return Ok((state.cost(self.merit(&self.values)), None));
            }
            let corrected = values - self.linearised(&self.values).changes(&step);
            step = self.linearised(&corrected).solve(&self.hessian, &bounds).0;
        }
        self.radius = 0.3 * reach;
        Ok((state, None))
    }
}

/// The local minimum near `x` in `cell`, with a `penalty` in dB for each neper past a limit, and the
/// number of evaluations.
pub(super) fn refine(
    rows: impl Fn(&[f64]) -> Option<Vec<(usize, f64)>>,
    x: Vec<f64>,
    cell: &Cell,
    penalty: f64,
) -> (Vec<f64>, u64) {
    let free: Vec<usize> = (0..cell.len()).filter(|i| cell[*i][0] < cell[*i][1]).collect();
    if free.is_empty() {
        return (x, 0);
    }
    let mut weights = [penalty; GROUPS];
    weights[SCORE] = 1.0;
    weights[GROUPS - 1] = 100.0 * penalty;
    let solver = Refinement {
        cell,
        weights,
        groups: Vec::new(),
        x: x.clone(),
        values: DVector::zeros(0),
        gradients: DMatrix::zeros(0, 0),
        hessian: DMatrix::identity(free.len(), free.len()) * 1e-3,
        radius: 0.5,
        free,
    };
    match Executor::new(Rows(rows), solver)
        .configure(|state| state.max_iters(MOST_STEPS))
        .timer(false)
        .run()
    {
        Ok(result) => (result.solver.x, result.problem.counts.values().sum()),
        Err(_) => (x, 0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reaches_a_corner_on_a_curved_limit() {
        // The larger of −x and −y in the unit circle is least at x = y = 1/√2; z goes to its bound.
        let rows = |p: &[f64]| {
            Some(vec![(0, p[2] - p[0]), (0, p[2] - p[1]), (1, p[0] * p[0] + p[1] * p[1] - 1.0)])
        };
        let (x, _) =
            refine(rows, vec![-2.0, 0.3, 0.9], &vec![[-3.0, 3.0], [-3.0, 3.0], [0.1, 1.0]], 100.0);
        assert!(x[..2].iter().all(|x| (x - 0.5_f64.sqrt()).abs() < 1e-6) && x[2] == 0.1, "{x:?}");
    }
}
