//! The global search, by multistart: rounds of fresh starts on the working set, until they find nothing better.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use super::engine::{Candidate, Descent, Engine};
use super::evolution::{Trace, evolve, random_point};
use super::record::{Step, StepKind, Stop};
use super::space::{Cell, Relaxation, free_axes};
use super::working_set::{BREACH, Manner};
use crate::analysis::UNBUILDABLE;

const MOST_ROUNDS: usize = 12;
/// The starts of one round, for each number of elements. Refinements from random points find the narrow
/// basins that an evolution passes over.
const EVOLUTIONS: usize = 2;
const RANDOM_STARTS: usize = 6;
/// A round that finds nothing better ends the search once this many starts have come back to the best
/// design. In a landscape where they do not, it takes `PATIENCE` such rounds in a row.
const RETURNS: usize = 4;
const PATIENCE: usize = 4;
/// Costs this close are those of one minimum, dB.
const SAME: f64 = 1e-3;
/// An optimum of a rough score is refined on the true one if its cost is within this factor of the best.
const WORTH_REFINING: f64 = 1.1;
/// The most basins that are kept for each number of elements.
const BASINS: usize = 5;
/// Two minima share a basin if no coordinate differs by this much: 35 % of a value.
const SAME_BASIN: f64 = 0.3;

/// Whether two costs are those of one minimum. Past a limit, a cost is mostly the excess.
fn is_same(a: f64, b: f64) -> bool {
    (a - b).abs() < if a > BREACH { SAME * BREACH } else { SAME }
}

/// A local minimum, and how many starts of a round led there.
struct Minimum {
    descent: Descent,
    starts: usize,
}

/// Where one start ended, with the trace of its evolution, if it had one.
type Start = (Descent, Trace);

impl Engine<'_> {
    /// Refinements from `x` with one value at the far end of its range. A narrow basin along a bound
    /// is often the best one's mirror image. Only those that beat `cutoff` count.
    fn mirrored(&self, x: &[f64], cutoff: f64) -> Vec<Start> {
        let cell = self.space.cell_at(x, Relaxation::Elements);
        let mirror = |(index, [low, high]): (usize, &[f64; 2])| {
            let mut start = x.to_vec();
            start[index] = if x[index] - low > high - x[index] { *low } else { *high };
            let descent = (low < high).then(|| self.descend(&start, &cell, cutoff))?;
            (descent.cost < cutoff - SAME).then(|| (descent, Vec::new()))
        };
        cell.par_iter().enumerate().filter_map(mirror).collect::<Vec<_>>()
    }

    /// The distinct minima that one round finds, the lowest first, and its number of fresh starts.
    /// It also starts from the mirror images of a `known` design.
    fn round(
        &mut self,
        relaxation: Relaxation,
        cutoff: f64,
        known: Option<&[f64]>,
    ) -> (Vec<Minimum>, usize) {
        let cells = self.space.cells();
        let count = EVOLUTIONS + if relaxation == Relaxation::Elements { RANDOM_STARTS } else { 0 };
        // The evolutions take longest. Set evenly apart, they fall to different threads.
        let spacing = count / EVOLUTIONS;
        let starts: Vec<(&Cell, bool, u64)> = (0..count)
            .flat_map(|index| cells.iter().map(move |cell| (cell, index % spacing == 0)))
            .map(|(cell, evolves)| (cell, evolves, self.rng.random()))
            .collect();
        let coarse = self.working_set.coarsened();
        let rough = coarse.map(|working_set| Self { working_set, ..self.clone() });
        let guide = rough.as_ref().unwrap_or(self);
        // Refines a random point of `cell`, or the end of an evolution in it.
        let start = |&(cell, evolves, seed): &(&Cell, bool, u64)| -> Option<Start> {
            let snapped = |x: &[f64]| self.space.snapped(x, relaxation);
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
            let (x, trace) = match evolves {
                true => evolve(&|x, cutoff| guide.cost(&snapped(x), cutoff), cell, rng)?,
                false => (random_point(cell, &mut rng), Vec::new()),
            };
            let x = snapped(&x);
            Some((guide.descend(&x, &self.space.cell_at(&x, relaxation), cutoff), trace))
        };
        let (mut found, mirrored) = rayon::join(
            || starts.par_iter().filter_map(start).collect::<Vec<_>>(),
            || known.map(|x| guide.mirrored(x, guide.cost(x, f64::INFINITY))),
        );
        found.extend(mirrored.into_iter().flatten());
        for (descent, trace) in &found {
            for &(count, score) in trace.iter().filter(|(_, cost)| *cost < BREACH) {
                let evaluations = self.evaluations + count;
                self.history.push(Step { evaluations, score, kind: StepKind::Estimate });
            }
            self.evaluations += trace.last().map_or(0, |(count, _)| *count) + descent.evaluations;
        }

        found.sort_by(|a, b| a.0.cost.total_cmp(&b.0.cost));
        let mut minima: Vec<Minimum> = Vec::new();
        for (descent, _) in found {
            match minima.iter_mut().find(|known| self.is_twin(&known.descent, &descent)) {
                Some(known) => known.starts += 1,
                None => minima.push(Minimum { descent, starts: 1 }),
            }
        }
        if rough.is_some() {
            let refine = |Minimum { descent, .. }: &mut Minimum| {
                (descent.cost, descent.evaluations) = (self.cost(&descent.x, f64::INFINITY), 1);
                if descent.cost < WORTH_REFINING * cutoff {
                    let cell = self.space.cell_at(&descent.x, relaxation);
                    *descent = self.descend(&descent.x, &cell, cutoff);
                }
                descent.evaluations
            };
            self.evaluations += minima.par_iter_mut().map(refine).sum::<u64>();
            minima.sort_by(|a, b| a.descent.cost.total_cmp(&b.descent.cost));
        }
        (minima, starts.len())
    }

    /// Searches the whole space at `relaxation` from fresh starts, until they find nothing that could beat `best`.
    pub fn explore(&mut self, relaxation: Relaxation, best: &mut Option<Candidate>) -> Stop {
        // Since the last gain: the rounds, their starts, and the starts that came back to the best design.
        let (mut quiet, mut searches, mut returns) = (0, 0, 0);
        for _ in 0..MOST_ROUNDS {
            let cutoff = self.to_beat(best);
            if self.is_satisfied(best) {
                return Stop::Confirmed { searches };
            }
            let known = best.as_ref().filter(|_| quiet == 0 && relaxation == Relaxation::Elements);
            let (minima, starts) = self.round(relaxation, cutoff, known.map(|best| &best.x[..]));
            let mut returned = 0;
            for Minimum { mut descent, starts } in minima {
                if descent.cost < self.to_beat(best) {
                    descent =
                        self.settle(&descent.x, &self.space.cell_at(&descent.x, relaxation), best);
                }
                returned += if is_same(descent.cost, cutoff) { starts } else { 0 };
                if relaxation == Relaxation::Elements {
                    self.keep_basin(descent);
                }
            }
            if self.to_beat(best) < cutoff && !is_same(self.to_beat(best), cutoff) {
                (quiet, searches, returns) = (0, 0, 0);
            } else {
                (quiet, searches, returns) = (quiet + 1, searches + starts, returns + returned);
            }
            // Among listed values, these starts only check on branch and bound.
            let is_sure = returns >= RETURNS || relaxation != Relaxation::Elements;
            if quiet >= if is_sure { 1 } else { PATIENCE } {
                return Stop::Confirmed { searches };
            }
        }
        if quiet > 0 {
            Stop::Confirmed { searches }
        } else {
            Stop::RoundLimit { rounds: MOST_ROUNDS }
        }
    }

    fn has_same_elements(&self, a: &Descent, b: &Descent) -> bool {
        self.space.cell_at(&a.x, Relaxation::Elements)
            == self.space.cell_at(&b.x, Relaxation::Elements)
    }

    fn is_twin(&self, a: &Descent, b: &Descent) -> bool {
        (a.cost - b.cost).abs() < SAME && self.has_same_elements(a, b)
    }

    /// Keeps a local minimum among the lowest few for its number of elements, in place of a worse one nearby.
    pub fn keep_basin(&mut self, descent: Descent) {
        let mut all = std::mem::take(&mut self.basins);
        all.extend(Some(descent).filter(|descent| descent.cost < UNBUILDABLE));
        all.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        for basin in all {
            let rivals: Vec<&Descent> =
                self.basins.iter().filter(|known| self.has_same_elements(known, &basin)).collect();
            let is_near = |known: &Descent| {
                known.x.iter().zip(&basin.x).all(|(a, b)| (a - b).abs() < SAME_BASIN)
            };
            if rivals.len() < BASINS
                && !rivals.iter().any(|known| is_near(known) || self.is_twin(known, &basin))
            {
                self.basins.push(basin);
            }
        }
    }

    /// A much shorter search with every list relaxed, on one thread: it settles the known basins again, and then
    /// so many random `starts`. Its best design stays in `best`.
    pub fn scout(&mut self, starts: usize, best: &mut Option<Candidate>) {
        let mut points: Vec<Vec<f64>> = self.basins.drain(..).map(|basin| basin.x).collect();
        if points.is_empty() {
            let centre = self.space.centre();
            self.judge(&centre, Manner::Lazy, &mut None);
            points.push(centre);
        }
        for cell in &self.space.cells() {
            let starts = if free_axes(cell).is_empty() { 1 } else { starts };
            points.extend((0..starts).map(|_| random_point(cell, &mut self.rng)));
        }
        for x in points {
            let descent = self.settle(&x, &self.space.cell_at(&x, Relaxation::Elements), best);
            self.keep_basin(descent);
        }
    }
}
