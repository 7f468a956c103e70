//! The band at one altitude, refined near each resonance.

use std::ops::Range;
use std::sync::Arc;

use super::mesh::Mesh;
use super::refiner::{Refiner, resolved};
use crate::impedance::{Medium, Resonators, Response};

/// One frequency of a [`Sweep`].
#[derive(Debug, Clone, Copy)]
pub(crate) struct Node {
    pub frequency: f64,
    pub response: Response,
    /// Its index in `Mesh::frequencies`, or `usize::MAX` if refining went finer than those.
    pub shared: usize,
}

/// The band at one altitude.
#[derive(Debug, Clone)]
pub(crate) struct Sweep {
    pub altitude: f64,
    pub medium: Medium,
    /// A piece's sweeps share one store of nodes, which spares the allocator a thousand small ones.
    store: Arc<Vec<Node>>,
    span: Range<usize>,
    /// The root of the largest of each `Model::departure` among the nodes.
    pub(crate) reach: [f64; 2],
}

impl Sweep {
    /// In rising frequency, as panels: end, middle, end, middle, …, end.
    pub(crate) fn nodes(&self) -> &[Node] {
        &self.store[self.span.clone()]
    }

    /// One with no nodes, for reading at single frequencies.
    pub(super) fn bare(altitude: f64, medium: Medium, store: &Arc<Vec<Node>>) -> Self {
        Self { altitude, medium, store: store.clone(), span: 0..0, reach: [f64::INFINITY; 2] }
    }

    /// The memory that it holds.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(self.nodes())
    }
}

impl Mesh {
    /// The band at any `altitude` of a case.
    pub fn sweep(&self, case: usize, altitude: f64) -> Sweep {
        self.sweeps_in(&[(altitude, self.medium(case, altitude))]).remove(0)
    }

    /// The band in each of `levels`: an altitude, and its medium.
    pub(super) fn sweeps_in(&self, levels: &[(f64, Medium)]) -> Vec<Sweep> {
        let mut store =
            Vec::with_capacity(levels.len() * (self.frequencies.len() / self.stride + 32));
        let spans: Vec<Range<usize>> =
            levels.iter().map(|(_, medium)| self.refine_band(medium, &mut store)).collect();
        store.shrink_to_fit();
        let store = Arc::new(store);
        let sweep = |(&(altitude, medium), span): (&(f64, Medium), Range<usize>)| {
            let departures = store[span.clone()]
                .iter()
                .map(|node| medium.model.departure(&node.response, node.frequency));
            let reach = departures
                .fold([0.0_f64; 2], |most, each| [most[0].max(each[0]), most[1].max(each[1])]);
            Sweep { altitude, medium, store: store.clone(), span, reach: reach.map(f64::sqrt) }
        };
        levels.iter().zip(spans).map(sweep).collect()
    }

    /// Adds the band's nodes in `medium` to `nodes`, and returns where they are.
    fn refine_band(&self, medium: &Medium, nodes: &mut Vec<Node>) -> Range<usize> {
        type Resolved = (Node, Resonators);
        let node_at = |frequency: f64, shared: usize| -> Resolved {
            let (response, resonators) = medium.respond(frequency);
            (Node { frequency, response, shared }, resonators)
        };
        let start = nodes.len();
        Refiner {
            between: |(a, _): &Resolved, (b, _): &Resolved| {
                let shared =
                    a.shared.checked_add(b.shared).filter(|sum| *sum < usize::MAX && sum % 2 == 0);
                node_at(
                    (a.frequency * b.frequency).sqrt(),
                    shared.map_or(usize::MAX, |sum| sum / 2),
                )
            },
            smooth: |a: &Resolved, b: &Resolved| resolved(&a.1, &b.1),
            emit: |(node, _): &Resolved| nodes.push(*node),
        }
        .run(
            self.frequencies
                .iter()
                .enumerate()
                .step_by(self.stride)
                .map(|(index, frequency)| node_at(*frequency, index)),
        );
        start..nodes.len()
    }
}
