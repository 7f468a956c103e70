//! A table to what it says of the plasma, leg by leg, before anything is filled.

use super::air::Atmosphere;
use super::legs::{self, Leg};
use super::series::Series;
use super::values::{Kind, ProfileColumns};
use super::{ions, names};
use crate::input::table::{Choices, Values, Whole};
use crate::wording::{brief, counted};
use crate::{Error, Result};

/// One pass through the ionosphere, in the units of the built-in tables.
pub(super) struct Sounding {
    /// The name of its leg. `None` if the table has only one.
    pub leg: Option<&'static str>,
    /// The electron density, which has two values or more and no gaps.
    pub ne: Series,
    pub ni: Series,
    pub te: Series,
    pub ti: Series,
    pub ion_mass: Series,
    /// The shares of NO⁺, O₂⁺ and O⁺.
    pub ion_mix: [Series; 3],
    pub nu_e: Series,
    pub nu_i: Series,
    pub b: Series,
    pub air: Atmosphere,
    /// The altitude of its lowest row, with or without an electron density, km.
    pub lowest: f64,
    /// Which columns were read.
    pub read: String,
}

/// The soundings of a table. What was assumed or passed over goes to `warnings`.
pub(super) fn read(
    table: &Whole,
    choices: &Choices,
    warnings: &mut Vec<String>,
) -> Result<Vec<Sounding>> {
    let mut soundings = Vec::new();
    for (side, headings) in legs::side_by_side(table, choices) {
        let mut picker = table.picker(choices);
        picker.headings = headings;
        let mut reader = ProfileColumns::new(table, picker)?;
        let ne = reader.electron_density()?;
        let ni = reader.take(&names::NI, Kind::PlasmaDensity)?;
        let mut te = reader.take(&names::TE, Kind::Temperature)?;
        let ti = reader.take(&names::TI, Kind::Temperature)?;
        let ratio = reader.take(&names::TE_OVER_TI, Kind::Ratio)?;
        for (te, (ti, ratio)) in te.iter_mut().zip(ti.iter().zip(ratio)) {
            *te = te.or(ti.zip(ratio).map(|(ti, ratio)| ti * ratio));
        }
        let mut ion_mass = reader.take(&names::ION_MASS, Kind::Mass)?;
        let ions = ions::read(&mut reader, &ne)?;
        for (mass, ions) in ion_mass.iter_mut().zip(&ions) {
            *mass = mass.or(ions.map(|ions| ions.mean_mass));
        }
        let ion_mix: [Values; 3] = [0, 1, 2].map(|species| {
            let mixes = ions.iter().map(|ions| ions.and_then(|ions| ions.mix));
            mixes.map(|mix| mix.map(|m| [m.no, m.o2, m.o][species] / (m.no + m.o2 + m.o))).collect()
        });
        let nu_e = reader.take(&names::NU_E, Kind::Rate)?;
        let nu_i = reader.take(&names::NU_I, Kind::Rate)?;
        let b = reader.take(&names::FIELD, Kind::Field)?;
        let air = Atmosphere::read(&mut reader, &names::TN)?;

        let columns = [&ne, &ni, &te, &ti, &ion_mass, &nu_e, &nu_i, &b];
        let same = |a: usize, b: usize| columns.iter().all(|values| values[a] == values[b]);
        let km = reader.km.clone();
        let read = reader.finish(warnings);
        let lacks_km = |row: usize| km[row].is_none() && ne[row].is_some();
        warnings.extend(table.left_out("without an altitude", lacks_km));
        for leg in legs::split(table, &km, &same, warnings)? {
            let linear = |values| Series::linear(leg.pick(values));
            let geometric = |values| Series::geometric(leg.pick(values));
            soundings.push(Sounding {
                leg: side.or(leg.name),
                ne: electron_density(table, &leg, &ne, warnings)?,
                ni: geometric(&ni),
                te: linear(&te),
                ti: linear(&ti),
                ion_mass: linear(&ion_mass),
                ion_mix: ion_mix.each_ref().map(linear),
                nu_e: geometric(&nu_e),
                nu_i: geometric(&nu_i),
                b: linear(&b),
                air: air.along(&leg),
                lowest: leg.rows.first().map_or(0.0, |row| row.1),
                read: read.clone(),
            });
        }
    }
    Ok(soundings)
}

/// The rows that have an electron density. The others are left out, never filled.
fn electron_density(
    table: &Whole,
    leg: &Leg,
    ne: &Values,
    warnings: &mut Vec<String>,
) -> Result<Series> {
    let rows = leg.pick(ne).enumerate();
    let known: Vec<(usize, f64)> = rows.filter_map(|(at, (km, ne))| ne.map(|_| (at, km))).collect();
    if known.len() < 2 {
        let which = leg.name.unwrap_or("table");
        let message = format!(
            "the {which} has {} with an altitude and an electron density above zero; a profile \
             needs two or more",
            counted(known.len(), "row")
        );
        return Err(Error::input(message).at_line(table.line));
    }
    let gaps = || known.windows(2).filter(|pair| pair[1].0 > pair[0].0 + 1);
    if let Some(widest) = gaps().max_by(|a, b| (a[1].1 - a[0].1).total_cmp(&(b[1].1 - b[0].1))) {
        let rows = counted(gaps().map(|pair| pair[1].0 - pair[0].0 - 1).sum(), "row");
        let [low, high] = [widest[0].1, widest[1].1].map(brief);
        warnings.push(format!(
            "left out {rows} without an electron density; the widest gap, from {low} to {high} km, \
             is interpolated like any step between rows"
        ));
    }
    Ok(Series::geometric(leg.pick(ne).filter(|(_, ne)| ne.is_some())))
}
