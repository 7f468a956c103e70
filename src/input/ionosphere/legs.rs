//! Puts a table's rows in rising altitude, and parts the up-leg of a flight from its down-leg.

use super::{coordinates, moment};
use crate::input::table::{Choices, Heading, LEG_WORDS, Values, Whole, has};
use crate::wording::{brief, counted};
use crate::{Error, Result, ionosphere};

const LEGS: [&str; 2] = ["up-leg", "down-leg"];

/// How far a tracked altitude may step back by noise or rounding, km.
const JITTER: f64 = 0.5;

/// The index of a row of the table, and its altitude in km.
type Step = (usize, f64);

/// Whether the rows at two indices hold the same values.
type SameValues<'a> = &'a dyn Fn(usize, usize) -> bool;

/// One pass through the altitudes.
pub(super) struct Leg {
    /// `None` if the table has only one leg.
    pub name: Option<&'static str>,
    /// Its rows, in strictly rising altitude.
    pub rows: Vec<Step>,
}

impl Leg {
    /// The altitude and value of each row.
    pub fn pick(&self, values: &Values) -> impl Iterator<Item = (f64, Option<f64>)> {
        self.rows.iter().map(|&(row, km)| (km, values[row]))
    }
}

/// The headings of each leg, where legs stand side by side as in `ne_up` and `ne_down`, or under
/// titles of their own. Those of the other leg are blank.
pub(super) fn side_by_side(
    table: &Whole,
    choices: &Choices,
) -> Vec<(Option<&'static str>, Vec<Heading>)> {
    let headings = with_titles(table);
    let has_both = [0, 1].iter().all(|leg| headings.iter().any(|h| h.leg == Some(*leg)));
    // A column that is chosen from one leg leaves only that leg.
    let chosen = choices.chosen(&table.columns.headings);
    let is_open = |leg: &usize| chosen.iter().all(|&at| headings[at].leg != Some(1 - leg));
    let of_leg = |leg: usize| {
        let own = |heading: &Heading| match heading.leg {
            Some(other) if other != leg => Heading::default(),
            _ => Heading { leg: None, ..heading.clone() },
        };
        (Some(LEGS[leg]), headings.iter().map(own).collect())
    };
    let legs: Vec<_> = (0..2).filter(|_| has_both).filter(is_open).map(of_leg).collect();
    if legs.is_empty() { vec![(None, table.columns.headings.clone())] } else { legs }
}

/// Which of [`LEGS`] a cell names.
fn labelled(cell: &str) -> Option<usize> {
    let label = Heading::new(cell.trim_matches('"')).words.concat();
    LEG_WORDS.iter().position(|words| has(words, &label))
}

/// The leg that a cell or a part's name stands for.
pub(in crate::input) fn leg_named(text: &str) -> Option<ionosphere::Leg> {
    labelled(text).map(|leg| [ionosphere::Leg::Up, ionosphere::Leg::Down][leg])
}

/// The headings, each with the leg that the line above names over it or to its left.
fn with_titles(table: &Whole) -> Vec<Heading> {
    let mut titles = table.preamble.last().map_or("", String::as_str).split([',', ';', '\t']);
    let (mut headings, mut leg) = (table.columns.headings.clone(), None);
    for heading in &mut headings {
        leg = titles.next().filter(|title| !title.trim().is_empty()).map_or(leg, labelled);
        heading.leg = heading.leg.or(leg);
    }
    headings
}

/// The one or two legs of a table.
pub(super) fn split(
    table: &Whole,
    km: &Values,
    same: SameValues,
    warnings: &mut Vec<String>,
) -> Result<Vec<Leg>> {
    let rows: Vec<Step> = (0..km.len()).filter_map(|at| Some((at, km[at]?))).collect();
    if let Some(legs) = by_labels(table, &rows) {
        let named = |(rows, name): (Vec<Step>, &'static str)| {
            let mut leg = leg(Some(name), &rows);
            leg.rows.dedup_by(|b, a| a.1 == b.1 && same(a.0, b.0));
            match leg.rows.windows(2).find(|pair| pair[0].1 == pair[1].1) {
                Some(&[_, (row, km)]) => Err(Error::input(twice(km)).at_line(table.rows[row].line)),
                _ => Ok(leg),
            }
        };
        return legs.into_iter().zip(LEGS).map(named).collect();
    }
    let legs = by_turn(table, rows.clone(), same).or_else(|refusal| {
        let steady = without_jitter(&rows).ok_or_else(|| refusal.clone())?;
        let left_out = counted(rows.len() - steady.len(), "row");
        warnings.push(format!(
            "left out {left_out} whose altitude repeats, or steps back by up to {JITTER} km"
        ));
        by_turn(table, steady, same).ok().filter(|legs| legs.len() == 2).ok_or(refusal)
    });
    let is_flight = legs.as_ref().is_ok_and(|legs| legs[0].name.is_none_or(|n| LEGS.contains(&n)));
    let has_records = |tells| !is_flight && has_records(table, &rows, tells);
    let variable = if coordinates::is_scattered(table) || has_records(coordinates::is_named_by) {
        "latitude or longitude"
    } else if has_records(moment::is_named_by) {
        "time"
    } else {
        return legs;
    };
    let message = format!(
        "this table runs over {variable} as well as altitude; keep the rows of one place and time, \
         or save each profile as a file of its own"
    );
    Err(Error::input(message).at_line(table.line))
}

/// Whether the columns whose headings pass `tells` part the rows into records, of which the first two
/// each have several altitudes, and overlap.
fn has_records(table: &Whole, rows: &[Step], tells: fn(&Heading) -> bool) -> bool {
    let headings = &table.columns.headings;
    let columns: Vec<usize> = (0..headings.len()).filter(|at| tells(&headings[*at])).collect();
    let alike = |a: usize, b: usize| {
        columns.iter().all(|at| table.rows[a].cell(*at) == table.rows[b].cell(*at))
    };
    let Some(second) = rows.iter().find(|row| !alike(row.0, rows[0].0)) else { return false };
    let [a, b] = [rows[0].0, second.0].map(|first| {
        let record = rows.iter().filter(|row| alike(row.0, first));
        record.fold((f64::MAX, f64::MIN), |(low, high), row| (low.min(row.1), high.max(row.1)))
    });
    a.0.max(b.0) + JITTER < a.1.min(b.1)
}

/// The rows of each leg, if a column says `up` or `down` in every row, and has both.
fn by_labels(table: &Whole, rows: &[Step]) -> Option<[Vec<Step>; 2]> {
    (0..table.columns.headings.len()).find_map(|column| {
        let mut legs = [Vec::new(), Vec::new()];
        for row in rows {
            legs[labelled(table.rows[row.0].cell(column))?].push(*row);
        }
        legs.iter().all(|rows| !rows.is_empty()).then_some(legs)
    })
}

/// The rows of a flight that climb to its apogee and then fall, if all the others are jitter.
fn without_jitter(rows: &[Step]) -> Option<Vec<Step>> {
    let apogee = rows.iter().max_by(|a, b| a.1.total_cmp(&b.1))?.0;
    let mut steady = vec![rows[0]];
    for &(row, km) in &rows[1..] {
        let climb = km - steady[steady.len() - 1].1;
        let progress = if row <= apogee { climb } else { -climb };
        if progress > 0.0 {
            steady.push((row, km));
        } else if progress < -JITTER {
            return None;
        }
    }
    Some(steady)
}

fn twice(km: f64) -> String {
    format!("{} km comes twice, with different values; keep one row for each altitude", brief(km))
}

/// The rows before and after the altitude turns, or all of them if it never does.
fn by_turn(table: &Whole, mut rows: Vec<Step>, same: SameValues) -> Result<Vec<Leg>> {
    let refuse =
        |row: usize, message: String| Err(Error::input(message).at_line(table.rows[row].line));
    if rows.len() > 2 && rows.iter().all(|row| row.1 == rows[0].1) {
        let message = format!(
            "every row is at {} km, so the table does not run over altitude; give a height profile",
            brief(rows[0].1)
        );
        return refuse(rows[0].0, message);
    }
    rows.dedup_by(|b, a| a.1 == b.1 && same(a.0, b.0));

    let (first, rest) = rows.split_at(monotonic_length(&rows));
    if rest.is_empty() {
        return Ok(vec![leg(None, first)]);
    }
    let (turn, (row, km)) = (first[first.len() - 1], rest[0]);
    // The row at the turn belongs to both legs, unless the second has its own.
    let with_turn = &rows[first.len() - 1..];
    let second = if monotonic_length(with_turn) == with_turn.len() { with_turn } else { rest };
    let rises = |rows: &[Step]| rows[0].1 < rows[rows.len() - 1].1;
    let names = match (rises(first), rises(second)) {
        (true, false) => LEGS,
        (false, true) => [LEGS[1], LEGS[0]],
        _ => ["first leg", "second leg"],
    };
    let legs = [leg(Some(names[0]), first), leg(Some(names[1]), second)];
    let end = monotonic_length(second);
    if end == second.len() && are_two_passes(&legs) {
        return Ok(legs.into());
    }
    let (previous, (row, km)) = match second.get(end) {
        Some(next) if end > 2 && turn.1 != km => (second[end - 1].1, *next),
        _ => (turn.1, (row, km)),
    };
    let message = if previous == km {
        twice(km)
    } else {
        let [from, to] = [previous, km].map(brief);
        format!(
            "the altitude turns here, from {from} to {to} km, and the rows are not an up-leg and a \
             down-leg; sort one profile by altitude, or add a column that says `up` or `down`"
        )
    };
    refuse(row, message)
}

/// How many rows at the start rise strictly, or fall strictly.
fn monotonic_length(rows: &[Step]) -> usize {
    let run = |sign: f64| rows.windows(2).take_while(|w| sign * (w[1].1 - w[0].1) > 0.0).count();
    (run(1.0).max(run(-1.0)) + 1).min(rows.len())
}

fn leg(name: Option<&'static str>, rows: &[Step]) -> Leg {
    let mut rows = rows.to_vec();
    rows.sort_by(|a, b| a.1.total_cmp(&b.1));
    Leg { name, rows }
}

/// Whether two runs share at least half of the shorter one's altitudes, with rows of both there. The
/// two sides of a mistyped altitude, or of a swapped block, do not.
fn are_two_passes(legs: &[Leg; 2]) -> bool {
    let [a, b] = legs.each_ref().map(|leg| (leg.rows[0].1, leg.rows[leg.rows.len() - 1].1));
    let (low, high) = (a.0.max(b.0), a.1.min(b.1));
    let needed = legs.iter().map(|leg| leg.rows.len()).max().unwrap_or(0).clamp(2, 3);
    let shared = |leg: &Leg| leg.rows.iter().filter(|row| (low..=high).contains(&row.1)).count();
    legs.iter().all(|leg| leg.rows.len() >= needed && shared(leg) >= needed - 1)
        && high - low >= 0.5 * (a.1 - a.0).min(b.1 - b.0)
}
