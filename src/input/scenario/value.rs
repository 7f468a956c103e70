//! A design value: fixed, ranged or listed, with its series and its tolerance.

use std::ops::Range;

use super::place::Place;
use crate::antenna::field::MOST_RIBS;
use crate::error::Result;
use crate::problem::{Design, Domain, InputValue, Searched, Slot, Tolerance, Variable};
use crate::receiver::Series;
use crate::run::keys::{DesignValue, OneOrMore, Text};
use crate::units::vocabulary::Amplitude;
use crate::units::{self, Dimension, Margin};
use crate::wording::{listed, quoted};

/// A design as it is read, value by value, and what is noted on the way.
#[derive(Clone)]
pub(super) struct Draft {
    /// Holds the least of each free value.
    pub design: Design,
    pub variables: Vec<Variable>,
    pub tolerances: Vec<(Slot, Tolerance)>,
    /// Each value's `mismatch`, or else its `tolerance`, even where that is zero.
    pub mismatches: Vec<(Slot, Tolerance)>,
    /// The values whose `tolerance` stands for their mismatch.
    pub unstated_mismatches: Vec<Slot>,
    pub series: Vec<(Slot, Series)>,
    pub part_names: Vec<(Option<usize>, String)>,
    /// The stages that a `network` became.
    pub network: Option<Range<usize>>,
    /// The values that come with a part that is one of `choices`.
    pub of_choice: Vec<Slot>,
    pub knots: Vec<f64>,
    pub assumptions: Vec<String>,
    pub warnings: Vec<String>,
}

fn number(place: &Place, text: &str, slot: Slot) -> Result<f64> {
    let value = match slot {
        Slot::Elements => return Ok(place.count(text, 1, MOST_RIBS as usize)? as f64),
        // The offset is a magnitude, whatever the current's sign.
        Slot::Input(_, InputValue::BiasCurrent) => units::parse_magnitude(text, slot.believable()),
        Slot::AmplifierGain | Slot::Gain(_) => units::parse_gain(text, slot.believable()),
        // Every voltage of a design is a level at which it clips.
        _ if slot.dimension() == Dimension::Voltage => {
            slot.believable().of_wave(Amplitude::Peak).parse(text)
        }
        _ => slot.believable().parse(text),
    };
    value.map_err(|message| place.fault(message))
}

fn series(place: &Place, name: &str, slot: Slot) -> Result<Series> {
    if slot.searched() != Searched::Part {
        return Err(place.fault(
            "standard values are for resistors and capacitors; list sizes as `{choices: […]}`",
        ));
    }
    let names = Series::ALL.map(Series::name);
    place.one_of(name, &names.iter().map(String::as_str).zip(Series::ALL).collect::<Vec<_>>())
}

fn range(
    place: &Place,
    [min, max]: [&Text; 2],
    slot: Slot,
    series: Option<Series>,
) -> Result<Domain> {
    units::check_units_alike(&[min, max], slot.dimension(), false)
        .map_err(|why| place.fault(why))?;
    let [low, high] =
        [number(&place.key("min"), min, slot)?, number(&place.key("max"), max, slot)?];
    let [from, to] = [low, high].map(|end| slot.show(end));
    if low > high {
        return Err(place.fault(format!(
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
    Err(place.fault(format!(
        "no standard {} value lies from {from} to {to}; the nearest are {}. Widen the range, or use a finer series",
        series.name(),
        listed(nearest),
    )))
}

fn choices(
    place: &Place,
    list: &OneOrMore<Text>,
    slot: Slot,
    series: Option<Series>,
) -> Result<Domain> {
    let texts: Vec<&str> = list.items().iter().map(|text| &**text).collect();
    units::check_units_alike(&texts, slot.dimension(), true).map_err(|why| place.fault(why))?;
    let mut values = Vec::new();
    for (item, text) in place.each(list) {
        let value = number(&item, text, slot)?;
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
fn tolerance(place: &Place, written: &str, slot: Slot, least: f64) -> Result<Tolerance> {
    if slot == Slot::Elements {
        return Err(place.fault("a number of elements has no tolerance; remove it"));
    }
    let margin = match slot {
        Slot::AmplifierGain | Slot::Gain(_) => units::parse_gain_margin(written),
        _ => units::parse_margin(written, slot.dimension()),
    };
    let tolerance = match margin.map_err(|why| place.fault(why))? {
        Margin::Share(share) => Tolerance::Relative(share),
        Margin::Amount(amount) => Tolerance::Absolute(amount),
    };
    let (Tolerance::Relative(size) | Tolerance::Absolute(size)) = tolerance;
    let lowest = tolerance.apply(least, -1.0);
    // A guard stops at none, as it does at the whole.
    let may_vanish = slot.is_guard() && size < 1.0;
    if size < 0.0 || (!may_vanish && (lowest < 0.0 || (lowest == 0.0 && least > 0.0))) {
        let (given, least) = (quoted(written), slot.show(least));
        return Err(place.fault(format!("{given} must be positive, and leave {least} above zero")));
    }
    Ok(tolerance)
}

/// As a [`tolerance`], but a capacitance's may pass its value: a fit can find one arm's stray to be smaller than
/// the amount by which the arms may differ.
fn mismatch(place: &Place, written: &str, slot: Slot, least: f64) -> Result<Tolerance> {
    match (slot.dimension(), units::parse_margin(written, slot.dimension())) {
        (Dimension::Capacitance, Ok(Margin::Amount(amount))) if amount > 0.0 => {
            Ok(Tolerance::Absolute(amount))
        }
        _ => tolerance(place, written, slot, least),
    }
}

impl Draft {
    pub fn new(design: Design) -> Self {
        Self {
            design,
            variables: Vec::new(),
            tolerances: Vec::new(),
            mismatches: Vec::new(),
            unstated_mismatches: Vec::new(),
            series: Vec::new(),
            part_names: Vec::new(),
            network: None,
            of_choice: Vec::new(),
            knots: Vec::new(),
            assumptions: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Notes the name of the `part` at this `stage`, or with `None` of the amplifier.
    pub fn name_part(&mut self, stage: Option<usize>, part: &Option<Text>) {
        if let Some(name) = part.as_ref().and_then(Text::as_name) {
            self.part_names.push((stage, name));
        }
    }

    /// Reads those of the `values` of the block at `place` that are given.
    pub fn read_block(
        &mut self,
        values: Vec<(Slot, &str, Option<&DesignValue>)>,
        place: &Place,
    ) -> Result<()> {
        for (slot, key, value) in values {
            if let Some(value) = value {
                self.read(value, slot, &place.key(key))?;
            }
        }
        Ok(())
    }

    /// Warns of a resistor that is `stated` in milliohms, and yet is large enough to be believed.
    fn warn_of_milliohms(&mut self, stated: &DesignValue, slot: Slot) {
        let texts: Vec<&Text> = match stated {
            DesignValue::Plain(text) => vec![text],
            DesignValue::Keys(keys) => {
                let listed = keys.choices.iter().flat_map(OneOrMore::items);
                [&keys.value, &keys.min, &keys.max].into_iter().flatten().chain(listed).collect()
            }
        };
        if let Some(text) = texts.iter().find(|text| units::is_milli(text, slot.dimension())) {
            let (name, text) = (slot.label(), quoted(text));
            self.warnings
                .push(format!("{name} is {text}, which is in milliohms. For megohms, write `MΩ`."));
        }
    }

    /// Reads what is `stated` at `place` as the value of `slot`.
    pub fn read(&mut self, stated: &DesignValue, slot: Slot, place: &Place) -> Result<()> {
        if slot.dimension() == Dimension::Resistance {
            self.warn_of_milliohms(stated, slot);
        }
        let keys = match stated {
            DesignValue::Plain(text) => {
                self.design.set(slot, number(place, text, slot)?);
                return Ok(());
            }
            DesignValue::Keys(keys) => keys,
        };
        let series = place.read("series", &keys.series, |place, name| series(place, name, slot))?;
        let lacking = |end| place.fault(format!("a range needs both `min` and `max`; add `{end}`"));
        let domain = match (&keys.value, &keys.min, &keys.max, &keys.choices) {
            (Some(value), None, None, None) => {
                choices(&place.key("value"), &OneOrMore::One(value.clone()), slot, series)
            }
            (None, Some(min), Some(max), None) => range(place, [min, max], slot, series),
            (None, Some(_), None, None) => Err(lacking("max")),
            (None, None, Some(_), None) => Err(lacking("min")),
            (None, None, None, Some(list)) => choices(&place.key("choices"), list, slot, series),
            _ => Err(place.fault("give exactly one of `value`, `min` with `max`, and `choices`")),
        }?;
        let [least, most] = domain.ends();
        self.design.set(slot, least);
        self.series.extend(series.map(|series| (slot, series)));
        let mismatch = place
            .read("mismatch", &keys.mismatch, |place, text| mismatch(place, text, slot, least))?;
        let tolerance = place.read("tolerance", &keys.tolerance, |place, text| {
            tolerance(place, text, slot, least)
        })?;
        if mismatch.is_none() && tolerance.is_some() {
            self.unstated_mismatches.push(slot);
        }
        if mismatch.is_some() && self.design.antenna.geometry.kind.arms() == 1 {
            self.warnings.push(format!(
                "The `mismatch` of {} has no effect, since a whip has only one arm. For how far a build may be off, give a `tolerance`.",
                slot.label()
            ));
        }
        self.mismatches.extend(mismatch.or(tolerance).map(|mismatch| (slot, mismatch)));
        self.tolerances.extend(tolerance.filter(|it| !it.is_zero()).map(|it| (slot, it)));
        if least < most {
            if slot.searched() == Searched::Never {
                return Err(place.fault("the search cannot choose this; for an uncertain one, write `{value: …, tolerance: …}`"));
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
