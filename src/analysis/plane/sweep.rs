//! The band at one altitude, refined near each resonance.

use std::ops::Range;
use std::sync::Arc;

use super::band::refine_band;
use super::mesh::Mesh;
use crate::impedance::{Medium, Response};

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
        self.filled(vec![Sweep::bare(altitude, self.medium(case, altitude), &Arc::default())])
            .remove(0)
    }

    /// [`Sweep::bare`] ones, with their nodes.
    pub(super) fn filled(&self, mut sweeps: Vec<Sweep>) -> Vec<Sweep> {
        let points: Vec<(usize, f64)> =
            self.frequencies.iter().copied().enumerate().step_by(self.stride).collect();
        let mut store = Vec::with_capacity(sweeps.len() * (points.len() + 32));
        for Sweep { medium, span, reach, .. } in &mut sweeps {
            let start = store.len();
            refine_band(medium, &points, &mut store);
            *span = start..store.len();
            let departures = store[span.clone()]
                .iter()
                .map(|node| medium.model.departure(&node.response, node.frequency));
            let larger = |most: f64, each: f64| if each > most { each } else { most };
            *reach = departures
                .fold([0.0; 2], |most, each| [larger(most[0], each[0]), larger(most[1], each[1])])
                .map(f64::sqrt);
        }
        store.shrink_to_fit();
        let store = Arc::new(store);
        sweeps.iter_mut().for_each(|sweep| sweep.store = store.clone());
        sweeps
    }
}
