//! The place and time that a file states, and the built-in ionosphere that is most like them.

use chrono::{Datelike, NaiveDate};

use super::header::ModelRun;
use super::{coordinates, moment};
use crate::input::clock::{Stamp, Zone};
use crate::input::table::{Heading, Whole, ungrouped};
use crate::ionosphere::{builtin, sun};
use crate::wording::{brief, rounded};

/// What fills a file that states no place: a mid-latitude night.
pub(super) const DEFAULT_FILL: &str = "k9m19-iri";

/// The heading of a column that says whether the Sun is down.
const DARK: &str = "dark";
/// The north geomagnetic pole, as latitude and longitude in degrees.
const DIPOLE_POLE: [f64; 2] = [80.7, -72.7];
/// A launch site within this arc (degrees, about 1100 km) stands for a place.
const NEARBY: f64 = 10.0;
/// Years of sunspot maxima.
const SOLAR_MAXIMA: [f64; 7] = [1958.0, 1969.0, 1980.0, 1990.0, 2001.0, 2014.0, 2024.0];
/// Above these, F10.7 (sfu) and the sunspot number are nearer to a maximum than to a minimum.
const ACTIVE_FLUX: f64 = 125.0;
const ACTIVE_SUNSPOTS: f64 = 75.0;

/// Where and when a profile holds, as far as that is known.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Occasion {
    /// Geographic latitude and longitude, degrees.
    pub place: Option<[f64; 2]>,
    pub time: Option<Stamp>,
    /// F10.7, sfu.
    pub solar_flux: Option<f64>,
    sunspots: Option<f64>,
    /// What a `dark` column says.
    stated_dark: Option<bool>,
}

impl Occasion {
    /// What the user states, or else a model's header above the table, or else its named columns.
    pub(super) fn or_that_of(self, table: &Whole) -> Self {
        let text = table.preamble.join("\n").to_lowercase();
        let (place, time) = match ModelRun::of(&text) {
            Some(ModelRun { place, time }) => (place, time),
            None => Default::default(),
        };
        let place = place.or_else(|| coordinates::of(table));
        let time = if time.dates[0].is_some() { time } else { moment::of(table) };
        let after = |label: &str| {
            let rest =
                text.rsplit_once(label)?.1.lines().next()?.trim_start_matches([' ', ')', '=']);
            ungrouped(rest.split([' ', ';', ',', '\t']).next()?).filter(|index| *index > 0.0)
        };
        let dark = table.columns.headings.iter().position(|heading| heading.words == [DARK]);
        let dark = dark.and_then(|column| table.first_number(column));
        Self {
            place: self.place.or(place.filter(|place| is_on_earth(*place))),
            time: self.time.or(Some(time)),
            solar_flux: self.solar_flux.or(after("f10.7 (81-day average)")).or(after("f10.7")),
            sunspots: after("rz12"),
            stated_dark: dark.filter(|flag| [0.0, 1.0].contains(flag)).map(|flag| flag == 1.0),
        }
    }

    fn year(&self) -> Option<f64> {
        self.time?.sure(NaiveDate::year).map(f64::from)
    }

    fn month(&self) -> Option<f64> {
        self.time?.sure(NaiveDate::month).map(f64::from)
    }

    /// Local solar time in hours, where a time that names no zone is in `zone`.
    fn solar_hour(&self, zone: Zone) -> Option<f64> {
        let (time, [_, longitude]) = (self.time?.or_in(zone), self.place?);
        let east = if time.zone == Zone::Local { 0.0 } else { longitude / 15.0 };
        (time.zone != Zone::Unknown).then_some((time.seconds()? / 3600.0 + east).rem_euclid(24.0))
    }

    /// Whether the Earth's shadow is known to reach up to `top` (m): on each day that the date could
    /// be, and in UT and local time alike if no zone is named.
    pub(super) fn is_dark(&self, top: f64) -> bool {
        let computed = || {
            let ([latitude, _], month) = (self.place?, self.month()?);
            let hours = [self.solar_hour(Zone::UTC)?, self.solar_hour(Zone::Local)?];
            let day = self.time?.sure(NaiveDate::day).map(f64::from);
            let days = [1.0, 15.0, 31.0].map(|any| sun::day_of_year(month, day.unwrap_or(any)));
            let is_dark = |day| hours.iter().all(|hour| sun::is_dark(latitude, day, *hour, top));
            Some(days.into_iter().all(is_dark))
        };
        self.stated_dark.or_else(computed).unwrap_or(false)
    }

    /// Says that the place or the time is unknown, if it is, and how to give it.
    pub(super) fn unknown(&self) -> Option<String> {
        let has_hour = self.time.is_some_and(|t| t.minute.is_some() && t.zone != Zone::Unknown);
        let (what, keys) = match (self.place.is_some(), self.month().is_some() && has_hour) {
            (true, true) => return None,
            (true, false) => ("time is", "`time`"),
            (false, true) => ("place is", "`latitude` and `longitude`"),
            (false, false) => ("place and time are", "`latitude`, `longitude` and `time`"),
        };
        let effect = if self.stated_dark.is_some() { "" } else { ", so it counts as sunlit" };
        let remedy = format!("give {keys} in columns, or beside `file` in the scenario");
        Some(format!("its {what} unknown{effect}: {remedy}"))
    }

    /// The built-in ionosphere to fill from, and why it was chosen.
    pub(super) fn nearest_builtin(&self) -> (String, String) {
        let Some((place, (site, there))) = self.place.zip(self.place.and_then(nearest_site)) else {
            return (DEFAULT_FILL.into(), "the default, as the place is unknown".into());
        };
        let summer_there = |month| (4.0..10.0).contains(&month) == (place[0] * there[0] >= 0.0);
        let month = if self.month().is_none_or(summer_there) { "jul" } else { "jan" };
        let solar_hour = self.solar_hour(Zone::UTC);
        let day = solar_hour.is_some_and(|hour| (6.0..18.0).contains(&hour));
        let active = (self.solar_flux.map(|flux| flux > ACTIVE_FLUX))
            .or(self.sunspots.map(|count| count > ACTIVE_SUNSPOTS))
            .or(self.year().map(near_solar_maximum))
            .unwrap_or(false);
        let (hour, sun) = (if day { "day" } else { "night" }, if active { "max" } else { "min" });
        let [latitude, longitude] = place.map(|angle| brief(rounded(angle, 4)));
        let when = [
            self.month().map_or("no sure month".into(), |month| format!("month {month}")),
            solar_hour.map_or("no sure hour".into(), |hour| format!("{hour:.1} h solar time")),
        ];
        let read = format!("{latitude}°, {longitude}°, {}", when.join(", "));
        let why = format!("chosen by the file's place and time, read as {read}");
        (format!("{site}/{month}-{hour}-solar{sun}"), why)
    }

    /// Whether the two are plainly of different places, years or seasons.
    pub(super) fn differs_from(&self, other: &Self) -> bool {
        let apart = |a: Option<f64>, b: Option<f64>| a.zip(b).is_some_and(|(a, b)| a != b);
        self.place.zip(other.place).is_some_and(|(a, b)| arc(a, b) > NEARBY)
            || apart(self.year(), other.year())
            || apart(self.month(), other.month())
    }
}

/// Whether these could be a latitude and a longitude, in degrees.
pub(super) fn is_on_earth([latitude, longitude]: [f64; 2]) -> bool {
    latitude.abs() <= 90.0 && longitude.abs() <= 360.0
}

/// The launch site nearby, or else the one at the most similar geomagnetic latitude, since that
/// sets the field strength. Its place comes with it.
fn nearest_site(place: [f64; 2]) -> Option<(&'static str, [f64; 2])> {
    let sites = || {
        builtin::names().filter_map(|name| {
            let site = name.strip_suffix("/jan-day-solarmax")?;
            Some((site, builtin::provenance(builtin::text(name)?)?.place))
        })
    };
    let least =
        |key: &dyn Fn([f64; 2]) -> f64| sites().min_by(|a, b| key(a.1).total_cmp(&key(b.1)));
    let magnetic = |place| (90.0 - arc(place, DIPOLE_POLE)).abs();
    least(&|there| arc(place, there))
        .filter(|(_, there)| arc(place, *there) <= NEARBY)
        .or_else(|| least(&|there| (magnetic(there) - magnetic(place)).abs()))
}

/// The angle between two places, degrees.
fn arc(a: [f64; 2], b: [f64; 2]) -> f64 {
    let ([lat_a, lon_a], [lat_b, lon_b]) = (a.map(f64::to_radians), b.map(f64::to_radians));
    let cosine = lat_a.sin() * lat_b.sin() + lat_a.cos() * lat_b.cos() * (lon_a - lon_b).cos();
    cosine.clamp(-1.0, 1.0).acos().to_degrees()
}

/// Past the known maxima, the cycle is taken as 11 years.
fn near_solar_maximum(year: f64) -> bool {
    let last = SOLAR_MAXIMA[SOLAR_MAXIMA.len() - 1];
    let year = if year > last + 5.0 { last + (year - last + 5.0) % 11.0 - 5.0 } else { year };
    SOLAR_MAXIMA.iter().any(|maximum| (year - maximum).abs() <= 2.0)
}

/// Whether a column says where or when, and so is of use without being a quantity.
pub(super) fn is_place_or_time(heading: &Heading) -> bool {
    heading.words == [DARK] || coordinates::is_named_by(heading) || moment::is_named_by(heading)
}
