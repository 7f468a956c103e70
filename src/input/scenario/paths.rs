//! Patterns and paths, as each system has them.

use std::path::{Path, PathBuf};

use glob::Pattern;

/// The files in `folder` that match `pattern`, in order of name. Hidden files match only a pattern
/// that asks for them.
pub(super) fn matching<'a>(
    folder: &'a Path,
    pattern: &str,
) -> impl Iterator<Item = PathBuf> + use<'a> {
    let pattern = pattern.replace('\\', "/");
    let whole = Path::new(&Pattern::escape(&folder.to_string_lossy())).join(&pattern);
    // A recursive pattern could walk a whole disk.
    let matches = glob::glob(&whole.to_string_lossy()).ok().filter(|_| !pattern.contains("**"));
    let is_asked_for = move |path: &PathBuf| {
        let mut parts = path.iter().rev().zip(Path::new(&pattern).iter().rev());
        parts.all(|(found, asked)| {
            let asked = asked.to_string_lossy();
            !is_hidden(&found.to_string_lossy())
                || is_hidden(&asked)
                || !asked.contains(['*', '?', '['])
        })
    };
    matches.into_iter().flatten().flatten().filter(is_asked_for).filter(|path| path.is_file())
}

/// Dot files, such as the `._*` that macOS leaves on other disks, and what Windows and Office hide.
fn is_hidden(name: &str) -> bool {
    let is_named = |known| name.eq_ignore_ascii_case(known);
    name.starts_with('.')
        || name.starts_with("~$")
        || ["thumbs.db", "desktop.ini", "__macosx"].into_iter().any(is_named)
}

/// An absolute path as people write it. Windows resolves paths to the forms `\\?\C:\…` and
/// `\\?\UNC\server\…`.
pub(super) fn usual_form(path: &str) -> String {
    match (path.strip_prefix(r"\\?\UNC\"), path.strip_prefix(r"\\?\")) {
        (Some(share), _) => format!(r"\\{share}"),
        (None, Some(local)) if local.get(1..3) == Some(r":\") => local.to_owned(),
        _ => path.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_passes_over_hidden_files_unless_it_asks_for_them() {
        let top = tempfile::tempdir().unwrap();
        let folder = top.path().join(".work [1]");
        for name in ["iri/a.csv", "iri/._a.csv", "iri/~$a.csv", "iri/Thumbs.db", ".old/a.csv"] {
            std::fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
            std::fs::write(folder.join(name), "").unwrap();
        }
        for (pattern, only) in [
            ("iri/*", "iri/a.csv"),
            (r"iri\*.csv", "iri/a.csv"),
            ("*/*.csv", "iri/a.csv"),
            (".old/*", ".old/a.csv"),
            ("iri/._*", "iri/._a.csv"),
        ] {
            let found: Vec<_> = matching(&folder, pattern).collect();
            assert_eq!(found, [folder.join(only)], "{pattern}");
        }
    }

    #[test]
    fn windows_paths_lose_their_verbatim_prefix() {
        assert_eq!(usual_form(r"\\?\C:\flights\iri.txt"), r"C:\flights\iri.txt");
        assert_eq!(usual_form(r"\\?\UNC\lab\share\iri.txt"), r"\\lab\share\iri.txt");
        for path in [r"\\?\Volume{1}\iri.txt", r"C:\iri.txt", "/data/iri.txt"] {
            assert_eq!(usual_form(path), path);
        }
    }
}
