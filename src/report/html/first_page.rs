//! The first page of a design's report, which must print on one sheet.
//!
//! A report has no script, so the height of each block is reckoned here from the print rules of `style.css`. The
//! verdict, the map, the requirements, the choices and the worst risk always stand on the page. The schematic
//! comes next if there is room for it, and then as many further risks as fit.

use maud::{Markup, html};

use super::parts::{Page, prose, section, unbroken, verdict};
use super::provenance::{self, UNVALIDATED};
use super::tables::headed;
use super::{risks, sensing, summary};
use crate::problem::Variable;
use crate::report::notes::{self, Table};
use crate::report::plot::{self, Figure, Font};
use crate::run::{Document, Outcome};
use crate::wording::capitalised;

/// A4's width and Letter's height inside the margins, in CSS pixels like every size here.
const WIDTH: f64 = 687.0;
const HEIGHT: f64 = 942.0;
/// The columns of the map and of the requirements.
const LEFT: f64 = 322.0;
const RIGHT: f64 = 353.0;
/// The sizes of text, and of the text in tables and captions.
const TEXT: f64 = 11.0;
const SMALL: f64 = 10.0;
/// From one line to the next, as a share of the text's size.
const LEADING: f64 = 1.25;
/// The space with each paragraph, and the height of a heading.
const GAP: f64 = 3.0;
const HEADING: f64 = 22.0;

const MEANING: &str =
    "The deviation is from the ideal input, the field times the free-space effective height.";

fn font(size: f64, is_bold: bool) -> Font {
    Font { size, is_bold, ..Font::BODY }
}

/// The height of a paragraph in a column of that `width`. [`Font::width`] errs high, which allows for ragged lines.
fn paragraph(text: &str, font: Font, width: f64) -> f64 {
    (font.width(text) / width).ceil() * LEADING * font.size + GAP
}

fn paragraphs(texts: &[String], width: f64) -> f64 {
    texts.iter().map(|text| paragraph(text, font(TEXT, false), width)).sum()
}

fn figure_height(figure: &Figure, width: f64) -> f64 {
    let caption = format!("Figure 1. {}", figure.caption);
    width * figure.svg.aspect + paragraph(&caption, font(SMALL, false), width) + 2.0 * GAP
}

/// Only the first column of the requirements wraps, in the room that the others leave it.
fn requirements_height(Table { rows, .. }: &Table) -> f64 {
    let Some(first) = rows.first() else { return 0.0 };
    let font_of = |row: &[String]| font(SMALL, row.last().is_some_and(|it| it == "BROKEN"));
    let widest = |column: usize| {
        rows.iter().map(|row| font_of(row).width(&row[column])).fold(0.0, f64::max) + GAP
    };
    let room = (RIGHT - (1..first.len()).map(widest).sum::<f64>()).max(6.0 * SMALL);
    let body: f64 = rows.iter().map(|row| paragraph(&row[0], font_of(row), room)).sum();
    HEADING + 2.0 * (LEADING * SMALL + GAP) + body
}

fn header_height(outcome: &Outcome) -> f64 {
    let Document { project, author, revision, date } = &outcome.scenario.document;
    let entries = || [project, author, revision, date].into_iter().flatten();
    let block: f64 = entries().map(|text| paragraph(text, font(SMALL, true), 180.0) - GAP).sum();
    let width = WIDTH - if entries().count() > 0 { 260.0 } else { 0.0 };
    let titles = LEADING * TEXT
        + paragraph(outcome.name(), font(19.2, true), width)
        + paragraph(&provenance::scope(&outcome.scenario), font(TEXT, false), width);
    titles.max(block + 3.0 * GAP)
}

fn verdict_height(sentences: &[String]) -> f64 {
    let height =
        |(index, text): (usize, &String)| paragraph(text, font(TEXT, index == 0), WIDTH - 28.0);
    sentences.iter().enumerate().map(height).sum::<f64>() + 5.0 * GAP
}

/// Each free value, the network and the choice of parts; nothing if the scenario leaves nothing open.
fn chosen(outcome: &Outcome) -> Vec<String> {
    let value = |Variable { slot, domain }: &Variable| {
        let value = outcome.design.get(*slot);
        let bound = notes::bound_reached(domain, value)
            .map_or("", |end| [" (its lower bound)", " (its upper bound)"][end]);
        format!("{} = {}{bound}", slot.label(), slot.show(value))
    };
    let values: Vec<String> = outcome.scenario.problem.variables.iter().map(value).collect();
    let values = (!values.is_empty()).then(|| format!("{}.", capitalised(&values.join(", "))));
    [values, notes::network(outcome), notes::choice(outcome)].into_iter().flatten().collect()
}

/// The first so many `risks`, how many more there are, and then what holds for every design.
fn foremost(outcome: &Outcome, risks: &[String], count: usize) -> Vec<String> {
    let mut shown = risks[..count].to_vec();
    match risks.len() - count {
        0 => {}
        1 => shown.push("One lesser risk is in the appendix.".to_owned()),
        more => shown.push(format!("{more} lesser risks are in the appendix.")),
    }
    let error = outcome.error_budget().and(outcome.scenario.problem.model_error());
    let error = error.map_or(String::new(), |error| format!(" {} {error}", notes::UNCOVERED));
    shown.push(format!("{UNVALIDATED}{error}"));
    shown
}

fn written(texts: &[String]) -> Markup {
    html! { @for text in texts { p { (prose(&unbroken(text))) } } }
}

/// The first page, and after it the schematic if that found no room there.
pub(super) fn first_page(page: &mut Page, outcome: &Outcome) -> Markup {
    let (schematic, map) = (plot::schematic("schematic", outcome), plot::deviation(outcome));
    let (sentences, limits) = (summary::verdict(outcome), notes::limits(outcome));
    let unlimited = Vec::from_iter(notes::unlimited(outcome));
    let name = outcome.design.antenna.geometry.name();
    let antenna = [format!("The antenna is a {name}. {} {MEANING}", sensing::sentences(outcome))];
    let (chosen, risks) = (chosen(outcome), risks::ranked(std::slice::from_ref(outcome)));

    // What the search chose goes under the requirements, unless the page is shorter with it across both columns.
    let left = figure_height(&map, LEFT);
    let right = requirements_height(&limits) + paragraphs(&unlimited, RIGHT);
    let choices =
        |width| if chosen.is_empty() { 0.0 } else { HEADING + paragraphs(&chosen, width) };
    let (beside, across) = (left.max(right + choices(RIGHT)), left.max(right) + choices(WIDTH));
    let mut room = HEIGHT - header_height(outcome) - verdict_height(&sentences);
    room -= paragraphs(&antenna, WIDTH) + beside.min(across) + HEADING;
    let risks_height = |count: usize| paragraphs(&foremost(outcome, &risks, count), WIDTH - 15.0);
    let (fewest, drawing) = (risks.len().min(1), figure_height(&schematic, WIDTH));
    let has_schematic = drawing + risks_height(fewest) <= room;
    if has_schematic {
        room -= drawing;
    }
    let count = (fewest..=risks.len()).rfind(|count| risks_height(*count) <= room);

    let schematic = page.show(schematic);
    let chosen =
        html! { @if !chosen.is_empty() { h3 { "What the search chose" } (written(&chosen)) } };
    html! {
        .first {
            (verdict(outcome.limits_met(), &sentences))
            @if has_schematic { (schematic) }
            (written(&antenna))
            .pair {
                div { (page.show(map)) }
                div {
                    (headed("Requirements", limits))
                    (written(&unlimited))
                    @if beside <= across { (chosen) }
                }
            }
            @if beside > across { (chosen) }
            h3 { "Open risks, the most costly first" }
            ul { @for risk in foremost(outcome, &risks, count.unwrap_or(fewest)) { li { (prose(&unbroken(&risk))) } } }
        }
        @if !has_schematic { (section("The circuit", "It is too long for the first page.", schematic)) }
    }
}
