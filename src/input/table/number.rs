//! The text of a cell to a number: decimal commas, Fortran exponents and missing-value markers.

use crate::units;

/// Stands for a workbook's formula that has no value yet.
pub(super) const UNCALCULATED: &str = "0 (not calculated)";

/// What a cell holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Cell {
    /// A finite number.
    Number(f64),
    /// Nothing, or a marker such as `NaN`.
    Missing,
    /// A number that casts doubt on its file: [`UNCALCULATED`], or one such as `1,234` where nothing
    /// shows whether the mark is a decimal one.
    Ambiguous,
    Text,
}

/// The marks that the unambiguous numbers of a column use.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Marks {
    decimal_point: bool,
    decimal_comma: bool,
    /// Whether thousands are set off by the mark that is not the decimal one.
    grouped: bool,
}

impl Marks {
    pub const POINT: Self = Self { decimal_point: true, decimal_comma: false, grouped: false };
    pub const COMMA: Self = Self { decimal_point: false, decimal_comma: true, grouped: false };

    /// What one cell shows.
    pub fn of(text: &str) -> Self {
        let is_sure = matches!(parse(text, Self::default()), Cell::Number(_));
        let Some(last) = last_mark(text).filter(|_| is_sure) else { return Self::default() };
        let repeated = text.matches(last).count() > 1;
        let decimal_point = (last == '.') != repeated;
        let grouped = text.matches(['.', ',']).count() > 1;
        Self { decimal_point, decimal_comma: !decimal_point, grouped }
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            decimal_point: self.decimal_point || other.decimal_point,
            decimal_comma: self.decimal_comma || other.decimal_comma,
            grouped: self.grouped || other.grouped,
        }
    }

    /// These marks, or `other` if these show nothing.
    pub fn or(self, other: Self) -> Self {
        if self == Self::default() { other } else { self }
    }

    /// The decimal mark, unless the numbers show both or neither.
    pub fn decimal(self) -> Option<char> {
        match (self.decimal_point, self.decimal_comma) {
            (true, false) => Some('.'),
            (false, true) => Some(','),
            _ => None,
        }
    }
}

/// Reads a trimmed cell of a column that uses `marks`.
pub(super) fn parse(text: &str, marks: Marks) -> Cell {
    if (marks.decimal() == Some('.') || !is_ambiguous(text))
        && let Some(value) = finite(text)
    {
        return Cell::Number(value);
    }
    match text {
        UNCALCULATED => return Cell::Ambiguous,
        _ if is_missing(text) => return Cell::Missing,
        _ => {}
    }
    let text: String = text.chars().map(|c| if c == '−' { '-' } else { half_width(c) }).collect();
    let text = units::with_exponent(&text);
    let decimal = match last_mark(&text) {
        Some(mark) if is_ambiguous(&text) => match marks.decimal() {
            Some(decimal) if decimal == mark || marks.grouped => decimal,
            _ => return Cell::Ambiguous,
        },
        Some('.') if text.matches('.').count() > 1 => ',',
        Some(',') if text.matches(',').count() == 1 => ',',
        _ => '.',
    };
    plain(&text, decimal).and_then(|text| finite(&text)).map_or(Cell::Text, Cell::Number)
}

fn last_mark(text: &str) -> Option<char> {
    text.chars().rfind(|c| matches!(c, '.' | ','))
}

/// The ASCII form of a full-width letter, digit or sign.
pub(super) fn half_width(c: char) -> char {
    let wide = ('！'..='～').contains(&c);
    if wide { char::from_u32(c as u32 - 0xfee0).unwrap_or(c) } else { c }
}

/// Reads a number of a format that has no thousands marks.
pub(crate) fn ungrouped(text: &str) -> Option<f64> {
    finite(text).or_else(|| finite(&plain(&text.replace(',', "."), '.')?))
}

/// Whether the cell is a number under some choice of marks.
pub(super) fn is_number(text: &str) -> bool {
    text.chars().any(char::is_numeric)
        && matches!(parse(text, Marks::POINT), Cell::Number(_) | Cell::Ambiguous)
}

/// Whether the cell has the form of `1.234` or `123,456`.
pub(super) fn is_ambiguous(text: &str) -> bool {
    let digits = |bytes: &[u8]| bytes.iter().all(u8::is_ascii_digit);
    match text.strip_prefix(['+', '-']).unwrap_or(text).as_bytes() {
        [b'1'..=b'9', whole @ .., b'.' | b',', a, b, c] => {
            whole.len() < 3 && digits(whole) && digits(&[*a, *b, *c])
        }
        _ => false,
    }
}

/// Whether the cell is one of a spreadsheet's error values.
pub(super) fn is_sheet_error(text: &str) -> bool {
    ["#N/A", "#NV", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!"]
        .iter()
        .any(|error| text.get(..error.len()).is_some_and(|start| start.eq_ignore_ascii_case(error)))
}

fn is_missing(text: &str) -> bool {
    const WORDS: [&str; 13] = [
        "nan", "-nan", "na", "n/a", "n.a.", "null", "none", "missing", "assumed", "knownbad",
        "bad", "invalid", "nodata",
    ];
    text.chars().all(|c| matches!(c, '-' | '–' | '—' | '*' | '?' | '.'))
        || WORDS.iter().any(|word| text.eq_ignore_ascii_case(word))
        || is_sheet_error(text)
}

fn finite(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// The number as Rust writes it, given its decimal mark.
fn plain(text: &str, decimal: char) -> Option<String> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let sign = &text[..text.len() - unsigned.len()];
    let (mantissa, exponent) = match unsigned.find(['e', 'E', 'd', 'D', '+', '-']) {
        None => (unsigned, "0"),
        Some(at) if unsigned.as_bytes()[at].is_ascii_alphabetic() => {
            (&unsigned[..at], &unsigned[at + 1..])
        }
        // Fortran drops the letter to make room for a third digit: 1.234-100.
        Some(at) => {
            let (mantissa, exponent) = unsigned.split_at(at);
            let fortran = exponent.len() == 4 && mantissa.find(decimal).is_some_and(|at| at < 2);
            fortran.then_some((mantissa, exponent))?
        }
    };
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let groups: Vec<&str> =
        whole.split(['.', ',', ' ', '\'', '\u{a0}', '\u{202f}', '\u{2009}']).collect();
    let in_threes = groups.len() == 1
        || (1..=3).contains(&groups[0].len())
            && !groups[0].starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3);
    in_threes.then(|| format!("{sign}{}.{fraction}e{exponent}", groups.concat()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unambiguous_numbers_need_no_context() {
        for (text, value) in [
            ("12,5", 12.5),
            ("0,125", 0.125),
            ("1,234E+05", 123_400.0),
            ("1.5D+03", 1500.0),
            ("1.2×10^9", 1.2e9),
            ("1,234 · 10⁻³", 1.234e-3),
            ("5x10**10", 5e10),
            ("2.5-100", 2.5e-100),
            ("−3.2", -3.2),
            ("1,234.5", 1234.5),
            ("1.234,5", 1234.5),
            ("1.234.567", 1_234_567.0),
            ("1\u{a0}234,567", 1234.567),
        ] {
            assert_eq!(parse(text, Marks::default()), Cell::Number(value), "{text}");
        }
    }

    #[test]
    fn three_digits_after_a_mark_follow_the_other_numbers() {
        assert_eq!(parse("1,234", Marks::of("0,5")), Cell::Number(1.234));
        assert_eq!(parse("1,234", Marks::of("2,000.5")), Cell::Number(1234.0));
        assert_eq!(parse("1.234", Marks::of("2.000,5")), Cell::Number(1234.0));
        assert_eq!(parse("1.234", Marks::of("0,5")), Cell::Ambiguous);
        assert_eq!(parse("1,234", Marks::of("0.5")), Cell::Ambiguous);
        assert_eq!(parse("1.234", Marks::of("7")), Cell::Ambiguous);
    }

    #[test]
    fn near_numbers_are_text_and_markers_are_missing() {
        let malformed = ["1.2×109", "2x10", "1,2,3", "12 5", "(3)", "3-", "e5"];
        for text in ["inf", "1e999", "80-100", "21.12.2026"].into_iter().chain(malformed) {
            assert_eq!(parse(text, Marks::POINT), Cell::Text, "{text}");
        }
        for text in ["", "NaN", "n/a", "--", "****", "#DIV/0!"] {
            assert_eq!(parse(text, Marks::POINT), Cell::Missing, "{text}");
        }
    }
}
