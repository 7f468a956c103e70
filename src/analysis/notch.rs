//! Follows a notch or a resonant peak of |k_c| as a design moves it, in a dozen evaluations.
//!
//! k_c = A·Z_a·(Y_a + Y_in), so a notch lies where the two admittances cancel. Their sum is nearly linear
//! even beside a pole of Z_a, and leads there from afar. A peak is followed in the same way, to where Y_a
//! alone is least. Wherever the steps end, the design reaches the level that they found.

use num_complex::Complex64;

use super::plane::{Extreme, Measure, Mesh, UNBOUNDED};
use crate::impedance::{Medium, Source};
use crate::problem::Circuit;
use crate::receiver::Chain;

/// The most steps on the sum of the admittances, and then on k_c itself.
const STEPS: [usize; 2] = [10, 4];
/// The first step, as a share of the place.
const NUDGE: f64 = 1e-8;

/// The line along which a notch is followed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Along {
    Frequency,
    Altitude,
}

/// A place on that line, with two things that are least at the extreme: Y_a + Y_in and k_c for a notch,
/// or Y_a and 1/k_c for a peak.
type Reading = (f64, [Complex64; 2]);

/// The best reading that secant steps from `start` meet within `range`.
fn deepest(start: f64, [low, high]: [f64; 2], read: impl Fn(f64) -> Reading) -> Reading {
    let beside =
        |at: f64| read(at * if at * (1.0 + NUDGE) > high { 1.0 - NUDGE } else { 1.0 + NUDGE });
    let mut best = read(start);
    for (part, steps) in STEPS.into_iter().enumerate() {
        let (mut before, mut last) = (beside(best.0), best);
        for _ in 0..steps {
            let slope = (last.1[part] - before.1[part]) / (last.0 - before.0);
            let next = (last.0 - (last.1[part] / slope).re).clamp(low, high);
            let change = (slope * (next - last.0)).norm_sqr();
            if change.is_nan() || change <= 1e-11 * last.1[part].norm_sqr() {
                break;
            }
            (before, last) = (last, read(next));
            if last.1[1].norm_sqr() < best.1[1].norm_sqr() {
                best = last;
            }
        }
    }
    best
}

/// Where the `High` or `Low` extreme that was `at` a place in `medium` has moved under `circuit`.
pub(super) fn followed(
    mesh: &Mesh,
    circuit: &Circuit,
    (at, medium): (&Extreme, &Medium),
    along: Along,
) -> Extreme {
    let (receiver, is_notch) = (&circuit.design.receiver, at.measure == Measure::Low);
    let reading = |place: f64, chain: &Chain, source: &Source| {
        let (admittance, k) = (source.impedance().inv(), source.coefficient(chain));
        (place, if is_notch { [admittance + chain.c / chain.a, k] } else { [admittance, k.inv()] })
    };
    let (moved, [sum, least]) = match along {
        Along::Frequency => {
            let loading = medium.load(&circuit.electrode);
            let (frequency, found) = deepest(at.frequency, mesh.band, |frequency| {
                let source = loading.source(&medium.respond(frequency).0, frequency);
                reading(frequency, &receiver.chain(frequency), &source)
            });
            (Extreme { frequency, ..*at }, found)
        }
        Along::Altitude => {
            let chain = receiver.chain(at.frequency);
            let (altitude, found) = deepest(at.altitude, mesh.altitude, |altitude| {
                let medium = mesh.medium(at.case, altitude);
                let response = medium.respond(at.frequency).0;
                let source = medium.load(&circuit.electrode).source(&response, at.frequency);
                reading(altitude, &chain, &source)
            });
            (Extreme { altitude, ..*at }, found)
        }
    };
    // A zero that has left this line lies further along the ridge while the net loss here is negative.
    let has_zero = is_notch && at.value == UNBOUNDED && sum.re < -sum.im.abs();
    let value = at.measure.value(circuit, if is_notch { least } else { least.inv() });
    Extreme { value: if has_zero { UNBOUNDED } else { value }, ..moved }
}
