//! Bench readings: the gain and the phase of a built front end behind dummy antennas.

use std::path::Path;

use sha2::{Digest, Sha256};

use super::table::{self, Account, Choices, Quantity, Wanted, units};
use super::{caps, impedance::FREQUENCY, text};
use crate::error::{Error, Result};
use crate::fit::Reading;
use crate::receiver::Lumped;
use crate::run::{Measurements, Source};
use crate::units::{Dimension, show};
use crate::wording::{file_name, hexadecimal};

/// A fit takes time in proportion to the rows, and to the square of the dummies.
const MOST_ROWS: usize = 5000;
const MOST_DUMMIES: usize = 20;

const DUMMY_R: Quantity = Quantity::new("dummy_r", "dummy's resistance", units::OHMS)
    .named("dummyr rdummy dummyresistance")
    .weak("r resistance");
const DUMMY_C: Quantity = Quantity::new("dummy_c", "dummy's capacitance", units::FARADS)
    .named("dummyc cdummy dummycapacitance")
    .weak("c capacitance");
const GAIN: Quantity = Quantity::new("gain", "gain", units::GAIN)
    .named("gain voltagegain")
    .weak("magnitude mag response transfer");
const PHASE: Quantity =
    Quantity::new("phase", "phase", units::ANGLE).named("phase phaseshift angle phi");

const READINGS: Wanted = Wanted {
    known: &[&DUMMY_R, &DUMMY_C, &FREQUENCY, &GAIN, &PHASE],
    needs: &[&FREQUENCY, &GAIN],
    one_of: &[&[&DUMMY_C], &[&DUMMY_R]],
    description: "the columns of a report's bench.csv: \
                  `dummy_r_ohm,dummy_c_f,frequency_hz,gain_db,phase_deg`",
    advice: |_| None,
};

/// The dummy of one row. A capacitance of zero is an absent one too.
fn dummy(r: Option<f64>, c: Option<f64>) -> std::result::Result<Lumped, String> {
    let c = c.filter(|c| *c != 0.0);
    let ranges =
        [(r, 1.0..=1e16, Dimension::Resistance), (c, 1e-14..=1e-2, Dimension::Capacitance)];
    for (value, believable, dimension) in ranges {
        if let Some(value) = value.filter(|value| !believable.contains(value)) {
            let value = show(value, dimension);
            return Err(format!("{value} is no dummy's part; check it against its column's unit"));
        }
    }
    if r.or(c).is_none() {
        let fix = "give its resistor, its capacitor or both, on every row";
        return Err(format!("this row has no dummy; {fix}"));
    }
    Ok(Lumped { resistance: r.unwrap_or(f64::INFINITY), capacitance: c.unwrap_or(0.0) })
}

fn read(bytes: &[u8], path: &Path, choices: &Choices) -> Result<Measurements> {
    let table = table::open_one(bytes, &READINGS, choices)?.whole()?;
    let (mut picker, mut columns) = (table.picker(choices), Vec::new());
    for quantity in READINGS.known {
        if !picker.has(quantity) {
            columns.push(vec![None; table.rows.len()]);
            continue;
        }
        let (found, mut faults) = (picker.take_with_unit(quantity)?, Vec::new());
        let cells = table.numbers(found.column, &mut faults)?.into_iter();
        // A bad cell must be refused here: as a missing value, it would mean that the dummy lacks that part.
        if let Some(fault) = faults.first().filter(|_| quantity.key.starts_with("dummy")) {
            return Err(Error::input(format!("a dummy must be known on every row: {fault}")));
        }
        picker.warnings.extend(faults);
        columns.push(cells.map(|cell| cell.map(|value| found.convert(value))).collect());
    }
    let Account { read, mut warnings } = picker.finish();
    let (mut dummies, mut readings) = (Vec::new(), Vec::new());
    for (index, line) in table.rows.iter().map(|row| row.line).enumerate() {
        let [r, c, frequency, ratio, phase] = std::array::from_fn(|at| columns[at][index]);
        let fault = |message: String| Error::input(message).at_line(line);
        if ratio.or(phase).is_none() {
            warnings.push(format!("passed over line {line}, which has no gain and no phase"));
            continue;
        }
        let frequency = frequency.filter(|frequency| *frequency > 0.0);
        let frequency =
            frequency.ok_or_else(|| fault("this row needs a frequency above zero".into()))?;
        let gain = ratio.map(|ratio| 20.0 * ratio.log10());
        if gain.is_some_and(|gain| !gain.is_finite()) {
            return Err(fault("this is no gain; leave the cell empty if none was read".into()));
        }
        let own = dummy(r, c).map_err(fault)?;
        let dummy = dummies.iter().position(|known| *known == own).unwrap_or(dummies.len());
        if dummy == dummies.len() {
            dummies.push(own);
        }
        readings.push(Reading { line, dummy, frequency, gain, phase });
    }
    if readings.is_empty() {
        return Err(Error::input("no row has a gain or a phase; fill in what the bench showed"));
    }
    if readings.len() > MOST_ROWS || dummies.len() > MOST_DUMMIES {
        return Err(Error::too_large(format!(
            "the file is past the limit of {MOST_ROWS} readings behind {MOST_DUMMIES} different dummies"
        )));
    }
    let (name, read) = (file_name(path), vec![read]);
    let warnings = warnings.iter().map(|warning| format!("{name}: {warning}")).collect();
    let sha256 = hexadecimal(&Sha256::digest(bytes));
    let source = Source { name, path: path.to_owned(), sha256, read };
    Ok(Measurements { dummies, readings, source, warnings })
}

/// The readings in the table at `path`, or in the `contents` that stand for it.
pub(crate) fn load(
    path: &Path,
    contents: Option<&[u8]>,
    choices: &Choices,
) -> Result<Measurements> {
    let bytes = match contents {
        Some(bytes) => text::read_all(bytes, caps::TABLE_BYTES),
        None => text::read_bytes(path, caps::TABLE_BYTES),
    };
    bytes.and_then(|bytes| read(&bytes, path, choices)).map_err(|error| error.in_file(path))
}
