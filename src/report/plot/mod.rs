//! The figures, as SVG.

mod bars;
mod bench;
mod convergence;
mod curves;
mod draw;
mod envelope;
mod height;
mod instrument;
mod map;
mod plasma;
mod response;
mod rocket;
mod schematic;
mod spectrogram;
mod subject;
#[cfg(test)]
mod tests;
mod tradeoff;

pub(super) use bars::{budget, scores, sensitivity, tolerance};
pub(super) use bench::readings;
pub(super) use convergence::convergence;
pub(super) use curves::Cuts;
pub(super) use draw::{ColourScale, Figure, Font, Run, runs, with_minus};
pub(super) use envelope::{Against, Envelope, MOST_OVERLAID, overlay};
pub(super) use height::{coefficient_parts, effective_height, potential};
pub(super) use instrument::{balance, levels, noise, noises};
pub(super) use map::{deviation, map};
pub(super) use plasma::Column;
pub(super) use response::response;
pub(super) use rocket::rocket;
pub(super) use schematic::schematic;
pub(super) use spectrogram::spectrogram;
pub(super) use subject::{Subject, height, hertz, place, signed};
pub(super) use tradeoff::tradeoff;
