//! Chooses among designs that score nearly the same, which the search alone would leave to chance.
//!
//! Each rule is a second search, by the ε-constraint method: the score becomes a limit just above its optimum,
//! and something else is minimised. [`Engine::preferring`] sets that up for any goals.

use super::engine::{Candidate, Descent, Engine};
use super::record::SignalKept;
use super::space::{Axis, Relaxation};
use super::working_set::{BREACH, Manner, Trust};
use crate::analysis::{Goal, UNBUILDABLE};
use crate::problem::{Limit, LimitKind, Slot};
use crate::wording::rounded;

/// Scores this close are a tie, dB. With the rounding of the answer, that stays under 0.001 dB.
pub(super) const TIE: f64 = 9e-4;
/// Every smooth optimum ties with its close neighbours. A range is tied only if the tie reaches a bound, or goes
/// this far: a factor of 1.5, or a quarter of the range.
const TIED_NEPERS: f64 = 0.4;
const TIED_SHARE: f64 = 0.25;
/// Coordinates this close are those of the same design.
const SAME_PLACE: f64 = 0.01;

/// `spread` may not give up more than this much signal to gain less than this much, dB.
const MUCH_SIGNAL: f64 = 3.0;
const LITTLE_SPREAD: f64 = 0.05;
/// The last of the signal is often dear, so this much of what was won back may go for a lower spread again, dB.
const SIGNAL_SLACK: f64 = 1.0;
/// Each step wins back at least 2 dB, so this many undo any attenuator.
const MOST_STEPS: usize = 60;

/// The halvings that find where a limit stops the amplifier's gain, and how often that is done again with new probes.
const HALVINGS: usize = 20;
const MOST_JUDGEMENTS: usize = 8;

fn is_tied(axis: &Axis, from: f64, to: f64) -> bool {
    let share = TIED_SHARE * (axis.bounds[1] - axis.bounds[0]);
    let far = if axis.logarithmic { share.min(TIED_NEPERS) } else { share };
    to != from && (!axis.is_range() || axis.bounds.contains(&to) || (to - from).abs() > far)
}

impl Engine<'_> {
    /// A copy that minimises the highest level among `goals`, within `allowance` dB of the score of `best`. For
    /// two limits that pull against each other, that gives them equal margins. Its `held` keeps values out of it.
    pub fn preferring(&self, goals: &[Goal], best: &Candidate, allowance: f64) -> Self {
        let mut other =
            Self { evaluations: 0, history: Vec::new(), bar: UNBUILDABLE, ..self.clone() };
        other.working_set.prefer(goals, best.rating.score, allowance);
        other
    }

    /// The best design that keeps to every list, from `x` and the known basins, and how much lower its score is
    /// than that at `x`. `None` if none meets the limits.
    pub fn improved(&mut self, x: &[f64]) -> Option<(Candidate, f64)> {
        let mut best = None;
        self.judge(x, Manner::Full, &mut best);
        let before = best.as_ref()?.rating;
        self.basins.push(Descent { x: x.to_vec(), cost: before.cost(), evaluations: 0 });
        self.branch_and_bound(Relaxation::Standard, &mut best);
        self.basins.pop();
        let best = best.filter(|best| best.rating.is_feasible())?;
        let gain = before.score - best.rating.score;
        Some((best, gain))
    }

    /// `spread` does not count lost signal, so its optimum may be an attenuator that gains next to nothing. While
    /// that is so of `best`, the loss is bounded more tightly and the optimum is found again. The bound stays.
    pub fn keep_signal(&mut self, best: &mut Candidate) -> Option<SignalKept> {
        let (least_spread, mut losses) = (best.rating.score, None);
        for _ in 0..MOST_STEPS {
            let mut louder = self.preferring(&[Goal::Loss], best, LITTLE_SPREAD);
            let found = louder.improved(&best.x);
            self.evaluations += louder.evaluations;
            let Some((loudest, gain)) = found.filter(|(_, gain)| *gain > MUCH_SIGNAL) else {
                break;
            };
            let ceiling = loudest.rating.score + SIGNAL_SLACK;
            self.working_set.bound_loss(Some(ceiling));
            let Some((kept, _)) = self.improved(&loudest.x) else { break };
            *best = kept;
            losses =
                Some((losses.map_or(loudest.rating.score + gain, |(first, _)| first), ceiling));
        }
        losses.map(|(first, last)| SignalKept {
            signal: first - last,
            cost: (best.rating.score - least_spread).max(0.0),
        })
    }

    /// How far coordinate `index` of `x` can go towards `bound` while the cost stays under `bar`. It is
    /// found by bisection on the probes, and checked on the whole mesh.
    fn edge(&mut self, x: &[f64], index: usize, bound: f64, bar: f64) -> f64 {
        let mut moved = x.to_vec();
        for _ in 0..MOST_JUDGEMENTS {
            let [mut inside, mut outside] = [x[index], bound];
            for _ in 0..HALVINGS {
                moved[index] = (inside + outside) / 2.0;
                *if self.cost(&moved, bar) < bar { &mut inside } else { &mut outside } =
                    moved[index];
            }
            moved[index] = inside;
            if !self.judge(&moved, Manner::Full, &mut None) {
                break;
            }
        }
        moved[index]
    }

    /// The amplifier's gain does not move the score. `min_snr` bounds it from below and `min_headroom` from above, so
    /// this puts a free one in the middle of what `limits` leave, in decibels. `None` if there is nothing to do.
    pub fn with_gain_centred(&mut self, best: &Candidate, limits: &[Limit]) -> Option<Candidate> {
        limits.iter().find(|limit| matches!(limit.kind, LimitKind::Snr | LimitKind::Headroom))?;
        let index =
            self.space.axes.iter().position(|axis| axis.variable.slot == Slot::AmplifierGain)?;
        let axis = &self.space.axes[index];
        // A design that breaks a limit already may not break it by more, or break another.
        let bar = BREACH.max(best.rating.cost() + TIE);
        // Far from the best gain, the noise is worst at other places than the known ones.
        let trust = std::mem::replace(&mut self.working_set.trust, Trust::Nothing);
        let [low, high] = axis.bounds.map(|bound| self.edge(&best.x, index, bound, bar));
        self.working_set.trust = trust;
        let (middle, mut x, mut centred) = ((low + high) / 2.0, best.x.clone(), None);
        let plain = if axis.is_range() {
            axis.coordinate(rounded(axis.value(middle), 3))
        } else {
            axis.nearest(middle)
        };
        x[index] = Some(plain).filter(|plain| (low..=high).contains(plain))?;
        self.held.retain(|held| *held != index);
        self.judge(&x, Manner::Full, &mut centred);
        centred.filter(|centred| centred.rating.cost() < bar)
    }

    /// `best`, with the values that hardly move its score set for the least noise, and the others optimised again
    /// around them. The former become `held`. `None` if that changes nothing.
    pub fn quietest(&mut self, best: &Candidate) -> Option<Candidate> {
        // Without a limit on the noise, any bound will do: it only shifts the level.
        let noise = Goal::Limit(Limit { kind: LimitKind::Noise, bound: 1.0 });
        let (axes, design) = (&self.space.axes, self.space.design(&best.x));
        let tied =
            |x: &[f64]| (0..axes.len()).filter(|i| is_tied(&axes[*i], best.x[*i], x[*i])).collect();
        let is_elsewhere =
            |x: &[f64]| x.iter().zip(&best.x).any(|(a, b)| (a - b).abs() > SAME_PLACE);
        let mut quieter = self.preferring(&[noise], best, TIE);
        quieter.basins.clear();
        let builds = self.working_set.builds;
        let probe = noise.first_probe(builds.mesh, &design.circuit(builds.field).ok()?)?;
        quieter.working_set.add(&noise, &vec![0.0; builds.tolerances.len()], probe);

        // Most optima have no tie, and the probes can show that without reading the whole mesh.
        if axes.iter().all(Axis::is_range) {
            let cell = self.cell_at(&best.x, Relaxation::Elements);
            let there = quieter.descend(&best.x, &cell, f64::INFINITY).x;
            let back = Self { held: tied(&there), ..self.clone() };
            let cell = back.cell_at(&there, Relaxation::Standard);
            if !is_elsewhere(&back.descend(&there, &cell, f64::INFINITY).x) {
                return None;
            }
        }
        let found = quieter.improved(&best.x);
        self.evaluations += quieter.evaluations;
        let x = found?.0.x;
        self.held = tied(&x);
        let mut settled = None;
        if is_elsewhere(&x) {
            self.settle(&x, &self.cell_at(&x, Relaxation::Standard), &mut settled);
        }
        let settled = settled.filter(|settled| {
            is_elsewhere(&settled.x) && settled.rating.cost() <= best.rating.cost() + TIE
        });
        if settled.is_none() {
            self.held.clear();
        }
        settled
    }
}
