//! Calls to make, how they went, and what follows from them.

pub mod actions;
pub mod area;
pub mod cards;
pub mod downloads;
pub mod filter;
pub mod model;
pub mod pages;
pub mod phone;
mod store;
