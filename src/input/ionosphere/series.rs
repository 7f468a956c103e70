//! One quantity against altitude, with the gaps that a file leaves in it.

/// The widest gap in a column that is bridged from the values on either side, km.
const WIDEST_GAP: f64 = 50.0;

#[derive(Debug, Clone, Copy)]
struct Entry {
    /// Its place among all rows, those with a missing value included.
    index: usize,
    km: f64,
    value: f64,
}

/// The values that a column has, in rising altitude.
#[derive(Debug, Clone)]
pub(super) struct Series {
    points: Vec<Entry>,
    geometric: bool,
}

impl Series {
    /// A quantity that is linear between rows. Each row is its altitude in km, and its value.
    pub fn linear(rows: impl Iterator<Item = (f64, Option<f64>)>) -> Self {
        let point = |(index, (km, value)): (usize, (f64, Option<f64>))| {
            Some(Entry { index, km, value: value? })
        };
        Self { points: rows.enumerate().filter_map(point).collect(), geometric: false }
    }

    /// A positive quantity whose logarithm is linear between rows.
    pub fn geometric(rows: impl Iterator<Item = (f64, Option<f64>)>) -> Self {
        Self { geometric: true, ..Self::linear(rows) }
    }

    /// Puts rows below its lowest one.
    pub fn prepend(&mut self, rows: impl Iterator<Item = (f64, f64)>) {
        let own = self.points.iter().map(|point| (point.km, point.value));
        let rows = rows.chain(own).map(|(km, value)| (km, Some(value)));
        self.points = Self::linear(rows).points;
    }

    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// The altitudes that have a value, km.
    pub fn altitudes(&self) -> impl Iterator<Item = f64> {
        self.points.iter().map(|point| point.km)
    }

    /// The value at an altitude, and whether it had to be bridged across missing ones. `None` beyond
    /// the ends and in a wide gap.
    pub fn at(&self, km: f64) -> Option<(f64, bool)> {
        let above = self.points.partition_point(|point| point.km <= km);
        let low = self.points[above.checked_sub(1)?];
        if low.km == km {
            return Some((low.value, false));
        }
        let high = self.points.get(above)?;
        let bridged = high.index > low.index + 1;
        if bridged && high.km - low.km > WIDEST_GAP {
            return None;
        }
        let share = (km - low.km) / (high.km - low.km);
        let value = if self.geometric {
            low.value * (high.value / low.value).powf(share)
        } else {
            low.value + (high.value - low.value) * share
        };
        Some((value, bridged))
    }

    pub fn value_at(&self, km: f64) -> Option<f64> {
        self.at(km).map(|(value, _)| value)
    }
}
