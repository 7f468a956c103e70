//! The error budget, as bars from the nominal score.

use super::Figure;
use super::axis::Axis;
use super::chart::{Layers, chart};
use super::layer::Layer;
use super::lettering::Font;
use super::palette::{BLUE, INK, Pen, VERMILION};
use crate::analysis::ErrorBudget;
use crate::error::Result;
use crate::problem::Objective;
use crate::report::notes::{self, UNCOVERED, decibels};
use crate::wording::capitalised;

/// A narrower range is drawn this wide, so that rounding does not look like an effect, dB.
const LEAST_SPAN: f64 = 0.2;
/// The room for the longest bar's label, as a share of the bars' own span.
const LABEL_ROOM: f64 = 0.65;

pub(crate) fn budget(budget: &ErrorBudget, objective: Objective) -> Result<Figure> {
    let (ranked, nominal) = (budget.ranked(), budget.nominal);
    let (mut layers, mut sides) = (Layers::default(), [Vec::new(), Vec::new()]);
    for (row, influence) in ranked.iter().enumerate() {
        let first = row as f64 - 0.21 * (influence.trials.len() - 1) as f64;
        for (index, (moved, score)) in influence.trials.iter().enumerate() {
            let middle = first + 0.42 * index as f64;
            sides[usize::from(*score > nominal)]
                .push([(nominal, middle - 0.17), (*score, middle + 0.17)]);
            let text = format!("{}: {}", moved.show(), decibels(*score));
            layers.add(Layer::Note(text, (score.max(nominal), middle), (6.0, 0.0), Font::BODY));
        }
    }
    let [better, worse] = sides;
    layers.name("better", Layer::Bars(better, BLUE, 0.3));
    layers.name("worse", Layer::Bars(worse, VERMILION, 1.0));
    layers.name(
        format!("nominal, {}", decibels(nominal)),
        Layer::Upright(nominal, Pen::solid(INK, 1.2)),
    );

    let [low, high] = budget.range();
    let end = high + LABEL_ROOM * (high - low).max(LEAST_SPAN);
    let names: Vec<String> = ranked.iter().map(|each| each.assumption.name().to_owned()).collect();
    let caption = format!(
        "The {} runs from {}, and hangs most on the {}. {UNCOVERED}",
        objective.label(),
        notes::budget_range(budget),
        names[0],
    );
    let svg = chart(
        "Error budget",
        &format!(
            "The nominal design in every {} case, with one assumption moved",
            budget.model.name()
        ),
        &Axis::linear(&format!("{} (dB)", capitalised(objective.label())), [low, end], 6),
        &[layers.in_rows(&names, 42.0)],
    )?;
    Ok(Figure::new("budget", caption, svg))
}
