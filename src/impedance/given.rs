//! A given source: Z_a = R‖C at every altitude. It is a dummy antenna, or a sheath that was measured.

use num_complex::Complex64;

use super::{
    Bias, Conditions, DcPath, Description, Electrode, Exposure, ImpedanceModel, Model, Response,
    Setting, Sheath, Source,
};
use crate::antenna::Shape;
use crate::ionosphere::{Plasma, Profile, Row};
use crate::receiver::{Lumped, in_parallel};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Given(Lumped);

impl Model {
    /// The source `r`‖`c`, in Ω and F. It has at least one of them.
    pub fn given(r: Option<f64>, c: Option<f64>) -> Self {
        let (resistance, capacitance) = (r.unwrap_or(f64::INFINITY), c.unwrap_or(0.0));
        Self::Given(Given(Lumped { resistance, capacitance }))
    }
}

/// All of it counts as the sheath.
impl ImpedanceModel for Given {
    type Medium = Lumped;
    type Loading = Lumped;

    const NAMED: Option<Self> = None;
    const DESCRIPTION: &'static Description = &Description {
        name: "given",
        summary: "`given` is the scenario's own R‖C, in place of the antenna's impedance.",
        omissions: "It is the same at every altitude, keeps the free-space h, and makes no noise.",
        peaks: "It has no peaks.",
        at_ion_frequency: "which a given source does not depend on",
        is_magnetised: false,
        has_height_and_noise: false,
    };

    fn defaults(_: Setting, _: Shape, _: &Profile) -> Option<Vec<f64>> {
        None
    }

    /// Nothing reads its plasma, which is uniform so that the mesh has nothing to refine.
    fn own_profile(&self) -> Option<Profile> {
        let plasma = Plasma {
            ne: 1.0,
            ni: 1.0,
            te: 1.0,
            ti: 1.0,
            ion_mass: 1.0,
            nu_e: 1.0,
            nu_i: 1.0,
            b: 0.0,
        };
        let rows = [0.0, 1e8].map(|altitude| Row { altitude, plasma, neutral: None }).to_vec();
        let [r, c] = self.0.parts();
        Some(Profile {
            name: format!("source {}", in_parallel(r, c, 12)),
            rows,
            dark: true,
            leg: None,
        })
    }

    fn dc_path(&self) -> DcPath {
        if self.0.resistance.is_finite() { DcPath::Conducts } else { DcPath::Open }
    }

    fn medium(&self, _: &Plasma, _: Shape, _: &Conditions) -> (Sheath, Lumped) {
        (Sheath { potential: 0.0, thickness: 0.0 }, self.0)
    }

    fn load(own: &Lumped, _: &Electrode, _: Bias) -> Lumped {
        *own
    }

    fn source(own: &Lumped, _: &Response, omega: f64) -> Source {
        Source::quiet(Complex64::ZERO, own.impedance(omega))
    }

    fn sheath_capacitance(own: &Lumped) -> f64 {
        own.capacitance
    }

    fn sheath_resistance(own: &Lumped) -> f64 {
        own.resistance
    }

    fn warnings(_: &Exposure) -> Vec<String> {
        Vec::new()
    }
}
