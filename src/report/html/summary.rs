//! One design's verdict, scores, values and limits, in the terminal's words.

use maud::{Markup, html};

use super::parts::{Tile, list, pairs, tiles};
use super::tables::headed;
use crate::report::notes::{self, decibels, percent};
use crate::report::plot::place;
use crate::run::Outcome;
use crate::units::{self, Dimension};

/// The verdict, and what explains a poor one or casts doubt on it.
pub(super) fn verdict(outcome: &Outcome) -> Vec<String> {
    let conflict = notes::findings(outcome).into_iter().next().filter(|_| !outcome.limits_met());
    [
        Some(notes::verdict(outcome)),
        notes::uncovered(outcome),
        conflict,
        notes::resonance(outcome),
        outcome.scores.doubt.clone(),
        notes::second_opinion(outcome),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// The nominal design's four scores, its height and its noise. `root` leads to it in `result.json`.
pub(super) fn scores(outcome: &Outcome, root: &str) -> Markup {
    let scores = &outcome.scores;
    let nominal = if outcome.corner.is_some() { ", nominal" } else { "" };
    let tile = |key: &str, name: &str, number: String, meaning: &str| Tile {
        path: format!("{root}{key}"),
        name: format!("{name}{nominal}"),
        number,
        meaning: meaning.to_owned(),
    };
    let in_flight = notes::height_in_flight(outcome);
    let mut all = vec![
        tile(
            "score.worst_db",
            "Worst deviation",
            decibels(scores.worst.value),
            &format!("at {}", place(&scores.worst)),
        ),
        tile(
            "score.rms_db",
            "RMS deviation",
            decibels(scores.rms),
            "over altitude and log frequency",
        ),
        tile(
            "score.spread_db",
            "Spread",
            decibels(scores.spread),
            "left after the best fixed calibration",
        ),
        tile(
            "score.within_1db",
            "Within 1 dB",
            percent(scores.within_1db),
            "of altitude × log frequency",
        ),
        tile(
            "design.antenna.effective_height_m",
            "Effective height",
            units::metres(outcome.free_space.effective_height),
            &in_flight
                .map_or("in free space".to_owned(), |range| format!("in free space; {range}")),
        ),
    ];
    let has_plasma = outcome.scenario.problem.flight.has_height_and_noise();
    all.extend(outcome.noise.iter().map(|budget| {
        tile(
            "noise.v_per_m_per_rthz",
            "Noise",
            units::show_to(budget.worst.value, Dimension::FieldNoise, 3),
            if has_plasma {
                "at worst, the plasma's included"
            } else {
                "at worst, of the receiver alone"
            },
        )
    }));
    tiles(&all)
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
    let is_silent = outcome.design.receiver.inputs().all(|(_, input)| input.is_silent());
    html! {
        (headed("What follows from the values", notes::properties(outcome)))
        (headed("Nominal noise at its worst point", notes::noise(outcome, 0.0)))
        @if is_silent && outcome.noise.is_some() {
            p.aside { "No amplifier noise is given, so this leaves it out." }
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
