//! Tables that fit a phone and a printed page.

use maud::{Markup, html};

use super::parts::{MOST_ENTRIES, left_out, prose};
use crate::report::notes::Table;
use crate::report::plot::with_minus;

/// A longer table is cut into several, so that two fit on a printed page.
const MOST_ROWS: usize = 20;
/// From this many columns on, a table is too wide for a phone.
const WIDE: usize = 6;
/// The most columns that fit across a page. Further ones go into a table of their own.
const WIDEST: usize = 11;

fn is_quantity(text: &str) -> bool {
    let digits = text.trim_start_matches(['+', '-', '−', '≥', '≤', ' ']);
    digits.starts_with(|letter: char| letter.is_ascii_digit())
        && text.chars().count() <= 18
        && !text.contains(',')
}

/// A number stays with its unit, and a word is cut only if it is very long.
fn cell(text: &str, head: Option<&str>) -> Markup {
    let head = head.map(|head| head.replace("C_p0", "Cp0"));
    html! {
        @if is_quantity(text) {
            td.quantity data-head=[head] { (prose(&with_minus(text))) }
        } @else {
            @let is_short = text.split(' ').all(|word| word.chars().count() <= 14);
            td class=[is_short.then_some("short")] data-head=[head] { (prose(text)) }
        }
    }
}

fn part(header: &[String], rows: &[Vec<String>], columns: &[usize]) -> Markup {
    let is_wide = columns.len() >= WIDE;
    html! {
        table class=[is_wide.then_some("wide").or(header.is_empty().then_some("bare"))] {
            @if !header.is_empty() {
                thead { tr { @for column in columns { th { (prose(&header[*column])) } } } }
            }
            tbody {
                @for row in rows {
                    @let is_broken = row.last().is_some_and(|status| status.ends_with("BROKEN"));
                    tr class=[is_broken.then_some("broken")] {
                        @for column in columns {
                            @let head = header.get(*column).filter(|_| is_wide);
                            (cell(&row[*column], head.map(String::as_str)))
                        }
                    }
                    "\n"
                }
            }
        }
    }
}

/// Nothing, if it has no rows.
pub(super) fn render(Table { header, rows }: &Table) -> Markup {
    let Some(first) = rows.first() else { return html! {} };
    let shown = &rows[..rows.len().min(MOST_ENTRIES)];
    let even = |count: usize, most: usize| count.div_ceil(count.div_ceil(most).max(1)).max(1);
    let others: Vec<usize> = (1..first.len()).collect();
    html! {
        @for columns in others.chunks(even(others.len(), WIDEST - 1)) {
            @for rows in shown.chunks(even(shown.len(), MOST_ROWS)) {
                (part(header, rows, &[&[0], columns].concat()))
            }
        }
        (left_out(rows.len()))
    }
}

pub(super) fn table<const COLUMNS: usize>(
    header: [&str; COLUMNS],
    rows: impl IntoIterator<Item = [String; COLUMNS]>,
) -> Markup {
    render(&Table::new(&header, rows.into_iter().map(Vec::from)))
}

/// `table` under a heading; nothing if it has no rows.
pub(super) fn headed(heading: &str, table: Table) -> Markup {
    html! { @if !table.rows.is_empty() { h3 { (heading) } (render(&table)) } }
}
