//! The response of the whole instrument, from the field to the ADC.

use super::draw::{
    Axis, BLUE, Figure, INK, Layer, Layers, ORANGE, Panel, Pen, SHORT, Series, TALL, chart, extent,
};
use super::envelope::Envelope;
use super::subject::{even_steps, hertz, rising};
use crate::receiver::BackEnd;
use crate::report::notes::{decibels, level};
use crate::run::Outcome;
use crate::units::{Dimension, from_db, show_to, to_db};

/// Even steps along the curve of the amplifier and the filter.
const STEPS: u32 = 160;

/// The amplifier and the filter along `x`, over the stretch of `images` that sampling folds onto the band.
/// `rejection` is the alias rejection, dB.
fn filter_panel(back_end: &BackEnd, x: &Axis, images: [f64; 2], rejection: f64) -> Panel {
    let frequencies = rising(even_steps(x, x.ends, STEPS).into_iter().chain(images));
    let curve: Series =
        frequencies.into_iter().map(|at| (at, to_db(back_end.transfer(at)))).collect();
    let [low, high] = extent(curve.iter().map(|point| point.1)).unwrap_or_default();
    let mut layers = Layers::default();
    let stretch = vec![[(images[0], low), (images[1], high)]];
    layers.name(
        format!("aliases, {} down or more", level(rejection)),
        Layer::Bars(stretch, ORANGE, 0.3),
    );
    layers.name("amplifier and filter", Layer::Curve(curve, Pen::solid(INK, 1.8)));
    layers.linear("Gain (dB)", 0.8 * SHORT)
}

/// The volts at the ADC for each V/m, against frequency. `envelope` is the design's own, against frequency. `None`
/// for a blind antenna.
pub(crate) fn response(outcome: &Outcome, envelope: &Envelope) -> Option<Figure> {
    if outcome.is_blind {
        return None;
    }
    let (back_end, band) = (&outcome.design.receiver.back_end, outcome.mesh.band);
    let ideal = |at: f64| to_db(outcome.free_space.effective_height * back_end.transfer(at));
    let [highest, lowest] = envelope.levels().map(|side| -> Series {
        side.into_iter().map(|(at, deviation)| (at, ideal(at) - deviation)).collect()
    });
    let ideals: Series = highest.iter().map(|(at, _)| (*at, ideal(*at))).collect();
    let span = |curve: &[(f64, f64)]| extent(curve.iter().map(|point| point.1));
    let [least, most] = [span(&lowest)?[0], span(&highest)?[1]]
        .map(|level| show_to(from_db(level), Dimension::Voltage, 3));
    let end = if back_end.adc.is_some() { "ADC" } else { "output" };
    let mut caption =
        format!("Over the flight and the band, 1 V/m gives {least} to {most} at the {end}.");
    let [bottom, top] = span(&ideals)?;
    if top > bottom {
        let droop = decibels(top - bottom);
        caption += &format!(
            " The amplifier and the filter vary by {droop} across the band, which is no part of the deviation."
        );
    }

    let mut layers = Layers::default();
    layers.name("over the flight", Layer::Band([lowest, highest], Pen::solid(BLUE, 1.6)));
    layers.name("ideal, with k_c = 1", Layer::Curve(ideals, Pen::DATUM.dashed(&[5.0, 3.0])));
    let title = "V per V/m (dB)";
    let (x, panels) = match back_end.adc.zip(outcome.alias_rejection_db()) {
        Some((adc, rejection)) => {
            let (x, images) =
                (Axis::frequency([band[0], adc.rate]), [1, 0].map(|end| adc.rate - band[end]));
            caption += &format!(
                " Sampling folds {} to {} onto the band, and the alias rejection is at least {}.",
                hertz(images[0]),
                hertz(images[1]),
                level(rejection),
            );
            let filter = filter_panel(back_end, &x, images, rejection);
            (x, vec![layers.linear(title, SHORT), filter])
        }
        None => (Axis::frequency(band), vec![layers.linear(title, TALL - 20.0)]),
    };
    let heading = format!("Response from the field to the {end}");
    let titles = [&heading, "For a field in the direction that the antenna senses"];
    Some(chart("response", titles, caption, &x, &panels))
}
