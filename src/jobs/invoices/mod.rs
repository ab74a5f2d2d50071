//! Invoices and their payments: from a completed job to cash.

pub mod actions;
pub mod cards;
pub mod downloads;
pub(super) mod model;
pub mod pages;
pub(super) mod payments;
pub mod printed;
mod receivables;
mod store;

pub use store::FINDER;
