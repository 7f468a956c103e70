//! The neutral air of an MSIS listing, or of an ionosphere file's own columns.

use super::legs::{self, Leg};
use super::names;
use super::place::Occasion;
use super::series::Series;
use super::values::{Kind, ProfileColumns};
use crate::input::table::{self, Account, Choices, Quantity, Values};
use crate::ionosphere::collisions::Air;
use crate::wording::brief;
use crate::{Error, Result};

/// Below this altitude (km) atomic oxygen is a trace gas, which MSIS may leave out.
const OXYGEN_MATTERS_FROM: f64 = 100.0;
/// Between these altitudes (km) the scale height grows fivefold, which a longer step misses.
const BENDING: [f64; 2] = [100.0, 160.0];
const LONGEST_STEP: f64 = 20.0;

/// The air against altitude, or the columns that give it: densities in m⁻³, the temperature in K.
pub(super) struct Atmosphere<T = Series> {
    n2: T,
    o2: T,
    o: T,
    minor: Vec<T>,
    pub total: T,
    pub temperature: T,
}

/// A file of the air alone.
pub(super) struct Neutrals {
    pub atmosphere: Atmosphere,
    pub occasion: Occasion,
    pub account: Account,
}

impl Atmosphere<Values> {
    pub fn read(reader: &mut ProfileColumns, temperature: &Quantity) -> Result<Self> {
        let prefixed = reader.picker.headings.iter().any(|h| names::PREFIXED_N2.is_named_by(h));
        // Beside `nN2`, `nN` is atomic nitrogen and not the total.
        for heading in reader.picker.headings.iter_mut().filter(|_| prefixed) {
            if let Some(word) = heading.words.first_mut().filter(|word| *word == "nn") {
                *word = "nden".into();
            }
        }
        let has_gases = reader.picker.find(&names::N2)?.is_some();
        let total = reader.take(&names::NEUTRAL, Kind::AirDensity)?;
        let n2 = reader.take(&names::N2, Kind::AirDensity)?;
        let mut gas = |quantity| match has_gases {
            true => reader.take(quantity, Kind::MinorDensity),
            false => Ok(vec![None; n2.len()]),
        };
        let o2 = gas(&names::O2)?;
        let o = gas(if prefixed { &names::PREFIXED_O } else { &names::O })?;
        let minor = names::MINOR_GASES.into_iter().map(gas).collect::<Result<_>>()?;
        let temperature = reader.take(temperature, Kind::Temperature)?;
        Ok(Self { n2, o2, o, minor, total, temperature })
    }

    pub fn along(&self, leg: &Leg) -> Atmosphere {
        let density = |values| Series::geometric(leg.pick(values));
        Atmosphere {
            n2: density(&self.n2),
            o2: density(&self.o2),
            o: density(&self.o),
            minor: self.minor.iter().map(density).collect(),
            total: density(&self.total),
            temperature: Series::linear(leg.pick(&self.temperature)),
        }
    }
}

impl Atmosphere {
    /// The main gases, where all three are known.
    pub fn gases(&self, km: f64) -> Option<Air> {
        let o = self.o.value_at(km).or((km < OXYGEN_MATTERS_FROM).then_some(0.0))?;
        Some(Air { n2: self.n2.value_at(km)?, o2: self.o2.value_at(km)?, o })
    }

    /// The density of all gases together, m⁻³.
    pub fn density(&self, km: f64) -> Option<f64> {
        self.total.value_at(km).or_else(|| {
            let Air { n2, o2, o } = self.gases(km)?;
            Some(n2 + o2 + o + self.minor.iter().filter_map(|gas| gas.value_at(km)).sum::<f64>())
        })
    }
}

/// Reads the file named as `neutrals:`.
pub(super) fn read(bytes: &[u8], choices: &Choices) -> Result<Neutrals> {
    let table = table::open_one(bytes, &names::AIR, choices)?.whole()?;
    let mut reader = ProfileColumns::new(&table, table.picker(choices))?;
    let columns = Atmosphere::read(&mut reader, &names::AIR_TEMPERATURE)?;
    let same = |a: usize, b: usize| [&columns.n2, &columns.total].iter().all(|v| v[a] == v[b]);
    let [leg] = &legs::split(&table, &reader.km, &same, &mut reader.picker.warnings)?[..] else {
        return Err(Error::input("the file holds two profiles of the air; keep one"));
    };
    let atmosphere = columns.along(leg);
    let gases =
        [(&names::N2, &atmosphere.n2), (&names::O2, &atmosphere.o2), (&names::O, &atmosphere.o)];
    let lacking: Vec<_> =
        gases.iter().filter(|(_, series)| series.is_empty()).map(|(gas, _)| (*gas, None)).collect();
    if let Some((gas, _)) = lacking.first().filter(|_| atmosphere.total.is_empty()) {
        return Err(reader.picker.refusal(format!(
            "the file has no {} density, and collision rates need N2, O2 and O, or a total headed \
             `neutral_m3`; if it is there, write {}, with a column's heading or number for HEADING",
            gas.key.to_uppercase(),
            reader.picker.column_line(&lacking)
        )));
    }
    let mut account = reader.picker.finish();
    let mut steps = leg.rows.windows(2).map(|pair| [pair[0].1, pair[1].1]);
    let is_coarse = |&[low, high]: &[f64; 2]| {
        high - low > LONGEST_STEP && high > BENDING[0] && low < BENDING[1]
    };
    if let Some([low, high]) = steps.find(is_coarse).map(|km| km.map(brief)) {
        account.warnings.push(format!(
            "there is no row between {low} and {high} km, so collision rates there can be wrong by \
             a factor of 2 or more; run MSIS in steps of 10 km or less"
        ));
    }
    Ok(Neutrals { atmosphere, occasion: Occasion::default().or_that_of(&table), account })
}
