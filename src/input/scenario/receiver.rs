//! The `receiver` and `amplifier` blocks, and what follows them.

use std::sync::Arc;

use super::files::Files;
use super::network::Rung;
use super::parts::{self, Choice};
use super::place::Place;
use super::quantity::TEMPERATURE;
use super::value::Draft;
use super::{back_end, choices};
use crate::error::{Error, Result};
use crate::impedance::Model;
use crate::input::{caps, impedance};
use crate::problem::{Flight, InputValue, Slot, least_conductive};
use crate::receiver::{Floating, Follower, Placement, Section, Stage};
use crate::run::keys::{self, Block, DesignValue, Keys};
use crate::units;
use crate::units::to_db;

/// A bend of a measured admittance by more than this share, 0.004 dB, gets a point of its own.
const KNOT_TOLERANCE: f64 = 5e-4;
const MOST_KNOTS: usize = 400;

/// Refuses a part of no or of infinite impedance.
pub(super) fn check_not_degenerate(
    place: &Place,
    keys: &keys::Section,
    placement: Placement,
) -> Result<()> {
    for (slot, value) in [(Slot::Resistor(0), &keys.r), (Slot::Capacitor(0), &keys.c)] {
        let Some(DesignValue::Plain(text)) = value else { continue };
        let is_infinite = units::is_infinite(text);
        if !is_infinite && units::parse(text, slot.dimension()) != Ok(0.0) {
            continue;
        }
        let is_short = is_infinite == matches!(slot, Slot::Capacitor(_));
        return Err(place.key(slot.key()).fault(match (is_short, placement) {
            (true, Placement::Shunt) => "this shorts the signal to ground, so none reaches the amplifier; give a finite value above zero",
            (true, Placement::Series) => "this shorts the section, which is then a plain wire; remove the section",
            (false, Placement::Series) if keys.r.is_none() || keys.c.is_none() => "this leaves the ladder open, so no signal reaches the amplifier; give a finite value above zero",
            (false, _) => "this part is an open circuit; leave it out",
        }));
    }
    Ok(())
}

/// A measured section, which is read from its file once for all variants of the receiver.
pub(super) struct MeasuredSection {
    section: Section,
    /// The file's absolute path.
    file: Option<keys::Text>,
    knots: Vec<f64>,
    warnings: Vec<String>,
}

/// The files that a receiver names, and what they hold.
pub(super) struct ReceiverFiles {
    pub files: Files,
    pub measured: Option<MeasuredSection>,
}

/// One list of stages, as it is read.
struct Reader<'a> {
    band: [f64; 2],
    draft: &'a mut Draft,
    files: &'a mut ReceiverFiles,
    choice: &'a Choice,
    arrangement: &'a [Rung],
    /// The keys of the sections that the network stands for.
    written_out: Vec<keys::Stage>,
    /// The place of the first guard, until a follower comes to drive it.
    undriven: Option<Place<'a>>,
}

impl<'a> Reader<'a> {
    fn stage(&mut self, place: &Place<'a>, stage: &mut keys::Stage, is_last: bool) -> Result<()> {
        match (&mut stage.series, &mut stage.shunt, &mut stage.follower, &stage.network) {
            (Some(keys), None, None, None) => self.section(&place.key("series"), keys, Placement::Series, is_last),
            (None, Some(keys), None, None) => self.section(&place.key("shunt"), keys, Placement::Shunt, is_last),
            (None, None, Some(keys), None) => self.follower(&place.key("follower"), keys),
            (None, None, None, Some(keys)) => self.network(&place.key("network"), keys),
            _ => Err(place.fault(
                "a stage is either `series` or `shunt`, or a `follower` or a `network`; start each with its own `- `",
            )),
        }
    }

    fn network(&mut self, place: &Place<'a>, network: &keys::Network) -> Result<()> {
        let first = self.draft.design.receiver.stages.len();
        self.draft.network = Some(first..first + self.arrangement.len());
        for rung in self.arrangement {
            let (mut section, mut stage) = (rung.keys(network), keys::Stage::default());
            self.section(place, &mut section, rung.placement, false)?;
            match rung.placement {
                Placement::Series => stage.series = Some(section),
                Placement::Shunt => stage.shunt = Some(section),
            }
            self.written_out.push(stage);
        }
        Ok(())
    }

    /// Reads the file that these `keys` name.
    fn load(&mut self, place: &Place, keys: &keys::Section) -> Result<MeasuredSection> {
        let (files, mut file) = (&mut self.files.files, keys.file.clone());
        let path = files.named(file.get_or_insert_with(|| "".into()), &place.key("file"))?;
        let impedance::Loaded { measured, read, mut warnings } =
            impedance::load(&path, &choices::read(&keys.columns, &keys.units), self.band)?;
        files.note_read(&path, read);
        let (knots, left_out) = measured.knots(self.band, KNOT_TOLERANCE, MOST_KNOTS);
        if left_out > KNOT_TOLERANCE {
            warnings.push(format!(
                "The measured impedance is rough from point to point, so the worst deviation may be understated by about {:.3} dB. Average the sweep.",
                to_db(1.0 + left_out),
            ));
        }
        let fit = measured.fit();
        let fitted = Section::new(Placement::Shunt, fit.r, fit.c);
        let section = Section { measured: Some(Arc::new(measured)), ..fitted };
        Ok(MeasuredSection { section, file, knots, warnings })
    }

    /// The section whose impedance is in the file that these `keys` name.
    fn measured(&mut self, place: &Place, keys: &mut keys::Section) -> Result<Section> {
        let known = self.files.measured.take().map_or_else(|| self.load(place, keys), Ok)?;
        let known = self.files.measured.insert(known);
        keys.file.clone_from(&known.file);
        self.draft.knots.extend(&known.knots);
        self.draft.warnings.extend_from_slice(&known.warnings);
        self.draft.assumptions.push("Outside its sweep, the measured section is its best R‖C fit: for spin rejection, offset and recovery.".to_owned());
        Ok(known.section.clone())
    }

    fn section(
        &mut self,
        place: &Place<'a>,
        keys: &mut keys::Section,
        placement: Placement,
        is_last: bool,
    ) -> Result<()> {
        if keys.file.is_none() && (keys.columns.is_some() || keys.units.is_some()) {
            return Err(place.missing("file", "preamp.csv"));
        }
        let has_parts = keys.r.is_some() || keys.c.is_some();
        if keys.file.is_none() && !has_parts {
            let fault = "a section with no parts is an open circuit; give `r`, `c` or both";
            return Err(place.fault(fault));
        }
        let is_alone = !has_parts && keys.guard.is_none() && keys.stray.is_none();
        if !(is_alone && placement == Placement::Shunt && is_last) {
            let fault =
                "a measured impedance stands alone, as the last section: `- shunt: {file: …}`";
            place.forbid("file", &keys.file, fault)?;
        }
        let section = match keys.file {
            Some(_) => self.measured(place, keys)?,
            None => Section::new(placement, None, None),
        };
        check_not_degenerate(place, keys, placement)?;
        let receiver = &mut self.draft.design.receiver;
        if keys.guard.is_some() {
            let guard = place.key("guard");
            if placement == Placement::Series {
                return Err(guard.fault("only a shunt can be guarded, since a guard drives the end that would be at ground"));
            }
            if receiver.follower().is_some() {
                return Err(guard.fault("this shunt is behind the follower, and only one ahead of it can be guarded; move it, or remove `guard`"));
            }
            self.undriven.get_or_insert(guard);
        }
        let is_stray = place.yes_or_no("stray", &keys.stray)?.unwrap_or(false);
        let index = receiver.stages.len();
        receiver.stages.push(Stage::Section(Section { is_stray, ..section }));
        self.draft.name_part(Some(index), &keys.part);
        self.draft.read_block(keys.values(index), place)
    }

    fn follower(&mut self, place: &Place, keys: &mut keys::Follower) -> Result<()> {
        let receiver = &mut self.draft.design.receiver;
        if let Some((first, _)) = receiver.follower() {
            return Err(place.fault(format!(
                "this is a second follower, after stage {}, and a receiver has at most one; describe the last \
                 active stage as the `amplifier`",
                first + 1
            )));
        }
        let index = receiver.stages.len();
        receiver.stages.push(Stage::Follower(Follower::default()));
        self.undriven = None;
        parts::read(keys, index, self.choice.follower, place, self.draft)?;
        self.draft.name_part(Some(index), &keys.part);
        if keys.bandwidth.is_none() {
            let fault = "a phase margin places the second pole from the follower's `bandwidth`; add that, or remove this key";
            place.forbid("phase_margin", &keys.phase_margin, fault)?;
        }
        Ok(())
    }
}

/// Refuses a receiver that does not load the antenna by accident, or that a bias current would saturate.
fn check_paths(list: &Place, draft: &Draft, models: &[Model]) -> Result<()> {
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

/// Adds the receiver, the amplifier and their temperature to `draft`. In `keys`, the `choice` takes the place
/// of the lists of parts, and the `arrangement` that of the network.
pub(super) fn read(
    keys: &mut Keys,
    top: &Place,
    (choice, arrangement): (&Choice, &[Rung]),
    flight: &Flight,
    draft: &mut Draft,
    files: &mut ReceiverFiles,
) -> Result<()> {
    let (list, band) = (top.key("receiver"), flight.band);
    let items = keys
        .receiver
        .as_mut()
        .ok_or_else(|| top.missing("receiver", "[shunt: {r: 10 MΩ, c: 10 pF}]"))?;
    let sections = items.iter().filter(|stage| stage.network.is_none()).count() + arrangement.len();
    if sections > caps::SECTIONS {
        return Err(list.locate(Error::too_large(format!(
            "the receiver has {sections} sections, past the limit of {}",
            caps::SECTIONS
        ))));
    }
    let mut reader =
        Reader { band, draft, files, choice, arrangement, written_out: Vec::new(), undriven: None };
    let count = items.len();
    for (index, stage) in items.iter_mut().enumerate() {
        reader.stage(&list.item(index), stage, index + 1 == count)?;
    }
    if let Some(guard) = reader.undriven {
        return Err(guard.fault("a guard is driven by a follower's output, and this receiver has no follower; add `- follower: {}` after this section, or remove `guard`"));
    }
    if let Some(index) = items.iter().position(|stage| stage.network.is_some()) {
        items.splice(index..=index, reader.written_out);
    }
    if let Some(amplifier) = &mut keys.amplifier {
        parts::read(amplifier, (), choice.amplifier, &top.key("amplifier"), draft)?;
        draft.name_part(None, &amplifier.part);
    }
    let (arms, back) =
        (draft.design.antenna.geometry.kind.arms(), &mut draft.design.receiver.back_end);
    back.filter = top.read("filter", &keys.filter, back_end::filter)?.unwrap_or(back.filter);
    back.adc = top.read("adc", &keys.adc, |place, adc| back_end::adc(place, adc, arms, band))?;
    check_paths(&list, draft, &flight.models)?;
    let receiver = &mut draft.design.receiver;
    receiver.temperature = top
        .optional("temperature", &keys.temperature, TEMPERATURE)?
        .unwrap_or(receiver.temperature);
    if receiver.amplifier.capacitance > 0.0
        && receiver.sections().any(|(_, section)| section.measured.is_some())
    {
        draft.warnings.push("The amplifier's capacitance is added to the measured impedance. If the sweep already includes it, remove `amplifier.capacitance`.".to_owned());
    }
    Ok(())
}
