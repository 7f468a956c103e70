//! Where in a scenario a value stands, so that a fault names its line and its keys.

use super::document;
use crate::error::{Error, Result};
use crate::run::keys::OneOrMore;
use crate::wording::{quoted, suggestion};

/// What is needed to find a place's line.
pub(super) struct Lines<'a> {
    /// `None` for a scenario that a program has built.
    pub text: Option<&'a str>,
    /// The paths that `--set` has changed, whose values stand on no line.
    pub changed: Vec<Vec<String>>,
}

/// A path of keys and items.
#[derive(Clone)]
pub(super) struct Place<'a> {
    lines: &'a Lines<'a>,
    /// Keys, and the numbers of items from 1.
    steps: Vec<String>,
    /// As in `receiver[3].shunt.r`.
    shown: String,
}

impl<'a> Place<'a> {
    pub fn top(lines: &'a Lines<'a>) -> Self {
        Self { lines, steps: Vec::new(), shown: String::new() }
    }

    fn step(&self, step: String, shown: String) -> Self {
        Self { lines: self.lines, steps: [&self.steps[..], &[step]].concat(), shown }
    }

    pub fn key(&self, key: &str) -> Self {
        let dot = if self.shown.is_empty() { "" } else { "." };
        self.step(key.to_owned(), format!("{}{dot}{key}", self.shown))
    }

    /// The item at this `index`, from 0.
    pub fn item(&self, index: usize) -> Self {
        self.step((index + 1).to_string(), format!("{}[{}]", self.shown, index + 1))
    }

    /// Each of the `values` that stand here, with its own place.
    pub fn each<'v, T>(&self, values: &'v OneOrMore<T>) -> Vec<(Self, &'v T)> {
        match values {
            OneOrMore::One(value) => vec![(self.clone(), value)],
            OneOrMore::List(items) => {
                items.iter().enumerate().map(|(index, item)| (self.item(index), item)).collect()
            }
        }
    }

    /// Gives `error` this place's line, unless it has one of its own.
    pub fn locate(&self, error: Error) -> Error {
        let is_changed = self.lines.changed.iter().any(|path| self.steps.starts_with(path));
        let text = self.lines.text.filter(|_| !is_changed);
        match text.and_then(|text| document::line_of(text, &self.steps)) {
            Some(line) => error.at_line(line),
            None => error,
        }
    }

    fn named(&self, message: &str) -> Error {
        let colon = if self.shown.is_empty() { "" } else { ": " };
        Error::input(format!("{}{colon}{message}", self.shown))
    }

    pub fn fault(&self, message: impl AsRef<str>) -> Error {
        self.locate(self.named(message.as_ref()))
    }

    /// The fault of a `key` that stands here and is none of those that are `known`.
    pub fn unknown_key(&self, key: &str, known: &[&str]) -> Error {
        let fix = if key.starts_with(|c: char| c.is_ascii_digit()) {
            "a comma separates values, so write thousands with no separator, and decimals with a point".to_owned()
        } else if key.contains(':') {
            "put a space after the colon".to_owned()
        } else {
            suggestion(key, known.iter().copied())
        };
        self.key(key).locate(self.named(&format!("unknown key {}; {fix}", quoted(key))))
    }

    /// Refuses the `value` of `key` with this `message`, if it is given.
    pub fn forbid<T>(&self, key: &str, value: &Option<T>, message: &str) -> Result<()> {
        if value.is_some() { Err(self.key(key).fault(message)) } else { Ok(()) }
    }

    /// The fault of a `key` that is missing here. `example` is a value that shows what belongs there.
    pub fn missing(&self, key: &str, example: &str) -> Error {
        self.fault(format!("`{key}` is missing; add it, like `{key}: {example}`"))
    }

    /// What `read` makes of the `value` of `key`, if it is given.
    pub fn read<'v, T, U>(
        &self,
        key: &str,
        value: &'v Option<T>,
        read: impl FnOnce(&Self, &'v T) -> Result<U>,
    ) -> Result<Option<U>> {
        value.as_ref().map(|value| read(&self.key(key), value)).transpose()
    }
}
