//! The place and time that a file states, and the built-in ionosphere that is most like them.

use super::coordinates;
use super::moment::{self, Clock, Moment, month_of_day};
use crate::input::table::{Cell, Heading, Whole, ungrouped};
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
        let is_magnetic = |line: &str| line.contains("coordinate_type") && line.contains("geomag");
        let stated = || {
            let place = coordinates::of(table, &text).filter(|_| !text.lines().any(is_magnetic));
            Self::new(place, Moment::of(table, &text))
        };
        let occasion = Self::from_iri_line(&text)
            .or_else(|| Self::from_provenance(&text))
            .unwrap_or_else(stated);
        let dark = table.columns.headings.iter().position(|heading| heading.words == [DARK]);
        let stated_dark = dark.zip(table.rows.first()).and_then(|(column, row)| {
            let is = |flag: f64| table.columns.read(row, column) == Cell::Number(flag);
            (is(0.0) || is(1.0)).then(|| is(1.0))
        });
        Self { stated_dark, ..occasion.with_solar_indices(&text) }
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

    fn new(place: Option<[f64; 2]>, Moment { year, month, day, clock }: Moment) -> Self {
        let place = place.filter(|[lat, lon]| lat.abs() <= 90.0 && lon.abs() <= 360.0);
        let solar_hour = clock.zip(place).map(|(clock, [_, longitude])| match clock {
            Clock::Local(hour) => hour,
            Clock::Universal(hour) => hour + longitude / 15.0,
        });
        Self {
            place,
            year: year.filter(|year| (1900.0..2200.0).contains(year)),
            month: month.filter(|month| (1.0..13.0).contains(month)).map(f64::floor),
            day,
            solar_hour: solar_hour.map(|hour| hour.rem_euclid(24.0)),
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
        let clock =
            Some(if line.contains("ut ") { Clock::Universal(hour) } else { Clock::Local(hour) });
        Some(Self::new(place, Moment { year: Some(year), month: Some(month), day, clock }))
    }

    /// `IGRF-14 at 67.89, 21.1 on 2002-01-15 10:35 UT`, as the built-in tables have it.
    fn from_provenance(text: &str) -> Option<Self> {
        let builtin::Provenance { place, year, month, day, ut } = builtin::provenance(text)?;
        let (day, clock) = (Some(sun::day_of_year(month, day)), Some(Clock::Universal(ut)));
        Some(Self::new(Some(place), Moment { year: Some(year), month: Some(month), day, clock }))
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
                "the default, as the file states no geographic place that could be read".into(),
            );
        };
        let summer_there = |month| (4.0..10.0).contains(&month) == (place[0] * there[0] >= 0.0);
        let month = if self.month.is_none_or(summer_there) { "jul" } else { "jan" };
        let day = self.solar_hour.is_some_and(|hour| (6.0..18.0).contains(&hour));
        let active = self.active_sun.or(self.year.map(near_solar_maximum)).unwrap_or(false);
        let (hour, sun) = (if day { "day" } else { "night" }, if active { "max" } else { "min" });
        let [latitude, longitude] = place.map(|angle| brief(rounded(angle, 4)));
        let when = [
            self.month.map_or("no sure month".into(), |month| format!("month {month}")),
            self.solar_hour.map_or("no sure hour".into(), |hour| format!("{hour:.1} h solar time")),
        ];
        let when = when.join(", ");
        (
            format!("{site}/{month}-{hour}-solar{sun}"),
            format!(
                "chosen by the file's place and time, read as {latitude}°, {longitude}°, {when}"
            ),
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

/// Whether a column says where or when, and so is of use without being a quantity.
pub(super) fn is_place_or_time(heading: &Heading) -> bool {
    heading.words == [DARK] || coordinates::is_named_by(heading) || moment::is_named_by(heading)
}

fn numbers(text: &str) -> Vec<f64> {
    let is_numeric = |c: char| c.is_ascii_digit() || matches!(c, '.' | ',' | '-');
    text.split(|c| !is_numeric(c)).filter_map(ungrouped).collect()
}
