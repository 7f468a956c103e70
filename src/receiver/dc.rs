//! The receiver at DC: its paths to ground, and the offset that bias currents leave.

use super::Receiver;

/// The circuit from the antenna to some point, as a source at DC.
#[derive(Debug, Clone, Copy)]
pub(super) struct DcSource {
    /// Ω; infinite if there is no path.
    pub resistance: f64,
}

impl DcSource {
    pub fn add_series(&mut self, resistance: f64) {
        self.resistance += resistance;
    }

    pub fn add_shunt(&mut self, conductance: f64) {
        self.resistance = (self.resistance.recip() + conductance).recip();
    }
}

impl Receiver {
    /// From the amplifier's input to ground with the antenna open, Ω; infinite if there is no path.
    pub fn dc_resistance(&self) -> f64 {
        let mut source = DcSource { resistance: f64::INFINITY };
        self.stages.iter().for_each(|stage| stage.dc(&mut source));
        source.resistance
    }

    /// The voltage that the amplifier's bias current leaves on its input, V.
    pub fn offset(&self) -> f64 {
        if self.amplifier.bias_current == 0.0 {
            0.0
        } else {
            self.amplifier.bias_current * self.dc_resistance()
        }
    }
}
