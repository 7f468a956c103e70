//! The report on the best score against one limit.

use maud::{Markup, html};

use super::parts::{Page, Tile, list, pairs, prose, section, tiles, verdict};
use super::provenance::{self, DEFINITIONS, UNVALIDATED};
use super::tables::render;
use crate::error::Result;
use crate::report::File;
use crate::report::notes::{self, decibels};
use crate::report::plot;
use crate::run::Tradeoff;
use crate::wording::capitalised;

/// The scores at the two ends of the curve, and at the scenario's own limit.
fn landmarks(tradeoff: &Tradeoff) -> Markup {
    let (kind, problem) = (tradeoff.kind, &tradeoff.scenario.problem);
    let met = || {
        tradeoff
            .points
            .iter()
            .enumerate()
            .filter_map(|(index, point)| Some((index, point.bound, point.score?)))
    };
    let is_own = |bound: f64| {
        problem
            .limits
            .iter()
            .any(|own| own.kind == kind && (own.bound - bound).abs() <= 1e-9 * bound.abs())
    };
    let marks = [
        ("Tightest that is met", met().next()),
        ("The scenario's own", met().find(|(_, bound, _)| is_own(*bound))),
        ("Loosest", met().next_back()),
    ];
    let tile = |(name, mark): (&str, Option<(usize, f64, f64)>)| {
        let (index, bound, score) = mark?;
        Some(Tile {
            path: format!("points.{index}.score_db"),
            name: name.to_owned(),
            number: decibels(score),
            meaning: format!("{} at {}", problem.objective.label(), kind.show(bound)),
        })
    };
    tiles(&marks.into_iter().filter_map(tile).collect::<Vec<_>>())
}

/// The page and the figure of a trade-off.
pub(crate) fn tradeoff(tradeoff: &Tradeoff, command: &str) -> Result<Vec<File>> {
    let (mut page, scenario, curve) =
        (Page::default(), &tradeoff.scenario, plot::tradeoff(tradeoff)?);
    let is_met = tradeoff.points.iter().any(|point| point.score.is_some());
    let others = scenario.problem.limits.iter().filter(|limit| limit.kind != tradeoff.kind);
    let held: Vec<String> = others
        .map(|limit| {
            let side = if limit.kind.is_minimum() { "at least" } else { "at most" };
            format!("{} {side} {}", capitalised(limit.kind.label()), limit.kind.show(limit.bound))
        })
        .collect();
    let mut designs = notes::curve(tradeoff);
    designs.header.insert(0, "point".to_owned());
    designs
        .rows
        .iter_mut()
        .zip(1..)
        .for_each(|(row, number): (_, u32)| row.insert(0, number.to_string()));
    let lead = "The free values of each point's best design. The files `design-N.yaml` beside \
        this page hold them whole, ready for `whipz evaluate` and a full report.";
    let beside = html! {
        (list("The other limits stay as they are", &held))
        p.aside { (prose(DEFINITIONS)) }
    };
    let body = html! {
        (verdict(is_met, &[curve.caption.clone(), UNVALIDATED.to_owned()]))
        (landmarks(tradeoff))
        (pairs([page.show(curve), beside]))
        (section("The design at each point", if is_met { lead } else { "" }, render(&designs)))
        (provenance::caveats(&[scenario], tradeoff.warnings()))
        (provenance::reproduction(&[scenario], tradeoff.seed, command))
    };
    let kind = format!("Trade-off against {}", tradeoff.kind.label());
    Ok(page.finish(&kind, &scenario.name, &provenance::scope(scenario), body))
}
