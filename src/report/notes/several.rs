//! Several designs in one table.

use super::network::with_values;
use super::{Table, decibels, field_noise, percent, row};
use crate::problem::LimitKind;
use crate::run::{Comparison, Outcome, Tradeoff, Varied};
use crate::units::{self, Dimension};

/// `2. Its name`.
pub(crate) fn ranked(index: usize, outcome: &Outcome) -> String {
    format!("{}. {}", index + 1, outcome.scenario.name)
}

/// The ranked designs.
pub(crate) fn ranking(comparison: &Comparison) -> Table {
    let scores = ["", "scenario", "worst", "RMS", "spread", "within 1 dB"];
    let header = [&scores[..], &["noise", "h", "C_p0", "mass", "limits met"]].concat();
    let rows = comparison.outcomes.iter().zip(1..).map(|(outcome, rank): (_, usize)| {
        let Outcome { scores, limits, free_space, .. } = outcome;
        let is_blind = outcome.is_blind || outcome.heights.is_some_and(|h| h.is_blind);
        let figure = |kind: LimitKind| match outcome.figure(kind) {
            Some(value) => units::show_to(value, kind.dimension(), 3),
            None => if is_blind { "unbounded" } else { "none" }.to_owned(),
        };
        let met = limits.iter().filter(|check| check.met).count();
        let broken = if outcome.limits_met() { "" } else { ", BROKEN" };
        let mut cells = row(&[&rank.to_string(), outcome.name()]);
        cells.extend([scores.worst.value, scores.rms, scores.spread].map(decibels));
        cells.extend([
            percent(scores.within_1db),
            figure(LimitKind::Noise),
            units::metres(free_space.effective_height),
            units::show_to(free_space.capacitance, Dimension::Capacitance, 3),
            figure(LimitKind::Mass),
            format!("{met} of {}{broken}", limits.len()),
        ]);
        cells
    });
    Table::new(&header, rows)
}

/// Each point with its best score and its free values.
pub(crate) fn curve(tradeoff: &Tradeoff) -> Table {
    let problem = &tradeoff.scenario.problem;
    let corner = if problem.tolerances.is_empty() { "" } else { ", worst corner" };
    let mut header =
        vec![tradeoff.kind.key().to_owned(), format!("{}{corner}", problem.objective.label())];
    header.extend(tradeoff.free.iter().map(|slot| slot.label()));
    if tradeoff.scenario.selection.network.is_some() {
        header.push("network".to_owned());
    }
    let rows = tradeoff.points.iter().map(|point| {
        let network = point.scenario.selection.network.clone().map(|stages| {
            let sections = stages.map(|stage| point.design.receiver.section(stage));
            point.score.map_or(String::new(), |_| with_values(sections))
        });
        let score = point.score.map_or("cannot be met".to_owned(), decibels);
        let values = tradeoff.free.iter().map(|slot| {
            point.score.map_or(String::new(), |_| slot.show_to(point.design.get(*slot), 4))
        });
        [tradeoff.kind.show(point.bound), score].into_iter().chain(values).chain(network).collect()
    });
    Table { header, rows: rows.collect() }
}

/// The noise and each limit's margin at each point; no rows unless a value moves.
pub(crate) fn margins(tradeoff: &Tradeoff) -> Table {
    let (Varied::Value(name, _), margins) = (&tradeoff.kind, tradeoff.margins()) else {
        return Table::default();
    };
    let mut header = vec![name.clone(), "nominal noise".to_owned()];
    header.extend(margins.iter().map(|(kind, _)| kind.label().to_owned()));
    let rows = tradeoff.points.iter().enumerate().map(|(index, point)| {
        let noise = point.noise.map_or("none".to_owned(), field_noise);
        let margins = margins.iter().map(|(_, all)| match all[index] {
            f64::INFINITY => "ample".to_owned(),
            f64::NEG_INFINITY => "none".to_owned(),
            margin => format!("{} dB", units::fixed(margin, 2)),
        });
        [tradeoff.kind.show(point.bound), noise].into_iter().chain(margins).collect()
    });
    Table { header, rows: rows.collect() }
}
