//! The bench card as a table to fill in.

use crate::run::Outcome;
use crate::table::Table;
use crate::units;

/// `bench.csv`: the nominal gain and phase behind each dummy, to a finer step than any meter's.
pub(super) fn table(outcome: &Outcome) -> Table {
    let dummies = outcome.bench_card();
    let rows = || dummies.iter().flat_map(|it| it.readings.iter().map(|at| (it.parts.parts(), at)));
    let rounded = |value: f64| units::fixed(value, 4).parse::<f64>().ok();
    Table::default()
        .numbers("dummy_r_ohm", rows().map(|([r, _], _)| r))
        .numbers("dummy_c_f", rows().map(|([_, c], _)| c))
        .numbers("frequency_hz", rows().map(|(_, at)| at.frequency))
        .numbers("gain_db", rows().map(|(_, at)| rounded(at.gain.nominal)))
        .numbers("phase_deg", rows().map(|(_, at)| rounded(at.phase.nominal.to_degrees())))
}
