//! The scenarios in `scenarios/`.

use whipz::{Options, Outcome, Scenario};

use crate::support::{in_repository, number, unwrapped};

fn optimized(name: &str, seed: u64) -> (Outcome, serde_json::Value) {
    let scenario = Scenario::load(in_repository(&format!("scenarios/{name}.yaml"))).unwrap();
    let outcome = whipz::optimize(&scenario, &Options::default().with_seed(seed)).unwrap();
    let result = serde_json::from_str(&outcome.to_json()).unwrap();
    (outcome, result)
}

#[test]
fn seeds_agree_and_the_written_design_scores_the_same() {
    for name in [
        "k9m19-as-flown",
        "k9m19-optimised",
        "esrange",
        "whip",
        "dipole",
        "spheres",
        "spheres-grounded",
    ] {
        let [(first, result), (_, other)] = [1, 2].map(|seed| optimized(name, seed));
        let score = format!("/score/{}_db", result["objective"].as_str().unwrap());
        assert!(
            first.limits_met() && (number(&result, &score) - number(&other, &score)).abs() < 0.01,
            "{name}"
        );
        let again = whipz::evaluate(
            &Scenario::parse(&first.to_scenario(), "design.yaml").unwrap(),
            &Options::default(),
        )
        .unwrap();
        assert!(again.limits_met(), "{name}");
        assert_eq!(
            (again.worst_db(), again.rms_db(), again.spread_db()),
            (first.worst_db(), first.rms_db(), first.spread_db())
        );
    }
}

#[test]
fn the_flight_parts_can_be_ordered_and_lie_inside_their_bounds_for_a_stated_reason() {
    let (outcome, result) = optimized("flight-parts", 1);
    assert!(outcome.limits_met());
    assert!(
        result["search"]["free"]
            .as_array()
            .unwrap()
            .iter()
            .all(|value| value["on_bound"].is_null())
    );
    assert!(unwrapped(&outcome.verbose_summary()).contains(
        "inside its bounds, held there by the limits on spin rejection, recovery, mass and bending"
    ));
    let digits =
        |pointer| format!("{:e}", number(&result, pointer)).split('e').next().unwrap().to_owned();
    assert!(
        "1 1.2 1.5 1.8 2.2 2.7 3.3 3.9 4.7 5.6 6.8 8.2"
            .split(' ')
            .any(|e12| e12 == digits("/design/receiver/2/c_f"))
    );
    let [nominal, sampled] = ["/score/worst_db", "/tolerance/monte_carlo/max_db"]
        .map(|pointer| number(&result, pointer));
    // A build that beats the worst corner raises it, so the corner comes from a run with one build.
    let alone = Scenario::parse(&format!("{}samples: 1\n", outcome.to_scenario()), "design.yaml");
    let alone =
        whipz::evaluate(&alone.unwrap(), &Options::default().with_seed(2)).unwrap().to_json();
    let corner = number(&serde_json::from_str(&alone).unwrap(), "/tolerance/worst_corner_db");
    assert!(
        nominal < sampled && sampled <= corner && number(&result, "/search/rounding_cost_db") > 0.0
    );
    let sources = result["noise"]["sources"]
        .as_array()
        .unwrap()
        .iter()
        .map(|source| number(source, "/v_per_m_per_rthz").powi(2));
    assert!(
        (sources.sum::<f64>().sqrt() / number(&result, "/noise/v_per_m_per_rthz") - 1.0).abs()
            < 1e-9
    );
}

#[test]
fn the_guarded_designs_do_not_oscillate_and_the_starting_one_has_room_for_the_models_error() {
    let (start, result) = optimized("start", 1);
    assert!(
        start.limits_met()
            && start.worst_corner_db() < Some(3.0 - 0.4)
            && result["oscillation"].is_null()
    );
    assert_eq!(start.warnings(), [""; 0]);
    // Evaluated one by one, gains from 1.62 to 26.4 meet the limits.
    assert!((start.value("amplifier gain").unwrap() / (1.62_f64 * 26.4).sqrt() - 1.0).abs() < 0.02);
    assert_eq!(result["networks"].as_array().unwrap().last().unwrap()["limits_met"], true);
    let text = std::fs::read_to_string(in_repository("scenarios/follower.yaml")).unwrap();
    let alone = Scenario::parse(&text.replace("baseline:", "#"), "a.yaml").unwrap();
    let follower = whipz::optimize(&alone, &Options::default()).unwrap();
    assert!(follower.limits_met() && !follower.warnings().concat().contains("oscillate"));
}

#[test]
fn the_follower_halves_the_deviation_of_the_ladder_on_the_same_antenna() {
    // The night that sets both scores stands for the whole site.
    let [follower, ladder] = ["follower", "ladder"].map(|name| {
        let text =
            std::fs::read_to_string(in_repository(&format!("scenarios/{name}.yaml"))).unwrap();
        let text =
            text.replace("esrange/*", "esrange/jan-night-solarmin").replace("baseline:", "#");
        whipz::optimize(&Scenario::parse(&text, "a.yaml").unwrap(), &Options::default()).unwrap()
    });
    assert!(follower.limits_met() && ladder.limits_met());
    assert_eq!(follower.capacitance(), ladder.capacitance());
    assert!(follower.worst_db() < ladder.worst_db() / 2.0);
}
