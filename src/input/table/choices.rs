//! The columns and units that a user names, and the words in which to name them.

use super::heading::{Heading, StatedUnit};
use super::quantity::{HeadingUnit, Quantity};
use super::units::{CLOCK, ONE, Unit};
use crate::wording::{listed, quoted};
use crate::{Error, Result};

/// Where a user's choices are written.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum Syntax {
    /// `--column ne=ELEC_dens`
    #[default]
    Flags,
    /// `columns: {ne: ELEC_dens}`
    Scenario,
    /// Nowhere: the names of arrays fix their quantities and their units.
    Arrays,
}

/// A quantity, and its column if that is known.
pub(super) type Pick<'a> = (&'a Quantity, Option<usize>);

/// What a user says of a file's columns. Each pair starts with the key of a [`Quantity`].
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Choices {
    /// A heading, its name alone, the column's number from 1, or `none`.
    pub columns: Vec<(String, String)>,
    pub units: Vec<(String, String)>,
    pub syntax: Syntax,
    /// What stood before each key, for a file that shares another's choices.
    prefix: &'static str,
}

impl Choices {
    pub const fn new(syntax: Syntax) -> Self {
        Self { columns: Vec::new(), units: Vec::new(), syntax, prefix: "" }
    }

    pub fn is_empty(&self) -> bool {
        self.columns.is_empty() && self.units.is_empty()
    }

    /// Whether any column is chosen by its number.
    pub fn has_numbered_column(&self) -> bool {
        self.columns.iter().any(|(_, choice)| choice.trim().parse::<usize>().is_ok())
    }

    /// The choices whose keys do not start with `prefix`, and those whose keys do.
    pub fn split(&self, prefix: &'static str) -> [Self; 2] {
        let moved = |pairs: &mut Vec<(String, String)>| {
            let moved = pairs.extract_if(.., |(key, _)| key.starts_with(prefix));
            moved.map(|(key, value)| (key[prefix.len()..].to_owned(), value)).collect()
        };
        let mut own = self.clone();
        let (columns, units) = (moved(&mut own.columns), moved(&mut own.units));
        [own, Self { columns, units, syntax: self.syntax, prefix }]
    }

    /// Refuses a key that is none of `known` or comes twice, and a unit that is not its quantity's.
    pub fn check(&self, known: &[&Quantity]) -> Result<()> {
        for pairs in [&self.columns, &self.units] {
            for (at, (key, _)) in pairs.iter().enumerate() {
                let name = quoted(&format!("{}{key}", self.prefix));
                if known.iter().all(|quantity| !quantity.key.eq_ignore_ascii_case(key)) {
                    let keys: Vec<&str> = known.iter().map(|quantity| quantity.key).collect();
                    let keys = keys.join(", ");
                    let message = format!("{name} is no quantity of this file; use one of {keys}");
                    return Err(Error::input(message));
                }
                if pairs[..at].iter().any(|(other, _)| other.eq_ignore_ascii_case(key)) {
                    return Err(Error::input(format!("{name} is given twice; keep one")));
                }
            }
        }
        known.iter().try_for_each(|quantity| self.unit(quantity).map(drop))
    }

    /// Refuses a choice that fits no column or several, and a column that is chosen twice.
    /// `line` is that of the header.
    pub fn check_columns(&self, headings: &[Heading], line: usize) -> Result<()> {
        let mut taken = Vec::new();
        for (key, choice) in &self.columns {
            let fault = match matching(choice, headings)[..] {
                [column] if !taken.contains(&column) => {
                    taken.push(column);
                    continue;
                }
                [] if is_none(choice) => continue,
                [_] => "is chosen for another quantity too",
                [] => "is no column",
                _ => "fits several columns, so give its whole heading or its number",
            };
            let (choice, key) = (quoted(choice), format!("{}{key}", self.prefix));
            let all = listed(headings.iter().map(|heading| quoted(&heading.text)));
            let message = format!("{choice}, chosen for `{key}`, {fault}; the columns are {all}");
            return Err(Error::input(message).at_line(line));
        }
        Ok(())
    }

    /// The column chosen for a quantity.
    pub fn column(&self, quantity: &Quantity, headings: &[Heading]) -> Option<usize> {
        matching(value(&self.columns, quantity)?, headings).first().copied()
    }

    /// Whether the user says that no column holds a quantity.
    pub fn drops(&self, quantity: &Quantity) -> bool {
        value(&self.columns, quantity).is_some_and(is_none)
    }

    /// The columns chosen for any quantity.
    pub fn chosen(&self, headings: &[Heading]) -> Vec<usize> {
        self.columns.iter().flat_map(|(_, choice)| matching(choice, headings)).collect()
    }

    /// The unit given for a quantity, and its multiple: negative after a minus sign.
    pub(super) fn unit(&self, quantity: &Quantity) -> Result<Option<(&'static Unit, f64)>> {
        let Some(text) = value(&self.units, quantity) else { return Ok(None) };
        let unsigned = text.trim_start_matches(['-', '−']);
        let sign = if unsigned.len() < text.len() { -1.0 } else { 1.0 };
        let (number, rest) = unsigned.split_once(' ').unwrap_or((unsigned, ""));
        let multiple = number.parse().ok().filter(|number: &f64| number.is_normal());
        let stated = StatedUnit::parse(if multiple.is_some() { rest } else { unsigned });
        let (unit, factor) = match stated.map(|stated| quantity.unit(&stated)) {
            Some(HeadingUnit::Known(unit, factor)) => (unit, factor),
            _ if multiple.is_some() && quantity.units.is_empty() && rest.is_empty() => (&ONE, 1.0),
            _ => {
                let (text, what, known) = (quoted(text), quantity.what, symbols(quantity));
                let message = format!("{text} is no unit of the {what}, which takes {known}");
                return Err(Error::input(message));
            }
        };
        Ok(Some((unit, sign * factor * multiple.unwrap_or(1.0))))
    }

    /// The unit given for a quantity, in the first of its units.
    pub fn size_of_unit(&self, quantity: &Quantity) -> Result<Option<f64>> {
        Ok(self.unit(quantity)?.map(|(unit, factor)| unit.convert(factor)))
    }

    /// What to write to choose these columns; `None` leaves a heading for the user to put in.
    pub fn column_line(&self, picks: &[Pick], headings: &[Heading]) -> String {
        let name = |column: usize| {
            let text = &headings[column].text;
            let usable = matching(text, headings) == [column] && !text.contains(char::is_control);
            if usable { text.clone() } else { (column + 1).to_string() }
        };
        let picks = picks.iter().map(|(q, column)| (q.key, column.map_or("HEADING".into(), name)));
        self.line("column", &self.columns, picks.collect())
    }

    /// Where columns are chosen.
    pub fn columns_word(&self) -> &'static str {
        if self.syntax == Syntax::Flags { "`--column`" } else { "`columns:`" }
    }

    /// What to write to leave a quantity's column unread.
    pub fn drop_line(&self, quantity: &Quantity) -> String {
        self.line("column", &self.columns, vec![(quantity.key, "none".to_owned())])
    }

    /// What to write to give a quantity that unit.
    pub fn unit_line(&self, quantity: &Quantity, unit: &str) -> String {
        self.line("unit", &self.units, vec![(quantity.key, unit.to_owned())])
    }

    /// The choices in `given` that `new` does not replace, and then those in `new`.
    fn line(&self, word: &str, given: &[(String, String)], new: Vec<(&str, String)>) -> String {
        let kept =
            given.iter().filter(|(key, _)| new.iter().all(|(k, _)| !k.eq_ignore_ascii_case(key)));
        let pairs = kept.map(|(k, v)| (k.as_str(), v)).chain(new.iter().map(|(k, v)| (*k, v)));
        let written = pairs.map(|(key, value)| {
            let plain = value.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
                && !["null", "-"].contains(&value.to_lowercase().as_str());
            let prefix = self.prefix;
            match self.syntax {
                Syntax::Flags if plain => format!("--{word} {prefix}{key}={value}"),
                Syntax::Flags if value.contains(['"', '$', '`', '\\', '!']) => {
                    format!("--{word} '{prefix}{key}={}'", value.replace('\'', r"'\''"))
                }
                Syntax::Flags => format!("--{word} \"{prefix}{key}={value}\""),
                _ if plain => format!("{prefix}{key}: {value}"),
                _ => format!("{prefix}{key}: '{}'", value.replace('\'', "''")),
            }
        });
        let written: Vec<String> = written.collect();
        match self.syntax {
            Syntax::Flags => format!("`{}`", written.join(" ")),
            Syntax::Scenario => format!("`{word}s: {{{}}}` beside `file:`", written.join(", ")),
            Syntax::Arrays => "the values in the unit of their name".to_owned(),
        }
    }
}

/// The units of a quantity's numbers, for a message.
pub(super) fn symbols(quantity: &Quantity) -> String {
    let units = quantity.units.iter().take_while(|unit| **unit != CLOCK).map(|unit| unit.symbol);
    if quantity.units.is_empty() {
        "no unit".to_owned()
    } else {
        listed(units).replace(" and ", " or ")
    }
}

pub(super) fn is_none(choice: &str) -> bool {
    choice.trim().eq_ignore_ascii_case("none")
}

fn value<'a>(pairs: &'a [(String, String)], quantity: &Quantity) -> Option<&'a str> {
    let pair = pairs.iter().find(|(key, _)| key.eq_ignore_ascii_case(quantity.key));
    pair.map(|(_, value)| value.trim())
}

/// The columns that a choice fits, by the first of its readings that fits any.
fn matching(choice: &str, headings: &[Heading]) -> Vec<usize> {
    type Fits<'a> = &'a dyn Fn(usize, &Heading) -> bool;
    let (choice, typed) = (choice.trim(), Heading::new(choice));
    let spelling = |heading: &Heading| heading.unit.as_ref().map(|unit| unit.spelling.clone());
    let readings: [Fits; 4] = [
        &|_, heading| heading.text == choice,
        &|_, heading| heading.text.to_lowercase() == choice.to_lowercase(),
        &|column, _| choice.parse() == Ok(column + 1),
        &|_, heading| {
            !typed.words.is_empty()
                && (heading.words == typed.words || heading.stem() == typed.words)
                && typed.leg.is_none_or(|leg| heading.leg == Some(leg))
                && (typed.unit.is_none() || spelling(&typed) == spelling(heading))
        },
    ];
    let fitting = |fits: &Fits| -> Vec<usize> {
        (0..headings.len()).filter(|&at| !choice.is_empty() && fits(at, &headings[at])).collect()
    };
    readings.iter().map(fitting).find(|columns| !columns.is_empty()).unwrap_or_default()
}
