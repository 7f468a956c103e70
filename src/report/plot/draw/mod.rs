//! How to draw: axes, curves, text and colours on an SVG.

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
mod svg_text;
mod symbols;

pub(crate) use axis::{Axis, extent, number, power_of_ten, round_step, score_title};
pub(crate) use canvas::{Canvas, Figure, MARGIN, Point, Svg, WIDTH};
pub(crate) use chart::{Layers, Panel, SHORT, TALL, chart};
pub(crate) use colour_scale::ColourScale;
pub(crate) use frame::Frame;
pub(crate) use layer::{Layer, Marker, Series};
pub(crate) use lettering::{Font, with_minus};
pub(crate) use palette::{
    BLUE, GREEN, GRID, INK, MUTED, ORANGE, PAPER, Pen, SILVER, VERMILION, sequential,
};
pub(crate) use raster::{Raster, stretches};
pub(crate) use symbols::{Run, runs};
