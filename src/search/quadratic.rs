//! The step of the refinement: a small convex problem, solved by a primal active-set method.
//!
//! Minimise ½·dᵀH·d + Σ weight(g)·max(value + gradient·d over the rows of group g), for d in a box.

use nalgebra::{DMatrix, DVector};

/// Linear functions of the step, in groups.
pub(super) struct Linearised<'a> {
    pub groups: &'a [usize],
    pub weights: &'a [f64],
    pub values: &'a DVector<f64>,
    /// One column for each row.
    pub gradients: &'a DMatrix<f64>,
}

/// What holds the step, besides the leading row of each group.
#[derive(Clone, Copy, PartialEq)]
enum Tie {
    /// This row equals its group's leader.
    Row(usize),
    /// This coordinate is on its lower (0) or upper (1) bound.
    Bound(usize, usize),
}

/// What may be let go.
enum Release {
    /// The tie at this index.
    Tie(usize),
    /// The leading row of this group.
    Leader(usize),
}

impl Linearised<'_> {
    /// The highest row of each group that has rows.
    fn leaders(&self, values: &DVector<f64>) -> Vec<Option<usize>> {
        let mut leaders = vec![None; self.weights.len()];
        for (row, group) in self.groups.iter().enumerate() {
            if leaders[*group].is_none_or(|leader: usize| values[row] > values[leader]) {
                leaders[*group] = Some(row);
            }
        }
        leaders
    }

    /// The weighted sum of each group's highest of `values`.
    pub fn merit(&self, values: &DVector<f64>) -> f64 {
        self.leaders(values)
            .iter()
            .zip(self.weights)
            .filter_map(|(leader, weight)| Some(weight * values[(*leader)?]))
            .sum()
    }

    /// The best step within `bounds`, which hold 0, and each row's multiplier. Should rounding stop
    /// it early, the step is still no worse than none.
    pub fn solve(
        &self,
        hessian: &DMatrix<f64>,
        bounds: &[[f64; 2]],
    ) -> (DVector<f64>, DVector<f64>) {
        let size = bounds.len();
        let (mut step, mut values) = (DVector::zeros(size), self.values.clone());
        let mut leaders = self.leaders(&values);
        let mut ties: Vec<Tie> = Vec::new();
        let mut multipliers = DVector::zeros(values.len());
        for _ in 0..20 + 10 * size {
            let leader_of = |row: usize| leaders[self.groups[row]].unwrap_or(row);
            let Some(solution) = self.stationary(hessian, &step, &leaders, &ties) else { break };
            let direction = solution.rows(0, size);
            multipliers.fill(0.0);
            for (leader, weight) in leaders.iter().zip(self.weights) {
                leader.iter().for_each(|row| multipliers[*row] = *weight);
            }
            for (k, tie) in ties.iter().enumerate() {
                if let Tie::Row(row) = *tie {
                    multipliers[row] += solution[size + k];
                    multipliers[leader_of(row)] -= solution[size + k];
                }
            }

            // Go as far as the first row or bound in the way.
            let rates = self.gradients.tr_mul(&direction);
            let least_rate = 1e-11 * direction.amax();
            let (mut length, mut blocker) = (1.0, None);
            let mut meet = |tie: Tie, room: f64, rate: f64| {
                if ties.len() < size
                    && rate > least_rate
                    && room.max(0.0) < length * rate
                    && !ties.contains(&tie)
                {
                    (length, blocker) = (room.max(0.0) / rate, Some(tie));
                }
            };
            for row in 0..values.len() {
                meet(
                    Tie::Row(row),
                    values[leader_of(row)] - values[row],
                    rates[row] - rates[leader_of(row)],
                );
            }
            for (i, [low, high]) in bounds.iter().enumerate() {
                meet(Tie::Bound(i, 0), step[i] - low, -direction[i]);
                meet(Tie::Bound(i, 1), high - step[i], direction[i]);
            }
            step.axpy(length, &direction, 1.0);
            values.axpy(length, &rates, 1.0);
            if let Some(tie) = blocker {
                ties.push(tie);
                continue;
            }

            // At the lowest point with these ties: release what pulls the wrong way, or finish.
            let tied = (0..ties.len()).map(|k| (solution[size + k], Release::Tie(k)));
            let leading = leaders
                .iter()
                .flatten()
                .map(|row| (multipliers[*row], Release::Leader(self.groups[*row])));
            match tied
                .chain(leading)
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .filter(|(multiplier, _)| *multiplier < -1e-10)
            {
                None => break,
                Some((_, Release::Tie(k))) => drop(ties.remove(k)),
                Some((_, Release::Leader(group))) => {
                    let heir = ties
                        .iter()
                        .position(|tie| matches!(tie, Tie::Row(row) if self.groups[*row] == group));
                    if let Some(Tie::Row(row)) = heir.map(|k| ties.remove(k)) {
                        leaders[group] = Some(row);
                    }
                }
            }
        }
        step.iter_mut()
            .zip(bounds)
            .for_each(|(step, [low, high]): (&mut f64, _)| *step = step.clamp(*low, *high));
        (step, multipliers)
    }

    /// The way from `step` to the lowest point that keeps `ties`, followed by their multipliers.
    fn stationary(
        &self,
        hessian: &DMatrix<f64>,
        step: &DVector<f64>,
        leaders: &[Option<usize>],
        ties: &[Tie],
    ) -> Option<DVector<f64>> {
        let size = step.len();
        let mut force = -(hessian * step);
        for (leader, weight) in leaders.iter().zip(self.weights) {
            leader.iter().for_each(|row| force.axpy(-weight, &self.gradients.column(*row), 1.0));
        }
        // A coordinate on a bound does not move, so it stays out of the system.
        let (mut is_free, mut normals) = (vec![true; size], Vec::new());
        for (k, tie) in ties.iter().enumerate() {
            match *tie {
                Tie::Bound(i, _) => is_free[i] = false,
                Tie::Row(row) => normals.push((
                    k,
                    self.gradients.column(row) - self.gradients.column(leaders[self.groups[row]]?),
                )),
            }
        }
        let free: Vec<usize> = (0..size).filter(|i| is_free[*i]).collect();
        let order = free.len() + normals.len();
        let system =
            DMatrix::from_fn(order, order, |a, b| match (free.get(a.min(b)), free.get(a.max(b))) {
                (Some(i), Some(j)) => hessian[(*i, *j)],
                (Some(i), None) => normals[a.max(b) - free.len()].1[*i],
                (None, _) => 0.0,
            });
        let mut unknowns = DVector::from_fn(order, |a, _| free.get(a).map_or(0.0, |i| force[*i]));
        if order > 0 && !system.lu().solve_mut(&mut unknowns) {
            return None;
        }

        let mut solution = DVector::zeros(size + ties.len());
        for (i, change) in free.iter().zip(&unknowns) {
            solution[*i] = *change;
            force.axpy(-change, &hessian.column(*i), 1.0);
        }
        for ((k, normal), multiplier) in normals.iter().zip(unknowns.iter().skip(free.len())) {
            solution[size + k] = *multiplier;
            force.axpy(-multiplier, normal, 1.0);
        }
        // What is left of the force presses on the bounds.
        for (k, tie) in ties.iter().enumerate() {
            if let Tie::Bound(i, side) = *tie {
                solution[size + k] = [-1.0, 1.0][side] * force[i];
            }
        }
        solution.iter().all(|x| x.is_finite()).then_some(solution)
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn no_point_of_the_box_beats_the_step() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(3);
        for _ in 0..200 {
            let mut random = |rows, columns| {
                DMatrix::<f64>::from_fn(rows, columns, |_, _| rng.random_range(-1.0..1.0))
            };
            let (root, values, gradients) =
                (random(3, 3), random(7, 1).column(0).into_owned(), random(3, 7));
            let hessian = &root * root.transpose() + DMatrix::identity(3, 3) * 1e-3;
            let rows = Linearised {
                groups: &[0, 0, 0, 0, 2, 2, 2],
                weights: &[1.0, 5.0, 3.0],
                values: &values,
                gradients: &gradients,
            };
            let merit = |d: &DVector<f64>| {
                rows.merit(&(&values + gradients.tr_mul(d))) + d.dot(&(&hessian * d)) / 2.0
            };
            let (step, _) = rows.solve(&hessian, &[[-0.5, 0.5]; 3]);
            for scale in [1.0, 1e-3].repeat(50) {
                let other = (&step + random(3, 1) * scale).map(|x| x.clamp(-0.5, 0.5));
                assert!(merit(&step) <= merit(&other) + 1e-12);
            }
        }
    }
}
