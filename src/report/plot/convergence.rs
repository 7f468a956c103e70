//! How the search came to its answer.

use super::draw::{
    Axis, BLUE, Figure, GREEN, INK, Layer, Layers, Marker, Pen, SILVER, Series, TALL, VERMILION,
    chart, extent, score_title,
};
use crate::report::notes::decibels;
use crate::run::Outcome;
use crate::search::{Record, StepKind};

/// A higher score stands for a design that cannot be built, dB.
const ABSURD: f64 = 1e4;
/// A candidate this near to the result has reached it, dB.
const REACHED: f64 = 0.01;
/// Scores that span a greater ratio get a logarithmic axis.
const WIDE: f64 = 8.0;

const KINDS: [(StepKind, &str, Marker); 4] = [
    (StepKind::Estimate, "quick estimate", Marker::Speck(SILVER)),
    (StepKind::BreaksLimit, "breaks a limit", Marker::Cross(VERMILION)),
    (StepKind::Relaxed, "between listed values", Marker::Ring(GREEN)),
    (StepKind::Judged, "candidate", Marker::Dot(BLUE)),
];

pub(crate) fn convergence(outcome: &Outcome, record: &Record) -> Figure {
    let (objective, answer) = (outcome.scenario.problem.objective, outcome.score());
    let steps = |kind: StepKind| -> Series {
        let own = record.history.iter().filter(|step| step.kind == kind && step.score < ABSURD);
        own.map(|step| (step.evaluations.max(1) as f64, step.score)).collect()
    };
    let last =
        record.history.iter().map(|step| step.evaluations).fold(record.evaluations, u64::max);
    let mut layers = Layers::default();
    for (name, marker, points) in KINDS.map(|(kind, name, marker)| (name, marker, steps(kind))) {
        if !points.is_empty() {
            layers.name(name, Layer::Points(points, marker));
        }
    }
    let candidates = steps(StepKind::Judged);
    let mut best: Series = Vec::new();
    for &(count, score) in &candidates {
        let before = best.last().map_or(score, |point| point.1);
        best.extend([(count, before), (count, before.min(score))]);
    }
    if let Some(&(_, score)) = best.last() {
        best.push((last as f64, score));
        layers.name("best so far", Layer::Curve(best, Pen::solid(BLUE, 1.6)));
    }
    let name = if outcome.limits_met() { "result" } else { "nearest design" };
    layers.name(name, Layer::Level(answer, Pen::solid(INK, 1.0).dashed(&[5.0, 3.0])));

    let title = score_title(objective);
    let [low, high] = extent(layers.heights()).unwrap_or_default();
    let panel = if low > 1e-6 && high > WIDE * low {
        layers.logarithmic(&title, None, TALL - 30.0)
    } else {
        let y =
            Axis::linear(&title, [(low - 0.03 * (high - low) - 0.005).max(0.0), high + 0.005], 6);
        layers.over(y, TALL - 30.0)
    };
    let reached = candidates.iter().find(|(_, score)| *score <= answer + REACHED);
    let progress = match reached.filter(|_| outcome.limits_met()) {
        Some((count, _)) => {
            let answer = decibels(answer);
            format!("came within {REACHED} dB of its {answer} after {count} of {last} trials")
        }
        None if outcome.limits_met() => format!("reached {} in {last} trials", decibels(answer)),
        None => format!("found no design that meets every limit in {last} trials"),
    };
    let caption = format!("The search {progress}, and stopped because {}.", record.stop.reason());
    let corner = if outcome.corner.is_some() { ", at the worst tolerance corner" } else { "" };
    let titles = ["Convergence of the search", &format!("Seed {}{corner}", outcome.seed)];
    let x = Axis::logarithmic("Designs tried", [1.0, last.max(10) as f64], 7);
    chart("convergence", titles, caption, &x, &[panel])
}
