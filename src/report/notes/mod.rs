//! The sentences and rows that the terminal and the page share.

mod advice;
mod budget;
mod design;
mod differences;
pub(super) mod fit;
mod merit;
mod network;
mod several;

pub(super) use advice::{conflict, findings, holds, loosenings, most_helpful, sensitivities};
pub(super) use budget::{UNCOVERED, overrun, range as budget_range, second_opinion, uncovered};
pub(super) use design::{FIXED, back_end, bound_reached, origin, properties, value_name, values};
pub(super) use differences::differences;
pub(super) use merit::{
    choice, limits, noise, noise_doubt, resonance, scores, tolerances, unlimited, verdict,
};
pub(super) use network::{choices, network, networks};
pub(super) use several::{curve, margins, ranked, ranking};

use crate::analysis::{Extreme, Mesh};
use crate::problem::LimitKind;
use crate::run::{LimitCheck, Outcome, Scenario};
use crate::units::{Dimension, fixed, kilometres, show, show_to};
use crate::wording::{counted, listed};

/// Text in columns. An empty `header` has no row of its own.
#[derive(Default)]
pub(crate) struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self { header: row(header), rows: rows.into_iter().collect() }
    }

    fn add(&mut self, cells: &[&str]) {
        self.rows.push(row(cells));
    }
}

fn row(cells: &[&str]) -> Vec<String> {
    cells.iter().map(|cell| (*cell).to_owned()).collect()
}

/// A score, with two decimals; three if it is under 1 dB.
pub(super) fn decibels(level: f64) -> String {
    format!("{} dB", fixed(level, if level.abs() < 0.9995 { 3 } else { 2 }))
}

/// A ratio such as the headroom, with one decimal.
pub(super) fn level(level: f64) -> String {
    format!("{} dB", fixed(level, 1))
}

/// A change or a deviation, with its sign.
pub(super) fn signed(level: f64) -> String {
    let text = decibels(level);
    if level >= 0.0005 { format!("+{text}") } else { text }
}

pub(super) fn percent(share: f64) -> String {
    format!("{} %", fixed(100.0 * share, 1))
}

/// A noise that is referred to the field, to three digits.
pub(super) fn field_noise(noise: f64) -> String {
    show_to(noise, Dimension::FieldNoise, 3)
}

/// The check of the scenario's limit of this `kind`, if it has one.
fn check_of(outcome: &Outcome, kind: LimitKind) -> Option<&LimitCheck> {
    outcome.limits.iter().find(|check| check.limit.kind == kind)
}

/// "at 80 km and 3 kHz in …". A given source is the same at every altitude.
pub(super) fn place(mesh: &Mesh, extreme: &Extreme) -> String {
    let (frequency, case) =
        (show(extreme.frequency, Dimension::Frequency), mesh.label(extreme.case));
    if mesh.case(extreme.case).model.is_given() {
        return format!("at {frequency} behind the {case}");
    }
    format!("at {} and {frequency} in {case}", kilometres(extreme.altitude))
}

/// What the scores range over.
pub(super) fn scope(scenario: &Scenario) -> String {
    let (flight, set) = (&scenario.problem.flight, overrides(scenario, "; "));
    let [low, high] = flight.band.map(|edge| show(edge, Dimension::Frequency));
    let [bottom, top] = flight.altitude.map(kilometres);
    let models = listed(flight.models.iter().map(|model| model.label()));
    let cases = counted(scenario.problem.cases().count(), "case");
    format!("{bottom} to {top}, {low} to {high}; {cases} under {models}{set}")
}

/// The values that were set in place of the file's, after a `separator`; empty if there are none.
pub(super) fn overrides(scenario: &Scenario, separator: &str) -> String {
    match &scenario.overrides[..] {
        [] => String::new(),
        all => format!("{separator}set: {}", all.join(", ")),
    }
}

fn labels(kinds: impl IntoIterator<Item = LimitKind>) -> String {
    listed(kinds.into_iter().map(LimitKind::label))
}
