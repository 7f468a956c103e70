//! Several designs in one table.

use super::{Table, decibels, percent};
use crate::problem::{LimitKind, Slot};
use crate::run::{Comparison, Outcome, Tradeoff};
use crate::units::{self, Dimension};

/// `2. Its name`.
pub(crate) fn ranked(index: usize, outcome: &Outcome) -> String {
    format!("{}. {}", index + 1, outcome.scenario.name)
}

/// The ranked designs.
pub(crate) fn ranking(comparison: &Comparison) -> Table {
    let row = |(outcome, rank): (&Outcome, usize)| {
        let figure = |kind: LimitKind| {
            let is_blind = outcome.is_blind || outcome.heights.is_some_and(|h| h.is_blind);
            outcome
                .figure(kind)
                .map_or(if is_blind { "unbounded" } else { "none" }.to_owned(), |value| {
                    units::show_to(value, kind.dimension(), 3)
                })
        };
        let (scores, met) =
            (&outcome.scores, outcome.limits.iter().filter(|check| check.met).count());
        vec![
            rank.to_string(),
            outcome.scenario.name.clone(),
            decibels(scores.worst.value),
            decibels(scores.rms),
            decibels(scores.spread),
            percent(scores.within_1db),
            figure(LimitKind::Noise),
            units::show_to(outcome.free_space.effective_height, Dimension::Length, 3),
            units::show_to(outcome.free_space.capacitance, Dimension::Capacitance, 3),
            figure(LimitKind::Mass),
            format!(
                "{met} of {}{}",
                outcome.limits.len(),
                if outcome.limits_met() { "" } else { ", BROKEN" }
            ),
        ]
    };
    let header = [
        "",
        "scenario",
        "worst",
        "RMS",
        "spread",
        "within 1 dB",
        "noise",
        "h",
        "C_p0",
        "mass",
        "limits met",
    ];
    Table::new(&header, comparison.outcomes.iter().zip(1..).map(row))
}

/// Each value of the limit, with its best score and its free values.
pub(crate) fn curve(tradeoff: &Tradeoff) -> Table {
    let problem = &tradeoff.scenario.problem;
    let slots = || problem.variables.iter().map(|variable| variable.slot);
    let row = |point: &crate::run::TradePoint| {
        let values = slots().map(|slot| {
            point.score.map_or(String::new(), |_| slot.show_to(point.design.get(slot), 4))
        });
        [tradeoff.kind.show(point.bound), point.score.map_or("cannot be met".to_owned(), decibels)]
            .into_iter()
            .chain(values)
            .collect()
    };
    let score = format!(
        "{}{}",
        problem.objective.label(),
        if problem.tolerances.is_empty() { "" } else { ", worst corner" }
    );
    let header = [tradeoff.kind.key().to_owned(), score]
        .into_iter()
        .chain(slots().map(Slot::label))
        .collect();
    Table { header, rows: tradeoff.points.iter().map(row).collect() }
}
