//! Follows a notch of |k_c| as a design moves it, in a dozen evaluations.
//!
//! k_c = A·Z_a·(Y_a + Y_in), so a notch lies where the two admittances cancel. Their sum is nearly linear
//! even beside a pole of Z_a, and leads there from afar. Wherever that ends, its depth is one that the
//! design reaches.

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

/// A place on that line, with Y_a + Y_in and k_c there.
type Reading = (f64, [Complex64; 2]);

fn reading(at: f64, chain: &Chain, source: &Source) -> Reading {
    (at, [source.impedance().inv() + chain.c / chain.a, source.coefficient(chain)])
}

/// The least |k_c| that secant steps from `start` meet within `range`.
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

/// The depth, dB, that the notch which was `at` a place in `medium` has under `circuit`.
pub(super) fn depth(
    mesh: &Mesh,
    circuit: &Circuit,
    (at, medium): (&Extreme, &Medium),
    along: Along,
) -> f64 {
    let receiver = &circuit.design.receiver;
    let (_, [sum, coefficient]) = match along {
        Along::Frequency => {
            let loading = medium.load(&circuit.electrode);
            deepest(at.frequency, mesh.band, |frequency| {
                let source = loading.source(&medium.respond(frequency).0, frequency);
                reading(frequency, &receiver.chain(frequency), &source)
            })
        }
        Along::Altitude => {
            let chain = receiver.chain(at.frequency);
            deepest(at.altitude, mesh.altitude, |altitude| {
                let medium = mesh.medium(at.case, altitude);
                let response = medium.respond(at.frequency).0;
                let source = medium.load(&circuit.electrode).source(&response, at.frequency);
                reading(altitude, &chain, &source)
            })
        }
    };
    // A zero that has left this line lies further along the ridge while the net loss here is negative.
    if at.value == UNBOUNDED && sum.re < -sum.im.abs() {
        return UNBOUNDED;
    }
    Measure::Low.value(circuit, coefficient)
}
