//! The report on one design: a first page that decides the review, the evidence for it, and an appendix.

use maud::{Markup, html};

use super::first_page::first_page;
use super::hardware::hardware;
use super::parts::{Page, appendix, list, pairs, prose, section, unbroken};
use super::provenance::{self, DEFINITIONS};
use super::tables::{headed, render};
use super::{bench, performance, risks, summary};
use crate::analysis::{Balance, Difference};
use crate::error::Result;
use crate::report::File;
use crate::report::notes::{self, Table, percent};
use crate::report::plot::{self, Against, Envelope};
use crate::run::{Outcome, Review};

/// Draws one part of the page. Two parts need the envelope against frequency, which is costly to trace.
type Part = fn(&mut Page, &Review, &Envelope) -> Markup;

const BODY: [Part; 6] = [
    |page, review, _| first_page(page, review.outcome),
    |_, review, _| performance::changes(review.outcome),
    |page, review, _| hardware(page, review.outcome),
    |page, review, envelope| answers(page, review.outcome, envelope),
    |page, review, _| tolerances(page, review.outcome),
    |_, review, _| bench::bench(review.outcome),
];

const APPENDIX: [Part; 5] = [
    |page, review, _| performance::physics(page, review.outcome),
    |page, review, envelope| performance::cases(page, review.outcome, envelope),
    |page, review, _| performance::baseline(page, review.outcome),
    |page, review, _| reasons(page, review.outcome),
    |page, review, _| performance::other_models(page, review),
];

/// Each way in which the arms differ, with its share of the imbalance where the rejection is least.
fn mismatches(Outcome { design, .. }: &Outcome, balance: &Balance) -> Table {
    let row = |(difference, share): &(Difference, f64)| {
        let mut all = design.context.mismatch.iter();
        let own = all.find(|(slot, _)| *difference == Difference::Mismatch(*slot));
        let size =
            own.map_or("on one arm".to_owned(), |(slot, it)| format!("± {}", it.show(*slot)));
        vec![difference.label(), size, percent(*share)]
    };
    Table::new(&["", "from the pair's mean", "share"], balance.shares.iter().map(row))
}

/// A figure for each question that the scenario gives the means to answer.
fn answers(page: &mut Page, outcome: &Outcome, envelope: &Envelope) -> Markup {
    let mut blocks = Vec::new();
    if let Some(figure) = plot::response(outcome, envelope) {
        blocks.push(html! { h3 { "What does it record?" } (page.show(figure)) });
    }
    let is_silent = outcome.design.receiver.inputs().all(|(_, input)| input.is_silent());
    if let Some(budget) = &outcome.noise {
        blocks.push(html! {
            h3 { "Does it see the signal?" }
            (page.show(plot::noise(outcome, budget)))
            @if is_silent { p.aside { "No amplifier noise is given, so this leaves it out." } }
        });
    }
    if let Some(figure) = plot::levels(outcome) {
        blocks.push(html! { h3 { "Does it clip?" } (page.show(figure)) });
    }
    blocks.push(headed("The nominal design's scores", notes::scores(outcome)));
    let content = html! {
        (summary::answers(outcome, ""))
        p.aside.lead { (prose(&unbroken(DEFINITIONS))) }
        (pairs(blocks))
        @if let Some(balance) = &outcome.balance {
            @let figure = html! { h3 { "Do the arms match?" } (page.show(plot::balance(outcome, balance))) };
            .loose { (pairs([figure, headed("How the arms differ", mismatches(outcome, balance))])) }
        }
    };
    section("The answers, at the nominal values", "", content)
}

fn tolerances(page: &mut Page, outcome: &Outcome) -> Markup {
    let Some(figure) = plot::tolerance(outcome) else { return html! {} };
    let meaning = "The worst corner has each value at the place within its tolerance that does most harm. Every \
                   limit is judged at its own worst corner.";
    let beside = html! { (render(&notes::tolerances(outcome))) p { (meaning) } };
    section("Tolerances", "", pairs([page.show(figure), beside]))
}

/// What the model's assumptions, the parts and the search do to the result.
fn reasons(page: &mut Page, outcome: &Outcome) -> Markup {
    let objective = outcome.scenario.problem.objective;
    let figures = [
        outcome.error_budget().map(|budget| plot::budget(budget, objective)),
        plot::sensitivity(outcome),
        outcome.search.as_ref().map(|record| plot::convergence(outcome, record)),
    ];
    let holds = headed("Each free value, if it alone were moved", notes::holds(outcome));
    let content = html! {
        (pairs(figures.into_iter().flatten().map(|figure| page.show(figure)).chain([holds])))
        (headed("The nominal noise at its worst point", notes::noise(outcome, 0.0)))
        (list("What the search found", &[notes::findings(outcome), notes::loosenings(outcome)].concat()))
    };
    section("What the result hangs on", "", content)
}

/// The page and the figures of one design.
pub(crate) fn design(review: &Review, command: &str) -> Result<Vec<File>> {
    let all = [&BODY[..], &APPENDIX].concat();
    let envelope = performance::envelope(review.outcome, Against::Frequency);
    let (page, parts) = Page::in_parallel(&all, |page, part| part(page, review, &envelope));
    let (outcome, scenario) = (review.outcome, &review.outcome.scenario);
    let (mut scenarios, mut warnings) =
        (vec![scenario], risks::ranked(std::slice::from_ref(outcome)));
    if let Some(before) = &outcome.baseline {
        scenarios.push(&before.scenario);
        let own = before.warnings.iter().filter(|warning| !outcome.warnings.contains(warning));
        warnings.extend(own.map(|warning| format!("In the baseline: {warning}")));
    }
    let (main, rest) = parts.split_at(BODY.len());
    let body = html! {
        @for part in main { (part) }
        (appendix(html! {
            @for part in rest { (part) }
            (provenance::caveats(&scenarios, &warnings))
            (provenance::reproduction(&scenarios, &[], Some(outcome.seed), command))
        }))
    };
    let titles =
        ["Antenna and front-end design review", &scenario.name, &provenance::scope(scenario)];
    page.finish(titles, &scenario.document, body)
}
