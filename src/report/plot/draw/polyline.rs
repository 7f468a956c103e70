//! Curves made fit to draw: cut to the plot, split at gaps, and thinned.

use super::canvas::Point;
use crate::simplify::simplify;

/// A point this near to the line through its neighbours is not drawn, in pixels.
const INVISIBLE: f64 = 0.12;

/// The stretches of a curve between the heights `top` and `bottom`. A point that is not finite
/// breaks it.
pub(super) fn clipped(points: &[Point], top: f64, bottom: f64) -> Vec<Vec<Point>> {
    let mut stretches: Vec<Vec<Point>> = Vec::new();
    let mut is_open = false;
    for pair in points.windows(2) {
        let (a, b) = (pair[0], pair[1]);
        let is_finite = [a.0, a.1, b.0, b.1].iter().all(|value| value.is_finite());
        if !is_finite || a.1.max(b.1) < top || a.1.min(b.1) > bottom {
            is_open = false;
            continue;
        }
        let inside = |point: Point| match point.1.clamp(top, bottom) {
            y if y == point.1 => point,
            y => (a.0 + (b.0 - a.0) * (y - a.1) / (b.1 - a.1), y),
        };
        match stretches.last_mut().filter(|_| is_open) {
            Some(stretch) => stretch.push(inside(b)),
            None => stretches.push(vec![inside(a), inside(b)]),
        }
        is_open = inside(b) == b;
    }
    stretches
}

/// From `point` to the nearest point of the segment from `a` to `b`.
fn distance(point: Point, a: Point, b: Point) -> f64 {
    let (along, offset) = ((b.0 - a.0, b.1 - a.1), (point.0 - a.0, point.1 - a.1));
    let length = along.0 * along.0 + along.1 * along.1;
    let reach = offset.0 * along.0 + offset.1 * along.1;
    let share = if length > 0.0 { (reach / length).clamp(0.0, 1.0) } else { 0.0 };
    (offset.0 - share * along.0).hypot(offset.1 - share * along.1)
}

/// The points that show. A spike keeps its tip, however narrow.
pub(super) fn thinned(points: &[Point]) -> Vec<Point> {
    let [first, .., last] = *points else { return points.to_vec() };
    let off_line = |at: usize, [a, b]: [usize; 2]| distance(points[at], points[a], points[b]);
    let inner = simplify(points.len(), INVISIBLE, usize::MAX, off_line).kept;
    [first].into_iter().chain(inner.into_iter().map(|at| points[at])).chain([last]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curve_is_cut_at_the_edge_and_broken_at_a_gap() {
        let curve = [(0.0, 5.0), (2.0, 15.0), (4.0, 5.0), (5.0, f64::NAN), (6.0, 1.0), (7.0, 2.0)];
        assert_eq!(
            clipped(&curve, 0.0, 10.0),
            [[(0.0, 5.0), (1.0, 10.0)], [(3.0, 10.0), (4.0, 5.0)], [(6.0, 1.0), (7.0, 2.0)]]
        );
    }

    #[test]
    fn thinning_keeps_a_spike_of_no_width() {
        let spike = [(5.0, 0.0), (5.0, 90.0), (5.0, 0.0)];
        let curve = [&[(0.0, 0.0), (2.0, 0.01)], &spike[..], &[(7.0, 0.0), (9.0, 0.0)]].concat();
        assert_eq!(thinned(&curve), [&[(0.0, 0.0)], &spike[..], &[(9.0, 0.0)]].concat());
    }
}
