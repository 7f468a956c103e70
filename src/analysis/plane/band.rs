//! The nodes of one sweep. They are those that a [`Refiner`](super::refiner::Refiner) would give, but
//! most of a mesh's time goes here, so two panels are read and judged at once.

use fearless_simd::prelude::*;

use super::refiner::{DEEPEST, RESOLVED};
use super::sweep::Node;
use crate::impedance::{Medium, Responses};
use crate::lanes::{LANES, Lanes, Phasor, gather, widest};

/// A [`Node`]'s index among the shared frequencies, and its frequency.
type Point = (usize, f64);

fn between((a, low): Point, (b, high): Point) -> Point {
    let sum = a.checked_add(b).filter(|sum| *sum < usize::MAX && sum % 2 == 0);
    (sum.map_or(usize::MAX, |sum| sum / 2), (low * high).sqrt())
}

/// Two panels, without the end of the second.
struct TwoPanels<S: Simd> {
    points: [Point; LANES],
    found: Responses<Lanes<S>>,
}

/// Where two panels end: the point, and its resonators in the first lane.
type End<'a, S> = (Point, &'a [Phasor<Lanes<S>>; 5]);

impl<S: Simd> TwoPanels<S> {
    #[inline(always)]
    fn new(simd: S, medium: &Medium, points: [Point; LANES]) -> Self {
        Self { points, found: medium.respond_in_lanes(gather(simd, |lane| points[lane].1)) }
    }

    #[inline(always)]
    fn node(&self, lane: usize) -> Node {
        let ((shared, frequency), [first, second]) = (self.points[lane], &self.found.response);
        Node { frequency, response: [first.lane(lane), second.lane(lane)], shared }
    }

    /// Adds the nodes of its first `count` panels, up to their end.
    fn refine(
        &self,
        simd: S,
        medium: &Medium,
        count: usize,
        end: End<S>,
        depth: u32,
        nodes: &mut Vec<Node>,
    ) {
        simd.vectorize(
            #[inline(always)]
            || {
                let mut resolved = u64::MAX;
                for (own, next) in self.found.resonators.iter().zip(end.1) {
                    resolved &= own.is_near(own.slide::<1>(*next), RESOLVED).to_bitmask();
                }
                for first in [0, 2].into_iter().take(count) {
                    if resolved >> first & 0b11 == 0b11 || depth == 0 {
                        nodes.extend_from_slice(&[self.node(first), self.node(first + 1)]);
                        continue;
                    }
                    let mut at_middle = self.found.resonators;
                    for part in &mut at_middle {
                        *part = part.slide::<2>(*part);
                    }
                    let end = if first == 0 { (self.points[2], &at_middle) } else { end };
                    let (start, middle) = (self.points[first], self.points[first + 1]);
                    let points = [start, between(start, middle), middle, between(middle, end.0)];
                    Self::new(simd, medium, points).refine(simd, medium, 2, end, depth - 1, nodes);
                }
            },
        );
    }
}

/// Adds the nodes of the panels of `points` in `medium`.
pub(super) fn refine_band(medium: &Medium, points: &[Point], nodes: &mut Vec<Node>) {
    let last = points.len() - 1;
    let from = |first: usize| [0, 1, 2, 3].map(|lane| points[last.min(first + lane)]);
    widest!(simd => {
        let mut own = TwoPanels::new(simd, medium, from(0));
        for first in (0..last).step_by(LANES) {
            let next = TwoPanels::new(simd, medium, from(first + LANES));
            let end = (next.points[0], &next.found.resonators);
            own.refine(simd, medium, (last - first) / 2, end, DEEPEST, nodes);
            own = next;
        }
        nodes.push(own.node(0));
    });
}
