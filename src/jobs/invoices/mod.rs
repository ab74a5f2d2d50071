//! Invoices and their payments: from a completed job to cash.

pub mod actions;
pub mod cards;
pub mod downloads;
mod model;
pub mod pages;
mod payments;
pub mod printed;
mod receivables;
mod store;

pub use store::FINDER;
