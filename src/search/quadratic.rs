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

/// An active constraint: what holds the step, besides the leader of each group.
#[derive(Clone, Copy, PartialEq)]
enum Tie {
    /// This row equals its group's leader.
    Row(usize),
    /// This coordinate is on its lower (0) or upper (1) bound.
    Bound(usize, usize),
}

/// A constraint that may be made inactive.
enum Release {
    /// The tie at this index.
    Tie(usize),
    /// The leading row of this group.
    Leader(usize),
}

/// What [`Linearised::stationary`] works in, kept from one call to the next.
struct Scratch<'a> {
    /// The downhill gradient of the objective.
    force: Vec<f64>,
    /// The coordinates that are on no bound.
    free: Vec<usize>,
    /// For each tied row: its index among the ties, its gradient, and its leader's.
    tied: Vec<(usize, &'a [f64], &'a [f64])>,
    system: Vec<f64>,
    solution: Vec<f64>,
}

impl Scratch<'_> {
    /// With room for a step of `size` coordinates, and as many ties.
    fn new(size: usize) -> Self {
        Self {
            force: Vec::with_capacity(size),
            free: Vec::with_capacity(size),
            tied: Vec::with_capacity(size),
            system: Vec::with_capacity(2 * size * (2 * size + 1)),
            solution: Vec::with_capacity(2 * size),
        }
    }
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

/// Solves `order` equations in place, by Gaussian elimination with partial pivoting. Each row ends in its
/// right-hand side, which is replaced by the solution. That of a singular system is not finite. At this size
/// nalgebra's LU, which allocates, takes several times as long.
fn eliminate(system: &mut [f64], order: usize) {
    let width = order + 1;
    for k in 0..order {
        let size = |row: usize| system[row * width + k].abs();
        let pivot = (k..order).fold(k, |best, row| if size(row) > size(best) { row } else { best });
        let (own, below) = system[k * width..].split_at_mut(width);
        if pivot > k {
            own.swap_with_slice(&mut below[(pivot - k - 1) * width..][..width]);
        }
        for row in below.chunks_exact_mut(width).filter(|row| row[k] != 0.0) {
            let factor = row[k] / own[k];
            subtract(&mut row[k + 1..], factor, &own[k + 1..]);
        }
    }
    for k in (0..order).rev() {
        let known: f64 =
            (k + 1..order).map(|j| system[k * width + j] * system[j * width + order]).sum();
        system[k * width + order] = (system[k * width + order] - known) / system[k * width + k];
    }
}

impl<'a> Linearised<'a> {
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
        let (mut ties, mut scratch) = (Vec::with_capacity(size), Scratch::new(size));
        let (mut multipliers, mut rates) = (vec![0.0; values.len()], vec![0.0; values.len()]);
        // Degenerate ties could make it cycle.
        for _ in 0..20 + 10 * size {
            let leader_of = |row: usize| leaders[self.groups[row]].unwrap_or(row);
            let Some(solution) = self.stationary(hessian, &step, &leaders, &ties, &mut scratch)
            else {
                break;
            };
            let direction = &solution[..size];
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
            for &row in &contenders {
                rates[row] = dot(column(self.gradients, row), direction);
            }
            let least_rate = PARALLEL * direction.iter().fold(0.0, |most, x| x.abs().max(most));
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
            for &row in &contenders {
                let leader = leader_of(row);
                meet(Tie::Row(row), values[leader] - values[row], rates[row] - rates[leader]);
            }
            for (i, [low, high]) in bounds.iter().enumerate() {
                meet(Tie::Bound(i, 0), step[i] - low, -direction[i]);
                meet(Tie::Bound(i, 1), high - step[i], direction[i]);
            }
            subtract(&mut step, -length, direction);
            subtract(&mut values, -length, &rates);
            if let Some(tie) = blocker {
                ties.push(tie);
                continue;
            }

            // At the lowest point with these ties: release what pulls the wrong way, or finish.
            let tied = (0..ties.len()).map(|k| (solution[size + k], Release::Tie(k)));
            let leading = |row: &usize| (multipliers[*row], Release::Leader(self.groups[*row]));
            let active = tied.chain(leaders.iter().flatten().map(leading));
            match active.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|(least, _)| *least < NEGATIVE) {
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
        for (step, [low, high]) in step.iter_mut().zip(bounds) {
            *step = step.clamp(*low, *high);
        }
        (step.into(), multipliers.into())
    }

    /// Solves the KKT system: the way from `step` to the lowest point that keeps `ties`, and then their multipliers.
    fn stationary<'s>(
        &self,
        hessian: &DMatrix<f64>,
        step: &[f64],
        leaders: &[Option<usize>],
        ties: &[Tie],
        Scratch { force, free, tied, system, solution }: &'s mut Scratch<'a>,
    ) -> Option<&'s [f64]> {
        let size = step.len();
        force.clear();
        force.extend(hessian.as_slice().chunks_exact(size).map(|column| -dot(column, step)));
        for (leader, weight) in leaders.iter().zip(self.weights) {
            leader.iter().for_each(|row| subtract(force, *weight, column(self.gradients, *row)));
        }
        // A coordinate on a bound does not move, so it stays out of the system.
        free.clear();
        free.extend(0..size);
        tied.clear();
        for (k, tie) in ties.iter().enumerate() {
            match *tie {
                Tie::Bound(i, _) => free.retain(|other| *other != i),
                Tie::Row(row) => {
                    let leader = leaders[self.groups[row]]?;
                    tied.push((k, column(self.gradients, row), column(self.gradients, leader)));
                }
            }
        }
        let order = free.len() + tied.len();
        system.clear();
        system.resize(order * (order + 1), 0.0);
        for (a, &i) in free.iter().enumerate() {
            let curvatures = free.iter().map(|j| column(hessian, i)[*j]);
            let normals = tied.iter().map(|(_, own, led)| own[i] - led[i]);
            for (b, entry) in curvatures.chain(normals).enumerate() {
                (system[a * (order + 1) + b], system[b * (order + 1) + a]) = (entry, entry);
            }
            system[a * (order + 1) + order] = force[i];
        }
        eliminate(system, order);
        let mut unknowns = system.chunks_exact(order + 1).map(|row| &row[order]);

        solution.clear();
        solution.resize(size + ties.len(), 0.0);
        for (i, change) in free.iter().zip(&mut unknowns) {
            solution[*i] = *change;
            subtract(force, *change, column(hessian, *i));
        }
        for ((k, own, led), multiplier) in tied.iter().zip(unknowns) {
            solution[size + k] = *multiplier;
            for (force, (own, led)) in force.iter_mut().zip(own.iter().zip(*led)) {
                *force -= multiplier * (own - led);
            }
        }
        // What is left of the force presses on the bounds.
        for (k, tie) in ties.iter().enumerate() {
            if let Tie::Bound(i, side) = *tie {
                solution[size + k] = [-1.0, 1.0][side] * force[i];
            }
        }
        solution.iter().all(|x| x.is_finite()).then_some(&solution[..])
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
