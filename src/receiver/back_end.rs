//! What follows the amplifier's input: its gain, the filter and the ADC. It is the same at every altitude,
//! and no part of k_c.

use crate::units::to_db;

/// The steps across the band at which the alias rejection is read. It is usually least at an edge.
const STEPS: u32 = 64;

/// A Butterworth high-pass and low-pass, after the amplifier.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Filter {
    /// The −3 dB corners, Hz.
    pub highpass: Option<f64>,
    pub lowpass: Option<f64>,
    /// Of each of the two.
    pub order: i32,
}

impl Filter {
    /// It passes everything.
    pub const NONE: Self = Self { highpass: None, lowpass: None, order: 2 };

    /// 1/√(1 + (f/lowpass)^2n) times 1/√(1 + (highpass/f)^2n), at the `frequency` f in Hz.
    pub fn magnitude(&self, frequency: f64) -> f64 {
        let Self { highpass, lowpass, order } = *self;
        let loss = |ratio: Option<f64>| ratio.map_or(1.0, |ratio| 1.0 + ratio.powi(2 * order));
        let ratios = [highpass.map(|at| at / frequency), lowpass.map(|at| frequency / at)];
        (loss(ratios[0]) * loss(ratios[1])).sqrt().recip()
    }
}

/// The one converter, after the filter.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Adc {
    /// It spans this many volts either way.
    pub full_scale: f64,
    /// Effective bits.
    pub bits: f64,
    /// Samples in a second.
    pub rate: f64,
    /// How many front ends feed it: 2 for a pair.
    pub arms: u32,
}

impl Adc {
    /// Its quantisation noise, V/√Hz. A step q = 2·full_scale/2^bits leaves a power of q²/12, which is spread
    /// evenly up to half the rate: q/√(6·rate).
    pub fn noise(&self) -> f64 {
        2.0 * self.full_scale / self.bits.exp2() / (6.0 * self.rate).sqrt()
    }
}

/// From the amplifier's input to the recorded value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct BackEnd {
    /// The amplifier's. For a pair, it multiplies the difference of the arms.
    pub gain: f64,
    /// The amplifier's gain-bandwidth product, Hz.
    pub bandwidth: Option<f64>,
    pub filter: Filter,
    pub adc: Option<Adc>,
}

impl BackEnd {
    /// It records the amplifier's input as it is.
    pub const NONE: Self = Self { gain: 1.0, bandwidth: None, filter: Filter::NONE, adc: None };

    /// H(f), at `frequency` in Hz.
    pub fn transfer(&self, frequency: f64) -> f64 {
        self.amplification(frequency) * self.filter.magnitude(frequency)
    }

    /// The amplifier's own share of H(f): gain/|1 + jf·gain/bandwidth|.
    pub fn amplification(&self, frequency: f64) -> f64 {
        let ratio = self.bandwidth.map_or(0.0, |bandwidth| frequency * self.gain / bandwidth);
        self.gain / (1.0 + ratio * ratio).sqrt()
    }

    /// One front end's share of the ADC's noise, as a power at the amplifier's input, V²/Hz.
    pub(super) fn noise_at_input(&self, frequency: f64) -> Option<f64> {
        self.adc.map(|adc| (adc.noise() / self.transfer(frequency)).powi(2) / f64::from(adc.arms))
    }

    /// The least 20·log10 of H(f)/H(rate − f) over `band` (Hz), dB; `None` with no ADC.
    pub fn alias_rejection(&self, [low, high]: [f64; 2]) -> Option<f64> {
        let rate = self.adc?.rate;
        let rejection = |at: f64| to_db(self.transfer(at) / self.transfer(rate - at));
        let steps =
            (0..=STEPS).map(|step| low * (high / low).powf(f64::from(step) / f64::from(STEPS)));
        steps.map(rejection).reduce(f64::min)
    }
}
