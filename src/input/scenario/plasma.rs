//! The `model` and `plasma` keys.

use super::place::Place;
use crate::error::{Error, Result};
use crate::impedance::{Model, Setting, Settings};
use crate::input::caps;
use crate::ionosphere::builtin;
use crate::problem::{Problem, Slot};
use crate::run::keys::{GivenSource, Keys, OneOrMore, Plasma, Text, TextOr};

/// What `read` makes of one value or a list, each result once.
fn distinct<T, U: PartialEq>(
    place: &Place,
    list: &OneOrMore<T>,
    read: impl Fn(&Place, &T) -> Result<U>,
) -> Result<Vec<U>> {
    let mut values = Vec::new();
    for (place, item) in place.each(list) {
        let value = read(&place, item)?;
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
fn given(place: &Place, keys: &GivenSource) -> Result<Model> {
    let r = place.optional("r", &keys.r, Slot::Resistor(0).believable())?;
    match (r, place.optional("c", &keys.c, Slot::Capacitor(0).believable())?) {
        (None, None) => {
            Err(place.fault("a given source needs `r`, `c` or both, like `{r: 5 MΩ, c: 10 pF}`"))
        }
        (r, c) => Ok(Model::given(r, c)),
    }
}

/// The models. The default is entered in `keys`, so that `design.yaml` states it.
pub(super) fn models(keys: &mut Keys, top: &Place) -> Result<Vec<Model>> {
    let list = keys.model.get_or_insert_with(|| OneOrMore::One(TextOr::Text("debye".into())));
    let known: Vec<_> = Model::named().map(|model| (model.name(), model)).collect();
    distinct(&top.key("model"), list, |place, model| match model {
        TextOr::Text(name) => place.one_of(name, &known),
        TextOr::Keys(source) => given(place, source),
    })
}

/// The values that are listed for each plasma setting.
pub(super) fn settings(place: &Place, mut keys: Plasma) -> Result<Settings> {
    let (mut settings, mut count) = (Settings::default(), 1_usize);
    for setting in Setting::ALL {
        let Some(list) = keys.values_mut(setting) else { continue };
        let read = |place: &Place, text: &Text| place.quantity(text, setting.believable());
        let values = distinct(&place.key(setting.key()), list, read)?;
        count = count.saturating_mul(values.len());
        settings.give(setting, values);
    }
    if count > caps::CASES {
        return Err(place.locate(too_many_cases(count)));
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
