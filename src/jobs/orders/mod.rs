//! Job orders: what an approved proforma really cost, and how far it has come.

pub mod actions;
pub(super) mod api;
pub mod cards;
mod costs;
pub mod downloads;
pub mod model;
pub mod pages;
mod store;

pub use store::FINDER;
pub(super) use store::guard_job;
