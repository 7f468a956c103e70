//! A pair of axes at its place on a canvas.

use plotters::prelude::*;

use super::axis::Axis;
use super::canvas::{Canvas, MARGIN, Point, fine, printable};
use super::lettering::Font;
use super::palette::{GRID, Pen};

/// A tick's length. Plotters leaves as much again before the label.
const TICK: f64 = 3.5;
/// Under a frame: for its ticks, and for those and the title.
pub(super) const FOOT: [f64; 2] = [24.0, 44.0];

/// Where the values of two axes lie, in pixels.
pub(crate) struct Frame<'a> {
    pub x: &'a Axis,
    pub y: &'a Axis,
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
}

impl Axis {
    fn widest_label(&self) -> f64 {
        self.ticks.iter().map(|(_, text)| Font::BODY.width(text)).fold(0.0, f64::max)
    }

    /// The room that it needs to the left of a frame.
    pub fn gutter(&self) -> f64 {
        let title = if self.title.is_empty() { 0.0 } else { 21.0 };
        (MARGIN + title + self.widest_label() + 2.0 * TICK).ceil()
    }

    /// The room that it needs to the right of a frame that it lies under.
    pub fn overhang(&self) -> f64 {
        (self.widest_label() / 2.0 + 3.0).max(14.0).ceil()
    }
}

impl Frame<'_> {
    pub fn at(&self, (x, y): (f64, f64)) -> Point {
        (
            self.left + (self.right - self.left) * self.x.share(x),
            self.bottom + (self.top - self.bottom) * self.y.share(y),
        )
    }

    /// Ticks, their labels and the upright title; with `grid`, lines across from the x and y ticks.
    pub fn draw_axes(&self, canvas: &mut Canvas, grid: [bool; 2]) {
        canvas.draw(|area| {
            let size = (fine(self.right) + 1, fine(self.bottom + FOOT[0] - self.top) + 1);
            let place = area.clone().shrink((0, fine(self.top)), size);
            let mut chart = ChartBuilder::on(&place)
                .y_label_area_size(fine(self.left))
                .x_label_area_size(fine(FOOT[0]))
                .build_cartesian_2d(self.x.clone(), self.y.clone())?;
            let mut mesh = chart.configure_mesh();
            if !grid[0] {
                mesh.disable_x_mesh();
            }
            if !grid[1] {
                mesh.disable_y_mesh();
            }
            mesh.bold_line_style(Pen::solid(GRID, 0.8).style())
                .axis_style(Pen::DATUM.style())
                .set_all_tick_mark_size(fine(TICK))
                .label_style(Font::BODY.style())
                .x_label_formatter(&|tick| self.x.label(*tick))
                .y_label_formatter(&|tick| printable(&self.y.label(*tick)))
                .draw()
        });
        if !self.y.title.is_empty() {
            let middle = (self.top + self.bottom) / 2.0;
            canvas.upright_text(&self.y.title, (MARGIN + 6.0, middle), Font::BODY);
        }
    }

    /// Writes the x axis's title, and returns the height of the figure that ends with it.
    pub fn draw_foot(&self, canvas: &mut Canvas) -> f64 {
        let half = Font::BODY.width(&self.x.title) / 2.0;
        let middle = ((self.left + self.right) / 2.0).min(canvas.width - MARGIN - half);
        canvas.text(&self.x.title, (middle, self.bottom + 32.0), Font::BODY.centred());
        self.bottom + FOOT[1]
    }
}
