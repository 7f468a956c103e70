//! A design value as it is stated, and the blocks that hold such values.

use std::fmt;

use schemars::JsonSchema;
use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::{OneOrMore, Text};
use crate::problem::Slot;

/// A fixed value such as `1 m`, or keys that make it free or give it a tolerance.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum DesignValue {
    Plain(Text),
    Keys(Box<ValueKeys>),
}

/// Exactly one of `value`, `min` with `max`, and `choices`, and what else holds for the value.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ValueKeys {
    /// A fixed value.
    pub value: Option<Text>,
    /// The least value that the search may choose.
    pub min: Option<Text>,
    /// The greatest value that the search may choose.
    pub max: Option<Text>,
    /// The values among which the search chooses.
    pub choices: Option<OneOrMore<Text>>,
    /// The standard values that a resistor or a capacitor keeps to.
    #[schemars(extend("examples" = ["E6", "E12", "E24", "E48", "E96", "E192"]))]
    pub series: Option<Text>,
    /// How far a build may be off either way, as a share (`5 %`) or an amount (`0.5 pF`).
    pub tolerance: Option<Text>,
    /// How far each arm of a pair may lie from the pair's mean. It takes the tolerance's place in the CMRR.
    pub mismatch: Option<Text>,
}

impl From<ValueKeys> for DesignValue {
    /// Keys that hold nothing but a `value` become that plain value.
    fn from(keys: ValueKeys) -> Self {
        let rest = ValueKeys { value: None, ..keys.clone() };
        match keys.value {
            Some(value) if rest == ValueKeys::default() => Self::Plain(value),
            _ => Self::Keys(Box::new(keys)),
        }
    }
}

impl<'de> Deserialize<'de> for DesignValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(DesignValueVisitor)
    }
}

struct DesignValueVisitor;

impl<'de> Visitor<'de> for DesignValueVisitor {
    type Value = DesignValue;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a design value")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<DesignValue, E> {
        Ok(DesignValue::Plain(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, _: A) -> Result<DesignValue, A::Error> {
        Err(A::Error::custom(
            "a list may be a range or choices; write `{min: …, max: …}` or `{choices: […]}`",
        ))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<DesignValue, A::Error> {
        let keys = ValueKeys::deserialize(MapAccessDeserializer::new(map))?;
        if keys == ValueKeys::default() {
            return Err(A::Error::custom("there is no value; give one, or remove the key"));
        }
        Ok(DesignValue::Keys(Box::new(keys)))
    }
}

/// Keys of which some are design values. Reading, `--set` and `design.yaml` all find them through this.
pub(crate) trait Block {
    /// What the slots depend on besides the key, such as the index of a stage.
    type Context: Copy;

    /// The slot, the key and the value of each, in the order in which the search takes them.
    fn values(&self, context: Self::Context) -> Vec<(Slot, &'static str, Option<&DesignValue>)>;

    fn values_mut(&mut self, context: Self::Context) -> Vec<(Slot, &mut Option<DesignValue>)>;
}

/// Implements [`Block`] from the slot of each field.
macro_rules! design_values {
    ($block:ty, |$context:tt: $kind:ty| { $($field:ident: $slot:expr,)+ }) => {
        impl Block for $block {
            type Context = $kind;

            fn values(&self, $context: $kind) -> Vec<(Slot, &'static str, Option<&DesignValue>)> {
                vec![$(($slot, stringify!($field), self.$field.as_ref())),+]
            }

            fn values_mut(&mut self, $context: $kind) -> Vec<(Slot, &mut Option<DesignValue>)> {
                vec![$(($slot, &mut self.$field)),+]
            }
        }
    };
}

pub(super) use design_values;
