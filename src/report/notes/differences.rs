//! Everything that differs between a design and its baseline.

use sha2::{Digest, Sha256};

use super::Table;
use super::design::{back_end, tolerance};
use crate::antenna::{Antenna, Material, Mount};
use crate::impedance::Setting;
use crate::problem::{Design, InputValue, Problem, Slot};
use crate::receiver::Stage;
use crate::run::Outcome;
use crate::units::{self, Dimension};
use crate::wording::hexadecimal;

/// Enough significant digits to tell any two values apart that somebody has typed.
const DIGITS: usize = 9;

/// Names, each with its value in words. What a design lacks has no entry.
#[derive(Default)]
struct Inventory(Vec<(String, String)>);

fn shown(value: f64, dimension: Dimension) -> String {
    units::show_to(value, dimension, DIGITS)
}

/// Stands for data that are too long to show.
fn checksum(data: &dyn std::fmt::Debug) -> String {
    format!("checksum {}", hexadecimal(&Sha256::digest(format!("{data:?}"))[..4]))
}

/// The values that a report's table states, and those that it leaves out, in the order of a scenario.
fn every_slot(problem: &Problem, design: &Design) -> Vec<Slot> {
    use Slot::*;
    let mut slots = problem.stated(design);
    slots.extend([Cant, Position, Gap, MeasuredHeight, AmplifierGain, Spin]);
    for stage in [None, design.receiver.follower().map(|(index, _)| index)] {
        slots.extend(InputValue::ALL.map(|value| Input(stage, value)));
        slots.extend(stage.into_iter().flat_map(Slot::of_follower));
    }
    // A measured section has the values of its best fit.
    for (index, _) in design.receiver.sections() {
        slots.extend(Slot::of_section(index));
    }
    slots.sort_by_key(|slot| slot.order());
    slots.dedup();
    slots
}

impl Inventory {
    fn add(&mut self, name: impl Into<String>, value: impl Into<Option<String>>) {
        self.0.extend(value.into().map(|value| (name.into(), value)));
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    fn add_hardware(&mut self, Outcome { design, scenario, .. }: &Outcome) {
        let (Antenna { geometry, structure, .. }, receiver) = (&design.antenna, &design.receiver);
        let size = |length: f64| shown(length, Dimension::Length);
        let made_of = |Material { name, density, modulus }| {
            let modulus = shown(modulus, Dimension::Modulus);
            format!("{name}, {}, {modulus}", shown(density, Dimension::Density))
        };
        self.add("antenna", geometry.name());
        self.add("mount", if geometry.mount == Mount::Nose { "nose" } else { "side" }.to_owned());
        self.add("body radius", geometry.body.map(|body| size(body.radius)));
        self.add("body length", geometry.body.map(|body| size(body.length)));
        self.add("material", made_of(structure.material));
        self.add("boom material", geometry.boom.map(|_| made_of(structure.boom_material)));
        for (index, stage) in receiver.stages.iter().enumerate() {
            let kind = match stage {
                Stage::Follower(_) => "follower".to_owned(),
                Stage::Section(section) => {
                    let stray = if section.is_stray { ", stray" } else { "" };
                    let measured = section.measured.as_ref();
                    let data = measured.map(|data| format!(", measured, {}", checksum(data)));
                    format!("{}{stray}{}", section.placement.name(), data.unwrap_or_default())
                }
            };
            self.add(format!("stage {}", index + 1), kind);
            let name = design.part_name(Some(index));
            self.add(format!("part of stage {}", index + 1), name.map(str::to_owned));
        }
        self.add("part of the amplifier", design.part_name(None).map(str::to_owned));
        for slot in every_slot(&scenario.problem, design) {
            let (value, spread) = (design.get(slot), tolerance(&scenario.problem, slot));
            let text = slot.show_to(value, DIGITS) + &spread;
            self.add(slot.label(), (value != 0.0 || !spread.is_empty()).then_some(text));
            let series = scenario.problem.series(slot);
            self.add(format!("series of {}", slot.label()), series.map(|series| series.name()));
            // A mismatch that follows from the tolerance, or from the kind of part, changes with those.
            let implied = scenario.problem.tolerance(slot).or(design.default_mismatch(slot));
            let stated =
                design.context.mismatch.iter().find(|(own, _)| *own == slot).map(|own| own.1);
            if stated != implied && value != 0.0 && design.is_mismatched(slot) {
                let shown = stated.map_or("matched".to_owned(), |mismatch| mismatch.show(slot));
                self.add(format!("mismatch of {}", slot.label()), shown);
            }
        }
        self.add("temperature", shown(receiver.temperature, Dimension::Temperature));
        back_end(design).into_iter().for_each(|(name, figures)| self.add(name, figures.join(", ")));
    }

    fn add_conditions(&mut self, Outcome { design, scenario, .. }: &Outcome) {
        let (problem, signal) = (&scenario.problem, &design.context.signal);
        let flight = &problem.flight;
        self.add("band", flight.band.map(|edge| shown(edge, Dimension::Frequency)).join(" to "));
        self.add("altitude", flight.altitude.map(units::kilometres).join(" to "));
        for profile in &flight.ionospheres {
            let data = checksum(&(&profile.rows, profile.dark));
            self.add(format!("ionosphere {}", profile.name), format!("flown, {data}"));
        }
        let models: Vec<String> = flight.models.iter().map(|model| model.label()).collect();
        self.add("model", models.join(" and "));
        for setting in Setting::ALL {
            let values = flight.values(setting, problem.kind());
            self.add(setting.key(), (!values.is_empty()).then(|| setting.show_all(&values)));
        }
        let level = |noise: f64| shown(noise, Dimension::FieldNoise);
        let weakest = signal.weakest.as_ref().map(|weakest| match &weakest.points[..] {
            [[_, only]] => level(*only),
            points @ ([_, _] | [_, _, _]) => {
                let each = points.iter().map(|[at, it]| {
                    format!("{} at {}", level(*it), shown(*at, Dimension::Frequency))
                });
                each.collect::<Vec<_>>().join(", ")
            }
            points => format!("{} points, {}", points.len(), checksum(&points)),
        });
        self.add("weakest signal", weakest);
        let field = |field: f64| units::si(field, "V/m", DIGITS);
        self.add("strongest signal", signal.strongest.map(field));
        self.add("steady field", field(signal.steady));
        self.add("probe potential", signal.probe_potential.map(|it| shown(it, Dimension::Voltage)));
        self.add("objective", problem.objective.label().to_owned());
        self.add("target", problem.target.map(|target| shown(target, Dimension::Level)));
        for limit in &problem.limits {
            self.add(limit.kind.key(), shown(limit.bound, limit.kind.dimension()));
        }
    }
}

/// Each value, part, condition and limit that is not as in the baseline.
pub(crate) fn differences(outcome: &Outcome) -> Table {
    let Some(baseline) = outcome.baseline.as_deref() else { return Table::default() };
    let mut table = Table::new(&["", "before", "after"], []);
    for add in [Inventory::add_hardware, Inventory::add_conditions] {
        let [mut before, mut after] = [Inventory::default(), Inventory::default()];
        add(&mut before, baseline);
        add(&mut after, outcome);
        let gone = before.0.iter().filter(|(name, _)| after.get(name).is_none());
        for (name, _) in after.0.iter().chain(gone) {
            let [was, is] = [&before, &after].map(|it| it.get(name).unwrap_or("none"));
            if was != is {
                table.add(&[name, was, is]);
            }
        }
    }
    table
}
