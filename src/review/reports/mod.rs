//! Frozen reports of a version's review.

pub mod actions;
pub(super) mod api;
pub mod downloads;
pub(super) mod model;
pub mod pages;
mod store;
