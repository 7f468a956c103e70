//! Collision rates of electrons and ions, from the neutral air. Equation numbers are Kamada and Kurahashi's.

use std::f64::consts::PI;

use crate::constants::{BOLTZMANN, ELECTRON_MASS};

/// σ_e of Eq. 13, m. The paper gives no value.
const ELECTRON_DISTANCE: f64 = 1.44e-10;
/// σ_i of Eq. 14, m. The paper gives no value.
const ION_DISTANCE: f64 = 4.4e-10;
/// The fits of Schunk and Nagy take densities in cm⁻³.
const PER_CM3: f64 = 1e6;
/// The masses of O⁺, NO⁺ and O₂⁺, amu.
const ION_MASSES: [f64; 3] = [16.0, 30.0, 32.0];

/// The rate ν_e of an electron's collisions with neutral particles, in 1/s (Eq. 13).
///
/// ν_e = (4/3) n π σ_e² · sqrt(8 k T_e / π m_e), with σ_e = 1.44e-10 m
///
/// `neutral_density` is n in m⁻³ and `temperature` is T_e in K. At 1e19 m⁻³ and 200 K the rate is
/// 7.63e4 /s.
pub fn electron_collision_rate(neutral_density: f64, temperature: f64) -> f64 {
    let speed = (8.0 * BOLTZMANN * temperature / (PI * ELECTRON_MASS)).sqrt();
    4.0 / 3.0 * neutral_density * PI * ELECTRON_DISTANCE.powi(2) * speed
}

/// The rate ν_i of an ion's collisions with neutral particles, in 1/s (Eq. 14).
///
/// ν_i = (16/3) n π σ_i² · sqrt(k T_i / π m_i), with σ_i = 4.4e-10 m
///
/// `neutral_density` is n in m⁻³, `temperature` is T_i in K and `ion_mass` is m_i in kg. For NO⁺
/// (4.98e-26 kg) at 1e19 m⁻³ and 200 K the rate is 4.31e3 /s.
pub fn ion_collision_rate(neutral_density: f64, temperature: f64, ion_mass: f64) -> f64 {
    let speed = (BOLTZMANN * temperature / (PI * ion_mass)).sqrt();
    16.0 / 3.0 * neutral_density * PI * ION_DISTANCE.powi(2) * speed
}

/// The electron-ion rate in 1/s, after Schunk and Nagy, for `ne` in m⁻³ and `te` in K.
///
/// ν_ei = 54.5 n_e / T_e^1.5, with n_e in cm⁻³
pub(crate) fn coulomb_rate(ne: f64, te: f64) -> f64 {
    54.5 * ne / PER_CM3 / te.powf(1.5)
}

/// Number densities of the main neutral gases, m⁻³.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Air {
    pub n2: f64,
    pub o2: f64,
    pub o: f64,
}

/// Shares of the main ions, on any common scale.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct IonMix {
    pub no: f64,
    pub o2: f64,
    pub o: f64,
}

impl IonMix {
    /// The mix of two neighbours among O⁺, NO⁺ and O₂⁺ that has this mean mass, in amu.
    pub fn with_mean_mass(mass: f64) -> Self {
        let [light, middle, heavy] = ION_MASSES;
        let o = ((middle - mass) / (middle - light)).clamp(0.0, 1.0);
        let o2 = ((mass - middle) / (heavy - middle)).clamp(0.0, 1.0);
        Self { no: 1.0 - o - o2, o2, o }
    }
}

impl Air {
    /// The electron-neutral plus electron-ion rate in 1/s, after Schunk and Nagy, for `ne` in m⁻³
    /// and `te` in K.
    pub fn electron_rate(&self, ne: f64, te: f64) -> f64 {
        // The fit for N₂ turns over at this temperature, and would go negative at twice it.
        let te_n2 = te.min(0.5 / 1.21e-4);
        (2.33e-11 * self.n2 * (1.0 - 1.21e-4 * te_n2) * te_n2
            + 1.82e-10 * self.o2 * (1.0 + 3.6e-2 * te.sqrt()) * te.sqrt()
            + 8.9e-11 * self.o * (1.0 + 5.7e-4 * te) * te.sqrt())
            / PER_CM3
            + coulomb_rate(ne, te)
    }

    /// The ion-neutral rate in 1/s, after Schunk and Nagy, averaged over `ions`. `t` is the mean of
    /// the ion and neutral temperatures, in K.
    pub fn ion_rate(&self, ions: IonMix, t: f64) -> f64 {
        // The fits for charge exchange hold above 235 K and 800 K. Below, polarisation sets the
        // rates, which then do not depend on temperature.
        let resonant = |a: f64, b: f64, t: f64| a * t.sqrt() * (1.0 - b * t.log10()).powi(2);
        let o_on_o = resonant(3.67e-11, 0.064, t.max(235.0));
        let o2_on_o2 = if t > 800.0 { resonant(2.59e-11, 0.073, t) } else { 4.08e-10 };
        let no = 4.34e-10 * self.n2 + 4.27e-10 * self.o2 + 2.44e-10 * self.o;
        let o2 = 4.13e-10 * self.n2 + o2_on_o2 * self.o2 + 2.31e-10 * self.o;
        let o = 6.82e-10 * self.n2 + 6.64e-10 * self.o2 + o_on_o * self.o;
        (ions.no * no + ions.o2 * o2 + ions.o * o) / (ions.no + ions.o2 + ions.o) / PER_CM3
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::constants::AMU;
    use crate::testing::assert_close;

    #[test]
    fn equations_13_and_14_match_numpy() {
        assert_close(electron_collision_rate(1e19, 200.0), 76_312.519_453_895_25, 1e-12);
        assert_close(ion_collision_rate(1e19, 200.0, 30.0 * AMU), 4_308.741_903_448_739, 1e-12);
    }

    #[test]
    fn rates_from_the_gases_match_the_script_of_the_built_in_tables() {
        let air = Air { n2: 3e15, o2: 2e14, o: 4e15 };
        assert_close(air.electron_rate(1e11, 1000.0), 253.922_303_845_691_1, 1e-12);
        let ions = IonMix { no: 50.0, o2: 20.0, o: 30.0 };
        assert_close(air.ion_rate(ions, 750.0), 3.087_331_263_927_518, 1e-12);
    }

    #[test]
    fn cold_molecular_oxygen_collides_as_its_polarisation_has_it() {
        // The rate goes as m_n/(m_i + m_n)/sqrt(reduced mass), which scales that of NO⁺ in O₂.
        let air = Air { n2: 0.0, o2: 1e18, o: 0.0 };
        let rate = |no, o2| air.ion_rate(IonMix { no, o2, o: 0.0 }, 200.0);
        let expected = 0.5 / 16_f64.sqrt() / (32.0 / 62.0 / (30.0 * 32.0 / 62.0_f64).sqrt());
        assert!((rate(0.0, 1.0) / rate(1.0, 0.0) / expected - 1.0).abs() < 0.005);
    }

    #[test]
    fn hot_electrons_still_collide() {
        assert!(Air { n2: 1e18, o2: 0.0, o: 0.0 }.electron_rate(0.0, 20_000.0) > 0.0);
    }

    #[test]
    fn a_mean_mass_gives_the_mix_of_its_neighbours() {
        assert_eq!(IonMix::with_mean_mass(23.0), IonMix { no: 0.5, o2: 0.0, o: 0.5 });
        assert_eq!(IonMix::with_mean_mass(31.0), IonMix { no: 0.5, o2: 0.5, o: 0.0 });
    }
}
