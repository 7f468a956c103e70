//! Where the formulas of `magnetized`, and not the plasma, set a score.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::debye::spheroid::{self, Spheroid};
use super::{Source, WorstPoint};
use crate::units::{Dimension, fixed, show_to, to_db};

/// A wire's finite length must take this much off the worst deviation for its peak to be false, dB.
const FALSE_PEAK: f64 = 0.5;
/// From this share of 1/C_p0 on, the sheath's elastance is at its cap.
const CAPPED: f64 = 0.99;

/// Says so, if the sheath has taken the antenna's whole field at the worst point.
pub(super) fn cap(WorstPoint { medium, electrode, .. }: &WorstPoint) -> Option<String> {
    (electrode.sheath_elastance(medium.sheath.thickness) >= CAPPED * electrode.elastance).then(|| {
        "The min() in the sheath's elastance sets the worst deviation: it caps that at 1/C_p0, so Z_p \
         is 0 there whatever the plasma, and a search can settle in that hole. `model: debye` has no such cap."
            .to_owned()
    })
}

/// Says so, if the worst point goes away when the wire ends where it does. `source` is the antenna
/// there, `stix` the plasma's S and P, `across` sin²θ, and `elastance` the plasma's share of 1/C_p0.
pub(super) fn thin_wire_peak(
    worst: &WorstPoint,
    source: Source,
    stix: [Complex64; 2],
    across: f64,
    elastance: f64,
) -> Option<String> {
    let (geometry, omega) = (&worst.electrode.geometry, TAU * worst.frequency);
    let excess = (0.5 * geometry.length - geometry.radius)
        / (geometry.radius + worst.medium.sheath.thickness);
    let inverse = Spheroid::new(excess, across).inverse_permittivity(&spheroid::roots(stix));
    let plasma = inverse * Complex64::new(0.0, -elastance / omega);
    let finite = to_db(Source { plasma, ..source }.coefficient(&worst.chain).norm());
    (worst.deviation.abs() - finite.abs() > FALSE_PEAK).then(|| {
        format!(
            "A false peak of the thin-wire permittivity, at {} from the field, sets the worst deviation: a wire \
             of this length has {} dB at that point, not {} dB. `model: debye` has no such peak.",
            show_to(across.sqrt().asin(), Dimension::Angle, 3),
            fixed(finite.abs(), 1),
            fixed(worst.deviation.abs(), 1),
        )
    })
}
