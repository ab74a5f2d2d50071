//! Submitting a week, and deciding it. Each submission is a row of its own, so a form that was drawn for one can
//! never decide a later one.

pub mod actions;
pub(super) mod api;
pub mod detail;
pub mod model;
pub mod parts;
pub mod queue;
mod store;

pub use store::{of_person, waiting_for_me};
