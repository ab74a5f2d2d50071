//! What waits for a person. Triggers write the notices, so no feature has to remember to.

pub mod actions;
pub mod pages;
mod store;
