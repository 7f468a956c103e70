//! Several designs as a table of numbers, with a row for each.

use super::json::{in_result_unit, result_unit};
use crate::problem::LimitKind;
use crate::run::{Comparison, Outcome, TradePoint, Tradeoff, Varied};
use crate::table::Table;
use crate::units::Dimension;

/// A name and its unit in ASCII and in one word, such as `r3_ohm`.
fn heading(name: &str, dimension: Dimension) -> String {
    let words = format!("{name} {}", result_unit(dimension)).trim().to_lowercase();
    words.replace('ω', "ohm").replace('/', "_per_").replace('√', "rt").replace([' ', '.'], "_")
}

impl Comparison {
    /// The columns of `comparison.csv`.
    pub fn table(&self) -> Table {
        let each = || self.outcomes.iter();
        Table::default()
            .numbers("rank", (1..=self.outcomes.len()).map(|rank| rank as f64))
            .text("name", each().map(Outcome::name))
            .text("kind", each().map(|one| one.design.antenna.geometry.kind.name()))
            .numbers("worst_db", each().map(Outcome::worst_db))
            .numbers("rms_db", each().map(Outcome::rms_db))
            .numbers("spread_db", each().map(Outcome::spread_db))
            .numbers("within_1db", each().map(|one| one.scores.within_1db))
            .numbers("worst_corner_db", each().map(|one| Some(one.corner.as_ref()?.score)))
            .numbers("noise_v_per_m_per_rthz", each().map(|one| one.figure(LimitKind::Noise)))
            .numbers("effective_height_m", each().map(|one| one.free_space.effective_height))
            .numbers("capacitance_f", each().map(|one| one.free_space.capacitance))
            .numbers("mass_kg", each().map(|one| one.figure(LimitKind::Mass)))
            .text("limits_met", each().map(Outcome::limits_met))
    }
}

impl Tradeoff {
    /// The columns of `tradeoff.csv`.
    pub fn table(&self) -> Table {
        let quantity = |table: Table, name: &str, dimension, value: &dyn Fn(&TradePoint) -> f64| {
            let values = self.points.iter().map(|point| in_result_unit(value(point), dimension));
            table.numbers(&heading(name, dimension), values)
        };
        let mut table =
            quantity(Table::default(), self.kind.key(), self.kind.dimension(), &|at| at.bound)
                .text("limits_met", self.points.iter().map(|point| point.score.is_some()))
                .numbers("score_db", self.points.iter().map(|point| point.score));
        for slot in self.free.iter().copied() {
            table = quantity(table, &slot.label(), slot.dimension(), &|at| at.design.get(slot));
        }
        if let Varied::Value(..) = self.kind {
            table = table.numbers("noise_v_per_m_per_rthz", self.points.iter().map(|at| at.noise));
            for (kind, margins) in self.margins() {
                table = table.numbers(&format!("{}_margin_db", kind.key()), margins);
            }
        }
        table
    }
}
