//! Tasks: a list, a board, and comments.

pub mod actions;
pub mod api;
pub mod area;
pub mod cards;
pub mod downloads;
pub mod model;
pub mod pages;
mod store;

pub use store::FINDER;
