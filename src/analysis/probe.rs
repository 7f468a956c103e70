//! Probes: the small parts of a goal that a search evaluates in place of the whole mesh.

use std::sync::Arc;

use super::balance::Imbalance;
use super::headroom::Peak;
use super::noise_peaks::noise_at;
use super::notch::{self, Along};
use super::plane::{
    CoarseGrid, Evaluator, Extreme, Measure, Mesh, Quadrature, Resonance, Sweep, Window,
};
use super::terminals::Terminal;
use crate::impedance::{Electrode, Medium, Response, Source};
use crate::problem::{Circuit, Design};
use crate::receiver::{Chain, Receiver};

/// How many sweeps stand for a case in a probe of its RMS deviation.
pub(super) const RMS_SWEEPS: usize = 16;
/// How many panels either way a widened probe follows its extreme.
const REACH: usize = 3;

/// A dip is a notch if the antenna leaves less than this share of the |k_c|² that a source of no impedance gives.
const NOTCH_SHARE: f64 = 0.5;

/// One point of one case, ready for any design.
#[derive(Debug, Clone)]
pub(crate) struct PlanePoint {
    at: Extreme,
    medium: Medium,
    response: Response,
    /// The antenna for which it was found, and its source there. A search with a fixed antenna needs no other.
    known: (Electrode, Source),
    /// Whether the antenna resonates with the receiver there, so that the extreme moves as the design does.
    moves: bool,
}

/// A part of a goal, whose level is far quicker to find. It is a lower bound of the goal's level, except that
/// `Rms` and `CoarseGrid` are estimates.
#[derive(Debug, Clone)]
pub(crate) enum Probe {
    /// The whole of a limit that needs no ionosphere.
    Formula,
    /// The receiver behind one state of the antenna.
    Terminal(Terminal),
    /// One measure at one altitude and frequency.
    Point(Box<PlanePoint>),
    /// A notch, wherever the design has moved it along one line.
    Notch(Box<PlanePoint>, Along),
    /// The extreme at one altitude, at whatever frequency.
    Sweep(Box<PlanePoint>, Arc<Sweep>),
    /// The goal's extreme on a small part of the mesh.
    Within(Arc<Mesh>),
    /// The RMS deviation of one case, exact at one design.
    Rms(Arc<Quadrature>),
    /// The RMS deviation of one case on a coarse grid.
    CoarseGrid(Arc<CoarseGrid>),
    /// The half range between a high and a low point at one frequency. A notch is followed as the design moves it.
    Pair(Box<[PlanePoint; 2]>),
    /// The half range at one frequency, on a small part of the mesh.
    Column(f64, Arc<Mesh>),
    /// A resonance of the antenna with the input in one medium, wherever the design has moved its frequency.
    Resonance(Box<(Resonance, Medium)>),
    /// The headroom at one output.
    Peak(Box<Peak>),
    /// The common-mode rejection at one point.
    Imbalance(Box<Imbalance>),
}

/// One receiver at the last two frequencies that probes asked for. Most ask for an edge of the band.
#[derive(Debug, Default)]
pub(crate) struct ChainCache([Option<(f64, Chain)>; 2]);

impl ChainCache {
    fn at(&mut self, receiver: &Receiver, frequency: f64) -> Chain {
        if let Some((_, chain)) = self.0.iter().flatten().find(|(known, _)| *known == frequency) {
            return *chain;
        }
        let chain = receiver.chain(frequency);
        self.0 = [Some((frequency, chain)), self.0[0]];
        chain
    }
}

impl PlanePoint {
    pub(super) fn new(mesh: &Mesh, circuit: &Circuit, at: Extreme) -> Self {
        let medium = mesh.medium(at.case, at.altitude);
        let response = medium.respond(at.frequency).0;
        let source = medium.load(&circuit.electrode).source(&response, at.frequency);
        let antenna = source.impedance();
        let moves = match at.measure {
            Measure::Low => {
                let chain = circuit.design.receiver.chain(at.frequency);
                chain.coefficient(antenna).norm_sqr() < NOTCH_SHARE * chain.a.norm_sqr()
            }
            Measure::Phase => antenna.im > 0.0,
            Measure::High | Measure::Noise => false,
        };
        Self { at, medium, response, known: (circuit.electrode, source), moves }
    }

    pub(super) fn measure(&self) -> Measure {
        self.at.measure
    }

    /// Where its extreme has moved under `circuit`.
    pub(super) fn followed(&self, mesh: &Mesh, circuit: &Circuit, along: Along) -> Extreme {
        notch::followed(mesh, circuit, (&self.at, &self.medium), along)
    }

    /// The half range between this high point and a low one. If that is a `notch`, it either moves in altitude, or
    /// moves in frequency and this point follows it there.
    pub(super) fn half_range_to(
        &self,
        notch: &Self,
        mesh: &Mesh,
        circuit: &Circuit,
        chains: &mut ChainCache,
    ) -> f64 {
        if !notch.moves {
            return (self.value(circuit, chains) + notch.value(circuit, chains)) / 2.0;
        }
        let here =
            self.value(circuit, chains) + notch.followed(mesh, circuit, Along::Altitude).value;
        if mesh.band.contains(&self.at.frequency) {
            return here / 2.0;
        }
        let low = notch.followed(mesh, circuit, Along::Frequency);
        let start = Extreme { frequency: low.frequency, ..self.at };
        let high = notch::followed(mesh, circuit, (&start, &self.medium), Along::Altitude);
        here.max(high.value + low.value) / 2.0
    }

    /// Where it is, with the value that it had when it was found.
    pub(super) fn place(&self) -> Extreme {
        self.at
    }

    pub(super) fn frequency(&self) -> f64 {
        self.at.frequency
    }

    /// Its measure under `circuit`. `chains` must be of that circuit's receiver.
    pub(super) fn value(&self, circuit: &Circuit, chains: &mut ChainCache) -> f64 {
        let Self { at, medium, response, known: (electrode, known), .. } = self;
        if at.measure == Measure::Noise && circuit.design.receiver.back_end.adc.is_some() {
            return noise_at(circuit, medium, at.frequency);
        }
        let source = if medium.loads_alike(&circuit.electrode, electrode) {
            *known
        } else {
            medium.load(&circuit.electrode).source(response, at.frequency)
        };
        let transfer = match at.measure {
            Measure::Noise => at.measure.transfer(circuit, at.frequency),
            _ => chains.at(&circuit.design.receiver, at.frequency).into(),
        };
        at.measure.value(circuit, at.measure.signal(&transfer, &source))
    }

    /// The panels within `reach` of it; if it moves, its whole piece.
    pub(super) fn window(&self, mesh: &Mesh, reach: usize) -> Window {
        mesh.window(&self.at, if self.moves { usize::MAX } else { reach })
    }
}

impl Probe {
    /// The cheapest probe that keeps track of `extreme` as the design moves.
    pub(super) fn at(mesh: &Mesh, circuit: &Circuit, extreme: Extreme) -> Self {
        let point = Box::new(PlanePoint::new(mesh, circuit, extreme));
        match extreme.measure {
            _ if !point.moves => Self::Point(point),
            // A notch that an edge of the band cuts short stays on that edge.
            Measure::Low if mesh.band.contains(&extreme.frequency) => {
                Self::Notch(point, Along::Altitude)
            }
            Measure::Low => Self::Notch(point, Along::Frequency),
            _ => Self::Sweep(point, Arc::new(mesh.sweep(extreme.case, extreme.altitude))),
        }
    }

    /// The same for the half range between a high and a low point.
    pub(super) fn between(mesh: &Mesh, circuit: &Circuit, range: [Extreme; 2]) -> Self {
        let points = Box::new(range.map(|extreme| PlanePoint::new(mesh, circuit, extreme)));
        Self::Pair(points)
    }

    /// The places that it was made at.
    pub(super) fn points(&self) -> &[PlanePoint] {
        match self {
            Self::Point(point) | Self::Notch(point, _) | Self::Sweep(point, _) => {
                std::slice::from_ref(point)
            }
            Self::Pair(points) => &points[..],
            _ => &[],
        }
    }

    /// A costlier probe that follows this one's extremes as a design moves them.
    pub fn widened(&self, mesh: &Mesh, design: &Design) -> Option<Self> {
        let part =
            || Arc::new(mesh.part(self.points().iter().map(|point| point.window(mesh, REACH))));
        match self.points() {
            [] => None,
            // A part of the mesh has only an estimate of the aliased noise.
            [point]
                if point.measure() == Measure::Noise && design.receiver.back_end.adc.is_some() =>
            {
                None
            }
            [_] => Some(Self::Within(part())),
            [high, ..] => Some(Self::Column(high.frequency(), part())),
        }
    }

    /// Whether [`Self::widened`] makes such probes.
    pub fn is_wide(&self) -> bool {
        matches!(self, Self::Within(_) | Self::Column(..))
    }

    /// For an `Rms` probe, the `CoarseGrid` of its case.
    pub fn coarsened(&self, mesh: &Mesh) -> Option<Self> {
        let Self::Rms(quadrature) = self else { return None };
        Some(Self::CoarseGrid(Arc::new(CoarseGrid::new(mesh, quadrature.case))))
    }

    /// For an `Rms` probe, one of the same case that is exact at `circuit`.
    pub fn calibrated(&self, mesh: &Mesh, circuit: &Circuit) -> Option<Self> {
        let Self::Rms(quadrature) = self else { return None };
        let averages = Evaluator::new(mesh, circuit, Measure::High).averages(quadrature.case);
        Some(Self::Rms(Arc::new(Quadrature::new(mesh, averages, RMS_SWEEPS))))
    }

    /// Whether it costs no more than a few formulas.
    pub fn is_cheap(&self) -> bool {
        match self {
            Self::Formula | Self::Terminal(_) | Self::Point(_) | Self::Peak(_) => true,
            Self::Pair(points) => !points[1].moves,
            _ => false,
        }
    }

    /// Whether both look at the same thing.
    pub fn is_same(&self, other: &Self) -> bool {
        let place =
            |PlanePoint { at, .. }: &PlanePoint| (at.measure, at.case, at.altitude, at.frequency);
        match (self, other) {
            (Self::Formula, Self::Formula) => true,
            (Self::Terminal(a), Self::Terminal(b)) => a == b,
            (Self::Point(a), Self::Point(b)) => place(a) == place(b),
            (Self::Rms(a), Self::Rms(b)) => a.case == b.case,
            _ => false,
        }
    }
}
