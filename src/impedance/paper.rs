//! The model `kamada`: the paper as written, from the equations in [`kamada`].

use std::f64::consts::TAU;
use std::ops::Range;

use num_complex::Complex64;

use super::{
    Bias, Conditions, Description, Electrode, Exposure, ImpedanceModel, Resonators, Response,
    Sampled, Setting, Sheath, Source, Sources, WorstPoint, kamada, thin_sheath,
};
use crate::antenna::Shape;
use crate::ionosphere::{Plasma, Profile};
use crate::lanes::{Lanes, Phasor, Real, Simd};
use crate::units::hertz;

/// Eq. 11 holds up to this share of the electron plasma frequency.
const FAR_BELOW: f64 = 1.0 / 3.0;
/// A peak counts as the sheath's pole within these shares of the ion plasma frequency.
const ON_POLE: Range<f64> = 0.8..1.25;
/// A deviation under this, in dB, counts as the notch below that pole.
const IN_NOTCH: f64 = -1.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Kamada;

#[derive(Debug, Clone, Copy)]
pub(super) struct Medium {
    thickness: f64,
    omega_pe: f64,
    omega_pi: f64,
    nu_e: f64,
    nu_i: f64,
}

/// 1/C_s0 and 1/C_p0.
#[derive(Debug, Clone, Copy)]
pub(super) struct Elastances {
    sheath: f64,
    plasma: f64,
}

impl Elastances {
    /// Z_p and Z_s.
    #[inline(always)]
    fn impedances<T: Real>(&self, [sheath, plasma]: [Phasor<T>; 2]) -> [Phasor<T>; 2] {
        [
            plasma.scale(self.plasma),
            sheath.conj() * (sheath.re.splat(self.sheath) / sheath.norm_sqr()),
        ]
    }
}

/// The response is the sheath's admittance per farad, and the plasma's impedance times its capacitance.
impl ImpedanceModel for Kamada {
    type Medium = Medium;
    type Loading = Elastances;

    const NAMED: Option<Self> = Some(Self);
    const DESCRIPTION: &'static Description = &Description {
        name: "kamada",
        summary: "`kamada` is Kamada and Kurahashi's “Impedance of whip antenna in the ionosphere” \
            as written. It has no geomagnetic field and no conduction current in its sheath, \
            which resonates at the ion plasma frequency. That peak, often 90 dB, is not expected in \
            flight: it needs cold ions at rest, and a particle simulation with warm, streaming ions \
            shows no resonance there.",
        omissions: thin_sheath::OMISSIONS,
        peaks: "Any narrow peak of |Z_s| is the sheath resonance, drawn at its full height.",
        at_ion_frequency: "and the paper's sheath resonates wherever it equals the signal's",
        is_magnetised: false,
        has_height_and_noise: false,
    };

    fn defaults(setting: Setting, _: Shape, _: &Profile) -> Option<Vec<f64>> {
        matches!(setting, Setting::SheathScale | Setting::DensityScale).then(|| vec![1.0])
    }

    fn medium(&self, plasma: &Plasma, _: Shape, conditions: &Conditions) -> (Sheath, Medium) {
        let potential = kamada::surface_potential(plasma.te, plasma.ti, plasma.ion_mass).max(0.0);
        let sheath = thin_sheath::sheath(potential, plasma, conditions);
        let medium = Medium {
            thickness: sheath.thickness,
            omega_pe: plasma.omega_pe_squared().sqrt(),
            omega_pi: plasma.omega_pi_squared().sqrt(),
            nu_e: plasma.nu_e,
            nu_i: plasma.nu_i,
        };
        (sheath, medium)
    }

    #[inline]
    fn respond(medium: &Medium, omega: f64) -> (Response, Resonators) {
        let &Medium { omega_pe, omega_pi, nu_e, nu_i, .. } = medium;
        let sheath = kamada::sheath_impedance(omega, 1.0, omega_pi, nu_i).inv();
        let mut resonators = [Complex64::ONE; 5];
        resonators[0] = sheath;
        ([sheath, kamada::plasma_impedance(omega, 1.0, omega_pe, nu_e, nu_i)], resonators)
    }

    #[inline]
    fn load(medium: &Medium, electrode: &Electrode, _: Bias) -> Elastances {
        Elastances {
            sheath: electrode.sheath_elastance(medium.thickness),
            plasma: electrode.elastance,
        }
    }

    #[inline(always)]
    fn source(elastances: &Elastances, response: &Response, _: f64) -> Source {
        let [plasma, sheath] = elastances.impedances(response.map(Phasor::from));
        Source::quiet(plasma.into(), sheath.into())
    }

    #[inline(always)]
    fn sources<S: Simd>(
        elastances: &Elastances,
        response: [Phasor<Lanes<S>>; 2],
        _: Lanes<S>,
    ) -> Sources<Lanes<S>> {
        Sources::quiet(elastances.impedances(response))
    }

    fn sheath_capacitance(elastances: &Elastances) -> f64 {
        elastances.sheath.recip()
    }

    fn warnings(exposure: &Exposure) -> Vec<String> {
        let top = exposure.band[1];
        let nearness = |medium: &super::Medium| TAU * top / medium.plasma.omega_pe_squared().sqrt();
        let mut warnings = thin_sheath::warnings(exposure);
        if let Some((ratio, place)) = (exposure.passes)(FAR_BELOW, &nearness) {
            warnings.push(format!(
                "The paper's Eq. 11 needs an electron plasma frequency far above the band, but it falls to {} {place}. \
                 `model: debye` has no such limit.",
                hertz(top / ratio),
            ));
        }
        warnings
    }

    fn caveat(worst: &WorstPoint) -> Option<String> {
        thin_sheath::caveat(worst)
    }

    fn breach(point: &Sampled) -> Option<&'static str> {
        let is_near =
            TAU * point.frequency > FAR_BELOW * point.medium.plasma.omega_pe_squared().sqrt();
        thin_sheath::breach(point)
            .or(is_near.then_some("the frequency passes a third of the electron plasma frequency"))
    }

    /// On its pole at the ion plasma frequency, or in the notch below it, where the inductive sheath
    /// meets the receiver's capacitance.
    fn is_resonant(&WorstPoint { medium, frequency, deviation, .. }: &WorstPoint) -> bool {
        let tuning = TAU * frequency / medium.plasma.omega_pi_squared().sqrt();
        medium.plasma.nu_i < TAU * frequency
            && if deviation < 0.0 {
                tuning < 1.0 && deviation < IN_NOTCH
            } else {
                ON_POLE.contains(&tuning)
            }
    }
}
