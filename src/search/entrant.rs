//! One problem in a [`Contest`](super::Contest), and the two steps by which it is searched.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Search;
use super::engine::{Descent, Engine};
use super::pool::Pool;
use super::space::Relaxation;
use super::working_set::{Manner, Probes, Rating, Trust};
use crate::analysis::{Goal, Twin, UNBUILDABLE};
use crate::problem::{Design, Limit};

/// The random starts that bound an entrant, and those that are added each time it is finished.
const BOUNDING_STARTS: usize = 3;
const FINISHING_STARTS: usize = 6;
/// The whole mesh confirms a design that costs no more than this over what the pool gave, dB. The second is for one
/// that breaks a limit, where it is a ten-thousandth of a neper.
const CONFIRMED: f64 = 1e-3;
const CONFIRMED_IF_BROKEN: f64 = 1.0;
/// After so many designs that it did not confirm, the best of them stands.
const MOST_ATTEMPTS: usize = 8;

/// The best design that is known of one problem, judged on the whole mesh.
#[derive(Debug, Clone)]
pub(crate) struct Standing {
    pub design: Design,
    /// The objective in dB, at the worst corner if there are tolerances.
    pub score: f64,
    /// Each limit that it breaks, with its value.
    pub broken: Vec<(Limit, f64)>,
}

impl Standing {
    pub(super) fn cost(&self) -> f64 {
        Rating::new(self.score, self.broken.iter().map(|(limit, value)| limit.excess(*value)))
            .cost()
    }
}

/// What all entrants share, besides the mesh.
#[derive(Clone, Copy)]
pub(super) struct Shared<'a> {
    pub pool: &'a Pool,
    /// A floor under h, m.
    pub least_height: f64,
    /// Whether a standing must name every limit that it breaks. Otherwise one is enough.
    pub names_all_broken: bool,
}

/// What one step has learnt that serves the other entrants too.
#[derive(Default)]
pub(super) struct Lessons {
    pub places: Pool,
    /// The twins that its design needs, and the mesh lacks.
    pub twins: Vec<Twin>,
}

/// How far the search of one problem has come.
pub(super) struct Entrant {
    /// No design of it is expected to cost less. It is −∞ until [`Self::bound`] has run.
    pub least_cost: f64,
    pub standing: Option<Standing>,
    /// Whether its standing is its optimum.
    pub is_finished: bool,
    attempts: usize,
    probes: Probes,
    basins: Vec<Descent>,
    rng: Xoshiro256PlusPlus,
}

impl Entrant {
    pub fn new(seed: u64) -> Self {
        Self {
            least_cost: f64::NEG_INFINITY,
            standing: None,
            is_finished: false,
            attempts: 0,
            probes: Probes::default(),
            basins: Vec::new(),
            rng: SeedableRng::seed_from_u64(seed),
        }
    }

    /// An engine that goes on where its last one stopped, and judges on the pool alone.
    fn resume<'a>(&mut self, search: &'a Search, shared: Shared<'a>, bar: f64) -> Engine<'a> {
        let mut engine = search.engine(&search.problem.limits, shared.least_height);
        (engine.working_set.pool, engine.working_set.trust) = (Some(shared.pool), Trust::Pool);
        engine.working_set.set_probes(std::mem::take(&mut self.probes));
        Engine { bar, basins: std::mem::take(&mut self.basins), rng: self.rng.clone(), ..engine }
    }

    /// Keeps the state of `engine`, and returns the places that it found on the mesh.
    fn suspend(&mut self, mut engine: Engine) -> Pool {
        let places = std::mem::take(&mut engine.working_set.found);
        (self.probes, self.basins, self.rng) =
            (engine.working_set.into_probes(), engine.basins, engine.rng);
        places
    }

    /// Finds its least cost on the pool, with every list relaxed and the costly limits left out. A cost over `bar` need not be exact.
    pub fn bound(&mut self, search: &Search, shared: Shared, bar: f64) -> Lessons {
        let mut engine = self.resume(search, shared, bar);
        let mut cheap = search.problem.limits.clone();
        cheap.retain(|limit| !Goal::Limit(*limit).has_costly_probes());
        engine.working_set.set_limits(&cheap);
        engine.scout(BOUNDING_STARTS, &mut None);
        self.least_cost = engine.basins.first().map_or(UNBUILDABLE, |basin| basin.cost);
        Lessons { places: self.suspend(engine), twins: Vec::new() }
    }

    /// Finds its best design on the pool and, if that costs less than `bar`, judges it on the whole mesh.
    pub fn finish(&mut self, search: &Search, shared: Shared, bar: f64) -> Lessons {
        let mut engine = self.resume(search, shared, bar);
        let twins = self.attempt(search, shared, &mut engine).unwrap_or_default();
        Lessons { places: self.suspend(engine), twins }
    }

    /// Returns the twins that the mesh lacks for its design, if it came to one.
    fn attempt(
        &mut self,
        search: &Search,
        shared: Shared,
        engine: &mut Engine,
    ) -> Option<Vec<Twin>> {
        let (space, bar, mut best) = (&search.space, engine.bar, None);
        engine.scout(FINISHING_STARTS, &mut best);
        if space.has(Relaxation::Choices) || space.has(Relaxation::Standard) {
            if let Some(relaxed) = best.take() {
                engine.working_set.prune(&space.design(&relaxed.x));
            }
            engine.branch_and_bound(Relaxation::Standard, &mut best);
        }
        self.least_cost = best.as_ref().map_or(bar, |best| best.rating.cost().min(bar));
        let mut best = best.filter(|best| best.rating.cost() < bar)?;
        engine.bar = UNBUILDABLE;
        let (chosen, _) = search.untied(engine, &search.problem.limits, &mut best);
        let lacking = |x: &[f64]| search.lacking_twins(&space.design(x));
        let twins = lacking(&chosen.x);
        if !twins.is_empty() {
            return Some(twins);
        }

        let needs_all = chosen.rating.is_feasible() || shared.names_all_broken;
        engine.working_set.trust = if needs_all { Trust::Nothing } else { Trust::CostlyLimits };
        let mut judged = None;
        let settled =
            engine.settle(&chosen.x, &engine.cell_at(&chosen.x, Relaxation::Standard), &mut judged);
        if judged.is_none() {
            engine.judge(&settled.x, Manner::Full, &mut judged);
        }
        self.attempts += 1;
        self.is_finished = self.attempts >= MOST_ATTEMPTS;
        let judged = judged.filter(|judged| needs_all || !judged.rating.is_feasible())?;
        let twins = if judged.x == chosen.x { twins } else { lacking(&judged.x) };
        if twins.is_empty() {
            let design = space.design(&judged.x);
            let (_, broken) = engine.working_set.score_and_breaches(&design)?;
            let standing = Standing { design, score: judged.rating.score, broken };
            let slack = if judged.rating.is_feasible() { CONFIRMED } else { CONFIRMED_IF_BROKEN };
            self.is_finished |= standing.cost() <= chosen.rating.cost() + slack;
            if self.standing.as_ref().is_none_or(|known| standing.cost() < known.cost() + CONFIRMED)
            {
                self.standing = Some(standing);
            }
        }
        Some(twins)
    }
}

impl Search<'_> {
    /// The twins that matter to `design`, and that the mesh does not have.
    fn lacking_twins(&self, design: &Design) -> Vec<Twin> {
        let Ok(circuit) = design.circuit(&self.field) else { return Vec::new() };
        let mut twins = self.mesh.twins_for(&circuit);
        twins.retain(|twin| !self.mesh.twins().contains(twin));
        twins
    }
}
