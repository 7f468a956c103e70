//! A rough RMS deviation from two hundred points, to guide a global search.

use super::mesh::Mesh;
use crate::impedance::{Medium, Response};
use crate::lanes::{LANES, Phasor, gather, ln, widest};
use crate::problem::Circuit;

const ALTITUDES: u32 = 24;
const FREQUENCIES: usize = 2 * LANES;

/// One case on a coarse grid. It errs either way, so it bounds nothing.
#[derive(Debug)]
pub(crate) struct CoarseGrid {
    frequencies: [f64; FREQUENCIES],
    /// Each altitude's share of the rectangle, its medium, and its response at each frequency.
    levels: Vec<(f64, Medium, [Response; FREQUENCIES])>,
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
            (2.0 * t / f64::from(ALTITUDES), medium, frequencies.map(|at| medium.respond(at).0))
        };
        Self { frequencies, levels: (0..ALTITUDES).map(level).collect() }
    }

    /// dB.
    pub fn rms(&self, circuit: &Circuit) -> f64 {
        let chains = self.frequencies.map(|frequency| circuit.design.receiver.chain(frequency));
        let squares = widest!(simd => {
            let mut squares = gather(simd, |_| 0.0);
            for (share, medium, responses) in &self.levels {
                let loading = medium.load(&circuit.electrode);
                for first in [0, LANES] {
                    let response = [
                        Phasor::gather(simd, |lane| responses[first + lane][0]),
                        Phasor::gather(simd, |lane| responses[first + lane][1]),
                    ];
                    let sources = loading.sources(response, gather(simd, |lane| self.frequencies[first + lane]));
                    let a = Phasor::gather(simd, |lane| chains[first + lane].a);
                    let c = Phasor::gather(simd, |lane| chains[first + lane].c);
                    let level = ln(((a + c * sources.impedance) * sources.height_ratio).norm_sqr());
                    squares += level * level * *share;
                }
            }
            *squares
        });
        10.0 / std::f64::consts::LN_10 * (squares.iter().sum::<f64>() / FREQUENCIES as f64).sqrt()
    }
}
