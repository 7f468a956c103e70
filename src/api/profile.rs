//! One ionosphere as clean CSV.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::{IonosphereTable, Written};
use crate::error::{Error, Result};
use crate::input::clock::Stamp;
pub(super) use crate::input::ionosphere::table_of;
use crate::input::ionosphere::{self, Loaded, Request};
use crate::input::scenario::unknown_ionosphere;
use crate::input::table::Choices;
use crate::ionosphere::builtin;
use crate::table::{Table, write_csv};
use crate::wording::{file_name, listed};

/// The names of the built-in ionospheres.
pub fn ionospheres() -> impl Iterator<Item = &'static str> {
    builtin::names()
}

/// A built-in ionosphere or a file, and what to complete a file from.
#[derive(Debug, Clone)]
pub struct Ionosphere {
    name: PathBuf,
    neutrals: Option<PathBuf>,
    fill: Option<String>,
    part: Option<usize>,
    choices: Choices,
    extend_down: bool,
}

impl Ionosphere {
    /// The built-in ionosphere of this name, or else the file at this path.
    pub fn new(name: impl AsRef<Path>) -> Self {
        let (neutrals, fill, part, choices, extend_down) = Default::default();
        Self { name: name.as_ref().to_owned(), neutrals, fill, part, choices, extend_down }
    }

    /// Takes a file's collision rates from the neutral densities of this MSIS listing.
    #[must_use]
    pub fn with_neutrals(self, path: impl AsRef<Path>) -> Self {
        Self { neutrals: Some(path.as_ref().to_owned()), ..self }
    }

    /// Fills what a file lacks from this built-in ionosphere.
    #[must_use]
    pub fn with_fill(self, name: &str) -> Self {
        Self { fill: Some(name.to_owned()), ..self }
    }

    /// Picks one leg, run or sheet of a file that holds several, counted from 1.
    #[must_use]
    pub fn with_part(self, part: usize) -> Self {
        Self { part: Some(part), ..self }
    }

    /// Takes a quantity, such as `ne`, from the column with this heading or number. For the file of
    /// neutrals, a quantity is named like `neutrals.n2`.
    #[must_use]
    pub fn with_column(mut self, quantity: &str, heading: &str) -> Self {
        self.choices.columns.push((quantity.to_owned(), heading.to_owned()));
        self
    }

    /// Reads a quantity in this unit, such as `cm-3`, whatever the file says.
    #[must_use]
    pub fn with_unit(mut self, quantity: &str, unit: &str) -> Self {
        self.choices.units.push((quantity.to_owned(), unit.to_owned()));
        self
    }

    /// Whether to continue a file's electron density down to 80 km, in the shape of its fill's.
    #[must_use]
    pub fn with_extend_down(self, extend_down: bool) -> Self {
        Self { extend_down, ..self }
    }

    fn load(&self) -> Result<Loaded> {
        let name = self.name.to_string_lossy();
        let is_completed = self.neutrals.is_some() || self.fill.is_some() || self.extend_down;
        match builtin::load(&name) {
            Some(_) if is_completed || !self.choices.is_empty() => Err(Error::input(format!(
                "`{name}` is built in and complete; neutrals, a fill, columns and units are for files"
            ))),
            Some(profile) => Ok(Loaded { profiles: vec![profile], ..Loaded::default() }),
            None if !self.name.exists() => Err(Error::input(unknown_ionosphere(&name))),
            None => ionosphere::load(&Request {
                neutrals: self.neutrals.as_deref(),
                fill: self.fill.as_deref(),
                choices: &self.choices,
                extend_down: self.extend_down,
                ..Request::new(&self.name)
            }),
        }
    }
}

impl IonosphereTable {
    /// The geographic latitude and longitude, in degrees north and east. With the time, they choose
    /// the fill and show whether the Sun is down.
    #[must_use]
    pub fn with_place(mut self, latitude_deg: f64, longitude_deg: f64) -> Self {
        self.0.occasion.place = Some([latitude_deg, longitude_deg]);
        self
    }

    /// The time, in seconds after the start of 1970 UTC.
    #[must_use]
    pub fn with_time(mut self, unix_seconds: f64) -> Self {
        self.0.occasion.time = Some(Stamp::of_unix(unix_seconds));
        self
    }

    /// The solar flux F10.7, in sfu, which also chooses the fill.
    #[must_use]
    pub fn with_solar_flux(mut self, sfu: f64) -> Self {
        self.0.occasion.solar_flux = Some(sfu);
        self
    }
}

#[cfg(feature = "python")]
impl IonosphereTable {
    /// One that has no columns yet.
    pub(crate) fn named(name: String) -> Self {
        Self(ionosphere::Arrays { name, ..Default::default() })
    }

    /// What stands for the table at this index in a scenario's `ionosphere`.
    pub(crate) fn reference(index: usize) -> String {
        ionosphere::Arrays::reference(index)
    }

    /// The columns of each profile that it holds, checked and filled, and the warnings.
    pub(crate) fn profiles(&self) -> Result<(Vec<Table>, Vec<String>)> {
        let loaded = self.0.load(None, None)?;
        Ok((loaded.profiles.iter().map(table_of).collect(), loaded.warnings))
    }
}

#[cfg(feature = "python")]
impl crate::Scenario {
    /// The scenario with these `keys`, whose `ionosphere` may refer to the `tables`.
    pub(crate) fn from_tables(
        keys: serde_yaml::Mapping,
        name: &str,
        tables: Vec<IonosphereTable>,
    ) -> Result<Self> {
        Self::from_keys(keys, name, tables.into_iter().map(|table| table.0).collect())
    }
}

/// Writes `ionosphere` to `out` as CSV, in the form of the built-in tables.
pub fn profile(ionosphere: &Ionosphere, out: impl Write) -> Result<Written> {
    let (table, written) = tabulate_profile(ionosphere)?;
    write_csv([table], out).map_err(|cause| Error::io("write the profile", &cause))?;
    Ok(written)
}

/// The columns that [`profile`] writes, as data.
pub fn tabulate_profile(ionosphere: &Ionosphere) -> Result<(Table, Written)> {
    let Loaded { profiles, read, mut warnings, .. } = ionosphere.load()?;
    let parts = listed(profiles.iter().zip(1..).map(|(it, at)| format!("{at}, {}", it.name)));
    let index = ionosphere.part.unwrap_or(1).checked_sub(1);
    let Some(profile) = index.and_then(|index| profiles.get(index)) else {
        let message = format!("there is no such part; it holds {parts}");
        return Err(Error::input(message).in_file(&ionosphere.name));
    };
    if profiles.len() > 1 && ionosphere.part.is_none() {
        warnings.push(format!(
            "Only the first of {} profiles is printed. `--part` picks among {parts}.",
            profiles.len(),
        ));
    }
    let read = read.iter().map(|(path, read)| format!("{}: {read}", file_name(path))).collect();
    Ok((table_of(profile), Written { rows: profile.rows.len() as u64, read, warnings }))
}
