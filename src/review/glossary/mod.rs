//! The restricted terms that scripts are checked against.

pub mod actions;
pub mod model;
pub mod pages;
mod store;
pub mod table;
mod trial;
