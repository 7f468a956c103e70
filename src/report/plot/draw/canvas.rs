//! An SVG that plotters draws on, in pixels with fractions.
//!
//! Plotters' coordinates are whole numbers, so it draws [`FINE`] times too large and the `viewBox`
//! scales that back. Its backend knows no dashes, subscripts or titles; they are added here.

use std::fmt::Write;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::lettering::Font;
use super::palette::{PAPER, Pen};
use super::svg_text;
use crate::error::{Error, Result};

/// Plotters' units in a pixel.
const FINE: f64 = 10.0;
/// Plotters divides a font's size by this.
const FONT_RATIO: f64 = 1.24;
/// A figure's width in pixels: its text is still legible when a phone shrinks it.
pub(crate) const WIDTH: f64 = 480.0;
/// That of a figure across a whole page, whose text then prints as large as that of two abreast.
const DOUBLE_WIDTH: f64 = 1020.0;
/// Between a figure's edge and its text.
pub(crate) const MARGIN: f64 = 6.0;

/// Pixels from the left and from the top.
pub(crate) type Point = (f64, f64);
pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = std::result::Result<(), DrawingAreaErrorKind<std::io::Error>>;

pub(super) fn fine(pixels: f64) -> i32 {
    (pixels * FINE).round() as i32
}

fn place((x, y): Point) -> (i32, i32) {
    (fine(x), fine(y))
}

fn places(points: &[Point]) -> Vec<(i32, i32)> {
    points.iter().copied().map(place).collect()
}

fn hex(RGBColor(r, g, b): RGBColor) -> String {
    format!("#{r:02X}{g:02X}{b:02X}")
}

impl Pen {
    pub fn style(&self) -> ShapeStyle {
        self.colour.stroke_width(fine(self.width).unsigned_abs())
    }
}

impl Font {
    pub fn style(&self) -> TextStyle<'static> {
        let weight = if self.is_bold { FontStyle::Bold } else { FontStyle::Normal };
        let family = FontFamily::Name("Helvetica,Arial,sans-serif");
        let across = if self.is_centred { HPos::Center } else { HPos::Left };
        let font = FontDesc::new(family, self.size * FINE * FONT_RATIO, weight);
        font.color(&self.colour).pos(Pos::new(across, VPos::Center))
    }
}

/// XML allows no control characters, however they are escaped.
pub(super) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// A finished drawing. It carries any failure of plotters, so that only what writes it has to ask.
pub(crate) struct Svg {
    pub text: String,
    /// Its height over its width.
    pub aspect: f64,
    failure: Option<String>,
}

/// One drawing, and the sentence that says what to see in it.
pub(crate) struct Figure {
    /// The file's name.
    pub name: String,
    pub caption: String,
    pub svg: Svg,
    /// For a figure of double width: the same, drawn to the common width.
    pub folded: Option<Svg>,
}

impl Figure {
    pub fn new(stem: &str, caption: String, svg: Svg) -> Self {
        Self { name: format!("{stem}.svg"), caption, svg, folded: None }
    }

    /// A figure of double width, folded for narrow screens. `draw` takes the width.
    pub fn double(stem: &str, caption: String, draw: impl Fn(f64) -> Svg) -> Self {
        Self { folded: Some(draw(WIDTH)), ..Self::new(stem, caption, draw(DOUBLE_WIDTH)) }
    }

    /// Fails if plotters could not draw some part of it.
    pub fn check(&self) -> Result<()> {
        let mut drawings = [&self.svg].into_iter().chain(&self.folded);
        let Some(failure) = drawings.find_map(|svg| svg.failure.clone()) else { return Ok(()) };
        Err(Error::io("draw a figure", &std::io::Error::other(failure)))
    }
}

/// A drawing whose height is settled when it is finished.
pub(crate) struct Canvas {
    pub width: f64,
    title: String,
    body: String,
    failure: Option<String>,
}

impl Canvas {
    /// Where the drawing may start under a heading with a subtitle.
    pub const TOP: f64 = 46.0;

    /// A canvas under a `title` and a `subtitle`, so that the figure can stand alone on a slide.
    pub fn headed(width: f64, title: &str, subtitle: &str) -> Self {
        let mut canvas =
            Self { width, title: printable(title), body: String::new(), failure: None };
        for (text, font, y) in [(title, Font::TITLE, 13.0), (subtitle, Font::NOTE, 32.0)] {
            canvas.text(&font.fit(text, width - 2.0 * MARGIN), (MARGIN, y), font);
        }
        canvas
    }

    /// Adds whatever plotters draws on an area that covers the canvas.
    pub fn draw(&mut self, drawing: impl FnOnce(&Area) -> Drawn) {
        let mut svg = String::new();
        let size = (fine(self.width).unsigned_abs(), 1 << 24);
        if let Err(error) = drawing(&SVGBackend::with_string(&mut svg, size).into_drawing_area()) {
            self.failure.get_or_insert(error.to_string());
        }
        // Plotters puts each tag on a line, and a text, whose `<` are escaped, on one of its own.
        let mut lines = svg.lines().skip(1).filter(|line| *line != "</svg>");
        while let Some(tag) = lines.next() {
            let tag = tag.replace(r#" opacity="1""#, "");
            if !tag.starts_with("<text") {
                let _ = writeln!(self.body, "{tag}");
            } else if let Some(text) = lines.next().and_then(|text| svg_text::rewritten(&tag, text))
            {
                self.body.push_str(&text);
            } else {
                self.failure.get_or_insert(format!("the text at {tag} cannot be placed"));
            }
        }
    }

    /// One line of text, centred on the height of `at`.
    pub fn text(&mut self, text: &str, at: Point, font: Font) {
        if !text.is_empty() {
            self.draw(|area| area.draw_text(&printable(text), &font.style(), place(at)));
        }
    }

    /// Text that reads upwards, centred on `at`.
    pub fn upright_text(&mut self, text: &str, at: Point, font: Font) {
        let style = font.centred().style().transform(FontTransform::Rotate270);
        self.draw(|area| area.draw_text(&printable(text), &style, place(at)));
    }

    pub fn line(&mut self, points: &[Point], pen: Pen) {
        let dashes: Vec<String> = pen.dashes.iter().map(|dash| fine(*dash).to_string()).collect();
        if !dashes.is_empty() {
            let _ = write!(self.body, r#"<g stroke-dasharray="{}">"#, dashes.join(" "));
        }
        self.draw(|area| area.draw(&PathElement::new(places(points), pen.style())));
        if !dashes.is_empty() {
            self.body.push_str("</g>\n");
        }
    }

    pub fn polygon(&mut self, points: &[Point], fill: RGBAColor) {
        self.draw(|area| area.draw(&Polygon::new(places(points), fill)));
    }

    /// A filled polygon with an outline.
    pub fn shape(&mut self, points: &[Point], fill: RGBColor, pen: Pen) {
        self.polygon(points, fill.into());
        self.line(&[points, &points[..2]].concat(), pen);
    }

    /// The rectangle between two opposite corners, with an outline.
    pub fn block(&mut self, [(x0, y0), (x1, y1)]: [Point; 2], fill: RGBColor, pen: Pen) {
        self.shape(&[(x0, y0), (x1, y0), (x1, y1), (x0, y1)], fill, pen);
    }

    pub fn disc(&mut self, centre: Point, radius: f64, fill: RGBColor) {
        self.draw(|area| area.draw(&Circle::new(place(centre), fine(radius), fill.filled())));
    }

    pub fn ring(&mut self, centre: Point, radius: f64, pen: Pen) {
        self.draw(|area| area.draw(&Circle::new(place(centre), fine(radius), pen.style())));
    }

    /// Rectangles, each from its upper left to its lower right corner, as one path: it shows no
    /// seams, and takes a fifth of the bytes.
    pub fn tiles(&mut self, tiles: &[[Point; 2]], fill: RGBColor) {
        if tiles.is_empty() {
            return;
        }
        let _ = write!(self.body, r#"<path fill="{}" d=""#, hex(fill));
        for [(x0, y0), (x1, y1)] in tiles.iter().map(|corners| corners.map(place)) {
            let _ = write!(self.body, "M{x0} {y0}H{x1}v{}H{x0}z", y1 - y0);
        }
        self.body.push_str("\"/>\n");
    }

    /// Square cells of one colour. `runs` is path data that counts them from `corner`, to the right and up.
    pub fn cells(&mut self, corner: Point, side: f64, runs: &str, colour: RGBColor) {
        let (x, y) = place((corner.0, corner.1 - side / 2.0));
        let (side, colour) = (fine(side), hex(colour));
        if !runs.is_empty() {
            let _ = writeln!(
                self.body,
                r#"<path transform="matrix({side} 0 0 -{side} {x} {y})" stroke="{colour}" fill="none" shape-rendering="crispEdges" d="{runs}"/>"#
            );
        }
    }

    /// Many straight, solid lines as one path.
    pub fn strokes(&mut self, lines: &[[Point; 2]], pen: Pen) {
        let (colour, width) = (hex(pen.colour), fine(pen.width));
        let _ = write!(self.body, r#"<path stroke="{colour}" stroke-width="{width}" d=""#);
        for [(x0, y0), (x1, y1)] in lines.iter().map(|ends| ends.map(place)) {
            let _ = write!(self.body, "M{x0} {y0}l{} {}", x1 - x0, y1 - y0);
        }
        self.body.push_str("\"/>\n");
    }

    /// The whole SVG, `height` pixels high.
    pub fn finish(self, height: f64) -> Svg {
        let (width, height) = (self.width.ceil(), height.ceil());
        let (RGBColor(r, g, b), (across, down)) = (PAPER, place((width, height)));
        let title = maud::html! { title { (self.title) } }.into_string();
        let text = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {across} {down}\" role=\"img\" xml:space=\"preserve\" \
             stroke-linejoin=\"round\">{title}\n\
             <rect width=\"{across}\" height=\"{down}\" fill=\"rgb({r},{g},{b})\"/>\n{}</svg>\n",
            self.body
        );
        Svg { text, aspect: height / width, failure: self.failure }
    }
}
