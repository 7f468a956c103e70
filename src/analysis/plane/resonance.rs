//! Where a guarded input resonates with the antenna, and whether that resonance grows.
//!
//! A guard that lags gives Z_in a negative real part, and the plasma makes Z_a inductive below its own frequency. The
//! modes of the two together are the zeros of Z_a + Z_in. By Nyquist's criterion, one of them grows for each time
//! that the sum's reactance rises through zero while its resistance is negative, less each time that it falls there.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::mesh::{Mesh, WIDEST_PANEL, panel_points};
use super::refiner::{Refiner, resolved};
use super::sampler::compass_search;
use crate::impedance::{Loading, Medium, Resonators};
use crate::problem::Circuit;
use crate::receiver::Receiver;

/// Above this many times the upper hybrid frequency, the antenna is a capacitor again.
const PAST_UPPER_HYBRID: f64 = 1.1;
/// The steps that close in on a zero of the reactance, which is nearly straight between two points of a sweep.
const SECANT_STEPS: usize = 6;
/// A resonance with less gain at the mesh's altitudes cannot reach 1 between them.
const NEGLIGIBLE: f64 = 0.1;

/// A frequency at which the reactances of the antenna and the input cancel.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Resonance {
    /// The input's negative resistance over the antenna's resistance. Above 1, it oscillates.
    pub gain: f64,
    /// The index in `Mesh::cases`.
    pub case: usize,
    /// m.
    pub altitude: f64,
    /// Hz.
    pub frequency: f64,
}

#[derive(Clone, Copy)]
struct Point {
    frequency: f64,
    antenna: Complex64,
    input: Complex64,
    resonators: Resonators,
}

impl Point {
    fn reactance(&self) -> f64 {
        self.antenna.im + self.input.im
    }

    fn gain(&self) -> f64 {
        -self.input.re / self.antenna.re.max(f64::MIN_POSITIVE)
    }
}

/// The point between two at which the reactance is zero, by the method of false position.
fn crossing(mut ends: [Point; 2], read: impl Fn(f64) -> Point) -> Point {
    let mut found = ends[0];
    for _ in 0..SECANT_STEPS {
        let [a, b] = &ends;
        let share = a.reactance() / (a.reactance() - b.reactance());
        found = read(a.frequency + share * (b.frequency - a.frequency));
        ends[usize::from((found.reactance() > 0.0) != (ends[0].reactance() > 0.0))] = found;
    }
    found
}

/// A receiver's Z_in at the frequencies where its resistance is negative, and a panel beyond them.
pub(crate) struct GuardedInput<'a> {
    receiver: &'a Receiver,
    /// The points of panels: Hz and Ω.
    impedances: Vec<(f64, Complex64)>,
}

impl<'a> GuardedInput<'a> {
    /// `None` if its resistance is nowhere negative within `range` (Hz), so that no antenna can make it oscillate there.
    pub fn new(receiver: &'a Receiver, range: [f64; 2]) -> Option<Self> {
        let with_impedance = |at: f64| (at, receiver.chain(at).input_impedance());
        let all: Vec<_> =
            panel_points(range, WIDEST_PANEL, []).into_iter().map(with_impedance).collect();
        let is_negative = |(_, impedance): &(f64, Complex64)| impedance.re < 0.0;
        let (first, last) = (all.iter().position(is_negative)?, all.iter().rposition(is_negative)?);
        let kept =
            (first & !1).saturating_sub(2)..=(last.next_multiple_of(2) + 2).min(all.len() - 1);
        Some(Self { receiver, impedances: all[kept].to_vec() })
    }

    /// Its most negative resistance, Ω.
    pub fn least_resistance(&self) -> f64 {
        self.impedances.iter().map(|(_, impedance)| impedance.re).fold(0.0, f64::min)
    }

    /// The gain and the frequency of its strongest resonance in one medium.
    fn strongest(&self, medium: &Medium, loading: &Loading) -> Option<(f64, f64)> {
        let with_input = |(frequency, input): (f64, Complex64)| {
            let (response, resonators) = medium.respond(frequency);
            let antenna = loading.source(&response, frequency).impedance();
            Point { frequency, antenna, input, resonators }
        };
        let read = |at: f64| with_input((at, self.receiver.chain(at).input_impedance()));
        let plasma = &medium.plasma;
        let top = PAST_UPPER_HYBRID
            * (plasma.omega_pe_squared() + plasma.omega_ce().powi(2)).sqrt()
            / TAU;
        let count = self.impedances.partition_point(|(at, _)| *at < top).next_multiple_of(2) + 1;
        let (mut last, mut resonances, mut growing) = (None::<Point>, Vec::new(), 0);
        let emit = |next: &Point| {
            let is_rising = next.reactance() > 0.0;
            let before = last.replace(*next).filter(|last| (last.reactance() > 0.0) != is_rising);
            // Most falls are at a peak of Z_a, whose own resistance is far too high to matter.
            if let Some(before) =
                before.filter(|at| is_rising || at.gain().max(next.gain()) > NEGLIGIBLE)
            {
                let found = crossing([before, *next], read);
                growing += i32::from(found.gain() > 1.0) * if is_rising { 1 } else { -1 };
                resonances.extend(is_rising.then_some((found.gain(), found.frequency)));
            }
        };
        Refiner {
            between: |a: &Point, b: &Point| read((a.frequency * b.frequency).sqrt()),
            smooth: |a: &Point, b: &Point| resolved(&a.resonators, &b.resonators),
            emit,
        }
        .run(self.impedances.iter().take(count).copied().map(with_input));
        let real = resonances.into_iter().filter(|(gain, _)| growing > 0 || *gain <= 1.0);
        real.max_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// Its strongest resonance in one case, at one `altitude`.
    pub fn resonance(
        &self,
        mesh: &Mesh,
        circuit: &Circuit,
        case: usize,
        altitude: f64,
    ) -> Option<Resonance> {
        let medium = mesh.medium(case, altitude);
        let (gain, frequency) = self.strongest(&medium, &medium.load(&circuit.electrode))?;
        Some(Resonance { gain, case, altitude, frequency })
    }

    /// Its resonances at each altitude of the mesh, and at the strongest place between them. If it `is_in_band`, the
    /// altitudes at which the antenna is a capacitor across the band are passed over.
    pub fn resonances(&self, mesh: &Mesh, circuit: &Circuit, is_in_band: bool) -> Vec<Resonance> {
        let of_each = mesh.map_pieces(&mesh.pieces, |_, piece| {
            let sweeps = if is_in_band { mesh.sweeps(piece) } else { mesh.bare_sweeps(piece) };
            let (case, mut found) = (piece.case, Vec::new());
            for sweep in sweeps.iter() {
                let loading = sweep.load(&circuit.electrode);
                if (!is_in_band || sweep.is_inductive(&circuit.electrode, &loading))
                    && let Some((gain, frequency)) = self.strongest(&sweep.medium, &loading)
                {
                    found.push(Resonance { gain, case, altitude: sweep.altitude, frequency });
                }
            }
            if let Some(best) = strongest(&found).filter(|best| best.gain > NEGLIGIBLE) {
                let at = |altitude: f64| self.resonance(mesh, circuit, case, altitude);
                let gain = |[altitude]: [f64; 1]| at(altitude).map_or(0.0, |found| found.gain);
                let step = piece.step_at(best.altitude);
                found.extend(at(
                    compass_search([best.altitude], [step], [mesh.altitude], &gain).0[0]
                ));
            }
            found
        });
        of_each.concat()
    }
}

/// The one with the most gain.
pub(crate) fn strongest(resonances: &[Resonance]) -> Option<Resonance> {
    resonances.iter().copied().max_by(|a, b| a.gain.total_cmp(&b.gain))
}

impl Mesh {
    /// The strongest resonance in the band, at any altitude and in any case.
    pub fn resonance_in_band(&self, circuit: &Circuit) -> Option<Resonance> {
        let input = GuardedInput::new(&circuit.design.receiver, self.band)?;
        strongest(&input.resonances(self, circuit, true))
    }

    /// The gain of the strongest resonance in the band in one case, at one `altitude`; 0 with none.
    pub(in crate::analysis) fn loop_gain_at(
        &self,
        circuit: &Circuit,
        case: usize,
        altitude: f64,
    ) -> f64 {
        let input = GuardedInput::new(&circuit.design.receiver, self.band);
        let found = input.and_then(|input| input.resonance(self, circuit, case, altitude));
        found.map_or(0.0, |found| found.gain.max(0.0))
    }
}
