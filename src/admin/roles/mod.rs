//! An organization's roles, and what each grants.

pub mod actions;
pub(super) mod model;
pub mod pages;
mod store;
