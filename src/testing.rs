//! What the unit tests share.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::receiver::{Amplifier, Follower, Placement, Receiver, Section, Stage};

#[track_caller]
pub(crate) fn assert_close(actual: f64, expected: f64, relative: f64) {
    assert!(
        (actual - expected).abs() <= relative * expected.abs(),
        "{actual:e} is not {expected:e}"
    );
}

/// The same `cases` inputs on every run.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1966),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub(crate) fn log_uniform(low: f64, high: f64) -> impl Strategy<Value = f64> {
    (low.ln()..high.ln()).prop_map(f64::exp)
}

/// A ladder of (placement, R, C), with 0 for a part that is absent.
pub(crate) fn receiver(sections: &[(Placement, f64, f64)]) -> Receiver {
    let part = |value: f64| (value > 0.0).then_some(value);
    Receiver::new(
        sections
            .iter()
            .map(|&(placement, r, c)| Stage::Section(Section::new(placement, part(r), part(c))))
            .collect(),
    )
}

/// `receiver` with a `follower` after as many sections as there are `guards`. A guard of 0 is none.
pub(crate) fn with_follower(
    mut receiver: Receiver,
    guards: &[f64],
    follower: Follower,
) -> Receiver {
    for (index, share) in guards.iter().enumerate() {
        receiver.section_mut(index).guard = (*share > 0.0).then_some(*share);
    }
    receiver.stages.insert(guards.len(), Stage::Follower(follower));
    receiver
}

/// Up to four sections of any kind, and then a shunt R‖C.
pub(crate) fn ladders() -> impl Strategy<Value = Vec<(Placement, f64, f64)>> {
    use Placement::{Series, Shunt};
    let section = (any::<bool>(), 0..3, log_uniform(1e4, 1e10), log_uniform(5e-13, 5e-10))
        .prop_map(|(series, parts, r, c)| {
            (
                if series { Series } else { Shunt },
                if parts == 1 { 0.0 } else { r },
                if parts == 2 { 0.0 } else { c },
            )
        });
    (prop::collection::vec(section, 0..4), log_uniform(1e5, 1e11), log_uniform(2e-13, 1e-10))
        .prop_map(|(mut ladder, r, c)| {
            ladder.push((Shunt, r, c));
            ladder
        })
}

/// One of [`ladders`] with every shunt guarded, many of them wholly, and a follower that may be slow.
pub(crate) fn guarded_receivers() -> impl Strategy<Value = Receiver> {
    let shares = prop::collection::vec(prop_oneof![Just(1.0), 0.01..1.0], 5);
    let bandwidth = prop::option::of(log_uniform(1e4, 1e7));
    (ladders(), shares, 0.9..1.05, bandwidth).prop_map(|(ladder, shares, gain, bandwidth)| {
        let guard = |(section, share): (&(Placement, f64, f64), f64)| {
            if section.0 == Placement::Shunt { share } else { 0.0 }
        };
        let guards: Vec<f64> = ladder.iter().zip(shares).map(guard).collect();
        let input = Amplifier { capacitance: 1e-12, voltage_noise: 5e-9, ..Amplifier::default() };
        with_follower(
            receiver(&ladder),
            &guards,
            Follower { gain, bandwidth, input, ..Follower::default() },
        )
    })
}
