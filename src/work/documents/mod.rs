//! A project's documents, each with every version that was uploaded.

pub mod actions;
pub mod downloads;
pub mod model;
pub mod pages;
mod store;

pub use store::count;
