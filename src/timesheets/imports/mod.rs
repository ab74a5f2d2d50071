//! Bringing in a time tracker's export: `reader` reads a file, `uploads` previews and imports it, and the
//! rest is about the batches that result.

pub mod actions;
pub mod model;
pub mod pages;
pub mod reader;
mod store;
pub mod uploads;

pub use store::page as batches;

pub(crate) const ACTIONS: crate::access::RowActions = crate::row_actions!(
    "imports",
    "Undo it" => store::guard_import,
);
