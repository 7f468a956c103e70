use std::f64::consts::TAU;

use num_complex::Complex64;
use proptest::prelude::*;

use super::Placement::{Series, Shunt};
use super::*;
use crate::constants::BOLTZMANN;
use crate::impedance::kamada;
use crate::testing::{
    assert_close, guarded_receivers, log_uniform, receiver, seeded, with_follower,
};

const OPEN: Lumped = Lumped { resistance: f64::INFINITY, capacitance: 1e-11 };

#[test]
fn one_shunt_section_is_eq_3() {
    let antenna = Complex64::new(2e4, -8e5);
    let chain = receiver(&[(Shunt, 1e6, 20e-12)]).chain(5e3);
    let input = Complex64::new(1e-6, TAU * 5e3 * 20e-12).inv();
    assert!((chain.input_impedance() / input - 1.0).norm() < 1e-14);
    let expected = kamada::conversion_coefficient(antenna, Complex64::ZERO, input);
    assert!((chain.coefficient(antenna) - expected).norm() < 1e-14);
}

#[test]
fn a_high_pass_rejects_spin_by_its_closed_form() {
    let expected = 10.0 * (1.0 + (TAU * 2.0 * 1e6 * 1e-10).powi(-2)).log10();
    let high_pass = receiver(&[(Series, 0.0, 1e-10), (Shunt, 1e6, 0.0)]);
    assert_close(high_pass.spin_rejection(2.0), expected, 1e-12);
}

#[test]
fn the_dc_path_stops_at_a_blocking_capacitor() {
    let mut divider = receiver(&[(Shunt, 3e6, 0.0), (Series, 1e6, 1e-11), (Shunt, 4e6, 0.0)]);
    divider.amplifier.bias_current = 1e-9;
    assert_close(divider.offset(OPEN), 2e-3, 1e-12);
    divider.section_mut(1).r = None;
    assert_close(divider.offset(OPEN), 4e-3, 1e-12);
    divider.stages.pop();
    assert!(divider.floating(OPEN).eq([Floating::Amplifier]));
}

#[test]
fn recovery_is_the_slowest_time_constant() {
    let shunt = receiver(&[(Shunt, 1e7, 10e-12)]);
    assert_close(shunt.recovery(Lumped::capacitor(40e-12)), 5e-4, 1e-12);
    // The antenna and the blocking capacitor are in series: 20 pF, beside the amplifier's 5 pF.
    let mut blocked = receiver(&[(Series, 0.0, 40e-12), (Shunt, 1e8, 0.0)]);
    blocked.amplifier.capacitance = 5e-12;
    assert_close(blocked.recovery(Lumped::capacitor(40e-12)), 2.5e-3, 1e-12);
    // Two equal RC stages have τ = RC·(3 ± √5)/2.
    let stages = receiver(&[(Series, 1e6, 0.0), (Shunt, 1e6, 1e-9)]);
    assert_close(stages.recovery(Lumped::capacitor(1e-9)), 1e-3 * (3.0 + 5f64.sqrt()) / 2.0, 1e-12);
    assert_eq!(receiver(&[(Shunt, 0.0, 1e-11)]).recovery(Lumped::capacitor(1e-11)), 0.0);
}

#[test]
fn a_long_ladder_recovers_like_a_diffusion_line() {
    // A line of n nodes, open at one end and grounded at the other: τ = RC/(4 sin²(π/(4n + 2))).
    let mut line = [(Series, 1e6, 0.0), (Shunt, 0.0, 1e-11)].repeat(15);
    line.push((Shunt, 1e6, 0.0));
    let expected = 1e-5 / (4.0 * (std::f64::consts::PI / 66.0).sin().powi(2));
    assert_close(receiver(&line).recovery(Lumped::capacitor(1e-11)), expected, 1e-9);
}

#[test]
fn noise_behind_a_capacitive_antenna_follows_the_closed_forms() {
    let mut front = receiver(&[(Series, 1e4, 0.0), (Shunt, 1e8, 0.0)]);
    front.amplifier = Amplifier {
        capacitance: 5e-12,
        voltage_noise: 4e-9,
        noise_corner: 3e3,
        current_noise: 2e-15,
        ..front.amplifier
    };
    let antenna = Complex64::new(0.0, -1e6);
    let (source, thermal) = ((antenna + 1e4).norm(), 4.0 * BOLTZMANN * 300.0);
    let expected = [
        (thermal * 1e4).sqrt(),
        (thermal / 1e8).sqrt() * source,
        4e-9 * 2f64.sqrt() * front.chain(3e3).coefficient(antenna).norm(),
        2e-15 * source,
    ];
    let sources = front.noise_by_source(3e3, antenna, 0.0);
    assert_eq!(sources.len(), 4);
    for ((_, found), expected) in sources.iter().zip(expected) {
        assert_close(*found, expected, 1e-12);
    }
    let (form, rest) = front.noise_form(3e3, 0.0);
    let total = expected.iter().map(|v| v * v).sum();
    assert_close(form.coefficient(antenna).norm_sqr() + rest, total, 1e-12);
}

#[test]
fn a_guard_hides_its_capacitance_from_the_signal_but_not_from_the_followers_noise() {
    let input = Amplifier { voltage_noise: 5e-9, ..Amplifier::default() };
    let follower = Follower { input, ..Follower::default() };
    let front = with_follower(receiver(&[(Shunt, 0.0, 30e-12)]), &[1.0], follower);
    let antenna = OPEN.impedance(TAU * 1e4);
    assert_eq!(front.chain(1e4).coefficient(antenna), Complex64::ONE);
    let [(source, noise)] = front.noise_by_source(1e4, antenna, 0.0)[..] else {
        panic!("one source")
    };
    assert_eq!(source, NoiseSource::FollowerVoltage);
    assert_close(noise, 5e-9 * (1.0 + 30.0 / 10.0), 1e-12);
}

#[test]
fn a_guarded_resistor_is_a_larger_one_and_its_offset_passes_the_later_stages() {
    let input = Amplifier { bias_current: 1e-12, ..Amplifier::default() };
    let mut front = receiver(&[(Shunt, 1e9, 0.0), (Series, 3e3, 0.0), (Shunt, 1e3, 0.0)]);
    front.amplifier.bias_current = 1e-6;
    let mut front =
        with_follower(front, &[0.9], Follower { gain: 0.5, input, ..Follower::default() });
    let resistance = 1e9 / (1.0 - 0.45);
    assert_close(front.follower_offset(OPEN), 1e-12 * resistance, 1e-12);
    assert_close(front.offset(OPEN), 1e-12 * resistance * 0.5 / 4.0 + 1e-6 * 750.0, 1e-12);
    assert_close(front.recovery(OPEN), 1e-11 * resistance, 1e-12);
    assert_close(front.loop_gain(OPEN), 0.45, 1e-12);
    *front.section_mut(2) = Section::new(Series, None, Some(1e-3));
    assert_close(front.offset(OPEN), 1e-6 * 1e3, 1e-12);
    assert_close(front.recovery(OPEN), 1.0, 1e-12);
}

#[test]
fn a_sallen_key_filter_has_its_textbook_poles() {
    // R1·R2·C1·C2·s² + [C2·(R1 + R2) + R1·C1·(1 − K)]·s + 1, with R1 as the antenna.
    let ladder = receiver(&[(Shunt, 0.0, 1e-10), (Series, 1e6, 0.0), (Shunt, 0.0, 1e-12)]);
    let front = with_follower(ladder, &[1.0, 0.0, 0.0], Follower::default());
    let antenna = Lumped { resistance: 1e6, capacitance: 0.0 };
    let pole = front.least_damped(antenna).unwrap();
    assert_close(pole.norm(), 1e5, 1e-12);
    assert_close(damping(pole), 0.1, 1e-12);
    assert_close(front.recovery(antenna), 1e-4, 1e-12);
    assert_close(front.loop_gain(antenna), 1.0 / 1.02, 1e-12);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_loop_gain_passes_1_where_a_pole_starts_to_grow(
        mut front in guarded_receivers(), r in log_uniform(1e4, 1e11), c in log_uniform(1e-12, 1e-9),
        is_last in any::<bool>(),
    ) {
        let antenna = Lumped { resistance: r, capacitance: c };
        let (_, &Follower { gain, .. }) = front.follower().unwrap();
        let mut completions = front.completions();
        front = completions.swap_remove(if is_last { completions.len() - 1 } else { 0 });
        let edge = gain / front.loop_gain(antenna);
        for share in [0.01, 0.5, 0.9999, 1.0001] {
            front.follower_mut().unwrap().gain = share * edge.min(1e6);
            let is_stable = front.least_damped(antenna).is_none_or(|pole| pole.re < 0.0);
            prop_assert_eq!(is_stable, share < 1.0 || edge > 1e6, "{} of {}", share, edge);
        }
    }
}
