//! What a figure is of: one design over some cases.

use super::draw::{Axis, Figure, Panel, chart, with_minus};
use crate::analysis::{CaseScores, Extreme, Mesh, Scores};
use crate::impedance::Model;
use crate::problem::Circuit;
use crate::report::notes;
use crate::run::Outcome;
use crate::units::{self, Dimension};

/// Figures read about this many altitudes over all cases, and never fewer than a short profile has.
const MOST_ALTITUDES: usize = 20_000;

/// One design, and its scores in some cases of a mesh.
#[derive(Clone)]
pub(crate) struct Subject<'a> {
    pub mesh: &'a Mesh,
    pub circuit: Circuit<'a>,
    /// The worst first; never empty.
    pub cases: Vec<CaseScores>,
}

/// `values` in rising order, each once.
pub(super) fn rising(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values.dedup();
    values
}

/// Both `ends` of `axis`, with so many even `steps` between them.
pub(super) fn even_steps(axis: &Axis, ends: [f64; 2], steps: u32) -> Vec<f64> {
    let inner = (1..steps).map(|step| axis.value(f64::from(step) / f64::from(steps)));
    rising(inner.map(|value| value.clamp(ends[0], ends[1])).chain(ends))
}

/// A deviation, with its sign: `−2.38 dB`.
pub(crate) fn signed(level: f64) -> String {
    with_minus(&notes::signed(level))
}

/// An altitude in metres, to 0.1 km.
pub(crate) fn height(altitude: f64) -> String {
    units::kilometres((altitude / 100.0).round() * 100.0)
}

pub(crate) fn hertz(frequency: f64) -> String {
    units::show(frequency, Dimension::Frequency)
}

/// `80 km and 3 kHz`.
pub(crate) fn place(extreme: &Extreme) -> String {
    format!("{} and {}", height(extreme.altitude), hertz(extreme.frequency))
}

impl<'a> Subject<'a> {
    /// Every case of `mesh`.
    pub fn new(mesh: &'a Mesh, circuit: Circuit<'a>, scores: &Scores) -> Self {
        let mut cases = scores.cases.clone();
        cases.sort_by(|a, b| b.worst().value.total_cmp(&a.worst().value));
        Self { mesh, circuit, cases }
    }

    pub fn of(outcome: &'a Outcome) -> Self {
        Self::new(&outcome.mesh, outcome.circuit(), &outcome.scores)
    }

    /// Those of its cases that `model` computes, if there are any.
    pub fn under(&self, model: Model) -> Option<Self> {
        let mut part = self.clone();
        part.cases.retain(|case| self.mesh.case(case.worst().case).model == model);
        (!part.cases.is_empty()).then_some(part)
    }

    /// That of the worst case.
    pub fn model(&self) -> Model {
        self.mesh.case(self.worst().case).model
    }

    pub fn worst(&self) -> Extreme {
        self.cases[0].worst()
    }

    /// The altitudes at which the mesh resolves a case, m; thinned, if its profile has very many rows.
    pub(super) fn altitudes(&self, case: usize) -> impl Iterator<Item = f64> {
        let all = self.mesh.pieces_of(case).iter().flat_map(|piece| &piece.altitudes);
        let step = (all.clone().count() * self.cases.len()).div_ceil(MOST_ALTITUDES);
        all.copied().step_by(step.min(self.mesh.pieces_of(case).len()).max(1))
    }

    /// Those of the worst case, and so many even `steps` over the flight besides.
    pub(super) fn altitudes_with(&self, steps: u32) -> Vec<f64> {
        let ends = self.mesh.altitude;
        let even = even_steps(&Axis::altitude(ends), ends, steps);
        rising(self.altitudes(self.worst().case).chain(even))
    }

    /// The frequencies in the band at which a measured section has a corner, Hz.
    pub(super) fn knots(&self) -> impl Iterator<Item = f64> {
        let [low, high] = self.mesh.band;
        self.mesh.knots.iter().copied().filter(move |knot| (low..=high).contains(knot))
    }

    /// The worst case's ionosphere, model and plasma settings.
    pub fn worst_case(&self) -> String {
        let index = self.worst().case;
        let case = self.mesh.case(index);
        let settings = case.settings_among(&self.mesh.cases);
        // A subtitle has no room for more.
        let noun = if settings.is_empty() { " model" } else { "" };
        let names = [case.profile.name.clone(), format!("{}{noun}", case.model.name())];
        [&names[..], &settings].concat().join(", ")
    }

    /// A chart of the worst case against altitude.
    pub(super) fn chart(
        &self,
        stem: &str,
        title: &str,
        caption: String,
        panels: &[Panel],
    ) -> Figure {
        let x = Axis::altitude(self.mesh.altitude);
        chart(stem, [title, &self.shown_case()], caption, &x, panels)
    }

    /// Says which case a figure of the worst case shows.
    pub(super) fn shown_case(&self) -> String {
        match self.cases.len() {
            1 => self.worst_case(),
            count => format!("Worst of {count}: {}", self.worst_case()),
        }
    }
}
