//! The RMS deviation of one case from a few of its sweeps, whatever the number of rows.
//!
//! Sweeps that deviate alike under one design do so under its neighbours, wherever they lie in altitude.
//! So they are clustered, by splitting the most scattered group at its centre again and again, and the one
//! nearest to each centre stands for its group. The sum is scaled to be exact for that design; for others it
//! errs either way.

use super::averages::{Averages, Term};
use super::evaluator::Evaluator;
use super::measure::Measure;
use super::mesh::Mesh;
use super::sweep::Sweep;
use crate::problem::Circuit;

/// A few sweeps of one case, each with its weight.
#[derive(Debug)]
pub(crate) struct Quadrature {
    pub case: usize,
    sweeps: Vec<(f64, Sweep)>,
}

/// The mean of a sweep's deviation across the band, and its scatter about that, dB.
fn features(Term { means, .. }: &Term) -> [f64; 2] {
    [means.deviation, (means.square - means.deviation.powi(2)).max(0.0).sqrt()]
}

struct Group {
    members: Vec<Term>,
    weight: f64,
    centre: [f64; 2],
    /// The weighted sum of squares about the centre.
    scatter: [f64; 2],
}

impl Group {
    fn new(members: Vec<Term>) -> Self {
        let sum = |part: &dyn Fn([f64; 2]) -> f64| {
            members.iter().map(|term| term.weight * part(features(term))).sum::<f64>()
        };
        let weight = sum(&|_| 1.0);
        let centre = [0, 1].map(|i| sum(&|features| features[i]) / weight);
        let scatter = [0, 1].map(|i| sum(&|features| (features[i] - centre[i]).powi(2)));
        Self { members, weight, centre, scatter }
    }

    /// The scatter that halving it would reduce.
    fn split_gain(&self) -> f64 {
        if self.members.len() < 2 {
            f64::NEG_INFINITY
        } else {
            self.scatter[0].max(self.scatter[1])
        }
    }

    /// Its members on either side of the centre, by the feature in which they differ most.
    fn halves(mut self) -> [Self; 2] {
        let i = usize::from(self.scatter[1] > self.scatter[0]);
        self.members.sort_by(|a, b| features(a)[i].total_cmp(&features(b)[i]));
        let under = self.members.partition_point(|term| features(term)[i] < self.centre[i]);
        let upper = self.members.split_off(under.clamp(1, self.members.len() - 1));
        [self.members, upper].map(Self::new)
    }

    fn most_typical(&self) -> &Term {
        let distance = |term: &Term| {
            let [a, b] = features(term);
            (a - self.centre[0]).hypot(b - self.centre[1])
        };
        let nearest = self.members.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.expect("no group is empty")
    }
}

impl Quadrature {
    /// With at most `count` sweeps.
    pub fn new(mesh: &Mesh, averages: Averages, count: usize) -> Self {
        let (case, exact) = (averages.case, averages.rms(0.0).powi(2));
        let mut groups = vec![Group::new(averages.terms)];
        while groups.len() < count
            && let Some(widest) = (0..groups.len())
                .max_by(|a, b| groups[*a].split_gain().total_cmp(&groups[*b].split_gain()))
            && groups[widest].members.len() > 1
        {
            let halves = groups.swap_remove(widest).halves();
            groups.extend(halves);
        }
        let chosen: Vec<(f64, &Term)> =
            groups.iter().map(|group| (group.weight, group.most_typical())).collect();
        let estimate: f64 = chosen.iter().map(|(weight, term)| weight * term.means.square).sum();
        let scale = if estimate > 0.0 { exact / estimate } else { 1.0 };
        let sweep =
            |(weight, term): &(f64, &Term)| (scale * weight, mesh.sweep(case, term.altitude));
        Self { case, sweeps: chosen.iter().map(sweep).collect() }
    }

    /// dB.
    pub fn rms(&self, mesh: &Mesh, circuit: &Circuit) -> f64 {
        let evaluator = Evaluator::for_sweeps(mesh, circuit, Measure::High, self.sweeps.len());
        let term =
            |(weight, sweep): &(f64, Sweep)| weight * evaluator.sweep_means::<false>(sweep).square;
        self.sweeps.iter().map(term).sum::<f64>().sqrt()
    }
}
