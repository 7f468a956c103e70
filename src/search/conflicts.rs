//! Which limits stand in each other's way: irreducible infeasible sets, by the deletion filter.

use super::engine::Engine;
use super::space::Relaxation;
use super::{BINDING, Search};
use crate::problem::{Design, Limit, LimitKind};

impl Search<'_> {
    /// If no design meets `limits`: those that the nearest one breaks or rests on.
    fn obstacles(&self, engine: &Engine, limits: &[Limit]) -> Option<Vec<Limit>> {
        if limits.is_empty() {
            return None;
        }
        let (mut engine, mut best) = (engine.clone(), None);
        engine.working_set.set_limits(limits);
        engine.working_set.ignore_score();
        self.explore_relaxed(&mut engine, &mut best);
        // What cannot be met with every list relaxed cannot be met with the lists.
        let has_lists = self.space.has(Relaxation::Choices) || self.space.has(Relaxation::Standard);
        if has_lists && best.take_if(|best| best.rating.is_feasible()).is_some() {
            engine.choose(Relaxation::Standard, &mut best);
        }
        let nearest = self.space.design(&best.filter(|best| !best.rating.is_feasible())?.x);
        Some(engine.working_set.tight(&nearest, limits, BINDING))
    }

    /// Each limit is left out in turn, and stays out if the others still cannot be met. Those that remain are one
    /// conflict, and those that were left out may hold another. To save searches, the limits that play no part
    /// at the `nearest` design are first left out together.
    pub(super) fn conflicts(&self, engine: &Engine, nearest: &Design) -> Vec<Vec<LimitKind>> {
        let (mut open, mut conflicts) = (self.problem.limits.clone(), Vec::new());
        let mut obstacles = Some(engine.working_set.tight(nearest, &open, BINDING));
        while let Some(tight) = obstacles {
            let is_enough = tight.len() < open.len() && self.obstacles(engine, &tight).is_some();
            let mut kept = if is_enough { tight } else { open.clone() };
            for limit in &open {
                let rest: Vec<Limit> =
                    kept.iter().filter(|other| *other != limit).copied().collect();
                if rest.len() < kept.len() && self.obstacles(engine, &rest).is_some() {
                    kept = rest;
                }
            }
            open.retain(|limit| !kept.contains(limit));
            conflicts.push(kept.iter().map(|limit| limit.kind).collect());
            obstacles = self.obstacles(engine, &open);
        }
        conflicts
    }
}
