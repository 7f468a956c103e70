//! What could make a design's numbers wrong, in the order of what each could cost.

use std::collections::BTreeSet;

use super::provenance::merged;
use crate::analysis::WarningKind;
use crate::report::notes;
use crate::run::Outcome;
use crate::units::{Dimension, show};
use crate::wording::listed;

/// Says with which figures stability was judged, if the follower lacks some.
fn assumed_figures(outcome: &Outcome) -> Option<String> {
    let (_, follower) = outcome.design.receiver.follower()?;
    let completions = follower.lacks_figures().then(|| follower.completions())?;
    let mut assumed = Vec::new();
    if follower.phase_margin.is_none() {
        let margin = show(completions[0].phase_margin?, Dimension::Angle);
        assumed.push(format!("a `phase_margin` of {margin}"));
    }
    if follower.differential_capacitance.is_none() {
        let values = completions.iter().filter_map(|each| each.differential_capacitance);
        let values = listed(values.map(|value| show(value, Dimension::Capacitance)));
        assumed.push(format!("a `differential_capacitance` of both {values}"));
    }
    Some(format!("The follower's stability is judged with assumed figures: {}.", listed(assumed)))
}

/// The warnings, and the other doubts. Each doubt ranks after the warnings of the kind that it is given here.
fn with_kinds(outcome: &Outcome) -> Vec<(WarningKind, String)> {
    let doubts = [
        (WarningKind::Unfair, notes::overrun(outcome)),
        (WarningKind::Ringing, assumed_figures(outcome)),
        (WarningKind::Artefact, notes::noise_doubt(outcome)),
    ];
    let warnings = outcome.warning_kinds.iter().copied().zip(outcome.warnings.iter().cloned());
    warnings.chain(doubts.into_iter().filter_map(|(kind, text)| Some((kind, text?)))).collect()
}

/// The risks of all `outcomes`, the most costly first. One that holds for only some of them says which.
pub(super) fn ranked(outcomes: &[Outcome]) -> Vec<String> {
    let scenarios: Vec<_> = outcomes.iter().map(|outcome| &outcome.scenario).collect();
    let all: Vec<_> = outcomes.iter().map(with_kinds).collect();
    let kinds = BTreeSet::from_iter(all.iter().flatten().map(|(kind, _)| *kind));
    let of_kind = |kind: WarningKind| {
        merged(&scenarios, &|index| {
            all[index].iter().filter(|risk| risk.0 == kind).map(|risk| risk.1.clone()).collect()
        })
    };
    kinds.into_iter().flat_map(of_kind).collect()
}
