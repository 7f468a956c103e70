//! Which files of a folder whipz wrote, and so may replace.
//!
//! `.whipz-files` lists each with its SHA-256, as `sha256sum` does, so a file that somebody has
//! edited since is theirs. It is also the lock by which two runs take turns: Windows cannot lock a
//! folder. So it is written in place, and never renamed.

use std::fs;
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use sha2::{Digest, Sha256};

use super::File;
use super::swap::swap;
use crate::error::{Error, Result};
use crate::run::Source;
use crate::wording::hexadecimal;

const MANIFEST: &str = ".whipz-files";
/// Every release has put this on its pages.
const SIGNATURE: &str = "Made by whipz ";
/// Starts a page's last line, which holds the hash of the rest.
const CHECKSUM: &str = "\n<!-- checksum: ";
/// Starts every scenario that whipz writes.
pub(super) const SCENARIO_HEADER: &str = "# Written by whipz";
/// Users overwrite the numbers in this file, so its header does not show whose it is.
pub(super) const READINGS: &str = "bench.csv";
/// So many bytes start every file of one name alike, whatever the design.
const OPENING: usize = 12;

fn entry(name: &str, bytes: &[u8]) -> String {
    format!("{}  {name}", hexadecimal(&Sha256::digest(bytes)))
}

/// `page` with a comment at its end by which an edit shows, even in a folder that has lost its manifest.
pub(super) fn with_checksum(page: &str) -> String {
    // Version control may change the line ends.
    let hash = Sha256::digest(page.replace('\r', ""));
    format!("{page}{CHECKSUM}{} -->\n", hexadecimal(&hash))
}

/// A folder, and the text of its manifest.
struct Contents<'a> {
    folder: &'a Path,
    manifest: &'a str,
    inputs: &'a [&'a Source],
}

impl Contents<'_> {
    /// The bytes of a plain file. Reading anything else might never end.
    fn read(&self, name: &str) -> Option<Vec<u8>> {
        Some(self.folder.join(name)).filter(|path| path.is_file()).and_then(|at| fs::read(at).ok())
    }

    fn is_input(&self, name: &str) -> bool {
        let path = self.folder.join(name);
        let is_it = |input: &&Source| same_file::is_same_file(&input.path, &path).unwrap_or(false);
        path.is_file() && self.inputs.iter().any(is_it)
    }

    /// Earlier releases listed a file by its name alone.
    fn is_listed(&self, name: &str, bytes: &[u8]) -> bool {
        let is_users = name.ends_with(".yaml") && !bytes.starts_with(SCENARIO_HEADER.as_bytes());
        let own = entry(name, bytes);
        self.manifest.lines().any(|line| line == own || (line == name && !is_users))
    }

    /// Whether it holds an unedited page that came without its manifest, as one from version control does.
    fn has_unlisted_report(&self) -> bool {
        let Some(bytes) = self.read("report.html") else { return false };
        let page = String::from_utf8_lossy(&bytes).replace('\r', "");
        let is_unedited = match page.rsplit_once(CHECKSUM) {
            Some((above, _)) => with_checksum(above) == page,
            // The pages of earlier releases have no checksum.
            None => page.contains(SIGNATURE) && !self.manifest.contains("report.html"),
        };
        is_unedited && !self.is_listed("report.html", &bytes)
    }

    /// Refuses to replace an input, a folder, or a file that is not as whipz wrote it.
    fn check_replaceable(&self, files: &[File]) -> Result<()> {
        let is_unlisted = self.has_unlisted_report();
        for (name, text) in files {
            // Version control may have changed the line ends.
            let opening = |bytes: &[u8]| -> Vec<u8> {
                bytes.iter().copied().filter(|byte| *byte != b'\r').take(OPENING).collect()
            };
            let is_ours = |old: Vec<u8>| {
                old == text.as_bytes()
                    || self.is_listed(name, &old)
                    || (is_unlisted
                        && name != READINGS
                        && opening(&old) == opening(text.as_bytes()))
            };
            let path = self.folder.join(name);
            let what = match () {
                () if path.symlink_metadata().is_err() => continue,
                () if self.is_input(name) => "is an input of this run",
                () if path.is_dir() => "is a folder",
                () if self.read(name).is_some_and(is_ours) => continue,
                () => "was not written by whipz, or has been edited since",
            };
            return Err(refusal(what, &path));
        }
        Ok(())
    }

    /// What the last run wrote, is still as it was, and is not among the new `files`.
    fn stale(&self, files: &[File]) -> Vec<&str> {
        let names = self.manifest.lines().map(|line| line.split_once("  ").map_or(line, |at| at.1));
        let is_stale = |name: &&str| {
            Path::new(name).file_name().is_some_and(|plain| plain == *name)
                && *name != MANIFEST
                && files.iter().all(|(new, _)| new != name)
                && !self.is_input(name)
                && self.read(name).is_some_and(|bytes| self.is_listed(name, &bytes))
        };
        let mut stale: Vec<&str> = names.filter(is_stale).collect();
        stale.sort_unstable();
        stale.dedup();
        stale
    }
}

fn refusal(what: &str, path: &Path) -> Error {
    let fix = "move it, or choose another `--out`, or `--no-report`";
    Error::input(format!("this {what}, and the report would replace it; {fix}")).in_file(path)
}

/// Opens the manifest and reads it, once no other run holds it.
fn take_turn(path: &Path) -> io::Result<(fs::File, String)> {
    let mut file =
        fs::File::options().read(true).write(true).create(true).truncate(false).open(path)?;
    // Some network drives have no locks, and a report must still be written there.
    _ = file.lock();
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    Ok((file, String::from_utf8_lossy(&bytes).into_owned()))
}

/// Puts `files` into `folder`, in place of the report that is there. No input is touched.
pub(super) fn replace(folder: &Path, files: &[File], inputs: &[&Source]) -> Result<()> {
    let path = folder.join(MANIFEST);
    match path.symlink_metadata() {
        Ok(found) if found.is_file() => {}
        Ok(_) => return Err(refusal("is not a plain file", &path)),
        // A folder that is refused gets no manifest. But what is there may be another run's, half done.
        Err(_) => Contents { folder, manifest: "", inputs }
            .check_replaceable(files)
            .or_else(|refusal| if path.exists() { Ok(()) } else { Err(refusal) })?,
    }
    fs::create_dir_all(folder)
        .map_err(|cause| Error::io("make the report folder", &cause).in_file(folder))?;
    let unwritable = |cause: io::Error| Error::io("write this file", &cause).in_file(&path);
    let (mut file, old) = take_turn(&path).map_err(unwritable)?;
    let contents = Contents { folder, manifest: &old, inputs };
    contents.check_replaceable(files)?;

    let mut record = |text: &str| {
        file.rewind()?;
        file.write_all(text.as_bytes())?;
        file.set_len(text.len() as u64)
    };
    let new: String =
        files.iter().map(|(name, text)| entry(name, text.as_bytes()) + "\n").collect();
    // Meanwhile both are listed, so that the next run can clear up after one that was killed.
    record(&format!("{new}{old}")).map_err(unwritable)?;
    let swapped = swap(folder, files, &contents.stale(files));
    let recorded = record(if swapped.is_ok() { &new } else { &old });
    swapped.and(recorded.map_err(unwritable))
}
