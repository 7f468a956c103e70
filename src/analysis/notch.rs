//! Follows a notch or a resonant peak of |k_c| as a design moves it, in a dozen evaluations.
//!
//! k_c = A·Z_a·(Y_a + Y_in), so a notch lies where the two admittances cancel. Their sum is nearly linear even
//! beside a pole of Z_a, so the secant method on it finds the notch from afar. A peak is followed in the same way,
//! to where Y_a alone is least. The result is always a point that was evaluated, so it is a lower bound.

use num_complex::Complex64;

use super::plane::{Extreme, Measure, Mesh, UNBOUNDED};
use crate::impedance::{Medium, Source};
use crate::problem::Circuit;
use crate::receiver::Chain;

/// The most secant steps on the admittance, and then on k_c itself.
const ADMITTANCE_STEPS: usize = 10;
const COEFFICIENT_STEPS: usize = 4;
/// The first step, as a share of the altitude or the frequency.
const NUDGE: f64 = 1e-8;
/// The steps end when one would change the squared modulus by less than this share.
const CONVERGED: f64 = 1e-11;

/// The line along which a notch is followed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Along {
    Frequency,
    Altitude,
}

/// A place on that line, with two numbers that are least at the extreme.
#[derive(Clone, Copy)]
struct Reading {
    at: f64,
    /// Y_a + Y_in for a notch, and Y_a for a peak.
    admittance: Complex64,
    /// k_c for a notch, and 1/k_c for a peak.
    depth: Complex64,
}

/// The deepest reading that secant steps from `start` meet between `low` and `high`.
fn deepest(start: f64, [low, high]: [f64; 2], read: impl Fn(f64) -> Reading) -> Reading {
    let beside =
        |at: f64| read(at * if at * (1.0 + NUDGE) > high { 1.0 - NUDGE } else { 1.0 + NUDGE });
    let mut best = read(start);
    let mut descend = |steps: usize, part: fn(&Reading) -> Complex64| {
        let (mut before, mut last) = (beside(best.at), best);
        for _ in 0..steps {
            let slope = (part(&last) - part(&before)) / (last.at - before.at);
            let next = (last.at - (part(&last) / slope).re).clamp(low, high);
            let change = (slope * (next - last.at)).norm_sqr();
            if change.is_nan() || change <= CONVERGED * part(&last).norm_sqr() {
                break;
            }
            (before, last) = (last, read(next));
            if last.depth.norm_sqr() < best.depth.norm_sqr() {
                best = last;
            }
        }
    };
    descend(ADMITTANCE_STEPS, |reading| reading.admittance);
    descend(COEFFICIENT_STEPS, |reading| reading.depth);
    best
}

/// Where the `High` or `Low` extreme that was `at` a place in `medium` has moved under `circuit`.
pub(super) fn followed(
    mesh: &Mesh,
    circuit: &Circuit,
    (at, medium): (&Extreme, &Medium),
    along: Along,
) -> Extreme {
    let is_notch = at.measure == Measure::Low;
    let reading = |place: f64, chain: &Chain, source: &Source| {
        let (admittance, k) = (source.impedance().inv(), source.coefficient(chain));
        let (admittance, depth) =
            if is_notch { (admittance + chain.c / chain.a, k) } else { (admittance, k.inv()) };
        Reading { at: place, admittance, depth }
    };
    let (moved, Reading { admittance, depth, .. }) = match along {
        Along::Frequency => {
            let loading = medium.load(&circuit.electrode);
            let found = deepest(at.frequency, mesh.band, |frequency| {
                let source = loading.source(&medium.respond(frequency).0, frequency);
                reading(frequency, &circuit.chain(frequency), &source)
            });
            (Extreme { frequency: found.at, ..*at }, found)
        }
        Along::Altitude => {
            let chain = circuit.chain(at.frequency);
            let found = deepest(at.altitude, mesh.altitude, |altitude| {
                let source =
                    mesh.medium(at.case, altitude).source(&circuit.electrode, at.frequency);
                reading(altitude, &chain, &source)
            });
            (Extreme { altitude: found.at, ..*at }, found)
        }
    };
    // While the net conductance here is negative, a true zero of k_c still lies somewhere along the ridge.
    let has_zero = is_notch && at.value == UNBOUNDED && admittance.re < -admittance.im.abs();
    let value = at.measure.value(circuit, if is_notch { depth } else { depth.inv() });
    Extreme { value: if has_zero { UNBOUNDED } else { value }, ..moved }
}
