//! Results as JSON, and the units that they have there.

use serde::Serialize;

use super::result::DesignResult;
use crate::error::{Error, Result};
use crate::impedance::{Conditions, Setting};
use crate::run::{Comparison, Fit, Outcome, Tradeoff};
use crate::units::Dimension;

/// An SI value in the unit that results give it in: the same, except that angles are in degrees.
pub(super) fn in_result_unit(value: f64, dimension: Dimension) -> f64 {
    if dimension == Dimension::Angle { degrees(value) } else { value }
}

/// The symbol of the unit of [`in_result_unit`].
pub(super) fn result_unit(dimension: Dimension) -> &'static str {
    if dimension == Dimension::Angle { "deg" } else { dimension.symbol() }
}

/// One plasma setting as results give it.
pub(super) fn setting(conditions: &Conditions, setting: Setting) -> f64 {
    in_result_unit(conditions.get(setting), setting.believable().dimension)
}

/// Rounded to twelve places, so that an angle given as 30° does not come back as 29.999999999999996.
pub(super) fn degrees(radians: f64) -> f64 {
    (radians.to_degrees() * 1e12).round() / 1e12
}

fn text(result: &impl Serialize) -> String {
    serde_json::to_string_pretty(result).expect("every key of a result is text") + "\n"
}

impl Outcome {
    /// The text of `result.json`, which is [`Self::result`].
    pub fn to_json(&self) -> String {
        text(&self.result())
    }

    /// One field of [`Self::to_json`], such as `score`, without computing the others.
    pub fn field_to_json(&self, name: &str) -> Result<String> {
        let value = DesignResult::field(self, name)
            .ok_or_else(|| Error::input(format!("a result has no field `{name}`")))?;
        Ok(text(&value))
    }
}

impl Comparison {
    /// The text of `result.json`, which is [`Self::result`].
    pub fn to_json(&self) -> String {
        text(&self.result())
    }
}

impl Tradeoff {
    /// The text of `result.json`, which is [`Self::result`].
    pub fn to_json(&self) -> String {
        text(&self.result())
    }
}

impl Fit {
    /// The text of `result.json`, which is [`Self::result`].
    pub fn to_json(&self) -> String {
        text(&self.result())
    }
}
