//! Scores and limits as things to keep low, and the places that make them high.

use std::sync::Arc;

use rayon::prelude::*;

use super::Terminal;
use super::plane::CoarseGrid;
use super::plane::Evaluator;
use super::plane::half_range;
use super::plane::{Extreme, Measure};
use super::plane::{Mesh, Sweep};
use crate::impedance::{Medium, Response};
use crate::problem::{Circuit, Slot};
use crate::problem::{Figure, Limit, Objective};

/// Something to keep low. Its *level* is a score in dB, or a limit's excess in nepers.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    Score(Objective),
    Limit(Limit),
}

/// One point of one case, ready for any design.
#[derive(Debug, Clone)]
pub(crate) struct PlanePoint {
    at: Extreme,
    medium: Medium,
    response: Response,
}

/// A part of a goal. Its level costs far less than the goal's and, but for a coarse grid, never exceeds it.
#[derive(Debug, Clone)]
pub(crate) enum Probe {
    /// The whole of a limit that needs no ionosphere.
    Formula,
    /// The receiver behind one state of the antenna.
    Terminal(Terminal),
    Point(Box<PlanePoint>),
    /// The deepest notch at one altitude, which moves in frequency with the design.
    Notch(Box<PlanePoint>, Arc<Sweep>),
    /// A measure over one case.
    Case(Measure, usize),
    /// The RMS deviation of one case.
    Rms(usize),
    /// The same, roughly.
    CoarseGrid(Arc<CoarseGrid>),
    /// The half range between two points at one frequency.
    Pair(Box<[PlanePoint; 2]>),
    /// The whole spread.
    Spread,
}

impl PlanePoint {
    fn new(mesh: &Mesh, at: Extreme) -> Self {
        let medium = mesh.medium(at.case, at.altitude);
        Self { at, medium, response: medium.respond(at.frequency).0 }
    }

    fn value(&self, circuit: &Circuit) -> f64 {
        self.at.measure.behind(
            circuit,
            self.at.frequency,
            &self.medium.load(&circuit.electrode).source(&self.response, self.at.frequency),
        )
    }
}

impl Probe {
    fn at(mesh: &Mesh, extreme: Extreme) -> Self {
        let point = Box::new(PlanePoint::new(mesh, extreme));
        if extreme.measure == Measure::Low && extreme.value > 3.0 {
            return Self::Notch(point, Arc::new(mesh.sweep(extreme.case, extreme.altitude)));
        }
        Self::Point(point)
    }

    /// A costlier probe that follows this one's extreme wherever a design moves it.
    pub fn widened(&self) -> Option<Self> {
        match self {
            Self::Point(point) | Self::Notch(point, _) => {
                Some(Self::Case(point.at.measure, point.at.case))
            }
            Self::Pair(_) => Some(Self::Spread),
            _ => None,
        }
    }

    /// A cheaper probe that only estimates this one.
    pub fn coarsened(&self, mesh: &Mesh) -> Option<Self> {
        let Self::Rms(case) = self else { return None };
        Some(Self::CoarseGrid(Arc::new(CoarseGrid::new(mesh, *case))))
    }

    /// Whether it costs no more than a few formulas.
    pub fn is_cheap(&self) -> bool {
        matches!(self, Self::Formula | Self::Terminal(_) | Self::Point(_) | Self::Pair(_))
    }

    /// Whether both look at the same thing.
    pub fn is_same(&self, other: &Self) -> bool {
        let place =
            |PlanePoint { at, .. }: &PlanePoint| (at.measure, at.case, at.altitude, at.frequency);
        match (self, other) {
            (Self::Formula, Self::Formula) | (Self::Spread, Self::Spread) => true,
            (Self::Terminal(a), Self::Terminal(b)) => a == b,
            (Self::Point(a), Self::Point(b)) => place(a) == place(b),
            (Self::Case(m, a), Self::Case(n, b)) => (m, a) == (n, b),
            (Self::Rms(a), Self::Rms(b)) => a == b,
            _ => false,
        }
    }
}

impl Mesh {
    /// The `High` and `Low` extremes of every case.
    pub(super) fn deviations(&self, circuit: &Circuit) -> Vec<[Extreme; 2]> {
        let evaluator = Evaluator::new(self, circuit, Measure::High);
        let both = |case| {
            let scan = evaluator.scan(case);
            [Measure::High, Measure::Low].map(|measure| scan.extreme(measure, f64::NEG_INFINITY))
        };
        (0..self.cases.len()).into_par_iter().map(both).collect()
    }

    /// The extreme of `measure` in every case; see `Scan::extreme` for the `floor`.
    pub(super) fn extremes(&self, circuit: &Circuit, measure: Measure, floor: f64) -> Vec<Extreme> {
        let evaluator = Evaluator::new(self, circuit, measure);
        (0..self.cases.len())
            .into_par_iter()
            .map(|case| evaluator.scan(case).extreme(measure, floor))
            .collect()
    }
}

impl Goal {
    /// The objective, then `limits`.
    pub fn all(objective: Objective, limits: &[Limit]) -> impl Iterator<Item = Self> {
        [Self::Score(objective)].into_iter().chain(limits.iter().copied().map(Self::Limit))
    }

    pub(super) fn depends_on(&self, slot: Slot) -> bool {
        let ignored = match self {
            Self::Score(_) => Objective::IGNORES,
            Self::Limit(limit) => limit.kind.ignores(),
        };
        !ignored.contains(&slot.role())
    }

    /// Whether one cheap probe is the whole of it.
    pub fn is_formula(&self, mesh: &Mesh) -> bool {
        let Self::Limit(limit) = self else { return false };
        match limit.kind.figure() {
            Figure::Formula(_) => true,
            Figure::Behind(antennas, _) => !mesh.cases.iter().any(|case| antennas.include(case)),
            Figure::WorstNoise | Figure::WorstPhase => false,
        }
    }

    fn figure(&self) -> Option<Figure> {
        if let Self::Limit(limit) = self { Some(limit.kind.figure()) } else { None }
    }

    fn level(&self, value: f64) -> f64 {
        match self {
            Self::Score(_) => value,
            Self::Limit(limit) => limit.excess(value),
        }
    }

    /// The level that `probe` sees.
    pub fn probe(&self, probe: &Probe, mesh: &Mesh, circuit: &Circuit) -> f64 {
        mesh.interrupt.check();
        let evaluator = |measure| Evaluator::new(mesh, circuit, measure);
        self.level(match (probe, self.figure()) {
            (Probe::Formula, Some(Figure::Formula(formula))) => formula(circuit).unwrap_or(0.0),
            (Probe::Terminal(terminal), Some(Figure::Behind(_, figure))) => {
                figure(&circuit.design.receiver, terminal.lumped(mesh, circuit))
            }
            (Probe::Formula | Probe::Terminal(_), _) => 0.0,
            (Probe::Point(point), _) => point.value(circuit),
            (Probe::Notch(_, sweep), _) => Measure::Low.value(
                circuit,
                Evaluator::unprepared(mesh, circuit, Measure::Low)
                    .best_of(sweep, Measure::Low.sense())
                    .w,
            ),
            (Probe::Case(measure, case), _) => {
                evaluator(*measure).scan(*case).extreme(*measure, f64::NEG_INFINITY).value
            }
            (Probe::Rms(case), _) => evaluator(Measure::High).rms(*case),
            (Probe::CoarseGrid(coarse_grid), _) => coarse_grid.rms(circuit),
            (Probe::Pair(points), _) => (points[0].value(circuit) + points[1].value(circuit)) / 2.0,
            (Probe::Spread, _) => {
                half_range(&mesh.widest_range(circuit, &mesh.deviations(circuit)))
            }
        })
    }

    /// The places where the goal is highest, with their levels, highest first: one or two for each
    /// case. The first is the goal's true level. Those not above `floor` are left out.
    pub(super) fn peaks(&self, mesh: &Mesh, circuit: &Circuit, floor: f64) -> Vec<(f64, Probe)> {
        mesh.interrupt.check();
        let cases = (0..mesh.cases.len()).into_par_iter();
        let places = |extremes: Vec<Extreme>| -> Vec<(f64, Probe)> {
            let levels = extremes.into_iter().map(|extreme| (self.level(extreme.value), extreme));
            levels
                .filter(|(level, _)| *level > floor)
                .map(|(level, extreme)| (level, Probe::at(mesh, extreme)))
                .collect()
        };
        let mut peaks = match self {
            Self::Score(Objective::Worst) => {
                let evaluator = Evaluator::new(mesh, circuit, Measure::High);
                let both = |case| {
                    let scan = evaluator.scan(case);
                    let high = scan.extreme(Measure::High, floor);
                    // A low side far under the high side cannot matter soon.
                    let low_floor = floor.max(high.value - 1.0);
                    [
                        Some(high),
                        Some(scan.extreme(Measure::Low, low_floor))
                            .filter(|low| low.value > low_floor),
                    ]
                };
                places(cases.flat_map_iter(both).flatten().collect())
            }
            Self::Score(Objective::Rms) => {
                let evaluator = Evaluator::new(mesh, circuit, Measure::High);
                cases.map(|case| (evaluator.rms(case), Probe::Rms(case))).collect()
            }
            Self::Score(Objective::Spread) => {
                let range = mesh.widest_range(circuit, &mesh.deviations(circuit));
                vec![(
                    half_range(&range),
                    Probe::Pair(Box::new(range.map(|extreme| PlanePoint::new(mesh, extreme)))),
                )]
            }
            Self::Limit(limit) => {
                let highest =
                    |measure| places(mesh.extremes(circuit, measure, limit.value_at(floor)));
                match limit.kind.figure() {
                    Figure::WorstNoise => highest(Measure::Noise),
                    Figure::WorstPhase => highest(Measure::Phase),
                    Figure::Behind(antennas, figure) => {
                        let (value, terminal) = mesh.worst_terminal(circuit, antennas, figure);
                        vec![(self.level(value), Probe::Terminal(terminal))]
                    }
                    Figure::Formula(_) => {
                        vec![(self.probe(&Probe::Formula, mesh, circuit), Probe::Formula)]
                    }
                }
            }
        };
        peaks.retain(|(level, _)| *level > floor);
        peaks.sort_by(|a, b| b.0.total_cmp(&a.0));
        peaks
    }

    /// The true level, given a `probe` that is likely to be near it.
    pub(super) fn level_near(&self, probe: &Probe, mesh: &Mesh, circuit: &Circuit) -> f64 {
        let floor =
            if probe.is_cheap() { self.probe(probe, mesh, circuit) } else { f64::NEG_INFINITY };
        self.peaks(mesh, circuit, floor).first().map_or(floor, |(level, _)| *level)
    }
}
