//! The `signal` block.

use super::field::{Field, Fields};
use super::files::Files;
use super::quantity::{FIELD, FREQUENCY, PROBE_POTENTIAL, WEAKEST};
use super::value::Draft;
use super::{choices, keys};
use crate::error::Result;
use crate::input::spectrum;
use crate::problem::{Flight, Signal, Spectrum};
use crate::sorting::SortByNumber;
use crate::units::hertz;
use crate::wording::file_name;

/// A probe floats a few kT/e below the plasma, and the body differs from it by about this, V.
const USUAL_POTENTIAL: f64 = 1.0;
/// Every point of the weakest signal is a point of the mesh, so one with more is made coarser.
const MOST_POINTS: u32 = 200;

fn weakest(
    field: &Field,
    band: [f64; 2],
    files: &mut Files,
    draft: &mut Draft,
) -> Result<Spectrum> {
    if !field.is_mapping() {
        return Ok(Spectrum { points: vec![[band[0], field.quantity(WEAKEST)?]] });
    }
    let entries = field.entries("{3 kHz: 2 µV/m/rtHz, 60 kHz: 300 nV/m/rtHz}")?;
    let point = |(key, level): &(&str, Field)| {
        Ok([FREQUENCY.parse(key).map_err(|why| level.fault(why))?, level.quantity(WEAKEST)?])
    };
    let mut points = if entries.iter().any(|(key, _)| *key == "file") {
        let keys = field.keys(&keys::FILE)?;
        let path = files.named_by(keys.require("file", "hiss.csv")?)?;
        let (points, account) = spectrum::load(&path, &choices::read(&keys)?)?;
        files.note_read(&path, account.read);
        let name = file_name(&path);
        draft.warnings.extend(account.warnings.iter().map(|warning| format!("{name}: {warning}")));
        points
    } else {
        entries.iter().map(point).collect::<Result<Vec<_>>>()?
    };
    points.sort_by_number(|item| item[0]);
    if let Some(pair) = points.windows(2).find(|pair| pair[0][0] == pair[1][0]) {
        let twice = hertz(pair[0][0]);
        return Err(field.fault(format!("{twice} is given twice; keep one level for it")));
    }
    let covers =
        |first: f64, last: f64| first <= band[0] * 1.000_001 && band[1] <= last * 1.000_001;
    match (points.first(), points.last()) {
        (Some([first, _]), Some([last, _])) if covers(*first, *last) => Ok(Spectrum { points }),
        _ => Err(field.fault(format!(
            "its frequencies do not reach across the band, {} to {}, and it is never extrapolated; \
             add a level at each edge, or give one level for all frequencies",
            hertz(band[0]),
            hertz(band[1]),
        ))),
    }
}

/// The signal in this `flight`. It adds its knots and its warnings to `draft`.
pub(super) fn read(
    top: &Fields,
    flight: &Flight,
    files: &mut Files,
    draft: &mut Draft,
) -> Result<Signal> {
    let (band, motional) = (flight.band, flight.motional_field());
    let Some(keys) = top.read("signal", |field| field.keys(&keys::SIGNAL))? else {
        return Ok(Signal { motional, probe_potential: USUAL_POTENTIAL, ..Signal::default() });
    };
    let mut weakest = keys.read("weakest", |field| weakest(field, band, files, draft))?;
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
    let strongest = keys.quantity("strongest", FIELD)?;
    let steady = keys.quantity("steady", FIELD)?.unwrap_or(0.0);
    let potential = keys.quantity("probe_potential", PROBE_POTENTIAL)?.unwrap_or(USUAL_POTENTIAL);
    Ok(Signal { weakest, strongest, steady, motional, probe_potential: potential.abs() })
}
