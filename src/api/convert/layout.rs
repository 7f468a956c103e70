//! The columns of the converted table, which has a row for each time and frequency.

use crate::conversion::{Field, Flagged, Flags};
use crate::input::flight::{Entry, Format};

/// One cell of a row. A number that is `None` leaves it empty.
#[derive(Debug, Clone, Copy)]
pub(super) enum Cell<'a> {
    /// Text from the user's file, which may be a number.
    Copied(&'a str),
    /// A number that is written without an exponent.
    Decimal(Option<f64>),
    /// A number that is written with one.
    Scientific(Option<f64>),
    Flags(Flags),
    Word(&'static str),
}

/// Which columns follow the file's own.
pub(super) struct Layout {
    pub has_altitude: bool,
    pub has_leg: bool,
}

impl Layout {
    /// A column of the file that has the name of a new one is renamed, with a warning.
    pub fn headings(&self, format: &Format, warnings: &mut Vec<String>) -> Vec<String> {
        let per = if format.is_density() { "_rthz" } else { "" };
        let mut added = Vec::new();
        if format.frequency.is_none() {
            added.extend(["frequency_hz".to_owned(), format!("voltage_v{per}")]);
        }
        added.extend(
            ["field", "field_low", "field_high"].map(|name| format!("{name}_v_per_m{per}")),
        );
        added.push("flag".to_owned());
        if self.has_altitude {
            added.push("altitude_km".to_owned());
        }
        if self.has_leg {
            added.push("leg".to_owned());
        }

        let mut headings = Vec::new();
        for heading in format.kept_headings() {
            let mut name = heading.to_owned();
            if added.iter().any(|added| name.eq_ignore_ascii_case(added)) {
                name.insert_str(0, "input_");
                warnings.push(format!("its own column `{heading}` is written as `{name}`"));
            }
            headings.push(name);
        }
        headings.extend(added);
        headings
    }

    /// Calls `take` with a row for each value of `entry`.
    pub fn rows(
        &self,
        format: &Format,
        entry: &Entry,
        fields: &[Flagged<Field>],
        mut take: impl FnMut(&[Cell]),
    ) {
        let kept: Vec<_> = format.kept_cells(entry).collect();
        let mut row: Vec<Cell> = kept.iter().map(|text| Cell::Copied(text)).collect();
        let position = entry.position.ok();
        for (value, flagged) in entry.values.iter().zip(fields) {
            row.truncate(kept.len());
            if format.frequency.is_none() {
                row.push(Cell::Decimal(value.frequency.ok().map(|hz| (hz * 1e6).round() / 1e6)));
                row.push(Cell::Scientific(value.amplitude.ok()));
            }
            let field = flagged.ok();
            row.push(Cell::Scientific(field.map(|field| field.nominal)));
            row.push(Cell::Scientific(field.map(|field| field.low)));
            row.push(Cell::Scientific(field.map(|field| field.high)));
            row.push(Cell::Flags(Flags::of(flagged)));
            if self.has_altitude {
                // In km, to the nearest millimetre.
                row.push(Cell::Decimal(position.map(|at| (at.altitude * 1e3).round() / 1e6)));
            }
            if self.has_leg {
                row.push(Cell::Word(position.and_then(|at| at.leg).map_or("", |leg| leg.word())));
            }
            take(&row);
        }
    }
}
