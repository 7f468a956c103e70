//! The nominal value of each figure that a limit can bound, read through the same goal as that limit.

use std::sync::OnceLock;

use super::balance::Balance;
use super::{Extreme, Goal, Mesh, NoiseBudget, Probe, WorstCorner, cached};
use crate::problem::{Circuit, Limit, LimitKind};

/// A figure at its worst place.
#[derive(Debug, Clone)]
struct Worst {
    /// SI, or dB.
    value: f64,
    probe: Probe,
}

/// The figures of one design. Each is found when it is first asked for, so every call must be given the same mesh
/// and circuit.
#[derive(Debug, Default)]
pub(crate) struct Figures([OnceLock<Option<Worst>>; LimitKind::ALL.len()]);

impl Figures {
    /// Takes over the worst `corner` of a `limit`, for a design with no tolerance that could move it.
    pub fn keep(&self, limit: &Limit, corner: &WorstCorner) {
        let worst = Worst { value: limit.value_at(corner.level), probe: corner.probe.clone() };
        _ = self.0[limit.kind as usize].set(Some(worst));
    }

    fn worst(&self, kind: LimitKind, mesh: &Mesh, circuit: &Circuit) -> Option<&Worst> {
        let find = || {
            // Any bound will do: it only shifts the goal's level.
            let limit = Limit { kind, bound: 1.0 };
            let goal = Goal::Limit(limit);
            let (level, probe) =
                goal.peaks(mesh, circuit, goal.floor(mesh, circuit)).into_iter().next()?;
            Some(Worst { value: limit.value_at(level), probe })
        };
        cached(&self.0[kind as usize], find).as_ref()
    }

    /// SI, or dB; `None` if it is nowhere a number.
    pub fn value(&self, kind: LimitKind, mesh: &Mesh, circuit: &Circuit) -> Option<f64> {
        Some(self.worst(kind, mesh, circuit)?.value)
    }

    /// `None` if nothing makes noise.
    pub fn noise(&self, mesh: &Mesh, circuit: &Circuit) -> Option<NoiseBudget> {
        let place = |kind: LimitKind| {
            let Worst { value, probe } = self.worst(kind, mesh, circuit)?;
            Some(Extreme { value: *value, ..probe.points().first()?.place() })
        };
        let snr =
            circuit.design.context.signal.weakest.as_ref().and_then(|_| place(LimitKind::Snr));
        NoiseBudget::at(mesh, circuit, place(LimitKind::Noise)?, snr)
    }

    /// `None` for one arm, and for arms that are alike everywhere.
    pub fn balance(&self, mesh: &Mesh, circuit: &Circuit) -> Option<Balance> {
        if circuit.design.antenna.geometry.kind.arms() == 1 {
            return None;
        }
        match self.worst(LimitKind::Cmrr, mesh, circuit)? {
            Worst { value, probe: Probe::Imbalance(at) } if value.is_finite() => {
                Some(Balance::at(mesh, circuit, at))
            }
            _ => None,
        }
    }
}
