//! An impedance that a circuit simulator or a program writes as one complex column.

use num_complex::Complex64;

use crate::input::table::{Whole, ungrouped};
use crate::wording::quoted;
use crate::{Error, Result};

pub(super) type Values = Vec<Option<Complex64>>;

/// The values of a complex column; `None` if it is a real one.
pub(super) fn column(table: &Whole, at: usize) -> Result<Option<Values>> {
    if has_twin(table, at) {
        let parts = table.numbers(at)?.into_iter().zip(table.numbers(at + 1)?);
        return Ok(Some(parts.map(|(re, im)| Some(Complex64::new(re?, im?))).collect()));
    }
    if table.columns.holds_numbers(at) || table.rows.iter().all(|row| parse(row.cell(at)).is_none())
    {
        return Ok(None);
    }
    let values = table.rows.iter().map(|row| {
        parse(row.cell(at)).map(Some).ok_or_else(|| {
            let message = format!("{} is not a complex number; correct it", quoted(row.cell(at)));
            Error::input(message).at_line(row.line)
        })
    });
    values.collect::<Result<_>>().map(Some)
}

/// Whether the next column has the same heading, as ngspice gives the two parts of a vector.
pub(super) fn has_twin(table: &Whole, at: usize) -> bool {
    let headings = &table.columns.headings;
    headings.get(at + 1).is_some_and(|next| next.text == headings[at].text)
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
    let size = a.strip_suffix("dB").map(|db| Some(10_f64.powf(ungrouped(db)? / 20.0)));
    Some(match size {
        None if angle.len() == b.len() => Complex64::new(ungrouped(a)?, ungrouped(b)?),
        _ => Complex64::from_polar(size.unwrap_or(ungrouped(a))?, ungrouped(angle)?.to_radians()),
    })
}
