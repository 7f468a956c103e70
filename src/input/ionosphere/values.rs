//! A column of a table to checked values in known units, with its missing-value markers removed.

use super::{names, place};
use crate::input::table::units::{ELECTRONVOLT, FLUX_DENSITY, KELVIN, KM, MASS, METRE, RATE};
use crate::input::table::units::{PER_CM3, PER_M3, Unit};
use crate::input::table::{Found, Heading, Picker, Quantity, Whole, drop_nines, has};
use crate::ionosphere::builtin;
use crate::wording::{brief, listed, quoted, rounded};
use crate::{Error, Result};

/// A profile that reaches this altitude (km) has at least this density (m⁻³) somewhere.
const F_REGION: f64 = 200.0;
const LEAST_PEAK: f64 = 1e9;

/// A column from top to bottom, with `None` where a value is missing.
pub(super) type Values = Vec<Option<f64>>;

/// How a column's values are judged.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// To km.
    Altitude,
    /// To m⁻³.
    PlasmaDensity,
    /// To m⁻³. Its unit shows by comparison with the whole air's usual density.
    AirDensity,
    /// To m⁻³. Without a unit of its own, it has that of the last [`Kind::AirDensity`].
    MinorDensity,
    /// To K.
    Temperature,
    /// Of two temperatures.
    Ratio,
    /// To amu.
    Mass,
    /// To 1/s.
    Rate,
    /// To nT.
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

    /// The least row of nines that is a marker, and the factor by which true values change from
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
pub(super) struct Reader<'a> {
    pub table: &'a Whole,
    pub picker: Picker<'a>,
    /// Of each row, once that column has been taken.
    pub km: Values,
    air: Option<Found>,
}

impl<'a> Reader<'a> {
    pub fn new(table: &'a Whole, picker: Picker<'a>) -> Result<Self> {
        let mut reader = Self { table, picker, km: Vec::new(), air: None };
        let found = reader.picker.require(&names::ALTITUDE)?;
        reader.km = reader.convert(found, &names::ALTITUDE, Kind::Altitude)?;
        Ok(reader)
    }

    /// The electron density, or else its logarithm as a density.
    pub fn electron_density(&mut self) -> Result<Values> {
        let (picker, plain, log) = (&self.picker, &names::NE, &names::LOG_NE);
        if picker.is_chosen(log) || picker.has(log) && picker.find(plain)?.is_none() {
            let found = picker.require(log)?;
            let mut values = self.positive(found.column, Kind::Ratio)?;
            values.iter_mut().flatten().for_each(|value| *value = 10_f64.powf(*value));
            return self.in_unit(values, found, log, Kind::PlasmaDensity);
        }
        self.convert(picker.require(plain)?, plain, Kind::PlasmaDensity)
    }

    /// The column of a quantity; all missing if there is none.
    pub fn take(&mut self, quantity: &Quantity, kind: Kind) -> Result<Values> {
        match self.picker.find(quantity)? {
            Some(found) => self.convert(found, quantity, kind),
            None => Ok(vec![None; self.table.rows.len()]),
        }
    }

    /// A column as it is written, with negative and absurd values as missing.
    pub fn raw(&self, column: usize) -> Result<Values> {
        let real = |value: &f64| *value == 0.0 || (1e-35..1e30).contains(value);
        Ok(self.table.numbers(column)?.iter().map(|value| value.filter(real)).collect())
    }

    /// The headings of the columns of numbers that were not taken.
    pub fn unused(&self) -> Option<String> {
        let relevant = |heading: &&Heading| {
            let iri =
                ["Ne/NmF2", "t/%"].iter().any(|known| heading.text.eq_ignore_ascii_case(known));
            let known = iri || place::is_place_or_time(heading);
            !known && heading.words.first().is_some_and(|word| !has(names::IRRELEVANT, word))
        };
        let headings = &self.picker.headings;
        let numeric = (0..headings.len()).filter(|&at| self.table.columns.holds_numbers(at));
        let unused = numeric.map(|at| &headings[at]).filter(relevant);
        Some(listed(unused.map(|heading| quoted(&heading.text)))).filter(|list| !list.is_empty())
    }

    /// A column without its markers.
    fn positive(&self, column: usize, kind: Kind) -> Result<Values> {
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
        self.in_unit(self.positive(found.column, kind)?, found, quantity, kind)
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
        let Some(peak) = values.iter().flatten().map(|v| v * found.factor).reduce(f64::max) else {
            self.picker.take(quantity, found);
            return Ok(values);
        };
        if kind == Kind::PlasmaDensity && peak < 50.0 && self.reaches(100.0, &values) {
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
        self.check_range(&values, &heading, quantity, kind)?;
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

    fn check_range(
        &self,
        values: &Values,
        heading: &str,
        quantity: &Quantity,
        kind: Kind,
    ) -> Result<()> {
        let [least, most] = kind.range();
        let wrong = |value: &f64| !(least..=most).contains(value);
        let mut rows = self.table.rows.iter().zip(values);
        let Some((row, value)) = rows.find_map(|(row, value)| Some((row, value.filter(wrong)?)))
        else {
            return Ok(());
        };
        let (unit, other_fix) = quantity.units.first().map_or_else(Default::default, |unit| {
            let advice = self.picker.unit_advice(quantity);
            (format!(" {}", unit.symbol), format!(", or if the unit is wrong, {advice}"))
        });
        let message = format!(
            "the column {heading} gives {}{unit}, which cannot be the {}; correct the \
             value{other_fix}",
            brief(value),
            quantity.what,
        );
        Err(Error::input(message).at_line(row.line))
    }

    /// Whether a column has a value at that altitude or above.
    fn reaches(&self, altitude_km: f64, values: &Values) -> bool {
        self.km
            .iter()
            .zip(values)
            .filter_map(|(km, value)| value.and(*km))
            .any(|km| km >= altitude_km)
    }

    /// The refusal of densities too low for the E region or above, in m⁻³ and in cm⁻³ alike.
    fn too_thin(&self, found: Found, quantity: &Quantity, peak: f64) -> Error {
        let logarithms = (quantity.key == names::NE.key).then(|| {
            let mut others = self.picker.choices.clone();
            others.columns.retain(|(key, _)| !key.eq_ignore_ascii_case(quantity.key));
            let picks = [(&names::LOG_NE, Some(found.column))];
            format!(
                "for log₁₀, write {}; ",
                others.column_line(&picks, &self.table.columns.headings)
            )
        });
        self.picker.refusal(format!(
            "the column {} reaches only {}, so it holds logarithms or lacks a power of ten; {}for \
             multiples, write {} with the right power for N",
            self.picker.heading(found.column),
            brief(peak),
            logarithms.unwrap_or_default(),
            self.picker.choices.unit_line(quantity, "10^N m-3"),
        ))
    }

    /// The only unit in which these values, times `factor`, are usual. `peak` includes the factor.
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
            (Kind::PlasmaDensity, 50.0..1e7) => self.reaches(90.0, values).then_some(&PER_CM3),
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
