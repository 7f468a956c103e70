//! The error budget, as bars from the nominal score.

use super::Figure;
use super::axis::{Axis, score_title};
use super::chart::{Layers, chart};
use super::layer::Layer;
use super::lettering::Font;
use super::palette::{BLUE, INK, Pen, VERMILION};
use crate::analysis::ErrorBudget;
use crate::problem::Objective;
use crate::report::notes::{self, UNCOVERED, decibels};

/// A narrower range is drawn this wide, so that rounding does not look like an effect, dB.
const LEAST_SPAN: f64 = 0.2;
/// The room for the longest bar's label, as a share of the bars' own span.
const LABEL_ROOM: f64 = 0.65;
/// From one bar of a row to the next, and half a bar's thickness, in rows.
const PITCH: f64 = 0.42;
const HALF_BAR: f64 = 0.17;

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
    let end = high + LABEL_ROOM * (high - low).max(LEAST_SPAN);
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
