//! The plasma at an altitude, and the built-in tables.

pub(crate) mod builtin;
pub(crate) mod collisions;
mod profile;
pub(crate) mod sun;

pub(crate) use profile::{Leg, Plasma, Profile, Row};
