//! Projects, and who is on them.

pub mod actions;
pub mod area;
pub mod cards;
mod customer;
pub mod downloads;
pub mod guard;
mod history;
pub mod members;
pub mod model;
pub mod pages;
mod store;

pub use store::FINDER;
