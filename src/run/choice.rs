//! A scenario that leaves a choice of follower, amplifier or network: the best of them, and how the others did.

use std::sync::Arc;

use rayon::prelude::*;

use super::solve::{Known, Survey, solve};
use super::{Options, Outcome, Scenario, Variant};
use crate::analysis::{Figures, Mesh};
use crate::antenna::FieldMap;
use crate::error::Result;
use crate::problem::{Limit, LimitKind};
use crate::receiver::Section;
use crate::search::{Contest, Entry, Standing};

/// The contest's share of the time, for the progress bar. The rest is the full search of its winner.
const CONTEST_SHARE: f64 = 0.75;

/// How the best design with one choice of follower and amplifier came out.
#[derive(Debug, Clone)]
pub(crate) struct Rival {
    /// The parts that were chosen.
    pub name: String,
    /// The objective in dB, at the worst corner if there are tolerances.
    pub score: f64,
    /// V/m/√Hz.
    pub noise: Option<f64>,
    /// Each limit that it breaks, with its value.
    pub broken: Vec<(Limit, f64)>,
}

/// The best network of one number of parts.
#[derive(Debug, Clone)]
pub(crate) struct BestNetwork {
    pub parts: usize,
    pub sections: Vec<Section>,
    /// The objective in dB, at the worst corner if there are tolerances.
    pub score: f64,
    /// The limits that it breaks.
    pub broken: Vec<LimitKind>,
}

/// A contest between a scenario's variants.
struct Judge<'a> {
    variants: &'a [Variant],
    field: &'a FieldMap,
    contest: Contest<'a>,
    /// The nominal noise of those whose noise has been needed, V/m/√Hz.
    noises: Vec<Option<f64>>,
}

impl<'a> Judge<'a> {
    fn new(
        variants: &'a [Variant],
        field: &'a Arc<FieldMap>,
        least_height: f64,
        seed: u64,
    ) -> Self {
        let entry = |Variant { problem, selection, .. }: &'a Variant| Entry {
            problem,
            parts: selection.parts,
            choice: selection.choice,
        };
        let contest =
            Contest::new(variants.iter().map(entry).collect(), field.clone(), least_height, seed);
        Self { variants, field, contest, noises: Vec::new() }
    }

    /// The leader of each choice of parts.
    fn leaders_of_choices(&self) -> Vec<usize> {
        let alike = self.variants.chunk_by(|a, b| a.selection.choice == b.selection.choice);
        let leader = |own: &[Variant]| {
            self.contest.leaders(|entry| entry.choice == own[0].selection.choice).first().copied()
        };
        alike.filter_map(leader).collect()
    }

    /// Runs the contest, and returns the index of its winner; `None` if no antenna can be built.
    fn winner(&mut self, mesh: &mut Mesh, options: &Options) -> Option<usize> {
        self.contest.run(mesh, &*options.progress);
        let tied = self.contest.leaders(|_| true);
        let mut compared = [tied.clone(), self.leaders_of_choices()].concat();
        if compared.iter().all(|index| *index == compared[0]) {
            compared.clear();
        }
        let noise = |index: usize| {
            let standing = self.contest.standing(index).filter(|_| compared.contains(&index))?;
            let circuit = standing.design.circuit(self.field).ok()?;
            Figures::default().value(LimitKind::Noise, mesh, &circuit).filter(|noise| *noise > 0.0)
        };
        self.noises = (0..self.variants.len()).into_par_iter().map(noise).collect();
        self.quietest(tied)
    }

    fn quietest(&self, tied: Vec<usize>) -> Option<usize> {
        let noise = |index: &usize| self.noises[*index].unwrap_or(0.0);
        tied.into_iter().min_by(|a, b| noise(a).total_cmp(&noise(b)))
    }

    /// The best design with each choice of parts but the `winner`'s, the best first.
    fn rivals(&self, winner: usize) -> Vec<Rival> {
        let (mut ranked, mut rivals) = (vec![self.variants[winner].selection.choice], Vec::new());
        while let Some(next) =
            self.quietest(self.contest.leaders(|entry| !ranked.contains(&entry.choice)))
            && let Some(Standing { score, broken, .. }) = self.contest.standing(next)
        {
            let (selection, noise) = (&self.variants[next].selection, self.noises[next]);
            ranked.push(selection.choice);
            rivals.push(Rival {
                name: selection.names.clone(),
                score: *score,
                noise,
                broken: broken.clone(),
            });
        }
        rivals
    }

    /// The best network of each number of parts; none if the scenario has no network.
    fn networks(&self, winner: usize) -> Vec<BestNetwork> {
        let best = |parts: usize| {
            let leaders = self.contest.leaders(|entry| entry.parts == parts);
            let index = if self.variants[winner].selection.parts == parts {
                winner
            } else {
                *leaders.first()?
            };
            let Standing { design, score, broken } = self.contest.standing(index)?;
            let stages = self.variants[index].selection.network.clone()?;
            Some(BestNetwork {
                parts,
                sections: stages.map(|stage| design.receiver.section(stage).clone()).collect(),
                score: *score,
                broken: broken.iter().map(|(limit, _)| limit.kind).collect(),
            })
        };
        let most = self.variants.iter().map(|variant| variant.selection.parts).max();
        (0..=most.unwrap_or(0)).filter_map(best).collect()
    }
}

fn standing(outcome: &Outcome) -> Standing {
    let broken = outcome.limits.iter().filter(|check| !check.met);
    let broken = broken.map(|check| (check.limit, check.value)).collect();
    Standing { design: outcome.design.clone(), score: outcome.score(), broken }
}

/// The best design of all the variants of `scenario`.
///
/// The contest's winner is searched in full, as if it had been written out. If that shows it to be worse than the
/// contest had it, or shows that the antenna must be kept from going blind, the contest goes on.
pub(super) fn best_variant(
    scenario: &Scenario,
    survey: Survey,
    options: &Options,
) -> Result<Outcome> {
    let Survey { mut mesh, field } = survey;
    let mut judge = Judge::new(&scenario.variants, &field, 0.0, options.seed);
    let (mut solved, mut has_floor) = (Vec::new(), false);
    loop {
        let winner = judge.winner(&mut mesh, &options.between(0.0, CONTEST_SHARE)).unwrap_or(0);
        let known = judge.contest.head_start(winner).map_or(Known::Nothing, Known::HeadStart);
        let variant = scenario.with_variant(winner);
        let mut outcome = solve(
            &variant,
            Survey { mesh, field: field.clone() },
            known,
            &options.between(CONTEST_SHARE, 1.0),
        )?;
        let floor = outcome.search.as_ref().map_or(0.0, |record| record.least_height);
        if floor > 0.0 && !has_floor {
            (judge, has_floor) =
                (Judge::new(&scenario.variants, &field, floor, options.seed), true);
            solved.clear();
        } else if judge.contest.correct(winner, standing(&outcome)) && !solved.contains(&winner) {
            solved.push(winner);
        } else {
            (outcome.rivals, outcome.networks) = (judge.rivals(winner), judge.networks(winner));
            return Ok(outcome);
        }
        drop(outcome);
        mesh = Survey::of(scenario, options)?.mesh;
    }
}
