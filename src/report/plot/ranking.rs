//! The scores of several designs, as bars.

use super::Figure;
use super::axis::Axis;
use super::chart::{Layers, chart};
use super::layer::Layer;
use super::lettering::Font;
use super::margins::bar;
use super::palette::{BLUE, GREEN, VERMILION};
use crate::problem::Objective;
use crate::report::notes::{decibels, ranked};
use crate::run::Outcome;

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
