//! Users' files to checked types.

pub(crate) mod bench;
pub(crate) mod caps;
pub(crate) mod clock;
mod encoding;
pub(crate) mod flight;
pub(crate) mod impedance;
pub(crate) mod ionosphere;
mod response;
pub(crate) mod scenario;
mod spectrum;
pub(crate) mod table;
pub(crate) mod text;

#[cfg(test)]
mod spellings;
#[cfg(test)]
mod testing;
