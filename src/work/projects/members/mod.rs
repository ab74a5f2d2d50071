//! Who is on a project, and in which role.

pub mod actions;
mod model;
pub(super) mod pages;
mod store;

pub use store::count;
