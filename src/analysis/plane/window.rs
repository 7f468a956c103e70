//! Small parts of a mesh: the panels around the places that may be the worst for nearby designs.

use std::collections::BTreeSet;
use std::ops::Range;

use fearless_simd::prelude::*;
use num_complex::Complex64;

use super::evaluator::Evaluator;
use super::measure::{Extreme, Measure, Transfers};
use super::mesh::{Mesh, Piece};
use super::nodes::UNSHARED;
use super::sweep::Sweep;
use crate::lanes::{LANES, Lanes, Phasor, Real, widest};
use crate::problem::Circuit;

/// The designs near one, as complex logarithms of factors on its input admittance C/A. At one frequency, that
/// admittance alone decides which altitude and case is the extreme.
const NEARBY: [(f64, f64); 9] = [
    (0.0, 0.0),
    (0.15, 0.0),
    (-0.15, 0.0),
    (0.0, 0.15),
    (0.0, -0.15),
    (0.6, 0.0),
    (-0.6, 0.0),
    (0.0, 0.4),
    (0.0, -0.4),
];

/// Some panels of one piece.
#[derive(Debug, Clone)]
pub(crate) struct Window {
    piece: usize,
    panels: Range<usize>,
}

/// At each of several frequencies: the highest merit so far, and its sweep.
#[derive(Clone, Copy)]
struct BestSoFar {
    merits: [f64; LANES],
    rows: [f64; LANES],
}

/// For each of [`NEARBY`], the best on the high side and on the low.
type Candidates = [[BestSoFar; 2]; NEARBY.len()];

impl BestSoFar {
    const NONE: Self = Self { merits: [f64::NEG_INFINITY; LANES], rows: [0.0; LANES] };

    #[inline(always)]
    fn offer<S: Simd>(&mut self, merits: Lanes<S>, row: Lanes<S>) {
        let known = Lanes::load_array(merits.simd, self.merits);
        let leads = merits.simd_gt(known);
        self.merits = *leads.select(merits, known);
        self.rows = *leads.select(row, Lanes::load_array(merits.simd, self.rows));
    }
}

impl Evaluator<'_> {
    /// The best of the ends of the panels of `sweeps`, at each frequency that they all have.
    #[inline(always)]
    fn candidates(&self, simd: impl Simd, sweeps: &[Sweep]) -> Vec<Candidates> {
        let factors = NEARBY.map(|(re, im)| Complex64::new(re, im).exp());
        let is_common =
            |shared: u32| shared != UNSHARED && shared as usize & (self.mesh.stride - 1) == 0;
        let (mut candidates, mut common) = (Vec::new(), Vec::new());
        for (row, sweep) in sweeps.iter().enumerate().step_by(2) {
            let (nodes, loading) = (sweep.nodes(), sweep.load(&self.circuit.electrode));
            common.clear();
            common.extend(0..nodes.shared.len());
            common.retain(|node| is_common(nodes.shared[*node]));
            common.resize(common.len().next_multiple_of(LANES), 0);
            candidates.resize(common.len() / LANES, [[BestSoFar::NONE; 2]; NEARBY.len()]);
            for (indices, each) in common.as_chunks().0.iter().zip(&mut candidates) {
                let (frequencies, response) = nodes.at(simd, indices);
                let (sources, row) =
                    (loading.sources(response, frequencies), frequencies.splat(row as f64));
                let prepared = |node: usize| {
                    self.prepared(nodes.shared[node]).expect("every evaluator for sweeps has these")
                };
                let transfers = Transfers::gather(simd, indices.map(prepared));
                for (factor, [high, low]) in factors.iter().zip(each) {
                    let moved =
                        Transfers { c: transfers.c * Phasor::splat(row, *factor), ..transfers };
                    let size = self.measure.signals(moved, sources).norm_sqr();
                    high.offer(size, row);
                    low.offer(-size, row);
                }
            }
        }
        candidates
    }
}

impl Mesh {
    /// The panel that holds `place`, and up to `reach` of its piece on either side.
    pub(in crate::analysis) fn window(&self, place: &Extreme, reach: usize) -> Window {
        let is_before = |piece: &Piece| {
            (piece.case, piece.altitudes[piece.altitudes.len() - 1]) < (place.case, place.altitude)
        };
        let piece = self.pieces.partition_point(is_before).min(self.pieces.len() - 1);
        let altitudes = &self.pieces[piece].altitudes;
        let panel = altitudes.partition_point(|at| *at < place.altitude).saturating_sub(1) / 2;
        let end = panel.saturating_add(reach).saturating_add(1).min(altitudes.len() / 2);
        Window { piece, panels: panel.saturating_sub(reach)..end }
    }

    /// The panels beside each sweep that is the extreme at some frequency, for `circuit` or for a design near it.
    /// Only the frequencies that every sweep has are tried. The `measures` must share one signal.
    pub(in crate::analysis) fn leading_windows(
        &self,
        circuit: &Circuit,
        measures: &[Measure],
    ) -> Vec<Window> {
        let evaluator = Evaluator::for_sweeps(self, circuit, measures[0], 0);
        let found = self.map_pieces(
            &self.pieces,
            |_, piece| widest!(simd => evaluator.candidates(simd, &self.sweeps(piece))),
        );
        let window = |(side, slot): (usize, usize)| {
            let (column, factor) = (slot / NEARBY.len(), slot % NEARBY.len());
            let best = |candidates: &Vec<Candidates>| {
                let BestSoFar { merits, rows } = &candidates[column / LANES][factor][side];
                (merits[column % LANES], rows[column % LANES] as usize)
            };
            let all = found.iter().map(best).enumerate();
            let (piece, (_, row)) = all.reduce(|a, b| if b.1.0 > a.1.0 { b } else { a })?;
            let end = (row / 2 + 1).min(self.pieces[piece].altitudes.len() / 2);
            Some(Window { piece, panels: row.saturating_sub(1) / 2..end })
        };
        let count = self.frequencies.len().div_ceil(self.stride);
        let sides = measures.iter().map(|measure| usize::from(*measure == Measure::Low));
        let slots = sides.flat_map(|side| (0..count * NEARBY.len()).map(move |slot| (side, slot)));
        slots.filter_map(window).collect()
    }

    /// The mesh of `windows` alone.
    pub(in crate::analysis) fn part(&self, windows: impl IntoIterator<Item = Window>) -> Self {
        let each = |Window { piece, panels }| panels.map(move |panel| (piece, panel));
        let panels: BTreeSet<(usize, usize)> = windows.into_iter().flat_map(each).collect();
        let panels = Vec::from_iter(panels);
        let piece = |run: &[(usize, usize)]| {
            let whole = &self.pieces[run[0].0];
            let rows = 2 * run[0].1..2 * run[run.len() - 1].1 + 3;
            let kept = whole.kept.as_ref().map(|sweeps| sweeps[rows.clone()].to_vec());
            let piece = Piece { case: whole.case, altitudes: whole.altitudes[rows].to_vec(), kept };
            Piece { kept: Some(self.sweeps(&piece).into_owned()), ..piece }
        };
        self.with(panels.chunk_by(|a, b| (a.0, a.1 + 1) == *b).map(piece).collect())
    }
}
