//! The preferred values of IEC 60063.

/// E24 and below keep older values that the formula does not give.
const E24: [u32; 24] = [
    100, 110, 120, 130, 150, 160, 180, 200, 220, 240, 270, 300, 330, 360, 390, 430, 470, 510, 560,
    620, 680, 750, 820, 910,
];

/// A series, by its number of values in a decade.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Series(usize);

impl Series {
    pub const ALL: [Self; 6] = [Self(6), Self(12), Self(24), Self(48), Self(96), Self(192)];

    pub const E6: Self = Self(6);
    pub const E24: Self = Self(24);

    /// The value that is nearest in ratio.
    pub fn nearest(self, value: f64) -> f64 {
        let distance = |other: &f64| (other / value).ln().abs();
        let near = self.between(value / 2.0, value * 2.0).into_iter();
        near.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(value)
    }

    /// `E24`, say.
    pub fn name(self) -> String {
        format!("E{}", self.0)
    }

    /// The three digits of the value at `index` in a decade.
    fn digits(self, index: usize) -> u32 {
        if self.0 <= 24 {
            return E24[index * 24 / self.0];
        }
        match (100.0 * 10f64.powf(index as f64 / self.0 as f64)).round() as u32 {
            919 => 920,
            digits => digits,
        }
    }

    /// Every value from `low` to `high`, both included, in rising order.
    pub fn between(self, low: f64, high: f64) -> Vec<f64> {
        let inside = low * (1.0 - 1e-9)..=high * (1.0 + 1e-9);
        let in_decade = |decade: i32| {
            let (unit, inside) = (10f64.powi(decade - 2), &inside);
            let digits = (0..self.0).map(move |index| self.digits(index));
            // As text, it comes out as the very number that a user would type.
            digits
                .filter(move |digits| inside.contains(&(f64::from(*digits) * unit)))
                .filter_map(move |digits| format!("{digits}e{}", decade - 2).parse::<f64>().ok())
        };
        (low.log10().floor() as i32 - 1..=high.log10().ceil() as i32).flat_map(in_decade).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_hold_the_published_values() {
        for (series, low, high, values) in [
            (6, 1e-12, 1e-11, &[1e-12, 1.5e-12, 2.2e-12, 3.3e-12, 4.7e-12, 6.8e-12, 1e-11][..]),
            (6, 4.8e3, 6.7e3, &[]),
            (12, 2.5e6, 9e6, &[2.7e6, 3.3e6, 3.9e6, 4.7e6, 5.6e6, 6.8e6, 8.2e6]),
            (48, 100.0, 125.0, &[100.0, 105.0, 110.0, 115.0, 121.0]),
            (96, 470.0, 530.0, &[475.0, 487.0, 499.0, 511.0, 523.0]),
            (192, 900.0, 950.0, &[909.0, 920.0, 931.0, 942.0]),
        ] {
            assert_eq!(Series(series).between(low, high), values);
        }
        for series in Series::ALL {
            assert_eq!(series.between(1.0, 9.999).len(), series.0);
        }
    }
}
