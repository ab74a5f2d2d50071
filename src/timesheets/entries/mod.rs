pub mod actions;
mod duration;
pub mod filter;
pub mod model;
pub mod pages;
pub mod store;
