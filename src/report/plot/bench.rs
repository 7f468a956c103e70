//! Bench readings, beside what the design and the fit give.

use super::draw::{
    Axis, Figure, Layer, Layers, MUTED, Marker, Pen, SHORT, Series, TALL, chart, extent,
};
use super::subject::even_steps;
use crate::fit::{Reading, Setup};
use crate::run::Fit;

/// Along the frequencies, for a smooth curve.
const STEPS: u32 = 60;

/// The gain or the phase.
struct Kind {
    name: &'static str,
    unit: &'static str,
    /// Its place in [`Setup::excess`], and its unit's worth of that.
    index: usize,
    scale: f64,
}

const KINDS: [Kind; 2] = [
    Kind { name: "gain", unit: "dB", index: 0, scale: 1.0 },
    Kind { name: "phase", unit: "deg", index: 1, scale: 1_f64.to_degrees() },
];

impl Kind {
    /// What `setup` gives behind that dummy at `frequency`.
    fn of(&self, setup: &Setup, dummy: usize, frequency: f64) -> f64 {
        let zero = Reading { line: 0, dummy, frequency, gain: Some(0.0), phase: Some(0.0) };
        -self.scale * setup.excess(&zero)[self.index].unwrap_or(f64::NAN)
    }

    /// As it was read and against the design, behind each dummy. `None` if it was nowhere read.
    fn figure(&self, fit: &Fit) -> Option<Figure> {
        let (Self { name, unit, .. }, readings) = (self, &fit.measurements.readings);
        fit.residuals(&fit.fitted)[self.index]?;
        let ends = extent(readings.iter().map(|reading| reading.frequency))?;
        let x = Axis::logarithmic("Frequency", ends, 7).in_unit("Hz");
        let (mut whole, mut excess) = (Layers::default(), Layers::around(0.0));
        for (dummy, pen) in (0..fit.nominal.dummies.len()).zip(Pen::SERIES.iter().cycle()) {
            let designed = |at: f64| self.of(&fit.nominal, dummy, at);
            let fitted = |at: f64| self.of(&fit.fitted, dummy, at);
            let curve = |value: &dyn Fn(f64) -> f64| -> Series {
                even_steps(&x, ends, STEPS).into_iter().map(|at| (at, value(at))).collect()
            };
            let own = readings.iter().filter(|reading| reading.dummy == dummy);
            let above = |it: &Reading| Some(self.scale * fit.nominal.excess(it)[self.index]?);
            let above: Series = own.filter_map(|it| Some((it.frequency, above(it)?))).collect();
            let read = above.iter().map(|(at, above)| (*at, above + designed(*at))).collect();
            let (solid, dot) = (Pen::solid(pen.colour, 1.6), Marker::Dot(pen.colour));
            whole.add(Layer::Curve(curve(&designed), solid.with_width(1.1).dashed(&[4.0, 3.0])));
            whole.add(Layer::Curve(curve(&fitted), solid));
            whole.name(fit.nominal.describe(dummy), Layer::Points(read, dot));
            excess.add(Layer::Curve(curve(&|at| fitted(at) - designed(at)), solid));
            excess.add(Layer::Points(above, dot));
        }
        let fitted = if fit.as_built.is_some() { "fit" } else { "nearest fit, rejected" };
        whole.name("design", Layer::Curve(Vec::new(), Pen::solid(MUTED, 1.1).dashed(&[4.0, 3.0])));
        whole.name(fitted, Layer::Curve(Vec::new(), Pen::solid(MUTED, 1.6)));
        let title = format!("The {name} on the bench");
        let caption = format!(
            "The dots are the {name}s that were read behind each dummy. The lower plot shows them and the fit less the design."
        );
        let panels = [
            whole.linear(&format!("As read ({unit})"), TALL - 40.0),
            excess.linear(&format!("Less design ({unit})"), SHORT + 25.0),
        ];
        let titles = [&title[..], "The amplifier's input against the generator"];
        Some(chart(&format!("bench-{name}"), titles, caption, &x, &panels))
    }
}

/// A figure of the gains, and one of the phases, as far as each was read.
pub(crate) fn readings(fit: &Fit) -> Vec<Figure> {
    KINDS.iter().filter_map(|kind| kind.figure(fit)).collect()
}
