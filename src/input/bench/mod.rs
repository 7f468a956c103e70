//! Bench readings: the gain and the phase of a built front end behind dummy antennas.

pub(crate) mod dummy;

use std::path::PathBuf;

use sha2::{Digest, Sha256};

use super::response::{GAIN, GAIN_COLUMNS, INPUT, OUTPUT, PHASE, Response, refuse_several_runs};
use super::table::{self, Account, Choices, Heading, Picker, Quantity, Wanted, Whole, has, units};
use super::{caps, impedance::FREQUENCY, text};
use crate::error::{Error, Result};
use crate::fit::Reading;
use crate::receiver::Lumped;
use crate::run::{Measurements, Source};
use crate::units::to_db;
use crate::wording::{counted, file_name, hexadecimal};
use dummy::{DUMMY_C, DUMMY_R};

/// A fit takes time in proportion to the rows, and to the square of the dummies.
const MOST_ROWS: usize = 5000;
const MOST_DUMMIES: usize = 20;

const READINGS: Wanted = Wanted {
    known: &[&DUMMY_R, &DUMMY_C, &FREQUENCY, &GAIN, &PHASE, &INPUT, &OUTPUT],
    needs: &[&FREQUENCY],
    one_of: GAIN_COLUMNS,
    description: "an analyser's frequency, gain and phase, or the columns of a report's bench.csv: \
                  `dummy_r_ohm,dummy_c_f,frequency_hz,gain_db,phase_deg`",
    advice: |_| None,
};

/// A table of readings.
#[derive(Debug, Clone)]
pub(crate) struct BenchFile {
    pub path: PathBuf,
    /// What stands for the file, if it is not read from its path.
    pub contents: Option<Vec<u8>>,
}

/// Whether a column holds values, and not words or the numbers of its rows.
fn holds_values(table: &Whole, column: usize) -> bool {
    let cells = || table.rows.iter().map(|row| row.cell(column));
    let counts_from =
        |first: usize| cells().zip(first..).all(|(cell, count)| cell.parse() == Ok(count));
    let is_value =
        |cell: &str| cell.trim_start_matches(['-', '−', '+']).starts_with(char::is_numeric);
    let is_stamp = |cell: &str| cell.contains([':', '/']) || cell.matches('-').count() > 2;
    cells().any(|cell| is_value(cell) && !is_stamp(cell)) && !counts_from(0) && !counts_from(1)
}

/// Refuses a column that was left unread, if it could be `quantity`, which no column was read as. It could if it
/// has the quantity's unit, or with `or_none` if it has no known unit at all.
fn refuse_unread(table: &Whole, picker: &Picker, quantity: &Quantity, or_none: bool) -> Result<()> {
    let could_be = |(column, heading): &(usize, &Heading)| {
        let in_ohms = quantity.units == units::OHMS && has(units::MOHM, &heading.unit_spelling());
        let is_open = or_none && heading.unit.is_none();
        (quantity.has_unit_of(heading) || in_ohms || is_open) && holds_values(table, *column)
    };
    let unread = picker.free().find(could_be).filter(|_| !picker.choices.drops(quantity));
    let Some((column, _)) = unread else { return Ok(()) };
    Err(picker.refusal(format!(
        "the column {} was not read, and could be the {}; if it is, write {}, and if not, write {}",
        picker.heading(column),
        quantity.what,
        picker.column_line(&[(quantity, Some(column))]),
        picker.choices.drop_line(quantity)
    )))
}

/// The readings of several files, as they are gathered.
#[derive(Default)]
struct Gathered {
    dummies: Vec<Lumped>,
    readings: Vec<Reading>,
    file_starts: Vec<usize>,
    warnings: Vec<String>,
}

impl Gathered {
    fn index_of(&mut self, dummy: Lumped) -> Result<usize> {
        let index =
            self.dummies.iter().position(|known| *known == dummy).unwrap_or(self.dummies.len());
        if index == self.dummies.len() {
            self.dummies.push(dummy);
        }
        if self.readings.len() == MOST_ROWS || self.dummies.len() > MOST_DUMMIES {
            return Err(Error::too_large(format!(
                "the readings are past the limit of {MOST_ROWS} behind {MOST_DUMMIES} different dummies"
            )));
        }
        Ok(index)
    }

    /// Adds the rows of `table`. It takes the next of the `stated` dummies if it has no columns for its own.
    fn add(
        &mut self,
        table: &Whole,
        choices: &Choices,
        stated: &mut impl Iterator<Item = Lumped>,
    ) -> Result<Account> {
        let mut picker = table.picker(choices);
        let r = dummy::take_part(table, &mut picker, &DUMMY_R)?;
        let c = dummy::take_part(table, &mut picker, &DUMMY_C)?;
        let has_columns = r.is_some() || c.is_some();
        if !has_columns {
            // Columns for a dummy that are not known by name would look like several runs.
            refuse_unread(table, &picker, &DUMMY_R, false)?;
            refuse_unread(table, &picker, &DUMMY_C, false)?;
            refuse_several_runs(table, &picker)?;
        }
        let response = Response::take(table, &mut picker)?;
        let phases = response.take_phases(table, &mut picker)?;
        let for_all = if has_columns { None } else { stated.next() };
        for (part, values) in [(&DUMMY_R, &r), (&DUMMY_C, &c)] {
            if has_columns && values.is_none() {
                refuse_unread(table, &picker, part, true)?;
            }
        }
        if phases.is_none() {
            refuse_unread(table, &picker, &PHASE, true)?;
        }
        if !has_columns && for_all.is_none() {
            return Err(picker.refusal(format!(
                "no column is known as a dummy's part; give one `--dummy` for each such file, in their order, \
                 like `--dummy \"1 MΩ, 120 pF\"`, or write {}",
                picker.column_line(&[(&DUMMY_C, None)])
            )));
        }

        let (mut account, earlier) = (picker.finish(), self.readings.len());
        self.file_starts.push(earlier);
        for (index, number) in table.rows.iter().map(|row| row.line).enumerate() {
            let [r, c, phase] = [&r, &c, &phases].map(|column| column.as_ref()?[index]);
            let fault = |message: String| Error::input(message).at_line(number);
            let gain = response.gains[index].map(to_db);
            if gain.or(phase).is_none() {
                account
                    .warnings
                    .push(format!("passed over line {number}, which has no gain and no phase"));
                continue;
            }
            let frequency = response.frequencies[index].filter(|frequency| *frequency > 0.0);
            let frequency =
                frequency.ok_or_else(|| fault("this row needs a frequency above zero".into()))?;
            if gain.is_some_and(|gain| !gain.is_finite()) {
                return Err(fault("this is no gain; leave the cell empty if none was read".into()));
            }
            let dummy =
                self.index_of(for_all.map_or_else(|| dummy::of_row(r, c), Ok).map_err(fault)?)?;
            self.readings.push(Reading { line: number, dummy, frequency, gain, phase });
        }
        if self.readings.len() == earlier {
            return Err(Error::input(
                "no row has a gain or a phase; fill in what the bench showed",
            ));
        }
        Ok(account)
    }
}

/// The readings in `files`. Those that have no columns for a dummy take the `dummies` in turn.
pub(crate) fn load(
    files: &[BenchFile],
    dummies: &[Lumped],
    choices: &Choices,
) -> Result<Measurements> {
    let (mut gathered, mut sources) = (Gathered::default(), Vec::<Source>::new());
    let mut stated = dummies.iter().copied();
    for BenchFile { path, contents } in files {
        let mut read = || {
            let bytes = match contents {
                Some(bytes) => text::read_all(&bytes[..], caps::TABLE_BYTES)?,
                None => text::read_bytes(path, caps::TABLE_BYTES)?,
            };
            let sha256 = hexadecimal(&Sha256::digest(&bytes));
            if let Some(same) = sources.iter().find(|source| source.sha256 == sha256) {
                return Err(Error::input(format!(
                    "these are the readings of {} again; give each once",
                    same.name
                )));
            }
            let table = table::open_one(&bytes[..], &READINGS, choices)?.whole()?;
            Ok((sha256, gathered.add(&table, choices, &mut stated)?))
        };
        let (sha256, Account { read, warnings }) = read().map_err(|error| error.in_file(path))?;
        gathered.warnings.extend(warnings.iter().map(|it| format!("{}: {it}", file_name(path))));
        // The folder stays in the name, since each unit's readings may be called `bench.csv`.
        let name = path.to_string_lossy().into_owned();
        sources.push(Source { name, path: path.clone(), sha256, read: vec![read] });
    }
    if stated.len() > 0 {
        return Err(Error::input(format!(
            "`--dummy` is given {}, for {} without columns for a dummy; give one for each such file",
            counted(dummies.len(), "time"),
            counted(dummies.len() - stated.len(), "file")
        )));
    }
    let Gathered { dummies, readings, file_starts, warnings } = gathered;
    let source = sources.pop().ok_or_else(|| Error::input("there is no file of readings"))?;
    Ok(Measurements { dummies, readings, file_starts, earlier_sources: sources, source, warnings })
}
