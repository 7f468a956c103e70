//! The place and the time in the header that IRI or NRLMSIS writes above its table.
//!
//! No other text is searched for them: a date in a comment may be that of a calibration.

use crate::input::clock::{Stamp, Zone};
use crate::input::table::ungrouped;
use crate::ionosphere::builtin;

/// What a model was run for.
pub(super) struct ModelRun {
    /// Geographic latitude and longitude, degrees.
    pub place: Option<[f64; 2]>,
    pub time: Stamp,
}

impl ModelRun {
    /// The run that the lines above a table describe, if they are a model's header. `text` holds
    /// them in lower case.
    pub fn of(text: &str) -> Option<Self> {
        Self::of_standard_table(text)
            .or_else(|| Self::of_web_form(text))
            .or_else(|| Self::of_builtin(text))
    }

    /// `yyyy/mmdd(or -ddd)/hh.h):2012/ -42/10.0UT  geog Lat/Long/Alt= 10.0/ 110.0/ 300.0`
    fn of_standard_table(text: &str) -> Option<Self> {
        let line = text.rsplit_once("hh.h):")?.1.lines().next()?;
        let is_numeric = |c: char| c.is_ascii_digit() || matches!(c, '.' | ',' | '-');
        let numbers: Vec<f64> = line.split(|c| !is_numeric(c)).filter_map(ungrouped).collect();
        let [year, date, hour, latitude, longitude, ..] = numbers[..] else { return None };
        let [month, day, ordinal] =
            [date / 100.0, date % 100.0, -date].map(|n| (n > 0.0).then_some(n));
        let time = Stamp::of_parts(&[Some(year), month, day, ordinal, Some(hour)]);
        let zone = if line.contains("ut ") { Zone::UTC } else { Zone::Local };
        let place = (!line.contains("geom")).then_some([latitude, longitude]);
        Some(Self { place, time: time.or_in(zone) })
    }

    /// The settings below the title "Input parameters", such as `Year= 2005, Month= 10, Day= 8`.
    fn of_web_form(text: &str) -> Option<Self> {
        let settings = text.split_once("input parameters")?.1;
        let setting = |name: &str| {
            settings.split(['\n', ',']).find_map(|setting| {
                let (key, value) = setting.split_once('=')?;
                (key.trim_matches(['%', '#', ' ', '\t']) == name).then(|| value.trim())
            })
        };
        let number = |name| ungrouped(setting(name)?);
        let parts = ["year", "month", "day", "doy", "hour", "minute"].map(number);
        let zone = setting("time_type").map_or(Zone::Unstated, Zone::stated_as);
        let is_geographic = setting("coordinate_type").is_none_or(|kind| kind.starts_with("geog"));
        let place = number("latitude").zip(number("longitude")).filter(|_| is_geographic);
        Some(Self { place: place.map(Into::into), time: Stamp::of_parts(&parts).or_in(zone) })
    }

    /// The line of a built-in table that names its place and time, for users who edit a copy of one.
    fn of_builtin(text: &str) -> Option<Self> {
        let mut lines = text.lines().map(|line| line.trim_start_matches(['#', ' ', '"']));
        let line =
            lines.find(|line| line.starts_with("iri-") || line.starts_with("k-9m-19 flew"))?;
        let builtin::Provenance { place, year, month, day, ut } = builtin::provenance(line)?;
        let time = Stamp::of_parts(&[Some(year), Some(month), Some(day), None, Some(ut)]);
        Some(Self { place: Some(place), time: time.or_in(Zone::UTC) })
    }
}
