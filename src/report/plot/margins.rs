//! What the score owes to each part: tolerances and sensitivities.

use super::Figure;
use super::axis::{Axis, extent, round_step, score_title};
use super::chart::{Layers, TALL, chart};
use super::layer::Layer;
use super::palette::{BLUE, INK, Pen, VERMILION};
use crate::analysis::Sensitivity;
use crate::report::notes::{decibels, percent};
use crate::run::Outcome;
use crate::units::{self, Dimension};

/// The most rows in a bar chart.
const MOST_BARS: usize = 14;
/// The most bins of the histogram, and the least span that they cover in dB.
const BINS: f64 = 40.0;
const LEAST_SPAN: f64 = 1e-3;

/// A bar from 0 to `value` in a `row`, between two offsets from its middle.
pub(super) fn bar(row: usize, [from, to]: [f64; 2], value: f64) -> [(f64, f64); 2] {
    [(0.0, row as f64 + from), (value, row as f64 + to)]
}

/// The Monte Carlo's histogram, between the nominal score and the worst corner. `None` without
/// tolerances.
pub(crate) fn tolerance(outcome: &Outcome) -> Option<Figure> {
    let corner = outcome.corner.as_ref()?;
    let (builds, objective) = (&corner.monte_carlo, outcome.scenario.problem.objective);
    let (nominal, target) = (outcome.scores.get(objective), outcome.scenario.problem.target);
    let known = builds.scores.iter().copied().chain([nominal, corner.score]);
    let [low, high] = extent(known).unwrap_or_default();
    let width = round_step((high - low).max(LEAST_SPAN) / BINS);
    let bins = builds.scores.chunk_by(|a, b| (a / width).floor() == (b / width).floor());
    let to_bar = |bin: &[f64]| {
        let start = (bin[0] / width).floor() * width;
        [(start, 0.0), (start + width, bin.len() as f64)]
    };
    let mut layers = Layers::default();
    layers.add(Layer::Bars(bins.map(to_bar).collect(), BLUE, 0.4));
    layers.name("nominal", Layer::Upright(nominal, Pen::solid(INK, 1.8)));
    layers.name("worst corner", Layer::Upright(corner.score, Pen::SERIES[1]));
    // A distant target would squeeze the histogram; the caption still gives its yield.
    let near = target.filter(|target| (2.0 * low - high..=2.0 * high - low).contains(target));
    if let Some(target) = near {
        layers.name("target", Layer::Upright(target, Pen::SERIES[2]));
    }
    let meets = |target| {
        let share = percent(builds.yield_at(target));
        format!(", and {share} meet the {} target", units::show(target, Dimension::Level))
    };
    let caption = format!(
        "Half of the builds score {} or better and 99 % score {} or better, against {} at the \
         worst corner{}.",
        decibels(builds.percentile(50)),
        decibels(builds.percentile(99)),
        decibels(corner.score),
        target.map(meets).unwrap_or_default(),
    );
    let ends = [(low - width).max(0.0), high + width].into_iter().chain(near);
    let y = Axis::linear("Builds", layers.heights().into_iter().chain([5.0]), 5);
    let subtitle =
        format!("{} builds, each value uniform within its tolerance", builds.scores.len());
    let (x, panel) = (Axis::linear(&score_title(objective), ends, 6), layers.over(y, TALL - 70.0));
    Some(chart("tolerance", ["Score of builds within tolerance", &subtitle], caption, &x, &[panel]))
}

/// `None` if no value moves the score.
pub(crate) fn sensitivity(outcome: &Outcome) -> Option<Figure> {
    let all = outcome.open_sensitivities();
    let first = all.first()?;
    let (shown, score) =
        (&all[..all.len().min(MOST_BARS)], outcome.scenario.problem.objective.label());
    let bars = |offsets, change: fn(&Sensitivity) -> Option<f64>| {
        let rows = shown.iter().enumerate();
        rows.filter_map(|(row, one)| Some(bar(row, offsets, change(one)?))).collect()
    };
    let mut layers = Layers::default();
    layers.name("10 % more", Layer::Bars(bars([-0.36, 0.0], |one| one.up), BLUE, 1.0));
    layers.name("10 % less", Layer::Bars(bars([0.0, 0.36], |one| one.down), VERMILION, 0.3));
    layers.add(Layer::Upright(0.0, Pen::DATUM));
    let is_up = first.up.is_some_and(|up| up.abs() == first.size());
    let change = if is_up { first.up } else { first.down }.unwrap_or_default();
    let caption = format!(
        "The score hangs most on {}: 10 % {} of it {} the {score} by {}, whatever that does to \
         the limits.",
        first.slot.label(),
        if is_up { "more" } else { "less" },
        if change > 0.0 { "raises" } else { "lowers" },
        units::show_to(change.abs(), Dimension::Level, 2),
    );
    let changes = shown.iter().flat_map(|one| [one.up, one.down, Some(0.0)]).flatten();
    let names: Vec<String> = shown.iter().map(|one| one.slot.label()).collect();
    let which = if shown.len() < all.len() {
        format!("The strongest {} of {} values", shown.len(), all.len())
    } else {
        "Each value that moves it".to_owned()
    };
    let titles = ["Sensitivity of the score", &format!("{which}, one at a time; left is better")];
    let x = Axis::linear(&format!("Change in {score} (dB)"), changes, 6);
    let panel = layers.in_rows(&names, (190.0 / names.len() as f64).clamp(21.0, 40.0));
    Some(chart("sensitivity", titles, caption, &x, &[panel]))
}
