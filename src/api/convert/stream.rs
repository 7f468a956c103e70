//! Converts and writes flight data a batch at a time.

use rayon::prelude::*;

use super::layout::Layout;
use super::output::{Output, Rows};
use crate::conversion::{Converter, Field, Flagged, Measurement, Spectrogram, Tally};
use crate::error::{Error, Result};
use crate::input::flight::{Entry, Format, Value};

/// Values that one thread takes at a time.
const PIECE: usize = 512;

/// A conversion under way.
pub(super) struct Stream<'a, O> {
    pub converter: Converter<'a>,
    pub layout: Layout,
    pub headings: Vec<String>,
    pub output: &'a mut O,
    pub tally: Tally,
    pub spectrogram: Spectrogram,
}

fn unwritable(cause: std::io::Error) -> Error {
    Error::io("write the converted data", &cause)
}

fn measurement(entry: &Entry, value: &Value) -> Flagged<Measurement> {
    let (position, frequency) = (entry.position?, value.frequency?);
    Ok(Measurement { position, frequency, amplitude: value.amplitude? })
}

impl<O: Output> Stream<'_, O> {
    pub fn take(&mut self, format: &Format, batch: &[Entry]) -> Result<()> {
        let channels = batch[0].values.len();
        let entries_per_piece = PIECE.div_ceil(channels);
        let Self { converter, layout, headings, .. } = &*self;
        let convert = |entries: &[Entry]| {
            let (mut converter, mut rows) = (converter.clone(), O::Rows::new(headings));
            let mut fields: Vec<Flagged<Field>> = Vec::with_capacity(entries.len() * channels);
            for entry in entries {
                let field = |value| converter.field(measurement(entry, value)?);
                fields.extend(entry.values.iter().map(field));
                layout
                    .rows(format, entry, &fields[fields.len() - channels..], |row| rows.push(row));
            }
            (rows, fields)
        };
        let pieces: Vec<_> = batch.par_chunks(entries_per_piece).map(convert).collect();
        for (entries, (rows, fields)) in batch.chunks(entries_per_piece).zip(pieces) {
            self.output.append(&self.headings, rows).map_err(unwritable)?;
            for (entry, fields) in entries.iter().zip(fields.chunks(channels)) {
                fields.iter().for_each(|field| self.tally.add(entry.line, field));
                let altitude = entry.position.ok().map(|position| position.altitude);
                let place = if format.timeline.is_some() { entry.time } else { altitude };
                let values = entry.values.iter().zip(fields);
                let values =
                    values.filter_map(|(value, field)| Some((value.frequency.ok()?, field)));
                if let Some(place) = place {
                    self.spectrogram.add(place, altitude, values);
                }
            }
        }
        Ok(())
    }
}
