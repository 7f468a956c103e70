//! The worst that a goal gets while every value stays within its tolerance.

mod bench;
mod monte_carlo;
mod sensitivity;

use num_complex::Complex64;
use rayon::prelude::*;

use crate::analysis::focus::Focus;
use crate::analysis::maximiser::{Maximiser, Sense, Trial, panels};
use crate::analysis::stability::least_stable;
use crate::analysis::{Goal, Mesh, Probe};
use crate::antenna::FieldMap;
use crate::problem::{Circuit, Design, Limit, LimitKind, Objective, Slot, Tolerance};
pub(crate) use bench::{Band, BenchReading, Dummy, bench_card};
pub(crate) use monte_carlo::MonteCarlo;
pub(crate) use sensitivity::{Sensitivity, prepare_sensitivities, scores_and_sensitivities};

/// The level of every goal for an antenna that cannot be built.
pub(crate) const UNBUILDABLE: f64 = 1e9;
/// Every corner is tried up to this many toleranced values, or up to the second number for a mere formula.
const ENUMERATED: usize = 10;
const ENUMERATED_FOR_FORMULA: usize = 16;
/// How many of a corner's peaks are followed to their own worst corner.
const FOLLOWED: usize = 4;
/// The most builds that following them may read on the whole mesh.
const MOST_VISITED: usize = 16;
/// A quick search does not read a build whose probe of a limit is this many nepers too low to matter.
const REACH: f64 = 0.1;
/// The sweeps from which a build's RMS deviation is estimated, in each case.
const RMS_SWEEPS: usize = 24;
/// If a build's true level is this far from what a focus gave, a new focus is made there, up to so many in all.
const MISJUDGED: f64 = 1e-3;
const MOST_FOCUSES: usize = 3;
/// A climb ends when a cycle through the values gains less than this, or after so many cycles.
const LEAST_GAIN: f64 = 1e-6;
const MOST_CYCLES: usize = 12;

/// A place in the tolerance box and in the rectangle at which a goal was high. It is usually a
/// corner of the box, but may lie inside.
#[derive(Debug, Clone)]
pub(crate) struct WorstCorner {
    pub level: f64,
    /// From −1 to 1, for each of `ToleranceBox::tolerances`.
    pub offsets: Vec<f64>,
    pub probe: Probe,
}

/// How hard the tolerance box is searched.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Follows the worst points to their own worst corners.
    Quick,
    /// Then tries every corner, and climbs inside the box.
    Thorough,
}

/// The worst corner of the objective, and of each limit in turn.
#[derive(Debug, Clone)]
pub(crate) struct Audit {
    pub objective: WorstCorner,
    pub limits: Vec<WorstCorner>,
}

impl Audit {
    /// In the order of [`Goal::all`].
    pub fn corners(&self) -> impl Iterator<Item = &WorstCorner> {
        [&self.objective].into_iter().chain(&self.limits)
    }
}

/// The builds of a design that its tolerances allow, and what they are judged on.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ToleranceBox<'a> {
    pub mesh: &'a Mesh,
    pub field: &'a FieldMap,
    pub tolerances: &'a [(Slot, Tolerance)],
}

/// Cyclic coordinate ascent: raises `level` one coordinate at a time, each over its whole range, until none helps.
/// A thorough climb samples each range at more points, and allows for kinks, since a goal is the highest of many peaks.
fn climb(
    mut offsets: Vec<f64>,
    coordinates: &[usize],
    effort: Effort,
    mut level: impl FnMut(&[f64]) -> f64,
) -> Vec<f64> {
    let (kinked, steps) = if effort == Effort::Thorough { (true, 4) } else { (false, 1) };
    let maximiser =
        Maximiser { kinked, absolute: LEAST_GAIN, ..Maximiser::along_altitude(Sense::LargestReal) };
    let mut best = level(&offsets);
    let mut settled = 0;
    for &index in coordinates.iter().cycle().take(MOST_CYCLES * coordinates.len()) {
        let (here, known) = (offsets[index], best);
        let mut trial = offsets.clone();
        let mut along = |at: f64| {
            trial[index] = at;
            Complex64::from(if at == here { known } else { level(&trial) })
        };
        let points: Vec<Trial> = (-steps..=steps)
            .map(|step| f64::from(step) / f64::from(steps))
            .map(|at| Trial { at, w: along(at) })
            .collect();
        settled += 1;
        if let Some(top) = maximiser
            .search(panels(points.len(), |i| points[i]), best, along)
            .filter(|top| top.w.re > best)
        {
            if top.w.re > best + LEAST_GAIN {
                settled = 1;
            }
            (offsets[index], best) = (top.at, top.w.re);
        }
        if settled == coordinates.len() {
            break;
        }
    }
    offsets
}

impl ToleranceBox<'_> {
    /// `design` with its values off by `offsets`.
    pub fn shifted(&self, design: &Design, offsets: &[f64]) -> Design {
        design.shifted(self.tolerances, offsets)
    }

    /// `level` of the design at `offsets`.
    pub fn level_at(
        &self,
        design: &Design,
        offsets: &[f64],
        level: impl FnOnce(&Circuit) -> f64,
    ) -> f64 {
        self.shifted(design, offsets)
            .circuit(self.field)
            .map_or(UNBUILDABLE, |circuit| level(&circuit))
    }

    fn peaks(&self, goal: &Goal, design: &Design, offsets: &[f64], floor: f64) -> Vec<WorstCorner> {
        let peaks = match self.shifted(design, offsets).circuit(self.field) {
            Ok(circuit) => goal.peaks(self.mesh, &circuit, floor),
            Err(_) => vec![(UNBUILDABLE, Probe::Formula)],
        };
        peaks
            .into_iter()
            .map(|(level, probe)| WorstCorner { level, offsets: offsets.to_vec(), probe })
            .collect()
    }

    /// The highest places of `goal` above `floor`, highest first.
    pub fn corners(
        &self,
        goal: &Goal,
        design: &Design,
        floor: f64,
        effort: Effort,
    ) -> Vec<WorstCorner> {
        let nominal = vec![0.0; self.tolerances.len()];
        let coordinates = self.coordinates(goal, design);
        if coordinates.is_empty() {
            return self.peaks(goal, design, &nominal, floor);
        }
        let mut found = self.peaks(goal, design, &nominal, f64::NEG_INFINITY);
        let highest = |found: &[WorstCorner]| {
            found.iter().map(|corner| corner.level).fold(f64::NEG_INFINITY, f64::max)
        };
        let mut leads: Vec<WorstCorner> = found.iter().take(FOLLOWED).cloned().collect();
        let mut visited = vec![nominal.clone()];
        if matches!(goal, Goal::Limit(limit) if limit.kind == LimitKind::LoopGain) {
            let offsets = least_stable(design, self.tolerances, &coordinates);
            let peaks = self.peaks(goal, design, &offsets, highest(&found));
            leads.splice(..0, peaks.iter().take(FOLLOWED).cloned());
            found.extend(peaks);
            visited.push(offsets);
        }
        while let Some(lead) =
            (!leads.is_empty() && visited.len() < MOST_VISITED).then(|| leads.remove(0))
        {
            let probe = |offsets: &[f64]| {
                self.level_at(design, offsets, |circuit| {
                    goal.probe(&lead.probe, self.mesh, circuit)
                })
            };
            let offsets = climb(lead.offsets, &coordinates, Effort::Quick, probe);
            let bar = floor.max(highest(&found));
            let is_quick_limit = effort == Effort::Quick && matches!(goal, Goal::Limit(_));
            let is_out_of_reach = is_quick_limit && probe(&offsets) < bar - REACH;
            if !is_out_of_reach && !visited.contains(&offsets) {
                let peaks = self.peaks(goal, design, &offsets, bar);
                leads.extend(peaks.iter().take(FOLLOWED).cloned());
                found.extend(peaks);
                visited.push(offsets);
            }
        }
        let rank = |found: &mut Vec<WorstCorner>| found.sort_by(|a, b| b.level.total_cmp(&a.level));
        if effort == Effort::Thorough {
            let mut centre = nominal;
            for _ in 0..MOST_FOCUSES {
                rank(&mut found);
                let Some(misjudged) = self.search_whole_box(goal, design, &centre, &mut found)
                else {
                    break;
                };
                centre = misjudged;
            }
        }
        found.retain(|corner| corner.level > floor);
        rank(&mut found);
        found
    }

    /// The highest places of `goal` that some known `probes` of it can see, highest first.
    pub fn corners_among(
        &self,
        goal: &Goal,
        design: &Design,
        probes: &mut dyn Iterator<Item = &Probe>,
    ) -> Vec<WorstCorner> {
        let Ok(circuit) = design.circuit(self.field) else { return Vec::new() };
        let mut leads: Vec<(f64, &Probe)> =
            probes.map(|probe| (goal.probe(probe, self.mesh, &circuit), probe)).collect();
        leads.sort_by(|a, b| b.0.total_cmp(&a.0));
        let coordinates = self.coordinates(goal, design);
        let mut found = Vec::new();
        for (mut level, probe) in leads.into_iter().take(FOLLOWED) {
            let mut offsets = vec![0.0; self.tolerances.len()];
            if !coordinates.is_empty() {
                let at = |offsets: &[f64]| {
                    self.level_at(design, offsets, |circuit| goal.probe(probe, self.mesh, circuit))
                };
                offsets = climb(offsets, &coordinates, Effort::Quick, at);
                level = at(&offsets);
            }
            found.push(WorstCorner { level, offsets, probe: probe.clone() });
        }
        found.sort_by(|a, b| b.level.total_cmp(&a.level));
        found
    }

    /// Whether the computed h comes so near zero, at the nominal values or within the tolerances, that
    /// nothing referred to the field has a bound.
    pub fn is_blind(&self, design: &Design) -> bool {
        // The climb seeks the least h², which unlike |h| is smooth at zero. Its unit is the least h that counts.
        let unit = design.antenna.least_height();
        let level = |offsets: &[f64]| {
            let height = self
                .shifted(design, offsets)
                .circuit(self.field)
                .map(|circuit| circuit.free_space.effective_height);
            height.map_or(-UNBUILDABLE, |height| -(height / unit).powi(2))
        };
        let shapes: Vec<usize> = (0..self.tolerances.len())
            .filter(|index| self.tolerances[*index].0.is_shape())
            .collect();
        design.antenna.effective_height.is_none()
            && level(&climb(vec![0.0; self.tolerances.len()], &shapes, Effort::Quick, level)) > -1.0
    }

    /// The indices of the tolerances that matter to `goal`.
    fn coordinates(&self, goal: &Goal, design: &Design) -> Vec<usize> {
        (0..self.tolerances.len())
            .filter(|index| goal.is_moved_by(self.tolerances[*index].0, design))
            .collect()
    }

    /// The places of `goal` that matter near the build at `centre`, given the highest of those `found`.
    fn focus(
        &self,
        goal: &Goal,
        design: &Design,
        centre: &[f64],
        found: &[WorstCorner],
    ) -> Option<Focus<'_>> {
        let build = self.shifted(design, centre);
        let circuit = build.circuit(self.field).ok()?;
        let around =
            |known: &[&Probe]| Focus::new(*goal, self.mesh, &circuit, known, RMS_SWEEPS, None);
        let mut known: Vec<&Probe> =
            found.iter().take(FOLLOWED).map(|corner| &corner.probe).collect();
        let focus = around(&known);
        if *goal != Goal::Score(Objective::Spread) {
            return Some(focus);
        }
        // A focus sees the spread only at the frequencies of its probes, and elsewhere in the box it may peak at
        // another. So the builds that differ from the worst in one value, or in all, are read on the whole mesh.
        let worst = &found.first()?.offsets;
        let mut others = vec![worst.iter().map(|offset| -offset).collect::<Vec<f64>>()];
        for (index, end) in self
            .coordinates(goal, design)
            .into_iter()
            .flat_map(|index| [(index, -1.0), (index, 1.0)])
        {
            others.extend(
                (worst[index] != end)
                    .then(|| [&worst[..index], &[end], &worst[index + 1..]].concat()),
            );
        }
        let overlooked = |offsets: &Vec<f64>| {
            let seen = self.level_at(design, offsets, |circuit| focus.level(circuit));
            self.peaks(goal, design, offsets, seen + MISJUDGED).into_iter().next()
        };
        let overlooked: Vec<WorstCorner> = others.par_iter().filter_map(overlooked).collect();
        known.extend(overlooked.iter().map(|corner| &corner.probe));
        Some(if overlooked.is_empty() { focus } else { around(&known) })
    }

    /// Tries every corner and climbs inside the box, on a focus around `centre`. What beats the first
    /// of those `found` is judged in full and added. Returns a build that the focus misjudged.
    fn search_whole_box(
        &self,
        goal: &Goal,
        design: &Design,
        centre: &[f64],
        found: &mut Vec<WorstCorner>,
    ) -> Option<Vec<f64>> {
        let (coordinates, nominal) = (self.coordinates(goal, design), vec![0.0; centre.len()]);
        let (known, focus) =
            (found.first()?.offsets.clone(), self.focus(goal, design, centre, found)?);
        let level =
            |offsets: &[f64]| self.level_at(design, offsets, |circuit| focus.level(circuit));
        let corner = |bits: usize| {
            let mut offsets = nominal.clone();
            for (bit, index) in coordinates.iter().enumerate() {
                offsets[*index] = if bits >> bit & 1 == 1 { 1.0 } else { -1.0 };
            }
            (level(&offsets), offsets)
        };
        let higher = |a: (f64, Vec<f64>), b: (f64, Vec<f64>)| if b.0 > a.0 { b } else { a };
        let most = if goal.is_formula(self.mesh) { ENUMERATED_FOR_FORMULA } else { ENUMERATED };
        let corners = 0..if coordinates.len() <= most { 1 << coordinates.len() } else { 0 };
        let bar = level(&known);
        let (_, worst) = corners
            .into_par_iter()
            .map(corner)
            .collect::<Vec<_>>()
            .into_iter()
            .fold((bar, known.clone()), higher);
        let climbed = |start: Vec<f64>| {
            let offsets = climb(start, &coordinates, Effort::Thorough, level);
            (level(&offsets), offsets)
        };
        let (from_worst, from_nominal) =
            rayon::join(|| climbed(worst), || climbed(nominal.clone()));
        let (estimate, offsets) =
            Some(higher(from_worst, from_nominal)).filter(|top| top.0 > bar)?;
        let peaks = self.peaks(goal, design, &offsets, f64::NEG_INFINITY);
        let is_misjudged =
            peaks.first().is_some_and(|peak| (peak.level - estimate).abs() > MISJUDGED);
        found.extend(peaks);
        is_misjudged.then_some(offsets)
    }

    /// The highest place of `goal` in the whole box, or `None` if its level is nowhere a number.
    pub fn worst(&self, goal: &Goal, design: &Design, effort: Effort) -> Option<WorstCorner> {
        let only_build = design.circuit(self.field).ok().filter(|_| self.tolerances.is_empty());
        let floor = only_build.map_or(f64::NEG_INFINITY, |circuit| goal.floor(self.mesh, &circuit));
        self.corners(goal, design, floor, effort).into_iter().next()
    }

    /// The highest place of the objective and of each limit, searched thoroughly.
    pub fn audit(&self, objective: Objective, limits: &[Limit], design: &Design) -> Option<Audit> {
        let goals: Vec<Goal> = Goal::all(objective, limits).collect();
        let worst = goals.par_iter().map(|goal| self.worst(goal, design, Effort::Thorough));
        let mut worst = worst.collect::<Vec<_>>().into_iter();
        Some(Audit { objective: worst.next()??, limits: worst.collect::<Option<_>>()? })
    }
}

#[cfg(test)]
mod tests {
    use super::{Effort, climb};

    #[test]
    fn climbing_finds_an_extreme_inside_the_box() {
        let top = climb(vec![1.0; 3], &[0, 1, 2], Effort::Quick, |x| {
            x[0] - (x[1] - 0.37).powi(2) - 2.0 * x[2]
        });
        assert!(top[0] == 1.0 && (top[1] - 0.37).abs() < 2e-3 && top[2] == -1.0, "{top:?}");
    }
}
