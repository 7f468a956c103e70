//! What the receiver and the fields do to the antenna at DC, and the potentials that follow.

use crate::receiver::DcLoad;

/// The signs of the emf and of the bias current, which are not known. Each is −1, 1, or 0 to leave it out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Signs {
    pub emf: i8,
    pub current: i8,
}

impl Signs {
    pub const NEITHER: Self = Self { emf: 0, current: 0 };
}

/// A bias current under this share of what the emf drives through the DC path has no sign of its own.
const NEGLIGIBLE: f64 = 0.005;

/// What lies between one sensor and the body.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Bias {
    pub load: DcLoad,
    /// U, V: the contact potential, and the fields over the way from the body to the sensor.
    pub emf: f64,
}

impl Bias {
    /// It leaves the sensor and the body floating.
    pub const NONE: Self = Self { load: DcLoad::OPEN, emf: 0.0 };

    pub(super) fn signed(self, signs: Signs) -> Self {
        let current = self.load.current * f64::from(signs.current);
        Self { load: DcLoad { current, ..self.load }, emf: self.emf * f64::from(signs.emf) }
    }

    /// The combinations of signs that give the sensor different potentials. With no DC path and no current, that is
    /// [`Signs::NEITHER`] alone.
    pub fn signs(&self) -> Vec<Signs> {
        let driven = self.emf / self.load.resistance;
        let both_if = |matters: bool| if matters { &[-1, 1][..] } else { &[0] };
        let currents = both_if(self.load.current > NEGLIGIBLE * driven);
        let with_emf = |&emf: &i8| currents.iter().map(move |&current| Signs { emf, current });
        both_if(driven > 0.0).iter().flat_map(with_emf).collect()
    }
}

/// The DC potentials of one sensor.
#[derive(Debug, Clone, Copy)]
pub(crate) struct OperatingPoint {
    /// φ_s, above the plasma, V.
    pub sensor: f64,
    /// φ_s − φ_b + U, at the receiver's input, V.
    pub input: f64,
    /// χ = −eφ_s/kT_e.
    pub chi: f64,
}
