//! Questions and answers on an entry.

pub mod actions;
pub mod model;
pub mod pages;
pub mod store;
