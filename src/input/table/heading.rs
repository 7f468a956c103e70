//! A column's heading, split once into its name and its unit.

use super::units::is_unit;
use super::words::{OVER, Token, has, is_logarithm, is_power, joined, multiple, squashed, tokens};

/// Outside brackets, these letters are part of the name: `n_e_m3`, `C_p_F`, `atomic O`.
const NO_UNIT_START: &str = "e p n m o x ? over";
/// The words for the up-leg of a flight, and for its down-leg.
pub(crate) const LEG_WORDS: [&str; 2] =
    ["up upleg ascent ascending asc", "down downleg descent descending desc"];
/// The most words of a unit.
pub(super) const UNIT_WORDS: usize = 6;

/// The heading of one column.
#[derive(Debug, Clone, Default)]
pub(crate) struct Heading {
    /// As written, with the unit from a row of units if there is one.
    pub text: String,
    /// The name, in lower-case ASCII where there is such a spelling: `Nₑ (cm⁻³)` is `ne`.
    pub words: Vec<String>,
    pub unit: Option<StatedUnit>,
    /// How many of the last `words` stood in brackets that hold no known unit. They are either
    /// part of the name, as in `Impedance (Real)`, or an unknown unit.
    pub aside: usize,
    /// Whether the values have the opposite sign, as under `-Im(Z)` or `neg. Phase`.
    pub negated: bool,
    /// Whether it says AGL, for a height above ground level.
    pub above_ground: bool,
    /// Which of [`LEG_WORDS`] stood beside the name, as in `ne_up`.
    pub leg: Option<usize>,
}

/// What a column's name says of a logarithm.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Logarithm {
    /// `dB`, or `20 log10`.
    Decibels,
    /// `log10` or `ln`.
    Plain,
    /// `log`, which may also be a record.
    Perhaps,
}

/// A unit as a file or a user states it.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct StatedUnit {
    /// As [`spelling`](super::words::spelling) leaves it.
    pub spelling: String,
    /// The multiple in `10^5 cm-3`.
    pub factor: f64,
    /// Whether brackets show that it is meant as a unit.
    pub bracketed: bool,
}

impl StatedUnit {
    /// A unit on its own, such as `cm-3` or `10^10 m^-3`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        Self::of(&tokens(text))
    }

    pub(super) fn of(tokens: &[Token]) -> Option<Self> {
        let tokens = match tokens {
            [times, rest @ ..] if times.word == "x" && !rest.is_empty() => rest,
            _ => tokens,
        };
        let factor = tokens.first().and_then(|token| multiple(&token.word));
        let spelling = joined(&tokens[usize::from(factor.is_some())..]);
        let bracketed = tokens.first()?.group > 0;
        is_unit(&spelling).then(|| Self { spelling, factor: factor.unwrap_or(1.0), bracketed })
    }
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let mut tokens = tokens(&if is_spice_level(text) {
            "gain (dB)".to_owned()
        } else {
            with_omega_named(text)
        });
        let leg = take_leg(&mut tokens);
        let above_ground = tokens.extract_if(.., |token| token.word == "agl").count() > 0;
        let said = tokens.first().is_some_and(|t| has("neg negative minus", &squashed(&t.word)));
        tokens.drain(..usize::from(said));
        let minus = |text: &str| {
            let rest = text.strip_prefix(['-', '−', '–']);
            rest.is_some_and(|rest| rest.contains(char::is_alphabetic))
        };
        let signed = text.split(['(', '[', ':']).map(str::trim_start).any(minus);

        let mut unit = take_unit(&mut tokens);
        // In `Ne x 1e5 (m-3)` it is unclear which side was multiplied, so the unit is not known.
        if let Some(at) = tokens.iter().position(|t| is_power(&t.word)).filter(|at| *at > 0) {
            tokens.truncate(at);
            tokens.pop_if(|token| has("x times over", &token.word));
            unit = Some(StatedUnit { spelling: String::new(), factor: 1.0, bracketed: true });
        }
        tokens.pop_if(|token| token.word == OVER);
        // `Ne (log10 m-3)` is `log Ne`.
        if unit.as_ref().is_some_and(|unit| is_logarithm(&unit.spelling))
            && tokens.first().is_some_and(|first| !is_logarithm(&first.word))
        {
            tokens.insert(0, Token { word: "log".to_owned(), group: 0 });
        }
        let last = tokens.last().map_or(0, |token| token.group);
        let in_last = tokens.iter().filter(|token| last > 0 && token.group == last).count();
        Self {
            text: text.to_owned(),
            words: tokens.iter().map(|token| squashed(&token.word)).collect(),
            aside: if unit.is_none() { in_last } else { 0 },
            unit,
            negated: said || signed,
            above_ground,
            leg,
        }
    }

    /// A heading that messages quote as `text`, and that is read as `meaning`.
    pub fn meaning(text: &str, meaning: &str) -> Self {
        Self { text: text.to_owned(), ..Self::new(meaning) }
    }

    /// Whether any word of its name is among the words of `list`.
    pub fn has_word(&self, list: &str) -> bool {
        self.words.iter().any(|word| has(list, word))
    }

    /// Whether any word of it, its unit included, is among the words of `list`.
    pub fn says(&self, list: &str) -> bool {
        tokens(&self.text).iter().any(|token| has(list, &squashed(&token.word)))
    }

    /// Whether it is a circuit simulator's voltage in decibels, which is a gain for the usual source of 1 V.
    pub fn is_spice_level(&self) -> bool {
        is_spice_level(&self.text)
    }

    /// Whether its name says that its values are logarithms, and of which kind.
    pub(super) fn logarithm(&self) -> Option<Logarithm> {
        let is_log = |word: &String| {
            word.contains("log10")
                || word == "ln"
                || is_logarithm(word) && !word.starts_with("logg")
        };
        let is_factor = |word: &String| has("10 20 10x 20x", word);
        let is_level = |word: &String| has("db decibel decibels 10log 20log 10log10 20log10", word);
        let words = &self.words;
        if words.iter().any(is_level)
            || words.windows(2).any(|it| is_factor(&it[0]) && is_log(&it[1]))
        {
            return Some(Logarithm::Decibels);
        }
        let word = words.iter().find(|word| is_log(word))?;
        Some(if word == "log" { Logarithm::Perhaps } else { Logarithm::Plain })
    }

    /// Its unit as [`StatedUnit`] spells it, or else what its last brackets hold.
    pub fn unit_spelling(&self) -> String {
        let aside = || self.words[self.stem().len()..].concat();
        self.unit.as_ref().map_or_else(aside, |unit| unit.spelling.clone())
    }

    /// The name without what may be an unknown unit.
    pub fn stem(&self) -> &[String] {
        &self.words[..self.words.len().saturating_sub(self.aside)]
    }
}

/// Whether a heading is a circuit simulator's voltage in decibels: `vdb(out)`, or `DB(V(out))`.
fn is_spice_level(text: &str) -> bool {
    let text = text.to_lowercase();
    ["vdb(", "db(v("].iter().any(|start| text.starts_with(start))
        && !text.contains("(in)")
        && !text.contains("i(")
}

/// A small ω that stands as a word is the angular frequency. Elsewhere it is an Ω that has lost its case.
fn with_omega_named(text: &str) -> String {
    let words: Vec<&str> = text.split(' ').collect();
    let is_name = |at: &usize| words[*at] == "ω" && (*at == 0 || words[at - 1] != "in");
    match (0..words.len()).find(is_name) {
        Some(at) if at + 1 == words.len() => text.replacen('ω', "omega (rad/s)", 1),
        Some(_) => text.replacen('ω', "omega", 1),
        None => text.to_owned(),
    }
}

/// Removes the words that name a leg, unless they are all there is.
fn take_leg(tokens: &mut Vec<Token>) -> Option<usize> {
    let leg = LEG_WORDS.iter().position(|words| tokens.iter().any(|t| has(words, &t.word)))?;
    let is_other = |token: &Token| !has(LEG_WORDS[leg], &token.word) && token.word != "leg";
    tokens.iter().any(is_other).then(|| tokens.retain(is_other))?;
    Some(leg)
}

/// Removes the unit: the last brackets that hold one, or else the most last words that spell one.
fn take_unit(tokens: &mut Vec<Token>) -> Option<StatedUnit> {
    let groups = tokens.iter().map(|token| token.group).max()?;
    let in_brackets = (1..=groups).rev().find_map(|group| {
        let start = tokens.iter().position(|token| token.group == group)?;
        let end = tokens.iter().rposition(|token| token.group == group)? + 1;
        Some((start..end, StatedUnit::of(&tokens[start..end])?))
    });
    let at_end = || {
        (tokens.len().saturating_sub(UNIT_WORDS).max(1)..tokens.len()).find_map(|start| {
            let (before, rest) = (&tokens[start - 1].word, &tokens[start..]);
            let subscript = has("r x c l", before) && rest[0].word == "s";
            let unit = StatedUnit::of(rest).filter(|unit| unit.factor == 1.0 || before == OVER)?;
            let named =
                has(NO_UNIT_START, &rest[0].word) && (rest.len() > 1 || rest[0].word != "m");
            // In `log(Ne/m-3)` the brackets hold the name as well.
            let inside = tokens[start - 1].group == rest[0].group;
            let free = rest.iter().all(|token| token.group == 0)
                || inside
                    && start > 1 + usize::from(before == OVER)
                    && has("log log10 lg", &tokens[0].word);
            (free && !subscript && (!named || before == OVER))
                .then_some((start..tokens.len(), unit))
        })
    };
    let (range, unit) = in_brackets.or_else(at_end)?;
    tokens.drain(range);
    if tokens.len() > 1 {
        tokens.pop_if(|token| squashed(&token.word) == unit.spelling);
    }
    Some(unit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_heading_splits_between_its_name_and_its_unit() {
        for (text, name, unit) in [
            ("U (V)", "u", Some(("v", 1.0))),
            ("U/V", "u", Some(("v", 1.0))),
            ("u_v", "u", Some(("v", 1.0))),
            ("uV", "uv", None),
            ("n_e_m3", "n e", Some(("m3", 1.0))),
            ("C_p_F", "c p", Some(("f", 1.0))),
            ("R_s", "r s", None),
            ("level_db_uv", "level", Some(("dbuv", 1.0))),
            ("$n_e$ (cm$^{-3}$)", "n e", Some(("cm3", 1.0))),
            ("Re(Zin)/MΩ", "re z", Some(("megohm", 1.0))),
            ("Ne (×10¹⁰ m⁻³) up", "ne", Some(("m3", 1e10))),
            ("Ne x 1e5 (m-3)", "ne", Some(("", 1.0))),
            ("Te/Ti", "te over ti", None),
            ("TR1: Impedance (Real)", "impedance real", None),
        ] {
            let heading = Heading::new(text);
            let found = heading.unit.as_ref().map(|unit| (unit.spelling.as_str(), unit.factor));
            assert_eq!((heading.words.join(" ").as_str(), found), (name, unit), "{text}");
        }
    }
}
