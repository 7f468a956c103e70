//! Which files of a folder whipz wrote, and so may replace.
//!
//! There is one rule: a file is replaced or removed only if the manifest holds its hash, and only by
//! a report of the same kind. The manifest, `.whipz-files`, lists each file with its SHA-256 as
//! `sha256sum` does, so a file that somebody has edited since is theirs.

use std::fmt;
use std::fs;
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::error::{Error, Result};
use crate::wording::hexadecimal;

pub(super) const MANIFEST: &str = ".whipz-files";

/// What a report is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Design,
    Comparison,
    Tradeoff,
    Fit,
    Conversion,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Design => "a design",
            Self::Comparison => "a comparison",
            Self::Tradeoff => "a trade-off",
            Self::Fit => "a fit",
            Self::Conversion => "a conversion",
        })
    }
}

/// The manifest's line for a file.
pub(super) fn entry(name: &str, bytes: &[u8]) -> String {
    format!("{}  {name}\n", hexadecimal(&Sha256::digest(bytes)))
}

/// The bytes of a plain file. Reading anything else, such as a pipe, might never end.
pub(super) fn read_plain_file(path: &Path) -> Option<Vec<u8>> {
    if path.is_file() { fs::read(path).ok() } else { None }
}

/// The kind of a report that has files of these `names`.
pub(super) fn kind_of(names: &[&str]) -> Kind {
    // The first of these that a report has decides. A conversion has none of them.
    const SIGNS: [(&str, Kind); 4] = [
        ("design.yaml", Kind::Design),
        ("comparison.csv", Kind::Comparison),
        ("tradeoff.csv", Kind::Tradeoff),
        ("result.json", Kind::Fit),
    ];
    let sign = SIGNS.iter().find(|(name, _)| names.contains(name));
    sign.map_or(Kind::Conversion, |(_, kind)| *kind)
}

/// The names of the files in `folder` that a report of this `kind` may replace or remove.
///
/// A folder that holds another kind of report is refused.
pub(super) fn replaceable_files(folder: &Path, kind: Kind) -> Result<Vec<String>> {
    let path = folder.join(MANIFEST);
    if path.symlink_metadata().is_err() {
        return Ok(Vec::new());
    }
    let manifest = read_plain_file(&path).ok_or_else(|| {
        Error::input("this list of a report's files cannot be read; choose another `--out`")
            .in_file(&path)
    })?;
    let manifest = String::from_utf8_lossy(&manifest);

    let (mut listed, mut unedited) = (Vec::new(), Vec::new());
    for line in manifest.lines() {
        let Some((_, name)) = line.split_once("  ") else { continue };
        listed.push(name);
        let is_in_folder = Path::new(name).file_name().is_some_and(|last| last == name);
        let is_as_listed = |bytes: Vec<u8>| entry(name, &bytes).trim_end() == line;
        if is_in_folder && read_plain_file(&folder.join(name)).is_some_and(is_as_listed) {
            unedited.push(name.to_owned());
        }
    }
    unedited.sort_unstable();
    unedited.dedup();

    let found = kind_of(&listed);
    if found != kind && !unedited.is_empty() {
        let message = format!(
            "this folder holds another kind of report, that of {found}, which the report of {kind} \
             may not replace; choose another `--out`, such as a folder inside it"
        );
        return Err(Error::input(message).in_file(folder));
    }
    Ok(unedited)
}
