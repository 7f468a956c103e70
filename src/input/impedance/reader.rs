//! The columns of an analyser's table, in SI units and radians.

use std::f64::consts::PI;

use super::names::{R, Z};
use crate::Result;
use crate::input::table::units::{ANGLE, FARADS, Unit};
use crate::input::table::{Found, Picker, Quantity, Values, Whole};

/// No input has a capacitance of more, F.
const MOST_FARADS: f64 = 1e-3;
/// Values below this could be a reflection coefficient, and not ohms.
const MOST_REFLECTED: f64 = 2.0;

/// Takes the columns of one table.
pub(super) struct SweepColumns<'a> {
    pub table: &'a Whole,
    pub picker: Picker<'a>,
}

impl SweepColumns<'_> {
    /// A column as it is written. Cells may be like `3.3M` or `9 pF`, unless its unit has a prefix.
    pub fn numbers(
        &self,
        quantity: &Quantity,
        found: Found,
        warnings: &mut Vec<String>,
    ) -> Result<Values> {
        // The column's numbers are still to be converted, so only one in SI can have such cells among them.
        let is_in_si =
            found.convert(1.0) == 1.0 && quantity.units.first().is_some_and(|it| it.size == 1.0);
        let typed = |cell: &str| {
            Some(self.table.own_amount(cell, quantity, found).filter(|_| is_in_si)?.value())
        };
        self.table.numbers_or(found.column, typed, warnings)
    }

    /// Its `values` in SI units and radians, with the sign that its heading gives them.
    fn converted(&self, found: Found, values: Values) -> Values {
        let sign = if self.table.columns.headings[found.column].negated { -1.0 } else { 1.0 };
        values.into_iter().map(|value| Some(sign * found.convert(value?))).collect()
    }

    pub fn take(&mut self, quantity: &Quantity, mut found: Found) -> Result<(Found, Values)> {
        let mut warnings = Vec::new();
        let values = self.numbers(quantity, found, &mut warnings)?;
        self.picker.warnings.extend(warnings);
        if let Some(unit) = quantity.units.first().filter(|_| found.unit.is_none()) {
            self.refuse_doubtful_unit(quantity, found.column, &values)?;
            let is_other = |other: &Unit, factor| (other, factor) != (unit, 1.0);
            self.picker.refuse_unclaimed_unit(quantity, found.column, is_other)?;
            found = self.picker.assume(found, unit);
        }
        self.picker.take(quantity, found);
        Ok((found, self.converted(found, values)))
    }

    /// A column that was not taken, if it plainly holds this quantity.
    pub fn other(&self, quantity: &Quantity) -> Option<(usize, Values)> {
        let mut found = self.picker.find(quantity).ok()??;
        let values = self.numbers(quantity, found, &mut Vec::new()).ok()?;
        if found.unit.is_none() {
            self.refuse_doubtful_unit(quantity, found.column, &values).ok()?;
            found = found.assuming(quantity.units.first()?);
        }
        let is_free = !self.picker.headings[found.column].text.is_empty();
        is_free.then(|| (found.column, self.converted(found, values)))
    }

    /// Refuses a column without a unit whose values do not suit the first of its quantity's units.
    fn refuse_doubtful_unit(
        &self,
        quantity: &Quantity,
        column: usize,
        values: &Values,
    ) -> Result<()> {
        let peak = values.iter().flatten().fold(0.0, |peak, value| value.abs().max(peak));
        let doubt = if quantity.units == ANGLE && peak <= PI && peak > 0.0 {
            "could be in degrees or in radians"
        } else if quantity.units == FARADS && peak > MOST_FARADS {
            "is too large to be in farads"
        } else if [R.key, Z.key].contains(&quantity.key) && peak < MOST_REFLECTED {
            "could be a reflection coefficient, which must be exported as Touchstone; if it is not"
        } else {
            return Ok(());
        };
        let (heading, advice) = (self.picker.heading(column), self.picker.unit_advice(quantity));
        Err(self.picker.refusal(format!("the column {heading} has no unit, and {doubt}: {advice}")))
    }
}
