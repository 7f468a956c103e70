//! Users' files to checked types.

pub(crate) mod caps;
pub(crate) mod flight;
pub(crate) mod impedance;
pub(crate) mod ionosphere;
pub(crate) mod scenario;
mod table;
pub(crate) mod text;

#[cfg(test)]
mod testing;
use crate::wording;
mod yaml;
