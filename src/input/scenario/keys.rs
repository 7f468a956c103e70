//! The keys of a scenario's blocks, so that a key in the wrong block can be told where it belongs.

use crate::impedance::Setting;
use crate::problem::{InputValue, LimitKind, Slot};
use crate::wording::listed;

pub(super) const TOP: [&str; 23] = [
    "name",
    "document",
    "ionosphere",
    "model",
    "antenna",
    "receiver",
    "amplifier",
    "filter",
    "adc",
    "signal",
    "limits",
    "objective",
    "spin",
    "band",
    "altitude",
    "plasma",
    "fill",
    "temperature",
    "target",
    "samples",
    "baseline",
    "assumptions",
    "format",
];
pub(super) const DOCUMENT: [&str; 4] = ["project", "author", "revision", "date"];
pub(super) const STAGE: [&str; 3] = ["series", "shunt", "follower"];
pub(super) const SECTION: [&str; 8] =
    ["r", "c", "file", "columns", "units", "guard", "stray", "part"];
pub(super) const FILTER: [&str; 3] = ["highpass", "lowpass", "order"];
pub(super) const ADC: [&str; 3] = ["full_scale", "bits", "rate"];
pub(super) const SIGNAL: [&str; 4] = ["weakest", "strongest", "steady", "probe_potential"];
pub(super) const VALUE: [&str; 7] =
    ["value", "min", "max", "choices", "series", "tolerance", "mismatch"];
/// The antenna's other keys are [`FLAT_BOOM`] and those of [`SIZES`].
pub(super) const ANTENNA: [&str; 6] = ["kind", "elements", "mount", "body", "material", "boom"];
/// A boom's sizes may also stand directly under `antenna`.
pub(super) const FLAT_BOOM: [&str; 2] = ["boom_radius", "boom_wall"];
/// The design values that any kind of antenna may have.
pub(super) const SIZES: [Slot; 9] = {
    use Slot::*;
    [Length, Radius, Cant, Position, Gap, Wall, TipMass, MeasuredCapacitance, MeasuredHeight]
};
pub(super) const FILE: [&str; 3] = ["file", "columns", "units"];
const IONOSPHERE: [&str; 5] = ["neutrals", "extend_down", "latitude", "longitude", "time"];

/// `at the top level`, or wherever else `key` is known; `None` if it is nowhere.
pub(super) fn home_of(key: &str) -> Option<String> {
    let input = InputValue::ALL.map(|value| Slot::Input(None, value).key());
    let homes: [(&str, &[&str]); 14] = [
        ("at the top level", &TOP),
        ("under `document`", &DOCUMENT),
        ("beside an ionosphere's `file`", &IONOSPHERE),
        ("under `plasma`", &Setting::ALL.map(Setting::key)),
        ("under `antenna`", &[&ANTENNA[..], &FLAT_BOOM, &SIZES.map(Slot::key)].concat()),
        ("in the list under `receiver`", &STAGE),
        ("in a `series` or a `shunt` section", &SECTION),
        ("under `follower`", &[&input[..], &["gain", "bandwidth"]].concat()),
        ("under `amplifier`", &[&input[..], &["gain"]].concat()),
        ("under `filter`", &FILTER),
        ("under `adc`", &ADC),
        ("under `signal`", &SIGNAL),
        ("under `limits`", &LimitKind::ALL.map(LimitKind::key)),
        ("inside a value, like `r: {value: 1 MΩ, series: E24, tolerance: 1 %}`", &VALUE),
    ];
    let homes = homes.iter().filter(|(_, keys)| keys.contains(&key)).map(|(home, _)| home);
    Some(listed(homes).replace(" and ", " or ")).filter(|homes| !homes.is_empty())
}
