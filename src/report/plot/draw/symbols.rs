//! Subscripts and powers in running text.

/// Written with an underscore, and set with a subscript.
const SYMBOLS: [&str; 20] = [
    "k_c", "Z_p", "Z_s", "Z_a", "Z_in", "V_in", "C_p0", "C_s", "V_0", "n_e", "n_i", "T_e", "T_i",
    "ν_e", "ν_i", "f_pe", "f_pi", "f_ce", "h_0", "h_∞",
];

/// A stretch of text on one baseline.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Run<'a> {
    Plain(&'a str),
    Below(&'a str),
    Above(&'a str),
}

/// The raised or lowered run, if `text` starts with a symbol or a power, and how many
/// bytes stand before its `_` or `^`.
fn script(text: &str) -> Option<(usize, Run<'_>)> {
    let power = |base: &str| Some((base.len(), text.strip_prefix(base)?.strip_prefix('^')?));
    if let Some((lead, rest)) = power("10").or_else(|| power("m")) {
        let end = rest.find(|c: char| !c.is_ascii_digit() && c != '−').unwrap_or(rest.len());
        return (end > 0).then(|| (lead, Run::Above(&rest[..end])));
    }
    let is_whole = |rest: &str| !rest.starts_with(|c: char| c.is_alphanumeric() || c == '_');
    let symbol = SYMBOLS.iter().find(|symbol| text.strip_prefix(**symbol).is_some_and(is_whole))?;
    let (letter, subscript) = symbol.split_once('_')?;
    Some((letter.len(), Run::Below(subscript)))
}

/// `text` cut at its symbols. Any other underscore, as in a name, stays as it is.
pub(crate) fn runs(text: &str) -> Vec<Run<'_>> {
    let (mut runs, mut start, mut in_word) = (Vec::new(), 0, false);
    for (at, letter) in text.char_indices() {
        if at >= start
            && !in_word
            && let Some((lead, run)) = script(&text[at..])
        {
            let (Run::Plain(part) | Run::Below(part) | Run::Above(part)) = run;
            runs.extend([Run::Plain(&text[start..at + lead]), run]);
            start = at + lead + 1 + part.len();
        }
        in_word = letter.is_alphanumeric() || letter == '_';
    }
    if start < text.len() {
        runs.push(Run::Plain(&text[start..]));
    }
    runs
}

#[cfg(test)]
mod tests {
    use super::Run::*;
    use super::*;

    #[test]
    fn only_whole_symbols_are_lowered() {
        assert_eq!(
            runs("|k_c| at 10^−3"),
            [Plain("|k"), Below("c"), Plain("| at 10"), Above("−3")]
        );
        for name in ["rock_c", "k_cold", "my_n_e", "max_mass"] {
            assert_eq!(runs(name), [Plain(name)]);
        }
    }
}
