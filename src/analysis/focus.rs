//! A focus: the places of a goal that matter near one design, which cost a hundredth of the whole mesh.
//!
//! That design is read on the whole mesh, and only the places that are the worst for it or for its neighbours are
//! kept. The corners of the tolerance box, the Monte Carlo and the sensitivities are scored on them. The worst
//! corner is then judged on the whole mesh again.

use std::sync::Arc;

use rayon::prelude::*;

use super::goal::Goal;
use super::plane::{Evaluator, Extreme, Measure, Mesh, Quadrature, half_range};
use super::probe::{ChainCache, PlanePoint, Probe};
use crate::problem::{Circuit, Figure, Objective};

/// How many of each measure's highest peaks keep the panels around them.
const PEAKS: usize = 6;
/// How many of those keep their whole piece if they are notches, which move far with the design.
const NOTCHES: usize = 2;
/// A nearby design mostly shifts the deviation as a whole. The case with the highest RMS after each of these
/// shifts is kept, dB.
const SHIFTS: [f64; 9] = [0.0, 0.2, -0.2, 0.5, -0.5, 1.0, -1.0, 3.0, -3.0];

/// Single points may replace a focus once they have come within this many dB of it, for so many designs in a row.
const MISSED: f64 = 1e-3;
const AGREED: usize = 40;

/// The places of one goal that matter near one design.
pub(super) struct Focus<'a> {
    goal: Goal,
    mesh: &'a Mesh,
    /// The cheap ones first.
    probes: Vec<Probe>,
}

impl<'a> Focus<'a> {
    /// `known` are places that have been the highest for some design near `circuit`. The RMS deviation of a
    /// case is taken from `rms_sweeps` sweeps. If the circuit's [`Mesh::deviations`] are given, they are not sought again.
    pub fn new(
        goal: Goal,
        mesh: &'a Mesh,
        circuit: &Circuit,
        known: &[&Probe],
        rms_sweeps: usize,
        deviations: Option<&[[Extreme; 2]]>,
    ) -> Self {
        let part = || Arc::new(leading_part(goal, mesh, circuit, known, deviations));
        let probes = match (goal, goal.figure()) {
            (_, Some(Figure::Formula(_))) => vec![Probe::Formula],
            (
                _,
                Some(
                    Figure::Behind(..)
                    | Figure::SheathPotential
                    | Figure::LeastHeadroom
                    | Figure::LeastCmrr,
                ),
            ) => known.iter().map(|probe| (*probe).clone()).collect(),
            // A part of the mesh has only an estimate of the aliased noise.
            (_, Some(Figure::WorstNoise | Figure::LeastSnr))
                if circuit.design.receiver.back_end.adc.is_some() =>
            {
                known.iter().map(|probe| (*probe).clone()).collect()
            }
            (Goal::Score(Objective::Rms), _) => worst_cases(mesh, circuit, known, rms_sweeps),
            (Goal::Score(Objective::Spread), _) => {
                let part = part();
                let points = known.iter().flat_map(|probe| probe.points());
                let mut frequencies: Vec<f64> =
                    points.map(PlanePoint::frequency).chain(mesh.band).collect();
                frequencies.sort_by(f64::total_cmp);
                frequencies.dedup();
                frequencies
                    .into_iter()
                    .map(|frequency| Probe::Column(frequency, part.clone()))
                    .collect()
            }
            _ => {
                let cheap =
                    known.iter().filter(|probe| probe.is_cheap()).map(|probe| (*probe).clone());
                cheap.chain([Probe::Within(part())]).collect()
            }
        };
        Self { goal, mesh, probes }
    }

    pub fn level(&self, circuit: &Circuit) -> f64 {
        let Self { goal, mesh, probes } = self;
        let mut chains = ChainCache::default();
        let higher = |floor: f64, probe| {
            floor.max(goal.probe_above(probe, mesh, circuit, floor, &mut chains))
        };
        probes.iter().fold(f64::NEG_INFINITY, higher)
    }

    /// A focus of single points, which cost far less. The highest point of each of `circuits` joins them, until
    /// [`AGREED`] circuits in a row have needed no new one. `None` if the circuits run out first.
    pub fn narrowed<'c>(&self, circuits: impl Iterator<Item = Circuit<'c>>) -> Option<Self> {
        let Self { goal, mesh, .. } = *self;
        let narrow = self.probes.iter().filter(|probe| !probe.is_wide()).cloned().collect();
        let (mut narrowed, mut agreed) = (Self { goal, mesh, probes: narrow }, 0);
        for circuit in circuits {
            let floor = narrowed.level(&circuit) + MISSED;
            let place = |probe: &Probe| match probe {
                Probe::Within(part) => goal.peaks(part, &circuit, floor).into_iter().next(),
                Probe::Column(frequency, part) => {
                    let range = part.range_at(&circuit, *frequency);
                    Some((half_range(&range), Probe::between(mesh, &circuit, range)))
                }
                _ => None,
            };
            let places = self.probes.iter().filter_map(place).filter(|(level, _)| *level > floor);
            let missed = places.max_by(|a, b| a.0.total_cmp(&b.0));
            agreed = if missed.is_some() { 0 } else { agreed + 1 };
            narrowed.probes.extend(missed.map(|(_, probe)| probe));
            if agreed == AGREED {
                return Some(narrowed);
            }
        }
        None
    }
}

/// The panels around the places that are the highest for `circuit`, for its neighbours or in `known`.
fn leading_part(
    goal: Goal,
    mesh: &Mesh,
    circuit: &Circuit,
    known: &[&Probe],
    deviations: Option<&[[Extreme; 2]]>,
) -> Mesh {
    let (measures, circuit) = (goal.measures(), &goal.viewed(circuit));
    let sides: Vec<Vec<Extreme>> = match measures {
        [measure] => vec![mesh.extremes(circuit, *measure, 0.0)],
        _ => {
            let both = deviations.map_or_else(|| mesh.deviations(circuit), <[_]>::to_vec);
            (0..2).map(|side| both.iter().map(|pair| pair[side]).collect()).collect()
        }
    };
    let mut windows = mesh.leading_windows(circuit, measures);
    for mut extremes in sides {
        extremes.sort_by(|a, b| b.value.total_cmp(&a.value));
        windows.extend(extremes.iter().take(PEAKS).map(|extreme| mesh.window(extreme, 1)));
        let points =
            extremes.iter().take(NOTCHES).map(|extreme| PlanePoint::new(mesh, circuit, *extreme));
        windows.extend(points.map(|point| point.window(mesh, 1)));
    }
    windows
        .extend(known.iter().flat_map(|probe| probe.points()).map(|point| point.window(mesh, 1)));
    mesh.part(windows)
}

/// A probe for each case that may set the RMS deviation of a design near `circuit`.
fn worst_cases(mesh: &Mesh, circuit: &Circuit, known: &[&Probe], rms_sweeps: usize) -> Vec<Probe> {
    let evaluator = Evaluator::new(mesh, circuit, Measure::High);
    let all: Vec<_> =
        (0..mesh.case_count()).into_par_iter().map(|case| evaluator.averages(case)).collect();
    let worst = |shift: f64| {
        let levels = all.iter().map(|averages| (averages.rms(shift), averages.case));
        levels.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, case)| case)
    };
    let mut cases: Vec<usize> = SHIFTS.into_iter().filter_map(worst).collect();
    cases.extend(known.iter().filter_map(|probe| match probe {
        Probe::Rms(quadrature) => Some(quadrature.case),
        _ => None,
    }));
    let chosen = all.into_iter().filter(|averages| cases.contains(&averages.case));
    chosen
        .map(|averages| Probe::Rms(Arc::new(Quadrature::new(mesh, averages, rms_sweeps))))
        .collect()
}
