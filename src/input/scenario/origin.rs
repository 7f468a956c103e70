//! Where a scenario comes from: a file, text or a program. All three are read alike.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_yaml::Value;

use super::place::{Lines, Place};
use super::{Arrays, document, overrides, read, typed};
use crate::error::{Error, Result};
use crate::input::{caps, text};
use crate::run::{Override, Reread, Scenario, Source};
use crate::wording::file_name;

/// A scenario's text and tree, and where they came from.
pub(super) struct Origin {
    tree: Value,
    /// Whether a user wrote the text, so that its lines mean something.
    has_lines: bool,
    /// It names the scenario, and anchors its relative paths.
    pub path: PathBuf,
    pub source: Source,
    /// What the report quotes.
    pub text: String,
    /// A baseline's own baseline is not followed.
    pub is_baseline: bool,
    pub arrays: Vec<Arrays>,
}

impl Origin {
    fn new(bytes: &[u8], path: &Path) -> Result<Self> {
        if bytes.len() as u64 > caps::SCENARIO_BYTES {
            let limit = caps::size(caps::SCENARIO_BYTES);
            return Err(Error::too_large(format!("the scenario is past the limit of {limit}")));
        }
        let text = document::with_plain_spaces(&text::decode(bytes)?);
        Ok(Self {
            tree: document::parse(&text)?,
            has_lines: true,
            path: path.to_owned(),
            source: Source::new(&file_name(path), path, bytes),
            text,
            is_baseline: false,
            arrays: Vec::new(),
        })
    }
}

/// Reads the scenario at `path`.
pub(super) fn load(path: &Path, is_baseline: bool, set: &[Override]) -> Result<Scenario> {
    from_bytes(&text::read_bytes(path, caps::SCENARIO_BYTES)?, path, is_baseline, set)
}

pub(super) fn from_bytes(
    bytes: &[u8],
    path: &Path,
    is_baseline: bool,
    set: &[Override],
) -> Result<Scenario> {
    Origin::new(bytes, path)
        .and_then(|origin| overridden(Arc::new(Origin { is_baseline, ..origin }), set.to_vec()))
        .map_err(|error| error.in_file(path))
}

impl Scenario {
    /// The scenario that a program has written as `yaml`. Its paths start from the current folder.
    pub(crate) fn from_program(yaml: String, name: &str, arrays: Vec<Arrays>) -> Result<Self> {
        let path = PathBuf::from(name.replace(['/', '\\'], " "));
        let origin = Origin::new(yaml.as_bytes(), &path).map_err(Error::without_own_line)?;
        overridden(Arc::new(Origin { has_lines: false, arrays, ..origin }), Vec::new())
    }

    /// The same for the `keys` of a Python dict.
    #[cfg(feature = "python")]
    pub(crate) fn from_keys(
        keys: serde_yaml::Mapping,
        name: &str,
        arrays: Vec<Arrays>,
    ) -> Result<Self> {
        let yaml =
            serde_yaml::to_string(&keys).expect("a tree of text, lists and mappings is YAML");
        Self::from_program(yaml, name, arrays)
    }
}

/// Reads `origin` with the values that are `set`, and keeps it to do so again with more.
fn overridden(origin: Arc<Origin>, set: Vec<Override>) -> Result<Scenario> {
    let mut tree = origin.tree.clone();
    let changes = overrides::apply(&mut tree, &set)?;
    let (made, changed): (Vec<_>, _) = changes.into_iter().map(|it| (it.words, it.path)).unzip();
    let lines = Lines { text: origin.has_lines.then_some(&origin.text), changed };
    let top = Place::top(&lines);
    let mut scenario = typed::keys(tree, &top)
        .and_then(|keys| read::scenario(keys, &top, &origin))
        .map_err(|error| overrides::blamed(error, &set))?;
    scenario.sources[0].read.extend(made.iter().map(|change| format!("set {change}")));
    let again = move |more: &[Override]| overridden(origin.clone(), [&set, more].concat());
    Ok(Scenario { overrides: made, reread: Some(Reread(Arc::new(again))), ..scenario })
}
