//! What the other networks and the other choices of parts would give.

use super::{Table, decibels, field_noise, labels};
use crate::problem::LimitKind;
use crate::receiver::{Section, in_parallel};
use crate::run::{BestNetwork, Outcome};
use crate::wording::{counted, listed};

/// A further part that buys less than this buys nothing, dB.
const WORTH_TELLING: f64 = 0.005;

/// `series 22 pF, shunt 10 MΩ`.
pub(super) fn with_values<'a>(sections: impl IntoIterator<Item = &'a Section>) -> String {
    let described =
        |own: &Section| format!("{} {}", own.placement.name(), in_parallel(own.r, own.c, 3));
    let each: Vec<String> = sections.into_iter().map(described).collect();
    if each.is_empty() { "a plain wire".to_owned() } else { each.join(", ") }
}

fn verdict(broken: impl IntoIterator<Item = LimitKind>) -> String {
    match labels(broken) {
        none if none.is_empty() => "met".to_owned(),
        some => format!("fails on {some}"),
    }
}

/// The score with each number of parts.
pub(crate) fn network(outcome: &Outcome) -> Option<String> {
    let parts = outcome.scenario.selection.parts;
    let own = outcome.networks.iter().find(|network| network.parts == parts)?;
    if !own.broken.is_empty() {
        let most = counted(outcome.networks.last()?.parts, "part");
        return Some(format!("No network of up to {most} was found that meets the limits."));
    }
    // Only the sizes that gain on the one before are worth telling.
    let mut steps: Vec<&BestNetwork> = Vec::new();
    for each in outcome.networks.iter().filter(|each| each.broken.is_empty()) {
        if each.parts == parts
            || steps.last().is_none_or(|last| each.score < last.score - WORTH_TELLING)
        {
            steps.push(each);
        }
    }
    let score = |each: &&BestNetwork| {
        format!("{} with {}", decibels(each.score), counted(each.parts, "part"))
    };
    let mut clauses = vec![listed(steps.iter().map(score))];
    if outcome.networks[0].parts < steps[0].parts {
        clauses.push("fewer break a limit".to_owned());
    }
    if outcome.networks.last()?.parts > steps.last()?.parts {
        clauses.push("more buy nothing".to_owned());
    }
    Some(format!("The best network scores {}.", clauses.join("; ")))
}

/// The best network of each number of parts.
pub(crate) fn networks(outcome: &Outcome) -> Table {
    let rows = outcome.networks.iter().map(|BestNetwork { parts, sections, score, broken }| {
        let mark = if *parts == outcome.scenario.selection.parts { ", chosen" } else { "" };
        let sections = with_values(sections);
        vec![format!("{parts}{mark}"), sections, decibels(*score), verdict(broken.iter().copied())]
    });
    Table::new(&["parts", "sections", outcome.scenario.problem.objective.label(), "limits"], rows)
}

/// The best design with each choice of follower and amplifier, the best first; no rows if there was no choice.
pub(crate) fn choices(outcome: &Outcome) -> Table {
    let row = |name: String, score: f64, noise: Option<f64>, verdict: String| {
        vec![name, decibels(score), noise.map_or("none".to_owned(), field_noise), verdict]
    };
    let own = outcome.rivals.first().map(|_| {
        let broken = outcome.limits.iter().filter(|check| !check.met).map(|check| check.limit.kind);
        let name = format!("{}, chosen", outcome.scenario.selection.names);
        row(name, outcome.score(), outcome.figure(LimitKind::Noise), verdict(broken))
    });
    let others = outcome.rivals.iter().map(|rival| {
        let broken = rival.broken.iter().map(|(limit, _)| limit.kind);
        row(rival.name.clone(), rival.score, rival.noise, verdict(broken))
    });
    let header = ["parts", outcome.scenario.problem.objective.label(), "noise", "limits"];
    Table::new(&header, own.into_iter().chain(others))
}
