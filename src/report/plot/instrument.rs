//! The whole instrument: its noise against the weakest signal, its levels against clipping, and its balance.

use super::draw::{
    Axis, BLUE, Figure, Font, INK, Layer, Layers, Marker, Panel, Pen, SILVER, Series, TALL, chart,
    extent,
};
use super::subject::{hertz, place};
use crate::analysis::{Balance, Difference, Levels, NoiseBudget, NoiseColumn};
use crate::problem::LimitKind;
use crate::report::notes::{self, field_noise, percent, ranked};
use crate::run::Outcome;
use crate::units::{self, Dimension};
use crate::wording::listed;

/// Noise is drawn in nV/m/√Hz.
const NANO: f64 = 1e-9;
/// A source is drawn if it makes this share of the noise's power at some frequency, and there is a pen left for it.
const AUDIBLE: f64 = 0.05;
/// None of these is black.
const PENS: [Pen; 4] = [Pen::SERIES[0], Pen::SERIES[1], Pen::SERIES[2], Pen::SERIES[4]];
/// An axis reaches this factor under the least total noise, or the weakest signal. What is fainter does not matter.
const DEPTH: f64 = 5.0;
/// Half the width of a stage in the level diagram, in stages.
const HALF_STEP: f64 = 0.32;
/// The factor that is left over a clipping level, for its label.
const LABEL_ROOM: f64 = 4.0;
/// For what must not be crossed: the weakest signal, and the clipping level.
const BOUND: Pen = Pen::solid(INK, 2.6);

fn curve(outcome: &Outcome, level: impl Fn(&NoiseColumn) -> f64) -> Series {
    outcome.noise_spectrum().iter().map(|column| (column.frequency, level(column) / NANO)).collect()
}

/// The weakest signal across the band, if the scenario has one.
fn weakest(outcome: &Outcome) -> Option<Series> {
    let (weakest, band) = (outcome.design.context.signal.weakest.as_ref()?, outcome.mesh.band);
    let corners = [band[0]].into_iter().chain(weakest.corners(band)).chain([band[1]]);
    Some(corners.map(|at| (at, weakest.at(at) / NANO)).collect())
}

/// A panel whose logarithmic axis holds `layers` down to a `floor`, and that factor of `room` over them.
fn above(floor: f64, room: f64, layers: Layers, title: &str, unit: Option<&str>) -> Panel {
    let heights = layers.heights().into_iter().flat_map(|it| [it.max(floor), floor.max(room * it)]);
    let y = Axis::logarithmic(title, heights, 8);
    layers.over(if let Some(unit) = unit { y.in_unit(unit) } else { y }, TALL - 20.0)
}

/// The noise against frequency with its loudest sources, under the weakest signal.
pub(crate) fn noise(outcome: &Outcome, budget: &NoiseBudget) -> Figure {
    let mut layers = Layers::default();
    let sides = [0, 1].map(|side| curve(outcome, |column| column.range[side]));
    let signal = weakest(outcome);
    let lowest = sides[0].iter().chain(signal.iter().flatten()).map(|point| point.1);
    let floor = extent(lowest).unwrap_or_default()[0] / DEPTH;
    layers.name("all noise", Layer::Band(sides, Pen::solid(SILVER, 2.0)));
    let mut shares = Vec::new();
    for NoiseColumn { sources, range, .. } in outcome.noise_spectrum() {
        shares.extend(sources.iter().map(|(source, own)| (*source, (own / range[1]).powi(2))));
    }
    shares.retain(|(_, share)| *share >= AUDIBLE);
    shares.sort_by(|a, b| b.1.total_cmp(&a.1));
    for pen in PENS {
        let Some(&(source, _)) = shares.first() else { break };
        let own = curve(outcome, |column| column.of(source).max(floor * NANO / DEPTH));
        layers
            .name(source.name().trim_end_matches(" noise"), Layer::Curve(own, pen.with_width(1.5)));
        shares.retain(|(other, _)| *other != source);
    }
    if let Some(signal) = signal {
        layers.name("weakest signal", Layer::Curve(signal, BOUND));
    }
    let (worst, (loudest, level)) = (budget.worst, budget.sources[0]);
    let margin = budget.snr.map(|snr| {
        let ratio = notes::level(snr.value);
        format!("The signal-to-noise ratio is least at {}, where it is {ratio}. ", place(&snr))
    });
    let caption = format!(
        "{}The noise is highest at {}, where it is {} and {} makes {} of its power. Each source is drawn \
         where the total is highest.",
        margin.unwrap_or_default(),
        place(&worst),
        field_noise(worst.value),
        loudest.name(),
        percent((level / worst.value).powi(2)),
    );
    let titles = ["Noise against frequency", "Its range over every altitude and case, as a field"];
    let panel = above(floor, 1.0, layers, "Field (nV/m/√Hz)", None);
    chart("noise", titles, caption, &Axis::frequency(outcome.mesh.band), &[panel])
}

/// The highest noise of each of `outcomes`, which are in the order of their rank. `None` if none has any.
pub(crate) fn noises(outcomes: &[Outcome]) -> Option<Figure> {
    let (mut layers, mut worst) = (Layers::default(), Vec::new());
    for ((index, outcome), pen) in outcomes.iter().enumerate().zip(Pen::SERIES) {
        let (Some(budget), name) = (&outcome.noise, ranked(index, outcome)) else { continue };
        worst.push(format!("{} for “{name}”", field_noise(budget.worst.value)));
        layers.name(name, Layer::Curve(curve(outcome, |column| column.range[1]), pen));
    }
    let signals: Vec<Series> = outcomes.iter().filter_map(weakest).collect();
    if let Some(signal) = signals.first().filter(|first| signals.iter().all(|it| it == *first)) {
        layers.name("weakest signal", Layer::Curve(signal.clone(), BOUND));
    }
    let band = extent(outcomes.iter().flat_map(|outcome| outcome.mesh.band));
    let band = band.filter(|_| !worst.is_empty())?;
    let caption = format!("The noise peaks at {}.", worst.join(", "));
    let titles =
        ["Noise against frequency", "The highest at any altitude, in any case, as a field"];
    let panel = layers.logarithmic("Field (nV/m/√Hz)", None, TALL);
    Some(chart("overlay-noise", titles, caption, &Axis::frequency(band), &[panel]))
}

/// The level diagram. `None` without a strongest signal and a spin rate.
pub(crate) fn levels(outcome: &Outcome) -> Option<Figure> {
    let all = &outcome.levels;
    let least = |own: &Levels| outcome.noise_level(own).unwrap_or(1e-3 * own.peak());
    let [floor, _] = extent(all.iter().map(|own| least(own) / DEPTH))?;
    let step = |stage: usize, volts: f64| {
        [-HALF_STEP, HALF_STEP].map(|side| (stage as f64 + side, volts.max(floor / 1e3)))
    };
    let volts = |own: &Levels| {
        [own.strongest, own.spin, outcome.noise_level(own).unwrap_or(0.0), own.offset]
    };
    let mut layers = Layers::default();
    let kinds = ["strongest signal", "spin signal", "noise, rms", "offset"];
    for (kind, name) in kinds.into_iter().enumerate() {
        if all.iter().any(|own| volts(own)[kind] > floor) {
            let steps =
                all.iter().enumerate().flat_map(|(stage, own)| step(stage, volts(own)[kind]));
            layers.name(name, Layer::Curve(steps.collect(), PENS[kind]));
        }
    }
    let peaks = all.iter().enumerate().map(|(stage, own)| (stage as f64, own.peak()));
    layers.name("peak", Layer::Points(peaks.collect(), Marker::Dot(INK)));
    let mut name = "clips, with the headroom";
    for (stage, own) in all.iter().enumerate() {
        let Some((volts, headroom)) = own.clipping.zip(own.headroom()) else { continue };
        layers.name(std::mem::take(&mut name), Layer::Curve(step(stage, volts).into(), BOUND));
        let (top, font) = ((stage as f64, volts.max(own.peak())), Font::BODY.centred());
        layers.add(Layer::Note(notes::level(headroom), top, (0.0, -11.0), font));
    }
    let peak = |own: &Levels| {
        let volts = |volts: f64| units::show_to(volts, Dimension::Voltage, 3);
        let clipping = own.clipping.map_or(String::new(), |limit| format!(" of {}", volts(limit)));
        format!("{}{clipping} at the {}", volts(own.peak()), own.output.name())
    };
    let caption = format!(
        "The peak is the sum of the offset, the spin signal and the strongest signal: {}.",
        listed(all.iter().map(peak)),
    );
    let mut x = Axis::rows(all.iter().map(|own| own.output.name().to_owned()).collect());
    x.ends.reverse();
    let titles = ["Level diagram", "At each place that can clip"];
    let panel = above(floor, LABEL_ROOM, layers, "Level", Some("V"));
    Some(chart("levels", titles, caption, &x, &[panel]))
}

/// The common-mode rejection against frequency.
pub(crate) fn balance(outcome: &Outcome, Balance { worst, shares, curve }: &Balance) -> Figure {
    let mut layers = Layers::default();
    let points = curve.iter().map(|[at, rejection]| (*at, *rejection)).collect();
    layers.name("rejection", Layer::Curve(points, Pen::solid(BLUE, 2.0)));
    layers.name("least", Layer::Points(vec![(worst.frequency, worst.value)], Marker::Target));
    for check in outcome.limits.iter().filter(|check| check.limit.kind == LimitKind::Cmrr) {
        layers.name("limit", Layer::Level(check.limit.bound, BOUND));
    }
    let culprit = shares.first().map(|(difference, share)| {
        let name = match difference {
            Difference::Mismatch(slot) => {
                format!("The mismatch of {}", notes::value_name(&outcome.design, *slot))
            }
            Difference::Shadow => "The body's shadow on one arm".to_owned(),
        };
        format!(" {name} spoils it most, and makes {} of the imbalance there.", percent(*share))
    });
    let caption = format!(
        "The common-mode rejection is least at {}, where it is {}.{}",
        hertz(worst.frequency),
        notes::level(worst.value),
        culprit.unwrap_or_default(),
    );
    let subtitle = "The least over the flight, with the arms at their worst mismatch";
    let titles = ["Common-mode rejection", subtitle];
    let panel = layers.linear("Rejection (dB)", TALL - 20.0);
    chart("balance", titles, caption, &Axis::frequency(outcome.mesh.band), &[panel])
}
