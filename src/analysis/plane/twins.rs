//! The signs of the antenna's bias, as twins of a mesh's cases.
//!
//! The emf and the bias current have no known sign, so every figure is the worst over both signs of each. A case
//! itself has neither. Most signs change nothing that counts, so a case gets a twin only for those that a few
//! samples show to matter. A twin's index follows those of the cases, and it shares its case's nodes.

use std::f64::consts::LN_10;

use num_complex::Complex64;

use super::mesh::{Mesh, Piece};
use super::sampler::{log_steps, sample};
use super::sweep::Sweep;
use crate::analysis::memo::Memos;
use crate::impedance::{DcPath, Signs};
use crate::lanes::LANES;
use crate::problem::{Case, Circuit};

/// Every so many sweeps are sampled.
const STRIDE: usize = 3;
/// A sign matters if it passes the worst of all cases by this much: in the deviation and in the noise, dB, and in the
/// phase, rad.
const DEVIATION: f64 = 0.005;
const NOISE: f64 = 0.1;
const PHASE: f64 = 1e-3;
/// It also matters if it passes the worst deviation of its own case by this much, dB.
const OWN_DEVIATION: f64 = 0.02;

/// One of a mesh's cases, by its index, under one combination of signs.
pub(crate) type Twin = (usize, Signs);

/// The worst of the samples of one case, at each of a few frequencies.
#[derive(Clone, Copy)]
struct Envelope {
    /// The deviation, its negative and the noise, dB.
    high: [f64; LANES],
    low: [f64; LANES],
    noise: [f64; LANES],
    /// rad.
    phase: f64,
    /// The mean square of the deviation, dB².
    square: f64,
}

impl Envelope {
    const EMPTY: Self = {
        let none = [f64::NEG_INFINITY; LANES];
        Self { high: none, low: none, noise: none, phase: 0.0, square: 0.0 }
    };

    /// The one that holds this and an `other`, whose mean squares are joined by `join`.
    fn with(self, other: Self, join: fn(f64, f64) -> f64) -> Self {
        let most = |a: [f64; LANES], b: [f64; LANES]| std::array::from_fn(|i| a[i].max(b[i]));
        Self {
            high: most(self.high, other.high),
            low: most(self.low, other.low),
            noise: most(self.noise, other.noise),
            phase: self.phase.max(other.phase),
            square: join(self.square, other.square),
        }
    }

    fn worst(&self) -> f64 {
        self.high.into_iter().chain(self.low).fold(0.0, f64::max)
    }

    /// Whether it matters beside the envelope of `all` cases, and that of its `own` with no signs.
    fn matters(&self, all: &Self, own: &Self) -> bool {
        let passes =
            |a: [f64; LANES], b: [f64; LANES], by: f64| (0..LANES).any(|i| a[i] > b[i] + by);
        passes(self.high, all.high, DEVIATION)
            || passes(self.low, all.low, DEVIATION)
            || passes(self.noise, all.noise, NOISE)
            || self.phase > all.phase + PHASE
            || self.square.sqrt() > all.square.sqrt() + DEVIATION
            || self.worst() > own.worst() + OWN_DEVIATION
    }
}

impl Mesh {
    /// How many cases and twins it has.
    pub fn case_count(&self) -> usize {
        self.cases.len() + self.twins.len()
    }

    /// The case and the signs that an `index` among those stands for.
    pub fn twin(&self, index: usize) -> Twin {
        index.checked_sub(self.cases.len()).map_or((index, Signs::NEITHER), |twin| self.twins[twin])
    }

    /// The case that has this `index`, or whose twin has.
    pub fn case(&self, index: usize) -> &Case {
        &self.cases[self.twin(index).0]
    }

    pub fn twins(&self) -> &[Twin] {
        &self.twins
    }

    /// The pieces of its cases, without those of their twins.
    pub(in crate::analysis) fn own_pieces(&self) -> &[Piece] {
        &self.pieces[..self.pieces.partition_point(|piece| piece.case < self.cases.len())]
    }

    /// The combinations of signs that give the antenna of `circuit` different sheaths under any of its models.
    pub fn signs(&self, circuit: &Circuit) -> Vec<Signs> {
        let is_biased = self.cases.iter().any(|case| case.model.dc_path() == DcPath::Biased);
        if is_biased { circuit.electrode.bias.signs() } else { vec![Signs::NEITHER] }
    }

    /// The envelope of one piece under each of `signs`.
    fn envelopes(&self, circuit: &Circuit, piece: &Piece, signs: &[Signs]) -> Vec<Envelope> {
        let frequencies = log_steps(self.band, LANES);
        let receivers: Vec<_> =
            frequencies.iter().map(|at| (circuit.chain(*at), circuit.noise_form(*at))).collect();
        let sweeps = self.bare_sweeps(piece);
        let rows = (0..sweeps.len() - 1).step_by(STRIDE).chain([sweeps.len() - 1]);
        let decibels = |power: f64| 10.0 / LN_10 * power.ln();
        let of_row = |row: usize, signs: Signs| {
            let medium = sweeps[row].medium.signed(signs);
            let next = &sweeps[(row + STRIDE).min(sweeps.len() - 1)];
            let share =
                (next.altitude - sweeps[row].altitude) / (self.altitude[1] - self.altitude[0]);
            let mut own = Envelope::EMPTY;
            let sources = sample(&medium, &medium.load(&circuit.electrode), &frequencies);
            for (i, (source, (chain, (form, rest)))) in sources.iter().zip(&receivers).enumerate() {
                let impedance = Complex64::from(source.impedance);
                let k = chain.coefficient(impedance) * source.height_ratio;
                let power = form.coefficient(impedance).norm_sqr() + rest + source.noise;
                let deviation = decibels(k.norm_sqr());
                (own.high[i], own.low[i]) = (deviation, -deviation);
                own.noise[i] = decibels(power * source.height_ratio.powi(2));
                own.phase = own.phase.max(k.arg().abs());
                own.square += share * deviation * deviation / LANES as f64;
            }
            own
        };
        let under = |signs: &Signs| {
            rows.clone()
                .fold(Envelope::EMPTY, |all, row| all.with(of_row(row, *signs), |a, b| a + b))
        };
        signs.iter().map(under).collect()
    }

    /// The twins that matter to `circuit`, in rising order.
    pub fn twins_for(&self, circuit: &Circuit) -> Vec<Twin> {
        let mut signs = self.signs(circuit);
        if signs == [Signs::NEITHER] {
            return Vec::new();
        }
        signs.insert(0, Signs::NEITHER);
        let pieces = self.own_pieces();
        let of_pieces = self.map_pieces(pieces, |_, piece| self.envelopes(circuit, piece, &signs));
        let mut cases = vec![vec![Envelope::EMPTY; signs.len()]; self.cases.len()];
        for (piece, envelopes) in pieces.iter().zip(of_pieces) {
            for (sum, own) in cases[piece.case].iter_mut().zip(envelopes) {
                *sum = sum.with(own, |a, b| a + b);
            }
        }
        let all = cases.iter().fold(Envelope::EMPTY, |all, own| all.with(own[0], f64::max));
        let mut twins = Vec::new();
        for (case, own) in cases.iter().enumerate() {
            let mattering = (1..signs.len()).filter(|index| own[*index].matters(&all, &own[0]));
            twins.extend(mattering.map(|index| (case, signs[index])));
        }
        twins
    }

    /// Gives it these `twins`, in place of any that it has.
    pub fn set_twins(&mut self, twins: Vec<Twin>) {
        if twins == self.twins {
            return;
        }
        let kept = twins.iter().zip(&self.twins).take_while(|(new, old)| new == old).count();
        self.pieces.retain(|piece| piece.case < self.cases.len() + kept);
        for (index, &(case, signs)) in (self.cases.len()..).zip(&twins).skip(kept) {
            let twin = |piece: &Piece| {
                let kept =
                    piece.kept.as_ref().filter(|sweeps| self.room.take(size_of_val(&sweeps[..])));
                let signed =
                    |sweeps: &Vec<Sweep>| sweeps.iter().map(|sweep| sweep.signed(signs)).collect();
                Piece { case: index, altitudes: piece.altitudes.clone(), kept: kept.map(signed) }
            };
            let pieces: Vec<Piece> = self.pieces_of(case).iter().map(twin).collect();
            self.pieces.extend(pieces);
        }
        (self.twins, self.memos) = (twins, Memos::default());
    }
}
