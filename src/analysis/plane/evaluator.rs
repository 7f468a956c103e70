//! One measure of one circuit, along a sweep.

use num_complex::Complex64;

use super::bounds::Bounds;
use super::measure::{Measure, Transfer};
use super::mesh::Mesh;
use super::piece::sweep_count;
use super::sweep::{Node, Sweep};
use crate::analysis::maximiser::{Maximiser, Sense, Trial};
use crate::impedance::{Loading, Medium, Source};
use crate::problem::Circuit;

/// Reads one measure's signal for one circuit. An evaluator of `High` serves `Low` too.
pub(crate) struct Evaluator<'a> {
    pub mesh: &'a Mesh,
    pub circuit: &'a Circuit<'a>,
    pub measure: Measure,
    /// The receiver at every 2^`shift`-th of `Mesh::frequencies`.
    transfers: Vec<Transfer>,
    shift: u32,
    /// `None` where nothing can be ruled out.
    pub bounds: Option<Bounds>,
}

impl<'a> Evaluator<'a> {
    pub fn new(mesh: &'a Mesh, circuit: &'a Circuit<'a>, measure: Measure) -> Self {
        Self::for_sweeps(mesh, circuit, measure, sweep_count(&mesh.pieces))
    }

    /// Prepares as much as reading `count` sweeps repays.
    pub fn for_sweeps(
        mesh: &'a Mesh,
        circuit: &'a Circuit<'a>,
        measure: Measure,
        count: usize,
    ) -> Self {
        let step = mesh.stride.min(match count {
            ..40 => 16,
            40..400 => 4,
            _ => 1,
        });
        let frequencies = mesh.frequencies.iter().step_by(step);
        let transfers: Vec<Transfer> =
            frequencies.clone().map(|frequency| measure.transfer(circuit, *frequency)).collect();
        let common = frequencies.zip(&transfers).step_by(mesh.stride / step);
        let bounds = measure.scale().map(|_| {
            Bounds::new(common.map(|(frequency, (chain, rest))| (*frequency, *chain, *rest)))
        });
        Self { mesh, circuit, measure, transfers, shift: step.ilog2(), bounds }
    }

    /// An evaluator for a single sweep, which would not repay the preparation.
    pub fn unprepared(mesh: &'a Mesh, circuit: &'a Circuit<'a>, measure: Measure) -> Self {
        Self { mesh, circuit, measure, transfers: Vec::new(), shift: 0, bounds: None }
    }

    /// From an evaluator of `High`, that of `Phase`.
    pub fn of_phase(&self) -> Self {
        Self { measure: Measure::Phase, transfers: self.transfers.clone(), bounds: None, ..*self }
    }

    /// The receiver at `node`, if it has been prepared.
    #[inline(always)]
    pub fn transfer_at(&self, node: &Node) -> Option<&Transfer> {
        self.transfers.get(node.shared.rotate_right(self.shift))
    }

    #[inline(always)]
    fn signal(&self, node: &Node, source: &Source) -> Complex64 {
        match self.transfer_at(node) {
            Some(transfer) => self.measure.signal(transfer, source),
            None => {
                self.measure.signal(&self.measure.transfer(self.circuit, node.frequency), source)
            }
        }
    }

    #[inline(always)]
    pub fn at_node(&self, loading: &Loading, node: &Node) -> Complex64 {
        self.signal(node, &loading.source(&node.response, node.frequency))
    }

    /// The signal at each node of `sweep`.
    pub fn signals(&self, sweep: &Sweep, loading: &Loading) -> Vec<Complex64> {
        let mut signals = vec![Complex64::ZERO; sweep.nodes().len()];
        let mut places = signals.iter_mut();
        loading.sources(
            sweep.nodes(),
            |node| (&node.response, node.frequency),
            #[inline(always)]
            |node, source| {
                if let Some(place) = places.next() {
                    *place = self.signal(node, source);
                }
            },
        );
        signals
    }

    pub fn at(&self, medium: &Medium, loading: &Loading, frequency: f64) -> Complex64 {
        self.at_node(
            loading,
            &Node { frequency, response: medium.respond(frequency).0, shared: usize::MAX },
        )
    }

    /// The best point of one sweep.
    pub fn best_of(&self, sweep: &Sweep, sense: Sense) -> Trial {
        let loading = sweep.medium.load(&self.circuit.electrode);
        self.best_among(sweep, &loading, &self.signals(sweep, &loading), sense)
    }

    /// The same, where its [`Self::signals`] are known.
    pub fn best_among(
        &self,
        sweep: &Sweep,
        loading: &Loading,
        signals: &[Complex64],
        sense: Sense,
    ) -> Trial {
        let nodes = sweep.nodes();
        let point = |i: usize| Trial { at: nodes[i].frequency, w: signals[i] };
        Maximiser::along_frequency(sense)
            .search_smooth(nodes.len(), point, |f| self.at(&sweep.medium, loading, f))
    }
}
