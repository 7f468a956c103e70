//! The tables that impedance analysers, LCR meters and circuit simulators export.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::names::{FREQUENCY, PAIRS, PHASE, Pair, R, SWEEP, Z};
use super::{Measurement, Sweep, agreement, complex};
use crate::Result;
use crate::input::table::units::{ANGLE, FARADS, OHMS, Unit};
use crate::input::table::{self, Choices, Found, Heading, Picker, Quantity, Row, Whole};
use crate::units::{
    self,
    Dimension::{Capacitance, Frequency, Resistance},
};
use crate::wording::counted;

type Values = Vec<Option<f64>>;

/// Takes the columns of one table.
pub(super) struct Reader<'a> {
    pub table: &'a Whole,
    pub picker: Picker<'a>,
}

pub(super) fn read(bytes: &[u8], choices: &Choices) -> Result<Sweep> {
    let table = table::open_one(bytes, &SWEEP, choices)?.whole()?;
    let mut reader = Reader { table: &table, picker: table.picker(choices) };
    let (_, frequency) = reader.take(&FREQUENCY, reader.picker.require(&FREQUENCY)?)?;
    let points =
        |admittance: &dyn Fn(usize, f64) -> Option<Complex64>| -> Vec<(usize, Measurement)> {
            let point = |(row, frequency): (usize, &Option<f64>)| {
                let (line, frequency) = (table.rows[row].line, (*frequency)?);
                Some((
                    row,
                    Measurement { line, frequency, admittance: admittance(row, TAU * frequency)? },
                ))
            };
            frequency.iter().enumerate().filter_map(point).collect()
        };
    let mut points = match reader.complex()? {
        Some((found, impedance)) => {
            let mut points = points(&|row, _| Some(impedance[row]?.inv()));
            reader.turn_source_current(found, &mut points);
            points
        }
        None => {
            let (([a, b], admittance), found) = reader.pair()?;
            reader.refuse_half_stated([a, b], found)?;
            let ((first, x), (second, y)) = (reader.take(a, found[0])?, reader.take(b, found[1])?);
            let mut points = points(&|row, omega| Some(admittance(x[row]?, y[row]?, omega)));
            if table.columns.headings[first.column].text.contains(")/") {
                reader.turn_source_current(first, &mut points);
            }
            agreement::check(&mut reader, [(a, first), (b, second)], &points)?;
            points
        }
    };

    let mut warnings = table.warnings.clone();
    let read = reader.picker.finish(&mut warnings);
    let gaps = table.rows.len() - points.len();
    if gaps > 0 {
        let row = points.iter().zip(0..).take_while(|((row, _), at)| row == at).count();
        let (rows, first) = (counted(gaps, "row"), table.rows[row].line);
        warnings.push(format!("left out {rows} with a missing value, starting at line {first}"));
    }
    // A logger writes rows at 0 Hz while it waits; one sound row there is a reading at DC.
    let at_rest: Vec<Measurement> =
        points.iter().map(|p| p.1).filter(|p| p.frequency == 0.0).collect();
    if at_rest.len() > 1 || at_rest.iter().any(|point| point.fault().is_some()) {
        points.retain(|(_, point)| point.frequency != 0.0);
        let (rows, first) = (counted(at_rest.len(), "row"), at_rest[0].line);
        warnings.push(format!("left out {rows} at 0 Hz, starting at line {first}"));
    }
    let points = points.into_iter().map(|(_, point)| point).collect();
    Ok(Sweep { points, reference: None, read, warnings })
}

impl Reader<'_> {
    /// The impedance in Ω, if one complex column holds it and the user chose no other.
    fn complex(&mut self) -> Result<Option<(Found, complex::Values)>> {
        let chosen = self.picker.choices.columns.iter().map(|(key, _)| key.to_lowercase());
        if chosen.into_iter().any(|key| key != Z.key && key != FREQUENCY.key) {
            return Ok(None);
        }
        let mut picker = self.picker.clone();
        for at in (0..picker.headings.len()).filter(|&at| complex::has_twin(self.table, at)) {
            picker.headings[at + 1] = Heading::default();
        }
        let Ok(Some(mut found)) = picker.find(&Z) else { return Ok(None) };
        let Some(mut values) = complex::column(self.table, found.column)? else { return Ok(None) };
        if found.unit.is_none() {
            found = picker.assume(found, &Z.units[0]);
        }
        values.iter_mut().flatten().for_each(|z| *z *= found.convert(1.0));
        picker.take(&Z, found);
        self.picker = picker;
        Ok(Some((found, values)))
    }

    /// Changes the sign of a simulated impedance whose resistance is negative.
    fn turn_source_current(&mut self, found: Found, points: &mut [(usize, Measurement)]) {
        if points.iter().filter(|(_, point)| point.admittance.re < 0.0).count() * 2 > points.len() {
            points.iter_mut().for_each(|(_, point)| point.admittance *= -1.0);
            self.picker.warnings.push(format!(
                "changed the sign of {}, whose resistance is negative: SPICE counts the current \
                 that flows into a source",
                self.picker.heading(found.column)
            ));
        }
    }

    /// Refuses to assume ohms for `X` beside `R (kΩ)`.
    fn refuse_half_stated(&self, pair: [&Quantity; 2], found: [Found; 2]) -> Result<()> {
        let is_doubtful = |&at: &usize| {
            pair[0].units == pair[1].units
                && found[at].unit.is_none()
                && found[1 - at].convert(1.0).abs() != 1.0
        };
        let Some(at) = (0..2).find(is_doubtful) else { return Ok(()) };
        let [bare, other] = [at, 1 - at].map(|at| self.picker.heading(found[at].column));
        let advice = self.picker.unit_advice(pair[at]);
        Err(self.picker.refusal(format!("{other} has a unit, but {bare} has none; {advice}")))
    }

    /// The first usable pair among those that hold the most of the user's choices.
    fn pair(&self) -> Result<(Pair, [Found; 2])> {
        let picker = &self.picker;
        let count = |([a, b], _): &Pair, test: &dyn Fn(&Quantity) -> bool| {
            usize::from(test(a)) + usize::from(test(b))
        };
        let chosen = |pair: &Pair| count(pair, &|quantity| picker.is_chosen(quantity));
        let most = PAIRS.iter().map(chosen).max().unwrap_or(0);
        let candidates = || PAIRS.into_iter().filter(|pair| chosen(pair) == most);
        let mut refusal = None;
        for pair @ ([a, b], _) in candidates().filter(|pair| count(pair, &|q| picker.has(q)) == 2) {
            match self.usable(a).and_then(|a| Ok([a, self.usable(b)?])) {
                Ok(found) => return Ok((pair, found)),
                Err(error) => refusal = refusal.or(Some(error)),
            }
        }
        Err(refusal.unwrap_or_else(|| {
            let closest = candidates().rev().max_by_key(|pair| count(pair, &|q| picker.has(q)));
            let lacking = closest.iter().flat_map(|pair| pair.0).filter(|q| !picker.has(q));
            picker.missing(&lacking.collect::<Vec<_>>(), SWEEP.known)
        }))
    }

    fn usable(&self, quantity: &Quantity) -> Result<Found> {
        let (found, picker) = (self.picker.require(quantity)?, &self.picker);
        let heading = picker.heading(found.column);
        if self.numbers(quantity, found)?.iter().all(Option::is_none) {
            return Err(picker.refusal(format!(
                "the column {heading} is empty; export the sweep again with the {}",
                quantity.what
            )));
        }
        let is_plain_phase = quantity.key == PHASE.key && !picker.is_chosen(quantity);
        match agreement::other_owner(self.table, found.column).filter(|_| is_plain_phase) {
            Some(owner) => Err(picker.refusal(format!(
                "the phase in {heading} belongs to {}, and not to the impedance; export R and X, \
                 or Touchstone data, or head the impedance's own phase `Z phase (deg)`",
                picker.heading(owner)
            ))),
            None => Ok(found),
        }
    }

    /// A column as it is written. Cells may be like `3.3M` or `9 pF`, unless its unit has a prefix.
    fn numbers(&self, quantity: &Quantity, found: Found) -> Result<Values> {
        let kinds = [(OHMS, Resistance), (FARADS, Capacitance), (FREQUENCY.units, Frequency)];
        let is_ours = |(units, _): &(_, _)| quantity.units == *units && found.convert(1.0) == 1.0;
        let kind = kinds.into_iter().find(is_ours).map(|(_, kind)| kind);
        let number = |row: &Row| {
            let cell = row.cell(found.column);
            // A small `m` is as often meant for mega.
            let is_milli = || cell.replace("hm", "").replace("meg", "").contains('m');
            let typed = || units::parse(cell, kind.filter(|_| !is_milli())?).ok();
            let read = self.table.columns.number(row, found.column);
            let value = read.or_else(|refusal| typed().map(Some).ok_or(refusal))?;
            // Instruments write 9.9e37 for an overload.
            Ok(value.filter(|value| value.abs() < 1e30))
        };
        self.table.rows.iter().map(number).collect()
    }

    /// A column in SI units and radians, with the sign that its heading gives it.
    fn converted(&self, quantity: &Quantity, found: Found) -> Result<Values> {
        let sign = if self.table.columns.headings[found.column].negated { -1.0 } else { 1.0 };
        let values = self.numbers(quantity, found)?.into_iter();
        Ok(values.map(|value| Some(sign * found.convert(value?))).collect())
    }

    fn take(&mut self, quantity: &Quantity, mut found: Found) -> Result<(Found, Values)> {
        if let Some(unit) = quantity.units.first().filter(|_| found.unit.is_none()) {
            self.refuse_doubtful_unit(quantity, found)?;
            let is_other = |other: &Unit, factor| (other, factor) != (unit, 1.0);
            self.picker.refuse_unclaimed_unit(quantity, found.column, is_other)?;
            found = self.picker.assume(found, unit);
        }
        self.picker.take(quantity, found);
        Ok((found, self.converted(quantity, found)?))
    }

    /// A column that was not taken, if it plainly holds this quantity.
    pub fn other(&self, quantity: &Quantity) -> Option<(usize, Values)> {
        let mut found = self.picker.find(quantity).ok()??;
        if found.unit.is_none() {
            self.refuse_doubtful_unit(quantity, found).ok()?;
            found = found.assuming(quantity.units.first()?);
        }
        let is_free = !self.picker.headings[found.column].text.is_empty();
        Some((found.column, self.converted(quantity, found).ok().filter(|_| is_free)?))
    }

    /// Refuses a column without a unit whose values do not suit the first of its quantity's units.
    fn refuse_doubtful_unit(&self, quantity: &Quantity, found: Found) -> Result<()> {
        let column = found.column;
        let peak =
            self.numbers(quantity, found)?.iter().flatten().fold(0.0, |peak, v| v.abs().max(peak));
        let doubt = if quantity.units == ANGLE && peak <= PI && peak > 0.0 {
            "could be in degrees or in radians"
        } else if quantity.units == FARADS && peak > 1e-3 {
            "is too large to be in farads"
        } else if [R.key, Z.key].contains(&quantity.key) && peak < 2.0 {
            "could be a reflection coefficient, which must be exported as Touchstone; if it is not"
        } else {
            return Ok(());
        };
        let (heading, advice) = (self.picker.heading(column), self.picker.unit_advice(quantity));
        Err(self.picker.refusal(format!("the column {heading} has no unit, and {doubt}: {advice}")))
    }
}
