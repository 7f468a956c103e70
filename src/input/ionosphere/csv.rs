//! A profile as CSV in the form of the built-in tables.

use crate::constants::AMU;
use crate::ionosphere::{Profile, Row};
use crate::table::Table;
use crate::wording::rounded;

/// A column's heading, its SI value in a row, and the size of its unit.
type ProfileColumn = (&'static str, fn(&Row) -> Option<f64>, f64);

const COLUMNS: [ProfileColumn; 10] = [
    ("altitude_km", |row| Some(row.altitude), 1e3),
    ("ne_m3", |row| Some(row.plasma.ne), 1.0),
    ("ni_m3", |row| Some(row.plasma.ni), 1.0),
    ("te_k", |row| Some(row.plasma.te), 1.0),
    ("ti_k", |row| Some(row.plasma.ti), 1.0),
    ("ion_mass_amu", |row| Some(row.plasma.ion_mass), AMU),
    ("nu_e_hz", |row| Some(row.plasma.nu_e), 1.0),
    ("nu_i_hz", |row| Some(row.plasma.nu_i), 1.0),
    ("neutral_m3", |row| row.neutral, 1.0),
    ("b_nt", |row| Some(row.plasma.b), 1e-9),
];

/// The last column of a profile that is known to be dark.
const DARK: ProfileColumn = ("dark", |_| Some(1.0), 1.0);

/// Every heading that may be written. The first two always are.
pub(super) fn headings() -> impl Iterator<Item = &'static str> {
    COLUMNS.into_iter().chain([DARK]).map(|(heading, ..)| heading)
}

/// The columns that read back to the same profile, with NaN where a value is unknown. `ni_m3` is left
/// out where it is `ne_m3` throughout, and `neutral_m3` where it is unknown throughout.
pub(crate) fn table_of(profile: &Profile) -> Table {
    let rows = &profile.rows;
    let needed = |(heading, value, _): &ProfileColumn| match *heading {
        "ni_m3" => rows.iter().any(|row| row.plasma.ni != row.plasma.ne),
        _ => rows.iter().any(|row| value(row).is_some()),
    };
    let add = |table: Table, (heading, value, unit): ProfileColumn| {
        let values = rows.iter().map(|row| value(row).map_or(f64::NAN, |si| in_unit(si, unit)));
        table.numbers(heading, values.collect::<Vec<_>>())
    };
    COLUMNS
        .into_iter()
        .filter(needed)
        .chain(profile.dark.then_some(DARK))
        .fold(Table::default(), add)
}

/// The same as CSV.
pub(crate) fn to_csv(profile: &Profile) -> String {
    table_of(profile).to_csv()
}

/// The short number that gives exactly `si` when multiplied by `unit`.
fn in_unit(si: f64, unit: f64) -> f64 {
    let near = si / unit;
    let candidates = [rounded(near, 15), near, near.next_up(), near.next_down()];
    candidates.into_iter().find(|value| value * unit == si).unwrap_or(near)
}
