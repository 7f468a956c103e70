//! The search among many receivers behind one antenna: the arrangements of a network, and the choices of parts.
//!
//! It is branch and bound over whole problems, which share one mesh and one [`Pool`] of worst places. Each problem
//! is first bounded on the pool, which is cheap. Then, the lowest bound first, those that could still lead one of
//! their classes are finished and judged on the whole mesh. Each such judgement adds to the pool, and lowers the bar
//! for the rest. The bounds are local minima from a few starts, so this is no proof.

use std::collections::HashSet;
use std::sync::Arc;

use rayon::prelude::*;

use super::entrant::{Entrant, Lessons, Shared, Standing};
use super::pool::Pool;
use super::working_set::{BREACH, Manner};
use super::{Observer, Search};
use crate::analysis::{Mesh, Twin, UNBUILDABLE};
use crate::antenna::FieldMap;
use crate::problem::{Design, Limit, LimitKind, Problem};

/// What each further part must buy, dB.
const PRICE_OF_PART: f64 = 0.02;
/// Scores that are closer than this are a tie, which the lower noise wins, dB.
const TIE: f64 = 1e-3;
/// A problem that cannot win is finished only if it could lead a class by this much, dB. If the leader breaks a limit,
/// it must be able to meet them all.
const NOTABLE: f64 = 5e-3;
/// A design that breaks a limit is notably worse if it breaks it by this much more: a hundredth of a neper.
const NOTABLE_IF_BROKEN: f64 = 0.01 * BREACH;
/// Limits that are broken by amounts this close, in nepers, are broken equally.
const EQUALLY_BROKEN: f64 = 1e-4;
/// Above this loop gain one input is no worse than another: each oscillates, and needs a damping resistor.
const OSCILLATING: f64 = 2.0;
/// How many problems take a step side by side, between two reports of progress. It is fixed, so that the answer
/// does not depend on the number of threads.
const BOUNDED_AT_ONCE: usize = 64;
const FINISHED_AT_ONCE: usize = 4;

/// One problem, with the two classes in which it competes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub problem: &'a Problem,
    /// The number of parts in its network.
    pub parts: usize,
    /// Tells its follower and amplifier from the others'.
    pub choice: (usize, usize),
}

impl Entry<'_> {
    /// What its network's parts must buy, dB.
    fn price(&self) -> f64 {
        PRICE_OF_PART * self.parts as f64
    }
}

/// Finds the best design of all its problems, the best with each number of parts, and the best with each choice.
pub(crate) struct Contest<'a> {
    entries: Vec<Entry<'a>>,
    entrants: Vec<Entrant>,
    field: Arc<FieldMap>,
    pool: Pool,
    /// In the order in which they were needed, which the pool's probes rely on.
    twins: Vec<Twin>,
    least_height: f64,
    seed: u64,
    /// Whether a design that breaks a limit may win. That is left until none is found that meets them all.
    seeks_nearest: bool,
}

/// What a contest hands to the full search of one of its problems.
#[derive(Clone, Copy)]
pub(crate) struct HeadStart<'a> {
    pub(super) design: &'a Design,
    pub(super) pool: &'a Pool,
}

type Step = fn(&mut Entrant, &Search, Shared, f64) -> Lessons;

impl<'a> Contest<'a> {
    /// The problems differ only in their receivers, and `field` is theirs. Each keeps h above `least_height`, m.
    pub fn new(
        entries: Vec<Entry<'a>>,
        field: Arc<FieldMap>,
        least_height: f64,
        seed: u64,
    ) -> Self {
        let entrants = entries.iter().map(|_| Entrant::new(seed)).collect();
        let (pool, twins) = (Pool::default(), Vec::new());
        Self { entries, entrants, field, pool, twins, least_height, seed, seeks_nearest: false }
    }

    /// What is known of the problem at `index`; `None` if it has never been near the lead of a class.
    pub fn standing(&self, index: usize) -> Option<&Standing> {
        self.entrants[index].standing.as_ref()
    }

    pub fn head_start(&self, index: usize) -> Option<HeadStart<'_>> {
        Some(HeadStart { design: &self.standing(index)?.design, pool: &self.pool })
    }

    /// Takes the `standing` that a full search of one problem has found. Returns whether that is notably worse than
    /// the contest had it, in which case it must [`Self::run`] again.
    pub fn correct(&mut self, index: usize, standing: Standing) -> bool {
        let entrant = &mut self.entrants[index];
        let notable = if standing.broken.is_empty() { NOTABLE } else { NOTABLE_IF_BROKEN };
        let is_worse =
            entrant.standing.as_ref().is_none_or(|own| standing.cost() > own.cost() + notable);
        (entrant.standing, entrant.is_finished) = (Some(standing), true);
        is_worse
    }

    /// Those of the problems that are `in_class` whose standings tie for the lead: by their limits, and then by
    /// their scores with the price of their parts.
    pub fn leaders(&self, in_class: impl Fn(&Entry) -> bool) -> Vec<usize> {
        let excess = |&(limit, value): &(Limit, f64)| match limit.kind {
            LimitKind::LoopGain => limit.excess(value.min(OSCILLATING)),
            _ => limit.excess(value),
        };
        let rated = |(index, entry): (usize, &Entry)| {
            let Standing { score, broken, .. } =
                self.standing(index).filter(|_| in_class(entry))?;
            let priced = score + entry.price();
            Some((index, broken.iter().map(excess).sum::<f64>(), priced))
        };
        let mut rated: Vec<_> = self.entries.iter().enumerate().filter_map(rated).collect();
        let least = rated.iter().map(|(_, excess, _)| *excess).fold(f64::INFINITY, f64::min);
        let allowed = if least > 0.0 { least + EQUALLY_BROKEN } else { 0.0 };
        rated.retain(|(_, excess, _)| *excess <= allowed);
        rated.sort_by(|a, b| a.2.total_cmp(&b.2));
        rated.iter().take_while(|own| own.2 < rated[0].2 + TIE).map(|(index, ..)| *index).collect()
    }

    /// For each problem, the cost that it must get under to win, to tie, or to lead one of its classes.
    fn bars(&self) -> Vec<f64> {
        let priced = |(index, entry): (usize, &Entry<'a>)| {
            Some((*entry, self.standing(index)?.cost() + entry.price()))
        };
        let known: Vec<(Entry, f64)> = self.entries.iter().enumerate().filter_map(priced).collect();
        let least = |in_class: &dyn Fn(&Entry) -> bool| {
            let costs = known.iter().filter(|(entry, _)| in_class(entry)).map(|(_, cost)| *cost);
            costs.fold(UNBUILDABLE, f64::min)
        };
        let to_tie =
            (least(&|_| true) + TIE).min(if self.seeks_nearest { UNBUILDABLE } else { BREACH });
        let bar = |entry: &Entry| {
            let leader = least(&|other| other.parts == entry.parts)
                .max(least(&|other| other.choice == entry.choice));
            let to_lead = if leader < UNBUILDABLE { leader.min(BREACH) - NOTABLE } else { leader };
            (to_lead.max(to_tie) - entry.price()).min(UNBUILDABLE)
        };
        self.entries.iter().map(bar).collect()
    }

    fn search<'s>(&'s self, index: usize, mesh: &'s Mesh) -> Search<'s> {
        Search::new(self.entries[index].problem, mesh, self.field.clone(), self.seed)
    }

    /// Gives the pool its first places for every goal, and for the noise, which settles ties.
    fn fill_pool(&mut self, mesh: &Mesh) {
        let search = self.search(0, mesh);
        let mut limits = search.problem.limits.clone();
        if limits.iter().all(|limit| limit.kind != LimitKind::Noise) {
            limits.push(Limit { kind: LimitKind::Noise, bound: 1.0 });
        }
        let mut engine = search.engine(&limits, self.least_height);
        engine.judge(&search.space.centre(), Manner::Full, &mut None);
        self.pool = engine.working_set.found;
    }

    /// Takes one `step` with each of the problems at `indices`, side by side, and then shares what they have learnt.
    fn advance(&mut self, indices: &[usize], step: Step, mesh: &mut Mesh) {
        let (bars, mut entrants) = (self.bars(), std::mem::take(&mut self.entrants));
        let names_all_broken =
            self.entries.iter().any(|entry| entry.choice != self.entries[0].choice);
        let shared = Shared { pool: &self.pool, least_height: self.least_height, names_all_broken };
        let chosen: Vec<_> =
            entrants.iter_mut().enumerate().filter(|(index, _)| indices.contains(index)).collect();
        let lessons: Vec<Lessons> = chosen
            .into_par_iter()
            .map(|(index, entrant)| step(entrant, &self.search(index, mesh), shared, bars[index]))
            .collect();
        self.entrants = entrants;
        for Lessons { places, twins } in lessons {
            self.pool.extend(places);
            for twin in twins {
                if !self.twins.contains(&twin) {
                    self.twins.push(twin);
                }
            }
        }
        mesh.set_twins(self.twins.clone());
    }

    /// The problems of up to so many `parts` that could still get under their bars, the most promising first.
    fn open(&self, parts: usize) -> Vec<usize> {
        let bars = self.bars();
        let is_open = |&index: &usize| {
            let Entrant { is_finished, least_cost, .. } = self.entrants[index];
            self.entries[index].parts <= parts && !is_finished && least_cost < bars[index]
        };
        let mut open: Vec<usize> = (0..bars.len()).filter(is_open).collect();
        open.sort_by(|a, b| self.entrants[*a].least_cost.total_cmp(&self.entrants[*b].least_cost));
        open
    }

    /// Searches the problems of up to so many `parts`, until none could change the lead of a class.
    fn run_up_to(&mut self, parts: usize, mesh: &mut Mesh, observer: Observer) {
        let count = self.entries.len();
        let larger = self.entries.iter().filter(|entry| entry.parts > parts).count();
        loop {
            let mut open = self.open(parts);
            let unbounded =
                open.partition_point(|index| self.entrants[*index].least_cost == f64::NEG_INFINITY);
            // Bounding a problem counts as one half of its work, and finishing or dropping it as the other.
            let left = larger + open.len();
            let done = 1.0 - (left + larger + unbounded) as f64 / (2 * count) as f64;
            observer(&format!("comparing {count} candidates, {left} to go"), done);
            if unbounded > 0 {
                self.advance(&open[..unbounded.min(BOUNDED_AT_ONCE)], Entrant::bound, mesh);
                continue;
            }
            // Of one choice only the first is taken, since it will most likely rule the others out.
            let mut choices = HashSet::new();
            open.retain(|index| choices.insert(self.entries[*index].choice));
            if open.is_empty() {
                return;
            }
            self.advance(&open[..open.len().min(FINISHED_AT_ONCE)], Entrant::finish, mesh);
        }
    }

    /// Searches until no problem could change the lead of a class. The smaller networks come first, so that the many
    /// larger ones are bounded on a full pool.
    pub fn run(&mut self, mesh: &mut Mesh, observer: Observer) {
        mesh.set_twins(self.twins.clone());
        if self.entrants.iter().all(|entrant| entrant.standing.is_none()) {
            self.fill_pool(mesh);
        }
        let most = self.entries.iter().map(|entry| entry.parts).max().unwrap_or(0);
        (0..=most).for_each(|parts| self.run_up_to(parts, mesh, observer));
        self.seeks_nearest = true;
        self.run_up_to(most, mesh, observer);
    }
}
