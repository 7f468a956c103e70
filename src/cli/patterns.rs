//! Patterns in arguments, which the shells of Windows leave to the program.

use std::path::{Path, PathBuf};

/// The files that match a pattern, in order of name. Like a Unix shell, it leaves out dot files.
pub fn matching(pattern: &str) -> Vec<PathBuf> {
    let is_shown = |path: &PathBuf| {
        path.is_file()
            && path.file_name().is_some_and(|name| !name.to_string_lossy().starts_with('.'))
    };
    glob::glob(pattern).into_iter().flatten().flatten().filter(is_shown).collect()
}

/// `path` itself, unless it names no file and is a pattern that matches some.
pub fn expanded(path: &Path) -> Vec<PathBuf> {
    let matches = path.to_str().filter(|_| !path.exists()).map(matching);
    matches.filter(|matches| !matches.is_empty()).unwrap_or_else(|| vec![path.to_owned()])
}
