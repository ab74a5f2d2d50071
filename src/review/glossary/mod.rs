//! The restricted terms that scripts are checked against.

pub mod actions;
pub(super) mod api;
mod changes;
mod existing;
pub mod model;
pub mod pages;
mod store;
pub mod table;
mod trial;
pub(super) mod twins;
