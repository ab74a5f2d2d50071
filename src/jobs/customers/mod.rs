//! Customers, and the people to talk to there.

pub mod actions;
pub mod contacts;
pub mod downloads;
pub mod guard;
mod model;
pub mod pages;
mod store;

pub use store::FINDER;
