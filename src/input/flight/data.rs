//! Flight data, a batch of rows at a time.

use std::io::Read;

use rayon::prelude::*;

use super::format::{Entry, Format};
use super::legs::{Climb, Turn};
use super::time::Timeline;
use super::{Track, names};
use crate::conversion::Flag;
use crate::input::impedance::FREQUENCY;
use crate::input::table::{self, Account, Choices, Picker, Row, Rows, drop_nines, is_nines};
use crate::wording::counted;
use crate::{Error, Result};

/// A batch ends at this many rows, cells or bytes of output, whichever comes first.
const BATCH_ROWS: usize = 8192;
const BATCH_CELLS: usize = 1 << 16;
const BATCH_BYTES: usize = 2 << 20;
/// 9999 is a marker, unless the values beside it are within this factor of it.
const NINES: f64 = 9999.0;
const NINES_STEP: f64 = 3.0;

/// The rows of flight data, to be read in batches.
pub(crate) struct Data<'a> {
    pub format: Format<'a>,
    rows: Rows<'a>,
    /// Rows that were read ahead.
    ahead: Vec<Row>,
    /// The line of the header.
    line: usize,
    account: Account,
}

impl<'a> Data<'a> {
    /// Reads the header. `launch` places clock times, unless `track` does.
    pub fn open(
        source: impl Read + 'a,
        choices: &'a Choices,
        track: Option<&'a Track>,
        launch: Option<Timeline>,
    ) -> Result<Self> {
        let is_given = choices.size_of_unit(&FREQUENCY)?.is_some();
        let wanted = if is_given { &names::FLIGHT_WITH_BARE_CHANNELS } else { &names::FLIGHT };
        let table = table::open_one(source, wanted, choices)?;
        let (headings, line) = (table.columns.headings.clone(), table.line);
        let mut picker =
            Picker::new(headings, &table.preamble, line, choices, table.columns.decoding);
        let format = Format::new(&mut picker, table.columns, track)?;
        let (ahead, account) = Default::default();
        let mut data = Self { format, rows: table.rows, ahead, line, account };
        data.ahead = data.next_rows()?;
        if data.ahead.is_empty() {
            return Err(Error::input("no rows follow this header").at_line(line));
        }
        data.format.find_timeline(&data.ahead, launch, &mut picker)?;
        Ok(Self { account: picker.finish(), ..data })
    }

    fn next_rows(&mut self) -> Result<Vec<Row>> {
        let Format { columns, kept, channels, .. } = &self.format;
        let most = BATCH_ROWS.min(BATCH_CELLS / columns.headings.len());
        let (mut rows, mut bytes) = (Vec::with_capacity(most), 0);
        while rows.len() < most && bytes < BATCH_BYTES {
            let Some(row) = self.rows.next_row()? else { break };
            // The kept cells are written again for each channel.
            let kept: usize = kept.iter().map(|column| row.cell(*column).len() + 1).sum();
            bytes += row.bytes().max(kept * channels.len());
            rows.push(row);
        }
        Ok(rows)
    }

    /// `None` at the end.
    pub fn next_batch(&mut self) -> Result<Option<Vec<Entry>>> {
        let rows = match std::mem::take(&mut self.ahead) {
            ahead if ahead.is_empty() => self.next_rows()?,
            ahead => ahead,
        };
        let format = &self.format;
        // All rows are read before any fault is returned, so that the earliest is told
        // whichever thread met one first.
        let entries: Vec<_> = rows.into_par_iter().map(|row| format.entry(row)).collect();
        let mut batch = entries.into_iter().collect::<Result<Vec<_>>>()?;
        drop_markers(&mut batch, format.channels.len());
        Ok(Some(batch).filter(|batch| !batch.is_empty()))
    }

    /// Reads all the rows to find their apogee. `between` is called after each batch.
    pub fn turn(mut self, mut between: impl FnMut() -> Result<()>) -> Result<Option<Turn>> {
        let mut climb = Climb::default();
        while let Some(batch) = self.next_batch()? {
            for Entry { line, time, position, .. } in batch {
                position.into_iter().for_each(|at| climb.add(at.altitude, time, line));
            }
            between()?;
        }
        Ok(climb.turn())
    }

    pub fn finish(self) -> Account {
        let Self { format, rows, line, mut account, .. } = self;
        if rows.comments > 0 {
            let comments = counted(rows.comments, "comment line");
            account.warnings.push(format!("left out {comments} below the header"));
        }
        if let Some(garbled) = rows.last_garbled().filter(|garbled| *garbled > line) {
            let advice = format.columns.decoding.advice();
            account
                .warnings
                .push(format!("text such as that in line {garbled} may be garbled: {advice}"));
        }
        account
    }
}

/// Flags the nines that the rows beside them do not make credible.
fn drop_markers(batch: &mut [Entry], channels: usize) {
    for channel in 0..channels {
        let numbers = || batch.iter().map(|entry| entry.values[channel].number);
        if numbers().flatten().any(|number| is_nines(number, NINES)) {
            let mut kept: Vec<_> = numbers().collect();
            drop_nines(&mut kept, NINES, NINES_STEP);
            for (entry, kept) in batch.iter_mut().zip(kept) {
                let value = &mut entry.values[channel];
                if value.number != kept {
                    value.amplitude = Err(Flag::MissingValue);
                }
            }
        }
    }
}
