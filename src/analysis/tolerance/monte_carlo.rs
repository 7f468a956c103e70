//! The score of builds drawn at random from the tolerance box.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use super::{ToleranceBox, WorstCorner};
use crate::analysis::Goal;
use crate::problem::Design;

/// The most builds that are spent on narrowing the focus to single points, at which all builds are then scored.
const LEARNED_FROM: usize = 300;

/// Scores of builds whose values are independent and uniform within their tolerances.
#[derive(Debug, Clone)]
pub(crate) struct MonteCarlo {
    /// dB, in rising order; never empty.
    pub scores: Vec<f64>,
}

impl MonteCarlo {
    /// Draws `samples` builds. One that is worse than `worst` shows a place that the search of the
    /// box missed, so `worst` climbs on from there.
    pub fn run(
        builds: &ToleranceBox,
        goal: &Goal,
        design: &Design,
        worst: &mut WorstCorner,
        samples: usize,
        seed: u64,
    ) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut draw =
            || builds.tolerances.iter().map(|_| rng.random_range(-1.0..=1.0)).collect::<Vec<f64>>();
        let draws: Vec<Vec<f64>> = (0..samples.max(1)).map(|_| draw()).collect();
        let nominal = vec![0.0; builds.tolerances.len()];
        let mut found = builds.peaks(goal, design, &nominal, f64::NEG_INFINITY);
        found.insert(0, worst.clone());
        let focus = builds.focus(goal, design, &nominal, &found);
        let first = draws.iter().take(draws.len() / 2);
        let first: Vec<Design> =
            first.take(LEARNED_FROM).map(|offsets| builds.shifted(design, offsets)).collect();
        let circuits = first.iter().filter_map(|build| build.circuit(builds.field).ok());
        let focus = focus.map(|focus| focus.narrowed(circuits).unwrap_or(focus));
        let score = |offsets: &[f64]| {
            builds.level_at(design, offsets, |circuit| {
                focus.as_ref().map_or(worst.level, |focus| focus.level(circuit))
            })
        };
        let mut scored: Vec<(f64, Vec<f64>)> =
            draws.into_par_iter().map(|offsets| (score(&offsets), offsets)).collect();
        scored.sort_by(|a, b| a.0.total_cmp(&b.0));

        // The highest build is judged on the whole mesh, and no estimate is left above its true score.
        let (_, offsets) = &scored[scored.len() - 1];
        let mut found = builds.peaks(goal, design, offsets, f64::NEG_INFINITY);
        let top = found.first().map_or(f64::INFINITY, |peak| peak.level);
        if top > worst.level {
            builds.search_whole_box(goal, design, offsets, &mut found);
            if let Some(higher) = found.into_iter().max_by(|a, b| a.level.total_cmp(&b.level)) {
                *worst = higher;
            }
        }
        Self { scores: scored.into_iter().map(|(score, _)| score.min(top)).collect() }
    }

    /// The score that `percent` of the builds stay within, by nearest rank.
    pub fn percentile(&self, percent: usize) -> f64 {
        self.scores[(percent * self.scores.len()).div_ceil(100).clamp(1, self.scores.len()) - 1]
    }

    /// The share of builds that score `target` dB or better.
    pub fn yield_at(&self, target: f64) -> f64 {
        self.scores.partition_point(|score| *score <= target) as f64 / self.scores.len() as f64
    }
}
