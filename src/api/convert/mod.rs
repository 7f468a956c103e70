//! Flight data from receiver voltage to field strength.

mod layout;
mod output;
mod readings;
mod recording;
mod stream;

use std::io::Write;
use std::path::Path;

pub use readings::{Fields, Readings, convert_readings};
pub use recording::Recording;

use super::Written;
use crate::conversion::{Flag, Gain, Spectrogram, Tally};
use crate::error::{Error, Result};
use crate::input::flight::{self, Data, Format, Meter, Timeline, Track};
use crate::input::table::{Account, Choices};
use crate::run::{Conversion, Fixed, Options, Scenario, Source};
use crate::table::Table;
use crate::wording::{file_name, quoted};
use layout::Layout;
use output::{CsvOutput, Output};
use stream::Stream;

/// Writes the rows of the table at `data` to `out` as CSV, each with E = |k_c|·V/h (Eq. 3).
///
/// The low and the high field are those of the scenario's extreme cases, and the field itself is
/// their geometric mean. [`convert_recording`] also takes a trajectory and a gain.
pub fn convert(scenario: &Scenario, data: impl AsRef<Path>, out: impl Write) -> Result<Written> {
    let conversion = convert_recording(scenario, &Recording::new(data), out, &Options::default())?;
    let (rows, read) = (conversion.rows(), conversion.files_read());
    Ok(Written { rows, read, warnings: conversion.warnings })
}

/// The files that have been read, and what they have to tell.
#[derive(Default)]
struct Files {
    sources: Vec<Source>,
    warnings: Vec<String>,
}

impl Files {
    fn add(&mut self, path: &Path, meter: &Meter, account: Account) {
        let name = file_name(path);
        self.warnings.extend(account.warnings.iter().map(|warning| format!("{name}: {warning}")));
        let (path, read) = (path.to_owned(), vec![account.read]);
        self.sources.push(Source { name, path, sha256: meter.sha256(), read });
    }

    fn load<T>(
        &mut self,
        path: &Path,
        meter: Meter,
        read: impl Fn(&Meter) -> Result<(T, Account)>,
    ) -> Result<T> {
        let (loaded, account) = read(&meter).map_err(|error| error.in_file(path))?;
        self.add(path, &meter, account);
        Ok(loaded)
    }

    fn gain(&mut self, given: &Path, recording: &Recording, choices: &Choices) -> Result<Gain> {
        let text = given.to_string_lossy();
        match flight::gain(&text) {
            Some(figure) => figure,
            None if given.exists() || recording.table(given).is_some() => {
                self.load(given, recording.open(given)?, |file| flight::gains(file, choices))
            }
            None => Err(Error::input(format!(
                "the gain {} is neither a file nor a figure such as 40dB or 100x",
                quoted(&text)
            ))),
        }
    }
}

/// Writes `recording` to `out` as CSV, with a row and a field for each time and frequency.
///
/// It is streamed, so it may be of any length. After an error, what was written is only a part.
pub fn convert_recording(
    scenario: &Scenario,
    recording: &Recording,
    out: impl Write,
    options: &Options,
) -> Result<Conversion> {
    convert_into(scenario, recording, &mut CsvOutput::new(out), options)
}

impl Recording {
    /// The columns that [`convert_recording`] writes, as data. All of them are held in memory.
    pub fn tabulate(&self, scenario: &Scenario, options: &Options) -> Result<(Table, Conversion)> {
        let mut table = Table::default();
        let conversion = convert_into(scenario, self, &mut table, options)?;
        output::parse_numeric_columns(&mut table);
        Ok((table, conversion))
    }
}

fn convert_into(
    scenario: &Scenario,
    recording: &Recording,
    output: &mut impl Output,
    options: &Options,
) -> Result<Conversion> {
    let fixed = Fixed::receiving(scenario)?;
    let launch = recording.launch.as_deref().map(Timeline::from_launch).transpose()?;
    // The choices for a file that is not given stay with the data, which refuse them.
    let split = |choices: &Choices, prefix, is_given: bool| {
        if is_given { choices.split(prefix) } else { [choices.clone(), Choices::default()] }
    };
    let [own, for_track] = split(&recording.choices, "trajectory.", recording.trajectory.is_some());
    let [own, for_gain] = split(&own, "gain.", recording.gain.is_some());
    let mut files = Files::default();
    let track = recording.trajectory.as_deref();
    let track = track.map(|path| {
        files.load(path, recording.open(path)?, |file| Track::read(file, &for_track, launch))
    });
    let track = track.transpose()?;
    let gain = recording.gain.as_deref().map(|given| files.gain(given, recording, &for_gain));
    let gain = gain.transpose()?;

    let (path, meter) = (&recording.data, recording.open(&recording.data)?);
    let in_data = |error: Error| error.in_file(path);
    let mut data = Data::open(&meter, &own, track.as_ref(), launch).map_err(in_data)?;
    let needs_turn = fixed.has_legs() && track.is_none() && data.format.leg.is_none();
    if needs_turn && meter.is_file() {
        let again = recording.open(path)?;
        let turn = Data::open(&again, &own, None, launch)
            .and_then(|data| data.turn(|| options.step("finding the apogee", again.share())));
        data.format.turn = turn.map_err(in_data)?;
    }
    let mut warnings = plasma_warnings(scenario, path, &data.format, needs_turn);
    let has_leg = fixed.has_legs() && (track.is_some() || data.format.turn.is_some());
    let layout = Layout { has_altitude: track.is_some(), has_leg };
    let (gain, which_gain) = Gain::given_or(gain, fixed.circuit.design.receiver.back_end);
    files.warnings.extend(which_gain);
    let (is_density, timeline) = (data.format.is_density(), data.format.timeline);
    let mut stream = Stream {
        converter: fixed.converter(&gain, is_density),
        headings: layout.headings(&data.format, &mut warnings),
        layout,
        output,
        tally: Tally::default(),
        spectrogram: Spectrogram::new(fixed.mesh.band),
    };
    while let Some(batch) = data.next_batch().map_err(in_data)? {
        options.step("converting", meter.share())?;
        stream.take(&data.format, &batch)?;
    }

    let Stream { tally, spectrogram, .. } = stream;
    warnings.extend(tally.warnings("row", "line"));
    if let Some(Track { trajectory, timeline }) =
        track.as_ref().filter(|_| tally.count(Flag::TimeOutside) > 0)
    {
        let [from, to] = trajectory.span().map(|time| timeline.show(time));
        let first = spectrogram.altitudes().next().filter(|_| spectrogram.span().is_none());
        let hint = first.map_or(String::new(), |(time, _)| {
            format!(
                ", and the data start at {}; check the unit, the date and the time zone of both",
                timeline.show(time)
            )
        });
        warnings.push(format!("the trajectory runs from {from} to {to}{hint}"));
    }
    let mut account = data.finish();
    account.warnings.extend(warnings);
    files.add(path, &meter, account);
    // The data were read last, and are listed first.
    files.sources.rotate_right(1);
    Ok(Conversion {
        scenario: scenario.clone(),
        sources: files.sources,
        is_density,
        time_zero: timeline.map(|timeline| timeline.zero()),
        spectrogram,
        tally,
        warnings: [&fixed.warnings[..], &scenario.assumptions, &files.warnings].concat(),
    })
}

/// Warns if the data at `path` have a density that is not used, or do not show their leg of the flight.
fn plasma_warnings(
    scenario: &Scenario,
    path: &Path,
    format: &Format,
    needs_turn: bool,
) -> Vec<String> {
    let is_ionosphere = || {
        let mut sources = scenario.sources.iter();
        sources.any(|source| same_file::is_same_file(&source.path, path).unwrap_or(false))
    };
    let density = format.density.as_deref().filter(|_| !is_ionosphere()).map(|heading| {
        format!(
            "the column {} is copied but not used, as the plasma is the scenario's; to use it, save \
             it against altitude as a table of its own, with both legs if there are two, and name \
             that file as the scenario's `ionosphere:`",
            quoted(heading)
        )
    });
    let legs = (needs_turn && format.turn.is_none()).then(|| {
        "nothing shows which leg a row is on, so its low and high fields span both legs of the \
         ionosphere; give a file with times, or a column `leg` that says `up` or `down`"
            .to_owned()
    });
    density.into_iter().chain(legs).collect()
}
