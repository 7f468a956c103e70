//! The model `debye`: a Poisson-Boltzmann sheath on the whole craft, in sunlight or dark.
//! `docs/debye.md` gives its equations.

mod carlson;
mod craft;
mod currents;
mod height;
mod ions;
mod noise;
mod operating;
mod sheath;
pub(super) mod spheroid;
#[cfg(test)]
mod tests;
mod validity;

use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;

use super::cold::ColdPlasma;
use super::{
    Assumption, Bias, Conditions, DcPath, Description, Electrode, Exposure, ImpedanceModel,
    MeasuredError, Move, OperatingPoint, Resonators, Response, Responses, Sampled, Setting, Sheath,
    Signs, Source, Sources, WorstPoint,
};
use crate::antenna::{BLIND, Geometry, Shape};
use crate::ionosphere::{Plasma, Profile};
use crate::lanes::{Lanes, Phasor, Real, Simd};
use craft::Surroundings;
use currents::{Collecting, Currents};
use height::Height;
use operating::Surfaces;
pub(super) use sheath::MOST_CHI;
use sheath::Screening;
use spheroid::Spheroid;

/// The photoemission of a metal in full sunlight, A/m².
const SUNLIT: f64 = 30e-6;
/// The speed at 80 km of a flight to 300 km, m/s.
const SPEED: f64 = 2e3;
/// The mesh resolves the resonance cone of wires up to this long, m. Longer ones sharpen it only slowly.
const LONGEST: f64 = 20.0;

/// The model, with the one assumption that the error budget has moved, if any.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Debye(Option<Move>);

impl Debye {
    pub(super) const NOMINAL: Self = Self(None);

    fn value(self, assumption: Assumption) -> Option<f64> {
        self.0.filter(|moved| moved.assumption == assumption).map(|moved| moved.value)
    }

    fn factor(self, assumption: Assumption) -> f64 {
        self.value(assumption).unwrap_or(1.0)
    }

    /// A case's `plasma`, after that move.
    fn assumed(self, plasma: &Plasma) -> Plasma {
        let [density, heat, rate] =
            [Assumption::Density, Assumption::Temperatures, Assumption::CollisionRates]
                .map(|assumption| self.factor(assumption));
        Plasma {
            ne: plasma.ne * density,
            ni: plasma.ni * density,
            te: plasma.te * heat,
            ti: plasma.ti * heat,
            nu_e: plasma.nu_e * rate,
            nu_i: plasma.nu_i * rate,
            ..*plasma
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Medium {
    /// The sensor's, and the state in which it floats.
    currents: Currents,
    floating: Collecting,
    body_currents: Currents,
    /// Whether the body's currents are the sensor's, as they are for wires in the same light.
    is_like_body: bool,
    surroundings: Surroundings,
    cold: ColdPlasma,
    te: f64,
    /// 2a/c of the thinnest spheroid: the least width of its peak on the resonance cone, over √|SP|.
    cone_width: f64,
}

/// One surface's sheath, Z_k = `elastance`/(`leak_rate` + jω), with those in 1/F and 1/s.
#[derive(Debug, Clone, Copy)]
struct LeakyCapacitor {
    elastance: f64,
    leak_rate: f64,
    /// A²/Hz.
    shot_current: f64,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Loading {
    sheaths: [LeakyCapacitor; 2],
    /// S_0 − β·S_loc, 1/F: what the sheaths leave to the plasma.
    plasma_elastance: f64,
    spheroid: Spheroid,
    height: Height,
    te: f64,
    /// V²/Hz, far below the plasma frequency.
    plateau: f64,
    /// 1/ω_pe², s².
    plasma_time_squared: f64,
}

impl Medium {
    /// The sensor and the body of `electrode` under a signed `bias`.
    fn surfaces(&self, electrode: &Electrode, bias: Bias) -> [Collecting; 2] {
        let body = if self.is_like_body { self.floating } else { self.body_currents.float() };
        Surfaces { sensor: (&self.currents, self.floating), body: (&self.body_currents, body) }
            .under(electrode, bias)
    }

    /// Whether each surface that is in the signal's path floats under `bias`, at the sensor's floating potential.
    fn floats(&self, electrode: &Electrode, Bias { load, emf }: Bias) -> bool {
        let is_open = load.resistance.is_infinite();
        load.current == 0.0
            && if self.is_like_body {
                is_open || emf == 0.0
            } else {
                is_open && electrode.body.is_none()
            }
    }

    fn screening(&self, surface: &Collecting) -> Screening {
        let debye_length = self.surroundings.screening.debye_length;
        Screening::new(debye_length, self.currents.chi(surface), self.currents.orbit.shape)
    }

    #[inline(always)]
    fn respond<T: Real>(&self, omega: T) -> Responses<T> {
        let [[s, p], [electrons, ions]] = self.cold.at(omega);
        let (response, across) =
            ([spheroid::root_of(s), spheroid::root_of(p)], self.surroundings.across);
        let mut cone = p.scale(across) + s.scale(1.0 - across);
        cone.im =
            cone.im - omega.splat(self.cone_width) / (response[0] * response[1]).norm_sqr().sqrt();
        Responses { response, resonators: [s, p, cone, electrons, ions] }
    }
}

impl Loading {
    /// Z_p and Z_s; and h_0/h, the shot noise, the thermal noise and the plateau.
    #[inline(always)]
    fn parts<T: Real>(&self, roots: [Phasor<T>; 2], omega: T) -> ([Phasor<T>; 2], [T; 4]) {
        let inverse = self.spheroid.inverse_in_lanes(roots);
        let (mut sheath, mut shot_noise) =
            (Phasor::splat(omega, Complex64::ZERO), omega.splat(0.0));
        for LeakyCapacitor { elastance, leak_rate, shot_current } in &self.sheaths {
            let scale = omega.splat(*elastance) / (omega * omega + leak_rate * leak_rate);
            sheath = sheath + Phasor::new(omega.splat(*leak_rate), -omega) * scale;
            shot_noise = shot_noise + scale * (shot_current * elastance);
        }
        let plasma = inverse.div_j() * (omega.splat(self.plasma_elastance) / omega);
        let (height_ratio, thermal_noise) =
            (self.height.ratio(inverse), noise::thermal(self.te, plasma.re));
        let plateau = noise::rolled_off(self.plateau, omega * omega * self.plasma_time_squared);
        ([plasma, sheath], [height_ratio, shot_noise, thermal_noise, plateau])
    }
}

/// The response is [`spheroid::roots`].
impl ImpedanceModel for Debye {
    type Medium = Medium;
    type Loading = Loading;

    const NAMED: Option<Self> = Some(Self::NOMINAL);
    const DESCRIPTION: &'static Description = &Description {
        name: "debye",
        summary: "`debye` solves Poisson's equation for the sheaths of the antenna and the body, in \
            sunlight or dark and at the potentials that the receiver's DC path gives them, and sets them in a cold magnetised plasma. It counts the change of h \
            in the plasma, and the plasma's own noise.",
        omissions: "It leaves out the rocket's wake, collisions inside the sheath below about \
            100 km, the field's effect on the currents, v×B along the antenna, and warm-plasma waves.",
        peaks: "Any peak of |Z_p| is a resonance of the plasma, such as the lower hybrid, drawn at \
            its full height.",
        at_ion_frequency: "but this model's sheath has no resonance there",
        is_magnetised: true,
        has_height_and_noise: true,
    };

    fn defaults(setting: Setting, shape: Shape, profile: &Profile) -> Option<Vec<f64>> {
        match setting {
            Setting::Speed => Some(vec![SPEED]),
            Setting::DensityScale => Some(vec![Conditions::default().get(setting)]),
            Setting::FieldAngle => (shape == Shape::Wire).then(|| vec![0.0, FRAC_PI_2]),
            Setting::Photoemission => {
                Some(if profile.dark { vec![0.0] } else { vec![0.0, SUNLIT] })
            }
            Setting::SheathScale => None,
        }
    }

    fn moved(&self, moved: Move) -> Option<Self> {
        Some(Self(Some(moved)))
    }

    fn medium(&self, plasma: &Plasma, shape: Shape, conditions: &Conditions) -> (Sheath, Medium) {
        let plasma = &self.assumed(plasma);
        let speed = self.value(Assumption::Speed).unwrap_or(conditions.speed);
        let light = conditions.photoemission * self.factor(Assumption::Photoemission);
        let with_ions = ions::with_d_region(plasma);
        let currents_of = |shape: Shape| {
            let mut currents = Currents::new(&with_ions, shape, speed, light);
            currents.orbit.ion *= self.factor(Assumption::IonCurrent);
            currents
        };
        let (currents, is_like_body) = (currents_of(shape), shape == Shape::Wire);
        let floating = currents.float();
        let debye_length = sheath::debye_length(plasma);
        let screening = Screening::new(debye_length, currents.chi(&floating), shape);
        let medium = Medium {
            currents,
            floating,
            body_currents: if is_like_body { currents } else { currents_of(Shape::Wire) },
            is_like_body,
            surroundings: Surroundings {
                screening,
                body_screening: screening,
                across: conditions.field_angle.sin().powi(2),
                capacitance_scale: self.factor(Assumption::SheathCapacitance),
            },
            cold: ColdPlasma::new(&ions::in_transit(plasma, speed)),
            te: plasma.te,
            cone_width: 2.0 * debye_length / (debye_length + LONGEST / 2.0),
        };
        (Sheath { potential: -floating.potential, thickness: screening.flat_thickness() }, medium)
    }

    #[inline]
    fn respond(medium: &Medium, omega: f64) -> (Response, Resonators) {
        medium.respond(omega).into()
    }

    #[inline(always)]
    fn respond_in_lanes<S: Simd>(medium: &Medium, omegas: Lanes<S>) -> Responses<Lanes<S>> {
        medium.respond(omegas)
    }

    #[inline]
    fn load(medium: &Medium, electrode: &Electrode, bias: Bias) -> Loading {
        let Electrode { geometry, free_space, sensor, body, elastance: free, .. } = electrode;
        let (states, craft) = if medium.floats(electrode, bias) {
            ([medium.floating; 2], medium.surroundings.craft(electrode))
        } else {
            let states = medium.surfaces(electrode, bias);
            let screening = medium.screening(&states[0]);
            let body_screening = body.map_or(screening, |_| medium.screening(&states[1]));
            (
                states,
                Surroundings { screening, body_screening, ..medium.surroundings }.craft(electrode),
            )
        };
        let sheath = craft.surfaces[0].elastance + craft.surfaces[1].elastance;
        let plateau = |conductor| {
            noise::plateau(medium.te, medium.surroundings.screening.debye_length, conductor)
        };
        Loading {
            sheaths: [0, 1].map(|index| {
                let (surface, state) = (craft.surfaces[index], states[index]);
                LeakyCapacitor {
                    elastance: surface.elastance,
                    leak_rate: state.conductance * surface.area * surface.elastance,
                    shot_current: noise::shot(state.traffic * surface.area),
                }
            }),
            plasma_elastance: (free - sheath).max(0.0),
            spheroid: craft.spheroid,
            height: Height::new(
                free_space.effective_height,
                free_space.dense_height,
                BLIND * geometry.length,
                sheath * free_space.capacitance,
            ),
            te: medium.te,
            plateau: plateau(*sensor) + body.map_or(0.0, plateau),
            plasma_time_squared: medium.cold.omega_pe_squared().recip(),
        }
    }

    #[inline(never)]
    fn source(loading: &Loading, roots: &Response, omega: f64) -> Source {
        let ([plasma, sheath], [height_ratio, shot_noise, thermal_noise, plateau_noise]) =
            loading.parts(roots.map(Phasor::from), omega);
        Source {
            plasma: plasma.into(),
            sheath: sheath.into(),
            height_ratio,
            shot_noise,
            thermal_noise,
            plateau_noise,
        }
    }

    #[inline(never)]
    fn sources<S: Simd>(
        loading: &Loading,
        roots: [Phasor<Lanes<S>>; 2],
        omegas: Lanes<S>,
    ) -> Sources<Lanes<S>> {
        omegas.simd.vectorize(
            #[inline(always)]
            || {
                let ([plasma, sheath], [height_ratio, shot, thermal, plateau]) =
                    loading.parts(roots, omegas);
                Sources {
                    impedance: plasma + sheath,
                    height_ratio,
                    noise: shot + thermal + plateau,
                }
            },
        )
    }

    fn sheath_capacitance(loading: &Loading) -> f64 {
        (loading.sheaths[0].elastance + loading.sheaths[1].elastance).recip()
    }

    fn sheath_resistance(loading: &Loading) -> f64 {
        let surfaces = loading.sheaths.iter().filter(|sheath| sheath.elastance > 0.0);
        surfaces.map(|sheath| sheath.elastance / sheath.leak_rate).sum()
    }

    fn feels_bias(medium: &Medium, signs: Signs) -> bool {
        signs != Signs::NEITHER || !medium.is_like_body
    }

    fn operating_point(
        medium: &Medium,
        electrode: &Electrode,
        bias: Bias,
    ) -> Option<OperatingPoint> {
        let [sensor, body] = medium.surfaces(electrode, bias);
        Some(OperatingPoint {
            sensor: sensor.potential,
            input: sensor.potential - body.potential + bias.emf,
            chi: medium.currents.chi(&sensor),
        })
    }

    fn shaded(medium: &Medium) -> Option<Medium> {
        let currents = medium.currents.shaded()?;
        let floating = currents.float();
        let surroundings =
            Surroundings { screening: medium.screening(&floating), ..medium.surroundings };
        Some(Medium { currents, floating, is_like_body: false, surroundings, ..*medium })
    }

    fn dc_path(&self) -> DcPath {
        DcPath::Biased
    }

    fn measured_error(geometry: &Geometry) -> Option<MeasuredError> {
        Some(validity::measured_error(geometry))
    }

    fn warnings(exposure: &Exposure) -> Vec<String> {
        validity::warnings(exposure)
    }

    fn breach(point: &Sampled) -> Option<&'static str> {
        validity::breach(point)
    }

    fn caveat(worst: &WorstPoint) -> Option<String> {
        validity::caveat(worst)
    }
}
