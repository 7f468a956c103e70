//! The files that a scenario names.

use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::paths;
use super::place::Place;
use crate::error::{Error, Result};
use crate::input::{caps, text};
use crate::run::Source;
use crate::run::keys::Text;
use crate::wording::{hexadecimal, quoted};

impl Source {
    pub(super) fn new(name: &str, path: &Path, bytes: &[u8]) -> Self {
        let sha256 = hexadecimal(&Sha256::digest(bytes));
        Self { name: name.to_owned(), path: resolved(path), sha256, read: Vec::new() }
    }
}

fn resolved(path: &Path) -> PathBuf {
    std::fs::canonicalize(path)
        .or_else(|_| std::path::absolute(path))
        .unwrap_or_else(|_| path.to_owned())
}

/// Finds files relative to the scenario, and keeps account of them.
pub(super) struct Files {
    pub folder: PathBuf,
    pub sources: Vec<Source>,
}

impl Files {
    /// For the scenario at `path`.
    pub fn beside(path: &Path) -> Self {
        Self { folder: path.parent().unwrap_or(Path::new("")).to_owned(), sources: Vec::new() }
    }

    /// Takes on the inputs that `other` has recorded.
    pub fn include(&mut self, other: &Self) {
        self.sources.extend_from_slice(&other.sources);
    }

    /// The file at `name`, if there is one. A path may come with the backslashes of Windows.
    pub fn find(&self, name: &str) -> Option<PathBuf> {
        let spellings = [name, &name.replace('\\', "/")].map(|name| self.folder.join(name));
        spellings.into_iter().find(|path| path.exists())
    }

    /// Takes `path` on as an input, and returns its absolute form.
    pub fn record(&mut self, path: &Path) -> Result<String> {
        let bytes = text::read_bytes(path, caps::TABLE_BYTES)?;
        let name = path.strip_prefix(&self.folder).unwrap_or(path).to_string_lossy();
        let source = Source::new(&name, path, &bytes);
        // Links are kept, since a file's name is part of the result.
        let absolute = std::path::absolute(path)
            .map_err(|cause| Error::io("find the current folder", &cause))?;
        let folder = absolute.parent().and_then(|folder| folder.canonicalize().ok());
        let real = folder.zip(absolute.file_name()).map(|(folder, name)| folder.join(name));
        if self.sources.iter().all(|known| known.path != source.path) {
            self.sources.push(source);
        }
        Ok(paths::usual_form(&real.unwrap_or(absolute).to_string_lossy()))
    }

    /// Notes which columns were taken from a file that has been recorded.
    pub fn note_read(&mut self, path: &Path, read: String) {
        let path = resolved(path);
        if let Some(source) = self.sources.iter_mut().find(|source| source.path == path)
            && !source.read.contains(&read)
        {
            source.read.push(read);
        }
    }

    /// The file whose `name` stands at `place`, as an input. The name becomes its absolute path, so that
    /// `design.yaml` works from any folder.
    pub fn named(&mut self, name: &mut Text, place: &Place) -> Result<PathBuf> {
        let path = self.find(name).ok_or_else(|| {
            place.fault(format!(
                "there is no file {}; paths are relative to the scenario's folder",
                quoted(name)
            ))
        })?;
        *name = self.record(&path)?.into();
        Ok(path)
    }
}
