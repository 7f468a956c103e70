//! Whether the pair of columns that was read agrees with the table's other columns, and with itself.
//!
//! A phase of the wrong sign, or of another quantity, gives an impedance that looks sound.

use std::f64::consts::{FRAC_PI_2, LN_10, TAU};

use super::SweepPoint;
use super::names::{CHECKS, OTHER_MAGNITUDES, PHASE, Z};
use super::reader::SweepColumns;
use crate::Result;
use crate::input::table::{Found, Heading, Quantity, Whole};
use crate::wording::{brief, rounded};

/// The relative difference up to which two columns agree.
const TOLERANCE: f64 = 0.05;
/// A fall of |Z| across the sweep by this factor shows in the phase of any passive input.
const CLEAR_FALL: f64 = 1.5;
/// The least share of the phase due to that fall that a sweep must show; the rest may lie beyond it.
const LEAST_SHARE: f64 = 0.125;
/// A mean phase below this (rad), over a decade or more, shows as a fall of |Z|.
const CLEAR_PHASE: f64 = -0.5;

/// The column whose phase a plain `Phase` is, if that is not the impedance: the nearest magnitude to
/// its left, or else to its right.
pub(super) fn other_owner(table: &Whole, phase: usize) -> Option<usize> {
    let headings = &table.columns.headings;
    let is_other = |heading: &Heading| {
        heading.has_word(OTHER_MAGNITUDES)
            || heading.unit.as_ref().is_some_and(|unit| unit.spelling == "db")
    };
    if headings[phase].words.iter().any(|word| word.contains('z') || word == "impedance") {
        return None;
    }
    let mut nearest = (0..phase).rev().chain(phase + 1..headings.len());
    let owner = nearest.find(|&at| is_other(&headings[at]) || Z.is_named_by(&headings[at]))?;
    is_other(&headings[owner]).then_some(owner)
}

/// Refuses or warns of what speaks against `pair`, which gave `points`, one for each row.
pub(super) fn check(
    reader: &mut SweepColumns,
    pair: [(&Quantity, Found); 2],
    points: &[Option<SweepPoint>],
) -> Result<()> {
    let [first, second] = pair.map(|(_, found)| reader.picker.heading(found.column));
    let (signed, found) = pair[1];
    let is_inductive = mostly(points.iter().flatten().map(|point| point.admittance.im < 0.0));
    let turned = found.unit.filter(|_| is_inductive && !found.is_given()).map(|unit| {
        let line = reader.picker.choices.unit_line(signed, &unit.typed(-found.factor));
        format!("if {second} has the opposite sign, write {line}")
    });
    for (quantity, expected) in CHECKS {
        let Some((column, values)) = reader.other(quantity) else { continue };
        let agrees = |sign: f64| {
            let rows = points.iter().zip(&values).filter_map(|(point, value)| point.zip(*value));
            mostly(rows.map(|(point, found)| {
                let [value, size] = expected(point.admittance, TAU * point.frequency);
                (found - sign * value).abs() <= TOLERANCE * size
            }))
        };
        if agrees(1.0) || quantity.key == PHASE.key && other_owner(reader.table, column).is_some() {
            continue;
        }
        let other = reader.picker.heading(column);
        if let Some(fix) = turned.as_ref().filter(|_| agrees(-1.0)) {
            return Err(reader.picker.refusal(format!(
                "{second} and {other} disagree: the first makes the input inductive, and the second \
                 capacitive, as a receiver's is; {fix}"
            )));
        }
        reader.picker.warnings.push(format!(
            "used {first} and {second}, but {other} disagrees with them; {} can name another pair",
            reader.picker.choices.columns_word()
        ));
    }
    let Some((mean, due)) = clashing_phase(points) else { return Ok(()) };
    let [found_deg, due_deg] = [mean, due].map(|angle| brief(rounded(angle.to_degrees(), 3)));
    let doubt = format!(
        "{first} and {second} give a phase of {found_deg}° on average, but a passive input whose |Z| \
         runs as this one's does has about {due_deg}°"
    );
    if found.is_given() {
        reader.picker.warnings.push(doubt);
        return Ok(());
    }
    let other = if mean < due {
        format!("check that {first} is neither in decibels nor another quantity")
    } else {
        format!("check that {second} is the impedance's own, and in the unit that it states")
    };
    let fix = turned.filter(|_| mean > -LEAST_SHARE * due).unwrap_or(other);
    Err(reader.picker.refusal(format!("{doubt}; {fix}")))
}

fn mostly(votes: impl Iterator<Item = bool>) -> bool {
    votes.map(|vote| if vote { 1 } else { -1 }).sum::<i64>() >= 0
}

/// The mean phase and the one that is due, if |Z| falls without a phase, or stays level with one. By
/// Bode's relation, the phase of a passive impedance averages 90° times the slope of log |Z| against
/// log f.
fn clashing_phase(points: &[Option<SweepPoint>]) -> Option<(f64, f64)> {
    let usable = points.iter().flatten().filter(|p| p.frequency > 0.0 && p.fault().is_none());
    let logs: Vec<_> = usable.map(|point| (point.frequency.ln(), -point.admittance.ln())).collect();
    let ((low, first), (high, last)) = (*logs.first()?, *logs.last()?);
    let steps = || logs.windows(2).map(|pair| (pair[1].0 - pair[0].0) / (high - low));
    let mean: f64 =
        steps().zip(logs.windows(2)).map(|(s, p)| s * (p[0].1.im + p[1].1.im) / 2.0).sum();
    let due = FRAC_PI_2 * (last.re - first.re) / (high - low);
    let falls = due < 0.0 && (last.re - first.re).abs() > CLEAR_FALL.ln();
    let is_level = (high - low).abs() > LN_10 && mean < CLEAR_PHASE && due > LEAST_SHARE * mean;
    let clashes = falls && mean > LEAST_SHARE * due || is_level;
    (clashes && steps().all(|step| step >= 0.0)).then_some((mean, due))
}
