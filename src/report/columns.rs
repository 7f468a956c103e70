//! The columns that a table of k_c has only for some cases. They are only ever added at the end.

use super::json::setting;
use crate::impedance::{Medium, Setting, Source};
use crate::problem::{Case, Circuit};

#[derive(Debug, Clone, Copy)]
pub(super) enum Column {
    Setting(Setting),
    Height,
    Potential,
    Noise,
}

impl Column {
    pub const OF_THE_PLASMA: [Self; 3] = [Self::Height, Self::Potential, Self::Noise];

    /// The settings that tell `cases` apart, and `further` if a model gives them.
    pub fn called_for(cases: &[Case], further: &[Self]) -> Vec<Self> {
        let mut columns = Vec::new();
        if cases.iter().any(|case| !case.settings_among(cases).is_empty()) {
            columns.extend(
                [Setting::Speed, Setting::FieldAngle, Setting::SheathScale].map(Self::Setting),
            );
        }
        if cases.iter().any(|case| case.model.description().has_height_and_noise) {
            columns.extend(further.iter().chain(&[Self::Setting(Setting::Photoemission)]));
        }
        if cases.iter().any(|case| case.conditions.density_scale != 1.0) {
            columns.push(Self::Setting(Setting::DensityScale));
        }
        columns
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Setting(setting) => setting.column(),
            Self::Height => "height_m",
            Self::Potential => "potential_v",
            Self::Noise => "plasma_noise_v2_per_hz",
        }
    }

    pub fn cell(self, case: &Case, medium: &Medium, circuit: &Circuit, source: &Source) -> f64 {
        match self {
            Self::Setting(each) => setting(&case.conditions, each),
            Self::Height => circuit.height(source),
            Self::Potential => -medium.sheath.potential,
            Self::Noise => source.noise(),
        }
    }
}
