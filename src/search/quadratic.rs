//! One step of the refinement: a small convex quadratic program, solved by the primal active-set method
//! (Nocedal and Wright, *Numerical Optimization*, 2nd edition, chapter 16).
//!
//! Minimise ½·dᵀH·d + Σ weight(g)·max(value + gradient·d over the rows of group g), for d in a box.

use nalgebra::{DMatrix, DVector};

/// A row or a bound that the step nears more slowly than this share of its length is parallel to it.
const PARALLEL: f64 = 1e-11;
/// A multiplier is negative only below this. Above it, the sign is rounding.
const NEGATIVE: f64 = -1e-10;

/// Linear functions of the step ("rows"), in groups. The highest row of a group is its leader.
pub(super) struct Linearised<'a> {
    pub groups: &'a [usize],
    pub weights: &'a [f64],
    pub values: &'a DVector<f64>,
    /// One column for each row.
    pub gradients: &'a DMatrix<f64>,
}

/// What can hold the step, besides the leader of each group.
#[derive(Clone, Copy, PartialEq)]
enum Constraint {
    /// This row equals its group's leader.
    Row(usize),
    /// This coordinate is on its lower (0) or upper (1) bound.
    Bound(usize, usize),
}

/// A constraint that may be made inactive.
enum Release {
    /// The active constraint at this index.
    Active(usize),
    /// The leading row of this group.
    Leader(usize),
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `sum` −= `factor`·`term`.
fn subtract(sum: &mut [f64], factor: f64, term: &[f64]) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum -= factor * term);
}

/// A column as a slice. The problems are so small that nalgebra's views would take most of the time.
fn column(matrix: &DMatrix<f64>, index: usize) -> &[f64] {
    &matrix.as_slice()[index * matrix.nrows()..][..matrix.nrows()]
}

impl Linearised<'_> {
    /// The highest row of each group that has rows.
    fn leaders(&self, values: &[f64]) -> Vec<Option<usize>> {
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
        let leaders = self.leaders(values.as_slice()).into_iter().zip(self.weights);
        leaders.filter_map(|(leader, weight)| Some(weight * values[leader?])).sum()
    }

    /// What `step` adds to each row.
    pub fn changes(&self, step: &DVector<f64>) -> DVector<f64> {
        let columns = self.gradients.as_slice().chunks(step.len());
        DVector::from_vec(columns.map(|gradient| dot(gradient, step.as_slice())).collect())
    }

    /// The rows that reach their group's leader somewhere within `bounds`. The others never count.
    fn contenders(&self, leaders: &[Option<usize>], bounds: &[[f64; 2]]) -> Vec<usize> {
        let contends = |row: &usize| {
            let leader = leaders[self.groups[*row]].unwrap_or(*row);
            let slopes = column(self.gradients, *row).iter().zip(column(self.gradients, leader));
            let gains = slopes
                .zip(bounds)
                .map(|((own, led), [low, high])| (own - led) * if own > led { high } else { low });
            self.values[*row] + gains.sum::<f64>() >= self.values[leader]
        };
        let mut rows = Vec::from_iter(0..self.values.len());
        rows.retain(contends);
        rows
    }

    /// The best step within `bounds`, which hold 0, and each row's multiplier. Should rounding stop
    /// it early, the step is still no worse than none.
    pub fn solve(
        &self,
        hessian: &DMatrix<f64>,
        bounds: &[[f64; 2]],
    ) -> (DVector<f64>, DVector<f64>) {
        let size = bounds.len();
        let (mut step, mut values) = (vec![0.0; size], self.values.as_slice().to_vec());
        let mut leaders = self.leaders(&values);
        let contenders = self.contenders(&leaders, bounds);
        let mut active = Vec::with_capacity(size);
        let (mut multipliers, mut rates) = (vec![0.0; values.len()], vec![0.0; values.len()]);
        // The count of steps is bounded, since degenerate constraints could make the method cycle.
        for _ in 0..20 + 10 * size {
            let leader_of = |row: usize| leaders[self.groups[row]].unwrap_or(row);
            let Some(solution) = self.stationary(hessian, &step, &leaders, &active) else {
                break;
            };
            let direction = &solution[..size];
            multipliers.fill(0.0);
            for (leader, weight) in leaders.iter().zip(self.weights) {
                leader.iter().for_each(|row| multipliers[*row] = *weight);
            }
            for (k, constraint) in active.iter().enumerate() {
                if let Constraint::Row(row) = *constraint {
                    multipliers[row] += solution[size + k];
                    multipliers[leader_of(row)] -= solution[size + k];
                }
            }

            // Go as far as the first row or bound in the way.
            for &row in &contenders {
                rates[row] = dot(column(self.gradients, row), direction);
            }
            let least_rate = PARALLEL * direction.iter().fold(0.0, |most, x| x.abs().max(most));
            let (mut length, mut blocker) = (1.0, None);
            let mut meet = |constraint: Constraint, room: f64, rate: f64| {
                if active.len() < size
                    && rate > least_rate
                    && room.max(0.0) < length * rate
                    && !active.contains(&constraint)
                {
                    (length, blocker) = (room.max(0.0) / rate, Some(constraint));
                }
            };
            for &row in &contenders {
                let leader = leader_of(row);
                meet(
                    Constraint::Row(row),
                    values[leader] - values[row],
                    rates[row] - rates[leader],
                );
            }
            for (i, [low, high]) in bounds.iter().enumerate() {
                meet(Constraint::Bound(i, 0), step[i] - low, -direction[i]);
                meet(Constraint::Bound(i, 1), high - step[i], direction[i]);
            }
            subtract(&mut step, -length, direction);
            subtract(&mut values, -length, &rates);
            if let Some(constraint) = blocker {
                active.push(constraint);
                continue;
            }

            // At the lowest point under these constraints: release what pulls the wrong way, or finish.
            let held = (0..active.len()).map(|k| (solution[size + k], Release::Active(k)));
            let leading = |row: &usize| (multipliers[*row], Release::Leader(self.groups[*row]));
            let candidates = held.chain(leaders.iter().flatten().map(leading));
            match candidates
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .filter(|(least, _)| *least < NEGATIVE)
            {
                None => break,
                Some((_, Release::Active(k))) => drop(active.remove(k)),
                Some((_, Release::Leader(group))) => {
                    let successor = active
                        .iter()
                        .position(|constraint| matches!(constraint, Constraint::Row(row) if self.groups[*row] == group));
                    if let Some(Constraint::Row(row)) = successor.map(|k| active.remove(k)) {
                        leaders[group] = Some(row);
                    }
                }
            }
        }
        for (step, [low, high]) in step.iter_mut().zip(bounds) {
            *step = step.clamp(*low, *high);
        }
        (step.into(), multipliers.into())
    }

    /// Solves the KKT system: the way from `step` to the lowest point that keeps to the `active` constraints,
    /// followed by their multipliers. `None` if the system is singular.
    fn stationary(
        &self,
        hessian: &DMatrix<f64>,
        step: &[f64],
        leaders: &[Option<usize>],
        active: &[Constraint],
    ) -> Option<Vec<f64>> {
        let size = step.len();
        // The downhill gradient of the objective.
        let mut force: Vec<f64> = (0..size).map(|i| -dot(column(hessian, i), step)).collect();
        for (leader, weight) in leaders.iter().zip(self.weights) {
            leader
                .iter()
                .for_each(|row| subtract(&mut force, *weight, column(self.gradients, *row)));
        }
        // A coordinate on a bound does not move, so it stays out of the system.
        let mut free = Vec::from_iter(0..size);
        // For each active row: its index in `active`, its gradient, and its leader's.
        let mut rows = Vec::new();
        for (k, constraint) in active.iter().enumerate() {
            match *constraint {
                Constraint::Bound(i, _) => free.retain(|other| *other != i),
                Constraint::Row(row) => {
                    let leader = leaders[self.groups[row]]?;
                    rows.push((k, column(self.gradients, row), column(self.gradients, leader)));
                }
            }
        }
        let order = free.len() + rows.len();
        let (mut system, mut unknowns) = (DMatrix::zeros(order, order), DVector::zeros(order));
        for (a, &i) in free.iter().enumerate() {
            let curvatures = free.iter().map(|j| column(hessian, i)[*j]);
            let normals = rows.iter().map(|(_, own, led)| own[i] - led[i]);
            for (b, entry) in curvatures.chain(normals).enumerate() {
                (system[(a, b)], system[(b, a)]) = (entry, entry);
            }
            unknowns[a] = force[i];
        }
        if order > 0 && !system.lu().solve_mut(&mut unknowns) {
            return None;
        }
        let (changes, multipliers) = unknowns.as_slice().split_at(free.len());

        let mut solution = vec![0.0; size + active.len()];
        for (i, change) in free.iter().zip(changes) {
            solution[*i] = *change;
            subtract(&mut force, *change, column(hessian, *i));
        }
        for ((k, own, led), multiplier) in rows.iter().zip(multipliers) {
            solution[size + k] = *multiplier;
            for (force, (own, led)) in force.iter_mut().zip(own.iter().zip(*led)) {
                *force -= multiplier * (own - led);
            }
        }
        // What is left of the force presses on the bounds.
        for (k, constraint) in active.iter().enumerate() {
            if let Constraint::Bound(i, side) = *constraint {
                solution[size + k] = [-1.0, 1.0][side] * force[i];
            }
        }
        solution.iter().all(|x| x.is_finite()).then_some(solution)
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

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
