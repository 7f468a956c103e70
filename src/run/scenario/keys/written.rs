//! A scenario's keys as YAML text that every reader takes the same way.

use serde_yaml::{Number, Value};

use super::Keys;

/// serde_yaml has no way to ask for quotes, but it uses them for text that starts with this mark. The mark is
/// then taken out again, as it is spelt behind an opening quote.
const QUOTE_MARK: &str = "\0\0";
const OPENED_WITH_MARK: &str = r#""\0\0"#;

/// Whether a reader of YAML 1.1, such as PyYAML, may take `text` for something else, where serde_yaml does
/// not: `no` for false, `2027-01-02` for a date, or `1_000` and `12:30` for numbers.
fn is_ambiguous(text: &str) -> bool {
    let is_word = ["y", "n", "yes", "no", "on", "off", "=", "<<"].contains(&&*text.to_lowercase());
    let is_numeric = |c: char| c.is_ascii_hexdigit() || "_:.+-xTtZ".contains(c);
    let is_time = text.contains(':');
    is_word
        || (text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
            && text.chars().all(|c| is_numeric(c) || (is_time && c == ' ')))
}

/// A number or a truth value is written without quotes, if YAML then spells it as it was typed.
fn scalar(text: String) -> Value {
    match (text.parse::<Number>(), text.parse::<bool>()) {
        (Ok(number), _) if number.is_finite() && number.to_string() == text => {
            Value::Number(number)
        }
        (_, Ok(answer)) => answer.into(),
        _ if is_ambiguous(&text) => format!("{QUOTE_MARK}{text}").into(),
        _ => text.into(),
    }
}

/// `value` without the keys that are not given, and with each single value in the form to be written.
fn tidied(value: Value) -> Value {
    match value {
        Value::String(text) => scalar(text),
        Value::Sequence(items) => items.into_iter().map(tidied).collect(),
        Value::Mapping(entries) => {
            let given = entries.into_iter().filter(|(_, value)| !value.is_null());
            Value::Mapping(given.map(|(key, value)| (key, tidied(value))).collect())
        }
        other => other,
    }
}

impl Keys {
    pub fn to_yaml(&self) -> String {
        serde_yaml::to_value(self)
            .and_then(|tree| serde_yaml::to_string(&tidied(tree)))
            .expect("a tree of text, lists and mappings is YAML")
            .replace(OPENED_WITH_MARK, "\"")
    }
}
