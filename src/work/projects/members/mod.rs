//! Who is on a project, and in which role.

pub mod actions;
mod model;
pub(super) mod pages;
pub(super) mod store;
