//! The people whom `people.view` reaches, and who reports to whom.

pub mod pages;
mod store;

pub use store::FINDER;
