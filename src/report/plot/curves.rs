//! |k_c| and the antenna's impedances against altitude, at a few frequencies of the worst case.

use super::draw::{Axis, Figure, Layer, Layers, MUTED, Pen, Series, TALL, extent};
use super::subject::{Subject, height, hertz, rising, signed};
use crate::analysis::Tracer;
use crate::problem::Sample;
use crate::units::{self, Dimension};

/// How far the impedance axis reaches under the least |Z_a|, as a ratio. |Z_p| can fall to zero.
const DEPTH: f64 = 1e-6;

/// The edges of `band`, and a round frequency near its middle.
fn frequencies(band: [f64; 2]) -> Vec<f64> {
    let middle = units::rounded((band[0] * band[1]).sqrt(), Dimension::Frequency, 2);
    rising([band[0], middle.clamp(band[0], band[1]), band[1]])
}

/// One frequency, and the samples at its altitudes.
type Cut = (f64, Vec<(f64, Sample)>);

/// The worst case, cut at a few frequencies.
pub(crate) struct Cuts<'a> {
    subject: &'a Subject<'a>,
    pub(super) cuts: Vec<Cut>,
}

pub(super) fn series(samples: &[(f64, Sample)], value: impl Fn(&Sample) -> f64) -> Series {
    samples.iter().map(|(altitude, sample)| (*altitude, value(sample))).collect()
}

impl<'a> Cuts<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        Self::at(subject, &frequencies(subject.mesh.band))
    }

    pub(super) fn at(subject: &'a Subject<'a>, frequencies: &[f64]) -> Self {
        let (Subject { mesh, circuit, .. }, worst) = (subject, subject.worst());
        let altitudes = rising(subject.altitudes_with(440).into_iter().chain([worst.altitude]));
        let tracer = Tracer::new(mesh, circuit, worst.case, &altitudes, &[]);
        let cut = |frequency: f64| {
            let sample = |at: f64| (at, circuit.sample(&mesh.medium(worst.case, at), frequency));
            let readings = tracer.along_altitude(frequency);
            (frequency, readings.iter().map(|reading| sample(reading.at)).collect())
        };
        Self { subject, cuts: frequencies.iter().copied().map(cut).collect() }
    }

    /// A curve of `value` for each frequency, with its name.
    pub(super) fn curves(&self, value: impl Fn(&Sample) -> f64) -> Vec<(String, Series)> {
        self.cuts.iter().map(|(at, samples)| (hertz(*at), series(samples, &value))).collect()
    }

    /// Every sample, after its frequency and altitude.
    fn samples(&self) -> impl Iterator<Item = (f64, f64, &Sample)> {
        self.cuts.iter().flat_map(|(f, samples)| samples.iter().map(|(at, it)| (*f, *at, it)))
    }

    /// The sample at which `value` is greatest, and its place in words.
    fn peak(&self, value: fn(&Sample) -> f64) -> (&Sample, String) {
        let peak = self.samples().reduce(|a, b| if value(b.2) > value(a.2) { b } else { a });
        let (frequency, altitude, sample) = peak.expect("a band has a frequency");
        (sample, format!("{} and {}", height(altitude), hertz(frequency)))
    }

    pub fn coefficient(&self) -> Figure {
        let layers = Layers::around(1.0).with_curves(self.curves(|at| at.coefficient.norm()));
        let (sample, place) = self.peak(|sample| sample.deviation().abs());
        let caption = format!(
            "At these frequencies |k_c| is farthest from the ideal 1 at {place}, where it is {} ({}).",
            units::show_to(sample.coefficient.norm(), Dimension::Number, 3),
            signed(sample.deviation()),
        );
        let panel = layers.logarithmic("|k_c| (ratio, log scale)", None, TALL + 50.0);
        let title = "Conversion coefficient against altitude";
        self.subject.chart("kc-altitude", title, caption, &[panel])
    }

    pub fn impedance(&self) -> Figure {
        let sheath = |sample: &Sample| sample.source.sheath.norm();
        let plasma = |sample: &Sample| sample.source.plasma.norm();
        let mut layers = Layers::default();
        for ((frequency, samples), pen) in self.cuts.iter().zip(Pen::SERIES) {
            let thick = Layer::Curve(series(samples, sheath), pen.with_width(2.6));
            layers.name(hertz(*frequency), thick);
            layers.add(Layer::Curve(series(samples, plasma), pen.with_width(1.1)));
        }
        for (name, width) in [("|Z_s|", 2.6), ("|Z_p|", 1.1)] {
            layers.name(name, Layer::Curve(Vec::new(), Pen::solid(MUTED, width)));
        }
        let larger = self.samples().map(|(.., it)| plasma(it).max(sheath(it)));
        let floor = DEPTH * extent(larger).unwrap_or_default()[0];
        let heights =
            layers.heights().into_iter().filter(|size| *size > 0.0).map(|size| size.max(floor));
        let y = Axis::logarithmic("Impedance", heights, 10).in_unit("Ω");

        let plasma_leads = self.samples().filter(|(.., it)| plasma(it) > sheath(it));
        let under = "is under the plasma's (thin)";
        let lead = match extent(plasma_leads.map(|(_, at, _)| at)).map(|ends| ends.map(height)) {
            None => "exceeds the plasma's (thin) at every altitude".to_owned(),
            Some([from, to]) if from == to => format!("{under} only at {from}"),
            Some([from, to]) => format!("{under} in places from {from} to {to}"),
        };
        let (peak, place) = self.peak(sheath);
        let zero = "; |Z_p| is zero where the sheath takes up the antenna's whole field";
        let caption = format!(
            "The sheath's impedance (thick) {lead}, and peaks at {} at {place}{}.",
            units::show_to(sheath(peak), Dimension::Resistance, 2),
            if self.samples().any(|(.., it)| plasma(it) == 0.0) { zero } else { "" },
        );
        let panel = layers.over(y, TALL + 50.0);
        self.subject.chart("impedance", "Sheath and plasma impedance", caption, &[panel])
    }
}
