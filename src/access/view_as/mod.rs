//! A super admin using the app as someone else.

pub mod actions;
pub mod model;
pub mod pages;
mod store;

pub use store::{find, views_of_me};
