//! The best score as one limit is tightened and loosened, or as one value moves.

use super::span::{Span, Varied};
use super::{LimitCheck, Options, Scenario, optimize};
use crate::analysis::{self, ToleranceBox};
use crate::antenna::field::FreeSpace;
use crate::error::{Error, Result};
use crate::problem::{Circuit, Design, Limit, LimitKind, Slot};
use crate::search::Search;
use crate::units;

/// The best design at one point of the curve; the nearest, if none meets the limits.
#[derive(Debug, Clone)]
pub(crate) struct TradePoint {
    /// The limit or the value that is varied: SI, or dB.
    pub bound: f64,
    /// The objective in dB, at the worst corner if there are tolerances. `None` if the limits cannot
    /// be met.
    pub score: Option<f64>,
    /// Nominal, V/m/√Hz. It is given only as a value moves.
    pub noise: Option<f64>,
    pub design: Design,
    /// As measured, else as computed.
    pub free_space: FreeSpace,
    /// A limit that is varied comes last.
    pub limits: Vec<LimitCheck>,
    /// With the limit or the value of this point.
    pub scenario: Scenario,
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

    /// What was filled in or assumed in the input, and where the designs at the ends of the curve
    /// leave a theory.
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

    /// Adds the warnings `of` the first and the last point that meet the limits.
    fn warn_of_ends(&mut self, of: impl Fn(usize) -> Vec<String>) {
        let mut met = (0..self.points.len()).filter(|index| self.points[*index].score.is_some());
        for index in [met.next(), met.next_back()].into_iter().flatten() {
            let place = self.kind.show(self.points[index].bound);
            let own = of(index).into_iter().filter(|own| !self.scenario.warnings.contains(own));
            self.warnings.extend(own.map(|warning| format!("At {place}: {warning}")));
        }
    }
}

/// Optimises `scenario` at each point of `span`. The score never gets worse as a limit loosens, since
/// each point's design competes at the next.
pub fn tradeoff(scenario: &Scenario, span: &Span, options: &Options) -> Result<Tradeoff> {
    let (kind, places) = span.places(scenario)?;
    let mut curve = Tradeoff {
        scenario: scenario.clone(),
        kind: kind.clone(),
        free: scenario.problem.variables.iter().map(|variable| variable.slot).collect(),
        seed: options.seed,
        points: Vec::new(),
        warnings: scenario.warnings.clone(),
    };
    match kind {
        Varied::Limit(kind) if scenario.alternatives.is_empty() => {
            options.interrupt.guard(|| move_limit(&mut curve, kind, &places, options))
        }
        Varied::Limit(kind) => {
            move_value(&mut curve, &format!("limits.{}", kind.key()), &places, options)
        }
        Varied::Value(..) => move_value(&mut curve, kind.key(), &places, options),
    }?;
    Ok(curve)
}

/// A value may change anything, and a choice of parts may change with a limit, so each point is a scenario of its own.
fn move_value(curve: &mut Tradeoff, name: &str, values: &[f64], options: &Options) -> Result<()> {
    let at = |value: &f64| {
        let changed =
            curve.scenario.with_values(&[(name, units::exact(*value, curve.kind.dimension()))])?;
        Ok(Scenario { baseline: None, ..changed })
    };
    // A point that is refused should not cost the searches before it.
    values.iter().try_for_each(|value| at(value).map(drop))?;
    let mut warnings = Vec::new();
    for (index, value) in values.iter().enumerate() {
        let outcome = optimize(&at(value)?, &options.part(index, values.len()))?;
        let problem = &outcome.scenario.problem;
        curve.free.retain(|slot| problem.domain(*slot).is_some());
        curve.points.push(TradePoint {
            bound: *value,
            score: outcome.limits_met().then(|| outcome.score()),
            noise: outcome.figure(LimitKind::Noise),
            design: outcome.design,
            free_space: outcome.free_space,
            limits: outcome.limits,
            scenario: outcome.scenario,
        });
        warnings.push(outcome.warnings);
    }
    curve.warn_of_ends(|index| warnings[index].clone());
    Ok(())
}

/// A limit changes neither the mesh nor the field, so one search serves every point.
fn move_limit(
    curve: &mut Tradeoff,
    kind: LimitKind,
    bounds: &[f64],
    options: &Options,
) -> Result<()> {
    let (scenario, problem) = (&curve.scenario, &curve.scenario.problem);
    let refuse = |message: String| Error::input(message).in_file(&scenario.path);
    if problem.variables.is_empty() {
        let message = "a trade-off needs free values; give some a `{min, max}` or `{choices}`";
        return Err(refuse(message.to_owned()));
    }
    let mut mesh = scenario.mesh()?;
    mesh.interrupt = options.interrupt.clone();
    let search = Search::new(problem, &mesh, problem.field(), options.seed);
    let mut computed = Vec::new();
    for (index, &bound) in bounds.iter().enumerate() {
        let stage = format!("{} at {}", kind.key(), kind.show(bound));
        (options.progress)(&stage, index as f64 / bounds.len() as f64);
        let others = problem.limits.iter().copied().filter(|other| other.kind != kind);
        let limits: Vec<Limit> = others.chain([Limit { kind, bound }]).collect();
        let solution = search
            .under(&limits, curve.points.last().map(|point| &point.design))
            .map_err(|error| error.in_file(&scenario.path))?;
        let antenna = &solution.design.antenna;
        let solved = solution.field.exact(&antenna.geometry);
        computed.push(solved.map_err(|clash| refuse(clash.to_string()))?);
        let tolerance_box =
            ToleranceBox { mesh: &mesh, field: &solution.field, tolerances: &problem.tolerances };
        let limits =
            LimitCheck::all(&limits, &solution.audit, tolerance_box.is_blind(&solution.design));
        let key = format!("limits.{}", kind.key());
        let scenario = scenario.with_values(&[(key, units::exact(bound, kind.dimension()))])?;
        curve.points.push(TradePoint {
            bound,
            score: limits.iter().all(|check| check.met).then_some(solution.audit.objective.level),
            noise: None,
            free_space: antenna.overriding(computed[index]),
            design: solution.design,
            limits,
            scenario,
        });
    }
    let points = curve.points.clone();
    curve.warn_of_ends(|index| {
        let circuit = Circuit::new(&points[index].design, points[index].free_space);
        analysis::warnings(&mesh, &circuit, computed[index])
    });
    Ok(())
}
