//! The units that each kind of column may have.
//!
//! Their spellings are those of [`vocabulary`]. Only what no scenario states is spelt here, such as a number
//! density, and what a code page makes of a sign that it lacks.

use std::f64::consts::PI;

use super::words::has;
use crate::constants::{AMU, BOLTZMANN, CHARGE};
use crate::conversion::Level;
use crate::units::Dimension::{self, *};
use crate::units::from_db;
use crate::units::vocabulary::{self, Amplitude, Case, Form, Meaning};

/// A unit of a column.
#[derive(Debug, PartialEq)]
pub(crate) struct Unit {
    /// As messages and the manual write it.
    pub symbol: &'static str,
    /// What it measures, if the vocabulary knows that.
    pub dimension: Option<Dimension>,
    /// Those that the vocabulary lacks, as [`spelling`](super::words::spelling) leaves them, set apart by spaces.
    spellings: &'static str,
    /// Prefixes, set apart by spaces, of which one must stand before those spellings.
    prefixes: &'static str,
    /// Its size in the first unit of its list. For decibels, the size of their reference.
    pub size: f64,
    pub form: Form,
}

/// A unit that only files have.
const fn unit(symbol: &'static str, spellings: &'static str, size: f64) -> Unit {
    Unit { symbol, dimension: None, spellings, prefixes: "", size, form: Form::Linear }
}

/// A unit of the vocabulary.
const fn known(symbol: &'static str, dimension: Dimension, size: f64) -> Unit {
    Unit { dimension: Some(dimension), ..unit(symbol, "", size) }
}

impl Unit {
    const fn also(self, spellings: &'static str) -> Self {
        Self { spellings, ..self }
    }

    const fn prefixed(self, prefixes: &'static str) -> Self {
        Self { prefixes, ..self }
    }

    const fn level(self) -> Self {
        Self { form: Form::Decibels, ..self }
    }

    const fn squared(self) -> Self {
        Self { form: Form::Squared, ..self }
    }

    pub fn is_level(&self) -> bool {
        self.form == Form::Decibels
    }

    fn is_spelt(&self, spelling: &str) -> bool {
        let mut rests = self.prefixes.split(' ').filter_map(|prefix| spelling.strip_prefix(prefix));
        !self.spellings.is_empty() && rests.any(|rest| has(self.spellings, rest))
    }

    /// How many of this unit one of `meaning` is, if both have one form.
    fn count_in(&self, meaning: &Meaning) -> Option<f64> {
        // Lengths are kept in km.
        let size = meaning.size() * if self.dimension == Some(Length) { 1e-3 } else { 1.0 };
        let count = if self.form == Form::Squared { size * size } else { size } / self.size;
        (self.form == meaning.form).then_some(if (count - 1.0).abs() < 1e-12 { 1.0 } else { count })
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
        self.size * if self.is_level() { from_db(value) } else { value }
    }
}

pub(crate) const KM: Unit = known("km", Length, 1.0).also("км");
pub(crate) const METRE: Unit = known("m", Length, 1e-3).also("м");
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

pub(crate) const KELVIN: Unit = known("K", Temperature, 1.0);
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
    known("Hz", Frequency, 1.0),
    known("kHz", Frequency, 1e3),
    known("MHz", Frequency, 1e6),
    known("GHz", Frequency, 1e9),
];
/// A code page without Ω has `O` or `?` in its place.
pub(crate) const OHMS: &[Unit] = &[
    known("Ω", Resistance, 1.0).also("o ?"),
    known("kΩ", Resistance, 1e3).also("ko k?"),
    known("MΩ", Resistance, 1e6).also("meg"),
    known("GΩ", Resistance, 1e9).also("go g?"),
    known("milliohm", Resistance, 1e-3),
    known("dBΩ", Resistance, 1.0).level(),
];
pub(crate) const SIEMENS: &[Unit] = &[
    unit("S", "s siemens mho ohm1 1ohm", 1.0),
    unit("mS", "ms", 1e-3),
    unit("µS", "us", 1e-6),
    unit("nS", "ns", 1e-9),
    unit("pS", "ps", 1e-12),
];
pub(crate) const FARADS: &[Unit] = &[
    known("F", Capacitance, 1.0),
    known("µF", Capacitance, 1e-6),
    known("nF", Capacitance, 1e-9),
    known("pF", Capacitance, 1e-12),
    known("fF", Capacitance, 1e-15),
];
pub(crate) const HENRIES: &[Unit] = &[
    unit("H", "h henry", 1.0),
    unit("mH", "mh", 1e-3),
    unit("µH", "uh", 1e-6),
    unit("nH", "nh", 1e-9),
];
/// In radians.
pub(crate) const ANGLE: &[Unit] = &[known("deg", Angle, PI / 180.0), known("rad", Angle, 1.0)];
/// Altitudes as a range's radar or a flight computer may give them.
pub(crate) const TRACKED: &[Unit] = &[
    KM,
    METRE,
    known("cm", Length, 1e-5),
    known("mm", Length, 1e-6),
    known("ft", Length, 0.3048e-3),
    known("kft", Length, 0.3048),
];
pub(crate) const SECOND: Unit = known("s", Time, 1.0);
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
    known("ms", Time, 1e-3),
    known("µs", Time, 1e-6),
    known("min", Time, 60.0),
    known("h", Time, 3600.0),
    HHMMSS,
    CLOCK,
    unit("GPST", "gpst", 1.0),
    unit("TAI", "tai", 1.0),
];
/// The unit of a pure number, so that a user can give it a multiple.
pub(super) const ONE: Unit = unit("×", "", 1.0);
/// Ratios of amplitudes.
pub(crate) const GAIN: &[Unit] =
    &[unit("V/V", vocabulary::RATIO, 1.0), unit("dB", "db", 1.0).level()];

/// A code page without √ may have `v` in its place.
const LOST_ROOT: &str = "vvhz";
const INTO_50_OHMS: &str = "50 50ohm into50ohm @50ohm at50ohm";
const INTO_75_OHMS: &str = "75 75ohm into75ohm @75ohm at75ohm";
const INTO_600_OHMS: &str = "600 600ohm into600ohm @600ohm at600ohm";

/// The volts of 1 mW in 50, 75 and 600 Ω.
const MILLIWATT: [f64; 3] = [0.223_606_797_749_979, 0.273_861_278_752_583, 0.774_596_669_241_483];

/// What a receiver records. Each is in the unit of its [`level_of`].
pub(crate) const RECORDED: &[Unit] = &[
    known("V", Voltage, 1.0),
    known("mV", Voltage, 1e-3),
    known("µV", Voltage, 1e-6),
    known("nV", Voltage, 1e-9),
    known("dBV", Voltage, 1.0).level(),
    known("dBmV", Voltage, 1e-3).level(),
    known("dBµV", Voltage, 1e-6).level(),
    known("V/√Hz", VoltageNoise, 1.0).also(LOST_ROOT),
    known("V²/Hz", VoltageNoise, 1.0).squared(),
    known("dBV/√Hz", VoltageNoise, 1.0).level().also(LOST_ROOT).prefixed("db dbre dbre1 dbrel1"),
    known("mV/√Hz", VoltageNoise, 1e-3).also(LOST_ROOT).prefixed("m"),
    known("µV/√Hz", VoltageNoise, 1e-6).also(LOST_ROOT).prefixed("u"),
    known("nV/√Hz", VoltageNoise, 1e-9).also(LOST_ROOT).prefixed("n"),
    known("pV/√Hz", VoltageNoise, 1e-12).also(LOST_ROOT).prefixed("p"),
    known("mV²/Hz", VoltageNoise, 1e-6).squared(),
    known("µV²/Hz", VoltageNoise, 1e-12).squared(),
    known("nV²/Hz", VoltageNoise, 1e-18).squared(),
    known("pV²/Hz", VoltageNoise, 1e-24).squared(),
    known("dBmV/√Hz", VoltageNoise, 1e-3).level().also(LOST_ROOT).prefixed("dbm dbrem dbre1m"),
    known("dBµV/√Hz", VoltageNoise, 1e-6).level().also(LOST_ROOT).prefixed("dbu dbreu dbre1u"),
    known("dBnV/√Hz", VoltageNoise, 1e-9).level().also(LOST_ROOT).prefixed("dbn dbren dbre1n"),
    unit("dBm into 50 Ω", INTO_50_OHMS, MILLIWATT[0]).level().prefixed("dbm"),
    unit("dBm into 75 Ω", INTO_75_OHMS, MILLIWATT[1]).level().prefixed("dbm"),
    unit("dBm into 600 Ω", INTO_600_OHMS, MILLIWATT[2]).level().prefixed("dbm"),
    unit("dBm/Hz into 50 Ω", INTO_50_OHMS, MILLIWATT[0]).level().prefixed("dbmhz dbmrthz"),
    unit("dBm/Hz into 75 Ω", INTO_75_OHMS, MILLIWATT[1]).level().prefixed("dbmhz dbmrthz"),
    unit("dBm/Hz into 600 Ω", INTO_600_OHMS, MILLIWATT[2]).level().prefixed("dbmhz dbmrthz"),
];
/// Those of [`RECORDED`] that are plain voltages.
pub(crate) const VOLTS: &[Unit] = RECORDED.split_at(7).0;

/// The noise density of a field, or the field of a tone.
pub(crate) const FIELD: &[Unit] = &[
    known("V/m/√Hz", FieldNoise, 1.0),
    known("mV/m/√Hz", FieldNoise, 1e-3),
    known("µV/m/√Hz", FieldNoise, 1e-6),
    known("nV/m/√Hz", FieldNoise, 1e-9),
    known("(V/m)²/Hz", FieldNoise, 1.0).squared(),
    known("(mV/m)²/Hz", FieldNoise, 1e-6).squared(),
    known("(µV/m)²/Hz", FieldNoise, 1e-12).squared(),
    known("dBV/m/√Hz", FieldNoise, 1.0).level(),
    known("dBmV/m/√Hz", FieldNoise, 1e-3).level(),
    known("dBµV/m/√Hz", FieldNoise, 1e-6).level(),
    known("dBnV/m/√Hz", FieldNoise, 1e-9).level(),
    known("V/m", Field, 1.0),
    known("mV/m", Field, 1e-3),
    known("µV/m", Field, 1e-6),
    known("dBV/m", Field, 1.0).level(),
    known("dBmV/m", Field, 1e-3).level(),
    known("dBµV/m", Field, 1e-6).level(),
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
    FIELD,
    TRACKED,
    TIME,
    GAIN,
];

/// Units that no quantity takes. Knowing them keeps them out of a column's name.
const FOREIGN: &str = "mi miles nmi degc degf db dbm dbfs kms movers fts gcm3 gmcm3 kgm3 counts";
/// Milliohms or megohms, once letter case is in doubt.
pub(crate) const MOHM: &str = "mohm mohms";

/// How a voltage's or a field's unit says that it is measured, if it does.
pub(crate) fn amplitude_of(spelling: &str) -> Option<Amplitude> {
    [Voltage, Field]
        .into_iter()
        .find_map(|it| vocabulary::meaning(spelling, it, Case::Lost)?.amplitude)
}

/// The one of `units` that is so spelt, or else of its kind; and how many of it the spelling stands for.
/// A peak or a peak-to-peak value is counted as the rms value of its sine wave.
pub(super) fn among(units: &'static [Unit], spelling: &str) -> Option<(&'static Unit, f64)> {
    if let Some(unit) = units.iter().find(|unit| unit.is_spelt(spelling)) {
        return Some((unit, 1.0));
    }
    // In a heading these are the seconds, and not samples per second.
    if spelling == "ss" {
        return None;
    }
    units.chunk_by(|a, b| a.dimension == b.dimension).find_map(|alike| {
        let meaning = vocabulary::meaning(spelling, alike[0].dimension?, Case::Lost)?;
        let mut counts = alike.iter().filter_map(|unit| Some((unit, unit.count_in(&meaning)?)));
        // Two letters that spell no usual unit are more often a name, as `PM` and `TF` are.
        let listed = counts.clone().find(|(_, count)| *count == 1.0);
        let (unit, count) = listed.or_else(|| counts.next().filter(|_| spelling.len() > 2))?;
        let count = count * meaning.amplitude.map_or(1.0, |own| own.factor_to(Amplitude::Rms));
        // A multiple of a level would scale its decibels.
        (!unit.is_level() || count == 1.0).then_some((unit, count))
    })
}

/// Whether this spells a unit of any kind.
pub(super) fn is_unit(spelling: &str) -> bool {
    ALL.iter().any(|units| among(units, spelling).is_some())
        || [FOREIGN, MOHM, INCOMPLETE].iter().any(|list| has(list, spelling))
}
