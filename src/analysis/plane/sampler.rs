//! The antenna at frequencies of one's own choosing, for the figures that are no single [`Measure`](super::Measure).

use super::measure::Extreme;
use crate::impedance::{Loading, Medium, Sources};
use crate::lanes::{LANES, gather, widest};

/// The points of a curve against frequency. With an extreme among them, they fill six registers.
const CURVE_POINTS: usize = 23;
/// How often [`compass_search`] halves its steps.
const HALVINGS: usize = 12;

/// `count` frequencies from one edge of `band` to the other, evenly spaced in their logarithm.
pub(crate) fn log_steps([low, high]: [f64; 2], count: usize) -> Vec<f64> {
    let inner =
        (0..count - 1).map(|step| low * (high / low).powf(step as f64 / (count - 1) as f64));
    inner.chain([high]).collect()
}

/// The frequencies of a curve across `band` that passes through these `extremes`.
pub(crate) fn curve_frequencies(band: [f64; 2], extremes: &[Extreme]) -> Vec<f64> {
    let mut frequencies = log_steps(band, CURVE_POINTS);
    frequencies.extend(extremes.iter().map(|extreme| extreme.frequency));
    frequencies.sort_by(f64::total_cmp);
    frequencies.dedup();
    frequencies
}

/// The source at each of `frequencies`.
pub(crate) fn sample(medium: &Medium, loading: &Loading, frequencies: &[f64]) -> Vec<Sources<f64>> {
    let mut all = Vec::with_capacity(frequencies.len().next_multiple_of(LANES));
    widest!(simd => for group in frequencies.chunks(LANES) {
        let at = gather(simd, |lane| group[lane.min(group.len() - 1)]);
        let found = loading.sources(medium.respond_in_lanes(at).response, at);
        let source = |lane: usize| Sources {
            impedance: found.impedance.lane(lane).into(),
            height_ratio: found.height_ratio[lane],
            noise: found.noise[lane],
        };
        all.extend([source(0), source(1), source(2), source(3)]);
    });
    all.truncate(frequencies.len());
    all
}

/// A local maximum of `value` near `start`, and the value there, by compass search: it tries each coordinate a step
/// either way within its `bounds`, and halves the `steps` when none helps. It allows for kinks and jumps.
pub(crate) fn compass_search<const N: usize>(
    start: [f64; N],
    mut steps: [f64; N],
    bounds: [[f64; 2]; N],
    value: &dyn Fn([f64; N]) -> f64,
) -> ([f64; N], f64) {
    let (mut best, mut halvings) = ((start, value(start)), 0);
    for _ in 0..8 * HALVINGS {
        let before = best.1;
        for (axis, side) in (0..N).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
            let mut moved = best.0;
            moved[axis] =
                (moved[axis] + side * steps[axis]).clamp(bounds[axis][0], bounds[axis][1]);
            if moved != best.0 {
                best = Some((moved, value(moved))).filter(|new| new.1 > best.1).unwrap_or(best);
            }
        }
        if best.1 <= before {
            (steps, halvings) = (steps.map(|step| step / 2.0), halvings + 1);
        }
        if halvings == HALVINGS {
            break;
        }
    }
    best
}
