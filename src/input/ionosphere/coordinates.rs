//! A geographic latitude and longitude, from the lines above a table or from its columns.

use crate::input::table::{Cell, Heading, Whole, has, ungrouped, words};

/// One coordinate: its names, and the words for its positive and its negative side.
struct Axis {
    names: &'static str,
    sides: [&'static str; 2],
}

const AXES: [Axis; 2] = [
    Axis { names: "latitude lat lati glat gdlat geolat", sides: ["n north degn", "s south degs"] },
    Axis {
        names: "longitude lon long lng glon glong gdlon geolon elon wlon",
        sides: ["e east dege", "w west degw wlon"],
    },
];

/// An angle in a text.
struct Angle {
    degrees: f64,
    has_side: bool,
    /// In pieces.
    length: usize,
}

/// Words of a coordinate that is not geographic.
const MAGNETIC: &str = "magnetic geomagnetic mag geomag magn cgm aacgm dip invariant apex m";
/// What follows degrees, minutes and seconds.
const MARKS: &str = "deg degs degree degrees d min m sec";

/// Latitude and longitude in degrees. `text` is the table's preamble in lower case.
pub(super) fn of(table: &Whole, text: &str) -> Option<[f64; 2]> {
    let both = |read: &dyn Fn(&Axis) -> Option<f64>| Some([read(&AXES[0])?, read(&AXES[1])?]);
    both(&|axis| {
        text.lines().find_map(|line| axis.after_name(line)).or_else(|| axis.in_column(table))
    })
    .or_else(|| text.lines().find_map(as_pair))
}

/// `Lat/Lon: 37.8, -75.5`, or `Wallops, 37.8 N 75.5 W`; in either order.
fn as_pair(line: &str) -> Option<[f64; 2]> {
    let pieces = pieces(line);
    if pieces.iter().any(|piece| piece.len() > 1 && has(MAGNETIC, piece)) {
        return None;
    }
    let axis_named = |piece: &String| AXES.iter().position(|axis| has(axis.names, piece));
    let is_between = |piece: &&String| has(", ; / = : and deg", piece);
    let pair = |at: usize, first: usize| {
        let a = AXES[first].angle(&pieces[at..], None)?;
        let rest = &pieces[at + a.length..];
        let gap =
            rest.iter().take_while(|piece| is_between(piece) || axis_named(piece) == Some(first));
        let b = AXES[1 - first].angle(&rest[gap.count()..], None)?;
        let before = pieces[..at].iter().rev().filter(|piece| !is_between(piece));
        let is_named = before.take(2).map(axis_named).eq([Some(1 - first), Some(first)]);
        let place = if first == 0 { [a.degrees, b.degrees] } else { [b.degrees, a.degrees] };
        (is_named || a.has_side && b.has_side).then_some(place)
    };
    (0..pieces.len()).find_map(|at| pair(at, 0).or_else(|| pair(at, 1)))
}

pub(super) fn is_named_by(heading: &Heading) -> bool {
    heading.words.iter().any(|word| is_coordinate(word))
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

fn is_coordinate(word: &str) -> bool {
    AXES.iter().any(|axis| has(axis.names, word))
}

/// The runs of letters and the numbers of a text, and each of `=:,;'"/` on its own.
fn pieces(text: &str) -> Vec<String> {
    let letters: Vec<char> = without_ranges(text).replace(['−', '–'], "-").chars().collect();
    let is_digit = |at: usize| letters.get(at).is_some_and(char::is_ascii_digit);
    let (mut pieces, mut last) = (Vec::<String>::new(), None);
    for (at, &c) in letters.iter().enumerate() {
        let decimal =
            c == '.' || c == ',' && !pieces.last().is_some_and(|p| p.contains(['.', ',']));
        let in_number = is_digit(at)
            || decimal && last == Some(true) && (c == '.' || is_digit(at + 1))
            || matches!(c, '-' | '+') && last != Some(true) && is_digit(at + 1);
        let is_letter = c.is_alphabetic() && c != 'º';
        let class = (in_number || is_letter).then_some(in_number);
        match pieces.last_mut() {
            Some(piece) if class.is_some() && class == last => piece.push(c),
            _ if class.is_some() || "=:,;/".contains(c) => pieces.push(c.to_string()),
            _ => {}
        }
        last = class;
    }
    pieces
}

/// A text without the numbers in its labels' brackets, as in `longitude (0-360) = 284.5`.
fn without_ranges(text: &str) -> String {
    let parts: Vec<&str> = text.split_inclusive(['(', '[', ')', ']']).collect();
    let is_label = |at: usize| {
        parts[at].ends_with([')', ']'])
            && parts.get(at + 1).is_some_and(|next| next.trim_start().starts_with(['=', ':']))
    };
    let kept = |at: usize| parts[at].chars().filter(move |c| !c.is_ascii_digit() || !is_label(at));
    (0..parts.len()).flat_map(kept).collect()
}

impl Axis {
    fn sign(&self, word: &str) -> Option<f64> {
        [1.0, -1.0].into_iter().zip(self.sides).find(|(_, side)| has(side, word)).map(|s| s.0)
    }

    /// The angle that `pieces` start with, such as `75° 29' W` or `S 2.4`. `side` is the one that
    /// its label names.
    fn angle(&self, pieces: &[String], side: Option<f64>) -> Option<Angle> {
        let before = self.sign(pieces.first()?);
        let mut rest = pieces[usize::from(before.is_some())..].iter().peekable();
        let degrees = ungrouped(rest.next()?)?;
        let (mut size, mut parts) = (degrees.abs(), [60.0, 3600.0].into_iter());
        let mut is_whole = degrees.fract() == 0.0;
        loop {
            while rest.next_if(|piece| has(MARKS, piece) || *piece == ":").is_some() {}
            let part = rest.peek().and_then(|piece| ungrouped(piece));
            let part = part.filter(|part| is_whole && (0.0..60.0).contains(part));
            let Some((part, per_degree)) = part.zip(parts.next()) else { break };
            size += part / per_degree;
            is_whole = part.fract() == 0.0;
            rest.next();
        }
        // In `50' 30s N` the `s` is for seconds.
        let length = pieces.len() - rest.len();
        let after: Vec<f64> = rest.take(2).map_while(|piece| self.sign(piece)).collect();
        let own = before.or(after.last().copied());
        // `-75.5 W` says west twice; under `deg W`, a negative value is east.
        let degrees = match own {
            Some(sign) if sign < 0.0 => -size,
            Some(_) => size.copysign(degrees),
            None => size.copysign(degrees) * side.unwrap_or(1.0),
        };
        Some(Angle { degrees, has_side: own.is_some(), length: length + after.len() })
    }

    /// `Longitude: 75° 29' W`, `lon (deg W) = 75.5` or `West longitude 75.5`.
    fn after_name(&self, line: &str) -> Option<f64> {
        let pieces = pieces(line);
        (0..pieces.len()).filter(|&at| has(self.names, &pieces[at])).find_map(|at| {
            let before = at.checked_sub(1).map_or("", |before| pieces[before].as_str());
            let rest = &pieces[at + 1..];
            let is_label = |piece: &&String| {
                has("in / , geographic geodetic positive", piece)
                    || has(MARKS, piece)
                    || self.sign(piece).is_some()
            };
            let label = rest.iter().take_while(is_label).count();
            let assigned = rest.get(label).is_some_and(|piece| has("= :", piece));
            let sides = rest[..label].iter().map(String::as_str);
            let side = sides.chain((before.len() > 1).then_some(before)).find_map(|w| self.sign(w));
            // In `magnetic latitude 48, longitude 357` one word qualifies both.
            let is_kind = |piece: &&String| {
                piece.len() > 1 && has(MAGNETIC, piece) || has("geographic geodetic geo", piece)
            };
            let is_name = |at: &usize| is_coordinate(&pieces[*at]);
            let names = (0..=at).rev().filter(is_name).take(2);
            let mut kinds = names.flat_map(|at| &pieces[at.saturating_sub(1)..at]);
            let is_ours = pieces[at].starts_with('g')
                || kinds.find(is_kind).is_none_or(|kind| !has(MAGNETIC, kind));
            let value = &rest[label + usize::from(assigned)..];
            let is_one_value =
                assigned || at == 0 || !rest[..label].iter().any(|piece| has(", /", piece));
            // In `lat/lon: 38, -75` the first number is not the longitude.
            let is_own =
                before != "/" && (before != "," || at < 2 || !has(AXES[0].names, &pieces[at - 2]));
            (is_ours && is_one_value && is_own)
                .then(|| self.angle(value, side.or(self.sign(&pieces[at]))))?
                .map(|angle| angle.degrees)
        })
    }

    /// From the first row that gives one.
    fn in_column(&self, table: &Whole) -> Option<f64> {
        table.columns.headings.iter().enumerate().find_map(|(column, heading)| {
            let is_ours = heading.has_word(self.names) && !heading.has_word(MAGNETIC);
            let mut rows = is_ours.then(|| table.rows.iter())?;
            let side = words(&heading.text).iter().find_map(|word| self.sign(word));
            let is_radians = heading.unit.as_ref().is_some_and(|u| u.spelling.starts_with("rad"));
            let scale = if is_radians { 1_f64.to_degrees() } else { 1.0 };
            rows.find_map(|row| {
                // A receiver's log gives the side a column of its own.
                let side = side.or_else(|| self.sign(&row.cell(column + 1).to_lowercase()));
                let degrees = match table.columns.read(row, column) {
                    Cell::Number(value) => value * scale * side.unwrap_or(1.0),
                    _ => {
                        // Accountants write −75 as `(75)` or `75-`.
                        let cell = row.cell(column).to_lowercase();
                        let sign = if cell.ends_with([')', '-']) { Some(-1.0) } else { side };
                        self.angle(&pieces(&cell), sign)?.degrees
                    }
                };
                Some(degrees).filter(|degrees| degrees.abs() <= 360.0)
            })
        })
    }
}
