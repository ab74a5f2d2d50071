//! "Why?" and "Who can?". Every verdict is asked of the database as that person, under the policies that
//! enforce it. The chain beside it only reads out the rows that went in.

mod model;
mod store;
pub mod who;
pub mod why;

pub use store::{ask, row_kinds};
