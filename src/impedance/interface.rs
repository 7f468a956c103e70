//! What an impedance model takes and gives.
//!
//! A search asks for the antenna in one plasma at many frequencies and for many sizes, so a model
//! may do its work in steps, each of which is kept:
//!
//! ```text
//! medium(plasma) ── respond(frequency) ──┐
//!        └───────── load(electrode) ─────┴── source
//! ```
//!
//! A model that cannot split it so keeps what it needs in its loading, and does the rest in `source`.

use std::f64::consts::PI;
use std::fmt::Debug;

use num_complex::Complex64;

use super::{Bias, Conditions, Medium, Move, OperatingPoint, Setting, Signs};
use crate::antenna::field::FreeSpace;
use crate::antenna::{Conductor, Geometry, Shape};
use crate::constants::EPSILON_0;
use crate::ionosphere::{Plasma, Profile};
use crate::lanes::{LANES, Lanes, Phasor, Real, Simd, gather};
use crate::receiver::Chain;

/// A model in words.
#[derive(Debug)]
pub(crate) struct Description {
    /// In scenarios and results.
    pub name: &'static str,
    /// A sentence or two that start with its name.
    pub summary: &'static str,
    /// A sentence on what it leaves out.
    pub omissions: &'static str,
    /// A sentence on the narrow peaks of its impedances.
    pub peaks: &'static str,
    /// Completes "The ion plasma frequency lies in the band, …".
    pub at_ion_frequency: &'static str,
    /// Whether the geomagnetic field plays a part.
    pub is_magnetised: bool,
    /// Whether h changes in the plasma, and the plasma makes noise.
    pub has_height_and_noise: bool,
}

/// How far a model's |k_c| lies from that of a direct field solution, for one kind of antenna.
#[derive(Debug, Clone, Copy)]
pub(crate) struct MeasuredError {
    /// Completes "For …".
    pub antenna: &'static str,
    /// dB.
    pub rms: f64,
    pub largest: f64,
}

/// Whether a model's sheath counts in the receiver's offset and recovery.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum DcPath {
    /// The offset and the recovery are found with the antenna as C_p0.
    NotCounted,
    /// They are found with the sheath, which is a capacitor alone.
    Open,
    /// They are found with the sheath's R‖C.
    Conducts,
    /// The same, at the operating point that the receiver gives the antenna.
    Biased,
}

/// The antenna behind one front end.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Electrode {
    pub(super) geometry: Geometry,
    pub(super) free_space: FreeSpace,
    /// All its wires as one, or its sphere.
    pub(super) sensor: Conductor,
    /// The body, if the current returns through it.
    pub(super) body: Option<Conductor>,
    /// 1/C_p0, 1/F.
    pub(super) elastance: f64,
    /// With no signs.
    pub bias: Bias,
}

impl Electrode {
    /// With nothing joined to it at DC.
    pub fn new(geometry: &Geometry, free_space: FreeSpace) -> Self {
        let (sensor, body) = geometry.conductors();
        let elastance = 1.0 / free_space.capacitance;
        Self { geometry: *geometry, free_space, sensor, body, elastance, bias: Bias::NONE }
    }

    pub fn with_bias(self, bias: Bias) -> Self {
        Self { bias, ..self }
    }

    /// 1/C, in 1/F, of a vacuum sheath of `thickness` r (m) around the sensor.
    ///
    /// For wires it is ln(1 + r/R)/(2πε0 N L) (Eq. 16), and for a sphere r/(4πε0 a (a + r)).
    pub(super) fn sheath_elastance(&self, thickness: f64) -> f64 {
        let Conductor { shape, radius, extent } = self.sensor;
        match shape {
            Shape::Wire => (1.0 + thickness / radius).ln() / (2.0 * PI * EPSILON_0 * extent),
            Shape::Sphere => thickness / (4.0 * PI * EPSILON_0 * radius * (radius + thickness)),
        }
    }
}

/// The sheath at one altitude, whatever the antenna's size.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sheath {
    /// How far the antenna floats below the plasma, V. It is negative where sunlight lifts it above.
    pub potential: f64,
    /// m. Where it depends on the conductor's radius, that at a flat wall.
    pub thickness: f64,
}

/// What a model keeps of one frequency in one medium, whatever the antenna's size.
pub(crate) type Response = [Complex64; 2];

/// Functions of altitude and frequency whose near-zeros are all the sharp features of a [`Source`].
/// The mesh is refined near them. Those that a model does not need stay 1.
pub(crate) type Resonators = [Complex64; 5];

/// A [`Response`] and its [`Resonators`], at one frequency in each lane of a `T`.
#[derive(Clone, Copy)]
pub(crate) struct Responses<T> {
    pub response: [Phasor<T>; 2],
    pub resonators: [Phasor<T>; 5],
}

impl From<Responses<f64>> for (Response, Resonators) {
    #[inline(always)]
    fn from(Responses { response, resonators }: Responses<f64>) -> Self {
        (response.map(Into::into), resonators.map(Into::into))
    }
}

/// The antenna as the receiver sees it: a voltage h·E, and a noise, behind Z_p + Z_s.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Source {
    /// Z_p, Ω.
    pub plasma: Complex64,
    /// Z_s, Ω.
    pub sheath: Complex64,
    /// h_0/h: the effective height in free space over that in the plasma.
    pub height_ratio: f64,
    /// Of the sheath's currents, V²/Hz.
    pub shot_noise: f64,
    /// Of the plasma's resistance, V²/Hz.
    pub thermal_noise: f64,
    /// Of the electrons that pass by, V²/Hz.
    pub plateau_noise: f64,
}

impl Source {
    /// With no noise of its own, and its free-space height.
    pub(super) fn quiet(plasma: Complex64, sheath: Complex64) -> Self {
        Self {
            plasma,
            sheath,
            height_ratio: 1.0,
            shot_noise: 0.0,
            thermal_noise: 0.0,
            plateau_noise: 0.0,
        }
    }

    /// Z_a = Z_p + Z_s (Eq. 2), Ω.
    pub fn impedance(&self) -> Complex64 {
        self.plasma + self.sheath
    }

    /// V²/Hz.
    pub fn noise(&self) -> f64 {
        self.shot_noise + self.thermal_noise + self.plateau_noise
    }

    /// k_c = (A + C·Z_a)·h_0/h.
    #[inline(always)]
    pub fn coefficient(&self, chain: &Chain) -> Complex64 {
        chain.coefficient(self.impedance()) * self.height_ratio
    }
}

/// What the scores need of a [`Source`], at one frequency in each lane of a `T`.
#[derive(Clone, Copy)]
pub(crate) struct Sources<T> {
    pub impedance: Phasor<T>,
    pub height_ratio: T,
    pub noise: T,
}

impl<T: Real> Sources<T> {
    /// With no noise of their own, and their free-space height.
    #[inline(always)]
    pub(super) fn quiet([plasma, sheath]: [Phasor<T>; 2]) -> Self {
        Self {
            impedance: plasma + sheath,
            height_ratio: plasma.re.splat(1.0),
            noise: plasma.re.splat(0.0),
        }
    }
}

impl From<Source> for Sources<f64> {
    #[inline(always)]
    fn from(source: Source) -> Self {
        Self {
            impedance: source.impedance().into(),
            height_ratio: source.height_ratio,
            noise: source.noise(),
        }
    }
}

/// If a quantity passes a threshold anywhere: its highest value, and a phrase that says where.
pub(crate) type Passes<'a> = &'a dyn Fn(f64, &dyn Fn(&Medium) -> f64) -> Option<(f64, String)>;

/// One antenna in all the cases of one model.
pub(crate) struct Exposure<'a> {
    pub electrode: &'a Electrode,
    /// Hz.
    pub band: [f64; 2],
    pub conditions: &'a [Conditions],
    pub passes: Passes<'a>,
}

/// The point that sets a design's worst deviation.
pub(crate) struct WorstPoint<'a> {
    pub medium: &'a Medium,
    pub electrode: &'a Electrode,
    /// Hz.
    pub frequency: f64,
    /// The receiver there.
    pub chain: Chain,
    /// 20·log10|k_c|.
    pub deviation: f64,
}

/// One antenna at one altitude and frequency.
pub(crate) struct Sampled<'a> {
    pub medium: &'a Medium,
    pub electrode: &'a Electrode,
    /// Hz.
    pub frequency: f64,
    pub source: &'a Source,
}

/// An impedance model. Frequencies are angular, in rad/s.
pub(super) trait ImpedanceModel: Copy {
    /// What it keeps of one altitude.
    type Medium: Copy + Debug;
    /// What it keeps of one electrode in that medium.
    type Loading: Copy + Debug;

    /// The model that its name alone stands for.
    const NAMED: Option<Self>;
    const DESCRIPTION: &'static Description;
    /// How many of a response's two numbers it uses. The mesh keeps no more.
    const NUMBERS_IN_RESPONSE: usize = 2;

    /// The values of `setting` where a scenario gives none, or `None` if it has no effect.
    fn defaults(setting: Setting, shape: Shape, profile: &Profile) -> Option<Vec<f64>>;

    /// The same model with one assumption moved, or `None` if it has no error budget.
    fn moved(&self, _moved: Move) -> Option<Self> {
        None
    }

    fn medium(
        &self,
        plasma: &Plasma,
        shape: Shape,
        conditions: &Conditions,
    ) -> (Sheath, Self::Medium);

    /// The part of the work that needs no size, and how near `omega` is to each resonance.
    fn respond(_medium: &Self::Medium, _omega: f64) -> (Response, Resonators) {
        (Response::default(), [Complex64::ONE; 5])
    }

    /// [`Self::respond`] at several frequencies. A model may work on them side by side.
    #[inline(always)]
    fn respond_in_lanes<S: Simd>(medium: &Self::Medium, omegas: Lanes<S>) -> Responses<Lanes<S>> {
        let (each, simd) = (omegas.map(|omega| Self::respond(medium, omega)), omegas.simd);
        let zero = Phasor::splat(omegas, Complex64::ZERO);
        let mut all = Responses { response: [zero; 2], resonators: [zero; 5] };
        for (i, part) in all.response.iter_mut().enumerate() {
            *part = Phasor::gather(simd, |lane| each[lane].0[i]);
        }
        for (i, part) in all.resonators.iter_mut().enumerate() {
            *part = Phasor::gather(simd, |lane| each[lane].1[i]);
        }
        all
    }

    /// The part of the work that needs no frequency. `bias` is the electrode's own, with its signs.
    fn load(medium: &Self::Medium, electrode: &Electrode, bias: Bias) -> Self::Loading;

    fn source(loading: &Self::Loading, response: &Response, omega: f64) -> Source;

    /// [`Self::source`] at several frequencies. A model may work on them side by side.
    #[inline(always)]
    fn sources<S: Simd>(
        loading: &Self::Loading,
        response: [Phasor<Lanes<S>>; 2],
        omegas: Lanes<S>,
    ) -> Sources<Lanes<S>> {
        let source = |lane: usize| {
            Self::source(loading, &response.map(|part| part.lane(lane)), omegas[lane])
        };
        let (each, simd): ([Source; LANES], _) = (std::array::from_fn(source), omegas.simd);
        Sources {
            impedance: Phasor::gather(simd, |lane| each[lane].impedance()),
            height_ratio: gather(simd, |lane| each[lane].height_ratio),
            noise: gather(simd, |lane| each[lane].noise()),
        }
    }

    /// F.
    fn sheath_capacitance(loading: &Self::Loading) -> f64;

    /// At DC, Ω.
    fn sheath_resistance(_loading: &Self::Loading) -> f64 {
        f64::INFINITY
    }

    /// The current per unit of area, A/m², that holds a floating conductor up against the electrons: that of
    /// the ions, with any photoelectrons. `None` unless the model has currents, and yet takes every conductor
    /// as floating.
    fn ion_current(_medium: &Self::Medium) -> Option<f64> {
        None
    }

    /// Whether its loading in `medium` depends on the electrode's bias, under these `signs`.
    fn feels_bias(_medium: &Self::Medium, _signs: Signs) -> bool {
        false
    }

    /// `None` if it takes every conductor as floating.
    fn operating_point(
        _medium: &Self::Medium,
        _electrode: &Electrode,
        _bias: Bias,
    ) -> Option<OperatingPoint> {
        None
    }

    /// The same medium for a sensor in the shadow of the sunlit body; `None` if there is no sunlight.
    fn shaded(_medium: &Self::Medium) -> Option<Self::Medium> {
        None
    }

    fn dc_path(&self) -> DcPath {
        DcPath::NotCounted
    }

    /// What stands in for the ionospheres, if it needs none. It is then one case.
    fn own_profile(&self) -> Option<Profile> {
        None
    }

    /// `None` if it has not been measured.
    fn measured_error(_geometry: &Geometry) -> Option<MeasuredError> {
        None
    }

    /// A sentence or two, with the remedy, for each part of its theory that does not hold for an antenna.
    fn warnings(exposure: &Exposure) -> Vec<String>;

    /// Why the worst deviation is less sure than the rest, if it is.
    fn caveat(_worst: &WorstPoint) -> Option<String> {
        None
    }

    /// Why its theory does not hold at `point`, as a clause, if it does not. `convert` asks for every value.
    fn breach(_point: &Sampled) -> Option<&'static str> {
        None
    }

    /// A warning for each flaw of its own formulas that sets the worst deviation.
    fn artefacts(_medium: &Self::Medium, _worst: &WorstPoint) -> Vec<String> {
        Vec::new()
    }

    /// Whether the worst point lies on a resonance of the sheath.
    fn is_resonant(_worst: &WorstPoint) -> bool {
        false
    }
}
