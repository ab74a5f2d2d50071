//! The people whom `people.view` reaches, and who reports to whom.

pub(super) mod api;
pub mod pages;
mod store;

pub use store::FINDER;
