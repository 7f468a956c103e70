//! Axes, with ticks at round values.

use std::ops::Range;

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};

use super::lettering::with_minus;
use crate::problem::Objective;
use crate::units::{self, Dimension};
use crate::wording::capitalised;

/// A logarithmic axis of fewer decades has too few ticks at 1, 2 and 5, and takes even ones.
const FEW_DECADES: f64 = 0.7;

/// A range of values, and the labels along it.
#[derive(Clone)]
pub(crate) struct Axis {
    pub title: String,
    /// Finite, and never equal.
    pub ends: [f64; 2],
    is_logarithmic: bool,
    pub ticks: Vec<(f64, String)>,
}

/// The least and the greatest of the finite `values`.
pub(crate) fn extent(values: impl IntoIterator<Item = f64>) -> Option<[f64; 2]> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    finite.map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// The least of 1, 2 and 5 times a power of ten that is at least `rough`.
pub(crate) fn round_step(rough: f64) -> f64 {
    let decade = 10f64.powf(rough.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|digit| digit * decade);
    steps.into_iter().find(|step| *step >= rough * (1.0 - 1e-9)).unwrap_or(10.0 * decade)
}

/// A tick's value, without the rounding of its last bits.
pub(crate) fn number(value: f64) -> String {
    with_minus(&units::show_to(value, Dimension::Number, 9))
}

/// The title of an axis of scores.
pub(crate) fn score_title(objective: Objective) -> String {
    format!("{} (dB)", capitalised(objective.label()))
}

fn multiples(step: f64, [low, high]: [f64; 2]) -> Vec<f64> {
    let [first, last] = [(low / step - 1e-6).ceil() as i64, (high / step + 1e-6).floor() as i64];
    (first..=last).map(|count| count as f64 * step).collect()
}

/// At most `most` round values between `ends` of a logarithmic axis.
fn logarithmic_ticks(ends: [f64; 2], most: usize) -> Vec<f64> {
    let decades = ends.map(f64::log10);
    if decades[1] - decades[0] < FEW_DECADES {
        return multiples(round_step((ends[1] - ends[0]) / (most - 1) as f64), ends);
    }
    let pick = |digits: &[f64], stride: i32| -> Vec<f64> {
        (decades[0].floor() as i32..=decades[1].ceil() as i32)
            .filter(|power| power % stride == 0)
            .flat_map(|power| digits.iter().map(move |digit| digit * 10f64.powi(power)))
            .filter(|tick| (ends[0] * (1.0 - 1e-9)..=ends[1] * (1.0 + 1e-9)).contains(tick))
            .collect()
    };
    let dense = [pick(&[1.0, 2.0, 5.0], 1), pick(&[1.0, 3.0], 1)];
    let mut choices = dense.into_iter().chain((1..).map(|stride| pick(&[1.0], stride)));
    choices.find(|ticks| ticks.len() <= most).unwrap_or_default()
}

impl Axis {
    fn new(
        title: &str,
        ends: [f64; 2],
        is_logarithmic: bool,
        ticks: Vec<f64>,
        label: fn(f64) -> String,
    ) -> Self {
        let ticks = ticks.into_iter().map(|tick| (tick, label(tick))).collect();
        Self { title: title.to_owned(), ends, is_logarithmic, ticks }
    }

    /// A linear axis that holds `values` in about `steps` round steps.
    pub fn linear(title: &str, values: impl IntoIterator<Item = f64>, steps: usize) -> Self {
        let [low, high] = extent(values).unwrap_or([0.0, 1.0]);
        let span = (high - low).max(1e-5 * high.abs());
        let span = if span > 1e-100 { span } else { 1.0 };
        let step = round_step(span / steps as f64);
        // A curve that only just passes a tick gets a sliver of room, not a whole empty step.
        let beyond = |value: f64| {
            let whole = (value / step - 1e-9).ceil() * step;
            if whole - value > 0.7 * step { value + 0.25 * step } else { whole }
        };
        let ends = [-beyond(-low), beyond(high.max(low + span))];
        Self::new(title, ends, false, multiples(step, ends), number)
    }

    /// A linear axis that runs exactly between `ends`, in at most `steps` round steps.
    pub fn spanning(title: &str, ends: [f64; 2], steps: usize, label: fn(f64) -> String) -> Self {
        let ticks = multiples(round_step((ends[1] - ends[0]) / steps as f64), ends);
        Self::new(title, ends, false, ticks, label)
    }

    /// A logarithmic axis that holds the positive `values`, with at most `most` ticks.
    pub fn logarithmic(title: &str, values: impl IntoIterator<Item = f64>, most: usize) -> Self {
        let [low, high] = extent(values.into_iter().map(f64::ln)).unwrap_or([0.0, 1.0]);
        let room = if high - low > 1e-6 { (0.05 * (high - low)).max(2e-4) } else { 0.1 };
        let ends = [low - room, high + room].map(f64::exp);
        let ticks = logarithmic_ticks(ends, most);
        let is_plain = ticks.iter().all(|tick| (1e-3..1e5).contains(tick));
        Self::new(title, ends, true, ticks, if is_plain { number } else { power_of_ten })
    }

    /// The altitudes of a flight, m.
    pub fn altitude(ends: [f64; 2]) -> Self {
        Self::between("Altitude (km)", ends, false)
    }

    /// The band, Hz.
    pub fn frequency(ends: [f64; 2]) -> Self {
        Self::between("Frequency (kHz)", ends, true)
    }

    /// An axis in thousands that runs exactly between `ends`, and labels them.
    fn between(title: &str, ends @ [low, high]: [f64; 2], is_logarithmic: bool) -> Self {
        let label = |value: f64| units::show_to(value / 1e3, Dimension::Number, 6);
        if high - low <= 1e-9 * high {
            return Self::new(title, [0.9 * low, 1.1 * high], is_logarithmic, vec![low], label);
        }
        let mut axis = Self::new(title, ends, is_logarithmic, Vec::new(), label);
        let step = round_step((high - low) / 7.0);
        let mut ticks =
            if is_logarithmic { logarithmic_ticks(ends, 8) } else { multiples(step, ends) };
        // A tick is left out if its label would touch that of an end. The room is a share of the axis.
        ticks.retain(|tick| {
            let room = |end: f64| 0.015 + 0.0115 * (label(end).len() + label(*tick).len()) as f64;
            (room(low)..1.0 - room(high)).contains(&axis.share(*tick))
        });
        axis.ticks = ticks.into_iter().chain(ends).map(|tick| (tick, label(tick))).collect();
        axis
    }

    /// One row for each of `names`, the first on top; row `i` is centred on the value `i`.
    pub fn rows(names: Vec<String>) -> Self {
        let ends = [names.len().max(1) as f64 - 0.5, -0.5];
        let ticks = names.into_iter().enumerate().map(|(row, name)| (row as f64, name)).collect();
        Self { title: String::new(), ends, is_logarithmic: false, ticks }
    }

    pub fn labelled(mut self, label: impl Fn(f64) -> String) -> Self {
        self.ticks.iter_mut().for_each(|(tick, text)| *text = label(*tick));
        self
    }

    /// With `unit` and an SI prefix on each tick.
    pub fn in_unit(self, unit: &str) -> Self {
        self.labelled(|tick| units::si(tick, unit, 7))
    }

    /// How far along the axis `value` lies: 0 at its first end and 1 at the other.
    pub fn share(&self, value: f64) -> f64 {
        let scale = |value: f64| if self.is_logarithmic { value.ln() } else { value };
        let [first, last] = self.ends.map(scale);
        (scale(value) - first) / (last - first)
    }

    /// The value that lies at this `share`.
    pub fn value(&self, share: f64) -> f64 {
        let [first, last] = self.ends;
        if self.is_logarithmic {
            first * (last / first).powf(share)
        } else {
            first + (last - first) * share
        }
    }

    pub fn label(&self, tick: f64) -> String {
        let found = self.ticks.iter().find(|(at, _)| *at == tick);
        found.map(|(_, text)| text.clone()).unwrap_or_default()
    }
}

/// `10^9` or `3×10^9`.
pub(crate) fn power_of_ten(value: f64) -> String {
    let text = format!("{value:.5e}");
    let (digits, power) = text.split_once('e').unwrap_or((&text, "0"));
    match digits.trim_end_matches('0').trim_end_matches('.') {
        "1" => format!("10^{}", with_minus(power)),
        digits => format!("{digits}×10^{}", with_minus(power)),
    }
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (f64::from(to - from) * self.share(*value).clamp(0.0, 1.0)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let is_labelled = !hint.weight().allow_light_points();
        self.ticks.iter().map(|(tick, _)| *tick).filter(|_| is_labelled).collect()
    }

    fn range(&self) -> Range<f64> {
        self.ends[0]..self.ends[1]
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{log_uniform, seeded};

    fn labels(axis: &Axis) -> Vec<&str> {
        let mut ticks: Vec<_> = axis.ticks.iter().collect();
        ticks.sort_by(|a, b| a.0.total_cmp(&b.0));
        ticks.into_iter().map(|(_, text)| text.as_str()).collect()
    }

    #[test]
    fn ticks_are_round_and_the_ends_of_a_band_are_named() {
        assert_eq!(labels(&Axis::frequency([3e3, 60e3])), ["3", "5", "10", "20", "60"]);
        assert_eq!(labels(&Axis::frequency([3e3, 9e3])), ["3", "4", "5", "6", "7", "8", "9"]);
        assert_eq!(labels(&Axis::linear("", [-0.09, 0.3], 4)), ["−0.1", "0", "0.1", "0.2", "0.3"]);
        assert_eq!(labels(&Axis::logarithmic("", [1e8, 1e10], 4)), ["10^8", "10^9", "10^10"]);
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn an_axis_holds_its_values_and_has_distinct_labels(
            low in log_uniform(1e-14, 1e12),
            growth in prop_oneof![Just(0.0), log_uniform(1e-12, 1e12)],
        ) {
            let values = [low, low * (1.0 + growth)];
            for axis in [Axis::linear("", values, 5), Axis::logarithmic("", values, 6)] {
                prop_assert!(values.iter().all(|v| (-1e-6..=1.0 + 1e-6).contains(&axis.share(*v))));
                let labels = labels(&axis);
                prop_assert!((2..=8).contains(&labels.len()), "{labels:?}");
                prop_assert!(labels.windows(2).all(|pair| pair[0] != pair[1]), "{labels:?}");
            }
        }
    }
}
