//! One scenario with one choice of parts: its mesh, its search and its outcome.

use std::sync::Arc;

use super::outcome::Origin;
use super::{Options, Outcome, Scenario};
use crate::analysis::{Mesh, Twin};
use crate::antenna::FieldMap;
use crate::error::Result;
use crate::interrupt::Interrupt;
use crate::problem::{Design, Problem};
use crate::search::{HeadStart, Search, Solution};

/// The twins that matter to `design`; none if it cannot be built.
fn twins_for(mesh: &Mesh, field: &FieldMap, design: &Design) -> Vec<Twin> {
    design.circuit(field).map_or(Vec::new(), |circuit| mesh.twins_for(&circuit))
}

fn union(a: &[Twin], b: &[Twin]) -> Vec<Twin> {
    let mut all = [a, b].concat();
    all.sort_unstable();
    all.dedup();
    all
}

fn exclusive(mesh: &mut Arc<Mesh>) -> &mut Mesh {
    Arc::get_mut(mesh).expect("no search is running on it")
}

/// The design with every free value in the middle of its range.
fn middle(problem: &Problem) -> Design {
    let mut design = problem.template.clone();
    for variable in &problem.variables {
        let [low, high] = variable.domain.range();
        design.set(variable.slot, if low > 0.0 { (low * high).sqrt() } else { high / 2.0 });
    }
    design
}

/// The mesh and the field of a scenario. They serve all its variants, under any limits.
pub(super) struct Survey {
    pub mesh: Mesh,
    pub field: Arc<FieldMap>,
}

impl Survey {
    pub fn of(scenario: &Scenario, options: &Options) -> Result<Self> {
        (options.progress)("mapping the plasma", 0.0);
        let (mesh, field) = rayon::join(|| scenario.mesh(), || Arc::new(scenario.problem.field()));
        Ok(Self::new(mesh?, field, options))
    }

    pub fn new(mut mesh: Mesh, field: Arc<FieldMap>, options: &Options) -> Self {
        mesh.interrupt = options.interrupt.clone();
        Self { mesh, field }
    }
}

/// What is known of a problem before its search.
#[derive(Clone, Copy)]
pub(super) enum Known<'a> {
    Nothing,
    /// This is the answer, unless the search finds a better.
    Design(&'a Design),
    /// From a contest, which has also given the mesh its twins.
    HeadStart(HeadStart<'a>),
}

/// The best design of a scenario that leaves no choice of parts.
///
/// Which signs of the antenna's bias matter depends on the design. A search starts with those of a middling one,
/// and is made again if its answer needs more. That answer is judged under its own alone, as `evaluate` would.
pub(super) fn solve(
    scenario: &Scenario,
    Survey { mut mesh, field }: Survey,
    known: Known,
    options: &Options,
) -> Result<Outcome> {
    let problem = &scenario.problem;
    let (mut known, mut head_start) = match known {
        Known::Nothing => (None, None),
        Known::Design(design) => (Some(design.clone()), None),
        Known::HeadStart(head_start) => {
            (None, Some(head_start).filter(|_| !problem.variables.is_empty()))
        }
    };
    if head_start.is_none() {
        mesh.set_twins(twins_for(&mesh, &field, &middle(problem)));
    }
    let mut mesh = Arc::new(mesh);
    let assess = |mesh: &Arc<Mesh>, origin: Origin| {
        (options.progress)("scoring the design", 0.9);
        Outcome::new(scenario, mesh.clone(), origin, options.seed)
    };
    let mut outcome = loop {
        if problem.variables.is_empty() {
            break assess(&mesh, Origin::Given(field))?;
        }
        let assess_in_place = |found: &Solution| {
            let own = twins_for(&mesh, &found.field, &found.design);
            let origin = Origin::Found(Box::new(found.clone()));
            if own == mesh.twins() {
                Ok(assess(&mesh, origin))
            } else {
                Err((own, Box::new(found.clone())))
            }
        };
        let (assessed, record) = Search::new(problem, &mesh, field.clone(), options.seed)
            .with_head_start(head_start.take())
            .run(known.as_ref(), &*options.progress, assess_in_place)
            .map_err(|error| error.in_file(&scenario.path))?;
        let mut outcome = match assessed {
            Ok(outcome) => outcome?,
            Err((own, found)) if own.iter().all(|twin| mesh.twins().contains(twin)) => {
                exclusive(&mut mesh).set_twins(own);
                assess(&mesh, Origin::FoundElsewhere(found))?
            }
            Err((own, found)) => {
                let more = union(&own, mesh.twins());
                exclusive(&mut mesh).set_twins(more);
                known = Some(found.design);
                continue;
            }
        };
        outcome.search = Some(record);
        break outcome;
    };
    drop(mesh);
    exclusive(&mut outcome.mesh).interrupt = Interrupt::default();
    Ok(outcome)
}
