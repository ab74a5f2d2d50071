pub mod actions;
pub mod downloads;
mod duration;
pub mod filter;
pub mod model;
pub mod pages;
pub mod store;
