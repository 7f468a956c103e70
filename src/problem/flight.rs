//! What a design is flown through: the rectangle, and its cases.

use std::sync::Arc;

use crate::antenna::Kind;
use crate::error::{Error, Result};
use crate::impedance::{Conditions, DcPath, Medium, Model, Setting, Settings};
use crate::ionosphere::Profile;
use crate::receiver::Lumped;
use crate::units;

/// The rectangle of altitude and frequency, and the plasmas that fill it.
#[derive(Debug, Clone)]
pub(crate) struct Flight {
    /// Hz.
    pub band: [f64; 2],
    /// m.
    pub altitude: [f64; 2],
    /// Empty only if every model is a given source.
    pub ionospheres: Vec<Arc<Profile>>,
    pub models: Vec<Model>,
    pub settings: Settings,
}

impl Flight {
    /// Every ionosphere under each model and each plasma setting that it heeds in an antenna of that `kind`,
    /// and then each given source.
    pub fn cases(&self, kind: Kind) -> impl Iterator<Item = Case> {
        let given = self.models.iter().filter_map(|&model| {
            let profile = Arc::new(model.own_profile()?);
            Some(Case { profile, model, conditions: Conditions::default() })
        });
        let flown = self.ionospheres.iter().flat_map(move |profile| {
            self.models.iter().filter(|model| !model.is_given()).flat_map(move |&model| {
                let all = self
                    .settings
                    .combinations(move |setting| model.defaults(setting, kind, profile));
                all.map(move |conditions| Case { profile: profile.clone(), model, conditions })
            })
        });
        flown.chain(given)
    }

    /// Whether any of its models changes h, and makes noise of its own.
    pub fn has_height_and_noise(&self) -> bool {
        self.models.iter().any(|model| model.description().has_height_and_noise)
    }

    /// The values of `setting` in the cases that heed it, in rising order.
    pub fn values(&self, setting: Setting, kind: Kind) -> Vec<f64> {
        let heeding = self
            .cases(kind)
            .filter(|case| case.model.defaults(setting, kind, &case.profile).is_some());
        let mut values: Vec<f64> = heeding.map(|case| case.conditions.get(setting)).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        values
    }

    /// The greatest speed times the greatest B, V/m. With no ionosphere, B is taken as 50 µT.
    pub fn motional_field(&self) -> f64 {
        let given = self.settings.given(Setting::Speed).iter().copied().reduce(f64::max);
        // The default speed does not depend on the antenna's kind.
        let usual = || self.values(Setting::Speed, Kind::Whip).pop();
        let speed = given.or_else(usual).unwrap_or(Conditions::default().speed);
        let [low, high] = self.altitude;
        let fields = self.ionospheres.iter().flat_map(|profile| {
            let rows = profile.rows.iter().filter(|row| (low..=high).contains(&row.altitude));
            rows.map(|row| row.plasma).chain(profile.at(low)).chain(profile.at(high))
        });
        speed * fields.map(|plasma| plasma.b).reduce(f64::max).unwrap_or(50e-6)
    }

    /// The same flight under one `model`.
    pub fn under(&self, model: Model) -> Self {
        Self { models: vec![model], ..self.clone() }
    }

    /// Refuses a flight that leaves one of its ionospheres.
    pub fn check_covered(&self) -> Result<()> {
        let [bottom, top] = self.altitude;
        for profile in &self.ionospheres {
            let [low, high] = profile.span();
            if low > bottom || high < top {
                let [low, high, from, to] =
                    [low, high, bottom.max(low), top.min(high)].map(units::kilometres);
                return Err(Error::input(format!(
                    "the ionosphere `{}` runs from {low} to {high} and is never extrapolated; \
                     `altitude: [{from}, {to}]` would work",
                    profile.name
                )));
            }
        }
        Ok(())
    }
}

/// An antenna that passes DC only if it does so under all `models`. Its values stand for any.
pub(crate) fn least_conductive<'a>(models: impl IntoIterator<Item = &'a Model>) -> Lumped {
    let conducts = models
        .into_iter()
        .all(|model| matches!(model.dc_path(), DcPath::Conducts | DcPath::Biased));
    Lumped { resistance: if conducts { 1e9 } else { f64::INFINITY }, capacitance: 0.0 }
}

/// One ionosphere under one model and one plasma setting.
#[derive(Debug, Clone)]
pub(crate) struct Case {
    pub profile: Arc<Profile>,
    pub model: Model,
    pub conditions: Conditions,
}

impl Case {
    /// The medium at `altitude` (m), or `None` outside the profile.
    pub fn medium(&self, kind: Kind, altitude: f64) -> Option<Medium> {
        Some(Medium::new(self.model, kind, self.profile.at(altitude)?, &self.conditions))
    }

    /// Refuses an altitude (m) at which the profile would be extrapolated.
    pub fn check_altitudes(&self, altitudes: &[f64]) -> Result<()> {
        let [low, high] = self.profile.span();
        let Some(outside) = altitudes.iter().find(|at| !(low..=high).contains(at)) else {
            return Ok(());
        };
        let [outside, low, high] = [*outside, low, high].map(units::kilometres);
        let name = &self.profile.name;
        Err(Error::input(format!(
            "{outside} is outside the ionosphere `{name}`, which runs from {low} to {high}"
        )))
    }

    /// Its ionosphere, with whatever else tells it from the other `cases`.
    pub fn label_among(&self, cases: &[Self]) -> String {
        let mut parts = vec![self.profile.name.clone()];
        if !self.model.is_given() && cases.iter().any(|other| other.model != self.model) {
            parts.push(self.model.name().to_owned());
        }
        parts.extend(self.settings_among(cases));
        parts.join(", ")
    }

    /// Those of its plasma settings that differ between the `cases` of its model.
    pub fn settings_among(&self, cases: &[Self]) -> Vec<String> {
        let differs = |setting: &Setting| {
            cases.iter().any(|other| {
                other.model == self.model
                    && other.conditions.get(*setting) != self.conditions.get(*setting)
            })
        };
        let light = self.conditions.photoemission;
        let is_only_light = light > 0.0
            && cases.iter().all(|other| [0.0, light].contains(&other.conditions.photoemission));
        let shown = |setting: Setting| match setting {
            Setting::Photoemission if is_only_light => "sunlit".to_owned(),
            _ => setting.show(self.conditions.get(setting)),
        };
        Setting::ALL.into_iter().filter(differs).map(shown).collect()
    }
}
