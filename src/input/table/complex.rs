//! Complex impedances and gains, as circuit simulators and programs write them.

use num_complex::Complex64;

use super::heading::Heading;
use super::number::ungrouped;
use super::picker::Picker;
use super::whole::{Values, Whole};
use crate::Result;
use crate::units::from_db;

/// The values of a complex column; `None` if it is a real one.
pub(crate) fn column(
    table: &Whole,
    at: usize,
    warnings: &mut Vec<String>,
) -> Result<Option<Values<Complex64>>> {
    if let Some(other) = imaginary_part(table, at) {
        let parts = table.numbers(at, warnings)?.into_iter().zip(table.numbers(other, warnings)?);
        return Ok(Some(parts.map(|(re, im)| Some(Complex64::new(re?, im?))).collect()));
    }
    if table.columns.holds_numbers(at) || table.rows.iter().all(|row| parse(row.cell(at)).is_none())
    {
        return Ok(None);
    }
    let cells = table.rows.iter().map(|row| {
        let cause = || format!("{} is not a complex number", table.columns.cell_named(row, at));
        parse(row.cell(at)).map(Some).ok_or_else(cause)
    });
    table.mostly_sound(cells.collect(), "correct it", warnings).map(Some)
}

/// Keeps `picker` from taking an imaginary part for a quantity of its own.
pub(crate) fn hide_imaginary_parts(table: &Whole, picker: &mut Picker) {
    let parts = (0..picker.headings.len()).filter_map(|at| imaginary_part(table, at));
    parts.for_each(|at| picker.hide(at));
}

/// The column of the imaginary parts that go with the column `at`. It has `Imag` for that one's
/// `Real`, or follows it under the same heading with no unit, as ngspice writes a vector.
fn imaginary_part(table: &Whole, at: usize) -> Option<usize> {
    let headings = &table.columns.headings;
    let is_twin = |next: &Heading| next.text == headings[at].text && next.unit.is_none();
    if headings.get(at + 1).is_some_and(is_twin) {
        return Some(at + 1);
    }
    let own = headings[at].text.to_lowercase();
    let pairs = [("re", "im"), ("real", "imag"), ("real", "imaginary")].into_iter();
    let mut names = pairs.flat_map(|(real, other)| {
        own.match_indices(real).map(move |(start, _)| (start, real.len(), other))
    });
    names.find_map(|(start, length, other)| {
        let name = [&own[..start], other, &own[start + length..]].concat();
        headings.iter().position(|heading| heading.text.eq_ignore_ascii_case(&name))
    })
}

/// LTspice's `1.5e6,-2e5` and `(123dB,-61°)`, or `(1.5e6-2e5j)`.
fn parse(cell: &str) -> Option<Complex64> {
    let cell: String = cell.chars().filter(|c| !"() ".contains(*c)).collect();
    let Some((a, b)) = cell.split_once(',') else {
        // Engineers also write `3-j4`.
        let moved = cell.contains("+j") || cell.contains("-j");
        let cell = if moved { cell.replace('j', "") + "j" } else { cell };
        let value: Complex64 = cell.parse().ok().filter(|_| cell.contains(['i', 'j']))?;
        return value.is_finite().then_some(value);
    };
    // The degree sign is often lost to an encoding.
    let angle = b.trim_end_matches(|c: char| !c.is_ascii_digit());
    let size = a.strip_suffix("dB").map(|db| Some(from_db(ungrouped(db)?)));
    Some(match size {
        None if angle.len() == b.len() => Complex64::new(ungrouped(a)?, ungrouped(b)?),
        _ => Complex64::from_polar(size.unwrap_or(ungrouped(a))?, ungrouped(angle)?.to_radians()),
    })
}
