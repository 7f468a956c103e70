//! The active set: the few places that have been the worst for some design.
//!
//! Looking only there bounds a design's true cost from below, at a thousandth of the price. The
//! search minimises that bound, judges its answer in full, adds the places that it had overlooked,
//! and repeats until there are none. So what it ends on is an optimum of the true score.

use std::borrow::Cow;

use super::space::Space;
use crate::analysis::{Chains, Effort, Goal, Mesh, Probe, ToleranceBox, WorstCorner};
use crate::antenna::field;
use crate::problem::{Design, Limit, LimitKind, MET_WITHIN, Objective};

/// Levels come in groups: the score, each kind of limit, and the clearances of the geometry.
pub(super) const SCORE: usize = 0;
const CLEARANCE: usize = LimitKind::ALL.len() + 1;
pub(super) const GROUPS: usize = CLEARANCE + 1;

/// The refinement keeps this far inside each limit, in nepers, so that rounded values still meet it.
const LIMIT_MARGIN: f64 = 1e-5;
const CLEARANCE_MARGIN: f64 = 1e-3;
/// A true level this far above the bound is worth a new probe: a score in dB, a limit in nepers.
const OVERLOOKED: [f64; 2] = [1e-5, 2e-6];
/// An estimate of the score that is this far off is worth another descent, dB.
const MISJUDGED: f64 = 2e-4;
/// How many probes one judgement may add to a goal.
const LEARNED_AT_ONCE: usize = 3;

/// What a design costs for breaking a limit at all, and again for each neper.
pub(super) const BREACH: f64 = 1e4;
/// What it costs if its antenna cannot be built.
pub(super) const UNBUILDABLE: f64 = 1e9;

/// How good a design is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Rating {
    /// dB.
    pub score: f64,
    /// The sum of the broken limits' excesses, in nepers.
    pub violation: f64,
}

impl Rating {
    pub fn new(score: f64, excesses: impl Iterator<Item = f64>) -> Self {
        Self { score, violation: excesses.filter(|excess| *excess > MET_WITHIN).sum() }
    }

    fn of(levels: &[f64; CLEARANCE]) -> Self {
        Self::new(levels[SCORE].max(0.0), levels[1..].iter().copied())
    }

    /// One number by which every design that meets the limits beats every design that does not.
    pub fn cost(&self) -> f64 {
        self.score + if self.violation > 0.0 { BREACH * (1.0 + self.violation) } else { 0.0 }
    }
}

/// The probes at one place in the tolerance box, with their groups.
#[derive(Debug, Clone)]
struct Corner {
    offsets: Vec<f64>,
    probes: Vec<(usize, Probe)>,
}

/// The goals, and where to look for each.
#[derive(Debug, Clone)]
pub(super) struct ActiveSet {
    goals: [Option<Goal>; CLEARANCE],
    corners: Vec<Corner>,
    /// A floor under h, m, that holds whatever the limits are.
    least_height: f64,
}

fn group_of(goal: &Goal) -> usize {
    match goal {
        Goal::Score(_) => SCORE,
        Goal::Limit(limit) => limit.kind as usize + 1,
    }
}

impl ActiveSet {
    pub fn new(objective: Objective) -> Self {
        let mut goals = [None; CLEARANCE];
        goals[SCORE] = Some(Goal::Score(objective));
        Self { goals, corners: Vec::new(), least_height: 0.0 }
    }

    /// Puts `limits` in force. The probes of every limit stay, since they do not depend on its bound.
    pub fn set_limits(&mut self, limits: &[Limit]) {
        self.goals[1..].fill(None);
        let floor = Limit { kind: LimitKind::EffectiveHeight, bound: self.least_height };
        let is_lower = |limit: &Limit| limit.kind != floor.kind || limit.bound < floor.bound;
        let floor = (floor.bound > 0.0 && limits.iter().all(is_lower)).then_some(floor);
        for goal in limits.iter().copied().chain(floor).map(Goal::Limit) {
            self.goals[group_of(&goal)] = Some(goal);
        }
    }

    /// Puts `limits` in force, with a floor under h that stays when they change.
    pub fn keep_height(&mut self, least_height: f64, limits: &[Limit]) {
        self.least_height = least_height;
        self.set_limits(limits);
    }

    /// Makes every design that meets the limits as good as any other.
    pub fn ignore_score(&mut self) {
        self.goals[SCORE] = None;
    }

    pub fn ignores_score(&self) -> bool {
        self.goals[SCORE].is_none()
    }

    pub fn add(&mut self, goal: &Goal, offsets: &[f64], probe: Probe) {
        let index =
            self.corners.iter().position(|corner| corner.offsets == offsets).unwrap_or_else(|| {
                self.corners.push(Corner { offsets: offsets.to_vec(), probes: Vec::new() });
                self.corners.len() - 1
            });
        let (group, probes) = (group_of(goal), &mut self.corners[index].probes);
        if !probes.iter().any(|known| known.0 == group && known.1.is_same(&probe)) {
            // The cheap ones come first, so that a hopeless design is dropped sooner.
            probes.insert(if probe.is_cheap() { 0 } else { probes.len() }, (group, probe));
        }
    }

    /// Drops the probes that [`Probe::widened`] made.
    pub fn narrow(&mut self) {
        for corner in &mut self.corners {
            corner.probes.retain(|(_, probe)| !probe.is_wide());
        }
    }

    /// The same with estimates in place of its costly averages, if it has any.
    pub fn coarsened(&self, mesh: &Mesh) -> Option<Self> {
        let (mut rough, mut changed) = (self.clone(), false);
        for (_, probe) in rough.corners.iter_mut().flat_map(|corner| &mut corner.probes) {
            if let Some(coarse) = probe.coarsened(mesh) {
                (*probe, changed) = (coarse, true);
            }
        }
        changed.then_some(rough)
    }

    pub fn is_cheap(&self) -> bool {
        self.corners.iter().flat_map(|corner| &corner.probes).all(|(_, probe)| probe.is_cheap())
    }

    /// Passes each probe's group and level to `visit`, until that returns false. `clearances` adds
    /// those of the geometry. Returns false if the antenna cannot be built at some corner.
    fn visit(
        &self,
        tolerance_box: &ToleranceBox,
        design: &Design,
        clearances: bool,
        mut visit: impl FnMut(usize, f64) -> bool,
    ) -> bool {
        let mut shifted = Cow::Borrowed(design);
        for corner in &self.corners {
            if !corner.offsets.is_empty() {
                tolerance_box.shift(design, &corner.offsets, shifted.to_mut());
            }
            let Ok(circuit) = shifted.circuit(tolerance_box.field) else { return false };
            let mut chains = Chains::default();
            for (group, probe) in &corner.probes {
                let Some(goal) = &self.goals[*group] else { continue };
                let level = goal.probe_above(
                    probe,
                    tolerance_box.mesh,
                    &circuit,
                    f64::NEG_INFINITY,
                    &mut chains,
                );
                if !visit(*group, goal.steadied(level)) {
                    return true;
                }
            }
            if clearances {
                for clearance in field::clearances(&shifted.antenna.geometry) {
                    visit(CLEARANCE, CLEARANCE_MARGIN - clearance.min(1e3));
                }
            }
        }
        true
    }

    /// Each goal's highest level, or lower ones if the cost is already over `cutoff`.
    fn levels(
        &self,
        tolerance_box: &ToleranceBox,
        design: &Design,
        cutoff: f64,
    ) -> Option<[f64; CLEARANCE]> {
        let mut levels = [f64::NEG_INFINITY; CLEARANCE];
        let mut numbers = true;
        let built = self.visit(tolerance_box, design, false, |group, level| {
            numbers &= !level.is_nan();
            if level <= levels[group] {
                return true;
            }
            levels[group] = level;
            (group != SCORE && level <= MET_WITHIN) || Rating::of(&levels).cost() <= cutoff
        });
        (built && numbers).then_some(levels)
    }

    /// The score and the broken limits that the probes see, or `None` if it cannot be built.
    pub fn faults(
        &self,
        tolerance_box: &ToleranceBox,
        design: &Design,
    ) -> Option<(f64, Vec<LimitKind>)> {
        let levels = self.levels(tolerance_box, design, f64::INFINITY)?;
        Some((
            levels[SCORE],
            LimitKind::ALL
                .into_iter()
                .filter(|kind| levels[*kind as usize + 1] > MET_WITHIN)
                .collect(),
        ))
    }

    /// Those of `limits`, which are in force, that the probes see `design` break or come within `margin` of.
    pub fn tight(
        &self,
        tolerance_box: &ToleranceBox,
        design: &Design,
        limits: &[Limit],
        margin: f64,
    ) -> Vec<Limit> {
        let levels = self.levels(tolerance_box, design, f64::INFINITY);
        let is_tight =
            |limit: &&Limit| levels.is_none_or(|levels| levels[limit.kind as usize + 1] > -margin);
        limits.iter().filter(is_tight).copied().collect()
    }

    /// A lower bound of the design's cost. It may stop at any value over `cutoff`.
    pub fn cost(&self, tolerance_box: &ToleranceBox, design: &Design, cutoff: f64) -> f64 {
        match self.levels(tolerance_box, design, cutoff) {
            Some(levels) => Rating::of(&levels).cost().min(UNBUILDABLE),
            None => {
                let overlap: f64 = field::clearances(&design.antenna.geometry)
                    .iter()
                    .map(|clearance| (-clearance).clamp(0.0, 1e3))
                    .sum();
                UNBUILDABLE * (1.0 + overlap)
            }
        }
    }

    /// Every probe's group and level, with the refinement's margins, in an order that stays fixed.
    pub fn rows(
        &self,
        tolerance_box: &ToleranceBox,
        space: &Space,
        x: &[f64],
    ) -> Option<Vec<(usize, f64)>> {
        let mut rows = Vec::with_capacity(48);
        let built =
            self.visit(tolerance_box, &space.design(x), space.varies_shape(), |group, level| {
                rows.push((group, if group == SCORE { level } else { level + LIMIT_MARGIN }));
                true
            });
        (built && rows.iter().all(|(_, level)| level.is_finite())).then_some(rows)
    }

    /// Makes the estimates among the probes exact at `design`. Returns whether they had been off.
    pub fn calibrate(&mut self, tolerance_box: &ToleranceBox, design: &Design) -> bool {
        let (Some(goal), mesh) = (self.goals[SCORE], tolerance_box.mesh) else { return false };
        let [mut before, mut after] = [0.0_f64; 2];
        for corner in &mut self.corners {
            let build = tolerance_box.shifted(design, &corner.offsets);
            let Ok(circuit) = build.circuit(tolerance_box.field) else { continue };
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

    /// The design's true rating, and whether the probes fell short of it. Those that were missing
    /// are added; with `widen`, so are probes that follow them as the design moves.
    pub fn judge(
        &mut self,
        tolerance_box: &ToleranceBox,
        design: &Design,
        widen: bool,
    ) -> (Rating, bool) {
        let mut learned = self.calibrate(tolerance_box, design);
        let mut levels = self
            .levels(tolerance_box, design, f64::INFINITY)
            .unwrap_or([f64::NEG_INFINITY; CLEARANCE]);
        // Where only the limits count, one that is surely broken says enough.
        if self.ignores_score() && Rating::of(&levels).violation > 0.0 {
            return (Rating::of(&levels), false);
        }
        for goal in self.goals.into_iter().flatten() {
            let group = group_of(&goal);
            let known = levels[group];
            // A limit that is met matters only once it has a probe at all.
            let floor = if group == SCORE || known == f64::NEG_INFINITY {
                known
            } else {
                known.max(-LIMIT_MARGIN)
            };
            let mut corners = tolerance_box.corners(&goal, design, floor, Effort::Quick);
            corners.iter_mut().for_each(|corner| corner.level = goal.steadied(corner.level));
            levels[group] = corners.first().map_or(known, |corner| corner.level);
            let overlooked = |corner: &WorstCorner| {
                corner.level > floor + OVERLOOKED[group.min(1)]
                    || (group != SCORE && floor <= MET_WITHIN && corner.level > MET_WITHIN)
            };
            for WorstCorner { offsets, probe, .. } in
                corners.into_iter().take(LEARNED_AT_ONCE).filter(overlooked)
            {
                learned = true;
                if let Some(wide) = widen.then(|| probe.widened(tolerance_box.mesh)).flatten() {
                    self.add(&goal, &offsets, wide);
                }
                self.add(&goal, &offsets, probe);
            }
        }
        (Rating::of(&levels), learned)
    }
}
