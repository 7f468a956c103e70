//! The values of a column together with their units, which a cell may state for itself.

use super::heading::StatedUnit;
use super::number::{self, Cell, Marks};
use super::quantity::HeadingUnit;
use super::units::Unit;
use super::{Found, Picker, Quantity, Values, Whole, is_marker};
use crate::Result;
use crate::units;
use crate::units::Dimension::{Capacitance, Frequency, Resistance};

/// A longer cell is prose, and no number is sought in it.
const LONGEST_CELL: usize = 40;

/// A number of some unit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Amount {
    pub number: f64,
    pub unit: &'static Unit,
}

impl Amount {
    /// In the first of its quantity's units.
    pub fn value(self) -> f64 {
        self.unit.convert(self.number)
    }
}

impl Whole {
    /// A `cell` of the column `found` that has a unit of its own, as `22 pF` and `-3 dB` do. It may also be like
    /// `22p` or `4k7`, unless the column's unit has a prefix too.
    pub fn own_amount(&self, cell: &str, quantity: &Quantity, found: Found) -> Option<Amount> {
        let has_commas = self.columns.decimal_mark(found.column) == Some(',');
        let with_point = if has_commas { cell.replace(',', ".") } else { cell.to_owned() };
        let dimension = quantity.units.first().and_then(|unit| unit.dimension);
        let dimension = dimension.filter(|it| [Resistance, Capacitance, Frequency].contains(it));
        let with_symbol = || {
            let (digits, unit) = cell.char_indices().rev().find_map(|(at, _)| {
                let (digits, unit) = cell.split_at(at);
                let marks = if has_commas { Marks::COMMA } else { Marks::POINT };
                let Cell::Number(digits) = number::parse(digits.trim_end(), marks) else {
                    return None;
                };
                Some((digits, unit))
            })?;
            let stated = StatedUnit::parse(unit).filter(|stated| stated.factor == 1.0)?;
            let HeadingUnit::Known(unit, count) = quantity.unit(&stated) else { return None };
            Some(Amount { number: digits * count, unit })
        };
        let with_prefix = || {
            let unit = quantity.units.first().filter(|_| found.convert(1.0) == 1.0)?;
            Some(Amount { number: units::parse(&with_point, dimension?).ok()?, unit })
        };
        // A small `m` before ohms or hertz is meant as mega as often as milli, so such a cell is not read.
        if dimension.is_some_and(|dimension| units::is_milli(&with_point, dimension)) {
            return None;
        }
        (cell.len() <= LONGEST_CELL).then(|| with_symbol().or_else(with_prefix))?
    }

    /// Takes the column `found`. Each cell is an amount, nothing, or what is wrong with it. A plain number needs
    /// the column to have a unit.
    pub fn take_cells(
        &self,
        picker: &mut Picker,
        quantity: &Quantity,
        found: Found,
    ) -> Result<Vec<std::result::Result<Option<Amount>, String>>> {
        let column = found.column;
        let is_negated = self.columns.headings[column].negated && !found.is_given();
        let sign = if is_negated { -1.0 } else { 1.0 };
        let mut cells = Vec::with_capacity(self.rows.len());
        for row in &self.rows {
            cells.push(match (self.columns.read_surely(row, column)?, found.unit) {
                (Cell::Number(number), _) if is_marker(number) => Ok(None),
                (Cell::Number(number), Some(unit)) => {
                    Ok(Some(Amount { number: sign * found.factor * number, unit }))
                }
                (Cell::Number(_), None) => return Err(picker.lacks_unit(quantity, column)),
                (Cell::Text, _) => match self.own_amount(row.cell(column), quantity, found) {
                    Some(own) => Ok(Some(Amount {
                        number: sign * found.factor.signum() * own.number,
                        ..own
                    })),
                    None => {
                        Err(format!("{} is not a number", self.columns.cell_named(row, column)))
                    }
                },
                (Cell::Missing | Cell::Ambiguous, _) => Ok(None),
            });
        }
        picker.take(quantity, found);
        Ok(cells)
    }

    /// The same, without its [bad cells](Self::mostly_sound).
    pub fn take_amounts(
        &self,
        picker: &mut Picker,
        quantity: &Quantity,
        found: Found,
    ) -> Result<Values<Amount>> {
        let cells = self.take_cells(picker, quantity, found)?;
        self.mostly_sound(cells, "correct it or leave it empty", &mut picker.warnings)
    }

    /// The same, in the first of the quantity's units.
    pub fn take(&self, picker: &mut Picker, quantity: &Quantity, found: Found) -> Result<Values> {
        let amounts = self.take_amounts(picker, quantity, found)?;
        Ok(amounts.into_iter().map(|amount| amount.map(Amount::value)).collect())
    }
}
