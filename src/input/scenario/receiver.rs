//! The `receiver` and `amplifier` blocks, and what follows them.

use std::sync::Arc;

use super::field::{Field, Fields};
use super::files::Files;
use super::quantity::TEMPERATURE;
use super::value::Draft;
use super::{back_end, choices, keys};
use crate::error::{Error, Result};
use crate::impedance::Model;
use crate::input::{caps, impedance};
use crate::problem::{InputValue, Slot, least_conductive};
use crate::receiver::{Floating, Follower, Placement, Section, Stage};
use crate::units;

/// A bend of a measured admittance by more than this share, 0.004 dB, gets a point of its own.
const KNOT_TOLERANCE: f64 = 5e-4;
const MOST_KNOTS: usize = 400;

/// Refuses a part of no or of infinite impedance.
fn check_not_degenerate(keys: &Fields, placement: Placement) -> Result<()> {
    for slot in [Slot::Resistor(0), Slot::Capacitor(0)] {
        let Some(field) = keys.get(slot.key()) else { continue };
        let text = field.node.text().unwrap_or_default().trim().to_lowercase();
        let is_infinite = ["inf", ".inf", "infinity", "∞"].contains(&text.as_str());
        if !is_infinite && units::parse(&text, slot.dimension()) != Ok(0.0) {
            continue;
        }
        let is_short = is_infinite == matches!(slot, Slot::Capacitor(_));
        return Err(field.fault(match (is_short, placement) {
            (true, Placement::Shunt) => "this shorts the signal to ground, so none reaches the amplifier; give a finite value above zero",
            (true, Placement::Series) => "this shorts the section, which is then a plain wire; remove the section",
            (false, Placement::Series) if keys.get("r").and(keys.get("c")).is_none() => "this leaves the ladder open, so no signal reaches the amplifier; give a finite value above zero",
            (false, _) => "this part is an open circuit; leave it out",
        }));
    }
    Ok(())
}

/// One list of stages, as it is read.
struct Reader<'a> {
    band: [f64; 2],
    draft: &'a mut Draft,
    files: &'a mut Files,
    /// The fault of the first guard, until a follower comes to drive it.
    undriven: Option<Error>,
}

impl Reader<'_> {
    fn stage(&mut self, item: &Field, is_last: bool) -> Result<()> {
        let keys = item.keys(&keys::STAGE)?;
        match keys.iter().collect::<Vec<_>>()[..] {
            [("series", field)] => self.section(field, Placement::Series, is_last),
            [("shunt", field)] => self.section(field, Placement::Shunt, is_last),
            [(_, field)] => self.follower(field),
            _ => Err(item.fault(
                "a stage is either `series` or `shunt`, or a `follower`; start each with its own `- `",
            )),
        }
    }

    /// The section whose impedance is in the `file` among these `keys`.
    fn measured(&mut self, file: &Field, keys: &Fields) -> Result<Section> {
        let (path, draft) = (self.files.named_by(file)?, &mut *self.draft);
        let impedance::Loaded { measured, read, warnings } =
            impedance::load(&path, &choices::read(keys)?, self.band)?;
        self.files.note_read(&path, read);
        let (knots, left_out) = measured.knots(self.band, KNOT_TOLERANCE, MOST_KNOTS);
        draft.knots.extend(knots);
        draft.warnings.extend(warnings);
        if left_out > KNOT_TOLERANCE {
            draft.warnings.push(format!(
                "The measured impedance is rough from point to point, so the worst deviation may be understated by about {:.3} dB. Average the sweep.",
                20.0 * (1.0 + left_out).log10(),
            ));
        }
        draft.assumptions.push("Outside its sweep, the measured section is its best R‖C fit: for spin rejection, offset and recovery.".to_owned());
        let fit = measured.fit();
        let fitted = Section::new(Placement::Shunt, fit.r, fit.c);
        Ok(Section { measured: Some(Arc::new(measured)), ..fitted })
    }

    fn section(&mut self, field: &Field, placement: Placement, is_last: bool) -> Result<()> {
        let keys = field.keys(&keys::SECTION)?;
        if keys.any(&["columns", "units"]).is_some() {
            keys.require("file", "preamp.csv")?;
        }
        if keys.any(&["file", "r", "c"]).is_none() {
            let fault = "a section with no parts is an open circuit; give `r`, `c` or both";
            return Err(field.fault(fault));
        }
        let is_alone = keys.any(&["r", "c", "guard", "stray"]).is_none();
        if !(is_alone && placement == Placement::Shunt && is_last) {
            let fault =
                "a measured impedance stands alone, as the last section: `- shunt: {file: …}`";
            keys.forbid(&["file"], fault)?;
        }
        let measured = keys.read("file", |file| self.measured(file, &keys))?;
        let section = measured.unwrap_or(Section::new(placement, None, None));
        check_not_degenerate(&keys, placement)?;
        let receiver = &mut self.draft.design.receiver;
        if let Some(guard) = keys.get("guard") {
            if placement == Placement::Series {
                return Err(guard.fault("only a shunt can be guarded, since a guard drives the end that would be at ground"));
            }
            if receiver.follower().is_some() {
                return Err(guard.fault("this shunt is behind the follower, and only one ahead of it can be guarded; move it, or remove `guard`"));
            }
            self.undriven.get_or_insert_with(|| {
                guard.fault("a guard is driven by a follower's output, and this receiver has no follower; add `- follower: {}` after this section, or remove `guard`")
            });
        }
        let is_stray = keys.read("stray", Field::yes_or_no)?.unwrap_or(false);
        let index = receiver.stages.len();
        receiver.stages.push(Stage::Section(Section { is_stray, ..section }));
        self.draft.read_name(&keys, Some(index))?;
        self.draft.read_given(&keys, &Slot::of_section(index))
    }

    fn follower(&mut self, field: &Field) -> Result<()> {
        let receiver = &mut self.draft.design.receiver;
        if let Some((first, _)) = receiver.follower() {
            return Err(field.fault(format!(
                "this is a second follower, after stage {}, and a receiver has at most one; describe the last \
                 active stage as the `amplifier`",
                first + 1
            )));
        }
        let index = receiver.stages.len();
        receiver.stages.push(Stage::Follower(Follower::default()));
        self.undriven = None;
        self.draft.read_active(field, Some(index), &Slot::of_follower(index))
    }
}

/// Refuses a receiver that does not load the antenna by accident, or that a bias current would saturate.
fn check_paths(list: &Field, draft: &Draft, models: &[Model]) -> Result<()> {
    let receiver = &draft.design.receiver;
    let follower = receiver.follower().map(|(index, _)| index);
    if follower.is_none()
        && receiver.amplifier.capacitance == 0.0
        && receiver.sections().all(|(_, section)| section.placement == Placement::Series)
    {
        return Err(list.fault(
            "the ladder is open: nothing leads to ground, so no current flows and k_c is 1 for any antenna; \
             add a `shunt` section, or the amplifier's `capacitance`",
        ));
    }
    let has_bias = |input: &Floating| {
        let follower = follower.filter(|_| *input != Floating::Amplifier);
        draft.most(Slot::Input(follower, InputValue::BiasCurrent)) > 0.0
    };
    match receiver.floating(least_conductive(models)).find(has_bias).map(Floating::words) {
        Some([fault, remedy]) => {
            Err(list.fault(format!("{fault}, so its bias current would saturate it; {remedy}")))
        }
        None => Ok(()),
    }
}

/// Adds the receiver, the amplifier and their temperature to `draft`.
pub(super) fn read(
    top: &Fields,
    band: [f64; 2],
    models: &[Model],
    draft: &mut Draft,
    files: &mut Files,
) -> Result<()> {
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
    let mut reader = Reader { band, draft, files, undriven: None };
    for (item, number) in items.iter().zip(1..) {
        reader.stage(item, number == items.len())?;
    }
    reader.undriven.map_or(Ok(()), Err)?;
    top.read("amplifier", |field| {
        draft.read_active(field, None, &[Slot::AmplifierGain, Slot::AmplifierBandwidth])
    })?;
    let (arms, back) =
        (draft.design.antenna.geometry.kind.arms(), &mut draft.design.receiver.back_end);
    back.filter = top.read("filter", back_end::filter)?.unwrap_or(back.filter);
    back.adc = top.read("adc", |field| back_end::adc(field, arms, band))?;
    check_paths(list, draft, models)?;
    let receiver = &mut draft.design.receiver;
    receiver.temperature =
        top.quantity("temperature", TEMPERATURE)?.unwrap_or(receiver.temperature);
    if receiver.amplifier.capacitance > 0.0
        && receiver.sections().any(|(_, section)| section.measured.is_some())
    {
        draft.warnings.push("The amplifier's capacitance is added to the measured impedance. If the sweep already includes it, remove `amplifier.capacitance`.".to_owned());
    }
    Ok(())
}
