//! Goals: the objective and the limits, each as a level to keep low, with the places where it is highest.

use std::f64::consts::PI;
use std::sync::Arc;

use rayon::prelude::*;

use super::balance::Imbalance;
use super::cached;
use super::headroom::Peak;
use super::plane::{Evaluator, Extreme, Measure, Mesh, Quadrature, Resonance, half_range};
use super::probe::{ChainCache, PlanePoint, Probe, RMS_SWEEPS};
use crate::problem::{Antennas, Circuit, Design, Figure, Limit, Objective, Slot, View};
use crate::units::{from_db, to_db};

/// The most places that [`Goal::peaks`] returns.
pub(super) const MOST_PEAKS: usize = 8;

/// The phase is sought as 2·sin(φ/2), which is flat at half a turn. There the maximiser's tolerance of 1e-6
/// leaves this much doubt, rad.
const NEARLY_INVERTED: f64 = 3e-3;
/// [`Goal::floor`] stays this far under a level that the goal reaches, so that the place of that level passes it.
const FLOOR_MARGIN: f64 = 1e-3;
/// A piece's lowest point is not sought if it deviates less than its highest by this many dB.
const LOW_SIDE_REACH: f64 = 1.0;

/// The signal-to-noise ratio in dB, from the noise as [`View::AgainstSignal`] weights it.
fn snr(weighted_noise: f64) -> f64 {
    to_db(View::REFERENCE_SIGNAL / weighted_noise)
}

/// Something to keep low. Its *level* is a score in dB, or a limit's excess in nepers.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    Score(Objective),
    Limit(Limit),
    /// The signal that is lost where least gets through: the highest 20·log10(|k_c|/h_0), in dB against 1/m.
    Loss,
}

impl Goal {
    /// The objective, then `limits`.
    pub fn all(objective: Objective, limits: &[Limit]) -> impl Iterator<Item = Self> {
        [Self::Score(objective)].into_iter().chain(limits.iter().copied().map(Self::Limit))
    }

    pub fn depends_on(&self, slot: Slot) -> bool {
        let ignored = match self {
            Self::Score(_) | Self::Loss => Objective::IGNORES,
            Self::Limit(limit) => limit.kind.ignores(),
        };
        !ignored.contains(&slot.role())
    }

    /// The same for the value of one `design`, whose loop ends at its follower.
    pub fn is_moved_by(&self, slot: Slot, design: &Design) -> bool {
        let is_outside_loop = || match (slot, slot.stage()) {
            (Slot::Input(None, _), _) => true,
            (_, stage) => {
                stage.is_some_and(|stage| stage >= design.receiver.up_to_follower().len())
            }
        };
        let is_of_loop = matches!(self.figure(), Some(Figure::Behind(Antennas::All, _)));
        self.depends_on(slot) && !(is_of_loop && is_outside_loop())
    }

    /// Whether it needs no ionosphere, so that one cheap probe gives its true level.
    pub fn is_formula(&self, mesh: &Mesh) -> bool {
        match self.figure() {
            Some(Figure::Formula(_)) => true,
            Some(Figure::Behind(antennas, _)) => {
                !mesh.cases.iter().any(|case| antennas.include(case))
            }
            Some(
                Figure::WorstNoise
                | Figure::WorstPhase
                | Figure::WorstDeviation
                | Figure::LeastSnr
                | Figure::LeastHeadroom
                | Figure::LeastCmrr
                | Figure::SheathPotential,
            )
            | None => false,
        }
    }

    /// Whether a search may put off reading it on the whole mesh: it is a limit that takes time, and whose worst
    /// place moves little with the design.
    pub fn is_costly(&self) -> bool {
        !matches!(self.figure(), None | Some(Figure::Formula(_) | Figure::WorstPhase))
    }

    /// Whether even one probe of it takes as long as many of the deviation.
    pub fn has_costly_probes(&self) -> bool {
        matches!(
            self.figure(),
            Some(
                Figure::WorstNoise
                    | Figure::LeastSnr
                    | Figure::Behind(Antennas::All, _)
                    | Figure::LeastHeadroom
                    | Figure::LeastCmrr
            )
        )
    }

    pub(super) fn figure(&self) -> Option<Figure> {
        if let Self::Limit(limit) = self { Some(limit.kind.figure()) } else { None }
    }

    /// The measures whose largest values make up its level. One evaluator serves them all.
    pub(super) fn measures(&self) -> &'static [Measure] {
        match self {
            Self::Score(_) => &[Measure::High, Measure::Low],
            Self::Loss => &[Measure::High],
            Self::Limit(limit) => match limit.kind.figure() {
                Figure::WorstDeviation => &[Measure::High, Measure::Low],
                Figure::WorstNoise | Figure::LeastSnr => &[Measure::Noise],
                Figure::WorstPhase => &[Measure::Phase],
                Figure::Formula(_)
                | Figure::Behind(..)
                | Figure::LeastHeadroom
                | Figure::LeastCmrr
                | Figure::SheathPotential => &[],
            },
        }
    }

    fn is_snr(&self) -> bool {
        matches!(self.figure(), Some(Figure::LeastSnr))
    }

    /// `circuit` in the view in which its measures are read.
    pub(super) fn viewed<'a>(&self, circuit: &Circuit<'a>) -> Circuit<'a> {
        circuit.viewed(if self.is_snr() { View::AgainstSignal } else { circuit.view })
    }

    /// What a probe of this `level` reads.
    fn value_at(&self, level: f64) -> f64 {
        match self {
            Self::Score(_) | Self::Loss => level,
            Self::Limit(limit) if self.is_snr() => {
                View::REFERENCE_SIGNAL * from_db(-limit.value_at(level))
            }
            Self::Limit(limit) => limit.value_at(level),
        }
    }

    fn level(&self, value: f64) -> f64 {
        match self {
            Self::Score(_) | Self::Loss => value,
            Self::Limit(limit) if self.is_snr() => limit.excess(snr(value)),
            Self::Limit(limit) => limit.excess(value),
        }
    }

    /// The part of its level that is the same everywhere, and that its measure leaves out.
    fn offset(&self, circuit: &Circuit) -> f64 {
        if *self == Self::Loss { -to_db(circuit.free_space.effective_height) } else { 0.0 }
    }

    /// A probe at the highest corner of the rectangle: a first guess at where the goal is highest.
    pub fn first_probe(&self, mesh: &Mesh, circuit: &Circuit) -> Option<Probe> {
        Some(Probe::at(mesh, circuit, mesh.highest_corner(circuit, *self.measures().first()?)))
    }

    /// `level` as a search takes it: a phase next to half a turn counts as exactly that. Otherwise its rounding
    /// would look like a slope, and keep the search going.
    pub fn snap_phase(&self, level: f64) -> f64 {
        let is_phase = matches!(self.figure(), Some(Figure::WorstPhase));
        if is_phase && self.value_at(level) > PI - NEARLY_INVERTED { self.level(PI) } else { level }
    }

    /// A level that the goal is sure to pass, from the corners of the rectangle.
    pub(super) fn floor(&self, mesh: &Mesh, circuit: &Circuit) -> f64 {
        let is_extreme = !matches!(self, Self::Score(Objective::Rms | Objective::Spread));
        let circuit = &self.viewed(circuit);
        let corner = |measure: &Measure| {
            let point = PlanePoint::new(mesh, circuit, mesh.highest_corner(circuit, *measure));
            self.level(point.value(circuit, &mut ChainCache::default()))
        };
        let corners = self.measures().iter().filter(|_| is_extreme).map(corner);
        corners.filter(|level| level.is_finite()).fold(f64::NEG_INFINITY, f64::max) - FLOOR_MARGIN
    }

    /// The level that `probe` sees.
    pub fn probe(&self, probe: &Probe, mesh: &Mesh, circuit: &Circuit) -> f64 {
        self.probe_above(probe, mesh, circuit, f64::NEG_INFINITY, &mut ChainCache::default())
    }

    /// The same, except that a level under `floor` may come back as any other up to `floor`. The probes of one
    /// circuit may share `chains`.
    pub fn probe_above(
        &self,
        probe: &Probe,
        mesh: &Mesh,
        circuit: &Circuit,
        floor: f64,
        chains: &mut ChainCache,
    ) -> f64 {
        mesh.interrupt.check();
        let weighted;
        let circuit = if self.is_snr() {
            weighted = self.viewed(circuit);
            &weighted
        } else {
            circuit
        };
        let offset = self.offset(circuit);
        let value = match (probe, self.figure()) {
            (Probe::Formula, Some(Figure::Formula(formula))) => formula(circuit).unwrap_or(0.0),
            (Probe::Terminal(terminal), Some(Figure::Behind(_, figure))) => {
                figure(&circuit.design.receiver, terminal.lumped(mesh, circuit))
            }
            (Probe::Terminal(terminal), Some(Figure::SheathPotential)) => {
                terminal.operating_point(mesh, circuit).map_or(0.0, |point| point.chi)
            }
            (Probe::Formula | Probe::Terminal(_), _) => 0.0,
            (Probe::Point(point), _) => point.value(circuit, chains),
            (Probe::Notch(point, along), _) => point.followed(mesh, circuit, *along).value,
            (Probe::Sweep(point, sweep), _) => {
                let measure = point.measure();
                let best =
                    Evaluator::unprepared(mesh, circuit, measure).best_of(sweep, measure.sense());
                measure.value(circuit, best.w)
            }
            (Probe::Within(part), _) => {
                part.largest(circuit, self.measures(), self.value_at(floor - offset))
            }
            (Probe::Rms(quadrature), _) => quadrature.rms(mesh, circuit),
            (Probe::CoarseGrid(coarse_grid), _) => coarse_grid.rms(circuit),
            (Probe::Pair(points), _) => points[0].half_range_to(&points[1], mesh, circuit, chains),
            (Probe::Column(frequency, part), _) => half_range(&part.range_at(circuit, *frequency)),
            (Probe::Resonance(found), _) => found.0.gain_under(&found.1, circuit),
            (Probe::Peak(peak), _) => {
                peak.levels(mesh, circuit).headroom().unwrap_or(f64::INFINITY)
            }
            (Probe::Imbalance(imbalance), _) => imbalance.rejection(circuit),
        };
        offset + self.level(value)
    }

    /// The few places where the goal is highest, with their levels, highest first. The first is the
    /// goal's true level. Those not above `floor` are left out.
    pub(super) fn peaks(&self, mesh: &Mesh, circuit: &Circuit, floor: f64) -> Vec<(f64, Probe)> {
        mesh.interrupt.check();
        let offset = self.offset(circuit);
        let circuit = &self.viewed(circuit);
        let places = |extremes: Vec<Extreme>| {
            let level = |extreme: &Extreme| offset + self.level(extreme.value);
            highest(extremes, floor, level, |extreme| Probe::at(mesh, circuit, extreme))
        };
        let deviations = || {
            let floor = self.value_at(floor);
            let evaluator = Evaluator::new(mesh, circuit, Measure::High);
            let both = mesh.map_pieces(&mesh.pieces, |_, piece| {
                let scan = evaluator.scan(piece);
                let high = scan.extreme(Measure::High, floor);
                let low_floor = floor.max(high.value - LOW_SIDE_REACH);
                let low = scan.extreme(Measure::Low, low_floor);
                [Some(high), Some(low).filter(|low| low.value > low_floor)]
            });
            places(both.into_iter().flatten().flatten().collect())
        };
        match self {
            Self::Score(Objective::Worst) => deviations(),
            Self::Score(Objective::Rms) => {
                let evaluator = Evaluator::new(mesh, circuit, Measure::High);
                let all = (0..mesh.case_count())
                    .into_par_iter()
                    .map(|case| evaluator.averages(case))
                    .collect::<Vec<_>>();
                let probe =
                    |averages| Probe::Rms(Arc::new(Quadrature::new(mesh, averages, RMS_SWEEPS)));
                highest(all, floor, |averages| averages.rms(0.0), probe)
            }
            Self::Score(Objective::Spread) => {
                let ranges = mesh.widest_ranges(circuit, &mesh.deviations(circuit));
                highest(ranges, floor, half_range, |range| Probe::between(mesh, circuit, range))
            }
            Self::Loss => places(mesh.extremes(circuit, Measure::High, floor - offset)),
            Self::Limit(limit) => {
                let probes = match limit.kind.figure() {
                    Figure::WorstDeviation => return deviations(),
                    Figure::WorstPhase => {
                        return places(mesh.extremes(
                            circuit,
                            Measure::Phase,
                            self.value_at(floor),
                        ));
                    }
                    Figure::WorstNoise | Figure::LeastSnr => {
                        return places(mesh.noise_peaks(circuit, self.value_at(floor)));
                    }
                    Figure::Behind(Antennas::All, figure) => {
                        let find = || mesh.worst_terminal(circuit, Antennas::All, figure).1;
                        let lumped = *cached(&mesh.memos.of(circuit).loop_terminal, find);
                        let resonances = mesh.strongest_resonances(circuit).into_iter();
                        let probe = |at: Resonance| {
                            Probe::Resonance(Box::new((at, mesh.medium(at.case, at.altitude))))
                        };
                        [Probe::Terminal(lumped)].into_iter().chain(resonances.map(probe)).collect()
                    }
                    Figure::Behind(antennas, figure) => {
                        vec![Probe::Terminal(mesh.worst_terminal(circuit, antennas, figure).1)]
                    }
                    Figure::SheathPotential => {
                        let memo = mesh.memos.of(circuit);
                        vec![Probe::Terminal(*cached(&memo.driven, || mesh.most_driven(circuit)))]
                    }
                    Figure::Formula(_) => vec![Probe::Formula],
                    Figure::LeastHeadroom => {
                        let peaks = Peak::all(mesh, circuit, true).into_iter();
                        peaks.map(|peak| Probe::Peak(Box::new(peak))).collect()
                    }
                    Figure::LeastCmrr => {
                        vec![Probe::Imbalance(Box::new(Imbalance::worst(mesh, circuit)))]
                    }
                };
                highest(probes, floor, |probe| self.probe(probe, mesh, circuit), |probe| probe)
            }
        }
    }
}

/// The levels of the highest few `places` above `floor`, each with a probe there.
fn highest<T>(
    places: Vec<T>,
    floor: f64,
    level: impl Fn(&T) -> f64,
    probe: impl Fn(T) -> Probe,
) -> Vec<(f64, Probe)> {
    let rated = places.into_iter().map(|place| (level(&place), place));
    let mut rated: Vec<(f64, T)> = rated.filter(|(level, _)| *level > floor).collect();
    rated.sort_by(|a, b| b.0.total_cmp(&a.0));
    rated.into_iter().take(MOST_PEAKS).map(|(level, place)| (level, probe(place))).collect()
}
