//! Quantities in and out of text.

mod believable;
mod decibels;
mod format;
mod parse;
mod spelling;
pub(crate) mod vocabulary;

pub(crate) use believable::{ANGLE, Believable, between};
pub(crate) use decibels::{from_db, to_db};
pub(crate) use format::{
    exact, fixed, hertz, kilometres, metres, percentage, rounded, show, show_to, si,
};
pub(crate) use parse::{
    dimension_of, has_stray_sign, parse, split_tolerance, unit_of, with_exponent,
};
pub(crate) use spelling::{
    Margin, check_units_alike, degrees, is_bare, is_infinite, is_milli, parse_bits, parse_gain,
    parse_gain_margin, parse_magnitude, parse_margin, ratio, split_span,
};

use crate::enumeration::enumeration;

enumeration! {
    /// What a quantity measures. Values are SI; decibels stay decibels.
    pub(crate) enum Dimension {
        Resistance,
        Capacitance,
        Length,
        Frequency,
        Speed,
        Angle,
        Level,
        Voltage,
        Current,
        CurrentDensity,
        Time,
        Mass,
        VoltageNoise,
        CurrentNoise,
        FieldNoise,
        Field,
        Density,
        Modulus,
        Temperature,
        Number,
    }
}

impl Dimension {
    /// The noun, the SI symbol, and an example for messages.
    fn words(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Resistance => ("a resistance", "Ω", "10 MΩ"),
            Self::Capacitance => ("a capacitance", "F", "22 pF"),
            Self::Length => ("a length", "m", "1.5 m"),
            Self::Frequency => ("a frequency", "Hz", "3 kHz"),
            Self::Speed => ("a speed", "m/s", "1 km/s"),
            Self::Angle => ("an angle", "rad", "90 deg"),
            Self::Level => ("a level", "dB", "45 dB"),
            Self::Voltage => ("a voltage", "V", "5 mV"),
            Self::Current => ("a current", "A", "10 pA"),
            Self::CurrentDensity => ("a current density", "A/m²", "30 µA/m2"),
            Self::Time => ("a time", "s", "10 ms"),
            Self::Mass => ("a mass", "kg", "300 g"),
            Self::VoltageNoise => ("a voltage noise density", "V/√Hz", "5 nV/rtHz"),
            Self::CurrentNoise => ("a current noise density", "A/√Hz", "1 fA/rtHz"),
            Self::FieldNoise => ("a field noise density", "V/m/√Hz", "100 nV/m/rtHz"),
            Self::Field => ("an electric field", "V/m", "20 mV/m"),
            Self::Density => ("a density", "kg/m³", "2700 kg/m3"),
            Self::Modulus => ("an elastic modulus", "Pa", "69 GPa"),
            Self::Temperature => ("a temperature", "K", "300 K"),
            Self::Number => ("a plain number", "", "2"),
        }
    }

    /// The SI symbol.
    pub fn symbol(self) -> &'static str {
        self.words().1
    }
}
