//! C_p0 and h over a box of geometries, from few runs of the field solver.
//!
//! This is barycentric Lagrange interpolation (Berrut and Trefethen, 2004) on a tensor grid of Chebyshev nodes.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::sync::Mutex;

use rayon::prelude::*;

use super::field::{self, Clash, FreeSpace, Solution};
use super::geometry::{Boom, Geometry};

/// How many dimensions can vary, and how many of those, which come first, are sizes.
const AXES: usize = 7;
const SIZES: usize = 5;
/// A size whose range is wider than this ratio is interpolated in its logarithm.
const WIDE: f64 = 1.5;
/// A geometry this little outside the box, as a share of a value, is there by rounding alone.
const ROUNDING: f64 = 1e-12;
/// Along one axis.
const MOST_NODES: usize = 13;
/// Solves for one number of elements. Past it the fit is coarser, and only guides the search.
const MOST_SOLVES: usize = 1200;

/// The dimensions that can vary. One that does not shape the field is 0.
fn values(geometry: &Geometry) -> [f64; AXES] {
    let Geometry { length, radius, gap, cant, position, boom, .. } = *geometry;
    let boom = boom.unwrap_or_default();
    let boom_radius = if boom.is_grounded { boom.radius } else { 0.0 };
    [length, radius, gap, boom.length, boom_radius, cant, position]
}

/// `base` with other [`values`].
fn with_values(base: Geometry, values: [f64; AXES]) -> Geometry {
    let [length, radius, gap, boom_length, boom_radius, cant, position] = values;
    let boom = base.boom.map(|boom| Boom { length: boom_length, radius: boom_radius, ..boom });
    Geometry { length, radius, gap, cant, position, boom, ..base }
}

/// Chebyshev-Lobatto nodes along one dimension.
#[derive(Debug)]
struct Axis {
    index: usize,
    logarithmic: bool,
    nodes: Vec<f64>,
}

impl Axis {
    /// How many nodes hold the error between `low` and `high` near 1e-5. Over a wide range of sizes, where the
    /// fit only guides the search, it may reach 1e-4.
    fn nodes_needed(index: usize, low: f64, high: f64) -> usize {
        // Fitted by trial: per e-fold of the length or another size, per radian of cant, and per metre of position.
        let extra = match index {
            0 => 2.5 * (high / low).ln(),
            1..SIZES => 1.5 * (high / low).ln(),
            SIZES => 4.0 * (high - low),
            _ => 8.0 * (high - low),
        };
        // An odd count on a narrow axis puts a node on the nominal value.
        match extra {
            ..0.3 => 3,
            ..2.0 => 5,
            _ if index < SIZES => (3 + (0.55 * extra).ceil() as usize).min(MOST_NODES),
            _ => (3 + extra.ceil() as usize).min(MOST_NODES),
        }
    }

    fn new(index: usize, low: f64, high: f64, count: usize) -> Self {
        let logarithmic = index < SIZES && high > WIDE * low;
        let [low, high] = [low, high].map(|end| if logarithmic { end.ln() } else { end });
        let node = |i: usize| {
            low + (high - low) * (1.0 - (PI * i as f64 / (count - 1) as f64).cos()) / 2.0
        };
        Self { index, logarithmic, nodes: (0..count).map(node).collect() }
    }

    /// Sets each node's weight at `value`, by the barycentric formula.
    fn weigh(&self, value: f64, weights: &mut [f64; MOST_NODES]) {
        let at = if self.logarithmic { value.ln() } else { value };
        if let Some(hit) = self.nodes.iter().position(|node| *node == at) {
            weights[hit] = 1.0;
            return;
        }
        let (weights, mut sign) = (&mut weights[..self.nodes.len()], -1.0);
        for (weight, node) in weights.iter_mut().zip(&self.nodes) {
            sign = -sign;
            *weight = sign / (at - node);
        }
        weights[0] /= 2.0;
        weights[self.nodes.len() - 1] /= 2.0;
        let scale = 1.0 / weights.iter().sum::<f64>();
        weights.iter_mut().for_each(|weight| *weight *= scale);
    }
}

/// What is interpolated: three functions that are smooth in the geometry. h itself is not, since it has a
/// corner where it passes zero. They are ln C_p0; h's part across the axis, over the element's reach, and
/// squared for a whip; and h's signed part along the axis.
type Smoothed = [f64; 3];

fn smoothed(geometry: &Geometry) -> Option<Smoothed> {
    let Solution { capacitance, effective_height, forward } =
        field::solution(geometry, 1.0).ok()?;
    let across = if geometry.kind.has_ribs() {
        (effective_height.powi(2) - forward.powi(2)) / geometry.length.powi(2)
    } else {
        effective_height / geometry.reach()
    };
    Some([capacitance.ln(), across, forward])
}

/// The inverse of [`smoothed`].
fn restored([log_capacitance, across, forward]: Smoothed, geometry: &Geometry) -> Solution {
    let effective_height = if geometry.kind.has_ribs() {
        (across.max(0.0) * geometry.length.powi(2) + forward * forward).sqrt()
    } else {
        across * geometry.reach()
    };
    Solution { capacitance: log_capacitance.exp(), effective_height, forward }
}

/// The nodes of a box, for one number of elements. A place in it is a coordinate on each axis.
struct Grid<'a> {
    axes: &'a [Axis],
    corners: [[f64; AXES]; 2],
    base: Geometry,
}

impl Grid<'_> {
    /// The last axis runs fastest.
    fn node(&self, mut flat: usize) -> Vec<f64> {
        let mut place = vec![0.0; self.axes.len()];
        for (at, axis) in place.iter_mut().zip(self.axes).rev() {
            *at = axis.nodes[flat % axis.nodes.len()];
            flat /= axis.nodes.len();
        }
        place
    }

    fn geometry(&self, place: impl Iterator<Item = f64>) -> Geometry {
        let mut values = self.corners[0];
        for (at, Axis { index, logarithmic, .. }) in place.zip(self.axes) {
            let value = if *logarithmic { at.exp() } else { at };
            values[*index] = value.clamp(self.corners[0][*index], self.corners[1][*index]);
        }
        with_values(self.base, values)
    }

    /// Values for a `place` that cannot be built. Bisection finds the last geometry that can be, on the way
    /// from the nearest of the `solved` nodes, and the values are extrapolated linearly from those two.
    fn extrapolated(&self, place: &[f64], solved: &[(Vec<f64>, Smoothed)]) -> Option<Smoothed> {
        let share = |(axis, (a, b)): (&Axis, (&f64, &f64))| {
            ((a - b) / (axis.nodes[axis.nodes.len() - 1] - axis.nodes[0])).powi(2)
        };
        let distance =
            |other: &[f64]| self.axes.iter().zip(place.iter().zip(other)).map(share).sum::<f64>();
        let (anchor, known) =
            solved.iter().min_by(|a, b| distance(&a.0).total_cmp(&distance(&b.0)))?;
        let along = |t: f64| {
            self.geometry(anchor.iter().zip(place).map(|(from, to)| from + t * (to - from)))
        };
        let reach = (1..12).fold(0.0, |t, halvings| {
            let further = t + 0.5_f64.powi(halvings);
            if field::check(&along(further)).is_ok() { further } else { t }
        });
        let edge = smoothed(&along(reach)).filter(|_| reach > 0.0);
        Some(edge.map_or(*known, |edge| [0, 1, 2].map(|i| known[i] + (edge[i] - known[i]) / reach)))
    }

    /// The values at all `size` nodes, unless none of them can be built.
    fn table(&self, size: usize) -> Option<Vec<Smoothed>> {
        let solve = |flat| smoothed(&self.geometry(self.node(flat).into_iter()));
        let found: Vec<Option<Smoothed>> = (0..size).into_par_iter().map(solve).collect();
        let known = |flat: usize| Some((self.node(flat), found[flat]?));
        let solved: Vec<_> = (0..size).filter_map(known).collect();
        let fill =
            |flat: usize| found[flat].or_else(|| self.extrapolated(&self.node(flat), &solved));
        (0..size).into_par_iter().map(fill).collect::<Vec<_>>().into_iter().collect()
    }
}

/// Answers like [`field::solve`] for geometries that differ in size, angle, position and number of
/// elements alone. Inside its box it interpolates; elsewhere it solves and remembers.
#[derive(Debug)]
pub(crate) struct FieldMap {
    corners: [[f64; AXES]; 2],
    axes: Vec<Axis>,
    /// For a number of elements: the smoothed values at every node.
    tables: Vec<(u32, Vec<Smoothed>)>,
    /// For a number of elements: the solver's answer, if the box is a single geometry.
    single: Vec<(u32, FreeSpace)>,
    solved: Mutex<HashMap<(u32, [u64; AXES]), FreeSpace>>,
}

impl FieldMap {
    /// A map of the box from `low` to `high`, for each number of `elements`.
    pub fn new(low: &Geometry, high: &Geometry, elements: &[u32]) -> Self {
        let corners @ [from, to] = [values(low), values(high)];
        let mut counts: Vec<(usize, usize)> = (0..AXES)
            .filter(|&i| from[i] < to[i])
            .map(|i| (i, Axis::nodes_needed(i, from[i], to[i])))
            .collect();
        let size =
            |counts: &[(usize, usize)]| counts.iter().map(|(_, count)| count).product::<usize>();
        while size(&counts) > MOST_SOLVES {
            if let Some((_, count)) = counts.iter_mut().max_by_key(|(_, count)| *count) {
                *count -= 1;
            }
        }
        let axes: Vec<Axis> =
            counts.iter().map(|&(i, count)| Axis::new(i, from[i], to[i], count)).collect();
        let table = |&elements: &u32| {
            let grid = Grid { axes: &axes, corners, base: Geometry { elements, ..*low } };
            Some((elements, grid.table(size(&counts))?))
        };
        // A clash is reported to whoever asks for that geometry.
        let solve =
            |&elements: &u32| Some((elements, field::solve(&Geometry { elements, ..*low }).ok()?));
        let (tables, single) = if axes.is_empty() {
            (Vec::new(), elements.into_par_iter().filter_map(solve).collect::<Vec<_>>())
        } else {
            (elements.iter().filter_map(table).collect(), Vec::new())
        };
        Self { corners, axes, tables, single, solved: Mutex::default() }
    }

    pub fn at(&self, geometry: &Geometry) -> Result<FreeSpace, Clash> {
        let point = values(geometry);
        let [low, high] = &self.corners;
        let inside = (0..AXES).all(|i| {
            point[i] >= low[i] * (1.0 - ROUNDING) && point[i] <= high[i] * (1.0 + ROUNDING)
        });
        if inside
            && let Some((_, table)) = self.tables.iter().find(|(n, _)| *n == geometry.elements)
        {
            field::check(geometry)?;
            let mut weights = [[0.0; MOST_NODES]; AXES];
            for (weights, axis) in weights.iter_mut().zip(&self.axes) {
                axis.weigh(point[axis.index], weights);
            }
            let fitted = restored(contract(table, &self.axes, &weights), geometry);
            return Ok(fitted.free_space(geometry));
        }
        self.exact(geometry)
    }

    /// The solver's own answer, even inside the box.
    pub fn exact(&self, geometry: &Geometry) -> Result<FreeSpace, Clash> {
        if values(geometry) == self.corners[0]
            && let Some((_, known)) = self.single.iter().find(|(n, _)| *n == geometry.elements)
        {
            return Ok(*known);
        }
        let key = (geometry.elements, values(geometry).map(f64::to_bits));
        if let Some(known) = self.solved.lock().ok().and_then(|solved| solved.get(&key).copied()) {
            return Ok(known);
        }
        let result = field::solve(geometry)?;
        if let Ok(mut solved) = self.solved.lock() {
            solved.insert(key, result);
        }
        Ok(result)
    }
}

/// The sum over `table` of its values times their `weights` along each of `axes`.
fn contract(table: &[Smoothed], axes: &[Axis], weights: &[[f64; MOST_NODES]]) -> Smoothed {
    let (count, mut sum) = (axes[0].nodes.len(), [0.0; 3]);
    let mut add = |weight: f64, part: &Smoothed| (0..3).for_each(|i| sum[i] += weight * part[i]);
    if axes.len() == 1 {
        weights[0].iter().zip(table).for_each(|(weight, part)| add(*weight, part));
    } else {
        let size = table.len() / count;
        for (i, weight) in weights[0][..count].iter().enumerate() {
            add(*weight, &contract(&table[i * size..][..size], &axes[1..], &weights[1..]));
        }
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::antenna::Kind;
    use crate::testing::assert_close;

    /// The map of a box, once it has followed the solver at `geometries`: in C_p0, h and h_∞, to these tolerances.
    #[track_caller]
    fn following(ends: [Geometry; 2], geometries: &[Geometry], tolerances: [f64; 3]) -> FieldMap {
        let map = FieldMap::new(&ends[0], &ends[1], &[ends[0].elements]);
        for geometry in geometries {
            let (fitted, solved) = (map.at(geometry).unwrap(), field::solve(geometry).unwrap());
            assert_close(fitted.capacitance, solved.capacitance, tolerances[0]);
            assert_close(fitted.effective_height, solved.effective_height, tolerances[1]);
            assert_close(fitted.dense_height, solved.dense_height, tolerances[2]);
        }
        map
    }

    #[test]
    fn the_map_follows_the_solver_inside_its_box_and_outside() {
        let whip = |length, radius| Geometry::new(Kind::Whip, 4, length, radius);
        let tried = [whip(0.5, 1e-3), whip(0.61, 5e-3), whip(1.37, 1.9e-3), whip(3.0, 2e-3)];
        following([whip(0.5, 1e-3), whip(2.0, 6e-3)], &tried, [1e-4; 3]);
    }

    #[test]
    fn the_map_follows_the_solver_along_a_booms_sizes() {
        for is_grounded in [false, true] {
            let on = |length, radius| Geometry {
                boom: Some(Boom { length, radius, is_grounded }),
                ..Geometry::new(Kind::Dipole, 1, 0.5, 4e-3)
            };
            let tried = [on(0.61, 11e-3), on(2.4, 4e-3)];
            let map = following([on(0.5, 3e-3), on(3.0, 15e-3)], &tried, [1e-4; 3]);
            assert_eq!(map.axes.len(), 1 + usize::from(is_grounded));
        }
    }

    #[test]
    fn a_box_may_hold_clashes_and_a_zero_of_the_height() {
        let whip = |radius, cant: f64, position| Geometry {
            cant: cant.to_radians(),
            position,
            ..Geometry::new(Kind::Whip, 4, 1.0, radius)
        };
        assert!(field::check(&whip(0.01, 30.0, 1.0)).is_err());
        let ends = [whip(1e-3, 30.0, 0.25), whip(0.01, 150.0, 2.0)];
        let tried = [whip(2e-3, 90.0, 1.1), whip(8e-3, 70.0, 0.4), whip(3e-3, 140.0, 1.7)];
        assert_eq!(following(ends, &tried, [2e-3, 2e-3, 1e-12]).tables.len(), 1);
    }

    #[test]
    fn the_map_follows_a_height_close_to_its_zero() {
        let whip = |position| Geometry { position, ..Geometry::new(Kind::Whip, 4, 2.4, 1e-3) };
        following([whip(0.1), whip(2.0)], &[whip(1.24), whip(1.26)], [1e-2; 3]);
    }

    #[test]
    fn the_map_turns_a_single_ribs_dense_height_with_its_free_one() {
        let rib = |position| Geometry { position, ..Geometry::new(Kind::Whip, 1, 1.0, 2e-3) };
        following([rib(0.6), rib(1.9)], &[rib(0.7), rib(1.21), rib(1.8)], [1e-2, 1e-2, 1e-4]);
    }
}
