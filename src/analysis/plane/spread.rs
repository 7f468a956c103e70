//! The error that is left after the best fixed calibration curve.

use num_complex::Complex64;
use rayon::prelude::*;

use super::evaluator::Evaluator;
use super::extremes::CaseBounds;
use super::measure::{Extreme, Measure};
use super::mesh::{Mesh, Refiner, frequency_points, resolved};
use crate::analysis::maximiser::{Maximiser, Sense, Trial, panels};
use crate::impedance::{Loading, Medium, Resonators};
use crate::problem::Circuit;

/// How many of the highest peaks, and of the deepest notches, lend their frequency to the search.
const LANDMARKS: usize = 4;

/// Half the range of the deviation between two extremes at one frequency, dB.
pub(crate) fn half_range([high, low]: &[Extreme; 2]) -> f64 {
    (high.value + low.value) / 2.0
}

/// Finds the range of one circuit's deviation at any frequency.
struct RangeFinder<'a> {
    mesh: &'a Mesh,
    circuit: &'a Circuit<'a>,
    case_bounds: Vec<CaseBounds>,
    /// The `High` and the `Low` extreme of each case over its whole rectangle, the outermost first.
    ranked: [Vec<Extreme>; 2],
}

impl RangeFinder<'_> {
    /// The extreme of one `case` along the altitudes, if it is beyond `known`, at the same frequency.
    fn beyond(&self, known: Extreme, case: usize) -> Option<Extreme> {
        type Level = (Trial, Resonators);
        let (Self { mesh, circuit, .. }, Extreme { measure, frequency, .. }) = (self, known);
        let (sweeps, case_bounds) = (&mesh.sweeps[case], &self.case_bounds[case]);
        let (chain, floor) =
            (circuit.design.receiver.chain(frequency), measure.merit(circuit, known.value));
        let level = |at: f64, medium: &Medium, loading: &Loading| -> Level {
            let (response, resonators) = medium.respond(frequency);
            (Trial { at, w: loading.source(&response, frequency).coefficient(&chain) }, resonators)
        };
        let anywhere = |altitude: f64| {
            let medium = mesh.medium(case, altitude);
            level(altitude, &medium, &medium.load(&circuit.electrode))
        };
        let open: Vec<[usize; 3]> = panels(sweeps.len(), |i| i)
            .filter(|rows| case_bounds.may_pass(*rows, measure.sense(), floor))
            .collect();
        let mut refined = Vec::new();
        for run in open.chunk_by(|below, above| below[2] == above[0]) {
            let mut points = Vec::with_capacity(2 * run.len() + 16);
            Refiner {
                between: |a: &Level, b: &Level| anywhere((a.0.at + b.0.at) / 2.0),
                smooth: |a: &Level, b: &Level| resolved(&a.1, &b.1),
                emit: |(point, _): &Level| points.push(*point),
            }
            .run(
                (run[0][0]..=run[run.len() - 1][2]).map(|i| {
                    level(sweeps[i].altitude, &sweeps[i].medium, &case_bounds.loadings[i])
                }),
            );
            refined.extend(panels(points.len(), |i| points[i]));
        }
        let best = Maximiser::along_altitude(measure.sense()).search(
            refined.iter().copied(),
            floor,
            |altitude| anywhere(altitude).0.w,
        )?;
        Some(Extreme { value: measure.value(circuit, best.w), case, altitude: best.at, ..known })
            .filter(|found| found.value > known.value)
    }

    /// The highest and the lowest point over all altitudes and cases at one `frequency`.
    fn range_at(&self, frequency: f64) -> [Extreme; 2] {
        self.ranked.each_ref().map(|ranked| {
            let Extreme { measure, case, altitude, .. } = ranked[0];
            let value = measure.value(
                self.circuit,
                self.circuit.sample(&self.mesh.medium(case, altitude), frequency).coefficient,
            );
            ranked.iter().fold(Extreme { value, frequency, ..ranked[0] }, |best, whole| {
                if whole.value > best.value {
                    self.beyond(best, whole.case).unwrap_or(best)
                } else {
                    best
                }
            })
        })
    }
}

impl Mesh {
    /// The two points, at one frequency, between which the deviation ranges widest. `extremes` are
    /// those of each case over its whole rectangle.
    pub(crate) fn widest_range(
        &self,
        circuit: &Circuit,
        extremes: &[[Extreme; 2]],
    ) -> [Extreme; 2] {
        let ranked = [0, 1].map(|side| {
            let mut ranked: Vec<Extreme> = extremes.iter().map(|pair| pair[side]).collect();
            ranked.sort_by(|a, b| b.value.total_cmp(&a.value));
            ranked
        });
        let landmarks = ranked
            .iter()
            .flat_map(|ranked| ranked.iter().take(LANDMARKS))
            .map(|extreme| extreme.frequency);
        let frequencies = frequency_points(
            self.band,
            &landmarks.chain(self.knots.iter().copied()).collect::<Vec<_>>(),
        );
        let evaluator = Evaluator::new(self, circuit, Measure::High);
        let finder = RangeFinder {
            mesh: self,
            circuit,
            case_bounds: (0..self.cases.len()).map(|case| evaluator.case_bounds(case)).collect(),
            ranked,
        };

        let ranges: Vec<[Extreme; 2]> =
            frequencies.into_par_iter().map(|frequency| finder.range_at(frequency)).collect();
        let mut widest = ranges[0];
        let mut offer = |range: [Extreme; 2]| {
            if half_range(&range) > half_range(&widest) {
                widest = range;
            }
            Complex64::from(half_range(&range))
        };
        let points: Vec<Trial> =
            ranges.iter().map(|range| Trial { at: range[0].frequency, w: offer(*range) }).collect();
        Maximiser { tolerance: [1e-6, 1e-5], ..Maximiser::along_frequency(Sense::LargestReal) }
            .search(panels(points.len(), |i| points[i]), f64::NEG_INFINITY, |frequency| {
                offer(finder.range_at(frequency))
            });
        widest
    }
}
