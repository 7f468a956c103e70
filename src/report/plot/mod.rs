//! The figures, as SVG.

// How to draw.
mod axis;
mod canvas;
mod chart;
mod colour_scale;
mod frame;
mod layer;
mod lettering;
mod palette;
mod polyline;
mod raster;
mod symbols;

// What to draw.
mod bench;
mod budget;
mod convergence;
mod curves;
mod envelope;
mod height;
mod instrument;
mod map;
mod margins;
mod plasma;
mod ranking;
mod rocket;
mod schematic;
mod spectrogram;
mod subject;
#[cfg(test)]
mod tests;
mod tradeoff;

pub(super) use bench::readings;
pub(super) use budget::budget;
pub(super) use colour_scale::ColourScale;
pub(super) use convergence::convergence;
pub(super) use curves::Cuts;
pub(super) use envelope::{Against, Envelope, MOST_OVERLAID, overlay};
pub(super) use height::{coefficient_parts, effective_height, potential};
pub(super) use instrument::{balance, levels, noise, noises};
pub(super) use lettering::with_minus;
pub(super) use map::{deviation, map};
pub(super) use margins::{sensitivity, tolerance};
pub(super) use plasma::Column;
pub(super) use ranking::scores;
pub(super) use rocket::rocket;
pub(super) use schematic::schematic;
pub(super) use spectrogram::spectrogram;
pub(super) use subject::{Subject, height, hertz, place, signed};
pub(super) use symbols::{Run, runs};
pub(super) use tradeoff::tradeoff;

use crate::error::Result;
use canvas::{Svg, WIDTH};

/// One drawing, and the sentence that says what to see in it.
#[derive(Debug)]
pub(crate) struct Figure {
    /// The file's name.
    pub name: String,
    pub caption: String,
    pub svg: Svg,
    /// For a figure of double width: the same, drawn to the common width.
    pub folded: Option<Svg>,
}

impl Figure {
    fn new(stem: &str, caption: String, svg: Svg) -> Self {
        Self { name: format!("{stem}.svg"), caption, svg, folded: None }
    }

    /// A figure of double width, folded for narrow screens. `draw` takes the width.
    fn double(stem: &str, caption: String, draw: impl Fn(f64) -> Svg) -> Self {
        Self { folded: Some(draw(WIDTH)), ..Self::new(stem, caption, draw(2.0 * WIDTH)) }
    }

    /// Fails if plotters could not draw some part of it.
    pub fn check(&self) -> Result<()> {
        [&self.svg].into_iter().chain(&self.folded).try_for_each(Svg::check)
    }
}
