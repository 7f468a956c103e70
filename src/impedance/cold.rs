//! The permittivity of a cold magnetised plasma of electrons and one kind of ion.

use num_complex::Complex64;

use crate::constants::{CHARGE, ELECTRON_MASS};
use crate::ionosphere::Plasma;

#[derive(Debug, Clone, Copy)]
struct Species {
    plasma_squared: f64,
    cyclotron_squared: f64,
    collisions: f64,
}

impl Species {
    /// What this species takes from Stix's S and P, and the denominator of the first.
    fn terms(&self, omega: f64) -> [Complex64; 3] {
        let u = Complex64::new(omega, -self.collisions);
        let gyration = u * u - self.cyclotron_squared;
        let strength = self.plasma_squared / omega;
        [
            u * gyration.conj() * (strength / gyration.norm_sqr()),
            u.conj() * (strength / u.norm_sqr()),
            gyration,
        ]
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct ColdPlasma([Species; 2]);

impl ColdPlasma {
    pub fn new(plasma: &Plasma) -> Self {
        let species = |plasma_squared, mass: f64, collisions| Species {
            plasma_squared,
            cyclotron_squared: (CHARGE * plasma.b / mass).powi(2),
            collisions,
        };
        Self([
            species(plasma.omega_pe_squared(), ELECTRON_MASS, plasma.nu_e),
            species(plasma.omega_pi_squared(), plasma.ion_mass, plasma.nu_i),
        ])
    }

    /// Stix's S and P, across the field and along it, and the two functions whose zeros are S's poles.
    #[inline]
    pub fn at(&self, omega: f64) -> [[Complex64; 2]; 2] {
        let [electrons, ions] = [self.0[0].terms(omega), self.0[1].terms(omega)];
        [[1.0 - electrons[0] - ions[0], 1.0 - electrons[1] - ions[1]], [electrons[2], ions[2]]]
    }
}
