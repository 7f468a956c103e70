//! The altitude × frequency rectangle of every case, cut into panels that resolve its resonances.
//!
//! Panels are halved until no resonator changes by more than its own size between two points. That
//! crowds them geometrically towards every pole and ridge, however narrow. Nothing here depends on
//! the antenna's size or on the receiver, so one mesh serves a whole search.

use std::borrow::Cow;
use std::sync::Arc;

use rayon::prelude::*;

use super::nodes::Point;
use super::refiner::{Refiner, resolved};
use super::room::Room;
use super::sweep::Sweep;
use super::twins::Twin;
use crate::analysis::memo::Memos;
use crate::antenna::Kind;
use crate::error::{Error, Result};
use crate::impedance::{Electrode, Medium, Resonators};
use crate::interrupt::Interrupt;
use crate::ionosphere::Plasma;
use crate::problem::{Case, Flight, Problem};

/// The widest panel in frequency, in nepers; and the same on a sparse mesh.
pub(super) const WIDEST_PANEL: f64 = 0.38;
const WIDEST_SPARSE_PANEL: f64 = 0.6;
/// The most frequencies at which a receiver is computed once for all sweeps.
const MOST_SHARED: usize = 600;
/// Rows of the profile in one piece.
const PIECE_ROWS: usize = 128;
/// The most rows within the altitudes, over all cases. It bounds the time, and the memory that every row takes.
const MOST_ROWS: usize = 1_000_000;
/// The largest ratio of a density, a collision rate or a temperature between two neighbouring sweeps.
const PLASMA_STEP: f64 = 1.5;
/// On a sparse mesh, three rows make one panel if that ratio is under this between them, and the middle one lies
/// midway to within this share of the panel.
const GENTLE_STEP: f64 = 1.2;
const OFF_CENTRE: f64 = 1e-4;
/// Fewer sweeps than this are not worth a second thread.
const FEW_SWEEPS: usize = 200;

/// A stretch of altitudes in one case.
#[derive(Debug, Clone)]
pub(crate) struct Piece {
    pub case: usize,
    /// As panels: end, middle, end, middle, …, end.
    pub altitudes: Vec<f64>,
    /// The sweep at each of them, if there was [`Room`].
    pub(super) kept: Option<Vec<Sweep>>,
}

impl Piece {
    /// Half the wider gap between its sweeps beside the one at `altitude`, m.
    pub(in crate::analysis) fn step_at(&self, altitude: f64) -> f64 {
        let index = self.altitudes.partition_point(|at| *at < altitude);
        let around = &self.altitudes[index.saturating_sub(1)..self.altitudes.len().min(index + 2)];
        around.windows(2).map(|pair| (pair[1] - pair[0]) / 2.0).fold(0.0, f64::max)
    }
}

pub(super) fn sweep_count(pieces: &[Piece]) -> usize {
    pieces.iter().map(|piece| piece.altitudes.len()).sum()
}

/// The cases, altitudes and frequencies that the scores range over, and the points at which they are sampled.
#[derive(Debug)]
pub(crate) struct Mesh {
    pub kind: Kind,
    /// Hz.
    pub band: [f64; 2],
    /// m.
    pub altitude: [f64; 2],
    pub cases: Vec<Case>,
    /// Cases once more, under the signs of the antenna's bias. A case's index may be that of a twin.
    pub(super) twins: Vec<Twin>,
    /// Frequencies at which the receiver's response has a corner.
    pub knots: Vec<f64>,
    /// The frequencies that sweeps share, so that the receiver is computed once for all: those that every sweep
    /// has, and the first few that halving adds between them.
    pub(crate) frequencies: Vec<f64>,
    /// Every sweep has each `stride`-th of `frequencies`.
    pub(crate) stride: usize,
    /// By case, and then by altitude.
    pub(in crate::analysis) pieces: Vec<Piece>,
    pub(super) room: Room,
    pub(in crate::analysis) memos: Memos,
    /// Checked whenever a goal is read on this mesh.
    pub interrupt: Interrupt,
}

/// `ends` with a point `between` every two.
fn with_middles(ends: &[f64], between: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    ends.windows(2)
        .flat_map(|pair| [pair[0], between(pair[0], pair[1])])
        .chain(ends.last().copied())
        .collect()
}

/// Panels of at most `widest` nepers between two frequencies, with an end at each of `marks`.
pub(super) fn panel_points(
    [low, high]: [f64; 2],
    widest: f64,
    marks: impl IntoIterator<Item = f64>,
) -> Vec<f64> {
    let count = ((high / low).ln() / widest).ceil().max(2.0) as u32;
    let mut ends: Vec<f64> =
        (0..count).map(|i| low * (high / low).powf(f64::from(i) / f64::from(count))).collect();
    ends.extend(marks.into_iter().filter(|at| low < *at && *at < high));
    ends.push(high);
    ends.sort_by(f64::total_cmp);
    ends.dedup();
    with_middles(&ends, |a, b| (a * b).sqrt())
}

/// Whether no density, collision rate or temperature differs by more than a `ratio`.
fn is_within(ratio: f64, a: &Plasma, b: &Plasma) -> bool {
    let [a, b] =
        [a, b].map(|plasma| [plasma.ne, plasma.ni, plasma.nu_e, plasma.nu_i, plasma.te, plasma.ti]);
    a.iter().zip(b).all(|(a, b)| a.max(b) <= ratio * a.min(b))
}

impl Mesh {
    /// Whether its panels start out wider, as they do where h changes in the plasma and each point therefore costs
    /// far more. The halving towards resonances is the same.
    fn is_sparse(&self) -> bool {
        self.cases.iter().all(|case| case.model.description().has_height_and_noise)
    }

    /// Panels across the band, with an end at each knot and each of `marks`.
    pub(super) fn frequency_points(&self, marks: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let widest = if self.is_sparse() { WIDEST_SPARSE_PANEL } else { WIDEST_PANEL };
        panel_points(self.band, widest, self.knots.iter().copied().chain(marks))
    }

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
        let mut mesh = Self {
            kind,
            band,
            altitude,
            cases,
            twins: Vec::new(),
            knots: knots.to_vec(),
            frequencies: Vec::new(),
            stride: 1,
            pieces: Vec::new(),
            room: Room::default(),
            memos: Memos::default(),
            interrupt: Interrupt::default(),
        };
        mesh.frequencies = mesh.frequency_points([]);
        while 2 * mesh.frequencies.len() < MOST_SHARED {
            mesh.frequencies = with_middles(&mesh.frequencies, |a, b| (a * b).sqrt());
            mesh.stride *= 2;
        }
        let is_sparse = mesh.is_sparse();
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
                mesh.piece(case, &ends[first..ends.len().min(first + PIECE_ROWS + 1)], is_sparse)
            };
            firsts.map(piece).collect::<Vec<_>>()
        };
        mesh.pieces = (0..mesh.cases.len()).into_par_iter().flat_map_iter(pieces).collect();
        Ok(mesh)
    }

    /// Keeps the antenna of `electrode` at every node, for the many receivers that will be read behind it. It changes
    /// no result. Only the first antenna is kept, and only where nodes are costly and there is room.
    pub fn remember(&self, electrode: &Electrode) {
        if self.is_sparse() && self.room.double() {
            self.map_pieces(&self.pieces, |_, piece| {
                piece.kept.iter().flatten().for_each(|sweep| sweep.remember(electrode));
            });
        }
    }

    /// Gives back the memory of its sweeps. They are built again whenever they are read.
    pub fn forget_sweeps(&mut self) {
        self.pieces.iter_mut().for_each(|piece| piece.kept = None);
        self.room = Room::default();
    }

    /// The same rectangle and cases, with other `pieces`.
    pub(super) fn with(&self, pieces: Vec<Piece>) -> Self {
        Self {
            cases: self.cases.clone(),
            twins: self.twins.clone(),
            knots: self.knots.clone(),
            frequencies: self.frequencies.clone(),
            pieces,
            room: Room::default(),
            memos: Memos::default(),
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
        let (case, signs) = self.twin(case);
        let medium = self.cases[case].medium(self.kind, altitude);
        medium.expect("every profile covers the mesh's altitudes").signed(signs)
    }

    /// The panels through the altitudes of `rows`. They close in where a resonance crosses an edge of the band, and
    /// where the plasma changes fast.
    fn piece(&self, case: usize, rows: &[f64], is_sparse: bool) -> Piece {
        #[derive(Clone, Copy)]
        struct Level {
            altitude: f64,
            medium: Medium,
            at_edges: [Resonators; 2],
        }
        let level = |altitude: f64| {
            let medium = self.medium(case, altitude);
            Level { altitude, medium, at_edges: self.band.map(|edge| medium.respond(edge).1) }
        };
        let smooth = |a: &Level, b: &Level| {
            is_within(PLASMA_STEP, &a.medium.plasma, &b.medium.plasma)
                && a.at_edges.iter().zip(&b.at_edges).all(|(a, b)| resolved(a, b))
        };
        let at_rows: Vec<Level> = rows.iter().map(|altitude| level(*altitude)).collect();
        let is_panel = |a: &Level, m: &Level, b: &Level| {
            let is_gentle =
                |end: &Level| is_within(GENTLE_STEP, &end.medium.plasma, &m.medium.plasma);
            let off_centre = (a.altitude - 2.0 * m.altitude + b.altitude).abs() / 2.0;
            is_sparse
                && off_centre <= OFF_CENTRE * (b.altitude - a.altitude)
                && is_gentle(a)
                && is_gentle(b)
        };
        let (mut points, mut rest) = (Vec::with_capacity(2 * rows.len()), &at_rows[..]);
        points.push(at_rows[0]);
        while let [a, next, beyond @ ..] = rest {
            let (panel, used) = match beyond.first() {
                Some(b) if is_panel(a, next, b) => ([*next, *b], 2),
                _ => ([level((a.altitude + next.altitude) / 2.0), *next], 1),
            };
            points.extend(panel);
            rest = &rest[used..];
        }
        let (mut sweeps, no_nodes) = (Vec::with_capacity(points.len() + 32), Arc::default());
        Refiner {
            between: |a: &Level, b: &Level| level((a.altitude + b.altitude) / 2.0),
            smooth,
            emit: |level: &Level| sweeps.push(Sweep::bare(level.altitude, level.medium, &no_nodes)),
        }
        .run(points.iter());
        sweeps.shrink_to_fit();
        let altitudes = sweeps.iter().map(|sweep| sweep.altitude).collect();
        let kept = (!self.room.is_full()).then(|| self.filled(sweeps));
        Piece {
            case,
            altitudes,
            kept: kept.filter(|sweeps| self.room.take(sweeps.iter().map(Sweep::bytes).sum())),
        }
    }

    /// The band at any `altitude` of a case.
    pub fn sweep(&self, case: usize, altitude: f64) -> Sweep {
        self.filled(vec![Sweep::bare(altitude, self.medium(case, altitude), &Arc::default())])
            .remove(0)
    }

    /// Gives [`Sweep::bare`] `sweeps` their nodes.
    fn filled(&self, sweeps: Vec<Sweep>) -> Vec<Sweep> {
        let common: Vec<Point> =
            (0..).zip(self.frequencies.iter().copied()).step_by(self.stride).collect();
        Sweep::filled(sweeps, &common)
    }

    /// `read` of the sweep at every altitude that the mesh resolves in a case. The sweeps may have no nodes.
    pub fn levels<'a, T>(
        &'a self,
        case: usize,
        read: impl Fn(&Sweep) -> T + Copy + 'a,
    ) -> impl Iterator<Item = T> {
        self.pieces_of(case).iter().flat_map(move |piece| {
            let sweeps = self.bare_sweeps(piece);
            (0..sweeps.len()).map(move |index| read(&sweeps[index]))
        })
    }

    pub fn pieces_of(&self, case: usize) -> &[Piece] {
        let [from, to] =
            [case, case + 1].map(|case| self.pieces.partition_point(|piece| piece.case < case));
        &self.pieces[from..to]
    }

    /// The sweeps of `piece`, built afresh if they were not kept.
    pub(super) fn sweeps<'a>(&self, piece: &'a Piece) -> Cow<'a, [Sweep]> {
        match self.bare_sweeps(piece) {
            Cow::Owned(bare) => self.filled(bare).into(),
            kept => kept,
        }
    }

    /// The same, for a reader that can do without their nodes.
    pub(in crate::analysis) fn bare_sweeps<'a>(&self, piece: &'a Piece) -> Cow<'a, [Sweep]> {
        if let Some(sweeps) = &piece.kept {
            return sweeps.into();
        }
        let store = Arc::default();
        let bare = |at: &f64| Sweep::bare(*at, self.medium(piece.case, *at), &store);
        piece.altitudes.iter().map(bare).collect()
    }

    /// The results of `work` on the index of each of `pieces` and that piece, in order. It runs in parallel.
    pub(in crate::analysis) fn map_pieces<T: Send>(
        &self,
        pieces: &[Piece],
        work: impl Fn(usize, &Piece) -> T + Sync,
    ) -> Vec<T> {
        let work = |(index, piece)| {
            self.interrupt.check();
            work(index, piece)
        };
        if sweep_count(pieces) < FEW_SWEEPS {
            return pieces.iter().enumerate().map(work).collect();
        }
        pieces.par_iter().enumerate().map(work).collect::<Vec<_>>()
    }

    /// A case's ionosphere, with whatever else tells it from the other cases.
    pub fn label(&self, case: usize) -> String {
        self.case(case).label_among(&self.cases)
    }
}
