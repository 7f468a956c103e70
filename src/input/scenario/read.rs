//! The pass that checks a scenario's keys, and makes a problem of them.

use std::sync::Arc;

use super::files::Files;
use super::ionospheres::{self, Ionospheres};
use super::network::{self, Arrangement, Rung};
use super::origin::{self, Origin};
use super::parts::{self, Choice};
use super::place::{Lines, Place};
use super::quantity::{ALTITUDE, FREQUENCY, SCORE};
use super::receiver::ReceiverFiles;
use super::value::Draft;
use super::{antenna, one_arm, plasma, receiver, signal};
use crate::error::{Error, Result};
use crate::impedance::{Conditions, Model, Setting};
use crate::input::caps;
use crate::problem::{Context, Design, Flight, Limit, LimitKind, Objective, Problem, Signal, Slot};
use crate::run::keys::{Entries, Keys, Text};
use crate::run::{Document, FORMAT, Scenario, Selection, Variant};
use crate::wording::listed;

const BAND: [f64; 2] = [3e3, 60e3];
const ALTITUDES: [f64; 2] = [80e3, 300e3];
const SAMPLES: usize = 1000;
const MOST_SAMPLES: usize = 100_000;
/// The most combinations of a network's arrangement, a follower and an amplifier. Each is searched.
const MOST_VARIANTS: usize = 2400;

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

/// What is the same for every variant, and so is read once.
struct Common<'a> {
    origin: &'a Origin,
    keys: Keys,
    flight: Flight,
    ionospheres: Ionospheres,
    signal: Signal,
    /// It holds the antenna, and what was noted of the signal.
    draft: Draft,
    baseline: Option<Arc<Scenario>>,
    files: Files,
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
        let mut draft = top
            .read("antenna", &keys.antenna, |place, keys| antenna::read(place, keys, &models))?
            .ok_or_else(|| {
                top.missing("antenna", "{kind: whip, elements: 4, length: 1 m, radius: 2 mm}")
            })?;

        let mut files = Files::beside(&origin.path);
        let ionospheres =
            if keys.ionosphere.is_none() && models.iter().all(|model| model.is_given()) {
                Ionospheres::default()
            } else {
                ionospheres::read(&mut keys, top, altitude, &origin.arrays, &mut files)?
            };
        let flight =
            Flight { band, altitude, ionospheres: ionospheres.profiles.clone(), models, settings };

        let no_signal = &mut Default::default();
        let signal = keys.signal.as_mut().unwrap_or(no_signal);
        let signal = signal::read(signal, &top.key("signal"), &flight, &mut files, &mut draft)?;

        let mut baseline = None;
        if let Some(name) = keys.baseline.as_mut().filter(|_| !origin.is_baseline) {
            let path = files.named(name, &top.key("baseline"))?;
            baseline = Some(Arc::new(origin::load(&path, true, &[])?));
        }
        Ok(Self { origin, keys, flight, ionospheres, signal, draft, baseline, files })
    }

    /// The problem with one `choice` of follower and amplifier, and one `arrangement` of the network.
    fn variant(
        &self,
        (choice, arrangement): (&Choice, &[Rung]),
        top: &Place,
        files: &mut ReceiverFiles,
    ) -> Result<Variant> {
        let (flight, signal) = (&self.flight, self.signal.clone());
        let (mut keys, mut draft) = (self.keys.clone(), self.draft.clone());
        receiver::read(&mut keys, top, (choice, arrangement), flight, &mut draft, files)?;
        top.read("spin", &keys.spin, |place, rate| draft.read(rate, Slot::Spin, place))?;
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
        Ok(Variant {
            assumptions: own.chain(draft.assumptions).chain(plasma::defaults(&problem)).collect(),
            warnings: [
                &self.ionospheres.warnings[..],
                &draft.warnings,
                &idle_keys(&keys, &problem),
            ]
            .concat(),
            selection: Selection {
                choice: (choice.follower, choice.amplifier),
                names: choice.names.clone(),
                of_choice: draft.of_choice,
                network: draft.network,
                parts: network::count_parts(arrangement),
            },
            keys: Arc::new(keys),
            problem,
        })
    }

    /// The variants of one `choice`. An arrangement that is refused is left out, unless they all are.
    fn variants(
        &self,
        (choice, arrangements): (&Choice, &[Arrangement]),
        top: &Place,
        files: &mut ReceiverFiles,
    ) -> Result<Vec<Variant>> {
        // Finding a fault's line takes longer than reading a variant.
        let no_lines = Lines { text: None, changed: Vec::new() };
        let read = |ladder: &Arrangement| {
            self.variant((choice, ladder), &Place::top(&no_lines), files).ok()
        };
        let variants: Vec<Variant> = arrangements.iter().filter_map(read).collect();
        if !variants.is_empty() {
            return Ok(variants);
        }
        // The second is a single shunt, which is the least likely to be at fault itself.
        let plainest = arrangements.get(1).unwrap_or(&arrangements[0]);
        Ok(vec![self.variant((choice, plainest), top, files)?])
    }
}

/// The scenario as its first variant, which holds them all if there is anything to choose.
pub(super) fn scenario(keys: Keys, top: &Place, origin: &Origin) -> Result<Scenario> {
    let choices = parts::combinations(&keys, top)?;
    let common = Common::read(keys, top, origin)?;
    let arrangements = network::arrangements(&common.keys, top, &common.draft)?;
    let count = choices.len() * arrangements.len();
    if count > MOST_VARIANTS {
        return Err(top.key("receiver").locate(Error::too_large(format!(
            "{} arrangements of the network with {} choices of parts make {count} candidates, past the limit of \
             {MOST_VARIANTS}; lower the network's `parts`, or list fewer `choices`",
            arrangements.len(),
            choices.len(),
        ))));
    }
    let files = Files { sources: vec![origin.source.clone()], ..Files::beside(&origin.path) };
    let (mut own, mut variants) = (ReceiverFiles { files, measured: None }, Vec::new());
    for choice in &choices {
        variants.extend(common.variants((choice, &arrangements), top, &mut own)?);
    }
    own.files.include(&common.files);
    let Variant { problem, keys, assumptions, warnings, selection } = variants[0].clone();
    if count == 1 {
        variants.clear();
    }
    let Common { origin, ionospheres, baseline, .. } = common;
    let stem = || origin.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    Ok(Scenario {
        name: keys.name.as_ref().and_then(Text::as_name).unwrap_or_else(stem),
        path: origin.path.clone(),
        text: origin.text.clone(),
        problem,
        baseline,
        sources: own.files.sources,
        filled: ionospheres.filled,
        attachments: ionospheres.attachments,
        assumptions,
        warnings,
        document: keys.document.as_ref().map(document).unwrap_or_default(),
        keys,
        selection,
        variants: variants.into(),
        overrides: Vec::new(),
        reread: None,
    })
}
