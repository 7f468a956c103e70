//! The columns that a reader needs, and why a table does not have them.

use super::choices::Choices;
use super::heading::Heading;
use super::picker::Picker;
use super::quantity::Quantity;
use super::row::Row;
use crate::Error;
use crate::input::caps;
use crate::input::encoding::Decoding;

/// A kind of table.
pub(crate) struct Wanted {
    /// Every quantity that it may hold.
    pub known: &'static [&'static Quantity],
    /// The quantities that it must have.
    pub needs: &'static [&'static Quantity],
    /// Sets of further quantities. It must have all of one set.
    pub one_of: &'static [&'static [&'static Quantity]],
    /// Completes "no header was found; expected …".
    pub description: &'static str,
    /// What to tell the user of a table with other headings, if it is known to be of another kind.
    pub advice: fn(&[Heading]) -> Option<String>,
}

impl Wanted {
    /// A table that has every one of these, and nothing optional.
    pub const fn all_of(needs: &'static [&'static Quantity], description: &'static str) -> Self {
        Self { known: needs, needs, one_of: &[&[]], description, advice: |_| None }
    }
}

/// A kind of table, and what the user says of this one.
#[derive(Clone, Copy)]
pub(super) struct Sought<'a> {
    pub wanted: &'a Wanted,
    pub choices: &'a Choices,
}

impl Sought<'_> {
    pub fn accepts(&self, headings: &[Heading]) -> bool {
        let has = |quantity: &&Quantity| {
            self.choices.column(quantity, headings).is_some()
                || !self.choices.drops(quantity)
                    && headings.iter().any(|heading| quantity.is_named_by(heading))
        };
        self.wanted.needs.iter().all(has)
            && self.wanted.one_of.iter().any(|set| set.iter().all(has))
    }

    pub fn is_header(&self, row: &Row) -> bool {
        // A column that is chosen by its number is found in any row, so it cannot show that this is the header.
        let mut by_name = self.choices.clone();
        by_name.columns.retain(|(_, choice)| choice.trim().parse::<usize>().is_err());
        let headings: Vec<Heading> = row.cells().take(caps::COLUMNS).map(Heading::new).collect();
        Sought { choices: &by_name, ..*self }.accepts(&headings)
    }

    /// The refusal of the header on that line, with the choice of columns that it comes closest to.
    pub fn mismatch(&self, headings: &[Heading], line: usize) -> Error {
        let Wanted { known, needs, one_of, advice, .. } = self.wanted;
        if let Err(refusal) = self.choices.check_columns(headings, line) {
            return refusal;
        }
        let picker = Picker::new(headings.to_vec(), &[], line, self.choices, Decoding::default());
        let merit = |set: &&&[&Quantity]| -> usize {
            let merit = |q: &&Quantity| {
                if picker.has(q) { 3 } else { usize::from(picker.likely(q, known).is_some()) }
            };
            set.iter().map(merit).sum()
        };
        let closest = one_of.iter().rev().max_by_key(merit).copied().unwrap_or_default();
        let lacking = needs.iter().chain(closest).copied().filter(|quantity| !picker.has(quantity));
        let lacking: Vec<&Quantity> = lacking.collect();
        let Some(message) = advice(headings).filter(|_| self.choices.is_empty()) else {
            return picker.missing(&lacking, known);
        };
        let line = picker.column_line(&lacking.iter().map(|q| (*q, None)).collect::<Vec<_>>());
        picker.refusal(format!(
            "{message}. If the file does hold what is needed, write {line}, with a column's \
             heading or number for HEADING"
        ))
    }
}
