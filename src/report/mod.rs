//! A result to text, JSON, CSV, SPICE, SVG and HTML.

mod bench_card;
mod calibration;
mod design_file;
mod folder;
mod html;
mod json;
mod manifest;
mod notes;
mod parts;
mod plot;
mod replace;
pub mod result;
mod several;
mod spice;
mod summary;
mod table;

pub(crate) use summary::Detail;
pub use table::Grid;

/// A file's name, and its text.
type File = (String, String);
