//! Douglas and Peucker's rule for the points of a curve that matter.

use std::collections::BinaryHeap;

/// A curve with fewer points.
pub(crate) struct Simplified {
    /// The indices of the points that are kept between its two ends, rising.
    pub kept: Vec<usize>,
    /// The distance of the furthest point that is left out.
    pub error: f64,
}

/// Of a curve of `count` points, keeps the furthest from the straight line between its kept neighbours, until none
/// is further than `tolerance` or the `most` are kept.
///
/// `distance` takes the index of a point and those of the ends of a line. It is never negative.
pub(crate) fn simplify(
    count: usize,
    tolerance: f64,
    most: usize,
    distance: impl Fn(usize, [usize; 2]) -> f64,
) -> Simplified {
    // The heap needs a total order. The bits of numbers that are not negative have the order of the numbers.
    let furthest = |ends @ [first, last]: [usize; 2]| {
        (first + 1..last).map(|index| (distance(index, ends).to_bits(), index, ends)).max()
    };
    let mut candidates = BinaryHeap::from_iter(furthest([0, count.saturating_sub(1)]));
    let (mut kept, mut error) = (Vec::new(), 0.0);
    while let Some((bits, index, [first, last])) = candidates.pop() {
        if f64::from_bits(bits) <= tolerance || kept.len() == most {
            error = f64::from_bits(bits);
            break;
        }
        kept.push(index);
        candidates.extend(furthest([first, index]));
        candidates.extend(furthest([index, last]));
    }
    kept.sort_unstable();
    Simplified { kept, error }
}
