//! The fields that the instrument must see, and must not clip on.

/// A noise density against frequency, linear in log-log between its points and level beyond them.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Spectrum {
    /// Hz and V/m/√Hz, in strictly rising frequency; at least one.
    pub points: Vec<[f64; 2]>,
}

impl Spectrum {
    /// V/m/√Hz, at `frequency` in Hz.
    pub fn at(&self, frequency: f64) -> f64 {
        let above = self.points.partition_point(|[at, _]| *at <= frequency);
        match (self.points.get(above.wrapping_sub(1)), self.points.get(above)) {
            (Some([f0, y0]), Some([f1, y1])) => {
                y0 * (y1 / y0).powf((frequency / f0).ln() / (f1 / f0).ln())
            }
            (Some([_, level]), None) | (None, Some([_, level])) => *level,
            (None, None) => unreachable!("a spectrum has a point"),
        }
    }

    /// The frequencies of its points inside `band`.
    pub fn corners(&self, [low, high]: [f64; 2]) -> impl Iterator<Item = f64> {
        self.points.iter().map(|[at, _]| *at).filter(move |at| low < *at && *at < high)
    }

    /// A spectrum of `steps` equal steps across `band` that nowhere lies above this one.
    pub fn lower_envelope(&self, [low, high]: [f64; 2], steps: u32) -> Self {
        let place = |step: u32| low * (high / low).powf(f64::from(step) / f64::from(steps));
        let point = |step: u32| {
            let around = [place(step.saturating_sub(1)), place(steps.min(step + 1))];
            let levels = self.corners(around).chain(around).map(|at| self.at(at));
            [place(step), levels.fold(f64::INFINITY, f64::min)]
        };
        Self { points: (0..=steps).map(point).collect() }
    }
}

/// The scenario's `signal`.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Signal {
    /// One-sided.
    pub weakest: Option<Spectrum>,
    /// A peak field in the band, V/m.
    pub strongest: Option<f64>,
    /// The ionosphere's own steady field, V/m. The spin turns it into a signal at the spin rate.
    pub steady: f64,
    /// The flight's greatest v×B, V/m, which does the same.
    pub motional: f64,
    /// How far a probe floats from the body, V, if the scenario says.
    pub probe_potential: Option<f64>,
}

#[cfg(test)]
mod tests {
    use super::Spectrum;

    #[test]
    fn a_lower_envelope_keeps_under_every_dip() {
        let point = |i: i32| [1e3 * 1.01_f64.powi(i), 2.0 + f64::from(i * i).sin()];
        let rough = Spectrum { points: (0..500).map(point).collect() };
        let envelope = rough.lower_envelope([3e3, 60e3], 20);
        for at in rough.corners([3e3, 60e3]) {
            assert!((1.0..=rough.at(at) * (1.0 + 1e-12)).contains(&envelope.at(at)));
        }
    }
}
