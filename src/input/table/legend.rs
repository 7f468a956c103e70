//! What the lines around a table say of its columns: their units, or their headings by number.

use std::ops::Range;

use super::heading::{Heading, StatedUnit, UNIT_WORDS};
use super::number::is_number;
use super::quantity::{Grade, HeadingUnit, Quantity};
use super::row::uncommented;
use super::units::{Unit, among};
use super::words::{OVER, Token, has, is_power, tokens, words};

/// First words of a line that gives the units of several columns.
const COLLECTIVE: &str = "unit units densities temperatures voltages impedances";
/// Words of a line that gives a factor.
const SCALED: &str = "x scale scaled scaling factor multiplier multiplied divided times units";

/// A unit and its multiple.
type Multiple = (&'static Unit, f64);

/// The unit that lines such as `Ne: electron density [10^10 m^-3]` or `Units: km, cm-3` give a
/// column. The error is the number of a line that leaves it in doubt.
pub(super) fn unit<'a>(
    notes: impl Iterator<Item = (usize, &'a str)>,
    heading: &Heading,
    quantity: &Quantity,
) -> Result<Option<Multiple>, usize> {
    // What is said of this column by name beats what is said of all.
    let mut stated: [Vec<(Option<Multiple>, usize)>; 2] = Default::default();
    for (number, line) in notes.filter(|_| !quantity.units.is_empty()) {
        let (mut collective, mut listed) = (false, false);
        for text in bare(line).split_inclusive([';', ',']) {
            let (clause, words) = (tokens(text), words(text));
            let first = words.iter().find(|word| *word != "all");
            collective |= first.is_some_and(|word| has(COLLECTIVE, word));
            // `Ne, Ni in cm-3` and `Ne, cm-3` are each one statement.
            let goes_on = listed && (text.contains(" in ") || StatedUnit::of(&clause).is_some());
            let named = after_name(&words, heading, quantity);
            listed =
                text.ends_with(',') && (named == Some(words.len()) || listed && words.len() < 2);
            let named = named.or(goes_on.then_some(0));
            if named.is_some() || collective {
                let said = units_in(&clause[named.unwrap_or(0)..], quantity, named.is_some());
                stated[usize::from(named.is_none())].extend(said.map(|said| (said, number)));
            }
        }
    }
    let Some(said) = stated.iter().find(|said| !said.is_empty()) else { return Ok(None) };
    match said.iter().find(|(unit, _)| unit.is_none() || *unit != said[0].0) {
        Some((_, line)) => Err(*line),
        None => Ok(said[0].0),
    }
}

/// The units of a quantity that a line gives to nothing that is known: neither to a number, nor to
/// one of the `others`.
pub(super) fn unclaimed(line: &str, others: &[&Heading], quantity: &Quantity) -> Vec<Multiple> {
    let unclaimed = |text: &str| {
        let (clause, words) = (tokens(text), words(text));
        let (range, (unit, factor)) = first_unit(&clause, quantity)?;
        let names = |other: &&Heading| other.words.first().is_some_and(|word| words.contains(word));
        let is_letter = words[range.clone()].concat().len() < 2;
        let has_value = clause.iter().skip(range.start.saturating_sub(1)).any(is_plain_number);
        (!is_letter && !has_value && !others.iter().any(names)).then_some((unit, factor))
    };
    bare(line).split(';').filter_map(unclaimed).collect()
}

fn bare(line: &str) -> String {
    uncommented(line).replace('"', " ")
}

fn is_plain_number(token: &Token) -> bool {
    is_number(&token.word) && !is_power(&token.word)
}

/// Where the words go on after naming the column. A short or weak name counts only at their start,
/// or in a list.
fn after_name(words: &[String], heading: &Heading, quantity: &Quantity) -> Option<usize> {
    (0..words.len()).find_map(|start| {
        let before = start.checked_sub(1).map_or("and", |before| words[before].as_str());
        (start + 1..=words.len().min(start + 3)).rev().find(|&end| {
            let name = &words[start..end];
            let length = name.concat().len();
            match quantity.grade(name) {
                // In `voltage in V` the last word is the unit.
                _ if name.len() > 1 && among(quantity.units, &words[end - 1]).is_some() => false,
                grade if grade == Some(Grade::Plain) || name == heading.words => {
                    before == "and" || length > 1 && before != "peak"
                }
                grade => grade == Some(Grade::Weak) && start == 0 && length > 4,
            }
        })
    })
}

fn first_unit(clause: &[Token], quantity: &Quantity) -> Option<(Range<usize>, Multiple)> {
    (0..clause.len()).find_map(|start| {
        (start + 1..=clause.len().min(start + UNIT_WORDS)).rev().find_map(|end| {
            let HeadingUnit::Known(unit, factor) =
                quantity.unit(&StatedUnit::of(&clause[start..end])?)
            else {
                return None;
            };
            Some((start..end, (unit, factor)))
        })
    })
}

/// The first unit of the quantity in a clause; `Some(None)` if a stray power of ten clouds it.
fn units_in(clause: &[Token], quantity: &Quantity, named: bool) -> Option<Option<Multiple>> {
    let Some((range, unit)) = first_unit(clause, quantity) else {
        let scaled = clause.iter().any(|token| has(SCALED, &token.word));
        return (named && scaled && clause.iter().any(|token| is_power(&token.word)))
            .then_some(None);
    };
    // `Start frequency: 10 kHz` gives a value, and says nothing of the column.
    if clause[range.start.saturating_sub(1)..=range.start].iter().any(is_plain_number) {
        return None;
    }
    // `V/Hz` is no voltage.
    let goes_on = clause[range.end..].iter().take(2).any(|token| token.word.ends_with("hz"))
        && clause[range.end - 1..=range.end].iter().any(|token| token.word == OVER);
    let end = (range.end..clause.len()).find(|&at| clause[at].word == "and");
    let stray = (0..end.unwrap_or(clause.len()))
        .any(|at| !range.contains(&at) && is_power(&clause[at].word));
    Some(Some(unit).filter(|_| !stray && !goes_on))
}

/// The headings of a numbered legend, and the indices of its first line and of the line after it.
pub(super) fn numbered(lines: &[String]) -> Option<(Vec<Heading>, [usize; 2])> {
    let entry = |at: usize, number: usize| {
        let line = uncommented(&lines[at]).trim();
        let label = line.trim_start_matches(char::is_alphabetic);
        let word = line[..line.len() - label.len()].to_lowercase();
        let numeral = label.trim_start_matches([' ', '.', '#', '(', '[']);
        let rest = numeral.strip_prefix(&number.to_string())?;
        let name = rest.trim_start_matches([' ', '\t', ':', '=', '.', ')', ']', '-']);
        let is_name =
            name.len() < rest.len() && !is_number(name.split([' ', '\t', ',', ';']).next()?);
        ((word.is_empty() || has("column col field", &word)) && is_name && !name.is_empty())
            .then(|| Heading::new(name))
    };
    let legend_at = |start: usize, first: usize| {
        let (mut headings, mut end) = (vec![entry(start, first)?], start + 1);
        for at in (end..lines.len()).filter(|&at| !lines[at].trim().is_empty()) {
            let Some(heading) = entry(at, headings.len() + first) else { break };
            headings.push(heading);
            end = at + 1;
        }
        (headings.len() > 1).then_some((headings, [start, end]))
    };
    // Numbered from 0 or from 1, whichever is nearest to the rows.
    let last_from = |first| (0..lines.len()).rev().find_map(|at| legend_at(at, first));
    (0..2).filter_map(last_from).max_by_key(|(headings, [_, end])| (*end, headings.len()))
}
