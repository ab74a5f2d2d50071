//! What has been paid, refunded or written off on an invoice.

pub mod actions;
pub mod api;
mod card;
pub mod downloads;
pub mod model;
pub mod pages;
mod store;

pub use card::{card, main_button};
pub use store::FINDER;
