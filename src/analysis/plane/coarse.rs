//! A rough RMS deviation from a hundred-odd points, to guide a global search.

use super::mesh::Mesh;
use crate::impedance::{Medium, Response};
use crate::problem::Circuit;

const ALTITUDES: u32 = 24;
const FREQUENCIES: usize = 6;

type Responses = [(usize, Response); FREQUENCIES];

/// One case on a coarse grid. It errs either way, so it bounds nothing.
#[derive(Debug)]
pub(crate) struct CoarseGrid {
    frequencies: [f64; FREQUENCIES],
    /// Each altitude's share of the rectangle, its medium, and each frequency's index and response.
    levels: Vec<(f64, Medium, Responses)>,
}

impl CoarseGrid {
    pub fn new(mesh: &Mesh, case: usize) -> Self {
        let ([low, high], [bottom, top]) = (mesh.band, mesh.altitude);
        let frequencies: [f64; FREQUENCIES] =
            std::array::from_fn(|i| low * (high / low).powf((i as f64 + 0.5) / FREQUENCIES as f64));
        // Altitudes crowd towards the bottom, where the plasma changes fastest.
        let level = |i: u32| {
            let t = (f64::from(i) + 0.5) / f64::from(ALTITUDES);
            let medium = mesh.medium(case, bottom + (top - bottom) * t * t);
            (
                2.0 * t / f64::from(ALTITUDES),
                medium,
                std::array::from_fn(|i| (i, medium.respond(frequencies[i]).0)),
            )
        };
        Self { frequencies, levels: (0..ALTITUDES).map(level).collect() }
    }

    /// dB.
    pub fn rms(&self, circuit: &Circuit) -> f64 {
        let chains = self.frequencies.map(|frequency| circuit.design.receiver.chain(frequency));
        let weighted = self.levels.iter().map(|(share, medium, points)| {
            let loading = medium.load(&circuit.electrode);
            let mut squares = 0.0;
            loading.sources(
                points,
                |(i, response)| (response, self.frequencies[*i]),
                |(i, _), source| {
                    squares += source.coefficient(&chains[*i]).norm_sqr().ln().powi(2);
                },
            );
            share * squares
        });
        10.0 / std::f64::consts::LN_10 * (weighted.sum::<f64>() / FREQUENCIES as f64).sqrt()
    }
}
