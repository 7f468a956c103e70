//! What the lines above a table say of its columns: their units, or their headings by number.

use super::header::comment;
use super::heading::{Heading, OVER, Stated, Token, UNIT_WORDS, has, is_power, squashed, tokens};
use super::number::is_number;
use super::quantity::{Grade, Quantity, Says};
use super::units::Unit;

/// First words of a line that gives the units of several columns.
const COLLECTIVE: &str = "unit units densities temperatures voltages impedances";

/// A unit and its multiple.
type Multiple = (&'static Unit, f64);

/// The unit that lines such as `Ne: electron density [10^10 m^-3]` or `Units: km, cm-3` give a
/// column. The error is the number of a line that leaves it in doubt.
pub(super) fn unit(
    preamble: &[String],
    heading: &Heading,
    quantity: &Quantity,
) -> Result<Option<Multiple>, usize> {
    // What is said of this column by name beats what is said of all.
    let mut stated: [Vec<(Option<Multiple>, usize)>; 2] = Default::default();
    for (line, number) in preamble.iter().zip(1..).filter(|_| !quantity.units.is_empty()) {
        let line = comment(line).unwrap_or(line).replace('"', " ");
        let mut collective = false;
        for clause in line.split([';', ',']).map(tokens) {
            let words: Vec<String> = clause.iter().map(|token| squashed(&token.word)).collect();
            let first = words.iter().find(|word| *word != "all");
            collective |= first.is_some_and(|word| has(COLLECTIVE, word));
            let named = after_name(&words, heading, quantity);
            if named.is_some() || collective {
                let said = units_in(&clause[named.unwrap_or(0)..], quantity, named.is_some());
                stated[usize::from(named.is_none())].extend(said.map(|said| (said, number)));
            }
        }
        // `Ne, cm-3` is one statement.
        let whole = Heading::new(&line);
        if let Some((_, Says::Unit(unit, factor))) = quantity.read(&whole)
            && whole.words == heading.words
        {
            stated[0].push((Some((unit, factor)), number));
        }
    }
    let Some(said) = stated.iter().find(|said| !said.is_empty()) else { return Ok(None) };
    match said.iter().find(|(unit, _)| unit.is_none() || *unit != said[0].0) {
        Some((_, line)) => Err(*line),
        None => Ok(said[0].0),
    }
}

/// Where the words go on after naming the column. A short name counts only at their start.
fn after_name(words: &[String], heading: &Heading, quantity: &Quantity) -> Option<usize> {
    (0..words.len()).find_map(|start| {
        (start + 1..=words.len().min(start + 3)).rev().find(|&end| {
            let name = &words[start..end];
            let is_ours = name == heading.words || quantity.grade(name) == Some(Grade::Plain);
            is_ours && (start == 0 || name.concat().len() > 1 && words[start - 1] != "peak")
        })
    })
}

/// The first unit of the quantity in a clause; `Some(None)` if a stray power of ten clouds it.
fn units_in(clause: &[Token], quantity: &Quantity, named: bool) -> Option<Option<Multiple>> {
    let found = (0..clause.len()).find_map(|start| {
        (start + 1..=clause.len().min(start + UNIT_WORDS)).rev().find_map(|end| {
            let Says::Unit(unit, factor) = quantity.unit(&Stated::of(&clause[start..end])?) else {
                return None;
            };
            Some((start..end, (unit, factor)))
        })
    });
    let Some((range, unit)) = found else {
        let scaled =
            clause.iter().any(|token| has("x scaled multiplied divided times units", &token.word));
        return (named && scaled && clause.iter().any(|token| is_power(&token.word)))
            .then_some(None);
    };
    // `Start frequency: 10 kHz` gives a value, and says nothing of the column.
    let is_plain = |token: &Token| is_number(&token.word) && !is_power(&token.word);
    if clause[range.start.saturating_sub(1)..=range.start].iter().any(is_plain) {
        return None;
    }
    let stray = (0..clause.len()).any(|at| !range.contains(&at) && is_power(&clause[at].word));
    // `V/Hz` is no voltage.
    let goes_on = clause[range.end..].iter().take(2).any(|token| token.word.ends_with("hz"))
        && clause[range.end - 1..=range.end].iter().any(|token| token.word == OVER);
    Some(Some(unit).filter(|_| !stray && !goes_on))
}

/// The headings of a numbered legend, and the indices of its first line and of the line after it.
pub(super) fn numbered(lines: &[String]) -> Option<(Vec<Heading>, [usize; 2])> {
    let entry = |at: usize, number: usize| {
        let line = comment(&lines[at]).unwrap_or(&lines[at]).trim();
        let label = line.trim_start_matches(char::is_alphabetic);
        let word = line[..line.len() - label.len()].to_lowercase();
        let rest = label
            .trim_start_matches([' ', '.', '#', '(', '['])
            .strip_prefix(&number.to_string())?;
        let name = rest.trim_start_matches([' ', '\t', ':', '=', '.', ')', ']', '-']);
        let is_name =
            name.len() < rest.len() && !is_number(name.split([' ', '\t', ',', ';']).next()?);
        ((word.is_empty() || has("column col field", &word)) && is_name && !name.is_empty())
            .then(|| Heading::new(name))
    };
    let legend_at = |start: usize| {
        let (mut headings, mut end) = (vec![entry(start, 1)?], start + 1);
        for at in (end..lines.len()).filter(|&at| !lines[at].trim().is_empty()) {
            let Some(heading) = entry(at, headings.len() + 1) else { break };
            headings.push(heading);
            end = at + 1;
        }
        (headings.len() > 1).then_some((headings, [start, end]))
    };
    // The one nearest to the rows.
    (0..lines.len()).rev().find_map(legend_at)
}
