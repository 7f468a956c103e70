//! What the unit tests share.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::receiver::{Placement, Receiver, Section, Stage};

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
