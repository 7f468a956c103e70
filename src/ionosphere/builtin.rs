//! The tables of `data/profiles`, built into the binary.

use super::profile::{Plasma, Profile, Row};
use super::sun;
use crate::constants::AMU;

macro_rules! table {
    ($($part:literal),+) => {
        (concat!($($part),+), include_str!(concat!("../../data/profiles/", $($part),+, ".csv")))
    };
}

macro_rules! tables {
    ($($site:literal),+) => {
        [
            table!("kamada-night"),
            table!("k9m19-iri"),
            $(
                table!($site, "/jan-day-solarmax"),
                table!($site, "/jan-day-solarmin"),
                table!($site, "/jan-night-solarmax"),
                table!($site, "/jan-night-solarmin"),
                table!($site, "/jul-day-solarmax"),
                table!($site, "/jul-day-solarmin"),
                table!($site, "/jul-night-solarmax"),
                table!($site, "/jul-night-solarmin"),
            )+
        ]
    };
}

static TABLES: [(&str, &str); 82] = tables!(
    "alcantara",
    "andoya",
    "esrange",
    "kwajalein",
    "poker-flat",
    "svalbard",
    "thumba",
    "uchinoura",
    "wallops",
    "white-sands"
);

/// The name of every built-in ionosphere.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    TABLES.iter().map(|(name, _)| *name)
}

/// A built-in table as CSV, with its provenance in comment lines.
pub(crate) fn text(name: &str) -> Option<&'static str> {
    TABLES.iter().find(|(known, _)| *known == name).map(|(_, text)| *text)
}

/// The built-in ionosphere of that name.
pub(crate) fn load(name: &str) -> Option<Profile> {
    let mut lines = text(name)?.lines().filter(|line| !line.starts_with('#'));
    let header: Vec<&str> = lines.next()?.split(',').collect();
    let columns = COLUMNS.map(|column| header.iter().position(|name| *name == column));
    let rows: Vec<Row> = lines.map(|line| row(&columns, line)).collect::<Option<_>>()?;
    let Provenance { place: [latitude, longitude], month, day, ut, .. } = provenance(text(name)?)?;
    let (day, solar_hour) = (sun::day_of_year(month, day), ut + longitude / 15.0);
    let dark = sun::is_dark(latitude, day, solar_hour, rows.last()?.altitude);
    Some(Profile { name: name.to_owned(), rows, dark, leg: None })
}

/// Where and when a built-in table holds.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Provenance {
    /// Geographic latitude and longitude, degrees.
    pub place: [f64; 2],
    pub year: f64,
    pub month: f64,
    pub day: f64,
    /// Hours.
    pub ut: f64,
}

/// From the line that ends like `at 67.89, 21.1 on 2002-01-15 10:35 UT`.
pub(crate) fn provenance(text: &str) -> Option<Provenance> {
    text.lines().find_map(|line| {
        let line = line.to_lowercase();
        let (place, time) = line.rsplit_once(" at ")?.1.split_once(" ut")?.0.split_once(" on ")?;
        let numbers = |text: &str, marks: &[char]| -> Option<Vec<f64>> {
            text.split(marks).map(|number| number.trim().parse().ok()).collect()
        };
        let [year, month, day, hour, minute] = numbers(time, &['-', ' ', ':'])?[..] else {
            return None;
        };
        let place = numbers(place, &[','])?.try_into().ok()?;
        Some(Provenance { place, year, month, day, ut: hour + minute / 60.0 })
    })
}

const COLUMNS: [&str; 10] = [
    "altitude_km",
    "ne_m3",
    "ni_m3",
    "te_k",
    "ti_k",
    "ion_mass_amu",
    "nu_e_hz",
    "nu_i_hz",
    "b_nt",
    "neutral_m3",
];

/// `columns` are the places of [`COLUMNS`] in the line.
fn row(columns: &[Option<usize>; COLUMNS.len()], line: &str) -> Option<Row> {
    let mut cells = [None; COLUMNS.len()];
    for (cell, text) in cells.iter_mut().zip(line.split([','])) {
        *cell = text.parse::<f64>().ok();
    }
    let [km, ne, ni, te, ti, amu, nu_e, nu_i, nanotesla, neutral] =
        columns.map(|place| *cells.get(place?)?);
    let plasma = Plasma {
        ne: ne?,
        ni: ni.or(ne)?,
        te: te?,
        ti: ti?,
        ion_mass: amu? * AMU,
        nu_e: nu_e?,
        nu_i: nu_i?,
        b: nanotesla? * 1e-9,
    };
    Some(Row { altitude: km? * 1e3, plasma, neutral })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn darkness_follows_the_sun_and_not_the_name() {
        for (name, dark) in [
            ("kamada-night", true),
            // The same evening, but this table reaches 500 km, where the Sun is still up.
            ("k9m19-iri", false),
            ("andoya/jul-night-solarmin", false),
            ("andoya/jan-night-solarmin", true),
            ("svalbard/jan-day-solarmax", false),
            ("svalbard/jan-night-solarmax", true),
            ("kwajalein/jul-night-solarmax", true),
            ("white-sands/jan-day-solarmin", false),
        ] {
            assert_eq!(load(name).unwrap().dark, dark, "{name}");
        }
    }

    #[test]
    fn every_table_is_positive_rising_and_covers_the_default_altitudes() {
        for name in names() {
            let profile = load(name).unwrap();
            assert!(profile.span()[0] <= 80e3 && profile.span()[1] >= 300e3, "{name}");
            assert!(profile.rows.is_sorted_by(|a, b| a.altitude < b.altitude), "{name}");
            for Row { plasma: p, .. } in &profile.rows {
                let values = [p.ne, p.ni, p.te, p.ti, p.ion_mass, p.nu_e, p.nu_i, p.b];
                assert!(values.iter().all(|v| v.is_finite() && *v > 0.0), "{name}");
            }
        }
    }
}
