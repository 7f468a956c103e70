//! Pieces of messages.

use std::path::Path;

/// The last part of a path.
pub(crate) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// Users' text in backticks, on one line and of bounded length.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let shown: String =
        text.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    let cut = if text.chars().nth(LONGEST).is_some() { "…" } else { "" };
    format!("`{shown}{cut}`")
}

/// "a, b and c". A long list is cut short.
pub(crate) fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    const LONGEST: usize = 12;
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.len() > LONGEST + 1 {
        let rest = items.split_off(LONGEST).len();
        items.push(format!("{rest} more"));
    }
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} and {last}", rest.join(", ")),
        None => String::new(),
    }
}

/// "1 row", "2 rows".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `value` to that many significant digits.
pub(crate) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// The shortest text that reads back to `value`, with an exponent if it is very large or small.
pub(crate) fn exact(value: f64) -> String {
    if value == 0.0 || (1e-3..1e7).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// `value` to six significant digits.
pub(crate) fn brief(value: f64) -> String {
    exact(rounded(value, 6))
}

/// "did you mean …?" if one of `known` is close to `given`, or else the list of them.
pub(crate) fn suggestion<'k>(given: &str, known: impl IntoIterator<Item = &'k str>) -> String {
    /// The least normalised Damerau-Levenshtein similarity of a misspelling: two slips in five letters.
    const CLOSE: f64 = 0.6;
    /// No name is longer, and the time to compare grows with the length.
    const LONGEST: usize = 80;
    let known = Vec::from_iter(known);
    let given: String = given.chars().take(LONGEST).collect::<String>().to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        let is_part = given.len() > 3 && name.contains(&given);
        strsim::normalized_damerau_levenshtein(&given, &name) + if is_part { CLOSE } else { 0.0 }
    };
    let nearest = known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    match nearest.filter(|name| likeness(name) >= CLOSE) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("use one of {}", listed(known.iter().map(|name| format!("`{name}`")))),
    }
}

/// `text` as the start of a sentence.
pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Two lower-case digits for each byte.
pub(crate) fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
