//! One place in a scenario, whose faults name their line and their key.

use super::keys::home_of;
use crate::error::{Error, Result};
use crate::input::yaml::{Node, Value};
use crate::wording::{listed, quoted, suggestion};

/// A value, and the keys that lead to it.
#[derive(Debug, Clone)]
pub(super) struct Field<'a> {
    pub node: &'a Node,
    place: String,
}

/// The entries of a mapping whose keys are all known.
pub(super) struct Fields<'a> {
    pub owner: Field<'a>,
    entries: Vec<(&'a str, Field<'a>)>,
}

impl<'a> Field<'a> {
    pub fn root(node: &'a Node) -> Self {
        Self { node, place: String::new() }
    }

    fn child(&self, node: &'a Node, step: &str) -> Self {
        let dot = if self.place.is_empty() || step.starts_with('[') { "" } else { "." };
        Self { node, place: format!("{}{dot}{step}", self.place) }
    }

    /// Gives `error` this field's line, unless it has a place of its own.
    pub fn locate(&self, error: Error) -> Error {
        error.at_line(self.node.line)
    }

    pub fn fault(&self, message: impl AsRef<str>) -> Error {
        let colon = if self.place.is_empty() { "" } else { ": " };
        self.locate(Error::input(format!("{}{colon}{}", self.place, message.as_ref())))
    }

    pub fn is_mapping(&self) -> bool {
        matches!(self.node.value, Value::Map(_))
    }

    pub fn text(&self) -> Result<&'a str> {
        match &self.node.value {
            Value::Text(text) => Ok(text),
            Value::Empty => Err(self.fault("there is no value; give one, or remove the key")),
            Value::List(_) => Err(self.fault("a single value belongs here, not a list")),
            Value::Map(_) => Err(self.fault("a single value belongs here, not keys")),
        }
    }

    /// The one of `options` whose name this is, in any letter case.
    pub fn one_of<T: Copy>(&self, options: &[(&str, T)]) -> Result<T> {
        let text = self.text()?.trim();
        let found = options.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        found.map(|(_, option)| *option).ok_or_else(|| {
            let fix = suggestion(text, options.iter().map(|(name, _)| *name));
            self.fault(format!("{} is not known; {fix}", quoted(text)))
        })
    }

    pub fn yes_or_no(&self) -> Result<bool> {
        self.one_of(&[("true", true), ("false", false), ("yes", true), ("no", false)])
    }

    /// The items of a list, counted from 1 in messages; `None` if it is no list.
    pub fn items(&self) -> Option<Vec<Self>> {
        let Value::List(items) = &self.node.value else { return None };
        let item = |(item, number)| self.child(item, &format!("[{number}]"));
        Some(items.iter().zip(1_usize..).map(item).collect())
    }

    /// One value, or a list of at least one.
    pub fn one_or_more(&self) -> Result<Vec<Self>> {
        match self.items() {
            Some(items) if items.is_empty() => {
                Err(self.fault("the list is empty; give at least one value"))
            }
            Some(items) => Ok(items),
            None => Ok(vec![self.clone()]),
        }
    }

    /// A mapping with any keys. `example` shows one.
    pub fn entries(&self, example: &str) -> Result<Vec<(&'a str, Self)>> {
        let Value::Map(pairs) = &self.node.value else {
            return Err(self.fault(format!("keys belong here, as in `{example}`")));
        };
        let own: Vec<&str> = pairs.iter().filter_map(|(key, _)| key.text()).collect();
        Ok(self.keys(&own)?.entries)
    }

    /// A mapping with no keys but `known`. An empty value has none.
    pub fn keys(&self, known: &[&str]) -> Result<Fields<'a>> {
        let pairs: &[(Node, Node)] = match &self.node.value {
            Value::Map(pairs) => pairs,
            Value::Empty => &[],
            _ => {
                let known = listed(known.iter().map(|key| format!("`{key}`")));
                return Err(self.fault(format!("keys belong here, each as `key: value`: {known}")));
            }
        };
        let mut entries: Vec<(&str, Field)> = Vec::new();
        for (key, value) in pairs {
            let at_key = Self { node: key, ..self.clone() };
            let name = key.text().ok_or_else(|| at_key.fault("a key must be a plain word"))?;
            if !known.contains(&name) {
                let fix = if name.starts_with(|c: char| c.is_ascii_digit()) {
                    "a comma separates values, so write thousands with no separator, and decimals with a point".to_owned()
                } else if name.contains(':') {
                    "put a space after the colon".to_owned()
                } else if let Some(home) = home_of(name) {
                    format!("it belongs {home}")
                } else {
                    suggestion(name, known.iter().copied())
                };
                return Err(at_key.fault(format!("unknown key {}; {fix}", quoted(name))));
            }
            if entries.iter().any(|(earlier, _)| *earlier == name) {
                return Err(at_key.fault(format!("`{name}` is given twice; keep one")));
            }
            entries.push((name, self.child(value, name)));
        }
        Ok(Fields { owner: self.clone(), entries })
    }
}

impl<'a> Fields<'a> {
    pub fn get(&self, key: &str) -> Option<&Field<'a>> {
        self.entries.iter().find(|(name, _)| *name == key).map(|(_, field)| field)
    }

    /// The first of `keys` that is given.
    pub fn any(&self, keys: &[&str]) -> Option<&Field<'a>> {
        keys.iter().find_map(|key| self.get(key))
    }

    /// Refuses the first of `keys` that is given, with this `message`.
    pub fn forbid(&self, keys: &[&str], message: &str) -> Result<()> {
        self.any(keys).map_or(Ok(()), |field| Err(field.fault(message)))
    }

    /// `example` is a value that shows what belongs there.
    pub fn require(&self, key: &str, example: &str) -> Result<&Field<'a>> {
        self.get(key).ok_or_else(|| {
            self.owner.fault(format!("`{key}` is missing; add it, like `{key}: {example}`"))
        })
    }

    /// What `read` makes of the value at `key`, if there is one.
    pub fn read<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Field<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    /// The text at `key` without the space around it, unless it is blank.
    pub fn name(&self, key: &str) -> Result<Option<String>> {
        let text = self.read(key, Field::text)?.map(str::trim);
        Ok(text.filter(|text| !text.is_empty()).map(str::to_owned))
    }

    /// The entries in the order in which they stand.
    pub fn iter(&self) -> impl Iterator<Item = &(&'a str, Field<'a>)> {
        self.entries.iter()
    }
}
