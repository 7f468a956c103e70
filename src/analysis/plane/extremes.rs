//! The extremes of k_c, its phase and the noise over the continuous rectangle, a piece at a time.
//!
//! The maximiser runs up each edge of the band, and then up the line of *crests*: the best point of each sweep.
//! A panel's crests are sought only if its nodes and their curvature leave room for a new extreme.

use std::borrow::Cow;
use std::cell::OnceCell;

use super::evaluator::Evaluator;
use super::measure::{Extreme, Measure};
use super::mesh::{Mesh, Piece};
use super::signals::{Signals, SweepRange};
use super::sweep::Sweep;
use crate::analysis::maximiser::{Maximiser, Sense, Trial, just_under, modulus, panels};
use crate::impedance::Loading;
use crate::problem::Circuit;

/// If this many panels may hold the extreme, it saves time to find their crests roughly first: to this share
/// of what may hide between a sweep's nodes.
const PLATEAU: usize = 24;
const ROUGH_SHARE: f64 = 1.0 / 32.0;

impl Evaluator<'_> {
    pub fn scan<'a>(&'a self, piece: &'a Piece) -> Scan<'a> {
        let sweeps = self.mesh.sweeps(piece);
        Scan {
            evaluator: self,
            case: piece.case,
            loadings: sweeps.iter().map(|sweep| sweep.load(&self.circuit.electrode)).collect(),
            signals: vec![OnceCell::new(); sweeps.len()],
            sweep_ranges: vec![OnceCell::new(); sweeps.len()],
            sweeps,
        }
    }
}

/// One piece under one evaluator.
pub(crate) struct Scan<'a> {
    pub(super) evaluator: &'a Evaluator<'a>,
    pub(super) case: usize,
    pub(super) sweeps: Cow<'a, [Sweep]>,
    pub(super) loadings: Vec<Loading>,
    signals: Vec<OnceCell<Signals>>,
    sweep_ranges: Vec<OnceCell<SweepRange>>,
}

/// The most that a function can reach on a panel in altitude, from `tops` that bound it at its three
/// sweeps and `values` that show its curvature.
fn panel_top(tops: [f64; 3], [a, m, b]: [f64; 3]) -> f64 {
    tops[0].max(tops[1]).max(tops[2]) + (a - 2.0 * m + b).abs()
}

/// `read` of each of a panel's three sweeps. Unlike `array::map`, it is sure to be inlined.
#[inline(always)]
fn at_rows<T>([a, m, b]: [usize; 3], read: impl Fn(usize) -> T) -> [T; 3] {
    [read(a), read(m), read(b)]
}

/// Whether `bound` is above `floor`, or is not a number and so rules nothing out.
fn may_exceed(bound: f64, floor: f64) -> bool {
    bound.partial_cmp(&floor).is_none_or(|order| order.is_gt())
}

impl<'a> Scan<'a> {
    /// The signal at each node of one sweep.
    pub(super) fn signals(&self, index: usize) -> &Signals {
        self.signals[index]
            .get_or_init(|| self.evaluator.signals(&self.sweeps[index], &self.loadings[index]))
    }

    #[inline]
    fn sweep_range(&self, index: usize) -> &SweepRange {
        self.sweep_ranges[index].get_or_init(|| self.signals(index).range())
    }

    /// Turns a scan of k_c into one of its `phase`, without evaluating any node again.
    pub(super) fn into_phases(mut self, phase: &'a Evaluator<'a>) -> Self {
        self.signals.iter_mut().filter_map(OnceCell::get_mut).for_each(Signals::turn_into_phases);
        self.sweep_ranges.fill(OnceCell::new());
        Self { evaluator: phase, ..self }
    }

    /// The `High` and the `Low` extreme.
    pub(super) fn deviations(&self) -> [Extreme; 2] {
        [Measure::High, Measure::Low].map(|measure| self.extreme(measure, f64::NEG_INFINITY))
    }

    /// Those of `panels` whose crests may pass `floor`.
    fn with_high_crests(
        &self,
        mut panels: Vec<[usize; 3]>,
        sense: Sense,
        floor: f64,
    ) -> Vec<[usize; 3]> {
        panels.retain(|rows| {
            let merits = at_rows(*rows, |i| self.sweep_range(i).merit(sense));
            let tops = at_rows([0, 1, 2], |k| merits[k] + self.sweep_range(rows[k]).slack(sense));
            may_exceed(panel_top(tops, merits), floor)
        });
        if panels.len() < PLATEAU {
            return panels;
        }
        let mut known = vec![None; self.sweeps.len()];
        panels.retain(|rows| {
            let rough = rows.map(|i| *known[i].get_or_insert_with(|| self.rough_crest(i, sense)));
            let error = rough.iter().map(|(_, error)| *error).fold(0.0, f64::max);
            let merits = rough.map(|(merit, _)| merit);
            // The error counts once in the highest crest, and up to twice in the curvature.
            may_exceed(panel_top(merits, merits) + 3.0 * error, floor)
        });
        panels
    }

    /// The best merit of one sweep after a step or two, and how much higher the true one may be.
    fn rough_crest(&self, index: usize, sense: Sense) -> (f64, f64) {
        let (sweep, range) = (&self.sweeps[index], self.sweep_range(index));
        let error = range.slack(sense) * ROUGH_SHARE;
        let maximiser =
            Maximiser { relative: 0.0, absolute: error, ..Maximiser::along_frequency(sense) };
        let panels = self.signals(index).promising(&maximiser, sweep.nodes().frequencies, range);
        let at = |frequency| self.evaluator.at(&sweep.medium, &self.loadings[index], frequency);
        let best = maximiser.search(panels.iter().copied(), f64::NEG_INFINITY, at);
        (best.map_or(range.merit(sense), |best| sense.merit(best.w)), error)
    }

    /// The extreme of `measure`. If that is under `floor`, any lower value may come back.
    pub fn extreme(&self, measure: Measure, floor: f64) -> Extreme {
        let Self { evaluator, case, .. } = self;
        let (mesh, circuit, sense) = (evaluator.mesh, evaluator.circuit, measure.sense());
        let (sweeps, maximiser) = (&self.sweeps, Maximiser::along_altitude(sense));
        let at_nodes = (0..sweeps.len()).map(|i| just_under(self.sweep_range(i).merit(sense)));
        let mut floor = at_nodes.fold(measure.merit(circuit, floor), f64::max);
        let candidates: Vec<[usize; 3]> = panels(sweeps.len(), |i| i).collect();

        let corner = evaluator.at_edge(&sweeps[0].medium, &self.loadings[0], 0);
        let mut best = (sweeps[0].altitude, Trial { at: mesh.band[0], w: corner });
        let mut offer = |altitude: f64, point: Trial| {
            if sense.merit(point.w) > sense.merit(best.1.w) {
                best = (altitude, point);
            }
        };
        for (side, frequency) in mesh.band.into_iter().enumerate() {
            let point = |i: usize| Trial { at: sweeps[i].altitude, w: self.signals(i).edge(side) };
            let points: Vec<_> = candidates.iter().map(|rows| at_rows(*rows, point)).collect();
            let along_edge = |altitude| {
                let medium = mesh.medium(*case, altitude);
                evaluator.at_edge(&medium, &medium.load(&circuit.electrode), side)
            };
            if let Some(Trial { at, w }) =
                maximiser.search(points.iter().copied(), floor, along_edge)
            {
                offer(at, Trial { at: frequency, w });
                floor = floor.max(sense.merit(w));
            }
        }

        // Inside the band, follow the best point of each sweep up the altitudes.
        let mut crests: Vec<Option<Trial>> = vec![None; sweeps.len()];
        let mut ridges = Vec::new();
        for rows in self.with_high_crests(candidates, sense, floor) {
            let crest = |i: usize| {
                let known = (self.signals(i), self.sweep_range(i));
                evaluator.best_among(&sweeps[i], &self.loadings[i], known, sense)
            };
            let points = rows.map(|i| *crests[i].get_or_insert_with(|| crest(i)));
            if points.iter().any(|point| !mesh.band.contains(&point.at)) {
                (0..3).for_each(|k| offer(sweeps[rows[k]].altitude, points[k]));
                ridges.push([0, 1, 2].map(|k| Trial {
                    at: sweeps[rows[k]].altitude,
                    w: modulus(points[k].w).into(),
                }));
            }
        }
        maximiser.search(ridges.into_iter(), floor, |altitude| {
            let crest = evaluator.best_of(&mesh.sweep(*case, altitude), sense);
            offer(altitude, crest);
            modulus(crest.w).into()
        });
        let (altitude, Trial { at: frequency, w }) = best;
        Extreme { measure, value: measure.value(circuit, w), case: *case, altitude, frequency }
    }
}

impl Mesh {
    /// The `High` and `Low` extremes of every piece.
    pub(in crate::analysis) fn deviations(&self, circuit: &Circuit) -> Vec<[Extreme; 2]> {
        let evaluator = Evaluator::new(self, circuit, Measure::High);
        self.map_pieces(&self.pieces, |_, piece| evaluator.scan(piece).deviations())
    }

    /// The highest corner of any case's rectangle. It is often the extreme, and so makes a good floor.
    pub(in crate::analysis) fn highest_corner(
        &self,
        circuit: &Circuit,
        measure: Measure,
    ) -> Extreme {
        let evaluator = Evaluator::unprepared(self, circuit, measure);
        let edges = |(case, altitude): (usize, f64)| {
            let medium = self.medium(case, altitude);
            let loading = medium.load(&circuit.electrode);
            self.band.map(|frequency| {
                let value = measure.value(circuit, evaluator.at(&medium, &loading, frequency));
                Extreme { measure, value, case, altitude, frequency }
            })
        };
        let ends = (0..self.cases.len()).flat_map(|case| self.altitude.map(|end| (case, end)));
        ends.flat_map(edges).reduce(Extreme::or_higher).expect("a mesh has at least one case")
    }

    /// The largest value of `measure` anywhere.
    pub(in crate::analysis) fn extreme(&self, circuit: &Circuit, measure: Measure) -> Extreme {
        let corner = self.highest_corner(circuit, measure);
        self.extremes(circuit, measure, corner.value).into_iter().fold(corner, Extreme::or_higher)
    }

    /// The extreme of `measure` in every piece; see [`Scan::extreme`] for the `floor`.
    pub(in crate::analysis) fn extremes(
        &self,
        circuit: &Circuit,
        measure: Measure,
        floor: f64,
    ) -> Vec<Extreme> {
        let evaluator = Evaluator::new(self, circuit, measure);
        self.map_pieces(&self.pieces, |_, piece| evaluator.scan(piece).extreme(measure, floor))
    }

    /// The largest value of any of `measures`, which share one signal, or `floor` if that is larger.
    /// It is for a small mesh: each piece raises the floor for the next.
    pub(in crate::analysis) fn largest(
        &self,
        circuit: &Circuit,
        measures: &[Measure],
        floor: f64,
    ) -> f64 {
        let evaluator = Evaluator::new(self, circuit, measures[0]);
        self.pieces.iter().fold(floor, |floor, piece| {
            let scan = evaluator.scan(piece);
            measures
                .iter()
                .fold(floor, |floor, measure| scan.extreme(*measure, floor).value.max(floor))
        })
    }
}
