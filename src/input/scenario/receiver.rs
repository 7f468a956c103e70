//! The `receiver` and `amplifier` blocks.

use std::sync::Arc;

use super::field::{Field, Fields};
use super::files::Files;
use super::quantity::TEMPERATURE;
use super::value::Draft;
use crate::error::{Error, Result};
use crate::input::{caps, impedance};
use crate::problem::Slot;
use crate::receiver::{Placement, Section, Stage};
use crate::units;

const AMPLIFIER: [Slot; 5] = [
    Slot::AmplifierCapacitance,
    Slot::BiasCurrent,
    Slot::VoltageNoise,
    Slot::NoiseCorner,
    Slot::CurrentNoise,
];
/// A bend of a measured admittance by more than this share, 0.004 dB, gets a point of its own.
const KNOT_TOLERANCE: f64 = 5e-4;
const MOST_KNOTS: usize = 400;

/// What reading a receiver yields besides its values.
#[derive(Default)]
pub(super) struct Extras {
    pub knots: Vec<f64>,
    pub assumptions: Vec<String>,
    pub warnings: Vec<String>,
}

/// Refuses a part of no or of infinite impedance.
fn check_not_degenerate(keys: &Fields, placement: Placement) -> Result<()> {
    for slot in [Slot::Resistor(0), Slot::Capacitor(0)] {
        let Some(field) = keys.get(slot.key()) else { continue };
        let text = field.node.text().unwrap_or_default().trim().to_lowercase();
        let is_infinite = ["inf", "infinity", "∞"].contains(&text.as_str());
        if !is_infinite && units::parse(&text, slot.dimension()) != Ok(0.0) {
            continue;
        }
        let is_short = is_infinite == matches!(slot, Slot::Capacitor(_));
        return Err(field.fault(match (is_short, placement) {
            (true, Placement::Shunt) => "this shorts the signal to ground, so none reaches the amplifier; give a finite value above zero",
            (true, Placement::Series) => "this shorts the section, which is then a plain wire; remove the section",
            (false, Placement::Series) if keys.iter().count() == 1 => "this leaves the ladder open, so no signal reaches the amplifier; give a finite value above zero",
            (false, _) => "this part is an open circuit; leave it out",
        }));
    }
    Ok(())
}

fn measured(
    field: &Field,
    band: [f64; 2],
    files: &mut Files,
    extras: &mut Extras,
) -> Result<Section> {
    let (measured, warnings) = impedance::load(&files.named_by(field)?, band)?;
    let (knots, left_out) = measured.knots(band, KNOT_TOLERANCE, MOST_KNOTS);
    extras.knots = knots;
    extras.warnings.extend(warnings);
    if left_out > KNOT_TOLERANCE {
        extras.warnings.push(format!(
            "The measured impedance is rough from point to point, so the worst deviation may be understated by about {:.3} dB. Average the sweep.",
            20.0 * (1.0 + left_out).log10(),
        ));
    }
    extras.assumptions.push("Outside its sweep, the measured section is its best R‖C fit: for spin rejection, offset and recovery.".to_owned());
    let fit = measured.fit();
    Ok(Section {
        measured: Some(Arc::new(measured)),
        ..Section::new(Placement::Shunt, fit.r, fit.c)
    })
}

/// Adds the receiver, the amplifier and their temperature to `draft`.
pub(super) fn read(
    top: &Fields,
    band: [f64; 2],
    draft: &mut Draft,
    files: &mut Files,
) -> Result<Extras> {
    let list = top.require("receiver", "[shunt: {r: 10 MΩ, c: 10 pF}]")?;
    let items = list.items().ok_or_else(|| {
        list.fault("a list of sections belongs here, each like `- shunt: {r: 10 MΩ, c: 10 pF}`")
    })?;
    if items.len() > caps::SECTIONS {
        return Err(list.locate(Error::too_large(format!(
            "the receiver has {} sections, past the limit of {}",
            items.len(),
            caps::SECTIONS
        ))));
    }
    let mut extras = Extras::default();
    for (index, item) in items.iter().enumerate() {
        let keys = item.keys(&["series", "shunt"])?;
        let (placement, parts) = match (keys.get("series"), keys.get("shunt")) {
            (Some(parts), None) => (Placement::Series, parts),
            (None, Some(parts)) => (Placement::Shunt, parts),
            _ => {
                return Err(item.fault(
                    "a section is either `series` or `shunt`; start each with its own `- `",
                ));
            }
        };
        let parts = parts.keys(&["r", "c", "file"])?;
        let section =
            match (parts.get("file"), parts.iter().count()) {
                (None, 0) => {
                    return Err(parts.owner.fault(
                        "a section with no parts is an open circuit; give `r`, `c` or both",
                    ));
                }
                (None, _) => Section::new(placement, None, None),
                (Some(file), 1) if placement == Placement::Shunt && index + 1 == items.len() => {
                    measured(file, band, files, &mut extras)?
                }
                (Some(file), _) => return Err(file.fault(
                    "a measured impedance stands alone, as the last section: `- shunt: {file: …}`",
                )),
            };
        check_not_degenerate(&parts, placement)?;
        draft.design.receiver.stages.push(Stage::Section(section));
        draft.read_given(&parts, &[Slot::Resistor(index), Slot::Capacitor(index)])?;
    }
    if let Some(amplifier) = top.read("amplifier", |field| field.keys(&AMPLIFIER.map(Slot::key)))? {
        draft.read_given(&amplifier, &AMPLIFIER)?;
    }
    let has_bias = draft.most(Slot::BiasCurrent) > 0.0;
    let receiver = &mut draft.design.receiver;
    receiver.temperature = top
        .read("temperature", |field| field.quantity(TEMPERATURE))?
        .unwrap_or(receiver.temperature);

    if receiver.amplifier.capacitance == 0.0
        && receiver.sections().all(|(_, section)| section.placement == Placement::Series)
    {
        return Err(list.fault(
            "the ladder is open: nothing leads to ground, so no current flows and k_c is 1 for any antenna; \
             add a `shunt` section, or the amplifier's `capacitance`",
        ));
    }
    if has_bias && receiver.dc_resistance().is_infinite() {
        return Err(list.fault(
            "the amplifier's input has no DC path to ground, so its bias current would saturate it; \
             add a shunt resistor after the last series capacitor",
        ));
    }
    if receiver.amplifier.capacitance > 0.0
        && receiver.sections().any(|(_, section)| section.measured.is_some())
    {
        extras.warnings.push("The amplifier's capacitance is added to the measured impedance. If the sweep already includes it, remove `amplifier.capacitance`.".to_owned());
    }
    Ok(extras)
}
