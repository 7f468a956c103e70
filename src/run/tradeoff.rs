//! The best score as one limit is tightened and loosened, or as one value moves.

use std::sync::Arc;

use super::solve::{Known, Survey};
use super::span::{Span, Varied};
use super::{LimitCheck, Options, Outcome, Scenario, find, in_pool};
use crate::analysis::WarningKind;
use crate::antenna::field::FreeSpace;
use crate::error::{Error, Result};
use crate::problem::{Design, LimitKind, Slot};
use crate::units;

/// The best design at one point of the curve; the nearest, if none meets the limits.
#[derive(Debug, Clone)]
pub(crate) struct TradePoint {
    /// The limit or the value that is varied: SI, or dB.
    pub bound: f64,
    /// The objective in dB, at the worst corner if there are tolerances. `None` if the limits cannot
    /// be met.
    pub score: Option<f64>,
    /// Nominal, V/m/√Hz.
    pub noise: Option<f64>,
    pub design: Design,
    /// As measured, else as computed.
    pub free_space: FreeSpace,
    /// A limit that is varied comes last.
    pub limits: Vec<LimitCheck>,
    /// With the limit or the value of this point.
    pub scenario: Scenario,
}

impl TradePoint {
    fn new(bound: f64, mut outcome: Outcome, varied: Option<LimitKind>) -> Self {
        outcome.limits.sort_by_key(|check| Some(check.limit.kind) == varied);
        Self {
            bound,
            score: outcome.limits_met().then(|| outcome.score()),
            noise: outcome.figure(LimitKind::Noise),
            design: outcome.design,
            free_space: outcome.free_space,
            limits: outcome.limits,
            scenario: outcome.scenario,
        }
    }
}

/// The best score against one limit, or against one value.
#[derive(Debug)]
pub struct Tradeoff {
    pub(crate) scenario: Scenario,
    pub(crate) kind: Varied,
    /// The values that were searched at each point.
    pub(crate) free: Vec<Slot>,
    pub(crate) seed: u64,
    /// From the tightest limit to the loosest, or from the least value to the greatest.
    pub(crate) points: Vec<TradePoint>,
    pub(crate) warnings: Vec<String>,
}

impl Tradeoff {
    /// Each value of the limit (SI, or dB) from the tightest to the loosest, and the best score
    /// there in dB: `None` where the limits cannot be met. A value runs from the least to the greatest.
    pub fn curve(&self) -> Vec<(f64, Option<f64>)> {
        self.points.iter().map(|point| (point.bound, point.score)).collect()
    }

    /// What was filled in or assumed in the input, and each other kind of warning at the first point that
    /// has it.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Each limit that stays as it is, and how far inside it the design at each point lies, dB.
    pub(crate) fn margins(&self) -> Vec<(LimitKind, Vec<f64>)> {
        let of = |kind: LimitKind| {
            let margin = |point: &TradePoint| {
                let check = point.limits.iter().find(|check| check.limit.kind == kind);
                check.map_or(f64::NAN, LimitCheck::margin_db)
            };
            (kind, self.points.iter().map(margin).collect())
        };
        let kinds = self.points[0].limits.iter().map(|check| check.limit.kind);
        kinds.filter(|kind| self.kind != Varied::Limit(*kind)).map(of).collect()
    }
}

/// Optimises `scenario` at each point of `span`. The score never gets worse as a limit loosens, since
/// each point's design competes at the next.
pub fn tradeoff(scenario: &Scenario, span: &Span, options: &Options) -> Result<Tradeoff> {
    let (kind, places) = span.places(scenario)?;
    let is_fixed = scenario.problem.variables.is_empty() && scenario.variants.is_empty();
    let (name, varied_limit) = match &kind {
        Varied::Limit(_) if is_fixed => {
            let message = "a trade-off needs free values; give some a `{min, max}` or `{choices}`";
            return Err(Error::input(message).in_file(&scenario.path));
        }
        Varied::Limit(limit) => (format!("limits.{}", limit.key()), Some(*limit)),
        Varied::Value(name, _) => (name.clone(), None),
    };
    let at = |place: &f64| {
        let changed = scenario.with_values(&[(&name, units::exact(*place, kind.dimension()))])?;
        Ok(Scenario { baseline: None, ..changed })
    };
    // A point that is refused should not cost the searches before it.
    places.iter().try_for_each(|place| at(place).map(drop))?;
    let mut curve = Tradeoff {
        scenario: scenario.clone(),
        kind: kind.clone(),
        free: scenario.problem.variables.iter().map(|variable| variable.slot).collect(),
        seed: options.seed,
        points: Vec::new(),
        warnings: Vec::new(),
    };
    // A network's parts, and the numbers of the stages behind it, may differ from point to point.
    let first_varied =
        scenario.selection.network.as_ref().map_or(usize::MAX, |stages| stages.start);
    curve.free.retain(|slot| slot.stage().is_none_or(|stage| stage < first_varied));
    let (mut warned, mut kept) = (Vec::new(), None);
    for (index, place) in places.iter().enumerate() {
        let known = varied_limit.and(curve.points.last()).map(|point| &point.design);
        let (scenario, options) = (at(place)?, options.part(index, places.len()));
        let (outcome, field) = in_pool(&options, || {
            let survey = kept.take().map_or_else(|| Survey::of(&scenario, &options), Ok)?;
            let (field, known) =
                (survey.field.clone(), known.map_or(Known::Nothing, Known::Design));
            Ok((find(&scenario, survey, known, &options)?, field))
        })?;
        curve.free.retain(|slot| outcome.scenario.problem.domain(*slot).is_some());
        for (own, text) in outcome.warning_kinds.iter().zip(&outcome.warnings) {
            if *own != WarningKind::Input && !warned.contains(own) {
                curve.warnings.push(format!("At {}: {text}", kind.show(*place)));
            }
        }
        warned.extend(outcome.warning_kinds.iter().copied());
        let mesh = outcome.mesh.clone();
        curve.points.push(TradePoint::new(*place, outcome, varied_limit));
        // A limit changes neither the mesh nor the field, but a value may.
        kept =
            varied_limit.and(Arc::into_inner(mesh)).map(|mesh| Survey::new(mesh, field, &options));
    }
    curve.warnings.extend(scenario.warnings.iter().cloned());
    Ok(curve)
}
