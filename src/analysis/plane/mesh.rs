//! The altitude × frequency rectangle of every case, cut into panels that resolve its resonances.
//!
//! Panels are halved until no resonator changes by more than its own size between two points. That
//! crowds them geometrically towards every pole and ridge, however narrow. Nothing here depends on
//! the antenna's size or on the receiver, so one mesh serves a whole search.

use std::sync::Arc;

use rayon::prelude::*;

use super::piece::{Piece, Room};
use super::refiner::{Refiner, resolved};
use super::sweep::Sweep;
use crate::antenna::Kind;
use crate::error::{Error, Result};
use crate::impedance::{Medium, Resonators};
use crate::interrupt::Interrupt;
use crate::problem::{Case, Flight, Problem};

/// The widest panel in frequency, in nepers.
pub(crate) const WIDEST_PANEL: f64 = 0.38;
/// The most frequencies at which a receiver is computed once for all sweeps.
const MOST_SHARED: usize = 600;
/// Rows of the profile in one piece.
const PIECE_ROWS: usize = 128;
/// Rows within the altitudes, over all cases. It bounds the time, and what is kept of every row.
const MOST_ROWS: usize = 1_000_000;

/// Everything that the scores range over.
#[derive(Debug)]
pub(crate) struct Mesh {
    pub kind: Kind,
    /// Hz.
    pub band: [f64; 2],
    /// m.
    pub altitude: [f64; 2],
    pub cases: Vec<Case>,
    /// Frequencies at which the receiver's response has a corner.
    pub knots: Vec<f64>,
    /// The panels' points that every sweep has, and the first that refining adds between them.
    pub(crate) frequencies: Vec<f64>,
    /// How far apart in `frequencies` the points are that every sweep has.
    pub(crate) stride: usize,
    /// By case, and then by altitude.
    pub(in crate::analysis) pieces: Vec<Piece>,
    room: Room,
    /// Checked whenever a goal is read on this mesh.
    pub interrupt: Interrupt,
}

/// `ends` with a point `between` every two.
pub(crate) fn with_middles(ends: &[f64], between: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    ends.windows(2)
        .flat_map(|pair| [pair[0], between(pair[0], pair[1])])
        .chain(ends.last().copied())
        .collect()
}

/// Panels across `band`, with an end at each of `knots`.
pub(crate) fn frequency_points(band: [f64; 2], knots: &[f64]) -> Vec<f64> {
    let [low, high] = band;
    let count = ((high / low).ln() / WIDEST_PANEL).ceil().max(2.0) as u32;
    let mut ends: Vec<f64> =
        (0..count).map(|i| low * (high / low).powf(f64::from(i) / f64::from(count))).collect();
    ends.extend(knots.iter().filter(|knot| low < **knot && **knot < high));
    ends.push(high);
    ends.sort_by(f64::total_cmp);
    ends.dedup();
    with_middles(&ends, |a, b| (a * b).sqrt())
}

impl Mesh {
    /// The mesh of `problem`, as flown through `flight`.
    pub fn of(problem: &Problem, flight: &Flight) -> Result<Self> {
        flight.check_covered()?;
        let kind = problem.kind();
        Self::new(kind, flight.band, flight.altitude, flight.cases(kind).collect(), &problem.knots)
    }

    /// Every case's profile must cover `altitude`.
    pub fn new(
        kind: Kind,
        band: [f64; 2],
        altitude: [f64; 2],
        cases: Vec<Case>,
        knots: &[f64],
    ) -> Result<Self> {
        let (mut frequencies, mut stride) = (frequency_points(band, knots), 1);
        while 2 * frequencies.len() < MOST_SHARED {
            (frequencies, stride) = (with_middles(&frequencies, |a, b| (a * b).sqrt()), 2 * stride);
        }
        let mut mesh = Self {
            kind,
            band,
            altitude,
            cases,
            knots: knots.to_vec(),
            frequencies,
            stride,
            pieces: Vec::new(),
            room: Room::default(),
            interrupt: Interrupt::default(),
        };
        let rows = mesh.cases.iter().map(|case| mesh.rows(case).count()).sum::<usize>();
        if rows > MOST_ROWS {
            return Err(Error::too_large(format!(
                "the cases' profiles have {rows} rows within the altitudes, past the limit of {MOST_ROWS} \
                 for all cases together; use fewer cases, or profiles with fewer rows"
            )));
        }
        let pieces = |case: usize| {
            let [low, high] = mesh.altitude;
            let ends: Vec<f64> =
                [low].into_iter().chain(mesh.rows(&mesh.cases[case])).chain([high]).collect();
            let firsts = (0..ends.len() - 1).into_par_iter().step_by(PIECE_ROWS);
            let piece = |first: usize| {
                mesh.piece(case, &ends[first..ends.len().min(first + PIECE_ROWS + 1)])
            };
            firsts.map(piece).collect::<Vec<_>>()
        };
        mesh.pieces = (0..mesh.cases.len()).into_par_iter().flat_map_iter(pieces).collect();
        Ok(mesh)
    }

    /// The same rectangle and cases, with other `pieces`.
    pub(super) fn with(&self, pieces: Vec<Piece>) -> Self {
        Self {
            cases: self.cases.clone(),
            knots: self.knots.clone(),
            frequencies: self.frequencies.clone(),
            pieces,
            room: Room::default(),
            interrupt: self.interrupt.clone(),
            ..*self
        }
    }

    /// The altitudes of a case's rows inside the rectangle. The profile's slopes change there.
    fn rows(&self, case: &Case) -> impl Iterator<Item = f64> {
        let [low, high] = self.altitude;
        case.profile.rows.iter().map(|row| row.altitude).filter(move |z| low < *z && *z < high)
    }

    /// The medium of a case at an `altitude` (m) of the rectangle.
    pub fn medium(&self, case: usize, altitude: f64) -> Medium {
        let altitude = altitude.clamp(self.altitude[0], self.altitude[1]);
        self.cases[case]
            .medium(self.kind, altitude)
            .expect("every profile covers the mesh's altitudes")
    }

    /// The panels between `ends`. They close in where a resonance crosses an edge of the band, and
    /// where the plasma changes fast.
    fn piece(&self, case: usize, ends: &[f64]) -> Piece {
        type Level = (f64, Medium, [Resonators; 2]);
        let level = |altitude: f64| -> Level {
            let medium = self.medium(case, altitude);
            (altitude, medium, self.band.map(|edge| medium.respond(edge).1))
        };
        let smooth = |a: &Level, b: &Level| {
            let [p, q] = [a, b].map(|(_, Medium { plasma, .. }, _)| {
                [plasma.ne, plasma.ni, plasma.nu_e, plasma.nu_i, plasma.te, plasma.ti]
            });
            p.iter().zip(q).all(|(p, q)| p.max(q) <= 1.5 * p.min(q))
                && resolved(&a.2[0], &b.2[0])
                && resolved(&a.2[1], &b.2[1])
        };
        let (mut sweeps, no_nodes) = (Vec::with_capacity(2 * ends.len() + 32), Arc::default());
        Refiner {
            between: |a: &Level, b: &Level| level((a.0 + b.0) / 2.0),
            smooth,
            emit: |(altitude, medium, _): &Level| {
                sweeps.push(Sweep::bare(*altitude, *medium, &no_nodes))
            },
        }
        .run(with_middles(ends, |a, b| (a + b) / 2.0).into_iter().map(level));
        sweeps.shrink_to_fit();
        let altitudes = sweeps.iter().map(|sweep| sweep.altitude).collect();
        let kept = (!self.room.is_full()).then(|| self.filled(sweeps));
        Piece {
            case,
            altitudes,
            kept: kept.filter(|sweeps| self.room.take(sweeps.iter().map(Sweep::bytes).sum())),
        }
    }

    /// A case's ionosphere, with whatever else tells it from the other cases.
    pub fn label(&self, case: usize) -> String {
        self.cases[case].label_among(&self.cases)
    }
}
