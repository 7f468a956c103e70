//! What the columns of flight data, a trajectory and a table of gains are called.

use super::label;
use crate::input::impedance::FREQUENCY;
pub(super) use crate::input::response::GAIN;
use crate::input::response::{GAIN_COLUMNS, INPUT, OUTPUT};
use crate::input::table::{Quantity, Wanted, units};
use crate::input::{clock, ionosphere};

pub(super) const ALTITUDE: Quantity =
    ionosphere::ALTITUDE.in_units(units::TRACKED).weak("h z km ht ft");

/// In s, unless its cells are clock times.
pub(super) const TIME: Quantity = Quantity::new("time", "time", units::TIME)
    .named(
        "time timestamp datetime dateovertime met elapsed flighttime missiontime timeofflight tof \
         tplus t+ talo sod secondsday secondsweek",
    )
    .weak("t utc ut gmt epoch date clock seconds sec secs ts gpst tai tow sow gpstime")
    .beside("after since from launch liftoff flt midnight mission unix posix day week and iso s")
    .known_by(clock::is_seconds);

pub(super) const VOLTAGE: Quantity = Quantity::new("voltage", "voltage", units::RECORDED)
    .named(
        "voltage volt volts vin vrx receivervoltage inputvoltage rxvoltage voltagerms rmsvoltage",
    )
    .weak(
        "v u amplitude level signal vrms mv uv dbv dbmv dbuv psd asd lsd spectrum spectraldensity \
         power magnitude",
    )
    .beside("rms spectral density")
    .known_by(|heading| {
        heading.words.is_empty() && heading.text.to_lowercase().starts_with("trace")
    })
    .known_by_unit();

/// A column with a frequency in its heading.
const CHANNEL: Quantity = Quantity::new("channel", "channel", &[]).known_by(label::is_channel);
const BARE_CHANNEL: Quantity = CHANNEL.known_by(label::could_be_channel);

/// Its cells say `up` or `down`.
pub(super) const LEG: Quantity =
    Quantity::new("leg", "leg", &[]).named("leg").weak("phase direction");

pub(super) const FLIGHT: Wanted = Wanted {
    known: &[&TIME, &ALTITUDE, &FREQUENCY, &VOLTAGE, &LEG],
    needs: &[],
    one_of: &[
        &[&ALTITUDE, &FREQUENCY, &VOLTAGE],
        &[&TIME, &FREQUENCY, &VOLTAGE],
        &[&ALTITUDE, &CHANNEL],
        &[&TIME, &CHANNEL],
    ],
    description: "an altitude or a time, and then a frequency and a voltage or a column for each \
                  channel, such as `altitude_km,frequency_hz,voltage_v` or \
                  `time_s,5 kHz (µV),10 kHz (µV)`; headings that are bare frequencies need \
                  `--unit frequency=Hz`",
    advice: |headings| {
        let has_voltage = headings.iter().any(|heading| VOLTAGE.has_unit_of(heading));
        let field = headings.iter().find_map(|heading| label::already_a_field(&heading.text));
        label::advice(headings).or(field.filter(|_| !has_voltage))
    },
};

/// The same, once the user has given the frequencies' unit. Until then a bare number heads no
/// channel, or the title `Flight 12 altitude data` would be a header.
pub(super) const FLIGHT_WITH_BARE_CHANNELS: Wanted = Wanted {
    one_of: &[
        FLIGHT.one_of[0],
        FLIGHT.one_of[1],
        &[&ALTITUDE, &BARE_CHANNEL],
        &[&TIME, &BARE_CHANNEL],
    ],
    ..FLIGHT
};

pub(super) const TRAJECTORY: Wanted = Wanted::all_of(
    &[&TIME, &ALTITUDE],
    "columns of time and altitude, such as `time_s,altitude_km`",
);

pub(super) const GAINS: Wanted = Wanted {
    known: &[&FREQUENCY, &GAIN, &INPUT, &OUTPUT],
    needs: &[&FREQUENCY],
    one_of: GAIN_COLUMNS,
    description: "columns of frequency and gain, such as `frequency_hz,gain_db`",
    advice: |_| None,
};
