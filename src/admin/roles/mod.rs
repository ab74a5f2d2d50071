//! An organization's roles, and what each grants.

pub mod actions;
mod model;
pub mod pages;
mod store;
