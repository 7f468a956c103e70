//! A design value: fixed, ranged or listed, with its series and its tolerance.

use super::field::{Field, Fields};
use super::keys;
use super::quantity::GAIN;
use crate::antenna::field::MOST_RIBS;
use crate::error::Result;
use crate::problem::{Design, Domain, InputValue, Searched, Slot, Tolerance, Variable};
use crate::receiver::Series;
use crate::units::{self, Dimension};
use crate::wording::{listed, quoted};

/// A design as it is read, value by value, and what is noted on the way.
pub(super) struct Draft {
    /// Holds the least of each free value.
    pub design: Design,
    pub variables: Vec<Variable>,
    pub tolerances: Vec<(Slot, Tolerance)>,
    /// Each value's `mismatch`, or else its `tolerance`, even where that is zero.
    pub mismatches: Vec<(Slot, Tolerance)>,
    pub series: Vec<(Slot, Series)>,
    /// The node of each value that was given as a range or a list.
    pub nodes: Vec<(Slot, usize)>,
    pub part_names: Vec<(Option<usize>, String)>,
    pub knots: Vec<f64>,
    pub assumptions: Vec<String>,
    pub warnings: Vec<String>,
}

fn number(field: &Field, slot: Slot) -> Result<f64> {
    match slot {
        Slot::Elements => Ok(field.count(1, MOST_RIBS as usize)? as f64),
        // Data sheets give it with either sign, and the offset is a magnitude.
        Slot::Input(_, InputValue::BiasCurrent) => slot
            .believable()
            .parse(field.text()?.trim_start_matches(['-', '−', '±']))
            .map_err(|message| field.fault(message)),
        Slot::AmplifierGain if field.text()?.trim().to_lowercase().ends_with("db") => {
            Ok(10f64.powf(field.quantity(GAIN)? / 20.0))
        }
        _ => field.quantity(slot.believable()),
    }
}

fn series(field: &Field, slot: Slot) -> Result<Series> {
    if slot.searched() != Searched::Part {
        return Err(field.fault(
            "standard values are for resistors and capacitors; list sizes as `{choices: […]}`",
        ));
    }
    let names = Series::ALL.map(Series::name);
    field.one_of(&names.iter().map(String::as_str).zip(Series::ALL).collect::<Vec<_>>())
}

fn range(keys: &Fields, slot: Slot, series: Option<Series>) -> Result<Domain> {
    let end = |key: &str| {
        keys.get(key).ok_or_else(|| {
            keys.owner.fault(format!("a range needs both `min` and `max`; add `{key}`"))
        })
    };
    let [low, high] = [number(end("min")?, slot)?, number(end("max")?, slot)?];
    let [from, to] = [low, high].map(|end| slot.show(end));
    if low > high {
        return Err(keys.owner.fault(format!(
            "`min`, {from}, is above `max`, {to}; swap them, or check their prefixes"
        )));
    }
    if slot == Slot::Elements {
        return Ok(Domain::Choices((low as u32..=high as u32).map(f64::from).collect()));
    }
    let Some(series) = series else { return Ok(Domain::Range([low, high])) };
    let values = series.between(low, high);
    if let (Some(first), Some(last)) = (values.first(), values.last()) {
        return Ok(Domain::Standard([low.min(*first), high.max(*last)], values));
    }
    let (below, above) = (series.between(low / 10.0, low), series.between(high, high * 10.0));
    let nearest = below.last().into_iter().chain(above.first()).map(|value| slot.show(*value));
    Err(keys.owner.fault(format!(
        "no standard {} value lies from {from} to {to}; the nearest are {}. Widen the range, or use a finer series",
        series.name(),
        listed(nearest),
    )))
}

fn choices(field: &Field, slot: Slot, series: Option<Series>) -> Result<Domain> {
    let mut values = Vec::new();
    for item in field.one_or_more()? {
        let value = number(&item, slot)?;
        if let Some(series) = series.filter(|series| series.between(value, value).is_empty()) {
            return Err(item.fault(format!(
                "{} is not a standard {} value; change it, or remove `series`",
                slot.show(value),
                series.name()
            )));
        }
        values.push(value);
    }
    values.sort_by(f64::total_cmp);
    values.dedup();
    Ok(Domain::Choices(values))
}

/// `5 %`, or an amount such as `0.5 pF`. `least` is the smallest value that it applies to.
fn tolerance(field: &Field, slot: Slot, least: f64) -> Result<Tolerance> {
    let written = field.text()?.trim();
    let unsigned = ["±", "+/-", "+-"].iter().find_map(|sign| written.strip_prefix(sign));
    let text = unsigned.unwrap_or(written).trim();
    let read = |dimension| {
        units::parse(text, dimension)
            .map_err(|message| field.fault(format!("{message}, or a share like `5 %`")))
    };
    // For a part, no amount in SI could be mistaken for a share.
    let is_part = matches!(slot.dimension(), Dimension::Resistance | Dimension::Capacitance);
    let tolerance = match text.parse::<f64>() {
        _ if slot == Slot::Elements => {
            return Err(field.fault("a number of elements has no tolerance; remove it"));
        }
        Ok(share) if is_part && (1e-5..0.1).contains(&share) => Tolerance::Relative(share),
        Ok(amount) if amount >= 1e-5 && slot.dimension() != Dimension::Number => {
            return Err(field.fault(format!(
                "{} may be a share or an amount; write `%` or a unit after it",
                quoted(written)
            )));
        }
        _ if text.ends_with('%') => Tolerance::Relative(read(Dimension::Number)?),
        _ => Tolerance::Absolute(read(slot.dimension())?),
    };
    let (Tolerance::Relative(size) | Tolerance::Absolute(size)) = tolerance;
    let lowest = tolerance.apply(least, -1.0);
    // A guard stops at none, as it does at the whole.
    let may_vanish = slot.is_guard() && size < 1.0;
    if size < 0.0 || (!may_vanish && (lowest < 0.0 || (lowest == 0.0 && least > 0.0))) {
        let (given, least) = (quoted(written), slot.show(least));
        return Err(field.fault(format!("{given} must be positive, and leave {least} above zero")));
    }
    Ok(tolerance)
}

impl Draft {
    pub fn new(design: Design) -> Self {
        let (variables, tolerances, series, nodes, part_names) = Default::default();
        let (knots, assumptions, warnings) = Default::default();
        Self {
            design,
            variables,
            tolerances,
            mismatches: Vec::new(),
            series,
            nodes,
            part_names,
            knots,
            assumptions,
            warnings,
        }
    }

    /// Reads the follower at this `stage`, or with `None` the amplifier: its `own` values, those that both have,
    /// and its name.
    pub fn read_active(&mut self, block: &Field, stage: Option<usize>, own: &[Slot]) -> Result<()> {
        let slots = [own, &InputValue::ALL.map(|value| Slot::Input(stage, value))].concat();
        let keys: Vec<&str> =
            slots.iter().map(|slot| slot.key()).chain(["part", "choices"]).collect();
        let keys = block.keys(&keys)?;
        keys.forbid(
            &["choices"],
            "a choice cannot hold further `choices`; list them side by side",
        )?;
        self.read_name(&keys, stage)?;
        self.read_given(&keys, &slots)
    }

    /// Reads the `part` of the `stage`, or with `None` of the amplifier.
    pub fn read_name(&mut self, keys: &Fields, stage: Option<usize>) -> Result<()> {
        self.part_names.extend(keys.name("part")?.map(|name| (stage, name)));
        Ok(())
    }

    /// Reads each of `slots` that `keys` holds.
    pub fn read_given(&mut self, keys: &Fields, slots: &[Slot]) -> Result<()> {
        slots.iter().try_for_each(|slot| {
            keys.get(slot.key()).map_or(Ok(()), |field| self.read(field, *slot))
        })
    }

    /// Reads `field` as the value of `slot`.
    pub fn read(&mut self, field: &Field, slot: Slot) -> Result<()> {
        if field.items().is_some() {
            return Err(field.fault(
                "a list may be a range or choices; write `{min: …, max: …}` or `{choices: […]}`",
            ));
        }
        if !field.is_mapping() {
            self.design.set(slot, number(field, slot)?);
            return Ok(());
        }
        let keys = field.keys(&keys::VALUE)?;
        let series = keys.read("series", |field| series(field, slot))?;
        let domain = match (keys.get("value"), keys.any(&["min", "max"]), keys.get("choices")) {
            (Some(value), None, None) => value.text().and_then(|_| choices(value, slot, series)),
            (None, Some(_), None) => range(&keys, slot, series),
            (None, None, Some(list)) => choices(list, slot, series),
            _ => Err(field.fault("give exactly one of `value`, `min` with `max`, and `choices`")),
        }?;
        let [least, most] = domain.ends();
        self.design.set(slot, least);
        self.series.extend(series.map(|series| (slot, series)));
        let mismatch = keys.read("mismatch", |field| tolerance(field, slot, least))?;
        let tolerance = keys.read("tolerance", |field| tolerance(field, slot, least))?;
        self.mismatches.extend(mismatch.or(tolerance).map(|mismatch| (slot, mismatch)));
        self.tolerances.extend(tolerance.filter(|it| !it.is_zero()).map(|it| (slot, it)));
        self.nodes.push((slot, field.node.id));
        if least < most {
            if slot.searched() == Searched::Never {
                return Err(field.fault("the search cannot choose this; for an uncertain one, write `{value: …, tolerance: …}`"));
            }
            self.variables.push(Variable { slot, domain });
        }
        Ok(())
    }

    /// The greatest value that `slot` may take.
    pub fn most(&self, slot: Slot) -> f64 {
        let variable = self.variables.iter().find(|variable| variable.slot == slot);
        variable.map_or(self.design.get(slot), |variable| variable.domain.ends()[1])
    }
}
