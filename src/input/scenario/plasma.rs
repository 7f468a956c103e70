//! The `model` and `plasma` keys.

use super::field::{Field, Fields};
use crate::error::{Error, Result};
use crate::impedance::{Model, Setting, Settings};
use crate::input::caps;
use crate::ionosphere::builtin;
use crate::problem::{Problem, Slot};

/// What `read` makes of one value or a list, each result once.
fn distinct<T: PartialEq>(field: &Field, read: impl Fn(&Field) -> Result<T>) -> Result<Vec<T>> {
    let mut values = Vec::new();
    for item in field.one_or_more()? {
        let value = read(&item)?;
        if !values.contains(&value) {
            values.push(value);
        }
    }
    Ok(values)
}

pub(super) fn too_many_cases(count: usize) -> Error {
    Error::too_large(format!(
        "ionospheres × models × plasma settings come to {count} cases, past the limit of {}; list fewer",
        caps::CASES
    ))
}

/// `{r: 5 MΩ, c: 10 pF}`.
fn given(field: &Field) -> Result<Model> {
    let keys = field.keys(&["r", "c"])?;
    let part = |slot: Slot| keys.quantity(slot.key(), slot.believable());
    match (part(Slot::Resistor(0))?, part(Slot::Capacitor(0))?) {
        (None, None) => {
            Err(field.fault("a given source needs `r`, `c` or both, like `{r: 5 MΩ, c: 10 pF}`"))
        }
        (r, c) => Ok(Model::given(r, c)),
    }
}

pub(super) fn models(top: &Fields) -> Result<Vec<Model>> {
    let field = top.get("model").ok_or_else(|| {
        top.owner.fault("`model` is missing; add `model: debye` (the one to design with) or `model: kamada` (the paper as written)")
    })?;
    let known: Vec<_> = Model::named().map(|model| (model.name(), model)).collect();
    distinct(field, |item| if item.is_mapping() { given(item) } else { item.one_of(&known) })
}

/// The values that are listed for each plasma setting.
pub(super) fn settings(field: &Field) -> Result<Settings> {
    let (keys, mut settings) = (field.keys(&Setting::ALL.map(Setting::key))?, Settings::default());
    let mut count = 1_usize;
    for setting in Setting::ALL {
        let Some(list) = keys.get(setting.key()) else { continue };
        let values = distinct(list, |item| item.quantity(setting.believable()))?;
        count = count.saturating_mul(values.len());
        settings.give(setting, values);
    }
    if count > caps::CASES {
        return Err(field.locate(too_many_cases(count)));
    }
    Ok(settings)
}

/// The plasma settings that the scenario leaves to its models, if any shape the result; and what a built-in
/// ionosphere leaves out.
pub(super) fn defaults(problem: &Problem) -> Option<String> {
    let flight = &problem.flight;
    let phrase = |setting: Setting| {
        let values = flight.values(setting, problem.kind());
        (!values.is_empty() && !setting.is_factor() && flight.settings.given(setting).is_empty())
            .then(|| setting.show_all(&values))
    };
    let phrases: Vec<String> = Setting::ALL.into_iter().filter_map(phrase).collect();
    let settings =
        (!phrases.is_empty()).then(|| format!("The `plasma` defaults are {}.", phrases.join(", ")));
    let is_built_in =
        flight.ionospheres.iter().any(|profile| builtin::text(&profile.name).is_some());
    let quiet =
        is_built_in.then(|| "The built-in ionospheres are quiet ones, with no aurora.".to_owned());
    settings.into_iter().chain(quiet).reduce(|first, second| format!("{first} {second}"))
}
