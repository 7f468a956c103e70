//! The working set: the few places that have been the worst for some design.
//!
//! A score or a limit must hold at infinitely many altitudes, frequencies and tolerances. This is the exchange
//! method for such problems (López and Still, *Semi-infinite programming*, 2005, survey the field). The working
//! set gives a lower bound of a design's cost, a thousand times as quickly as the whole mesh. The search minimises
//! that bound, judges its answer on the whole mesh, adds the places that it had overlooked, and repeats until
//! there are none. It therefore ends on an optimum of the true score.

mod judgement;

use std::borrow::Cow;

use super::pool::Pool;
use super::refinement::{Row, RowKind};
use crate::analysis::{ChainCache, Goal, Probe, ToleranceBox, UNBUILDABLE};
use crate::antenna::field;
use crate::problem::{Design, Limit, LimitKind, MET_WITHIN, Objective, Slot};
pub(super) use judgement::{Manner, Trust};

/// The refinement keeps this far inside each limit, in nepers, so that rounded values still meet it.
const LIMIT_MARGIN: f64 = 1e-5;
/// The same for the clearances of the geometry.
const CLEARANCE_MARGIN: f64 = 1e-3;
/// A clearance counts as no wider than this, and an overlap as no deeper, so that both stay finite.
const WIDEST_CLEARANCE: f64 = 1e3;
/// A design is well inside a limit from this many nepers on.
const SLACK: f64 = 0.05;
/// About how many rows a refinement has. It only sizes an allocation, which is far slower above a kilobyte.
const USUAL_ROWS: usize = 40;

/// The cost of breaking a limit at all, and again of each neper past it. No score comes near it.
pub(super) const BREACH: f64 = 1e4;

/// How good a design is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Rating {
    /// What is being minimised: as a rule the objective, dB.
    pub score: f64,
    /// The sum of the broken limits' excesses, in nepers.
    pub violation: f64,
}

impl Rating {
    pub fn new(score: f64, excesses: impl Iterator<Item = f64>) -> Self {
        Self { score, violation: excesses.filter(|excess| *excess > MET_WITHIN).sum() }
    }

    pub fn is_feasible(&self) -> bool {
        self.violation == 0.0
    }

    /// One number by which every design that meets the limits beats every design that does not.
    pub fn cost(&self) -> f64 {
        self.score + if self.is_feasible() { 0.0 } else { BREACH * (1.0 + self.violation) }
    }
}

/// The part that one goal plays in a search.
#[derive(Debug, Clone, Copy)]
struct Term {
    goal: Goal,
    /// The search minimises the highest level among the goals that have this set.
    is_minimised: bool,
    /// The level that must not be passed: 0 for a limit, and infinite where there is none.
    ceiling: f64,
    /// How much of its level the refinement penalises like one neper of a limit's.
    unit: f64,
}

impl Term {
    fn minimised(goal: Goal) -> Self {
        Self { goal, is_minimised: true, ceiling: f64::INFINITY, unit: 1.0 }
    }

    fn bounded(goal: Goal, ceiling: f64) -> Self {
        Self { goal, is_minimised: false, ceiling, unit: 1.0 }
    }
}

/// There is room for the score, for each kind of limit, and for the loss of signal.
const SCORE: usize = 0;
const LOSS: usize = 1 + LimitKind::ALL.len();
const TERMS: usize = LOSS + 1;

fn index_of(goal: &Goal) -> usize {
    match goal {
        Goal::Score(_) => SCORE,
        Goal::Limit(limit) => 1 + limit.kind as usize,
        Goal::Loss => LOSS,
    }
}

/// The highest level of each term. It is −∞ for one that is not in force, or has no probe yet.
type Levels = [f64; TERMS];

/// The probes at one place in the tolerance box, each with the index of its term.
#[derive(Debug, Clone)]
struct Corner {
    offsets: Vec<f64>,
    probes: Vec<(usize, Probe)>,
}

/// The goals of a search, and where to look for each.
#[derive(Debug, Clone)]
pub(super) struct WorkingSet<'a> {
    pub builds: ToleranceBox<'a>,
    terms: [Option<Term>; TERMS],
    corners: Vec<Corner>,
    /// A floor under h, m, that holds whatever the limits are.
    least_height: f64,
    /// The places that other searches have found. A judgement looks there before it reads the mesh.
    pub pool: Option<&'a Pool>,
    pub trust: Trust,
    /// The places that its own judgements have found on the mesh.
    pub found: Pool,
}

/// The probes of a working set, kept for a later one of the same problem.
#[derive(Debug, Clone, Default)]
pub(super) struct Probes(Vec<Corner>);

impl<'a> WorkingSet<'a> {
    /// It has no limits and no probes yet.
    pub fn new(builds: ToleranceBox<'a>, objective: Objective, least_height: f64) -> Self {
        let mut terms = [None; TERMS];
        terms[SCORE] = Some(Term::minimised(Goal::Score(objective)));
        Self {
            builds,
            terms,
            corners: Vec::new(),
            least_height,
            pool: None,
            trust: Trust::Nothing,
            found: Pool::default(),
        }
    }

    pub fn into_probes(self) -> Probes {
        Probes(self.corners)
    }

    /// Takes the probes of another working set, which may have worked on another field.
    pub fn set_probes(&mut self, probes: Probes) {
        self.corners = probes.0;
    }

    /// Puts `limits` in force. The probes of every limit stay, since they do not depend on its bound.
    pub fn set_limits(&mut self, limits: &[Limit]) {
        for term in &mut self.terms {
            term.take_if(|term| matches!(term.goal, Goal::Limit(_)));
        }
        let floor = Limit { kind: LimitKind::EffectiveHeight, bound: self.least_height };
        let is_lower = |limit: &Limit| limit.kind != floor.kind || limit.bound < floor.bound;
        let floor = (floor.bound > 0.0 && limits.iter().all(is_lower)).then_some(floor);
        for goal in limits.iter().copied().chain(floor).map(Goal::Limit) {
            self.terms[index_of(&goal)] = Some(Term::bounded(goal, 0.0));
        }
    }

    /// Makes every design that meets the limits as good as any other.
    pub fn ignore_score(&mut self) {
        (self.terms[SCORE], self.terms[LOSS]) = (None, None);
    }

    /// Minimises the highest level among `goals` in place of the score, which must now stay within `allowance` of
    /// `optimum`. If a limit of a goal's kind is in force, that limit stays, and its own level is minimised.
    pub fn prefer(&mut self, goals: &[Goal], optimum: f64, allowance: f64) {
        let bounded =
            |term: Term| Term { unit: allowance, ..Term::bounded(term.goal, optimum + allowance) };
        self.terms[SCORE] = self.terms[SCORE].map(bounded);
        for &goal in goals {
            self.terms[index_of(&goal)].get_or_insert(Term::minimised(goal)).is_minimised = true;
        }
    }

    /// Keeps the level of [`Goal::Loss`] under a `ceiling`, whatever the limits are.
    pub fn bound_loss(&mut self, ceiling: Option<f64>) {
        self.terms[LOSS] = ceiling.map(|ceiling| Term::bounded(Goal::Loss, ceiling));
    }

    pub fn ignores_score(&self) -> bool {
        self.terms[SCORE].is_none()
    }

    /// Returns whether the probe is a new one.
    pub fn add(&mut self, goal: &Goal, offsets: &[f64], probe: Probe) -> bool {
        let known = self.corners.iter().position(|corner| corner.offsets == offsets);
        let corner = known.unwrap_or_else(|| {
            self.corners.push(Corner { offsets: offsets.to_vec(), probes: Vec::new() });
            self.corners.len() - 1
        });
        let (index, probes) = (index_of(goal), &mut self.corners[corner].probes);
        let is_new = !probes.iter().any(|(own, known)| *own == index && known.is_same(&probe));
        if is_new {
            // The cheap ones come first, so that a hopeless design is dropped sooner.
            probes.insert(if probe.is_cheap() { 0 } else { probes.len() }, (index, probe));
        }
        is_new
    }

    /// Drops the probes that [`Probe::widened`] made.
    pub fn narrow(&mut self) {
        for corner in &mut self.corners {
            corner.probes.retain(|(_, probe)| !probe.is_wide());
        }
    }

    /// Drops the probes of the costly limits that `design` is well inside, if there is a pool to bring them back.
    pub fn prune(&mut self, design: &Design) {
        if self.pool.is_none() {
            return;
        }
        let Self { builds, terms, .. } = *self;
        for Corner { offsets, probes } in &mut self.corners {
            let build = builds.shifted(design, offsets);
            let Ok(circuit) = build.circuit(builds.field) else { continue };
            probes.retain(|(index, probe)| {
                let costly = terms[*index].filter(|term| term.goal.is_costly());
                costly.is_none_or(|term| term.goal.probe(probe, builds.mesh, &circuit) > -SLACK)
            });
        }
        self.corners.retain(|corner| !corner.probes.is_empty());
    }

    /// A copy whose RMS probes use the coarse grid, or `None` if it has no RMS probes.
    pub fn coarsened(&self) -> Option<Self> {
        let (mut rough, mut changed) = (self.clone(), false);
        for (_, probe) in rough.corners.iter_mut().flat_map(|corner| &mut corner.probes) {
            if let Some(coarse) = probe.coarsened(self.builds.mesh) {
                (*probe, changed) = (coarse, true);
            }
        }
        changed.then_some(rough)
    }

    pub fn is_cheap(&self) -> bool {
        self.corners.iter().flat_map(|corner| &corner.probes).all(|(_, probe)| probe.is_cheap())
    }

    /// Passes the level of each probe to `visit`, with the index of its term, until that returns false. With
    /// `clearances`, those of the geometry follow with no index. Returns false if some corner cannot be built.
    /// If only one value has `moved`, the goals that do not depend on it are not read, and have no level.
    fn for_each_level(
        &self,

        design: &Design,
        clearances: bool,
        moved: Option<Slot>,
        mut visit: impl FnMut(Option<usize>, Option<f64>) -> bool,
    ) -> bool {
        let (builds, mut shifted) = (self.builds, Cow::Borrowed(design));
        for corner in &self.corners {
            if !corner.offsets.is_empty() {
                design.shift_into(builds.tolerances, &corner.offsets, shifted.to_mut());
            }
            let Ok(circuit) = shifted.circuit(builds.field) else { return false };
            let mut chains = ChainCache::default();
            for (index, probe) in &corner.probes {
                let Some(Term { goal, .. }) = &self.terms[*index] else { continue };
                let level = moved.is_none_or(|slot| goal.is_moved_by(slot, design)).then(|| {
                    goal.snap_phase(goal.probe_above(
                        probe,
                        builds.mesh,
                        &circuit,
                        f64::NEG_INFINITY,
                        &mut chains,
                    ))
                });
                if !visit(Some(*index), level) {
                    return true;
                }
            }
            if clearances {
                for clearance in field::clearances(&shifted.antenna.geometry) {
                    visit(None, Some(CLEARANCE_MARGIN - clearance.min(WIDEST_CLEARANCE)));
                }
            }
        }
        true
    }

    /// How far `level` passes the ceiling of the term at `index`.
    fn excess(&self, index: usize, level: f64) -> f64 {
        self.terms[index].map_or(f64::NEG_INFINITY, |term| level - term.ceiling)
    }

    fn is_minimised(&self, index: usize) -> bool {
        self.terms[index].is_some_and(|term| term.is_minimised)
    }

    fn rating(&self, levels: &Levels) -> Rating {
        let mut score = None;
        let excesses = self.terms.iter().enumerate().filter_map(|(index, term)| {
            let (term, level) = (term.as_ref()?, levels[index]);
            if term.is_minimised {
                // A probe of one side of the deviation may be negative, but no score is.
                let level = if index == SCORE { level.max(0.0) } else { level };
                score = Some(score.map_or(level, |most: f64| most.max(level)));
            }
            Some(level - term.ceiling)
        });
        let violation = Rating::new(0.0, excesses).violation;
        Rating { score: score.unwrap_or(0.0), violation }
    }

    /// What the probes see, or lower levels once the cost is over `cutoff`. `None` if the design cannot be
    /// built, or a level is not a number.
    fn levels(&self, design: &Design, cutoff: f64) -> Option<Levels> {
        let (mut levels, mut has_nan) = ([f64::NEG_INFINITY; TERMS], false);
        let is_built = self.for_each_level(design, false, None, |index, level| {
            let level = level.unwrap_or(f64::NAN);
            has_nan |= level.is_nan();
            let Some(index) = index.filter(|index| level > levels[*index]) else { return true };
            levels[index] = level;
            let counts = self.is_minimised(index) || self.excess(index, level) > MET_WITHIN;
            !counts || self.rating(&levels).cost() <= cutoff
        });
        (is_built && !has_nan).then_some(levels)
    }

    /// The `known` rating of `design`, or a worse one if the probes prove it.
    pub fn at_least(&self, design: &Design, known: Rating) -> Rating {
        let Some(mut levels) = self.levels(design, f64::INFINITY) else { return known };
        // The probes of an RMS deviation are estimates, and prove nothing.
        if matches!(self.terms[SCORE], Some(Term { goal: Goal::Score(Objective::Rms), .. })) {
            levels[SCORE] = f64::NEG_INFINITY;
        }
        let seen = self.rating(&levels);
        Rating {
            score: known.score.max(seen.score),
            violation: known.violation.max(seen.violation),
        }
    }

    /// The objective, and each broken limit with its value, as the probes see them. `None` if the design cannot be built.
    pub fn score_and_breaches(&self, design: &Design) -> Option<(f64, Vec<(Limit, f64)>)> {
        let levels = self.levels(design, f64::INFINITY)?;
        let broken = self.terms.iter().zip(levels).filter_map(|(term, level)| match (*term)? {
            Term { goal: Goal::Limit(limit), ceiling, .. } if level - ceiling > MET_WITHIN => {
                Some((limit, limit.value_at(level)))
            }
            _ => None,
        });
        Some((levels[SCORE], broken.collect()))
    }

    /// Those of `limits` that `design` breaks or comes within `margin` of, as the probes see it.
    pub fn tight(&self, design: &Design, limits: &[Limit], margin: f64) -> Vec<Limit> {
        let levels = self.levels(design, f64::INFINITY);
        let is_tight = |limit: &Limit| {
            levels.is_none_or(|levels| levels[index_of(&Goal::Limit(*limit))] > -margin)
        };
        limits.iter().copied().filter(is_tight).collect()
    }

    /// A lower bound of the design's cost. It may stop at any value over `cutoff`.
    pub fn cost(&self, design: &Design, cutoff: f64) -> f64 {
        if let Some(levels) = self.levels(design, cutoff) {
            return self.rating(&levels).cost().min(UNBUILDABLE);
        }
        // The depth of the overlap leads an evolution towards antennas that can be built.
        let clearances = field::clearances(&design.antenna.geometry);
        let overlaps = clearances.iter().map(|clearance| (-clearance).clamp(0.0, WIDEST_CLEARANCE));
        UNBUILDABLE * (1.0 + overlaps.sum::<f64>())
    }

    /// Every probe as the refinement takes it, in an order that does not depend on the design.
    pub fn rows(&self, design: &Design, clearances: bool, moved: Option<Slot>) -> Option<Vec<Row>> {
        let (mut rows, mut is_finite) = (Vec::with_capacity(USUAL_ROWS), true);
        let is_built = self.for_each_level(design, clearances, moved, |index, level| {
            is_finite &= level.is_none_or(f64::is_finite);
            let level = level.unwrap_or(f64::NAN);
            let Some(index) = index else {
                rows.push((RowKind::Clearance, level + LIMIT_MARGIN));
                return true;
            };
            if self.is_minimised(index) {
                rows.push((RowKind::Minimised, level));
            }
            if let Some(term) = self.terms[index].filter(|term| term.ceiling.is_finite()) {
                let excess = (level - term.ceiling + LIMIT_MARGIN) / term.unit;
                rows.push((RowKind::Limit(index), excess));
            }
            true
        });
        (is_built && is_finite).then_some(rows)
    }
}
