//! Why a design is where it is, and what to change next.

use super::{Table, bound_reached, check_of, decibels, labels, signed, value_name};
use crate::problem::{Domain, Limit, LimitKind, Objective, Slot, Variable};
use crate::run::{Outcome, Scenario};
use crate::search::{Hold, Record};
use crate::wording::listed;

/// A smaller gain in the score is not worth a change, dB.
const WORTHWHILE: f64 = 0.005;
/// With no limit on it, a worst deviation over the first is a failure, and one under the second needs no advice, dB.
const POOR: f64 = 1.0;
const SLIGHT: f64 = 0.1;

/// What 10 % of each value does to the nominal objective.
pub(crate) fn sensitivities(outcome: &Outcome) -> Table {
    let change = |change: Option<f64>| change.map_or("not possible".to_owned(), signed);
    let rows = outcome.open_sensitivities().into_iter().map(|each| {
        vec![value_name(&outcome.design, each.slot), change(each.up), change(each.down)]
    });
    Table::new(&["", "10 % more", "10 % less"], rows)
}

/// A sentence for each limit that binds, or that rules out a better design, after the gain in dB that it tells of.
fn trades(outcome: &Outcome) -> Vec<(f64, String)> {
    let Some(record) = &outcome.search else { return Vec::new() };
    let alternatives = record.alternatives.iter().map(|each| {
        let (key, bound, gain) = (each.kind.key(), each.kind.show(each.bound), decibels(each.gain));
        (each.gain, format!("With {key} at {bound}, a different design would gain {gain}."))
    });
    let loosenings = record.loosenings.iter().filter_map(|each| {
        let key = each.kind.key();
        // A limit that is as loose as it can be has nothing to sell.
        if outcome.scenario.problem.limits.contains(&Limit { kind: each.kind, bound: each.bound }) {
            let advice = format!(
                "The design is at the edge of stability; `{key}: 0.9` would leave a margin."
            );
            return (each.kind == LimitKind::LoopGain).then_some((f64::INFINITY, advice));
        }
        let (bound, gain) = (each.kind.show(each.bound), decibels(each.gain));
        Some((each.gain, format!("Loosening {key} by 10 %, to {bound}, would buy {gain}.")))
    });
    loosenings.chain(alternatives).collect()
}

pub(crate) fn loosenings(outcome: &Outcome) -> Vec<String> {
    trades(outcome).into_iter().map(|(_, sentence)| sentence).collect()
}

/// What to give `--set` so that `slot` can take this `value`, if anything would do. A part of the network can be
/// reached only through the range that all its like share.
fn setting(outcome: &Outcome, slot: Slot, value: f64) -> Option<String> {
    let Scenario { selection, problem, .. } = &outcome.scenario;
    let name = match problem.domain(slot) {
        Some(Domain::Range([low, high])) if selection.is_in_network(slot) => {
            let ends = [("min", value < *low), ("max", value > *high)];
            format!("network.{}.{}", slot.key(), ends.iter().find(|(_, is_past)| *is_past)?.0)
        }
        _ => selection.name_of(slot)?,
    };
    Some(format!("{name}={}", slot.show_to(value, 3)))
}

/// Whether to improve the antenna or the receiver, from the deviation that the antenna has with no receiver.
fn share_of_antenna(outcome: &Outcome) -> Option<String> {
    let worst = outcome.worst_db();
    let is_failing =
        check_of(outcome, LimitKind::Deviation).map_or(worst > POOR, |check| !check.met);
    let is_judged = outcome.scenario.problem.objective == Objective::Worst || is_failing;
    // No receiver removes the sheath resonance, though it vanishes with no receiver at all.
    if !is_judged || worst < SLIGHT || outcome.is_blind || outcome.scores.is_resonant {
        return None;
    }
    let unloaded = outcome.unloaded_db();
    let own = format!("With no receiver the worst deviation would be {}", decibels(unloaded));
    Some(if unloaded > worst / 2.0 {
        format!("{own}, so improve the antenna first.")
    } else if is_failing && outcome.design.receiver.follower().is_none() {
        format!(
            "{own}, so most of it is the receiver's load. A guarded follower is the usual remedy; `whipz init` writes a design with one."
        )
    } else {
        format!("{own}, so improve the receiver first.")
    })
}

/// Which end to improve, and the two changes of a limit or a value that would lower the objective most. There are none while a limit on
/// anything else is broken, since that comes first.
pub(crate) fn most_helpful(outcome: &Outcome) -> Vec<String> {
    if outcome.limits.iter().any(|check| !check.met && check.limit.kind != LimitKind::Deviation) {
        return Vec::new();
    }
    let mut all = trades(outcome);
    all.extend(outcome.improvements(|slot, value| setting(outcome, slot, value)).take(2).map(
        |(setting, gain)| (gain, format!("`--set \"{setting}\"` would buy {}.", decibels(gain))),
    ));
    all.retain(|(gain, _)| *gain >= WORTHWHILE);
    all.sort_by(|a, b| b.0.total_cmp(&a.0));
    let changes = all.into_iter().take(2).map(|(_, sentence)| sentence);
    share_of_antenna(outcome).into_iter().chain(changes).collect()
}

fn hold_phrase(hold: &Hold) -> String {
    match hold {
        Hold::Bound => "is out of range".to_owned(),
        Hold::Limits(kinds) if kinds.is_empty() => "loses signal".to_owned(),
        Hold::Limits(kinds) => format!("fails on {}", labels(kinds.iter().copied())),
        Hold::Score => "worsens the score".to_owned(),
        Hold::Clash => "leaves too little clearance".to_owned(),
        Hold::Nothing => "changes nothing".to_owned(),
    }
}

/// Why each free value is where it is: what moving it alone would do.
pub(crate) fn holds(outcome: &Outcome) -> Table {
    let all = outcome.search.iter().flat_map(|record| &record.holds);
    let rows = all.map(|(slot, [lower, higher])| {
        vec![value_name(&outcome.design, *slot), hold_phrase(lower), hold_phrase(higher)]
    });
    Table::new(&["", "less", "more"], rows)
}

/// Where a free value rests, as far as the advice goes.
#[derive(PartialEq)]
enum Rest {
    Inside,
    /// On a bound that could be moved, to some effect.
    Bound,
    /// On a bound beyond which there is nothing, such as a whole guard.
    End,
    /// On a bound, though moving it changes nothing.
    Idle,
}

fn rest(outcome: &Outcome, Variable { slot, domain }: &Variable) -> Rest {
    let value = outcome.design.get(*slot);
    let Some(end) = bound_reached(domain, value) else { return Rest::Inside };
    let mut holds = outcome.search.iter().flat_map(|record| &record.holds);
    if holds.any(|(held, holds)| held == slot && holds[1 - end] == Hold::Nothing) {
        Rest::Idle
    } else if value == 0.0 || (end == 1 && value >= slot.believable().most()) {
        Rest::End
    } else {
        Rest::Bound
    }
}

/// Which free values rest on a bound; or, if none does, what holds them.
fn bounds_note(outcome: &Outcome, record: &Record) -> String {
    let advice = if outcome.limits.iter().all(|check| check.limit.kind == LimitKind::LoopGain) {
        " With no limits the best design tends to the largest R, the smallest C and the biggest antenna; add `limits:`."
    } else {
        " A wider range may do better."
    };
    let kinds = [
        (Rest::Bound, "Resting on a bound", advice),
        (Rest::End, "At the end of what is possible", ""),
        (Rest::Idle, "On a bound, where a step changes nothing", ""),
    ];
    let mut sentences = Vec::new();
    for (kind, lead, advice) in kinds {
        let variables = outcome.scenario.problem.variables.iter();
        let own = variables.filter(|each| rest(outcome, each) == kind);
        let names = listed(own.map(|each| each.slot.label()));
        sentences.extend((!names.is_empty()).then(|| format!("{lead}: {names}.{advice}")));
    }
    if sentences.is_empty() { inside_note(record) } else { sentences.join(" ") }
}

/// What holds an optimum that rests on no bound.
fn inside_note(record: &Record) -> String {
    let holds = || record.holds.iter().flat_map(|(_, holds)| holds);
    let holding = labels(LimitKind::ALL.into_iter().filter(|kind| {
        holds().any(|hold| matches!(hold, Hold::Limits(kinds) if kinds.contains(kind)))
    }));
    let clearances = "the antenna's clearances (a wider `gap` gives its roots more)";
    let reasons = [
        record.signal_kept.map(|_| "the need for signal".to_owned()),
        (!holding.is_empty()).then(|| format!("the limits on {holding}")),
        holds().any(|hold| *hold == Hold::Clash).then(|| clearances.to_owned()),
    ];
    let reasons: Vec<String> = reasons.into_iter().flatten().collect();
    if reasons.is_empty() {
        return "The optimum lies inside its bounds, where the score itself is least.".to_owned();
    }
    format!("The optimum lies inside its bounds, held there by {}.", reasons.join(", and by "))
}

/// Which limits no design can meet together, if the search found any.
pub(crate) fn conflict(outcome: &Outcome) -> Option<String> {
    // The conflicts were sought for the nearest receiver alone.
    let design = match (outcome.networks.is_empty(), outcome.rivals.is_empty()) {
        (false, _) => "design with this network",
        (true, false) => "design with these parts",
        (true, true) => "design",
    };
    let conflict = |kinds: &Vec<LimitKind>| {
        let keys = listed(kinds.iter().map(|kind| kind.key()));
        if kinds.len() == 1 {
            format!(
                "No {design} in these ranges meets {keys}, even with the other limits removed. "
            )
        } else {
            format!("{keys} conflict: no {design} within the ranges meets them together. ")
        }
    };
    let conflicts: String = outcome.search.as_ref()?.conflicts.iter().map(conflict).collect();
    (!conflicts.is_empty()).then(|| conflicts + "Loosen the limits, or widen or free more values.")
}

/// What else the search found out: bounds, the cost of rounding, and why it stopped.
pub(crate) fn findings(outcome: &Outcome) -> Vec<String> {
    let Some(record) = &outcome.search else { return Vec::new() };
    let bounds = record.conflicts.is_empty().then(|| bounds_note(outcome, record));
    let signal = record.signal_kept.map(|kept| {
        let (signal, cost) = (kept.signal, decibels(kept.cost));
        format!(
            "The search kept {signal:.0} dB of signal that would have bought only {cost} of spread."
        )
    });
    let ties = (!record.ties.is_empty()).then(|| {
        let names = listed(record.ties.iter().map(|slot| slot.label()));
        format!("Set for the least noise, as the score hardly changes: {names}.")
    });
    let cost = record.rounding_cost.map(decibels);
    let rounding = cost.map(|cost| format!("Keeping to standard values cost {cost}."));
    let (count, reason) = (record.evaluations, record.stop.reason());
    let stop = format!("The search tried {count} designs, and stopped because {reason}.");
    [bounds, signal, ties, rounding, Some(stop)].into_iter().flatten().collect()
}
