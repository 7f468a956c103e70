//! Where `debye` has not been checked, or its antenna is blind.

use std::f64::consts::TAU;

use super::super::cold::ColdPlasma;
use super::super::{Exposure, WorstPoint};
use crate::units::metres;

pub(super) fn warnings(Exposure { electrode, .. }: &Exposure) -> Vec<String> {
    let (free, dense) = (electrode.free_space.effective_height, electrode.free_space.dense_height);
    let turned = (dense < 0.0).then(|| {
        format!(
            "The effective height is {} in free space and {} the other way round in dense plasma. Between the two it \
             passes through zero, and the antenna is blind. Move the ribs towards one end of the body, or cant them less.",
            metres(free),
            metres(-dense),
        )
    });
    turned.into_iter().collect()
}

/// Says so, if the worst point lies where nothing has checked the model.
pub(super) fn at(WorstPoint { medium, frequency, .. }: &WorstPoint) -> Option<String> {
    let [[across, _], _] = ColdPlasma::new(&medium.plasma).at(TAU * frequency);
    let sentence = if medium.sheath.potential < 0.0 {
        "At the worst point sunlight holds the antenna above the plasma's potential, where the sheath's model \
         has not been checked."
    } else if across.re < -across.im.abs() && across.norm() < 1.0 {
        "The worst point lies just under the lower hybrid frequency, where h may have a resonance of several dB \
         that the model leaves out."
    } else {
        return None;
    };
    Some(sentence.to_owned())
}
