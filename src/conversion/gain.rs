//! The gain from the amplifier's input to the recorded value.

use crate::receiver::{BackEnd, Filter};
use crate::units::{from_db, hertz};
use crate::wording::brief;

/// No receiver gains or loses more, dB.
const MOST: f64 = 200.0;

/// One figure, a table against frequency, or what the design has.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Gain {
    /// A ratio of amplitudes.
    Flat(f64),
    /// Hz and dB, in strictly rising frequency.
    Table(Vec<[f64; 2]>),
    /// H(f) of the scenario.
    Designed(BackEnd),
}

fn ratio(decibels: f64) -> f64 {
    from_db(decibels)
}

fn believable(decibels: f64) -> Result<f64, String> {
    if decibels.abs() <= MOST {
        return Ok(decibels);
    }
    Err(format!("a gain of {} dB is not between −{MOST} and {MOST} dB", brief(decibels)))
}

impl Gain {
    /// The `given` gain, or else that of the design's `own` back end. If the design states one, a sentence says which.
    pub fn given_or(given: Option<Self>, own: BackEnd) -> (Self, Option<String>) {
        let filter = if own.filter == Filter::NONE { "" } else { " and its `filter`" };
        let designed = format!("`amplifier.gain` of {}{filter}", brief(own.gain));
        let note = match given {
            _ if own.gain == 1.0 && filter.is_empty() => None,
            Some(_) => Some(format!(
                "The gain that was given is used, in place of the scenario's {designed}."
            )),
            None => Some(format!(
                "The gain is taken as the scenario's own: its {designed}. Give a measured gain to use that."
            )),
        };
        (given.unwrap_or(Self::Designed(own)), note)
    }

    pub fn flat(decibels: f64) -> Result<Self, String> {
        believable(decibels).map(ratio).map(Self::Flat)
    }

    /// From Hz and dB in any order. Rows at 0 Hz are left out.
    pub fn table(mut rows: Vec<[f64; 2]>) -> Result<Self, String> {
        rows.retain(|[frequency, _]| frequency.is_finite() && *frequency > 0.0);
        rows.sort_by(|a, b| a[0].total_cmp(&b[0]));
        rows.dedup();
        for [frequency, decibels] in &rows {
            believable(*decibels).map_err(|fault| format!("at {}, {fault}", hertz(*frequency)))?;
        }
        if let Some(pair) = rows.windows(2).find(|pair| pair[0][0] == pair[1][0]) {
            return Err(format!("{} has two gains; keep one", hertz(pair[0][0])));
        }
        if rows.is_empty() {
            return Err("the table of gains has no row with a frequency and a gain".to_owned());
        }
        Ok(Self::Table(rows))
    }

    /// The ratio at `frequency` (Hz). A table is straight on a Bode plot between its rows, and is
    /// never extrapolated.
    pub fn at(&self, frequency: f64) -> Option<f64> {
        let rows = match self {
            Self::Flat(ratio) => return Some(*ratio),
            Self::Designed(own) => return Some(own.transfer(frequency)),
            Self::Table(rows) => rows,
        };
        // A frequency that was written in another unit may differ in its last bit.
        let above = rows.partition_point(|row| row[0] <= frequency * (1.0 + 1e-12));
        let [from, low] = rows[above.checked_sub(1)?];
        if frequency <= from * (1.0 + 1e-12) {
            return Some(ratio(low));
        }
        let [to, high] = *rows.get(above)?;
        Some(ratio(low + (high - low) * (frequency / from).ln() / (to / from).ln()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn a_slope_of_20_db_a_decade_is_exact_between_rows_and_ends_with_them() {
        let gain = Gain::table(vec![[1e5, 20.0], [0.0, -300.0], [1e3, 60.0]]).unwrap();
        for frequency in [1e3, 7e3, 1e5] {
            assert_close(gain.at(frequency).unwrap(), 1e6 / frequency, 1e-12);
        }
        assert_eq!([gain.at(999.0), gain.at(100_001.0)], [None; 2]);
    }

    #[test]
    fn two_gains_at_one_frequency_and_absurd_ones_are_refused() {
        assert!(Gain::table(vec![[1e3, 1.0], [1e3, 2.0]]).unwrap_err().contains("two gains"));
        assert!(Gain::table(vec![[1e3, 1000.0]]).unwrap_err().contains("at 1 kHz"));
        assert!(Gain::flat(f64::NAN).is_err());
    }
}
