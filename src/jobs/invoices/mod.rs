//! Invoices: from a job, or from nothing, to cash.

pub mod actions;
pub(super) mod api;
pub(super) mod books;
pub mod cards;
pub(super) mod credits;
pub mod downloads;
mod factur_x;
pub(super) mod follow_ups;
mod iban;
pub(super) mod line;
pub(super) mod model;
pub mod pages;
mod paper;
pub(super) mod parties;
pub(super) mod payments;
pub mod printed;
mod receivables;
pub(super) mod recurring;
pub(super) mod settings;
mod store;

pub use store::FINDER;
pub(super) use store::left_to_invoice;
