//! Frozen reports of a version's review.

pub mod actions;
pub(super) mod api;
pub mod downloads;
mod model;
pub mod pages;
mod store;
