//! Two habits of engineers that YAML does not know: `10 pF ±5%`, and a unit written once for a list.

use serde_yaml::{Mapping, Value};

use super::place::Place;
use super::quantity::{ALTITUDE, FREQUENCY};
use crate::error::Result;
use crate::impedance::Setting;
use crate::run::keys::{Interval, Keys};
use crate::units::{self, Believable};

/// The keys that hold free text, and those whose value is only a part of a design value.
const LEFT_AS_WRITTEN: [&str; 9] =
    ["name", "document", "assumptions", "part", "file", "value", "min", "max", "tolerance"];

/// Rewrites each `10 pF ±5%` in `tree` as `{value: 10 pF, tolerance: 5%}`.
pub(super) fn expand_tolerances(tree: &mut Value) {
    match tree {
        Value::String(text) => {
            if let Some([value, tolerance]) = units::split_tolerance(text) {
                let keys = [("value", value), ("tolerance", tolerance)];
                *tree =
                    Mapping::from_iter(keys.map(|(key, text)| (key.into(), text.into()))).into();
            }
        }
        Value::Sequence(items) => {
            items.iter_mut().filter(|item| !item.is_string()).for_each(expand_tolerances);
        }
        Value::Mapping(entries) => {
            for (key, value) in entries {
                if key.as_str().is_some_and(|key| !LEFT_AS_WRITTEN.contains(&key)) {
                    expand_tolerances(value);
                }
            }
        }
        _ => {}
    }
}

/// Refuses a bare number in `texts` that is believable both in SI and in the unit beside it. The ends of an
/// interval must also stay in order, so `[3000, 60 kHz]` has only one meaning and `[100, 500 kHz]` has two.
fn check_list(place: &Place, texts: &[&str], believable: Believable, rises: bool) -> Result<()> {
    let Some(unit) = texts.iter().rev().find_map(|text| units::unit_of(text)) else {
        return Ok(());
    };
    let in_unit = |text: &&str| match units::is_bare(text) {
        true => believable.parse(&format!("{text} {unit}")).ok(),
        false => believable.parse(text).ok(),
    };
    let values: Option<Vec<f64>> = texts.iter().map(in_unit).collect();
    let in_si: Option<Vec<f64>> = texts.iter().map(|text| believable.parse(text).ok()).collect();
    if values.is_none_or(|values| rises && !values.is_sorted()) || in_si.is_none() {
        return Ok(());
    }
    units::check_units_alike(texts, believable.dimension, !rises).map_err(|why| place.fault(why))
}

/// Checks the lists of `band`, `altitude` and `plasma` for a bare number that could be in its neighbour's unit.
///
/// A file that states its `format`, as every `design.yaml` does, keeps the meaning that it had: the number is SI.
pub(super) fn check_lists(keys: &Keys, top: &Place) -> Result<()> {
    if keys.format.is_some() {
        return Ok(());
    }
    for (key, ends, believable) in
        [("band", &keys.band, FREQUENCY), ("altitude", &keys.altitude, ALTITUDE)]
    {
        let texts: Vec<&str> = match ends {
            Some(Interval::List(ends)) => ends.iter().map(|end| &**end).collect(),
            Some(Interval::Keys(ends)) => {
                ends.min.iter().chain(&ends.max).map(|end| &**end).collect()
            }
            None => continue,
        };
        check_list(&top.key(key), &texts, believable, true)?;
    }
    let (mut plasma, place) = (keys.plasma.clone().unwrap_or_default(), top.key("plasma"));
    for setting in Setting::ALL {
        let Some(list) = plasma.values_mut(setting) else { continue };
        let texts: Vec<&str> = list.items().iter().map(|text| &**text).collect();
        check_list(&place.key(setting.key()), &texts, setting.believable(), false)?;
    }
    Ok(())
}
