//! The `ionosphere` key: built-in names, patterns and files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glob::Pattern;
use rayon::prelude::*;

use super::files::Files;
use super::place::Place;
use super::{choices, paths};
use crate::error::{Error, Result};
use crate::input::caps;
use crate::input::ionosphere::{self, Arrays, Loaded, NEUTRALS_PREFIX, Occasion, Request};
use crate::input::table::{Choices, Syntax};
use crate::ionosphere::{Profile, builtin};
use crate::run::keys::{IonosphereFile, Keys, OneOrMore, Text, TextOr};
use crate::run::{Filled, Source};
use crate::units;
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
    if builtin::text(name).is_some() {
        return format!(
            "`{name}` is built in and complete, and `file:` takes a file; write the name alone, or save \
             a copy to change with `whipz profile {name} > mine.csv`"
        );
    }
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

fn builtin_name(place: &Place, name: &Text) -> Result<String> {
    builtin::text(name).map(|_| name.to_string()).ok_or_else(|| {
        let fix = suggestion(name, builtin::names());
        place.fault(format!("{} is not a built-in ionosphere; {fix}", quoted(name)))
    })
}

/// Where and when a file's profile holds.
fn occasion(place: &Place, keys: &IonosphereFile) -> Result<Occasion> {
    let degrees = |key, text: &Option<Text>, sides, most, example| {
        let text = text.as_ref().ok_or_else(|| place.missing(key, example))?;
        units::degrees(text, sides, most).map_err(|why| place.key(key).fault(why))
    };
    let mut occasion = Occasion::default();
    if keys.latitude.is_some() || keys.longitude.is_some() {
        occasion.place = Some([
            degrees("latitude", &keys.latitude, ['N', 'S'], 90.0, "69.6 deg")?,
            degrees("longitude", &keys.longitude, ['E', 'W'], 360.0, "19.2 deg")?,
        ]);
    }
    occasion.time = place.read("time", &keys.time, |place, text| {
        text.parse().map_err(|why: &str| place.fault(why))
    })?;
    Ok(occasion)
}

struct Reader<'a> {
    files: &'a mut Files,
    arrays: &'a [Arrays],
    altitude: [f64; 2],
    found: Ionospheres,
    /// The list with its patterns expanded and its paths absolute.
    portable: Vec<TextOr<IonosphereFile>>,
}

impl Reader<'_> {
    fn matching_files(&self, name: &str) -> Vec<PathBuf> {
        if let Some(path) = self.files.find(name) {
            return vec![path];
        }
        paths::matching(&self.files.folder, name).take(caps::CASES + 1).collect()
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

    /// Adds the files that `name` matches, each read as `like` is. `keys` are those that state `like`.
    fn add_files(
        &mut self,
        place: &Place,
        name: &str,
        like: Request,
        keys: &IonosphereFile,
    ) -> Result<()> {
        let paths = self.matching_files(name);
        if paths.is_empty() {
            return Err(place.fault(unknown_ionosphere(name)));
        }
        for file in paths {
            let entry = TextOr::Keys(IonosphereFile {
                file: Some(self.files.record(&file)?.into()),
                fill: like.fill.map(Text::from),
                ..keys.clone()
            });
            if self.portable.contains(&entry) {
                continue;
            }
            self.portable.push(entry);
            let request = Request { file: &file, altitude: Some(self.altitude), ..like };
            self.add_loaded(ionosphere::load(&request)?)?;
        }
        Ok(())
    }

    /// An entry that says how its file is to be read.
    fn add_described(
        &mut self,
        place: &Place,
        mut keys: IonosphereFile,
        plain: Request,
    ) -> Result<()> {
        let mut choices = choices::read(&keys.columns, &keys.units);
        let neutrals_place = place.key("neutrals");
        let neutrals = match &mut keys.neutrals {
            None => None,
            Some(TextOr::Text(name)) => Some(self.files.named(name, &neutrals_place)?),
            Some(TextOr::Keys(table)) => {
                choices::add(&mut choices, &table.columns, &table.units, NEUTRALS_PREFIX);
                let name = table
                    .file
                    .as_mut()
                    .ok_or_else(|| neutrals_place.missing("file", "msis.txt"))?;
                Some(self.files.named(name, &neutrals_place.key("file"))?)
            }
        };
        let own_fill = place.read("fill", &keys.fill, builtin_name)?;
        let like = Request {
            neutrals: neutrals.as_deref(),
            fill: own_fill.as_deref().or(plain.fill),
            choices: &choices,
            extend_down: place.yes_or_no("extend_down", &keys.extend_down)?.unwrap_or(false),
            occasion: occasion(place, &keys)?,
            ..plain
        };
        let name = keys.file.as_ref().ok_or_else(|| place.missing("file", "my-iri.txt"))?;
        self.add_files(&place.key("file"), name, like, &keys)
    }

    fn add_loaded(&mut self, mut loaded: Loaded) -> Result<()> {
        for mut profile in loaded.profiles {
            // Files of one name in two folders, or one file filled in two ways, stay apart.
            let (known, mut name) = (&self.found.profiles, profile.name.clone());
            let mut number = 1;
            while known.iter().any(|known| known.name == name && known.rows != profile.rows) {
                number += 1;
                name = format!("{} #{number}", profile.name);
            }
            for filled in loaded.filled.iter_mut().filter(|it| it.ionosphere == profile.name) {
                filled.ionosphere.clone_from(&name);
            }
            profile.name = name;
            self.add(profile)?;
        }
        loaded.read.into_iter().for_each(|(path, read)| self.files.note_read(&path, read));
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
            self.portable.push(TextOr::Text(name.as_str().into()));
            self.found.attachments.push((name, text));
            self.files.sources.push(source);
        }
        self.add_loaded(loaded)
    }

    fn add_entry(
        &mut self,
        place: &Place,
        entry: &TextOr<IonosphereFile>,
        fill: Option<&str>,
    ) -> Result<()> {
        let choices = Choices::new(Syntax::Scenario);
        let plain = Request { fill, choices: &choices, ..Request::new(Path::new("")) };
        let name: &str = match entry {
            TextOr::Text(name) => name,
            TextOr::Keys(keys) => return self.add_described(place, keys.clone(), plain),
        };
        if let Some(index) = (0..self.arrays.len()).find(|at| Arrays::reference(*at) == name) {
            return self.add_arrays(&self.arrays[index], fill);
        }
        let pattern = Pattern::new(name).ok();
        let names: Vec<&str> = builtin::names()
            .filter(|known| pattern.as_ref().is_some_and(|pattern| pattern.matches(known)))
            .collect();
        if names.is_empty() {
            return self.add_files(place, name, plain, &IonosphereFile::default());
        }
        if !name.starts_with('*') && !self.matching_files(name).is_empty() {
            self.found.warnings.push(format!("`{name}` is taken as built in, though files match it too. Write `./{name}` for the files."));
        }
        let entry = |name: &str| TextOr::Text(name.into());
        let new: Vec<&str> =
            names.into_iter().filter(|name| !self.portable.contains(&entry(name))).collect();
        self.portable.extend(new.iter().map(|name| entry(name)));
        let profiles: Vec<Profile> = new.into_par_iter().filter_map(builtin::load).collect();
        profiles.into_iter().try_for_each(|profile| self.add(profile))
    }
}

/// Every ionosphere that the scenario names. Files must cover `altitude` (m). In `keys`, patterns are
/// expanded and paths made absolute.
pub(super) fn read(
    keys: &mut Keys,
    top: &Place,
    altitude: [f64; 2],
    arrays: &[Arrays],
    files: &mut Files,
) -> Result<Ionospheres> {
    let entries = keys.ionosphere.as_ref().ok_or_else(|| top.missing("ionosphere", "esrange/*"))?;
    let fill = top.read("fill", &keys.fill, builtin_name)?;
    let mut reader =
        Reader { files, arrays, altitude, found: Ionospheres::default(), portable: Vec::new() };
    for (place, entry) in top.key("ionosphere").each(entries) {
        reader.add_entry(&place, entry, fill.as_deref()).map_err(|error| place.locate(error))?;
    }
    keys.ionosphere = Some(OneOrMore::List(reader.portable));
    Ok(reader.found)
}
