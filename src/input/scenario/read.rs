//! The pass that checks a scenario's keys, and makes a problem of them.

use std::sync::Arc;

use super::files::Files;
use super::ionospheres::{self, Ionospheres};
use super::origin::{self, Origin};
use super::parts::{self, Choice};
use super::place::Place;
use super::quantity::{ALTITUDE, FREQUENCY, SCORE};
use super::value::Draft;
use super::{antenna, one_arm, plasma, receiver, signal};
use crate::error::Result;
use crate::impedance::{Conditions, Model, Setting};
use crate::input::caps;
use crate::problem::{Context, Design, Flight, Limit, LimitKind, Objective, Problem, Slot};
use crate::run::keys::{Entries, Keys, Signal, Text};
use crate::run::{Document, FORMAT, Scenario};
use crate::wording::listed;

const BAND: [f64; 2] = [3e3, 60e3];
const ALTITUDES: [f64; 2] = [80e3, 300e3];
const SAMPLES: usize = 1000;
const MOST_SAMPLES: usize = 100_000;

/// Warnings for keys that are read and then change nothing.
fn idle_keys(keys: &Keys, problem: &Problem) -> Vec<String> {
    let mut warnings = Vec::new();
    if problem.tolerances.is_empty() && (keys.target.is_some() || keys.samples.is_some()) {
        warnings.push("`target` and `samples` are for the Monte Carlo, which needs a `tolerance` on some value.".to_owned());
    }
    let is_ideal = problem.template.receiver.inputs().all(|(_, input)| input.is_silent());
    let is_of_noise = |limit: &Limit| matches!(limit.kind, LimitKind::Noise | LimitKind::Snr);
    if is_ideal && problem.limits.iter().any(is_of_noise) {
        warnings.push("The noise leaves out the amplifier's own. Give its `voltage_noise` and `current_noise`.".to_owned());
    }
    let Flight { models, settings, ionospheres, .. } = &problem.flight;
    let is_idle = |&setting: &Setting| {
        let heeded = |model: &Model| model.defaults(setting, problem.kind(), ionospheres.first()?);
        settings.given(setting).iter().any(|value| *value != Conditions::default().get(setting))
            && models.iter().all(|model| heeded(model).is_none())
    };
    let keys = listed(Setting::ALL.into_iter().filter(is_idle).map(|it| format!("`{}`", it.key())));
    if !keys.is_empty() {
        let names = Vec::from_iter(models.iter().map(|model| model.name())).join(", ");
        warnings.push(format!("`model: {names}` takes no account of {keys} for this antenna."));
    }
    warnings
}

/// The limits, in the order in which they stand.
fn limits(
    place: &Place,
    entries: &Entries,
    design: &Design,
    models: &[Model],
) -> Result<Vec<Limit>> {
    let limit = |(key, bound): &(String, Text)| {
        let kind = LimitKind::named(key)
            .map_err(|_| place.unknown_key(key, &LimitKind::ALL.map(LimitKind::key)))?;
        let place = place.key(key);
        kind.check_applies(design, models).map_err(|why| place.fault(why))?;
        Ok(Limit { kind, bound: place.quantity(bound, kind.believable())? })
    };
    entries.0.iter().map(limit).collect()
}

fn document(stated: &Document) -> Document {
    let Document { project, author, revision, date } = stated;
    let [project, author, revision, date] =
        [project, author, revision, date].map(|text| Some(text.as_ref()?.trim().to_owned()));
    Document { project, author, revision, date }
}

/// What is the same for every choice of parts, and so is read once.
struct Common<'a> {
    origin: &'a Origin,
    keys: Keys,
    flight: Flight,
    ionospheres: Ionospheres,
    ionosphere_files: Files,
    /// A draft that holds the antenna.
    antenna: Draft,
    baseline: Option<Arc<Scenario>>,
    baseline_file: Files,
}

impl<'a> Common<'a> {
    fn read(mut keys: Keys, top: &Place, origin: &'a Origin) -> Result<Self> {
        top.read("format", &keys.format, |place, text| place.count(text, 1, FORMAT as usize))?;
        let band = top.read("band", &keys.band, |place, ends| {
            place.interval(ends, FREQUENCY, "[3 kHz, 60 kHz]")
        })?;
        let altitude = top.read("altitude", &keys.altitude, |place, ends| {
            place.interval(ends, ALTITUDE, "[80 km, 300 km]")
        })?;
        let (band, altitude) = (band.unwrap_or(BAND), altitude.unwrap_or(ALTITUDES));
        let models = plasma::models(&mut keys, top)?;
        let settings =
            plasma::settings(&top.key("plasma"), keys.plasma.clone().unwrap_or_default())?;
        let antenna = top
            .read("antenna", &keys.antenna, |place, keys| antenna::read(place, keys, &models))?
            .ok_or_else(|| {
                top.missing("antenna", "{kind: whip, elements: 4, length: 1 m, radius: 2 mm}")
            })?;

        let mut ionosphere_files = Files::beside(&origin.path);
        let ionospheres =
            if keys.ionosphere.is_none() && models.iter().all(|model| model.is_given()) {
                Ionospheres::default()
            } else {
                ionospheres::read(&mut keys, top, altitude, &origin.arrays, &mut ionosphere_files)?
            };
        let flight =
            Flight { band, altitude, ionospheres: ionospheres.profiles.clone(), models, settings };

        let (mut baseline, mut baseline_file) = (None, Files::beside(&origin.path));
        if let Some(name) = keys.baseline.as_mut().filter(|_| !origin.is_baseline) {
            let path = baseline_file.named(name, &top.key("baseline"))?;
            baseline = Some(Arc::new(origin::load(&path, true, &[])?));
        }
        Ok(Self {
            origin,
            keys,
            flight,
            ionospheres,
            ionosphere_files,
            antenna,
            baseline,
            baseline_file,
        })
    }

    /// The scenario with one `choice` of follower and amplifier.
    fn with(&self, choice: &Choice, top: &Place) -> Result<Scenario> {
        let Self { origin, flight, ionospheres, .. } = self;
        let (mut keys, mut draft) = (self.keys.clone(), self.antenna.clone());
        let mut files =
            Files { sources: vec![origin.source.clone()], ..Files::beside(&origin.path) };
        receiver::read(&mut keys, top, choice, flight, &mut draft, &mut files)?;
        files.include(&self.ionosphere_files);
        top.read("spin", &keys.spin, |place, rate| draft.read(rate, Slot::Spin, place))?;
        let no_signal = &mut Signal::default();
        let signal = keys.signal.as_mut().unwrap_or(no_signal);
        let signal = signal::read(signal, &top.key("signal"), flight, &mut files, &mut draft)?;
        files.include(&self.baseline_file);
        one_arm::widen_mismatches(&keys, &mut draft);
        let mismatch = draft.design.mismatch(&draft.mismatches, &draft.variables);
        draft.design.context = Arc::new(Context { signal, mismatch, part_names: draft.part_names });

        let read = |place: &Place, entries| limits(place, entries, &draft.design, &flight.models);
        let mut limits = top.read("limits", &keys.limits, read)?.unwrap_or_default();
        Limit::add_implied(&mut limits, &draft.design);
        let objectives = Objective::ALL.map(|objective| (objective.name(), objective));
        let objective =
            top.read("objective", &keys.objective, |place, name| place.one_of(name, &objectives))?;
        let samples =
            top.read("samples", &keys.samples, |place, text| place.count(text, 1, MOST_SAMPLES))?;
        let problem = Problem {
            flight: flight.clone(),
            template: draft.design,
            variables: draft.variables,
            tolerances: draft.tolerances,
            series: draft.series,
            knots: draft.knots,
            objective: objective.unwrap_or(Objective::Worst),
            limits,
            target: top.optional("target", &keys.target, SCORE)?,
            samples: samples.unwrap_or(SAMPLES),
        };
        let cases = problem.cases().count();
        if cases > caps::CASES {
            return Err(plasma::too_many_cases(cases));
        }

        let own =
            keys.assumptions.iter().flat_map(|list| list.items()).map(|text| text.to_string());
        let stem = || origin.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Scenario {
            name: keys.name.as_ref().and_then(Text::as_name).unwrap_or_else(stem),
            path: origin.path.clone(),
            text: origin.text.clone(),
            baseline: self.baseline.clone(),
            sources: files.sources,
            filled: ionospheres.filled.clone(),
            attachments: ionospheres.attachments.clone(),
            assumptions: own.chain(draft.assumptions).chain(plasma::defaults(&problem)).collect(),
            warnings: [ionospheres.warnings.clone(), draft.warnings, idle_keys(&keys, &problem)]
                .concat(),
            document: keys.document.as_ref().map(document).unwrap_or_default(),
            chosen: choice.names.clone(),
            alternatives: Arc::new([]),
            overrides: Vec::new(),
            reread: None,
            keys: Arc::new(keys),
            problem,
        })
    }
}

/// The scenario with the first of its choices of parts, which holds those with the others.
pub(super) fn scenario(keys: Keys, top: &Place, origin: &Origin) -> Result<Scenario> {
    let choices = parts::combinations(&keys, top)?;
    let common = Common::read(keys, top, origin)?;
    let mut all =
        choices.iter().map(|choice| common.with(choice, top)).collect::<Result<Vec<_>>>()?;
    let first = all.remove(0);
    Ok(Scenario { alternatives: all.into(), ..first })
}
