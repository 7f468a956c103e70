//! Keeps users' text from being run as a formula when a CSV file is opened in a spreadsheet.

use std::borrow::Cow;
use std::io::Write;

/// A writer of CSV that also quotes a cell with a semicolon, at which some spreadsheets would start a new one.
pub(crate) fn writer<W: Write>(out: W) -> csv::Writer<W> {
    // The crate quotes every cell that holds its comment character.
    csv::WriterBuilder::new().comment(Some(b';')).from_writer(out)
}

/// Whether a spreadsheet would take a cell with this `text` for a formula. A signed number is none.
fn is_formula(text: &str) -> bool {
    let start = text.trim_start();
    match start.chars().next() {
        Some('=' | '@' | '＝' | '＠' | '＋' | '－') => true,
        Some('+' | '-') => start.len() > 1 && !start.parse().is_ok_and(f64::is_finite),
        _ => text.starts_with(['\t', '\r']),
    }
}

/// `text`, with an apostrophe before whatever a spreadsheet would take for a formula.
///
/// That may follow a tab, at which some spreadsheets start a new cell. Quoting is the job of [`writer`].
pub(crate) fn as_text(text: &str) -> Cow<'_, str> {
    if !is_formula(text) && !text.contains('\t') {
        return text.into();
    }
    let guarded = |part: &str| if is_formula(part) { format!("'{part}") } else { part.to_owned() };
    let parts: Vec<String> = text.split('\t').map(guarded).collect();
    let lead = if text.starts_with('\t') { "'" } else { "" };
    format!("{lead}{}", parts.join("\t")).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_become_text() {
        for text in ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\tx", "-inf"] {
            assert_eq!(as_text(text), format!("'{text}"));
        }
        assert_eq!(as_text("a\t=b\tc"), "a\t'=b\tc");
    }

    #[test]
    fn numbers_and_names_are_left_alone() {
        for text in ["-3.2", "+1e-5", "-", "", "esrange/jan-day-solarmax", "a=b"] {
            assert_eq!(as_text(text), text);
        }
    }
}
