//! A geographic latitude and longitude, from the columns that are named for them.

use crate::input::table::{Cell, Heading, Whole, has, ungrouped, words};

/// One coordinate: its names, and the words for its positive and its negative side.
struct Axis {
    names: &'static str,
    sides: [&'static str; 2],
}

const LATITUDE: Axis =
    Axis { names: "latitude lat lati glat gdlat geolat", sides: ["n north degn", "s south degs"] };
const LONGITUDE: Axis = Axis {
    names: "longitude lon long lng glon glong gdlon geolon elon wlon",
    sides: ["e east dege", "w west degw wlon"],
};

/// Words of a coordinate that is not geographic.
const MAGNETIC: &str = "magnetic geomagnetic mag geomag magn cgm aacgm dip invariant apex m";
/// Words that may follow degrees, minutes and seconds.
const ANGLE_WORDS: &str = "deg degs degree degrees d min m sec";

/// Latitude and longitude in degrees.
pub(super) fn of(table: &Whole) -> Option<[f64; 2]> {
    Some([LATITUDE.in_column(table)?, LONGITUDE.in_column(table)?])
}

pub(super) fn is_named_by(heading: &Heading) -> bool {
    heading.has_word(LATITUDE.names) || heading.has_word(LONGITUDE.names)
}

/// Whether a coordinate jumps from one row to the next, as along no rocket's path or radar's beam.
pub(super) fn is_scattered(table: &Whole) -> bool {
    /// Degrees.
    const JUMP: f64 = 20.0;
    let headings = table.columns.headings.iter().enumerate();
    headings.filter(|(_, heading)| is_named_by(heading)).any(|(column, _)| {
        let values =
            table.numbers(column, &mut Vec::new()).unwrap_or_default().into_iter().flatten();
        let values: Vec<f64> =
            values.filter(|value| *value != 0.0 && value.abs() <= 360.0).collect();
        values.windows(2).any(|pair| (JUMP..360.0 - JUMP).contains(&(pair[1] - pair[0]).abs()))
    })
}

impl Axis {
    /// 1 or −1, if the word names a side.
    fn sign(&self, word: &str) -> Option<f64> {
        [1.0, -1.0].into_iter().zip(self.sides).find(|(_, side)| has(side, word)).map(|s| s.0)
    }

    /// From the first row that gives one.
    fn in_column(&self, table: &Whole) -> Option<f64> {
        table.columns.headings.iter().enumerate().find_map(|(column, heading)| {
            if !heading.has_word(self.names) || heading.has_word(MAGNETIC) {
                return None;
            }
            let side = words(&heading.text).iter().find_map(|word| self.sign(word));
            let is_radians = heading.unit.as_ref().is_some_and(|u| u.spelling.starts_with("rad"));
            let scale = if is_radians { 1_f64.to_degrees() } else { 1.0 };
            table.rows.iter().find_map(|row| {
                // A receiver's log gives the side a column of its own.
                let side = side.or_else(|| self.sign(&row.cell(column + 1).to_lowercase()));
                let side = side.unwrap_or(1.0);
                let degrees = match table.columns.read(row, column) {
                    Cell::Number(value) => value * scale * side,
                    _ => self.in_cell(&row.cell(column).to_lowercase(), side)?,
                };
                Some(degrees).filter(|degrees| degrees.abs() <= 360.0)
            })
        })
    }

    /// An angle such as `75.5 w`, `s2.4` or `75° 29'`. `side` is the sign that its column gives it.
    fn in_cell(&self, cell: &str, side: f64) -> Option<f64> {
        let is_numeric = |c: char| c.is_ascii_digit() || matches!(c, '.' | ',');
        let numbers = cell.split(|c| !is_numeric(c)).filter(|number| !number.is_empty());
        let numbers: Vec<f64> = numbers.map(ungrouped).collect::<Option<_>>()?;
        let size = match numbers[..] {
            [degrees] => degrees,
            [degrees, minutes @ ..60.0] => degrees + minutes / 60.0,
            [degrees, minutes @ ..60.0, seconds @ ..60.0] => {
                degrees + minutes / 60.0 + seconds / 3600.0
            }
            _ => return None,
        };
        let mut words = cell.rsplit(|c: char| !c.is_ascii_alphabetic()).filter(|w| !w.is_empty());
        if !words.clone().all(|word| has(ANGLE_WORDS, word) || self.sign(word).is_some()) {
            return None;
        }
        // Spreadsheets may write −75 as `(75)` or `75-`.
        let is_negative = cell.starts_with(['-', '−', '–', '(']) || cell.ends_with('-');
        Some(match words.find_map(|word| self.sign(word)) {
            // `-75.5 W` says west twice.
            _ if is_negative && side > 0.0 => -size,
            Some(own_side) => own_side * size,
            None if is_negative => size,
            None => side * size,
        })
    }
}
