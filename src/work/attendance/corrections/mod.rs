//! Requests to correct one's own attendance, which someone else decides.

pub mod actions;
pub mod list;
pub(super) mod model;
pub(super) mod parts;
pub(super) mod store;
