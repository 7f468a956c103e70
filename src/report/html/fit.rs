//! The page on a built front end.

use maud::html;

use super::parts::{Page, pairs, prose, section, tile, tiles, verdict};
use super::provenance::{self, UNVALIDATED};
use super::tables::headed;
use crate::error::Result;
use crate::report::notes::{self, decibels};
use crate::report::{File, plot};
use crate::run::{Fit, Outcome};

/// The page and the figures of a fit.
pub(crate) fn fit(fit: &Fit, command: &str) -> Result<Vec<File>> {
    let (mut page, scenario, built) = (Page::default(), &fit.scenario, fit.as_built.as_ref());
    let is_inside = !fit.finding.estimates().iter().any(|estimate| estimate.is_outside());
    let is_good = is_inside && built.is_some_and(|built| built.limits_met());
    let designed = built.and_then(|built| built.baseline.as_deref());
    let in_flight = "worst deviation in flight";
    let numbers = [
        ("Residual", "residual_db", fit.residual_db(), "of the gains from the best fit, RMS"),
        ("As built", "score.worst_db", built.map(Outcome::worst_db), in_flight),
        ("As designed", "baseline.score.worst_db", designed.map(Outcome::worst_db), in_flight),
    ];
    let numbers = numbers.into_iter().filter_map(|(name, path, level, meaning)| {
        Some(tile(name, Some(path), &decibels(level?), meaning))
    });
    let flight = html! {
        @if let Some(built) = built {
            @for sentence in notes::fit::in_flight(fit) { p { (prose(&sentence)) } }
            p { (UNVALIDATED) }
            (pairs([headed("Limits", notes::limits(built)), page.show(plot::deviation(built))]))
        }
    };
    let sources = std::slice::from_ref(&fit.measurements.source);
    let mut sentences = notes::fit::verdict(fit);
    sentences.extend(built.filter(|built| !built.limits_met()).map(notes::verdict));
    let body = html! {
        (verdict(is_good, &sentences))
        (tiles(numbers))
        (page.show_all(plot::readings(fit)))
        (headed("The values", notes::fit::values(fit)))
        p.aside { (notes::fit::assumptions(fit)) " " (prose(&fit.file_read())) "." }
        (section("In flight", "", flight))
        (provenance::caveats(&[scenario], &fit.warnings))
        (provenance::reproduction(&[scenario], sources, built.map(|it| it.seed), command))
    };
    let titles = ["The front end as built", &scenario.name, &provenance::scope(scenario)];
    page.finish(titles, &scenario.document, body)
}
