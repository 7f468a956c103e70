//! One design's verdict, scores, values and limits, in the terminal's words.

use maud::{Markup, html};

use super::parts::{Tile, list, pairs, tiles};
use super::tables::headed;
use crate::report::notes::{self, decibels, percent};
use crate::report::plot::place;
use crate::run::Outcome;

/// The verdict, and what explains a poor one or casts doubt on it.
pub(super) fn verdict(outcome: &Outcome) -> Vec<String> {
    let conflict = notes::findings(outcome).into_iter().next().filter(|_| !outcome.limits_met());
    [
        Some(notes::verdict(outcome)),
        conflict,
        notes::resonance(outcome),
        outcome.scores.doubt.clone(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// The four scores of the nominal design. `path` leads to them in `result.json`.
pub(super) fn scores(outcome: &Outcome, path: &str) -> Markup {
    let scores = &outcome.scores;
    let nominal = if outcome.corner.is_some() { ", nominal" } else { "" };
    let tile = |key: &str, name: &str, number: String, meaning: &str| Tile {
        path: format!("{path}.{key}"),
        name: format!("{name}{nominal}"),
        number,
        meaning: meaning.to_owned(),
    };
    tiles(&[
        tile(
            "worst_db",
            "Worst deviation",
            decibels(scores.worst.value),
            &format!("at {}", place(&scores.worst)),
        ),
        tile("rms_db", "RMS deviation", decibels(scores.rms), "over altitude and log frequency"),
        tile(
            "spread_db",
            "Spread",
            decibels(scores.spread),
            "left after the best fixed calibration",
        ),
        tile(
            "within_1db",
            "Within 1 dB",
            percent(scores.within_1db),
            "of altitude × log frequency",
        ),
    ])
}

/// Each limit with its margin, and then the chosen values.
pub(super) fn limits_and_values(outcome: &Outcome) -> Markup {
    html! {
        (headed("Limits", notes::limits(outcome)))
        (headed(&format!("Values: a {}", notes::antenna(&outcome.design)), notes::values(outcome)))
    }
}

/// What follows from the values, and the noise.
pub(super) fn properties(outcome: &Outcome) -> Markup {
    let is_silent = outcome.design.receiver.amplifier.is_silent();
    html! {
        (headed("What follows from the values", notes::properties(outcome)))
        (headed("Nominal receiver noise at its worst point", notes::noise(outcome)))
        @if is_silent && outcome.noise.is_some() {
            p.aside { "No amplifier noise is given, so this counts the resistors alone." }
        }
    }
}

/// Why the values are what they are, and what the tolerances do.
pub(super) fn reasons(outcome: &Outcome) -> Markup {
    let findings = [notes::findings(outcome), notes::loosenings(outcome)].concat();
    html! {
        (list("What the search found", &findings))
        (pairs([
            headed("Each free value, if it alone were moved", notes::holds(outcome)),
            headed("Within the tolerances", notes::tolerances(outcome)),
        ]))
    }
}
