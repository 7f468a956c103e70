//! Which columns of flight data hold what, and how a row of them is read.

use std::borrow::Cow;

use super::channels::{self, Channel};
use super::legs::Turn;
use super::names::{ALTITUDE, LEG};
use super::time::{NO_TIME, TimeColumn, Timeline};
use super::{Track, metres, number, take_altitude};
use crate::Result;
use crate::conversion::{Flag, Flagged, Position};
use crate::input::ionosphere::{LOG_NE, NE, leg_named};
use crate::input::table::{Cell, Columns, Found, Heading, Picker, Row};
use crate::wording::{exact, quoted};

/// Where a row's altitude comes from.
#[derive(Clone, Copy)]
enum Altitude<'a> {
    Column(Found),
    /// The trajectory, at the row's time.
    Tracked(&'a Track),
}

/// How a row is read.
pub(crate) struct Format<'a> {
    pub(super) columns: Columns,
    /// The column of times. It is never `None` if there is a trajectory.
    time: Option<TimeColumn>,
    altitude: Altitude<'a>,
    /// The column of frequencies, if the one column of values has no frequency of its own.
    pub frequency: Option<Found>,
    pub(super) channels: Vec<Channel>,
    /// The column that says which leg each row is on.
    pub leg: Option<usize>,
    /// The heading of a column of electron densities.
    pub density: Option<String>,
    /// The columns that are copied to the output.
    pub(super) kept: Vec<usize>,
    /// `None` if the rows have no times.
    pub timeline: Option<Timeline>,
    /// Where the rows pass their apogee, if they have no trajectory.
    pub turn: Option<Turn>,
}

/// One row.
pub(crate) struct Entry {
    row: Row,
    pub line: usize,
    /// Seconds from the timeline's zero.
    pub time: Option<f64>,
    pub position: Flagged<Position>,
    /// The row's one value, or a value for each channel.
    pub values: Vec<Value>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Value {
    /// Hz.
    pub frequency: Flagged<f64>,
    /// V or V/√Hz.
    pub amplitude: Flagged<f64>,
    /// The number in the cell, before its unit is applied.
    pub(super) number: Option<f64>,
}

impl<'a> Format<'a> {
    /// Takes the columns. Only a time's unit is ever assumed, since the other values could be of any size.
    pub(super) fn new(
        picker: &mut Picker,
        columns: Columns,
        track: Option<&'a Track>,
    ) -> Result<Self> {
        let (frequency, channels) = channels::take(picker)?;
        let (time, altitude) = if let Some(track) = track {
            if let Ok(Some(own)) = picker.find(&ALTITUDE) {
                let own = picker.heading(own.column);
                let warning = format!("took the altitude from the trajectory, and not from {own}");
                picker.warnings.push(warning);
            }
            (Some(TimeColumn::take(picker, &columns)?), Altitude::Tracked(track))
        } else if picker.has(&ALTITUDE) {
            let altitude = take_altitude(picker, &columns)?;
            // Without a trajectory no field depends on the time, so a column of times
            // that cannot be read is passed over.
            (TimeColumn::take(picker, &columns).ok(), Altitude::Column(altitude))
        } else {
            return Err(picker.refusal(format!(
                "these data have times and no altitude; give a table of time and altitude with \
                 `--trajectory FILE`, or write {}",
                picker.column_line(&[(&ALTITUDE, None)])
            )));
        };
        let leg = picker.find(&LEG).ok().flatten();
        let leg = leg.filter(|found| track.is_none() && !columns.holds_numbers(found.column));
        leg.into_iter().for_each(|found| picker.take(&LEG, found));

        if let Some(gain) = picker.headings.iter().find(|heading| heading.has_word("gain")) {
            let gain = quoted(&gain.text);
            picker.warnings.push(format!(
                "the column {gain} is copied but not used; give the gain with `--gain`, and convert \
                 the rows of each gain setting on their own"
            ));
        }
        let is_density =
            |heading: &&Heading| NE.is_named_by(heading) || LOG_NE.is_named_by(heading);
        let density = picker.headings.iter().find(is_density).map(|heading| heading.text.clone());
        let is_channel =
            |at: &usize| channels.iter().any(|channel| channel.recorded.found.column == *at);
        let kept = (0..columns.headings.len()).filter(|at| frequency.is_some() || !is_channel(at));
        let (kept, leg) = (kept.collect(), leg.map(|found| found.column));
        let (timeline, turn) = (None, None);
        Ok(Self {
            columns,
            time,
            altitude,
            frequency,
            channels,
            leg,
            density,
            kept,
            timeline,
            turn,
        })
    }

    /// Sets the zero of the times from the first `rows`. `launch` places clock times, unless the track does.
    pub(super) fn find_timeline(
        &mut self,
        rows: &[Row],
        launch: Option<Timeline>,
        picker: &mut Picker,
    ) -> Result<()> {
        let (Some(column), columns) = (self.time, &self.columns) else { return Ok(()) };
        let time = |row: &Row| column.time(columns, row).ok();
        let first = rows.iter().find_map(|row| time(row)?.ok());
        let is_text = |row: &&Row| time(row) == Some(Err(Flag::NotANumber));
        self.timeline = match self.altitude {
            Altitude::Column(_) => first.and_then(|first| {
                let timeline = launch.unwrap_or(Timeline::starting_with(first));
                timeline.seconds(first).is_ok().then_some(timeline)
            }),
            Altitude::Tracked(track) => {
                if let (None, Some(row)) = (first, rows.iter().find(is_text)) {
                    return Err(columns.refusal(row, column.found.column, NO_TIME));
                }
                column.warn_of_clock(picker, columns, first);
                Some(track.timeline)
            }
        };
        Ok(())
    }

    pub fn is_density(&self) -> bool {
        self.channels[0].recorded.level.is_density()
    }

    pub fn kept_headings(&self) -> impl Iterator<Item = &str> {
        self.kept.iter().map(|column| self.columns.headings[*column].text.as_str())
    }

    pub fn kept_cells<'b>(&'b self, entry: &'b Entry) -> impl Iterator<Item = Cow<'b, str>> {
        self.kept.iter().map(|column| self.plain(&entry.row, *column))
    }

    /// A cell as it is written again: a number gets a decimal point, and keeps its digits where that is enough.
    fn plain<'b>(&self, row: &'b Row, column: usize) -> Cow<'b, str> {
        let (cell, columns) = (row.cell(column), &self.columns);
        let is_read = matches!(self.altitude, Altitude::Column(found) if found.column == column)
            || self.frequency.is_some_and(|found| found.column == column)
            || self.channels[0].recorded.found.column == column;
        let is_unusual = if columns.has_decimal_commas(column) {
            cell.contains(['.', ','])
        } else {
            is_read && !cell.bytes().all(|byte| b"0123456789.eE+-".contains(&byte))
        };
        let Some(Cell::Number(value)) = is_unusual.then(|| columns.read(row, column)) else {
            return cell.into();
        };
        let pointed = cell.replace(',', ".");
        if pointed.parse() == Ok(value) { pointed } else { exact(value) }.into()
    }

    pub(super) fn entry(&self, row: Row) -> Result<Entry> {
        let columns = &self.columns;
        if row.filled_width() > columns.headings.len() {
            return Err(columns.wrong_width(&row));
        }
        let is_short = columns.is_short(&row);
        let read =
            |column| if is_short { Ok(Err(Flag::ShortRow)) } else { number(columns, &row, column) };
        let value = |Channel { frequency, recorded }: &Channel| {
            let frequency = match self.frequency {
                Some(found) => read(found.column)?.map(|number| found.convert(number)),
                None => Ok(*frequency),
            };
            let number = read(recorded.found.column)?;
            let amplitude = number.and_then(|number| recorded.amplitude(number));
            Ok(Value { frequency, amplitude, number: number.ok() })
        };
        let values = self.channels.iter().map(value).collect::<Result<Vec<_>>>()?;
        let time = if is_short { Ok(Err(Flag::ShortRow)) } else { self.time(&row) };
        let (time, position) = match self.altitude {
            Altitude::Column(found) => {
                let time = time.ok().and_then(Flagged::ok);
                let named = self.leg.and_then(|column| leg_named(row.cell(column)));
                let leg = named.or_else(|| self.turn?.leg(time, row.line));
                let altitude = read(found.column)?.map(|number| metres(found, number));
                (time, altitude.map(|altitude| Position { altitude, leg }))
            }
            Altitude::Tracked(track) => {
                let time = time?;
                (time.ok(), time.and_then(|time| track.trajectory.at(time)))
            }
        };
        if values[0].amplitude == Err(Flag::NotANumber) || position == Err(Flag::NotANumber) {
            columns.refuse_second_header(&row)?;
        }
        Ok(Entry { line: row.line, row, time, position, values })
    }

    fn time(&self, row: &Row) -> Result<Flagged<f64>> {
        let Some((column, timeline)) = self.time.zip(self.timeline) else {
            return Ok(Err(Flag::MissingValue));
        };
        let refusal = |fault| self.columns.refusal(row, column.found.column, fault);
        match column.time(&self.columns, row)? {
            Ok(time) => timeline.seconds(time).map(Ok).map_err(refusal),
            Err(flag) => Ok(Err(flag)),
        }
    }
}
