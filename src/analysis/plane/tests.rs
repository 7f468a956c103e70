use std::f64::consts::PI;
use std::sync::Arc;

use num_complex::Complex64;
use proptest::prelude::*;

use super::refiner::{Refiner, resolved};
use super::*;
use crate::analysis::focus::Focus;
use crate::analysis::{Figures, Goal, Scores};
use crate::antenna::field::FreeSpace;
use crate::antenna::{Antenna, Geometry, Kind, Structure};
use crate::impedance::{Conditions, Model, Resonators};
use crate::ionosphere::{Profile, Row, builtin};
use crate::problem::{Case, Circuit, Design, Limit, LimitKind, Objective};
use crate::receiver::Placement::{self, Series, Shunt};
use crate::receiver::{Follower, Receiver, Stage};
use crate::testing::{assert_close, guarded_receivers, ladders, log_uniform, receiver, seeded};

const BAND: [f64; 2] = [3e3, 6e4];
/// Above the peak of the F layer, m.
const TOP: f64 = 350e3;
const ALTITUDE: [f64; 2] = [80e3, 300e3];

fn model(name: &str) -> Model {
    Model::named().find(|model| model.name() == name).unwrap()
}

fn case(name: &str, model: Model, conditions: Conditions) -> Case {
    Case { profile: Arc::new(builtin::load(name).unwrap()), model, conditions }
}

fn mesh(kind: Kind, cases: Vec<Case>) -> Mesh {
    Mesh::new(kind, BAND, ALTITUDE, cases, &[]).unwrap()
}

fn design(geometry: Geometry, ladder: &[(Placement, f64, f64)]) -> Design {
    let antenna = Antenna {
        geometry,
        structure: Structure::default_for(geometry.kind),
        capacitance: None,
        effective_height: None,
    };
    Design { spin: Some(2.0), ..Design::new(antenna, receiver(ladder)) }
}

fn paper_whip(ladder: &[(Placement, f64, f64)]) -> Design {
    design(Geometry::new(Kind::Whip, 4, 1.0, 0.002), ladder)
}

fn circuit(design: &Design, capacitance: f64) -> Circuit<'_> {
    Circuit::new(design, FreeSpace { capacitance, effective_height: 0.5, dense_height: 1.0 })
}

/// Each row of a reference table: its case, the C_p0 that goes with its model, and its numbers.
fn reference(table: &str) -> Vec<(Case, f64, Vec<f64>)> {
    let row = |line: &str| {
        let cells: Vec<&str> = line.split(',').collect();
        let (model, capacitance) = if cells[1] == "kamada" {
            (model("kamada"), 135e-12)
        } else {
            (model("magnetized"), 35e-12)
        };
        (
            case(cells[0], model, Conditions::default()),
            capacitance,
            cells[2..].iter().map(|cell| cell.parse().unwrap()).collect(),
        )
    };
    table.lines().filter(|line| !line.starts_with('#')).skip(1).map(row).collect()
}

#[test]
fn impedances_match_the_reference_implementation() {
    let design = paper_whip(&[
        (Shunt, 0.0, 8e-12),
        (Series, 1e5, 47e-12),
        (Series, 0.0, 220e-12),
        (Shunt, 1e8, 5e-12),
    ]);
    let rows = reference(include_str!("../../../tests/data/reference/impedance.csv"));
    assert_eq!(rows.len(), 48);
    for (case, capacitance, row) in rows {
        let sample = circuit(&design, capacitance)
            .sample(&case.medium(Kind::Whip, row[0] * 1e3).unwrap(), row[1]);
        let found = [sample.source.plasma, sample.source.sheath, sample.coefficient]
            .map(|Complex64 { re, im }| [re, im]);
        for (found, expected) in found.as_flattened().iter().zip(&row[2..]) {
            assert_close(*found, *expected, 1e-6);
        }
    }
}

/// Every row of such a profile is nearly the lowest, and the lowest point lies between two nodes.
#[test]
fn the_lowest_of_many_noisy_rows_is_found() {
    let plain = case("esrange/jul-day-solarmax", model("magnetized"), Conditions::default());
    let ladder =
        [(Shunt, 0.0, 6e-12), (Series, 47e3, 10e-12), (Series, 0.0, 1e-10), (Shunt, 4e6, 4e-12)];
    let design = paper_whip(&ladder);
    let circuit = circuit(&design, 37e-12);
    for seed in 1..6 {
        let row = |i: i32| {
            let altitude = 200e3 + f64::from(i) * 10.0;
            let mut plasma = plain.profile.at(altitude).unwrap();
            plasma.te *= 1.0 + 0.003 * f64::from(seed * i * i).sin();
            plasma.ni *= 1.0 + 0.003 * f64::from(seed * i * i).cos();
            Row { altitude, plasma, neutral: None }
        };
        let profile = Profile { rows: (0..=100).map(row).collect(), ..(*plain.profile).clone() };
        let noisy = Case { profile: Arc::new(profile), ..plain.clone() };
        let mesh = Mesh::new(Kind::Whip, BAND, [200e3, 201e3], vec![noisy], &[]).unwrap();
        let mut sampled = f64::INFINITY;
        for medium in (0..=100).map(|i| mesh.medium(0, row(i).altitude)) {
            let size = |step: i32| {
                circuit.sample(&medium, 3e3 * 20_f64.powf(f64::from(step) / 1e3)).deviation()
            };
            sampled = (0..=1000).map(size).fold(sampled, f64::min);
        }
        let found = mesh.deviations(&circuit)[0][1];
        assert!(!BAND.contains(&found.frequency));
        assert!((found.deviation() - sampled).abs() < 2e-6, "{found:?} against {sampled}");
    }
}

#[test]
fn a_probe_takes_a_phase_that_passes_half_a_turn_as_exactly_that() {
    let mesh = mesh(Kind::Whip, vec![case("kamada-night", model("kamada"), Conditions::default())]);
    let (limit, mut inverted) = (Limit { kind: LimitKind::PhaseError, bound: 1.0 }, 0);
    // Between the sheath's notch and its pole, the phase is near half a turn. A low-pass carries it past.
    for resistance in [1e-3, 1e3, 1e4, 1e5] {
        let mut design =
            paper_whip(&[(Shunt, 0.0, 20e-12), (Series, resistance, 0.0), (Shunt, 0.0, 1e-9)]);
        design.receiver.stages.insert(1, Stage::Follower(Follower::default()));
        let (circuit, sweep) = (circuit(&design, 35e-12), mesh.sweep(0, 290e3));
        let k = |step: i32| {
            circuit.sample(&sweep.medium, 3e3 * 20_f64.powf(f64::from(step) / 1e5)).coefficient
        };
        let passes = (0..100_000).any(|step| k(step).re < 0.0 && k(step).im * k(step + 1).im < 0.0);
        let best = Evaluator::unprepared(&mesh, &circuit, Measure::Phase)
            .best_of(&sweep, Measure::Phase.sense());
        let found = Measure::Phase.value(&circuit, best.w);
        let is_inverted = Goal::Limit(limit).snap_phase(limit.excess(found)) == limit.excess(PI);
        assert!(is_inverted || !passes, "{found} behind {resistance} Ω");
        assert!(found < PI || passes, "{found} behind {resistance} Ω");
        inverted += usize::from(passes);
    }
    assert!((1..4).contains(&inverted), "{inverted}");
}

#[test]
fn worst_cases_match_the_reference_implementation() {
    let rows = reference(include_str!("../../../tests/data/reference/worst.csv"));
    assert_eq!(rows.len(), 12);
    for (case, capacitance, row) in rows {
        let (mesh, design) = (mesh(Kind::Whip, vec![case]), paper_whip(&[(Shunt, row[0], row[1])]));
        let scores = Scores::of(&mesh, &circuit(&design, capacitance));
        let worst = scores.worst;
        assert!((worst.value - row[2]).abs() < 0.001, "{worst:?} against {row:?}");
        assert!(
            (worst.altitude / 1e3 - row[3]).abs() < 0.02 && (worst.frequency - row[4]).abs() < 0.5,
            "{worst:?}"
        );
        assert_eq!(scores.is_resonant, mesh.cases[0].model == model("kamada"));
    }
}

/// The deviation at the middles of a uniform grid, by altitude and then by frequency.
fn grid(
    mesh: &Mesh,
    circuit: &Circuit,
    case: usize,
    [altitudes, frequencies]: [u32; 2],
) -> Vec<Vec<f64>> {
    let share = |i: u32, count: u32| (f64::from(i) + 0.5) / f64::from(count);
    let row = |i| {
        let medium = mesh.medium(case, 80e3 + 220e3 * share(i, altitudes));
        (0..frequencies)
            .map(|j| circuit.sample(&medium, 3e3 * 20f64.powf(share(j, frequencies))).deviation())
            .collect()
    };
    (0..altitudes).map(row).collect()
}

#[test]
fn averages_match_a_dense_grid() {
    let design = paper_whip(&[(Shunt, 2e7, 5e-12)]);
    for (name, model) in [
        ("kamada-night", model("kamada")),
        ("k9m19-iri", model("kamada")),
        ("andoya/jul-day-solarmin", model("magnetized")),
    ] {
        let (mesh, circuit) = (
            mesh(Kind::Whip, vec![case(name, model, Conditions::default())]),
            circuit(&design, 35e-12),
        );
        let scores = Scores::of(&mesh, &circuit);
        let all = grid(&mesh, &circuit, 0, [1100, 800]).concat();
        let mean = |term: fn(&f64) -> f64| all.iter().map(term).sum::<f64>() / all.len() as f64;
        let (rms, share) = (mean(|d| d * d).sqrt(), mean(|d| f64::from(d.abs() <= 1.0)));
        assert!((scores.rms - rms).abs() < 0.003, "{name}: {} against {rms}", scores.rms);
        assert!(
            (scores.within_1db - share).abs() < 0.001,
            "{name}: {} against {share}",
            scores.within_1db
        );
    }
}

#[test]
fn spread_matches_a_dense_grid_over_two_cases() {
    let cases = ["kamada-night", "wallops/jul-day-solarmax"]
        .map(|name| case(name, model("magnetized"), Conditions::default()));
    let (mesh, design) = (mesh(Kind::Whip, cases.to_vec()), paper_whip(&[(Shunt, 3e6, 10e-12)]));
    let circuit = circuit(&design, 35e-12);
    let half_range = |j: u32| {
        let frequency = 3e3 * 20f64.powf(f64::from(j) / 60.0);
        let deviation = |(case, i): (usize, u32)| {
            circuit.sample(&mesh.medium(case, 80e3 + 100.0 * f64::from(i)), frequency).deviation()
        };
        let all = (0..2).flat_map(|case| (0..=2200).map(move |i| (case, i))).map(deviation);
        let (least, most) =
            all.fold((f64::MAX, f64::MIN), |(least, most), d| (least.min(d), most.max(d)));
        (most - least) / 2.0
    };
    let expected = (0..=60).map(half_range).fold(0.0, f64::max);
    let spread = Scores::of(&mesh, &circuit).spread;
    assert!(spread > expected - 1e-5 && spread < expected + 0.002, "{spread} against {expected}");
}

/// The scores and the noise with its spectrum, to the last digit.
fn every_figure(mesh: &Mesh, circuit: &Circuit) -> String {
    let noise = Figures::default().noise(mesh, circuit).unwrap();
    format!("{:?}", (Scores::of(mesh, circuit), noise.spectrum(mesh, circuit), &noise))
}

#[test]
fn pieces_that_are_not_kept_give_the_same_scores() {
    let cases = Model::named().map(|model| case("kamada-night", model, Conditions::default()));
    let (mut mesh, design) =
        (mesh(Kind::Whip, cases.collect()), paper_whip(&[(Shunt, 3e6, 1e-11)]));
    let circuit = circuit(&design, 35e-12);
    let kept = every_figure(&mesh, &circuit);
    assert!(mesh.pieces.iter_mut().all(|piece| piece.kept.take().is_some()));
    assert_eq!(every_figure(&mesh, &circuit), kept);
}

#[test]
fn a_remembered_antenna_gives_the_same_scores_and_serves_no_other() {
    let mesh = mesh(Kind::Whip, vec![case("kamada-night", model("debye"), Conditions::default())]);
    let designs = [3e6, 1e8].map(|resistance| paper_whip(&[(Shunt, resistance, 1e-11)]));
    let circuits =
        [circuit(&designs[0], 35e-12), circuit(&designs[1], 35e-12), circuit(&designs[0], 36e-12)];
    let scores = || circuits.map(|it| every_figure(&mesh, &it));
    let afresh = scores();
    mesh.remember(&circuits[0].electrode);
    let sweeps = mesh.sweeps(&mesh.pieces[0]);
    assert!(sweeps.iter().all(|sweep| sweep.remembered(&circuits[1].electrode).is_some()));
    assert_eq!(scores(), afresh);
}

fn receivers() -> impl Strategy<Value = Receiver> {
    prop_oneof![ladders().prop_map(|ladder| receiver(&ladder)), guarded_receivers()]
}

fn cases() -> impl Strategy<Value = Case> {
    let names = prop::sample::select(builtin::names().collect::<Vec<_>>());
    let angles = prop_oneof![Just(90.0), 0.0..90.0_f64];
    let models = prop::sample::select(Model::named().collect::<Vec<_>>());
    let light = prop_oneof![Just(0.0), log_uniform(1e-6, 1e-4)];
    let density = prop_oneof![Just(1.0), log_uniform(0.1, 10.0)];
    (names, models, 0.0..2e3, angles, 0.4..2.5, density, light).prop_map(
        |(name, model, speed, angle, sheath_scale, density_scale, photoemission)| {
            let field_angle = angle.to_radians();
            case(
                name,
                model,
                Conditions { speed, field_angle, sheath_scale, density_scale, photoemission },
            )
        },
    )
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn a_focus_scores_nearby_designs_as_the_whole_mesh_does(
        cases in prop::collection::vec(cases(), 1..4), ladder in ladders(), moves in [0.9..1.1_f64, 0.9..1.1],
    ) {
        let (mesh, design) = (mesh(Kind::Whip, cases), paper_whip(&ladder));
        let moved: Vec<_> = ladder.iter().map(|&(placement, r, c)| (placement, r * moves[0], c * moves[1])).collect();
        let moved = paper_whip(&moved);
        let (centre, nearby) = (circuit(&design, 35e-12), circuit(&moved, 35e-12));
        let scores = Scores::of(&mesh, &nearby);
        for objective in Objective::ALL {
            let goal = Goal::Score(objective);
            let peaks = goal.peaks(&mesh, &centre, f64::NEG_INFINITY);
            let known: Vec<_> = peaks.iter().map(|(_, probe)| probe).collect();
            let (found, expected) = (Focus::new(goal, &mesh, &centre, &known, 24, None).level(&nearby), scores.get(objective));
            prop_assert!((found - expected).abs() < 0.002 * expected.max(2.5), "{objective:?}: {found} against {expected}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// With a light load above 100 km, the plasma's own resonances set the spread, at any frequency of the band.
    #[test]
    fn no_grid_beats_the_spread_of_a_lightly_loaded_antenna(
        cases in prop::collection::vec(cases(), 1..3), is_debye in prop::bool::weighted(0.5),
        is_sphere in prop::bool::weighted(0.2), size in log_uniform(0.4, 2.0),
        r in log_uniform(3e6, 1e9), c in log_uniform(2e-13, 4e-12), bottom in prop_oneof![100e3..220e3, 220e3..280e3],
    ) {
        let (geometry, capacitance) = if is_sphere {
            (Geometry::new(Kind::Spheres, 1, 1.0, 0.03 * size), 3.4e-12 * size)
        } else {
            (Geometry::new(Kind::Dipole, 1, size, 0.004), 12e-12 * size)
        };
        let model = model(if is_debye { "debye" } else { "magnetized" });
        prop_assume!(cases.iter().all(|case| case.profile.at(TOP).is_some()));
        let cases = cases.into_iter().map(|case| Case { model, ..case }).collect();
        let mesh = Mesh::new(geometry.kind, BAND, [bottom, TOP], cases, &[]).unwrap();
        let design = design(geometry, &[(Shunt, r, c)]);
        let circuit = circuit(&design, capacitance);
        let altitudes = (0..=80).map(|i| bottom + (TOP - bottom) * f64::from(i) / 80.0);
        let media = altitudes.flat_map(|z| (0..mesh.cases.len()).map(move |case| (case, z)));
        let media: Vec<_> = media.map(|(case, z)| mesh.medium(case, z)).map(|medium| (medium, medium.load(&circuit.electrode))).collect();
        let spread = Scores::of(&mesh, &circuit).spread;
        for frequency in (0..=300).map(|j| 3e3 * 20f64.powf(f64::from(j) / 300.0)) {
            let chain = design.receiver.chain(frequency);
            let sizes = media.iter().map(|(medium, loading)| loading.source(&medium.respond(frequency).0, frequency).coefficient(&chain).norm());
            let (least, most) = sizes.fold((f64::MAX, 0.0), |(least, most), size| (size.min(least), size.max(most)));
            let half_range = 10.0 * (most / least).log10();
            prop_assert!(half_range < spread + 0.001, "{half_range} at {frequency} beats {spread}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn nodes_side_by_side_are_those_of_one_at_a_time(
        case in cases(), receiver in receivers(), is_sphere in any::<bool>(), altitude in 80e3..300e3,
        knots in prop::collection::vec(3e3..6e4, 0..4),
    ) {
        let kind = if is_sphere { Kind::Spheres } else { Kind::Whip };
        let mesh = Mesh::new(kind, BAND, [altitude, altitude + 1.0], vec![case], &knots).unwrap();
        let (sweep, mut expected) = (mesh.sweep(0, altitude), Vec::new());
        let point = |frequency: f64| (frequency, sweep.medium.respond(frequency).1);
        Refiner {
            between: |a: &(f64, Resonators), b: &(f64, Resonators)| point((a.0 * b.0).sqrt()),
            smooth: |a: &(f64, Resonators), b: &(f64, Resonators)| resolved(&a.1, &b.1),
            emit: |(frequency, _): &(f64, Resonators)| expected.push(*frequency),
        }
        .run(mesh.frequency_points([]).into_iter().map(point));
        prop_assert_eq!(sweep.nodes().frequencies, &expected[..]);

        let design = Design { receiver, ..design(Geometry::new(kind, 1, 1.0, 0.02), &[]) };
        let circuit = circuit(&design, 12e-12);
        let signals = Evaluator::new(&mesh, &circuit, Measure::High).signals(&sweep, &sweep.load(&circuit.electrode));
        let alone: Vec<_> = expected.iter().map(|at| circuit.sample(&sweep.medium, *at).coefficient).collect();
        prop_assert_eq!(&Vec::from_iter((0..alone.len()).map(|node| signals.at(node))), &alone);
        let most = alone.iter().map(|k| k.norm_sqr()).fold(0.0, f64::max);
        let least = alone.iter().map(|k| k.norm_sqr()).fold(most, f64::min);
        prop_assert_eq!(signals.range().merit(Measure::High.sense()), most.sqrt());
        prop_assert_eq!(signals.range().merit(Measure::Low.sense()), -least.sqrt());
    }

    /// Samples a grid, then closes in on the best samples, which is how a missed peak shows.
    #[test]
    fn no_sampled_point_exceeds_a_reported_extreme(
        case in cases(), receiver in receivers(), is_sphere in any::<bool>(), size in log_uniform(0.4, 4.0),
    ) {
        let (geometry, capacitance) = if is_sphere {
            (Geometry::new(Kind::Spheres, 1, 1.0, 0.03 * size), 3.4e-12 * size)
        } else {
            (Geometry::new(Kind::Whip, 4, size, 0.002), 35e-12 * size)
        };
        let (mesh, design) = (mesh(geometry.kind, vec![case]), Design { receiver, ..design(geometry, &[]) });
        let circuit = circuit(&design, capacitance);
        let scores = Scores::of(&mesh, &circuit);
        let [high, low] = scores.cases[0].extremes;
        // A guard's negative resistance can cancel an inductive antenna's loss. k_c then has a true zero,
        // whose depth is only rounding.
        if design.receiver.has_guard() && low.value >= UNBOUNDED {
            let there = circuit.sample(&mesh.medium(0, low.altitude), low.frequency);
            prop_assert!(there.coefficient.norm() < 1e-6, "{low:?} is no zero");
            return Ok(());
        }
        for frequency in [high.frequency, low.frequency, 3e3, 1e4, 6e4] {
            let altitudes = (0..=110).map(|i| 80e3 + 2e3 * f64::from(i)).chain([high.altitude, low.altitude]);
            let all: Vec<f64> = altitudes.map(|z| circuit.sample(&mesh.medium(0, z), frequency).deviation()).collect();
            let range = all.iter().copied().fold(f64::MIN, f64::max) - all.iter().copied().fold(f64::MAX, f64::min);
            prop_assert!(range / 2.0 < scores.spread + 1e-4, "{range} at {frequency} beats twice {}", scores.spread);
        }
        for reported in [high, low, scores.phase, Figures::default().noise(&mesh, &circuit).unwrap().worst] {
            let value = |[u, v]: [f64; 2]| {
                let frequency = 3e3 * 20f64.powf(v);
                let sample = circuit.sample(&mesh.medium(0, 80e3 + 220e3 * u), frequency);
                match reported.measure {
                    Measure::High => sample.deviation(),
                    Measure::Low => -sample.deviation(),
                    Measure::Phase => sample.coefficient.arg().abs(),
                    Measure::Noise => {
                        let sources = circuit.noise_by_source(&mesh.medium(0, 80e3 + 220e3 * u), frequency);
                        sources.iter().map(|(_, noise)| noise * noise).sum::<f64>().sqrt()
                    }
                }
            };
            let slack = if reported.measure == Measure::Noise { 1e-5 * reported.value } else { 1e-4 };
            let there = [(reported.altitude - 80e3) / 220e3, (reported.frequency / 3e3).log(20.0)];
            prop_assert!((value(there) - reported.value).abs() < slack, "{reported:?} is not reached");

            let nodes = (0..=44).flat_map(|i| (0..=24).map(move |j| [f64::from(i) / 44.0, f64::from(j) / 24.0]));
            let mut samples: Vec<(f64, [f64; 2])> = nodes.map(|at| (value(at), at)).collect();
            samples.sort_by(|a, b| b.0.total_cmp(&a.0));
            for (mut best, mut at) in samples.into_iter().take(4).chain([(reported.value, there)]) {
                for step in (0..60).map(|k| 0.02 * 0.75_f64.powi(k)) {
                    for [du, dv] in [[step, 0.0], [-step, 0.0], [0.0, step], [0.0, -step]] {
                        let next = [(at[0] + du).clamp(0.0, 1.0), (at[1] + dv).clamp(0.0, 1.0)];
                        let found = value(next);
                        if found > best {
                            (best, at) = (found, next);
                        }
                    }
                }
                prop_assert!(best < reported.value + slack, "{best} at {at:?} beats {reported:?}");
            }
        }
    }
}
