//! How an input oscillates with the plasma, and the resistor that would damp it.

use super::plane::{Mesh, Resonance, least_resistance, strongest};
use crate::problem::{Circuit, Design, Slot, Tolerance};
use crate::receiver::{Placement, Receiver, Section, Series, Stage};
use crate::units::{Dimension, kilometres, show_to};

/// The resistors that are tried as a cure, Ω.
const DAMPERS: [f64; 2] = [100.0, 1e7];
/// A cure leaves at most this gain, so that it also holds where the tolerances move it.
const DAMPED: f64 = 0.5;

/// An input that oscillates with the antenna somewhere in the flight.
#[derive(Debug, Clone)]
pub(crate) struct Oscillation {
    pub strongest: Resonance,
    /// The lowest and the highest frequency at which it oscillates anywhere, Hz.
    pub span: [f64; 2],
    /// Only a build at a corner of the tolerances does so.
    pub is_at_corner: bool,
    /// The least standard resistance at the [`Site`] that damps it, Ω.
    pub damper: Option<f64>,
}

/// Where a damping resistor goes.
enum Site {
    /// In place of the series resistor at this index, which has only shunts between it and the first guard.
    Instead(usize),
    /// Ahead of the first guard, or of the follower, at this index.
    Ahead(usize),
}

impl Site {
    fn of(receiver: &Receiver) -> Self {
        let is_in_loop = |stage: &Stage| stage.section().is_none_or(|own| own.guard.is_some());
        let first = receiver.stages.iter().position(is_in_loop).unwrap_or(0);
        let in_series = receiver
            .sections()
            .filter(|(index, section)| *index < first && section.placement == Placement::Series);
        match in_series.last() {
            Some((index, section)) if section.c.is_none() => Self::Instead(index),
            _ => Self::Ahead(first),
        }
    }
}

/// `design` with a damping resistor of this `resistance`; `None` if it has as much already.
fn damped(design: &Design, resistance: f64) -> Option<Design> {
    let mut design = design.clone();
    let damper = Stage::Section(Section::new(Placement::Series, Some(resistance), None));
    match Site::of(&design.receiver) {
        Site::Instead(index) if design.get(Slot::Resistor(index)) >= resistance => return None,
        Site::Instead(index) => design.receiver.stages[index] = damper,
        Site::Ahead(index) => design.receiver.stages.insert(index, damper),
    }
    Some(design)
}

/// The corner of the `tolerances` at which the input's resistance is least. A design that has no resonance of its
/// own may have one there. Only these `coordinates` move.
pub(super) fn least_stable(
    design: &Design,
    tolerances: &[(Slot, Tolerance)],
    coordinates: &[usize],
) -> Vec<f64> {
    let mut offsets = vec![0.0; tolerances.len()];
    for &index in coordinates {
        let [low, high] = [-1.0, 1.0].map(|offset| {
            offsets[index] = offset;
            least_resistance(&design.shifted(tolerances, &offsets).receiver)
        });
        offsets[index] = if low < high { -1.0 } else { 1.0 };
    }
    offsets
}

/// The least of [`DAMPERS`] that ends every resonance of `circuit`, though it has only a `share` of its value. Each
/// is first tried where the last one failed.
fn damper(mesh: &Mesh, circuit: &Circuit, share: f64, mut known: Resonance) -> Option<f64> {
    Series::E6.between(DAMPERS[0], DAMPERS[1]).into_iter().find(|resistance| {
        let Some(design) = damped(circuit.design, share * resistance) else { return false };
        let circuit = Circuit::new(&design, circuit.free_space);
        if known.gain_under(&mesh.medium(known.case, known.altitude), &circuit) > DAMPED {
            return false;
        }
        let left =
            strongest(&mesh.strongest_resonances(&circuit)).filter(|left| left.gain > DAMPED);
        known = left.unwrap_or(known);
        left.is_none()
    })
}

impl Oscillation {
    /// That of the `nominal` design, or else of the build with the `worst` loop gain. `None` if neither oscillates
    /// with the plasma.
    pub fn of(mesh: &Mesh, nominal: &Circuit, worst: &Circuit) -> Option<Self> {
        let of_build = |(circuit, is_at_corner): (&Circuit, bool)| {
            let mut found = mesh.resonances(circuit).concat();
            found.retain(|resonance| resonance.gain > 1.0);
            let (strongest, frequencies) =
                (strongest(&found)?, found.iter().map(|at| at.frequency));
            let span = [frequencies.clone().reduce(f64::min)?, frequencies.reduce(f64::max)?];
            // The resistor that is named must do so at the low end of its own tolerance too.
            let share = match Site::of(&nominal.design.receiver) {
                Site::Instead(index) => {
                    let [worst, nominal] =
                        [worst, nominal].map(|it| it.design.get(Slot::Resistor(index)));
                    worst / nominal
                }
                Site::Ahead(_) => 1.0,
            };
            Some(Self {
                strongest,
                span,
                is_at_corner,
                damper: damper(mesh, worst, share, strongest),
            })
        };
        [(nominal, false), (worst, true)].into_iter().find_map(of_build)
    }

    /// `at 920 kHz to 5.3 MHz`, and whether it needs the tolerances to.
    pub fn pitch(&self) -> String {
        let [low, high] = self.span.map(|end| show_to(end, Dimension::Frequency, 2));
        let span = if low == high { low } else { format!("{low} to {high}") };
        let corner = if self.is_at_corner { ", at a corner of its tolerances" } else { "" };
        format!("at {span}{corner}")
    }

    /// A sentence with the remedy for `receiver`.
    pub fn cure(&self, receiver: &Receiver) -> String {
        let resistance = self.damper.map(|r| show_to(r, Dimension::Resistance, 2));
        match (resistance, Site::of(receiver)) {
            (Some(r), Site::Instead(index)) => {
                format!("Raising R{} to {r} would damp it.", index + 1)
            }
            (Some(r), Site::Ahead(index)) => {
                format!("A series resistor of {r} ahead of stage {} would damp it.", index + 1)
            }
            (None, _) => {
                "No series resistor damps it; guard less, or use a faster follower.".to_owned()
            }
        }
    }

    pub fn warning(&self, mesh: &Mesh, receiver: &Receiver) -> String {
        let is_assumed = receiver.follower().is_some_and(|(_, own)| own.lacks_figures());
        let assumed = if is_assumed {
            " This is judged with assumed figures; give the follower's `phase_margin` and `differential_capacitance`."
        } else {
            ""
        };
        format!(
            "The input oscillates {}: its negative resistance outweighs the loss of the inductive plasma, most at {} \
             and {} in {}. {}{assumed}",
            self.pitch(),
            kilometres((self.strongest.altitude / 100.0).round() * 100.0),
            show_to(self.strongest.frequency, Dimension::Frequency, 2),
            mesh.label(self.strongest.case),
            self.cure(receiver),
        )
    }
}
