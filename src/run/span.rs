//! What a trade-off varies, and at which points.

use super::Scenario;
use crate::error::{Error, Result};
use crate::problem::{LimitKind, Slot};
use crate::units::{self, Dimension, to_db};
use crate::wording::quoted;

/// How far the default curve of a limit reaches either side of the scenario's own, as a ratio.
const REACH: f64 = 4.0;
const MOST_POINTS: usize = 200;
/// The points between the ends are rounded to so many digits, and those that were given to these.
const DIGITS: usize = 3;
const GIVEN_DIGITS: usize = 12;

/// What a trade-off varies.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Varied {
    Limit(LimitKind),
    /// With its name as `--set` takes it.
    Value(String, Dimension),
}

impl Varied {
    /// The name in results.
    pub fn key(&self) -> &str {
        match self {
            Self::Limit(kind) => kind.key(),
            Self::Value(name, _) => name,
        }
    }

    /// The name in a sentence.
    pub fn label(&self) -> &str {
        match self {
            Self::Limit(kind) => kind.label(),
            Self::Value(name, _) => name,
        }
    }

    pub fn dimension(&self) -> Dimension {
        match self {
            Self::Limit(kind) => kind.dimension(),
            Self::Value(_, dimension) => *dimension,
        }
    }

    pub fn show(&self, value: f64) -> String {
        units::show(value, self.dimension())
    }

    /// Where the scenario itself has it, if at one place.
    pub fn own(&self, scenario: &Scenario) -> Option<f64> {
        let problem = &scenario.problem;
        match self {
            Self::Limit(kind) => {
                problem.limits.iter().find(|it| it.kind == *kind).map(|it| it.bound)
            }
            Self::Value(name, _) => {
                let fixed =
                    slot_named(name, scenario).filter(|slot| problem.domain(*slot).is_none());
                fixed.map(|slot| problem.template.get(slot))
            }
        }
    }
}

fn slot_named(name: &str, Scenario { problem, .. }: &Scenario) -> Option<Slot> {
    let plain = |name: &str| name.to_lowercase().replace([' ', '_'], "");
    problem.stated(&problem.template).into_iter().find(|slot| plain(&slot.label()) == plain(name))
}

/// Which limit or value a trade-off varies, and over what range.
#[derive(Debug, Clone)]
pub struct Span {
    name: String,
    is_limit: bool,
    ends: Option<[String; 2]>,
    points: usize,
}

impl Span {
    /// Nine values of the limit with this key (`max_mass`, say), from a quarter of the scenario's
    /// own to four times it.
    pub fn new(limit: &str) -> Self {
        Self { name: limit.to_owned(), is_limit: true, ends: None, points: 9 }
    }

    /// Nine settings of a value, which is named as for [`Scenario::with_values`] and keeps its
    /// tolerance. They span its range if it is free, and half to twice it if it is fixed.
    pub fn of_value(name: &str) -> Self {
        Self { is_limit: false, ..Self::new(name.trim()) }
    }

    /// The ends of the curve, as quantities such as `100 g` and `1 kg`.
    #[must_use]
    pub fn between(self, from: &str, to: &str) -> Self {
        Self { ends: Some([from.to_owned(), to.to_owned()]), ..self }
    }

    /// Nine values of a limit between two numbers, in the unit that `kind` states.
    pub fn of(kind: LimitKind, from: f64, to: f64) -> Self {
        let [from, to] = [from, to].map(|end| units::exact(end, kind.dimension()));
        Self::new(kind.key()).between(&from, &to)
    }

    /// How many values, from 2 to 200.
    #[must_use]
    pub fn with_points(self, points: usize) -> Self {
        Self { points, ..self }
    }

    /// What is varied, and its points: the tightest limit first, or the least value.
    pub(super) fn places(&self, scenario: &Scenario) -> Result<(Varied, Vec<f64>)> {
        if !(2..=MOST_POINTS).contains(&self.points) {
            let message =
                format!("a trade-off takes 2 to {MOST_POINTS} points, not {}", self.points);
            return Err(Error::input(message));
        }
        let (varied, mut places) =
            if self.is_limit { self.limits(scenario) } else { self.values(scenario) }?;
        places.sort_by(f64::total_cmp);
        places.dedup();
        if matches!(varied, Varied::Limit(kind) if kind.is_minimum()) {
            places.reverse();
        }
        Ok((varied, places))
    }

    /// Even steps between two `ends`, each with whether it is one of them.
    fn steps(&self, [from, to]: [f64; 2]) -> impl Iterator<Item = (f64, bool)> {
        let last = self.points - 1;
        (0..=last)
            .map(move |at| (from + (to - from) * at as f64 / last as f64, at.is_multiple_of(last)))
    }

    fn limits(&self, scenario: &Scenario) -> Result<(Varied, Vec<f64>)> {
        let kind = LimitKind::named(&self.name).map_err(Error::input)?;
        let refuse = |why: String| Error::input(why).in_file(&scenario.path);
        let problem = &scenario.problem;
        kind.check_applies(&problem.template, &problem.flight.models).map_err(refuse)?;
        let ends = match (&self.ends, Varied::Limit(kind).own(scenario)) {
            (Some([from, to]), _) => {
                let [from, to] =
                    [from, to].map(|text| kind.believable().parse(text).map_err(Error::input));
                [from?, to?]
            }
            (None, Some(own)) if kind.dimension() == Dimension::Number => {
                [own / REACH, kind.ceiling()]
            }
            // A ratio such as the headroom may well be 0 dB, and the reach is that of its voltage.
            (None, Some(own)) if kind.dimension() == Dimension::Level && kind.is_minimum() => {
                [-1.0, 1.0].map(|side| own + side * to_db(REACH))
            }
            (None, Some(own)) => [own / REACH, own * REACH],
            (None, None) => {
                return Err(refuse(format!(
                    "there is no `{}` to vary; add it under `limits:`, or give `--from` and `--to`",
                    kind.key()
                )));
            }
        };
        let is_linear = match kind.dimension() {
            Dimension::Number => true,
            Dimension::Level => kind.is_minimum() || self.ends.is_some(),
            _ => false,
        };
        let own = Varied::Limit(kind).own(scenario);
        let bound = |(step, is_end): (f64, bool)| {
            let bound = if is_linear { step } else { step.exp() };
            let is_own = own.is_some_and(|own| (bound - own).abs() <= 1e-9 * own.abs());
            let digits =
                if is_own || (self.ends.is_some() && is_end) { GIVEN_DIGITS } else { DIGITS };
            kind.believable()
                .nearest(units::rounded(bound, kind.dimension(), digits))
                .min(kind.ceiling())
        };
        let steps = self.steps(ends.map(|end| if is_linear { end } else { end.ln() }));
        Ok((Varied::Limit(kind), steps.map(bound).collect()))
    }

    fn values(&self, scenario: &Scenario) -> Result<(Varied, Vec<f64>)> {
        let (problem, slot) = (&scenario.problem, slot_named(&self.name, scenario));
        let (dimension, [from, to]) = match (&self.ends, slot) {
            (Some([from, to]), _) => {
                // The scenario's reader knows the name and what it may be, and says so best.
                for end in [from, to] {
                    scenario.with_values(&[(&self.name, end)])?;
                }
                let stated = units::dimension_of(from).or(units::dimension_of(to));
                let dimension = slot.map(Slot::dimension).or(stated).unwrap_or(Dimension::Number);
                let [from, to] =
                    [from, to].map(|text| units::parse(text, dimension).map_err(Error::input));
                (dimension, [from?, to?])
            }
            (None, Some(slot)) => {
                let around = [0.5, 2.0].map(|factor| factor * problem.template.get(slot));
                let ends = problem.domain(slot).map_or(around, |domain| domain.range());
                (slot.dimension(), ends.map(|end| slot.believable().nearest(end)))
            }
            (None, None) => {
                let names: Vec<String> = problem
                    .stated(&problem.template)
                    .iter()
                    .map(|it| quoted(&it.label()))
                    .collect();
                let message = format!(
                    "give `--from` and `--to` for {}, or vary one of {}",
                    quoted(&self.name),
                    names.join(", ")
                );
                return Err(Error::input(message).in_file(&scenario.path));
            }
        };
        let is_count = slot == Some(Slot::Elements) || self.name.ends_with("elements");
        let is_linear = is_count
            || from.min(to) <= 0.0
            || [Dimension::Level, Dimension::Angle, Dimension::Number].contains(&dimension);
        let value = |(step, is_end): (f64, bool)| {
            let value = if is_linear { step } else { step.exp() };
            // A narrow span needs more digits, or its points would fall together or outside it.
            let more =
                (from.abs().max(to.abs()) / (to - from).abs()).log10().clamp(0.0, 9.0) as usize;
            let digits = if is_end { GIVEN_DIGITS } else { DIGITS + more };
            if is_count { value.round() } else { units::rounded(value, dimension, digits) }
        };
        let steps = self.steps([from, to].map(|end| if is_linear { end } else { end.ln() }));
        let name = slot.map_or(self.name.clone(), Slot::label);
        Ok((Varied::Value(name, dimension), steps.map(value).collect()))
    }
}
