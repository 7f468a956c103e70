//! One measure of one circuit, along a sweep.

use num_complex::Complex64;

use super::calibration::Calibration;
use super::measure::{Measure, Transfer, Transfers};
use super::mesh::{Mesh, sweep_count};
use super::nodes::{Point, UNSHARED};
use super::signals::{Signals, SweepRange};
use super::sweep::Sweep;
use crate::analysis::maximiser::{Maximiser, Sense, Trial};
use crate::impedance::{Loading, Medium};
use crate::lanes::{LANES, widest};
use crate::problem::Circuit;
use crate::receiver::Chain;

/// Evaluates the [`Measure::signal`] of one circuit anywhere on a mesh. An evaluator of `High` serves `Low` too.
pub(crate) struct Evaluator<'a> {
    pub mesh: &'a Mesh,
    pub circuit: &'a Circuit<'a>,
    pub measure: Measure,
    /// A curve that k_c is divided by.
    calibration: Option<&'a Calibration>,
    /// The receiver at every 2^`shift`-th of `Mesh::frequencies`.
    transfers: Vec<Transfer>,
    shift: u32,
}

impl<'a> Evaluator<'a> {
    pub fn new(mesh: &'a Mesh, circuit: &'a Circuit<'a>, measure: Measure) -> Self {
        Self::for_sweeps(mesh, circuit, measure, sweep_count(&mesh.pieces))
    }

    /// An evaluator for about `count` sweeps. The more there are, the more of the shared frequencies recur, and
    /// the more of them are worth computing the receiver at beforehand.
    pub fn for_sweeps(
        mesh: &'a Mesh,
        circuit: &'a Circuit<'a>,
        measure: Measure,
        count: usize,
    ) -> Self {
        Self::unprepared(mesh, circuit, measure).prepared_for(count)
    }

    /// An evaluator of what is left of the deviation after a `calibration`.
    pub(super) fn calibrated(
        mesh: &'a Mesh,
        circuit: &'a Circuit<'a>,
        calibration: &'a Calibration,
    ) -> Self {
        let plain = Self::unprepared(mesh, circuit, Measure::High);
        Self { calibration: Some(calibration), ..plain }.prepared_for(sweep_count(&mesh.pieces))
    }

    fn prepared_for(self, count: usize) -> Self {
        let mesh = self.mesh;
        let step = mesh.stride.min(match count {
            ..40 => 16,
            40..400 => 4,
            _ => 1,
        });
        let frequencies = mesh.frequencies.iter().step_by(step);
        let transfers = frequencies.map(|frequency| self.computed(*frequency)).collect();
        Self { transfers, shift: step.ilog2(), ..self }
    }

    /// An evaluator for a single sweep, which would not repay the preparation.
    pub fn unprepared(mesh: &'a Mesh, circuit: &'a Circuit<'a>, measure: Measure) -> Self {
        Self { mesh, circuit, measure, calibration: None, transfers: Vec::new(), shift: 0 }
    }

    /// From an evaluator of `High`, that of `Phase`.
    pub fn of_phase(&self) -> Self {
        Self { measure: Measure::Phase, transfers: self.transfers.clone(), ..*self }
    }

    /// The receiver at one of `Mesh::frequencies`, if it has been prepared.
    #[inline(always)]
    pub fn prepared(&self, shared: u32) -> Option<&Transfer> {
        let is_multiple_of_step = shared.trailing_zeros() >= self.shift;
        self.transfers.get((shared >> self.shift) as usize).filter(|_| is_multiple_of_step)
    }

    fn transfer(&self, (shared, frequency): Point) -> Transfer {
        self.prepared(shared).copied().unwrap_or_else(|| self.computed(frequency))
    }

    fn computed(&self, frequency: f64) -> Transfer {
        let own = self.measure.transfer(self.circuit, frequency);
        self.calibration
            .map_or(own, |curve| Transfer { chain: curve.applied(frequency, own.chain), ..own })
    }

    /// The receiver at up to [`LANES`] nodes.
    #[inline(never)]
    fn transfers_at(&self, shared: &[u32], frequencies: &[f64]) -> [Transfer; LANES] {
        let mut transfers = [Transfer::from(Chain::OPEN); LANES];
        for (transfer, (shared, frequency)) in
            transfers.iter_mut().zip(shared.iter().zip(frequencies))
        {
            *transfer = self.transfer((*shared, *frequency));
        }
        transfers
    }

    /// The signal at each node of `sweep`.
    pub fn signals(&self, sweep: &Sweep, loading: &Loading) -> Signals {
        let nodes = sweep.nodes();
        let (count, mut signals) = (nodes.shared.len(), Signals::with_capacity(nodes.shared.len()));
        let remembered = sweep.remembered(&self.circuit.electrode);
        widest!(simd => for (group, shared) in nodes.shared.chunks(LANES).enumerate() {
            let (prepared, found);
            let at = |lane: usize| self.prepared(shared[lane.min(shared.len() - 1)]);
            if let (Some(a), Some(b), Some(c), Some(d)) = (at(0), at(1), at(2), at(3)) {
                prepared = [a, b, c, d];
            } else {
                found = self.transfers_at(shared, &nodes.frequencies[group * LANES..]);
                prepared = found.each_ref();
            }
            let sources = if let Some(known) = remembered {
                known.sources(simd, group)
            } else {
                let (frequencies, response) = nodes.group(simd, group);
                loading.sources(response, frequencies)
            };
            signals.push(self.measure.signals(Transfers::gather(simd, prepared), sources));
        });
        signals.finish(count);
        signals
    }

    /// The signal at any `frequency`.
    pub fn at(&self, medium: &Medium, loading: &Loading, frequency: f64) -> Complex64 {
        self.at_point(medium, loading, (UNSHARED, frequency))
    }

    /// At the band's lower edge, or at its upper.
    pub fn at_edge(&self, medium: &Medium, loading: &Loading, side: usize) -> Complex64 {
        self.at_point(
            medium,
            loading,
            ((side * (self.mesh.frequencies.len() - 1)) as u32, self.mesh.band[side]),
        )
    }

    fn at_point(
        &self,
        medium: &Medium,
        loading: &Loading,
        (shared, frequency): Point,
    ) -> Complex64 {
        let transfer = self.transfer((shared, frequency));
        self.measure.signal(&transfer, &loading.source(&medium.respond(frequency).0, frequency))
    }

    /// The best point of one sweep.
    pub fn best_of(&self, sweep: &Sweep, sense: Sense) -> Trial {
        let loading = sweep.load(&self.circuit.electrode);
        let signals = self.signals(sweep, &loading);
        self.best_among(sweep, &loading, (&signals, &signals.range()), sense)
    }

    /// The best point of a sweep whose [`Self::signals`] are known.
    pub fn best_among(
        &self,
        sweep: &Sweep,
        loading: &Loading,
        (signals, range): (&Signals, &SweepRange),
        sense: Sense,
    ) -> Trial {
        let maximiser = Maximiser::along_frequency(sense);
        let ends = [0, 1].map(|side| Trial { at: self.mesh.band[side], w: signals.edge(side) });
        let panels = signals.promising(&maximiser, sweep.nodes().frequencies, range);
        maximiser
            .search_smooth(ends, &panels, |frequency| self.at(&sweep.medium, loading, frequency))
    }
}
