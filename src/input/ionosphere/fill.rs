//! Completes a sounding to a profile, and keeps account of where each value came from.

use super::air::Atmosphere;
use super::series::Series;
use super::sounding::Sounding;
use crate::constants::AMU;
use crate::ionosphere::collisions::{
    IonMix, coulomb_rate, electron_collision_rate, ion_collision_rate,
};
use crate::ionosphere::{Plasma, Profile, Row};
use crate::wording::rounded;

/// The columns that can be filled, in the order of [`Completed::origins`].
const COLUMNS: [&str; 7] = ["ni_m3", "te_k", "ti_k", "ion_mass_amu", "nu_e_hz", "nu_i_hz", "b_nt"];
/// Between rows further apart than this (km), filled columns would lose their shape, so rows are
/// added.
const WIDEST_STEP: f64 = 20.0;

/// Where a value came from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Own,
    /// The column's own values on either side of a gap.
    Bridged,
    /// The electron density, standing for the ion density.
    Electrons,
    /// N₂, O₂ and O.
    Gases(AirFile),
    /// The total neutral density.
    Total(AirFile),
    Builtin,
    /// The built-in column times a constant.
    Shape,
}

/// Which file gives the air.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum AirFile {
    Ionosphere,
    Neutrals,
}

impl Origin {
    pub fn is_neutrals(self) -> bool {
        matches!(self, Self::Gases(AirFile::Neutrals) | Self::Total(AirFile::Neutrals))
    }
}

/// Columns that have one origin over one range of altitudes.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Fill {
    pub origin: Origin,
    pub columns: Vec<&'static str>,
    pub km: [f64; 2],
}

/// ν_e and ν_i, and where they came from.
type Rates = ([f64; 2], Origin);

/// What a sounding is completed from.
pub(super) struct Sources<'a> {
    pub sounding: &'a Sounding,
    pub neutrals: Option<&'a Atmosphere>,
    pub builtin: &'a Profile,
}

/// A row, and the origin of each of [`COLUMNS`] in it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Completed {
    pub km: f64,
    pub row: Row,
    origins: [Origin; COLUMNS.len()],
}

impl Sources<'_> {
    /// The unbroken run of complete rows that covers most of `wanted` (km). Nothing is
    /// extrapolated, so rows that lack a column beyond the built-in table are left out.
    pub fn rows(&self, wanted: [f64; 2]) -> Vec<Completed> {
        let mut rows: Vec<(f64, Option<Completed>)> = Vec::new();
        for km in self.sounding.ne.altitudes() {
            let row = self.complete(km);
            if let Some(&(below, row_below)) = rows.last()
                && [row_below, row].iter().any(|row| row.is_none_or(|row| row.borrows()))
            {
                let at_edge = row.is_none() || row_below.is_none();
                let added = self.builtin.rows.iter().map(|row| row.altitude).filter(|altitude| {
                    (below < altitude / 1e3 && altitude / 1e3 < km)
                        && (km - below > WIDEST_STEP
                            || at_edge && self.builtin.span().contains(altitude))
                });
                rows.extend(added.map(|altitude| (altitude / 1e3, self.complete(altitude / 1e3))));
            }
            rows.push((km, row));
        }
        let merit = |run: &[(f64, Option<Completed>)]| {
            let (low, high) = (run[0].0, run[run.len() - 1].0);
            high.min(wanted[1]) - low.max(wanted[0])
        };
        let runs = rows.split(|(_, row)| row.is_none()).filter(|run| run.len() > 1);
        let best = runs.max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or_default();
        best.iter().filter_map(|(_, row)| *row).collect()
    }

    fn complete(&self, km: f64) -> Option<Completed> {
        let (sounding, builtin) = (self.sounding, self.builtin.at(km * 1e3));
        let own = |series: &Series| {
            let (value, bridged) = series.at(km)?;
            Some((value, if bridged { Origin::Bridged } else { Origin::Own }))
        };
        let borrowed =
            |pick: fn(Plasma) -> f64| Some((rounded(pick(builtin?), 12), Origin::Builtin));

        let ne = sounding.ne.value_at(km)?;
        let no_ni = if sounding.ni.is_empty() { Origin::Own } else { Origin::Electrons };
        let ni = own(&sounding.ni).unwrap_or((ne, no_ni));
        let te = own(&sounding.te).or_else(|| borrowed(|plasma| plasma.te))?;
        let ti = own(&sounding.ti).or_else(|| borrowed(|plasma| plasma.ti))?;
        let mass = own(&sounding.ion_mass).or_else(|| borrowed(|plasma| plasma.ion_mass / AMU))?;
        let b = own(&sounding.b).or_else(|| borrowed(|plasma| plasma.b * 1e9))?;
        let rates = self.rates(km, ne, te.0, ti.0, mass.0);
        let nu_e = own(&sounding.nu_e)
            .or(rates.map(|([nu_e, _], origin)| (nu_e, origin)))
            .or_else(|| {
                let with_air = self.usual(km, electrons_with_air)?;
                Some((rounded(with_air + coulomb_rate(ne, te.0), 12), Origin::Builtin))
            })?;
        let nu_i = own(&sounding.nu_i)
            .or(rates.map(|([_, nu_i], origin)| (nu_i, origin)))
            .or_else(|| borrowed(|plasma| plasma.nu_i))?;

        let usual_air =
            || (nu_e.1 == Origin::Builtin).then(|| self.usual(km, |row| row.neutral))?;
        let neutral = self.airs().find_map(|(air, _)| air.density(km)).or_else(usual_air);
        let plasma = Plasma {
            ne,
            ni: ni.0,
            te: te.0,
            ti: ti.0,
            ion_mass: mass.0 * AMU,
            nu_e: nu_e.0,
            nu_i: nu_i.0,
            b: b.0 * 1e-9,
        };
        let origins = [ni, te, ti, mass, nu_e, nu_i, b].map(|(_, origin)| origin);
        Some(Completed { km, row: Row { altitude: km * 1e3, plasma, neutral }, origins })
    }

    /// A density or a rate of the built-in table, between its rows.
    fn usual(&self, km: f64, pick: fn(&Row) -> Option<f64>) -> Option<f64> {
        let above = self.builtin.rows.partition_point(|row| row.altitude / 1e3 <= km);
        let beside = self.builtin.rows[above.saturating_sub(1)..].iter().take(2);
        Series::geometric(beside.map(|row| (row.altitude / 1e3, pick(row)))).value_at(km)
    }

    /// What is known of the air, best first.
    fn airs(&self) -> impl Iterator<Item = (&Atmosphere, AirFile)> {
        let neutrals = self.neutrals.map(|air| (air, AirFile::Neutrals));
        neutrals.into_iter().chain([(&self.sounding.air, AirFile::Ionosphere)])
    }

    /// ν_e and ν_i from the air, where it is known. `mass` is in amu.
    fn rates(&self, km: f64, ne: f64, te: f64, ti: f64, mass: f64) -> Option<Rates> {
        self.airs().find_map(|(air, file)| {
            if let Some(gases) = air.gases(km) {
                let tn =
                    self.airs().find_map(|(air, _)| air.temperature.value_at(km)).unwrap_or(ti);
                let ions = match self.sounding.ion_mix.each_ref().map(|share| share.value_at(km)) {
                    [Some(no), Some(o2), Some(o)] => IonMix { no, o2, o },
                    _ => IonMix::with_mean_mass(mass),
                };
                let rates = [gases.electron_rate(ne, te), gases.ion_rate(ions, (ti + tn) / 2.0)];
                return Some((rates, Origin::Gases(file)));
            }
            let total = air.total.value_at(km)?;
            let rates =
                [electron_collision_rate(total, te), ion_collision_rate(total, ti, mass * AMU)];
            Some((rates, Origin::Total(file)))
        })
    }
}

/// Continues `ne` down to `bottom` (km) in proportion to the built-in density, as far as that goes.
/// Gives the altitudes that it filled.
pub(super) fn extend_down(ne: &mut Series, builtin: &Profile, bottom: f64) -> Option<[f64; 2]> {
    let usual = |km: f64| Some(builtin.at(km * 1e3)?.ne);
    let first = ne.altitudes().next()?;
    let bottom = Some(bottom.max(builtin.span()[0] / 1e3)).filter(|bottom| *bottom < first)?;
    let scale = ne.value_at(first)? / usual(first)?;
    let between =
        builtin.rows.iter().map(|row| row.altitude / 1e3).filter(|km| bottom < *km && *km < first);
    let added = [bottom].into_iter().chain(between);
    ne.prepend(added.filter_map(|km| Some((km, rounded(scale * usual(km)?, 12)))));
    Some([bottom, first])
}

/// The part of a built-in ν_e that is due to the air. High up it is lost in the table's rounding.
fn electrons_with_air(row: &Row) -> Option<f64> {
    let Plasma { ne, te, nu_e, .. } = row.plasma;
    Some((nu_e - coulomb_rate(ne, te)).max(1e-4 * nu_e))
}

impl Completed {
    /// Whether a value comes from another table.
    fn borrows(&self) -> bool {
        self.origins.iter().any(|origin| *origin == Origin::Builtin || origin.is_neutrals())
    }
}

/// Everything in `rows` that is not the file's own value.
pub(super) fn account(rows: &[Completed]) -> Vec<Fill> {
    let mut fills: Vec<Fill> = Vec::new();
    for (at, column) in COLUMNS.into_iter().enumerate() {
        let mut runs: Vec<(Origin, [f64; 2])> = Vec::new();
        for run in rows.chunk_by(|a, b| a.origins[at] == b.origins[at]) {
            let (origin, top) = (run[0].origins[at], run[run.len() - 1].km);
            // A sparse column has as many small gaps as rows, which are told as one.
            match runs.iter_mut().find(|(known, _)| *known == origin && origin == Origin::Bridged) {
                Some((_, km)) => km[1] = top,
                None if origin != Origin::Own => runs.push((origin, [run[0].km, top])),
                None => {}
            }
        }
        for (origin, km) in runs {
            match fills.iter_mut().find(|fill| fill.origin == origin && fill.km == km) {
                Some(fill) => fill.columns.push(column),
                None => fills.push(Fill { origin, columns: vec![column], km }),
            }
        }
    }
    fills
}
