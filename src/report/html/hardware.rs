//! What is to be built: the antenna, every value, and the op-amps' figures.

use maud::{Markup, html};

use super::parts::{Page, pairs, section};
use super::tables::headed;
use crate::problem::{InputValue, Slot};
use crate::report::notes::{self, Table};
use crate::report::plot;
use crate::run::Outcome;

/// The op-amps' figures that are given, and that the table of values does not hold.
fn data_sheets(Outcome { design, scenario, .. }: &Outcome) -> Table {
    let mut slots = Vec::new();
    if let Some((index, _)) = design.receiver.follower() {
        slots.push(Slot::MaxInput(index));
        slots.extend(InputValue::ALL.map(|value| Slot::Input(Some(index), value)));
    }
    slots.extend(InputValue::ALL.map(|value| Slot::Input(None, value)));
    let stated = scenario.problem.stated(design);
    slots.retain(|slot| design.get(*slot) > 0.0 && !stated.contains(slot));
    let row = |slot: Slot| {
        let label = slot.label();
        let is_unnamed = slot.stage().is_none() && !label.starts_with("amplifier");
        vec![
            if is_unnamed { format!("amplifier {label}") } else { label },
            slot.show_to(design.get(slot), 4),
        ]
    };
    Table::new(&[], slots.into_iter().map(row))
}

pub(super) fn hardware(page: &mut Page, outcome: &Outcome) -> Markup {
    let values = headed("Every value", notes::values(outcome));
    let antenna = html! {
        (page.show(plot::rocket("antenna", outcome)))
        (headed("What follows from the values", notes::properties(outcome)))
        (headed("The op-amps' other figures", data_sheets(outcome)))
    };
    let content = html! {
        .loose { (pairs([values, antenna])) }
        (headed("The best network of each size", notes::networks(outcome)))
        (headed("The best design with each choice of parts", notes::choices(outcome)))
    };
    section("The hardware", "", content)
}
