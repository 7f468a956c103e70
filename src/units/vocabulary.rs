//! The one vocabulary of units, for scenarios, flags, headings and cells.
//!
//! A unit is `[dB [re [1]]] [prefix] symbol`, and that of a signal may also say rms, peak or
//! peak-to-peak. Spellings come here without spaces or punctuation, and with `u` for µ, `ohm` for Ω
//! and `rt` for a root: `µV/m/√Hz` is `uvmrthz`.

use std::f64::consts::{PI, SQRT_2};

use super::Dimension;

/// How the size of a sine wave is stated.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Amplitude {
    Rms,
    Peak,
    PeakToPeak,
}

impl Amplitude {
    /// The factor that turns a size stated in this way into one stated in the `other`.
    pub fn factor_to(self, other: Self) -> f64 {
        let of_unit_rms = |amplitude| match amplitude {
            Self::Rms => 1.0,
            Self::Peak => SQRT_2,
            Self::PeakToPeak => 2.0 * SQRT_2,
        };
        of_unit_rms(other) / of_unit_rms(self)
    }
}

/// How a number stands to the quantity that it states.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Linear,
    /// The square of an amplitude, as in V²/Hz.
    Squared,
    /// 20 log₁₀ of an amplitude.
    Decibels,
}

/// Whether a spelling's letter case can tell milli from mega. That of a heading cannot.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Case {
    Kept,
    Lost,
}

/// What a unit means. One of it, or its 0 dB, is `factor` × 10^`power` in SI.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Meaning {
    /// It is applied to a number's digits, so that `4.7 nF` is the very number that `4.7e-9` is.
    pub power: i32,
    pub factor: f64,
    pub form: Form,
    pub amplitude: Option<Amplitude>,
}

impl Meaning {
    pub(super) const fn linear(power: i32, factor: f64) -> Self {
        Self { power, factor, form: Form::Linear, amplitude: None }
    }

    /// One of it, or its 0 dB, in SI.
    pub fn size(&self) -> f64 {
        self.factor * 10_f64.powi(self.power)
    }
}

/// The units of a ratio of amplitudes.
pub(crate) const RATIO: &str = "vv x times";

/// Longer words come first, since `pkpk` holds `pk`.
const AMPLITUDES: [(&str, Amplitude); 9] = [
    ("rms", Amplitude::Rms),
    ("peaktopeak", Amplitude::PeakToPeak),
    ("peakpeak", Amplitude::PeakToPeak),
    ("pktopk", Amplitude::PeakToPeak),
    ("pkpk", Amplitude::PeakToPeak),
    ("pp", Amplitude::PeakToPeak),
    ("peak", Amplitude::Peak),
    ("pk", Amplitude::Peak),
    ("p", Amplitude::Peak),
];

/// The symbols that take an SI prefix, set apart by spaces, with their power of ten and their form.
///
/// 10 log₁₀ of a power density is 20 log₁₀ of its root, so `dB` may stand before either. The symbols
/// in decibels here have no meaning without it: `dBV/Hz` is a density, and `V/Hz` is none.
fn prefixed_symbols(dimension: Dimension) -> &'static [(&'static str, i32, Form)] {
    use Dimension::*;
    use Form::*;
    match dimension {
        Resistance => &[("ohm ohms", 0, Linear)],
        Capacitance => &[("f farad farads", 0, Linear)],
        Length => &[("m meter meters metre metres", 0, Linear)],
        Frequency => &[("hz hertz sps ss sas sampless", 0, Linear)],
        Speed => &[("ms ms1", 0, Linear)],
        Angle => &[("rad radian radians", 0, Linear)],
        Voltage => &[("v volt volts", 0, Linear)],
        Current => &[("a", 0, Linear)],
        CurrentDensity => &[("am2", 0, Linear), ("acm2", 4, Linear)],
        Time => &[("s sec secs second seconds", 0, Linear)],
        Mass => &[("g", -3, Linear)],
        VoltageNoise => {
            &[("vrthz vhz12 vhz05", 0, Linear), ("v2hz v2hz1", 0, Squared), ("vhz", 0, Decibels)]
        }
        CurrentNoise => &[("arthz ahz12 ahz05", 0, Linear), ("a2hz a2hz1", 0, Squared)],
        FieldNoise => &[
            ("vmrthz vmhz12 vmhz05 vm1hz12 vm1hz05 vpermperrthz", 0, Linear),
            ("vm2hz v2m2hz v2m2hz1 vm2hz1", 0, Squared),
            ("vmhz", 0, Decibels),
        ],
        Field => &[("vm vm1", 0, Linear)],
        Modulus => &[("pa", 0, Linear)],
        Level | Density | Temperature | Number => &[],
    }
}

/// The units that take no prefix.
fn plain_unit(spelling: &str, dimension: Dimension) -> Option<Meaning> {
    use Dimension::*;
    let (power, factor) = match (dimension, spelling) {
        (Level, "db") | (Density, "kgm3") | (Temperature, "k" | "kelvin" | "degk") => (0, 1.0),
        (Length, "in" | "inch" | "inches" | "\"") => (0, 0.0254),
        (Length, "ft" | "foot" | "feet") => (0, 0.3048),
        (Length, "kft") => (3, 0.3048),
        (Length, "mil" | "mils" | "thou") => (0, 25.4e-6),
        (Length, "cm") | (Number, "%") => (-2, 1.0),
        (Frequency, "rps" | "revs") => (0, 1.0),
        (Frequency, "rpm") => (0, 1.0 / 60.0),
        (Frequency, "degs") => (0, 1.0 / 360.0),
        (Frequency, "rads") => (0, 0.5 / PI),
        (Angle, "deg" | "degree" | "degrees") => (0, PI / 180.0),
        (Time, "min" | "minutes") => (0, 60.0),
        (Time, "h" | "hr" | "hours") => (0, 3600.0),
        (Mass, "lb" | "lbs") => (0, 0.453_592_37),
        (Mass, "oz") => (0, 0.028_349_523_125),
        (Density, "gcm3" | "gcc") => (3, 1.0),
        (Modulus, "psi") => (0, 6_894.757_293_168),
        (Modulus, "ksi") => (3, 6_894.757_293_168),
        (Modulus, "msi") => (6, 6_894.757_293_168),
        _ => return None,
    };
    Some(Meaning::linear(power, factor))
}

/// The power of ten of a prefix. Only `m` and `M` depend on their case.
pub(super) fn prefix(text: &str, dimension: Dimension, case: Case) -> Option<i32> {
    Some(match (text.to_ascii_lowercase().as_str(), case, dimension) {
        ("m", Case::Kept, _) if text == "M" => 6,
        // No file is in millihertz, but one may be in milliohms or in megohms.
        ("m", Case::Lost, Dimension::Frequency) => 6,
        ("m", Case::Lost, Dimension::Resistance) => return None,
        ("", ..) => 0,
        ("f" | "femto", ..) => -15,
        ("p" | "pico", ..) => -12,
        ("n" | "nano", ..) => -9,
        ("u" | "micro", ..) => -6,
        ("m" | "milli", ..) => -3,
        ("k" | "kil" | "kilo", ..) => 3,
        ("meg" | "mega", ..) => 6,
        ("g" | "gig" | "giga", ..) => 9,
        ("t", ..) => 12,
        _ => return None,
    })
}

/// `text` without `start`, in any letter case.
fn after<'a>(text: &'a str, start: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(start.len())?;
    head.eq_ignore_ascii_case(start).then_some(rest)
}

/// A prefix and a symbol, which may be the reference of a level in decibels.
fn prefixed_unit(spelling: &str, dimension: Dimension, case: Case) -> Option<Meaning> {
    use Dimension::*;
    let mut starts = ["dbrel1", "dbre1", "dbrel", "dbre", "db"].into_iter();
    let has_levels = matches!(dimension, Resistance | Voltage | Field | VoltageNoise | FieldNoise);
    let reference = starts.find_map(|start| after(spelling, start)).filter(|_| has_levels);
    let unit = reference.unwrap_or(spelling);
    prefixed_symbols(dimension).iter().find_map(|&(symbols, power, own)| {
        let form = match (reference, own) {
            (Some(_), _) => Form::Decibels,
            (None, Form::Decibels) => return None,
            (None, own) => own,
        };
        let prefix = symbols.split(' ').find_map(|symbol| {
            let (head, tail) = unit.split_at_checked(unit.len().checked_sub(symbol.len())?)?;
            tail.eq_ignore_ascii_case(symbol).then(|| prefix(head, dimension, case))?
        })?;
        Some(Meaning { form, ..Meaning::linear(prefix + power, 1.0) })
    })
}

/// The unit of a signal with a word such as `rms` behind its volts: `mVpp/m`, or `mV/m peak`.
fn unit_with_amplitude(spelling: &str, dimension: Dimension, case: Case) -> Option<Meaning> {
    use Dimension::*;
    let known = match dimension {
        Voltage | Field => &AMPLITUDES[..],
        // A density is always that of an rms value.
        VoltageNoise | FieldNoise => &AMPLITUDES[..1],
        _ => return None,
    };
    let lower = spelling.to_ascii_lowercase();
    let volts = lower.find('v')?;
    known.iter().find_map(|(word, amplitude)| {
        let at = volts + lower[volts..].find(word)?;
        let rest = [&spelling[..at], &spelling[at + word.len()..]].concat();
        Some(Meaning { amplitude: Some(*amplitude), ..prefixed_unit(&rest, dimension, case)? })
    })
}

/// What `spelling` means, if it is a unit of this `dimension`.
pub(crate) fn meaning(spelling: &str, dimension: Dimension, case: Case) -> Option<Meaning> {
    plain_unit(&spelling.to_ascii_lowercase(), dimension)
        .or_else(|| prefixed_unit(spelling, dimension, case))
        .or_else(|| unit_with_amplitude(spelling, dimension, case))
}
