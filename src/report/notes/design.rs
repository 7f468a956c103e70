//! A design's values, and what follows from them.

use super::{Table, check_of, percent, row};
use crate::antenna::{Material, Structure};
use crate::problem::{Design, Domain, LimitKind, Problem, Slot};
use crate::receiver::{BackEnd, Filter, in_parallel};
use crate::run::Outcome;
use crate::units::{Dimension, metres, show, show_to};

/// Starts what is allowed of a value that is not free.
pub(crate) const FIXED: &str = "fixed";

/// `length`, `R3 (shunt)` or `R3 (shunt, bias)`. A follower's or an amplifier's name goes with its gain.
pub(crate) fn value_name(design: &Design, slot: Slot) -> String {
    let role = match slot {
        Slot::Resistor(index) | Slot::Capacitor(index) => {
            let section = design.receiver.section(index);
            Some(if section.is_stray { "stray" } else { section.placement.name() })
        }
        Slot::Gain(_) | Slot::AmplifierGain => None,
        _ => return slot.label(),
    };
    match Vec::from_iter(role.into_iter().chain(design.part_name(slot.stage()))).join(", ") {
        words if words.is_empty() => slot.label(),
        words => format!("{} ({words})", slot.label()),
    }
}

/// The filter and the ADC, as far as the design has them, each with its figures.
pub(crate) fn back_end(design: &Design) -> Vec<(&'static str, Vec<String>)> {
    let BackEnd { filter: Filter { highpass, lowpass, order }, adc, .. } = design.receiver.back_end;
    let hertz = |frequency: f64| show_to(frequency, Dimension::Frequency, 6);
    let filter = highpass.or(lowpass).map(|_| {
        let corners = [("high-pass", highpass), ("low-pass", lowpass)].into_iter();
        let corners = corners.filter_map(|(name, at)| Some(format!("{name} {}", hertz(at?))));
        ("filter", corners.chain([format!("order {order}")]).collect())
    });
    let adc = adc.map(|adc| {
        let span = format!("±{}", show_to(adc.full_scale, Dimension::Voltage, 6));
        ("ADC", vec![span, format!("{} bits", adc.bits), hertz(adc.rate)])
    });
    filter.into_iter().chain(adc).collect()
}

/// The end of its range or list that a free value rests on: 0 for the lower, 1 for the upper.
pub(crate) fn bound_reached(domain: &Domain, value: f64) -> Option<usize> {
    domain.ends().iter().position(|end| (value - end).abs() <= 1e-9 * end.abs())
}

/// What the scenario allows of a slot, whose `value` may rest on a bound.
fn freedom(problem: &Problem, slot: Slot, value: f64) -> String {
    let series = problem.series(slot).map_or(String::new(), |it| format!(", {}", it.name()));
    let Some(domain) = problem.domain(slot) else { return format!("{FIXED}{series}") };
    let [low, high] = domain.range().map(|end| slot.show(end));
    let is_listed = matches!(domain, Domain::Choices(_)) && slot != Slot::Elements;
    let listed = if is_listed { ", listed" } else { "" };
    let bound = bound_reached(domain, value)
        .map_or("", |end| ["; on its lower bound", "; on its upper bound"][end]);
    format!("{low} to {high}{series}{listed}{bound}")
}

/// ` ± 5 %`; empty if the slot has no tolerance.
pub(super) fn tolerance(problem: &Problem, slot: Slot) -> String {
    problem.tolerance(slot).map_or(String::new(), |it| format!(" ± {}", it.show(slot)))
}

/// Every size and part, and whatever else is free or has a tolerance.
pub(crate) fn values(outcome: &Outcome) -> Table {
    let (design, problem) = (&outcome.design, &outcome.scenario.problem);
    let mut slots = problem.stated(design);
    let is_missing = design.part_name(None).is_some() && !slots.contains(&Slot::AmplifierGain);
    slots.extend(is_missing.then_some(Slot::AmplifierGain));
    let mut table = Table::new(&["", "value", "allowed"], []);
    for slot in slots {
        let value = slot.show(design.get(slot)) + &tolerance(problem, slot);
        table.add(&[&value_name(design, slot), &value, &freedom(problem, slot, design.get(slot))]);
    }
    for (index, section) in design.receiver.sections() {
        let Some(fit) = section.measured.as_ref().map(|measured| measured.fit()) else { continue };
        let fit = match in_parallel(fit.r, fit.c, 4) {
            parts if parts.is_empty() => "no R‖C fits".to_owned(),
            parts => format!("best fit {parts}, residual {}", percent(fit.residual)),
        };
        let name = design.part_name(Some(index)).map_or(String::new(), |name| format!(", {name}"));
        table.add(&[&format!("Z{} (shunt{name})", index + 1), "as measured", &fit]);
    }
    table
}

/// `; 0.653 m to 1 m in flight` under a model that moves h, and else empty.
fn height_in_flight(outcome: &Outcome) -> String {
    let Some(heights) = outcome.heights else { return String::new() };
    let [least, most] = heights.ends.map(metres);
    format!("; {} to {most} in flight", if heights.is_blind { "0" } else { &least })
}

/// Where a figure comes from that the scenario may give as `measured`.
pub(crate) fn origin(measured: Option<f64>) -> &'static str {
    if measured.is_some() { "measured" } else { "computed" }
}

/// What follows from the values: C_p0, h, and each figure that has no limit.
pub(crate) fn properties(outcome: &Outcome) -> Table {
    use LimitKind::{Deviation, EffectiveHeight, Noise, PhaseError};
    let (antenna, free_space) = (&outcome.design.antenna, outcome.free_space);
    let made_of = |label: &str, Material { name, density, modulus }| {
        let modulus = show(modulus, Dimension::Modulus);
        row(&[label, name, &format!("{}, {modulus}", show(density, Dimension::Density))])
    };
    let Structure { material, boom_material, .. } = antenna.structure;
    let mut table = Table::new(&[], [made_of("material", material)]);
    if antenna.geometry.boom.is_some() && boom_material != material {
        table.rows.push(made_of("boom material", boom_material));
    }
    let capacitance = show(free_space.capacitance, Dimension::Capacitance);
    table.add(&["capacitance C_p0", &capacitance, origin(antenna.capacitance)]);
    let height = show(free_space.effective_height, Dimension::Length);
    let remark = origin(antenna.effective_height).to_owned() + &height_in_flight(outcome);
    table.add(&["effective height h", &height, &remark]);
    for kind in LimitKind::ALL {
        let is_shown_elsewhere = matches!(kind, Deviation | PhaseError | Noise | EffectiveHeight);
        if !is_shown_elsewhere
            && check_of(outcome, kind).is_none()
            && let Some(value) = outcome.figure(kind).filter(|value| *value != 0.0)
        {
            table.add(&[kind.label(), &kind.show(value), "no limit set"]);
        }
    }
    if let Some(offset) = outcome.follower_offset() {
        table.add(&["follower's offset", &show(offset, Dimension::Voltage), "at its own input"]);
    }
    table
}
