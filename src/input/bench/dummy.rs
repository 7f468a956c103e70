//! The dummy antenna of a reading, as a flag or as a table's columns state it.

use crate::error::{Error, Result};
use crate::input::table::{Picker, Quantity, Values, Whole, has, units};
use crate::receiver::Lumped;
use crate::units::{Believable, Dimension, between, is_bare, is_infinite, show};
use crate::wording::quoted;

pub(super) const DUMMY_R: Quantity = Quantity::new("dummy_r", "dummy's resistance", units::OHMS)
    .named("dummyr rdummy dummyresistance")
    .weak("r resistance");
pub(super) const DUMMY_C: Quantity = Quantity::new("dummy_c", "dummy's capacitance", units::FARADS)
    .named("dummyc cdummy dummycapacitance")
    .weak("c capacitance");

/// The two ranges do not meet, so `1M` is a resistor and `22p` a capacitor.
const RESISTOR: Believable = between(Dimension::Resistance, 1.0, 1e16, "MΩ");
const CAPACITOR: Believable = between(Dimension::Capacitance, 1e-14, 1e-4, "pF");

fn in_parallel(r: Option<f64>, c: Option<f64>) -> Lumped {
    Lumped { resistance: r.unwrap_or(f64::INFINITY), capacitance: c.unwrap_or(0.0) }
}

/// The dummy in `22 pF`, `1 MΩ` or `1 MΩ, 120 pF`.
pub(crate) fn parse(text: &str) -> Result<Lumped> {
    let refusal = |cause: String| {
        Error::input(format!(
            "the dummy {}: {cause}. A dummy is a resistor, a capacitor or both in parallel, like `1 MΩ, 120 pF`",
            quoted(text)
        ))
    };
    let (mut r, mut c) = (None, None);
    for part in
        text.replace("||", ",").replace("//", ",").split([',', ';', '‖', '∥']).map(str::trim)
    {
        if is_bare(part) {
            return Err(refusal(format!(
                "{} has no unit; give one, and write decimals with a point",
                quoted(part)
            )));
        }
        let earlier = match (RESISTOR.parse(part), CAPACITOR.parse(part)) {
            (Ok(ohms), _) => r.replace(ohms),
            (_, Ok(farads)) => c.replace(farads),
            (_, Err(cause)) if part.ends_with(['F', 'f']) => return Err(refusal(cause)),
            (Err(cause), _) => return Err(refusal(cause)),
        };
        if earlier.is_some() {
            return Err(refusal("it has two parts of one kind".to_owned()));
        }
    }
    Ok(in_parallel(r, c))
}

/// One part of each row's dummy, if the table has a column for it.
pub(super) fn take_part(
    table: &Whole,
    picker: &mut Picker,
    part: &Quantity,
) -> Result<Option<Values>> {
    if !picker.has(part) {
        return Ok(None);
    }
    let found = picker.require(part)?;
    let cells = table.take_cells(picker, part, found)?;
    let values = table.rows.iter().zip(cells).map(|(row, cell)| {
        let text = row.cell(found.column);
        let is_absent =
            has("open oc nc", &text.to_lowercase()) || part.key == DUMMY_R.key && is_infinite(text);
        match cell {
            Ok(amount) => Ok(amount.map(|amount| amount.value())),
            Err(_) if is_absent => Ok(None),
            // As a missing value, a bad cell would mean that the dummy lacks that part.
            Err(cause) => Err(Error::input(format!("a dummy must be known on every row: {cause}"))
                .at_line(row.line)),
        }
    });
    values.collect::<Result<_>>().map(Some)
}

/// The dummy of one row. A capacitance of zero is an absent one too.
pub(super) fn of_row(r: Option<f64>, c: Option<f64>) -> std::result::Result<Lumped, String> {
    let c = c.filter(|c| *c != 0.0);
    let ranges =
        [(r, 1.0..=1e16, Dimension::Resistance), (c, 1e-14..=1e-2, Dimension::Capacitance)];
    for (value, believable, dimension) in ranges {
        if let Some(value) = value.filter(|value| !believable.contains(value)) {
            let value = show(value, dimension);
            return Err(format!("{value} is no dummy's part; check it against its column's unit"));
        }
    }
    if r.or(c).is_none() {
        let fix = "give its resistor, its capacitor or both, on every row";
        return Err(format!("this row has no dummy; {fix}"));
    }
    Ok(in_parallel(r, c))
}
