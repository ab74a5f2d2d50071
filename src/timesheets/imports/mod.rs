//! Bringing in a time tracker's export, whole or not at all.

pub mod actions;
pub mod model;
pub mod pages;
pub mod reader;
mod roster;
mod scan;
pub mod store;
