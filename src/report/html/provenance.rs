//! What a result rests on, and how to get it again.

use maud::{Markup, html};

use super::parts::{list, section};
use super::tables::table;
use crate::report::notes;
use crate::report::plot::hertz;
use crate::run::{Scenario, Source};
use crate::units::{Dimension, kilometres, show_to};

/// The page quotes at most this many characters of scenario text in all.
const MOST_QUOTED: usize = 40_000;
/// A scenario of up to this many printed lines is kept on one page.
const BRIEF: usize = 58;
/// Characters in a printed line.
const LINE: usize = 100;

/// Stands beside every verdict.
pub(super) const UNVALIDATED: &str = "These figures are computed; nothing here has been validated against a measurement in the ionosphere.";

/// What k_c and the scores are, for a reader who is new to them.
pub(super) const DEFINITIONS: &str = "Ideally a wave of field E gives the amplifier hE, where h is the \
    antenna's effective height in free space. It really gives hE/k_c, and the deviation is 20 log |k_c|.";

/// A comparison's first page quotes so many warnings.
const MOST_WARNED: usize = 4;

const RECONSTRUCTED: &str = "The ionosphere `kamada-night` is a reconstruction, fitted to the two \
    resonance heights that the paper reports. Finding those peaks again is no validation.";

/// The band, the altitudes, the ionospheres and the models, in one line.
pub(super) fn scope(scenario: &Scenario) -> String {
    let flight = &scenario.problem.flight;
    let ([low, high], [bottom, top]) = (flight.band.map(hertz), flight.altitude.map(kilometres));
    let ionospheres = match &flight.ionospheres[..] {
        [] => "no ionosphere".to_owned(),
        [only] => format!("ionosphere {}", only.name),
        all => format!("{} ionospheres", all.len()),
    };
    let models: Vec<String> = flight.models.iter().map(|model| model.label()).collect();
    let noun = if models.len() > 1 { "models" } else { "model" };
    let (models, set) = (models.join(" and "), notes::overrides(scenario, " · "));
    format!("{low} to {high} · {bottom} to {top} · {ionospheres} · {models} {noun}{set}")
}

/// The first few `warnings`, and how many more there are.
pub(super) fn foremost(warnings: &[String]) -> Vec<String> {
    match warnings.split_at_checked(MOST_WARNED) {
        Some((first, rest)) if rest.len() > 1 => {
            let more = format!("{} lesser risks are in the appendix.", rest.len());
            [first, &[more]].concat()
        }
        _ => warnings.to_vec(),
    }
}

/// The first of each of `items` that are equal.
fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        kept.extend((!kept.contains(&item)).then_some(item));
    }
    kept
}

/// The sentences `of` the scenario at each index, each once. One that holds for only some of them says which.
pub(super) fn merged(scenarios: &[&Scenario], of: &dyn Fn(usize) -> Vec<String>) -> Vec<String> {
    let mut sentences: Vec<(String, Vec<&str>)> = Vec::new();
    for (index, scenario) in scenarios.iter().enumerate() {
        for sentence in of(index) {
            match sentences.iter_mut().find(|(known, _)| *known == sentence) {
                Some((_, owners)) => owners.push(&scenario.name),
                None => sentences.push((sentence, vec![&scenario.name])),
            }
        }
    }
    let attributed = |(sentence, owners): (String, Vec<&str>)| {
        let is_shared = owners.len() >= scenarios.len();
        if is_shared { sentence } else { format!("“{}”: {sentence}", owners.join("”, “")) }
    };
    sentences.into_iter().map(attributed).collect()
}

/// `warnings`, then what was assumed, what was filled in and what the models omit.
pub(super) fn caveats(scenarios: &[&Scenario], warnings: &[String]) -> Markup {
    let flights = || scenarios.iter().map(|scenario| &scenario.problem.flight);
    let mut assumptions = merged(scenarios, &|index| scenarios[index].assumptions.clone());
    if flights().flat_map(|flight| &flight.ionospheres).any(|it| it.name == "kamada-night") {
        assumptions.push(RECONSTRUCTED.to_owned());
    }
    let filled = distinct(scenarios.iter().flat_map(|scenario| &scenario.filled).map(|gap| {
        let [from, to] = [gap.from_km, gap.to_km].map(|km| show_to(km, Dimension::Number, 5));
        let altitudes = format!("{from} to {to} km");
        [gap.ionosphere.clone(), gap.columns.join(", "), altitudes, gap.source.clone()]
    }));
    let models = flights().flat_map(|flight| &flight.models).map(|model| model.description());
    let mut omissions = distinct(models.map(|it| format!("{} {}", it.summary, it.omissions)));
    omissions.push(
        "None of whipz's models has been validated against a measurement in the ionosphere."
            .to_owned(),
    );
    let read = merged(scenarios, &|index| scenarios[index].files_read());
    let content = html! {
        (list("Warnings and risks", warnings))
        (list("What was read from each file", &read))
        (list("Assumptions", &assumptions))
        @if !filled.is_empty() {
            h3 { "Data that was filled in" }
            (table(["ionosphere", "columns", "altitudes", "taken from"], filled))
        }
        (list("What the models leave out", &omissions))
    };
    section("Warnings and assumptions", "", content)
}

/// The version, the seed, the command, and the inputs with their hashes and text. `files` are what the job read
/// besides its scenarios.
pub(super) fn reproduction(
    scenarios: &[&Scenario],
    files: &[Source],
    seed: Option<u64>,
    command: &str,
) -> Markup {
    let sources = scenarios.iter().flat_map(|scenario| &scenario.sources).chain(files);
    let sources = distinct(sources.map(|it| [it.name.clone(), format!("`{}`", it.sha256)]));
    let share = MOST_QUOTED / scenarios.len().max(1);
    let content = html! {
        p.lead {
            "Made by whipz " (env!("CARGO_PKG_VERSION")) @if let Some(seed) = seed { " with seed " (seed) } ". "
            "The built-in ionospheres are part of that version."
        }
        pre.brief { (command) }
        (table(["input", "SHA-256"], sources))
        @for scenario in scenarios {
            @let cut = scenario.text.char_indices().nth(share);
            @let end = cut.map_or(scenario.text.len(), |(at, _)| at);
            h3 { "The scenario “" (scenario.name) "”" }
            @let lines: usize = scenario.text.lines().map(|line| 1 + line.len() / LINE).sum();
            pre class=[(lines <= BRIEF).then_some("brief")] { (scenario.text[..end].trim_end()) }
            @if cut.is_some() {
                p.aside { "The text is cut short here; the hash above is of the whole file." }
            }
        }
    };
    section("To reproduce this report", "", content)
}
