//! Stretches of attendance: their list, their page, and direct edits.

pub mod actions;
pub(super) mod api;
pub mod detail;
pub mod list;
pub(super) mod model;
mod store;

pub use store::{EDITABLE_PEOPLE, guard_stretch, within};
