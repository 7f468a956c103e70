//! The spellings of particular quantities: a span, a tolerance, a gain, a bias current and a place on the Earth.

use std::ops::RangeInclusive;

use super::parse::{spelling, unquoted};
use super::vocabulary::RATIO;
use super::{Believable, Dimension, between, exact, from_db, parse, percentage, unit_of};
use crate::wording::quoted;

const GAIN_DB: Believable = between(Dimension::Level, -60.0, 120.0, "dB");
/// A bare number is plainly in SI if that brings it this many times nearer to its neighbour than the neighbour's unit.
const FAR_NEARER: f64 = 10.0;
/// But these numbers are written with any prefix: `{min: 1 kΩ, max: 1000}` may well end at 1 MΩ.
const WITH_ANY_PREFIX: RangeInclusive<f64> = 2.0..=5000.0;

/// Whether `text` is a number with no unit and no prefix.
pub(crate) fn is_bare(text: &str) -> bool {
    text.trim().parse::<f64>().is_ok()
}

/// How the `bare` number was most likely meant, beside the `other` quantity; `None` if it is plainly in SI.
fn likely_spelling(bare: &str, other: &str, dimension: Dimension) -> Option<String> {
    let unit = match other.rsplit_once(' ') {
        Some((_, unit)) => unit,
        None => other.trim_matches(|c: char| c.is_ascii_digit() || ".+-".contains(c)),
    };
    let in_unit = format!("{bare} {unit}");
    let [Ok(si), Ok(alike), Ok(other)] = [bare, &in_unit, other].map(|text| parse(text, dimension))
    else {
        return Some(in_unit);
    };
    let [as_si, as_alike] = [si, alike].map(|value| (value / other).ln().abs());
    let is_plain =
        si == alike || (as_si + FAR_NEARER.ln() < as_alike && !WITH_ANY_PREFIX.contains(&si));
    match (is_plain, as_si < as_alike) {
        (true, _) => None,
        (false, true) if dimension == Dimension::Number => Some(percentage(si)),
        (false, true) => Some(exact(si, dimension)),
        (false, false) => Some(in_unit),
    }
}

/// Refuses a number with no unit among `texts` of which another has one, as in `[10, 22, 47 kΩ]`. It would be
/// taken as SI, and may have been meant in the other's unit. A zero needs no unit, nor does a number that is plainly
/// in SI.
///
/// If `is_list`, the number may also be the first half of one with a decimal comma.
pub(crate) fn check_units_alike(
    texts: &[&str],
    dimension: Dimension,
    is_list: bool,
) -> Result<(), String> {
    (0..texts.len()).try_for_each(|index| check_unit(texts, index, dimension, is_list))
}

fn check_unit(
    texts: &[&str],
    index: usize,
    dimension: Dimension,
    is_list: bool,
) -> Result<(), String> {
    if !texts[index].trim().parse::<f64>().is_ok_and(|number| number != 0.0) {
        return Ok(());
    }
    let has_unit = |text: &&&str| !is_bare(text) && text.contains(|c: char| c.is_ascii_digit());
    // A unit that is written once usually stands last.
    let (before, after) = (&texts[..index], &texts[index + 1..]);
    let Some(other) = after.iter().chain(before.iter().rev()).find(has_unit) else { return Ok(()) };
    let (bare, other) = (texts[index].trim(), other.trim());
    // YAML splits `[4,7 kΩ]` at the comma.
    let joined = format!("{bare}.{other}");
    let may_be_split = is_list
        && after.first().is_some_and(|next| next.trim() == other)
        && parse(&joined, dimension).is_ok();
    let meant = match likely_spelling(bare, other, dimension) {
        Some(meant) => meant,
        // In `[1,5 m]` the 1 is the same in SI as in its neighbour's unit, and is wrong in both.
        None if may_be_split && bare.len() <= 3 => exact(parse(bare, dimension)?, dimension),
        None => return Ok(()),
    };
    let fix = if may_be_split {
        format!("did you mean `{meant}`, or `{joined}` with a decimal point?")
    } else {
        format!("did you mean `{meant}`?")
    };
    Err(format!(
        "{} has no unit, and {} beside it has one; {fix} Write them all alike",
        quoted(bare),
        quoted(other)
    ))
}

/// Whether `text` is a word or a sign for infinity.
pub(crate) fn is_infinite(text: &str) -> bool {
    ["inf", ".inf", "infinity", "∞"].contains(&text.trim().to_lowercase().as_str())
}

/// The size of a quantity that data sheets give with either sign, or with both.
pub(crate) fn parse_magnitude(text: &str, believable: Believable) -> Result<f64, String> {
    believable.parse(text.trim_start_matches(['-', '−', '±']))
}

/// Whether `text` has the prefix milli, which is often typed for mega.
pub(crate) fn is_milli(text: &str, dimension: Dimension) -> bool {
    let [typed, capital] = [text, &text.replacen('m', "M", 1)].map(|text| parse(text, dimension));
    typed.is_ok() && capital.is_ok() && typed != capital
}

/// The two ends of `3-60 kHz` or `300 Hz to 60 kHz`. A unit that is written once holds for both.
pub(crate) fn split_span(text: &str, dimension: Dimension) -> Option<[String; 2]> {
    let marks = [" to ", "-", "–", "…", ".."].into_iter();
    marks.flat_map(|mark| text.match_indices(mark)).find_map(|(at, mark)| {
        let (low, high) = (text[..at].trim(), text[at + mark.len()..].trim());
        let shared = unit_of(high).filter(|_| is_bare(low)).unwrap_or_default();
        let ends = [format!("{low} {shared}").trim_end().to_owned(), high.to_owned()];
        ends.iter().all(|end| parse(end, dimension).is_ok()).then_some(ends)
    })
}

/// The number in `14 bit` or `14-bit`.
pub(crate) fn parse_bits(text: &str, believable: Believable) -> Result<f64, String> {
    let text = unquoted(text);
    let is_bits = |unit: &&str| ["bit", "bits"].contains(&&*spelling(unit).to_lowercase());
    believable.parse(
        unit_of(text).filter(is_bits).and_then(|unit| text.strip_suffix(unit)).unwrap_or(text),
    )
}

/// The number in `10x`, `×10` or `10 V/V`.
pub(crate) fn ratio(text: &str) -> Option<&str> {
    let text = unquoted(text);
    let is_ratio =
        |unit: &&str| RATIO.split(' ').any(|known| spelling(unit).eq_ignore_ascii_case(known));
    let before_unit = || text.strip_suffix(unit_of(text).filter(is_ratio)?);
    text.strip_prefix(['x', 'X', '×']).or_else(before_unit).map(str::trim)
}

fn is_in_decibels(text: &str) -> bool {
    unquoted(text).to_lowercase().ends_with("db")
}

/// A gain as a ratio, whether it is written as one or in dB.
pub(crate) fn parse_gain(text: &str, believable: Believable) -> Result<f64, String> {
    if is_in_decibels(text) {
        return Ok(from_db(GAIN_DB.parse(text)?));
    }
    believable.parse(ratio(text).unwrap_or(text))
}

/// The tolerance of a gain. One in dB becomes the share by which the gain may rise, which also covers its fall.
pub(crate) fn parse_gain_margin(written: &str) -> Result<Margin, String> {
    if is_in_decibels(written) {
        let decibels = parse(without_plus_minus(written), Dimension::Level)?;
        return Ok(Margin::Share(from_db(decibels) - 1.0));
    }
    parse_margin(written, Dimension::Number)
}

fn without_plus_minus(written: &str) -> &str {
    let written = unquoted(written);
    ["±", "+/-", "+-"].iter().find_map(|sign| written.strip_prefix(sign)).unwrap_or(written).trim()
}

/// How far a quantity may be off, either way.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Margin {
    Share(f64),
    /// In SI.
    Amount(f64),
}

/// `5 %`, or an amount such as `±0.5 pF`, for a quantity of this `dimension`.
pub(crate) fn parse_margin(written: &str, dimension: Dimension) -> Result<Margin, String> {
    let written = written.trim();
    let text = without_plus_minus(written);
    let read =
        |dimension| parse(text, dimension).map_err(|why| format!("{why}, or a share like `5 %`"));
    // For a part, no amount in SI could be mistaken for a share.
    let is_part = matches!(dimension, Dimension::Resistance | Dimension::Capacitance);
    match text.parse::<f64>() {
        Ok(share) if is_part && (1e-5..0.1).contains(&share) => Ok(Margin::Share(share)),
        Ok(amount) if amount >= 1e-5 && dimension != Dimension::Number => Err(format!(
            "{} may be a share or an amount; write `%` or a unit after it",
            quoted(written)
        )),
        _ if text.ends_with('%') => read(Dimension::Number).map(Margin::Share),
        _ => read(dimension).map(Margin::Amount),
    }
}

/// An angle of up to `most` degrees either way, such as `69.6 deg`, `69.6` or `75.5° W`.
pub(crate) fn degrees(
    text: &str,
    [positive, negative]: [char; 2],
    most: f64,
) -> Result<f64, String> {
    let text = text.trim();
    let number = text.trim_end_matches([positive, negative, ' ']);
    let with_unit = |_| parse(number, Dimension::Angle).map(f64::to_degrees);
    let degrees = number.parse().or_else(with_unit).ok().filter(|angle: &f64| angle.abs() <= most);
    let degrees = degrees
        .ok_or_else(|| format!("write an angle from −{most} to {most} degrees, like `69.6 deg`"))?;
    Ok(if text.ends_with(negative) { -degrees.abs() } else { degrees })
}
