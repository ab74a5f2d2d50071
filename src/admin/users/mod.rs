//! The members of an organization, and the access of each.

pub mod actions;
pub mod api;
pub mod cards;
mod hand_over;
mod model;
pub mod pages;
mod store;
