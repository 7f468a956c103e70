//! The best score against one limit or one value.

use super::draw::{
    Axis, BLUE, Figure, Font, INK, Layer, Layers, Marker, Panel, Pen, SHORT, Series, TALL,
    VERMILION, chart, extent, score_title,
};
use crate::report::notes::decibels;
use crate::run::{Tradeoff, Varied};
use crate::units::Dimension;
use crate::wording::capitalised;

/// Up to this many points are numbered.
const NUMBERED: usize = 15;
/// A smaller change of the score is none, dB.
const NEGLIGIBLE: f64 = 0.005;
/// A limit whose margin is always wider is not drawn, so that the narrow ones can be read, dB.
const AMPLE: f64 = 20.0;

/// A point's place on the x axis, which has angles in degrees.
fn along(tradeoff: &Tradeoff, bound: f64) -> f64 {
    if tradeoff.kind.dimension() == Dimension::Angle { bound.to_degrees() } else { bound }
}

/// The axis of what is varied, with its ticks in the customary unit.
fn axis(tradeoff: &Tradeoff) -> Axis {
    let (kind, dimension) = (&tradeoff.kind, tradeoff.kind.dimension());
    let title = match kind {
        Varied::Limit(limit) if limit.is_minimum() => format!("Least {} allowed", kind.label()),
        Varied::Limit(_) => format!("Greatest {} allowed", kind.label()),
        Varied::Value(name, _) => name.clone(),
    };
    let [low, high] =
        extent(tradeoff.points.iter().map(|at| along(tradeoff, at.bound))).unwrap_or_default();
    let scaled = |title: &str| {
        let room = 0.03 * (high - low);
        if dimension == Dimension::Level || low <= 0.0 {
            Axis::linear(title, [low - room, high + room], 6)
        } else {
            Axis::logarithmic(title, [low, high], 7)
        }
    };
    match dimension.symbol().split_once('/') {
        _ if dimension == Dimension::Level => scaled(&format!("{title} (dB)")),
        _ if dimension == Dimension::Angle => scaled(&format!("{title} (deg)")),
        // A compound unit is too long for every tick.
        Some((first @ ("V" | "A"), rest)) => {
            scaled(&format!("{title} (per {})", rest.replace('/', " and "))).in_unit(first)
        }
        _ => scaled(&title).labelled(|tick| kind.show(tick)),
    }
}

/// What the curve shows, in a sentence.
fn caption(tradeoff: &Tradeoff) -> String {
    let (kind, points) = (&tradeoff.kind, &tradeoff.points);
    let met: Vec<(f64, f64)> = points.iter().filter_map(|at| Some((at.bound, at.score?))).collect();
    let at = |(bound, score): &(f64, f64)| format!("{} at {}", decibels(*score), kind.show(*bound));
    let (score, name) = (tradeoff.scenario.problem.objective.label(), kind.label());
    let trend = match (&met[..], kind) {
        ([], _) => {
            return format!("No design meets the limits at any of these values of the {name}.");
        }
        ([only], _) => {
            format!("The limits can be met at one value only, with a {score} of {}", at(only))
        }
        ([first, .., last], Varied::Limit(_)) => {
            let (lead, [from, to]) = (format!("Loosening the {name} limit"), [first, last].map(at));
            if first.1 - last.1 < NEGLIGIBLE {
                format!("{lead} buys nothing here: the {score} is {from} and {to}")
            } else {
                format!("{lead} lowers the {score} from {from} to {to}")
            }
        }
        (all, Varied::Value(..)) => {
            let mut ranked = all.to_vec();
            ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
            let [best, worst] = [&ranked[0], &ranked[ranked.len() - 1]].map(at);
            format!("As {name} moves, the {score} runs from {best} to {worst}")
        }
    };
    let all = points.len();
    match all - met.len() {
        0 => format!("{trend}."),
        count => format!("{trend}; at {count} of the {all} values the limits cannot be met."),
    }
}

fn scores(tradeoff: &Tradeoff, x: &Axis, height: f64) -> Panel {
    let places = || tradeoff.points.iter().map(|point| (along(tradeoff, point.bound), point.score));
    let curve: Series = places().filter_map(|(at, score)| Some((at, score?))).collect();
    let [low, high] = extent(curve.iter().map(|point| point.1)).unwrap_or([0.0, 1.0]);
    let (room, title) = ((high - low).max(0.4), score_title(tradeoff.scenario.problem.objective));
    let y = Axis::linear(&title, [(low - 0.12 * room).max(0.0), high + 0.2 * room], 7);
    let y = if curve.is_empty() { y.labelled(|_| String::new()) } else { y };
    // A point with no score stands above all others, so that it cannot pass for a good one.
    let (mut layers, ceiling) = (Layers::default(), y.ends[1]);
    let own = tradeoff.kind.own(&tradeoff.scenario).map(|own| along(tradeoff, own));
    if let Some(own) = own.filter(|own| (0.0..=1.0).contains(&x.share(*own))) {
        let pen = Pen::solid(INK, 1.0).dashed(&[5.0, 3.0]);
        layers.name("the scenario's own", Layer::Upright(own, pen));
    }
    if !curve.is_empty() {
        let broken = places().map(|(at, score)| (at, score.unwrap_or(f64::NAN)));
        layers.add(Layer::Curve(broken.collect(), Pen::solid(BLUE, 1.4)));
        layers.name("best design", Layer::Points(curve, Marker::Dot(BLUE)));
    }
    let unmet: Series = places().filter(|at| at.1.is_none()).map(|at| (at.0, ceiling)).collect();
    if !unmet.is_empty() {
        layers.name("cannot be met", Layer::Points(unmet, Marker::Cross(VERMILION)));
    }
    // The curve falls towards a limit's loose end, so that side of a point is clear above it.
    let side = match tradeoff.kind {
        Varied::Limit(kind) if kind.is_minimum() => -7.0,
        Varied::Limit(_) => 7.0,
        Varied::Value(..) => 0.0,
    };
    for ((at, score), number) in places().zip(1..).filter(|_| tradeoff.points.len() <= NUMBERED) {
        let offset = if score.is_some() { (side, -12.0) } else { (0.0, 14.0) };
        let (place, font) = ((at, score.unwrap_or(ceiling)), Font::NOTE.centred());
        layers.add(Layer::Note(format!("{number}"), place, offset, font));
    }
    layers.over(y, height)
}

/// The noise and the limits' margins, as far as there are any.
fn costs(tradeoff: &Tradeoff) -> Vec<Panel> {
    let (mut panels, points) = (Vec::new(), &tradeoff.points);
    let places = || points.iter().map(|point| along(tradeoff, point.bound));
    let noise: Series =
        places().zip(points).filter_map(|(at, point)| Some((at, point.noise?))).collect();
    if !noise.is_empty() {
        let layers = Layers::default().with_curves([("", noise)]);
        panels.push(layers.logarithmic("Noise per m, √Hz", Some("V"), SHORT));
    }
    let narrow = tradeoff.margins().into_iter().filter(|(_, all)| all.iter().any(|it| *it < AMPLE));
    let margins = narrow
        .map(|(kind, all)| (capitalised(kind.label()), places().zip(all).collect::<Series>()));
    // There are only so many pens.
    for curves in margins.collect::<Vec<_>>().chunks(Pen::SERIES.len()) {
        panels.push(Layers::around(0.0).with_curves(curves.to_vec()).linear("Margin (dB)", SHORT));
    }
    panels
}

/// The best score at each point. As a value moves, the noise and the margins too.
pub(crate) fn tradeoff(tradeoff: &Tradeoff) -> Figure {
    let (problem, x) = (&tradeoff.scenario.problem, axis(tradeoff));
    let mut panels = match tradeoff.kind {
        Varied::Limit(_) => Vec::new(),
        Varied::Value(..) => costs(tradeoff),
    };
    panels
        .insert(0, scores(tradeoff, &x, if panels.is_empty() { TALL + 30.0 } else { TALL - 50.0 }));
    let corner = if problem.tolerances.is_empty() { "" } else { ", at its worst tolerance corner" };
    let title =
        format!("Trade-off: {} against {}", problem.objective.label(), tradeoff.kind.label());
    let titles = [&title[..], &format!("Each point is a design of its own{corner}")];
    chart("tradeoff", titles, caption(tradeoff), &x, &panels)
}
