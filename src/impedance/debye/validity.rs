//! How far `debye` can be trusted: its measured error, and where it has not been checked.

use crate::antenna::Geometry;
use crate::impedance::{Exposure, MeasuredError, Sampled, WorstPoint};
use crate::units::{Dimension, metres, show_to};

/// Beyond this h_0/h, the height is a small difference of two larger ones.
const FADED: f64 = 10.0;
/// The ions' collision rate at about 75 km, 1/s. The laws of the currents assume no collisions in the sheath. They
/// have been compared with collisional ones only down to 80 km, where the rate is at most 3e5.
const COLLISIONAL: f64 = 5e5;

/// Against the direct field solution of `tests/data/debye/moments.csv`, to which a test holds these figures.
pub(super) fn measured_error(geometry: &Geometry) -> MeasuredError {
    let (antenna, rms, largest) = if geometry.conductors().1.is_some() {
        ("a whip", 0.70, 2.0)
    } else if geometry.grounded_boom().is_some() {
        ("grounded booms", 0.66, 2.1)
    } else if geometry.boom.is_some() {
        ("insulating booms", 0.14, 0.4)
    } else {
        ("a dipole", 0.14, 0.4)
    };
    MeasuredError { antenna, rms, largest }
}

pub(super) fn warnings(Exposure { electrode, passes, .. }: &Exposure) -> Vec<String> {
    let (free, dense) = (electrode.free_space.effective_height, electrode.free_space.dense_height);
    let turned = (dense < 0.0).then(|| {
        format!(
            "The effective height is {} in free space and {} the other way round in dense plasma. Between the two it \
             passes through zero, and the antenna is blind. Move the ribs towards one end of the body, or cant them less.",
            metres(free),
            metres(-dense),
        )
    });
    let collisional = passes(COLLISIONAL, &|medium| medium.plasma.nu_i).map(|(rate, place)| {
        format!(
            "The air is too dense for the sheath's theory, which assumes no collisions: an ion collides every {} {place}. \
             Neither the scores nor the error budget can be trusted there; raise the lowest altitude.",
            show_to(rate.recip(), Dimension::Time, 2),
        )
    });
    turned.into_iter().chain(collisional).collect()
}

/// Says so, if the worst point lies where nothing has checked the model.
pub(super) fn caveat(worst: &WorstPoint) -> Option<String> {
    (worst.medium.potential(worst.electrode) > 0.0).then(|| {
        "The sheath's model is unchecked at the worst point, where the antenna is above the plasma potential."
            .to_owned()
    })
}

/// Why the model does not hold at one point, if it does not.
pub(super) fn breach(Sampled { medium, source, .. }: &Sampled) -> Option<&'static str> {
    if !(0.0..=FADED).contains(&source.height_ratio) {
        Some("the plasma has all but cancelled the effective height, or turned it round")
    } else if medium.plasma.nu_i > COLLISIONAL {
        Some("the air is too dense for a sheath without collisions")
    } else {
        (medium.sheath.potential < 0.0).then_some("the antenna floats above the plasma's potential")
    }
}
