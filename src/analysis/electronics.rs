//! Warnings for a receiver that would not work as its numbers say.

use std::f64::consts::TAU;

use super::{Audit, Mesh, Probe, Warning, WarningKind};
use crate::impedance::MOST_CHI;
use crate::problem::{Antennas, Circuit, Limit, LimitKind, least_conductive};
use crate::receiver::{Receiver, damping};
use crate::units::{Dimension, hertz, show_to};
use crate::wording::capitalised;

/// With less damping, a step overshoots by more than 16 %.
const RINGS_UNDER: f64 = 0.5;
/// An offset that takes up a good part of any supply, V.
const LARGE_OFFSET: f64 = 1.0;

impl Mesh {
    /// The least damping ζ of the guards' loop, in free space and over the flight; `None`
    /// with no guard.
    pub fn damping(&self, circuit: &Circuit) -> Option<f64> {
        Some(-least_damping(self, circuit)?.0)
    }

    /// The follower's own offset at its worst, V; `None` if it has no bias current.
    pub fn follower_offset(&self, circuit: &Circuit) -> Option<f64> {
        circuit.design.receiver.follower().filter(|(_, own)| own.input.bias_current > 0.0)?;
        Some(self.worst_terminal(circuit, Antennas::Settling, Receiver::follower_offset).0)
    }
}

/// −ζ at its highest, and where.
fn least_damping(mesh: &Mesh, circuit: &Circuit) -> Option<(f64, super::Terminal)> {
    circuit.design.receiver.has_guard().then(|| {
        mesh.worst_terminal(circuit, Antennas::All, |receiver, antenna| {
            -receiver.least_damped(antenna).map_or(1.0, damping)
        })
    })
}

fn ringing(mesh: &Mesh, circuit: &Circuit) -> Option<Warning> {
    let (_, terminal) = least_damping(mesh, circuit)?;
    let antenna = terminal.lumped(mesh, circuit);
    let pole = circuit.design.receiver.least_damped(antenna)?;
    let zeta = damping(pole);
    let place = format!("with the antenna {}", terminal.describe(mesh, circuit));
    let pitch = hertz(pole.im.abs() / TAU);
    if zeta < 0.0 {
        let does =
            if zeta < -0.999 { "runs away".to_owned() } else { format!("oscillates at {pitch}") };
        return Some(WarningKind::Oscillation.saying(format!(
            "The input is unstable: {place} it {does}, so none of its scores holds. Guard less, or lower \
             the follower's gain."
        )));
    }
    (zeta < RINGS_UNDER).then(|| {
        WarningKind::Ringing.saying(format!(
            "The input rings: {place} it has a damping of {} at {pitch}. Guard less, or hold the search \
             to a lower `max_loop_gain`.",
            show_to(zeta, Dimension::Number, 2),
        ))
    })
}

/// One sentence or two for each fault, with the numbers and the remedy.
pub(super) fn warnings(mesh: &Mesh, circuit: &Circuit) -> Vec<Warning> {
    let receiver = &circuit.design.receiver;
    let antenna = least_conductive(mesh.cases.iter().map(|case| &case.model));
    let floating = receiver.floating(antenna).map(|input| {
        let [fault, remedy] = input.words().map(capitalised);
        format!("{fault}, so any bias current will saturate it. {remedy}.")
    });
    let offset = mesh.follower_offset(circuit).filter(|offset| *offset > LARGE_OFFSET).map(|offset| {
        format!(
            "The follower's own offset reaches {}, which may saturate it; `max_offset` does not limit \
             that. Lower the resistance at its input, or guard less of it.",
            show_to(offset, Dimension::Voltage, 3),
        )
    });
    let too_quiet = receiver
        .inputs()
        .filter(|(_, input)| input.counted_current_noise() < input.shot_noise())
        .map(|(name, input)| {
            let [given, least] = [input.current_noise, input.shot_noise()];
            let digits = if given < 0.99 * least { 3 } else { 6 };
            let [given, least] =
                [given, least].map(|noise| show_to(noise, Dimension::CurrentNoise, digits));
            format!(
                "The {name}'s current noise, {given}, is below the shot noise of its {} of bias current, \
                 {least}, so the noise is understated. Give `current_noise` at least that.",
                show_to(input.bias_current, Dimension::Current, 3),
            )
        });
    let saturation = floating.chain(offset).map(|text| WarningKind::Saturation.saying(text));
    let too_quiet = too_quiet.map(|text| WarningKind::UnderstatedNoise.saying(text));
    ringing(mesh, circuit).into_iter().chain(saturation).chain(too_quiet).collect()
}

/// Says so, if the `audit` of these `limits` shows that a bias current drives the antenna past its sheath's model.
pub(crate) fn overdriven(
    mesh: &Mesh,
    circuit: &Circuit,
    limits: &[Limit],
    audit: &Audit,
) -> Option<Warning> {
    let (limit, corner) = limits
        .iter()
        .zip(&audit.limits)
        .find(|(limit, _)| limit.kind == LimitKind::SheathPotential)?;
    let chi = Some(limit.value_at(corner.level)).filter(|chi| *chi > MOST_CHI)?;
    let Probe::Terminal(terminal) = corner.probe else { return None };
    Some(WarningKind::Overdriven.saying(format!(
        "The bias current drives the antenna to {} {}. That is {} times kT/e, and the sheath is known only up to \
         {MOST_CHI}, so no score holds there. Use an amplifier with less bias current, or give it a lower resistance \
         to the body.",
        show_to(terminal.operating_point(mesh, circuit)?.sensor, Dimension::Voltage, 2),
        terminal.describe(mesh, circuit),
        show_to(chi, Dimension::Number, 3),
    )))
}
