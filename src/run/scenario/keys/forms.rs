//! The forms that a key's value may take.
//!
//! Their visitors are written by hand, because serde's `untagged` would replace the fault inside a value
//! by "did not match any variant".

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer, StrDeserializer};
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::problem::Tolerance;
use crate::units::{self, Dimension};

/// A single value as it was typed: a quantity, a name, a count or a truth value.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Text(String);

impl Text {
    /// `value` with its unit, so that it reads back exactly and is never taken for a slip.
    pub fn quantity(value: f64, dimension: Dimension) -> Self {
        let text = units::exact(value, dimension);
        if units::is_bare(&text) && value.is_finite() {
            return format!("{text} {}", dimension.symbol()).trim_end().into();
        }
        Self(text)
    }

    /// A `tolerance` of a value of this `dimension`.
    pub fn tolerance(tolerance: Tolerance, dimension: Dimension) -> Self {
        match tolerance {
            Tolerance::Relative(share) => {
                Self(format!("{} %", units::show_to(100.0 * share, Dimension::Number, 12)))
            }
            Tolerance::Absolute(amount) => Self::quantity(amount, dimension),
        }
    }

    /// The text without the space around it, unless it is blank.
    pub fn as_name(&self) -> Option<String> {
        Some(self.trim().to_owned()).filter(|name| !name.is_empty())
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl JsonSchema for Text {
    fn schema_name() -> Cow<'static, str> {
        "Text".into()
    }

    fn inline_schema() -> bool {
        true
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": ["string", "number", "boolean"]})
    }
}

/// A single value, or keys.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
pub(crate) enum TextOr<K> {
    Text(Text),
    Keys(K),
}

impl<'de, K: Deserialize<'de>> Deserialize<'de> for TextOr<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(TextOrVisitor(PhantomData))
    }
}

struct TextOrVisitor<K>(PhantomData<K>);

impl<'de, K: Deserialize<'de>> Visitor<'de> for TextOrVisitor<K> {
    type Value = TextOr<K>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a single value or keys")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        Ok(TextOr::Text(text.into()))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        K::deserialize(MapAccessDeserializer::new(map)).map(TextOr::Keys)
    }
}

/// One value, or a list of at least one.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
pub(crate) enum OneOrMore<T> {
    One(T),
    List(Vec<T>),
}

impl<T> OneOrMore<T> {
    pub fn items(&self) -> &[T] {
        match self {
            Self::One(item) => std::slice::from_ref(item),
            Self::List(items) => items,
        }
    }

    /// Adds `item` to what `list` holds, if anything.
    pub fn push(list: &mut Option<Self>, item: T) {
        let mut items = match list.take() {
            Some(Self::One(first)) => vec![first],
            Some(Self::List(items)) => items,
            None => Vec::new(),
        };
        items.push(item);
        *list = Some(Self::List(items));
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for OneOrMore<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(OneOrMoreVisitor(PhantomData))
    }
}

struct OneOrMoreVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for OneOrMoreVisitor<T> {
    type Value = OneOrMore<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("one value or a list")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        T::deserialize(StrDeserializer::new(text)).map(OneOrMore::One)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        T::deserialize(MapAccessDeserializer::new(map)).map(OneOrMore::One)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        let items = Vec::deserialize(SeqAccessDeserializer::new(list))?;
        if items.is_empty() {
            return Err(A::Error::custom("the list is empty; give at least one value"));
        }
        Ok(OneOrMore::List(items))
    }
}

/// `[low, high]`, or `{min: low, max: high}`.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum Interval {
    List(#[schemars(length(equal = 2))] Vec<Text>),
    Keys(Ends),
}

/// The ends of an interval.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Ends {
    /// The low end.
    pub min: Option<Text>,
    /// The high end.
    pub max: Option<Text>,
}

impl<'de> Deserialize<'de> for Interval {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(IntervalVisitor)
    }
}

struct IntervalVisitor;

impl<'de> Visitor<'de> for IntervalVisitor {
    type Value = Interval;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an interval")
    }

    /// A list of the wrong length is refused later, with an example that suits its key.
    fn visit_str<E: Error>(self, text: &str) -> Result<Interval, E> {
        Ok(Interval::List(vec![text.into()]))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Interval, A::Error> {
        Ends::deserialize(MapAccessDeserializer::new(map)).map(Interval::Keys)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Interval, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(list)).map(Interval::List)
    }
}

/// Any keys with a single value each, in the order in which they stand.
#[derive(Debug, Clone, Default, PartialEq, JsonSchema)]
#[schemars(inline)]
pub(crate) struct Entries(
    #[schemars(with = "std::collections::BTreeMap<String, Text>")] pub Vec<(String, Text)>,
);

impl Entries {
    /// Gives `key` this `value`, in place of any that it had.
    pub fn insert(&mut self, key: &str, value: Text) {
        match self.0.iter_mut().find(|(known, _)| known == key) {
            Some((_, old)) => *old = value,
            None => self.0.push((key.to_owned(), value)),
        }
    }
}

impl Serialize for Entries {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de> Deserialize<'de> for Entries {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Entries {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("keys")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
