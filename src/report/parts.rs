//! Short CSV files: the parts list, the ranking and the trade-off curve.

use super::json::{outward, unit};
use crate::csv_text::as_text;
use crate::problem::{LimitKind, Slot};
use crate::receiver::{Placement, Stage};
use crate::run::{Comparison, Outcome, TradePoint, Tradeoff};
use crate::units::{self, Dimension};
use crate::wording::exact;

/// `rows` as CSV whose text stays text in a spreadsheet.
pub(super) fn csv(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    for row in rows {
        writer
            .write_record(row.iter().map(|cell| as_text(cell).into_owned()))
            .expect("memory takes any record");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

fn header(names: &str) -> Vec<String> {
    names.split(',').map(str::to_owned).collect()
}

/// Every resistor and capacitor that is bought, and the follower. The file is ASCII, which every
/// spreadsheet reads alike.
pub(super) fn parts_list(outcome: &Outcome) -> String {
    let (design, problem) = (&outcome.design, &outcome.scenario.problem);
    let receiver = &design.receiver;
    let row = |slot: Slot| {
        let index = slot.stage().unwrap_or_default();
        let (reference, part, placement, value, guard) = match &receiver.stages[index] {
            Stage::Section(section) => (
                slot.label(),
                if slot.dimension() == Dimension::Resistance { "resistor" } else { "capacitor" },
                section.placement,
                units::exact(design.get(slot), slot.dimension()),
                section.guard,
            ),
            Stage::Follower(follower) => {
                let figures = follower.figures().join("; ");
                (format!("U{}", index + 1), "follower", Placement::Series, figures, None)
            }
        };
        let cells = [
            reference,
            part.to_owned(),
            (index + 1).to_string(),
            placement.name().to_owned(),
            value,
            exact(design.get(slot)),
            slot.dimension().symbol().to_owned(),
            problem.series(slot).map(|series| series.name()).unwrap_or_default(),
            problem.tolerance(slot).map(|tolerance| tolerance.show(slot)).unwrap_or_default(),
            design.antenna.geometry.kind.arms().to_string(),
            if problem.domain(slot).is_some() { "search" } else { "scenario" }.to_owned(),
        ];
        let guard = receiver.has_guard().then(|| guard.map(exact).unwrap_or_default());
        cells
            .into_iter()
            .chain(guard)
            .map(|cell| cell.replace('Ω', "ohm").replace('µ', "u"))
            .collect()
    };
    let mut names = header(
        "reference,part,section,placement,value,value_si,unit,series,tolerance,quantity,set_by",
    );
    names.extend(receiver.has_guard().then(|| "guard".to_owned()));
    let follower = receiver.follower().map(|(index, _)| Slot::Gain(index));
    let mut slots: Vec<Slot> = design.parts().chain(follower).collect();
    slots.sort_by_key(|slot| slot.order());
    csv([names].into_iter().chain(slots.into_iter().map(row)))
}

pub(super) fn ranking(comparison: &Comparison) -> String {
    let row = |(outcome, rank): (&Outcome, usize)| {
        let (scores, free_space) = (&outcome.scores, outcome.free_space);
        let numbers = [
            Some(scores.worst.value),
            Some(scores.rms),
            Some(scores.spread),
            Some(scores.within_1db),
            outcome.corner.as_ref().map(|corner| corner.score),
            outcome.figure(LimitKind::Noise),
            Some(free_space.effective_height),
            Some(free_space.capacitance),
            outcome.figure(LimitKind::Mass),
        ];
        let names = [
            rank.to_string(),
            outcome.scenario.name.clone(),
            outcome.design.antenna.geometry.kind.name().to_owned(),
        ];
        names
            .into_iter()
            .chain(numbers.map(|number| number.map(exact).unwrap_or_default()))
            .chain([outcome.limits_met().to_string()])
            .collect()
    };
    let header = header(
        "rank,name,kind,worst_db,rms_db,spread_db,within_1db,worst_corner_db,noise_v_per_m_per_rthz,effective_height_m,capacitance_f,mass_kg,limits_met",
    );
    csv([header].into_iter().chain(comparison.outcomes.iter().zip(1..).map(row)))
}

pub(super) fn curve(tradeoff: &Tradeoff) -> String {
    let slots = || tradeoff.scenario.problem.variables.iter().map(|variable| variable.slot);
    let column = |name: &str, dimension| {
        format!("{name} {}", unit(dimension))
            .trim()
            .to_lowercase()
            .replace('ω', "ohm")
            .replace('/', "_per_")
            .replace('√', "rt")
            .replace(' ', "_")
    };
    let row = |point: &TradePoint| {
        let first = [
            exact(outward(point.bound, tradeoff.kind.dimension())),
            point.score.is_some().to_string(),
            point.score.map(exact).unwrap_or_default(),
        ];
        first
            .into_iter()
            .chain(slots().map(|slot| exact(outward(point.design.get(slot), slot.dimension()))))
            .collect()
    };
    let first = [
        column(tradeoff.kind.key(), tradeoff.kind.dimension()),
        "limits_met".to_owned(),
        "score_db".to_owned(),
    ];
    let header = first
        .into_iter()
        .chain(slots().map(|slot| column(&slot.label(), slot.dimension())))
        .collect();
    csv([header].into_iter().chain(tradeoff.points.iter().map(row)))
}

impl Comparison {
    /// The text of `comparison.csv`.
    pub fn to_csv(&self) -> String {
        ranking(self)
    }
}

impl Tradeoff {
    /// The text of `tradeoff.csv`.
    pub fn to_csv(&self) -> String {
        curve(self)
    }
}
