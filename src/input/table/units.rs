//! Every unit that a heading may state.

use std::f64::consts::PI;

use super::words::has;
use crate::constants::{AMU, BOLTZMANN, CHARGE};
use crate::conversion::Level;

/// A unit, and the ways in which files write it.
#[derive(Debug, PartialEq)]
pub(crate) struct Unit {
    /// As messages and the manual write it.
    pub symbol: &'static str,
    /// As [`spelling`](super::words::spelling) leaves them, set apart by spaces.
    spellings: &'static str,
    /// Prefixes, set apart by spaces, of which one must stand before a spelling.
    prefixes: &'static str,
    /// Its size in the first unit of its list. For decibels, the size of their reference.
    pub size: f64,
    /// Whether values are 20 log₁₀ of an amplitude.
    pub decibels: bool,
}

const fn unit(symbol: &'static str, spellings: &'static str, size: f64) -> Unit {
    Unit { symbol, spellings, prefixes: "", size, decibels: false }
}

const fn level(symbol: &'static str, spellings: &'static str, size: f64) -> Unit {
    Unit { decibels: true, ..unit(symbol, spellings, size) }
}

impl Unit {
    const fn prefixed(self, prefixes: &'static str) -> Self {
        Self { prefixes, ..self }
    }

    fn is_spelt(&self, spelling: &str) -> bool {
        let mut rests = self.prefixes.split(' ').filter_map(|prefix| spelling.strip_prefix(prefix));
        rests.any(|rest| has(self.spellings, rest))
    }

    /// That multiple of it, as a user would type it.
    pub fn typed(&self, factor: f64) -> String {
        let sign = if factor < 0.0 { "-" } else { "" };
        let symbol = self.symbol.replace("⁻³", "-3").replace("⁻¹", "-1");
        match factor.abs() {
            1.0 => format!("{sign}{symbol}"),
            size => format!("{sign}{size:e} {symbol}"),
        }
    }

    /// A value in the first unit of this one's list.
    pub fn convert(&self, value: f64) -> f64 {
        self.size * if self.decibels { 10_f64.powf(value / 20.0) } else { value }
    }
}

pub(crate) const KM: Unit = unit("km", "km км kilometer kilometers kilometre kilometres", 1.0);
pub(crate) const METRE: Unit = unit("m", "m м meter meters metre metres", 1e-3);
pub(crate) const LENGTH: &[Unit] = &[KM, METRE];

pub(crate) const PER_M3: Unit = unit("m⁻³", "m3 1m3 elm3 em3 nm3 electronsm3 particlesm3 м3", 1.0);
pub(crate) const PER_CM3: Unit =
    unit("cm⁻³", "cm3 1cm3 elcm3 ecm3 ncm3 electronscm3 particlescm3 cc 1cc elcc см3", 1e6);
pub(crate) const DENSITY: &[Unit] = &[PER_M3, PER_CM3];
/// The units of a density whose logarithm a column holds.
pub(crate) const LOG_DENSITY: &[Unit] = &[
    PER_M3,
    PER_CM3,
    unit("lg m⁻³", "lgm3 logm3 log10m3", 1.0),
    unit("lg cm⁻³", "lgcm3 logcm3 log10cm3", 1e6),
];

/// For these three, `size` is the value that stands for the whole, such as 100 %.
pub(crate) const PERCENT: Unit = unit("%", "% pct percent", 100.0);
pub(crate) const PER_MILLE: Unit = unit("‰", "permille", 1000.0);
pub(crate) const FRACTION: Unit = unit("fractions", "frac fraction fractions", 1.0);
pub(crate) const SHARE: &[Unit] = &[PERCENT, PER_MILLE, FRACTION, PER_M3, PER_CM3];

pub(crate) const KELVIN: Unit = unit("K", "k kelvin degk", 1.0);
pub(crate) const ELECTRONVOLT: Unit = unit("eV", "ev", CHARGE / BOLTZMANN);
pub(crate) const TEMPERATURE: &[Unit] = &[KELVIN, ELECTRONVOLT];

pub(crate) const MASS: &[Unit] = &[unit("amu", "amu u da gmol", 1.0), unit("kg", "kg", 1.0 / AMU)];
pub(crate) const RATE: &[Unit] = &[
    unit("s⁻¹", "hz s1 1s s sec sec1 1sec rads", 1.0),
    unit("kHz", "khz", 1e3),
    unit("MHz", "mhz", 1e6),
];
pub(crate) const FLUX_DENSITY: &[Unit] = &[
    unit("nT", "nt gamma", 1.0),
    unit("µT", "ut", 1e3),
    unit("gauss", "g gauss", 1e5),
    unit("T", "t tesla", 1e9),
];
pub(crate) const FREQUENCY: &[Unit] = &[
    unit("Hz", "hz hertz", 1.0),
    unit("kHz", "khz kilohertz", 1e3),
    unit("MHz", "mhz megahertz", 1e6),
    unit("GHz", "ghz", 1e9),
];
/// A code page without Ω has `O` or `?` in its place.
pub(crate) const OHMS: &[Unit] = &[
    unit("Ω", "ohm ohms o ?", 1.0),
    unit("kΩ", "kohm kohms kiloohm kilohm ko k?", 1e3),
    unit("MΩ", "megohm megohms megaohm megaohms meg", 1e6),
    unit("GΩ", "gohm gohms gigohm gigaohm go g?", 1e9),
    unit("milliohm", "milliohm milliohms", 1e-3),
    level("dBΩ", "dbohm", 1.0),
];
pub(crate) const SIEMENS: &[Unit] = &[
    unit("S", "s siemens mho ohm1 1ohm", 1.0),
    unit("mS", "ms", 1e-3),
    unit("µS", "us", 1e-6),
    unit("nS", "ns", 1e-9),
    unit("pS", "ps", 1e-12),
];
pub(crate) const FARADS: &[Unit] = &[
    unit("F", "f farad farads", 1.0),
    unit("µF", "uf", 1e-6),
    unit("nF", "nf", 1e-9),
    unit("pF", "pf", 1e-12),
    unit("fF", "ff", 1e-15),
];
pub(crate) const HENRIES: &[Unit] = &[
    unit("H", "h henry", 1.0),
    unit("mH", "mh", 1e-3),
    unit("µH", "uh", 1e-6),
    unit("nH", "nh", 1e-9),
];
/// In radians.
pub(crate) const ANGLE: &[Unit] =
    &[unit("deg", "deg degree degrees", PI / 180.0), unit("rad", "rad radian radians", 1.0)];
/// Altitudes as a range's radar or a flight computer may give them.
pub(crate) const TRACKED: &[Unit] = &[
    KM,
    METRE,
    unit("cm", "cm", 1e-5),
    unit("mm", "mm", 1e-6),
    unit("ft", "ft feet", 0.3048e-3),
    unit("kft", "kft", 0.3048),
];
pub(crate) const SECOND: Unit = unit("s", "s sec secs second seconds", 1.0);
/// What a heading states for a column of clock times. Its size is not used.
pub(crate) const CLOCK: Unit = unit(
    "clock time",
    "clocktime ut utc gmt iso8601 hms yyyymmddhhmmss yyyymmddthhmmss ddmmyyyyhhmmss mmddyyyyhhmmss",
    1.0,
);
/// A time of day whose colons may be left out, as NMEA writes it.
pub(crate) const HHMMSS: Unit = unit("hhmmss", "hhmmss hhmmsss hhmmssss hhmmsssss hhmmssfff", 1.0);
pub(crate) const TIME: &[Unit] = &[
    SECOND,
    unit("ms", "ms msec milliseconds", 1e-3),
    unit("µs", "us usec microseconds", 1e-6),
    unit("min", "min minutes", 60.0),
    unit("h", "h hr hours", 3600.0),
    HHMMSS,
    CLOCK,
    unit("GPST", "gpst", 1.0),
    unit("TAI", "tai", 1.0),
];
/// The unit of a pure number, so that a user can give it a multiple.
pub(super) const ONE: Unit = unit("×", "", 1.0);
/// Ratios of amplitudes.
pub(crate) const GAIN: &[Unit] = &[unit("V/V", "vv", 1.0), level("dB", "db", 1.0)];

/// A code page without √ may have `v` in its place.
const PER_ROOT_HERTZ: &str = "vrthz vrmsrthz vhz12 vhz05 vvhz";
const SQUARED_PER_HERTZ: &str = "v2hz v2hz1 vrms2hz v2rmshz";
/// 10 log₁₀ of a power density is 20 log₁₀ of its root, so decibels take the spellings of both.
const ANY_DENSITY: &str = "vrthz vrmsrthz vhz12 vhz05 vvhz v2hz v2hz1 vrms2hz v2rmshz vhz";
const INTO_50_OHMS: &str = "50 50ohm into50ohm @50ohm at50ohm";
const INTO_75_OHMS: &str = "75 75ohm into75ohm @75ohm at75ohm";
const INTO_600_OHMS: &str = "600 600ohm into600ohm @600ohm at600ohm";

/// The volts of 1 mW in 50, 75 and 600 Ω.
const MILLIWATT: [f64; 3] = [0.223_606_797_749_979, 0.273_861_278_752_583, 0.774_596_669_241_483];

/// What a receiver records. Each is in the unit of its [`level_of`].
pub(crate) const RECORDED: &[Unit] = &[
    unit("V", "v volt volts vrms", 1.0),
    unit("mV", "mv millivolt millivolts mvrms", 1e-3),
    unit("µV", "uv microvolt microvolts uvrms", 1e-6),
    unit("nV", "nv nvrms", 1e-9),
    level("dBV", "dbv dbvrms dbre1v dbrel1v dbrev", 1.0),
    level("dBmV", "dbmv dbre1mv dbremv", 1e-3),
    level("dBµV", "dbuv dbuvrms dbre1uv dbrel1uv dbreuv dbmicrovolts", 1e-6),
    unit("V/√Hz", PER_ROOT_HERTZ, 1.0),
    unit("V²/Hz", SQUARED_PER_HERTZ, 1.0),
    level("dBV/√Hz", ANY_DENSITY, 1.0).prefixed("db dbre dbre1 dbrel1"),
    unit("mV/√Hz", PER_ROOT_HERTZ, 1e-3).prefixed("m"),
    unit("µV/√Hz", PER_ROOT_HERTZ, 1e-6).prefixed("u"),
    unit("nV/√Hz", PER_ROOT_HERTZ, 1e-9).prefixed("n"),
    unit("pV/√Hz", PER_ROOT_HERTZ, 1e-12).prefixed("p"),
    unit("mV²/Hz", SQUARED_PER_HERTZ, 1e-6).prefixed("m"),
    unit("µV²/Hz", SQUARED_PER_HERTZ, 1e-12).prefixed("u"),
    unit("nV²/Hz", SQUARED_PER_HERTZ, 1e-18).prefixed("n"),
    unit("pV²/Hz", SQUARED_PER_HERTZ, 1e-24).prefixed("p"),
    level("dBmV/√Hz", ANY_DENSITY, 1e-3).prefixed("dbm dbrem dbre1m"),
    level("dBµV/√Hz", ANY_DENSITY, 1e-6).prefixed("dbu dbreu dbre1u dbrel1u"),
    level("dBnV/√Hz", ANY_DENSITY, 1e-9).prefixed("dbn dbren dbre1n"),
    level("dBm into 50 Ω", INTO_50_OHMS, MILLIWATT[0]).prefixed("dbm"),
    level("dBm into 75 Ω", INTO_75_OHMS, MILLIWATT[1]).prefixed("dbm"),
    level("dBm into 600 Ω", INTO_600_OHMS, MILLIWATT[2]).prefixed("dbm"),
    level("dBm/Hz into 50 Ω", INTO_50_OHMS, MILLIWATT[0]).prefixed("dbmhz dbmrthz"),
    level("dBm/Hz into 75 Ω", INTO_75_OHMS, MILLIWATT[1]).prefixed("dbmhz dbmrthz"),
    level("dBm/Hz into 600 Ω", INTO_600_OHMS, MILLIWATT[2]).prefixed("dbmhz dbmrthz"),
];

const FIELD_PER_ROOT_HERTZ: &str = "vmrthz vmhz12 vmhz05 vm1hz12 vpermperrthz";
const FIELD_SQUARED_PER_HERTZ: &str = "vm2hz v2m2hz v2m2hz1 vm2hz1";
const ANY_FIELD_DENSITY: &str =
    "vmrthz vmhz12 vmhz05 vm1hz12 vpermperrthz vm2hz v2m2hz v2m2hz1 vm2hz1";

/// The noise density of a field: of its amplitude, or where the symbol has a square, of its power.
pub(crate) const FIELD_DENSITY: &[Unit] = &[
    unit("V/m/√Hz", FIELD_PER_ROOT_HERTZ, 1.0),
    unit("mV/m/√Hz", FIELD_PER_ROOT_HERTZ, 1e-3).prefixed("m"),
    unit("µV/m/√Hz", FIELD_PER_ROOT_HERTZ, 1e-6).prefixed("u"),
    unit("nV/m/√Hz", FIELD_PER_ROOT_HERTZ, 1e-9).prefixed("n"),
    unit("(V/m)²/Hz", FIELD_SQUARED_PER_HERTZ, 1.0),
    unit("(mV/m)²/Hz", FIELD_SQUARED_PER_HERTZ, 1e-6).prefixed("m"),
    unit("(µV/m)²/Hz", FIELD_SQUARED_PER_HERTZ, 1e-12).prefixed("u"),
    level("dBV/m/√Hz", ANY_FIELD_DENSITY, 1.0).prefixed("db"),
    level("dBµV/m/√Hz", FIELD_PER_ROOT_HERTZ, 1e-6).prefixed("dbu"),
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

const ALL: &[&[Unit]] = &[
    LENGTH,
    LOG_DENSITY,
    SHARE,
    TEMPERATURE,
    MASS,
    RATE,
    FLUX_DENSITY,
    FREQUENCY,
    OHMS,
    SIEMENS,
    FARADS,
    HENRIES,
    ANGLE,
    RECORDED,
    FIELD_DENSITY,
    TRACKED,
    TIME,
    GAIN,
];

/// Units that no quantity takes. Knowing them keeps them out of a column's name.
const FOREIGN: &str =
    "mi miles nmi degc degf db dbm dbfs vpp mvpp vpk kms movers fts gcm3 gmcm3 kgm3 counts";
/// Milliohms or megohms, once letter case is in doubt.
pub(super) const MOHM: &str = "mohm mohms";

/// The one of `units` that is so spelt.
pub(super) fn among(units: &'static [Unit], spelling: &str) -> Option<&'static Unit> {
    units.iter().find(|unit| unit.is_spelt(spelling))
}

/// Whether this spells a unit of any kind.
pub(super) fn is_unit(spelling: &str) -> bool {
    ALL.iter().any(|units| among(units, spelling).is_some())
        || [FOREIGN, MOHM, INCOMPLETE].iter().any(|list| has(list, spelling))
}
