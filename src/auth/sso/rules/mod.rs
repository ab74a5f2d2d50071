//! Who may join by single sign-on, and as what.

pub mod actions;
mod model;
pub mod pages;
mod store;
