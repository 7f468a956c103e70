//! From free values to the best design. `docs/search.md` tells the steps in order.

mod conflicts;
mod contest;
mod discrete;
mod engine;
mod entrant;
mod evolution;
mod exploration;
mod finish;
mod holds;
mod loosening;
mod pool;
mod quadratic;
mod reception;
mod record;
mod refinement;
mod space;
#[cfg(test)]
mod tests;
mod ties;
mod working_set;

use std::sync::Arc;

use rand::SeedableRng;

pub(crate) use contest::{Contest, Entry, HeadStart};
pub(crate) use entrant::Standing;
pub(crate) use record::{Hold, Loosening, Record, StepKind, Stop};

use crate::analysis::{Audit, Mesh, ToleranceBox, UNBUILDABLE, prepare_sensitivities};
use crate::antenna::FieldMap;
use crate::error::{Error, Result};
use crate::problem::{Design, Limit, MET_WITHIN, Objective, Problem};
use engine::{Candidate, Engine};
use finish::{Audited, Check};
use pool::Pool;
use record::SignalKept;
use space::{Axis, Relaxation, Space};
use working_set::{Manner, Trust, WorkingSet};

/// A limit with less margin than this, in nepers, binds.
const BINDING: f64 = 1e-3;
/// If the audit rejects this many answers, more probes do not help: it is the interpolated field that misleads.
const INTERPOLATED_PASSES: usize = 3;

/// The best design that was found.
#[derive(Debug, Clone)]
pub(crate) struct Solution {
    pub design: Design,
    pub audit: Audit,
    /// Holds the design and its tolerances.
    pub field: Arc<FieldMap>,
    pub record: Record,
}

/// Told each stage as it starts, with the share of the search that is done.
pub(crate) type Observer<'a> = &'a (dyn Fn(&str, f64) + Sync);

/// A problem, ready to be solved under its own limits or others.
pub(crate) struct Search<'a> {
    problem: &'a Problem,
    mesh: &'a Mesh,
    space: Space,
    field: Arc<FieldMap>,
    /// Solves the field for every design, where `field` interpolates.
    exact: FieldMap,
    seed: u64,
    /// A good design to start from.
    start: Option<Vec<f64>>,
    pool: Option<&'a Pool>,
}

/// The answer of one pass from the relaxed lists to the strict ones.
struct Pass {
    best: Candidate,
    /// The same after [`Engine::quietest`] and [`Engine::with_gain_centred`].
    chosen: Candidate,
    signal_kept: Option<SignalKept>,
    stop: Stop,
    /// What keeping to standard values cost, dB.
    rounding_cost: Option<f64>,
}

impl<'a> Search<'a> {
    /// `field` is the problem's own [`Problem::field`].
    pub fn new(problem: &'a Problem, mesh: &'a Mesh, field: Arc<FieldMap>, seed: u64) -> Self {
        let space = Space::new(&problem.template, &problem.variables);
        let geometry = &problem.template.antenna.geometry;
        let exact = FieldMap::new(geometry, geometry, &[]);
        if !space.varies_shape()
            && let Ok(circuit) = problem.template.circuit(&field)
        {
            mesh.remember(&circuit.electrode);
        }
        Self { problem, mesh, space, field, exact, seed, start: None, pool: None }
    }

    /// The same search, which goes on from where a contest on the same mesh has left the problem.
    pub fn with_head_start(self, head_start: Option<HeadStart<'a>>) -> Self {
        let Some(HeadStart { design, pool }) = head_start else { return self };
        Self { start: Some(self.space.coordinates(design)), pool: Some(pool), ..self }
    }

    fn builds<'s>(&'s self, field: &'s FieldMap) -> ToleranceBox<'s> {
        ToleranceBox { mesh: self.mesh, field, tolerances: &self.problem.tolerances }
    }

    /// A fresh engine that keeps to `limits`, and keeps h above `least_height`, m.
    fn engine(&self, limits: &[Limit], least_height: f64) -> Engine<'_> {
        let builds = self.builds(&self.field);
        let mut working_set = WorkingSet::new(builds, self.problem.objective, least_height);
        working_set.set_limits(limits);
        working_set.pool = self.pool;
        Engine {
            space: &self.space,
            working_set,
            rng: SeedableRng::seed_from_u64(self.seed),
            basins: Vec::new(),
            held: Vec::new(),
            bar: UNBUILDABLE,
            evaluations: 0,
            history: Vec::new(),
        }
    }

    /// Finds the best design under the problem's own limits, which is no worse than one that is `known`. Returns
    /// what `assess` makes of it, and the record with what conflicts or what binds, which is found meanwhile.
    pub fn run<T: Send>(
        &self,
        known: Option<&Design>,
        observer: Observer,
        assess: impl FnOnce(&Solution) -> T + Send,
    ) -> Result<(T, Record)> {
        // The first steps keep to one thread, so another solves the fields that the sensitivities will need.
        let prepare = || prepare_sensitivities(self.mesh, &self.field, &self.problem.template);
        let (solved, _) = rayon::join(
            || self.solve_receiving(&self.problem.limits, known, observer),
            || (!self.space.varies_shape()).then(prepare),
        );
        let (solution, best, engine) = solved?;
        observer("weighing the limits", 0.8);
        Ok(rayon::join(|| assess(&solution), || self.explained(&solution, &best, &engine)))
    }

    fn explained(&self, solution: &Solution, best: &Candidate, engine: &Engine) -> Record {
        let (Solution { design, audit, .. }, mut record) = (solution, solution.record.clone());
        record.low_height = self.low_height(design);
        if audit.limits.iter().any(|corner| corner.level > MET_WITHIN) {
            record.conflicts = self.conflicts(engine, design);
        } else {
            let (loosenings, holds): (Vec<_>, _) = rayon::join(
                || self.loosenings(engine, best, audit),
                || self.holds(engine, design, audit.objective.level, record.signal_kept.is_some()),
            );
            for (is_tight, loosening) in loosenings {
                let stops = |hold: &Hold| matches!(hold, Hold::Limits(kinds) if kinds.contains(&loosening.kind));
                let binds = is_tight || holds.iter().flat_map(|(_, holds)| holds).any(stops);
                if binds { &mut record.loosenings } else { &mut record.alternatives }
                    .push(loosening);
            }
            record.holds = holds;
        }
        record
    }

    /// Searches with every list relaxed, which leaves the basins that the lists are searched from.
    fn explore_relaxed(&self, engine: &mut Engine, best: &mut Option<Candidate>) -> Stop {
        let start = self.start.clone().unwrap_or_else(|| self.space.centre());
        engine.basins.clear();
        engine.judge(&start, Manner::Full, best);
        let first = engine.settle(&start, &self.space.cell_at(&start, Relaxation::Elements), best);
        engine.keep_basin(first);
        engine.explore(Relaxation::Elements, best)
    }

    /// Searches with every list relaxed, then keeps to the choices, and then to the standard values.
    /// Last, it chooses among the designs that score nearly as well.
    fn pass(&self, engine: &mut Engine, limits: &[Limit], observer: Observer) -> Option<Pass> {
        observer("searching", 0.1);
        engine.held.clear();
        let mut best = None;
        let mut stop = self.explore_relaxed(engine, &mut best);
        let mut unrounded = None;
        for (relaxation, done) in [(Relaxation::Choices, 0.4), (Relaxation::Standard, 0.5)] {
            if !self.space.has(relaxation) {
                continue;
            }
            observer("choosing among listed values", done);
            unrounded = best.take().filter(|relaxed| {
                relaxation == Relaxation::Standard && relaxed.rating.is_feasible()
            });
            if let Some(start) = &self.start {
                engine.settle(start, &self.space.cell_at(start, relaxation), &mut best);
            }
            stop = engine.choose(relaxation, &mut best);
        }
        let mut best = best?;
        let rounding_cost = unrounded
            .filter(|_| best.rating.is_feasible())
            .map(|relaxed| (best.rating.score - relaxed.rating.score).max(0.0));
        let (chosen, signal_kept) = self.untied(engine, limits, &mut best);
        Some(Pass { best, chosen, signal_kept, stop, rounding_cost })
    }

    /// Chooses among the designs that score nearly as well as `best`, which moves if it loses too much signal.
    fn untied(
        &self,
        engine: &mut Engine,
        limits: &[Limit],
        best: &mut Candidate,
    ) -> (Candidate, Option<SignalKept>) {
        let (mut signal_kept, mut chosen) = (None, None);
        if best.rating.is_feasible() {
            if self.problem.objective == Objective::Spread {
                signal_kept = engine.keep_signal(best);
            }
            if !self.space.design(&best.x).receiver.is_silent() {
                chosen = engine.quietest(best);
            }
        }
        let chosen = engine.with_gain_centred(chosen.as_ref().unwrap_or(best), limits).or(chosen);
        (chosen.unwrap_or_else(|| best.clone()), signal_kept)
    }

    /// Makes passes until the audit, on the exact field and at every tolerance corner, confirms the answer. Also
    /// returns the answer as the engine's own field rates it.
    fn solve<'s>(
        &'s self,
        engine: &mut Engine<'s>,
        limits: &[Limit],
        known: Option<&Design>,
        observer: Observer,
    ) -> Result<(Solution, Candidate)> {
        let attempt = |engine: &mut Engine| -> Result<_> {
            engine.working_set.bound_loss(None);
            let pass = self.pass(engine, limits, observer).ok_or_else(|| self.unbuildable())?;
            observer("checking the answer", 0.7);
            let (audited, check) = self.finish(engine, limits, &pass.chosen).unzip();
            Ok((pass, audited, check.unwrap_or(Check::Overlooked)))
        };
        // The audit reads every limit anyway. So the first pass may take on trust those that do not bind, and those
        // that a contest has just read for this problem's best design.
        engine.working_set.trust =
            if self.pool.is_some() { Trust::CostlyLimits } else { Trust::SlackLimits };
        let (mut pass, mut audited, mut check) = attempt(engine)?;
        engine.working_set.trust = Trust::Nothing;
        for _ in 1..INTERPOLATED_PASSES {
            if check == Check::Overlooked {
                (pass, audited, check) = attempt(engine)?;
            }
        }
        if check != Check::Confirmed {
            if self.space.varies_shape() {
                engine.working_set.builds.field = &self.exact;
            }
            (pass, audited, _) = attempt(engine)?;
        }
        // Of two that cost the same, the known one comes first and is kept.
        let known = known.and_then(|design| self.audited(design.clone(), limits));
        let rivals = known.into_iter().chain(audited);
        let best = rivals.min_by(|a, b| a.rating.cost().total_cmp(&b.rating.cost()));
        let Audited { design, audit, field, .. } = best.ok_or_else(|| self.unbuildable())?;
        let record = Record {
            stop: pass.stop,
            evaluations: engine.evaluations,
            history: std::mem::take(&mut engine.history),
            rounding_cost: pass.rounding_cost,
            conflicts: Vec::new(),
            loosenings: Vec::new(),
            alternatives: Vec::new(),
            ties: engine.held.drain(..).map(|i| self.space.axes[i].variable.slot).collect(),
            signal_kept: pass.signal_kept,
            holds: Vec::new(),
            least_height: 0.0,
            height_floor: None,
            low_height: None,
        };
        Ok((Solution { design, audit, field, record }, pass.best))
    }

    fn unbuildable(&self) -> Error {
        let middle = |axis: &Axis| axis.nearest((axis.bounds[0] + axis.bounds[1]) / 2.0);
        let centre: Vec<f64> = self.space.axes.iter().map(middle).collect();
        let example = match self.space.design(&centre).circuit(&self.field) {
            Err(clash) => format!("in the middle of them, {clash}"),
            Ok(_) => "its tolerances take it into a clash; tighten them".to_owned(),
        };
        Error::input(format!("no antenna within the given ranges can be built: {example}"))
    }
}
