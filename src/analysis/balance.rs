//! The common-mode rejection of a pair whose arms differ by their mismatch.
//!
//! A common voltage comes out as the difference of the arms' 1/k_c. With each value x_i of one arm high by δ_i and that
//! of the other low by as much, that difference is at most 2·Σ δ_i·|∂ ln k_c/∂x_i| of what a signal gives.
//! In sunlight one arm passes through the body's shadow, which adds |ln(k_lit/k_dark)|, with k = A + C·Z_a.

use num_complex::Complex64;

use super::plane::{
    Extreme, Measure, Mesh, Sweep, compass_search, curve_frequencies, log_steps, read_around_peaks,
    sample,
};
use crate::antenna::field::{self, FreeSpace};
use crate::impedance::{Medium, Signs, Sources};
use crate::problem::{Circuit, Design, Role, Slot};
use crate::receiver::Chain;
use crate::units::to_db;

/// A derivative is taken over this share of a mismatch.
const NUDGE: f64 = 1e-4;
/// The frequencies at which the altitudes are tried, before the worst places are climbed from.
const COLUMNS: usize = 12;
const CLIMBED: usize = 3;
/// The plasma changes by at most this factor between the altitudes that are read first.
const PLASMA_STEP: f64 = 1.5;

/// Why the arms differ.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Difference {
    Mismatch(Slot),
    /// One is lit, and the other is in the body's shadow.
    Shadow,
}

impl Difference {
    /// The name in results.
    pub fn label(self) -> String {
        match self {
            Self::Mismatch(slot) => slot.label(),
            Self::Shadow => "the body's shadow".to_owned(),
        }
    }
}

/// One arm with one value nudged.
struct Nudged {
    slot: Slot,
    design: Design,
    /// `None` if the value is the receiver's.
    free_space: Option<FreeSpace>,
}

/// How much the field solver's C_p0, h_0 and h_∞ change with each nudged size.
type Changes = Vec<(Slot, [f64; 3])>;

fn parts(free_space: FreeSpace) -> [f64; 3] {
    [free_space.capacitance, free_space.effective_height, free_space.dense_height]
}

/// `design` with each value of its mismatch nudged in turn.
fn nudges(design: &Design) -> impl Iterator<Item = (Slot, Design)> {
    design.context.mismatch.iter().map(|&(slot, tolerance)| {
        let value = design.get(slot);
        // A guard that is at the whole can only go down.
        let side = if value > 0.0 { -NUDGE } else { NUDGE };
        let mut nudged = design.clone();
        nudged.set(slot, tolerance.apply(value, side));
        (slot, nudged)
    })
}

/// The solver is asked itself, since a nudge may leave the range over which it is interpolated.
fn changes(design: &Design) -> Changes {
    let solve = |design: &Design| field::solve(&design.antenna.geometry).ok().map(parts);
    let mut sizes = nudges(design).filter(|(slot, ..)| slot.is_shape()).peekable();
    let Some(own) = sizes.peek().and_then(|_| solve(design)) else { return Vec::new() };
    let change = |(slot, nudged): (Slot, Design)| {
        Some((slot, solve(&nudged).map(|new| [0, 1, 2].map(|i| new[i] - own[i]))?))
    };
    sizes.filter_map(change).collect()
}

/// One arm, and the same with each of its values nudged.
struct Arms<'a> {
    circuit: &'a Circuit<'a>,
    nudged: Vec<Nudged>,
}

impl<'a> Arms<'a> {
    fn new(circuit: &'a Circuit<'a>, changes: &Changes) -> Self {
        let nudged = |(slot, design): (Slot, Design)| {
            let change = changes.iter().find(|(own, _)| *own == slot).map_or([0.0; 3], |own| own.1);
            let [capacitance, effective_height, dense_height] =
                [0, 1, 2].map(|i| parts(circuit.free_space)[i] + change[i]);
            let moved = design.antenna.overriding(FreeSpace {
                capacitance,
                effective_height,
                dense_height,
            });
            Nudged { slot, design, free_space: (slot.role() != Role::Network).then_some(moved) }
        };
        Self { circuit, nudged: nudges(circuit.design).map(nudged).collect() }
    }

    /// At each of `frequencies`, the chain of the arm itself and then of each nudged one.
    fn chains(&self, frequencies: &[f64]) -> Vec<Vec<Chain>> {
        let designs =
            [self.circuit.design].into_iter().chain(self.nudged.iter().map(|arm| &arm.design));
        frequencies
            .iter()
            .map(|at| designs.clone().map(|design| design.receiver.chain(*at)).collect())
            .collect()
    }

    /// Gives `add` the index of each of `frequencies`, each difference, and its term in `medium`.
    fn terms(
        &self,
        medium: &Medium,
        frequencies: &[f64],
        chains: &[Vec<Chain>],
        add: &mut dyn FnMut(usize, Difference, f64),
    ) {
        let sources = |medium: &Medium, circuit: &Circuit| {
            sample(medium, &medium.load(&circuit.electrode), frequencies)
        };
        let k = |source: &Sources<f64>, chain: &Chain| {
            chain.coefficient(Complex64::from(source.impedance)) * source.height_ratio
        };
        let own = sources(medium, self.circuit);
        let shaded = medium.shaded().map(|shaded| sources(&shaded, self.circuit));
        for (column, dark) in shaded.iter().flatten().enumerate() {
            let [lit, dark] =
                [&own[column], dark].map(|it| chains[column][0].coefficient(it.impedance.into()));
            add(column, Difference::Shadow, (lit / dark).ln().norm());
        }
        for (value, arm) in self.nudged.iter().enumerate() {
            let moved = arm
                .free_space
                .map(|free_space| sources(medium, &Circuit::new(&arm.design, free_space)));
            for (column, (chains, source)) in
                chains.iter().zip(moved.as_ref().unwrap_or(&own)).enumerate()
            {
                let (before, after) = (k(&own[column], &chains[0]), k(source, &chains[value + 1]));
                add(
                    column,
                    Difference::Mismatch(arm.slot),
                    2.0 / NUDGE * ((after - before).norm_sqr() / before.norm_sqr()).sqrt(),
                );
            }
        }
    }

    /// The sum of the terms at each of `frequencies`.
    fn sums(&self, medium: &Medium, frequencies: &[f64], chains: &[Vec<Chain>]) -> Vec<f64> {
        let mut sums = vec![0.0; frequencies.len()];
        self.terms(medium, frequencies, chains, &mut |column, _, term| sums[column] += term);
        sums
    }

    fn sum_at(&self, medium: &Medium, frequency: f64) -> f64 {
        self.sums(medium, &[frequency], &self.chains(&[frequency]))[0]
    }

    /// For each piece of the mesh, the largest sum at any of `frequencies`. It stands as the value of a `High` extreme.
    fn peaks(&self, mesh: &Mesh, frequencies: &[f64]) -> Vec<Extreme> {
        let chains = self.chains(frequencies);
        let of_each = mesh.map_pieces(&mesh.pieces, |_, piece| {
            let read = |sweep: &Sweep| {
                let (measure, case, altitude) = (Measure::High, piece.case, sweep.altitude);
                let sums =
                    self.sums(&sweep.medium, frequencies, &chains).into_iter().zip(frequencies);
                sums.map(|(value, &frequency)| Extreme {
                    measure,
                    value,
                    case,
                    altitude,
                    frequency,
                })
                .reduce(Extreme::or_higher)
            };
            let found =
                read_around_peaks(&mesh.bare_sweeps(piece), PLASMA_STEP, read, |at| at.value);
            found.into_iter().reduce(Extreme::or_higher)
        });
        of_each.into_iter().flatten().collect()
    }

    /// At each of `frequencies`, the largest sum at any altitude of the mesh.
    fn curve(&self, mesh: &Mesh, frequencies: &[f64]) -> Vec<f64> {
        let chains = self.chains(frequencies);
        let larger =
            |a: Vec<f64>, b: Vec<f64>| a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect();
        let of_each = mesh.map_pieces(&mesh.pieces, |_, piece| {
            let sweeps = mesh.bare_sweeps(piece);
            sweeps.iter().map(|sweep| self.sums(&sweep.medium, frequencies, &chains)).reduce(larger)
        });
        of_each.into_iter().flatten().reduce(larger).expect("a mesh has a piece")
    }
}

fn decibels(sum: f64) -> f64 {
    -to_db(sum)
}

/// The point at which the rejection is least.
#[derive(Debug, Clone)]
pub(crate) struct Imbalance {
    at: Extreme,
    medium: Medium,
    changes: Changes,
}

impl Imbalance {
    /// It is sought on a grid, and at the notches of k_c, which are too narrow for one.
    pub fn worst(mesh: &Mesh, circuit: &Circuit) -> Self {
        let changes = changes(circuit.design);
        let arms = Arms::new(circuit, &changes);
        let sum = |case: usize, altitude: f64, frequency: f64| {
            arms.sum_at(&mesh.medium(case, altitude), frequency)
        };
        let on_grid = arms.peaks(mesh, &log_steps(mesh.band, COLUMNS)).into_iter();
        let notches = mesh.extremes(circuit, Measure::Low, f64::NEG_INFINITY).into_iter();
        let mut starts: Vec<Extreme> = on_grid
            .chain(
                notches.map(|at| Extreme { value: sum(at.case, at.altitude, at.frequency), ..at }),
            )
            .collect();
        starts.sort_by(|a, b| b.value.total_cmp(&a.value));
        let climbed = |(start, signs): (&Extreme, Signs)| {
            let medium = |altitude: f64| mesh.medium(start.case, altitude).signed(signs);
            let [low, high] = mesh.band;
            let steps = [
                (mesh.altitude[1] - mesh.altitude[0]) / 200.0,
                start.frequency * (high / low).ln() / COLUMNS as f64,
            ];
            let value = |[altitude, frequency]: [f64; 2]| arms.sum_at(&medium(altitude), frequency);
            let ([altitude, frequency], value) = compass_search(
                [start.altitude, start.frequency],
                steps,
                [mesh.altitude, mesh.band],
                &value,
            );
            (Extreme { value, altitude, frequency, ..*start }, medium(altitude))
        };
        let signs = mesh.signs(circuit);
        let signed = starts
            .iter()
            .take(CLIMBED)
            .flat_map(|start| signs.iter().map(move |signs| (start, *signs)));
        let highest = signed.map(climbed).max_by(|a, b| a.0.value.total_cmp(&b.0.value));
        let (at, medium) = highest.expect("a mesh has a piece");
        Self { at, medium, changes }
    }

    /// The CMRR of `circuit` there, dB.
    pub fn rejection(&self, circuit: &Circuit) -> f64 {
        decibels(Arms::new(circuit, &self.changes).sum_at(&self.medium, self.at.frequency))
    }
}

/// The common-mode rejection of one design.
#[derive(Debug, Clone)]
pub(crate) struct Balance {
    /// Where it is least. Its value is the CMRR, dB.
    pub worst: Extreme,
    /// Each difference with its share of the imbalance there, the largest first.
    pub shares: Vec<(Difference, f64)>,
    /// Hz, and the least CMRR over the flight at that frequency, dB.
    pub curve: Vec<[f64; 2]>,
}

impl Balance {
    /// From the point at which it is least.
    pub(super) fn at(mesh: &Mesh, circuit: &Circuit, least: &Imbalance) -> Self {
        let Imbalance { at, medium, changes } = least.clone();
        let (arms, mut shares) = (Arms::new(circuit, &changes), Vec::new());
        let chains = arms.chains(&[at.frequency]);
        arms.terms(&medium, &[at.frequency], &chains, &mut |_, difference, term| {
            shares.push((difference, term / at.value));
        });
        shares.sort_by(|a, b| b.1.total_cmp(&a.1));
        let frequencies = curve_frequencies(mesh.band, &[at]);
        let point = |(&frequency, sum): (&f64, f64)| {
            [frequency, decibels(if frequency == at.frequency { sum.max(at.value) } else { sum })]
        };
        let curve = frequencies.iter().zip(arms.curve(mesh, &frequencies)).map(point).collect();
        Self { worst: Extreme { value: decibels(at.value), ..at }, shares, curve }
    }
}
