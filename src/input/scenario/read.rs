//! The top level of a scenario file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_yaml::Mapping;

use super::field::{Field, Fields};
use super::files::Files;
use super::quantity::{ALTITUDE, FREQUENCY, SCORE};
use super::{
    Arrays, alternatives, antenna, ionospheres, keys, outline, overrides, plasma, receiver, signal,
};
use crate::error::{Error, Result};
use crate::impedance::{Conditions, Model, Setting};
use crate::input::yaml::{self, Node};
use crate::input::{caps, text};
use crate::problem::{Context, Design, Flight, Limit, LimitKind, Objective, Problem, Slot};
use crate::run::{Document, FORMAT, Override, Reread, Scenario, Source};
use crate::wording::{file_name, listed};

const BAND: [f64; 2] = [3e3, 60e3];
const ALTITUDES: [f64; 2] = [80e3, 300e3];
const SAMPLES: usize = 1000;
const MOST_SAMPLES: usize = 100_000;

/// Refuses a file of a later format before its unknown keys can confuse the matter.
fn check_format(root: &Field) -> Result<()> {
    if !root.is_mapping() {
        return Err(root.fault("this is not a scenario, which holds keys such as `model:` and `antenna:`; `whipz init` writes one"));
    }
    let format = root.node.get("format").and_then(Node::text);
    match format.and_then(|text| text.parse::<u64>().ok()) {
        Some(format) if format > FORMAT.into() => Err(root.fault(format!(
            "this scenario has format {format}, and this whipz reads format {FORMAT}; upgrade whipz"
        ))),
        _ => Ok(()),
    }
}

/// Warnings for keys that are read and then change nothing.
fn idle_keys(top: &Fields, problem: &Problem) -> Vec<String> {
    let mut warnings = Vec::new();
    if problem.tolerances.is_empty() && top.any(&["target", "samples"]).is_some() {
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

/// Reads the scenario at `path`. A baseline's own baseline is not followed.
pub(super) fn load(path: &Path, is_baseline: bool, set: &[Override]) -> Result<Scenario> {
    from_bytes(&text::read_bytes(path, caps::SCENARIO_BYTES)?, path, is_baseline, set)
}

fn check_size(bytes: &[u8]) -> Result<()> {
    if bytes.len() as u64 > caps::SCENARIO_BYTES {
        let limit = caps::size(caps::SCENARIO_BYTES);
        return Err(Error::too_large(format!("the scenario is past the limit of {limit}")));
    }
    Ok(())
}

/// A scenario's keys, and where they came from.
struct Origin {
    tree: Node,
    /// It names the scenario, and anchors its relative paths.
    path: PathBuf,
    /// What its hash is taken of.
    bytes: Vec<u8>,
    /// What the report quotes.
    text: String,
    is_baseline: bool,
    arrays: Vec<Arrays>,
}

pub(super) fn from_bytes(
    bytes: &[u8],
    path: &Path,
    is_baseline: bool,
    set: &[Override],
) -> Result<Scenario> {
    let read = || {
        check_size(bytes)?;
        let text = yaml::with_plain_spaces(&text::decode(bytes)?);
        let (tree, path, bytes) = (yaml::parse(&text)?, path.to_owned(), bytes.to_vec());
        let origin = Origin { tree, path, bytes, text, is_baseline, arrays: Vec::new() };
        overridden(Arc::new(origin), set.to_vec())
    };
    read().map_err(|error| error.in_file(path))
}

impl Scenario {
    /// The scenario that a program has built from these `keys`. Its paths start from the current folder.
    pub(crate) fn from_keys(keys: Mapping, name: &str, arrays: Vec<Arrays>) -> Result<Self> {
        let text =
            serde_yaml::to_string(&keys).expect("a tree of text, lists and mappings is YAML");
        check_size(text.as_bytes())?;
        let (tree, path) = (Node::built(&keys.into())?, name.replace(['/', '\\'], " ").into());
        let origin =
            Origin { tree, path, bytes: text.clone().into(), text, is_baseline: false, arrays };
        overridden(Arc::new(origin), Vec::new()).map_err(Error::without_own_line)
    }
}

/// Reads `origin` with the values that are `set`, and keeps it to do so again with more.
fn overridden(origin: Arc<Origin>, set: Vec<Override>) -> Result<Scenario> {
    let (tree, made) = overrides::apply(&origin.tree, &set)?;
    let mut scenario = from_tree(&tree, &origin).map_err(|error| overrides::blamed(error, &set))?;
    scenario.sources[0].read.extend(made.iter().map(|change| format!("set {change}")));
    let again = move |more: &[Override]| overridden(origin.clone(), [&set, more].concat());
    Ok(Scenario { overrides: made, reread: Some(Reread(Arc::new(again))), ..scenario })
}

/// The limits, in the order in which they stand.
fn limits(field: &Field, design: &Design, models: &[Model]) -> Result<Vec<Limit>> {
    let limit = |(key, field): &(&str, Field)| {
        let kind = LimitKind::named(key).map_err(|why| field.fault(why))?;
        kind.check_applies(design, models).map_err(|why| field.fault(why))?;
        Ok(Limit { kind, bound: field.quantity(kind.believable())? })
    };
    field.keys(&LimitKind::ALL.map(LimitKind::key))?.iter().map(limit).collect()
}

fn document(field: &Field) -> Result<Document> {
    let keys = field.keys(&keys::DOCUMENT)?;
    let [project, author, revision, date] =
        keys::DOCUMENT.map(|key| keys.read(key, |field| Ok(field.text()?.trim().to_owned())));
    Ok(Document { project: project?, author: author?, revision: revision?, date: date? })
}

/// The scenario with the first of its choices of parts, which holds those with the others.
fn from_tree(tree: &Node, origin: &Origin) -> Result<Scenario> {
    let read = |choice: &alternatives::Alternative| {
        Ok(Scenario { chosen: listed(&choice.names), ..with_one_choice(&choice.tree, origin)? })
    };
    let mut all = alternatives::of(tree)?.iter().map(read).collect::<Result<Vec<_>>>()?;
    let first = all.remove(0);
    Ok(Scenario { alternatives: all.into(), ..first })
}

fn with_one_choice(tree: &Node, origin: &Origin) -> Result<Scenario> {
    let Origin { path, bytes, text, is_baseline, arrays, .. } = origin;
    let root = Field::root(tree);
    check_format(&root)?;
    let top = root.keys(&keys::TOP)?;
    top.read("format", |field| field.count(1, FORMAT as usize))?;
    let folder = path.parent().unwrap_or(Path::new("")).to_owned();
    let sources = vec![Source::new(&file_name(path), path, bytes)];
    let mut files = Files { folder, sources, portable: Vec::new() };

    let stem = || path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let name = top.name("name")?.unwrap_or_else(stem);
    let band = top.read("band", |field| field.interval(FREQUENCY, "[3 kHz, 60 kHz]"))?;
    let altitude = top.read("altitude", |field| field.interval(ALTITUDE, "[80 km, 300 km]"))?;
    let (band, altitude) = (band.unwrap_or(BAND), altitude.unwrap_or(ALTITUDES));
    let models = plasma::models(&top)?;
    let settings = top.read("plasma", plasma::settings)?.unwrap_or_default();
    let mut draft = antenna::read(&top, &models)?;
    receiver::read(&top, band, &models, &mut draft, &mut files)?;
    for stated in top.read("assumptions", Field::one_or_more)?.iter().flatten().rev() {
        draft.assumptions.insert(0, stated.text()?.to_owned());
    }
    draft.read_given(&top, &[Slot::Spin])?;
    let objective = top.read("objective", |field| {
        field.one_of(&Objective::ALL.map(|objective| (objective.name(), objective)))
    })?;
    let found = if top.get("ionosphere").is_none() && models.iter().all(|model| model.is_given()) {
        ionospheres::Ionospheres::default()
    } else {
        ionospheres::read(&top, altitude, arrays, &mut files)?
    };
    let flight = Flight { band, altitude, ionospheres: found.profiles, models, settings };
    let signal = signal::read(&top, &flight, &mut files, &mut draft)?;
    let mismatch = draft.design.mismatch(&draft.mismatches, &draft.variables);
    draft.design.context = Arc::new(Context { signal, mismatch, part_names: draft.part_names });
    let stated = top.read("limits", |field| limits(field, &draft.design, &flight.models))?;
    let mut limits = stated.unwrap_or_default();
    Limit::add_implied(&mut limits, &draft.design);
    let baseline = match top.get("baseline").filter(|_| !is_baseline) {
        Some(field) => Some(Arc::new(load(&files.named_by(field)?, true, &[])?)),
        None => None,
    };

    let mut scenario = Scenario {
        name,
        path: path.to_owned(),
        problem: Problem {
            flight,
            template: draft.design,
            variables: draft.variables,
            tolerances: draft.tolerances,
            series: draft.series,
            knots: draft.knots,
            objective: objective.unwrap_or(Objective::Worst),
            limits,
            target: top.quantity("target", SCORE)?,
            samples: top.read("samples", |field| field.count(1, MOST_SAMPLES))?.unwrap_or(SAMPLES),
        },
        baseline,
        sources: files.sources,
        filled: found.filled,
        attachments: found.attachments,
        assumptions: draft.assumptions,
        warnings: [found.warnings, draft.warnings].concat(),
        outline: outline::of(tree, &draft.nodes, &files.portable),
        text: text.to_owned(),
        overrides: Vec::new(),
        reread: None,
        document: top.read("document", document)?.unwrap_or_default(),
        chosen: String::new(),
        alternatives: Arc::new([]),
    };
    let cases = scenario.problem.cases().count();
    if cases > caps::CASES {
        return Err(plasma::too_many_cases(cases));
    }
    scenario.assumptions.extend(plasma::defaults(&scenario.problem));
    scenario.warnings.extend(idle_keys(&top, &scenario.problem));
    Ok(scenario)
}
