//! Scores as bars: within the tolerances, against each value and assumption, and of several designs.

use super::draw::{
    Axis, BLUE, Figure, Font, GREEN, INK, Layer, Layers, Pen, TALL, VERMILION, chart, extent,
    round_step, score_title,
};
use crate::analysis::{ErrorBudget, Sensitivity};
use crate::problem::Objective;
use crate::report::notes::{self, UNCOVERED, decibels, percent, ranked};
use crate::run::Outcome;
use crate::units::{self, Dimension};

/// The most rows in a bar chart.
const MOST_BARS: usize = 14;
/// The most bins of the histogram, and the least span that they cover in dB.
const BINS: f64 = 40.0;
const LEAST_SPAN: f64 = 1e-3;
/// A narrower error budget is drawn this wide, so that rounding does not look like an effect, dB.
const NARROWEST: f64 = 0.2;
/// The room for its longest bar's label, as a share of the bars' own span.
const LABEL_ROOM: f64 = 0.65;
/// From one bar of its rows to the next, and half a bar's thickness, in rows.
const PITCH: f64 = 0.42;
const HALF_BAR: f64 = 0.17;

/// A bar from 0 to `value` in a `row`, between two offsets from its middle.
fn bar(row: usize, [from, to]: [f64; 2], value: f64) -> [(f64, f64); 2] {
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

/// The three scores of each of `outcomes`, which are in the order of their rank.
pub(crate) fn scores(outcomes: &[Outcome], ranked_by: Objective) -> Figure {
    let mut layers = Layers::default();
    let looks = [(BLUE, 1.0, -0.39), (VERMILION, 0.55, -0.13), (GREEN, 0.15, 0.13)];
    for (objective, (colour, tint, from)) in Objective::ALL.into_iter().zip(looks) {
        let values = || outcomes.iter().map(|outcome| outcome.scores.get(objective)).enumerate();
        let bars = values().map(|(row, score)| bar(row, [from, from + 0.26], score)).collect();
        layers.name(objective.label(), Layer::Bars(bars, colour, tint));
        for (row, score) in values() {
            let end = (score, row as f64 + from + 0.13);
            let text = decibels(score).replace(" dB", "");
            layers.add(Layer::Note(text, end, (4.0, 0.0), Font::BODY));
        }
    }

    let names: Vec<String> =
        outcomes.iter().enumerate().map(|(index, outcome)| ranked(index, outcome)).collect();
    let stand = |outcome: &Outcome| {
        let broken = if outcome.limits_met() { "" } else { " with a limit broken" };
        format!("{}{broken}", decibels(outcome.scores.get(ranked_by)))
    };
    let second = outcomes
        .get(1)
        .map(|next| format!(", and “{}” second, at {}", next.scenario.name, stand(next)));
    let caption = format!(
        "By its {}, “{}” ranks first, at {}{}.",
        ranked_by.label(),
        outcomes[0].scenario.name,
        stand(&outcomes[0]),
        second.unwrap_or_default(),
    );
    let longest = outcomes.iter().map(|outcome| 1.25 * outcome.scores.worst.value);
    let titles = ["Scores of the designs", "At their nominal values; shorter is better"];
    let x = Axis::linear("Score (dB)", longest.chain([0.0]), 5);
    chart("scores", titles, caption, &x, &[layers.in_rows(&names, 60.0)])
}

/// The error budget, as bars from the nominal score.
pub(crate) fn budget(budget: &ErrorBudget, objective: Objective) -> Figure {
    let (ranked, nominal) = (budget.ranked(), budget.nominal);
    let (mut layers, mut sides) = (Layers::default(), [Vec::new(), Vec::new()]);
    for (row, influence) in ranked.iter().enumerate() {
        let first = row as f64 - PITCH / 2.0 * (influence.trials.len() - 1) as f64;
        for (index, (moved, score)) in influence.trials.iter().enumerate() {
            let middle = first + PITCH * index as f64;
            sides[usize::from(*score > nominal)]
                .push([(nominal, middle - HALF_BAR), (*score, middle + HALF_BAR)]);
            let text = format!("{}: {}", moved.show(), decibels(*score));
            layers.add(Layer::Note(text, (score.max(nominal), middle), (6.0, 0.0), Font::BODY));
        }
    }
    let [better, worse] = sides;
    layers.name("better", Layer::Bars(better, BLUE, 0.3));
    layers.name("worse", Layer::Bars(worse, VERMILION, 1.0));
    let mark = Layer::Upright(nominal, Pen::solid(INK, 1.2));
    layers.name(format!("nominal, {}", decibels(nominal)), mark);

    let [low, high] = budget.range();
    let end = high + LABEL_ROOM * (high - low).max(NARROWEST);
    let names: Vec<String> = ranked.iter().map(|each| each.assumption.name().to_owned()).collect();
    let caption = format!(
        "The {} runs from {}, and hangs most on the {}. {UNCOVERED}",
        objective.label(),
        notes::budget_range(budget),
        names[0],
    );
    let model = budget.model.name();
    let subtitle = format!("The nominal design in every {model} case, with one assumption moved");
    let x = Axis::linear(&score_title(objective), [low, end], 6);
    chart("budget", ["Error budget", &subtitle], caption, &x, &[layers.in_rows(&names, 42.0)])
}
