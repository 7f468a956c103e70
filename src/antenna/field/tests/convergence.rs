//! The standard resolution against twice as much, over seeded spreads of geometries.
//!
//! A change in h counts against a tenth of the element's length where h is less than that. The error is greatest for
//! long ribs close along the skin, for fat wires close to the body or to each other, and in an h near zero. Ribs at 15°
//! to the skin also show a smooth ripple of about ±0.15 % as their length changes.

use std::time::Instant;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::super::{check, clearances, estimated_error, is_easy, solve_at};
use super::*;

/// Random geometries, many of which clash. `stretch` widens each realistic range at both ends.
fn spread(stretch: f64) -> impl Iterator<Item = Geometry> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    std::iter::repeat_with(move || {
        let mut size = |low: f64, high: f64| {
            rng.random_range((low / stretch).ln()..(high * stretch).ln()).exp()
        };
        let body = Body { radius: size(0.05, 0.5), length: size(0.5, 15.0) };
        let (length, gap) = (size(0.2, 10.0), size(0.002, 0.1));
        let (radius, sphere) = (size(0.0002, 0.025), size(0.01, 0.2));
        let (boom_length, boom_radius) = (size(0.2, 5.0), size(0.002, 0.025));
        let least_cant = 15.0 / stretch;
        // Both are clamped, to give the ends of their ranges a share of the draws.
        let cant = rng.random_range(-15.0..195.0f64).clamp(least_cant, 180.0 - least_cant);
        let position = rng.random_range(-0.2..1.2f64).clamp(0.0, 1.0) * body.length;
        let place =
            |geometry| Geometry { length, radius, gap, position, body: Some(body), ..geometry };
        let elements = 25f64.powf(rng.random()) as u32;
        match rng.random_range(0..22) {
            0 => place(nose_whip()),
            1 => bare(place(dipole())),
            2 | 3 => place(dipole()),
            4 => Geometry { radius: sphere, ..bare(place(spheres())) },
            5 => Geometry { radius: sphere, ..place(spheres()) },
            6 => insulated(place(dipole()), boom_length),
            7 | 8 => grounded(place(dipole()), boom_length, boom_radius),
            9 | 10 => grounded(Geometry { radius: sphere, ..place(spheres()) }, 0.0, boom_radius),
            11 => bare(grounded(place(dipole()), boom_length, boom_radius)),
            _ => Geometry { elements, ..place(canted(cant)) },
        }
    })
}

/// For each of `count` geometries, the larger change in C_p0 or h on doubling the resolution, in
/// rising order. A change in h is taken relative to a tenth of the length where h is less.
fn changes_on_doubling(stretch: f64, count: usize) -> Vec<(f64, Geometry)> {
    let change = |geometry: Geometry| {
        let (standard, fine) = (solved(&geometry), solve_at(&geometry, 2.0).unwrap());
        let height = (standard.effective_height - fine.effective_height)
            / fine.effective_height.max(0.1 * geometry.length);
        (errors(standard, fine)[0].abs().max(height.abs()), geometry)
    };
    let buildable = spread(stretch).filter(|geometry| check(geometry).is_ok());
    let mut changes: Vec<_> = buildable.take(count).map(change).collect();
    changes.sort_by(|a, b| a.0.total_cmp(&b.0));
    changes
}

#[test]
fn doubling_the_resolution_moves_results_by_under_one_percent() {
    let (worst, geometry) = changes_on_doubling(1.0, 60).pop().unwrap();
    assert!(worst < 0.01, "{worst} for {geometry:?}");
}

#[test]
fn wild_geometries_are_solved_or_refused_as_their_margins_say() {
    for geometry in spread(30.0).take(300).chain(spread(1e4).take(1500)) {
        let margins = clearances(&geometry);
        assert!(margins.iter().all(|margin| margin.is_finite()), "{geometry:?}");
        let result = solve(&geometry);
        assert_eq!(result.is_ok(), check(&geometry).is_ok(), "{geometry:?}");
        assert_eq!(result.is_ok(), margins.iter().all(|&margin| margin > 0.0), "{geometry:?}");
    }
}

#[test]
fn an_error_is_reported_only_where_the_mesh_is_strained() {
    let symmetric = Geometry { position: 1.25, ..umbrella() };
    for geometry in [umbrella(), nose_whip(), dipole(), spheres(), symmetric] {
        assert_eq!(estimated_error(&geometry), None, "{geometry:?}");
    }
    let grazing = Geometry { length: 0.12, radius: 0.02, gap: 0.19, position: 0.85, ..canted(8.1) };
    let strained = on_body(Geometry { elements: 7, ..grazing }, 0.046, 0.85);
    assert!(estimated_error(&strained).is_some_and(|error| error > 0.01));
}

#[test]
fn no_easy_geometry_has_an_error_to_report() {
    for geometry in spread(1.0).filter(is_easy).take(60) {
        assert_eq!(estimated_error(&geometry), None, "{geometry:?}");
    }
}

#[test]
#[ignore = "measures the figures in docs/validation.md; takes about a minute in release"]
fn survey() {
    for stretch in [1.0, 10.0] {
        let changes = changes_on_doubling(stretch, 1000);
        let percent = |rank: usize| 100.0 * changes[rank].0;
        let beyond: Vec<_> = changes.iter().filter(|change| change.0 > 0.01).collect();
        let flagged = beyond.iter().filter(|change| estimated_error(&change.1).is_some()).count();
        println!(
            "ranges × {stretch}: median {:.2} %, 99 in 100 under {:.2} %, worst {:.2} %; \
             {} beyond 1 %, {flagged} of them flagged\n  worst: {:?}",
            percent(500),
            percent(990),
            percent(999),
            beyond.len(),
            changes[999].1,
        );
    }
    for cant in [90.0, 150.0, 165.0] {
        let error = |step: i32| {
            let length = 0.2 * 50f64.powf(f64::from(step) / 100.0);
            let geometry = Geometry { length, radius: 0.001, ..canted(cant) };
            100.0 * errors(solved(&geometry), solve_at(&geometry, 2.0).unwrap())[0]
        };
        let (least, most) =
            (0..=100).map(error).fold((f64::MAX, f64::MIN), |(a, b), e| (a.min(e), b.max(e)));
        println!("error in C_p0 from 0.2 to 10 m at {cant} deg: {least:+.3} to {most:+.3} %");
    }
    let crowded = Geometry { elements: 24, ..umbrella() };
    let plain = [umbrella(), crowded, nose_whip(), dipole(), bare(dipole()), spheres()];
    let on_booms = [grounded(dipole(), 1.0, 0.006), grounded(spheres(), 0.0, 0.006)];
    for geometry in plain.into_iter().chain(on_booms) {
        let time = |_| {
            let start = Instant::now();
            std::hint::black_box(solved(std::hint::black_box(&geometry)));
            start.elapsed()
        };
        println!("{:?} for {geometry:?}", (0..200).map(time).min().unwrap());
    }
}
