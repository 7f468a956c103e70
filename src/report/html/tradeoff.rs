//! The report on the best score against one limit or one value.

use maud::{Markup, html};

use super::parts::{Page, list, pairs, prose, section, tile, tiles, verdict};
use super::provenance::{self, DEFINITIONS, UNVALIDATED};
use super::tables::{headed, render};
use crate::error::Result;
use crate::problem::Limit;
use crate::report::notes::{self, decibels};
use crate::report::{File, plot};
use crate::run::{Tradeoff, Varied};
use crate::wording::capitalised;

/// The scores at the two ends of the curve, and where the scenario itself is.
fn landmarks(tradeoff: &Tradeoff) -> Markup {
    let (kind, problem) = (&tradeoff.kind, &tradeoff.scenario.problem);
    let points = tradeoff.points.iter().enumerate();
    let met =
        || points.clone().filter_map(|(index, point)| Some((index, point.bound, point.score?)));
    let own = kind.own(&tradeoff.scenario);
    let is_own = |bound: f64| own.is_some_and(|own| (own - bound).abs() <= 1e-9 * bound.abs());
    let [first, last] = match kind {
        Varied::Limit(_) => ["Tightest that is met", "Loosest"],
        Varied::Value(..) => ["Least that meets the limits", "Greatest"],
    };
    let marks = [
        (first, met().next()),
        ("The scenario's own", met().find(|(_, bound, _)| is_own(*bound))),
        (last, met().next_back()),
    ];
    tiles(marks.into_iter().filter_map(|(name, mark)| {
        let (index, bound, score) = mark?;
        let meaning = format!("{} at {}", problem.objective.label(), kind.show(bound));
        Some(tile(name, Some(&format!("points.{index}.score_db")), &decibels(score), &meaning))
    }))
}

/// The page and the figure of a trade-off.
pub(crate) fn tradeoff(tradeoff: &Tradeoff, command: &str) -> Result<Vec<File>> {
    let (mut page, scenario, curve) =
        (Page::default(), &tradeoff.scenario, plot::tradeoff(tradeoff));
    let is_met = tradeoff.points.iter().any(|point| point.score.is_some());
    let others =
        scenario.problem.limits.iter().filter(|limit| Varied::Limit(limit.kind) != tradeoff.kind);
    let held = others.map(|Limit { kind, bound }| {
        let side = if kind.is_minimum() { "at least" } else { "at most" };
        format!("{} {side} {}", capitalised(kind.label()), kind.show(*bound))
    });
    let mut designs = notes::curve(tradeoff);
    designs.header.insert(0, "point".to_owned());
    for (index, row) in designs.rows.iter_mut().enumerate() {
        row.insert(0, (index + 1).to_string());
    }
    let lead = "The free values of each point's best design. The files `design-N.yaml` beside \
        this page hold them whole, ready for `whipz evaluate` and a full report.";
    let beside = html! {
        (list("These limits stay as they are", &held.collect::<Vec<_>>()))
        p.aside { (prose(DEFINITIONS)) }
    };
    let body = html! {
        (verdict(is_met, &[curve.caption.clone(), UNVALIDATED.to_owned()]))
        (landmarks(tradeoff))
        (pairs([page.show(curve), beside]))
        (section("The design at each point", if is_met { lead } else { "" }, render(&designs)))
        (headed("The noise, and each limit's margin", notes::margins(tradeoff)))
        (provenance::caveats(&[scenario], tradeoff.warnings()))
        (provenance::reproduction(&[scenario], &[], Some(tradeoff.seed), command))
    };
    let kind = format!("Trade-off against {}", tradeoff.kind.label());
    page.finish([&kind, &scenario.name, &provenance::scope(scenario)], &scenario.document, body)
}
