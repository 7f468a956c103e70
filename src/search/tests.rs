//! Branch and bound, with no enumeration behind it, against every combination.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::Scenario;
use crate::analysis::{Effort, Goal};
use crate::problem::{MET_WITHIN, Variable};

fn problem(seed: u64) -> Problem {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let ionospheres: Vec<&str> = crate::ionospheres().collect();
    let (ionosphere, tolerance) = (ionospheres.choose(&mut rng).unwrap(), seed % 3 * 5);
    let second = ["max_recovery: 1 ms", "max_phase_error: 25 deg", "max_noise: 1 uV/m/rtHz"];
    let text = format!(
        "ionosphere: {ionosphere}\nmodel: magnetized\nspin: 2 Hz\naltitude: [80 km, 130 km]\n\
         antenna: {{elements: 4, length: {:.2} m, radius: 2 mm}}\nreceiver:\n\
         - shunt: {{c: {} pF}}\n\
         - series: {{c: {{min: 10 pF, max: 1 nF, series: E6, tolerance: {tolerance} %}}}}\n\
         - shunt: {{r: {{min: 1M, max: 100M, series: E6, tolerance: {tolerance} %}}, c: {{choices: [2 pF, 7 pF]}}}}\n\
         limits: {{min_spin_rejection: {:.1} dB, {}}}",
        rng.random_range(0.7..2.0),
        rng.random_range(2..12),
        rng.random_range(30.0..46.0),
        second.choose(&mut rng).unwrap(),
    );
    Scenario::parse(&text, "test.yaml").unwrap().problem
}

/// The best score of the combinations that meet the limits, each judged in full.
fn enumerated(problem: &Problem, mesh: &Mesh) -> f64 {
    let field = problem.field();
    let builds = ToleranceBox { mesh, field: &field, tolerances: &problem.tolerances };
    let mut designs = vec![problem.template.clone()];
    for Variable { slot, domain } in &problem.variables {
        let with = |design: &Design, value: f64| {
            let mut design = design.clone();
            design.set(*slot, value);
            design
        };
        let each = designs
            .iter()
            .flat_map(|design| domain.values().iter().map(|value| with(design, *value)));
        designs = each.collect();
    }
    let score = |design: &Design| {
        let level = |goal| builds.worst(&goal, design, Effort::Quick).unwrap().level;
        let is_met = problem.limits.iter().all(|limit| level(Goal::Limit(*limit)) <= MET_WITHIN);
        is_met.then(|| level(Goal::Score(problem.objective)))
    };
    designs.iter().filter_map(score).fold(f64::INFINITY, f64::min)
}

#[test]
fn branch_and_bound_alone_matches_enumeration() {
    for seed in 0..24 {
        let problem = problem(seed);
        let mesh = Mesh::of(&problem, &problem.flight).unwrap();
        let search = Search::new(&problem, &mesh, problem.field().into(), seed);
        let (mut engine, mut best) = (search.engine(&problem.limits, 0.0), None);
        search.explore_relaxed(&mut engine, &mut best);
        best = None;
        assert!(engine.branch_and_bound(Relaxation::Standard, &mut best));
        let (found, expected) = (best.unwrap().rating, enumerated(&problem, &mesh));
        assert!(
            found.violation == 0.0 && (found.score - expected).abs() < 1e-4,
            "seed {seed}: {found:?} against {expected}"
        );
    }
}
