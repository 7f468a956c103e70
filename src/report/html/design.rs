//! The report on one design: a first page that decides the review, the evidence for it, and an appendix.

use maud::{Markup, html};

use super::parts::{Page, appendix, list, pairs, prose, section, unbroken, verdict};
use super::provenance::{self, DEFINITIONS, UNVALIDATED};
use super::tables::{headed, render};
use super::{bench, performance, summary};
use crate::error::Result;
use crate::report::{File, notes, plot};
use crate::run::{Outcome, Review};

/// Draws one part of the page.
type Part = fn(&mut Page, &Review) -> Markup;

const BODY: [Part; 6] = [
    |_, review| first_page(review.outcome),
    |_, review| performance::changes(review.outcome),
    |page, review| hardware(page, review.outcome),
    |page, review| answers(page, review.outcome),
    |page, review| tolerances(page, review.outcome),
    |_, review| bench::bench(review.outcome),
];

const APPENDIX: [Part; 5] = [
    |page, review| performance::physics(page, review.outcome),
    |page, review| performance::cases(page, review.outcome),
    |page, review| performance::baseline(page, review.outcome),
    |page, review| reasons(page, review.outcome),
    performance::other_models,
];

fn first_page(outcome: &Outcome) -> Markup {
    let mut risks = provenance::foremost(&outcome.warnings);
    let doubts = [notes::overrun, notes::noise_doubt, notes::uncovered];
    risks.extend(doubts.iter().filter_map(|doubt| doubt(outcome)));
    risks.push(UNVALIDATED.to_owned());
    html! {
        .first {
            (verdict(outcome.limits_met(), &summary::verdict(outcome)))
            (summary::answers(outcome, ""))
            p.aside { (prose(&unbroken(DEFINITIONS))) }
            (pairs(summary::proposal_and_limits(outcome)))
            (list("Open risks", &risks))
        }
    }
}

fn hardware(page: &mut Page, outcome: &Outcome) -> Markup {
    let properties = headed("What follows from the values", notes::properties(outcome));
    let content = html! {
        (page.show(plot::schematic("schematic", outcome)))
        (pairs([page.show(plot::rocket("antenna", outcome)), properties]))
        (headed("The best network of each size", notes::networks(outcome)))
        (headed("The best design with each choice of parts", notes::choices(outcome)))
    };
    section("The hardware", "", content)
}

/// A figure for each question that the scenario gives the means to answer.
fn answers(page: &mut Page, outcome: &Outcome) -> Markup {
    let mut blocks = vec![html! {
        h3 { "How accurate is it?" }
        (page.show(plot::deviation(outcome)))
    }];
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
    if let Some(balance) = &outcome.balance {
        let figure = plot::balance(outcome, balance);
        blocks.push(html! { h3 { "Do the arms match?" } (page.show(figure)) });
    }
    let scores = headed("The nominal design's scores", notes::scores(outcome));
    section("The answers, at the nominal values", "", html! { (pairs(blocks)) (scores) })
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
    let (page, parts) = Page::in_parallel(&all, |page, part| part(page, review));
    let (outcome, scenario) = (review.outcome, &review.outcome.scenario);
    let (mut scenarios, mut warnings) = (vec![scenario], outcome.warnings.clone());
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
