//! A scenario file to a checked problem. `docs/scenario.md` is its reference.

mod alternatives;
mod antenna;
mod back_end;
mod choices;
mod field;
mod files;
mod ionospheres;
mod keys;
mod outline;
mod overrides;
mod paths;
mod plasma;
mod quantity;
mod read;
mod receiver;
mod signal;
mod value;

use std::path::Path;

pub(crate) use super::ionosphere::Arrays;
pub(crate) use ionospheres::unknown_ionosphere;
pub(crate) use quantity::{ALTITUDE, FREQUENCY};

use crate::error::Result;
use crate::run::{Override, Scenario};

impl Scenario {
    /// Reads the scenario at `path`, and the files that it names.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        read::load(path.as_ref(), false, &[])
    }

    /// The same with `values` in place of its own, as for [`Self::with_values`]. The file need not be
    /// valid without them.
    pub fn load_with_values(
        path: impl AsRef<Path>,
        values: &[(impl AsRef<str>, impl AsRef<str>)],
    ) -> Result<Self> {
        read::load(path.as_ref(), false, &Override::all(values))
    }

    /// Reads `text` as if it stood at `path`, which names it in messages and anchors its relative paths.
    pub fn parse(text: &str, path: impl AsRef<Path>) -> Result<Self> {
        read::from_bytes(text.as_bytes(), path.as_ref(), false, &[])
    }
}
