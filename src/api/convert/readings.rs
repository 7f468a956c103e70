//! Arrays of recorded values to field strength.

use rayon::prelude::*;

use crate::Scenario;
use crate::conversion::{Flag, Flags, Gain, Level, Measurement, Position, Tally, Trajectory};
use crate::error::{Error, Result};
use crate::run::{Fixed, Options};

/// Values between two reports of progress, and those that one thread takes at a time.
const BATCH: usize = 1 << 16;
const PIECE: usize = 1 << 10;

/// Recorded values, each with its frequency and its altitude or time. NaN marks what is missing.
#[derive(Debug, Clone, Copy)]
pub struct Readings<'a> {
    /// Altitudes, or times if there is a trajectory.
    places: &'a [f64],
    frequencies: &'a [f64],
    values: &'a [f64],
    trajectory: Option<[&'a [f64]; 2]>,
    level: Level,
    gain: GivenGain<'a>,
}

#[derive(Debug, Clone, Copy)]
enum GivenGain<'a> {
    None,
    Flat(f64),
    Table([&'a [f64]; 2]),
}

impl<'a> Readings<'a> {
    /// `values` at `altitudes` (m) and `frequencies` (Hz), all of one length. Nothing shows their
    /// leg, so an ionosphere with two legs counts as two cases.
    pub fn at_altitudes(altitudes: &'a [f64], frequencies: &'a [f64], values: &'a [f64]) -> Self {
        let (level, gain) = (Level::default(), GivenGain::None);
        Self { places: altitudes, frequencies, values, trajectory: None, level, gain }
    }

    /// `values` at `times` (s) and `frequencies` (Hz), all of one length, along a `trajectory` of
    /// times (s) and altitudes (m).
    pub fn at_times(
        times: &'a [f64],
        frequencies: &'a [f64],
        values: &'a [f64],
        trajectory: [&'a [f64]; 2],
    ) -> Self {
        Self { trajectory: Some(trajectory), ..Self::at_altitudes(times, frequencies, values) }
    }

    /// What the values are. The default is volts.
    #[must_use]
    pub fn with_level(self, level: Level) -> Self {
        Self { level, ..self }
    }

    /// The gain from the amplifier's input to the values. The default is the scenario's own, which is
    /// 0 dB unless it states an `amplifier.gain` or a `filter`.
    #[must_use]
    pub fn with_gain(self, decibels: f64) -> Self {
        Self { gain: GivenGain::Flat(decibels), ..self }
    }

    /// That gain against `frequencies` (Hz).
    #[must_use]
    pub fn with_gain_table(self, frequencies: &'a [f64], decibels: &'a [f64]) -> Self {
        Self { gain: GivenGain::Table([frequencies, decibels]), ..self }
    }
}

/// The field behind each of some [`Readings`]: V/m, or V/m/√Hz for a density. It is NaN where there is none.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Fields {
    /// The geometric mean of `low` and `high`.
    pub field: Vec<f64>,
    /// The least over the scenario's cases.
    pub low: Vec<f64>,
    /// The greatest over the scenario's cases.
    pub high: Vec<f64>,
    /// m.
    pub altitude: Vec<f64>,
    /// Why a value has no field, or a doubtful one.
    pub flags: Vec<Flags>,
    /// What was assumed or flagged, and where the design leaves a theory.
    pub warnings: Vec<String>,
}

/// Two arrays side by side. `what` names them.
fn paired([a, b]: [&[f64]; 2], what: &str) -> Result<impl Iterator<Item = [f64; 2]>> {
    if a.len() != b.len() {
        let message = format!("{what} must be of one length, and not {} and {}", a.len(), b.len());
        return Err(Error::input(message));
    }
    Ok(a.iter().zip(b).map(|(a, b)| [*a, *b]))
}

/// E = |k_c|·V/h (Eq. 3) for each of `readings`, with the fixed design of `scenario`.
///
/// ```
/// use whipz::{AntennaSpec, Level, Options, Readings, Scenario, StageSpec};
///
/// let scenario = Scenario::builder("flown")
///     .ionosphere("wallops/jul-day-solarmax")
///     .model("magnetized")
///     .antenna(AntennaSpec::whip(1.0, 2e-3))
///     .stage(StageSpec::shunt().r(1e8).c(5e-12))
///     .build()?;
/// let trajectory: [&[f64]; 2] = [&[60.0, 65.0], &[100e3, 110e3]];
/// let readings = Readings::at_times(&[61.0, 70.0], &[10e3; 2], &[1e-8; 2], trajectory)
///     .with_level(Level::PowerDensity)
///     .with_gain(40.0);
/// let fields = whipz::convert_readings(&scenario, &readings, &Options::default())?;
/// assert_eq!(fields.altitude[0], 102e3);
/// assert_eq!(fields.flags[1].to_string(), "time_outside");
/// # Ok::<(), whipz::Error>(())
/// ```
pub fn convert_readings(
    scenario: &Scenario,
    readings: &Readings,
    options: &Options,
) -> Result<Fields> {
    let Readings { places, frequencies, values, trajectory, level, gain } = *readings;
    let named = if trajectory.is_some() { "times" } else { "altitudes" };
    for (array, name) in [(places, named), (frequencies, "frequencies")] {
        paired([array, values], &format!("the {name} and the values")).map(drop)?;
    }
    let gain = match gain {
        GivenGain::None => None,
        GivenGain::Flat(decibels) => Some(Gain::flat(decibels)),
        GivenGain::Table(table) => {
            Some(Gain::table(paired(table, "the gains' frequencies and decibels")?.collect()))
        }
    };
    let gain = gain.transpose().map_err(Error::input)?;
    let trajectory = trajectory.map(|fixes| {
        Trajectory::new(paired(fixes, "the trajectory's times and altitudes")?).map_err(|fault| {
            let place = fault.fix.map(|index| format!("at index {index}, ")).unwrap_or_default();
            Error::input(place + &fault.message)
        })
    });
    let trajectory = trajectory.transpose()?;
    let fixed = Fixed::receiving(scenario)?;
    let (gain, which_gain) = Gain::given_or(gain, fixed.circuit.design.receiver.back_end);
    let converter = fixed.converter(&gain, level.is_density());

    let given = |value: f64| Some(value).filter(|value| !value.is_nan()).ok_or(Flag::MissingValue);
    let position = |index: usize| match &trajectory {
        Some(trajectory) => trajectory.at(places[index]),
        None => given(places[index]).map(|altitude| Position { altitude, leg: None }),
    };
    let measurement = |index: usize| {
        let (position, frequency) = (position(index)?, given(frequencies[index])?);
        Ok(Measurement { position, frequency, amplitude: level.amplitude(values[index])? })
    };
    let (mut fields, mut tally) = (Fields::default(), Tally::default());
    for start in (0..values.len()).step_by(BATCH) {
        options.step("converting", start as f64 / values.len() as f64)?;
        let end = values.len().min(start + BATCH);
        let piece = |first: usize| -> Vec<_> {
            let mut converter = converter.clone();
            (first..end.min(first + PIECE))
                .map(|index| converter.field(measurement(index)?))
                .collect()
        };
        let pieces: Vec<_> = (start..end).into_par_iter().step_by(PIECE).map(piece).collect();
        for (index, field) in (start..).zip(pieces.into_iter().flatten()) {
            tally.add(index, &field);
            fields.field.push(field.map_or(f64::NAN, |field| field.nominal));
            fields.low.push(field.map_or(f64::NAN, |field| field.low));
            fields.high.push(field.map_or(f64::NAN, |field| field.high));
            fields.altitude.push(position(index).map_or(f64::NAN, |at| at.altitude));
            fields.flags.push(Flags::of(&field));
        }
    }
    fields.warnings = [&fixed.warnings[..], &scenario.assumptions].concat();
    fields.warnings.extend(which_gain);
    fields.warnings.extend(trajectory.iter().flat_map(Trajectory::warnings));
    if fixed.has_legs() && trajectory.is_none() {
        let warning = "altitudes do not show a value's leg, so its low and high fields span both \
                       legs of the ionosphere; give times and a trajectory";
        fields.warnings.push(warning.to_owned());
    }
    fields.warnings.extend(tally.warnings("value", "index"));
    Ok(fields)
}
