//! The highest and the lowest deviation at one frequency, over all altitudes and cases.

use super::bounds::disc;
use super::evaluator::Evaluator;
use super::extremes::{SweepBounds, panel_top};
use super::measure::{Extreme, Measure};
use super::mesh::Mesh;
use super::refiner::{Refiner, resolved};
use super::sweep::Sweep;
use crate::analysis::maximiser::{Maximiser, Trial, panels};
use crate::impedance::{Loading, Medium, Resonators};
use crate::parallel;
use crate::problem::Circuit;
use crate::receiver::Chain;

pub(super) const SIDES: [Measure; 2] = [Measure::High, Measure::Low];

/// The range that holds two others.
fn outermost(a: [Extreme; 2], b: [Extreme; 2]) -> [Extreme; 2] {
    [0, 1].map(|side| a[side].or_higher(b[side]))
}

/// One circuit at one frequency, along the altitudes.
struct Column<'a> {
    mesh: &'a Mesh,
    circuit: &'a Circuit<'a>,
    frequency: f64,
    chain: Chain,
}

/// k_c at one altitude, and the resonators there.
type Level = (Trial, Resonators);

impl<'a> Column<'a> {
    fn new(mesh: &'a Mesh, circuit: &'a Circuit<'a>, frequency: f64) -> Self {
        Self { mesh, circuit, frequency, chain: circuit.design.receiver.chain(frequency) }
    }

    fn level(&self, at: f64, medium: &Medium, loading: &Loading) -> Level {
        let (response, resonators) = medium.respond(self.frequency);
        let w = loading.source(&response, self.frequency).coefficient(&self.chain);
        (Trial { at, w }, resonators)
    }

    fn anywhere(&self, case: usize, altitude: f64) -> Level {
        let medium = self.mesh.medium(case, altitude);
        self.level(altitude, &medium, &medium.load(&self.circuit.electrode))
    }

    fn extreme(&self, measure: Measure, case: usize, Trial { at, w }: Trial) -> Extreme {
        let value = measure.value(self.circuit, w);
        Extreme { measure, value, case, altitude: at, frequency: self.frequency }
    }

    /// The range of a single point.
    fn point(&self, case: usize, point: Trial) -> [Extreme; 2] {
        SIDES.map(|measure| self.extreme(measure, case, point))
    }

    /// The panels of `sweeps` on which the merit may pass its floor at this frequency, on a side that has one.
    fn passing(
        &self,
        sweeps: &[Sweep],
        bounds: &SweepBounds,
        floors: [Option<f64>; 2],
    ) -> Vec<[usize; 3]> {
        let disc = |i: usize| disc(&sweeps[i], &bounds.loadings[i], self.frequency, &self.chain);
        let (mut passing, mut last) = (Vec::with_capacity(sweeps.len() / 2), None);
        for rows in panels(sweeps.len(), |i| i) {
            let open = |side: usize| {
                floors[side].filter(|floor| bounds.may_pass(rows, SIDES[side].sense(), *floor))
            };
            let open = [open(0), open(1)];
            // A panel starts where the last one ended.
            let start = last.take();
            if open == [None; 2] {
                continue;
            }
            let discs = (start.or_else(|| disc(rows[0])), disc(rows[1]), disc(rows[2]));
            last = discs.2;
            let stays_under = |side: usize| {
                let (Some(a), Some(m), Some(b)) = discs else { return false };
                let (centres, radii) = ([a.0.into(), m.0.into(), b.0.into()], [a.1, m.1, b.1]);
                let maximiser = Maximiser::along_altitude(SIDES[side].sense());
                open[side].is_none_or(|floor| {
                    maximiser.is_far_under::<f64>(centres, floor - panel_top(radii, radii))
                })
            };
            if !(stays_under(0) && stays_under(1)) {
                passing.push(rows);
            }
        }
        passing
    }

    /// `known`, widened by the `sweeps` of a `case`, on the sides that are `open`.
    fn widened(
        &self,
        known: [Extreme; 2],
        open: [bool; 2],
        case: usize,
        sweeps: &[Sweep],
        bounds: &SweepBounds,
    ) -> [Extreme; 2] {
        let floors = known.map(|known| known.measure.merit(self.circuit, known.value));
        let passing =
            self.passing(sweeps, bounds, [0, 1].map(|side| open[side].then_some(floors[side])));
        let mut refined = Vec::with_capacity(passing.len() + 16);
        for run in passing.chunk_by(|below, above| below[2] == above[0]) {
            let mut points = Vec::with_capacity(2 * run.len() + 16);
            let level =
                |i: usize| self.level(sweeps[i].altitude, &sweeps[i].medium, &bounds.loadings[i]);
            Refiner {
                between: |a: &Level, b: &Level| self.anywhere(case, (a.0.at + b.0.at) / 2.0),
                smooth: |a: &Level, b: &Level| resolved(&a.1, &b.1),
                emit: |(point, _): &Level| points.push(*point),
            }
            .run((run[0][0]..=run[run.len() - 1][2]).map(level));
            refined.extend(panels(points.len(), |i| points[i]));
        }
        let found = [0, 1].map(|side| {
            let panels = refined.iter().copied().filter(|_| open[side]);
            Maximiser::along_altitude(SIDES[side].sense())
                .search(panels, floors[side], |altitude| self.anywhere(case, altitude).0.w)
                .map_or(known[side], |best| self.extreme(SIDES[side], case, best))
        });
        outermost(known, found)
    }
}

impl Mesh {
    /// The highest and the lowest point at one `frequency`. It is for a small mesh.
    pub(in crate::analysis) fn range_at(&self, circuit: &Circuit, frequency: f64) -> [Extreme; 2] {
        let column = Column::new(self, circuit, frequency);
        let evaluator = Evaluator::unprepared(self, circuit, Measure::High);
        let (case, altitude) = (self.pieces[0].case, self.pieces[0].altitudes[0]);
        let first = column.point(case, column.anywhere(case, altitude).0);
        self.pieces.iter().fold(first, |known, piece| {
            let sweeps = self.bare_sweeps(piece);
            column.widened(known, [true; 2], piece.case, &sweeps, &evaluator.sweep_bounds(&sweeps))
        })
    }
}

impl Evaluator<'_> {
    /// The highest and the lowest point at each of `frequencies`. The search starts from the altitudes of `leads`,
    /// and passes over each piece whose `extremes`, the [`Mesh::deviations`], cannot beat what those give.
    pub(super) fn ranges_at(
        &self,
        frequencies: &[f64],
        leads: &[Extreme],
        extremes: &[[Extreme; 2]],
    ) -> Vec<[Extreme; 2]> {
        let Self { mesh, circuit, .. } = *self;
        let loaded = |lead: &Extreme| {
            let medium = mesh.medium(lead.case, lead.altitude);
            (medium, medium.load(&circuit.electrode))
        };
        let media: Vec<_> = leads.iter().map(loaded).collect();
        let start = |frequency: &f64| {
            let column = Column::new(mesh, circuit, *frequency);
            let points = leads.iter().zip(&media).map(|(lead, (medium, loading))| {
                column.point(lead.case, column.level(lead.altitude, medium, loading).0)
            });
            let known = points.reduce(outermost).expect("a mesh has at least one piece");
            (column, known)
        };
        let columns: Vec<_> = frequencies.iter().map(start).collect();
        let found = mesh.map_pieces(&mesh.pieces, |index, piece| {
            let open = |known: &[Extreme; 2]| {
                [0, 1].map(|side| extremes[index][side].value > known[side].value)
            };
            if columns.iter().all(|(_, known)| open(known) == [false; 2]) {
                return None;
            }
            let sweeps = mesh.bare_sweeps(piece);
            let bounds = self.sweep_bounds(&sweeps);
            let widened = |(column, known): &(Column, [Extreme; 2])| match open(known) {
                [false, false] => *known,
                open => column.widened(*known, open, piece.case, &sweeps, &bounds),
            };
            Some(
                parallel::map(columns.chunks(4), |few| few.iter().map(widened).collect::<Vec<_>>())
                    .concat(),
            )
        });
        let widest = |(index, (_, known)): (usize, &(Column, [Extreme; 2]))| {
            found.iter().flatten().map(|ranges| ranges[index]).fold(*known, outermost)
        };
        columns.iter().enumerate().map(widest).collect::<Vec<_>>()
    }
}
