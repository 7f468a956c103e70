//! Small parts of a mesh: the panels around the places that may be the worst for nearby designs.

use std::collections::BTreeSet;
use std::ops::Range;

use fearless_simd::prelude::*;
use num_complex::Complex64;

use super::evaluator::Evaluator;
use super::measure::{Extreme, Measure, Transfer};
use super::mesh::Mesh;
use super::piece::Piece;
use super::sweep::{Node, Sweep};
use crate::impedance::Source;
use crate::lanes::{LANES, Lanes, Phasor, Real, widest};
use crate::problem::Circuit;
use crate::receiver::Chain;

/// Logarithms of the factors on C/A that stand for the designs near one. At one frequency, that ratio
/// alone decides which altitude and case is the extreme.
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

/// How many vectors hold [`NEARBY`].
const GROUPS: usize = NEARBY.len().div_ceil(LANES);

/// At one frequency, for each of [`NEARBY`]: the highest merit so far, and its sweep.
#[derive(Clone, Copy)]
struct Leaders {
    merits: [[f64; LANES]; GROUPS],
    rows: [[f64; LANES]; GROUPS],
}

impl Leaders {
    const NONE: Self =
        Self { merits: [[f64::NEG_INFINITY; LANES]; GROUPS], rows: [[0.0; LANES]; GROUPS] };

    #[inline(always)]
    fn offer<S: Simd>(&mut self, group: usize, merits: Lanes<S>, row: f64) {
        let known = Lanes::load_array(merits.simd, self.merits[group]);
        let leads = merits.simd_gt(known);
        self.merits[group] = *leads.select(merits, known);
        self.rows[group] =
            *leads.select(merits.like(row), Lanes::load_array(merits.simd, self.rows[group]));
    }

    /// The merit and the sweep that lead for one of [`NEARBY`].
    fn of(&self, factor: usize) -> (f64, usize) {
        (self.merits.as_flattened()[factor], self.rows.as_flattened()[factor] as usize)
    }
}

impl Evaluator<'_> {
    /// The highest and the lowest at each frequency that all `sweeps` have, among the ends of their panels.
    #[inline(always)]
    fn leaders(&self, simd: impl Simd, sweeps: &[Sweep]) -> Vec<[Leaders; 2]> {
        let factors: [_; GROUPS] = std::array::from_fn(|group| {
            Phasor::gather(simd, |lane| {
                let (re, im) = NEARBY[(group * LANES + lane) % NEARBY.len()];
                Complex64::new(re, im).exp()
            })
        });
        let stride = self.mesh.stride;
        let mut leaders = vec![[Leaders::NONE; 2]; self.mesh.frequencies.len().div_ceil(stride)];
        let mut sources = Vec::with_capacity(leaders.len());
        for (row, sweep) in sweeps.iter().enumerate().step_by(2) {
            self.common_sources(sweep, &mut sources);
            for (&((Chain { a, c }, rest), source), [high, low]) in sources.iter().zip(&mut leaders)
            {
                let [a, loaded] = [a, c * source.impedance()];
                for (group, factor) in factors.into_iter().enumerate() {
                    let k = Phasor::like(factor.re, a) + factor * Phasor::like(factor.re, loaded);
                    let rank = self.measure.rank(k, rest, &source);
                    high.offer(group, rank, row as f64);
                    low.offer(group, -rank, row as f64);
                }
            }
        }
        leaders
    }

    /// Fills `found` with the receiver and the antenna at each frequency that all sweeps have.
    fn common_sources(&self, sweep: &Sweep, found: &mut Vec<(Transfer, Source)>) {
        let is_common =
            |node: &&Node| node.shared != usize::MAX && node.shared & (self.mesh.stride - 1) == 0;
        let mut common: Vec<&Node> = Vec::with_capacity(found.capacity());
        common.extend(sweep.nodes().iter().filter(is_common));
        found.clear();
        sweep.medium.load(&self.circuit.electrode).sources(
            &common,
            |node| (&node.response, node.frequency),
            |node, source| {
                found.extend(self.transfer_at(node).map(|transfer| (*transfer, *source)))
            },
        );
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

    /// The panels on both sides of each panel's end that is the extreme of one of `measures`, which share one signal, at
    /// one of the frequencies that every sweep has, for `circuit` or for a design near it.
    pub(in crate::analysis) fn leading_windows(
        &self,
        circuit: &Circuit,
        measures: &[Measure],
    ) -> Vec<Window> {
        let evaluator = Evaluator::for_sweeps(self, circuit, measures[0], 0);
        let found = self.visit(
            &self.pieces,
            |_, piece| widest!(simd => evaluator.leaders(simd, &self.sweeps(piece))),
        );
        let window = |(side, slot): (usize, usize)| {
            let (column, factor) = (slot / NEARBY.len(), slot % NEARBY.len());
            let all = found.iter().map(|leaders| leaders[column][side].of(factor)).enumerate();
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
