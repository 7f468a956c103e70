//! The `ionosphere` key: built-in names, patterns and files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glob::Pattern;

use super::field::{Field, Fields};
use super::files::Files;
use super::{choices, keys, paths};
use crate::error::{Error, Result};
use crate::input::caps;
use crate::input::ionosphere::{self, Arrays, Loaded, NEUTRALS_PREFIX, Occasion, Request};
use crate::input::table::{Choices, Syntax};
use crate::ionosphere::{Profile, builtin};
use crate::parallel;
use crate::run::{Filled, Outline, Source};
use crate::units::{self, Dimension};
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

fn builtin_name(field: &Field) -> Result<String> {
    let name = field.text()?;
    builtin::text(name).map(|_| name.to_owned()).ok_or_else(|| {
        let fix = suggestion(name, builtin::names());
        field.fault(format!("{} is not a built-in ionosphere; {fix}", quoted(name)))
    })
}

/// The keys that say where and when a file's profile holds.
const OCCASION: [&str; 3] = ["latitude", "longitude", "time"];

/// An angle of up to `most` degrees either way, such as `69.6 deg`, `69.6` or `75.5° W`.
fn degrees(field: &Field, [positive, negative]: [char; 2], most: f64) -> Result<f64> {
    let text = field.text()?.trim();
    let number = text.trim_end_matches([positive, negative, ' ']);
    let with_unit = |_| units::parse(number, Dimension::Angle).map(f64::to_degrees);
    let degrees = number.parse().or_else(with_unit).ok().filter(|angle: &f64| angle.abs() <= most);
    let degrees = degrees.ok_or_else(|| {
        field.fault(format!("write an angle from −{most} to {most} degrees, like `69.6 deg`"))
    })?;
    Ok(if text.ends_with(negative) { -degrees.abs() } else { degrees })
}

fn occasion(keys: &Fields) -> Result<Occasion> {
    let mut occasion = Occasion::default();
    if keys.any(&["latitude", "longitude"]).is_some() {
        let latitude = degrees(keys.require("latitude", "69.6 deg")?, ['N', 'S'], 90.0)?;
        occasion.place =
            Some([latitude, degrees(keys.require("longitude", "19.2 deg")?, ['E', 'W'], 360.0)?]);
    }
    occasion.time =
        keys.read("time", |field| field.text()?.parse().map_err(|why: &str| field.fault(why)))?;
    Ok(occasion)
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

    /// Adds the files that `field` names, each read as `like` is. `stated` are its [`OCCASION`] as written.
    fn add_files(&mut self, field: &Field, like: Request, stated: [Option<&str>; 3]) -> Result<()> {
        let name = field.text()?;
        let paths = self.matching_files(name);
        if paths.is_empty() {
            return Err(field.fault(unknown_ionosphere(name)));
        }
        let air = like.neutrals.map(|path| self.files.record(path)).transpose()?;
        for file in paths {
            let path = self.files.record(&file)?;
            let entry = [
                ("file", Some(path.as_str())),
                ("neutrals", air.as_deref()),
                ("fill", like.fill),
                ("extend_down", like.extend_down.then_some("true")),
            ];
            let given = entry
                .into_iter()
                .chain(OCCASION.into_iter().zip(stated))
                .filter_map(|(key, text)| Some((key.into(), text?.into())));
            let entry = Outline::Map(given.chain(choices::written(like.choices)).collect());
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
    fn add_described(&mut self, entry: &Field, plain: Request) -> Result<()> {
        let own = ["file", "neutrals", "fill", "columns", "units", "extend_down"];
        let keys = entry.keys(&[&own[..], &OCCASION].concat())?;
        let mut choices = choices::read(&keys)?;
        let neutrals = keys.read("neutrals", |field| {
            if !field.is_mapping() {
                return self.files.named_by(field);
            }
            let keys = field.keys(&keys::FILE)?;
            choices::add(&mut choices, &keys, NEUTRALS_PREFIX)?;
            self.files.named_by(keys.require("file", "msis.txt")?)
        })?;
        let own_fill = keys.read("fill", builtin_name)?;
        let extend_down =
            keys.read("extend_down", |field| field.one_of(&[("true", true), ("false", false)]))?;
        let like = Request {
            neutrals: neutrals.as_deref(),
            fill: own_fill.as_deref().or(plain.fill),
            choices: &choices,
            extend_down: extend_down.unwrap_or(false),
            occasion: occasion(&keys)?,
            ..plain
        };
        let stated = OCCASION.map(|key| keys.get(key)?.text().ok());
        self.add_files(keys.require("file", "my-iri.txt")?, like, stated)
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
            self.portable.push(name.as_str().into());
            self.found.attachments.push((name, text));
            self.files.sources.push(source);
        }
        self.add_loaded(loaded)
    }

    fn add_entry(&mut self, entry: &Field, fill: Option<&str>) -> Result<()> {
        let choices = Choices::new(Syntax::Scenario);
        let plain = Request { fill, choices: &choices, ..Request::new(Path::new("")) };
        if entry.is_mapping() {
            return self.add_described(entry, plain);
        }
        let name = entry.text()?;
        if let Some(index) = (0..self.arrays.len()).find(|at| Arrays::reference(*at) == name) {
            return self.add_arrays(&self.arrays[index], fill);
        }
        let pattern = Pattern::new(name).ok();
        let names: Vec<&str> = builtin::names()
            .filter(|known| pattern.as_ref().is_some_and(|pattern| pattern.matches(known)))
            .collect();
        if names.is_empty() {
            return self.add_files(entry, plain, [None; 3]);
        }
        if !name.starts_with('*') && !self.matching_files(name).is_empty() {
            self.found.warnings.push(format!("`{name}` is taken as built in, though files match it too. Write `./{name}` for the files."));
        }
        let new: Vec<&str> =
            names.into_iter().filter(|name| !self.portable.contains(&(*name).into())).collect();
        self.portable.extend(new.iter().map(|name| Outline::from(*name)));
        let profiles: Vec<Profile> = parallel::filter_map(new, builtin::load);
        profiles.into_iter().try_for_each(|profile| self.add(profile))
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
