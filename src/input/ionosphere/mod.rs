//! Users' ionosphere files to complete profiles.
//!
//! A file holds tables (`iri`, or the table reader), a table holds soundings (`sounding`), and a
//! sounding is completed from the air (`air`) and from a built-in ionosphere (`fill`).

mod air;
mod coordinates;
mod cover;
mod csv;
mod fill;
mod header;
mod ions;
mod iri;
mod legs;
mod memory;
mod moment;
mod names;
mod place;
mod series;
mod sounding;
mod values;

use std::path::{Path, PathBuf};

pub(crate) use csv::{table_of, to_csv};
pub(super) use legs::leg_named;
pub(crate) use memory::Arrays;
pub(super) use names::{ALTITUDE, LOG_NE, NE};
pub(crate) use place::Occasion;

use super::table::{self, Choices, Syntax, Table, Whole};
use super::{caps, text};
use crate::ionosphere::{Profile, builtin};
use crate::run::Filled;
use crate::wording::{brief, file_name, listed, quoted};
use crate::{Error, Result};
use air::Neutrals;
use cover::Span;
use fill::{AirFile, Completed, Fill, Origin, Sources};
use sounding::Sounding;

/// The altitudes that matter when the request names none, km.
const USUAL_KM: [f64; 2] = [80.0, 300.0];
/// What starts the key of a choice that is for the file of neutrals.
pub(crate) const NEUTRALS_PREFIX: &str = "neutrals.";

/// An ionosphere file, and what to complete it from.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Request<'a> {
    pub file: &'a Path,
    pub neutrals: Option<&'a Path>,
    /// The name of a built-in ionosphere.
    pub fill: Option<&'a str>,
    /// The altitudes that must be covered, m.
    pub altitude: Option<[f64; 2]>,
    /// The user's columns and units, for the ionosphere and the neutrals alike.
    pub choices: &'a Choices,
    /// Whether the electron density goes on below its lowest row, in the shape of the fill's.
    pub extend_down: bool,
    /// What the user states of its place and time.
    pub occasion: Occasion,
}

impl<'a> Request<'a> {
    /// A file alone, over whatever altitudes it has.
    pub fn new(file: &'a Path) -> Self {
        static NONE: Choices = Choices::new(Syntax::Flags);
        let (neutrals, fill, altitude, extend_down, occasion) = Default::default();
        Self { file, neutrals, fill, altitude, choices: &NONE, extend_down, occasion }
    }

    fn check(&self) -> Result<()> {
        if self.occasion.place.is_some_and(|place| !place::is_on_earth(place)) {
            let message = "a latitude lies within ±90 degrees, and a longitude within ±360";
            return Err(Error::input(message));
        }
        let unknown = self.fill.filter(|name| builtin::text(name).is_none());
        unknown.map_or(Ok(()), |name| Err(unknown_fill(name)))
    }
}

/// The profiles of a file: one for each leg, run or sheet.
#[derive(Debug, Clone, Default)]
pub(crate) struct Loaded {
    pub profiles: Vec<Profile>,
    pub filled: Vec<Filled>,
    /// Each file, and the columns that were read from it.
    pub read: Vec<(PathBuf, String)>,
    pub warnings: Vec<String>,
}

/// Reads an ionosphere file of any known layout, and fills what it lacks.
pub(crate) fn load(request: &Request) -> Result<Loaded> {
    request.check()?;
    let read = |path: &Path| text::read_bytes(path, caps::TABLE_BYTES);
    let bytes = read(request.file)?;
    let [own, for_air] = request.choices.split(NEUTRALS_PREFIX);
    let neutrals =
        request.neutrals.map(|path| air::read(&read(path)?, &for_air).map_err(|e| e.in_file(path)));
    let choices = if neutrals.is_some() { &own } else { request.choices };
    from_bytes(&bytes, neutrals.transpose()?, &Request { choices, ..*request })
        .map_err(|error| error.in_file(request.file))
}

fn from_bytes(bytes: &[u8], neutrals: Option<Neutrals>, request: &Request) -> Result<Loaded> {
    let file = file_name(request.file);
    let mut loader = Loader::new(request, &file, neutrals);
    let tables = tables(bytes, request.choices)?;
    for (index, table) in tables.iter().enumerate() {
        let part = table.sheet.clone().unwrap_or_else(|| format!("run {}", index + 1));
        loader.add_table(table, Some(part).filter(|_| tables.len() > 1))?;
    }
    loader.finish()
}

fn tables(bytes: &[u8], choices: &Choices) -> Result<Vec<Whole>> {
    let listings = if table::is_workbook(bytes) { Vec::new() } else { iri::tables(bytes)? };
    let tables = if listings.is_empty() {
        let tables = table::open(bytes, &names::PLASMA, choices)?;
        tables.into_iter().map(Table::whole).collect::<Result<_>>()?
    } else {
        choices.check(names::PLASMA.known)?;
        for table in &listings {
            choices.check_columns(&table.columns.headings, table.line)?;
        }
        listings
    };
    if tables.iter().map(|table| table.rows.len()).sum::<usize>() > caps::TABLE_ROWS {
        return Err(table::too_many_rows());
    }
    Ok(tables)
}

struct Loader<'a> {
    request: &'a Request<'a>,
    /// What messages and profiles call the file.
    file: &'a str,
    neutrals: Option<Neutrals>,
    loaded: Loaded,
    spans: Vec<Span>,
    /// The columns that each sounding was read from, once each.
    read: Vec<String>,
    /// What to say if a table's place or time is unknown.
    unknown_occasion: Option<String>,
}

impl<'a> Loader<'a> {
    fn new(request: &'a Request<'a>, file: &'a str, neutrals: Option<Neutrals>) -> Self {
        let (loaded, spans, read, unknown_occasion) = Default::default();
        Self { request, file, neutrals, loaded, spans, read, unknown_occasion }
    }

    fn warn(&mut self, name: &str, sentence: &str) {
        let warning = format!("{name}: {sentence}");
        if !self.loaded.warnings.contains(&warning) {
            self.loaded.warnings.push(warning);
        }
    }

    fn add_table(&mut self, table: &Whole, part: Option<String>) -> Result<()> {
        let mut warnings = Vec::new();
        let soundings = sounding::read(table, self.request.choices, &mut warnings)?;
        let occasion = self.request.occasion.or_that_of(table);
        if self.unknown_occasion.is_none() {
            self.unknown_occasion = occasion.unknown();
        }
        if self.neutrals.as_ref().is_some_and(|air| air.occasion.differs_from(&occasion)) {
            warnings.push("its neutrals are for another place or date; check the pair".into());
        }
        warnings.iter().for_each(|warning| self.warn(self.file, warning));
        let (fill, why) = match self.request.fill {
            Some(name) => (name.to_owned(), String::new()),
            None => {
                let (name, why) = occasion.nearest_builtin();
                (name, format!(" ({why}; `fill:` names another)"))
            }
        };
        let builtin = builtin::load(&fill).ok_or_else(|| unknown_fill(&fill))?;
        for mut sounding in soundings {
            if !self.read.contains(&sounding.read) {
                self.read.push(sounding.read.clone());
            }
            let parts: Vec<&str> = part.as_deref().into_iter().chain(sounding.leg).collect();
            let part = Some(parts.join(", ")).filter(|part| !part.is_empty());
            self.add_sounding(&mut sounding, part, &builtin, &why, &occasion)?;
        }
        Ok(())
    }

    fn add_sounding(
        &mut self,
        sounding: &mut Sounding,
        part: Option<String>,
        builtin: &Profile,
        why: &str,
        occasion: &Occasion,
    ) -> Result<()> {
        let name = part.as_ref().map_or(self.file.into(), |part| format!("{} ({part})", self.file));
        let wanted = self.request.altitude.map_or(USUAL_KM, |span| span.map(|m| m / 1e3));
        if self.request.extend_down {
            if let Some(km) = fill::extend_down(&mut sounding.ne, builtin, wanted[0]) {
                let fill = Fill { origin: Origin::Shape, columns: vec!["ne_m3"], km };
                self.record(&name, &fill, builtin, why);
            }
        } else if let Some(warning) = cover::empty_bottom(sounding, wanted, self.request) {
            self.warn(&name, &warning);
        }
        let neutrals = self.neutrals.as_ref().map(|neutrals| &neutrals.atmosphere);
        let rows = Sources { sounding, neutrals, builtin }.rows(wanted);

        let [low, high] = builtin.span().map(|altitude| brief(altitude / 1e3));
        let fill_ends = format!(
            "the columns that it lacks can be filled from {} only between {low} and {high} km",
            builtin.name
        );
        let whole =
            if self.request.choices.syntax == Syntax::Arrays { "the profile" } else { "the file" };
        let subject = part.map_or(whole.into(), |part| format!("{whole}'s {part}"));
        let ends = |(low, high): (f64, f64), km: f64| (low.min(km), high.max(km));
        let measured: [f64; 2] = sounding.ne.altitudes().fold((f64::MAX, 0.0), ends).into();
        let [Completed { km: bottom, .. }, .., Completed { km: top, .. }] = rows[..] else {
            let [low, high] = measured.map(brief);
            return Err(Error::input(format!(
                "{subject} runs from {low} to {high} km, and {fill_ends}; check the unit of its \
                 altitudes, or add those columns"
            )));
        };

        let fills = fill::account(&rows);
        for fill in &fills {
            self.record(&name, fill, builtin, why);
        }
        if self.neutrals.is_some() && !fills.iter().any(|fill| fill.origin.is_neutrals()) {
            let cause = "it has its own collision rates wherever they reach";
            self.warn(&name, &format!("its neutrals were not used: {cause}"));
        }
        if self.request.altitude.is_none() && [bottom, top] != measured {
            let [bottom, top] = [bottom, top].map(brief);
            self.warn(&name, &format!("kept the rows from {bottom} to {top} km, as {fill_ends}"));
        }
        self.spans.push(Span { subject, measured, complete: [bottom, top], fill_ends });
        self.loaded.profiles.push(Profile {
            name,
            rows: rows.iter().map(|row| row.row).collect(),
            dark: occasion.is_dark(top * 1e3),
            leg: sounding.leg.and_then(leg_named),
        });
        Ok(())
    }

    fn record(&mut self, name: &str, fill: &Fill, builtin: &Profile, why: &str) {
        let air = |file| match (file, self.request.neutrals) {
            (AirFile::Neutrals, Some(path)) => file_name(path),
            _ => self.file.to_owned(),
        };
        let usual = &builtin.name;
        let source = match fill.origin {
            Origin::Builtin => usual.clone(),
            Origin::Gases(file) => format!("N2, O2 and O in {} (Schunk and Nagy)", air(file)),
            Origin::Total(file) => format!("the neutral density in {} (Eq. 13 and 14)", air(file)),
            Origin::Shape => format!("the shape of {usual}, scaled to meet its lowest row"),
            Origin::Electrons => "the electron density".into(),
            Origin::Own | Origin::Bridged => "its own values on either side of each gap".into(),
        };
        let [low, high] = fill.km.map(brief);
        let range =
            if low == high { format!("at {low} km") } else { format!("over {low}–{high} km") };
        let from = if fill.origin == Origin::Builtin {
            format!("the built-in {source}{why}")
        } else {
            source.clone()
        };
        self.warn(name, &format!("filled {} {range} from {from}", listed(&fill.columns)));
        self.loaded.filled.push(Filled {
            ionosphere: name.to_owned(),
            columns: fill.columns.iter().map(|column| column.to_string()).collect(),
            from_km: fill.km[0],
            to_km: fill.km[1],
            source,
        });
    }

    fn finish(mut self) -> Result<Loaded> {
        self.read.extend(self.unknown_occasion.take());
        self.loaded.read.push((self.request.file.to_owned(), self.read.join("; ")));
        if let Some((path, Neutrals { account, .. })) =
            self.request.neutrals.zip(self.neutrals.take())
        {
            account.warnings.iter().for_each(|warning| self.warn(&file_name(path), warning));
            self.loaded.read.push((path.to_owned(), account.read));
        }
        if let Some(wanted) = self.request.altitude {
            cover::check(&self.spans, wanted.map(|m| m / 1e3), self.request)?;
            for profile in &mut self.loaded.profiles {
                let last = profile.rows.len() - 1;
                profile.rows[0].altitude = profile.rows[0].altitude.min(wanted[0]);
                profile.rows[last].altitude = profile.rows[last].altitude.max(wanted[1]);
            }
        }
        Ok(self.loaded)
    }
}

fn unknown_fill(name: &str) -> Error {
    let nearest = builtin::names().min_by_key(|known| strsim::levenshtein(known, name));
    Error::input(format!(
        "`fill:` takes one built-in ionosphere, and {} is none; `whipz profile` lists them, and the \
         nearest is `{}`",
        quoted(name),
        nearest.unwrap_or(place::DEFAULT_FILL)
    ))
}

#[cfg(test)]
mod tests;
