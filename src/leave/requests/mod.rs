//! Asking for leave, and deciding it.

pub mod actions;
pub(super) mod api;
pub mod model;
pub mod pages;
mod store;

pub use store::{FINDER, waiting_for_me};
