//! The search against brute force.

use super::*;
use crate::analysis::{Effort, Goal, ToleranceBox};
use crate::problem::{Design, MET_WITHIN, Slot};

fn scenario(model: &str, receiver: &str, rest: &str) -> Scenario {
    let text = format!(
        "ionosphere: [wallops/jul-day-solarmax, andoya/jan-night-solarmin]\nmodel: {model}\nspin: 2 Hz\n\
         antenna: {{elements: 4, length: 1 m, radius: 2 mm}}\nreceiver: {receiver}\n{rest}"
    );
    Scenario::parse(&text, "test.yaml").unwrap()
}

/// The best score of those combinations of two values that meet the limits, each judged in full.
fn best_of_all(scenario: &Scenario, [first, second]: [(Slot, Vec<f64>); 2]) -> f64 {
    let (problem, mesh) = (&scenario.problem, scenario.mesh().unwrap());
    let field = problem.field_around(&problem.template);
    let tolerance_box =
        ToleranceBox { mesh: &mesh, field: &field, tolerances: &problem.tolerances };
    let goals: Vec<Goal> = Goal::all(problem.objective, &problem.limits).collect();
    let score = |design: Design| {
        let level = |goal| tolerance_box.worst(goal, &design, Effort::Thorough).unwrap().level;
        goals[1..].iter().all(|goal| level(goal) <= MET_WITHIN).then(|| level(&goals[0]))
    };
    let design = |a: f64, b: f64| {
        let mut design = problem.template.clone();
        design.set(first.0, a);
        design.set(second.0, b);
        design
    };
    first
        .1
        .iter()
        .flat_map(|a| second.1.iter().filter_map(|b| score(design(*a, *b))))
        .fold(f64::INFINITY, f64::min)
}

fn found(scenario: &Scenario) -> f64 {
    let outcome = optimize(scenario, &Options::default()).unwrap();
    assert!(outcome.limits_met());
    outcome
        .corner
        .as_ref()
        .map_or(outcome.scores.get(scenario.problem.objective), |corner| corner.score)
}

#[test]
fn no_point_of_a_dense_scan_beats_the_answer() {
    let receiver = "[shunt: {c: 8 pF}, series: {c: {min: 10 pF, max: 10 nF}}, shunt: {r: {min: 100k, max: 100M}}]";
    for (model, objective, steps) in [
        ("magnetized", "worst", 48),
        ("kamada", "worst", 20),
        ("kamada", "rms", 16),
        ("magnetized", "spread", 16),
    ] {
        let scenario = scenario(
            model,
            receiver,
            &format!("objective: {objective}\nlimits: {{min_spin_rejection: 40 dB}}"),
        );
        let scan = |low: f64| {
            (0..=steps).map(|step| low * 1e3_f64.powf(f64::from(step) / f64::from(steps))).collect()
        };
        let scanned = best_of_all(
            &scenario,
            [(Slot::Capacitor(1), scan(1e-11)), (Slot::Resistor(2), scan(1e5))],
        );
        let found = found(&scenario);
        assert!(
            scanned.is_finite() && found <= scanned + 1e-4,
            "{model} {objective}: {found} against {scanned}"
        );
    }
}

#[test]
fn the_answer_is_the_best_of_all_standard_values() {
    for (tolerance, limits) in [
        ("0 %", "{min_spin_rejection: 45 dB}"),
        ("10 %", "{min_spin_rejection: 38 dB, max_recovery: 0.2 ms}"),
        ("5 %", "{min_spin_rejection: 40 dB, max_phase_error: 14 deg}"),
    ] {
        let receiver = format!(
            "[shunt: {{c: 8 pF}}, series: {{c: {{min: 10 pF, max: 1 nF, series: E12, tolerance: {tolerance}}}}}, \
             shunt: {{r: {{min: 1M, max: 100M, series: E6, tolerance: {tolerance}}}}}]"
        );
        let scenario = scenario("magnetized", &receiver, &format!("samples: 20\nlimits: {limits}"));
        let listed = [0, 1]
            .map(|i| &scenario.problem.variables[i])
            .map(|variable| (variable.slot, variable.domain.values().to_vec()));
        let (found, enumerated) = (found(&scenario), best_of_all(&scenario, listed));
        assert!((found - enumerated).abs() < 1e-6, "{limits}: {found} against {enumerated}");
    }
}

#[test]
fn ranges_are_searched_again_for_each_standard_value() {
    let with = |c: &str| {
        let receiver = format!(
            "[shunt: {{c: 8 pF}}, series: {{c: {c}}}, shunt: {{r: {{min: 100k, max: 100M}}}}]"
        );
        found(&scenario("magnetized", &receiver, "limits: {min_spin_rejection: 45 dB}"))
    };
    let each = ["22 pF", "33 pF", "47 pF", "68 pF", "100 pF", "150 pF", "220 pF"].map(with);
    let together = with("{min: 20 pF, max: 300 pF, series: E6}");
    assert!(
        (together - each.into_iter().fold(f64::INFINITY, f64::min)).abs() < 2e-4,
        "{together} against {each:?}"
    );
}

#[test]
fn no_build_is_worse_than_the_worst_corner_even_where_that_lies_inside_the_box() {
    // The notch passes through this small rectangle for about 250 pF, and is outside it at both corners.
    let notch = "ionosphere: kamada-night\nmodel: kamada\naltitude: [299 km, 300 km]\nband: [8 kHz, 8.2 kHz]\n\
                 antenna: {elements: 4, length: 1 m, radius: 2 mm}\nsamples: 1\n\
                 receiver: [shunt: {r: {value: 30M, tolerance: 50 %}, c: {value: 400 pF, tolerance: 80 %}}]";
    let smooth = "[series: {c: {value: 47 pF, tolerance: 20 %}}, shunt: {r: {value: 5M, tolerance: 20 %}, c: {value: 5 pF, tolerance: 2 pF}}]";
    let notch = Scenario::parse(notch, "test.yaml").unwrap();
    let worst = evaluate(&notch, &Options::default()).unwrap().corner.unwrap();
    assert!((230e-12..270e-12).contains(&worst.values[1].1), "{worst:?}");
    let at = |step: u32| {
        let mut design = notch.problem.template.clone();
        design.set(Slot::Resistor(0), 45e6);
        design.set(Slot::Capacitor(0), 230e-12 + 1e-12 * f64::from(step));
        let mut fixed = notch.clone();
        (fixed.problem.template, fixed.problem.tolerances) = (design, Vec::new());
        found(&fixed)
    };
    let scanned = (0..=40).map(at).fold(0.0, f64::max);
    assert!(scanned <= worst.score + 1e-5, "{scanned} against {}", worst.score);
    for mut scenario in [notch, scenario("magnetized", smooth, "samples: 1")] {
        let corner = found(&scenario);
        scenario.problem.samples = 300;
        let builds = evaluate(&scenario, &Options::default().with_seed(7))
            .unwrap()
            .corner
            .unwrap()
            .monte_carlo;
        assert!(
            builds.percentile(100) <= corner + 1e-6,
            "{} against {corner}",
            builds.percentile(100)
        );
        assert!(builds.percentile(0) < builds.percentile(50) && builds.percentile(50) < corner);
    }
}

#[test]
fn loosening_a_limit_buys_what_a_fresh_search_finds() {
    let receiver = "[shunt: {c: 8 pF}, series: {c: {min: 10 pF, max: 10 nF}}, shunt: {r: {min: 100k, max: 100M}}]";
    let at = |bound: &str| {
        scenario(
            "magnetized",
            receiver,
            &format!("limits: {{min_spin_rejection: {bound}, max_mass: 1 kg}}"),
        )
    };
    let outcome = optimize(&at("45 dB"), &Options::default()).unwrap();
    let loosenings = &outcome.search.as_ref().unwrap().loosenings;
    assert_eq!(loosenings.len(), 1, "the mass does not bind");
    assert!((loosenings[0].gain - (outcome.worst_db() - found(&at("40.5 dB")))).abs() < 5e-4);
}
