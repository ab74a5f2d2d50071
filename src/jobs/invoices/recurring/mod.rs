//! Invoices that draft themselves every week, month, quarter or year.

pub mod actions;
mod card;
pub mod model;
mod store;

pub use card::card;
