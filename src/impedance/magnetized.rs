//! The model `magnetized`: a conducting sheath in a cold magnetised plasma.
//!
//! A wire floats V below the plasma, where the electron current equals the orbit-limited ion current at the rocket's
//! speed v:
//!
//! ```text
//! I_e = 2πR L N n_e e · √(k T_e / 2π m_e) · exp(−eV/kT_e)
//! I_i = 2R L N n_i e · u                         u² = v² + 2(k T_i + eV)/m_i
//! 1/R_s = e I_i/(k T_e) + e I_i/(m_i u²)
//! ```
//!
//! A sphere of radius a has the sheath's elastance (1/a − 1/(a + r))/(4π ε0), and
//!
//! ```text
//! I_e = 4πa² n_e e · √(k T_e / 2π m_e) · exp(−eV/kT_e)
//! I_i = πa² n_i e w · (1 + 2eV/(m_i w²))         w² = v² + 8kT_i/(π m_i)
//! 1/R_s = |dI_e/dV| + dI_i/dV
//! 1/ε = arctan(q)/(qS)                           q² = (P − S)/S, on the passive branch
//! ```
//!
//! That I_i is exact for a fast rocket, and up to 21 % low at rest. `docs/model.md` gives the impedances.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::cold::ColdPlasma;
use super::orbit::OrbitLimited;
use super::{
    Bias, Conditions, Description, Electrode, Exposure, ImpedanceModel, Resonators, Response,
    Responses, Sampled, Setting, Sheath, Source, Sources, WorstPoint, artefacts, thin_sheath,
};
use crate::antenna::Shape;
use crate::constants::{BOLTZMANN, CHARGE};
use crate::ionosphere::{Plasma, Profile};
use crate::lanes::{Lanes, Phasor, Real, Simd};
use crate::units::{Dimension, fixed, metres, show_to, to_db};

/// A smaller change of h between free space and dense plasma goes unmentioned, dB.
const SLIGHT: f64 = 0.5;
/// Nearer to the field than this, in degrees, thin-wire theory fails. A scenario's 20 deg is not nearer.
const NEAR_FIELD: f64 = 19.999;
/// Newton's method stops at a step under this share of the potential, or after this many steps.
const CONVERGED: f64 = 1e-8;
const MOST_STEPS: usize = 50;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Magnetized;

#[derive(Debug, Clone, Copy)]
pub(super) struct Medium {
    thickness: f64,
    /// 1/R_s per unit of area, S/m².
    conductance: f64,
    /// A/m².
    ion_current: f64,
    dielectric: Dielectric,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Loading {
    /// S_s = 1/C_s.
    sheath_elastance: f64,
    /// S_s/R_s, the rate at which the sheath discharges, 1/s.
    leak_rate: f64,
    plasma_elastance: f64,
}

impl Loading {
    /// Z_p and Z_s.
    #[inline(always)]
    fn impedances<T: Real>(&self, [plasma, _]: [Phasor<T>; 2], omega: T) -> [Phasor<T>; 2] {
        let admittance = Phasor::new(omega.splat(self.leak_rate), omega);
        let sheath =
            admittance.conj() * (omega.splat(self.sheath_elastance) / admittance.norm_sqr());
        [plasma.scale(self.plasma_elastance), sheath]
    }
}

/// The response's first part is the plasma's impedance times its capacitance, 1/(jωε).
impl ImpedanceModel for Magnetized {
    type Medium = Medium;
    type Loading = Loading;

    const NAMED: Option<Self> = Some(Self);
    const NUMBERS_IN_RESPONSE: usize = 1;
    const DESCRIPTION: &'static Description = &Description {
        name: "magnetized",
        summary: "`magnetized` has a conducting sheath in a cold magnetised plasma, and so no sheath \
            resonance. Its plasma term is that of an endlessly thin wire, which near the field has \
            a false peak of tens of dB that a real wire does not.",
        omissions: thin_sheath::OMISSIONS,
        peaks: "Any narrow peak of |Z_p| is a resonance of the cold plasma, such as the lower \
            hybrid, drawn at its full height.",
        at_ion_frequency: "but this model's conducting sheath has no resonance there",
        is_magnetised: true,
        has_height_and_noise: false,
    };

    fn defaults(setting: Setting, shape: Shape, _: &Profile) -> Option<Vec<f64>> {
        let is_heeded = match setting {
            Setting::FieldAngle => shape == Shape::Wire,
            Setting::Photoemission => false,
            Setting::Speed | Setting::SheathScale | Setting::DensityScale => true,
        };
        is_heeded.then(|| vec![Conditions::default().get(setting)])
    }

    fn medium(&self, plasma: &Plasma, shape: Shape, conditions: &Conditions) -> (Sheath, Medium) {
        let [potential, conductance, ion_current] = float(plasma, conditions.speed, shape);
        let sheath = thin_sheath::sheath(potential, plasma, conditions);
        let dielectric =
            Dielectric::new(plasma, (shape == Shape::Wire).then_some(conditions.field_angle));
        (sheath, Medium { thickness: sheath.thickness, conductance, ion_current, dielectric })
    }

    #[inline(always)]
    fn respond(medium: &Medium, omega: f64) -> (Response, Resonators) {
        medium.dielectric.respond(omega).into()
    }

    #[inline(always)]
    fn respond_in_lanes<S: Simd>(medium: &Medium, omegas: Lanes<S>) -> Responses<Lanes<S>> {
        medium.dielectric.respond(omegas)
    }

    #[inline]
    fn load(medium: &Medium, electrode: &Electrode, _: Bias) -> Loading {
        let sheath = electrode.sheath_elastance(medium.thickness).min(electrode.elastance);
        Loading {
            sheath_elastance: sheath,
            leak_rate: medium.conductance * electrode.sensor.area() * sheath,
            plasma_elastance: electrode.elastance - sheath,
        }
    }

    #[inline(always)]
    fn source(loading: &Loading, response: &Response, omega: f64) -> Source {
        let [plasma, sheath] = loading.impedances(response.map(Phasor::from), omega);
        Source::quiet(plasma.into(), sheath.into())
    }

    #[inline(always)]
    fn sources<S: Simd>(
        loading: &Loading,
        response: [Phasor<Lanes<S>>; 2],
        omegas: Lanes<S>,
    ) -> Sources<Lanes<S>> {
        Sources::quiet(loading.impedances(response, omegas))
    }

    fn sheath_capacitance(loading: &Loading) -> f64 {
        loading.sheath_elastance.recip()
    }

    fn sheath_resistance(loading: &Loading) -> f64 {
        loading.sheath_elastance / loading.leak_rate
    }

    fn ion_current(medium: &Medium) -> Option<f64> {
        Some(medium.ion_current)
    }

    fn warnings(exposure: &Exposure) -> Vec<String> {
        let angles = exposure.conditions.iter().map(|each| each.field_angle.sin().abs().asin());
        let (angle, mut warnings) = (angles.fold(PI, f64::min), thin_sheath::warnings(exposure));
        if angle < NEAR_FIELD.to_radians() {
            warnings.push(format!(
                "The wire lies {} from the field. Below about 20 deg, cold-plasma resonances give peaks that thin-wire \
                 theory cannot be trusted for; they are computed as they stand.",
                show_to(angle, Dimension::Angle, 3),
            ));
        }
        warnings
    }

    fn breach(point: &Sampled) -> Option<&'static str> {
        thin_sheath::breach(point)
    }

    /// Its score hardly depends on the sheath's thickness, but it omits the change of h.
    fn caveat(WorstPoint { electrode, .. }: &WorstPoint) -> Option<String> {
        let (free, dense) =
            (electrode.free_space.effective_height, electrode.free_space.dense_height);
        let change = to_db(dense / free).abs();
        let there = match () {
            () if dense <= 0.0 => "it passes through zero, which".to_owned(),
            () if change < SLIGHT => return None,
            () => format!("it is {}: {} dB that", metres(dense), fixed(change, 1)),
        };
        Some(format!(
            "This model holds h at {}, but in dense plasma {there} the score leaves out.",
            metres(free)
        ))
    }

    fn artefacts(medium: &Medium, worst: &WorstPoint) -> Vec<String> {
        let (loading, omega) =
            (Self::load(medium, worst.electrode, Bias::NONE), 2.0 * PI * worst.frequency);
        let source = Self::source(&loading, &Self::respond(medium, omega).0, omega);
        let stix = medium.dielectric.cold.at(omega)[0].map(Into::into);
        let peak = medium.dielectric.across.and_then(|across| {
            artefacts::thin_wire_peak(worst, source, stix, across, loading.plasma_elastance)
        });
        peak.into_iter().chain(artefacts::cap(worst)).collect()
    }
}

/// The floating potential V (a magnitude, in V), and there the sheath's conductance in S/m² and the ion
/// current in A/m². With χ = eV/kT_e,
///
/// j_e·exp(−χ) = j_i·(1 + gain·χ)^power
///
/// Where ions outnumber electrons so far that no negative potential balances them, the potential
/// is 0 and there is no sheath.
fn float(plasma: &Plasma, speed: f64, shape: Shape) -> [f64; 3] {
    let currents @ OrbitLimited { electron, ion, gain, power, .. } =
        OrbitLimited::new(plasma, shape, speed);
    // χ + power·ln(1 + gain·χ) rises and is concave, so Newton's method climbs to the root from 0.
    let balance = (electron / ion).ln().max(0.0);
    let slope = |chi: f64| 1.0 + power * gain / (1.0 + gain * chi);
    let mut chi = balance / slope(0.0);
    for _ in 0..MOST_STEPS {
        let step = (balance - chi - power * (1.0 + gain * chi).ln()) / slope(chi);
        chi += step;
        if step.abs() <= CONVERGED * chi {
            break;
        }
    }
    let volts = BOLTZMANN * plasma.te / CHARGE;
    let current = currents.attracted_ions(chi);
    [chi * volts, current * slope(chi) / volts, current]
}

/// The cold plasma as one electrode sees it.
#[derive(Debug, Clone, Copy)]
struct Dielectric {
    cold: ColdPlasma,
    /// sin²θ of a wire; a sphere has none.
    across: Option<f64>,
}

impl Dielectric {
    pub fn new(plasma: &Plasma, field_angle: Option<f64>) -> Self {
        Self { cold: ColdPlasma::new(plasma), across: field_angle.map(|angle| angle.sin().powi(2)) }
    }

    /// 1/(jωε) in s, with Re ≥ 0, and the functions whose zeros make it sharp.
    ///
    /// A wire at θ to the field sees ε = √S·√(P sin²θ + S cos²θ), and a sphere the [`sphere_average`].
    #[inline(always)]
    fn respond<T: Real>(&self, omega: T) -> Responses<T> {
        let [[s, p], [electrons, ions]] = self.cold.at(omega);
        let (inverse, cone) = match self.across {
            Some(across) => {
                // √S·√cone with principal roots is the root of their product that has Im ≤ 0.
                let cone = p.scale(across) + s.scale(1.0 - across);
                let square = s * cone;
                (lower_root(square).conj() * (square.norm_sqr().sqrt() * omega).recip(), cone)
            }
            None => {
                let [re, im] = T::lane_by_lane([s.re, s.im, p.re, p.im], |[a, b, c, d]| {
                    let mean = sphere_average(Complex64::new(a, b), Complex64::new(c, d));
                    [mean.re, mean.im]
                });
                (Phasor::new(re, im) * omega.recip(), p)
            }
        };
        let response = [inverse.div_j(), Phasor::splat(omega, Complex64::ZERO)];
        Responses { response, resonators: [s, p, cone, electrons, ions] }
    }
}

/// The square root in the lower half-plane.
#[inline(always)]
fn lower_root<T: Real>(z: Phasor<T>) -> Phasor<T> {
    let large = ((z.norm_sqr().sqrt() + z.re.abs()) * 0.5).sqrt();
    let (small, zero) = (z.im.abs() / (large * 2.0), large.splat(0.0));
    let is_right = z.re.is_at_least(zero);
    let (re, im) = (T::select(is_right, large, small), T::select(is_right, small, large));
    Phasor::new(T::select(zero.is_at_least(z.im), re, -re), -im)
}

/// 1/ε of a sphere: arctan(q)/(qS) with q² = (P − S)/S, which is ∫₀¹ dμ/(S + (P − S)μ²) and so passive.
///
/// Written as −j·ln((√S + j√(P − S))/√P)/(√S·√(P − S)), it stays clear of every branch cut.
pub(super) fn sphere_average(s: Complex64, p: Complex64) -> Complex64 {
    let q_squared = (p - s) / s;
    // The closed form cancels for a small q, where three terms of its series hold to 1e-12.
    if q_squared.norm_sqr() < 1e-8 {
        return (1.0 - q_squared / 3.0 + q_squared * q_squared / 5.0) / s;
    }
    let lower_root = |z: Complex64| Complex64::from(lower_root(z.into()));
    let (root_s, root) = (lower_root(s), Complex64::I * lower_root(p - s));
    // Either sign of the root gives the same value; this one does not cancel.
    let root = if (root_s * root.conj()).re >= 0.0 { root } else { -root };
    ((root_s + root) / lower_root(p)).ln() / (root_s * root)
}
