//! k_c along a line of the rectangle, at points close enough to draw it through every resonance.
//!
//! Steps are halved until k_c and each resonator change by only a share of their own size. That
//! closes in on a pole and on a notch alike, to within 0.1 dB of its tip.

use num_complex::Complex64;

use super::mesh::Mesh;
use crate::impedance::{Loading, Medium, Resonators};
use crate::problem::Circuit;
use crate::receiver::Chain;

/// The largest step of k_c between two points, as a share of its size.
const COEFFICIENT_STEP: f64 = 0.25;
/// Likewise of a resonator, whose passage through zero is all that needs to be resolved.
const RESONATOR_STEP: f64 = 0.5;
/// How often a step may be halved.
const DEEPEST: u32 = 40;

/// k_c at one altitude (m) or frequency (Hz).
#[derive(Debug, Clone, Copy)]
pub(crate) struct Reading {
    pub at: f64,
    pub coefficient: Complex64,
}

impl Reading {
    /// 20·log10|k_c|.
    pub fn deviation(&self) -> f64 {
        10.0 * self.coefficient.norm_sqr().log10()
    }
}

type Traced = (Reading, Resonators);

fn traced(at: f64, medium: &Medium, loading: &Loading, chain: &Chain, frequency: f64) -> Traced {
    let (response, resonators) = medium.respond(frequency);
    (
        Reading { at, coefficient: loading.source(&response, frequency).coefficient(chain) },
        resonators,
    )
}

fn is_far(a: &Traced, b: &Traced) -> bool {
    let apart = |a: &Complex64, b: &Complex64, step: f64| {
        (a - b).norm_sqr() > step * step * a.norm_sqr().min(b.norm_sqr())
    };
    apart(&a.0.coefficient, &b.0.coefficient, COEFFICIENT_STEP)
        || a.1.iter().zip(&b.1).any(|(a, b)| apart(a, b, RESONATOR_STEP))
}

/// Adds the readings that are needed strictly between `a` and `b`.
fn fill(a: &Traced, b: &Traced, depth: u32, read: &impl Fn(f64) -> Traced, to: &mut Vec<Reading>) {
    let at = (a.0.at + b.0.at) / 2.0;
    if depth > 0 && a.0.at < at && at < b.0.at && is_far(a, b) {
        let middle = read(at);
        fill(a, &middle, depth - 1, read, to);
        to.push(middle.0);
        fill(&middle, b, depth - 1, read, to);
    }
}

fn follow(points: impl Iterator<Item = Traced>, read: impl Fn(f64) -> Traced) -> Vec<Reading> {
    let (mut readings, mut last) = (Vec::with_capacity(points.size_hint().0), None);
    for next in points {
        if let Some(last) = &last {
            fill(last, &next, DEEPEST, &read, &mut readings);
        }
        readings.push(next.0);
        last = Some(next);
    }
    readings
}

/// One case of one circuit, at some altitudes and some frequencies.
pub(crate) struct Tracer<'a> {
    mesh: &'a Mesh,
    circuit: &'a Circuit<'a>,
    case: usize,
    levels: Vec<(f64, Medium, Loading)>,
    chains: Vec<(f64, Chain)>,
}

impl<'a> Tracer<'a> {
    /// Every trace passes through `altitudes` (m) or `frequencies` (Hz), which rise.
    pub fn new(
        mesh: &'a Mesh,
        circuit: &'a Circuit<'a>,
        case: usize,
        altitudes: &[f64],
        frequencies: &[f64],
    ) -> Self {
        let level = |altitude: &f64| {
            let medium = mesh.medium(case, *altitude);
            (*altitude, medium, medium.load(&circuit.electrode))
        };
        let chain_at = |frequency: &f64| (*frequency, circuit.design.receiver.chain(*frequency));
        let (levels, chains) = (altitudes.iter().map(level), frequencies.iter().map(chain_at));
        Self { mesh, circuit, case, levels: levels.collect(), chains: chains.collect() }
    }

    /// From the lowest altitude to the highest, at one `frequency`.
    pub fn along_altitude(&self, frequency: f64) -> Vec<Reading> {
        let chain = self.circuit.design.receiver.chain(frequency);
        let known = self
            .levels
            .iter()
            .map(|(at, medium, loading)| traced(*at, medium, loading, &chain, frequency));
        follow(known, |altitude| {
            let medium = self.mesh.medium(self.case, altitude);
            traced(altitude, &medium, &medium.load(&self.circuit.electrode), &chain, frequency)
        })
    }

    /// From the lowest frequency to the highest, at one `altitude`.
    pub fn along_frequency(&self, altitude: f64) -> Vec<Reading> {
        let medium = self.mesh.medium(self.case, altitude);
        let loading = medium.load(&self.circuit.electrode);
        let read = |at: f64, chain: &Chain| traced(at, &medium, &loading, chain, at);
        let known = self.chains.iter().map(|(at, chain)| read(*at, chain));
        follow(known, |at| read(at, &self.circuit.design.receiver.chain(at)))
    }
}
