//! Small parts of a mesh: the panels around the places that may be the worst for nearby designs.

use std::collections::BTreeSet;
use std::ops::Range;

use num_complex::Complex64;

use super::evaluator::Evaluator;
use super::measure::{Extreme, Measure};
use super::mesh::Mesh;
use super::piece::Piece;
use super::sweep::Node;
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

/// The highest merit so far, and its piece and sweep.
type Leader = (f64, usize, usize);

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
        let factors = NEARBY.map(|(re, im)| Complex64::new(re, im).exp());
        let count = self.frequencies.len().div_ceil(self.stride) * factors.len();
        let none = vec![[(f64::NEG_INFINITY, 0, 0); 2]; count];
        let found = self.visit(&self.pieces, |index, piece| {
            let mut leaders: Vec<[Leader; 2]> = none.clone();
            let mut common: Vec<Node> = Vec::new();
            for (row, sweep) in self.sweeps(piece).iter().enumerate().step_by(2) {
                let loading = sweep.medium.load(&circuit.electrode);
                common.clear();
                common.extend(
                    sweep.nodes().iter().filter(|node| node.shared & (self.stride - 1) == 0),
                );
                loading.sources(
                    &common,
                    |node| (&node.response, node.frequency),
                    |node, source| {
                        let Some(&(Chain { a, c }, rest)) = evaluator.transfer_at(node) else {
                            return;
                        };
                        let column = &mut leaders[node.shared / self.stride * factors.len()..];
                        for (factor, pair) in factors.iter().zip(column) {
                            let size = measures[0]
                                .signal(&(Chain { a, c: c * factor }, rest), source)
                                .norm_sqr();
                            for (leader, merit) in pair.iter_mut().zip([size, -size]) {
                                if merit > leader.0 {
                                    *leader = (merit, index, row);
                                }
                            }
                        }
                    },
                );
            }
            leaders
        });
        let window = |(slot, side): (usize, usize)| {
            let all = found.iter().map(|leaders| leaders[slot][side]);
            let (_, piece, row) = all.reduce(|a, b| if b.0 > a.0 { b } else { a })?;
            let end = (row / 2 + 1).min(self.pieces[piece].altitudes.len() / 2);
            Some(Window { piece, panels: row.saturating_sub(1) / 2..end })
        };
        let sides = measures.iter().map(|measure| usize::from(*measure == Measure::Low));
        sides.flat_map(|side| (0..count).map(move |slot| (slot, side))).filter_map(window).collect()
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
