//! The altitude × frequency rectangle of every case, cut into panels that resolve its resonances.
//!
//! Panels are halved until no resonator changes by more than its own size between two points. That
//! crowds them geometrically towards every pole and ridge, however narrow. Nothing here depends on
//! the antenna's size or on the receiver, so one mesh serves a whole search.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use crate::antenna::Kind;
use crate::error::{Error, Result};
use crate::impedance::{Medium, Resonators, Response};
use crate::interrupt::Interrupt;
use crate::problem::{Case, Flight, Problem};

/// The widest panel in frequency, in nepers.
pub(crate) const WIDEST_PANEL: f64 = 0.38;
/// How often a panel may be halved.
const DEEPEST: u32 = 36;
/// The most frequencies at which a receiver is computed once for all sweeps.
const MOST_SHARED: usize = 600;
/// Points before refining; with it, a whole run takes a few GB.
const MOST_POINTS: usize = 12_000_000;

/// One frequency of a [`Sweep`].
#[derive(Debug, Clone, Copy)]
pub(crate) struct Node {
    pub frequency: f64,
    pub response: Response,
    /// Its index in `Mesh::frequencies`, or `usize::MAX` if refining went finer than those.
    pub shared: usize,
}

/// The band at one altitude.
#[derive(Debug)]
pub(crate) struct Sweep {
    pub altitude: f64,
    pub medium: Medium,
    /// A case's sweeps share one store of nodes, which spares the allocator a thousand small ones.
    store: Arc<Vec<Node>>,
    span: Range<usize>,
    /// The root of the largest of each `Model::departure` among the nodes.
    pub(crate) reach: [f64; 2],
}

impl Sweep {
    /// In rising frequency, as panels: end, middle, end, middle, …, end.
    pub(crate) fn nodes(&self) -> &[Node] {
        &self.store[self.span.clone()]
    }
}

/// Everything that the scores range over.
#[derive(Debug)]
pub(crate) struct Mesh {
    pub kind: Kind,
    /// Hz.
    pub band: [f64; 2],
    /// m.
    pub altitude: [f64; 2],
    pub cases: Vec<Case>,
    /// Frequencies at which the receiver's response has a corner.
    pub knots: Vec<f64>,
    /// The panels' points that every sweep has, and the first that refining adds between them.
    pub(crate) frequencies: Vec<f64>,
    /// How far apart in `frequencies` the points are that every sweep has.
    pub(crate) stride: usize,
    /// For each case, the panels' points in altitude.
    pub sweeps: Vec<Vec<Sweep>>,
    /// Checked whenever a goal is read on this mesh.
    pub interrupt: Interrupt,
}

pub(crate) fn resolved(a: &Resonators, b: &Resonators) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).norm_sqr() <= a.norm_sqr().min(b.norm_sqr()))
}

/// Halves panels until every two neighbours are `smooth`.
pub(crate) struct Refiner<B, S, E> {
    /// The point halfway between two.
    pub between: B,
    pub smooth: S,
    /// Takes the resulting points in order.
    pub emit: E,
}

impl<B, S, E> Refiner<B, S, E> {
    /// Refines the panels of `points`, which run end, middle, end, middle, …, end.
    pub fn run<T>(mut self, mut points: impl Iterator<Item = T>)
    where
        B: Fn(&T, &T) -> T,
        S: Fn(&T, &T) -> bool,
        E: FnMut(&T),
    {
        let Some(mut start) = points.next() else { return };
        (self.emit)(&start);
        while let (Some(middle), Some(end)) = (points.next(), points.next()) {
            self.panel([&start, &middle, &end], DEEPEST);
            (self.emit)(&end);
            start = end;
        }
    }

    fn panel<T>(&mut self, [start, middle, end]: [&T; 3], depth: u32)
    where
        B: Fn(&T, &T) -> T,
        S: Fn(&T, &T) -> bool,
        E: FnMut(&T),
    {
        if depth == 0 || ((self.smooth)(start, middle) && (self.smooth)(middle, end)) {
            return (self.emit)(middle);
        }
        self.panel([start, &(self.between)(start, middle), middle], depth - 1);
        (self.emit)(middle);
        self.panel([middle, &(self.between)(middle, end), end], depth - 1);
    }
}

/// `ends` with a point `between` every two.
pub(crate) fn with_middles(ends: &[f64], between: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    ends.windows(2)
        .flat_map(|pair| [pair[0], between(pair[0], pair[1])])
        .chain(ends.last().copied())
        .collect()
}

/// Panels across `band`, with an end at each of `knots`.
pub(crate) fn frequency_points(band: [f64; 2], knots: &[f64]) -> Vec<f64> {
    let [low, high] = band;
    let count = ((high / low).ln() / WIDEST_PANEL).ceil().max(2.0) as u32;
    let mut ends: Vec<f64> =
        (0..count).map(|i| low * (high / low).powf(f64::from(i) / f64::from(count))).collect();
    ends.extend(knots.iter().filter(|knot| low < **knot && **knot < high));
    ends.push(high);
    ends.sort_by(f64::total_cmp);
    ends.dedup();
    with_middles(&ends, |a, b| (a * b).sqrt())
}

impl Mesh {
    /// The mesh of `problem`, as flown through `flight`.
    pub fn of(problem: &Problem, flight: &Flight) -> Result<Self> {
        flight.check_covered()?;
        let kind = problem.kind();
        Self::new(kind, flight.band, flight.altitude, flight.cases(kind).collect(), &problem.knots)
    }

    /// Every case's profile must cover `altitude`.
    pub fn new(
        kind: Kind,
        band: [f64; 2],
        altitude: [f64; 2],
        cases: Vec<Case>,
        knots: &[f64],
    ) -> Result<Self> {
        let (mut frequencies, mut stride) = (frequency_points(band, knots), 1);
        let per_sweep = frequencies.len();
        while 2 * frequencies.len() < MOST_SHARED {
            (frequencies, stride) = (with_middles(&frequencies, |a, b| (a * b).sqrt()), 2 * stride);
        }
        let mut mesh = Self {
            kind,
            band,
            altitude,
            cases,
            knots: knots.to_vec(),
            frequencies,
            stride,
            sweeps: Vec::new(),
            interrupt: Interrupt::default(),
        };
        let rows = mesh.cases.iter().map(|case| mesh.altitude_points(case).len());
        let points = rows.sum::<usize>() * per_sweep;
        if points > MOST_POINTS {
            return Err(Error::too_large(format!(
                "cases × altitudes × frequencies come to {points} points, past the limit of {MOST_POINTS}; \
                 use fewer cases, or profiles with fewer rows"
            )));
        }
        mesh.sweeps =
            (0..mesh.cases.len()).into_par_iter().map(|case| mesh.case_sweeps(case)).collect();
        Ok(mesh)
    }

    /// A panel between every two rows of the profile, whose slopes change there.
    fn altitude_points(&self, case: &Case) -> Vec<f64> {
        let [low, high] = self.altitude;
        let rows =
            case.profile.rows.iter().map(|row| row.altitude).filter(|z| low < *z && *z < high);
        with_middles(&[low].into_iter().chain(rows).chain([high]).collect::<Vec<_>>(), |a, b| {
            (a + b) / 2.0
        })
    }

    /// The medium of a case at an `altitude` (m) of the rectangle.
    pub fn medium(&self, case: usize, altitude: f64) -> Medium {
        let altitude = altitude.clamp(self.altitude[0], self.altitude[1]);
        self.cases[case]
            .medium(self.kind, altitude)
            .expect("every profile covers the mesh's altitudes")
    }

    /// Sweeps close in where a resonance crosses an edge of the band, and where the plasma changes fast.
    fn case_sweeps(&self, case: usize) -> Vec<Sweep> {
        type Level = (f64, Medium, [Resonators; 2]);
        let level = |altitude: f64| -> Level {
            let medium = self.medium(case, altitude);
            (altitude, medium, self.band.map(|edge| medium.respond(edge).1))
        };
        let smooth = |a: &Level, b: &Level| {
            let [p, q] = [a, b].map(|(_, Medium { plasma, .. }, _)| {
                [plasma.ne, plasma.ni, plasma.nu_e, plasma.nu_i, plasma.te, plasma.ti]
            });
            p.iter().zip(q).all(|(p, q)| p.max(q) <= 1.5 * p.min(q))
                && resolved(&a.2[0], &b.2[0])
                && resolved(&a.2[1], &b.2[1])
        };
        let mut levels = Vec::new();
        Refiner {
            between: |a: &Level, b: &Level| level((a.0 + b.0) / 2.0),
            smooth,
            emit: |(altitude, medium, _): &Level| levels.push((*altitude, *medium)),
        }
        .run(self.altitude_points(&self.cases[case]).into_iter().map(level));
        self.sweeps_in(&levels)
    }

    /// The band at any `altitude` of a case.
    pub fn sweep(&self, case: usize, altitude: f64) -> Sweep {
        self.sweeps_in(&[(altitude, self.medium(case, altitude))]).remove(0)
    }

    /// The band in each of `levels`: an altitude, and its medium.
    fn sweeps_in(&self, levels: &[(f64, Medium)]) -> Vec<Sweep> {
        let mut store =
            Vec::with_capacity(levels.len() * (self.frequencies.len() / self.stride + 32));
        let spans: Vec<Range<usize>> =
            levels.iter().map(|(_, medium)| self.refine_band(medium, &mut store)).collect();
        store.shrink_to_fit();
        let store = Arc::new(store);
        let sweep = |(&(altitude, medium), span): (&(f64, Medium), Range<usize>)| {
            let departures = store[span.clone()]
                .iter()
                .map(|node| medium.model.departure(&node.response, node.frequency));
            let reach = departures
                .fold([0.0_f64; 2], |most, each| [most[0].max(each[0]), most[1].max(each[1])]);
            Sweep { altitude, medium, store: store.clone(), span, reach: reach.map(f64::sqrt) }
        };
        levels.iter().zip(spans).map(sweep).collect()
    }

    /// Adds the band's nodes in `medium` to `nodes`, and returns where they are.
    fn refine_band(&self, medium: &Medium, nodes: &mut Vec<Node>) -> Range<usize> {
        type Resolved = (Node, Resonators);
        let node_at = |frequency: f64, shared: usize| -> Resolved {
            let (response, resonators) = medium.respond(frequency);
            (Node { frequency, response, shared }, resonators)
        };
        let start = nodes.len();
        Refiner {
            between: |(a, _): &Resolved, (b, _): &Resolved| {
                let shared =
                    a.shared.checked_add(b.shared).filter(|sum| *sum < usize::MAX && sum % 2 == 0);
                node_at(
                    (a.frequency * b.frequency).sqrt(),
                    shared.map_or(usize::MAX, |sum| sum / 2),
                )
            },
            smooth: |a: &Resolved, b: &Resolved| resolved(&a.1, &b.1),
            emit: |(node, _): &Resolved| nodes.push(*node),
        }
        .run(
            self.frequencies
                .iter()
                .enumerate()
                .step_by(self.stride)
                .map(|(index, frequency)| node_at(*frequency, index)),
        );
        start..nodes.len()
    }

    /// A case's ionosphere, with whatever else tells it from the other cases.
    pub fn label(&self, case: usize) -> String {
        self.cases[case].label_among(&self.cases)
    }
}
