//! A design's true rating, and the places that the working set had overlooked.

use super::{LIMIT_MARGIN, Levels, Rating, SCORE, SLACK, TERMS, Term, WorkingSet, index_of};
use crate::analysis::{Effort, Probe, WorstCorner};
use crate::problem::{Design, MET_WITHIN};

/// A place gets a probe if its level is this far above what the probes see: for a score in dB, and for a
/// limit in nepers. The second is well inside [`LIMIT_MARGIN`].
const SCORE_OVERLOOKED: f64 = 1e-5;
const LIMIT_OVERLOOKED: f64 = 2e-6;
/// An estimate of the score that is this far off is worth another descent, dB.
const MISJUDGED: f64 = 2e-4;
/// How many probes one judgement may add to a goal. Each one slows every later evaluation.
const ADDED_AT_ONCE: usize = 3;

/// How a design is judged.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::search) enum Manner {
    /// The costly goals are read only if the cheap ones show nothing that would move the design.
    Lazy,
    Full,
    /// In full, and the places that were overlooked also get probes that follow them as the design moves.
    Widening,
}

/// The goals for which a judgement takes the known places for the whole mesh. Unless there are none, its rating is
/// only a lower bound, which the caller must check.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::search) enum Trust {
    Nothing,
    /// The limits that are costly to read, if the design is well inside them.
    SlackLimits,
    CostlyLimits,
    /// Every limit, and whatever is minimised if the pool has places for it.
    Pool,
}

/// Where a judgement looks for a goal's worst places.
#[derive(Clone, Copy)]
enum Source {
    Pool,
    Mesh { widen: bool },
}

impl<'a> WorkingSet<'a> {
    /// Makes the RMS probes exact at `design`. Returns whether they had been off.
    pub fn calibrate(&mut self, design: &Design) -> bool {
        let Some(Term { goal, .. }) = self.terms[SCORE] else { return false };
        let (builds, mesh) = (self.builds, self.builds.mesh);
        let [mut before, mut after] = [0.0_f64; 2];
        for corner in &mut self.corners {
            let build = builds.shifted(design, &corner.offsets);
            let Ok(circuit) = build.circuit(builds.field) else { continue };
            for (_, probe) in &mut corner.probes {
                if let Some(exact) = probe.calibrated(mesh, &circuit) {
                    before = before.max(goal.probe(probe, mesh, &circuit));
                    after = after.max(goal.probe(&exact, mesh, &circuit));
                    *probe = exact;
                }
            }
        }
        (after - before).abs() > MISJUDGED
    }

    /// The pool's probes of the term at `index`, if it has any.
    fn pooled(&self, index: usize) -> Option<impl Iterator<Item = &'a Probe> + use<'a>> {
        let mut probes = self.pool?.of(index).peekable();
        probes.peek().is_some().then_some(probes)
    }

    /// Whether the `level` that the known places give a `term` may stand for its true one.
    fn trusts(&self, term: &Term, level: f64) -> bool {
        let is_costly_limit = term.goal.is_costly() && !term.is_minimised && level.is_finite();
        match self.trust {
            Trust::Nothing => false,
            Trust::SlackLimits => is_costly_limit && level < term.ceiling - SLACK,
            Trust::CostlyLimits => is_costly_limit,
            Trust::Pool => !term.is_minimised || self.pooled(index_of(&term.goal)).is_some(),
        }
    }

    /// Reads one `term` of `design` at a `source`, raises its entry in `levels`, and adds the places that the probes
    /// overlooked. Returns whether there were any.
    fn read(&mut self, term: Term, design: &Design, source: Source, levels: &mut Levels) -> bool {
        let Term { goal, is_minimised, ceiling, .. } = term;
        let index = index_of(&goal);
        let seen = levels[index];
        // Once a limit has a probe, its other places matter only where they come near the ceiling.
        let needs_level =
            is_minimised || (seen == f64::NEG_INFINITY && self.pooled(index).is_none());
        let floor = if needs_level { seen } else { seen.max(ceiling - LIMIT_MARGIN) };
        let mut corners = match (source, self.pooled(index)) {
            (Source::Pool, Some(probes)) => {
                self.builds.corners_among(&goal, design, &mut { probes })
            }
            (Source::Pool, None) => return false,
            (Source::Mesh { .. }, _) => self.builds.corners(&goal, design, floor, Effort::Quick),
        };
        corners.iter_mut().for_each(|corner| corner.level = goal.snap_phase(corner.level));
        levels[index] = corners.first().map_or(seen, |corner| corner.level.max(seen));
        let slack = if is_minimised { SCORE_OVERLOOKED } else { LIMIT_OVERLOOKED };
        let breaks = |level: f64| level - ceiling > MET_WITHIN;
        corners.truncate(ADDED_AT_ONCE);
        corners.retain(|corner| {
            corner.level > floor + slack || (breaks(corner.level) && !breaks(floor))
        });
        let mut has_grown = false;
        for WorstCorner { offsets, probe, .. } in corners {
            if let Source::Mesh { widen } = source {
                if let Some(wide) = widen.then(|| probe.widened(self.builds.mesh, design)).flatten()
                {
                    self.add(&goal, &offsets, wide);
                }
                self.found.add(index, probe.clone());
                has_grown = true;
            }
            has_grown |= self.add(&goal, &offsets, probe);
        }
        has_grown
    }

    /// The design's true rating, and whether the probes fell short of it. The places that they overlooked are
    /// added. A lazy judgement stops as soon as it has found some, and then has no rating.
    pub fn judge(&mut self, design: &Design, manner: Manner) -> (Option<Rating>, bool) {
        let mut has_grown = self.calibrate(design);
        let mut levels = self.levels(design, f64::INFINITY).unwrap_or([f64::NEG_INFINITY; TERMS]);
        // Where only the limits count, it is enough to know that one is broken.
        if self.ignores_score() && !self.rating(&levels).is_feasible() {
            return (Some(self.rating(&levels)), false);
        }
        let mut terms: Vec<Term> = self.terms.into_iter().flatten().collect();
        for term in &terms {
            has_grown |= self.pool.is_some() && self.read(*term, design, Source::Pool, &mut levels);
        }
        terms.retain(|term| !self.trusts(term, levels[index_of(&term.goal)]));
        // Of the costly goals, those that are nearest to their ceilings are the likeliest to move the design.
        let room = |term: &Term| {
            if !term.goal.is_costly() {
                f64::NEG_INFINITY
            } else {
                term.ceiling - levels[index_of(&term.goal)]
            }
        };
        terms.sort_by(|a, b| room(a).total_cmp(&room(b)));
        let (source, mut may_stop) =
            (Source::Mesh { widen: manner == Manner::Widening }, has_grown);
        for term in terms {
            may_stop |= has_grown && term.goal.is_costly();
            if may_stop && manner == Manner::Lazy {
                return (None, true);
            }
            has_grown |= self.read(term, design, source, &mut levels);
        }
        (Some(self.rating(&levels)), has_grown)
    }
}
