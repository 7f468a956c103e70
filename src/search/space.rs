//! The free values, as coordinates of a box.

use crate::problem::{Design, Domain, Searched, Slot, Variable};

/// A coordinate that is nearer than this to a level or a bound is on it, but for rounding.
pub(super) const ON_LEVEL: f64 = 1e-9;

/// Which listed values must keep to their lists. The others are relaxed: they may lie anywhere in their range.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Relaxation {
    /// The number of elements alone.
    Elements,
    /// That, and the values that are given as `choices`.
    Choices,
    /// Those, and standard values: all of them.
    Standard,
}

/// One coordinate: a value's logarithm, or the value itself for counts, angles and what can be 0.
#[derive(Debug)]
pub(super) struct Axis {
    pub variable: Variable,
    pub logarithmic: bool,
    pub bounds: [f64; 2],
    /// The coordinates of the listed values, in rising order.
    pub levels: Vec<f64>,
    /// The loosest relaxation at which it is discrete; `None` for a range.
    pub relaxation: Option<Relaxation>,
}

impl Axis {
    fn new(variable: &Variable) -> Self {
        let range = variable.domain.range();
        let logarithmic = range[0] > 0.0 && variable.slot.searched() != Searched::Linear;
        let relaxation = match variable.domain {
            Domain::Range(_) => None,
            _ if variable.slot == Slot::Elements => Some(Relaxation::Elements),
            Domain::Choices(_) => Some(Relaxation::Choices),
            Domain::Standard(..) => Some(Relaxation::Standard),
        };
        let (variable, levels) = (variable.clone(), Vec::new());
        let axis = Self { variable, logarithmic, bounds: range, levels, relaxation };
        let levels = axis.variable.domain.values().iter().map(|it| axis.coordinate(*it)).collect();
        Self { bounds: range.map(|end| axis.coordinate(end)), levels, ..axis }
    }

    pub fn coordinate(&self, value: f64) -> f64 {
        if self.logarithmic { value.ln() } else { value }
    }

    /// The value at `x`; exact at a level or a bound.
    pub fn value(&self, x: f64) -> f64 {
        let domain = &self.variable.domain;
        if let Ok(level) = self.levels.binary_search_by(|level| level.total_cmp(&x)) {
            return domain.values()[level];
        }
        match self.bounds.iter().position(|bound| *bound == x) {
            Some(end) => domain.range()[end],
            None if self.logarithmic => x.exp(),
            None => x,
        }
    }

    /// Whether it may take any value in its range.
    pub fn is_range(&self) -> bool {
        self.relaxation.is_none()
    }

    pub fn is_discrete(&self, relaxation: Relaxation) -> bool {
        self.relaxation.is_some_and(|own| own <= relaxation)
    }

    /// The levels at or under `x` and at or over it.
    pub fn neighbours(&self, x: f64) -> [Option<f64>; 2] {
        let under = self.levels.partition_point(|level| *level <= x);
        let over = self.levels.partition_point(|level| *level < x);
        [under.checked_sub(1).map(|index| self.levels[index]), self.levels.get(over).copied()]
    }

    /// The level nearest to `x`.
    pub fn nearest(&self, x: f64) -> f64 {
        let levels = self.neighbours(x).into_iter().flatten();
        levels.min_by(|a, b| (a - x).abs().total_cmp(&(b - x).abs())).unwrap_or(x)
    }
}

/// Bounds for each coordinate. Equal bounds fix it.
pub(super) type Cell = Vec<[f64; 2]>;

/// The coordinates that `cell` does not fix.
pub(super) fn free_axes(cell: &Cell) -> Vec<usize> {
    (0..cell.len()).filter(|i| cell[*i][0] < cell[*i][1]).collect()
}

/// All designs that a search may try.
#[derive(Debug)]
pub(super) struct Space {
    template: Design,
    pub axes: Vec<Axis>,
}

impl Space {
    pub fn new(template: &Design, variables: &[Variable]) -> Self {
        Self { template: template.clone(), axes: variables.iter().map(Axis::new).collect() }
    }

    pub fn design(&self, x: &[f64]) -> Design {
        let mut design = self.template.clone();
        for (axis, x) in self.axes.iter().zip(x) {
            design.set(axis.variable.slot, axis.value(*x));
        }
        design
    }

    pub fn coordinates(&self, design: &Design) -> Vec<f64> {
        self.axes.iter().map(|axis| axis.coordinate(design.get(axis.variable.slot))).collect()
    }

    /// The whole space, as one cell for each number of elements.
    pub fn cells(&self) -> Vec<Cell> {
        let whole: Cell = self.axes.iter().map(|axis| axis.bounds).collect();
        let is_count = |axis: &Axis| axis.relaxation == Some(Relaxation::Elements);
        let Some(index) = self.axes.iter().position(is_count) else { return vec![whole] };
        let with_count = |count: &f64| {
            let mut cell = whole.clone();
            cell[index] = [*count; 2];
            cell
        };
        self.axes[index].levels.iter().rev().map(with_count).collect()
    }

    /// The middle of the first of [`Self::cells`].
    pub fn centre(&self) -> Vec<f64> {
        self.cells()[0].iter().map(|[low, high]| (low + high) / 2.0).collect()
    }

    /// `x` with what is discrete at `relaxation` on its nearest level.
    pub fn snapped(&self, x: &[f64], relaxation: Relaxation) -> Vec<f64> {
        let axes = self.axes.iter().zip(x);
        axes.map(|(axis, &x)| if axis.is_discrete(relaxation) { axis.nearest(x) } else { x })
            .collect()
    }

    /// The cell in which what is discrete at `relaxation` stays as it is in `x`.
    pub fn cell_at(&self, x: &[f64], relaxation: Relaxation) -> Cell {
        let axes = self.axes.iter().zip(x);
        axes.map(|(axis, x)| if axis.is_discrete(relaxation) { [*x; 2] } else { axis.bounds })
            .collect()
    }

    /// Whether `relaxation` makes anything discrete that the relaxation before it does not.
    pub fn has(&self, relaxation: Relaxation) -> bool {
        self.axes.iter().any(|axis| axis.relaxation == Some(relaxation))
    }

    /// Whether the field solver's answer varies.
    pub fn varies_shape(&self) -> bool {
        self.axes.iter().any(|axis| axis.variable.slot.is_shape())
    }
}
