//! A passive section: R‖C, or a measured impedance, in the signal's path or across it.

use std::f64::consts::TAU;
use std::sync::Arc;

use num_complex::Complex64;

use super::NoiseSource;
use super::chain::Signal;
use super::component::{Component, Device};
use super::dc::DcSource;
use super::measured::MeasuredImpedance;
use super::noise::{Listener, Paths};
use super::poles::Admittance;
use super::stage::StageKind;
use crate::units::{Dimension, show_to};

/// Whether a section lies in the signal's path or across it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Placement {
    Series,
    Shunt,
}

impl Placement {
    /// The name in scenarios and results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Series => "series",
            Self::Shunt => "shunt",
        }
    }
}

/// A resistor, a capacitor, or both in parallel; or a measured impedance.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Section {
    pub placement: Placement,
    /// Ω. For a measured section, that of its best R‖C fit.
    pub r: Option<f64>,
    /// F. For a measured section, that of its best R‖C fit.
    pub c: Option<f64>,
    pub measured: Option<Arc<MeasuredImpedance>>,
    /// The share g of a shunt that returns to the follower's output: it draws Y·(V − g·V_out).
    pub guard: Option<f64>,
    /// Nobody buys it.
    pub is_stray: bool,
}

impl Section {
    pub fn new(placement: Placement, r: Option<f64>, c: Option<f64>) -> Self {
        Self { placement, r, c, measured: None, guard: None, is_stray: false }
    }

    /// 1/R, S.
    fn conductance(&self) -> f64 {
        self.r.map_or(0.0, f64::recip)
    }

    /// S, at `frequency` in Hz.
    #[inline(always)]
    fn admittance(&self, frequency: f64) -> Complex64 {
        match &self.measured {
            // Only a pair's mismatch moves the capacitance from that of the fit.
            Some(measured) => {
                let added = self.c.zip(measured.fit().c).map_or(0.0, |(own, fitted)| own - fitted);
                measured.admittance(frequency) + Complex64::new(0.0, TAU * frequency * added)
            }
            None => Complex64::new(self.conductance(), TAU * frequency * self.c.unwrap_or(0.0)),
        }
    }
}

impl StageKind for Section {
    #[inline(always)]
    fn chain(&self, frequency: f64, signal: &mut Signal) {
        let admittance = self.admittance(frequency);
        let Signal { voltage, current, guard } = signal;
        match (self.placement, self.guard) {
            (Placement::Series, _) => {
                *voltage += *current * admittance.conj() * admittance.norm_sqr().recip();
            }
            (Placement::Shunt, None) => *current += *voltage * admittance,
            (Placement::Shunt, Some(share)) => *current += (*voltage - share * *guard) * admittance,
        }
    }

    #[inline(always)]
    fn noise(&self, index: usize, frequency: f64, paths: &mut Paths<impl Listener>) {
        let admittance = self.admittance(frequency);
        let (loss, path) = match self.placement {
            Placement::Series => {
                let impedance = admittance.inv();
                paths.current = paths.current.plus(impedance, paths.voltage);
                (impedance.re, paths.voltage)
            }
            Placement::Shunt => {
                paths.voltage = paths.voltage.plus(admittance, paths.current);
                if let Some(share) = self.guard {
                    paths.guard = paths.guard.plus(-share * admittance, paths.current);
                }
                (admittance.re, paths.current)
            }
        };
        if self.r.is_some() || self.measured.is_some() {
            (paths.listener)(NoiseSource::Resistor(index), paths.thermal * loss.max(0.0), path);
        }
    }

    fn dc(&self, source: &mut DcSource) {
        match self.placement {
            Placement::Series => source.add_series(self.r.unwrap_or(f64::INFINITY)),
            Placement::Shunt => source.add_shunt(self.conductance(), self.guard.unwrap_or(0.0)),
        }
    }

    fn poles(&self, admittance: &mut Admittance) {
        let (g, c) = (self.conductance(), self.c.unwrap_or(0.0));
        match self.placement {
            Placement::Series => admittance.add_series(g, c),
            Placement::Shunt => admittance.add_shunt(g, c, self.guard.unwrap_or(0.0)),
        }
    }

    fn components(&self, index: usize) -> Vec<Component<'_>> {
        let Self { placement, r, c, ref measured, guard, is_stray } = *self;
        let devices = match measured {
            Some(measured) => [Some(('Z', Device::Measured(measured))), None],
            None => [r.map(|r| ('R', Device::Resistor(r))), c.map(|c| ('C', Device::Capacitor(c)))],
        };
        let component = |(letter, device)| Component {
            guard,
            is_stray,
            ..Component::new(format!("{letter}{}", index + 1), device, placement)
        };
        devices.into_iter().flatten().map(component).collect()
    }

    fn is_silent(&self) -> bool {
        self.r.is_none()
    }
}

/// `10 MΩ ‖ 10 pF`, to that many `digits`.
pub(crate) fn in_parallel(r: Option<f64>, c: Option<f64>, digits: usize) -> String {
    let parts = [(r, Dimension::Resistance), (c, Dimension::Capacitance)].into_iter();
    let shown = parts.filter_map(|(value, dimension)| Some(show_to(value?, dimension, digits)));
    shown.collect::<Vec<_>>().join(" ‖ ")
}
