//! The mean ion mass from columns of ion percentages or densities.

use super::names::IONS;
use super::values::ProfileColumns;
use crate::Result;
use crate::input::table::units::{DENSITY, SHARE, Unit};
use crate::input::table::{Found, Values};
use crate::ionosphere::collisions::IonMix;
use crate::wording::{brief, rounded};

/// The mass taken for IRI's cluster ions, amu: that of H⁺(H₂O)₃, a common hydrate near 80 km.
const CLUSTER_MASS: f64 = 55.0;
/// How far the ions may add up to more or less than the whole.
const TOLERANCE: f64 = 0.15;
/// How much of that difference the rounding of whole percentages can explain.
const ROUNDING: f64 = 0.04;

/// The mass of each of [`IONS`], amu.
const MASSES: [f64; IONS.len()] = [16.0, 30.0, 32.0, 1.0, 4.0, 14.0, 28.0, CLUSTER_MASS];

/// The ions of one row.
#[derive(Debug, Clone, Copy)]
pub(super) struct Composition {
    /// The mean mass, amu.
    pub mean_mass: f64,
    /// `None` where there are light ions only.
    pub mix: Option<IonMix>,
}

/// The ions of each row whose columns account for all of them. `ne` is in m⁻³.
pub(super) fn read(reader: &mut ProfileColumns, ne: &Values) -> Result<Vec<Option<Composition>>> {
    tell_no_from_n_o(reader);
    let mut shares = vec![[0.0; IONS.len()]; ne.len()];
    let mut columns: Vec<(usize, Found)> = Vec::new();
    for (species, quantity) in IONS.into_iter().enumerate() {
        let Some(found) = reader.picker.find(quantity)? else { continue };
        if let Some((_, first)) = columns.first().filter(|(_, first)| first.unit != found.unit) {
            let [a, b] = [first.column, found.column].map(|at| reader.picker.heading(at));
            let message = format!("{a} and {b} differ in unit; give all the ions in the same one");
            return Err(reader.picker.refusal(message));
        }
        columns.push((species, found));
        for (row, value) in shares.iter_mut().zip(reader.raw(found.column)?) {
            row[species] = found.factor * value.unwrap_or(0.0);
        }
    }
    let Some(&(_, first)) = columns.first() else { return Ok(vec![None; ne.len()]) };

    // The mean mass does not depend on the scale, and a spreadsheet stores 45 % as 0.45. So the
    // unit in which the ions add up goes before the heading's.
    let sums: Vec<f64> = shares.iter().map(|row| row.iter().sum()).collect();
    let within = |tolerance: f64, unit: &Unit, row: usize| {
        let whole =
            if DENSITY.contains(unit) { ne[row].map(|ne| ne / unit.size) } else { Some(unit.size) };
        whole.is_some_and(|whole| (sums[row] / whole - 1.0).abs() <= tolerance)
    };
    let complete = |unit: &Unit, row: usize| within(TOLERANCE, unit, row);
    let given = sums.iter().filter(|sum| **sum > 0.0).count();
    let adds_up =
        |unit: &&Unit| 2 * (0..ne.len()).filter(|&row| complete(unit, row)).count() > given;
    let shown = first.unit.into_iter().chain(SHARE).find(adds_up);
    let assumed = shown.filter(|_| columns.len() > 1 && shown != first.unit);
    let unit = assumed.or(first.unit);
    reader.picker.warnings.extend(assumed.map(|unit| {
        let name = unit.symbol.replace('‰', "percent × 10");
        format!("assumed that the ions are in {name}, because they add up so")
    }));
    for (species, found) in columns {
        reader.picker.take(IONS[species], assumed.map_or(found, |unit| found.assuming(unit)));
    }

    let rows: Vec<Option<Composition>> = (0..ne.len())
        .map(|row| unit.filter(|unit| complete(unit, row)).map(|_| composition(&shares[row])))
        .collect();
    let km_where = |test: &dyn Fn(usize) -> bool| {
        let km = (0..ne.len()).filter(|&row| test(row) && ne[row].is_some());
        let km: Vec<f64> = km.filter_map(|row| reader.km[row]).collect();
        let (low, high) = (km.iter().copied().reduce(f64::min)?, km.into_iter().reduce(f64::max)?);
        Some(format!("from {} to {} km", brief(low), brief(high)))
    };
    let incomplete = km_where(&|row| rows[row].is_none() && sums[row] > 0.0).map(|km| {
        format!(
            "the ion columns were not used in rows {km}, where they do not add up to all the ions"
        )
    });
    let is_rough = |row: usize| unit.is_some_and(|unit| !within(ROUNDING, unit, row));
    let rough = km_where(&|row| rows[row].is_some() && is_rough(row)).map(|km| {
        format!(
            "in rows {km} the ion columns miss the total by up to {} %; the mean mass is that of \
             the ions given",
            brief(100.0 * TOLERANCE)
        )
    });
    let clusters = km_where(&|row| rows[row].is_some() && shares[row][IONS.len() - 1] > 0.0)
        .map(|km| format!("assumed {CLUSTER_MASS} amu for the cluster ions {km}"));
    reader.picker.warnings.extend([incomplete, rough, clusters].into_iter().flatten());
    Ok(rows)
}

fn composition(shares: &[f64; IONS.len()]) -> Composition {
    let mass: f64 = shares.iter().zip(MASSES).map(|(share, mass)| share * mass).sum();
    let [o, no, o2, ..] = *shares;
    Composition {
        mean_mass: rounded(mass / shares.iter().sum::<f64>(), 12),
        mix: (o + no + o2 > 0.0).then_some(IonMix { no, o2, o }),
    }
}

/// `nO+` is the density of O⁺ and `NO+` is nitric oxide, but letter case does not always survive.
/// The other headings show which is meant.
fn tell_no_from_n_o(reader: &mut ProfileColumns) {
    let starts = |names: &[&str]| {
        let mut first_words =
            reader.picker.headings.iter().filter_map(|heading| heading.words.first());
        first_words.any(|word| names.contains(&word.as_str()))
    };
    let prefixed = starts(&["nno+", "no2+", "nh+", "nhe+", "nn+"]);
    let plain = starts(&["o+", "o2+", "h+", "he+", "n+"]);
    for heading in &mut reader.picker.headings {
        let oxygen = if prefixed == plain { heading.text.starts_with("nO") } else { prefixed };
        if let Some(word) = heading.words.first_mut().filter(|word| *word == "no+") {
            *word = if oxygen { "o+" } else { "nno+" }.to_owned();
        }
    }
}
