//! One's own account.

pub mod actions;
pub mod pages;
mod store;
