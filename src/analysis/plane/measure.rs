//! The quantities whose extremes are sought, as smooth functions.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::analysis::maximiser::{Sense, modulus};
use crate::impedance::{Source, Sources};
use crate::lanes::{LANES, Lanes, Phasor, Real, Simd, gather};
use crate::problem::Circuit;
use crate::receiver::Chain;
use crate::units::from_db;

/// Noise is searched in nV/√Hz, so that it is of the order of 1 like the other measures.
const NANOVOLTS: f64 = 1e9;

/// The depth that is reported for a true zero of k_c, dB. A guard's negative resistance makes one where it
/// cancels an inductive antenna's loss, and the computed depth would then be set by rounding alone.
pub(crate) const UNBOUNDED: f64 = 140.0;

/// A quantity whose largest value matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Measure {
    /// d = 20·log10|k_c|, dB.
    High,
    /// −d.
    Low,
    /// |arg k_c|, rad.
    Phase,
    /// |k_c|·v_n/h, V/m/√Hz.
    Noise,
}

/// The largest value of a measure, and where it is.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Extreme {
    pub measure: Measure,
    pub value: f64,
    /// The index in `Mesh::cases`.
    pub case: usize,
    /// m.
    pub altitude: f64,
    /// Hz.
    pub frequency: f64,
}

impl Extreme {
    /// 20·log10|k_c| at a `High` or a `Low` extreme.
    pub fn deviation(&self) -> f64 {
        if self.measure == Measure::Low { -self.value } else { self.value }
    }

    /// This one, unless the `other` is higher.
    pub fn or_higher(self, other: Self) -> Self {
        if other.value > self.value { other } else { self }
    }
}

/// The receiver at one frequency.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Transfer {
    pub chain: Chain,
    /// It adds to |k_c|², and is 0 except in `Receiver::noise_form`.
    pub rest: f64,
    /// The factor on the power of the source's own noise. The chain and the rest hold it already.
    pub weight: f64,
}

impl From<Chain> for Transfer {
    fn from(chain: Chain) -> Self {
        Self { chain, rest: 0.0, weight: 1.0 }
    }
}

/// The signal of `Phase`: 1 − k_c/|k_c|, whose modulus is 2·sin(φ/2). Unlike φ, it has no jump at half a turn.
#[inline(always)]
pub(super) fn phase_signal<T: Real>(coefficient: Phasor<T>) -> Phasor<T> {
    let turned = -coefficient * coefficient.norm_sqr().sqrt().recip();
    turned + turned.re.splat(1.0)
}

/// A [`Transfer`] in each lane of a `T`.
#[derive(Clone, Copy)]
pub(super) struct Transfers<T> {
    pub a: Phasor<T>,
    pub c: Phasor<T>,
    pub rest: T,
    pub weight: T,
}

impl<S: Simd> Transfers<Lanes<S>> {
    #[inline(always)]
    pub fn gather(simd: S, each: [&Transfer; LANES]) -> Self {
        Self {
            a: Phasor::gather(simd, |lane| each[lane].chain.a),
            c: Phasor::gather(simd, |lane| each[lane].chain.c),
            rest: gather(simd, |lane| each[lane].rest),
            weight: gather(simd, |lane| each[lane].weight),
        }
    }
}

impl Measure {
    pub(in crate::analysis) fn sense(self) -> Sense {
        if self == Self::Low { Sense::SmallestModulus } else { Sense::LargestModulus }
    }

    #[inline(never)]
    pub(crate) fn transfer(self, circuit: &Circuit, frequency: f64) -> Transfer {
        if self != Self::Noise {
            return circuit.chain(frequency).into();
        }
        let (chain, rest) = circuit.noise_form(frequency);
        let factor = circuit.noise_weight(frequency);
        let weight = factor * factor;
        Transfer { chain: chain.scaled(factor), rest: rest * weight, weight }
    }

    /// The measure's *signal*: a smooth complex function whose modulus is searched in its place. It keeps the
    /// phase of k_c, so that a resonance is a circle, whose curvature shows on every panel near it.
    #[inline(always)]
    pub(crate) fn signal(self, transfer: &Transfer, source: &Source) -> Complex64 {
        let Transfer { chain, rest, weight } = *transfer;
        let transfer = Transfers { a: chain.a.into(), c: chain.c.into(), rest, weight };
        self.signals(transfer, (*source).into()).into()
    }

    /// The same for one point or several.
    #[inline(always)]
    pub(super) fn signals<T: Real>(
        self,
        Transfers { a, c, rest, weight }: Transfers<T>,
        sources: Sources<T>,
    ) -> Phasor<T> {
        let k = a + c * sources.impedance;
        match self {
            Self::High | Self::Low => k * sources.height_ratio,
            Self::Phase => phase_signal(k * sources.height_ratio),
            Self::Noise => {
                let (scale, rest) =
                    (sources.height_ratio * NANOVOLTS, rest + sources.noise * weight);
                let (size, zero) = (k.norm_sqr(), rest.splat(0.0));
                let is_zero = zero.is_at_least(size);
                let direction = Phasor::select(is_zero, Phasor::new(rest.splat(1.0), zero), k);
                direction * (scale * T::select(is_zero, rest, rest / size + 1.0).sqrt())
            }
        }
    }

    /// The measure, from its signal.
    pub(crate) fn value(self, circuit: &Circuit, signal: Complex64) -> f64 {
        match self {
            Self::High => 10.0 * signal.norm_sqr().log10(),
            Self::Low => match -10.0 * signal.norm_sqr().log10() {
                depth if depth > UNBOUNDED && circuit.design.receiver.has_guard() => UNBOUNDED,
                depth => depth,
            },
            Self::Phase => (1.0 - signal).arg().abs(),
            Self::Noise => modulus(signal) * circuit.noise_to_field() / NANOVOLTS,
        }
    }

    /// The merit of a signal whose measure is `value`.
    pub(crate) fn merit(self, circuit: &Circuit, value: f64) -> f64 {
        match self {
            Self::High => from_db(value),
            Self::Low => -from_db(-value),
            Self::Phase => 2.0 * (value.clamp(0.0, PI) / 2.0).sin(),
            Self::Noise => value * NANOVOLTS / circuit.noise_to_field(),
        }
    }
}
