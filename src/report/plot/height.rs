//! What the plasma does to the effective height, and to the antenna's potential.

use rayon::prelude::*;

use super::curves::{Cuts, series};
use super::draw::{
    Axis, BLUE, Figure, INK, Layer, Layers, Marker, Pen, SILVER, Series, TALL, VERMILION, chart,
    extent, with_minus,
};
use super::subject::{Subject, height, hertz, signed};
use crate::problem::Sample;
use crate::units::{self, Dimension, to_db};

/// The range of `values` at each altitude, as a band's two sides. They are empty if it has none.
fn band<Values: Iterator<Item = f64>>(
    subject: &Subject,
    values: impl Fn(f64) -> Values + Sync,
) -> [Series; 2] {
    let altitudes = subject.altitudes_with(110);
    let ranges: Vec<(f64, [f64; 2])> = altitudes
        .into_par_iter()
        .filter_map(|at| Some((at, extent(values(at))?)))
        .collect::<Vec<_>>();
    [0, 1].map(|side| ranges.iter().map(|(at, ends)| (*at, ends[side])).collect())
}

/// h against altitude: in the worst case, and its range over them all.
pub(crate) fn effective_height(subject: &Subject) -> Figure {
    let (Subject { mesh, circuit, cases }, cuts) = (subject, &Cuts::new(subject));
    let mut layers = Layers::default();
    if cases.len() > 1 {
        let heights = |altitude: f64| {
            cases.iter().flat_map(move |case| {
                let medium = mesh.medium(case.worst().case, altitude);
                let each = cuts.cuts.iter();
                each.map(move |(at, _)| circuit.height(&circuit.sample(&medium, *at).source))
            })
        };
        layers.name("all cases", Layer::Band(band(subject, heights), Pen::solid(SILVER, 1.0)));
    }
    layers = layers.with_curves(cuts.curves(|sample| circuit.height(&sample.source)));
    let show = |length: f64| with_minus(&units::metres(length));
    let [least, most] = extent(layers.heights()).unwrap_or_default().map(show);
    let (free, dense) = (circuit.free_space.effective_height, circuit.free_space.dense_height);
    layers.name("free space, h_0", Layer::Level(free, Pen::DATUM));
    layers.name("dense plasma, h_∞", Layer::Level(dense, Pen::DATUM.dashed(&[5.0, 3.0])));
    let caption = format!(
        "At these frequencies h ranges from {least} to {most}. It is {} in free space, and tends \
         to {} as the plasma grows dense.",
        show(free),
        show(dense),
    );
    let panel = layers.linear("Effective height (m)", TALL + 30.0);
    subject.chart("height", "Effective height against altitude", caption, &[panel])
}

/// The deviation at the worst point's frequency, as the sum of the circuit's part and the height's.
pub(crate) fn coefficient_parts(subject: &Subject) -> Figure {
    let (worst, mut layers) = (subject.worst(), Layers::around(0.0));
    let of_height = |sample: &Sample| to_db(sample.source.height_ratio.abs());
    let of_circuit = |sample: &Sample| sample.deviation() - of_height(sample);
    let cuts = Cuts::at(subject, &[worst.frequency]);
    let samples = &cuts.cuts[0].1;
    layers.name("circuit", Layer::Curve(series(samples, of_circuit), Pen::SERIES[1]));
    layers.name("height, h_0/h", Layer::Curve(series(samples, of_height), Pen::SERIES[2]));
    let whole = series(samples, Sample::deviation);
    layers.name("together, k_c", Layer::Curve(whole, Pen::solid(INK, 2.0)));
    let mark = vec![(worst.altitude, worst.deviation())];
    layers.name("worst point", Layer::Points(mark, Marker::Target));
    let there =
        subject.circuit.sample(&subject.mesh.medium(worst.case, worst.altitude), worst.frequency);
    let caption = format!(
        "At the worst point, {}, the receiver's load on the antenna gives {} and the change of h \
         gives {}. No receiver changes the second part.",
        height(worst.altitude),
        signed(of_circuit(&there)),
        signed(of_height(&there)),
    );
    let title = format!("The two parts of k_c at {}", hertz(worst.frequency));
    subject.chart("kc-parts", &title, caption, &[layers.linear("Deviation (dB)", TALL + 30.0)])
}

/// The range of the antenna's potential over the dark cases and over the sunlit ones, and over the signs of its bias.
pub(crate) fn potential(subject: &Subject) -> Figure {
    let (mesh, mut layers, mut spans) = (subject.mesh, Layers::around(0.0), Vec::new());
    let (electrode, signs) = (&subject.circuit.electrode, &mesh.signs(&subject.circuit));
    let pens = [Pen::solid(BLUE, 1.6), Pen::solid(VERMILION, 1.6).dashed(&[8.0, 3.0])];
    for ((name, is_sunlit), pen) in [("dark", false), ("sunlit", true)].into_iter().zip(pens) {
        let all = subject.cases.iter().map(|case| case.worst().case);
        let own: Vec<usize> = all
            .filter(|case| (mesh.case(*case).conditions.photoemission > 0.0) == is_sunlit)
            .collect();
        let sides = band(subject, |at| {
            let media = own.iter().map(move |case| mesh.medium(*case, at));
            media.flat_map(|medium| {
                signs.iter().map(move |signs| medium.signed(*signs).potential(electrode))
            })
        });
        let Some(ends) = extent(sides.iter().flatten().map(|point| point.1)) else { continue };
        let [low, high] =
            ends.map(|volts| with_minus(&units::show_to(volts, Dimension::Number, 2)));
        spans.push(format!("from {low} to {high} V when {name}"));
        layers.name(name, Layer::Band(sides, pen));
    }
    let biased = if signs.len() > 1 {
        " That spans both signs of the emf and of the bias current, which act through the receiver's DC path."
    } else {
        ""
    };
    let caption = format!("Against the plasma, the antenna lies {}.{biased}", spans.join(", and "));
    let cases = match subject.cases.len() {
        1 => subject.worst_case(),
        count => format!("The range over all {count} cases"),
    };
    let titles = ["The antenna's potential against altitude", &cases];
    let panel = layers.linear("Potential above the plasma (V)", TALL + 30.0);
    chart("potential", titles, caption, &Axis::altitude(mesh.altitude), &[panel])
}
