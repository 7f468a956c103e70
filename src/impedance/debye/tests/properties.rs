use std::f64::consts::{PI, TAU};

use proptest::prelude::*;

use super::*;

use crate::lanes::{Phasor, widest};
use crate::testing::{assert_close, log_uniform, seeded};

pub(super) const F_REGION: Plasma = Plasma {
    ne: 2e10,
    ni: 2e10,
    te: 1100.0,
    ti: 850.0,
    ion_mass: 19.0 * AMU,
    nu_e: 60.0,
    nu_i: 1.5,
    b: 3.5e-5,
};

fn plasmas() -> impl Strategy<Value = Plasma> {
    let (density, temperature) = (|| log_uniform(1e2, 1e13), || log_uniform(100.0, 1e4));
    let rate = || log_uniform(1e-4, 1e8);
    (
        density(),
        log_uniform(1.0, 1e3),
        temperature(),
        temperature(),
        1.0..60.0,
        rate(),
        rate(),
        0.0..7e-5,
    )
        .prop_map(|(ne, excess, te, ti, mass, nu_e, nu_i, b)| Plasma {
            ne,
            ni: ne * excess,
            te,
            ti,
            ion_mass: mass * AMU,
            nu_e,
            nu_i,
            b,
        })
}

fn conditions() -> impl Strategy<Value = Conditions> {
    (0.0..8e3, 0.0..=PI, prop_oneof![Just(0.0), log_uniform(1e-7, 1e-3)]).prop_map(
        |(speed, field_angle, photoemission)| Conditions {
            speed,
            field_angle,
            photoemission,
            ..Conditions::default()
        },
    )
}

/// With or without booms, and with any C_p0 and heights, as if measured: h_∞ may have either sign.
fn antennas() -> impl Strategy<Value = (Geometry, FreeSpace)> {
    let kind = proptest::sample::select(Kind::ALL.to_vec());
    (
        kind,
        log_uniform(0.3, 20.0),
        log_uniform(1e-4, 0.05),
        log_uniform(2e-12, 3e-10),
        0.05..2.0,
        -2.0..2.0,
        prop::option::of((log_uniform(0.1, 5.0), any::<bool>())),
    )
        .prop_map(
            |(kind, length, radius, capacitance, effective_height, dense_height, boom)| {
                let elements = if kind.has_ribs() { 4 } else { 1 };
                let free_space = FreeSpace { capacitance, effective_height, dense_height };
                let plain = Geometry::new(kind, elements, length, radius);
                let boom = boom.filter(|_| !kind.has_ribs()).map(|(length, is_grounded)| Boom {
                    length: if kind.shape() == Shape::Wire { length } else { 0.0 },
                    is_grounded,
                    ..Boom::default()
                });
                (Geometry { boom: boom.or(plain.boom), ..plain }, free_space)
            },
        )
}

fn is_sound(source: &Source) -> bool {
    let Source { plasma, sheath, height_ratio, shot_noise, thermal_noise, plateau_noise } = *source;
    [plasma.re, sheath.re, shot_noise, thermal_noise, plateau_noise]
        .iter()
        .all(|part| (0.0..f64::INFINITY).contains(part))
        && source.impedance().norm().is_normal()
        && height_ratio.is_normal()
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn the_antenna_is_passive_at_any_angle(
        (geometry, free_space) in antennas(), plasma in plasmas(), conditions in conditions(),
        frequency in log_uniform(10.0, 1e7),
    ) {
        let (found, _) = source(&geometry, free_space, &plasma, &conditions, frequency);
        prop_assert!(is_sound(&found), "{found:?}");
    }

    /// A wrong branch would give gain, which the guard against rounding would then hide.
    #[test]
    fn a_lossy_plasma_has_loss_at_any_angle(
        sizes in [log_uniform(1e-4, 1e8), log_uniform(1e-4, 1e8)],
        phases in [1e-3..PI - 1e-3, 1e-3..PI - 1e-3],
        excess in log_uniform(1e-6, 1e5), across in 0.0..=1.0,
    ) {
        let stix = [0, 1].map(|i| Complex64::from_polar(sizes[i], -phases[i]));
        let phase = Spheroid::new(excess, across).inverse_permittivity(&spheroid::roots(stix)).arg();
        let (least, most) = (phases[0].min(phases[1]), phases[0].max(phases[1]));
        prop_assert!((least - 1e-8..=most + 1e-8).contains(&phase), "{phase}");
    }

    #[test]
    fn points_side_by_side_come_out_as_they_would_alone(
        points in prop::array::uniform4([(log_uniform(1e-4, 1e8), 0.0..PI), (log_uniform(1e-4, 1e8), 0.0..PI)]),
        excess in log_uniform(1e-6, 1e5), across in 0.0..=1.0,
    ) {
        let roots = points.map(|stix| spheroid::roots(stix.map(|(size, phase)| Complex64::from_polar(size, -phase))));
        let wire = Spheroid::new(excess, across);
        let alone = roots.map(|roots| wire.inverse_permittivity(&roots));
        let together = widest!(simd => {
            let found = wire.inverse_in_lanes([0, 1].map(|i| Phasor::gather(simd, |lane| roots[lane][i])));
            [0, 1, 2, 3].map(|lane| found.lane(lane))
        });
        prop_assert_eq!(together, alone);
    }

    #[test]
    fn a_vacuum_leaves_the_free_space_antenna(
        (geometry, free_space) in antennas(), conditions in conditions(), frequency in log_uniform(1e3, 1e6),
    ) {
        let vacuum = Plasma { ne: 1e-4, ni: 1e-4, ..F_REGION };
        let (found, _) = source(&geometry, free_space, &vacuum, &conditions, frequency);
        let product = found.impedance() * Complex64::new(0.0, TAU * frequency * free_space.capacitance);
        prop_assert!((product - 1.0).norm() < 1e-5, "{product}");
        prop_assert!((found.height_ratio - 1.0).abs() < 1e-5, "{found:?}");
    }

    #[test]
    fn nothing_jumps_as_the_potential_crosses_zero(
        (geometry, free_space) in antennas(), ne in log_uniform(1e7, 1e11), frequency in log_uniform(1e3, 1e5),
    ) {
        let plasma = Plasma { ne, ni: ne, nu_i: 1e-3, ..F_REGION };
        // The light that makes up for all but the ions' share of the electrons' random current.
        let (share, spread) = if geometry.kind.shape() == Shape::Sphere { (0.25, 8.0 / PI) } else { (1.0 / PI, 2.0) };
        let electrons = (BOLTZMANN * plasma.te / (TAU * crate::constants::ELECTRON_MASS)).sqrt();
        // This plasma has too few collisions for the D region's ions to count.
let ions = (1e6 + spread * BOLTZMANN * plasma.ti / plasma.ion_mass).sqrt();
        let balance = ne * CHARGE * (electrons / share - ions);
        let [(below, negative), (above, positive)] = [1.0 - 1e-10, 1.0 + 1e-10].map(|factor| {
            let conditions = Conditions { photoemission: balance * factor, ..Conditions::default() };
            source(&geometry, free_space, &plasma, &conditions, frequency)
        });
        prop_assert!(negative < 0.0 && 0.0 < positive && positive - negative < 1e-9);
        prop_assert!((above.impedance() / below.impedance() - 1.0).norm() < 1e-4);
        assert_close(above.noise(), below.noise(), 1e-4);
        assert_close(above.height_ratio, below.height_ratio, 1e-4);
    }

    #[test]
    fn the_currents_cancel_and_the_conductance_is_their_slope(
        plasma in plasmas(), conditions in conditions(), shape in proptest::sample::select(vec![Shape::Wire, Shape::Sphere]),
    ) {
        let currents = Currents::new(&plasma, shape, conditions.speed, conditions.photoemission);
        let (floating, volts) = (currents.float(), BOLTZMANN * plasma.te / CHARGE);
        let net = |x: f64| currents.electrons(x)[0] - currents.positive(x)[0];
        let x = floating.potential / volts;
        let step = 1e-5 * x.abs();
        prop_assert!(net(x).abs() < 1e-8 * floating.traffic / 2.0);
        assert_close(floating.conductance, (net(x + step) - net(x - step)) / (2.0 * step * volts), 1e-4);
    }
}

#[test]
fn every_corner_of_the_allowed_ranges_gives_numbers() {
    let ends = [
        [1e-4, 1e17],  // n_e, with the density scale
        [1e-4, 1e17],  // n_i
        [10.0, 1e6],   // T_e
        [10.0, 1e6],   // T_i
        [0.5, 1e4],    // ion mass
        [1e-12, 1e13], // collisions
        [0.0, 1e-3],   // B
        [0.0, 1e5],    // speed
        [0.0, PI / 2.0],
        [0.0, 2e-2], // photoemission
        [1e-3, 1e9], // frequency
        [1e-3, 1e3], // length
        [1e-6, 0.2], // radius over length
        [1e-15, 1e-6],
        [-1.0, 1.0], // h_∞ over length
    ];
    for corner in 0..1_usize << ends.len() {
        let [
            ne,
            ni,
            te,
            ti,
            mass,
            nu,
            b,
            speed,
            field_angle,
            photoemission,
            frequency,
            length,
            slimness,
            capacitance,
            dense,
        ] = std::array::from_fn(|i| ends[i][corner >> i & 1]);
        let plasma = Plasma { ne, ni, te, ti, ion_mass: mass * AMU, nu_e: nu, nu_i: nu, b };
        let conditions = Conditions { speed, field_angle, photoemission, ..Conditions::default() };
        let free_space =
            FreeSpace { capacitance, effective_height: length, dense_height: dense * length };
        for kind in Kind::ALL {
            let geometry = Geometry::new(kind, 1, length, slimness * length);
            let (found, potential) = source(&geometry, free_space, &plasma, &conditions, frequency);
            assert!(
                is_sound(&found) && potential.is_finite(),
                "{found:?} {plasma:?} {conditions:?}"
            );
        }
    }
}

#[test]
fn a_height_that_passes_through_zero_stops_at_its_floor() {
    // With σ = ½ and 1/ε = 7/39, w = (7 + 1)/(7 + 8), so h = −8 + 15·w is zero.
    let height = Height::new(7.0, -8.0, 1e-3, 0.5);
    let ratio = |inverse: f64| height.ratio(Phasor::new(inverse, 0.0));
    assert_close(ratio(7.0 / 39.0).abs(), 7e3, 1e-12);
    assert!(ratio(0.17) < -1.0 && ratio(0.19) > 1.0);
}

/// The search differences in steps of 2e-6, so a step of the integral's loop must not show.
#[test]
fn the_impedance_has_no_jumps_as_the_wire_grows() {
    let roots = spheroid::roots([Complex64::new(3.0, -0.1), Complex64::new(-40.0, -2.0)]);
    for across in [0.0, 0.3, 1.0] {
        let at = |step: i32| {
            Spheroid::new((2e-4 * f64::from(step)).exp(), across).inverse_permittivity(&roots)
        };
        let values: Vec<Complex64> = (-10_000..50_000).map(at).collect();
        let jump = |near: &[Complex64]| {
            (near[3] - near[0] - 3.0 * (near[2] - near[1])).norm() / near[0].norm()
        };
        let largest = values.windows(4).map(jump).fold(0.0, f64::max) / 2.0;
        assert!(largest < 1e-10, "{largest:e}");
    }
}

/// The scenarios' own keys check the budget's other moves, in `tests/product/debye.rs`.
#[test]
fn the_budget_moves_the_sheaths_capacitance_and_the_ion_current_as_it_says() {
    // This C_p0 is so small that β is 1.
    let free_space = FreeSpace { capacitance: 1e-15, effective_height: 1.0, dense_height: 1.0 };
    let electrode = Electrode::new(&Geometry::new(Kind::Whip, 4, 1.0, 2e-3), free_space);
    let state = |model: Debye, plasma: Plasma| {
        let (sheath, medium) = model.medium(&plasma, Shape::Wire, &Conditions::default());
        (sheath.potential, Debye::sheath_capacitance(&Debye::load(&medium, &electrode, Bias::NONE)))
    };
    let moved =
        |assumption: Assumption| assumption.moves().map(|each| state(Debye(Some(each)), F_REGION));
    let (_, nominal) = state(Debye::NOMINAL, F_REGION);
    for ((_, capacitance), factor) in moved(Assumption::SheathCapacitance).zip([0.75, 1.25]) {
        assert_close(capacitance, factor * nominal, 1e-9);
    }
    let fewer_ions = state(Debye::NOMINAL, Plasma { ni: F_REGION.ni / 2.0, ..F_REGION });
    assert_close(moved(Assumption::IonCurrent).next().unwrap().0, fewer_ions.0, 1e-9);
}
