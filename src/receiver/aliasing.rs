//! The noise that sampling folds onto a frequency f from its images |f + k·rate|.

use num_complex::Complex64;

use super::Receiver;

/// Images above this are left out, Hz.
const HIGHEST_IMAGE: f64 = 1e7;
/// The images on both sides of up to this many times the rate are read one by one.
const SINGLE: f64 = 6.0;
/// Higher ones are read in groups, each of which reaches this many times as high as the last.
const GROWTH: f64 = 1.3;
/// The sum ends once the filter leaves all further images less than this share of the first one's weight.
const NEGLIGIBLE: f64 = 1e-3;

/// The middle one of three values.
fn median([a, b, c]: [f64; 3]) -> f64 {
    a.min(b).max(a.max(b).min(c))
}

impl Receiver {
    /// The power that is folded onto `frequency` (Hz), as it would be there at the amplifier's input, V²/Hz. It is
    /// 0 with no ADC, and above half its rate. `antenna` gives Z_a and its noise in V²/Hz at any frequency.
    pub fn aliased(&self, frequency: f64, antenna: impl Fn(f64) -> (Complex64, f64)) -> f64 {
        let back_end = &self.back_end;
        let Some(rate) = back_end.adc.map(|adc| adc.rate).filter(|rate| frequency <= rate / 2.0)
        else {
            return 0.0;
        };
        let weight = |image: f64| back_end.transfer(image).powi(2);
        let power = |image: f64| {
            let (impedance, mut sum) = antenna(image);
            let chain = self.analogue_noise(image, |_, power: f64, path: super::Chain| {
                sum += power * path.coefficient(impedance).norm_sqr();
            });
            weight(image) * sum / chain.coefficient(impedance).norm_sqr()
        };
        // Above its corner a filter of order n lets through about k·weight/(2n − 1) from the k-th image on.
        let least = NEGLIGIBLE * weight(rate - frequency);
        let counts = |k: f64, image: f64| image <= HIGHEST_IMAGE && k * weight(image) >= least;

        let multiples = (1..=SINGLE as u32).map(f64::from);
        let images = multiples.flat_map(|k| [(k, k * rate - frequency), (k, k * rate + frequency)]);
        let single: f64 =
            images.take_while(|(k, image)| counts(*k, *image)).map(|(_, image)| power(image)).sum();

        // One reading stands for a whole group, so a resonance of the plasma must not be taken for all of it.
        let (mut from, mut groups) = (SINGLE + 0.5, Vec::new());
        while counts(from, from * rate * (1.0 + 1e-9)) {
            let to = (from * GROWTH).min(HIGHEST_IMAGE / rate);
            groups.push((2.0 * (to - from), power((from * to).sqrt() * rate)));
            from = to;
        }
        let smoothed = |index: usize| match groups.get(index.wrapping_sub(1)..index + 2) {
            Some([a, b, c]) => median([a.1, b.1, c.1]),
            _ => groups[index].1,
        };
        let grouped: f64 = (0..groups.len()).map(|index| groups[index].0 * smoothed(index)).sum();
        (single + grouped) / weight(frequency)
    }
}
