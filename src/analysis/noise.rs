//! The noise of one design, referred to the field: its worst point, its spectrum, and the signal-to-noise ratio.

use std::sync::OnceLock;

use super::cached;
use super::plane::{Extreme, Measure, Mesh, Refiner, curve_frequencies, sample};
use crate::impedance::Sources;
use crate::problem::Circuit;
use crate::receiver::{Chain, NoiseSource};

/// Z_a has passed a pole if it changes by over half its size between two altitudes. The step is then halved
/// until it changes by under a fifth, which finds the tip to about 0.05 dB.
const PAST_POLE: f64 = 4.0;
const AT_POLE: f64 = 25.0;

/// The noise at one frequency, over the flight and the cases.
#[derive(Debug, Clone)]
pub(crate) struct NoiseColumn {
    /// Hz.
    pub frequency: f64,
    /// The least and the most, V/m/√Hz.
    pub range: [f64; 2],
    /// Each source where the noise is the most, V/m/√Hz.
    pub sources: Vec<(NoiseSource, f64)>,
}

impl NoiseColumn {
    /// What one `source` makes there, V/m/√Hz.
    pub fn of(&self, source: NoiseSource) -> f64 {
        self.sources.iter().find(|(own, _)| *own == source).map_or(0.0, |(_, noise)| *noise)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct NoiseBudget {
    /// V/m/√Hz.
    pub worst: Extreme,
    /// At that point, V/m/√Hz, the loudest first. They add in squares.
    pub sources: Vec<(NoiseSource, f64)>,
    /// Where the weakest signal stands least above the noise. Its value is that ratio, dB.
    pub snr: Option<Extreme>,
    spectrum: OnceLock<Vec<NoiseColumn>>,
}

fn sources_at(mesh: &Mesh, circuit: &Circuit, at: &Extreme) -> Vec<(NoiseSource, f64)> {
    circuit.noise_by_source(&mesh.medium(at.case, at.altitude), at.frequency)
}

/// The antenna at one altitude (m) and one frequency.
type Level = (f64, Sources<f64>);

/// A power of noise, and the altitude in m that has it.
#[derive(Clone, Copy)]
struct Place {
    power: f64,
    altitude: f64,
}

/// The noise of one piece at one frequency, as (|k_c|·v_n)² in V²/Hz.
struct PowerRange {
    /// The receiver's `noise_form`.
    form: (Chain, f64),
    least: Place,
    most: Place,
}

impl PowerRange {
    #[inline(always)]
    fn widen(&mut self, altitude: f64, source: &Sources<f64>) {
        let (chain, rest) = &self.form;
        let power = chain.coefficient(source.impedance.into()).norm_sqr() + rest + source.noise;
        let power = power * source.height_ratio * source.height_ratio;
        if power < self.least.power {
            self.least = Place { power, altitude };
        }
        if power > self.most.power {
            self.most = Place { power, altitude };
        }
    }
}

/// The noise at every altitude of the mesh, at the poles between them, and at the `known` extremes.
fn spectrum(mesh: &Mesh, circuit: &Circuit, known: &[Extreme]) -> Vec<NoiseColumn> {
    let frequencies = curve_frequencies(mesh.band, known);
    let forms: Vec<_> = frequencies.iter().map(|at| circuit.noise_form(*at)).collect();
    let pieces = mesh.map_pieces(&mesh.pieces, |_, piece| {
        let (altitude, case) = (piece.altitudes[0], piece.case);
        let [least, most] = [f64::INFINITY, 0.0].map(|power| Place { power, altitude });
        let empty = |&form| PowerRange { form, least, most };
        let mut ranges: Vec<PowerRange> = forms.iter().map(empty).collect();
        let (mut below, mut lower) = (altitude, Vec::<Sources<f64>>::new());
        for sweep in mesh.bare_sweeps(piece).iter() {
            let sources = sample(&sweep.medium, &sweep.load(&circuit.electrode), &frequencies);
            for (range, source) in ranges.iter_mut().zip(&sources) {
                range.widen(sweep.altitude, source);
            }
            for (column, (last, here)) in lower.iter().zip(&sources).enumerate() {
                if !last.impedance.is_near(here.impedance, PAST_POLE) {
                    let read = |at: f64| {
                        let medium = mesh.medium(case, at);
                        (at, medium.source(&circuit.electrode, frequencies[column]).into())
                    };
                    let middle = read((below + sweep.altitude) / 2.0);
                    Refiner {
                        between: |a: &Level, b: &Level| read((a.0 + b.0) / 2.0),
                        smooth: |a: &Level, b: &Level| {
                            a.1.impedance.is_near(b.1.impedance, AT_POLE)
                        },
                        emit: |(altitude, source): &Level| ranges[column].widen(*altitude, source),
                    }
                    .run([(below, *last), middle, (sweep.altitude, *here)].into_iter());
                }
            }
            (below, lower) = (sweep.altitude, sources);
        }
        (case, ranges)
    });
    let column = |(index, &frequency): (usize, &f64)| {
        // The ranges have only an estimate of the aliased noise, so their ends are read again.
        let read = |case: usize, altitude: f64| {
            let value = circuit.noise(&mesh.medium(case, altitude), frequency);
            Extreme { measure: Measure::Noise, value, case, altitude, frequency }
        };
        let ranges = || pieces.iter().map(|(case, ranges)| (*case, &ranges[index]));
        let least = ranges().min_by(|a, b| a.1.least.power.total_cmp(&b.1.least.power));
        let most = ranges().max_by(|a, b| a.1.most.power.total_cmp(&b.1.most.power));
        let ((low_case, low), (high_case, high)) = least.zip(most).expect("a mesh has a piece");
        let known = known.iter().map(|at| read(at.case, at.altitude));
        let most = known.fold(read(high_case, high.most.altitude), Extreme::or_higher);
        NoiseColumn {
            frequency,
            range: [read(low_case, low.least.altitude).value.min(most.value), most.value],
            sources: sources_at(mesh, circuit, &most),
        }
    };
    frequencies.iter().enumerate().map(column).collect()
}

impl NoiseBudget {
    /// From the `worst` place of the noise, and the place of the least signal-to-noise ratio, `snr`. `None` if
    /// nothing makes noise.
    pub fn at(
        mesh: &Mesh,
        circuit: &Circuit,
        worst: Extreme,
        snr: Option<Extreme>,
    ) -> Option<Self> {
        let mut sources = Some(sources_at(mesh, circuit, &worst)).filter(|all| !all.is_empty())?;
        sources.sort_by(|a, b| b.1.total_cmp(&a.1));
        Some(Self { worst, sources, snr, spectrum: OnceLock::new() })
    }

    /// From one edge of the band to the other, for the `mesh` and the `circuit` that it was made for.
    /// That reads every altitude, so it waits until it is asked for.
    pub fn spectrum(&self, mesh: &Mesh, circuit: &Circuit) -> &[NoiseColumn] {
        let known: Vec<Extreme> = [self.worst].into_iter().chain(self.snr).collect();
        cached(&self.spectrum, || spectrum(mesh, circuit, &known)).as_slice()
    }
}
