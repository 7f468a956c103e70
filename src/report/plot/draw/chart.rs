//! Panels stacked over one x axis, each under its legend.

use super::axis::Axis;
use super::canvas::{Canvas, Figure, MARGIN, WIDTH};
use super::frame::{FOOT, Frame};
use super::layer::{Layer, Series};
use super::lettering::Font;
use super::palette::Pen;

/// The height of a panel that stands alone, in pixels.
pub(crate) const TALL: f64 = 220.0;
/// That of one among several.
pub(crate) const SHORT: f64 = 125.0;
const LEGEND_ROW: f64 = 19.0;
/// The height that each tick of a y axis needs.
const TICK_PITCH: f64 = 30.0;

/// The layers of one panel, from the back to the front, with their names in the legend.
#[derive(Default)]
pub(crate) struct Layers(Vec<(String, Layer)>);

impl Layers {
    /// Starts with a line across the plot at the `ideal` value.
    pub fn around(ideal: f64) -> Self {
        Self(vec![(String::new(), Layer::Level(ideal, Pen::DATUM))])
    }

    /// Adds named curves, each in a pen of its own.
    pub fn with_curves<Name: ToString>(
        mut self,
        curves: impl IntoIterator<Item = (Name, Series)>,
    ) -> Self {
        for ((name, curve), pen) in curves.into_iter().zip(Pen::SERIES) {
            self.name(name.to_string(), Layer::Curve(curve, pen));
        }
        self
    }

    /// Adds a layer that the legend names.
    pub fn name(&mut self, name: impl Into<String>, layer: Layer) {
        self.0.push((name.into(), layer));
    }

    /// Adds a layer that needs no legend.
    pub fn add(&mut self, layer: Layer) {
        self.name("", layer);
    }

    pub fn heights(&self) -> Vec<f64> {
        self.0.iter().flat_map(|(_, layer)| layer.heights()).collect()
    }

    /// A panel over the axis `y`.
    pub fn over(self, y: Axis, height: f64) -> Panel {
        Panel { layers: self, y, height, has_grid: true }
    }

    /// A panel whose linear axis holds every layer.
    pub fn linear(self, title: &str, height: f64) -> Panel {
        let y = Axis::linear(title, self.heights(), (height / TICK_PITCH) as usize);
        self.over(y, height)
    }

    /// A panel whose logarithmic axis holds every layer, with `unit` on its ticks if there is one.
    pub fn logarithmic(self, title: &str, unit: Option<&str>, height: f64) -> Panel {
        let y = Axis::logarithmic(title, self.heights(), (height / TICK_PITCH) as usize + 2);
        self.over(if let Some(unit) = unit { y.in_unit(unit) } else { y }, height)
    }

    /// A panel with a row for each of `names`.
    pub fn in_rows(self, names: &[String], row_height: f64) -> Panel {
        let y = Axis::rows(names.iter().map(|name| Font::BODY.fit(name, 0.36 * WIDTH)).collect());
        Panel { has_grid: false, ..self.over(y, row_height * names.len() as f64) }
    }

    /// Draws the legend in rows from `top`, in line with `left` if that takes no more of them, and
    /// returns where it ends.
    fn draw_legend(&self, canvas: &mut Canvas, left: f64, top: f64) -> f64 {
        let right = WIDTH - MARGIN;
        let lay_out = |left: f64| {
            let (mut x, mut row, mut places) = (left, 0, Vec::new());
            for (name, layer) in self.0.iter().filter(|(name, _)| !name.is_empty()) {
                let lead = layer.key_width() + 5.0;
                let name = Font::BODY.fit(name, right - left - lead);
                let width = lead + Font::BODY.width(&name);
                if x + width > right && x > left {
                    (x, row) = (left, row + 1);
                }
                places.push((row, x, lead, name, layer));
                x += width + 11.0;
            }
            places
        };
        let rows =
            |places: &[(u32, f64, f64, String, &Layer)]| places.last().map_or(0, |p| p.0 + 1);
        let (indented, flush) = (lay_out(left), lay_out(MARGIN));
        let places = if rows(&indented) > rows(&flush) { flush } else { indented };
        for (row, x, lead, name, layer) in &places {
            let y = top + LEGEND_ROW * (f64::from(*row) + 0.5);
            layer.draw_key(canvas, (*x, y));
            canvas.text(name, (x + lead, y), Font::BODY);
        }
        top + LEGEND_ROW * f64::from(rows(&places))
    }
}

/// One plot of a chart.
pub(crate) struct Panel {
    layers: Layers,
    y: Axis,
    height: f64,
    /// Whether lines run across from the y ticks.
    has_grid: bool,
}

/// The figure `stem`, with `panels` one under the other.
pub(crate) fn chart(
    stem: &str,
    [title, subtitle]: [&str; 2],
    caption: String,
    x: &Axis,
    panels: &[Panel],
) -> Figure {
    let mut canvas = Canvas::headed(WIDTH, title, subtitle);
    let left = panels.iter().map(|panel| panel.y.gutter()).fold(0.0, f64::max);
    let mut bottom = Canvas::TOP;
    for (index, Panel { layers, y, height, has_grid }) in panels.iter().enumerate() {
        let top = layers.draw_legend(&mut canvas, left, bottom) + 9.0;
        let frame = Frame { x, y, left, right: WIDTH - x.overhang(), top, bottom: top + height };
        frame.draw_axes(&mut canvas, [true, *has_grid]);
        layers.0.iter().for_each(|(_, layer)| layer.draw(&mut canvas, &frame));
        let is_last = index + 1 == panels.len();
        bottom = if is_last { frame.draw_foot(&mut canvas) } else { frame.bottom + FOOT[0] + 2.0 };
    }
    Figure::new(stem, caption, canvas.finish(bottom))
}
