//! A scenario file to a checked problem. `docs/scenario.md` is its reference.
//!
//! The text becomes a tree (`document`), `--set` changes it (`overrides`), serde makes it the typed keys
//! (`typed`), and one pass checks those (`read`).

mod antenna;
mod back_end;
mod choices;
mod document;
mod files;
mod ionospheres;
mod network;
mod notation;
mod one_arm;
mod origin;
mod overrides;
mod parts;
mod paths;
mod place;
mod plasma;
mod quantity;
mod read;
mod receiver;
mod signal;
mod typed;
mod value;

use std::path::Path;

pub(crate) use super::ionosphere::Arrays;
pub(crate) use ionospheres::unknown_ionosphere;
pub(crate) use quantity::{ALTITUDE, FREQUENCY};

use crate::error::Result;
use crate::run::keys::Keys;
use crate::run::{Override, Scenario};

impl Scenario {
    /// Reads the scenario at `path`, and the files that it names.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        origin::load(path.as_ref(), false, &[])
    }

    /// The same with `values` in place of its own, as for [`Self::with_values`]. The file need not be
    /// valid without them.
    pub fn load_with_values(
        path: impl AsRef<Path>,
        values: &[(impl AsRef<str>, impl AsRef<str>)],
    ) -> Result<Self> {
        origin::load(path.as_ref(), false, &Override::all(values))
    }

    /// Reads `text` as if it stood at `path`, which names it in messages and anchors its relative paths.
    pub fn parse(text: &str, path: impl AsRef<Path>) -> Result<Self> {
        origin::from_bytes(text.as_bytes(), path.as_ref(), false, &[])
    }

    /// The JSON Schema of a scenario file, with which an editor completes and explains the keys.
    pub fn schema() -> String {
        let settings = schemars::generate::SchemaSettings::draft07();
        format!("{:#}\n", settings.into_generator().into_root_schema_for::<Keys>().as_value())
    }
}
