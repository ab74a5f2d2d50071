//! Who held what in the past, and what changed.

pub(super) mod api;
pub(super) mod downloads;
pub(super) mod model;
pub(super) mod pages;
mod store;

pub use model::is_asked_for;
pub use pages::history as page;
pub(super) use store::{changes, holdings, start, views};
