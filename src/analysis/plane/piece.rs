//! A mesh is worked through in pieces. Those that find no room in memory are built again at each visit,
//! which changes no result.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::mesh::Mesh;
use super::sweep::Sweep;
use crate::impedance::Medium;

/// The bytes that any mesh may keep, and those that all meshes share beyond that.
const OWN_ROOM: usize = 24_000_000;
const SHARED_ROOM: usize = 340_000_000;
/// Fewer sweeps than this are not worth a second thread.
const FEW: usize = 200;

static SHARED: AtomicUsize = AtomicUsize::new(0);

/// The memory that one mesh keeps.
#[derive(Debug, Default)]
pub(super) struct Room {
    own: AtomicUsize,
    shared: AtomicUsize,
}

impl Room {
    /// Takes `bytes`, if they are to be had.
    pub fn take(&self, bytes: usize) -> bool {
        let take_from = |used: &AtomicUsize, most: usize| {
            let more = |used: usize| Some(used + bytes).filter(|total| *total <= most);
            used.fetch_update(Relaxed, Relaxed, more).is_ok()
        };
        take_from(&self.own, OWN_ROOM)
            || (take_from(&SHARED, SHARED_ROOM) && take_from(&self.shared, usize::MAX))
    }

    pub fn is_full(&self) -> bool {
        self.shared.load(Relaxed) + self.own.load(Relaxed) > OWN_ROOM * 9 / 10
            && SHARED.load(Relaxed) > SHARED_ROOM - OWN_ROOM / 10
    }
}

impl Drop for Room {
    fn drop(&mut self) {
        SHARED.fetch_sub(*self.shared.get_mut(), Relaxed);
    }
}

/// A stretch of altitudes in one case.
#[derive(Debug, Clone)]
pub(crate) struct Piece {
    pub case: usize,
    /// As panels: end, middle, end, middle, …, end.
    pub altitudes: Vec<f64>,
    pub(super) kept: Option<Vec<Sweep>>,
}

impl Mesh {
    /// `read` of each altitude of `piece` and its medium.
    fn levels_of<'a, T>(
        &'a self,
        piece: &'a Piece,
        read: impl Fn(f64, &Medium) -> T + 'a,
    ) -> impl Iterator<Item = T> + 'a {
        piece.altitudes.iter().enumerate().map(move |(index, &altitude)| match &piece.kept {
            Some(sweeps) => read(altitude, &sweeps[index].medium),
            None => read(altitude, &self.medium(piece.case, altitude)),
        })
    }

    /// `read` of every altitude that the mesh resolves in a case, and its medium.
    pub fn levels<'a, T>(
        &'a self,
        case: usize,
        read: impl Fn(f64, &Medium) -> T + Copy + 'a,
    ) -> impl Iterator<Item = T> {
        self.pieces_of(case).iter().flat_map(move |piece| self.levels_of(piece, read))
    }

    pub fn pieces_of(&self, case: usize) -> &[Piece] {
        let [from, to] =
            [case, case + 1].map(|case| self.pieces.partition_point(|piece| piece.case < case));
        &self.pieces[from..to]
    }

    pub(super) fn sweeps<'a>(&self, piece: &'a Piece) -> Cow<'a, [Sweep]> {
        match &piece.kept {
            Some(sweeps) => sweeps.into(),
            None => self.filled(self.bare_sweeps(piece).into_owned()).into(),
        }
    }

    /// [`Self::sweeps`], for a reader that can do without their nodes.
    pub(super) fn bare_sweeps<'a>(&self, piece: &'a Piece) -> Cow<'a, [Sweep]> {
        if let Some(sweeps) = &piece.kept {
            return sweeps.into();
        }
        let store = Arc::default();
        self.levels_of(piece, |at, medium| Sweep::bare(at, *medium, &store)).collect()
    }

    /// `work` on each of `pieces` and its index, in order.
    pub(in crate::analysis) fn visit<T: Send>(
        &self,
        pieces: &[Piece],
        work: impl Fn(usize, &Piece) -> T + Sync,
    ) -> Vec<T> {
        let work = |(index, piece)| {
            self.interrupt.check();
            work(index, piece)
        };
        if sweep_count(pieces) < FEW {
            return pieces.iter().enumerate().map(work).collect();
        }
        pieces.par_iter().enumerate().map(work).collect()
    }
}

pub(super) fn sweep_count(pieces: &[Piece]) -> usize {
    pieces.iter().map(|piece| piece.altitudes.len()).sum()
}
