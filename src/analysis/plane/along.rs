//! The highest value up the altitudes of something that is costly, and changes only as the plasma does.

use super::sweep::Sweep;
use crate::ionosphere::Plasma;

/// Collision rates fall by decades, and matter little. They may change by this factor between two readings.
const COLLISION_STEP: f64 = 2.5;

/// The indices of a few of `sweeps`, between which no density or temperature changes by more than a factor of
/// `step`. They include the thinnest and the densest plasma of each stretch.
fn landmarks(sweeps: &[Sweep], step: f64) -> Vec<usize> {
    let plasma = |index: usize| &sweeps[index].medium.plasma;
    let is_far = |a: &Plasma, b: &Plasma| {
        let pairs = [
            (a.ne, b.ne, step),
            (a.ni, b.ni, step),
            (a.te, b.te, step),
            (a.nu_e, b.nu_e, COLLISION_STEP),
            (a.nu_i, b.nu_i, COLLISION_STEP),
        ];
        pairs.iter().any(|(a, b, step)| a.max(*b) > step * a.min(*b))
    };
    let (mut kept, mut start) = (vec![0], 0);
    for end in 1..sweeps.len() {
        if end + 1 == sweeps.len() || is_far(plasma(start), plasma(end)) {
            let by_density = |a: &usize, b: &usize| plasma(*a).ne.total_cmp(&plasma(*b).ne);
            kept.extend((start..=end).min_by(by_density));
            kept.extend((start..=end).max_by(by_density));
            kept.push(end);
            start = end;
        }
    }
    kept.sort_unstable();
    kept.dedup();
    kept
}

/// What `read` gives at the [`landmarks`] of `sweeps`, and then at the sweeps that lead from each peak of its `height`
/// among those to the top of that peak. The highest of them is the highest of all.
pub(in crate::analysis) fn read_around_peaks<T>(
    sweeps: &[Sweep],
    step: f64,
    read: impl Fn(&Sweep) -> Option<T>,
    height: impl Fn(&T) -> f64,
) -> Vec<T> {
    let mut found = Vec::new();
    let mut height_at = |index: usize| {
        let reading = read(&sweeps[index]);
        let own = reading.as_ref().map_or(f64::NEG_INFINITY, &height);
        found.extend(reading);
        (index, own)
    };
    let coarse: Vec<(usize, f64)> =
        landmarks(sweeps, step).into_iter().map(&mut height_at).collect();
    for (at, &peak) in coarse.iter().enumerate() {
        let (below, above) = (coarse[at.saturating_sub(1)], coarse[(at + 1).min(coarse.len() - 1)]);
        if peak.1 < below.1.max(above.1) || peak.1 <= below.1.min(above.1) {
            continue;
        }
        // The wider side of the peak is halved until its neighbours are the next sweeps.
        let (mut low, mut top, mut high) = (below.0, peak, above.0);
        while (top.0 - low).max(high - top.0) > 1 {
            let is_below = top.0 - low > high - top.0;
            let middle = height_at((top.0 + if is_below { low } else { high }) / 2);
            match (middle.1 > top.1, is_below) {
                (true, true) => (high, top) = (top.0, middle),
                (true, false) => (low, top) = (top.0, middle),
                (false, true) => low = middle.0,
                (false, false) => high = middle.0,
            }
        }
    }
    found
}
