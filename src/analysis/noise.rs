//! The noise of one design, referred to the field: its worst point, its spectrum, and the signal-to-noise ratio.

use std::sync::OnceLock;

use super::goal::snr;
use super::plane::{Extreme, Measure, Mesh, curve_frequencies, sample};
use crate::impedance::Sources;
use crate::problem::{Circuit, View};
use crate::receiver::{Chain, NoiseSource};
use crate::sorting::SortByNumber;

/// Z_a has passed a pole if it changes by over half its size between two altitudes. The step is then halved, at most
/// so often, until it changes by under a fifth, which finds the tip to about 0.05 dB.
const PAST_POLE: f64 = 4.0;
const AT_POLE: f64 = 25.0;
const DEEPEST: u32 = 30;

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
    /// The noise at those two points, through which the spectrum passes.
    known: Vec<Extreme>,
    spectrum: OnceLock<Vec<NoiseColumn>>,
}

fn sources_at(mesh: &Mesh, circuit: &Circuit, at: &Extreme) -> Vec<(NoiseSource, f64)> {
    let source = mesh.medium(at.case, at.altitude).source(&circuit.electrode, at.frequency);
    circuit.noise_by_source(&source, at.frequency)
}

/// The antenna at one altitude (m) and one frequency.
type Level = (f64, Sources<f64>);

/// The noise of one piece at one frequency, as (|k_c|·v_n)² in V²/Hz.
struct PowerRange {
    /// The receiver's `noise_form`.
    form: (Chain, f64),
    least: f64,
    most: f64,
    /// Of the most, m.
    altitude: f64,
}

impl PowerRange {
    #[inline(always)]
    fn widen(&mut self, altitude: f64, source: &Sources<f64>) {
        let (chain, rest) = &self.form;
        let power = chain.coefficient(source.impedance.into()).norm_sqr() + rest + source.noise;
        let power = power * source.height_ratio * source.height_ratio;
        if power < self.least {
            self.least = power;
        }
        if power > self.most {
            (self.most, self.altitude) = (power, altitude);
        }
    }

    /// Widens it by the levels between two at which Z_a passes through a pole, by bisection.
    fn through_pole(&mut self, [low, high]: [Level; 2], depth: u32, read: &dyn Fn(f64) -> Level) {
        if depth > 0 && !low.1.impedance.is_near(high.1.impedance, AT_POLE) {
            let middle = read((low.0 + high.0) / 2.0);
            self.widen(middle.0, &middle.1);
            self.through_pole([low, middle], depth - 1, read);
            self.through_pole([middle, high], depth - 1, read);
        }
    }
}

/// The noise at every altitude of the mesh, at the poles between them, and at the `known` extremes.
fn spectrum(mesh: &Mesh, circuit: &Circuit, known: &[Extreme]) -> Vec<NoiseColumn> {
    let frequencies = curve_frequencies(mesh.band, known);
    let forms: Vec<_> =
        frequencies.iter().map(|at| circuit.design.receiver.noise_form(*at)).collect();
    let pieces = mesh.map_pieces(&mesh.pieces, |_, piece| {
        let (altitude, case) = (piece.altitudes[0], piece.case);
        let empty = |&form| PowerRange { form, least: f64::INFINITY, most: 0.0, altitude };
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
                    let ends = [(below, *last), (sweep.altitude, *here)];
                    ranges[column].through_pole(ends, DEEPEST, &read);
                }
            }
            (below, lower) = (sweep.altitude, sources);
        }
        (case, ranges)
    });
    let column = |(index, &frequency): (usize, &f64)| {
        let field = |power: f64| power.sqrt() * circuit.noise_to_field();
        let least =
            pieces.iter().map(|(_, ranges)| ranges[index].least).fold(f64::INFINITY, f64::min);
        let tops = pieces.iter().map(|(case, ranges)| {
            let PowerRange { most, altitude, .. } = ranges[index];
            Extreme {
                measure: Measure::Noise,
                value: field(most),
                case: *case,
                altitude,
                frequency,
            }
        });
        let known = known.iter().copied().filter(|at| at.frequency == frequency);
        let most = known.chain(tops).reduce(Extreme::or_higher).expect("a mesh has a piece");
        NoiseColumn {
            frequency,
            range: [field(least), most.value],
            sources: sources_at(mesh, circuit, &most),
        }
    };
    frequencies.iter().enumerate().map(column).collect()
}

impl NoiseBudget {
    /// `None` if nothing makes noise.
    pub fn of(mesh: &Mesh, circuit: &Circuit) -> Option<Self> {
        let worst = mesh.extreme(circuit, Measure::Noise);
        let mut sources = Some(sources_at(mesh, circuit, &worst)).filter(|all| !all.is_empty())?;
        sources.sort_by_number(|item| -item.1);
        let weighted = circuit.viewed(View::AgainstSignal);
        let has_signal = circuit.design.context.signal.weakest.is_some();
        let nearest = has_signal.then(|| mesh.extreme(&weighted, Measure::Noise));
        let unweighted = nearest
            .map(|at| Extreme { value: at.value / weighted.noise_weight(at.frequency), ..at });
        let known = [worst].into_iter().chain(unweighted).collect();
        let snr = nearest.map(|at| Extreme { value: snr(at.value), ..at });
        Some(Self { worst, sources, snr, known, spectrum: OnceLock::new() })
    }

    /// From one edge of the band to the other, for the `mesh` and the `circuit` that it was made [`of`](Self::of).
    /// That reads every altitude, so it waits until it is asked for.
    pub fn spectrum(&self, mesh: &Mesh, circuit: &Circuit) -> &[NoiseColumn] {
        self.spectrum.get().unwrap_or_else(|| {
            // Parallel work inside `get_or_init` could wait on itself.
            let found = spectrum(mesh, circuit, &self.known);
            self.spectrum.get_or_init(|| found)
        })
    }
}
