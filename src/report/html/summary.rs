//! One design's verdict, answers, values and limits, in the terminal's words.

use maud::{Markup, html};

use super::parts::{prose, tile, tiles, unbroken};
use super::sensing;
use super::tables::headed;
use crate::analysis::Levels;
use crate::report::notes::{self, decibels, field_noise, level};
use crate::report::plot::place;
use crate::run::Outcome;
use crate::wording::capitalised;

/// The verdict, and what explains a poor one or casts doubt on it.
pub(super) fn verdict(outcome: &Outcome) -> Vec<String> {
    let all = [
        Some(notes::verdict(outcome)),
        notes::conflict(outcome),
        notes::resonance(outcome),
        outcome.scores.doubt.clone(),
        notes::second_opinion(outcome),
    ];
    all.into_iter().flatten().collect()
}

/// How accurate the nominal design is, whether it sees the signal and whether it clips. `root` leads to it in
/// `result.json`.
pub(super) fn answers(outcome: &Outcome, root: &str) -> Markup {
    let nominal = if outcome.corner.is_some() { "nominal " } else { "" };
    let known = |name: &str, key: &str, number: String, meaning: String| {
        tile(name, Some(&format!("{root}{key}")), &number, &meaning)
    };
    let unknown = |name: &str, needs: &str| tile(name, None, "Not known", needs);
    let worst = &outcome.scores.worst;
    let meaning = format!("The worst {nominal}deviation, at {}.", place(worst));
    let accuracy = known("How accurate is it?", "score.worst_db", decibels(worst.value), meaning);

    let name = "Does it see the signal?";
    let sensitivity = match outcome.noise.as_ref().map(|budget| (budget.worst.value, budget.snr)) {
        Some((_, Some(snr))) => {
            let answer = if snr.value > 0.0 { "Yes" } else { "No" };
            let way = sensing::direction(outcome.design.antenna.geometry.direction());
            let meaning = format!(
                "Only for a field {way}: the least {nominal}signal-to-noise ratio, at {}.",
                place(&snr)
            );
            known(&format!("{name} {answer}."), "figures.snr_db", level(snr.value), meaning)
        }
        Some((noise, None)) => {
            let has_plasma = outcome.scenario.problem.flight.has_height_and_noise();
            let of = if has_plasma { "the plasma's included" } else { "of the receiver alone" };
            let meaning = format!(
                "The highest {nominal}noise, {of}. There is no `signal.weakest` to hold it to."
            );
            known(name, "noise.v_per_m_per_rthz", field_noise(noise), meaning)
        }
        None => unknown(name, "The noise is not given, or the antenna is blind."),
    };

    let name = "Does it clip?";
    let room = |own: &Levels| Some((own.headroom()?, own.output.name()));
    let clipping = match outcome.levels.iter().filter_map(room).min_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((headroom, output)) => {
            let answer = if headroom < 0.0 { "Yes" } else { "No" };
            let meaning = format!("The least {nominal}headroom, at the {output}.");
            known(&format!("{name} {answer}."), "figures.headroom_db", level(headroom), meaning)
        }
        None => unknown(
            name,
            "It needs `spin`, `signal.strongest`, and a `max_input`, a `max_output` or an `adc`.",
        ),
    };
    tiles([accuracy, sensitivity, clipping])
}

/// The chosen values, and each limit with its margin.
pub(super) fn proposal_and_limits(outcome: &Outcome) -> [Markup; 2] {
    let design = &outcome.design;
    let follower = if design.receiver.follower().is_some() { " with a follower" } else { "" };
    let proposal = html! {
        (headed(&format!("Proposed: a {}{follower}", design.antenna.geometry.name()), notes::values(outcome)))
        @for (name, figures) in notes::back_end(design) {
            p.aside { (capitalised(name)) ": " (unbroken(&figures.join(", "))) "." }
        }
    };
    let limits = html! {
        (headed("Requirements", notes::limits(outcome)))
        @if let Some(others) = notes::unlimited(outcome) { p { (prose(&unbroken(&others))) } }
    };
    [proposal, limits]
}
