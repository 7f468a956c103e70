//! The words of a heading or a note, in one spelling whichever way they were typed.

use super::number::half_width;

/// Words that change neither the quantity nor its unit.
const FILLERS: &str = "trace data of per the part measured observed msl asl";
/// What a slash becomes, so that `Te/Ti` is not named like a temperature.
pub(super) const OVER: &str = "over";
/// Text past this many characters is prose, and is not looked at.
const LONGEST: usize = 300;

#[derive(Debug, Clone)]
pub(super) struct Token {
    pub word: String,
    /// The pair of brackets that it stands in, counted from 1; 0 for none.
    pub group: usize,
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
            if !filler {
                tokens.push(Token { word, group });
            }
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

pub(super) fn joined(tokens: &[Token]) -> String {
    // Without its slash, m/s would be milliseconds.
    let is_speed = matches!(tokens, [m, over, _] if m.word == "m" && over.word == OVER);
    let kept = tokens.iter().filter(|token| token.word != OVER || is_speed);
    kept.map(|token| squashed(&token.word)).collect()
}

/// The value of `10^5`, `x1e11`, `10^-6` or `100`.
pub(super) fn multiple(word: &str) -> Option<f64> {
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

pub(super) fn is_logarithm(word: &str) -> bool {
    word.starts_with("log") || word.starts_with("lg")
}

/// Whether `word` is among the words of `list`.
pub(crate) fn has(list: &str, word: &str) -> bool {
    // In a long list, a search for the letters is the quicker way to say no.
    let is_long = list.len() > 64;
    !word.is_empty()
        && (!is_long || list.contains(word))
        && list.as_bytes().split(|byte| *byte == b' ').any(|known| known == word.as_bytes())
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
    // A code page without √ writes `?` for it.
    lower = lower.replace("/?", "/√");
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
    /// Spellings whose meaning rests on letter case or a star. They are replaced first, since both are then dropped.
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
    let lower = with_plain_quotient(with_plain_volume(lower));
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
            'ṽ' => spelt.push('v'),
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

/// A circuit simulator's `V(in)/I(V1)` or `v(in)/v1#branch` as `z`, and `V(out)/V(in)` as `gain`.
fn with_plain_quotient(lower: String) -> String {
    let replaced = || {
        let (above, below) = lower.split_once(")/")?;
        let (before, _) = above.rsplit_once("v(")?;
        let (name, end) = match below.trim_start_matches('-').get(..2)? {
            "v(" => ("gain", ")"),
            "i(" => ("z", ")"),
            _ => ("z", "#branch"),
        };
        Some(format!("{before}{name}{}", below.split_once(end)?.1))
    };
    replaced().unwrap_or(lower)
}
