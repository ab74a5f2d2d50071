//! An organization's settings, creating one, and moving between them.

pub mod actions;
pub(super) mod model;
pub mod pages;
mod store;
pub mod switcher;

pub use model::WEEKDAYS;
