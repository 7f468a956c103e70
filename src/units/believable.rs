//! Which quantities are believable. One outside its range is a slip of a unit or a prefix.

use std::f64::consts::PI;

use super::parse::{parse_like, unquoted};
use super::vocabulary::Amplitude;
use super::{Dimension, parse, show};
use crate::wording::quoted;

/// What one kind of quantity may be.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Believable {
    pub dimension: Dimension,
    range: [f64; 2],
    /// Where a number with no unit is taken as SI.
    bare: [f64; 2],
    zero: bool,
    /// The unit that a stray number most likely had.
    usual: &'static str,
    /// How the size of a wave is meant, if it is one.
    amplitude: Option<Amplitude>,
}

/// From `low` to `high`, in SI. A number with no unit most likely had the `usual` one.
pub(crate) const fn between(
    dimension: Dimension,
    low: f64,
    high: f64,
    usual: &'static str,
) -> Believable {
    Believable {
        dimension,
        range: [low, high],
        bare: [low, high],
        zero: false,
        usual,
        amplitude: None,
    }
}

/// Above zero, and up to a half turn.
pub(crate) const ANGLE: Believable = between(Dimension::Angle, 1e-9, PI * (1.0 + 1e-9), "deg");

impl Believable {
    /// Narrows where a number with no unit is taken as SI.
    pub const fn bare(self, low: f64, high: f64) -> Self {
        Self { bare: [low, high], ..self }
    }

    pub const fn or_zero(self) -> Self {
        Self { zero: true, ..self }
    }

    /// The size of a wave. One that is stated as another `amplitude` is converted to this one.
    pub const fn of_wave(self, amplitude: Amplitude) -> Self {
        Self { amplitude: Some(amplitude), ..self }
    }

    /// The top of the range.
    pub fn most(&self) -> f64 {
        self.range[1]
    }

    /// The value nearest to `value` that a scenario may hold.
    pub fn nearest(&self, value: f64) -> f64 {
        if self.zero && value <= 0.0 { 0.0 } else { value.clamp(self.range[0], self.range[1]) }
    }

    fn holds(&self, text: &str) -> bool {
        parse(text, self.dimension)
            .is_ok_and(|value| (self.range[0]..=self.range[1]).contains(&value))
    }

    /// A value that is in the range, for a message to show.
    fn example(&self) -> String {
        let usual =
            ["50", "0.5"].map(|number| format!("{number} {}", self.usual).trim().to_owned());
        let mut examples = [self.dimension.words().2.to_owned()].into_iter().chain(usual);
        examples.find(|text| self.holds(text)).unwrap_or_else(|| show(self.most(), self.dimension))
    }

    /// `text` in SI, or a sentence with the cause and the likely fix.
    pub fn parse(&self, text: &str) -> Result<f64, String> {
        let value = parse_like(text, self.dimension, self.amplitude, &self.example())?;
        let text = unquoted(text);
        let is_bare = text.parse::<f64>().is_ok();
        let inside = |[low, high]: [f64; 2]| (low..=high).contains(&value);
        // Nobody means a whole number of radians.
        let is_degrees = self.dimension == Dimension::Angle && value.fract() == 0.0;
        let is_believed =
            if is_bare { inside(self.bare) && !is_degrees } else { inside(self.range) };
        if is_believed || (self.zero && value == 0.0) {
            return Ok(value + 0.0);
        }
        if value == 0.0 && self.dimension != Dimension::Temperature {
            return Err(format!("{} must be above zero; give a small value instead", quoted(text)));
        }
        let (typed, meant) = if text.contains('M') { ('M', "m") } else { ('m', "M") };
        let swapped = text.replacen(typed, meant, 1);
        let guess = if is_bare { format!("{text} {}", self.usual) } else { swapped };
        let [low, high] = self.range.map(|end| show(end, self.dimension));
        let shown = quoted(text);
        Err(match (self.holds(&guess), is_bare && self.dimension != Dimension::Number) {
            (true, true) => format!(
                "a bare number is SI, so {shown} would be {text} {}; did you mean `{guess}`? Write its unit",
                self.dimension.symbol()
            ),
            (true, false) => format!("{shown} is outside {low} to {high}; did you mean `{guess}`?"),
            (false, _) => {
                format!("{shown} is outside {low} to {high}; check its sign, unit and prefix")
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Dimension::*;
    use super::*;

    #[test]
    fn the_example_in_a_refusal_is_accepted() {
        for (believable, example) in [
            (between(Number, 1e-6, 1.0, "%"), "50 %"),
            (between(Number, 1e-3, 1.0, ""), "0.5"),
            (between(Length, 5e3, 1e8, "km"), "50 km"),
            (between(Length, 1e-6, 1e-4, "mm"), "0.1 mm"),
            (between(Resistance, 1.0, 1e16, "MΩ"), "10 MΩ"),
        ] {
            for text in ["high", "3 pF"] {
                let message = believable.parse(text).unwrap_err();
                assert!(message.ends_with(&format!("like `{example}`")), "{message}");
            }
            assert!(believable.parse(example).is_ok(), "{example}");
        }
    }
}
