//! The scores of one design over all cases.

use super::plane::{Extreme, Mesh, PieceScores, UNBOUNDED, half_range};
use super::{Warning, WarningKind};
use crate::impedance::WorstPoint;
use crate::problem::{Circuit, Objective};

/// The scores of one case, each the worst over the signs of the antenna's bias.
#[derive(Debug, Clone, Copy)]
pub(crate) struct CaseScores {
    /// The `High` and the `Low` extreme.
    pub extremes: [Extreme; 2],
    /// dB.
    pub rms: f64,
    /// The share of the rectangle that deviates by no more than 1 dB.
    pub within_1db: f64,
}

impl CaseScores {
    /// The point farthest from 0 dB.
    pub fn worst(&self) -> Extreme {
        highest(self.extremes)
    }

    /// The worse of each of its scores and a `twin`'s.
    fn or_worse(self, twin: &Self) -> Self {
        Self {
            extremes: [0, 1].map(|side| self.extremes[side].or_higher(twin.extremes[side])),
            rms: self.rms.max(twin.rms),
            within_1db: self.within_1db.min(twin.within_1db),
        }
    }
}

/// Each score is the worst over the cases.
#[derive(Debug, Clone)]
pub(crate) struct Scores {
    /// The largest |d|, dB.
    pub worst: Extreme,
    /// dB.
    pub rms: f64,
    /// dB.
    pub spread: f64,
    pub within_1db: f64,
    /// The largest |arg k_c|, rad.
    pub phase: Extreme,
    /// In the order of `Mesh::cases`.
    pub cases: Vec<CaseScores>,
    /// Whether the worst point lies on a resonance of the sheath.
    pub is_resonant: bool,
    /// Why the model is less sure at the worst point than elsewhere, if it is.
    pub doubt: Option<String>,
    /// A warning for each flaw of its model that puts the worst point there, and for a zero of k_c.
    pub warnings: Vec<Warning>,
    /// The mesh's [`Mesh::widest_ranges`].
    pub(super) ranges: Vec<[Extreme; 2]>,
}

/// The highest of `extremes`; of equals, the first.
fn highest(extremes: impl IntoIterator<Item = Extreme>) -> Extreme {
    extremes.into_iter().reduce(Extreme::or_higher).expect("a mesh has at least one case")
}

impl Scores {
    pub fn of(mesh: &Mesh, circuit: &Circuit) -> Self {
        Self::beside(mesh, circuit, |_, _| ()).0
    }

    /// The scores, and the result of `other`, which is given the worst point and the [`Mesh::deviations`]. It runs
    /// beside the search for the spread, which leaves most threads idle.
    pub(super) fn beside<T: Send>(
        mesh: &Mesh,
        circuit: &Circuit,
        other: impl FnOnce(Extreme, &[[Extreme; 2]]) -> T + Send,
    ) -> (Self, T) {
        let pieces = mesh.piece_scores(circuit);
        let case = |own: &[PieceScores]| CaseScores {
            extremes: [0, 1].map(|side| highest(own.iter().map(|piece| piece.extremes[side]))),
            rms: own.iter().map(|piece| piece.square).sum::<f64>().sqrt(),
            within_1db: own.iter().map(|piece| piece.within_1db).sum::<f64>().clamp(0.0, 1.0),
        };
        let mut cases: Vec<CaseScores> =
            pieces.chunk_by(|a, b| a.extremes[0].case == b.extremes[0].case).map(case).collect();
        for (twin, (case, _)) in cases.split_off(mesh.cases.len()).iter().zip(mesh.twins()) {
            cases[*case] = cases[*case].or_worse(twin);
        }
        let extremes: Vec<[Extreme; 2]> = pieces.iter().map(|piece| piece.extremes).collect();
        let worst = highest(cases.iter().map(CaseScores::worst));
        let (ranges, made) =
            rayon::join(|| mesh.widest_ranges(circuit, &extremes), || other(worst, &extremes));
        let point = WorstPoint {
            medium: &mesh.medium(worst.case, worst.altitude),
            electrode: &circuit.electrode,
            frequency: worst.frequency,
            chain: circuit.design.receiver.chain(worst.frequency),
            deviation: worst.deviation(),
        };
        let has_zero = cases.iter().any(|case| case.extremes[1].value == UNBOUNDED);
        let zero = has_zero.then(|| {
            WarningKind::Oscillation.saying(format!(
                "k_c passes through zero in flight: the guard's negative resistance cancels the loss of an inductive \
                 antenna, so under this model the input oscillates. The deviation has no bound, and {UNBOUNDED} dB \
                 stands for it. Guard less, or lower the resistance at the follower's input."
            ))
        });
        let artefacts =
            point.artefacts().into_iter().map(|text| WarningKind::Artefact.saying(text));
        let scores = Self {
            worst,
            is_resonant: point.is_resonant(),
            doubt: point.doubt(),
            warnings: zero.into_iter().chain(artefacts).collect(),
            rms: cases.iter().map(|case| case.rms).fold(0.0, f64::max),
            spread: half_range(&ranges[0]),
            within_1db: cases.iter().map(|case| case.within_1db).fold(1.0, f64::min),
            phase: highest(pieces.iter().map(|piece| piece.phase)),
            cases,
            ranges,
        };
        (scores, made)
    }

    /// dB.
    pub fn get(&self, objective: Objective) -> f64 {
        match objective {
            Objective::Worst => self.worst.value,
            Objective::Rms => self.rms,
            Objective::Spread => self.spread,
        }
    }
}
