//! Inviting people, and accepting.

pub mod actions;
mod list;
mod model;
pub mod pages;
mod store;
