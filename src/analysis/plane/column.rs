//! The highest and the lowest deviation at one frequency, over all altitudes and cases.

use rayon::prelude::*;

use super::measure::{Extreme, Measure};
use super::mesh::Mesh;
use super::refiner::{Refiner, resolved};
use super::sweep::Sweep;
use crate::analysis::maximiser::{Maximiser, Trial, panels};
use crate::impedance::{Loading, Medium, Resonators};
use crate::problem::Circuit;
use crate::receiver::Chain;

pub(super) const SIDES: [Measure; 2] = [Measure::High, Measure::Low];

/// The range that holds two others.
fn outermost(a: [Extreme; 2], b: [Extreme; 2]) -> [Extreme; 2] {
    [0, 1].map(|side| a[side].or_higher(b[side]))
}

fn loadings(sweeps: &[Sweep], circuit: &Circuit) -> Vec<Loading> {
    sweeps.iter().map(|sweep| sweep.load(&circuit.electrode)).collect()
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

    /// `known`, widened by the `sweeps` of a `case`, on the sides that are `open`.
    fn widened(
        &self,
        known: [Extreme; 2],
        open: [bool; 2],
        case: usize,
        sweeps: &[Sweep],
        loadings: &[Loading],
    ) -> [Extreme; 2] {
        let floors = known.map(|known| known.measure.merit(self.circuit, known.value));
        let mut points = Vec::with_capacity(sweeps.len() + 16);
        let level =
            |(sweep, loading): (&Sweep, _)| self.level(sweep.altitude, &sweep.medium, loading);
        Refiner {
            between: |a: &Level, b: &Level| self.anywhere(case, (a.0.at + b.0.at) / 2.0),
            smooth: |a: &Level, b: &Level| resolved(&a.1, &b.1),
            emit: |(point, _): &Level| points.push(*point),
        }
        .run(sweeps.iter().zip(loadings).map(level));
        let found = [0, 1].map(|side| {
            let panels = panels(points.len(), |i| points[i]).filter(|_| open[side]);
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
        let (case, altitude) = (self.pieces[0].case, self.pieces[0].altitudes[0]);
        let first = column.point(case, column.anywhere(case, altitude).0);
        self.pieces.iter().fold(first, |known, piece| {
            let sweeps = self.bare_sweeps(piece);
            column.widened(known, [true; 2], piece.case, &sweeps, &loadings(&sweeps, circuit))
        })
    }

    /// The highest and the lowest point at each of `frequencies`. The search starts from the altitudes of `leads`,
    /// and passes over each piece whose `extremes`, the [`Mesh::deviations`], cannot beat what those give.
    pub(super) fn ranges_at(
        &self,
        circuit: &Circuit,
        frequencies: &[f64],
        leads: &[Extreme],
        extremes: &[[Extreme; 2]],
    ) -> Vec<[Extreme; 2]> {
        let loaded = |lead: &Extreme| {
            let medium = self.medium(lead.case, lead.altitude);
            (medium, medium.load(&circuit.electrode))
        };
        let media: Vec<_> = leads.iter().map(loaded).collect();
        let start = |frequency: &f64| {
            let column = Column::new(self, circuit, *frequency);
            let points = leads.iter().zip(&media).map(|(lead, (medium, loading))| {
                column.point(lead.case, column.level(lead.altitude, medium, loading).0)
            });
            let known = points.reduce(outermost).expect("a mesh has at least one piece");
            (column, known)
        };
        let columns: Vec<_> = frequencies.iter().map(start).collect();
        let found = self.map_pieces(&self.pieces, |index, piece| {
            let open = |known: &[Extreme; 2]| {
                [0, 1].map(|side| extremes[index][side].value > known[side].value)
            };
            if columns.iter().all(|(_, known)| open(known) == [false; 2]) {
                return None;
            }
            let sweeps = self.bare_sweeps(piece);
            let loadings = loadings(&sweeps, circuit);
            let widened = |(column, known): &(Column, [Extreme; 2])| match open(known) {
                [false, false] => *known,
                open => column.widened(*known, open, piece.case, &sweeps, &loadings),
            };
            Some(columns.par_iter().map(widened).collect::<Vec<_>>())
        });
        let widest = |(index, (_, known)): (usize, &(Column, [Extreme; 2]))| {
            found.iter().flatten().map(|ranges| ranges[index]).fold(*known, outermost)
        };
        columns.iter().enumerate().map(widest).collect::<Vec<_>>()
    }
}
