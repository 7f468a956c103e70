//! What an antenna senses of the field, in words.

use crate::antenna::Direction;
use crate::run::Outcome;
use crate::units::{Dimension, fixed, show_to};

/// Completes "a field …".
pub(super) fn direction(direction: Direction) -> String {
    match direction {
        Direction::Axial => "along the rocket's axis".to_owned(),
        Direction::Transverse => "across the rocket's axis".to_owned(),
        Direction::Oblique(angle) => {
            format!("at {}° to the rocket's axis", fixed(angle.to_degrees(), 0))
        }
    }
}

/// The component that it senses, what the spin does to that, and for a pair the shortest wave that it reads.
pub(super) fn sentences(outcome: &Outcome) -> String {
    let geometry = &outcome.design.antenna.geometry;
    if outcome.is_blind {
        return "It cannot be relied on to sense any component of the field.".to_owned();
    }
    let sensed = geometry.direction();
    let (rate, fades) = outcome.design.spin.map_or_else(
        || ("one spin rate".to_owned(), "twice in each turn".to_owned()),
        |spin| {
            let hertz = |rate: f64| show_to(rate, Dimension::Frequency, 3);
            (hertz(spin), format!("twice in each turn, at {}", hertz(2.0 * spin)))
        },
    );
    let way = direction(sensed);
    let component = match sensed {
        Direction::Axial => {
            let allowance =
                if outcome.levels.is_empty() { "" } else { ", though the headroom allows for it" };
            format!(
                "It senses only the field {way}, and is blind across it. The spin does not modulate that{allowance}."
            )
        }
        Direction::Transverse => format!(
            "It senses one component {way}, and is blind along the axis. The spin splits a wave into lines {rate} \
             either side, so a linearly polarised one fades to nothing {fades}."
        ),
        Direction::Oblique(angle) => {
            let [along, across] = [angle.cos(), angle.sin()].map(|share| fixed(100.0 * share, 0));
            format!(
                "In free space it senses one component, {way}: {along} % of the field along the axis, which is \
                 steady, and {across} % of that across it, which the spin splits into lines {rate} either side."
            )
        }
    };
    let shortest = geometry.shortest_wavelength(outcome.computed.dense_height).map(|wavelength| {
        let wavelength = show_to(wavelength, Dimension::Length, 2);
        format!(" A wave along the pair reads over 1 dB low if it is shorter than {wavelength}.")
    });
    component + &shortest.unwrap_or_default()
}
