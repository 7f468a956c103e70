//! What the columns of flight data, a trajectory and a table of gains are called.

use super::channels;
use crate::input::impedance::FREQUENCY;
use crate::input::ionosphere;
use crate::input::table::{Quantity, RECORDED, Wanted, units};

pub(super) const ALTITUDE: Quantity = ionosphere::ALTITUDE.in_units(units::TRACKED);

/// In s, unless its cells are clock times.
pub(super) const TIME: Quantity = Quantity::new(
    "time",
    "time",
    "time timestamp datetime dateovertime met elapsed flighttime missiontime timeofflight tof \
     tplus t+ talo sod secondsday",
    units::TIME,
)
.weak("t utc ut gmt epoch date clock seconds sec secs")
.beside("after since from launch liftoff flt midnight mission unix posix day and iso s");

pub(super) const VOLTAGE: Quantity = Quantity::new(
    "voltage",
    "voltage",
    "voltage volt volts vin vrx receivervoltage inputvoltage rxvoltage voltagerms rmsvoltage",
    RECORDED,
)
.weak(
    "v u amplitude level signal vrms mv uv dbv dbmv dbuv psd asd lsd spectrum spectraldensity \
     power magnitude",
)
.beside("rms spectral density");

/// A column with a frequency in its heading.
const CHANNEL: Quantity = Quantity::new("channel", "channel", "", &[]).known_by(channels::is_one);
const BARE_CHANNEL: Quantity = CHANNEL.known_by(channels::could_be_one);

/// Its cells say `up` or `down`.
pub(super) const LEG: Quantity = Quantity::new("leg", "leg", "leg", &[]).weak("phase direction");

/// A ratio of amplitudes.
pub(super) const GAIN: Quantity = Quantity::new("gain", "gain", "gain voltagegain", units::GAIN)
    .weak("g av response magnitude mag amplification transfer")
    .beside("receiver total");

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
    advice: channels::advice,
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

pub(super) const TRAJECTORY: Wanted = Wanted {
    known: &[&TIME, &ALTITUDE],
    needs: &[&TIME, &ALTITUDE],
    one_of: &[&[]],
    description: "columns of time and altitude, such as `time_s,altitude_km`",
    advice: |_| None,
};

pub(super) const GAINS: Wanted = Wanted {
    known: &[&FREQUENCY, &GAIN],
    needs: &[&FREQUENCY, &GAIN],
    one_of: &[&[]],
    description: "columns of frequency and gain, such as `frequency_hz,gain_db`",
    advice: |_| None,
};
