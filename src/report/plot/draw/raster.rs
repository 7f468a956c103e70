//! A picture of many square cells, and hatching over some of them.

use std::ops::Range;

use super::canvas::{Canvas, Point};
use super::palette::Pen;

/// Cells between two lines of a hatching.
const SPACING: usize = 5;

/// Where rows of cells lie, the first at the bottom.
pub(crate) struct Raster {
    /// The lower left corner.
    pub corner: Point,
    /// A cell's side in pixels.
    pub side: f64,
    /// Across and up.
    pub size: [usize; 2],
}

impl Raster {
    fn at(&self, column: usize, row: usize) -> Point {
        (self.corner.0 + self.side * column as f64, self.corner.1 - self.side * row as f64)
    }

    /// The cells that `is_in`, as path data for [`Canvas::cells`]: a stroke for each run along a row.
    pub fn runs(&self, is_in: impl Fn(usize, usize) -> bool) -> String {
        let mut path = String::new();
        for row in 0..self.size[1] {
            let mut pen = None;
            for run in stretches(self.size[0], |column| is_in(column, row)) {
                path += &match pen {
                    None => format!("M{} {row}h{}", run.start, run.len()),
                    Some(end) => format!("m{} 0h{}", run.start - end, run.len()),
                };
                pen = Some(run.end);
            }
        }
        path
    }

    /// Diagonal lines across the cells that `is_in`.
    pub fn hatch(
        &self,
        canvas: &mut Canvas,
        rises: bool,
        pen: Pen,
        is_in: impl Fn(usize, usize) -> bool,
    ) {
        let [across, up] = self.size;
        let mut lines = Vec::new();
        for diagonal in (0..across + up).step_by(SPACING) {
            let column = |row: usize| {
                let (from, back) = if rises { (diagonal + row, up) } else { (diagonal, row) };
                from.checked_sub(back).filter(|column| *column < across)
            };
            for rows in stretches(up, |row| column(row).is_some_and(|column| is_in(column, row))) {
                let [Some(first), Some(last)] = [rows.start, rows.end - 1].map(column) else {
                    continue;
                };
                let [from, to] = if rises { [first, last + 1] } else { [first + 1, last] };
                lines.push([self.at(from, rows.start), self.at(to, rows.end)]);
            }
        }
        canvas.strokes(&lines, pen);
    }
}

/// The runs of indices below `count` that `is_in`.
pub(crate) fn stretches(count: usize, is_in: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for index in (0..count).filter(|index| is_in(*index)) {
        match runs.last_mut() {
            Some(run) if run.end == index => run.end += 1,
            _ => runs.push(index..index + 1),
        }
    }
    runs
}
