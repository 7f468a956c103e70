//! Storn and Price's differential evolution, as an argmin solver. It is the strategy `rand1bin` with a dithered
//! weight, as SciPy's manual describes it under `optimize.differential_evolution`.

use std::ops::Range;

use argmin::core::TerminationStatus::{self, NotTerminated, Terminated};
use argmin::core::{Error, Executor, IterState, KV, Problem, Solver, TerminationReason};
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::space::{Cell, free_axes};

/// The chance that a trial takes a coordinate from the mutant. It is high because the values are coupled.
const CROSSOVER: f64 = 0.9;
/// The weight of the difference between two members is drawn from this range for each trial.
const WEIGHTS: Range<f64> = 0.4..0.9;
/// The population has converged when its costs lie this close, dB. The refinement does the rest.
const CONVERGED: f64 = 0.01;

/// The cost of a point. It may stop at any value over its second argument, since such a trial loses anyway.
type Cost<'a> = &'a dyn Fn(&[f64], f64) -> f64;

/// After each generation: the evaluations so far, and the best cost.
pub(super) type Trace = Vec<(u64, f64)>;

pub(super) fn random_point(cell: &Cell, rng: &mut impl RngExt) -> Vec<f64> {
    cell.iter().map(|[low, high]| low + (high - low) * rng.random::<f64>()).collect()
}

type Best = IterState<Vec<f64>, (), (), (), (), f64>;
type Stepped = Result<(Best, Option<KV>), Error>;

struct Evolution<'a> {
    cell: &'a Cell,
    free: Vec<usize>,
    rng: Xoshiro256PlusPlus,
    members: Vec<(f64, Vec<f64>)>,
    trace: Trace,
}

impl Evolution<'_> {
    fn report(&mut self, state: Best) -> Stepped {
        let best = self.members.iter().min_by(|a, b| a.0.total_cmp(&b.0));
        let (cost, x) = best.expect("a population has members");
        let evaluations = (self.trace.len() + 1) * self.members.len();
        self.trace.push((evaluations as u64, *cost));
        Ok((state.param(x.clone()).cost(*cost), None))
    }

    /// Mixes the member at `parent` with three others, into `trial`.
    fn breed(&mut self, parent: usize, trial: &mut Vec<f64>) {
        let mut picks = [parent; 4];
        for pick in 1..4 {
            while picks[..pick].contains(&picks[pick]) {
                picks[pick] = self.rng.random_range(0..self.members.len());
            }
        }
        let [own, base, plus, minus] = picks.map(|pick| &self.members[pick].1);
        let (weight, forced) =
            (self.rng.random_range(WEIGHTS), self.rng.random_range(0..self.free.len()));
        trial.clone_from(own);
        for (order, &i) in self.free.iter().enumerate() {
            if order == forced || self.rng.random::<f64>() < CROSSOVER {
                let [low, high] = self.cell[i];
                // Halfway to a bound that it would pass, so that the population does not pile up there.
                trial[i] = (base[i] + weight * (plus[i] - minus[i]))
                    .clamp((low + base[i]) / 2.0, (high + base[i]) / 2.0);
            }
        }
    }
}

impl Solver<Cost<'_>, Best> for Evolution<'_> {
    fn name(&self) -> &str {
        "Differential evolution"
    }

    fn init(&mut self, problem: &mut Problem<Cost>, state: Best) -> Stepped {
        // The population is small, since it only has to find a basin, and a round has several.
        for _ in 0..(10 + 4 * self.free.len()).min(80) {
            let x = random_point(self.cell, &mut self.rng);
            let cost = problem.problem("cost_count", |cost| Ok(cost(&x, f64::INFINITY)))?;
            self.members.push((cost, x));
        }
        self.report(state)
    }

    fn next_iter(&mut self, problem: &mut Problem<Cost>, state: Best) -> Stepped {
        problem.problem("generation_count", |cost| {
            let mut trial = Vec::new();
            for parent in 0..self.members.len() {
                self.breed(parent, &mut trial);
                let member = &mut self.members[parent];
                let cost = cost(&trial, member.0);
                if cost <= member.0 {
                    member.0 = cost;
                    std::mem::swap(&mut member.1, &mut trial);
                }
            }
            Ok(())
        })?;
        self.report(state)
    }

    fn terminate(&mut self, state: &Best) -> TerminationStatus {
        let is_close = |(cost, _): &(f64, _)| cost - state.get_best_cost() < CONVERGED;
        let is_done = self.free.is_empty() || self.members.iter().all(is_close);
        if is_done { Terminated(TerminationReason::SolverConverged) } else { NotTerminated }
    }
}

/// The lowest point of `cost` that a population finds in `cell`.
pub(super) fn evolve(
    cost: Cost,
    cell: &Cell,
    rng: Xoshiro256PlusPlus,
) -> Option<(Vec<f64>, Trace)> {
    let free = free_axes(cell);
    let generations = 20 + 10 * free.len() as u64;
    let solver = Evolution { cell, free, rng, members: Vec::new(), trace: Vec::new() };
    let executor = Executor::new(cost, solver).configure(|state| state.max_iters(generations));
    let mut result = executor.timer(false).run().ok()?;
    Some((result.state.take_best_param()?, result.solver.trace))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_deepest_of_many_basins() {
        let ripple = |x: f64| x * x + 3.0 - 3.0 * (std::f64::consts::TAU * x).cos();
        let rastrigin = |x: &[f64], _: f64| ripple(x[0]) + ripple(x[1]);
        let cell = vec![[-3.0, 5.0], [-4.0, 2.0], [7.0, 7.0]];
        let (found, _) = evolve(&rastrigin, &cell, rand::SeedableRng::seed_from_u64(1)).unwrap();
        assert!(found[0].abs() < 0.2 && found[1].abs() < 0.2 && found[2] == 7.0, "{found:?}");
    }
}
