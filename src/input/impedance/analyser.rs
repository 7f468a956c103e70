//! The tables that impedance analysers, LCR meters and circuit simulators export.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::names::{FREQUENCY, PAIRS, PHASE, Pair, SWEEP, Z};
use super::reader::SweepColumns;
use super::{Sweep, SweepPoint, agreement};
use crate::Result;
use crate::input::table::{self, Choices, Found, Quantity, Values, complex};

pub(super) fn read(bytes: &[u8], choices: &Choices) -> Result<Sweep> {
    let table = table::open_one(bytes, &SWEEP, choices)?.whole()?;
    let mut reader = SweepColumns { table: &table, picker: table.picker(choices) };
    let (_, frequency) = reader.take(&FREQUENCY, reader.picker.require(&FREQUENCY)?)?;
    let points = |admittance: &dyn Fn(usize, f64) -> Option<Complex64>| -> Values<SweepPoint> {
        let point = |row: usize| {
            let (line, frequency) = (table.rows[row].line, frequency[row]?);
            Some(SweepPoint { line, frequency, admittance: admittance(row, TAU * frequency)? })
        };
        (0..table.rows.len()).map(point).collect()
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

    let mut account = reader.picker.finish();
    account.warnings.extend(table.left_out("with a missing value", |row| points[row].is_none()));
    // A logger writes rows at 0 Hz while it waits; one sound row there is a reading at DC.
    let is_at_rest = |point: &SweepPoint| point.frequency == 0.0;
    let at_rest: Vec<_> = points.iter().flatten().copied().filter(is_at_rest).collect();
    if at_rest.len() > 1 || at_rest.iter().any(|point| point.fault().is_some()) {
        let take = |point: &mut Option<SweepPoint>| point.take_if(|p| is_at_rest(p)).is_some();
        let taken: Vec<bool> = points.iter_mut().map(take).collect();
        account.warnings.extend(table.left_out("at 0 Hz", |row| taken[row]));
    }
    Ok(Sweep { points: points.into_iter().flatten().collect(), reference: None, account })
}

impl SweepColumns<'_> {
    /// The impedance in Ω, if one complex column holds it and the user chose no other.
    fn complex(&mut self) -> Result<Option<(Found, Values<Complex64>)>> {
        let mut chosen = self.picker.choices.columns.iter().map(|(key, _)| key.to_lowercase());
        if chosen.any(|key| key != Z.key && key != FREQUENCY.key) {
            return Ok(None);
        }
        let mut picker = self.picker.clone();
        complex::hide_imaginary_parts(self.table, &mut picker);
        let Ok(Some(mut found)) = picker.find(&Z) else { return Ok(None) };
        let values = complex::column(self.table, found.column, &mut picker.warnings)?;
        let Some(mut values) = values else { return Ok(None) };
        if found.unit.is_none() {
            found = picker.assume(found, &Z.units[0]);
        }
        values.iter_mut().flatten().for_each(|z| *z *= found.convert(1.0));
        picker.take(&Z, found);
        self.picker = picker;
        Ok(Some((found, values)))
    }

    /// Changes the sign of a simulated impedance whose resistance is negative.
    fn turn_source_current(&mut self, found: Found, points: &mut [Option<SweepPoint>]) {
        let negative = points.iter().flatten().filter(|point| point.admittance.re < 0.0).count();
        if 2 * negative > points.iter().flatten().count() {
            points.iter_mut().flatten().for_each(|point| point.admittance *= -1.0);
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
        if self.numbers(quantity, found, &mut Vec::new())?.iter().all(Option::is_none) {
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
}
