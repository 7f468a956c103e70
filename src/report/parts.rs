//! The parts list.

use crate::problem::Slot;
use crate::receiver::{Placement, Stage};
use crate::run::Outcome;
use crate::table::Table;
use crate::units::{self, Dimension};
use crate::wording::exact;

/// Every resistor and capacitor that is bought, the follower, and an amplifier that has a name or a gain. But for
/// those names the file is ASCII, which every spreadsheet reads alike.
pub(super) fn parts_list(outcome: &Outcome) -> String {
    let (design, problem) = (&outcome.design, &outcome.scenario.problem);
    let receiver = &design.receiver;
    let mut slots: Vec<Slot> = design.parts().collect();
    slots.extend(receiver.follower().map(|(index, _)| Slot::Gain(index)));
    let is_specified = design.part_name(None).is_some() || receiver.back_end.gain != 1.0;
    slots.extend(is_specified.then_some(Slot::AmplifierGain));
    slots.sort_by_key(|slot| slot.order());

    // The amplifier counts as the stage after the last.
    let number = |slot: Slot| slot.stage().unwrap_or(receiver.stages.len()) + 1;
    let stage = |slot: Slot| slot.stage().map(|index| &receiver.stages[index]);
    let section = |slot: Slot| stage(slot)?.section();
    let mut table = Table::default();
    let mut column = |heading: &str, cell: &dyn Fn(Slot) -> String| {
        table = std::mem::take(&mut table).text(heading, slots.iter().map(|slot| cell(*slot)));
    };
    let ascii = |text: &str| text.replace('Ω', "ohm").replace('µ', "u");
    let chip = |slot: Slot| format!("U{}", number(slot));
    column("reference", &|slot| section(slot).map_or(chip(slot), |_| slot.label()));
    column("part", &|slot| match slot {
        Slot::Resistor(_) => "resistor".into(),
        Slot::Capacitor(_) => "capacitor".into(),
        Slot::Gain(_) => "follower".into(),
        _ => "amplifier".into(),
    });
    column("section", &|slot| number(slot).to_string());
    column("placement", &|slot| {
        section(slot).map_or(Placement::Series, |it| it.placement).name().into()
    });
    column("value", &|slot| match stage(slot) {
        Some(Stage::Section(_)) => ascii(&units::exact(design.get(slot), slot.dimension())),
        Some(Stage::Follower(follower)) => follower.figures().join("; "),
        None => {
            let bandwidth =
                receiver.back_end.bandwidth.map(|hertz| units::exact(hertz, Dimension::Frequency));
            let bandwidth = bandwidth.map_or(String::new(), |hertz| format!("; {hertz}"));
            format!("gain {}{bandwidth}", units::exact(design.get(slot), Dimension::Number))
        }
    });
    column("value_si", &|slot| exact(design.get(slot)));
    column("unit", &|slot| ascii(slot.dimension().symbol()));
    column("series", &|slot| problem.series(slot).map(|it| it.name()).unwrap_or_default());
    column("tolerance", &|slot| {
        problem.tolerance(slot).map(|it| ascii(&it.show(slot))).unwrap_or_default()
    });
    column("quantity", &|slot| stage(slot).map_or(1, |_| problem.kind().arms()).to_string());
    column("set_by", &|slot| problem.domain(slot).map_or("scenario", |_| "search").to_owned());
    if receiver.has_guard() {
        column("guard", &|slot| {
            section(slot).and_then(|it| it.guard).map(exact).unwrap_or_default()
        });
    }
    if !design.context.part_names.is_empty() {
        column("name", &|slot| design.part_name(slot.stage()).unwrap_or_default().to_owned());
    }
    table.to_csv()
}
