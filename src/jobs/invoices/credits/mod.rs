//! Credit notes, which take back all or part of an issued invoice.

pub mod actions;
pub mod model;
pub mod pages;
mod store;

pub use pages::card;
