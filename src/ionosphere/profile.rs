//! A table of plasma against altitude, and its interpolation.

use crate::constants::{CHARGE, ELECTRON_MASS, EPSILON_0};

/// The plasma at one altitude. Everything is SI and positive; only `b` may be zero.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Plasma {
    /// Electron density, m⁻³.
    pub ne: f64,
    /// Ion density, m⁻³.
    pub ni: f64,
    /// Electron temperature, K.
    pub te: f64,
    /// Ion temperature, K.
    pub ti: f64,
    /// Mean ion mass, kg.
    pub ion_mass: f64,
    /// Electron collision rate, 1/s.
    pub nu_e: f64,
    /// Ion collision rate, 1/s.
    pub nu_i: f64,
    /// Magnetic flux density, T.
    pub b: f64,
}

impl Plasma {
    /// ω_pe² = n_e e²/(ε0 m_e), in (rad/s)².
    pub fn omega_pe_squared(&self) -> f64 {
        self.ne * (CHARGE * CHARGE / (EPSILON_0 * ELECTRON_MASS))
    }

    /// ω_pi² = n_i e²/(ε0 m_i), in (rad/s)².
    pub fn omega_pi_squared(&self) -> f64 {
        self.ni * (CHARGE * CHARGE / EPSILON_0) / self.ion_mass
    }

    /// ω_ce = eB/m_e, in rad/s.
    pub fn omega_ce(&self) -> f64 {
        CHARGE * self.b / ELECTRON_MASS
    }

    /// The plasma a share `t` of the way to `upper`: densities and collision rates are linear in
    /// their logarithm, the rest is linear.
    fn towards(&self, upper: &Self, t: f64) -> Self {
        let linear = |a: f64, b: f64| a + (b - a) * t;
        let geometric = |a: f64, b: f64| a * (b / a).powf(t);
        let ne = geometric(self.ne, upper.ne);
        let is_neutral = (self.ni, upper.ni) == (self.ne, upper.ne);
        Self {
            ne,
            ni: if is_neutral { ne } else { geometric(self.ni, upper.ni) },
            te: linear(self.te, upper.te),
            ti: linear(self.ti, upper.ti),
            ion_mass: linear(self.ion_mass, upper.ion_mass),
            nu_e: geometric(self.nu_e, upper.nu_e),
            nu_i: geometric(self.nu_i, upper.nu_i),
            b: linear(self.b, upper.b),
        }
    }
}

/// One row of a profile.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Row {
    /// Altitude, m.
    pub altitude: f64,
    pub plasma: Plasma,
    /// Total neutral density in m⁻³, where it is known. The models do not use it.
    pub neutral: Option<f64>,
}

/// One side of a flight's apogee.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Leg {
    Up,
    Down,
}

impl Leg {
    pub fn word(self) -> &'static str {
        match self {
            Self::Up => "up",
            Self::Down => "down",
        }
    }
}

/// One ionosphere: at least two rows, in strictly rising altitude.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Profile {
    pub name: String,
    pub rows: Vec<Row>,
    /// Whether it is known to lie in the Earth's shadow, up to its top.
    pub dark: bool,
    /// The leg on which it was measured, if its file holds both.
    pub leg: Option<Leg>,
}

impl Profile {
    /// The lowest and the highest altitude, m.
    pub fn span(&self) -> [f64; 2] {
        [self.rows[0].altitude, self.rows[self.rows.len() - 1].altitude]
    }

    /// The plasma at `altitude` (m), or `None` outside the table: it is never extrapolated.
    pub fn at(&self, altitude: f64) -> Option<Plasma> {
        let above = self.rows.partition_point(|row| row.altitude <= altitude);
        let lower = &self.rows[above.checked_sub(1)?];
        if lower.altitude == altitude {
            return Some(lower.plasma);
        }
        let upper = self.rows.get(above)?;
        let t = (altitude - lower.altitude) / (upper.altitude - lower.altitude);
        Some(lower.plasma.towards(&upper.plasma, t))
    }
}

#[cfg(test)]
mod tests {
    use crate::ionosphere::builtin;

    #[test]
    fn densities_are_geometric_and_temperatures_linear_between_rows() {
        let plasma = builtin::load("kamada-night").unwrap().at(295e3).unwrap();
        assert!((plasma.ne / (3.618e10_f64 * 1e11).sqrt() - 1.0).abs() < 1e-12);
        assert!((plasma.te - 2160.0).abs() < 1e-9);
    }

    #[test]
    fn nothing_is_extrapolated() {
        let profile = builtin::load("kamada-night").unwrap();
        assert_eq!(profile.at(300e3).unwrap().ne, 1e11);
        for outside in [79_999.0, 300_001.0, f64::NAN] {
            assert_eq!(profile.at(outside), None);
        }
    }
}
