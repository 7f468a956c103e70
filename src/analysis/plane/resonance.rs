//! Where a guarded input resonates with the antenna, and whether that resonance grows.
//!
//! A guard that lags gives Z_in a negative real part, and the plasma makes Z_a inductive below its own frequency. The
//! modes of the two together are the zeros of Z_a + Z_in. By Nyquist's criterion, one of them grows for each time
//! that the sum's reactance rises through zero while its resistance is negative, less each time that it falls there.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::along::read_around_peaks;
use super::mesh::{Mesh, Piece, WIDEST_PANEL, panel_points};
use super::refiner::{Refiner, resolved};
use super::sampler::compass_search;
use super::sweep::Sweep;
use crate::analysis::cached;
use crate::impedance::{Electrode, Loading, Medium, Resonators};
use crate::problem::Circuit;
use crate::receiver::Receiver;

/// Above this many times the upper hybrid frequency, the antenna is a capacitor again.
const PAST_UPPER_HYBRID: f64 = 1.1;
/// From under every ion resonance to over the upper hybrid frequency of any ionosphere, Hz.
const ALL_FREQUENCIES: [f64; 2] = [10.0, 1e8];
/// A zero of the reactance is closed in on until that is under this share of the input's, or for so many steps.
const CANCELLED: f64 = 1e-9;
const MOST_STEPS: usize = 30;
/// A resonance that a design has moved is sought this far away, in nepers, and then at each of these.
const NEARBY: [f64; 7] = [1e-4, 1e-3, 5e-3, 0.02, 0.08, 0.25, 0.7];
/// The density changes by at most this factor between the altitudes that are read first. That moves a resonance
/// by less than the panel that a [`NegativeInput`] has to spare.
const DENSITY_STEP: f64 = 1.7;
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
    /// The index in [`Receiver::completions`].
    completion: usize,
}

#[derive(Clone, Copy)]
struct Point {
    frequency: f64,
    antenna: Complex64,
    input: Complex64,
    resonators: Resonators,
}

impl Point {
    fn new(medium: &Medium, loading: &Loading, frequency: f64, input: Complex64) -> Self {
        let (response, resonators) = medium.respond(frequency);
        Self {
            frequency,
            antenna: loading.source(&response, frequency).impedance(),
            input,
            resonators,
        }
    }

    fn reactance(&self) -> f64 {
        self.antenna.im + self.input.im
    }

    fn gain(&self) -> f64 {
        -self.input.re / self.antenna.re.max(f64::MIN_POSITIVE)
    }
}

/// The point between two at which the reactance is zero, by the Illinois variant of false position.
fn crossing([first, mut last]: [Point; 2], read: impl Fn(f64) -> Point) -> Point {
    let (mut far, mut far_reactance) = (first.frequency, first.reactance());
    for _ in 0..MOST_STEPS {
        let share = last.reactance() / (last.reactance() - far_reactance);
        let next = read(last.frequency + share * (far - last.frequency));
        if (next.reactance() > 0.0) == (last.reactance() > 0.0) {
            far_reactance /= 2.0;
        } else {
            (far, far_reactance) = (last.frequency, last.reactance());
        }
        last = next;
        if last.reactance().abs() <= CANCELLED * last.input.im.abs() {
            break;
        }
    }
    last
}

/// The gain of the resonance that lies near `frequency` (Hz); 0 if there is none.
fn followed(receiver: &Receiver, medium: &Medium, electrode: &Electrode, frequency: f64) -> f64 {
    let loading = medium.load(electrode);
    let read = |at: f64| {
        Point::new(medium, &loading, at, receiver.chain_to_follower(at).input_impedance())
    };
    let mut near = read(frequency);
    let is_above = near.reactance() > 0.0;
    for distance in NEARBY {
        let far = read(frequency * if is_above { -distance } else { distance }.exp());
        if (far.reactance() > 0.0) != is_above {
            return crossing([far, near], read).gain();
        }
        near = far;
    }
    0.0
}

/// Z_in of `receiver` at the points of panels across all frequencies: Hz and Ω.
fn input_impedances(receiver: &Receiver) -> Vec<(f64, Complex64)> {
    let with_impedance = |at: f64| (at, receiver.chain_to_follower(at).input_impedance());
    panel_points(ALL_FREQUENCIES, WIDEST_PANEL, []).into_iter().map(with_impedance).collect()
}

/// The least resistance of the input of any of the completions of `receiver`, at any frequency, Ω.
pub(crate) fn least_resistance(receiver: &Receiver) -> f64 {
    let impedances = receiver.completions().into_iter().flat_map(|it| input_impedances(&it));
    impedances.map(|(_, impedance)| impedance.re).fold(f64::INFINITY, f64::min)
}

/// One of a receiver's completions, with Z_in at the frequencies where its resistance is negative, and a panel
/// beyond them.
struct NegativeInput {
    receiver: Receiver,
    completion: usize,
    impedances: Vec<(f64, Complex64)>,
}

impl NegativeInput {
    /// A completion whose resistance is nowhere negative is left out, since no antenna can make it oscillate.
    fn all(receiver: &Receiver) -> Vec<Self> {
        let negative_part = |(completion, receiver): (usize, Receiver)| {
            let all = input_impedances(&receiver);
            let is_negative = |(_, impedance): &(f64, Complex64)| impedance.re < 0.0;
            let (first, last) =
                (all.iter().position(is_negative)?, all.iter().rposition(is_negative)?);
            let kept =
                (first & !1).saturating_sub(2)..=(last.next_multiple_of(2) + 2).min(all.len() - 1);
            Some(Self { receiver, completion, impedances: all[kept].to_vec() })
        };
        receiver.completions().into_iter().enumerate().filter_map(negative_part).collect()
    }

    /// The gain and the frequency of its strongest resonance in one medium.
    fn strongest(&self, medium: &Medium, loading: &Loading) -> Option<(f64, f64)> {
        let with_input =
            |(frequency, input): (f64, Complex64)| Point::new(medium, loading, frequency, input);
        let read =
            |at: f64| with_input((at, self.receiver.chain_to_follower(at).input_impedance()));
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
                if found.gain() > 1.0 {
                    growing += if is_rising { 1 } else { -1 };
                }
                if is_rising {
                    resonances.push((found.gain(), found.frequency));
                }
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

    /// Its resonances up the altitudes of `piece`, and at the strongest place between them.
    fn resonances(&self, mesh: &Mesh, circuit: &Circuit, piece: &Piece) -> Vec<Resonance> {
        let (case, completion) = (piece.case, self.completion);
        let placed = |altitude: f64, medium: &Medium, loading: &Loading| {
            let (gain, frequency) = self.strongest(medium, loading)?;
            Some(Resonance { gain, case, altitude, frequency, completion })
        };
        let of_sweep =
            |sweep: &Sweep| placed(sweep.altitude, &sweep.medium, &sweep.load(&circuit.electrode));
        let mut found =
            read_around_peaks(&mesh.bare_sweeps(piece), DENSITY_STEP, of_sweep, |found| found.gain);
        if let Some(best) = strongest(&found).filter(|best| best.gain > NEGLIGIBLE) {
            let at = |altitude: f64| {
                let medium = mesh.medium(case, altitude);
                placed(altitude, &medium, &medium.load(&circuit.electrode))
            };
            let gain = |[altitude]: [f64; 1]| {
                followed(
                    &self.receiver,
                    &mesh.medium(case, altitude),
                    &circuit.electrode,
                    best.frequency,
                )
            };
            let step = piece.step_at(best.altitude);
            found.extend(at(compass_search([best.altitude], [step], [mesh.altitude], &gain).0[0]));
        }
        found
    }
}

/// The one with the most gain.
pub(crate) fn strongest(resonances: &[Resonance]) -> Option<Resonance> {
    resonances.iter().copied().max_by(|a, b| a.gain.total_cmp(&b.gain))
}

impl Resonance {
    /// Its gain under `circuit`, at whatever frequency nearby that has moved it to; 0 if it is gone. `medium` is its
    /// own. The gain of a damped input is negative, which shows a search how far it is from oscillating.
    pub fn gain_under(&self, medium: &Medium, circuit: &Circuit) -> f64 {
        // It may have been found with another follower, which has more completions.
        let mut completions = circuit.design.receiver.completions();
        let receiver = completions.swap_remove(self.completion % completions.len());
        followed(&receiver, medium, &circuit.electrode, self.frequency)
    }
}

impl Mesh {
    /// For each piece, the resonances at any frequency of an input that has a negative resistance.
    pub fn resonances(&self, circuit: &Circuit) -> Vec<Vec<Resonance>> {
        let inputs = NegativeInput::all(&circuit.design.receiver);
        if inputs.is_empty() {
            return Vec::new();
        }
        self.map_pieces(&self.pieces, |_, piece| {
            inputs.iter().flat_map(|input| input.resonances(self, circuit, piece)).collect()
        })
    }

    /// The strongest of those in each piece.
    pub fn strongest_resonances(&self, circuit: &Circuit) -> Vec<Resonance> {
        let find = || self.resonances(circuit).iter().filter_map(|all| strongest(all)).collect();
        cached(&self.memos.of(circuit).resonances, find).clone()
    }
}
