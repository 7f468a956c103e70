//! A column of a table to checked values in known units, with its missing-value markers removed.

use std::f64::consts::TAU;

use super::{names, place};
use crate::constants::{CHARGE, ELECTRON_MASS, EPSILON_0};
use crate::input::table::units::{ELECTRONVOLT, FLUX_DENSITY, KELVIN, KM, MASS, METRE, RATE};
use crate::input::table::units::{PER_CM3, PER_M3, Unit};
use crate::input::table::{
    Found, Heading, Picker, Quantity, Syntax, Values, Whole, drop_nines, has,
};
use crate::ionosphere::builtin;
use crate::wording::{brief, listed, quoted, rounded};
use crate::{Error, Result};

/// A profile that reaches this altitude (km) has at least this density (m⁻³) somewhere.
const F_REGION: f64 = 200.0;
const LEAST_PEAK: f64 = 1e9;
/// One that reaches this altitude (km) has at least this density in cm⁻³, unless it is unusually thin.
const E_REGION: f64 = 100.0;
const LEAST_USUAL: f64 = 50.0;

/// How a column's values are judged.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// Converted to km.
    Altitude,
    /// Converted to m⁻³.
    PlasmaDensity,
    /// Converted to m⁻³. Its unit shows by comparison with the whole air's usual density.
    AirDensity,
    /// Converted to m⁻³. Without a unit of its own, it has that of the last [`Kind::AirDensity`].
    MinorDensity,
    /// Converted to K.
    Temperature,
    /// The ratio of two temperatures.
    Ratio,
    /// Converted to amu.
    Mass,
    /// Converted to 1/s.
    Rate,
    /// Converted to nT.
    Field,
}

impl Kind {
    /// The range outside which the results must be a mistake.
    fn range(self) -> [f64; 2] {
        match self {
            Self::Altitude => [0.0, 50_000.0],
            Self::PlasmaDensity => [0.0, 1e14],
            Self::AirDensity | Self::MinorDensity => [0.0, 1e26],
            Self::Temperature => [20.0, 3e4],
            Self::Ratio => [0.1, 30.0],
            Self::Mass => [0.99, 1000.0],
            Self::Rate => [0.0, 1e13],
            Self::Field => [0.0, 1e6],
        }
    }

    /// The least number such as 999 that may be a marker, and the factor by which true values change from
    /// row to row.
    fn nines(self) -> (f64, f64) {
        match self {
            Self::Mass | Self::Ratio => (99.0, 1.25),
            Self::Altitude | Self::Temperature | Self::Field => (999.0, 1.25),
            _ => (999.0, 3.0),
        }
    }
}

/// Takes the columns of one table.
pub(super) struct ProfileColumns<'a> {
    pub table: &'a Whole,
    pub picker: Picker<'a>,
    /// The altitude of each row in km, once that column has been taken.
    pub km: Values,
    air: Option<Found>,
}

impl<'a> ProfileColumns<'a> {
    pub fn new(table: &'a Whole, picker: Picker<'a>) -> Result<Self> {
        let mut reader = Self { table, picker, km: Vec::new(), air: None };
        let found = reader.picker.require(&names::ALTITUDE)?;
        reader.km = reader.convert(found, &names::ALTITUDE, Kind::Altitude)?;
        Ok(reader)
    }

    /// The electron density, or else the density that its logarithm or the plasma frequency gives.
    pub fn electron_density(&mut self) -> Result<Values> {
        let forms @ [plain, log, frequency] =
            [&names::NE, &names::LOG_NE, &names::PLASMA_FREQUENCY];
        let picker = &self.picker;
        let is_there = |form: &&Quantity| picker.find(form).map_or(true, |found| found.is_some());
        let chosen = forms.into_iter().find(|form| picker.is_chosen(form));
        let form = chosen
            .or(forms.into_iter().find(is_there))
            .or(forms.into_iter().find(|form| picker.has(form)))
            .unwrap_or(plain);
        if form.key == frequency.key {
            // n_e = ε₀ m_e (2π f_p)² / e², in SI units.
            let density = |hertz: f64| EPSILON_0 * ELECTRON_MASS * (TAU * hertz / CHARGE).powi(2);
            let found = self.picker.take_with_unit(frequency)?;
            let values = self.positive(found.column, Kind::PlasmaDensity)?.into_iter();
            let values = values.map(|value| Some(density(found.convert(value?)))).collect();
            return self.within_range(values, found.column, frequency, Kind::PlasmaDensity);
        }
        let mut columns = picker.choices.column(form, &self.table.columns.headings).into_iter();
        let is_frequency = |h: &Heading| frequency.is_named_by(h) || frequency.has_unit_of(h);
        if let Some(column) = columns.find(|at| is_frequency(&self.table.columns.headings[*at])) {
            let (name, line) =
                (picker.heading(column), self.choose_instead(form, frequency, column));
            return Err(picker.refusal(format!(
                "the column {name} is headed like a plasma frequency; write {line}"
            )));
        }
        let found = picker.require(form)?;
        if form.key != log.key {
            return self.convert(found, plain, Kind::PlasmaDensity);
        }
        let mut values = self.positive(found.column, Kind::Ratio)?;
        values.iter_mut().flatten().for_each(|value| *value = 10_f64.powf(*value));
        self.in_unit(values, found, log, Kind::PlasmaDensity)
    }

    /// What to write to take a column as the quantity `new`, and no longer as `old`.
    fn choose_instead(&self, old: &Quantity, new: &Quantity, column: usize) -> String {
        let mut others = self.picker.choices.clone();
        others.columns.retain(|(key, _)| !key.eq_ignore_ascii_case(old.key));
        others.column_line(&[(new, Some(column))], &self.table.columns.headings)
    }

    /// The column of a quantity; all missing if there is none.
    pub fn take(&mut self, quantity: &Quantity, kind: Kind) -> Result<Values> {
        match self.picker.find(quantity)? {
            Some(found) => self.convert(found, quantity, kind),
            None => Ok(vec![None; self.table.rows.len()]),
        }
    }

    /// A column as it is written, with negative and absurd values as missing.
    pub fn raw(&mut self, column: usize) -> Result<Values> {
        // MSIS writes 9.999e-38 for "no value".
        let real = |value: &f64| *value == 0.0 || (1e-35..1e30).contains(value);
        let values = self.table.numbers(column, &mut self.picker.warnings)?;
        Ok(values.iter().map(|value| value.filter(real)).collect())
    }

    /// What was read. Columns of numbers that have no known use go into a warning too.
    pub fn finish(mut self, warnings: &mut Vec<String>) -> String {
        // The place and the time are read apart from the quantities.
        let apart = self.picker.headings.iter_mut().filter(|h| place::is_place_or_time(h));
        apart.for_each(|heading| *heading = Heading::default());
        let choices = self.picker.choices;
        let is_unknown = |(column, heading): &(usize, &Heading)| {
            self.table.columns.holds_numbers(*column)
                && !["Ne/NmF2", "t/%"].iter().any(|iri| heading.text.eq_ignore_ascii_case(iri))
                && heading.words.first().is_some_and(|word| !has(names::IRRELEVANT, word))
                && !names::PLASMA.known.iter().any(|q| choices.drops(q) && q.is_named_by(heading))
        };
        let unknown = listed(self.picker.free().filter(is_unknown).map(|(_, h)| quoted(&h.text)));
        let account = self.picker.finish();
        warnings.extend(account.warnings);
        if !unknown.is_empty() {
            let key = choices.columns_word();
            warnings.push(format!(
                "did not recognise, and did not use, {unknown}; {key} can name a column"
            ));
        }
        account.read
    }

    /// A column without its markers.
    fn positive(&mut self, column: usize, kind: Kind) -> Result<Values> {
        let mut values = self.raw(column)?;
        // A field of zero throughout is meant; among other values, zero marks a gap.
        let no_field = kind == Kind::Field && values.iter().flatten().all(|value| *value == 0.0);
        if kind != Kind::Altitude && !no_field {
            values.iter_mut().for_each(|value| *value = value.filter(|value| *value > 0.0));
        }
        let (least, step) = kind.nines();
        drop_nines(&mut values, least, step);
        Ok(values)
    }

    fn convert(&mut self, found: Found, quantity: &Quantity, kind: Kind) -> Result<Values> {
        let values = self.positive(found.column, kind)?;
        self.in_unit(values, found, quantity, kind)
    }

    /// Takes the column of these values, and converts them.
    fn in_unit(
        &mut self,
        mut values: Values,
        mut found: Found,
        quantity: &Quantity,
        kind: Kind,
    ) -> Result<Values> {
        let heading = self.picker.heading(found.column);
        // One absurd density must not decide the unit.
        let scaled = || values.iter().flatten().map(|value| value * found.factor);
        let sound =
            scaled().filter(|value| kind != Kind::PlasmaDensity || *value <= kind.range()[1]);
        let Some(peak) = sound.reduce(f64::max).or(scaled().reduce(f64::max)) else {
            self.picker.take(quantity, found);
            return Ok(values);
        };
        // In cm⁻³, a value that would be absurd as a logarithm is just a thin plasma.
        let is_thin_for_sure = found.unit == Some(&PER_CM3)
            && (found.is_given() || found.convert(10_f64.powf(peak)) > kind.range()[1]);
        if kind == Kind::PlasmaDensity
            && peak < LEAST_USUAL
            && self.reaches(E_REGION, &values)
            && !is_thin_for_sure
        {
            return Err(self.too_thin(found, quantity, peak));
        }
        let likely = self.likely_unit(kind, peak, found.factor, &values);
        if found.unit.is_none() && [Kind::PlasmaDensity, Kind::AirDensity].contains(&kind) {
            self.picker.refuse_unclaimed_unit(quantity, found.column, |_, factor| factor != 1.0)?;
        }
        let is_unusual = |unit: &Unit| {
            kind == Kind::PlasmaDensity
                && unit.convert(peak) < LEAST_PEAK
                && self.reaches(F_REGION, &values)
        };
        let likely = likely.filter(|unit| !is_unusual(unit));
        if found.unit.is_some_and(is_unusual) && likely.is_none() {
            self.picker.warnings.push(format!(
                "the column {heading} peaks at only {} m⁻³, which is far too thin for these \
                 altitudes; if a power of ten is lacking, write {} with the right power for N",
                brief(found.convert(peak / found.factor)),
                self.picker.choices.unit_line(quantity, "10^N m-3"),
            ));
        }
        match (found.unit, likely) {
            (Some(_), _) => {}
            (None, Some(unit)) => {
                if let Some(air) = self.air.filter(|_| kind == Kind::MinorDensity) {
                    found.factor = air.factor;
                }
                found = self.picker.assume(found, unit);
            }
            (None, None) if quantity.units.is_empty() => {}
            (None, None) => {
                return Err(self.picker.refusal(format!(
                    "the column {heading} has no unit, and its values (up to {}) do not show one \
                     for the {}; {}, or a multiple such as `10^3 {}`",
                    brief(peak),
                    quantity.what,
                    self.picker.unit_advice(quantity),
                    quantity.units[0].typed(1.0)
                )));
            }
        }
        if kind == Kind::AirDensity {
            self.air = Some(found);
        }
        if found.convert(1.0) != 1.0 {
            values.iter_mut().flatten().for_each(|v| *v = rounded(found.convert(*v), 15));
        }
        let values = self.within_range(values, found.column, quantity, kind)?;
        if let Some((stated, likely)) = found.unit.zip(likely)
            && stated.size != likely.size
            && ![Kind::MinorDensity, Kind::Rate].contains(&kind)
        {
            self.picker.warnings.push(format!(
                "the column {heading} was read in {}, as stated, but its values look like {}; if \
                 they are, write {}",
                stated.symbol,
                likely.symbol,
                self.picker.choices.unit_line(quantity, &likely.typed(found.factor))
            ));
        }
        self.picker.take(quantity, found);
        Ok(values)
    }

    /// The converted `values` of a column, without the few that cannot be of their kind.
    fn within_range(
        &mut self,
        values: Values,
        column: usize,
        quantity: &Quantity,
        kind: Kind,
    ) -> Result<Values> {
        let (picker, [least, most]) = (&self.picker, kind.range());
        // A logarithm or a plasma frequency has become an electron density by now.
        let is_electrons = kind == Kind::PlasmaDensity && quantity.key != names::NI.key;
        let like = if is_electrons { &names::NE } else { quantity };
        let unit = like.units.first().map_or(String::new(), |unit| format!(" {}", unit.symbol));
        let (name, what) = (picker.heading(column), like.what);
        let check = |value: Option<f64>| match value {
            Some(wrong) if !(least..=most).contains(&wrong) => Err(format!(
                "the column {name} gives {}{unit}, which cannot be the {what}",
                brief(wrong)
            )),
            _ => Ok(value),
        };
        let cells = values.into_iter().map(check).collect();
        let mut fix = "correct the value".to_owned();
        if picker.choices.syntax != Syntax::Arrays {
            if !unit.is_empty() {
                fix += &format!(", or if the unit is wrong, {}", picker.unit_advice(quantity));
            }
            if ![names::ALTITUDE.key, names::NE.key].contains(&like.key) {
                let line = picker.choices.drop_line(quantity);
                fix += &format!("; to do without the column, write {line}");
            }
        }
        self.table.mostly_sound(cells, &fix, &mut self.picker.warnings)
    }

    /// Whether a column has a value at that altitude or above.
    fn reaches(&self, altitude_km: f64, values: &Values) -> bool {
        self.km.iter().zip(values).any(|(km, value)| value.is_some() && *km >= Some(altitude_km))
    }

    /// The refusal of densities too low for the E region or above, in m⁻³ and in cm⁻³ alike.
    fn too_thin(&self, found: Found, quantity: &Quantity, peak: f64) -> Error {
        let (name, peak) = (self.picker.heading(found.column), brief(peak));
        let instead = |new| self.choose_instead(quantity, new, found.column);
        let line = self.picker.choices.unit_line(quantity, "10^N m-3");
        let mut fix = format!("for multiples, write {line} with the right power for N");
        if self.picker.choices.syntax == Syntax::Arrays {
            fix = "give it in m⁻³".to_owned();
        } else if quantity.key == names::NE.key {
            if found.unit.is_none() {
                let line = instead(&names::PLASMA_FREQUENCY);
                fix += &format!("; and if it is a plasma frequency, write {line}");
            }
            fix = format!("for log₁₀, write {}; {fix}", instead(&names::LOG_NE));
        }
        self.picker.refusal(format!(
            "the column {name} reaches only {peak}, so it holds logarithms or lacks a power of ten; \
             {fix}"
        ))
    }

    /// The only unit in which these values, times `factor`, are usual. `peak` includes the factor. Each
    /// range below holds the peaks of real ionospheres in that unit, and in no other.
    fn likely_unit(
        &self,
        kind: Kind,
        peak: f64,
        factor: f64,
        values: &Values,
    ) -> Option<&'static Unit> {
        let known = || self.km.iter().zip(values).filter_map(|(km, value)| km.zip(*value));
        match (kind, peak) {
            (Kind::Altitude, ..=5000.0) => Some(&KM),
            (Kind::Altitude, 40_000.0..) => Some(&METRE),
            (Kind::PlasmaDensity, 2e7..) => Some(&PER_M3),
            // Below 90 km the night's densities in m⁻³ can be as low as these.
            (Kind::PlasmaDensity, LEAST_USUAL..1e7) => {
                self.reaches(90.0, values).then_some(&PER_CM3)
            }
            (Kind::AirDensity, _) => {
                let usual = builtin::load(place::DEFAULT_FILL)?.rows;
                let (km, value) =
                    known().filter(|(km, _)| *km >= 80.0).min_by(|a, b| a.0.total_cmp(&b.0))?;
                let usual = usual.iter().find(|row| row.altitude >= km * 1e3)?.neutral?;
                let is_usual =
                    |unit: &&Unit| (3e-3..300.0).contains(&unit.convert(value * factor / usual));
                [&PER_M3, &PER_CM3].into_iter().find(is_usual)
            }
            (Kind::MinorDensity, _) => self.air?.unit,
            (Kind::Temperature, ..5.0) => Some(&ELECTRONVOLT),
            (Kind::Temperature, 100.0..) => Some(&KELVIN),
            (Kind::Mass, _) => MASS.iter().find(|unit| (1.0..6000.0).contains(&unit.convert(peak))),
            (Kind::Rate, _) => RATE.first(),
            (Kind::Field, _) => {
                FLUX_DENSITY.iter().find(|unit| (1e4..1e5).contains(&unit.convert(peak)))
            }
            _ => None,
        }
    }
}
