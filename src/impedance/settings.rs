//! The plasma settings that tell the cases of one ionosphere apart, described in one table.

use std::f64::consts::FRAC_PI_2;

use crate::enumeration::enumeration;
use crate::ionosphere::Plasma;
use crate::units::{self, ANGLE, Believable, Dimension, between};
use crate::wording::listed;

/// The plasma settings of one case.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Conditions {
    /// The rocket's speed through the plasma, m/s.
    pub speed: f64,
    /// Between the wire and the geomagnetic field, rad.
    pub field_angle: f64,
    /// Multiplies the sheath's thickness.
    pub sheath_scale: f64,
    /// Multiplies the densities of electrons and ions.
    pub density_scale: f64,
    /// The photoelectrons' current from a surface that faces the Sun, A/m².
    pub photoemission: f64,
}

impl Default for Conditions {
    /// What a case states for a setting that its model ignores.
    fn default() -> Self {
        Self {
            speed: 1e3,
            field_angle: FRAC_PI_2,
            sheath_scale: 1.0,
            density_scale: 1.0,
            photoemission: 0.0,
        }
    }
}

enumeration! {
    /// One key of a scenario's `plasma`.
    #[non_exhaustive]
    pub enum Setting {
        /// The rocket's speed through the plasma, m/s.
        Speed,
        /// Between the wire and the geomagnetic field, rad.
        FieldAngle,
        /// Multiplies the sheath's thickness.
        SheathScale,
        /// Multiplies the densities of electrons and ions.
        DensityScale,
        /// The photoelectrons' current from a surface that faces the Sun, A/m².
        Photoemission,
    }
}

struct Description {
    key: &'static str,
    /// In CSV and JSON.
    column: &'static str,
    /// Stands before the value in a case's label.
    lead: &'static str,
    believable: Believable,
    place: fn(&mut Conditions) -> &mut f64,
}

impl Setting {
    fn description(self) -> Description {
        match self {
            Self::Speed => Description {
                key: "speed",
                column: "speed_m_per_s",
                lead: "speed ",
                believable: between(Dimension::Speed, 1e-3, 1e5, "km/s").bare(20.0, 1e5).or_zero(),
                place: |conditions| &mut conditions.speed,
            },
            Self::FieldAngle => Description {
                key: "field_angle",
                column: "field_angle_deg",
                lead: "field at ",
                believable: ANGLE.or_zero(),
                place: |conditions| &mut conditions.field_angle,
            },
            Self::SheathScale => Description {
                key: "sheath_scale",
                column: "sheath_scale",
                lead: "sheath × ",
                believable: between(Dimension::Number, 1e-3, 1e3, ""),
                place: |conditions| &mut conditions.sheath_scale,
            },
            Self::DensityScale => Description {
                key: "density_scale",
                column: "density_scale",
                lead: "density × ",
                believable: between(Dimension::Number, 1e-4, 1e3, ""),
                place: |conditions| &mut conditions.density_scale,
            },
            Self::Photoemission => Description {
                key: "photoemission",
                column: "photoemission_a_m2",
                lead: "sunlit at ",
                believable: between(Dimension::CurrentDensity, 1e-9, 1e-2, "µA/m²").or_zero(),
                place: |conditions| &mut conditions.photoemission,
            },
        }
    }

    /// The name in scenarios.
    pub fn key(self) -> &'static str {
        self.description().key
    }

    pub(crate) fn column(self) -> &'static str {
        self.description().column
    }

    pub(crate) fn believable(self) -> Believable {
        self.description().believable
    }

    /// Whether it multiplies something, so that its default changes nothing.
    pub(crate) fn is_factor(self) -> bool {
        self.believable().dimension == Dimension::Number
    }

    /// `field at 30 deg`.
    pub(crate) fn show(self, value: f64) -> String {
        self.show_all(&[value])
    }

    /// `field at 0 deg and 90 deg`, for rising `values`.
    pub(crate) fn show_all(self, values: &[f64]) -> String {
        let Description { lead, believable, .. } = self.description();
        match (self, values) {
            (Self::Photoemission, [0.0]) => "dark".to_owned(),
            (Self::Photoemission, [0.0, lit @ ..]) => format!("dark and {}", self.show_all(lit)),
            _ => {
                let shown = values.iter().map(|value| units::show(*value, believable.dimension));
                format!("{lead}{}", listed(shown))
            }
        }
    }
}

impl Conditions {
    /// A profile's `plasma`, as this case takes it.
    pub fn scaled(&self, plasma: Plasma) -> Plasma {
        Plasma { ne: plasma.ne * self.density_scale, ni: plasma.ni * self.density_scale, ..plasma }
    }

    pub fn get(mut self, setting: Setting) -> f64 {
        *(setting.description().place)(&mut self)
    }

    #[must_use]
    pub fn with(mut self, setting: Setting, value: f64) -> Self {
        *(setting.description().place)(&mut self) = value;
        self
    }
}

/// The values that a scenario lists for each setting; none where it leaves that to the model.
#[derive(Debug, Clone, Default)]
pub(crate) struct Settings([Vec<f64>; Setting::ALL.len()]);

impl Settings {
    pub fn given(&self, setting: Setting) -> &[f64] {
        &self.0[setting as usize]
    }

    pub fn give(&mut self, setting: Setting, values: Vec<f64>) {
        self.0[setting as usize] = values;
    }

    /// Every combination, the last setting running fastest. `defaults` gives a model's own values,
    /// or `None` for a setting that it ignores.
    pub fn combinations<F: Fn(Setting) -> Option<Vec<f64>>>(
        &self,
        defaults: F,
    ) -> impl Iterator<Item = Conditions> + use<F> {
        let values = |setting| {
            let (own, given) = (defaults(setting)?, self.given(setting));
            Some((setting, if given.is_empty() { own } else { given.to_vec() }))
        };
        let lists: Vec<(Setting, Vec<f64>)> = Setting::ALL.into_iter().filter_map(values).collect();
        let count = lists.iter().fold(1_usize, |count, (_, list)| count.saturating_mul(list.len()));
        (0..count).map(move |mut index| {
            lists.iter().rev().fold(Conditions::default(), |conditions, (setting, list)| {
                let value = list[index % list.len()];
                index /= list.len();
                conditions.with(*setting, value)
            })
        })
    }
}
