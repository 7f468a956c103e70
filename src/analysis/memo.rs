//! The worst places that depend on nothing behind the follower. Many designs of one search share them.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::plane::{Extreme, Resonance};
use super::terminals::Terminal;
use crate::impedance::Electrode;
use crate::problem::Circuit;
use crate::receiver::Stage;

/// How many a mesh keeps.
const KEPT: usize = 32;

/// Of one antenna behind one input, on one mesh. Each place is found when it is first asked for.
#[derive(Debug, Default)]
pub(super) struct Memo {
    /// The R‖C behind which the loop gain is highest.
    pub loop_terminal: OnceLock<Terminal>,
    /// The strongest in each piece.
    pub resonances: OnceLock<Vec<Resonance>>,
    /// Of the greatest h.
    pub height: OnceLock<Extreme>,
    /// Of the greatest potential at the receiver's input.
    pub input: OnceLock<Option<Terminal>>,
    /// Of the lowest potential under the bias current.
    pub driven: OnceLock<Terminal>,
    /// Where a field comes through best to the follower's input, and to its output.
    pub follower_dips: [OnceLock<Vec<Extreme>>; 2],
}

/// The antenna with its bias, and the stages up to the follower.
type Key = (Electrode, Vec<Stage>);

/// The latest [`Memo`]s of one mesh.
#[derive(Debug, Default)]
pub(super) struct Memos(Mutex<VecDeque<(Key, Arc<Memo>)>>);

impl Memos {
    pub fn of(&self, circuit: &Circuit) -> Arc<Memo> {
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let input = circuit.design.receiver.up_to_follower();
        let known = kept
            .iter()
            .find(|((electrode, stages), _)| *electrode == circuit.electrode && stages == input);
        if let Some((_, memo)) = known {
            return memo.clone();
        }
        let memo = Arc::<Memo>::default();
        kept.push_front(((circuit.electrode, input.to_vec()), memo.clone()));
        kept.truncate(KEPT);
        memo
    }
}

/// What `cell` holds, which is `find` the first time. Parallel work inside `get_or_init` could wait on itself.
pub(crate) fn cached<T>(cell: &OnceLock<T>, find: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let found = find();
        cell.get_or_init(|| found)
    })
}
