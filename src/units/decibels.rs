//! Ratios of amplitudes, such as voltages or fields, to and from decibels.

pub(crate) fn to_db(ratio: f64) -> f64 {
    20.0 * ratio.log10()
}

pub(crate) fn from_db(level: f64) -> f64 {
    10_f64.powf(level / 20.0)
}
