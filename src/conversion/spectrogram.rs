//! The field against frequency and time or altitude, gathered in bounded memory.
//!
//! The length of a flight is not known until its last row, so the columns start narrow, and are
//! merged in pairs whenever there are too many.

use std::collections::BTreeMap;

use super::converter::is_within;
use super::{Field, Flagged};

/// Rows across the band, even in the logarithm of the frequency.
const ROWS: usize = 128;
const MOST_COLUMNS: usize = 1024;
/// The columns' first width, in s or m.
const NARROWEST: f64 = 1.0 / 1024.0;
/// A value is drawn this many of the usual steps to either side. What is left over is a gap in the data.
const REACH: f64 = 1.5;
/// How much is shown of what lies before the first field or after the last, as a share of their span.
const MARGIN: f64 = 0.1;

/// The values in one column and one row.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Bin {
    /// The sum of the fields' squares.
    power: f64,
    fields: u64,
    blanks: u64,
    near_noise: u64,
    pub is_outside_model: bool,
}

impl Bin {
    fn of(field: &Flagged<Field>) -> Self {
        field.map_or(Self { blanks: 1, ..Self::default() }, |field| Self {
            power: field.nominal * field.nominal,
            fields: 1,
            blanks: 0,
            near_noise: field.is_near_noise.into(),
            is_outside_model: field.breach.is_some(),
        })
    }

    fn add(&mut self, other: &Self) {
        self.power += other.power;
        self.fields += other.fields;
        self.blanks += other.blanks;
        self.near_noise += other.near_noise;
        self.is_outside_model |= other.is_outside_model;
    }

    fn is_empty(&self) -> bool {
        self.fields + self.blanks == 0
    }

    /// The root mean square of its fields, unless most of its values have none.
    pub fn field(&self) -> Option<f64> {
        (self.fields >= self.blanks).then(|| (self.power / self.fields as f64).sqrt())
    }

    /// Whether at least half of its fields are near the noise.
    pub fn is_near_noise(&self) -> bool {
        2 * self.near_noise >= self.fields.max(1)
    }
}

#[derive(Debug, Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, Self { sum, count }: Self) {
        (self.sum, self.count) = (self.sum + sum, self.count + count);
    }

    fn of(value: f64) -> Self {
        Self { sum: value, count: 1.0 }
    }

    fn value(self) -> Option<f64> {
        (self.count > 0.0).then(|| self.sum / self.count)
    }
}

/// One column of the picture, with a bin for each row.
#[derive(Debug, Clone)]
struct Strip {
    place: Mean,
    altitude: Mean,
    bins: Vec<Bin>,
}

impl Default for Strip {
    fn default() -> Self {
        Self { place: Mean::default(), altitude: Mean::default(), bins: vec![Bin::default(); ROWS] }
    }
}

/// The bins of a whole flight. A place along its horizontal axis is a time (s) or an altitude (m).
#[derive(Debug, Clone)]
pub(crate) struct Spectrogram {
    /// Hz.
    pub band: [f64; 2],
    width: f64,
    /// The key of a column is its place divided by `width`.
    columns: BTreeMap<i64, Strip>,
    /// Where each row's frequencies lie, as a share of the band.
    rows: Vec<Mean>,
}

impl Spectrogram {
    pub fn new(band: [f64; 2]) -> Self {
        Self { band, width: NARROWEST, columns: BTreeMap::new(), rows: vec![Mean::default(); ROWS] }
    }

    /// Adds the `values` of one place: their frequencies, and what became of them.
    pub fn add<'a>(
        &mut self,
        place: f64,
        altitude: Option<f64>,
        values: impl Iterator<Item = (f64, &'a Flagged<Field>)>,
    ) {
        let column = self.columns.entry((place / self.width).floor() as i64).or_default();
        column.place.add(Mean::of(place));
        column.altitude.add(altitude.map(Mean::of).unwrap_or_default());
        let [low, high] = self.band;
        let span = (high / low).ln();
        for (frequency, field) in values {
            if is_within(self.band, frequency) {
                let share = if span > 0.0 { (frequency / low).ln() / span } else { 0.5 };
                let row = ((share * ROWS as f64) as usize).min(ROWS - 1);
                column.bins[row].add(&Bin::of(field));
                self.rows[row].add(Mean::of(share));
            }
        }
        while self.columns.len() > MOST_COLUMNS {
            self.widen();
        }
    }

    fn widen(&mut self) {
        self.width *= 2.0;
        for (key, column) in std::mem::take(&mut self.columns) {
            let Some(merged) = self.columns.get_mut(&(key >> 1)) else {
                self.columns.insert(key >> 1, column);
                continue;
            };
            merged.place.add(column.place);
            merged.altitude.add(column.altitude);
            merged.bins.iter_mut().zip(&column.bins).for_each(|(bin, other)| bin.add(other));
        }
    }

    fn placed(&self) -> impl Iterator<Item = (f64, &Strip)> {
        self.columns.values().filter_map(|column| Some((column.place.value()?, column)))
    }

    /// The places to show. `None` if no value has a field.
    pub fn span(&self) -> Option<[f64; 2]> {
        let has_field = |(_, column): &(f64, &Strip)| column.bins.iter().any(|bin| bin.fields > 0);
        let mut with_fields = self.placed().filter(has_field).map(|(place, _)| place);
        let first = with_fields.next()?;
        let last = with_fields.last().unwrap_or(first);
        let all: Vec<f64> = self.placed().map(|(place, _)| place).collect();
        let (half, margin) = (usual_step(&all).unwrap_or(1.0) / 2.0, MARGIN * (last - first));
        Some([all[0].max(first - margin) - half, all[all.len() - 1].min(last + margin) + half])
    }

    /// Each column's place and altitude (m), where it has one.
    pub fn altitudes(&self) -> impl Iterator<Item = (f64, Option<f64>)> {
        self.placed().map(|(place, column)| (place, column.altitude.value()))
    }

    /// A picture of `span`, `across` × `up` cells large, in rows of rising frequency. A cell takes
    /// the values that fall in it, or else the nearest; it is `None` in a gap.
    pub fn cells(&self, [from, to]: [f64; 2], [across, up]: [usize; 2]) -> Vec<Vec<Option<Bin>>> {
        let share = |place: f64| (place - from) / (to - from);
        let all: Vec<f64> = self.placed().map(|(place, _)| share(place)).collect();
        let lone_reach = usual_step(&all).map_or(1.0, |step| step / 2.0);
        let line = |row: usize| {
            let filled = self.placed().filter(|(_, column)| !column.bins[row].is_empty());
            let (shares, bins): (Vec<f64>, Vec<Bin>) =
                filled.map(|(place, column)| (share(place), column.bins[row])).unzip();
            let reach = usual_step(&shares).map_or(lone_reach, |step| REACH * step);
            let cell = |cell| merged(picks(&shares, cell, across, reach).map(|at| bins[at]));
            (0..across).map(cell).collect()
        };
        let (shares, lines): (Vec<f64>, Vec<Vec<Option<Bin>>>) =
            (0..ROWS).filter_map(|row| Some((self.rows[row].value()?, line(row)))).unzip();
        // Channels meet halfway, however far apart, and the outer ones are as wide outwards.
        let reach = |share: f64| match shares[..] {
            [first, second, ..] if share < first => (second - first) / 2.0,
            [.., before, last] if share > last => (last - before) / 2.0,
            [_] => 0.03,
            _ => 1.0,
        };
        let row = |cell: usize| {
            let rows = picks(&shares, cell, up, reach((cell as f64 + 0.5) / up as f64));
            let cell = |column: usize| merged(rows.clone().filter_map(|at| lines[at][column]));
            (0..across).map(cell).collect()
        };
        (0..up).map(row).collect()
    }
}

/// The median step between rising `places`.
fn usual_step(places: &[f64]) -> Option<f64> {
    let mut steps: Vec<f64> = places.windows(2).map(|pair| pair[1] - pair[0]).collect();
    steps.sort_by(f64::total_cmp);
    steps.get(steps.len().saturating_sub(1) / 2).copied()
}

/// Those of the rising `shares` that lie in one `cell` of `count`, or else the nearest within `reach`.
fn picks(shares: &[f64], cell: usize, count: usize, reach: f64) -> std::ops::Range<usize> {
    let [start, middle, end] = [0.0, 0.5, 1.0].map(|part| (cell as f64 + part) / count as f64);
    let [first, after] = [start, end].map(|edge| shares.partition_point(|share| *share < edge));
    if first < after {
        return first..after;
    }
    let distance = |at: &usize| (shares[*at] - middle).abs();
    let beside = first.saturating_sub(1)..shares.len().min(first + 1);
    let nearest = beside.min_by(|a, b| distance(a).total_cmp(&distance(b)));
    nearest.filter(|at| distance(at) <= reach).map_or(0..0, |at| at..at + 1)
}

fn merged(bins: impl Iterator<Item = Bin>) -> Option<Bin> {
    bins.reduce(|mut sum, bin| {
        sum.add(&bin);
        sum
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::conversion::Flag;

    fn field(nominal: f64) -> Flagged<Field> {
        Ok(Field {
            nominal,
            low: nominal,
            high: nominal,
            breach: None,
            is_near_noise: false,
            is_outside_design: false,
        })
    }

    fn fields(cells: &[Option<Bin>]) -> Vec<Option<f64>> {
        cells.iter().map(|cell| cell.map(|bin| bin.field().unwrap_or(-1.0))).collect()
    }

    #[test]
    fn a_long_flight_keeps_its_power_in_a_bounded_number_of_columns() {
        let mut spectrogram = Spectrogram::new([1e3, 1e5]);
        for step in 0..100_000 {
            // Fields of 1 and 7 in turn have a root mean square of 5.
            let value = field([1.0, 7.0][step % 2] * if step < 51_200 { 1.0 } else { 10.0 });
            spectrogram.add(step as f64 - 51_200.0, None, [(1e4, &value)].into_iter());
            assert!(spectrogram.columns.len() <= MOST_COLUMNS);
        }
        let cells = spectrogram.cells([-5e4, 5e4], [2, 1]);
        assert_eq!(fields(&cells[0]), [Some(5.0), Some(50.0)]);
    }

    #[test]
    fn a_swept_receiver_fills_the_picture_but_not_a_gap_in_its_data() {
        let mut spectrogram = Spectrogram::new([1e3, 1e5]);
        for second in (0..8).chain(24..32) {
            let (frequency, level) = [(2e3, 1.0), (5e4, 2.0)][second % 2];
            let value = if second == 27 { Err(Flag::MissingValue) } else { field(level) };
            spectrogram.add(second as f64, None, [(frequency, &value)].into_iter());
        }
        let cells = spectrogram.cells(spectrogram.span().unwrap(), [32, 4]);
        let at = |row: usize| [1, 2, 16, 27].map(|second| fields(&cells[row])[second]);
        assert_eq!(at(1), [Some(1.0), Some(1.0), None, Some(1.0)]);
        assert_eq!(at(2), [Some(2.0), Some(2.0), None, Some(-1.0)]);
    }
}
