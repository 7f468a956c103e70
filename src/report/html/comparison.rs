//! The report on several designs.

use maud::{Markup, html};

use super::parts::{Page, appendix, list, pairs, prose, section, unbroken, verdict};
use super::provenance::{self, DEFINITIONS, UNVALIDATED};
use super::tables::headed;
use super::{performance, risks, sensing, summary};
use crate::error::Result;
use crate::report::File;
use crate::report::notes::{self, ranked};
use crate::report::plot::{self, ColourScale, MOST_OVERLAID, Subject};
use crate::run::{Comparison, Document, Outcome};

/// The page draws only the best so many designs, which bounds its size. The maps of the others are
/// files of their own.
const MOST_DRAWN: usize = MOST_OVERLAID;

const SCORES: [&str; 5] = [
    DEFINITIONS,
    "The worst deviation is the largest at any altitude and frequency, in any case.",
    "The RMS deviation and the share within 1 dB are over altitude and log frequency, each in its \
     own worst case.",
    "The spread is the error that is left after the best fixed calibration curve.",
    "The noise is that at its worst point, referred to the field. Under `debye` it includes the \
     plasma's own.",
];

/// The error budgets of the best two designs, which tell whether their order can be trusted.
fn budgets(outcomes: &[Outcome]) -> Option<String> {
    let [first, second, ..] = outcomes else { return None };
    let [first, second] = [first.error_budget()?, second.error_budget()?].map(notes::budget_range);
    Some(format!("Their error budgets are {first} and {second}. {}", notes::UNCOVERED))
}

/// One design: its scores, values, limits and drawings.
fn design(page: &mut Page, index: usize, outcome: &Outcome) -> Markup {
    let (rank, [proposal, limits]) = (index + 1, summary::proposal_and_limits(outcome));
    let mut sentences = summary::verdict(outcome);
    sentences.extend([notes::choice(outcome), notes::uncovered(outcome)].into_iter().flatten());
    let content = html! {
        (verdict(outcome.limits_met(), &sentences))
        (summary::answers(outcome, &format!("ranking.{index}.")))
        p { (prose(&unbroken(&sensing::sentences(outcome)))) }
        (pairs([proposal, html! { (limits) (page.show(plot::rocket(&format!("antenna-{rank}"), outcome))) }]))
        (page.show(plot::schematic(&format!("schematic-{rank}"), outcome)))
    };
    let heading = format!("{}, ranked {rank}", outcome.scenario.name);
    section(&heading, &provenance::scope(&outcome.scenario), content)
}

/// The page and the figures of a comparison.
pub(crate) fn comparison(comparison: &Comparison, command: &str) -> Result<Vec<File>> {
    let outcomes = &comparison.outcomes;
    let numbered: Vec<(usize, &Outcome)> = outcomes.iter().enumerate().collect();
    let drawn = outcomes.len().min(MOST_DRAWN);
    let scale = ColourScale::reaching(outcomes.iter().map(Outcome::worst_db).fold(0.0, f64::max));
    let (mut page, parts) = Page::in_parallel(&numbered, |page, &(index, outcome)| {
        let stem = format!("deviation-{}", index + 1);
        let map = plot::map(&stem, &ranked(index, outcome), &Subject::of(outcome), &scale);
        if index >= drawn {
            page.attach(map);
            return (html! {}, html! {});
        }
        (page.show(map), design(page, index, outcome))
    });
    let (maps, designs): (Vec<Markup>, Vec<Markup>) = parts.into_iter().unzip();
    let subjects: Vec<Subject> = outcomes[..drawn].iter().map(Subject::of).collect();
    let named: Vec<_> =
        numbered.iter().map(|(index, outcome)| ranked(*index, outcome)).zip(&subjects).collect();
    let overlays = performance::overlays("overlay", &named);
    let noises = plot::noises(&outcomes[..drawn]);
    let scores = plot::scores(&outcomes[..drawn], comparison.ranked_by);

    let scenarios: Vec<_> = outcomes.iter().map(|outcome| &outcome.scenario).collect();
    let warnings = [comparison.warnings.clone(), risks::ranked(outcomes)].concat();
    let is_comparable =
        outcomes.iter().all(|outcome| outcome.scenario.problem.objective == comparison.ranked_by);
    let mut sentences = vec![scores.caption.clone()];
    sentences.extend(budgets(outcomes).filter(|_| is_comparable));
    let risks = [provenance::foremost(&warnings), vec![UNVALIDATED.to_owned()]].concat();
    let mut lead = "The maps share one colour scale.".to_owned();
    if drawn < outcomes.len() {
        lead += &format!(
            " Only the best {drawn} designs are drawn here; every map is a file beside this page."
        );
    }
    let body = html! {
        (verdict(outcomes[0].limits_met() && comparison.warnings.is_empty(), &sentences))
        (headed("The ranking: those that meet their limits first", notes::ranking(comparison)))
        (list("Open risks, the most costly first", &risks))
        (pairs([page.show(scores), list("How to read the scores", &SCORES)]))
        (page.show_all(overlays.into_iter().chain(noises)))
        (section("The deviation of each design", &lead, pairs(maps)))
        @for design in designs { (design) }
        (appendix(html! {
            (provenance::caveats(&scenarios, &warnings))
            (provenance::reproduction(&scenarios, &[], Some(comparison.seed), command))
        }))
    };
    let mut scope = provenance::scope(scenarios[0]);
    if scenarios.iter().any(|scenario| provenance::scope(scenario) != scope) {
        scope = "The designs are not all flown through the same conditions".to_owned();
    }
    let title = match outcomes.len() {
        1 => "One design".to_owned(),
        count => format!("{count} designs compared"),
    };
    let document = &scenarios[0].document;
    let is_common = scenarios.iter().all(|scenario| scenario.document == *document);
    let document = if is_common { document } else { &Document::default() };
    page.finish(["Antenna and front-end comparison", &title, &scope], document, body)
}
