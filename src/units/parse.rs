//! Quantities as engineers type them: `10 MΩ`, `10meg`, `4k7`, `2.2uF`, `1/4 in`.

use std::borrow::Cow;

use super::vocabulary::{self, Amplitude, Case, Form, Meaning};
use super::{Dimension, from_db};

const CELSIUS: [&str; 2] = ["degc", "c"];
const ZERO_CELSIUS: f64 = 273.15;

/// The meaning of a `unit` as it was typed, with its symbol.
fn stated_unit(unit: &str, dimension: Dimension) -> Option<Meaning> {
    // A spelling has no slashes, so they are checked here: `ms` is no speed, and `m/s` is no time.
    let (divides, is_quotient) = (unit.contains('/'), dimension.symbol().contains('/'));
    let is_sound = match dimension {
        Dimension::Frequency => true,
        _ if is_quotient => divides || unit.contains(['-', '⁻']),
        _ => !divides,
    };
    let is_whole = is_sound && !unit.trim_start().starts_with(['/', '-', '.']);
    vocabulary::meaning(&spelling(unit), dimension, Case::Kept).filter(|_| is_whole)
}

/// The meaning of what was typed without a symbol: nothing, a prefix as in `10M`, or the R of `47R`.
fn implied_unit(unit: &str, dimension: Dimension) -> Option<Meaning> {
    use Dimension::*;
    let unit = unit.trim().replace(['\u{b5}', '\u{3bc}'], "u");
    let prefix = match dimension {
        _ if unit.is_empty() => "",
        Resistance => unit.strip_suffix(['R', 'r']).unwrap_or(&unit).trim_end(),
        Capacitance | Length | Frequency | Voltage | Current | Time => &unit,
        VoltageNoise | CurrentNoise | FieldNoise => &unit,
        _ => return None,
    };
    Some(Meaning::linear(vocabulary::prefix(prefix, dimension, Case::Kept)?, 1.0))
}

/// Whether a text has a character that is neither ASCII nor a sign that quantities are written with.
/// That is what µ or Ω turns into when a file is read in the wrong encoding.
pub(crate) fn has_stray_sign(text: &str) -> bool {
    const SIGNS: &str = "\u{b5}\u{3bc}\u{3a9}\u{2126}°º√×·⋅‰θφν±−–′″’⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻\u{a0}\u{202f}";
    text.chars().any(|c| !c.is_ascii() && !SIGNS.contains(c))
}

/// A typed unit as the vocabulary spells it.
pub(super) fn spelling(unit: &str) -> String {
    let is_kept = |c: &char| !c.is_whitespace() && !"()^·⋅*/-⁻._".contains(*c);
    let mut unit: String = unit.chars().filter(is_kept).collect();
    for (from, to) in [
        ("\u{b5}", "u"),
        ("\u{3bc}", "u"),
        ("\u{3a9}", "ohm"),
        ("\u{2126}", "ohm"),
        ("sqrt", "rt"),
        ("root", "rt"),
        ("√", "rt"),
        ("°", "deg"),
        ("º", "deg"),
        ("×", "x"),
        ("½", "12"),
        ("¹", "1"),
        ("²", "2"),
        ("³", "3"),
    ] {
        if unit.contains(from) {
            unit = unit.replace(from, to);
        }
    }
    unit
}

/// Rewrites the power of ten in `1.2×10^9` or `1.2 · 10⁹` as an exponent. `1.2×109`, which has lost its
/// superscript, is left as it is.
pub(crate) fn with_exponent(text: &str) -> Cow<'_, str> {
    const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";
    let lowered = |c: char| RAISED.chars().zip("0123456789+-".chars()).find(|pair| pair.0 == c);
    let rewritten = || {
        let (mantissa, rest) = text.split_once(['×', 'x', 'X', '*', '·', '⋅'])?;
        let power = rest.trim_start().strip_prefix("10")?;
        let unit = power.trim_start_matches(|c| RAISED.contains(c));
        let raised: String = power.chars().map_while(lowered).map(|(_, plain)| plain).collect();
        let unit = if raised.is_empty() {
            unit.strip_prefix('^').or_else(|| unit.strip_prefix("**"))?
        } else {
            unit
        };
        Some(format!("{}e{raised}{unit}", mantissa.trim_end()))
    };
    rewritten().map_or(Cow::Borrowed(text), Cow::Owned)
}

/// Splits off a leading decimal number: its digits, its exponent, and the rest.
fn leading_number(text: &str) -> Option<(&str, i32, &str)> {
    let is_digit =
        |(at, c): (usize, char)| c.is_ascii_digit() || c == '.' || (at == 0 && "+-".contains(c));
    let end = text.char_indices().find(|&pair| !is_digit(pair)).map_or(text.len(), |(at, _)| at);
    let (digits, rest) = text.split_at(end);
    digits.parse::<f64>().ok()?;
    if let Some(after) = rest.strip_prefix(['e', 'E']) {
        let unsigned = after.strip_prefix(['+', '-']).unwrap_or(after);
        let tail = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
        if let Ok(exponent) = after[..after.len() - tail.len()].parse::<i16>() {
            return Some((digits, exponent.into(), tail));
        }
    }
    Some((digits, 0, rest))
}

/// Rewrites `1/4 in` and `1 1/4 in` as a decimal number and a unit.
fn fraction(whole: &str, rest: &str) -> Option<(String, String)> {
    let (whole, above, rest) = match rest.trim_start().strip_prefix('/') {
        Some(rest) => (0, whole, rest),
        None => {
            let (above, _, rest) = leading_number(rest.strip_prefix([' ', '-'])?)?;
            (whole.parse::<u32>().ok()?, above, rest.strip_prefix('/')?)
        }
    };
    let (below, _, unit) = leading_number(rest.trim_start())?;
    let [above, below] = [above, below].map(|digits| digits.parse::<u32>().ok().map(f64::from));
    Some(((f64::from(whole) + above? / below?).to_string(), unit.to_owned()))
}

/// Rewrites the marking code `4k7`, whose letter stands for the decimal point.
fn marking_code(whole: &str, rest: &str) -> Option<(String, String)> {
    let letter = rest.chars().next().filter(|c| "RrkKMGpnu\u{b5}\u{3bc}".contains(*c))?;
    let (decimals, _, unit) = leading_number(&rest[letter.len_utf8()..])?;
    let plain = |digits: &str| digits.bytes().all(|b| b.is_ascii_digit());
    let letter = if "Rr".contains(letter) && !unit.is_empty() { ' ' } else { letter };
    (plain(whole) && plain(decimals))
        .then(|| (format!("{whole}.{decimals}"), format!("{letter}{unit}")))
}

/// The first dimension that has this unit.
fn measured_in(unit: &str) -> Option<Dimension> {
    Dimension::ALL.into_iter().find(|each| stated_unit(unit, *each).is_some())
}

/// What follows the number of a quantity, unless that is nothing.
pub(crate) fn unit_of(text: &str) -> Option<&str> {
    Some(leading_number(text.trim())?.2.trim()).filter(|unit| !unit.is_empty())
}

/// What a quantity measures, if its unit tells.
pub(crate) fn dimension_of(text: &str) -> Option<Dimension> {
    measured_in(unit_of(text)?)
}

/// Reads a quantity into SI. The error is a sentence that names the cause and the fix.
pub(crate) fn parse(text: &str, dimension: Dimension) -> Result<f64, String> {
    parse_like(text, dimension, None, dimension.words().2)
}

/// The value and the tolerance of `10 pF ±5%`.
pub(crate) fn split_tolerance(text: &str) -> Option<[&str; 2]> {
    let (value, tolerance) = ["±", "+/-", "+-"].iter().find_map(|sign| text.split_once(sign))?;
    let parts = [value.trim(), tolerance.trim()];
    let is_quantity = |part: &&str| leading_number(part).is_some() && part.split(' ').count() <= 3;
    parts.iter().all(is_quantity).then_some(parts)
}

/// `text` without the curly quotes that a word processor makes of straight ones.
pub(super) fn unquoted(text: &str) -> &str {
    let inside = text.trim().strip_prefix(['“', '„', '‘']);
    inside.and_then(|inside| inside.strip_suffix(['”', '“', '’'])).unwrap_or(text).trim()
}

/// What to write in place of a number with a comma. Three digits after it may be thousands.
fn without_comma(text: &str) -> String {
    let after = text.split(',').nth(1).unwrap_or_default();
    let [thousands, decimals] = ["", "."].map(|mark| text.replace(',', mark));
    match (text.matches(',').count(), after.bytes().take_while(u8::is_ascii_digit).count()) {
        (1, 3) if !text.contains('.') => {
            format!("`{thousands}` for thousands, or `{decimals}` for decimals")
        }
        (_, 3) => format!("`{thousands}`"),
        (1, 1..) if !text.contains('.') => format!("`{decimals}`"),
        _ => "one number, with a decimal point and no separators".to_owned(),
    }
}

/// [`parse`], whose refusals show this `example`. The size of a signal is converted to the `wanted` amplitude.
pub(super) fn parse_like(
    text: &str,
    dimension: Dimension,
    wanted: Option<Amplitude>,
    example: &str,
) -> Result<f64, String> {
    let noun = dimension.words().0;
    let shown: String = text.trim().chars().take(60).collect();
    if let Some([value, tolerance]) = split_tolerance(&shown) {
        return Err(format!(
            "`{shown}` holds a tolerance, which has no place here; where a value may have one, write \
             `{{value: {value}, tolerance: {tolerance}}}`"
        ));
    }
    let text = unquoted(text).replace('\u{2212}', "-");
    // `±2.5 V` is a peak.
    let swing = ["±", "+/-", "+-"].iter().find_map(|sign| text.strip_prefix(sign));
    let swing = swing.filter(|_| wanted.is_some());
    let text = with_exponent(swing.unwrap_or(&text).trim());
    let unreadable = || {
        let garbled = ", and if the file shows another sign there, save as UTF-8";
        let advice = if has_stray_sign(&text) { garbled } else { "" };
        format!("`{shown}` is not {noun}; write it like `{example}`{advice}")
    };
    let (digits, exponent, rest) = leading_number(&text).ok_or_else(unreadable)?;
    if rest.starts_with(',') {
        return Err(format!("`{shown}` has a comma; write {}", without_comma(&shown)));
    }
    let (digits, unit) = (exponent == 0)
        .then(|| fraction(digits, rest).or_else(|| marking_code(digits, rest)))
        .flatten()
        .unwrap_or_else(|| (digits.to_owned(), rest.to_owned()));
    let number = |power: i32| {
        format!("{digits}e{}", exponent + power).parse::<f64>().map_err(|_| unreadable())
    };
    if dimension == Dimension::Temperature && CELSIUS.contains(&&*spelling(&unit).to_lowercase()) {
        return Ok(number(0)? + ZERO_CELSIUS);
    }
    let Some(meaning) = stated_unit(&unit, dimension).or_else(|| implied_unit(&unit, dimension))
    else {
        return Err(measured_in(&unit).map_or_else(unreadable, |other| {
            format!("`{shown}` is {}, but {noun} belongs here, like `{example}`", other.words().0)
        }));
    };
    let size = match meaning.form {
        Form::Linear => number(meaning.power)? * meaning.factor,
        Form::Squared => number(2 * meaning.power)?.sqrt(),
        Form::Decibels => from_db(number(0)?) * meaning.size(),
    };
    // A level in decibels is that of an rms value, unless it says otherwise.
    let stated = meaning.amplitude.or((meaning.form == Form::Decibels).then_some(Amplitude::Rms));
    let value = match (swing, stated, wanted) {
        (Some(_), Some(Amplitude::Rms | Amplitude::PeakToPeak), _) => {
            return Err(format!("`{shown}` is a peak by its `±`, but not by its unit; keep one"));
        }
        (Some(_), _, Some(wanted)) => size * Amplitude::Peak.factor_to(wanted),
        (_, Some(stated), Some(wanted)) => size * stated.factor_to(wanted),
        (_, Some(_), None) if matches!(dimension, Dimension::Voltage | Dimension::Field) => {
            return Err(format!(
                "`{shown}` is the size of a wave, but a steady value belongs here, like `{example}`"
            ));
        }
        _ => size,
    };
    if value.is_finite() { Ok(value) } else { Err(unreadable()) }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::Dimension::*;
    use super::*;

    #[test]
    fn reads_what_engineers_type() {
        for (dimension, expected, texts) in [
            (Resistance, 1e7, &["10 MΩ", "10 M\u{2126}", "10Mohm", "10 MOhms"][..]),
            (Resistance, 1e7, &["10M", "10meg", "10 megohm", "1e7"]),
            (Resistance, 1e-2, &["10 mΩ"]),
            (Resistance, 4.7e3, &["4k7"]),
            (Resistance, 4.7e6, &["4M7 Ω", "4.7*10^6"]),
            (Resistance, 4.7, &["4R7"]),
            (Capacitance, 2.2e-9, &["2n2"]),
            (Capacitance, 2.2e-6, &["2.2 \u{b5}F", "2.2uF"]),
            (Capacitance, 47e-12, &["47p"]),
            (Capacitance, 3e-13, &["300 fF"]),
            (Frequency, 3e3, &["3 khz", "3\u{a0}KHz"]),
            (Capacitance, 2e-12, &["2 × 10⁻¹² F"]),
            (Frequency, 2.0, &["120 rpm", "720 deg/s"]),
            (Temperature, 273.15 - 20.0, &["-20 °C"]),
            (Length, 0.00635, &["1/4 in"]),
            (Length, 1.5 * 0.0254, &["1 1/2 in"]),
            (Length, 2.0, &["2 m"]),
            (Length, 2e-3, &["2mm"]),
            (Length, 1.5e5, &["1.5e2 km"]),
            (Mass, 0.3, &["300 g"]),
            (Mass, 1.2, &["1.2 kg"]),
            (Speed, 1e3, &["1 km/s"]),
            (Angle, PI / 2.0, &["90°"]),
            (VoltageNoise, 5e-9, &["5 nV/√Hz"]),
            (CurrentNoise, 1e-15, &["1 fA/sqrt(Hz)"]),
            (FieldNoise, 1e-7, &["100 nV/m/rtHz"]),
            (Density, 8250.0, &["8.25 g/cm³"]),
            (CurrentDensity, 30e-6, &["30 µA/m²", "3 nA/cm^2"]),
            (Modulus, 131e9, &["131 GPa"]),
            (Number, 0.05, &["5 %"]),
        ] {
            for text in texts {
                assert_eq!(parse(text, dimension), Ok(expected), "{text}");
            }
        }
    }

    #[test]
    fn names_the_cause_of_a_refusal() {
        for (text, dimension, cause) in [
            ("10 pF", Resistance, "is a capacitance, but a resistance"),
            ("3 km", Frequency, "is a length"),
            ("4,7 kΩ", Resistance, "comma; write `4.7 kΩ`"),
            ("1,000 MΩ", Resistance, "write `1000 MΩ` for thousands, or `1.000 MΩ` for decimals"),
            ("1,000,000 Ω", Resistance, "write `1000000 Ω`"),
            ("1 000 Ω", Resistance, "not a resistance"),
            // `10 MΩ` in Shift-JIS and `1 µF` in UTF-8, each read as Windows-1252.
            ("10 Mƒ¶", Resistance, "save as UTF-8"),
            ("1 ÂµF", Capacitance, "save as UTF-8"),
            ("1 ms", Speed, "is a time"),
            ("1 m/s", Time, "is a speed"),
            ("2 /s", Time, "not a time"),
            ("5 nV/Hz", VoltageNoise, "not a voltage noise"),
            ("5 mVpp", Voltage, "a steady value belongs here"),
            ("1 pF ±5%", Capacitance, "`{value: 1 pF, tolerance: 5%}`"),
            ("1.2.3", Length, "not a length"),
            ("1/0 in", Length, "not a length"),
            ("1e999", Length, "not a length"),
            ("nan", Length, "not a length"),
            ("", Length, "not a length"),
        ] {
            let message = parse(text, dimension).unwrap_err();
            assert!(message.contains(cause), "{text}: {message}");
        }
    }
}
