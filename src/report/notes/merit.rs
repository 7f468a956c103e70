//! How good a design is: its scores, limits, tolerances and noise.

use super::{Table, budget, check_of, decibels, field_noise, labels, percent, place, signed};
use crate::analysis::Extreme;
use crate::problem::{Limit, LimitKind, Objective};
use crate::run::{LimitCheck, Outcome};
use crate::units::{self, Dimension, fixed, show, to_db};
use crate::wording::{counted, listed};

/// An RMS loss that makes a receiver an attenuator, dB.
const MUCH_LOSS: f64 = 6.0;
/// Below this altitude (m), other laws of electron collection would move a sunlit antenna's noise a lot.
const COLLISIONAL_BELOW: f64 = 100e3;

/// Whether the limits are met, and how good the design is.
pub(crate) fn verdict(outcome: &Outcome) -> String {
    let broken =
        labels(outcome.limits.iter().filter(|check| !check.met).map(|check| check.limit.kind));
    let limits = match (outcome.limits.len(), &outcome.search) {
        (0, _) => "No limits are set on the design.".to_owned(),
        (1, _) if broken.is_empty() => "The design meets its one limit.".to_owned(),
        (2, _) if broken.is_empty() => "The design meets both limits.".to_owned(),
        (count, _) if broken.is_empty() => format!("The design meets all {count} limits."),
        (_, None) => format!("The design fails on {broken}."),
        (_, Some(_)) => {
            format!("No design within the ranges meets the limits; the nearest fails on {broken}.")
        }
    };
    let objective = outcome.scenario.problem.objective;
    let mut scores = format!("Its worst deviation is {}", decibels(outcome.scores.worst.value));
    if objective != Objective::Worst {
        scores +=
            &format!(" and its {} {}", objective.label(), decibels(outcome.scores.get(objective)));
    }
    scores += &budget::aside(outcome);
    if let Some(corner) = &outcome.corner {
        scores += &format!(", or {} at the worst tolerance corner", decibels(corner.score));
    }
    let blindness = if outcome.is_blind {
        let place = if outcome.corner.is_some() { " within its tolerances" } else { "" };
        format!(
            " But the antenna is blind{place}: its effective height is zero, so k_c means nothing. Move the ribs \
             towards one end of the body, or cant them."
        )
    } else if outcome.heights.is_some_and(|heights| heights.is_blind) {
        " But the antenna is blind in part of the flight, where its effective height passes through zero."
            .to_owned()
    } else {
        lost_signal(outcome).unwrap_or_default()
    };
    let oscillation = outcome.oscillation.as_ref().map_or(String::new(), |found| {
        let cure = found.cure(&outcome.design.receiver);
        format!(" The input oscillates with the plasma {}. {cure}", found.pitch())
    });
    let faults = [
        (LimitKind::Snr, " The weakest signal lies under the noise."),
        (LimitKind::Headroom, " The signal clips."),
    ];
    let is_under = |kind: LimitKind| outcome.figure(kind).is_some_and(|ratio| ratio < 0.0);
    let faults: String = faults.iter().filter(|it| is_under(it.0)).map(|it| it.1).collect();
    let margin = budget::thin_margin(outcome).unwrap_or_default();
    format!("{limits} {scores}.{margin}{blindness}{faults}{oscillation}")
}

/// Which of the `choices` of parts was taken, and what the next best would cost.
pub(crate) fn choice(outcome: &Outcome) -> Option<String> {
    let (next, chosen) = (outcome.rivals.first()?, &outcome.scenario.selection.names);
    let cost = if next.broken.is_empty() {
        let noises = next.noise.zip(outcome.figure(LimitKind::Noise));
        let noise = noises.map(|(its, own)| signed(to_db(its / own)));
        let noise = noise.map_or(String::new(), |noise| format!(", and {noise} in noise"));
        let objective = outcome.scenario.problem.objective.label();
        format!("would cost {} in {objective}{noise}", signed(next.score - outcome.score()))
    } else {
        let broken = labels(next.broken.iter().map(|(limit, _)| limit.kind));
        format!("scores {}, and fails on {broken}", decibels(next.score))
    };
    Some(format!("The best choice is {chosen}. The runner-up, {}, {cost}.", next.name))
}

/// The instrument's figures that no limit bounds.
pub(crate) fn unlimited(outcome: &Outcome) -> Option<String> {
    let signal = outcome.figure(LimitKind::Snr).map_or(LimitKind::Noise, |_| LimitKind::Snr);
    let shown = |kind: LimitKind| {
        let value = outcome.figure(kind).filter(|_| check_of(outcome, kind).is_none())?;
        Some(format!("the {} is {}", kind.label(), units::show_to(value, kind.dimension(), 3)))
    };
    let figures =
        listed([signal, LimitKind::Headroom, LimitKind::Cmrr].into_iter().filter_map(shown));
    (!figures.is_empty()).then(|| format!("With no limit set, {figures}."))
}

/// Says so, if the score was bought with signal that it does not count.
fn lost_signal(outcome: &Outcome) -> Option<String> {
    let (problem, scores) = (&outcome.scenario.problem, &outcome.scores);
    let height = |height: f64| units::show_to(height, Dimension::Length, 2);
    let remedy = "Say how much signal you need with `min_effective_height` or `max_noise`.";
    let record = outcome.search.as_ref();
    if let Some(floor) = record.and_then(|record| record.height_floor) {
        return Some(format!(
            " But the score alone would drive the effective height towards zero, so the search kept it above {}. {remedy}",
            height(floor)
        ));
    }
    let is_loss = scores.cases.iter().any(|case| case.rms.min(case.extremes[0].value) > MUCH_LOSS);
    if problem.objective == Objective::Spread && is_loss {
        let mut kinds = problem.limits.iter().map(|limit| limit.kind);
        let is_limited = kinds.any(|kind| matches!(kind, LimitKind::Noise | LimitKind::Snr));
        return Some(format!(
            " But it is an attenuator: it loses about {:.0} dB, and `spread` does not count lost signal.{}",
            scores.rms,
            if is_limited { "" } else { " Limit the loss with `max_noise`." },
        ));
    }
    let higher = record?.low_height?;
    Some(format!(
        " But the score does not count lost signal: the effective height is {}, where another {} gives {}. {remedy}",
        height(outcome.free_space.effective_height),
        higher.slot.label(),
        height(higher.height),
    ))
}

/// Says so, if the sheath resonance sets the worst deviation.
pub(crate) fn resonance(outcome: &Outcome) -> Option<String> {
    let is_used = outcome.scenario.problem.objective == Objective::Rms;
    outcome.scores.is_resonant.then(|| {
        format!(
            "The sheath resonance sets the worst deviation: the paper's sheath has a pole where the ion plasma \
             frequency crosses the band. No receiver removes it, and `objective: rms`{} designs for the rest \
             of the flight. `model: debye` and `model: magnetized` have none.",
            if is_used { ", as used here," } else { "" },
        )
    })
}

/// The four scores and the phase error of the nominal design.
pub(crate) fn scores(outcome: &Outcome) -> Table {
    let (scores, mesh) = (&outcome.scores, &outcome.mesh);
    let worst = format!("{} {}", signed(scores.worst.deviation()), place(mesh, &scores.worst));
    let phase = units::show_to(scores.phase.value, Dimension::Angle, 3);
    let mut table = Table::default();
    table.add(&["worst deviation", &decibels(scores.worst.value), &worst]);
    table.add(&["RMS deviation", &decibels(scores.rms), ""]);
    table.add(&["spread", &decibels(scores.spread), "left after the best fixed calibration curve"]);
    table.add(&["within 1 dB", &percent(scores.within_1db), "of the altitudes and frequencies"]);
    table.add(&["phase error", &phase, &place(mesh, &scores.phase)]);
    table
}

/// How far inside its limit a value is: in dB for a level, else as a share of the limit.
fn margin(Limit { kind, bound }: Limit, value: f64) -> String {
    let room = (bound - value) * if kind.is_minimum() { -1.0 } else { 1.0 };
    if value.is_infinite() {
        "none".to_owned()
    } else if kind.dimension() == Dimension::Level {
        format!("{} dB", fixed(room, 2))
    } else if !kind.is_minimum() && value >= 2.0 * bound {
        format!("{} times the limit", units::show_to(value / bound, Dimension::Number, 3))
    } else {
        percent(room / bound)
    }
}

/// Each limit with its value and its margin; at the worst corner, if there are tolerances.
pub(crate) fn limits(outcome: &Outcome) -> Table {
    let judged = if outcome.corner.is_some() { "worst corner" } else { "value" };
    let mut table = Table::new(&["", "limit", judged, "margin", ""], []);
    for &LimitCheck { limit: limit @ Limit { kind, bound }, value, met } in &outcome.limits {
        let mut loosenings = outcome.search.iter().flat_map(|record| &record.loosenings);
        let status = match (met, loosenings.any(|loosening| loosening.kind == kind)) {
            (false, _) => "BROKEN",
            (true, true) => "met, binds",
            (true, false) => "met",
        };
        // A broken limit gets the digits that show it.
        let shown = |value: f64, digits: usize| units::show_to(value, kind.dimension(), digits);
        let digits = (4..12).find(|digits| met || shown(value, *digits) != shown(bound, *digits));
        let digits = digits.unwrap_or(12);
        let bound =
            format!("{} {}", if kind.is_minimum() { "≥" } else { "≤" }, shown(bound, digits));
        table.add(&[kind.label(), &bound, &shown(value, digits), &margin(limit, value), status]);
    }
    table
}

/// The objective within the tolerances; no rows without them.
pub(crate) fn tolerances(outcome: &Outcome) -> Table {
    let mut table = Table::default();
    let Some(corner) = &outcome.corner else { return table };
    let (objective, builds) = (outcome.scenario.problem.objective, &corner.monte_carlo);
    table.add(&["nominal", &decibels(outcome.scores.get(objective)), objective.label()]);
    let moved = corner.values.iter().filter(|(slot, value)| *value != outcome.design.get(*slot));
    let at = moved.map(|(slot, value)| format!("{} {}", slot.label(), slot.show_to(*value, 4)));
    table.add(&["worst corner", &decibels(corner.score), &at.collect::<Vec<_>>().join(", ")]);
    let [low, median, high, top] = [5, 50, 95, 100].map(|share| decibels(builds.percentile(share)));
    let count = counted(builds.scores.len(), "build");
    let spread = format!("median of {count}; 5 % to 95 %: {low} to {high}; worst {top}");
    table.add(&["Monte Carlo", &median, &spread]);
    if let Some(target) = outcome.scenario.problem.target {
        let within = format!("of builds within {}", show(target, Dimension::Level));
        table.add(&["yield", &percent(builds.yield_at(target)), &within]);
    }
    table
}

/// Says so, if the noise is at its worst, or nearest the signal, where the model hardly knows it.
pub(crate) fn noise_doubt(outcome: &Outcome) -> Option<String> {
    let budget = outcome.noise.as_ref()?;
    let is_doubtful = |at: Extreme| {
        outcome.mesh.case(at.case).conditions.photoemission > 0.0 && at.altitude < COLLISIONAL_BELOW
    };
    let doubt = "The noise counts most in sunlight below 100 km, where it is uncertain.";
    budget.snr.into_iter().chain([budget.worst]).any(is_doubtful).then(|| doubt.to_owned())
}

/// The noise at its worst point, and each source that makes at least a `least` share of its power.
pub(crate) fn noise(outcome: &Outcome, least: f64) -> Table {
    let mut table = Table::default();
    let Some(budget) = &outcome.noise else { return table };
    table.add(&["total", &field_noise(budget.worst.value), &place(&outcome.mesh, &budget.worst)]);
    let share = |noise: f64| (noise / budget.worst.value).powi(2);
    for (source, noise) in budget.sources.iter().filter(|(_, noise)| share(*noise) >= least) {
        let share = format!("{} of the power", percent(share(*noise)));
        table.add(&[&source.name(), &field_noise(*noise), &share]);
    }
    table
}
