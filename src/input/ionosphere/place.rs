//! The place and time that a file states, and the built-in ionosphere that is most like them.

use crate::input::table::{Cell, Whole, has, ungrouped};
use crate::input::wording::brief;
use crate::ionosphere::{builtin, sun};

/// What fills a file that states no place: a mid-latitude night.
pub(super) const DEFAULT_FILL: &str = "k9m19-iri";

/// The north geomagnetic pole, as latitude and longitude in degrees.
const DIPOLE_POLE: [f64; 2] = [80.7, -72.7];
/// A launch site within this arc (degrees, about 1100 km) stands for a place.
const NEARBY: f64 = 10.0;
/// Years of sunspot maxima.
const SOLAR_MAXIMA: [f64; 7] = [1958.0, 1969.0, 1980.0, 1990.0, 2001.0, 2014.0, 2024.0];

/// Where and when a profile holds, as far as its file says.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Occasion {
    /// Geographic latitude and longitude, degrees.
    pub place: Option<[f64; 2]>,
    pub year: Option<f64>,
    /// From 1 to 12.
    pub month: Option<f64>,
    /// Of the year, from 1.
    pub day: Option<f64>,
    /// Whether a `dark` column says that the Sun is down.
    pub stated_dark: Option<bool>,
    /// Local solar time, hours.
    pub solar_hour: Option<f64>,
    /// Whether the solar indices are high.
    pub active_sun: Option<bool>,
}

impl Occasion {
    /// From the lines above a table's header, or else from its first row.
    pub fn of(table: &Whole) -> Self {
        let text = table.preamble.join("\n").to_lowercase();
        let column = |names: &str| {
            let headings = &table.columns.headings;
            let at =
                headings.iter().position(|h| h.words.first().is_some_and(|w| has(names, w)))?;
            match table.columns.read(table.rows.first()?, at) {
                Cell::Number(value) => Some(value),
                _ => None,
            }
        };
        let occasion = Self::from_iri_line(&text)
            .or_else(|| Self::from_provenance(&text))
            .unwrap_or_else(|| {
                Self::from_keys(&text, |names| keyed(&text, names).or_else(|| column(names)))
            })
            .with_solar_indices(&text);
        let stated_dark = column("dark").filter(|flag| [0.0, 1.0].contains(flag));
        Self { stated_dark: stated_dark.map(|flag| flag == 1.0), ..occasion }
    }

    /// Whether the Sun is known to be down: with no day given, it must be so all month.
    pub fn is_dark(&self) -> bool {
        let computed = || {
            let ([latitude, _], hour, month) = (self.place?, self.solar_hour?, self.month?);
            let days =
                [1.0, 15.0, 31.0].map(|day| self.day.unwrap_or(sun::day_of_year(month, day)));
            Some(days.into_iter().all(|day| sun::is_down(latitude, day, hour)))
        };
        self.stated_dark.or_else(computed).unwrap_or(false)
    }

    fn new(
        place: Option<[f64; 2]>,
        year: Option<f64>,
        month: Option<f64>,
        hour: Option<f64>,
        local: bool,
    ) -> Self {
        let place = place.filter(|[lat, lon]| lat.abs() <= 90.0 && lon.abs() <= 360.0);
        let shift = place.map(|[_, longitude]| if local { 0.0 } else { longitude / 15.0 });
        Self {
            place,
            year: year.filter(|year| (1900.0..2200.0).contains(year)),
            month: month.filter(|month| (1.0..13.0).contains(month)).map(f64::floor),
            solar_hour: hour.zip(shift).map(|(hour, shift)| (hour + shift).rem_euclid(24.0)),
            ..Self::default()
        }
    }

    /// `yyyy/mmdd(or -ddd)/hh.h):2012/ -42/10.0UT  geog Lat/Long/Alt= 10.0/ 110.0/ 300.0`
    fn from_iri_line(text: &str) -> Option<Self> {
        let line = text.rsplit_once("hh.h):")?.1.lines().next()?;
        let [year, date, hour, latitude, longitude, ..] = numbers(line)[..] else { return None };
        let month = if date < 0.0 { month_of_day(-date) } else { date / 100.0 };
        let place = (!line.contains("geom")).then_some([latitude, longitude]);
        let day = Some(if date < 0.0 { -date } else { sun::day_of_year(month, date % 100.0) });
        Some(Self {
            day,
            ..Self::new(place, Some(year), Some(month), Some(hour), !line.contains("ut "))
        })
    }

    /// `IGRF-14 at 67.89, 21.1 on 2002-01-15 10:35 UT`, as the built-in tables have it.
    fn from_provenance(text: &str) -> Option<Self> {
        let builtin::Provenance { place, year, month, day, ut } = builtin::provenance(text)?;
        let day = Some(sun::day_of_year(month, day));
        Some(Self { day, ..Self::new(Some(place), Some(year), Some(month), Some(ut), false) })
    }

    /// `Year= 2005, Month= 10, Day= 8, Hour=22.`, and the like.
    fn from_keys(text: &str, get: impl Fn(&str) -> Option<f64>) -> Self {
        let set_to =
            |key: &str, value: &str| text.lines().any(|l| l.contains(key) && l.contains(value));
        let place = get("latitude lat glat").zip(get("longitude lon long glon"));
        let place = place.filter(|_| !set_to("coordinate_type", "geomag")).map(<[f64; 2]>::from);
        let month = get("month mon").or_else(|| get("doy").map(month_of_day));
        let hour = get("hour").map(|hour| hour + get("minute").unwrap_or(0.0) / 60.0);
        let day = get("doy").or_else(|| Some(sun::day_of_year(month?, get("day")?)));
        Self { day, ..Self::new(place, get("year"), month, hour, set_to("time_type", "local")) }
    }

    fn with_solar_indices(self, text: &str) -> Self {
        let after = |label: &str| {
            let rest =
                text.rsplit_once(label)?.1.lines().next()?.trim_start_matches([' ', ')', '=']);
            ungrouped(rest.split([' ', ';', ',', '\t']).next()?).filter(|index| *index > 0.0)
        };
        let flux = after("f10.7 (81-day average)").or_else(|| after("f10.7"));
        let active_sun = flux.map(|flux| flux > 125.0).or_else(|| Some(after("rz12")? > 75.0));
        Self { active_sun, ..self }
    }

    /// The built-in ionosphere to fill from, and why it was chosen.
    pub fn nearest_builtin(&self) -> (String, String) {
        let Some((place, (site, there))) = self.place.and_then(|p| Some((p, nearest_site(p)?)))
        else {
            return (
                DEFAULT_FILL.into(),
                "the default, as the file states no geographic place".into(),
            );
        };
        let summer_there = |month| (4.0..10.0).contains(&month) == (place[0] * there[0] >= 0.0);
        let month = if self.month.is_none_or(summer_there) { "jul" } else { "jan" };
        let day = self.solar_hour.is_some_and(|hour| (6.0..18.0).contains(&hour));
        let active = self.active_sun.or(self.year.map(near_solar_maximum)).unwrap_or(false);
        let (hour, sun) = (if day { "day" } else { "night" }, if active { "max" } else { "min" });
        let time = if self.solar_hour.is_some() && self.month.is_some() { " and time" } else { "" };
        let [latitude, longitude] = place.map(brief);
        (
            format!("{site}/{month}-{hour}-solar{sun}"),
            format!("chosen by the file's place{time}, at {latitude}°, {longitude}°"),
        )
    }

    /// Whether the two are plainly of different places, years or seasons.
    pub fn differs_from(&self, other: &Self) -> bool {
        let apart = |a: Option<f64>, b: Option<f64>| a.zip(b).is_some_and(|(a, b)| a != b);
        self.place.zip(other.place).is_some_and(|(a, b)| arc(a, b) > NEARBY)
            || apart(self.year, other.year)
            || apart(self.month, other.month)
    }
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

fn month_of_day(day_of_year: f64) -> f64 {
    1.0 + (day_of_year - 1.0) / 30.5
}

/// The number in the first `name = 12.5` or `name: 12.5 S` with one of the names.
fn keyed(text: &str, names: &str) -> Option<f64> {
    text.match_indices(['=', ':']).find_map(|(at, _)| {
        let key = text[..at].trim_end_matches(' ').rsplit(|c: char| !c.is_alphabetic()).next()?;
        if !has(names, key) {
            return None;
        }
        let rest = text[at + 1..].trim_start_matches([' ', '\t']);
        let end =
            rest.find(|c: char| !c.is_ascii_digit() && !"+-.".contains(c)).unwrap_or(rest.len());
        let suffix =
            rest[end..].trim_start_matches([' ', '°']).split(|c: char| !c.is_alphabetic()).next();
        let sign = if matches!(suffix, Some("s" | "w" | "south" | "west")) { -1.0 } else { 1.0 };
        Some(sign * ungrouped(&rest[..end])?)
    })
}

fn numbers(text: &str) -> Vec<f64> {
    let is_numeric = |c: char| c.is_ascii_digit() || matches!(c, '.' | ',' | '-');
    text.split(|c| !is_numeric(c)).filter_map(ungrouped).collect()
}
