//! A column's heading, split once into its name and its unit.

use super::number::half_width;
use super::units::is_unit;

/// Words that change neither the quantity nor its unit.
const FILLERS: &str = "trace data of per the part measured observed msl asl";
/// What a slash becomes, so that `Te/Ti` is not named like a temperature.
pub(super) const OVER: &str = "over";
/// Outside brackets, these letters are part of the name: `n_e_m3`, `C_p_F`, `atomic O`.
const NO_UNIT_START: &str = "e p n m o ? over";
/// The words for the up-leg of a flight, and for its down-leg.
pub(crate) const LEG_WORDS: [&str; 2] =
    ["up upleg ascent ascending asc", "down downleg descent descending desc"];
/// The most words of a unit.
pub(super) const UNIT_WORDS: usize = 6;
/// Text past this many characters is prose, and is not looked at.
const LONGEST: usize = 300;

/// The heading of one column.
#[derive(Debug, Clone, Default)]
pub(crate) struct Heading {
    /// As written, with the unit from a row of units if there is one.
    pub text: String,
    /// The name, in lower-case ASCII where there is such a spelling: `Nₑ (cm⁻³)` is `ne`.
    pub words: Vec<String>,
    pub unit: Option<Stated>,
    /// How many of the last `words` stood in brackets that hold no known unit. They are either
    /// part of the name, as in `Impedance (Real)`, or an unknown unit.
    pub aside: usize,
    /// Whether the values have the opposite sign, as under `-Im(Z)` or `neg. Phase`.
    pub negated: bool,
    /// Which of [`LEG_WORDS`] stood beside the name, as in `ne_up`.
    pub leg: Option<usize>,
}

/// A unit as a file or a user states it.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Stated {
    /// As [`spelling`] leaves it.
    pub spelling: String,
    /// The multiple in `10^5 cm-3`.
    pub factor: f64,
    /// Whether brackets show that it is meant as a unit.
    pub bracketed: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Token {
    pub word: String,
    /// The pair of brackets that it stands in, counted from 1; 0 for none.
    group: usize,
}

impl Stated {
    /// A unit on its own, such as `cm-3` or `10^10 m^-3`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        Self::of(&tokens(text))
    }

    pub(super) fn of(tokens: &[Token]) -> Option<Self> {
        let tokens = tokens.split_first().filter(|(x, _)| x.word == "x").map_or(tokens, |(_, t)| t);
        let factor = tokens.first().and_then(|token| multiple(&token.word));
        let spelling = joined(&tokens[usize::from(factor.is_some())..]);
        let bracketed = tokens.first()?.group > 0;
        is_unit(&spelling).then(|| Self { spelling, factor: factor.unwrap_or(1.0), bracketed })
    }
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let mut tokens = tokens(text);
        let leg = take_leg(&mut tokens);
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
            unit = Some(Stated { spelling: String::new(), factor: 1.0, bracketed: true });
        }
        tokens.pop_if(|token| token.word == OVER);
        // `Ne (log10 m-3)` is `log Ne`.
        let is_log = |word: &str| word.starts_with("log") || word.starts_with("lg");
        if unit.as_ref().is_some_and(|unit| is_log(&unit.spelling))
            && tokens.first().is_some_and(|first| !is_log(&first.word))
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
            leg,
        }
    }

    /// A heading that messages quote as `text`, and that is read as `meaning`.
    pub fn meaning(text: &str, meaning: &str) -> Self {
        Self { text: text.to_owned(), ..Self::new(meaning) }
    }

    /// The name without what may be an unknown unit.
    pub fn stem(&self) -> &[String] {
        &self.words[..self.words.len().saturating_sub(self.aside)]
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
fn take_unit(tokens: &mut Vec<Token>) -> Option<Stated> {
    let groups = tokens.iter().map(|token| token.group).max()?;
    let in_brackets = (1..=groups).rev().find_map(|group| {
        let start = tokens.iter().position(|token| token.group == group)?;
        let end = tokens.iter().rposition(|token| token.group == group)? + 1;
        Some((start..end, Stated::of(&tokens[start..end])?))
    });
    let at_end = || {
        (tokens.len().saturating_sub(UNIT_WORDS).max(1)..tokens.len()).find_map(|start| {
            let (before, rest) = (&tokens[start - 1].word, &tokens[start..]);
            let subscript = has("r x c l", before) && rest[0].word == "s";
            let unit = Stated::of(rest).filter(|unit| unit.factor == 1.0 || before == OVER)?;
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

/// The words of a text, without fillers.
pub(super) fn tokens(text: &str) -> Vec<Token> {
    let (mut tokens, mut word) = (Vec::<Token>::new(), String::new());
    let (mut depth, mut groups, mut after_trace) = (0_usize, 0, false);
    for c in respelt(text).chars().chain([' ']) {
        if !c.is_whitespace() && !"_,;:()[]/*=".contains(c) {
            word.push(c);
            continue;
        }
        let group = if depth > 0 { groups } else { 0 };
        let word = std::mem::take(&mut word);
        let label = word.trim_end_matches(|c: char| c.is_ascii_digit());
        let filler = has(FILLERS, &word)
            || word == "in" && tokens.last().is_none_or(|last| last.word != "nu")
            || label.len() < word.len()
                && (has("tr trc trace", label) || after_trace && label.is_empty());
        if !squashed(&word).is_empty() {
            after_trace = word == "trace";
            let word = if word == "zin" { "z".to_owned() } else { word };
            tokens.extend((!filler).then_some(Token { word, group }));
        }
        match c {
            '/' => tokens.push(Token { word: OVER.to_owned(), group }),
            '(' | '[' => (groups, depth) = (groups + usize::from(depth == 0), depth + 1),
            ')' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    tokens
}

/// Every word of a text, those of a unit included.
pub(crate) fn words(text: &str) -> Vec<String> {
    tokens(text).iter().map(|token| squashed(&token.word)).collect()
}

/// A unit without its case, spaces and punctuation: `cm⁻³` and `/cm^3` are `cm3`.
pub(crate) fn spelling(text: &str) -> String {
    joined(&tokens(text))
}

fn joined(tokens: &[Token]) -> String {
    tokens.iter().filter(|token| token.word != OVER).map(|token| squashed(&token.word)).collect()
}

/// The value of `10^5`, `x1e11`, `10^-6` or `100`.
fn multiple(word: &str) -> Option<f64> {
    let word = word.strip_prefix('x').unwrap_or(word);
    let power = ["10^", "1e", "1.e", "1.0e"].iter().find_map(|start| word.strip_prefix(start));
    let power = power.or(["100", "1000"].contains(&word).then(|| ["2", "3"][word.len() - 3]))?;
    let power = power.parse::<i8>().ok().filter(|power| power.unsigned_abs() < 30)?;
    format!("1e{power}").parse().ok()
}

/// Whether a word is a power of ten with its exponent.
pub(super) fn is_power(word: &str) -> bool {
    word.contains(['^', 'e']) && multiple(word).is_some()
}

/// Whether `word` is among the words of `list`.
pub(crate) fn has(list: &str, word: &str) -> bool {
    !word.is_empty() && list.contains(word) && list.split(' ').any(|known| known == word)
}

/// A word without the punctuation that spellings of one name or unit differ by.
pub(super) fn squashed(word: &str) -> String {
    word.chars().filter(|c| !"-^.#".contains(*c)).collect()
}

/// One spelling for √Hz, and no brackets in `(µV)²`.
fn with_plain_density(mut lower: String) -> String {
    if !lower.contains("hz") {
        return lower;
    }
    for root in ["sqrt", "root", "rt", "√"] {
        for hertz in ["(hz)", "{hz}", " hz", "_hz", "-hz", "hz"] {
            lower = lower.replace(&format!("{root}{hertz}"), " rthz");
        }
    }
    for volts in ["v", "mv", "uv", "µv", "μv", "nv", "pv"] {
        for square in ["²", "^2"] {
            lower = lower.replace(&format!("({volts}){square}"), &format!(" {volts}^2"));
        }
    }
    lower
}

fn respelt(text: &str) -> String {
    const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    /// What letter case or a star means, which the next steps would lose.
    const MEANINGS: [(&str, &str); 11] = [
        ("M Ω", "megohm"),
        ("M Ohm", "megohm"),
        ("MΩ", "megohm"),
        ("M\u{2126}", "megohm"),
        ("MOhm", "megohm"),
        ("Mohm", "megohm"),
        ("(MO)", "(megohm)"),
        ("(M?)", "(megohm)"),
        ("**", "^"),
        // Digilent's WaveForms writes a star for the degree sign, and MSIS for anomalous oxygen.
        ("(*)", "(°)"),
        ("O*", "anomalous O"),
    ];
    let mut text: String = text.chars().take(LONGEST).map(half_width).collect();
    for (written, meant) in MEANINGS {
        if text.contains(written) {
            text = text.replace(written, meant);
        }
    }
    let lower = with_plain_density(text.to_lowercase());
    let lower = lower.strip_prefix("o*").map_or(lower.clone(), |rest| format!("anomalous o{rest}"));
    let lower = with_plain_impedance(with_plain_volume(lower));
    let mut spelt = String::with_capacity(lower.len());
    let mut letters = lower.chars().peekable();
    let mut raised = false;
    while let Some(c) = letters.next() {
        let superscript = SUPERSCRIPTS.chars().position(|known| known == c);
        if superscript.is_some() && !raised {
            spelt.push('^');
        }
        if raised && superscript.is_none() && c.is_alphabetic() {
            spelt.push(' ');
        }
        raised = superscript.is_some();
        match c {
            _ if raised => spelt.extend(superscript.and_then(|at| "0123456789-".chars().nth(at))),
            '-' if letters.peek().is_some_and(|next| next.is_alphabetic()) => spelt.push(' '),
            'µ' | 'μ' => spelt.push('u'),
            'ω' => spelt.push_str("ohm"),
            'ν' => spelt.push_str("nu"),
            'θ' | 'φ' | 'ϕ' => spelt.push_str("theta"),
            '°' | 'º' => spelt.push_str("deg"),
            '‰' => spelt.push_str("permille"),
            '"' | '″' => spelt.push_str("''"),
            '′' | '’' => spelt.push('\''),
            '−' | '–' => spelt.push('-'),
            '⁺' => spelt.push('+'),
            '₂' => spelt.push('2'),
            'ₑ' => spelt.push('e'),
            'ᵢ' => spelt.push('i'),
            '×' => spelt.push_str(" x"),
            '㎞' => spelt.push_str("km"),
            '∠' => spelt.push_str(" angle "),
            'δ' => spelt.push_str("delta"),
            // R writes `Ne (m-3)` as `Ne..m.3.`.
            '.' if letters.peek() == Some(&'.') => spelt.push(' '),
            '·' | '\0' => spelt.push(' '),
            '{' | '}' | '$' | '\\' => {}
            _ => spelt.push(c),
        }
    }
    spelt
}

/// `cubic metre` as `m3`.
fn with_plain_volume(lower: String) -> String {
    let Some((before, after)) = lower.split_once("cubic ") else { return lower };
    let rest = after.trim_start_matches(char::is_alphabetic);
    match &after[..after.len() - rest.len()] {
        word if word == "m" || word.starts_with("met") => format!("{before}m3{rest}"),
        word if word == "cm" || word.starts_with("centimet") => format!("{before}cm3{rest}"),
        _ => lower,
    }
}

/// A circuit simulator's `V(in)/I(V1)` or `v(in)/v1#branch` as `z`.
fn with_plain_impedance(lower: String) -> String {
    let replaced = || {
        let (voltage, current) = lower.split_once(")/")?;
        let (before, _) = voltage.rsplit_once("v(")?;
        let current = current.trim_start_matches('-');
        let end = if current.starts_with("i(") { ")" } else { "#branch" };
        Some(format!("{before}z{}", current.split_once(end)?.1))
    };
    replaced().unwrap_or(lower)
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
