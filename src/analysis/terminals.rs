//! The antenna as R‖C, for the figures that rest on the receiver's DC paths and poles.
//!
//! Over a flight, the sheath's conductance and capacitance trace a cloud of points. The slowest time constant of a
//! passive circuit is the largest of many ratios of two forms that are linear in those two, so it is highest at a
//! corner of the cloud's convex hull, and only the corners are tried. A guard's loop has no such rule and may ring
//! most inside the hull, so behind a guard every sheath is tried.

use super::plane::Mesh;
use crate::impedance::{DcPath, Loading};
use crate::parallel;
use crate::problem::{Antennas, Case, Circuit};
use crate::receiver::{Lumped, Receiver, in_parallel};
use crate::units::kilometres;

/// The sheaths that are held in memory at once.
const BATCH: usize = 4096;

/// One state of the antenna.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Terminal {
    /// It is C_p0.
    FreeSpace,
    /// It is its sheath's R‖C, in one of `Mesh::cases` and at an altitude in m.
    Sheath { case: usize, altitude: f64 },
}

fn sheath(loading: Loading) -> Lumped {
    Lumped { resistance: loading.sheath_resistance(), capacitance: loading.sheath_capacitance() }
}

impl Terminal {
    pub fn lumped(self, mesh: &Mesh, circuit: &Circuit) -> Lumped {
        match self {
            Self::FreeSpace => Lumped::capacitor(circuit.free_space.capacitance),
            Self::Sheath { case, altitude } => {
                sheath(mesh.medium(case, altitude).load(&circuit.electrode))
            }
        }
    }

    /// `in free space (20 pF)`, or `at 80 km in … (1 GΩ ‖ 30 pF)`.
    pub fn describe(self, mesh: &Mesh, circuit: &Circuit) -> String {
        let [r, c] = self.lumped(mesh, circuit).parts();
        let parts = in_parallel(r, c, 3);
        match self {
            Self::FreeSpace => format!("in free space ({parts})"),
            Self::Sheath { case, .. } if mesh.cases[case].model.is_given() => {
                format!("as the {}", mesh.cases[case].profile.name)
            }
            Self::Sheath { case, altitude } => {
                let altitude = (altitude / 100.0).round() * 100.0;
                format!("at {} in {} ({parts})", kilometres(altitude), mesh.label(case))
            }
        }
    }
}

impl Antennas {
    /// Whether the sheath of `case` is one of them.
    pub(super) fn include(self, case: &Case) -> bool {
        self == Self::All || case.model.dc_path() != DcPath::NotCounted
    }
}

/// The corners of the convex hull of `points`, by Andrew's monotone chain.
fn hull<T: Copy>(mut points: Vec<([f64; 2], T)>) -> Vec<T> {
    points.sort_by(|(a, _), (b, _)| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    points.dedup_by_key(|(at, _)| *at);
    let mut corners = Vec::new();
    for side in [1.0, -1.0] {
        let mut chain: Vec<usize> = Vec::new();
        for (index, (c, _)) in points.iter().enumerate() {
            while let [.., a, b] = chain[..] {
                let (a, b) = (points[a].0, points[b].0);
                if side * ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) > 0.0 {
                    break;
                }
                chain.pop();
            }
            chain.push(index);
        }
        corners.append(&mut chain);
    }
    corners.sort_unstable();
    corners.dedup();
    corners.into_iter().map(|index| points[index].1).collect()
}

impl Mesh {
    /// The sheaths of one case, at every altitude of the mesh where there is one.
    fn sheaths_in<'a>(
        &'a self,
        case: usize,
        circuit: &'a Circuit<'a>,
    ) -> impl Iterator<Item = (Terminal, Lumped)> {
        self.levels(case, move |at| {
            (Terminal::Sheath { case, altitude: at.altitude }, sheath(at.load(&circuit.electrode)))
        })
        .filter(|(_, sheath)| sheath.capacitance.is_finite() && sheath.resistance > 0.0)
    }

    /// The sheaths among these `antennas`.
    pub(super) fn sheaths<'a>(
        &'a self,
        circuit: &'a Circuit<'a>,
        antennas: Antennas,
    ) -> impl Iterator<Item = (Terminal, Lumped)> {
        let cases = (0..self.cases.len()).filter(move |case| antennas.include(&self.cases[*case]));
        cases.flat_map(|case| self.sheaths_in(case, circuit))
    }

    /// Free space, if it is among these `antennas`.
    fn free_space(&self, circuit: &Circuit, antennas: Antennas) -> Option<(Terminal, Lumped)> {
        (antennas == Antennas::All || !self.cases.iter().all(|case| antennas.include(case)))
            .then(|| (Terminal::FreeSpace, Terminal::FreeSpace.lumped(self, circuit)))
    }

    /// The corners of the hull of these `antennas`, and then free space.
    pub(super) fn terminals(
        &self,
        circuit: &Circuit,
        antennas: Antennas,
    ) -> Vec<(Terminal, Lumped)> {
        let placed =
            |each: (Terminal, Lumped)| ([each.1.resistance.recip(), each.1.capacitance], each);
        let (mut sheaths, mut terminals) = (self.sheaths(circuit, antennas).peekable(), Vec::new());
        while sheaths.peek().is_some() {
            let batch = terminals.into_iter().chain(sheaths.by_ref().take(BATCH));
            terminals = hull(batch.map(placed).collect());
        }
        terminals.extend(self.free_space(circuit, antennas));
        terminals
    }

    /// The highest `figure` of the receiver behind any of these `antennas`, and which that is.
    pub fn worst_terminal(
        &self,
        circuit: &Circuit,
        antennas: Antennas,
        figure: impl Fn(&Receiver, Lumped) -> f64 + Sync,
    ) -> (f64, Terminal) {
        let receiver = &circuit.design.receiver;
        // With no sign, a figure that is not a number sorts last, and so is not passed over.
        let unsigned = |figure: f64| if figure.is_nan() { f64::NAN.abs() } else { figure };
        let rate = |(terminal, lumped)| (unsigned(figure(receiver, lumped)), terminal);
        let by_figure = |a: &(f64, Terminal), b: &(f64, Terminal)| a.0.total_cmp(&b.0);
        let worst = if receiver.has_guard() {
            let cases = (0..self.cases.len()).filter(|case| antennas.include(&self.cases[*case]));
            let worst_of_each = parallel::filter_map(cases, |case| {
                self.sheaths_in(case, circuit).map(rate).max_by(by_figure)
            });
            let free_space = self.free_space(circuit, antennas).map(rate);
            worst_of_each.into_iter().chain(free_space).max_by(by_figure)
        } else {
            self.terminals(circuit, antennas).into_iter().map(rate).max_by(by_figure)
        };
        worst.unwrap_or((f64::NAN, Terminal::FreeSpace))
    }
}
