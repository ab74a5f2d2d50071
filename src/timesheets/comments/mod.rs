//! Questions and answers on an entry.

pub mod actions;
pub mod model;
pub mod pages;
mod store;

pub use store::{of_entry, open};
