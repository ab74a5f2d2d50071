//! The pages "Why?" and "Who can?", which explain access.
//!
//! They keep no copy of the rules. Each answer comes from asking the database as the person concerned, under
//! the same policies that enforce it. The roles and overrides shown beside an answer are only read out.

mod model;
mod store;
pub mod who;
pub mod why;

pub use store::{ask, row_kinds};
