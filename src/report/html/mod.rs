//! The design-review report: one page with its figures inline, and each figure as a file.
//!
//! Each function returns `report.html` and then the figures, as plain file names with their
//! contents. `command` is what the reader should type to get the same again.

mod bench;
mod comparison;
mod conversion;
mod design;
mod first_page;
mod fit;
mod hardware;
mod notebook;
mod parts;
mod performance;
mod provenance;
mod risks;
mod sensing;
mod summary;
mod tables;
mod tradeoff;

pub(crate) use comparison::comparison;
pub(crate) use conversion::conversion;
pub(crate) use design::design;
pub(crate) use fit::fit;
pub(crate) use tradeoff::tradeoff;
