//! `whipz init`, and finding what it wrote.

use std::fs;
use std::io::{self, ErrorKind::AlreadyExists, Write};
use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;

const DEFAULT_FILE: &str = "scenario.yaml";

macro_rules! examples {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../scenarios/", $name, ".yaml")))),*] };
}

/// The first is the default.
const EXAMPLES: [(&str, &str); 11] = examples![
    "start",
    "esrange",
    "flight-parts",
    "follower",
    "ladder",
    "k9m19-as-flown",
    "k9m19-optimised",
    "whip",
    "dipole",
    "spheres",
    "spheres-grounded"
];

pub fn names() -> PossibleValuesParser {
    PossibleValuesParser::new(EXAMPLES.map(|(name, _)| name))
}

/// Writes a new file at `path` in `folder`: all of it, or nothing.
fn write_whole(folder: &Path, path: &Path, text: &str) -> io::Result<()> {
    // `create_new` gives the usual permissions. With tempfile's own, only the owner could read it.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.as_file_mut().write_all(text.as_bytes())?;
    file.persist_noclobber(path)?;
    Ok(())
}

fn create(folder: &Path, path: &Path, text: &str) -> Result<(), String> {
    let written = write_whole(folder, path, text);
    let path = path.display();
    written.map_err(|cause| match cause.kind() {
        AlreadyExists => {
            format!("{path} exists, and is never overwritten; move it, or use another folder")
        }
        _ => format!("cannot write {path}: {cause}"),
    })
}

/// Writes an example into `folder`, with its baseline if it has one. Returns its path.
pub fn write(example: Option<&str>, folder: &Path) -> Result<PathBuf, String> {
    let (_, text) =
        EXAMPLES.into_iter().find(|(name, _)| Some(*name) == example).unwrap_or(EXAMPLES[0]);
    let path = folder.join(example.map_or(DEFAULT_FILE.to_owned(), |name| format!("{name}.yaml")));
    fs::create_dir_all(folder)
        .map_err(|cause| format!("cannot make {}: {cause}", folder.display()))?;
    // The baseline comes first, so that a run that stops between the two can be repeated.
    for (name, baseline) in EXAMPLES {
        let beside = folder.join(format!("{name}.yaml"));
        if text.contains(&format!("\nbaseline: {name}.yaml")) && !beside.exists() {
            create(folder, &beside, baseline)?;
        }
    }
    create(folder, &path, text)?;
    Ok(path)
}

/// The scenario to use when none is named.
pub fn default_scenario() -> Result<PathBuf, String> {
    // Hidden files, such as the settings of other tools, are no scenarios.
    let matches = ["[!.]*.yaml", "[!.]*.yml"].into_iter().flat_map(glob::glob).flatten();
    let mut found: Vec<PathBuf> = matches.flatten().collect();
    match found.len() {
        _ if Path::new(DEFAULT_FILE).exists() => Ok(DEFAULT_FILE.into()),
        0 => Err("no scenario is named, and this folder has none; `whipz init` writes one".into()),
        1 => Ok(found.remove(0)),
        _ => Err(format!(
            "this folder has several .yaml files and no {DEFAULT_FILE}; name the scenario"
        )),
    }
}
