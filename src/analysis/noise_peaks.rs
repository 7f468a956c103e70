//! The places at which the noise is highest.
//!
//! The mesh is searched with the aliased noise as it would be in free space, which is the same at every altitude.
//! Each place that is found is then read with the true aliased noise. Where that counts, the altitudes are read
//! again, since it may be highest elsewhere.

use super::plane::{Extreme, Measure, Mesh, Piece};
use crate::impedance::Medium;
use crate::problem::Circuit;
use crate::receiver::NoiseSource;

/// The estimate may be under the true noise, so places down to this share of a floor are kept.
const FLOOR_SHARE: f64 = 0.7;
/// Aliased noise with less than this share of the power does not move the worst place.
const NEGLIGIBLE: f64 = 0.005;
/// Where it has more, about this many altitudes of each piece are read.
const ALTITUDES: usize = 32;

/// The noise in `circuit`'s view at one point, V/m/√Hz.
pub(super) fn noise_at(circuit: &Circuit, medium: &Medium, frequency: f64) -> f64 {
    circuit.noise(medium, frequency) * circuit.noise_weight(frequency)
}

/// The highest of `places` along the altitudes, but for a single one that stands above both its neighbours. That is
/// an image that falls on a narrow resonance of the plasma.
fn highest_but_for_spikes(places: &[Extreme]) -> Option<Extreme> {
    let median = |three: &[Extreme]| {
        let mut three = [three[0], three[1], three[2]];
        three.sort_by(|a, b| a.value.total_cmp(&b.value));
        three[1]
    };
    let ends = places.first().into_iter().chain(places.last()).copied();
    places.windows(3).map(median).chain(ends).reduce(Extreme::or_higher)
}

impl Mesh {
    /// The highest noise of `piece`, from the `estimate` of where it is.
    fn with_aliasing(&self, circuit: &Circuit, piece: &Piece, estimate: Extreme) -> Extreme {
        let medium = self.medium(estimate.case, estimate.altitude);
        let own = Extreme { value: noise_at(circuit, &medium, estimate.frequency), ..estimate };
        let counts = |frequency: &f64| {
            let sources = circuit.noise_by_source(&medium, *frequency);
            let aliased = sources.iter().find(|(source, _)| *source == NoiseSource::Aliased);
            aliased.is_some_and(|(_, noise)| {
                (noise * circuit.noise_weight(*frequency) / own.value).powi(2) > NEGLIGIBLE
            })
        };
        let mut frequencies = vec![self.band[0], estimate.frequency, self.band[1]];
        frequencies.dedup();
        let along_altitudes = |frequency: f64| {
            let last = piece.altitudes.len() - 1;
            let rows = (0..last).step_by(last.div_ceil(ALTITUDES)).chain([last]);
            let place = |row: usize| {
                let altitude = piece.altitudes[row];
                let value = noise_at(circuit, &self.medium(piece.case, altitude), frequency);
                Extreme { value, altitude, frequency, ..estimate }
            };
            highest_but_for_spikes(&rows.map(place).collect::<Vec<_>>())
        };
        frequencies
            .into_iter()
            .filter(counts)
            .filter_map(along_altitudes)
            .fold(own, Extreme::or_higher)
    }

    /// The highest noise of every piece in `circuit`'s view. If that is under `floor`, any lower value may come back.
    pub(super) fn noise_peaks(&self, circuit: &Circuit, floor: f64) -> Vec<Extreme> {
        if circuit.design.receiver.back_end.adc.is_none() {
            return self.extremes(circuit, Measure::Noise, floor);
        }
        let estimates = self.extremes(circuit, Measure::Noise, FLOOR_SHARE * floor);
        self.map_pieces(&self.pieces, |index, piece| {
            self.with_aliasing(circuit, piece, estimates[index])
        })
    }
}
