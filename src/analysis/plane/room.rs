//! The memory that meshes may keep. A piece that finds no room is built again whenever it is read, which is
//! slower and changes no result.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// The bytes that all the meshes of a process may keep together.
const ALL_ROOM: usize = 390_000_000;
/// A mesh may grow past this many bytes only while it leaves room for two more of this size. One huge mesh
/// therefore does not slow down the small ones that are made beside it.
const SMALL_MESH: usize = 24_000_000;

static USED: AtomicUsize = AtomicUsize::new(0);

/// The bytes that one mesh keeps.
#[derive(Debug, Default)]
pub(super) struct Room {
    bytes: AtomicUsize,
    is_doubled: AtomicBool,
}

impl Room {
    /// What all meshes together may keep after this one has taken `bytes` more.
    fn limit(&self, bytes: usize) -> usize {
        if self.bytes.load(Relaxed) + bytes <= SMALL_MESH {
            ALL_ROOM
        } else {
            ALL_ROOM - 2 * SMALL_MESH
        }
    }

    /// Takes `bytes`, if they are to be had.
    pub fn take(&self, bytes: usize) -> bool {
        let more = |used: usize| Some(used + bytes).filter(|total| *total <= self.limit(bytes));
        let is_taken = USED.fetch_update(Relaxed, Relaxed, more).is_ok();
        self.bytes.fetch_add(if is_taken { bytes } else { 0 }, Relaxed);
        is_taken
    }

    /// Doubles the bytes that this mesh keeps. It is granted only once.
    pub fn double(&self) -> bool {
        !self.is_doubled.swap(true, Relaxed) && self.take(self.bytes.load(Relaxed))
    }

    /// Whether so little is left that a piece is not worth building to see if it fits.
    pub fn is_full(&self) -> bool {
        let large_piece = SMALL_MESH / 10;
        USED.load(Relaxed) + large_piece > self.limit(large_piece)
    }
}

impl Drop for Room {
    fn drop(&mut self) {
        USED.fetch_sub(*self.bytes.get_mut(), Relaxed);
    }
}
