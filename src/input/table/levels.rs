//! The units of what a receiver records: voltages, spectral densities, and their decibels.

use super::units::{Unit, level, unit};
use crate::conversion::Level;

/// Each of the `starts` followed by each of the `ends`.
macro_rules! spellings {
    ([$($start:literal)+] $ends:tt) => { concat!($(spellings!($start $ends)),+) };
    ($start:literal [$($end:literal)+]) => { concat!($($start, $end, " "),+) };
}

/// A code page without √ has `?` or `v` in its place.
macro_rules! per_root_hertz {
    ($starts:tt) => {
        spellings!($starts ["vrthz" "vrmsrthz" "vhz12" "vhz05" "v?hz" "vvhz"])
    };
}

macro_rules! squared_per_hertz {
    ($starts:tt) => {
        spellings!($starts ["v2hz" "v2hz1" "vrms2hz" "v2rmshz"])
    };
}

/// 10 log₁₀ of a power density is 20 log₁₀ of its root, so its decibels are of one kind.
macro_rules! density_decibels {
    ($starts:tt) => {
        concat!(per_root_hertz!($starts), squared_per_hertz!($starts), spellings!($starts["vhz"]))
    };
}

macro_rules! into_load {
    ($start:literal $ohms:literal) => {
        concat!(
            $start, $ohms, "ohm ", $start, "into", $ohms, "ohm ", $start, "@", $ohms, "ohm ",
            $start, "at", $ohms, "ohm ", $start, $ohms
        )
    };
}

/// The volts of 1 mW in 50, 75 and 600 Ω.
const MILLIWATT: [f64; 3] = [0.223_606_797_749_979, 0.273_861_278_752_583, 0.774_596_669_241_483];

/// Each is in the unit of its [`level_of`].
pub(crate) const RECORDED: &[Unit] = &[
    unit("V", "v volt volts vrms", 1.0),
    unit("mV", "mv millivolt millivolts mvrms", 1e-3),
    unit("µV", "uv microvolt microvolts uvrms", 1e-6),
    unit("nV", "nv nvrms", 1e-9),
    level("dBV", "dbv dbvrms dbre1v dbrel1v dbrev", 1.0),
    level("dBmV", "dbmv dbre1mv dbremv", 1e-3),
    level("dBµV", "dbuv dbuvrms dbre1uv dbrel1uv dbreuv dbmicrovolts", 1e-6),
    unit("V/√Hz", per_root_hertz!([""]), 1.0),
    unit("V²/Hz", squared_per_hertz!([""]), 1.0),
    level("dBV/√Hz", density_decibels!(["db" "dbre" "dbre1" "dbrel1"]), 1.0),
    unit("mV/√Hz", per_root_hertz!(["m"]), 1e-3),
    unit("µV/√Hz", per_root_hertz!(["u"]), 1e-6),
    unit("nV/√Hz", per_root_hertz!(["n"]), 1e-9),
    unit("pV/√Hz", per_root_hertz!(["p"]), 1e-12),
    unit("mV²/Hz", squared_per_hertz!(["m"]), 1e-6),
    unit("µV²/Hz", squared_per_hertz!(["u"]), 1e-12),
    unit("nV²/Hz", squared_per_hertz!(["n"]), 1e-18),
    unit("pV²/Hz", squared_per_hertz!(["p"]), 1e-24),
    level("dBmV/√Hz", density_decibels!(["dbm" "dbrem" "dbre1m"]), 1e-3),
    level("dBµV/√Hz", density_decibels!(["dbu" "dbreu" "dbre1u" "dbrel1u"]), 1e-6),
    level("dBnV/√Hz", density_decibels!(["dbn" "dbren" "dbre1n"]), 1e-9),
    level("dBm into 50 Ω", into_load!("dbm" "50"), MILLIWATT[0]),
    level("dBm into 75 Ω", into_load!("dbm" "75"), MILLIWATT[1]),
    level("dBm into 600 Ω", into_load!("dbm" "600"), MILLIWATT[2]),
    level("dBm/Hz into 50 Ω", into_load!("dbmhz" "50"), MILLIWATT[0]),
    level("dBm/Hz into 75 Ω", into_load!("dbmhz" "75"), MILLIWATT[1]),
    level("dBm/Hz into 600 Ω", into_load!("dbmhz" "600"), MILLIWATT[2]),
];

/// Levels that leave the voltage open.
pub(super) const INCOMPLETE: &str = "dbhz dbrthz dbmhz dbmrthz dbfshz vhz mvhz uvhz nvhz";

/// What one of [`RECORDED`] measures.
pub(crate) fn level_of(unit: &Unit) -> Level {
    match unit.symbol {
        symbol if symbol.ends_with("²/Hz") => Level::PowerDensity,
        symbol if symbol.contains("Hz") => Level::AmplitudeDensity,
        _ => Level::Voltage,
    }
}
