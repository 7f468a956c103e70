//! The places that have been the worst for any design on one mesh.
//!
//! A place bounds its goal from below for every receiver, so what one search finds serves all the others.

use crate::analysis::Probe;

/// Probes, each with the index of its goal among a working set's terms.
#[derive(Debug, Clone, Default)]
pub(super) struct Pool(Vec<(usize, Probe)>);

impl Pool {
    pub fn add(&mut self, term: usize, probe: Probe) {
        if !self.of(term).any(|known| known.is_same(&probe)) {
            self.0.push((term, probe));
        }
    }

    pub fn extend(&mut self, other: Self) {
        other.0.into_iter().for_each(|(term, probe)| self.add(term, probe));
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn of(&self, term: usize) -> impl Iterator<Item = &Probe> {
        self.0.iter().filter(move |(own, _)| *own == term).map(|(_, probe)| probe)
    }
}
