//! Checking in and out: for oneself, on the database's clock.

pub mod actions;
pub(super) mod card;
mod store;

pub use store::standing;
