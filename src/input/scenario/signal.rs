//! The `signal` block.

use super::choices;
use super::files::Files;
use super::place::Place;
use super::quantity::{FIELD, FREQUENCY, PROBE_POTENTIAL, RESOLUTION, TONE, WEAKEST};
use super::value::Draft;
use crate::error::Result;
use crate::input::spectrum;
use crate::problem::{Flight, Signal, Spectrum};
use crate::run::keys::{self, Text, TextOr};
use crate::units::vocabulary::Amplitude;
use crate::units::{self, Dimension, hertz};
use crate::wording::{file_name, quoted};

/// Every point of the weakest signal is a point of the mesh, so one with more is made coarser.
const MOST_POINTS: u32 = 200;

/// One level of the weakest signal, as a density. With a `bandwidth` (Hz), it is stated as a tone's field.
fn density(place: &Place, level: &str, bandwidth: Option<f64>) -> Result<f64> {
    match (bandwidth, units::dimension_of(level)) {
        (None, Some(Dimension::Field)) => Err(place.fault(format!(
            "{} is a tone; add the `bandwidth` in which it must be seen beside `weakest`, like \
             `bandwidth: 200 Hz`, or give a density, like `1 µV/m/rtHz`",
            quoted(level)
        ))),
        (None, _) => place.quantity(level, WEAKEST),
        (Some(_), Some(Dimension::FieldNoise)) => Err(place.fault(format!(
            "{} is a density already; remove `bandwidth`, or give a tone, like `10 µV/m`",
            quoted(level)
        ))),
        (Some(bandwidth), _) => Ok(place.quantity(level, TONE)? / bandwidth.sqrt()),
    }
}

fn weakest(
    place: &Place,
    stated: &mut TextOr<keys::Spectrum>,
    bandwidth: Option<f64>,
    band: [f64; 2],
    files: &mut Files,
    draft: &mut Draft,
) -> Result<Spectrum> {
    let keys = match stated {
        TextOr::Text(level) => {
            return Ok(Spectrum { points: vec![[band[0], density(place, level, bandwidth)?]] });
        }
        TextOr::Keys(keys) => keys,
    };
    let point = |(frequency, level): &(String, Text)| {
        let place = place.key(frequency);
        Ok([place.quantity(frequency, FREQUENCY)?, density(&place, level, bandwidth)?])
    };
    // What was left out of a file may be why it does not cover the band.
    let mut notes = String::new();
    let mut points = if keys.file.is_some() || keys.columns.is_some() || keys.units.is_some() {
        if let Some((key, _)) = keys.levels.0.first() {
            return Err(place.unknown_key(key, &["file", "columns", "units"]));
        }
        let name = keys.file.as_mut().ok_or_else(|| place.missing("file", "hiss.csv"))?;
        let path = files.named(name, &place.key("file"))?;
        let (points, account) =
            spectrum::load(&path, &choices::read(&keys.columns, &keys.units), bandwidth)?;
        files.note_read(&path, account.read);
        notes.extend(account.warnings.iter().map(|warning| format!(" ({warning})")));
        let name = file_name(&path);
        draft.warnings.extend(account.warnings.iter().map(|warning| format!("{name}: {warning}")));
        points
    } else {
        keys.levels.0.iter().map(point).collect::<Result<Vec<_>>>()?
    };
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    if let Some(pair) = points.windows(2).find(|pair| pair[0][0] == pair[1][0]) {
        let twice = hertz(pair[0][0]);
        return Err(place.fault(format!("{twice} is given twice; keep one level for it")));
    }
    let covers =
        |first: f64, last: f64| first <= band[0] * 1.000_001 && band[1] <= last * 1.000_001;
    match (points.first(), points.last()) {
        (Some([first, _]), Some([last, _])) if covers(*first, *last) => Ok(Spectrum { points }),
        _ => Err(place.fault(format!(
            "its frequencies do not reach across the band, {} to {}{notes}, and it is never extrapolated; \
             add a level at each edge, or give one level for all frequencies",
            hertz(band[0]),
            hertz(band[1]),
        ))),
    }
}

/// The signal in this `flight`. It adds its knots and its warnings to `draft`.
pub(super) fn read(
    keys: &mut keys::Signal,
    place: &Place,
    flight: &Flight,
    files: &mut Files,
    draft: &mut Draft,
) -> Result<Signal> {
    let (band, motional) = (flight.band, flight.motional_field());
    let bandwidth = place.optional("bandwidth", &keys.bandwidth, RESOLUTION)?;
    if bandwidth.is_some() && keys.weakest.is_none() {
        return Err(place.missing("weakest", "10 µV/m"));
    }
    let read = |stated| weakest(&place.key("weakest"), stated, bandwidth, band, files, draft);
    let mut weakest = keys.weakest.as_mut().map(read).transpose()?;
    if let Some(fine) =
        weakest.as_mut().filter(|own| own.corners(band).count() > MOST_POINTS as usize)
    {
        *fine = fine.lower_envelope(band, MOST_POINTS);
        draft.warnings.push(format!(
            "`signal.weakest` has over {MOST_POINTS} points in the band, so a curve of that many steps that stays \
             under it is used. The signal-to-noise ratio may be a little better than is reported."
        ));
    }
    draft.knots.extend(weakest.iter().flat_map(|weakest| weakest.corners(band)));
    let strongest = place.optional("strongest", &keys.strongest, FIELD.of_wave(Amplitude::Peak))?;
    let steady = place.optional("steady", &keys.steady, FIELD)?.unwrap_or(0.0);
    let potential = place.optional("probe_potential", &keys.probe_potential, PROBE_POTENTIAL)?;
    Ok(Signal { weakest, strongest, steady, motional, probe_potential: potential.map(f64::abs) })
}
