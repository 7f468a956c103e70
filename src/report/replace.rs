//! Puts a report into its folder, in place of the one that is there.
//!
//! The new files are first written under temporary names, so a full disk leaves the old report as it
//! was. Then the old files go, the new manifest arrives, and the new files follow it. Wherever a run
//! is killed, the folder holds whole files of one report only, and its manifest lists them all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use tempfile::TempPath;

use super::File;
use super::manifest::{self, MANIFEST};
use crate::error::{Error, Result};
use crate::run::Source;

/// Starts the name of each temporary file.
const TEMPORARY: &str = ".whipz-new-";

/// Waits until no other run is writing to `folder`, and keeps others out until the file is dropped.
fn lock(folder: &Path) -> io::Result<fs::File> {
    // Windows cannot lock a folder, so an empty file stands for it there.
    let file = if cfg!(windows) {
        fs::File::create(folder.join(".whipz-lock"))?
    } else {
        fs::File::open(folder)?
    };
    // Some network drives have no locks, and a report must still be written there.
    _ = file.lock();
    Ok(file)
}

fn is_input(path: &Path, inputs: &[&Source]) -> bool {
    let is_same = |input: &&Source| same_file::is_same_file(&input.path, path).unwrap_or(false);
    path.is_file() && inputs.iter().any(is_same)
}

/// Refuses a report that would replace an input, or anything else that is not `replaceable`.
fn check(folder: &Path, files: &[File], inputs: &[&Source], replaceable: &[String]) -> Result<()> {
    for (name, text) in files {
        let path = folder.join(name);
        let has_new_text =
            || manifest::read_plain_file(&path).is_some_and(|old| old == text.as_bytes());
        let what = if is_input(&path, inputs) {
            "is an input of this run"
        } else if path.is_dir() {
            "is a folder"
        } else if path.symlink_metadata().is_err() || replaceable.contains(name) || has_new_text() {
            continue;
        } else {
            "was not written by whipz, or has been edited since"
        };
        let fix = "move it, or choose another `--out`, or `--no-report`";
        let message = format!("this {what}, and the report would replace it; {fix}");
        return Err(Error::input(message).in_file(&path));
    }
    Ok(())
}

/// Removes the temporary files of a run that was killed.
fn remove_temporaries(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(TEMPORARY) {
            // One that stays does no harm, and the next run tries again.
            _ = fs::remove_file(entry.path());
        }
    }
}

fn write_temporary(folder: &Path, text: &str) -> io::Result<TempPath> {
    // `create_new` gives the usual permissions. With tempfile's own, only the owner could read it.
    let mut file = tempfile::Builder::new()
        .prefix(TEMPORARY)
        .make_in(folder, |path| fs::File::create_new(path))?;
    file.as_file_mut().write_all(text.as_bytes())?;
    Ok(file.into_temp_path())
}

/// Puts `files` into `folder`, and removes the rest of the report that is there. No input is touched.
pub(super) fn replace(folder: &Path, files: &[File], inputs: &[&Source]) -> Result<()> {
    let _lock = fs::create_dir_all(folder)
        .and_then(|()| lock(folder))
        .map_err(|cause| Error::io("make the report folder", &cause).in_file(folder))?;
    let names: Vec<&str> = files.iter().map(|(name, _)| name.as_str()).collect();
    let replaceable = manifest::replaceable_files(folder, manifest::kind_of(&names))?;
    check(folder, files, inputs, &replaceable)?;

    remove_temporaries(folder);
    let entries = files.iter().map(|(name, text)| manifest::entry(name, text.as_bytes()));
    let new_manifest = (MANIFEST.to_owned(), entries.collect());
    let mut written = Vec::new();
    for (name, text) in [&new_manifest].into_iter().chain(files) {
        let path = folder.join(name);
        let temporary = write_temporary(folder, text)
            .map_err(|cause| Error::io("write this file", &cause).in_file(&path))?;
        written.push((temporary, path));
    }

    let unreplaced = |cause: io::Error, path: &Path| {
        let fix = "the report is incomplete; close any program that has it open, and run again";
        Error::io("replace this file", &cause).adding(fix).in_file(path)
    };
    for path in replaceable.iter().map(|name| folder.join(name)) {
        if !is_input(&path, inputs) {
            fs::remove_file(&path).map_err(|cause| unreplaced(cause, &path))?;
        }
    }
    for (temporary, path) in written {
        temporary.persist(&path).map_err(|failure| unreplaced(failure.error, &path))?;
    }
    Ok(())
}
