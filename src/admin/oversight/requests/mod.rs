//! Asking for a permission for a time.

pub(super) mod actions;
pub(super) mod api;
pub(super) mod model;
pub(super) mod pages;
mod store;
