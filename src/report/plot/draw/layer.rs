//! What can be drawn between two axes, and its entry in the legend.

use plotters::style::{Color, RGBColor};

use super::canvas::{Canvas, Point};
use super::frame::Frame;
use super::lettering::Font;
use super::palette::{INK, PAPER, Pen, blend};
use super::polyline::{clipped, thinned};

/// Values on the x and y axes.
pub(crate) type Series = Vec<(f64, f64)>;

/// The mark of one point.
#[derive(Clone, Copy)]
pub(crate) enum Marker {
    Speck(RGBColor),
    Dot(RGBColor),
    Ring(RGBColor),
    Cross(RGBColor),
    /// Stands out on any colour.
    Target,
}

impl Marker {
    pub fn draw(self, canvas: &mut Canvas, at @ (x, y): Point) {
        match self {
            Self::Speck(colour) => canvas.disc(at, 1.5, colour),
            Self::Dot(colour) => canvas.disc(at, 3.8, colour),
            Self::Ring(colour) => canvas.ring(at, 3.4, Pen::solid(colour, 1.3)),
            Self::Cross(colour) => {
                let pen = Pen::solid(colour, 1.5);
                for rise in [-3.4, 3.4] {
                    canvas.line(&[(x - 3.4, y - rise), (x + 3.4, y + rise)], pen);
                }
            }
            Self::Target => {
                canvas.ring(at, 5.0, Pen::solid(PAPER, 4.0));
                canvas.ring(at, 5.0, Pen::solid(INK, 1.8));
            }
        }
    }
}

/// One thing in a plot.
pub(crate) enum Layer {
    Curve(Series, Pen),
    /// The area between a lower and an upper curve.
    Band([Series; 2], Pen),
    Points(Series, Marker),
    /// Each between two opposite corners, in a tint of the colour: 0 is white.
    Bars(Vec<[(f64, f64); 2]>, RGBColor, f64),
    /// Across the plot, at one value of y.
    Level(f64, Pen),
    /// Up the plot, at one value of x.
    Upright(f64, Pen),
    /// Text, so many pixels from a point.
    Note(String, (f64, f64), Point, Font),
}

fn bar(canvas: &mut Canvas, corners: [Point; 2], colour: RGBColor, tint: f64) {
    canvas.block(corners, blend(PAPER, colour, tint), Pen::solid(colour, 0.8));
}

/// How much of a band's colour fills it.
const WASH: f64 = 0.16;

impl Layer {
    /// The values of y that an axis must hold.
    pub fn heights(&self) -> Vec<f64> {
        let of = |points: &[(f64, f64)]| points.iter().map(|point| point.1).collect();
        match self {
            Self::Curve(points, _) | Self::Points(points, _) => of(points),
            Self::Band(sides, _) => of(&sides.concat()),
            Self::Bars(bars, ..) => of(bars.as_flattened()),
            Self::Level(y, _) => vec![*y],
            Self::Upright(..) | Self::Note(..) => Vec::new(),
        }
    }

    pub fn draw(&self, canvas: &mut Canvas, frame: &Frame) {
        let pixels = |series: &Series| series.iter().map(|p| frame.at(*p)).collect::<Vec<_>>();
        let (top, bottom) = (frame.top - 0.01, frame.bottom + 0.01);
        let stroke = |canvas: &mut Canvas, series: &Series, pen: Pen| {
            for stretch in clipped(&pixels(series), top, bottom) {
                match thinned(&stretch)[..] {
                    // A flight at one altitude, or a band of one frequency.
                    [a, b] if a == b => canvas.disc(a, 1.5 * pen.width, pen.colour),
                    ref points => canvas.line(points, pen),
                }
            }
        };
        match self {
            Self::Curve(series, pen) => stroke(canvas, series, *pen),
            Self::Band(sides, pen) => {
                let [mut outline, upper] = sides.each_ref().map(|side| thinned(&pixels(side)));
                outline.extend(upper.into_iter().rev());
                outline.retain(|(x, y)| x.is_finite() && !y.is_nan());
                outline.iter_mut().for_each(|(_, y)| *y = y.clamp(top, bottom));
                canvas.polygon(&outline, pen.colour.mix(WASH));
                sides.iter().for_each(|side| stroke(canvas, side, *pen));
            }
            Self::Points(series, marker) => {
                let mut drawn = std::collections::BTreeSet::new();
                for at in pixels(series).into_iter().filter(|at| (top..=bottom).contains(&at.1)) {
                    // A mark that would hide under another is left out.
                    if drawn.insert([at.0, at.1].map(|pixel| (pixel / 3.0) as i32)) {
                        marker.draw(canvas, at);
                    }
                }
            }
            Self::Bars(bars, colour, tint) => {
                for corners in bars {
                    bar(canvas, corners.map(|corner| frame.at(corner)), *colour, *tint);
                }
            }
            Self::Level(y, pen) => stroke(canvas, &frame.x.ends.map(|x| (x, *y)).to_vec(), *pen),
            Self::Upright(x, pen) => stroke(canvas, &frame.y.ends.map(|y| (*x, y)).to_vec(), *pen),
            Self::Note(text, point, (right, down), font) => {
                let (x, y) = frame.at(*point);
                canvas.text(text, (x + right, y + down), *font);
            }
        }
    }

    /// The width of its sample in a legend.
    pub fn key_width(&self) -> f64 {
        match self {
            Self::Points(..) | Self::Bars(..) => 12.0,
            Self::Curve(..) | Self::Band(..) | Self::Level(..) | Self::Upright(..) => 27.0,
            Self::Note(..) => 0.0,
        }
    }

    /// Draws its sample in a legend, from `(x, y)` to the right.
    pub fn draw_key(&self, canvas: &mut Canvas, (x, y): Point) {
        let end = x + self.key_width();
        match self {
            Self::Curve(_, pen) | Self::Level(_, pen) | Self::Upright(_, pen) => {
                canvas.line(&[(x, y), (end, y)], *pen);
            }
            Self::Band(_, pen) => {
                let corners = [(x, y - 5.0), (end, y - 5.0), (end, y + 5.0), (x, y + 5.0)];
                canvas.polygon(&corners, pen.colour.mix(WASH));
                corners.chunks(2).for_each(|side| canvas.line(side, *pen));
            }
            Self::Points(_, marker) => marker.draw(canvas, (x + 6.0, y)),
            Self::Bars(_, colour, tint) => {
                bar(canvas, [(x, y - 5.0), (end, y + 5.0)], *colour, *tint)
            }
            Self::Note(..) => {}
        }
    }
}
