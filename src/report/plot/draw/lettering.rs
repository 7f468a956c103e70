//! How text looks, and how much room it takes.

use plotters::style::RGBColor;

use super::palette::{INK, MUTED};
use super::symbols::{Run, runs};

/// The size of a subscript or a power, as a share of its text's.
pub(super) const SCRIPT_SIZE: f64 = 0.78;

/// A text's size in pixels, and its looks.
#[derive(Clone, Copy)]
pub(crate) struct Font {
    pub size: f64,
    pub is_bold: bool,
    pub colour: RGBColor,
    /// Whether its middle stands at its position, and not its start.
    pub is_centred: bool,
}

impl Font {
    pub const BODY: Self = Self { size: 13.5, is_bold: false, colour: INK, is_centred: false };
    pub const NOTE: Self = Self { colour: MUTED, ..Self::BODY };
    pub const TITLE: Self = Self { size: 15.0, is_bold: true, ..Self::BODY };

    pub const fn centred(self) -> Self {
        Self { is_centred: true, ..self }
    }

    /// A little more than `text` takes in Helvetica or Arial.
    pub fn width(&self, text: &str) -> f64 {
        let advance = |letter: char| match letter {
            '_' | '^' => 0.0,
            'i' | 'j' | 'l' | '|' | '\'' => 0.26,
            ' ' | 'f' | 't' | 'I' | '.' | ',' | ':' | ';' | '/' => 0.3,
            'r' | '(' | ')' | '-' => 0.36,
            'm' | 'M' | '%' | 'w' => 0.88,
            'W' | '@' | '…' | '→' | '\u{2e80}'.. => 1.02,
            _ if letter.is_uppercase() || letter == '&' => 0.76,
            _ => 0.58,
        };
        // An underscore is a subscript's mark in a symbol, but takes room in a name.
        let kept = |run| match run {
            Run::Plain(part) => part.matches(['_', '^']).count(),
            Run::Below(_) | Run::Above(_) => 0,
        };
        let marks: usize = runs(text).into_iter().map(kept).sum();
        let ems = text.chars().map(advance).sum::<f64>() + 0.58 * marks as f64;
        ems * self.size * if self.is_bold { 1.09 } else { 1.0 }
    }

    /// The same, but closer: it allows for the smaller size of subscripts and powers.
    pub fn typeset_width(&self, text: &str) -> f64 {
        let width = |run| match run {
            Run::Plain(part) => self.width(part),
            Run::Below(part) | Run::Above(part) => SCRIPT_SIZE * self.width(part),
        };
        runs(text).into_iter().map(width).sum()
    }

    /// `text`, with its middle left out if it is wider than `room`.
    pub fn fit(&self, text: &str, room: f64) -> String {
        if self.width(text) <= room {
            return text.to_owned();
        }
        let letters: Vec<char> = text.chars().collect();
        let keeping = |count: usize| -> String {
            let tail = &letters[letters.len() - count / 3..];
            letters[..count - tail.len()].iter().chain(&['…']).chain(tail).collect()
        };
        let most = letters.len().min((room / self.size * 4.0) as usize);
        (0..most).rev().map(keeping).find(|short| self.width(short) <= room).unwrap_or_default()
    }
}

/// A number's text with a true minus sign.
pub(crate) fn with_minus(number: &str) -> String {
    number.strip_prefix('-').map_or_else(|| number.to_owned(), |size| format!("−{size}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_name_keeps_both_ends() {
        let short = Font::BODY.fit(&format!("start {} end", "W".repeat(5000)), 200.0);
        assert!(short.starts_with("start ") && short.ends_with(" end"), "{short}");
        assert!(short.chars().count() < 25, "{short}");
    }
}
