//! Proforma job orders: a quote with its estimated costs, from draft to approval.

pub mod actions;
pub(super) mod api;
pub mod cards;
pub mod downloads;
pub mod model;
pub mod pages;
mod store;

pub use store::FINDER;
