//! Keeps users' text from being run as a formula when a CSV file is opened in a spreadsheet.

use std::borrow::Cow;

/// `text`, with an apostrophe before it if a spreadsheet would take it for a formula.
///
/// Signed numbers are left alone. Quoting for CSV is the writer's job.
pub(crate) fn as_text(text: &str) -> Cow<'_, str> {
    let start = text.trim_start();
    let formula = match start.chars().next() {
        Some('=' | '@' | '＝' | '＠' | '＋' | '－') => true,
        Some('+' | '-') => start.len() > 1 && !start.parse().is_ok_and(f64::is_finite),
        _ => false,
    };
    if formula || text.starts_with(['\t', '\r']) { format!("'{text}").into() } else { text.into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_become_text() {
        for text in ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\tx", "-inf"] {
            assert_eq!(as_text(text), format!("'{text}"));
        }
    }

    #[test]
    fn numbers_and_names_are_left_alone() {
        for text in ["-3.2", "+1e-5", "-", "", "esrange/jan-day-solarmax", "a=b"] {
            assert_eq!(as_text(text), text);
        }
    }
}
