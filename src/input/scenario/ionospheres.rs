//! The `ionosphere` key: built-in names, patterns and files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glob::Pattern;

use super::Arrays;
use super::field::{Field, Fields};
use super::files::Files;
use crate::error::{Error, Result};
use crate::input::caps;
use crate::input::ionosphere::{self, Loaded, Request};
use crate::ionosphere::{Profile, builtin};
use crate::run::{Filled, Outline, Source};
use crate::wording::{quoted, suggestion};

/// A scenario's ionospheres, each once.
#[derive(Default)]
pub(super) struct Ionospheres {
    pub profiles: Vec<Arc<Profile>>,
    pub filled: Vec<Filled>,
    pub warnings: Vec<String>,
    /// Each profile that came as arrays, as a file's name and text.
    pub attachments: Vec<(String, String)>,
}

/// Why `name` names no ionosphere, with the likely fix.
pub(crate) fn unknown_ionosphere(name: &str) -> String {
    let site = format!("{}/", name.trim_end_matches('/').to_lowercase());
    let fix = if builtin::names().any(|known| known.starts_with(&site)) {
        format!("`{site}*` is all of that site's")
    } else {
        Some(suggestion(name, builtin::names()))
            .filter(|fix| fix.ends_with('?'))
            .unwrap_or("`whipz profile` lists the built-in ones".to_owned())
    };
    format!("{} is neither a built-in ionosphere nor a file; {fix}", quoted(name))
}

fn builtin_name(field: &Field) -> Result<String> {
    let name = field.text()?;
    builtin::text(name).map(|_| name.to_owned()).ok_or_else(|| {
        field.fault(format!(
            "{} is not a built-in ionosphere; {}",
            quoted(name),
            suggestion(name, builtin::names())
        ))
    })
}

struct Reader<'a> {
    files: &'a mut Files,
    arrays: &'a [Arrays],
    altitude: [f64; 2],
    found: Ionospheres,
    /// The list with its patterns expanded and its paths absolute.
    portable: Vec<Outline>,
}

impl Reader<'_> {
    fn matching_files(&self, name: &str) -> Vec<PathBuf> {
        if let Some(path) = self.files.find(name) {
            return vec![path];
        }
        let pattern = Path::new(&Pattern::escape(&self.files.folder.to_string_lossy())).join(name);
        // A recursive pattern could walk a whole disk.
        let matches = glob::glob(&pattern.to_string_lossy()).ok().filter(|_| !name.contains("**"));
        matches
            .into_iter()
            .flatten()
            .flatten()
            .filter(|path| path.is_file())
            .take(caps::CASES + 1)
            .collect()
    }

    fn add(&mut self, profile: Profile) -> Result<()> {
        let profiles = &mut self.found.profiles;
        if profiles.iter().all(|known| **known != profile) {
            profiles.push(Arc::new(profile));
        }
        if profiles.len() > caps::CASES {
            return Err(Error::too_large(format!(
                "there are more ionospheres than the limit of {} cases",
                caps::CASES
            )));
        }
        Ok(())
    }

    fn add_files(
        &mut self,
        field: &Field,
        neutrals: Option<&Path>,
        fill: Option<&str>,
    ) -> Result<()> {
        let name = field.text()?;
        let paths = self.matching_files(name);
        if paths.is_empty() {
            return Err(field.fault(unknown_ionosphere(name)));
        }
        let air = neutrals.map(|path| self.files.record(path)).transpose()?;
        for file in paths {
            let path = self.files.record(&file)?;
            let entry =
                [("file", Some(path.as_str())), ("neutrals", air.as_deref()), ("fill", fill)];
            let given =
                entry.into_iter().filter_map(|(key, text)| Some((key.into(), text?.into())));
            let entry = Outline::Map(given.collect());
            if self.portable.contains(&entry) {
                continue;
            }
            self.portable.push(entry);
            let loaded = ionosphere::load(&Request {
                file: &file,
                neutrals,
                fill,
                altitude: Some(self.altitude),
            })?;
            self.add_loaded(loaded)?;
        }
        Ok(())
    }

    fn add_loaded(&mut self, mut loaded: Loaded) -> Result<()> {
        for mut profile in loaded.profiles {
            // Files of one name in two folders, or one file filled in two ways, stay apart.
            let is_taken = |name: &String| {
                self.found
                    .profiles
                    .iter()
                    .any(|known| known.name == *name && known.rows != profile.rows)
            };
            let numbered = (2..).map(|number| format!("{} #{number}", profile.name));
            let name = [profile.name.clone()]
                .into_iter()
                .chain(numbered)
                .find(|name| !is_taken(name))
                .unwrap_or_default();
            loaded
                .filled
                .iter_mut()
                .filter(|filled| filled.ionosphere == profile.name)
                .for_each(|filled| filled.ionosphere.clone_from(&name));
            profile.name = name;
            self.add(profile)?;
        }
        self.found.filled.extend(loaded.filled);
        self.found.warnings.extend(loaded.warnings);
        Ok(())
    }

    fn add_arrays(&mut self, arrays: &Arrays, fill: Option<&str>) -> Result<()> {
        let loaded = arrays.load(fill, Some(self.altitude))?;
        for profile in &loaded.profiles {
            // Named by its content, so that several designs can share a folder.
            let text = ionosphere::to_csv(profile);
            let source = Source::new(&profile.name, Path::new(""), text.as_bytes());
            let name = format!("ionosphere-{}.csv", &source.sha256[..8]);
            self.portable.push(name.as_str().into());
            self.found.attachments.push((name, text));
            self.files.sources.push(source);
        }
        self.add_loaded(loaded)
    }

    fn add_entry(&mut self, entry: &Field, fill: Option<&str>) -> Result<()> {
        if entry.is_mapping() {
            let keys = entry.keys(&["file", "neutrals", "fill"])?;
            let neutrals = keys.read("neutrals", |field| self.files.named_by(field))?;
            let own_fill = keys.read("fill", builtin_name)?;
            return self.add_files(
                keys.require("file", "my-iri.txt")?,
                neutrals.as_deref(),
                own_fill.as_deref().or(fill),
            );
        }
        let name = entry.text()?;
        let mut given = self.arrays.iter().enumerate();
        if let Some((_, arrays)) = given.find(|(index, _)| Arrays::reference(*index) == name) {
            return self.add_arrays(arrays, fill);
        }
        let pattern = Pattern::new(name).ok();
        let names: Vec<&str> = builtin::names()
            .filter(|known| pattern.as_ref().is_some_and(|pattern| pattern.matches(known)))
            .collect();
        if names.is_empty() {
            return self.add_files(entry, None, fill);
        }
        if !name.starts_with('*') && !self.matching_files(name).is_empty() {
            self.found.warnings.push(format!("`{name}` is taken as built in, though files match it too. Write `./{name}` for the files."));
        }
        for name in names {
            if !self.portable.contains(&name.into()) {
                self.portable.push(name.into());
                builtin::load(name).into_iter().try_for_each(|profile| self.add(profile))?;
            }
        }
        Ok(())
    }
}

/// Every ionosphere that the scenario names. Files must cover `altitude` (m).
pub(super) fn read(
    top: &Fields,
    altitude: [f64; 2],
    arrays: &[Arrays],
    files: &mut Files,
) -> Result<Ionospheres> {
    let field = top.require("ionosphere", "esrange/*")?;
    let fill = top.read("fill", builtin_name)?;
    let mut reader =
        Reader { files, arrays, altitude, found: Ionospheres::default(), portable: Vec::new() };
    for entry in field.one_or_more()? {
        reader.add_entry(&entry, fill.as_deref()).map_err(|error| entry.locate(error))?;
    }
    let Reader { found, portable, .. } = reader;
    files.portable.push((field.node.id, Outline::List(portable)));
    Ok(found)
}
